import subprocess
import sys

from relalg import survivability


def test_each_public_name_is_documented():
    assert [
        name for name in survivability.__all__ if not getattr(survivability, name).__doc__
    ] == []


def test_importing_loads_nothing_heavy():
    code = "import sys, relalg.survivability; print({'numpy', 'networkx'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
