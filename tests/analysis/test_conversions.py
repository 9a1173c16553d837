import gc
import importlib
import re
import shutil
import subprocess
import sys
from itertools import compress, product
from xml.etree import ElementTree

import networkx as nx
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import relalg as ra
from relalg.model.system import name_text
from tests.logic_strategies import back_end, fewer, logic_systems  # noqa: F401
from tests.strategies import networks, working_states

systems = st.one_of(logic_systems(5, networks=True), networks(most_components=6))


def truth_table(system):
    names = list(map(name_text, system.components))
    for row in product([False, True], repeat=len(names)):
        yield dict(zip(names, row, strict=True)), system.works(compress(system.components, row))


@pytest.mark.usefixtures("back_end")
@fewer
@given(networks(most_components=7))
def test_every_form_of_a_network_has_its_polynomial(network):
    forms = [
        ra.from_paths(ra.minimal_paths(network)),
        ra.from_cuts(ra.minimal_cuts(network)),
        ra.from_expression(ra.to_pyeda(network)),
        ra.from_expression(ra.to_pyeda(network, minimize=True)),
        ra.from_bdd(ra.to_bdd(network)),
    ]
    for form in forms:
        assert ra.polynomial(form) == ra.polynomial(network)
        assert ra.equivalent(form, network)


@pytest.mark.usefixtures("back_end")
@fewer
@given(systems)
def test_each_form_has_the_same_truth_table(system):
    from pyeda.inter import exprvar

    u, formula = ra.to_bdd(system), ra.to_sympy(system)
    plain, least = ra.to_pyeda(system), ra.to_pyeda(system, minimize=True)
    assert set(u.bdd.vars) == set(map(name_text, system.components))
    for state, works in truth_table(system):
        assert (u.bdd.let(state, u) if state else u) == (u.bdd.true if works else u.bdd.false)
        assert (
            formula.xreplace({sympy.Symbol(name): sympy.S(x) for name, x in state.items()}) == works
        )
        point = {exprvar(name): int(value) for name, value in state.items()}
        assert plain.restrict(point).is_one() == least.restrict(point).is_one() == works


@fewer
@given(systems)
def test_the_drawn_diagram_is_the_structure_function(system):
    text = ra.to_dot(system)
    labels = dict(re.findall(r'(\d+) \[label="(.*)"', text))
    arcs = {
        (tail, not style): head for tail, head, style in re.findall(r"(\d+) -> (\d+)(.*);", text)
    }
    (root,) = set(labels) - set(arcs.values())
    for state, works in truth_table(system):
        node = root
        while (node, True) in arcs:
            node = arcs[node, state[labels[node]]]
        assert labels[node] == ("works" if works else "fails")


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_names_stay_text_in_dot():
    names = ['"]; x -> y', "back\\N\\", "<b>&amp;</b>", "насос"]
    text = ra.to_dot(ra.series(*names)).encode()
    drawing = subprocess.run(["dot", "-Tsvg"], input=text, capture_output=True, check=True).stdout
    shown = [node.text for node in ElementTree.fromstring(drawing).findall(".//{*}text")]
    assert sorted(shown) == sorted([*names, "works", "fails"])


@pytest.mark.parametrize("module", ["dd.cudd", "dd.autoref"])
def test_from_bdd_follows_negated_arcs_in_any_order(module):
    pytest.importorskip(module)
    bdd = importlib.import_module(module).BDD()
    bdd.declare("a", "unused", "pump B", "c")
    u = ~bdd.apply("xor", bdd.var("a"), bdd.var("pump B") & ~bdd.var("c"))
    bdd.reorder({"c": 0, "a": 1, "unused": 2, "pump B": 3})
    system = ra.from_bdd(u)
    assert system.components == ("c", "a", "pump B")
    for state, works in truth_table(system):
        assert works == (state["a"] == (state["pump B"] and not state["c"]))
    assert (ra.from_bdd(bdd.true).works([]), ra.from_bdd(bdd.false).works([])) == (True, False)
    del u
    gc.collect()


@pytest.mark.usefixtures("back_end")
def test_a_diagram_deeper_than_the_stack_goes_there_and_back():
    system = ra.series(*map(str, range(1200)))
    assert ra.from_bdd(ra.to_bdd(system)).components == system.components


def test_from_bdd_refuses_other_things():
    with pytest.raises(ra.InputError, match="expected a function of dd"):
        ra.from_bdd("a & b")


def test_espresso_shortens_a_sum():
    # Six prime implicants in a ring, of which three suffice.
    ring = ra.from_expression("a & ~b | ~a & b | b & ~c | ~b & c")
    assert len(ra.to_pyeda(ring, minimize=True).xs) == 3


def test_a_large_sum_is_minimised_in_a_child():
    system = ra.from_paths([(f"a{i}", f"b{i}") for i in range(5)]) | ra.from_expression("c ^ d")
    least = ra.to_pyeda(system, minimize=True)
    assert len(least.xs) == 7
    assert ra.equivalent(ra.from_expression(least), system)


def test_without_pyeda_the_message_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyeda.boolalg", None)
    with pytest.raises(ra.NotApplicable, match="pyeda"):
        ra.to_pyeda(ra.series("a"))


def test_names_with_one_text_stay_apart():
    formula = ra.to_sympy(ra.series(1, "1", "1 #2"))
    assert {symbol.name for symbol in formula.free_symbols} == {"1", "1 #2", "1 #3"}


def test_an_expression_too_long_to_print_is_refused():
    with pytest.raises(ra.TooLarge, match="use to_bdd"):
        ra.to_sympy(ra.k_out_of_n(50, *range(100)))


@pytest.mark.usefixtures("back_end")
@fewer
@given(logic_systems(3, 3), logic_systems(3, 3))
def test_equivalent_against_enumeration(a, b):
    everything = ra.k_out_of_n(0, "x0", "x1", "x2")
    same = set(working_states(a & everything)) == set(working_states(b & everything))
    assert ra.equivalent(a, b) is same


def test_equivalent_goes_by_names():
    ring = ra.Network(nx.cycle_graph(3))
    assert ra.equivalent(ring, ra.Network([("1", "0"), ("2", "1"), ("0", "2")]))
    assert ra.equivalent(ra.k_out_of_n(2, (1, 0), "(2, 1)", (0, 2)), ring)
    assert not ra.equivalent(ring, ring.renamed("other"))
    assert not ra.equivalent(ra.series("01"), ra.series(1))
    assert not ra.equivalent(*(ra.Network([(0, 1, {"name": name})]) for name in "ab"))
