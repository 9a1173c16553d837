"""Systems in time: hazard rate, mean time to failure and availability."""

from relalg.analysis.lifetime.hazard import hazard_rate
from relalg.analysis.lifetime.mean_time import mttf
from relalg.analysis.lifetime.repair import availability, unavailability

__all__ = ["availability", "hazard_rate", "mttf", "unavailability"]
