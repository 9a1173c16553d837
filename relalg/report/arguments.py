"""The check on an argument that maps components to values."""

from collections.abc import Hashable
from typing import Any

from relalg.errors import InputError, quoted
from relalg.model.system import System


def by_component(system: System, values: Any, keyword: str) -> dict[Hashable, Any]:
    """The mapping under each component's own name, such as (u, v) for (v, u). None is empty."""
    if values is None:
        return {}
    if not hasattr(values, "items"):
        raise InputError(f"{keyword} must be a mapping by component, not {quoted(values)}")
    result = {system.components[system._position(name)]: value for name, value in values.items()}
    if len(result) < len(values):
        raise InputError(f"{keyword} names one component twice")
    return result
