"""A depth-first walk that reads like recursion and needs no call stack."""

from collections.abc import Callable, Generator, Hashable, Iterable
from typing import Any, Generic, TypeVar

from relalg.limits import checkpoint

_Node = TypeVar("_Node")
_Value = TypeVar("_Value")

# A visit yields each node whose value it needs, is sent that value, and returns its own.
Visit = Generator[_Node, _Value, _Value]


class Cycle(Exception):
    """`nodes` each need the next, and the last needs the first."""

    def __init__(self, nodes: list[Any]) -> None:
        self.nodes = nodes


class Walk(Generic[_Node, _Value]):
    """Call it with a node for its value. Nodes with one `key` are visited once."""

    def __init__(
        self, visit: Callable[[_Node], Visit[_Node, _Value]], key: Callable[[_Node], Hashable] = id
    ) -> None:
        self._visit, self._key = visit, key
        # Holding each node keeps its id from being given to another.
        self._done: dict[Hashable, tuple[_Node, _Value]] = {}

    def __call__(self, root: _Node) -> _Value:
        done, key = self._done, self._key(root)
        if key in done:
            return done[key][1]
        stack = [(key, root, self._visit(root))]
        depths = {key: 0}
        value: Any = None
        while stack:
            key, node, visit = stack[-1]
            try:
                child = visit.send(value)
            except StopIteration as stop:
                value = stop.value
                done[key] = node, value
                del depths[key], stack[-1]
                if len(done) % 1024 == 0:
                    checkpoint("working through the logic", len(done))
                continue
            if (key := self._key(child)) in done:
                value = done[key][1]
            elif key in depths:
                raise Cycle([node for _, node, _ in stack[depths[key] :]])
            else:
                value, depths[key] = None, len(stack)
                stack.append((key, child, self._visit(child)))
        return done[self._key(root)][1]


def each(nodes: Iterable[_Node]) -> Generator[_Node, Any, list[Any]]:
    """For a visit: `values = yield from each(nodes)`."""
    values = []
    for node in nodes:
        values.append((yield node))
    return values
