"""Claims about the ring of four nodes: R = 4p^3 - 3p^4, so R(0.9) = 0.9477 and R(0.5) = 0.3125."""

import io
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy

import relalg as ra

RING = ra.Network([(0, 1), (1, 2), (2, 3), (3, 0)])
P, Q = sympy.symbols("p q")


def check(claim, system=RING, **options):
    return ra.crosscheck(system, claim=claim, methods=["enumeration", "boolean"], **options)


@pytest.mark.parametrize(
    "claim",
    [
        "4p^3 - 3p^4",
        "R = -3*p**4 + 4*p**3",
        "R(G, p) = p^3 (4 - 3p)",
        r"$R_{all}(p) = p^{4} + 4 p^{3} q$",
        "1 - R = 6q^2 - 8q^3 + 3q^4",
        "Q(q) = 6q^2\n - 8q^3\n + 3q^4",
        "0,0,0,4,-3",
        "[0.0, 0.0, 0.0, 4.0, -3.0]",
        "(0.9, 0.948)",
        "P(0.9) = 0.9477.\nQ(0.5) = 0.6875",
        "[0, 0, 0, 4, -3, 0]",
        "0\n0\n0\n4\n-3\n",
        [0, 0, 0, 4, -3],
        np.array([0.0, 0, 0, 4, -3]),
        ["0", "0", "0", "4", "-3"],
        ra.ReliabilityPolynomial([0, 0, 0, 4, -3]),
        P**4 + 4 * P**3 * Q,
        sympy.Poly(4 * P**3 - 3 * P**4),
        (4 * P**3 - 3 * P**4).subs(P, sympy.Symbol("p", positive=True)),
        P**3 * (1 - P) * (3 + 1 / (1 - P)),
        4.0 * P**3 - 3.0 * P**4,
        "R(0.9) = 0.9477",
        "R(p=0.9) ≈ 0.95",
        "R(q = 10%) = 94,8 %",
        "Q(0.9) = 5.2e-2",
        "1 - R(0.9) = 5.23 \N{MULTIPLICATION SIGN} 10^-2",
        "R(1/2) = 5/16",
        "R(0.5) = 0.312",
        "R(0.5) = 0.313",
        (0.9, 0.948),
        {0.9: "0.9477", "1/2": Fraction(5, 16), 1: 1},
        {0.9: 0.9477000000000002},
        [(0.9, Decimal("0.94770"))],
        np.array([[0.9, 0.948], [0.5, 0.3125]]),
    ],
    ids=repr,
)
def test_true_claims(claim):
    result = check(claim)
    assert (result.agree, result.claim_holds, result.hints) == (True, True, ())


@pytest.mark.parametrize(
    ("claim", "difference", "hint"),
    [
        ("3p^3 - 2p^4", "the coefficient of p^3 is 3, and should be 4", None),
        ("1 - 5q^2 + 8q^3 - 4q^4", "the coefficient of q^2 is -5, and should be -6", None),
        ("p^4 + 3p^3 q", "the coefficient of p^3 q^1 is 3, and should be 4", None),
        ("4q^3 - 3q^4", "q^0 is 0", "p and q are swapped"),
        ("1 - 4p^3 + 3p^4", "p^0 is 1", "is the unreliability"),
        ("Q = 4p^3 - 3p^4", "p^0 is 0", "is the reliability"),
        ("6p^2 - 8p^3 + 3p^4", "p^2 is 6", "with unreliability, and has p and q swapped"),
        ([-3, 4, 0, 0, 0], "p^0 is -3", "in reverse"),
        ([0, 0, 0, 4, 1], "p^4 is 1", "These are the counts"),
        ("5p^3 - 4p^4", "p^3 is 5", "N_3 = 5, which must be a whole number from 0 to C(4, 3) = 4"),
        ("4p^3 - 5p^4", "p^4 is -5", "N_4 = -1"),
        ("3.5p^3 - 2.5p^4", "p^3 is 7/2", "N_3 = 7/2"),
        ("4p^3 - 3p^5", "p^4 is 0", "degree, 5, is impossible with 4"),
        (0, "p^3 is 0", None),
        ("R(0.9) = 0.9480", "R at p = 0.9 is 0.9480, and should be 0.9477", None),
        ("R(0.9) = 0.947", "is 0.947", "cut off"),
        ("R(0.9) = 1", "is 1, and should be 9477/10000", None),
        ("R(0.9) = 0.0523", "is 0.0523", "is the unreliability"),
        ("R(0.9) = 0.0037", "is 0.0037", "p and q are swapped"),
        ("R(0.9) = 94.77", "is 94.77", "impossible"),
        ("R(0.9) = 0.9477000000000002", "is 0.9477000000000002", "floating point"),
        ("Q(q=1e-9) = 0.0e-18", "1 - R at p = 0.999999999", "floating point"),
        ({0.5: "0.3125", 0.9: "0.9577"}, "in row 2, R at p = 0.9", "Of the 2 values, 1 is wrong"),
    ],
)
def test_false_claims(claim, difference, hint):
    result = check(claim)
    assert (result.agree, result.claim_holds, result.suspects) == (False, False, ())
    assert result.first_difference.source == "claim"
    assert difference in str(result.first_difference)
    assert [hint in text for text in result.hints] == ([True] if hint else [])


