from fractions import Fraction

import pytest

from relalg import InputError, InputWarning, Network


def probability(attributes, **options):
    return Network([(0, 1, attributes)], **options).probabilities.get((0, 1))


@pytest.mark.parametrize("name", ["p", "P", "reliability", "Link Availability", "prob_success"])
def test_names_that_mean_works(name):
    assert probability({name: 0.9}) == Fraction(9, 10)


@pytest.mark.parametrize("name", ["q", "Failure", "failureProbability", "p_fail", "unavailability"])
def test_names_that_mean_fails(name):
    assert probability({name: "10%"}) == Fraction(9, 10)


@pytest.mark.parametrize("name", ["weight", "cost", "length", "failure rate", "up"])
def test_names_that_are_no_probability(name):
    assert probability({name: 0.5}) is None


def test_a_vague_name_is_read_as_working_with_a_warning():
    with pytest.warns(InputWarning, match="read as working"):
        assert probability({"probability": 0.9}) == Fraction(9, 10)


@pytest.mark.parametrize(("values", "expected"), [("p", "9/10"), ("q", "1/10")])
def test_values_settles_a_vague_name(values, expected):
    assert probability({"probability": 0.9}, values=values) == Fraction(expected)


def test_of_two_rounded_floats_the_sharper_counts():
    assert probability({"p": 1 - 1e-17, "q": 1e-17}) == 1 - Fraction(1, 10**17)


def test_either_order_finds_the_probability_of_an_edge():
    assert Network([(0, 1, {"p": 0.5})]).probabilities[1, 0] == Fraction(1, 2)


@pytest.mark.parametrize(
    ("attributes", "options", "cause"),
    [
        ({"p": 0.9, "q": 0.2}, {}, "contradict each other"),
        ({"p": 0.9}, {"values": "q"}, "contradicts the name 'p'"),
        ({"p": 90}, {}, r"'p' of \(0, 1\).*not between 0 and 1"),
        ({"q": "low"}, {}, "'low' is not a number"),
    ],
)
def test_refusals(attributes, options, cause):
    with pytest.raises(InputError, match=cause):
        probability(attributes, **options)
