"""Published and independently computed figures. Each JSON file here names its source.

Where a source has a misprint, `printed` holds what it says and the other fields the true values.
"""

import json
from pathlib import Path

import pytest

import relalg as ra


def load(name):
    """The contents of `name`.json."""
    return json.loads(Path(__file__).with_name(f"{name}.json").read_text(encoding="utf-8"))


def cases(name):
    """The cases of a file, as named pytest parameters."""
    return [pytest.param(case, id=case["name"]) for case in load(name)["cases"]]


def network(case, **options):
    """The network of a case: its edges, and its terminals if it has any."""
    return ra.Network(map(tuple, case["edges"]), case.get("terminals"), **options)


def sequence(name, largest=None):
    """The pairs (n, term) of a sequence in published.json, for n from 1 to `largest`."""
    entry = load("published")["sequences"][name]
    terms = enumerate(map(int, entry["values"]), entry["first_n"])
    return [(n, term) for n, term in terms if n >= 1 and (largest is None or n <= largest)]
