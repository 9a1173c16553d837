import math
from fractions import Fraction

import pytest

import relalg as ra
from tests.formats.samples import failure_probabilities, read, refusal, table, table_of, written

TREE = """// The pumps
toplevel "No flow";
"No flow" or "valve" "pumps";
"pumps" 2of3 "a" "b" "c";
"valve" prob=0.01;
"a" prob=0.1 dorm=0;
"b" prob=0.1;
"c" prob=0.1;
"""


@pytest.mark.parametrize(
    "text",
    [
        TREE,
        TREE.replace("2of3", "VOT2").replace("toplevel", "TopLevel").replace(" or ", " OR "),
        TREE.replace('"No flow"', "top").replace('"', ""),
        TREE.replace("=0.1", " = 0,1").replace("0.01", "1e-2 /* rare */"),
        TREE.partition("\n")[2].replace("\n", " "),
        TREE.replace('toplevel "No flow";', "") + 'toplevel "No flow";',
        TREE.replace("dorm=0", "cov=1 res=0 repl=1"),
    ],
)
def test_a_static_tree(text):
    tree = read(text)
    assert table(tree) == table_of(["valve", *"abc"], lambda valve, *x: valve and sum(x) >= 2)
    assert failure_probabilities(tree) == {"valve": Fraction(1, 100)} | dict.fromkeys(
        "abc", Fraction(1, 10)
    )


def test_rates_need_a_mission_time():
    text = TREE.replace("prob=0.01", "lambda=0.002")
    assert read(text, mission_time=50).probabilities["valve"] == pytest.approx(math.exp(-0.1))
    with pytest.warns(ra.InputWarning, match="line 5: without a mission time"):
        assert "valve" not in read(text).probabilities


def test_another_top():
    assert read(TREE, top="pumps").components == ("a", "b", "c")


def test_a_basic_event_as_the_top():
    assert table(read("toplevel a; a prob=0.5;")) == {frozenset("a")}


def test_a_written_tree_keeps_the_names_of_its_gates():
    assert written(read(TREE), "galileo") == TREE.partition("\n")[2].replace(" dorm=0", "")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        *(("2of3", kind, "line 4: ") for kind in ("pand", "wsp", "fdep", "seq", "pdep=0.2")),
        ("2of3", "csp", "line 4: csp is a dynamic gate"),
        ("2of3", "2of4", "line 4: the gate '2of4' has 3 inputs"),
        ("2of3", "most", "line 4: expected a gate"),
        ('"c" prob=0.1;', "", "line 4: the event 'c' is not defined"),
        ('"c" prob=0.1;', '"c" prob=0.1', "line 8: expected a ;"),
        ('"c" prob=0.1;', '"c" or "pumps";', "cycle: 'pumps' -> 'c' -> 'pumps'"),
        ('"c" prob', '"b" prob', "line 8: 'b' is defined twice"),
        ('"c";', '"c"', "line 5: expected a name (is a ; missing"),
        ('toplevel "No flow"', 'toplevel "No flw"', "line 2: the toplevel event 'No flw' is not"),
        ("dorm=0", "repl=3", "line 6: repl is not supported"),
        ("dorm=0", "repair=0.5", "line 6: repair is not supported"),
        ("dorm=0", "shape=2", "line 6: 'shape' is not supported"),
        ("dorm=0", "lambda=2", "line 6: give prob or lambda"),
        ("prob=0.01", "prob=2", "line 5: the probability '2' is not between"),
        ("prob=0.01", "lambda=-1", "line 5: lambda cannot be negative"),
    ],
)
def test_refusals(old, new, message):
    assert message in refusal(TREE.replace(old, new), "tree.dft")
