import pickle
import shutil
import subprocess
from fractions import Fraction
from functools import cache

import networkx as nx
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra
from tests.reference import load, sequence

p, n, z = sympy.symbols("p n z")
POINT = sympy.Rational(3, 7)


@cache
def derived(name, terminals="all"):
    return ra.closed_form(name, terminals=terminals)


def assert_consistent(form, members):
    """Every statement of `form` holds for `members`, its polynomials from `first_n` on."""
    order, values = form.order, [member(POINT) for member in members]
    assert list(form.initial) == [member.as_expr() for member in members[:order]]
    weights = [c.subs(p, POINT) for c in form.recurrence]
    for index in range(order, len(values)):
        assert values[index] == sum(c * values[index - i] for i, c in enumerate(weights, 1))
    above, below = sympy.fraction(form.generating_function.subs(p, POINT))
    series = sum(value * z**k for k, value in enumerate(values, form.first_n))
    remainder = sympy.Poly(above, z) - sympy.Poly(below, z) * sympy.Poly(series, z)
    assert remainder.is_zero or remainder.monoms()[-1][0] >= form.first_n + len(values)
    if form.expr is not None:
        formula = form.expr.subs(p, POINT)
        for k, value in enumerate(values, form.first_n):
            assert abs(formula.subs(n, k).evalf(40) - value) < 1e-30


def test_the_cycle():
    cycle = derived("cycle")
    assert cycle.expr == n * p ** (n - 1) - (n - 1) * p**n
    assert (cycle.n, cycle.z, cycle.recurrence) == (n, z, (2 * p, -(p**2)))


@pytest.mark.parametrize("terminals", ["all", "ends"])
@pytest.mark.parametrize(("name", "width"), [("ladder", 2), ("grid:3", 3), ("grid:4", 4)])
def test_strips_match_the_engine(name, width, terminals):
    form = derived(name, terminals)
    # For the widest strip, only members past 2 x 28 lie beyond the terms of the derivation.
    for size in [*range(1, 31), 60]:
        corners = [(0, 0), (width - 1, size - 1)] if terminals == "ends" else None
        expected = ra.polynomial(ra.Network(nx.grid_2d_graph(width, size), corners))
        assert (form(size), form(size).component_count) == (expected, expected.component_count)


def test_the_published_sequence_of_ladders():
    ladder = derived("ladder", "ends")
    for size, term in sequence("grid_2xn_corner_to_corner"):
        assert sum(ladder(size).counts) == term
    scaled = [c.subs(p, sympy.S.Half) * 8**i for i, c in enumerate(ladder.recurrence, 1)]
    assert scaled == load("published")["sequences"]["grid_2xn_corner_to_corner"]["recurrence"]


@pytest.mark.parametrize("name", ["path", "cycle", "fan", "wheel", "ladder", "prism"])
def test_names_mean_what_they_do_in_read(name):
    form = derived(name)
    members = [ra.polynomial(ra.read(f"{name}:{form.first_n + k}")) for k in range(14)]
    assert_consistent(form, members)
    assert nx.is_isomorphic(form.network(7).graph, ra.read(f"{name}:7").graph)


@pytest.mark.parametrize(
    ("name", "graph", "ends"),
    [
        ("fan", nx.compose(nx.path_graph(5), nx.star_graph([9, *range(5)])), [0, 4]),
        ("polygons:3", nx.power(nx.path_graph(7), 2), [0, 6]),
        ("polygons:4", nx.grid_2d_graph(2, 6), [(0, 0), (1, 5)]),
        ("cylinder:3", nx.grid_2d_graph(3, 5, periodic=(True, False)), [(0, 0), (1, 4)]),
    ],
)
def test_ends_are_opposite(name, graph, ends):
    assert derived(name, "ends")(5) == ra.polynomial(ra.Network(graph, ends))


@pytest.mark.parametrize("sides", [3, 5, 6])
def test_chains_of_polygons(sides):
    ring = sides * p ** (sides - 1) - (sides - 1) * p**sides
    assert derived(f"cactus:{sides}")(3).as_expr() == sympy.expand(ring**3)
    form = derived(f"polygons:{sides}")
    assert form(1).as_expr() == ring
    faces = nx.minimum_cycle_basis(form.network(4).graph)
    assert list(map(len, faces)) == [sides] * 4


@st.composite
def cells(draw):
    size = draw(st.integers(1, 5))
    width = draw(st.integers(1, min(size, 2)))
    left, right = (draw(st.permutations(range(size)))[:width] for _ in range(2))

    def edges(nodes, most):
        return draw(st.lists(st.tuples(*[st.sampled_from(nodes)] * 2), max_size=most))

    graph = nx.path_graph(size, nx.MultiGraph)
    graph.remove_edges_from(edges(range(size), 1))
    graph.add_edges_from(edges(range(size), 2))
    ring = draw(st.integers(0, 3)) == 0
    ends = None if ring else [draw(st.sampled_from(side)) for side in (left, right)]
    cell = ra.Cell(
        graph, left, right, start=edges(left, 1), end=edges(right, 1), ring=ring, ends=ends
    )
    return cell, "all" if ring else draw(st.sampled_from(["all", "ends"]))


