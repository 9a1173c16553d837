"""Radio stations and their best tree, over the map of where a relay would serve."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from relalg.errors import InputError
from relalg.limits import budgeted
from relalg.model.system import name_text
from relalg.report.picture_formats import File
from relalg.report.plots.frame import INK, VERMILION, figure_of, label, legend, panels
from relalg.report.plots.labels import label_points
from relalg.survivability.radio.connectivity import PacketConnectivity
from relalg.survivability.radio.landscape import RelayMap
from relalg.survivability.radio.placement import Placement

_MOST_LABELS = 40
_POINTS_ACROSS = 260


@budgeted
def plot_relays(
    connectivity: PacketConnectivity | Placement,
    relay_map: RelayMap | None = None,
    file: File | None = None,
    *,
    ax: Any = None,
) -> Figure:
    """Draw the stations and the tree of `packet_connectivity`, or of a placement of relays.

    Behind them goes the result of `relay_map`, darker where a relay does more good. `file` and
    `ax` are as in `plot_reliability`. The time is linear in the map.

    >>> import relalg as ra
    >>> radio = ra.survivability.Radio(bit_rate=1000)
    >>> placement = ra.survivability.place_relays_globally([(0, 0), (500, 0)], radio, 1)
    >>> [text.get_text() for text in ra.plot_relays(placement).axes[0].get_legend().texts]
    ['tree', 'ground node', 'relay']
    """
    state = connectivity.after if isinstance(connectivity, Placement) else connectivity
    if not isinstance(state, PacketConnectivity) or not isinstance(relay_map, RelayMap | None):
        raise InputError("expected a placement or a packet connectivity, and then a relay map")
    places = {station.name: complex(station.x, station.y) for station in state.stations}
    points = np.array(list(places.values()))
    shape = 1 if relay_map is None else np.clip(np.ptp(relay_map.x) / np.ptp(relay_map.y), 0.7, 1.4)
    size = 3.6 * shape + 0.8 + (relay_map is not None), 4.4
    with panels(ax, file, size) as (axes,):
        if relay_map is not None:
            _draw_map(axes, relay_map)
        key: dict[str, Any] = {}
        weak, routes = set(state.weak_links), []
        for link in state.tree:
            routes.append(route := np.linspace(places[link.ends[0]], places[link.ends[1]], 12))
            name, colour, dash = (
                ("weak link", VERMILION, "--") if link in weak else ("tree", INK, "-")
            )
            (key[name],) = axes.plot(route.real, route.imag, dash, color=colour, linewidth=1.2)
        kinds = ((False, "ground node", "o", "white", 30), (True, "relay", "^", "#f0b400", 60))
        for relay, name, marker, fill, area in kinds:
            chosen = points[[station.relay == relay for station in state.stations]]
            if len(chosen):
                key[name] = axes.scatter(
                    chosen.real, chosen.imag, area, fill, marker=marker, edgecolors=INK, zorder=3
                )
        if len(places) <= _MOST_LABELS:
            names = [(point, label(name_text(name))) for name, point in places.items()]
            scale = _POINTS_ACROSS / (max(np.ptp(points.real), np.ptp(points.imag)) or 1)
            label_points(axes, names, np.concatenate([points, *routes]), scale, 6, 7)
        axes.margins(0.05 if relay_map is None else 0)
        axes.set(xlabel="$x$ (m)", ylabel="$y$ (m)")
        axes.set_aspect("equal", "datalim" if relay_map is None else "box")
        above = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "borderaxespad": 0}
        legend(axes, list(key.values()), list(key), ncols=len(key), columnspacing=1, **above)
    return figure_of(axes)


def _draw_map(axes: Axes, relay_map: RelayMap) -> None:
    weight = np.ma.masked_invalid(relay_map.weight)
    if not weight.count() or weight.min() == weight.max():
        return
    # U spans decades near the best position; a linear scale would show one flat pit.
    least = max(weight.min(), weight.max() * 1e-12)
    levels: Any = MaxNLocator(10).tick_values(least, weight.max())
    if weight.max() > 10 * least:
        levels, weight = np.geomspace(least, weight.max() * 1.001, 11), np.ma.maximum(weight, least)
    colours = [
        (0.27 + 0.7 * t, 0.58 + 0.4 * t, 0.78 + 0.21 * t) for t in np.linspace(0, 1, len(levels))
    ]
    bands = axes.contourf(relay_map.x, relay_map.y, weight, levels, colors=colours, zorder=0)
    bar = axes.figure.colorbar(bands, ax=axes, shrink=0.8, format="%.2g")
    bar.set_label("$U$ with the relay here (less is better)")
    bar.outline.set_visible(False)
