"""A colour for the value of each component."""

import math
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, LogNorm, Normalize, to_rgb

from relalg.algebra.numbers import exact_number, nearest_float
from relalg.errors import InputError, quoted
from relalg.model.system import System
from relalg.report.arguments import by_component
from relalg.report.plots.frame import INK, PLAIN, label

# Without its palest end, which would vanish on white. It darkens steadily, so it prints in grey.
HEAT = ListedColormap(colormaps["inferno_r"](np.linspace(0.12, 0.85, 256))).with_extremes(over="k")

_WIDEST_LINEAR_RATIO = 100


class Colouring:
    """The scale is logarithmic where the values are positive and span several decades."""

    def __init__(self, system: System, values: Mapping[Hashable, Any] | None) -> None:
        self.values = {
            name: _real(name, value)
            for name, value in by_component(system, values, "values").items()
        }
        finite = [value for value in self.values.values() if math.isfinite(value)] or [0]
        low, high = min(finite), max(finite)
        self.is_logarithmic = 0 < low < high / _WIDEST_LINEAR_RATIO
        self._scale = (
            LogNorm(low, high) if self.is_logarithmic else Normalize(min(low, 0), max(high, 0) or 1)
        )

    def share(self, component: Hashable) -> float:
        """Where the component's value lies on the scale, from 0 to 1."""
        if component not in self.values:
            return 0
        value = self.values[component]
        return 1 if value == math.inf else float(np.clip(self._scale(value), 0, 1))

    def colour(self, component: Hashable, default: str) -> Any:
        if component not in self.values:
            return default
        return HEAT(2.0 if self.values[component] == math.inf else self.share(component))

    @staticmethod
    def ink(background: Any) -> str:
        """A colour for text on this background."""
        return INK if np.dot(to_rgb(background), (0.3, 0.59, 0.11)) > 0.55 else "white"

    def draw_scale(self, axes: Axes, name: str) -> None:
        if self.values:
            infinite = math.inf in self.values.values()
            bar = axes.figure.colorbar(
                ScalarMappable(self._scale, HEAT),
                ax=axes,
                shrink=0.8,
                extend="max" if infinite else "neither",
            )
            bar.set_label(label(name) + " (black: infinite)" * infinite, **PLAIN)
            bar.outline.set_visible(False)


def _real(name: Hashable, value: Any) -> float:
    try:
        return math.inf if value == math.inf else nearest_float(exact_number(value))
    except ValueError:
        raise InputError(f"the value of {quoted(name)} is {quoted(value)}, not a number") from None
