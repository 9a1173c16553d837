"""Open-PSA files to a fault tree."""

from collections.abc import Hashable, Sequence
from fractions import Fraction

from relalg.errors import InputError, quoted, warn
from relalg.formats.building import truth
from relalg.formats.document import Document
from relalg.formats.logic.connectives import Formula, bound, constant, named
from relalg.formats.logic.definitions import Choices, Definitions, warn_of_missing_time
from relalg.formats.logic.open_psa.common_cause import CommonCause
from relalg.formats.logic.open_psa.model import (
    Definition,
    Model,
    Names,
    content,
    name_of,
    only,
    unsupported,
)
from relalg.formats.logic.open_psa.values import NoMissionTime, Values
from relalg.formats.logic.rated_tree import RatedTree
from relalg.formats.xml_tree import Element
from relalg.limits import checkpoint
from relalg.model.logic import Logic

_USES = ("event", "gate", "basic-event", "house-event")
# Each connective, with the attributes that hold its bounds.
_CONNECTIVES = {
    **dict.fromkeys(("and", "or", "not", "xor", "iff", "nand", "nor", "imply"), ()),
    "atleast": ("min",),
    "cardinality": ("min", "max"),
}


def parse(documents: Sequence[Document], choices: Choices) -> Logic:
    model = Model(documents, skip_event_trees=choices.top is not None)
    values = Values(model.parameters, choices.mission_time)
    groups = [CommonCause(group, model.events, values) for group in model.groups]
    definitions = _definitions(model.events)
    causes = {
        name: (group, level)
        for group in groups
        for name, level in group.expand(definitions).items()
    }
    timeless = []
    rates: dict[Hashable, Fraction] = {}

    def failure(name: str) -> Fraction | None:
        try:
            if name in causes:
                group, level = causes[name]
                return group.probability(level)
            event = model.events.all.get(name)
            if event is not None and content(event.element):
                if (rate := values.rate(event.element, event.scope)) is not None:
                    rates[name] = rate
                what = f"the probability of {quoted(name)}"
                return values.probability(event.element, event.scope, what)
        except NoMissionTime:
            timeless.append(name)
        return None

    wanted = model.events.get(choices.top, ()) if choices.top else None
    tree = definitions.fault_tree(definitions.top(wanted.name if wanted else choices.top), failure)
    if timeless:
        warn_of_missing_time(timeless, definitions.events[timeless[0]])
    return RatedTree(tree, rates) if rates else tree


def _definitions(events: Names) -> Definitions:
    definitions = Definitions()
    # The standard lets a model leave its basic events undeclared. Among declared ones, though,
    # an undeclared one is a slip.
    bare = not any(event.kind == "basic-event" for event in events.all.values())
    for done, event in enumerate(events.all.values()):
        if done % 1024 == 0:
            checkpoint("reading the gates", done, len(events.all))
        if event.kind == "basic-event":
            definitions.events[event.name] = event.element.place
        elif event.kind == "gate":
            definitions.gates[event.name] = _gate(event, events, bare)
        else:
            value = only(event.element) if content(event.element) else None
            definitions.gates[event.name] = _constant(value) if value else constant(False)
            definitions.inner.add(event.name)
    undeclared = (use for use in definitions.uses() if use.name not in events.all)
    if bare and (first := next(undeclared, None)):
        warn(f"no basic event is defined, so {quoted(first.name)} has no probability", first.place)
    return definitions


def _gate(gate: Definition, events: Names, bare: bool) -> Formula:
    result: list[Formula] = []
    pending = [(only(gate.element, "formula"), result)]
    while pending:
        element, siblings = pending.pop()
        children = content(element)
        if element.tag in _CONNECTIVES:
            keys = _CONNECTIVES[element.tag]
            bounds = tuple(bound(element.required(key), element.place) for key in keys)
            arguments: list[Formula] = []
            siblings.append(Formula(element.tag, arguments, element.place, bounds))
            pending += [(child, arguments) for child in children[::-1]]
        elif children and element.tag in _USES:
            raise unsupported(children[0])
        elif element.tag in _USES:
            siblings.append(named(_used_name(element, gate, events, bare), element.place))
        else:
            siblings.append(_constant(element))
    return result[0]


def _used_name(use: Element, gate: Definition, events: Names, bare: bool) -> str:
    kind = use.attributes.get("type", "event").strip() if use.tag == "event" else use.tag
    name = name_of(use)
    if bare and kind == "basic-event" and not (name in events.all or events.get(name, gate.scope)):
        return name
    found = events.find(use, gate.scope)
    if kind not in ("event", found.kind):
        cause = f"{quoted(found.name)} is defined as a {found.kind}, but used as {quoted(kind)}"
        raise InputError(cause, use.place)
    return found.name


def _constant(element: Element) -> Formula:
    if element.tag not in ("constant", "bool") or content(element):
        raise unsupported(element)
    return constant(truth(element.required("value"), "a constant", element.place), element.place)
