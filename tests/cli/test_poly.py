from pathlib import Path

import pytest

BRIDGE = "poly bridge.csv -t s,t"


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", "R = 2*p**5 - 5*p**4 + 2*p**3 + 2*p**2"),
        ("--form q", "R = 1 - 2*q**2 - 2*q**3 + 5*q**4 - 2*q**5"),
        ("--form pq", "R = p**5 + 5*p**4*q + 8*p**3*q**2 + 2*p**2*q**3"),
        ("--form factored", "R = p**2*(2*p**3 - 5*p**2 + 2*p + 2)"),
        ("--unreliability --form q", "1 - R = 2*q**2 + 2*q**3 - 5*q**4 + 2*q**5"),
        ("--latex", "R = 2 p^{5} - 5 p^{4} + 2 p^{3} + 2 p^{2}"),
        ("--directed", "R = p**5 - 3*p**4 + p**3 + 2*p**2"),
        ("--max-hops 2", "R = -p**4 + 2*p**2"),
        ("--max-hops 0", "R = 0"),
        ("--failing nodes --perfect s --perfect t", "R = -p**2 + 2*p"),
        ("--perfect '(b,a)'", "R = p**4 - 4*p**3 + 4*p**2"),
        ("-t a,b", "R = 4*p**5 - 11*p**4 + 8*p**3"),
    ],
)
def test_the_bridge(relalg, options, expected):
    assert relalg(f"{BRIDGE} {options}") == (0, expected + "\n", "")


def test_json(relalg):
    assert relalg(f"{BRIDGE} --json --form q --unreliability").json == {
        "measure": "unreliability",
        "components": 5,
        "coefficients": ["1", "0", "-2", "-2", "5", "-2"],
        "counts": ["1", "5", "8", "2", "0", "0"],
        "form": "q",
        "expression": "2*q**2 + 2*q**3 - 5*q**4 + 2*q**5",
    }


def test_the_petersen_graph_has_2000_spanning_trees(relalg):
    assert relalg("poly petersen --json").json["counts"][:10] == ["0"] * 9 + ["2000"]


def test_all_means_every_node_unless_quoted(relalg):
    Path("line.csv").write_text("source,target\nall,b\nb,c\n")
    assert relalg("poly line.csv --failing nodes -t all").out == "R = p**3\n"
    assert relalg("""poly line.csv --failing nodes -t '"all"'""").out == "R = p\n"


def test_names_with_commas_in_a_legacy_encoding(relalg):
    Path("line").write_text('source;target\n"Київ, центр";Біла Церква\nБіла Церква;c\n', "cp1251")
    line = """poly line --format csv --encoding cp1251 -t '"Київ, центр", Біла Церква'"""
    assert relalg(line) == (0, "R = p\n", "")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("poly brige.csv", "did you mean 'bridge.csv'"),
        ("poly bridge.csv -t s,x", "the terminal 'x' is not a node"),
        ("poly bridge.csv -t s t", "join a list with commas"),
        ("poly bridge.csv -t ''", "cannot read the name"),
        ("poly bridge.csv --failing nodes", "terminals must be given"),
        (f"{BRIDGE} --json --latex", "not both"),
        (f"{BRIDGE} --form x", "--form"),
        (f"{BRIDGE} --method guess", "--method"),
        (f"{BRIDGE} --memory lots", "--memory: 'lots' is not a size"),
        (f"{BRIDGE} --seconds nan", "--seconds: 'nan' is not a number"),
        (f"{BRIDGE} --seconds -1", "limit on seconds"),
        ("poly", "SOURCE"),
        ("ploy petersen", "did you mean 'poly'"),
    ],
)
def test_refusals(relalg, line, cause):
    assert cause in relalg(line).refusal
