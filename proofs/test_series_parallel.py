import math
from itertools import product

import pytest
import sympy

from proofs.truth_tables import expectation, network_table, plain_networks
from relalg.engine import evaluate
from relalg.engine.evaluate import Chances, Share
from relalg.engine.plan import Plan, Rule
from relalg.engine.reduce import reduce
from relalg.methods import series_parallel

WORKS, FAILS, LOST = range(3)
OPERANDS = [Chances(w, f, 1 - w - f) for w, f in (sympy.symbols("w0 f0"), sympy.symbols("w1 f1"))]

# What each rule means: the outcome for each choice of outcomes of operands that are not lost.
MEANINGS = {
    Rule.SERIES: (2, lambda a, b: WORKS if a == b == WORKS else FAILS),
    Rule.PARALLEL: (2, lambda a, b: WORKS if WORKS in (a, b) else FAILS),
    Rule.CHAIN: (2, lambda a, b: [LOST, FAILS, WORKS][(a == WORKS) + (b == WORKS)]),
    Rule.IGNORED: (1, lambda a: WORKS),
    Rule.NEGATION: (1, lambda a: FAILS if a == WORKS else WORKS),
}


def summed(rule, operands):
    totals = [0, 0, 0]
    for outcomes in product((WORKS, FAILS, LOST), repeat=len(operands)):
        outcome = LOST if LOST in outcomes else MEANINGS[rule][1](*outcomes)
        totals[outcome] += math.prod(o[i] for o, i in zip(operands, outcomes, strict=True))
    return totals


def assert_identical(found, expected):
    assert all(sympy.expand(a - b).is_zero for a, b in zip(found, expected, strict=True))


@pytest.mark.parametrize("rule", [rule for rule in Rule if rule is not Rule.DIAGRAM])
def test_the_rules_of_the_engine(rule):
    operands = OPERANDS[: MEANINGS[rule][0]]
    expected = summed(rule, operands)
    assert_identical(evaluate.float_rule(rule, *operands), expected)
    share = evaluate.exact_rule(rule, *(Share(w, w + f) for w, f, _ in operands))
    assert_identical([share.works, share.fails], expected[:LOST])


@pytest.mark.parametrize("rule", [Rule.SERIES, Rule.PARALLEL, Rule.CHAIN])
def test_the_rules_of_decomposition(rule):
    found = getattr(series_parallel, rule.name.lower())(*(operand[:LOST] for operand in OPERANDS))
    assert_identical(found, summed(rule, OPERANDS)[:LOST])


def test_reducing_every_small_network():
    for network, _, weights, expected in plain_networks():
        plan = Plan(len(network.components))
        required, cores = reduce(network._topology, plan)
        shares = [Share(p, 1) for p in weights.p]
        for operation in plan.operations:
            shares.append(
                evaluate.exact_rule(operation.rule, *(shares[i] for i in operation.operands))
            )
        found = math.prod(shares[part].works for part in required if part is not None)
        for core in cores:
            links = tuple(link._replace(component=i) for i, link in enumerate(core.links))
            table = network_table(core._replace(links=links), len(links))
            parts = [shares[link.component] for link in core.links]
            found *= expectation(table, [x.works for x in parts], q=[x.fails for x in parts])
        assert found == expected
