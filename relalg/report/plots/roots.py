"""The roots of a reliability polynomial in the complex plane."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.curve import Root, roots
from relalg.limits import budgeted
from relalg.model.system import System
from relalg.report.picture_formats import File
from relalg.report.plots.frame import BLUE, COLUMN, GREY, figure_of, legend, panels


@budgeted
def plot_roots(
    system: System | ReliabilityPolynomial | Sequence[Root],
    file: File | None = None,
    *,
    ax: Any = None,
) -> Figure:
    """Plot the roots of R(p), with their multiplicities and the circle |1 - p| = 1.

    Brown and Colbourn conjectured that the circle holds all roots of all-terminal reliability; it
    holds most. `system` may also be a polynomial, or the result of `roots`, whose cost this has.
    `file` and `ax` are as in `plot_reliability`.

    >>> import relalg as ra
    >>> ra.plot_roots(ra.read("cycle:3")).axes[0].collections[0].get_offsets().tolist()
    [[0.0, 0.0], [1.5, 0.0]]
    """
    known = isinstance(system, tuple | list) and all(isinstance(root, Root) for root in system)
    with panels(ax, file, (COLUMN, COLUMN)) as (axes,):
        found: Any = system if known else roots(system)  # type: ignore[arg-type]
        values = np.array([root.value for root in found], complex)
        circle = 1 + np.exp(1j * np.linspace(0, 2 * np.pi, 181))
        (rim,) = axes.plot(circle.real, circle.imag, color=GREY, linestyle="--", linewidth=0.8)
        size = 16 if len(values) < 60 else 6
        dots = axes.scatter(values.real, values.imag, s=size, color=BLUE, zorder=3)
        for root, value in zip(found, values, strict=True):
            if root.multiplicity > 1:
                text = f"\N{MULTIPLICATION SIGN}{root.multiplicity}"
                axes.annotate(text, (value.real, value.imag), (4, 3), textcoords="offset points")
        axes.set(xlabel="real part of $p$", ylabel="imaginary part of $p$")
        axes.set_aspect("equal", "datalim")
        axes.grid(True)
        above = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "borderaxespad": 0}
        legend(axes, [dots, rim], ["roots of R", "|1 \N{MINUS SIGN} p| = 1"], ncols=2, **above)
    return figure_of(axes)
