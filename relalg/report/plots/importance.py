"""The importance of components: on the drawing of a network, or as bars."""

import math
from collections.abc import Hashable, Mapping
from typing import Any

from matplotlib.figure import Figure

from relalg.errors import InputError
from relalg.limits import budgeted
from relalg.model.network import Network
from relalg.model.system import System, name_text, require_system
from relalg.report.picture_formats import File
from relalg.report.plots.colouring import Colouring
from relalg.report.plots.frame import GREY, PLAIN, figure_of, label, panels
from relalg.report.plots.network import plot_network

_MOST_BARS = 20


@budgeted
def plot_importance(
    system: System,
    values: Mapping[Hashable, Any],
    file: File | None = None,
    *,
    value_name: str = "importance",
    ax: Any = None,
) -> Figure:
    """Plot the numbers that `importance` gave.

    A network is drawn in their colours, at the cost of `plot_network`. Any other system gets a
    bar for each of its 20 greatest. `file` and `ax` are as in `plot_reliability`.

    >>> import relalg as ra
    >>> system = ra.series("pump", ra.parallel("mains", "battery"))
    >>> figure = ra.plot_importance(system, ra.importance(system, 0.9))
    >>> [name.get_text() for name in figure.axes[0].get_yticklabels()]
    ['pump', 'mains', 'battery']
    """
    if not isinstance(values, Mapping) or not values:
        raise InputError("values must map components to numbers, as the result of importance does")
    if isinstance(require_system(system), Network):
        return plot_network(system, file, values=values, value_name=value_name, ax=ax)
    colouring = Colouring(system, values)
    ranked = sorted(colouring.values.items(), key=lambda item: -item[1])[:_MOST_BARS]
    longest = max((value for _, value in ranked if value < math.inf), default=0) or 1
    with panels(ax, file, (5, 0.8 + 0.2 * len(ranked))) as (axes,):
        rows = range(len(ranked))
        bars = axes.barh(
            rows,
            [min(value, 1.2 * abs(longest)) for _, value in ranked],
            color=[colouring.colour(name, GREY) for name, _ in ranked],
            log=colouring.is_logarithmic,
        )
        figures = [f"{value:.3g}".replace("inf", "\N{INFINITY}") for _, value in ranked]
        axes.bar_label(bars, figures, padding=3, size=7)
        axes.set_yticks(rows, [label(name_text(name)) for name, _ in ranked], **PLAIN)
        axes.tick_params("y", length=0)
        axes.margins(x=0.15)
        axes.set_ylim(len(ranked) - 0.4, -0.6)
        part = f" (the greatest {len(ranked)} of {len(values):,})" * (len(ranked) < len(values))
        axes.set_xlabel(label(value_name) + part, **PLAIN)
    return figure_of(axes)