@settings(max_examples=settings().max_examples // 2)
@given(cells())
def test_any_cell(case):
    cell, terminals = case
    form = ra.closed_form(cell, terminals=terminals)
    sizes = range(1, form.first_n + 2 * form.order + 3)
    members = [ra.polynomial(form.network(size)) for size in sizes]
    assert [form(size).counts for size in sizes] == [member.counts for member in members]
    members = members[form.first_n - 1 :]
    assert_consistent(form, members)
    assert str(form) and form.latex()
    # A shorter recurrence would make this Hankel matrix singular.
    values = [member(Fraction(389, 1009)) for member in members]
    assert (
        sympy.Matrix(form.order, form.order, lambda i, j: values[i + j]).to_DM().rank()
        == form.order
    )


def test_it_says_from_which_n_it_holds():
    # The source's line runs out after two copies.
    shift = ra.Cell([("a", "x"), ("b", "b"), ("c", "c")], ["a", "b"], ["c", "x"])
    form = ra.closed_form(shift, terminals="ends")
    assert (form.first_n, form.order, form.expr) == (2, 0, 0)
    assert [form(size).coefficients for size in (1, 2, 9)] == [(0, 1), (0,), (0,)]


def test_cubic_roots_have_no_formula():
    form = derived("grid:3")
    assert form.expr is None
    assert_consistent(form, [form(size) for size in range(1, 12)])
    with pytest.raises(ra.NotApplicable, match="no explicit formula"):
        form.latex("expr")


def test_it_pickles():
    assert pickle.loads(pickle.dumps(derived("ladder")))(9) == derived("ladder")(9)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles_and_fits_the_page(tmp_path):
    families = [("cycle", "all"), ("prism", "all"), ("ladder", "ends"), ("grid:3", "ends")]
    body = "\n".join(derived(*family).latex() for family in families)
    preamble = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    (tmp_path / "paper.tex").write_text(preamble + body + r"\end{document}")
    command = ["pdflatex", "-interaction=nonstopmode", "paper.tex"]
    log = subprocess.run(command, cwd=tmp_path, check=True, capture_output=True).stdout
    assert rb"Overfull \hbox" not in log


@pytest.mark.parametrize("part", ["all", "generating_function"])
@pytest.mark.parametrize("name", ["ladder", "wheel", "fan", "polygons:6", "prism"])
def test_the_latex_defines_the_names_that_it_uses_once(name, part):
    text = derived(name).latex(part)
    assert text.count("c_{1} &=") == ("c_{i}" in text)


EDGE = [("a", "b")]


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: ra.closed_form("lader"), "did you mean 'ladder'"),
        (lambda: ra.closed_form("cycle:5"), "takes no size"),
        (lambda: ra.closed_form("grid:3x4"), "one whole number"),
        (lambda: ra.closed_form("polygons:2"), "from 3"),
        (lambda: ra.closed_form(nx.path_graph(2)), "or a Cell"),
        (lambda: ra.closed_form("path", terminals=[0, 1]), '"all" or "ends"'),
        (lambda: derived("cycle")(2), "from 3"),
        (lambda: derived("cycle")(3.5), "whole number"),
        (lambda: ra.Cell(EDGE, ["a"], ["c"]), "'c' is not a node"),
        (lambda: ra.Cell(EDGE, ["a", "b"], ["b"]), "equally many"),
        (lambda: ra.Cell(EDGE, ["a", "a"], ["a", "b"]), "twice"),
        (lambda: ra.Cell(EDGE, {"a", "b"}, ["a", "b"]), "order"),
        (lambda: ra.Cell(EDGE, [], []), "empty"),
        (lambda: ra.Cell(EDGE, ["a"], ["b"], start=EDGE), "start: 'b' is not a node of left"),
        (lambda: ra.Cell(EDGE, ["a"], ["b"], ends=["b", "a"]), "not a node of left"),
    ],
)
def test_bad_input(attempt, message):
    with pytest.raises(ra.InputError, match=message):
        attempt()


def test_refusals():
    with pytest.raises(ra.NotApplicable, match="no ends"):
        ra.closed_form("prism", terminals="ends")
    with pytest.raises(ra.NotApplicable, match="directed"):
        ra.Cell(nx.DiGraph(EDGE), ["a"], ["b"])
    with ra.limits(memory=2**28), pytest.raises(ra.TooLarge, match="429 states"):
        ra.closed_form("grid:7")
    with pytest.raises(ra.TooLarge):
        derived("ladder")(10**9)
