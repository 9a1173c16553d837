"""Path sets and cut sets as text: one set a line, or each in braces."""

import re
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from relalg.algebra.numbers import looks_like_number
from relalg.errors import InputError, Place, quoted, warn
from relalg.formats.building import warn_of_twin_names
from relalg.formats.document import Document
from relalg.formats.logic.declarations import (
    COMMENT,
    QUOTED,
    Declarations,
    declaration_lines,
    unquoted,
    written,
)
from relalg.formats.logic.definitions import Choices
from relalg.formats.signatures import set_heading
from relalg.formats.table import MOST_TITLE_ROWS, without_declared_separator
from relalg.formats.tokens import Token, tokens
from relalg.limits import checkpoint
from relalg.model.logic import Logic, LogicBuilder, dual_logic

_HEADING = re.compile(rf"\s*+(?:(?P<path>{set_heading('path')})|(?P<cut>{set_heading('cut')}))")
_LABEL = re.compile(r"[^\W_]*+[:=]|[0-9]++[.)]|=")
_WORDY_LABEL = re.compile(r"^ *+(?:[^\W\d]++ ++){1,3}+#?[0-9]++ ?[:=]", re.MULTILINE)
_NUMBERING = re.compile(
    r"(mcs|mps|cs|cut|path|set|cut ?set|path ?set)?[ #_-]?[0-9]+", re.IGNORECASE
)
_NESTED = "a set cannot hold a set; is a bracket missing?"
_SIGN = re.compile(r"[*&|\u00b7]|^[~!]|^[-+>]+$|:$|^(and|AND|or|OR)$")
_COLUMNS = {"order", "size", "rank", "events", "components", "probability"}


class _Name(NamedTuple):
    text: str
    is_quoted: bool


class _Set(NamedTuple):
    names: list[_Name]
    place: Place


def parse_paths(documents: Sequence[Document], choices: Choices) -> Logic:
    return _logic(documents[0], choices, "path")


def parse_cuts(documents: Sequence[Document], choices: Choices) -> Logic:
    return dual_logic(_logic(documents[0], choices, "cut"))


def render_paths(system: Logic, sets: Iterable[Iterable[Hashable]], kind: str = "path") -> str:
    lines = [f"minimal {kind} sets:"]
    mentioned: dict[Hashable, None] = {}
    for names in sets:
        checkpoint("writing the sets", len(lines))
        ordered = sorted(names, key=system._positions.__getitem__)
        mentioned |= dict.fromkeys(ordered)
        lines.append("{" + ", ".join(written(name, ("and", "or")) for name in ordered) + "}")
    return "\n".join([*lines, *declaration_lines(system, mentioned), ""])


def render_cuts(system: Logic, sets: Iterable[Iterable[Hashable]]) -> str:
    return render_paths(system, sets, "cut")


def _logic(document: Document, choices: Choices, kind: str) -> Logic:
    """The system that works when all of some set do."""
    if choices.top is not None:
        raise InputError("top (--top) does not apply to a list of sets")
    declarations = Declarations(document)
    body, has_heading = _without_heading(declarations.rest, kind)
    sets = _sets(body)
    if not sets and not has_heading:
        raise InputError(f"there are no sets; if that is meant, write the heading '{kind} sets:'")
    _check_names(sets, has_heading)
    warn_of_twin_names({name.text: place for names, place in sets for name in names}.items())
    builder = LogicBuilder()
    gates = [builder.all_of(builder.component(name.text) for name in names) for names, _ in sets]
    return declarations.applied(builder.system(builder.any_of(gates)))


def _without_heading(document: Document, kind: str) -> tuple[Document, bool]:
    lines, found = without_declared_separator(document.text)[0].split("\n"), False
    for index, line in enumerate(lines):
        if not (heading := _HEADING.match(line)):
            continue
        place = document.place(index + 1)
        if not heading[kind]:
            raise InputError(f"{kind} sets are expected, not {quoted(heading[0].strip())}", place)
        above = [text for text in lines[:index] if text.strip(" \t,;")] if not found else []
        if title := [text for text in above if not re.match(rf"\s*{COMMENT}", text)]:
            if len(title) > MOST_TITLE_ROWS or any(text.lstrip()[0] in "{[" for text in title):
                raise InputError("this heading stands below sets; move it to the top", place)
            warn(f"skipped {quoted(title[0])} and all else above the heading", place)
            lines[:index] = [""] * index
        lines[index], found = line[heading.end() :], True
    return document._replace(text="\n".join(lines)), found


def _tokens(document: Document) -> list[Token]:
    text = _WORDY_LABEL.sub("", document.text)
    if "frozenset(" in text:  # As Python prints what `minimal_paths` gives.
        text = text.replace("frozenset()", "{}").replace("frozenset({", "{").replace("})", "}")
    # Elsewhere square brackets belong to names, such as x[1].
    is_list = re.match(rf"(?:\s++|{COMMENT})*+\[", text)
    opening, closing = (r"{\[", r"}\]") if is_list else ("{", "}")
    pattern = re.compile(
        rf"(?P<skip>[^\S\n\t]++|#(?![0-9]).*+|//.*+)|(?P<newline>\n)|(?P<string>{QUOTED})"
        rf"|(?P<open>[{opening}])|(?P<close>[{closing}])|(?P<separator>[,;\t])"
        rf'|(?P<word>(?:\([^()\n]*+\)|[^\s,;"{opening}{closing}])++)'
    )
    found, depth = [], 0
    for token in tokens(document._replace(text=text), pattern):
        found.append(token)
        if (depth := depth + (token.kind == "open") - (token.kind == "close")) > 2:
            raise InputError(_NESTED, token.place)
        if token.kind == "end":
            break
    return found


