"""Reliability against p, and unreliability against q on logarithmic axes."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relalg.algebra.numbers import SMALLEST_SOUND_FLOAT
from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.curve import as_polynomial
from relalg.analysis.reliability import reliability, unreliability
from relalg.errors import InputError, one_of
from relalg.limits import budgeted
from relalg.model.system import System, name_text, require_system
from relalg.report.arguments import by_component
from relalg.report.picture_formats import File
from relalg.report.plots.frame import COLUMN, GREY, figure_of, legend, line_style, panels
from relalg.report.sampling import Function, checked_range, curves_of, linear_grid, logarithmic_grid

_Subject = System | ReliabilityPolynomial


@budgeted
def plot_reliability(
    systems: _Subject | Iterable[_Subject] | Mapping[Any, _Subject],
    file: File | None = None,
    *,
    p_range: Any = (0, 1),
    view: str = "both",
    fixed: Mapping[Hashable, Any] | None = None,
    ax: Any = None,
) -> Figure:
    """Plot R against p, and beside it 1 - R against q on logarithmic axes.

    `systems` is a system or a polynomial, a list of them, or a mapping from their labels. `view`
    is "both", "reliability" or "unreliability". Components in the mapping `fixed` keep that
    probability of working while the others vary. `file` ends in .svg, .png or .pdf. `ax` is
    matplotlib axes to draw on, two for both views.

    Every value is a sum of positive terms, and so is right at any degree. The cost is that of
    `polynomial` for each system; with `fixed`, that of some hundreds of `reliability`.

    >>> import relalg as ra
    >>> figure = ra.plot_reliability({"ring": ra.read("cycle:6"), "mesh": ra.read("complete:6")})
    >>> [axes.get_yscale() for axes in figure.axes]
    ['linear', 'log']
    """
    one_of("view", view, ("both", "reliability", "unreliability"))
    low, high = checked_range(p_range)
    named = _named(systems)
    views = ["reliability", "unreliability"] if view == "both" else [view]
    with panels(ax, file, (COLUMN * len(views), 2.8), len(views)) as axes:
        works, fails = zip(*(_functions(subject, fixed) for _, subject in named), strict=True)
        for panel, shown in zip(axes, views, strict=True):
            if shown == "reliability":
                lines = _draw_reliability(panel, works, low, high)
            else:
                lines = _draw_unreliability(panel, fails, low, high)
            panel.grid(True)
        if isinstance(systems, Mapping) or len(named) > 1:
            legend(axes[-1], lines, [name for name, _ in named], loc="best")
    return figure_of(axes[0])


def _named(systems: Any) -> list[tuple[str, _Subject]]:
    if isinstance(systems, Mapping):
        named = [(name_text(name), subject) for name, subject in systems.items()]
    else:
        several = isinstance(systems, Iterable) and not isinstance(systems, str)
        subjects = systems if several and not hasattr(systems, "edges") else [systems]
        named = [(f"system {number}", subject) for number, subject in enumerate(subjects, 1)]
    if not named:
        raise InputError("there is no system to plot")
    return named


def _functions(subject: _Subject, fixed: Mapping[Hashable, Any] | None) -> tuple[Function, ...]:
    """R and 1 - R, as functions of p."""
    if not fixed:
        return curves_of(as_polynomial(subject))
    system = require_system(subject)
    held = by_component(system, fixed, "fixed")

    def function(question: Callable[..., Any]) -> Function:
        return lambda p: np.broadcast_to(
            np.asarray(question(system, dict.fromkeys(system.components, p) | held), float), p.shape
        )

    return function(reliability), function(unreliability)


def _draw_reliability(axes: Axes, curves: Iterable[Function], low: float, high: float) -> Any:
    p = linear_grid(low, high)
    lines = [axes.plot(p, curve(p), **line_style(index))[0] for index, curve in enumerate(curves)]
    axes.set(xlabel="component reliability $p$", ylabel="reliability $R$", xlim=(low, high))
    axes.ticklabel_format(useOffset=False)
    if (low, high) == (0, 1):
        axes.set_ylim(-0.02, 1.02)
    else:
        axes.locator_params("x", nbins=5)
    return lines


def _draw_unreliability(axes: Axes, curves: Iterable[Function], low: float, high: float) -> Any:
    q = logarithmic_grid(low, high)
    values = [curve(1 - q) for curve in curves]
    values = [np.where(value >= SMALLEST_SOUND_FLOAT, value, np.nan) for value in values]
    axes.set(xscale="log", yscale="log")
    axes.set(xlabel="component unreliability $q = 1 - p$", ylabel="unreliability $1 - R$")
    if np.isnan(values).all():
        axes.set(xlim=(q[0], q[-1]), ylim=(1e-4, 1))
        note = f"0, or less than {SMALLEST_SOUND_FLOAT}"
        axes.text(0.5, 0.5, note, transform=axes.transAxes, ha="center", color=GREY)
    axes.margins(x=0)
    return [axes.plot(q, value, **line_style(index))[0] for index, value in enumerate(values)]
