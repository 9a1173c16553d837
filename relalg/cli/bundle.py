"""Related options, handed to a command as one argument."""

import functools
import inspect
from collections.abc import Callable
from typing import Any

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def bundle(keyword: str, build: Callable[..., object], *options: Decorator) -> Decorator:
    """A decorator that adds click `options`, and passes `build(their values)` as `keyword`."""
    names = list(inspect.signature(build).parameters)

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(function)
        def command(**values: Any) -> Any:
            values[keyword] = build(**{name: values.pop(name) for name in names})
            return function(**values)

        decorated: Callable[..., Any] = command
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate
