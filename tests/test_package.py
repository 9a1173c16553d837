import inspect
import pickle
import pkgutil
import subprocess
import sys
from pathlib import Path

import cloudpickle
import pytest

import relalg as ra
import relalg.cli.commands


@pytest.mark.parametrize("name", ra.__all__)
def test_each_public_name_loads_and_has_an_example(name):
    value = getattr(ra, name)
    is_error = inspect.isclass(value) and issubclass(value, Exception)
    assert value.__doc__
    assert is_error or not inspect.isfunction(value) or ">>>" in value.__doc__


def test_a_function_that_uses_the_package_can_be_sent_to_a_worker():
    sent = pickle.loads(cloudpickle.dumps(lambda name: ra.polynomial(ra.read(name))))
    assert sent("path:3").coefficients == (0, 0, 1)


def test_importing_the_package_loads_nothing_heavy():
    script = "import sys, relalg; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "relalg" in loaded.split()
    assert not {"sympy", "dd", "pyeda", "matplotlib", "networkx"} & set(loaded.split())


def test_the_reference_pages_list_every_name_and_command():
    docs = Path(__file__).parents[1] / "docs"
    commands = [module.name for module in pkgutil.iter_modules(relalg.cli.commands.__path__)]
    for page, names in (("api.md", ra.__all__), ("commands.md", commands)):
        text = (docs / page).read_text()
        assert [name for name in names if f"`{name}`" not in text] == []
