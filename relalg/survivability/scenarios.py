"""Named cases of damage, compared side by side."""

import time
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

from relalg.analysis.assignment import assign
from relalg.analysis.sets import minimal_paths
from relalg.errors import InputError, quoted, suggestion
from relalg.limits import budgeted, checkpoint
from relalg.model.system import name_list
from relalg.survivability.parts import Parts, typed, variant_reliability


@dataclass(frozen=True)
class Damage:
    """The `nodes` and `links` that are lost. A pair of nodes stands for all links between them.

    >>> Damage(nodes=["pump"], links=[("a", "b")]).nodes
    ('pump',)
    """

    nodes: Iterable[Hashable] = ()
    links: Iterable[Hashable] = ()

    def __post_init__(self) -> None:
        for kind in ("nodes", "links"):
            object.__setattr__(self, kind, tuple(name_list(getattr(self, kind), kind)))


@dataclass(frozen=True)
class ScenarioResult:
    """A scenario's `damage`, its `routes`, its `reliability` at each p, and the `seconds` taken.

    `routes` is None if they were not counted.
    """

    name: Hashable
    damage: Damage
    routes: int | None
    reliability: tuple[Any, ...]
    seconds: float


@budgeted
def compare_scenarios(
    network: Any,
    scenarios: Mapping[Any, Damage | Iterable[Hashable]],
    p: Any = None,
    *,
    q: Any = None,
    exact: bool = False,
    routes: bool = True,
) -> tuple[ScenarioResult, ...]:
    """The routes and the reliability that are left between the terminals in each scenario.

    `scenarios` maps a name to the nodes and links lost, as a list or a `Damage`; a perfect part can
    be lost too. `p` or `q` is what `reliability` takes, or a list of such. Routes are the simple
    paths between two terminals; among more they are the minimal sets of links that connect them.
    They are counted without being listed, at a somewhat higher cost than the reliability.

    >>> import relalg as ra
    >>> bridge = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], terminals=[0, 3])
    >>> for row in compare_scenarios(bridge, {"intact": [], "no 1": [1]}, [0.5, "0.9"]):
    ...     print(row.name, row.routes, *row.reliability)
    intact 4 0.5 12231/12500
    no 1 1 0.25 81/100
    """
    parts = Parts(network)
    if not isinstance(scenarios, Mapping):
        raise InputError("scenarios must map names to lost parts; read_scenarios reads a file")
    points = product(_several(p), _several(q))
    assignments = [assign(parts.network, *point, exact) for point in points]
    losses = {name: _lost_in(parts, name, damage) for name, damage in scenarios.items()}
    results: list[ScenarioResult] = []
    for name, lost in losses.items():
        checkpoint("comparing the scenarios", len(results), len(losses))
        started = time.perf_counter()
        count = minimal_paths(parts.variant(parts.links, lost)).count() if routes else None
        damaged = parts.variant(parts.components, lost)
        values = tuple(
            typed(variant_reliability(damaged, parts.probabilities(assignment)), assignment)
            for assignment in assignments
        )
        seconds = time.perf_counter() - started
        results.append(ScenarioResult(name, damage_of(parts, lost), count, values, seconds))
    return tuple(results)


def _several(given: Any) -> list[Any]:
    is_many = isinstance(given, list | tuple | Iterator) or getattr(given, "ndim", 0) > 0
    return list(given) if is_many and not hasattr(given, "items") else [given]


def damage_of(parts: Parts, lost: Iterable[int]) -> Damage:
    ordered = sorted(lost)
    kinds = (parts.nodes, parts.links)
    return Damage(*([parts.names[part] for part in ordered if part in kind] for kind in kinds))


def find_parts(parts: Parts, name: Hashable, kind: str) -> list[int]:
    """What `name` means as a "node", a "link", or a "node or link"; nothing if it is unknown."""
    nodes = parts.find_node(name) if "node" in kind else []
    links = parts.find_links(name) if "link" in kind else []
    if nodes and links:
        raise InputError(f"{quoted(name)} is both a node and a link; list it under nodes or links")
    return nodes or links


def unknown_part(parts: Parts, name: Hashable, kind: str) -> InputError:
    return InputError(f"there is no {kind} {quoted(name)}{suggestion(name, parts.names)}")


def _lost_in(parts: Parts, scenario: Hashable, damage: Damage | Iterable[Hashable]) -> set[int]:
    lost: set[int] = set()
    try:
        if isinstance(damage, Damage):
            lists = {"node": damage.nodes, "link": damage.links}
        else:
            lists = {"node or link": name_list(damage, "what is lost")}
        for kind, names in lists.items():
            for name in names:
                if not (found := find_parts(parts, name, kind)):
                    raise unknown_part(parts, name, kind)
                lost.update(found)
    except InputError as error:
        raise InputError(f"scenario {quoted(scenario)}: {error}") from None
    return lost
