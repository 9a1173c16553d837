"""Recursion to any depth, without Python's stack."""

from collections.abc import Generator
from typing import Any, TypeVar

_Result = TypeVar("_Result")
# A recursive function that yields each call to itself, and is sent what that call returns.
Recursive = Generator[Any, Any, _Result]


def unwound(call: Recursive[_Result]) -> _Result:
    """What `call` returns."""
    stack = [call]
    result: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as finished:
            stack.pop()
            result = finished.value
    return result  # type: ignore[no-any-return]
