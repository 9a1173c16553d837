"""Hypothesis strategies for logic systems, and a fixture for the back ends of dd."""

import sys

import pytest
from hypothesis import settings
from hypothesis import strategies as st

import relalg as ra
from relalg.model.logic import LogicBuilder
from tests import strategies

# For tests whose every case is dear.
fewer = settings(max_examples=settings().max_examples // 3)

_MONOTONE = ["and", "or", "and", "or", "at least", "weighted"]


@st.composite
def logic_systems(draw, most_components=7, most_gates=8, monotone=False, networks=False):
    """Shared gates, repeated inputs, constants and irrelevant components all occur.

    Unless `monotone`, there may be negations. With `networks`, some components may be the parts
    of a network, which is then an input too.
    """
    builder = LogicBuilder()
    size = draw(st.integers(1, most_components))
    pool, network = [], None
    if networks and draw(st.booleans()):
        network = draw(strategies.networks(most_nodes=4, most_components=size))
        pool = [builder.component(name) for name in network.components]
    pool += [builder.component(f"x{index}") for index in range(len(pool), size)]
    if draw(st.integers(0, 7)) == 7:
        pool.append(builder.constant(draw(st.booleans())))
    unused = list(pool)
    for _ in range(draw(st.integers(1, most_gates))):
        inputs = [unused.pop(0) for _ in range(min(len(unused), draw(st.integers(1, 3))))]
        inputs += draw(st.lists(st.sampled_from(pool), min_size=len(inputs) < 2, max_size=2))
        pool.append(_gate(draw, builder, inputs, monotone))
        unused.append(pool[-1])
    if len(unused) > 1 and draw(st.integers(0, 3)) < 3:
        pool.append(_gate(draw, builder, unused, monotone))
    system = builder.system(pool[-1])
    if network is None:
        return system
    part = ra.dual(network) if draw(st.booleans()) else network
    if draw(st.booleans()) and len(system.components) + len(part.components) <= most_components:
        part = part.renamed("other ")
    return ra.k_out_of_n(draw(st.integers(1, 2)), system, part)


def _gate(draw, builder, inputs, monotone):
    kind = draw(st.sampled_from(_MONOTONE if monotone else [*_MONOTONE, "xor"]))
    if not monotone:
        inputs = [builder.negation(i) if draw(st.integers(0, 3)) == 3 else i for i in inputs]
    if kind == "at least":
        return builder.at_least(draw(st.integers(1, len(inputs))), inputs)
    if kind == "weighted":
        weights = [draw(st.integers(1, 4)) for _ in inputs]
        return builder.at_least(draw(st.integers(1, sum(weights))), inputs, weights)
    return {"and": builder.all_of, "or": builder.any_of, "xor": builder.xor}[kind](inputs)


@pytest.fixture(params=["cudd", "autoref"])
def back_end(request, monkeypatch):
    """Runs a test with CUDD, and again as on a machine that lacks it."""
    if request.param == "cudd":
        pytest.importorskip("dd.cudd")
    else:
        monkeypatch.setitem(sys.modules, "dd.cudd", None)
    return request.param
