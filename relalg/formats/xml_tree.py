"""XML to a tree that knows its line numbers. Entities are refused, and nothing is fetched."""

from dataclasses import dataclass, field
from html import escape
from typing import NoReturn
from xml.parsers import expat

from relalg.errors import InputError, Place
from relalg.formats.document import Document, check_nesting
from relalg.limits import checkpoint

_CHUNK = 1 << 20


@dataclass(slots=True)
class Element:
    """`tag` has no namespace prefix; `text` is what stands directly inside."""

    tag: str
    attributes: dict[str, str]
    place: Place
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def required(self, attribute: str) -> str:
        if not self.attributes.get(attribute):
            raise InputError(f"<{self.tag}> has no {attribute}", self.place)
        return self.attributes[attribute]


def escaped(text: str) -> str:
    # A parser would turn a literal tab or line break in an attribute into a space.
    return escape(text).translate({9: "&#9;", 10: "&#10;", 13: "&#13;"})


def parse_xml(document: Document) -> Element:
    """The root element."""
    text = document.text.lstrip()
    skipped = document.text.count("\n", 0, len(document.text) - len(text))
    parser = expat.ParserCreate()
    parser.buffer_text = True
    top = Element("", {}, document.place())
    ancestors: list[tuple[Element, list[str]]] = [(top, [])]

    def here() -> Place:
        return Place(document.file, parser.CurrentLineNumber + skipped)

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition(":")[2], attributes, here())
        check_nesting(len(ancestors), element.place)
        ancestors[-1][0].children.append(element)
        ancestors.append((element, []))

    def end(_tag: str) -> None:
        element, pieces = ancestors.pop()
        element.text = "".join(pieces)

    def refuse_entity(*_details: object) -> NoReturn:
        raise InputError("XML entities are not allowed; write their text out", here())

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = lambda piece: ancestors[-1][1].append(piece)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        for offset in range(0, len(text), _CHUNK):
            checkpoint("reading the file", offset, len(text))
            parser.Parse(text[offset : offset + _CHUNK], False)
        parser.Parse("", True)
    except expat.ExpatError as error:
        place = document.place(error.lineno + skipped)
        raise InputError(f"bad XML: {expat.ErrorString(error.code)}", place) from None
    return top.children[0]
