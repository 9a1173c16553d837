"""`write`: any system to a file. Some formats need its sets or its diagram first."""

from collections import Counter

from relalg.analysis.compiling import require_monotone, whole_diagram
from relalg.analysis.sets import minimal_cuts, minimal_paths
from relalg.errors import InputError, TooLarge, located, quoted
from relalg.formats.registry import FORMATS, Format
from relalg.formats.round_trip import logic_text, network_text
from relalg.formats.writing import Target, format_for, place_of, put
from relalg.limits import budgeted, checkpoint, reserve
from relalg.model.gates import Gate
from relalg.model.logic import Logic, LogicBuilder, as_logic
from relalg.model.network import Network
from relalg.model.system import System, name_text, require_system

MOST_SETS = 1_000_000
_BYTES_FOR_A_NODE = 6_000


@budgeted
def write(system: System, path: Target, *, format: str | None = None) -> None:
    """Save a system, so that `read` gives it back with its names as text.

    `path` is a path or an open text file. The `format` is by default that of the suffix. A network
    format keeps the graph, the terminals, what fails and the hop limit; a logic format (.xml, .dft,
    .formula, .paths, .cuts) takes any system and keeps its structure function. All keep the exact
    probabilities. What a format cannot hold is an `InputError`, and a file is replaced whole or
    not at all.

    Linear time, except that "matrix" and "graph6" are quadratic in the nodes, and that sets, or
    the logic of a network, cost as much as `minimal_paths`.

    >>> import sys
    >>> import relalg as ra
    >>> ra.write(ra.Network([("a", "b", {"q": 0.1})]), sys.stdout, format="csv")
    source,target,p
    a,b,0.9
    >>> ra.write(ra.series("valve", ra.parallel("a", "b")), sys.stdout, format="formula")
    valve & (a | b)
    """
    require_system(system)
    with located(place_of(path)):
        chosen = format_for(path, format, "edges" if isinstance(system, Network) else "formula")
        if chosen.holds_logic:
            text = _as_logic_text(system, chosen)
        elif isinstance(system, Network):
            text = network_text(system, chosen)
        else:
            others = ", ".join(entry.suffixes[0] for entry in FORMATS.values() if entry.holds_logic)
            raise InputError(f"{chosen.name} holds only networks; use one of {others}")
    put(text, path)


def _as_logic_text(system: System, chosen: Format) -> str:
    for text, uses in Counter(map(name_text, system.components)).items():
        if uses > 1:
            raise InputError(f"two different names are both written {quoted(text)}")
    logic = as_logic(system)
    if chosen.name not in ("paths", "cuts"):
        return logic_text(_in_text_names(_without_networks(logic)), chosen)
    require_monotone(system, f"a file of {chosen.name}")
    sets = (minimal_paths if chosen.name == "paths" else minimal_cuts)(system)
    if sets.count() > MOST_SETS:
        raise TooLarge(f"there are more than {MOST_SETS:,} sets; write a formula or a fault tree")
    return logic_text(_in_text_names(logic), chosen, (map(name_text, names) for names in sets))


def _in_text_names(logic: Logic) -> Logic:
    return Logic(
        (gate.renamed(name_text) for gate in logic._gates),
        map(name_text, logic.components),
        {name_text(name): value for name, value in logic.probabilities.items()},
        gate_names=logic._gate_names,
        top_event=logic._top_event,
    )


def _without_networks(logic: Logic) -> Logic:
    if all(gate.network is None for gate in logic._gates):
        return logic
    builder = LogicBuilder()
    new: list[int] = []
    for gate in logic._gates:
        gate = gate.rewired(new)
        new.append(builder.add(gate) if gate.network is None else _add_network(builder, gate))
    gates = builder.system(new[-1])._gates
    return Logic(gates, logic.components, logic.probabilities)


def _add_network(builder: LogicBuilder, gate: Gate) -> int:
    """A gate for each node of the network's diagram. A network is monotone, so none is negated."""
    assert gate.network is not None
    diagram, order = whole_diagram(gate.network)
    reserve(_BYTES_FOR_A_NODE * diagram.size, "the logic of the network")
    gates = {0: builder.constant(False), 1: builder.constant(True)}
    for depth in reversed(range(len(diagram.levels))):
        checkpoint("writing the network as gates", len(gates), diagram.size)
        arcs = zip(*(nodes.tolist() for nodes in diagram.levels[depth]), strict=True)
        for node, (low, high) in enumerate(arcs, diagram.starts[depth]):
            through = builder.all_of([gate.inputs[order[depth]], gates[high]])
            gates[node] = builder.any_of([through, gates[low]])
    return gates[diagram.root]
