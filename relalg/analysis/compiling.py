"""From a system to the plan that the engine folds.

`node_cost` is the work that the question will spend on each node of a diagram, where building it
and folding it in floats is 1. It sets the effort that goes into ordering.
"""

from relalg.engine.frontier import compile_topology
from relalg.engine.plan import Plan
from relalg.errors import NotApplicable
from relalg.model.network import Network
from relalg.model.system import System


def compile_system(system: System, node_cost: float = 1) -> Plan:
    """The plan of any system, by the route that suits it."""
    route = compile_by_frontier if isinstance(system, Network) else compile_by_bdd
    return route(system, node_cost)


def compile_by_frontier(system: System, node_cost: float = 1) -> Plan:
    if not isinstance(system, Network):
        raise NotApplicable("the frontier method takes networks only")
    return compile_topology(system._topology, len(system.components), node_cost)


def compile_by_bdd(system: System, node_cost: float = 1) -> Plan:
    raise NotApplicable("the bdd method takes logic systems only")
