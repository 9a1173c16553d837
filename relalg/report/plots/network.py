"""The drawing of a network, plain or coloured by a value for each component."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch
from matplotlib.path import Path

from relalg.errors import InputError, NotApplicable, quoted
from relalg.limits import budgeted, checkpoint
from relalg.model.network import Network
from relalg.model.system import System, name_text, require_system
from relalg.report.layout import Points, node_label, positions, usual_gap
from relalg.report.picture_formats import File
from relalg.report.plots.colouring import Colouring
from relalg.report.plots.frame import GREY, INK, PAGE, PLAIN, figure_of, label, legend, panels
from relalg.report.plots.labels import BACKING, label_points
from relalg.report.plots.routes import link_routes

_MOST_LABELS = 120
_MOST_LINK_LABELS = 30
_LONGEST_INNER_LABEL = 3


@budgeted
def plot_network(
    network: System,
    file: File | None = None,
    *,
    values: Mapping[Hashable, Any] | None = None,
    value_name: str = "",
    pos: Mapping[Hashable, Any] | None = None,
    ax: Any = None,
) -> Figure:
    """Draw a network. Terminals are squares, and one-way links are arrows.

    `values` maps components to numbers, which colour them on a scale called `value_name`. `pos`
    maps each node to (x, y). By default nodes lie where their attributes say (`pos`, `x` and `y`,
    or `longitude` and `latitude`); without those they are laid out, in time cubic in their
    number. `file` and `ax` are as in `plot_reliability`.

    >>> import relalg as ra
    >>> figure = ra.plot_network(ra.Network([("s", "a"), ("a", "t")], ["s", "t"]))
    >>> [text.get_text() for text in figure.axes[0].texts]
    ['s', 'a', 't']
    """
    network = require_system(network)
    if not isinstance(network, Network):
        raise NotApplicable("the system is not a network; draw it with plot_gates")
    if not network._data.nodes:
        raise InputError("the graph has no nodes")
    colouring = Colouring(network, values)
    places = positions(network) if pos is None else _checked_positions(network, pos)
    points = np.array(list(places.values()))
    gap = usual_gap(points)
    width, height = np.ptp(points.real) + gap / 2, np.ptp(points.imag) + gap / 2
    inches = min(1.1 / gap, (PAGE - 1.2) / width, 4.6 / height)  # For each unit of the layout.
    diameter = float(np.clip(gap * inches * 32, 2.5, 17))
    size = max(3.2, width * inches + 1.2) + bool(colouring.values), max(1.8, height * inches + 0.6)
    with panels(ax, file, size) as (axes,):
        routes = list(link_routes(network, places, gap))
        _draw_links(axes, network, routes, colouring, diameter)
        _draw_nodes(axes, network, places, colouring, routes, inches * 72, diameter)
        for corners in (points - gap * (1 + 1j) / 5, points + gap * (1 + 1j) / 5):
            axes.update_datalim(np.column_stack([corners.real, corners.imag]))
        axes.margins(0.03)
        axes.set_aspect("equal", "datalim")
        axes.autoscale_view()
        axes.set_axis_off()
        colouring.draw_scale(axes, value_name)
        _draw_key(axes, network)
    return figure_of(axes)


def _checked_positions(network: Network, pos: Mapping[Hashable, Any]) -> dict[Hashable, complex]:
    places = {}
    for node in network._data.nodes:
        try:
            x, y = pos[node]
            places[node] = complex(float(x), float(y))
        except (LookupError, TypeError, ValueError):
            places[node] = np.nan
        if not np.isfinite(places[node]):
            raise InputError(f"pos gives no (x, y) for the node {quoted(node)}")
    return places


def _draw_links(
    axes: Axes, network: Network, routes: list[Points], colouring: Colouring, diameter: float
) -> None:
    named = not network._has_automatic_names and len(routes) <= _MOST_LINK_LABELS
    lines, styles = [], []
    for index, route in enumerate(routes):
        checkpoint("drawing the network", index, len(routes))
        line = np.column_stack([route.real, route.imag])
        component = network._failing_edges.get(index)
        perfect = network.failing != "nodes" and component is None
        colour = colouring.colour(component, INK if perfect else GREY)
        width = (2.6 if perfect else 1.3 + 2.6 * colouring.share(component)) * (0.4 + diameter / 28)
        lines.append(line)
        styles.append((colour, width))
        if not network._two_way[index]:
            arrow = Path(line[len(line) * 5 // 8 :][:3])
            size = 5 + diameter / 2 + width
            axes.add_patch(
                FancyArrowPatch(path=arrow, arrowstyle="-|>", mutation_scale=size, color=colour)
            )
        if named:
            text = label(name_text(network._edge_names[index]))
            x, y = line[len(line) // 2 - 2 * (not network._two_way[index])]
            axes.text(x, y, text, size=7, ha="center", va="center", bbox=BACKING, **PLAIN)
    if lines:
        colours, widths = zip(*styles, strict=True)
        axes.add_collection(LineCollection(lines, colors=colours, linewidths=widths, zorder=1))


def _draw_nodes(
    axes: Axes,
    network: Network,
    places: Mapping[Hashable, complex],
    colouring: Colouring,
    routes: list[Points],
    scale: float,
    diameter: float,
) -> None:
    terminals = set(network._terminals or ())
    names = {
        node: label(node_label(network, node))
        for node in places
        if len(places) <= _MOST_LABELS or node in terminals
    }
    inside = diameter > 11 and all(len(name) <= _LONGEST_INNER_LABEL for name in names.values())
    diameter = diameter if inside else min(diameter, 9)
    fills = {
        node: colouring.colour(network._failing_nodes.get(node), "white") for node in places
    } | dict.fromkeys(network._lost_nodes, GREY)
    for marker, wanted in (("o", False), ("s", True)):
        nodes = [node for node in places if (node in terminals) == wanted]
        points = np.array([places[node] for node in nodes], complex)
        axes.scatter(
            points.real,
            points.imag,
            s=max(diameter, 7 * wanted) ** 2,
            marker=marker,
            facecolors=[fills[node] for node in nodes],
            edgecolors=INK,
            linewidths=1.5 if wanted else min(0.9, diameter / 8),
            zorder=3,
        )
    if not inside:
        size = 8 if len(names) <= 25 else 5.5
        labels = [(places[node], name) for node, name in names.items()]
        obstacles = np.concatenate([list(places.values()), *routes])
        label_points(axes, labels, obstacles, scale, diameter / 2 + 2.5, size)
        return
    style = {"ha": "center", "va": "center_baseline", "size": min(8, diameter / 2), **PLAIN}
    for node, name in names.items():
        colour = colouring.ink(fills[node])
        axes.text(places[node].real, places[node].imag, name, color=colour, **style)


def _draw_key(axes: Axes, network: Network) -> None:
    key = {}
    if network._terminals is not None:
        key["terminal"] = Line2D([], [], ls="", marker="s", mfc="white", mec=INK, mew=1.5)
    if network.failing != "nodes" and len(network._failing_edges) < len(network._data.edges):
        key["perfect link"] = Line2D([], [], color=INK, linewidth=2.6)
    if network._lost_nodes:
        key["failed node"] = Line2D([], [], ls="", marker="o", mfc=GREY, mec=INK)
    if key:
        where = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": 0}
        legend(axes, list(key.values()), list(key), ncols=len(key), handletextpad=0.4, **where)
