"""Decomposition, or factoring (Moore and Shannon): pivot on one component e.

    R = p_e R(e works) + q_e R(e fails)

In a network a working link is contracted and a failed one deleted, and series and parallel links
are merged before the next pivot (minors.py). In any other system the pivot becomes a constant, and
independent parts in series or parallel are solved apart (conditioning.py). Subproblems that come
up again are looked up. See proofs/factoring.md.
"""

from typing import Any

from relalg.methods.conditioning import Circuit, condition, independent_parts, most_repeated
from relalg.methods.minors import Minor, Minors
from relalg.methods.recursion import Rule, memoised
from relalg.methods.weights import Weights
from relalg.model.gates import FALSE, TRUE, Kind
from relalg.model.logic import Logic, as_logic
from relalg.model.network import Network
from relalg.model.system import System
from relalg.model.topology import Topology

_STAGE = "factoring"


def reliability(system: System, weights: Weights) -> Any:
    # Strong connectivity does not survive the contraction of a one-way link.
    if isinstance(system, Network) and not system._topology.strongly:
        return _factor_network(system._topology, weights)
    return _factor_logic(as_logic(system), weights)


def _factor_network(topology: Topology, weights: Weights) -> Any:
    minors = Minors(topology, weights)

    def rule(minor: Minor | bool) -> Rule[Minor | bool]:
        if isinstance(minor, bool):
            return weights.one if minor else weights.zero
        total = weights.zero
        for probability, smaller in minors.outcomes(minor):
            total += probability * (yield smaller)
        return total

    weight, whole = minors.whole()
    terminals = (topology.node_components[terminal] for terminal in topology.terminals)
    terminals_work = weights.of_product(sum(1 << part for part in terminals if part is not None))
    return terminals_work * weight * memoised(rule, _STAGE)(whole)


def _factor_logic(logic: Logic, weights: Weights) -> Any:
    def rule(circuit: Circuit) -> Rule[Circuit]:
        if circuit[-1] in (TRUE, FALSE):
            return weights.one if circuit[-1] == TRUE else weights.zero
        if len(parts := independent_parts(circuit)) > 1:
            in_series, product = circuit[-1].kind is Kind.AND, weights.one
            for part in parts:
                works = yield part
                product *= works if in_series else weights.one - works
            return product if in_series else weights.one - product
        pivot = most_repeated(circuit)
        p, q = weights.of_part(logic._positions[pivot])
        if_works = yield condition(circuit, {pivot: True})
        if_fails = yield condition(circuit, {pivot: False})
        return p * if_works + q * if_fails

    return memoised(rule, _STAGE)(condition(logic._gates, {}))
