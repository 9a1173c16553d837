"""The table of file formats, and the choice among them."""

import re
from collections.abc import Callable
from importlib import import_module
from pathlib import PurePath
from typing import Any, NamedTuple

from relalg.errors import InputError, one_of
from relalg.formats import signatures
from relalg.formats.document import Document


class Format(NamedTuple):
    """`signature` matches the start of the content, after comments.

    `reader` and `writer` are "module.function" in this package, imported on first use. For a
    network they go from a `Document` to `GraphData`, and from that to text. For logic they go
    from `Document`s and `Choices` to a `Logic`, and from that to text.
    """

    name: str
    suffixes: tuple[str, ...]
    signature: str | None
    reader: str
    writer: str
    keeps_names: bool = True

    @property
    def holds_logic(self) -> bool:
        return self.reader.startswith("logic.")

    @property
    def parse(self) -> Callable[..., Any]:
        return _function(self.reader)

    @property
    def render(self) -> Callable[..., str]:
        return _function(self.writer)


FORMATS = {
    entry.name: entry
    for entry in (
        Format(
            "open-psa",
            (".xml", ".opsa", ".mef"),
            signatures.OPEN_PSA,
            "logic.open_psa.reader.parse",
            "logic.open_psa.writer.render",
        ),
        Format(
            "galileo",
            (".dft", ".galileo"),
            signatures.GALILEO,
            "logic.galileo.parse",
            "logic.galileo.render",
        ),
        Format(
            "paths",
            (".paths",),
            signatures.set_heading("path"),
            "logic.sets.parse_paths",
            "logic.sets.render_paths",
        ),
        Format(
            "cuts",
            (".cuts",),
            signatures.set_heading("cut"),
            "logic.sets.parse_cuts",
            "logic.sets.render_cuts",
        ),
        Format("graphml", (".graphml",), signatures.XML, "graphml.parse", "graphml.render"),
        Format("gml", (".gml",), signatures.GML, "gml.parse", "gml.render"),
        Format("dot", (".dot", ".gv"), signatures.DOT, "dot_reader.parse", "dot_writer.render"),
        Format("json", (".json",), signatures.JSON, "node_link.parse", "node_link.render"),
        Format(
            "sparse6", (".s6",), signatures.SPARSE6, "graph6.parse", "graph6.render_sparse6", False
        ),
        Format(
            "graph6", (".g6",), signatures.GRAPH6, "graph6.parse", "graph6.render_graph6", False
        ),
        Format(
            "formula",
            (".formula", ".bool"),
            signatures.FORMULA,
            "logic.formula.parse",
            "logic.formula_writer.render",
        ),
        Format("csv", (".csv",), None, "tabular.parse", "edge_list.render_csv"),
        Format("tsv", (".tsv", ".tab"), None, "tabular.parse", "edge_list.render_tsv"),
        Format("edges", (".edges", ".edgelist"), None, "edge_list.parse", "edge_list.render"),
        Format("matrix", (".matrix",), None, "matrix.parse", "matrix.render"),
    )
}


def named_format(name: str) -> Format:
    return FORMATS[one_of("format", str(name).casefold(), FORMATS)]


def format_by_suffix(file: str | None) -> Format | None:
    return next((entry for entry in FORMATS.values() if _suffix(file) in entry.suffixes), None)


def format_of(document: Document) -> Format:
    """By the suffix, else the first format whose signature matches; anything else is a table."""
    stated = format_by_suffix(document.file)
    if stated is FORMATS["open-psa"] and re.search(r"<(\w++:)?graphml\b", document.text):
        stated = None  # GraphML is saved as .xml too.
    if stated is not None:
        return stated
    comments = signatures.COMMENTS.match(document.text)
    start = comments.end() if comments else 0
    for name, (suffixes, signature) in signatures.FOREIGN.items():
        if _suffix(document.file) in suffixes or re.compile(signature).match(document.text, start):
            cause = f"this looks like {name}, which is not read; save it as GraphML or as CSV"
            raise InputError(cause, document.place())
    for entry in FORMATS.values():
        if entry.signature and re.compile(entry.signature).match(document.text, start):
            return entry
    if document.text.startswith("{", start):
        raise InputError(
            "these could be path sets or cut sets; say which with a first line 'paths:' or "
            "'cuts:', or with format= (--format)",
            document.place(),
        )
    return FORMATS["csv"]


def _suffix(file: str | None) -> str:
    return PurePath((file or "").casefold().removesuffix(".gz")).suffix


def _function(path: str) -> Callable[..., Any]:
    module, _, name = path.rpartition(".")
    function: Callable[..., Any] = getattr(import_module(f"relalg.formats.{module}"), name)
    return function
