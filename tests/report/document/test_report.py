import io
import json
import re
from contextlib import nullcontext
from fractions import Fraction

import pytest

import relalg as ra
from relalg.report.document import assembly

QUICK = ["summary", "polynomial", "table", "cuts", "importance"]


def written(system, **options):
    ra.write_report(system, stream := io.StringIO(), **options)
    return stream.getvalue()


def section(system, name, **options):
    return json.loads(written(system, sections=[name], format="json", **options))["sections"][name]


def summary(system, **options):
    return dict(next(b["rows"] for b in section(system, "summary", **options) if "rows" in b))


def test_the_bridge(bridge):
    sections = json.loads(written(bridge, format="json", p="0.9"))["sections"]
    assert list(sections) == [*QUICK, "check"]
    assert dict(sections["summary"][0]["rows"])["Method"] == "frontier"
    assert [block["expression"] for block in sections["polynomial"][1:3]] == [
        "2*p**5 - 5*p**4 + 2*p**3 + 2*p**2",
        "1 - 2*q**2 - 2*q**3 + 5*q**4 - 2*q**5",
    ]
    assert sections["table"][0]["rows"] == [["0.9", "0.1", "0.97848", "0.02152"]]
    assert sections["cuts"][1]["rows"] == [
        ["2", "0.01", "(s, a), (s, b)"],
        ["2", "0.01", "(a, t), (b, t)"],
        ["3", "0.001", "(s, a), (a, b), (b, t)"],
        ["3", "0.001", "(s, b), (a, b), (a, t)"],
    ]
    # With the middle link up, R is 0.9801; with it down, 0.9639.
    expected = [0.1, 0.0162, 0.00162 / 0.02152, 0.0361 / 0.02152, 0.02152 / 0.0199]
    name, *figures = sections["importance"][1]["rows"][-1]
    assert (name, list(map(float, figures))) == ("(a, b)", pytest.approx(expected, rel=1e-5))
    assert ["enumeration", "the same polynomial"] in sections["check"][1]["rows"]


@pytest.mark.parametrize(
    ("options", "source", "reliability"),
    [
        ({}, "the model's own (1); p = 0.9, assumed (1)", "0.45"),
        ({"p": [0.1, 0.2]}, "the model's own (1); p = 0.9, assumed (1)", "0.45"),
        ({"p": 0.2}, "p = 0.2", "0.04"),
        (
            {"fixed": {(2, 1): "1/3"}, "exact": True},
            "the model's own (1); as given by name (1)",
            "1/6",
        ),
    ],
)
def test_the_summary_says_where_its_probabilities_come_from(options, source, reliability):
    warns = pytest.warns(ra.InputWarning, match=r"assumed for \(1, 2\)")
    with warns if "assumed" in source else nullcontext():
        facts = summary(ra.Network([(0, 1, {"p": 0.5}), (1, 2)]), **options)
    assert (facts["Probabilities"], facts["Reliability"]) == (source, reliability)


def test_the_table_keeps_digits_and_fixed_components(bridge):
    ((*_, works, fails),) = section(bridge, "table", p=1 - Fraction(1, 10**200))[0]["rows"]
    assert (works, fails) == ("1.000000000000", "2e-400")
    rows = section(bridge, "table", p=[0.5, 0.9], fixed={("a", "b"): 1})[0]["rows"]
    assert [row[2] for row in rows] == ["0.5625", "0.9801"]


def test_a_fault_tree(tmp_path):
    events = "".join(
        f'<define-basic-event name="{n}"><float value="0.1"/></define-basic-event>' for n in "abc"
    )
    (tmp_path / "tree.xml").write_text(
        '<opsa-mef><define-fault-tree name="t"><define-gate name="top"><or><basic-event name="a"/>'
        '<and><basic-event name="b"/><basic-event name="c"/></and></or></define-gate>'
        f"{events}</define-fault-tree></opsa-mef>"
    )
    tree = ra.read(tmp_path / "tree.xml")
    assert summary(tree)["Top event probability"] == "0.109"
    assert section(tree, "cuts")[1]["rows"] == [["1", "0.1", "a"], ["2", "0.01", "b, c"]]
    assert "top: OR" in written(tree, sections=["drawing"])


