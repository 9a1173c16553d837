import csv
import io

import pytest

import relalg as ra


def test_json_counts_and_lists_both_kinds(relalg):
    found = relalg("sets 'valve & (a | b)' --json").json
    assert found["paths"]["sets"] == [["valve", "a"], ["valve", "b"]]
    assert found["cuts"] == {
        "count": "2",
        "count_by_size": {"1": "1", "2": "1"},
        "sets": [["valve"], ["a", "b"]],
        "complete": True,
        "negations_dropped": False,
    }


@pytest.mark.parametrize(
    ("options", "listed"),
    [("", 50), ("--all", 191), ("--limit 3", 3), ("--max-size 5", 61), ("--count", 0)],
)
def test_how_many_are_listed(relalg, options, listed):
    cuts = relalg(f"sets petersen --cuts {options} --json").json["cuts"]
    assert (cuts["count"], len(cuts["sets"]), cuts["complete"]) == ("191", listed, listed == 191)


def test_a_shortened_list_says_so(relalg):
    assert "the smallest 2 of the 2000 path sets" in relalg("sets petersen --limit 2").out


def test_a_fault_tree_shows_paths_only_when_asked(relalg):
    assert "paths" not in relalg("sets cooling.xml --json").json
    assert {"paths", "cuts"} <= relalg("sets cooling.xml --paths --cuts --json").json.keys()


def test_dropped_negations_are_announced(relalg):
    result = relalg("sets 'a & b | ~a & c'")
    assert (result.code, "path" in result.out) == (0, False)
    assert "negated events are dropped" in result.err
    assert "monotone" in relalg("sets 'a & ~b' --paths").refusal


def test_a_name_with_a_comma_stays_one_name(relalg):
    rows = list(csv.reader(io.StringIO(relalg("""sets '"a, b" | c' --cuts --csv""").out)))
    assert rows == [["kind", "size", "components"], ["cut", "2", '{"a, b", c}']]


def test_the_formula_reads_back(relalg, tmp_path):
    (tmp_path / "b.formula").write_text(relalg("sets bridge.csv -t s,t --formula").out)
    assert ra.polynomial(ra.read("b.formula")).coefficients == (0, 0, 2, 2, -5, 2)
    assert relalg("sets bridge.csv --dot").out.startswith("digraph")


def test_a_list_too_long_is_refused_at_once(relalg):
    result = relalg("sets grid:7x7 --paths --all")
    assert (result.code, result.out) == (3, "") and "--limit" in result.err


@pytest.mark.parametrize(
    "options", ["--all --limit 2", "--count --max-size 0", "--dot --formula", "--dot --json"]
)
def test_options_that_clash(relalg, options):
    assert options.split()[0] in relalg(f"sets petersen {options}").refusal
