"""A report in each of its formats."""

import json
from collections.abc import Callable
from typing import Any, NamedTuple

from relalg.algebra.line_breaks import latex_equation, mathml
from relalg.algebra.notation import sum_text
from relalg.report.document import latex
from relalg.report.document.blocks import FACTS_HEADER, Block, Equation, Picture, Report, Table
from relalg.report.tables import (
    Math,
    cell_text,
    csv_table,
    markdown_table,
    markdown_text,
    printable,
)


def _html(report: Report) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(mathml=mathml, text=lambda cell: printable(cell_text(cell)))
    kinds = {"Table": Table, "Equation": Equation, "Picture": Picture, "Math": Math}
    environment.tests["a"] = isinstance
    return environment.get_template("report.html").render(
        report=report, FACTS_HEADER=FACTS_HEADER, **kinds
    )


def _markdown(report: Report) -> str:
    parts = [f"# {markdown_text(report.title)}", report.byline]
    for section in report.sections:
        parts.append(f"## {section.heading}")
        for block in section.blocks:
            if caption := block if isinstance(block, str) else block.caption:
                parts.append(markdown_text(caption))
            if isinstance(block, Table):
                parts.append(markdown_table(block.header, block.rows))
            elif isinstance(block, Equation):
                parts.append(f"$$\n{latex_equation('R', block.terms)}\n$$")
    return "\n\n".join(parts) + "\n"


def _csv(report: Report) -> str:
    """The tables alone, with a blank line between two."""
    blocks = (block for section in report.sections for block in section.blocks)
    tables = (block for block in blocks if isinstance(block, Table))
    return "\n".join(csv_table(table.header, table.rows) + "\n" for table in tables)


def _json(report: Report) -> str:
    def record(block: Block) -> dict[str, Any]:
        if isinstance(block, Table):
            header, *rows = (list(map(cell_text, row)) for row in (block.header, *block.rows))
            return {"caption": block.caption, "header": header, "rows": rows}
        if isinstance(block, Equation):
            return {"caption": block.caption, "expression": sum_text(block.terms)}
        return {"text": block}

    sections = {section.name: list(map(record, section.blocks)) for section in report.sections}
    return json.dumps({"title": report.title, "byline": report.byline, "sections": sections}) + "\n"


class Format(NamedTuple):
    suffixes: tuple[str, ...]
    render: Callable[[Report], str]


FORMATS = {
    "html": Format((".html", ".htm"), _html),
    "markdown": Format((".md",), _markdown),
    "latex": Format((".tex",), latex.render),
    "csv": Format((".csv",), _csv),
    "json": Format((".json",), _json),
}
