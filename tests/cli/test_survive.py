from fractions import Fraction
from pathlib import Path

import pytest

FLEET = "survive fleet --start 20 --hours 48 --resistance 0.2 --allowed-loss 45%"


def column(result, key):
    return [row[key] for row in result.json["rows"]]


def test_losses_are_the_default_command(relalg):
    result = relalg("survive cycle:4 -t 0,2 --exact --json")
    assert column(result, "dead") == ["0", "0", "1/6", "1/2", "1"]
    assert column(result, "connected") == ["1", "1", "1/3", "0", "0"]
    assert "did you mean 'pairs'" in relalg("survive pair cycle:4").refusal


def test_one_number_of_lost_nodes_with_perfect_terminals(relalg):
    result = relalg("survive losses cycle:4 -t 0,2 --remove nodes --perfect 0,2 -m 1 --json")
    assert result.json["rows"] == [{"m": "1", "dead": "0.25", "connected": "1"}]
    assert "from 0 to 4" in relalg("survive cycle:4 -m 5").refusal


@pytest.mark.parametrize(
    "line",
    ["survive bridge.csv --remove nodes", "survive scenarios bridge.csv bridge-damage.csv -p 1"],
)
def test_losing_nodes_with_no_terminals_chosen_draws_a_warning(relalg, line):
    assert "all nodes are terminals" in relalg(line).err
    assert relalg(f"{line} -t s,t").err == ""


def test_the_formula(relalg):
    assert relalg("survive cycle:4 --formula").out == "D = binomial(m, 2)/6\n"
    assert r"\binom{m}{2}" in relalg("survive cycle:4 --formula --latex").out


def test_dead_nodes_alone_are_in_reach_on_a_wide_graph(relalg):
    result = relalg("survive grid:30x30 -m 2 --seconds 0.5")
    assert (result.code, "--dead-only" in result.err) == (3, True)
    (dead,) = column(relalg("survive grid:30x30 -m 2 --dead-only --exact --json"), "dead")
    assert Fraction(dead) == Fraction(4, 900) / (1740 * 1739 // 2)


def test_pairs(relalg):
    result = relalg("survive pairs path:3 -p 1/3 --exact --json").json
    assert (result["nodes"], result["matrix"][0]) == (["0", "1", "2"], ["1", "1/3", "1/9"])
    assert relalg("survive pairs path:4 -p 0.5 -t 3,1 --csv").out == ",3,1\n3,1,0.25\n1,0.25,1\n"
    weakest = relalg("survive pairs path:4 -p 0.5 --weakest 1 --json").json["rows"]
    assert weakest == [{"source": "0", "target": "3", "reliability": "0.125"}]
    assert "not a list or a range" in relalg("survive pairs path:4 -p 0.5:0.7:0.1").refusal


def test_the_verdict_sets_the_exit_code(relalg):
    assert relalg("survive traffic path:3 -p 1/3 --required 1/9").code == 0
    result = relalg("survive traffic campus.csv --loads campus-loads.csv --required 0.99")
    assert result.code == 1
    assert "1 of 3 pairs. Weakest: (Data centre, Halls)" in result.out
    line = "survive traffic path:3 -t 0,2 -p 0.5 --blocking 0.5 --blocking-on pair --json"
    assert column(relalg(line), "Q") == ["0.125"]


def test_scenarios(relalg):
    result = relalg("survive scenarios bridge.csv bridge-damage.csv -t s,t -p 0.5,1 --json")
    assert column(result, "scenario") == ["intact", "no crossing", "site a down", "storm"]
    assert column(result, "routes") == ["4", "2", "1", "1"]
    assert column(result, "reliability")[3][0] == "0.125"


def test_the_fleet_swept_and_inverted(relalg):
    result = relalg(f"{FLEET} --repair-rate 0.16:0.22:0.06 --repair-rate 3 --exact --json")
    assert column(result, "index") == ["97/125970", "4167/5168", "1"]
    assert column(relalg(f"{FLEET} --index 0.8 --json"), "repair_rate") == ["0.21875"]
    assert "either --repair-rate" in relalg(FLEET).refusal


def test_the_coefficient(relalg):
    line = "survive coefficient --effectiveness 100 --survival 90% --minimum 60"
    assert relalg(line).out == "K = 0.75\n"


@pytest.mark.parametrize(
    "line", ["survive cycle:5", "survive pairs campus.csv", f"{FLEET} --repair-rate 0:0.3:0.1"]
)
def test_plots(relalg, line):
    assert relalg(f"{line} --plot picture.svg").code == 0
    assert "<svg" in Path("picture.svg").read_text()


def test_the_weakest_pair_is_found_where_floats_tie(relalg):
    (row,) = relalg("survive pairs cycle:4 -q 1e-9 --weakest 1 --json").json["rows"]
    assert (row["source"], row["target"]) == ("0", "2")
