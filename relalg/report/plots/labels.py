"""Labels beside points, each where it covers least."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes

from relalg.report.layout import Points
from relalg.report.plots.frame import PLAIN
from relalg.report.tables import text_width

BACKING = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": "none", "alpha": 0.8}

_SIDES = (1j, -1j, 1, -1, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j)
_LETTER_WIDTH = 0.6
_COST_OF_COVERING_A_LABEL = 20


def label_points(
    axes: Axes,
    labels: Iterable[tuple[complex, str]],
    obstacles: Points,
    scale: float,
    distance: float,
    size: float,
) -> None:
    """Write each text near its point, clear of `obstacles`, and widen the axes to hold it.

    `scale` is the typographic points in a unit of the axes; `distance` and `size` are in points.
    """
    centres, halves = np.empty(0, complex), np.empty(0, complex)
    middle = obstacles.mean()
    for point, text in labels:
        half = complex(_LETTER_WIDTH * text_width(text), 1.2) * size / 2 / scale
        options = []
        for side in map(complex, _SIDES):
            offset = side / abs(side) * distance
            centre = point + offset / scale + complex(side.real * half.real, side.imag * half.imag)
            clashes = _count_within(centres - centre, halves + half)
            cost = _count_within(obstacles - centre, half) + _COST_OF_COVERING_A_LABEL * clashes
            # Among equals, a label goes outward, and straight beside its point.
            leaning = abs(side) - np.cos(np.angle(side) - np.angle(point - middle)) / 2
            options.append((cost + leaning / 2, side, offset, centre))
        _, side, offset, centre = min(options, key=lambda option: option[0])
        centres, halves = np.append(centres, centre), np.append(halves, half)
        axes.update_datalim(
            [(corner.real, corner.imag) for corner in (centre - half, centre + half)]
        )
        axes.annotate(
            text,
            (point.real, point.imag),
            (offset.real, offset.imag),
            textcoords="offset points",
            ha=("right", "center", "left")[1 + round(side.real)],
            va=("top", "center", "bottom")[1 + round(side.imag)],
            size=size,
            bbox=BACKING,
            zorder=2.5,
            **PLAIN,
        )


def _count_within(offsets: Points, half: Points | complex) -> int:
    return int(((abs(offsets.real) < half.real) & (abs(offsets.imag) < half.imag)).sum())
