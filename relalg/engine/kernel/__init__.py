"""The compiled hot loops. `native` is None where they are missing or `RELALG_PURE=1` is set.

Each C++ file has a Python twin in the engine module of the same name. Callers allocate, so that
budgets are checked in Python, and hand over work in slices short enough for Ctrl-C.
"""

import importlib
import os
from contextlib import suppress
from typing import Any

native: Any = None

if os.environ.get("RELALG_PURE", "0") in ("", "0"):
    with suppress(ImportError):
        native = importlib.import_module("relalg.engine.kernel._native")
