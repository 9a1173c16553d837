"""The polynomials and tables of three publications."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import relalg as ra
from tests.reference import cases, load, network


@pytest.mark.parametrize("case", cases("all_terminal") + cases("two_terminal"))
def test_printed_polynomials(case):
    coefficients = list(ra.polynomial(network(case)).coefficients)
    assert coefficients == case["polynomial"]
    assert (coefficients == case["printed"]) == (case["status"] == "agrees")


@pytest.mark.parametrize(
    ("name", "case"),
    [
        pytest.param(name, case, id=case["name"])
        for name in ("cell_tables", "sensor_mesh")
        for case in load(name)["cases"]
    ],
)
def test_tables_of_values(name, case):
    system, points = network(case), load(name)["p"]
    values = [Fraction(value) for value in case["values"]]
    assert list(ra.polynomial(system).coefficients) == case["polynomial"]
    assert [ra.reliability(system, p) for p in points] == values
    assert [ra.unreliability(system, p) for p in points] == [1 - value for value in values]
    floats = ra.reliability(system, np.array(points, dtype=float))
    assert floats == pytest.approx([float(value) for value in values], rel=1e-13, abs=0)


@pytest.mark.parametrize("case", cases("cell_tables"))
def test_exactly_the_marked_table_entries_are_misprints(case):
    polynomial = ra.polynomial(network(case))
    wrong = [
        p
        for p, printed in zip(load("cell_tables")["p"], case["printed"], strict=True)
        if abs(polynomial(p) - Fraction(printed))
        > Fraction(10) ** Decimal(printed).as_tuple().exponent / 2
    ]
    assert wrong == case["wrong"]


@pytest.mark.parametrize(
    "case", [case for case in cases("cell_tables") if case.values[0]["extra_edges"]]
)
def test_extra_edges_explain_a_misprinted_column(case):
    system = network({"edges": case["edges"] + case["extra_edges"]})
    assert list(ra.polynomial(system).coefficients) == case["polynomial_with_extra"]
