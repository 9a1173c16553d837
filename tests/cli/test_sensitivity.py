"""The commands importance, signature, lifetime, compare and curve."""

import math
from fractions import Fraction
from pathlib import Path

import pytest

BRIDGE = "bridge.csv -t s,t"


def column(result, key):
    return {row["component"]: row[key] for row in result.json["rows"]}


def test_importance_ranks_by_the_first_measure(relalg):
    result = relalg(f"importance {BRIDGE} -p 0.9 -m birnbaum -m structural --exact --json")
    # The middle link decides when one link works on each side, and they do not meet: 2 p^2 q^2.
    middle = {"component": "(a, b)", "birnbaum": "81/5000", "structural": "1/8"}
    assert result.json["rows"][-1] == middle


def test_importance_keeps_its_digits(relalg):
    values = column(relalg(f"importance {BRIDGE} -q 1e-12 --json"), "birnbaum")
    assert values["(a, b)"] == "1.999999999996e-24"
    values = column(relalg(f"importance {BRIDGE} -q 1e-400 --json"), "birnbaum")
    assert values["(a, b)"] == "2e-800"


def test_importance_in_formulas_and_for_several_values(relalg):
    assert (
        column(relalg("importance triangle -q q --json"), "birnbaum")["(0, 1)"] == "-2*q**2 + 2*q"
    )
    rows = relalg("importance triangle -p 0.5,1 -m criticality --json").json["rows"]
    assert [(row["p"], row["criticality"]) for row in rows[::3]] == [
        ("0.5", "0.5"),
        ("1", "undefined"),
    ]


def test_infinite_and_joint_importance(relalg):
    result = relalg("importance 'a | b & c' -q 0.1 -m rrw --joint b --json")
    assert column(result, "rrw") == {"a": "inf", "b": "1.9", "c": "1.9"}
    assert column(result, "joint") == {"a": "-0.9", "b": "0", "c": "0.1"}


def test_a_derivative_by_a_symbol(relalg):
    result = relalg("importance 'a & b' -p 'a=exp(-lambda*t)' -q b=0.5 --derivative lambda --json")
    assert result.json["derivative"] == "-t*exp(-lambda*t)/2"


def test_measures_of_the_structure_need_no_probabilities(relalg):
    values = column(
        relalg(f"importance {BRIDGE} -m barlow-proschan --exact --json"), "barlow-proschan"
    )
    assert sorted(values.values()) == ["1/15", *["7/30"] * 4]


def test_all_leaves_out_what_does_not_apply(relalg):
    result = relalg("importance 'a & ~b' -p 0.5 -m all --csv")
    assert result.out.splitlines()[0].count(",") == 7
    assert "not monotone in 'b'" in result.err


def test_signatures(relalg):
    signature = relalg(f"signature {BRIDGE} --json").json["signature"]
    assert signature == ["0", "1/5", "3/5", "1/5", "0"]
    survival = relalg("signature 'a & (b | c)' --type old=a,b --json").json
    assert survival["types"] == {"old": ["a", "b"], "other": ["c"]}
    assert [row["probability"] for row in survival["rows"]] == ["0", "0", "0", "1/2", "1", "1"]


def test_lifetime_takes_any_name_for_a_symbol(relalg):
    result = relalg("lifetime 'a & b' --rate a=lambda --rate b=E --repair I --json").json
    assert (result["hazard_rate"], result["mttf"]) == ("E + lambda", "1/(E + lambda)")
    assert result["availability"] == "I**2/((E + I)*(I + lambda))"


def test_lifetime_in_numbers(relalg):
    result = relalg(
        "lifetime 'a & b' --rate a=1e-3 --law 'exp(-(t/100)^2)' --at 0:100:100 --json"
    ).json
    assert [row["hazard_rate"] for row in result["rows"]] == ["0.001", "0.021"]
    assert float(result["rows"][1]["reliability"]) == pytest.approx(math.exp(-1.1), rel=1e-12)
    mean = 50 * math.sqrt(math.pi) * math.exp(0.05**2) * math.erfc(0.05)
    assert float(result["mttf"]) == pytest.approx(mean, rel=1e-12)
    assert relalg(f"lifetime {BRIDGE} --rate 0.001 --exact").out == "MTTF = 2450/3\n"


def test_lifetime_claims_no_certainty(relalg):
    rows = relalg("lifetime 'a & b' --rate 1 --at 0 --at 1000 --json").json["rows"]
    assert [list(row.values()) for row in rows] == [
        ["0", "1", "0", "2"],
        ["1000", "<1e-290", "1.000000000000", "2"],
    ]
    result = relalg("lifetime 'a | b' --rate 1e-200 --repair 1 --json").json
    assert (result["availability"], result["unavailability"]) == ("1.000000000000", "1e-400")


