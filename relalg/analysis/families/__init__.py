"""Closed forms for the reliability of families of networks that repeat a cell."""

from relalg.analysis.families.cell import Cell
from relalg.analysis.families.deriving import closed_form
from relalg.analysis.families.result import ClosedForm

__all__ = ["Cell", "ClosedForm", "closed_form"]
