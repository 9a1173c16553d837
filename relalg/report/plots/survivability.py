"""Curves of dead nodes and of fleets, and the matrix of pairs."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import permutations
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from relalg.algebra.polynomial import float_array
from relalg.errors import InputError, one_of
from relalg.limits import budgeted
from relalg.model.system import name_text
from relalg.report.picture_formats import File
from relalg.report.plots.colouring import HEAT, Colouring
from relalg.report.plots.frame import COLUMN, PLAIN, figure_of, label, legend, line_style, panels
from relalg.survivability.fleets import Fleet
from relalg.survivability.pairs import PairMatrix

_MOST_MARKERS = 30
_MOST_NAMES = 60
_LEAST_GAP_TO_1 = 1e-13
_MOST_NODES_WITH_FIGURES = 8
_FLEET_AXES = {
    "repair_rate": "repair rate",
    "resistance": "resistance",
    "allowed_loss": "allowed loss",
}


@budgeted
def plot_dead_nodes(
    dead: Iterable[Any] | Mapping[int, Any],
    connected: Iterable[Any] | Mapping[int, Any] | None = None,
    file: File | None = None,
    *,
    remove: str = "edges",
    ax: Any = None,
) -> Figure:
    """Plot `dead_curve`, and with it `connected_curve`, against the number of losses.

    Each is a sequence from m = 0, or a mapping by m. `remove` names what was removed. `file` and
    `ax` are as in `plot_reliability`. Linear time.

    >>> import relalg as ra
    >>> figure = ra.plot_dead_nodes(ra.survivability.dead_curve([(0, 1), (1, 2)]))
    >>> figure.axes[0].lines[0].get_ydata().round(2).tolist()
    [0.0, 0.33, 1.0]
    """
    one_of("kind of removal", remove, ("edges", "nodes"))
    curves = {"share of dead nodes": dead, "probability of staying connected": connected}
    given = {name: curve for name, curve in curves.items() if curve is not None}
    with panels(ax, file, (COLUMN, 2.9)) as (axes,):
        for index, curve in enumerate(given.values()):
            if isinstance(curve, str) or not isinstance(curve, Iterable):
                raise InputError("expected the result of dead_curve or connected_curve")
            points = sorted(curve.items()) if isinstance(curve, Mapping) else list(enumerate(curve))
            axes.plot(*float_array(points).reshape(-1, 2).T, **_marked(index, len(points)))
        axes.set(xlabel=f"{remove} removed, $m$", ylim=(-0.03, 1.03))
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True))
        axes.grid(True)
        if len(given) == 1:
            axes.set_ylabel(next(iter(given)))
        else:
            above = {"loc": "lower left", "bbox_to_anchor": (0, 1), "borderaxespad": 0}
            legend(axes, axes.lines[-2:], list(given), **above)
    return figure_of(axes)


@budgeted
def plot_fleet(fleets: Iterable[Fleet], file: File | None = None, *, ax: Any = None) -> Figure:
    """Plot the index of the fleets from `fleet_sweep`, against the argument with most values.

    Each combination of the other arguments is a line. `file` and `ax` are as in
    `plot_reliability`. Linear time.

    >>> import relalg as ra
    >>> fleets = ra.survivability.fleet_sweep(
    ...     start=20, exposed=20, hours=48, resistance=[0.2, 0.25, 0.3], repair_rate=0.22,
    ...     allowed_loss=0.3,
    ... )
    >>> ra.plot_fleet(fleets).axes[0].get_xlabel()
    'resistance'
    """
    members = list(fleets) if isinstance(fleets, Iterable) else [fleets]
    if not members or not all(isinstance(fleet, Fleet) for fleet in members):
        raise InputError("expected the result of fleet_sweep")
    counts = {key: len({getattr(fleet, key) for fleet in members}) for key in _FLEET_AXES}
    across = max(counts, key=counts.__getitem__)
    others = [key for key in counts if key != across and counts[key] > 1]
    lines = defaultdict(list)
    for fleet in members:
        name = ", ".join(f"{_FLEET_AXES[key]} {float(getattr(fleet, key)):g}" for key in others)
        lines[name].append((getattr(fleet, across), fleet.index))
    with panels(ax, file, (COLUMN + 1.3 * len(others), min(40, max(2.8, len(lines) / 5)))) as (
        axes,
    ):
        handles = [
            axes.plot(*float_array(sorted(points)).T, **_marked(index, len(points)))[0]
            for index, points in enumerate(lines.values())
        ]
        axes.set(xlabel=_FLEET_AXES[across], ylabel="survivability index", ylim=(-0.03, 1.03))
        axes.grid(True)
        if others:
            legend(axes, handles, list(lines), loc="upper left", bbox_to_anchor=(1, 1))
    return figure_of(axes)


@budgeted
def plot_pair_matrix(matrix: PairMatrix, file: File | None = None, *, ax: Any = None) -> Figure:
    """Plot `pair_matrix` as the probability that each pair is cut off; weak pairs are dark.

    `file` and `ax` are as in `plot_reliability`. The time is linear in the pairs.

    >>> import relalg as ra
    >>> figure = ra.plot_pair_matrix(ra.survivability.pair_matrix([("a", "b")], 0.75))
    >>> figure.axes[0].images[0].get_array().tolist()
    [[None, 0.25], [0.25, None]]
    """
    if not isinstance(matrix, PairMatrix):
        raise InputError("expected the result of pair_matrix")
    count = len(matrix.nodes)
    # An exact value is complemented before it is rounded, and so keeps its digits.
    cut_off = float_array([[1 - matrix[u, v] for v in matrix.nodes] for u in matrix.nodes])
    if cut_off.shape != (count, count):
        raise InputError("the matrix must hold one number for each pair")
    # The complement of a float near 1 is rounding error, not a result.
    floor = _LEAST_GAP_TO_1 if any(isinstance(value, float) for value in matrix.values()) else 0
    cut_off = np.maximum(cut_off, floor)
    shown = np.ma.masked_where(np.eye(count, dtype=bool), cut_off)
    low, high = (shown.min(), shown.max()) if count > 1 else (0, 1)
    scale = LogNorm(low, high) if 0 < low < high / 10 else Normalize(0, high or 1)
    side = float(np.clip(2.6 + count / 12, 3.4, 6))
    with panels(ax, file, (side + 1, side)) as (axes,):
        image = axes.imshow(shown, HEAT, scale, interpolation="none")
        bar = axes.figure.colorbar(
            image, ax=axes, shrink=0.8, extend="min" if 0 < floor == low else "neither"
        )
        bar.set_label("probability of being cut off")
        bar.outline.set_visible(False)
        ticks = range(0, count, 1 + count // (_MOST_NAMES + 1))
        names = [label(name_text(matrix.nodes[tick])) for tick in ticks]
        style = {"size": 8 if count <= 20 else 5.5, **PLAIN}
        turn = 90 if max(map(len, names), default=0) > 2 else 0
        axes.set_xticks(ticks, names, rotation=turn, **style)
        axes.set_yticks(ticks, names, **style)
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
        if not matrix.symmetric:
            axes.set(xlabel="to", ylabel="from")
        if count <= _MOST_NODES_WITH_FIGURES:
            centred: dict[str, Any] = {"ha": "center", "va": "center", "size": min(7, 38 / count)}
            for row, column in permutations(range(count), 2):
                value = cut_off[row, column]
                ink = Colouring.ink(HEAT(scale(value)))
                text = f"{'<' * bool(0 < floor == value)}{value:.2g}"
                axes.text(column, row, text, color=ink, **centred)
    return figure_of(axes)


def _marked(index: int, points: int) -> dict[str, Any]:
    return line_style(index) | {"marker": "o" if points <= _MOST_MARKERS else "", "markersize": 3}
