"""One question over many systems, and the most reliable among them."""

from relalg.analysis.sweep.leaders import most_reliable
from relalg.analysis.sweep.results import SweepFailure, sweep

__all__ = ["SweepFailure", "most_reliable", "sweep"]
