import csv
import json
from pathlib import Path

import pytest

import relalg as ra

LINE = "relays line.csv --bit-rate 1000"


@pytest.fixture(autouse=True)
def two_stations(relalg):
    Path("line.csv").write_text("name,x,y\n=west,0,0\neast,500,0\n")


def test_one_relay_and_the_files_that_go_with_it(relalg):
    result = relalg(f"{LINE} --reliability -o links.csv --map map.csv --plot map.svg --json").json
    (relay,) = result["relays"]
    assert (float(relay["x"]), float(relay["y"])) == pytest.approx((250, 0), abs=0.05)
    assert (result["before"]["probability"], relay["gain"]) == ("0", "inf")
    reliability = ra.reliability(ra.read("links.csv"))
    assert float(result["after"]["reliability"]) == pytest.approx(reliability, rel=1e-12)
    assert float(result["after"]["probability"]) == pytest.approx(reliability, rel=1e-5)
    with open("map.csv") as stream:
        best = min(csv.DictReader(stream), key=lambda row: float(row["weight"]))
    assert (float(best["x"]), float(best["y"])) == pytest.approx((250, 0), abs=3)
    assert "<svg" in Path("map.svg").read_text()


def test_local_placement_and_units(relalg):
    result = relalg(f"{LINE} --radius 0.2km --pair east,=west --ground-power 20dBm --json").json
    assert [(relay["x"], relay["covers"]) for relay in result["relays"]] == [
        ("300.0", ["east"]),
        ("150.0", ["=west"]),
    ]
    assert result == relalg(f"{LINE} --method local --radius 200 --pair east,=west --json").json


def test_a_probability_beyond_floats_is_printed(relalg):
    result = relalg("relays line.csv --bit-rate 760 -n 0 --reliability --json").json
    assert result["after"]["reliability"][-5:] == result["tree"][0]["p"][-5:]
    exponent = int(result["tree"][0]["p"].partition("e")[2])
    assert exponent == -int(float(result["after"]["weight"])) - 1 < -330


def test_a_missed_target_or_limit_sets_the_exit_code(relalg):
    assert relalg(f"{LINE} --target 0.999").code == 0
    missed = relalg(f"{LINE} --target 0.999 -n 1 --json")
    assert (missed.code, json.loads(missed.out)["reaches_target"]) == (1, False)
    limited = relalg(f"{LINE} --max-packet-error 1e-6 -n 0 --tree")
    assert (limited.code, "Weakest: (=west, east)" in limited.out) == (1, True)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("relays line.csv", "--bit-rate"),
        ("relays line.csv --bit-rate 9,600", "ambiguous"),
        (f"{LINE} --method local", "needs --radius"),
        (f"{LINE} --method global --radius 5", "local placement"),
        (f"{LINE} --relay-power 3kW", "--relay-power: 'kw' is no unit"),
        (f"{LINE} --code 6,5", "catastrophic"),
        (f"{LINE} -o nowhere/links.csv", "no folder"),
        (f"{LINE} --least-p 0.1", "goes with --reliability"),
        (f"{LINE} -o line.csv", "replace its own source"),
        (f"{LINE} --map ./line.csv", "replace its own source"),
        (f"{LINE} -o both.csv --map both.csv", "the same file"),
        (f"{LINE} --noise-density -17.4", "above 0, not -17.4"),
    ],
)
def test_refusals(relalg, line, message):
    assert message in relalg(line).refusal
