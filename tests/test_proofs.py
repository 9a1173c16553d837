"""The proofs' checks can fail, and their index is complete."""

import re
from pathlib import Path

import pytest

from proofs import test_frontier, test_series_parallel
from relalg.engine import evaluate, partitions
from relalg.engine.plan import Plan, Rule

PROOFS = Path(__file__).parents[1] / "proofs"


def test_each_result_has_a_proof_a_check_and_a_row():
    rows = re.findall(r"^\| \[.*?\]\((\w+)\.md\)", (PROOFS / "README.md").read_text("utf-8"), re.M)
    pages = [page.stem for page in PROOFS.glob("*.md") if page.stem != "README"]
    checks = [check.stem.removeprefix("test_") for check in PROOFS.glob("test_*.py")]
    assert sorted(rows) == sorted(pages) == sorted(checks)


@pytest.mark.parametrize("name", ["exact_rule", "float_rule"])
@pytest.mark.parametrize("broken", [Rule.SERIES, Rule.PARALLEL, Rule.CHAIN])
def test_a_wrong_formula_fails_its_proof(monkeypatch, name, broken):
    right, other = getattr(evaluate, name), Rule.CHAIN if broken is Rule.SERIES else Rule.SERIES
    monkeypatch.setattr(evaluate, name, lambda _, *operands: right(other, *operands))
    with pytest.raises(AssertionError):
        test_series_parallel.test_the_rules_of_the_engine(broken)


def test_a_rule_in_the_wrong_place_fails_its_proof(monkeypatch):
    add = Plan.add

    def series_at_a_terminal(plan, rule, *operands, **options):
        return add(plan, Rule.SERIES if rule is Rule.CHAIN else rule, *operands, **options)

    monkeypatch.setattr(Plan, "add", series_at_a_terminal)
    with pytest.raises(AssertionError):
        test_series_parallel.test_reducing_every_small_network()


def test_a_state_that_forgets_its_marks_fails_its_proof(monkeypatch):
    advance = partitions.advance

    def forgetful(*arguments):
        state = advance(*arguments)
        return state if isinstance(state, bool) else tuple(map(abs, state))

    monkeypatch.setattr(partitions, "advance", forgetful)
    with pytest.raises(AssertionError):
        test_frontier.test_partitions_in_python()
