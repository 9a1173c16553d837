"""From a system to the plan that the engine folds, or to one diagram.

`node_cost` is the work that the question will spend on each node of a diagram, where building it
and folding it in floats is 1. It sets the effort that goes into ordering.
"""

from relalg.engine.boolean.circuit import circuit_of
from relalg.engine.boolean.modules import NetworkCompiler, compile_circuit
from relalg.engine.boolean.simplify import simplified
from relalg.engine.diagram import Diagram
from relalg.engine.flatten import flatten
from relalg.engine.frontier import compile_topology
from relalg.engine.monotone import harmful_level
from relalg.engine.plan import Plan
from relalg.errors import NotApplicable, quoted
from relalg.model.logic import as_logic
from relalg.model.network import Network
from relalg.model.system import System

_NODE_COST_OF_A_WHOLE_DIAGRAM = 15


def compile_system(system: System, node_cost: float = 1) -> Plan:
    """The plan of any system: networks by the frontier method, and the logic around them in dd."""
    if isinstance(system, Network):
        return compile_by_frontier(system, node_cost)
    return _compile_logic(system, node_cost, compile_topology)


def compile_by_frontier(system: System, node_cost: float = 1) -> Plan:
    if not isinstance(system, Network):
        raise NotApplicable("the frontier method takes networks only")
    return compile_topology(system._topology, len(system.components), node_cost)


def compile_by_bdd(system: System, node_cost: float = 1) -> Plan:
    """The plan of any system, with nothing of the frontier method even for networks."""
    return _compile_logic(system, node_cost, None)


def _compile_logic(
    system: System, node_cost: float, compile_network: NetworkCompiler | None
) -> Plan:
    circuit = simplified(circuit_of(as_logic(system)))
    return compile_circuit(circuit, len(system.components), node_cost, compile_network)


def whole_diagram(system: System) -> tuple[Diagram, list[int]]:
    """The structure function as one reduced diagram, and the component of each level.

    Components are positions in `system.components`. Just those that matter have a level.
    """
    return flatten(compile_system(system, _NODE_COST_OF_A_WHOLE_DIAGRAM))


def has_negation(system: System) -> bool:
    """Whether the gates leave room for the system not to be monotone. Linear time."""
    return not isinstance(system, Network) and circuit_of(as_logic(system)).has_negation()


def harmful_component(system: System) -> int | None:
    """The position of a component whose repair can fail the system; None if it is monotone."""
    if not has_negation(system):
        return None
    diagram, order = whole_diagram(system)
    level = harmful_level(diagram)
    return None if level is None else order[level]


def require_monotone(system: System, what: str) -> None:
    """Raise `NotApplicable` unless the system is monotone. `what` is, say, "a signature"."""
    if (position := harmful_component(system)) is not None:
        raise NotApplicable(
            f"{what} needs a monotone system, but repairing "
            f"{quoted(system.components[position])} can make this one fail"
        )
