"""Reading Graphviz's DOT language, with a stack of open subgraphs in place of recursion."""

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product

from relalg.errors import InputError, Place, quoted, warn
from relalg.formats.building import add_links, check_size, warn_of_twin_names
from relalg.formats.document import Document, check_nesting
from relalg.formats.tokens import Token, tokens
from relalg.limits import checkpoint
from relalg.model.graph_data import Edge, GraphData, Node

_LETTER = r"A-Za-z_\x80-\U0010ffff"
_TOKEN = re.compile(
    r"(?P<skip>\s+|(?://|#).*|/\*(?s:.*?)\*/)"
    r'|(?P<string>"(?:[^"\\]++|\\(?s:.))*+")'
    # HTML labels hold tags, and tags hold no further brackets.
    r"|(?P<html><(?:[^<>]++|<[^<>]*+>)*+>)"
    r"|(?P<mark>--|->|[{}\[\]=;,:+])"
    rf"|(?P<word>(?:[{_LETTER}][{_LETTER}0-9]*+"
    rf"|-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?+)(?:[eE][-+]?[0-9]++)?+)(?![{_LETTER}.]))"
)
_ESCAPE = re.compile(r'\\(?:\n|(["\\]))')
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}


@dataclass
class _Scope:
    """A graph or subgraph. `chain` holds the ends so far of the statement being read."""

    defaults: dict[str, dict[str, str]]
    members: dict[str, None] = field(default_factory=dict)
    subgraphs: dict[str, "_Scope"] = field(default_factory=dict)
    chain: list[list[str]] = field(default_factory=list)


def parse(document: Document) -> GraphData:
    return _Parser(document).graph()


class _Parser:
    def __init__(self, document: Document) -> None:
        self._stream: Iterator[Token] = tokens(document, _TOKEN)
        self._next = next(self._stream)
        self._strict = self._accept("strict")
        self._directed = self._accept("digraph")
        self._data = GraphData(self._directed)
        if not self._directed:
            self._expect("graph")
        if not self._at("{"):
            self._identifier()
        self._expect("{")
        self._scopes = [_Scope({"graph": self._data.attributes, "node": {}, "edge": {}})]
        self._nodes: dict[str, tuple[dict[str, str], Place]] = {}
        self._edges: dict[Hashable, tuple[str, str, dict[str, str], Place]] = {}

    def graph(self) -> GraphData:
        while self._scopes:
            self._step()
        self._accept(";")
        if self._next.kind != "end":
            raise self._next.unexpected("the end of the file after one graph")
        self._data.nodes = {name: Node(*node) for name, node in self._nodes.items()}
        warn_of_twin_names((name, place) for name, (_, place) in self._nodes.items())
        return add_links(self._data, (self._link(*edge) for edge in self._edges.values()))

    def _step(self) -> None:
        """Read one statement, or one operand of an edge statement."""
        scope, place = self._scopes[-1], self._next.place
        if self._at("subgraph", "{"):
            self._open_subgraph()
        elif scope.chain:
            self._after_operand(self._node_list(self._identifier(), place), place)
        elif self._accept("}"):
            self._scopes.pop()
            if self._scopes:
                self._after_operand(list(scope.members), place, takes_attributes=False)
        elif self._at("graph", "node", "edge"):
            kind = self._advance().text.casefold()
            if not self._at("["):
                raise self._next.unexpected("[")
            scope.defaults[kind] |= self._attributes()
        elif not self._accept(";"):
            name = self._identifier()
            if self._accept("="):
                scope.defaults["graph"][name] = self._identifier()
            else:
                self._after_operand(self._node_list(name, place), place)

    def _open_subgraph(self) -> None:
        parent = self._scopes[-1]
        name = self._identifier() if self._accept("subgraph") and not self._at("{") else None
        check_nesting(len(self._scopes), self._next.place)
        self._expect("{")
        scope = _Scope({"graph": {}, "node": {}, "edge": {}})
        self._scopes.append(scope if name is None else parent.subgraphs.setdefault(name, scope))

    def _defaults(self, kind: str) -> dict[str, str]:
        return {key: value for scope in self._scopes for key, value in scope.defaults[kind].items()}

    def _node_list(self, first: str, place: Place) -> list[str]:
        names = [first]
        while self._at(":", ","):
            is_port = self._advance().text == ":"
            name = self._identifier()
            names += [] if is_port else [name]
        for name in names:
            if name not in self._nodes:
                self._nodes[name] = (self._defaults("node"), place)
        return names

    def _after_operand(self, names: list[str], place: Place, takes_attributes: bool = True) -> None:
        scope = self._scopes[-1]
        scope.members |= dict.fromkeys(names)
        scope.chain.append(names)
        if self._at("--", "->"):
            wanted, kind = ("->", "digraph") if self._directed else ("--", "graph")
            if not self._accept(wanted):
                raise self._next.unexpected(f"{wanted} in a {kind}")
            return
        chain, scope.chain = scope.chain, []
        values = self._attributes()
        for name in names if len(chain) == 1 and takes_attributes else ():
            self._nodes[name][0].update(values)
        for tails, heads in pairwise(chain):
            check_size(len(self._edges) + len(tails) * len(heads), place)
            for tail, head in product(tails, heads):
                self._add_edge(tail, head, values, place)

    def _add_edge(self, tail: str, head: str, values: dict[str, str], place: Place) -> None:
        if len(self._edges) % 4096 == 0:
            checkpoint("reading the edges", len(self._edges))
        # DOT takes a repeated edge for the same one in a strict graph, or under the same key.
        key = "" if self._strict else values.get("key", len(self._edges))
        identity = (self._data.ends(Edge(tail, head, {})), key)
        if identity in self._edges:
            warn(f"the edge {quoted((tail, head))} is repeated, and DOT counts it once", place)
        else:
            self._edges[identity] = (tail, head, self._defaults("edge"), place)
        self._edges[identity][2].update(values)

    def _link(
        self, tail: str, head: str, values: dict[str, str], place: Place
    ) -> tuple[Edge, bool]:
        direction = values.pop("dir", "").casefold()
        if direction not in ("", "forward", "back", "both", "none"):
            raise InputError(f"dir is forward, back, both or none, not {quoted(direction)}", place)
        if values.get("style") == "invis":
            warn(f"the invisible edge {quoted((tail, head))} counts like any other", place)
        ends = (head, tail) if direction == "back" else (tail, head)
        one_way = direction in ("forward", "back") if direction else self._directed
        return Edge(*ends, values, place), one_way

    def _attributes(self) -> dict[str, str]:
        values = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._identifier()
                self._expect("=")
                values[key] = self._identifier()
                if self._at(",", ";"):
                    self._advance()
        return values

    def _identifier(self) -> str:
        token = self._advance()
        if token.kind == "html":
            return token.text[1:-1]
        if token.kind == "word" and token.text.casefold() not in _KEYWORDS:
            return token.text
        pieces = [token]
        while token.kind == "string" and self._accept("+"):
            pieces.append(token := self._advance())
        if token.kind != "string":
            raise token.unexpected("a name")
        return "".join(_ESCAPE.sub(r"\1", piece.text[1:-1]) for piece in pieces)

    def _advance(self) -> Token:
        token, self._next = self._next, next(self._stream)
        return token

    def _at(self, *texts: str) -> bool:
        return self._next.text.casefold() in texts

    def _accept(self, text: str) -> bool:
        return self._at(text) and bool(self._advance())

    def _expect(self, text: str) -> None:
        if not self._accept(text):
            raise self._next.unexpected(text)
