import pytest
import sympy

import relalg as ra


def test_json(relalg):
    document = relalg("family cycle --at 5 --json").json
    assert (document["first_n"], document["order"]) == (3, 2)
    assert document["recurrence"] == [["0", "2"], ["0", "0", "-1"]]
    assert document["members"] == [{"n": 5, "coefficients": ["0", "0", "0", "0", "5", "-4"]}]
    printed = sympy.sympify(document["generating_function"])
    assert sympy.cancel(printed - ra.closed_form("cycle").generating_function) == 0


def test_text_and_latex(relalg):
    assert "R(n) = 2*p*R(n-1) - p**2*R(n-2)  for n >= 5" in relalg("family cycle").out
    assert r"R_{9} &= p^{8} \left(9 - 8 p\right)" in relalg("family cycle --at 9 --latex").out


def test_a_cell_from_a_file(relalg):
    line = "family braced-cell.csv --left a,b --right c,d --start a,b --json"
    first = ra.Network([*map(tuple, ["ac", "bd", "ad", "cd", "ab"])], ["b", "c"])
    coefficients = relalg(f"{line} -t ends --ends b,c").json["initial"][0]
    assert tuple(map(int, coefficients)) == ra.polynomial(first).coefficients


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("braced-cell.csv", "--left and --right"),
        ("braced-cell.csv --left a,b", "both --left and --right"),
        ("ladder --ring", "both --left and --right"),
        ("braced-cell.csv --left a,b --right c,d --start a", "--start: 'a' is not an edge"),
        ("braced-cell.csv --left a,b --right c,d --ends a,c", "-t ends"),
        ("cycle --at 2", "--at: n must be a whole number from 3"),
        ("cycle -t ends", "no ends"),
    ],
)
def test_refusals(relalg, line, message):
    assert message in relalg(f"family {line}").refusal
