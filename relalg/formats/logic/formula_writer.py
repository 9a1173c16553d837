"""A system as a formula. Gates that are named, long or used twice get a line of their own."""

from collections import Counter
from collections.abc import Hashable

from relalg.formats.logic.declarations import declaration_lines, written
from relalg.formats.logic.elementary import elementary, unique_names
from relalg.model.gates import Gate, Kind
from relalg.model.logic import Logic

_KEYWORDS = ("and", "or", "xor", "not", "true", "false")
_SIGNS = {Kind.AND: " & ", Kind.OR: " | ", Kind.XOR: " ^ "}
_LONGEST_INLINE = 70


def render(system: Logic) -> str:
    # A fault tree's gates are named after failures, and those of a formula mean success.
    names = {} if system._top_event else system._gate_names
    logic = elementary(Logic(system._gates, system.components, system.probabilities, {}, names))
    labels = [written(name, _KEYWORDS) for name in unique_names(logic)[1]]
    uses = Counter(index for gate in logic._gates for index in gate.inputs)
    top = len(logic._gates) - 1
    operands: list[str] = []
    lines = []
    for index, gate in enumerate(logic._gates):
        is_leaf = gate.kind is Kind.COMPONENT
        text = labels[index] if is_leaf else _text(gate, [operands[i] for i in gate.inputs])
        shared = uses[index] > 1 and gate.kind is not Kind.NOT
        if index == top:
            lines.append(f"{labels[index]} = {text}" if index in logic._gate_names else text)
        elif not is_leaf and (shared or len(text) > _LONGEST_INLINE or index in logic._gate_names):
            lines.append(f"{labels[index]} = {text}")
            text = labels[index]
        elif gate.kind in _SIGNS:
            text = f"({text})"
        operands.append(text)
    return "\n".join([*lines[::-1], *declaration_lines(logic, _mentioned(logic)), ""])


def _text(gate: Gate, operands: list[str]) -> str:
    if gate.kind is Kind.NOT:
        return "~" + operands[0]
    if gate.kind is Kind.AT_LEAST:
        return f"atleast({gate.threshold}, {', '.join(operands)})"
    return _SIGNS[gate.kind].join(operands) or str(gate.kind is Kind.AND).lower()


def _mentioned(logic: Logic) -> list[Hashable]:
    """The components in the order in which a reader meets them."""
    found, seen, pending = [], set(), [len(logic._gates) - 1]
    while pending:
        if (index := pending.pop()) not in seen:
            seen.add(index)
            gate = logic._gates[index]
            pending += gate.inputs[::-1]
            found += [gate.component] * (gate.kind is Kind.COMPONENT)
    return found
