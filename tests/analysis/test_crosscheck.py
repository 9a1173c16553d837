from fractions import Fraction
from importlib import import_module

import networkx as nx
import pytest

import relalg as ra
from relalg.analysis import solvers
from relalg.analysis.solvers import CLASSICAL_METHODS, METHODS
from relalg.methods import boolean, routes

DIAMOND = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])
RIGHT = ra.ReliabilityPolynomial([0, 0, 0, 8, -11, 4])
ALL = [method for method in METHODS if method != "auto"]


def break_method(monkeypatch, method):
    """Make it add p^5, as if it counted the state in which everything works twice."""
    if method not in CLASSICAL_METHODS:
        wrong = ra.ReliabilityPolynomial([0, 0, 0, 8, -11, 5])
        broken = type("Broken", (), {"polynomial": lambda self, system: wrong})
        monkeypatch.setitem(solvers._SOLVERS, method, broken())
        return
    module = import_module(f"relalg.methods.{method.replace('-', '_')}")
    right = module.reliability
    monkeypatch.setattr(module, "reliability", lambda s, w: right(s, w) + w.p[0] ** 5)


def test_every_method_agrees():
    check = ra.crosscheck(DIAMOND)
    assert check.agree is True and check
    assert check.results == dict.fromkeys(ALL, RIGHT) and check.polynomial == RIGHT
    assert check.timings.keys() == check.results.keys()
    assert (check.skipped, check.suspects, check.first_difference) == ({}, (), None)
    assert all(method in str(check) for method in ALL)


@pytest.mark.parametrize("method", ALL)
def test_a_broken_method_is_named(monkeypatch, method):
    break_method(monkeypatch, method)
    check = ra.crosscheck(DIAMOND)
    assert check.agree is False and not check
    assert (check.suspects, check.polynomial) == ((method,), RIGHT)
    difference = check.first_difference
    assert (difference.source, difference.found, difference.expected) == (method, 5, 4)
    assert f"in {method}: the coefficient of p^5 is 5, and should be 4" in check.verdict


def test_methods_that_share_a_fault_do_not_outvote_independent_ones(monkeypatch):
    trees = routes._trees
    monkeypatch.setattr(routes, "_trees", lambda *arguments: list(trees(*arguments))[1:])
    misled = ["inclusion-exclusion", "boolean", "correlation", "disjoint-products"]
    check = ra.crosscheck(DIAMOND, methods=[*misled, "frontier", "enumeration"])
    assert check.suspects == tuple(misled)


def test_a_tie_blames_nobody_and_judges_no_claim(monkeypatch):
    break_method(monkeypatch, "boolean")
    check = ra.crosscheck(DIAMOND, methods=["frontier", "boolean"], claim=RIGHT)
    assert (check.agree, check.polynomial, check.claim_holds) == (False, None, None)
    assert check.suspects == ("frontier", "boolean") and "no majority" in check.verdict


def test_given_probabilities_reveal_components_that_are_mixed_up(monkeypatch):
    right, system = boolean.reliability, ra.from_paths([["a"], ["b", "c"]])
    mixed_up = ra.from_paths([["a", "b"], ["c"]])
    monkeypatch.setattr(
        boolean, "reliability", lambda s, w: right(mixed_up if s is system else s, w)
    )
    assert ra.crosscheck(system).agree
    check = ra.crosscheck(system, p={"a": 0.5, "b": 0.5, "c": 0.2})
    assert check.suspects == ("boolean",)
    assert check.first_difference.expected == Fraction(11, 20)


@pytest.mark.parametrize(
    "methods", [["boolean"], ["boolean", "boolean"], ["frontier", "bdd", "auto"], ["tutte", "bdd"]]
)
def test_too_few_results_are_no_agreement(methods):
    check = ra.crosscheck(ra.Network([(0, 1), (1, 2)], [0, 2]), methods=methods, claim="p^2")
    assert (check.agree, check.claim_holds, check.first_difference) == (False, True, None)
    assert check.verdict.startswith("Nothing is confirmed")


def test_each_method_is_run_or_skipped_with_a_reason():
    check = ra.crosscheck(ra.k_out_of_n(2, "a", "b", "c"))
    assert check.agree and sorted([*check.results, *check.skipped]) == sorted(ALL)
    assert "networks only" in check.skipped["tutte"]


def test_methods_that_run_out_of_time_are_skipped():
    with ra.limits(seconds=0.5):
        check = ra.crosscheck(
            ra.Network(nx.grid_2d_graph(12, 12)), methods=["boolean", "enumeration"]
        )
    assert (check.agree, check.results, check.polynomial) == (False, {}, None)
    assert "out of time" in check.skipped["boolean"] and "2^264" in check.skipped["enumeration"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"methods": []}, "empty"),
        ({"methods": "boolean"}, "collection"),
        ({"methods": ["bolean"]}, "did you mean 'boolean'"),
        ({"claim": "0.97"}, "needs its p"),
        ({"p": [0.1, 0.2]}, "single numbers"),
        ({"p": 0.1, "q": 0.9}, "not both"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(ra.InputError, match=message):
        ra.crosscheck(DIAMOND, **options)
