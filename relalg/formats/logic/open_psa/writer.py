"""A system as an Open-PSA fault tree."""

import re
from fractions import Fraction

from relalg.algebra.numbers import exact_text
from relalg.formats.logic.elementary import failure_logic, unique_names
from relalg.formats.logic.open_psa.model import TRUE_NAME
from relalg.formats.xml_tree import escaped
from relalg.model.gates import Gate, Kind
from relalg.model.logic import Logic

_IDENTIFIER = re.compile(r"[A-Za-z_]\w*+(-\w++)*+", re.ASCII)
_TAGS = {Kind.AND: "and", Kind.OR: "or", Kind.NOT: "not", Kind.XOR: "xor", Kind.AT_LEAST: "atleast"}


def render(system: Logic) -> str:
    tree = failure_logic(system)
    events, names = unique_names(tree, _IDENTIFIER.fullmatch)
    uses = [
        f'<{"basic-event" if gate.kind is Kind.COMPONENT else "gate"} name="{name}"/>'
        for gate, name in zip(tree._gates, names, strict=True)
    ]
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', "<opsa-mef>"]
    lines.append('  <define-fault-tree name="system">')
    for index, gate in reversed(list(enumerate(tree._gates))):
        if gate.kind is not Kind.COMPONENT:
            lines += _definition("gate", names[index], _formula(gate, uses))
    lines += ["  </define-fault-tree>", "  <model-data>"]
    for component, name in events.items():
        body = []
        if name != component:
            note = f'<attribute name="{TRUE_NAME}" value="{escaped(str(component))}"/>'
            body.append(f"<attributes>{note}</attributes>")
        if component in tree.probabilities:
            body.append(_number(1 - tree.probabilities[component]))
        lines += _definition("basic-event", name, body)
    return "\n".join([*lines, "  </model-data>", "</opsa-mef>", ""])


def _definition(kind: str, name: str, body: list[str]) -> list[str]:
    inner = ["      " + line for line in body]
    return [f'    <define-{kind} name="{name}">', *inner, f"    </define-{kind}>"]


def _formula(gate: Gate, uses: list[str]) -> list[str]:
    if not gate.inputs:
        return [f'<constant value="{str(gate.kind is Kind.AND).lower()}"/>']
    if gate.kind is Kind.OR and not gate.inputs[1:]:
        return [uses[gate.inputs[0]]]
    tag, least = _TAGS[gate.kind], f' min="{gate.threshold}"' * (gate.kind is Kind.AT_LEAST)
    return [f"<{tag}{least}>", *("  " + uses[index] for index in gate.inputs), f"</{tag}>"]


def _number(value: Fraction) -> str:
    parts = [f'<float value="{part}"/>' for part in exact_text(value).split("/")]
    return f"<div>{''.join(parts)}</div>" if parts[1:] else parts[0]
