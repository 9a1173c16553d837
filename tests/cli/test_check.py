import json
from pathlib import Path

import pytest

from relalg.analysis.crosscheck.trials import DEFAULT_SECONDS
from relalg.methods import boolean
from tests.reference import cases, load

TWO = "--method frontier,decomposition"


def check_case(relalg, case, claim):
    Path("net.csv").write_text("source,target\n" + "".join(f"{u},{v}\n" for u, v in case["edges"]))
    terminals = "-t {},{}".format(*case["terminals"]) if "terminals" in case else ""
    result = relalg(f"check net.csv {terminals} {TWO} --json --claim={claim}")
    assert result.code == {"agrees": 0, "misprint": 1}[case["status"]]
    return json.loads(result.out)


@pytest.mark.parametrize("case", cases("all_terminal") + cases("two_terminal"))
def test_published_polynomials(relalg, case):
    document = check_case(relalg, case, ",".join(map(str, case["printed"])))
    assert document["results"]["decomposition"] == list(map(str, case["polynomial"]))


@pytest.mark.parametrize("case", cases("cell_tables"))
def test_published_tables(relalg, case):
    rows = zip(load("cell_tables")["p"], case["printed"], strict=True)
    Path("table.csv").write_text("p,R\n" + "".join(f"{p},{value}\n" for p, value in rows))
    document = check_case(relalg, case, "table.csv")
    if case["wrong"]:
        assert document["first_difference"]["where"].endswith(f"p = {case['wrong'][0]}")
        assert f"values, {len(case['wrong'])} " in document["hints"][-1]


def test_the_table_of_methods(relalg):
    code, out, err = relalg("check bridge.csv -t s,t")
    assert (code, err) == (0, "")
    assert "skipped: the tutte method needs every node to be a terminal" in out
    assert "\nR = 2*p**5 - 5*p**4 + 2*p**3 + 2*p**2\n" in out and out.endswith("agree.\n")


@pytest.mark.parametrize(
    "command",
    [
        "poly {}",
        "poly {} --form pq --latex",
        "poly {} --form q --unreliability",
        "eval {} -p 0:1:0.25",
        "eval {} -q 1e-9 --csv",
        "eval {} -p 1/3,1/7 --exact --markdown",
    ],
)
def test_our_own_output_is_a_claim(relalg, command):
    Path("saved").write_text(relalg(command.format("cycle:5")).out)
    assert relalg(f"check cycle:5 {TWO} --claim saved").code == 0
    assert relalg(f"check cycle:4 {TWO} --claim saved").code == 1


def test_a_value_at_the_probabilities_of_the_file_or_the_options(relalg):
    assert relalg(f"check campus.csv {TWO} --claim Q=5.012e-4").code == 0
    assert relalg(f"check campus.csv {TWO} --claim Q=5.012e-4 -q radio=0.1").code == 1
    assert "R = 243/250, 1 - R = 7/250" in relalg("check triangle -p 0.9 --claim 0.97 --exact").out


def test_methods_that_differ_are_shown_side_by_side(relalg, monkeypatch):
    monkeypatch.setattr(boolean, "reliability", lambda system, weights: weights.one)
    code, out, _ = relalg("check triangle --method tutte,boolean --method frontier")
    assert code == 1 and "\nR1 = -2*p**3 + 3*p**2\nR2 = 1\n" in out and "lie in boolean" in out


def test_one_result_is_not_success(relalg):
    assert relalg("check triangle --method boolean").code == 2
    code, out, err = relalg("check cycle:40 --method frontier,enumeration --json")
    assert (code, json.loads(out)["agree"]) == (3, False) and "needs two results" in err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--claim p --claim q", "once"),
        ("--claim 0.9", "needs its p"),
        ("--claim 0.9 -p 0.1:0.3:0.1", "one value"),
        ("--claim 'p +'", "the claim: "),
        ("--method bolean", "did you mean"),
    ],
)
def test_refusals(relalg, options, message):
    assert message in relalg(f"check triangle {options}").refusal


def test_the_help_gives_the_time_that_a_check_has(relalg):
    assert f"share. [default: {DEFAULT_SECONDS}]" in " ".join(relalg("check --help").out.split())
