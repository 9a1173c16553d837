"""The kernel's balls against exact slopes, and its unions against their twin."""

import random
from fractions import Fraction
from unittest import mock

import numpy as np
import pytest
from flint import arb, ctx, fmpq

import relalg as ra
from relalg.analysis.compiling import compile_system, whole_diagram
from relalg.engine import kernel
from relalg.engine.evaluate import Share, plan_fraction
from relalg.engine.gradient import gradient
from relalg.engine.minimal_sets import minimal_sets
from relalg.engine.slopes import slopes, slopes_in_ring
from relalg.engine.supersets import completions

needs_kernel = pytest.mark.skipif(kernel.native is None, reason="the kernel is not in use")


def largest_diagram(system):
    operations = compile_system(system).operations
    return max((o.diagram for o in operations if o.diagram), key=lambda diagram: diagram.size)


def random_share(generator):
    total = generator.choice([fmpq(1), fmpq(1), fmpq(generator.randint(0, 9), 9)])
    tiny = fmpq(1, 10 ** generator.randint(1, 60))
    return Share(total * generator.choice([tiny, 1 - tiny, fmpq(1, 3), fmpq(0), fmpq(1)]), total)


@needs_kernel
@pytest.mark.parametrize("bits", [128, 192, 256, 640, 2048])
@pytest.mark.parametrize(
    "formula", [None, "(a ^ b ^ c) & (a | ~d | e) | atleast(3, b, ~c, d, e, f)"]
)
def test_the_kernel_encloses_the_exact_slopes_tightly(bits, formula):
    system = ra.read("grid:4x4") if formula is None else ra.from_expression(formula)
    diagram = largest_diagram(system).layered()
    generator = random.Random(bits)
    for _ in range(5):
        parts = [random_share(generator) for _ in diagram.levels]
        value, exact = slopes_in_ring(diagram, parts, fmpq(1))
        with ctx.workprec(bits):
            ball, found = slopes(diagram, [Share(*map(arb, part)) for part in parts], arb(1))
        pairs = zip([ball, *sum(found, ())], [value, *sum(exact, ())], strict=True)
        for ball, value in pairs:
            assert abs(ball.mid().fmpq() - value) <= ball.rad().fmpq() < fmpq(2) ** (20 - bits)


@pytest.mark.parametrize("name", ["cycle:6", "grid:3x4", "petersen"])
def test_the_gradient_is_the_difference_of_two_reliabilities(name):
    plan = compile_system(ra.read(name))
    p = [Fraction(index % 5, 5) or Fraction(1) for index in range(plan.component_count)]
    _, found = gradient(plan, [fmpq(x.numerator, x.denominator) for x in p], fmpq(1))
    for index, slope in enumerate(found):
        up, down = (plan_fraction(plan, [*p[:index], Fraction(x), *p[index + 1 :]]) for x in (1, 0))
        assert Fraction(int(slope.p), int(slope.q)) == up - down


@needs_kernel
@pytest.mark.parametrize("terminals", [None, ["0", "7"]])
def test_unions_match_their_twin(terminals):
    diagram, _ = whole_diagram(ra.read("petersen", terminals=terminals))
    family = minimal_sets(diagram, cuts=True, monotone=True)
    found = list(completions(family))
    with mock.patch.object(kernel, "native", None):
        expected = list(completions(family))
    assert max(event.size for event, _ in found) > 30
    for (event, levels), (twin, twin_levels) in zip(found, expected, strict=True):
        assert (levels, event.root) == (twin_levels, twin.root)
        assert all(map(np.array_equal, event.levels, twin.levels))
