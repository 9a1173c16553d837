"""Memoised recursion of any depth, on a stack of its own."""

from collections.abc import Callable, Generator, Hashable
from typing import Any, TypeVar

from relalg.limits import checkpoint

_Problem = TypeVar("_Problem", bound=Hashable)

Rule = Generator[_Problem, Any, Any]


def memoised(rule: Callable[[_Problem], Rule[_Problem]], stage: str) -> Callable[[_Problem], Any]:
    """The function that `rule` defines, where `(yield x)` stands for a call of itself on x.

    >>> def fibonacci(n):
    ...     return n if n < 2 else (yield n - 1) + (yield n - 2)
    >>> memoised(fibonacci, "counting")(5000) % 1000
    125
    """
    known: dict[_Problem, Any] = {}

    def solve(root: _Problem) -> Any:
        stack, answer = [(root, rule(root))], None
        while stack:
            checkpoint(stage, len(known))
            problem, calls = stack[-1]
            try:
                smaller = calls.send(answer)
            except StopIteration as end:
                answer = known[problem] = end.value
                stack.pop()
            else:
                if (answer := known.get(smaller)) is None:
                    stack.append((smaller, rule(smaller)))
        return answer

    return solve
