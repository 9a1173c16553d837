"""How much each component matters."""

from relalg.analysis.importance.derivatives import derivative, joint_importance
from relalg.analysis.importance.measures import MEASURES, importance

__all__ = ["MEASURES", "derivative", "importance", "joint_importance"]
