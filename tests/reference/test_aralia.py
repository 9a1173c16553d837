"""The Aralia fault trees. The slowest three are left to the benchmark, which checks all."""

import pytest

import relalg as ra
from tests.reference import cases

SLOW = {"cea9601", "das9701", "edf9203"}


@pytest.mark.parametrize("case", [c for c in cases("aralia_probabilities") if c.id not in SLOW])
def test_top_event_probability(data_folder, case):
    tree = ra.read(data_folder / "aralia" / f"{case['name']}.xml")
    assert ra.unreliability(tree) == pytest.approx(case["top_probability"], rel=2e-5, abs=0)


@pytest.mark.filterwarnings("ignore::relalg.InputWarning")
def test_the_largest_tree_is_refused_cleanly(data_folder):
    tree = ra.read(data_folder / "aralia" / "nus9601.xml")
    with pytest.raises(ra.TooLarge), ra.limits(seconds=2):
        ra.unreliability(tree)
