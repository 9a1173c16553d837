"""Reliability and hazard rate against time."""

from collections.abc import Sequence
from fractions import Fraction

from relalg.algebra.numbers import nearest_float
from relalg.analysis.lifetime.hazard import Moment
from relalg.report.picture_formats import File
from relalg.report.plots.frame import BLUE, PAGE, panels


def plot_moments(times: Sequence[Fraction], moments: Sequence[Moment], file: File) -> None:
    points = sorted(zip(map(nearest_float, times), moments, strict=True))
    with panels(None, file, (PAGE, 2.8), 2) as axes:
        for panel, field in zip(axes, ("reliability", "hazard_rate"), strict=True):
            values = [getattr(moment, field) for _, moment in points]
            panel.plot([time for time, _ in points], values, color=BLUE)
            panel.set(xlabel="time $t$", ylabel=field.replace("_", " "))
            panel.grid(True)