def test_a_bare_value_is_taken_at_the_given_probabilities_or_the_systems_own():
    assert check(0.948, p=0.9).agree and check("Q = 0.052", q=0.1).agree and check(1, p=1).agree
    assert "swapped" in check("0.0037", p=0.9).verdict
    line = ra.Network([(0, 1, {"p": "0.9"}), (1, 2, {"p": "0.8"})])
    assert check("0.7200", line).agree and not check("0.8100", line).agree
    assert check("0.8100", line, p={(1, 2): 0.9}).agree


def test_coefficients_of_any_length():
    result = check(10**5000 * P**3)
    assert result.first_difference.found == 10**5000 and "impossible count" in result.verdict


@pytest.mark.parametrize(
    "table",
    [
        "p,R\n0.5,0.3125\n0.9,{r}\n",
        "0.5 0.3125\n0.9 {r}\n",
        "# from the paper\nP\tvalue\n0.5\t0.3125\n\n0.9\t{r}\n",
        "\ufeffReliability;p\r\n0,3125;0,5\r\n{r};90%\r\n",
        "q,R(p)\n0.5,0.3125\n0.1,{r}\n",
        "p,Q\n0.5,0.6875\n0.9,{q}\n",
        "q,Q\n0.5,0.6875\n0.1,{q}\n",
        "P,Q,R\n0.5,0.5,0.3125\n0.9,0.1,{r}\n",
        "p,R,1-R\n0.5,0.3125,0.6875\n0.9,0.9477,{q}\n",
        "q,failure probability\n0.5,0.6875\n0.1,{q}\n",
        "| p | R |\n|---|---|\n| 0.5 | 0.3125 |\n| 0.9 | {r} |\n",
        "p,0.5,0.9\nR,0.3125,{r}\n",
        "p,R\n0.01,0\n0.9,{r}\n",
    ],
)
def test_tables_as_people_save_them(table, tmp_path):
    path = tmp_path / "claim.csv"
    path.write_bytes(table.format(r="0.9477", q="0.0523").encode())
    assert check(path).agree and check(str(path)).agree
    wrong = check(io.StringIO(table.format(r="0.9478", q="0.0522")))
    assert wrong.first_difference.where.startswith("in row 2, ")


def test_what_a_table_leaves_unchecked_is_reported():
    with pytest.warns(ra.InputWarning, match="'seconds' is not checked"):
        assert check("p,R,seconds\n0.9,0.9477,12\n").agree
    with pytest.warns(ra.InputWarning, match="title"):
        assert check("Table 3\np,R\n0.5,0.3125\n0.9,0.9477\n").agree


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        (" ", "empty"),
        ([], "nothing in it"),
        ("3x^2", "'x'"),
        (sympy.Symbol("x") ** 2, "not in 'x'"),
        (sympy.exp(P), "the claim: "),
        (1 / P, "the claim: "),
        ("__import__('os')", "the claim: "),
        ("R(0.9) = 0.9\nR = p", "line 2: of several equations"),
        ("T = p", "before = there must stand"),
        ("R(1.5) = 0.5", "between 0 and 1"),
        ("R(G, 0.9) = 0.5", "not a number"),
        ("R(t=0.9) = 0.5", "at p or at q"),
        ("0,1", "could be a value or two coefficients"),
        ("missing.csv", "missing.csv: cannot read"),
        (len, "is not a polynomial"),
        ({0.5, 0.9}, "is not a polynomial"),
        ([(0.5, 0.3, 0.7)], "not a pair"),
        ([0, float("nan"), 1], "not a number"),
        ("x,y\n0.5,0.3\n", "line 1: no column is headed p or q"),
        ("p,q\n0.5,0.5\n", "no column holds the values"),
        ("p,R,reliability\n0.5,0.3,0.3\n", "the same quantity"),
        ("p,q,R\n0.5,0.4,0.3\n", "line 2: p and q do not add up"),
        ("p,R\n0.5,0.3\n0.9,\n", "line 3: row 2 of the table has an empty cell"),
        ("p,R\n0.4,n/a\n0.5,0.3\n", "line 2: 'n/a' is not a number"),
        ("0.5,0.3,0.7\n0.6,0.4,0.6\n", "line 1: the row has 3 cells"),
    ],
    ids=repr,
)
def test_unreadable_claims(claim, message):
    with pytest.raises(ra.InputError, match=message):
        check(claim)


def test_numbers_and_polynomials_of_other_libraries():
    assert check(np.poly1d([-3, 4, 0, 0, 0])).agree
    assert check(sympy.Float(0.948), p=0.9).agree
    assert not check(sympy.Float(0.947), p=0.9).agree
    assert not check(sympy.Float("0.9477000000000000000001", 22), p=0.9).agree
