"""A polynomial that breaks across lines is still the same polynomial, and fits the page."""

import re
from xml.etree import ElementTree

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra
from relalg.algebra.line_breaks import latex_equation, mathml
from relalg.algebra.polynomial import FORMS

coefficients = st.lists(st.integers(-3, 3) | st.integers(-(10**130), 10**130), max_size=6)


def value_of(text):
    """At p = 3, from this test's own notation, in which products are implicit."""
    text = re.sub(r"(?<=[\dpq)}])(?=[pq(])", "*", text.replace(" ", ""))
    return sympy.sympify(text.replace("{", "(").replace("}", ")"), {"p": 3, "q": -2})


@settings(max_examples=40)
@given(coefficients, st.sampled_from(FORMS))
def test_broken_lines_keep_the_value(coefficients, form):
    terms = ra.ReliabilityPolynomial(coefficients)._terms(form)
    expected = sum(value * 3**power for power, value in enumerate(coefficients))
    layout = r"\\(begin|end){aligned}|R =( {})?|\\backslash|\\times|\\left|\\right|\\\\|[&\n]"
    assert value_of(re.sub(layout, "", latex_equation("R", terms))) == expected

    page = ElementTree.fromstring(f"<p>{mathml(terms).replace('<wbr>', '')}</p>")
    for _, exponent in page.iter("msup"):
        exponent.text = f"^{{{exponent.text}}}"
    assert value_of("".join(page.itertext()).replace("\N{MINUS SIGN}", "-")) == expected


@pytest.mark.parametrize("form", FORMS)
def test_no_line_overruns_a_plain_article(pdflatex, form):
    polynomials = [ra.polynomial(ra.read(name)) for name in ("petersen", "grid:5x5")]
    polynomials.append(ra.ReliabilityPolynomial([0, 10**200 + 1, -(10**44 - 1), 7, 10**57]))
    body = "".join(rf"\[{latex_equation('R', one._terms(form))}\]" for one in polynomials)
    preamble = r"\documentclass{article}\usepackage{amsmath}"
    assert r"Overfull \hbox" not in pdflatex(rf"{preamble}\begin{{document}}{body}\end{{document}}")
