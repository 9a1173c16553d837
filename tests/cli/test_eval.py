from fractions import Fraction
from pathlib import Path

import pytest
from flint import fmpq

BRIDGE = "eval bridge.csv -t s,t"


def answers(result):
    return [(row["reliability"], row["unreliability"]) for row in result.json["rows"]]


def test_a_table(relalg):
    assert relalg(f"{BRIDGE} -p 0.5,0.9 -p 1").out.splitlines() == [
        "p    q    reliability  unreliability",
        "0.5  0.5  0.5          0.5",
        "0.9  0.1  0.97848      0.02152",
        "1    0    1            0",
    ]


def test_a_latex_table(relalg):
    assert relalg("eval path:3 -p 1/3 --exact --latex").out.splitlines() == [
        r"\begin{tabular}{llll}",
        r"$p$ & $q$ & reliability & unreliability \\",
        r"\hline",
        r"$\frac{1}{3}$ & $\frac{2}{3}$ & $\frac{1}{9}$ & $\frac{8}{9}$ \\",
        r"\end{tabular}",
    ]


@pytest.mark.parametrize("given", ["-p 0.9", "--p 0,9", "-p 90%", "-p 9/10", "-q 1e-1", "--q .1"])
def test_spellings_of_one_value(relalg, given):
    assert relalg(f"{BRIDGE} {given} --json").json == {
        "components": 5,
        "exact": False,
        "rows": [{"p": "0.9", "q": "0.1", "reliability": "0.97848", "unreliability": "0.02152"}],
    }


def test_a_range_has_exact_steps_and_both_ends(relalg):
    rows = relalg("eval path:2 -p 0:1:0.1 --exact --json").json["rows"]
    assert [Fraction(row["reliability"]) for row in rows] == [Fraction(k, 10) for k in range(11)]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("-p 0.9 -p '(a,b)=1'", [("0.9801", "0.0199")]),
        ("-p 0.9 -q '( b , a )=1'", [("0.9639", "0.0361")]),
        ("-q 0.1,0.5 -q '(a,b)=0'", [("0.9801", "0.0199"), ("0.5625", "0.4375")]),
    ],
)
def test_one_component_differs(relalg, given, expected):
    assert answers(relalg(f"{BRIDGE} {given} --json")) == expected


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("", ("0.72", "0.28")),
        ("--exact", ("18/25", "7/25")),
        ("-p 'x=y, z=0,5'", ("0.4", "0.6")),
        ("-p 0.5", ("0.25", "0.75")),
    ],
)
def test_the_values_of_the_file(relalg, given, expected):
    Path("line.csv").write_text('source,target,name,q\na,b,"x=y, z",0.1\nb,c,w,0.2\n')
    assert answers(relalg(f"eval line.csv {given} --json")) == [expected]


def test_a_bare_probability_is_read_with_a_warning_of_one_line(relalg):
    Path("line.csv").write_text("source,target,probability\na,b,0.1\n")
    code, out, err = relalg("eval line.csv")
    assert (code, out.split()[2:], err.count("\n")) == (0, ["0.1", "0.9"], 1)
    assert err.startswith("relalg: warning: line.csv, line 2: ")
    assert answers(relalg("eval line.csv --values q --json")) == [("0.9", "0.1")]


@pytest.mark.parametrize("given", ["-q 1e-12", "-p 0.999999999999"])
def test_no_digits_cancel(relalg, given):
    assert answers(relalg(f"{BRIDGE} {given} --json")) == [("1.000000000000", "2.000000000002e-24")]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("path:401 -p 0.1", ("1e-400", "1.000000000000")),
        ("path:108 -p 0.001", ("1e-321", "1.000000000000")),
        ("triangle -q 1e-400", ("1.000000000000", "3e-800")),
        ("one-way.edges -t t,s -p 0.9", ("0", "1")),
        ("path:1 -p 0.9", ("1", "0")),
    ],
)
def test_a_bare_zero_or_one_is_exact(relalg, line, expected):
    assert answers(relalg(f"eval {line} --json")) == [expected]


def test_exact_values_of_any_length(relalg):
    p = fmpq(999999, 10**6)
    value = p**2000 + 2000 * p**1999 * (1 - p)
    line = "eval cycle:2000 -p 0.999999 --exact"
    assert answers(relalg(f"{line} --json")) == [(str(value), str(1 - value))]
    assert relalg(line).out.split()[-2:] == [str(value), str(1 - value)]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("", "no probability for '(s, a)' and 4 more"),
        ("-p 1.5", "-p: the probability '1.5' is not between 0 and 1"),
        ("-q high", "-q: 'high' is not a number"),
        ("-p 0,1", "one number or two"),
        ("-p 0.9,", "'' is not a number"),
        ("-p 0.9 -q 0.1", "not both"),
        ("-p 0:1", "FIRST:LAST:STEP"),
        ("-p 0:1:0.3", "miss its end"),
        ("-p 0:0.1:1", "miss its end"),
        ("-p 0:1:0", "miss its end"),
        ("-p 0:1:1e-9", "more than 10,001 values"),
        ("-p 0.9 -p '(a,x)=1'", "there is no component '(a, x)'"),
        ("-p 0.9 -p '(a,b)=1' -q '(b,a)=1'", "two probabilities"),
    ],
)
def test_refusals(relalg, given, cause):
    assert cause in relalg(f"{BRIDGE} {given}").refusal
