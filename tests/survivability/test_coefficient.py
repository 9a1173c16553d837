import pytest

import relalg as ra
from relalg.survivability import survivability_coefficient


@pytest.mark.parametrize(("survival", "expected"), [(1, 1), ("0.6", 0), (0.9, 0.75), (0.5, -0.25)])
def test_the_share_of_the_margin(survival, expected):
    value = survivability_coefficient(effectiveness=50, survival=survival, minimum=30)
    assert value == expected
    assert isinstance(value, float) == isinstance(survival, float)


def test_there_must_be_a_margin():
    with pytest.raises(ra.InputError, match="must be above the minimum"):
        survivability_coefficient(effectiveness=30, survival=1, minimum=30)
