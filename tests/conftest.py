import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

_SHARED = {"deadline": None, "suppress_health_check": list(HealthCheck), "database": None}
settings.register_profile("quick", max_examples=100, derandomize=True, **_SHARED)
settings.register_profile("deep", max_examples=5000, derandomize=False, **_SHARED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(scope="session")
def data_folder():
    """The folder of outside data sets, which are no part of the project."""
    folder = os.environ.get("RELALG_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("RELALG_DATA does not name a folder of data sets")
    return Path(folder)