def test_lifetime_takes_the_rates_of_a_fault_tree(relalg):
    # Two of three pumps at 2e-5 last 1/6e-5 + 1/4e-5, if the valve, at 0.999, works at all.
    result = relalg("lifetime cooling.dft --json")
    assert (result.json["mttf"], result.err) == ("41625", "")
    assert relalg("lifetime cooling.dft --perfect valve --exact").out == "MTTF = 125000/3\n"
    assert relalg("lifetime cooling.dft --law valve=1 --rate A=0 --json").json["mttf"] == "75000"
    assert "place of the rates in the file" in relalg("lifetime cooling.dft --rate 1").err


@pytest.mark.parametrize(
    ("time", "output"), [("<system-mission-time/>", "MTTF = 4\n"), ('<float value="1"/>', "")]
)
def test_lifetime_takes_only_exponential_laws_in_the_mission_time(relalg, time, output):
    Path("tree.xml").write_text(
        '<opsa-mef><define-fault-tree name="t"><define-gate name="g"><basic-event name="a"/>'
        '</define-gate><define-parameter name="r"><float value="0.25"/></define-parameter>'
        f'<define-basic-event name="a"><exponential><parameter name="r"/>{time}</exponential>'
        "</define-basic-event></define-fault-tree></opsa-mef>"
    )
    assert relalg("lifetime tree.xml").out == output


def test_lifetime_at_rates_beyond_floats(relalg):
    assert relalg("lifetime 'a | b' --rate 1e-400 --json").json["mttf"] == "1.5e+400"
    result = relalg("lifetime 'a | b' --rate 1e400 --repair 1e400 --json").json
    assert (result["mttf"], result["availability"]) == ("1.5e-400", "0.75")


def test_compare(relalg):
    result = relalg("compare 'a & b | c & d' 'a & a' --json").json
    (crossing,) = result["crossings"]
    assert (crossing["p"], crossing["minimal_polynomial"]) == ("0.6180339887499", ["-1", "1", "1"])
    low, high = map(Fraction, crossing["interval"])
    assert low**2 + low < 1 < high**2 + high
    assert [stretch["better"] for stretch in result["intervals"]] == ["b", "a"]
    result = relalg("compare bridge.csv bridge.csv -t s,t --terminals-b a,b")
    assert result.out == "For p from 0 to 1, B is better.\n"


def test_curve(relalg):
    result = relalg("curve triangle --reach 0.972 --json").json
    assert [term["coefficient"] for term in result["leading_terms"]] == ["3", "-2"]
    assert (result["fixed_points"][0]["p"], result["required"][0]["p"]) == ("0.5", "0.9")
    roots = relalg("curve triangle --roots --json").json["roots"]
    assert [(root["real"], root["multiplicity"]) for root in roots] == [("0", 2), ("1.5", 1)]


@pytest.mark.parametrize(
    "line",
    [
        "importance campus.csv",
        "compare triangle cycle:4",
        "curve triangle",
        "curve triangle --roots",
        "lifetime triangle --rate 1 --at 0:2:1",
    ],
)
def test_plots(relalg, line):
    assert relalg(f"{line} --plot figure.svg").code == 0
    assert "<svg" in Path("figure.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("importance triangle", "there is no probability"),
        ("importance triangle -p 0.9 --joint x", "--joint: there is no component 'x'"),
        ("importance triangle -p p --plot a.svg", "--plot needs one number"),
        ("importance 'a ^ b' -m barlow-proschan", "needs a monotone system"),
        ("importance triangle -p p --derivative x", "--derivative: the probabilities hold no"),
        ("importance triangle -p p --derivative p -m raw", "no -m"),
        ("signature triangle --type fibre", "not of the form TYPE=NAME"),
        ("signature 'a & b' --type x=a --type y=a", "two types"),
        ("lifetime triangle", "no failure rate or law"),
        ("lifetime pumps.xml", "only the exponential laws of basic events"),
        ("lifetime cooling.dft --mission-time 5", "give the times with --at"),
        ("lifetime triangle --rate 1 --rate 2", "more than one"),
        ("lifetime triangle --rate=-1", "not a number from 0"),
        ("lifetime triangle --rate 2*t", "give a --law"),
        ("lifetime triangle --law 'exp(-lambdat)'", "does not hold the time"),
        ("lifetime triangle --law 'exp(-t)' --repair 1", "needs a --rate"),
        ("lifetime triangle --rate lambda --at 5", "a number for 'lambda'"),
        ("lifetime triangle --rate '__import__(\"os\")'", "--rate"),
        ("compare - -", "standard input"),
        ("curve triangle --reach 2", "--reach: the probability '2'"),
    ],
)
def test_refusals(relalg, line, message):
    assert message in relalg(line).refusal