def test_a_caveat_stands_in_the_report_too():
    with pytest.warns(ra.InputWarning, match="not monotone"):
        assert "not monotone" in section(ra.from_expression("a & ~b | c"), "cuts")[0]["text"]


@pytest.mark.filterwarnings("ignore::relalg.InputWarning")
@pytest.mark.parametrize(("graph", "reliability"), [("path:1", "1"), ([(0, 1), (2, 3)], "0")])
def test_a_system_whose_state_is_certain(graph, reliability):
    system = ra.read(graph) if isinstance(graph, str) else ra.Network(graph)
    assert f"<dt>Reliability</dt><dd>{reliability}</dd>" in written(system)


def test_a_section_out_of_reach_says_so_unless_it_was_named(bridge, monkeypatch):
    monkeypatch.setattr(assembly, "_SECONDS_FOR_A_SECTION", 0)
    with pytest.warns(ra.InputWarning, match="left out"):
        text = written(bridge, format="markdown")
    assert "0.97848" in text
    assert "The section 'cuts' is left out" in text
    assert "left out" not in written(bridge, format="markdown", sections=["cuts"])


def test_a_failed_report_leaves_the_old_file(bridge, tmp_path):
    (file := tmp_path / "report.md").write_text("old")
    with pytest.raises(ra.TooLarge), ra.limits(seconds=0):
        ra.write_report(bridge, file)
    assert file.read_text() == "old"


def test_the_latex_compiles_and_fits_its_pages(pdflatex, odd_names):
    names = [*odd_names, "東京", "Łódź «Ą»", "Київ", *(f"pump {n}" for n in range(30))]
    system = ra.parallel(ra.k_out_of_n(15, *names[8:]), *names[:8])
    source = written(system, sections=QUICK, format="latex", exact=True, title=odd_names[2])
    assert r"a\_b\%\textbackslash{}c" in source
    assert "Overfull" not in pdflatex(source)


def test_the_page_stands_alone_and_shows_names_as_text(browser, odd_network, odd_names, tmp_path):
    ra.write_report(odd_network, file := tmp_path / "report.html", title=odd_names[0])
    assert not re.search(r"https?:|<script|(src|href)=\"(?!#|data:)", file.read_text("utf-8"))
    browser.get(file.as_uri())

    def each(selector, member):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e[arguments[1]])"
        return browser.execute_script(script, selector, member)

    assert each("h1", "textContent") == [browser.title] == ["<script>"]
    assert sorted(each("#importance td:first-child", "textContent")) == sorted(odd_names)
    assert set(each("#drawing svg text", "textContent")) >= set(odd_names)
    assert [width > 200 for width in each("svg", "clientWidth")] == [True] * 4
    assert len(ids := each("[id]", "id")) == len(set(ids))
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []
    assert browser.print_page().startswith("JVBER")  # %PDF in base64


def test_long_polynomials_wrap_on_the_page(browser, tmp_path):
    ra.write_report(ra.read("complete:16"), file := tmp_path / "long.html", sections=["polynomial"])
    browser.get(file.as_uri())
    script = (
        "return [...document.querySelectorAll('.equation')].map(e => e.scrollWidth - e.clientWidth)"
    )
    assert browser.execute_script(script) == [0] * 4


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sections": ["plot"]}, "did you mean 'plots'"),
        ({"sections": "table"}, "a collection"),
        ({"sections": []}, "empty"),
        ({"sections": ["plots"], "format": "csv"}, "only an HTML report"),
        ({"format": "pdf"}, "unknown format"),
        ({"p": [0.5, 2]}, "between 0 and 1"),
        ({"p": {"a": 1}}, "fixed is a mapping"),
        ({"method": "guess"}, "unknown method"),
    ],
)
def test_bad_arguments(bridge, options, message):
    with pytest.raises(ra.InputError, match=message):
        written(bridge, **options)


def test_labels_are_matched_to_the_names_in_the_tables():
    gml = 'graph [node [id 0 label "Oslo"] node [id 1 label "Bergen"] edge [source 0 target 1]]'
    assert "0 is Oslo; 1 is Bergen" in written(ra.read(io.StringIO(gml)), sections=["summary"])
