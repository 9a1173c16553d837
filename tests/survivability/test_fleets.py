from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relalg as ra
from relalg import survivability as sv
from tests.reference import cases
from tests.strategies import probabilities

PAPER = {"start": 20, "exposed": 20, "hours": 48, "resistance": 0.2, "allowed_loss": 0.45}


@pytest.mark.parametrize("number", [str, lambda text: float(Fraction(text))])
@pytest.mark.parametrize("case", cases("fleet"))
def test_published_points(case, number):
    result = sv.fleet(
        start=case["m_start"],
        exposed=case["m_exposed"],
        hours=case["tau"],
        resistance=number(case["q"]),
        repair_rate=number(case["U"]),
        allowed_loss=number(case["D"]),
    )
    assert (result.working, result.needed) == (case["working"], case["needed"])
    assert result.index == Fraction(case["index"])


def test_the_intensities():
    result = sv.fleet(**PAPER | {"exposed": 15}, repair_rate=0.1)
    assert result.failure_intensity == Fraction(12, 20 * 48)
    assert result.recovery_intensity == Fraction(1, 200)
    assert result.working == 13


@given(st.integers(1, 8), probabilities, probabilities)
def test_the_index_counts_overlapping_sets(start, resistance, loss):
    result = sv.fleet(
        start=start, exposed=start, hours=1, resistance=resistance, repair_rate=0, allowed_loss=loss
    )
    overlaps = [
        sum(unit < result.working for unit in chosen) >= result.needed
        for chosen in combinations(range(start), result.working)
    ]
    assert result.index == Fraction(sum(overlaps), len(overlaps))


@given(st.integers(0, 30), probabilities, probabilities, probabilities)
def test_the_least_rate_suffices_and_no_less_does(exposed, resistance, loss, index):
    fleet = {"start": 30, "exposed": exposed, "hours": 7, "resistance": resistance}
    fleet["allowed_loss"] = loss
    rate = sv.least_repair_rate(**fleet, index=index)
    assert sv.fleet(**fleet, repair_rate=rate).index >= index
    assert rate == 0 or sv.fleet(**fleet, repair_rate=rate - Fraction(1, 10**9)).index < index


def test_a_sweep_holds_each_combination():
    results = sv.fleet_sweep(
        **PAPER | {"resistance": ["0.2", "0.3"]}, repair_rate=np.array([0.1, 0.22])
    )
    assert results == tuple(
        sv.fleet(**PAPER | {"resistance": resistance}, repair_rate=rate)
        for resistance in (0.2, 0.3)
        for rate in (0.1, 0.22)
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"start": 0}, "units at the start"),
        ({"exposed": 21}, "from 0 to 20"),
        ({"hours": 0}, "hours must be above 0"),
        ({"resistance": 20}, "resistance must lie between"),
        ({"repair_rate": -1}, "cannot be negative"),
        ({"allowed_loss": float("nan")}, "allowed loss"),
    ],
)
def test_bad_arguments(change, message):
    with pytest.raises(ra.InputError, match=message):
        sv.fleet(**PAPER | {"repair_rate": 0.1} | change)


def test_rounding_error_in_a_float_does_not_tip_a_step():
    losses = np.arange(0.25, 0.5, 0.05)
    assert losses[-1] < 0.45
    swept = sv.fleet_sweep(**PAPER | {"allowed_loss": losses}, repair_rate=0.22)
    assert [result.needed for result in swept] == [15, 14, 13, 12, 11]
    assert sv.fleet(**PAPER | {"start": 30, "allowed_loss": 1 / 3}, repair_rate=0).needed == 20
    typed = sv.fleet(**PAPER | {"allowed_loss": 0.449999999999999}, repair_rate=0)
    assert typed.needed == 12
