import csv
from xml.etree import ElementTree

from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from relalg.report.tables import Math, csv_table, latex_table, markdown_table, text_table

SYNTAX = "ab1 \\`*_[]()<>|&$~#!^%{}\"'-,;:=+@"


def test_columns_align_in_any_script():
    rows = [["東京", "1"], ["e\u0301", "2"]]
    assert text_table(["n", "v"], rows).splitlines() == ["n     v", "東京  1", "e\u0301     2"]


def test_a_name_cannot_steer_the_terminal():
    assert text_table(["a\x1b[2J\n"], []) == r"a\x1b[2J\n"


def test_names_stay_text_in_latex():
    lines = latex_table([r"a_b%\c", "[<x>]", "a--b", Math("p", "p^2")], []).splitlines()
    assert lines[1] == (
        r"a\_b\%\textbackslash{}c & {[}\textless{}x\textgreater{}{]} & a-{}-b & $p^2$ \\"
    )


def test_a_latex_table_compiles_with_no_package(pdflatex, odd_names):
    names = [*odd_names, *map(chr, range(32, 127)), r"\input{x}", "^^5c", "Zürich"]
    table = latex_table(["name", Math("p", "p^2")], [[name, name] for name in names])
    log = pdflatex(rf"\documentclass{{article}}\begin{{document}}{table}\end{{document}}")
    assert "Output written" in log


@given(st.text(SYNTAX, min_size=1, max_size=10).map(str.strip).filter(bool))
def test_a_markdown_reader_finds_each_name_as_text(name):
    markdown = markdown_table(["name", "p"], [[name, Math("1", "1")]])
    page = ElementTree.fromstring(MarkdownIt().enable(["table", "strikethrough"]).render(markdown))
    assert [(cell.text, len(cell)) for cell in page.iter("td")] == [(name, 0), ("1", 0)]


def test_a_spreadsheet_finds_no_formula():
    names = ["=1+1", "+a", "-a", "@a", " =a", "<script>", r"a_b%\c", 'a,"b"\nc']
    text = csv_table(["name", "value"], [[name, Math("-0.5", "")] for name in names])
    _, *rows = csv.reader(text.splitlines(keepends=True))
    assert rows == [["'" * (index < 5) + name, "-0.5"] for index, name in enumerate(names)]
