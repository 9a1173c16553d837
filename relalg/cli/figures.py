"""What commands make their numbers into cells with."""

from relalg.report.figures import DIGITS, as_typed, ratio, rounded

__all__ = ["DIGITS", "as_typed", "ratio", "rounded"]
