"""`poly` and `eval` on fault trees and formulas."""

from pathlib import Path
from unittest import mock

import pytest
import sympy

from relalg.analysis import outcomes
from relalg.formats.arithmetic import parse_expression


@pytest.mark.parametrize(
    "source", ["cooling.formula", "cooling.cuts", "'a & (b | c)'", "'a and (b or c)'", "a*b+a*c"]
)
def test_one_system_from_many_sources(relalg, source):
    assert relalg(f"poly {source}") == (0, "R = -p**3 + 2*p**2\n", "")


def test_the_top_event_is_named(relalg):
    # 0.001 + 0.999 * 0.02^2
    assert relalg("eval cooling.xml").out.endswith("'no-flow' is the unreliability: 0.0013996\n")
    answer = relalg("eval cooling.xml --top no-pumps --exact --json").json
    assert (answer["top_event"], answer["rows"][0]["top_event_probability"]) == (
        "no-pumps",
        "1/2500",
    )
    assert "top event 'no-flow' is 1 - R" in relalg("poly cooling.xml").out
    assert "top" not in relalg("eval cooling.formula").out


def test_a_model_in_two_files(relalg):
    logic, _, data = Path("cooling.xml").read_text().partition("<model-data>")
    Path("logic.xml").write_text(logic + "</opsa-mef>")
    Path("data.xml").write_text("<opsa-mef><model-data>" + data)
    assert relalg("eval logic.xml data.xml") == relalg("eval cooling.xml")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("poly 'R&D (2).csv'", "there is no file"),
        ("poly 'a & (b'", "never closed"),
        ("poly cooling.xml -t a,b", "does not apply"),
        ("poly bridge.csv campus.csv", "only Open-PSA files"),
        ("eval cooling.dft --mission-time soon", "the mission time"),
        ("eval triangle -p 'exp(1)'", "not between 0 and 1"),
        ("eval triangle -p 'sqrt(-1)'", "not between 0 and 1"),
        ("eval triangle -p 1e", "not a number"),
        ("eval triangle -p '-1/log(1 + 9998e-300)'", "cannot work out"),
        ("eval triangle -p 'foo(t)'", "unknown function"),
        ("eval triangle -p r --plot x.svg", "needs numbers"),
    ],
)
def test_refusals(relalg, line, cause):
    assert cause in relalg(line).refusal


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("-p r", "2r - r^2"),
        ("-q x", "1 - x^2"),
        ("-p 'exp(-(t/eta)^beta)'", "1 - (1 - exp(-(t/eta)^beta))^2"),
        ("-p 0.9 -q b=E", "1 - E/10"),
        ("-p a=x -q b=y", "1 - (1 - x)y"),
        ("-p 'exp(-1)' --exact", "2exp(-1) - exp(-2)"),
        ("-p 1-1e-5 --exact", "1 - 1e-10"),
    ],
)
def test_probabilities_as_formulas(relalg, given, expected):
    (row,) = relalg(f"eval 'a | b' {given} --json").json["rows"]
    works, fails = map(parse_expression, (row["reliability"], row["unreliability"]))
    assert sympy.expand(works - parse_expression(expected)) == sympy.expand(works + fails - 1) == 0


def test_a_constant_formula_keeps_the_digits_of_its_complement(relalg):
    (row,) = relalg("eval 'a | b' -p 'exp(-1e-20)' --json").json["rows"]
    assert row["unreliability"] == "1e-40"


@pytest.mark.parametrize("given", ["-p 0.9", "-p 0.1,0.9", "-p 0.1,0.9 --exact", "-q 1e-400"])
def test_one_compilation_serves_both_figures_of_every_row(relalg, given):
    with mock.patch.object(outcomes, "compile_system", wraps=outcomes.compile_system) as compiler:
        assert relalg(f"eval grid:3x3 {given}").code == 0
    assert compiler.call_count == 1


@pytest.mark.parametrize("method", ["dense", "enumeration"])
@pytest.mark.parametrize("given", ["-p 0.9", "-q 0.5,1e-12", "-p r"])
def test_other_methods_give_the_same_figures(relalg, method, given):
    line = f"eval complete:4 {given} --json"
    assert relalg(f"{line} --method {method}").json == relalg(line).json


@pytest.mark.parametrize("line", ["poly triangle", "eval triangle -p 0.9"])
def test_explain_and_plot(relalg, line):
    code, _, err = relalg(f"{line} --explain --plot curve.svg")
    assert (code, err.startswith("relalg: method frontier: ")) == (0, True)
    assert "<svg" in Path("curve.svg").read_text()
