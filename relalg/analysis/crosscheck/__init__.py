"""Checking the methods against each other, and a claim against them."""

from relalg.analysis.crosscheck.verdict import CrossCheck, crosscheck

__all__ = ["CrossCheck", "crosscheck"]
