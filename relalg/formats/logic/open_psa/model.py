"""The definitions in a model's files, and what a name means in each container."""

from collections.abc import Sequence
from typing import NamedTuple

from relalg.errors import InputError, located, one_of, quoted, warn
from relalg.formats.document import Document
from relalg.formats.logic.definitions import defined_twice, undefined
from relalg.formats.xml_tree import Element, parse_xml

# The attribute that holds an event's name when that is no valid identifier.
TRUE_NAME = "relalg-name"

Scope = tuple[str, ...]

_NOTES = ("label", "attributes")
_CONTAINERS = ("define-fault-tree", "define-component")
_EVENTS = ("define-gate", "define-basic-event", "define-house-event")
_EVENT_TREES = ("define-event-tree", "define-initiating-event", "define-rule")
_ADVICE = {
    "include": "; pass all the files together instead",
    **dict.fromkeys(_EVENT_TREES, "; to read just a fault tree, name its gate with top= (--top)"),
}


class Definition(NamedTuple):
    """`name` is unique in the model: the plain name if that is public, else the full path."""

    name: str
    element: Element
    scope: Scope

    @property
    def kind(self) -> str:
        return self.element.tag.removeprefix("define-")


class Names:
    """One name space: that of events, or that of parameters."""

    def __init__(self) -> None:
        self.all: dict[str, Definition] = {}
        self._public: dict[str, Definition] = {}
        self._paths: dict[str, Definition] = {}

    def add(self, element: Element, scope: Scope, private: bool) -> Definition:
        plain = name_of(element)
        path = ".".join([*scope, plain])
        definition = Definition(_true_name(element) or (path if private else plain), element, scope)
        entries = [(self.all, definition.name), (self._paths, path), (self._public, plain)]
        for table, name in entries[: 2 if private else 3]:
            if (first := table.setdefault(name, definition)) is not definition:
                raise defined_twice(name, first.element.place, element.place)
        return definition

    def get(self, name: str, scope: Scope) -> Definition | None:
        """By a path from the container, else a public name, else a path from further out."""
        found = self._paths.get(".".join([*scope, name])) or self._public.get(name)
        for depth in range(len(scope) - 1, -1, -1) if found is None else ():
            found = found or self._paths.get(".".join([*scope[:depth], name]))
        return found

    def find(self, use: Element, scope: Scope) -> Definition:
        name = name_of(use)
        if found := self.get(name, scope):
            return found
        for path in self._paths:
            if path.endswith("." + name):
                cause = f"{quoted(name)} is private to its container; call it {quoted(path)}"
                raise InputError(cause, use.place)
        raise undefined(use.tag.replace("-", " "), name, self.all, use.place)


class Group(NamedTuple):
    element: Element
    scope: Scope
    private: bool


class Model:
    def __init__(self, documents: Sequence[Document], skip_event_trees: bool) -> None:
        self.events, self.parameters = Names(), Names()
        self.groups: list[Group] = []
        pending = [Group(_root(document), (), False) for document in documents][::-1]
        while pending:
            element, scope, private = pending.pop()
            if role := element.attributes.get("role"):
                with located(element.place):
                    private = one_of("role", role.strip(), ("public", "private")) == "private"
            if element.tag in _EVENTS:
                self.events.add(element, scope, private)
            elif element.tag == "define-parameter":
                self.parameters.add(element, scope, private)
            elif element.tag == "define-CCF-group":
                self.groups.append(Group(element, scope, private))
            elif element.tag in (*_CONTAINERS, "opsa-mef", "model-data"):
                scope = (*scope, name_of(element)) if element.tag in _CONTAINERS else scope
                pending += [Group(child, scope, private) for child in content(element)[::-1]]
            elif element.tag in _EVENT_TREES and skip_event_trees:
                warn(f"<{element.tag}> is ignored", element.place)
            else:
                raise unsupported(element)


def name_of(element: Element) -> str:
    return element.required("name").strip()


def content(element: Element) -> list[Element]:
    """The children, without labels and attributes. Text here would be a value that is lost."""
    if element.text and not element.text.isspace():
        text = quoted(element.text.strip())
        raise InputError(f"<{element.tag}> cannot hold the text {text}", element.place)
    return [child for child in element.children if child.tag not in _NOTES]


def only(element: Element, what: str = "value", children: list[Element] | None = None) -> Element:
    """The one child of an element, or the one among `children`."""
    found = content(element) if children is None else children
    if len(found) != 1:
        raise InputError(f"<{element.tag}> needs one {what}, not {len(found)}", element.place)
    return found[0]


def unsupported(element: Element) -> InputError:
    advice = _ADVICE.get(element.tag, "")
    return InputError(f"<{element.tag[:60]}> is not supported here{advice}", element.place)


def _root(document: Document) -> Element:
    root = parse_xml(document)
    if root.tag != "opsa-mef":
        raise InputError(f"expected <opsa-mef>, not <{root.tag[:60]}>", root.place)
    return root


def _true_name(element: Element) -> str | None:
    for notes in element.all("attributes"):
        for note in notes.children:
            if note.attributes.get("name") == TRUE_NAME:
                return note.required("value")
    return None
