from fractions import Fraction

import pytest
import sympy
from sympy.logic import boolalg

import relalg as ra
from tests.formats.samples import read, refusal, table, table_of, written


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("a & (b | c)", lambda a, b, c: a and (b or c)),
        ("a | b & c", lambda a, b, c: a or (b and c)),
        ("a | b ^ c", lambda a, b, c: a or b != c),
        ("a ^ b & c", lambda a, b, c: a != (b and c)),
        ("~a & b | c", lambda a, b, c: (not a and b) or c),
        ("NOT a AND b or c", lambda a, b, c: (not a and b) or c),
        ("!a && b || c", lambda a, b, c: (not a and b) or c),
        ("¬a ∧ b ∨ c", lambda a, b, c: (not a and b) or c),
        ("~~a & ~~~b | not not c", lambda a, b, c: (a and not b) or c),
        ("a*b + c", lambda a, b, c: (a and b) or c),
        ("a => b => c", lambda a, b, c: not a or not b or c),
        ("a->b <-> c", lambda a, b, c: (not a or b) == c),
        ("a <=> b <=> c", lambda a, b, c: (a == b) == c),
        ("atleast(2, a, b, c)", lambda *x: sum(x) >= 2),
        ("k_out_of_n(2, a, b, c)", lambda *x: sum(x) >= 2),
        ("atleast(2, a, a, b & c)", lambda a, b, c: a),
        ("AtMost(1, a, b, c)", lambda *x: sum(x) <= 1),
        ("exactly(2, a, b, c)", lambda *x: sum(x) == 2),
        ("And(a, Or(b, Not(c)))", lambda a, b, c: a and (b or not c)),
        ("series(a, parallel(b, c))", lambda a, b, c: a and (b or c)),
        ("ite(a, b, c)", lambda a, b, c: b if a else c),
        ("a and (b) or(c)", lambda a, b, c: (a and b) or c),
        ("TRUE & a | false & b | a & c", lambda a, b, c: a),
        ("R = a &\n  pair # the pumps\npair = b | c", lambda a, b, c: a and (b or c)),
        ("x & c\nx = a | b;", lambda a, b, c: (a or b) and c),
    ],
)
def test_text(text, rule):
    assert table(ra.from_expression(text)) == table_of("abc", rule)


def test_names_that_look_like_something_else():
    system = ra.from_expression("""'0' & "True" & "pump A" & p & E & I""")
    assert system.components == ("0", "True", "pump A", "p", "E", "I")
    assert ra.reliability(system, "1/2") == Fraction(1, 64)
    assert len(set(ra.symbols(system).values())) == 6


def test_bare_names():
    names = ("1", "01", "2", "pump-1", "a.b", "x[1]", "order", "not_a", "or-1", "насос", "पंप")
    assert ra.from_expression(" & ".join(names)).components == names


def test_a_bare_zero_or_one_is_a_name():
    with pytest.warns(ra.InputWarning, match="read as a name"):
        assert ra.from_expression("a & 1").components == ("a", "1")


def test_long_formulas():
    system = ra.from_expression(" | ".join(f"x{i}" for i in range(5000)))
    assert ra.unreliability(system, q="1/2") == Fraction(1, 2) ** 5000
    nested = ra.from_expression(
        "".join(f"x{i} {'&|'[i % 2]} (" for i in range(3000)) + "y" + ")" * 3000
    )
    assert nested.works(["x0", "x1"])
    assert read(written(nested, "formula"), format="formula").works(["x0", "x1"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "there is no formula"),
        ("a &", "ends too soon"),
        ("(a | b", "never closed"),
        ("pump A & b", "at character 6.*quote a name with spaces"),
        ("a &\n$", "line 2: cannot read '\\$'"),
        ('a & "b', "not closed"),
        ("atlest(2, a, b)", "did you mean 'atleast'"),
        ("atleast(a, b)", "must begin with a whole number"),
        ("atleast(1.5, a, b)", "must begin with a whole number"),
        ("atleast(1)", "one or more arguments"),
        ("x = a & y\ny = x | b", "cycle"),
        ("x = a\nx = b", "line 2: 'x' is defined twice"),
        ("x = a\ny = b", "2 top gates"),
        ("a & pumps\npump = b | c", "line 2: 'pump' is defined, but"),
        ("a & true\ntrue = b", "true is a constant"),
        ("a == b", "cannot read"),
        ("__import__('os').getcwd()", "cannot read|unknown function"),
        pytest.param("(" * 10**6 + "a" + ")" * 10**6, "levels deep", id="a million brackets"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ra.InputError, match=message):
        ra.from_expression(text)


@pytest.mark.parametrize(
    "text", ["a & (b | c)", "# x\n(a|b)&c", "R = a and b", "atleast(1, a, b)", "~a", "a or b"]
)
def test_a_formula_is_told_by_its_content(text):
    assert table(read(text, "x.txt")) == table(ra.from_expression(text))


@pytest.mark.parametrize("text", ["a|b\nb|c", "R&D,lab\nlab,b", "AT&T -> b", "R&D lab\nlab b"])
def test_a_table_is_no_formula(text):
    assert isinstance(read(text, "x.txt"), ra.Network)


def test_a_file_with_probabilities_and_a_choice_of_top():
    text = "one = a & b\ntwo = a | c\np(a) = 0,9\nq(c) = 1/4"
    assert read(text, "x.formula", top="one").probabilities == {"a": Fraction(9, 10)}
    assert "x.formula, line 4: " in refusal(text.replace("1/4", "4"), "x.formula")


@pytest.mark.parametrize(
    "kind", ["And", "Or", "Xor", "Nand", "Nor", "Xnor", "Equivalent", "ITE", "Exclusive"]
)
def test_sympy(kind):
    a, b, c = symbols = sympy.symbols("a b c")
    expression = getattr(boolalg, kind)(a, ~b, c >> a)
    expected = table_of("abc", lambda *x: expression.subs(zip(symbols, x, strict=True)))
    assert table(ra.from_expression(expression)) == expected


@pytest.mark.parametrize("kind", ["And", "Or", "Xor", "Nand", "Equal", "ITE", "Majority", "OneHot"])
def test_pyeda(kind):
    inter = pytest.importorskip("pyeda.inter")
    a, b, c = variables = list(map(inter.exprvar, "abc"))
    expression = getattr(inter, kind)(a, ~b, inter.Implies(c, a), simplify=False)
    expected = table_of("abc", lambda *x: expression.restrict(dict(zip(variables, x, strict=True))))
    assert table(ra.from_expression(expression)) == expected


def test_shared_parts_are_visited_once():
    inter = pytest.importorskip("pyeda.inter")
    expression = inter.exprvar("x", 0)
    for i in range(1, 80):
        one, other = inter.exprvar("x", i), inter.exprvar("y", i)
        expression = (expression & one) | (expression & other)
    assert len(ra.from_expression(expression).components) == 159


@pytest.mark.parametrize("value", [True, False, sympy.true, sympy.false])
def test_constants(value):
    assert ra.from_expression(value).works([]) is bool(value)


@pytest.mark.parametrize(
    "value",
    [None, 3, sympy.Symbol("a") + 1, sympy.Symbol("a") > 1, sympy.Dummy("a") & sympy.Dummy("a")],
)
def test_what_is_no_boolean_expression(value):
    with pytest.raises(ra.InputError):
        ra.from_expression(value)
