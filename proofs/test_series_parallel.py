import math
from itertools import product

import pytest
import sympy

from proofs.truth_tables import expectation, network_table, plain_networks
from relalg.engine import evaluate
from relalg.engine.evaluate import Chances, Share
from relalg.engine.plan import Plan, Rule
from relalg.engine.reduce import reduce
from relalg.methods.series_parallel import Parts
from relalg.methods.weights import Weights

WORKS, FAILS, LOST = range(3)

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
    chances = zip(sympy.symbols("w:2"), sympy.symbols("f:2"), strict=True)
    operands = [Chances(w, f, 1 - w - f) for w, f in chances][: MEANINGS[rule][0]]
    expected = summed(rule, operands)
    assert_identical(evaluate.float_rule(rule, *operands), expected)
    share = evaluate.exact_rule(rule, *(Share(w, w + f) for w, f, _ in operands))
    assert_identical([share.works, share.fails], expected[:LOST])


def test_the_rules_of_decomposition():
    p = sympy.symbols("p:2")
    parts, operands = Parts(Weights(p, sympy.S.One)), [(1, 0, 0), *((x, 1 - x, 0) for x in p)]
    for rule, combine in ((Rule.SERIES, parts.series), (Rule.PARALLEL, parts.parallel)):
        for a, b in ((0, 1), (2, 0), (1, 2)):
            expected = summed(rule, [operands[a], operands[b]])
            assert_identical(parts.chances[combine(a, b)], expected[:LOST])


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
