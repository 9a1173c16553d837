"""Compiling a network: reduce it, then order, schedule and expand each core that is left."""

from relalg.engine.order import choose_order
from relalg.engine.partitions import partition_diagram
from relalg.engine.plan import Plan, Rule
from relalg.engine.reachability import reachability_diagram, useful_links
from relalg.engine.reduce import reduce, renumbered
from relalg.engine.schedule import schedule
from relalg.model.topology import Topology

# The work for each node of a diagram that is built in Python, where the kernel's is 1.
_NODE_COST_IN_PYTHON = 500


def compile_topology(topology: Topology, component_count: int, node_cost: float = 1) -> Plan:
    """The plan of a network. `node_cost` tells `choose_order` how dear the fold will be."""
    plan = Plan(component_count)
    required, cores = split(topology, plan)
    return plan.finish(plan.series(*required, *(add_core(core, plan, node_cost) for core in cores)))


def split(topology: Topology, plan: Plan) -> tuple[list[int | None], list[Topology]]:
    """Parts and cores that are independent, and must all work for the network to.

    A core is connected, has two or more terminals, all perfect, and works if all its parts do.
    """
    if not topology.works(set(range(plan.component_count))):
        return [plan.constant(False)], []
    nodes = list(topology.node_components)
    required = [nodes[terminal] for terminal in topology.terminals]
    if len(topology.terminals) < 2:
        return required, []
    for terminal in topology.terminals:
        nodes[terminal] = None
    topology = topology._replace(node_components=tuple(nodes))
    if not topology.is_undirected:
        links = useful_links(topology)
        core = renumbered(nodes, links, topology.terminals)
        # No simple route has as many links as there are nodes.
        binds = topology.max_hops is not None and topology.max_hops < core.node_count - 1
        max_hops = topology.max_hops if binds else None
        topology = core._replace(strongly=topology.strongly, max_hops=max_hops)
        if not topology.is_undirected:
            return required, [topology]
    parts, cores = reduce(topology, plan)
    return required + parts, cores


def add_core(core: Topology, plan: Plan, node_cost: float) -> int | None:
    """Build the diagram of a core, and return its part."""
    parts = [*core.node_components, *(link.component for link in core.links)]
    if all(part is None for part in parts):
        return None
    if core.is_undirected:
        sweep = schedule(core, choose_order(core, node_cost).nodes)
        diagram = partition_diagram(sweep)
    else:
        # What the source has reached needs no further record, so the sweep starts there.
        order = choose_order(core, _NODE_COST_IN_PYTHON, first=core.terminals[0])
        sweep = schedule(core, order.nodes)
        diagram = reachability_diagram(core, sweep)
    return plan.add(Rule.DIAGRAM, *(step.part for step in sweep.steps), diagram=diagram)
