"""Builds that outgrow a heat, and the copy out of dd."""

import math
import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import relalg as ra
from relalg.analysis.compiling import whole_diagram
from relalg.engine.boolean import cudd_nodes, exchange, managers, race
from tests.logic_strategies import back_end, fewer, logic_systems  # noqa: F401
from tests.strategies import enumerated_counts


def crossing_rows(size):
    """Some row of a square works, and some column: hard in every order, but with a formula."""
    rows = [[(row, column) for column in range(size)] for row in range(size)]
    signs = [(-1) ** k * math.comb(size, k) for k in range(size + 1)]
    both = sum(
        Fraction(signs[i] * signs[j], 2 ** (size * (i + j) - i * j))
        for i in range(1, size + 1)
        for j in range(1, size + 1)
    )
    return ra.from_paths(rows) & ra.from_paths(zip(*rows, strict=True)), both


@pytest.mark.usefixtures("back_end")
def test_a_build_that_outgrows_the_heats_ends_in_a_child(monkeypatch):
    monkeypatch.setattr(race, "_HEATS", (0, 0))
    calls = []
    real = race.in_child
    monkeypatch.setattr(race, "in_child", lambda *call: calls.append(call) or real(*call))
    system, expected = crossing_rows(11 if managers.back_end() is managers.Cudd else 6)
    assert ra.reliability(system, 0.5) == pytest.approx(expected, rel=1e-12)
    assert len(calls) == 1


@pytest.mark.usefixtures("back_end")
def test_a_module_too_deep_for_the_stack():
    size = managers.back_end().most_variables_in_process * 4 // 3
    no_two_in_a_row = [1, 2]
    while len(no_two_in_a_row) <= size:
        no_two_in_a_row.append(sum(no_two_in_a_row[-2:]))
    system = ra.consecutive_k_out_of_n(2, *range(size))
    assert ra.reliability(system, "1/2") == Fraction(no_two_in_a_row[size], 2**size)


@pytest.mark.usefixtures("back_end")
@fewer
@given(logic_systems(networks=True))
def test_a_build_can_be_taken_up_again_after_any_operation(system):
    kind = managers.back_end()
    real, failed = kind.ite, []

    def fails_once(manager, *operands):
        failed.append(failed.count(True) < 7 and len(failed) % 3 == 2)
        if failed[-1]:
            raise managers.Full
        return real(manager, *operands)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kind, "ite", fails_once)
        patch.setattr(race, "in_child", lambda stage, function, *rest: function(*rest))
        patch.setattr(race, "_HEATS", (1 << 20,) * 2)
        assert ra.polynomial(system).counts == enumerated_counts(system)


@pytest.mark.usefixtures("back_end")
def test_the_memory_limit_holds():
    with pytest.raises(ra.TooLarge, match="memory limit"), ra.limits(memory=2**21):
        ra.reliability(crossing_rows(20)[0], 0.5)


def test_the_best_order_gets_the_rest_of_the_memory(monkeypatch):
    pytest.importorskip("dd.cudd")
    monkeypatch.setattr(race, "in_child", lambda stage, function, *rest: function(*rest))
    for name, memory in {"_HEATS": (0, 0), "_FINAL": (0,), "_SIFTING": 0}.items():
        monkeypatch.setattr(race, name, memory)
    system, expected = crossing_rows(11)
    assert ra.reliability(system, 0.5) == pytest.approx(expected, rel=1e-12)


def test_a_band_of_sets_is_found_whatever_their_order():
    names = list(range(200))
    random.Random(1).shuffle(names)
    cuts = [names[i : i + 3] for i in range(198)]
    random.Random(2).shuffle(cuts)
    assert whole_diagram(ra.from_cuts(cuts))[0].size < 2000


@fewer
@given(logic_systems(), st.randoms(use_true_random=False))
def test_reading_cudds_nodes_gives_what_a_walk_does(system, randomness):
    pytest.importorskip("dd.cudd")
    u = ra.to_bdd(system)
    names = randomness.sample(sorted(u.bdd.vars), len(u.bdd.vars))
    u.bdd.reorder({name: level for level, name in enumerate(names)})
    with pytest.MonkeyPatch.context() as patch:
        for width in (0, math.inf):
            patch.setattr(cudd_nodes, "_LEAST_MEAN_WIDTH", width)
            assert u.var is None or (cudd_nodes.read_table(u) is None) == bool(width)
            assert exchange.imported(u.bdd, *exchange.exported(u)) == u


def test_nodes_of_another_layout_are_not_read(monkeypatch):
    pytest.importorskip("dd.cudd")
    monkeypatch.setattr(cudd_nodes, "_LEAST_MEAN_WIDTH", 0)
    monkeypatch.setattr(cudd_nodes, "_HIGH", 1)
    assert cudd_nodes.read_table(ra.to_bdd(ra.series("a", "b"))) is None
