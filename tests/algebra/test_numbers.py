import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relalg import InputError
from relalg.algebra import numbers


@pytest.mark.parametrize(
    "text",
    [
        "0.9",
        "0,9",
        ".9",
        "+0.90",
        " 90 % ",
        "90\u00a0%",
        "9e-1",
        "9E−01",
        "9/10",
        "9 / 10",
        "０．９",
    ],
)
def test_spellings_of_nine_tenths(text):
    assert numbers.looks_like_number(text)
    assert numbers.parse_number(text) == Fraction(9, 10)


@pytest.mark.parametrize(
    "text", ["", ".", "e5", "1e", "nan", "inf", "1_0", "0x1", "1,000.5", "10²", "1/2/3", "--1", "%"]
)
def test_what_is_no_number(text):
    assert not numbers.looks_like_number(text)
    with pytest.raises(InputError, match="is not a number"):
        numbers.parse_number(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("1/0", "divides by zero"), ("1e-999999999", "exponent"), ("1" * 100_001, "digits")],
    ids=["zero", "exponent", "digits"],
)
def test_numbers_out_of_reach(text, cause):
    with pytest.raises(InputError, match=cause):
        numbers.parse_number(text)


@pytest.mark.parametrize(
    "value", [0.9, np.float64(0.9), np.float32(0.9), Decimal("0.9"), "0.9", Fraction(9, 10)]
)
def test_a_number_is_read_as_it_prints(value):
    assert numbers.exact_number(value) == Fraction(9, 10)


@pytest.mark.parametrize("value", [None, True, math.nan, math.inf, 1j, [0.5], -0.1, "101%", 2])
def test_what_is_no_probability(value):
    with pytest.raises(InputError, match=r"not a number|not between 0 and 1"):
        numbers.exact_probability(value)


@given(st.fractions() | st.decimals(-1000, 1000, places=6).map(Fraction))
def test_exact_text_reads_back(value):
    text = numbers.exact_text(value)
    assert Fraction(text) == numbers.parse_number(text) == value


def test_exact_text_prefers_decimals():
    values = [Fraction(1, 8), Fraction(1, 3), Fraction(100), Fraction(0)]
    assert [numbers.exact_text(value) for value in values] == ["0.125", "1/3", "100", "0"]


def test_more_digits_than_python_prints():
    digits = "1" + "0" * 5000
    assert numbers.integer_text(10**5000) == digits
    assert numbers.fraction_text(Fraction(1, 10**5000)) == "1/" + digits
    assert numbers.parse_number("1/" + digits) == Fraction(1, 10**5000)


def test_nearest_float_overflows_to_infinity():
    assert [numbers.nearest_float(Fraction(s * 10**400)) for s in (1, -1)] == [math.inf, -math.inf]
