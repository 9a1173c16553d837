"""The options of a network that a file may store as attributes of its graph."""

import json
import re
from typing import Any

from relalg.errors import InputError, quoted
from relalg.model.attributes import attribute
from relalg.model.graph_data import GraphData

SETTINGS = ("terminals", "failing", "perfect", "max_hops")


def stored_settings(data: GraphData, given: dict[str, Any]) -> dict[str, Any]:
    """Arguments for `Network`: those `given`, and the file's where they are None."""
    settings = {name: value for name, value in given.items() if value is not None}
    for name in SETTINGS:
        value = attribute(data.attributes, name)
        if value is None or name in settings:
            continue
        text = str(value).strip()
        if name == "failing":
            settings[name] = text.casefold()
        elif name == "max_hops":
            settings[name] = int(text) if re.fullmatch(r"[0-9]{1,18}", text) else value
        else:
            settings[name] = "all" if (name, text) == ("terminals", "all") else names(value, name)
    return settings


def names(value: object, what: str) -> list[str]:
    """A list of names from a list, its JSON text, or text with commas."""
    if isinstance(value, str) and not value.lstrip().startswith("["):
        return [name.strip() for name in value.split(",")]
    items = value
    if isinstance(value, str):
        try:
            items = json.loads(value, parse_int=str, parse_float=str)
        except (ValueError, RecursionError):
            items = None
    if not isinstance(items, list) or not all(isinstance(item, str | int) for item in items):
        raise InputError(f'{what} must be a list such as ["a", "b"], not {quoted(value)}')
    return list(map(str, items))
