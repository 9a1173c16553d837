"""The gates of a formula or a fault tree, as a tree that grows to the right."""

from dataclasses import dataclass, field
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relalg.errors import NotApplicable
from relalg.limits import budgeted
from relalg.model.gates import Gate, Kind
from relalg.model.logic import Logic, dual_logic
from relalg.model.system import System, name_text, require_system
from relalg.report.picture_formats import File
from relalg.report.plots.frame import GREY, INK, PAGE, PLAIN, figure_of, label, panels
from relalg.report.tables import text_width

_MOST_ROWS = 28
_MOST_LEVELS = 6
_MOST_INPUTS = 12
_FILLS = {Kind.AND: "#d9ecf7", Kind.OR: "#fdeccd"}
# In inches.
_LETTER, _ROW, _JOINT = 0.066, 0.24, 0.34


@dataclass
class _Box:
    text: str
    fill: str | None  # None for a remark, which has no frame.
    level: int = 0
    gate: int | None = None
    inputs: list["_Box"] = field(default_factory=list)
    row: float = 0

    @property
    def width(self) -> float:
        return _LETTER * text_width(self.text)


@budgeted
def plot_gates(system: System, file: File | None = None, *, ax: Any = None) -> Figure:
    """Draw the gates of a logic system from the top, as far as fits a page.

    In a fault tree true means that an event has occurred, as in its file; otherwise that a part
    works. A gate that is used twice is opened once. `file` and `ax` are as in `plot_reliability`.
    Linear time.

    >>> import relalg as ra
    >>> figure = ra.plot_gates(ra.series("pump", ra.parallel("mains", "battery")))
    >>> [text.get_text() for text in figure.axes[0].texts]
    ['AND', 'pump', 'OR', 'mains', 'battery']
    """
    system = require_system(system)
    if not isinstance(system, Logic):
        raise NotApplicable("a network has no gates; draw it with plot_network")
    boxes = _unfolded(system if system._top_event is None else dual_logic(system))
    rows = _arrange(boxes[0])
    starts = [0.0]
    for level in range(boxes[-1].level + 1):
        widest = max((box.width for box in boxes if box.level == level and box.inputs), default=0)
        starts.append(starts[-1] + widest + _JOINT)
    width = max(starts[box.level] + box.width for box in boxes) + 0.2
    shrink = min(1, PAGE / width)
    with panels(ax, file, (width * shrink + 0.1, rows * _ROW * shrink + 0.2)) as (axes,):
        for box in boxes:
            _draw(axes, box, starts, 7.5 * shrink)
        axes.set(xlim=(-0.1, width - 0.1), ylim=(rows - 0.4, -0.6))
        axes.set_axis_off()
    return figure_of(axes)


def _unfolded(system: Logic) -> list[_Box]:
    """The boxes level by level, so that what is left closed is the deepest."""

    def new(index: int, level: int) -> _Box:
        gate = system._gates[index]
        if gate.kind is Kind.COMPONENT:
            return _Box(label(name_text(gate.component)), "white", level)
        name = system._gate_names.get(index)
        text = f"{label(name)}: {_operator(gate)}" if name else _operator(gate)
        return _Box(text, _FILLS.get(gate.kind, "#e4f2ea"), level, index)

    boxes, opened, rows = [new(len(system._gates) - 1, 0)], set(), 1
    for box in boxes:
        if box.gate is None or not (inputs := (gate := system._gates[box.gate]).inputs):
            continue
        count = min(len(inputs), _MOST_INPUTS)
        fits = rows + count - 1 <= _MOST_ROWS and box.level < _MOST_LEVELS
        if box.gate in opened or not fits or gate.kind is Kind.NETWORK:
            box.text += f" ({len(inputs):,} input{'s' * (len(inputs) > 1)})"
            continue
        opened.add(box.gate)
        rows += count - 1
        box.inputs = [new(index, box.level + 1) for index in inputs[:count]]
        if set(gate.weights) - {1}:
            for below, weight in zip(box.inputs, gate.weights, strict=False):
                below.text = f"{weight} \N{MULTIPLICATION SIGN} {below.text}"
        if count < len(inputs):
            box.inputs[-1] = _Box(f"and {len(inputs) - count + 1:,} more", None, box.level + 1)
        boxes += box.inputs
    return boxes


def _operator(gate: Gate) -> str:
    if gate.kind is Kind.AT_LEAST:
        return f"at least {gate.threshold}"
    if not gate.inputs and gate.kind in (Kind.AND, Kind.OR):
        return "TRUE" if gate.kind is Kind.AND else "FALSE"
    return gate.kind.name


def _arrange(box: _Box, first_row: int = 0) -> int:
    """Set the row of this box and those below it, and return the next free row."""
    free = first_row
    for below in box.inputs:  # At most `_MOST_LEVELS` deep.
        free = _arrange(below, free)
    box.row = (box.inputs[0].row + box.inputs[-1].row) / 2 if box.inputs else first_row
    return max(free, first_row + 1)


def _draw(axes: Axes, box: _Box, starts: list[float], size: float) -> None:
    left, right = starts[box.level : box.level + 2]
    for below in box.inputs:
        joint = right - _JOINT / 2
        course = [left, joint, joint, right], [box.row, box.row, below.row, below.row]
        axes.plot(*course, color=GREY, linewidth=0.8)
    frame = {"boxstyle": "round,pad=0.3", "linewidth": 0.6, "facecolor": box.fill or "white"}
    frame["edgecolor"] = INK if box.fill else "white"
    axes.text(left, box.row, box.text, size=size, va="center", bbox=frame, **PLAIN)
