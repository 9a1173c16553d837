import math
from fractions import Fraction

import pytest

import relalg as ra
from relalg.limits import budgeted, checkpoint, memory_left, processor_count, reserve, seconds_left

MIB = 2**20


@pytest.mark.parametrize("zero", [0, Fraction(0)])
def test_a_passed_deadline_names_the_stage_and_what_to_try(zero):
    with ra.limits(seconds=zero), pytest.raises(ra.TooLarge, match=r"sorting.*3 of 10.*--seconds"):
        checkpoint("sorting", 3, 10)
    assert seconds_left() == math.inf


def test_an_inner_block_tightens_but_never_loosens():
    with ra.limits(memory=2 * MIB, seconds=1000):
        with ra.limits(memory=3 * MIB, seconds=2000):
            assert memory_left() == 2 * MIB
            assert seconds_left() <= 1000
        with ra.limits(memory=MIB, seconds=10):
            assert memory_left() == MIB
            assert seconds_left() <= 10


@pytest.mark.parametrize(
    ("memory", "size"), [(MIB, 2 * MIB), (10, 100), (None, 2**60), (2**70, 2**60)]
)
def test_reserve_refuses_what_does_not_fit(memory, size):
    with ra.limits(memory), pytest.raises(ra.TooLarge, match="the table needs more than"):
        reserve(size, "the table")


def test_memory_taken_during_a_call_counts_against_it():
    @budgeted
    def hoard():
        reserve(80 * MIB, "the first block")
        held = b"x" * (80 * MIB)
        reserve(len(held), "the second block")

    with ra.limits(memory=100 * MIB), pytest.raises(ra.TooLarge, match=r"second.*100 MiB"):
        hoard()


def test_a_failed_allocation_is_too_large():
    with pytest.raises(ra.TooLarge, match="no more memory"):
        budgeted(bytearray)(2**62)


def test_progress_reaches_the_callback_through_inner_blocks():
    reports = []
    with ra.limits(progress=lambda *report: reports.append(report)), ra.limits(seconds=1000):
        checkpoint("sorting", 3, 10)
    checkpoint("afterwards")
    assert reports == [("sorting", 3, 10)]


@pytest.mark.parametrize("value", [-1, math.nan, "2G"])
@pytest.mark.parametrize("name", ["memory", "seconds"])
def test_a_limit_is_a_number_from_zero(name, value):
    with pytest.raises(ra.InputError, match=f"limit on {name}"), ra.limits(**{name: value}):
        pass


def test_the_thread_count_can_be_set(monkeypatch):
    monkeypatch.setenv("RELALG_THREADS", "7")
    assert processor_count() == 7
