import pytest

from proofs.truth_tables import small_systems
from relalg.methods import boolean, inclusion_exclusion


@pytest.mark.parametrize("method", [inclusion_exclusion, boolean])
def test_every_small_function(method):
    for _, system, weights, form in small_systems():
        assert method.reliability(system, weights) == form
