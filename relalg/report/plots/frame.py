"""What all plots share: their style, labels that stay text, and saving."""

import functools
import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager

from relalg.errors import InputError, quoted, warn
from relalg.formats.saving import save
from relalg.report.picture_formats import File, picture_format
from relalg.report.tables import printable

# Okabe and Ito's colours, which readers with any colour blindness can tell apart.
BLUE, VERMILION, GREEN = "#0072b2", "#d55e00", "#009e73"
_COLOURS = (BLUE, VERMILION, GREEN, "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_DASHES = ("-", "--", "-.", ":")
INK, GREY = "#222222", "#8a8f98"

# Keywords for any text that a user wrote, which would otherwise be read as TeX.
PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}

# In inches: one column of a journal's page, and the whole width.
COLUMN, PAGE = 3.5, 7.0

_LONGEST_LABEL = 40
_FONTS = ("DejaVu Sans", "Noto Sans CJK JP", "Noto Sans", "Microsoft YaHei", "Arial Unicode MS")
_UNDATED: dict[str, Any] = {
    "svg": dict.fromkeys(["Date", "Creator", "Format", "Type"]),
    "pdf": {"CreationDate": None},
    "png": {},
}


class _NotebookFigure(Figure):
    """A figure that Jupyter shows, though pyplot does not know of it."""

    def _repr_png_(self) -> bytes:
        return picture(self, "png", dpi=120)


@contextmanager
def panels(
    given: Any, file: File | None, size: tuple[float, float], count: int = 1
) -> Iterator[list[Axes]]:
    """The axes `given`, or else new ones side by side. After the block, they are saved."""
    if file is not None:
        picture_format(file)
    if given is None:
        with mpl.rc_context(_style()):
            figure = _NotebookFigure(size, layout="constrained")
            axes = [figure.add_subplot(1, count, index + 1) for index in range(count)]
            yield axes
    else:
        axes = list(given) if hasattr(given, "__len__") else [given]
        if len(axes) != count or not all(isinstance(panel, Axes) for panel in axes):
            wanted = "matplotlib axes" if count == 1 else f"a list of {count} matplotlib axes"
            raise InputError(f"ax must be {wanted}, not {quoted(given)}")
        yield axes
    if file is not None:
        save(picture(figure_of(axes[0]), picture_format(file)), file)


def figure_of(axes: Axes) -> Figure:
    return axes.figure.figure  # The second step leaves a subfigure.


def picture(figure: Figure, format: str, dpi: int = 300) -> bytes:
    """The content of a file, the same at every run."""
    stream = io.BytesIO()
    with mpl.rc_context(_style()), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure.savefig(stream, format=format, dpi=dpi, metadata=_UNDATED[format])
    # An SVG holds its labels as text, for which the viewer finds a font.
    if format != "svg" and any("missing from" in str(warning.message) for warning in caught):
        warn("no installed font has every letter of the labels; save the plot as SVG")
    return stream.getvalue()


def label(text: str) -> str:
    """A user's text, short enough for a plot. Draw it with the keywords `PLAIN`."""
    text = printable(text)
    if len(text) <= _LONGEST_LABEL:
        return text
    half = _LONGEST_LABEL // 2
    return f"{text[: half - 1]}\N{HORIZONTAL ELLIPSIS}{text[-half:]}"


def line_style(index: int) -> dict[str, Any]:
    """A colour and a dash, so that lines differ in print without colour too."""
    return {"color": _COLOURS[index % len(_COLOURS)], "linestyle": _DASHES[index % len(_DASHES)]}


def legend(axes: Axes, handles: Sequence[Artist], names: Sequence[str], **options: Any) -> None:
    # Set afterwards, since matplotlib may leave out a label that starts with an underscore.
    box = axes.legend(handles, ["-"] * len(names), **options)
    for text, name in zip(box.get_texts(), names, strict=True):
        text.set(text=label(name), **PLAIN)


@functools.cache
def _style() -> dict[Any, Any]:
    installed = {font.name for font in fontManager.ttflist}
    return {
        "font.family": [*(name for name in _FONTS if name in installed), "sans-serif"],
        "font.size": 8.5,
        "text.usetex": False,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.linewidth": 0.7,
        "axes.axisbelow": True,
        "grid.color": "#e3e5e8",
        "grid.linewidth": 0.6,
        "lines.linewidth": 1.5,
        "legend.fontsize": 8,
        "legend.edgecolor": "none",
        "pdf.fonttype": 42,  # Publishers refuse the default, Type 3.
        "svg.fonttype": "none",
        "svg.hashsalt": "relalg",
    }