def _sets(document: Document) -> list[_Set]:
    found = _tokens(document)
    groups = _in_brackets(found) if any(t.kind == "open" for t in found) else _in_lines(found)
    trimmed = [_trimmed(group) for group, _ in groups]
    separated = any(token.kind == "separator" for group in trimmed for token in group)
    return [
        _Set(_names(group, separated), place)
        for group, (_, place) in zip(trimmed, groups, strict=True)
    ]


def _in_lines(found: list[Token]) -> list[tuple[list[Token], Place]]:
    groups: list[tuple[list[Token], Place]] = []
    line: list[Token] = []
    for token in found:
        if token.kind == "close":
            raise token.unexpected("a name")
        if token.kind not in ("newline", "end"):
            line.append(token)
            continue
        if line := _trimmed(line):
            labels = 2 if line[1:] and line[1].text in (":", "=") else _is_label(line[0])
            if not line[labels:]:
                raise line[0].unexpected("names, or {} for the empty set")
            groups.append((line[labels:], line[0].place))
        line = []
    return groups


def _in_brackets(found: list[Token]) -> list[tuple[list[Token], Place]]:
    """The innermost brackets are the sets; one more pair may enclose them all."""
    groups: list[tuple[list[Token], Place]] = []
    opened: list[Token] = []
    inside: list[Token] | None = None
    for token, following in pairwise(found):
        if token.kind == "open":
            if _trimmed(inside or []):
                raise InputError(_NESTED, token.place)
            opened.append(token)
            inside = []
        elif token.kind == "close":
            if not opened:
                raise token.unexpected("a set")
            place = opened.pop().place
            groups += [] if inside is None else [(inside, place)]
            inside = None
        elif inside is not None:
            inside.append(token._replace(kind="space") if token.kind == "newline" else token)
        elif token.kind in ("word", "string") and not (_is_label(token) or following.text == "="):
            raise token.unexpected("a set in brackets, as on other lines")
    if opened:
        raise InputError("this bracket is never closed", opened[-1].place)
    return groups


def _is_label(token: Token) -> bool:
    return token.kind == "word" and bool(_LABEL.fullmatch(token.text))


def _trimmed(group: list[Token]) -> list[Token]:
    names = [index for index, token in enumerate(group) if token.kind in ("word", "string")]
    return group[names[0] : names[-1] + 1] if names else []


def _names(group: list[Token], separated: bool) -> list[_Name]:
    """Where commas or the like separate the names, words with only spaces between are one name."""
    names: list[_Name] = []
    previous = ""
    for kind, text, place in group:
        if kind == "word" and _SIGN.search(text) and not (separated and text.isalpha()):
            raise InputError(f"a set cannot hold {quoted(text)}; quote it if it is a name", place)
        if kind == "word" and previous == "word" and separated:
            names[-1] = _Name(f"{names[-1].text} {text}", False)
        elif kind in ("word", "string"):
            names.append(_Name(unquoted(text), kind == "string"))
        previous = kind
    return names


def _is_numbered(sets: list[_Set]) -> bool:
    """Whether the sets start with 1, 2, 3 or the like, while no other name is of that kind."""
    if len(sets) < 2 or not all(names[1:] and not names[0].is_quoted for names, _ in sets):
        return False
    return all(
        _NUMBERING.fullmatch(first.text)
        and first.text.endswith(str(number))
        and not any(_NUMBERING.fullmatch(name.text) for name in rest)
        for number, ((first, *rest), _) in enumerate(sets, 1)
    )


def _check_names(sets: list[_Set], has_heading: bool) -> None:
    """Catch what is probably no name: a probability, a title, a line with another separator."""
    bare = [(name.text, item) for item in sets for name in item.names if not name.is_quoted]
    spaced = [(text, item) for text, item in bare if " " in text and not text.startswith("(")]
    for text, item in bare:
        if re.match(r"0?\.|.*%|.*[eE]-", text) and looks_like_number(text):
            cause = "is no name; give a probability on its own line, as q(NAME) = VALUE"
            raise InputError(f"{quoted(text)} {cause}", item.place)
    for names, place in sets:
        if len(names) > len(set(names)) and {name.text for name in names} <= {"0", "1"}:
            raise InputError("this looks like a row of a matrix; list the names in each set", place)
    if _is_numbered(sets):
        cause = "is read as a component; if it is the label of its set, put a colon after it"
        warn(f"{quoted(sets[0].names[0].text)} {cause}", sets[0].place)
    elif spaced and not any(item.names[1:] for _, item in spaced):
        cause = "is read as one name; if it is a set use commas, and if a title start it with #"
        warn(f"{quoted(spaced[0][0])} {cause}", spaced[0][1].place)
    elif bare and len(sets) in (1, len(bare)) and all(text.startswith("(") for text, _ in bare):
        warn(f"{quoted(bare[0][0])} is read as one name; write a set in braces", sets[0].place)
    elif not has_heading and sets[2:]:
        first, *rest = ([name.text for name in item.names] for item in sets)
        others = [text for names in rest for text in names]
        apart = (sets[1].place.line or 0) - (sets[0].place.line or 0) > 1
        odd = (
            apart
            or _COLUMNS & set(map(str.casefold, first))
            or (first[1:] and len(set(others)) < len(others))
        )
        if odd and set(first).isdisjoint(others):
            cause = "is read as a set; if it is a title or a header, start it with #"
            warn(f"{quoted(' '.join(first))} {cause}", sets[0].place)
