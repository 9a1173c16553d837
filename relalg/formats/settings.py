"""The options of a network that a file may store: as graph attributes, or in a table's comments."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from relalg.errors import InputError, Place, located, one_of, quoted
from relalg.formats.building import truth
from relalg.model.attributes import attribute
from relalg.model.graph_data import GraphData

SETTINGS = ("terminals", "failing", "perfect", "max_hops")

_TABLE_SETTINGS = (*SETTINGS, "nodes", "directed")
_COMMENT = re.compile(r"#\s*relalg\s+(\w+)\s*:(.*)", re.IGNORECASE)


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


def comment_settings(comments: Iterable[tuple[str, Place]]) -> dict[str, Any]:
    """The values of comments such as `# relalg terminals: a, b`."""
    settings: dict[str, Any] = {}
    for text, place in comments:
        if match := _COMMENT.fullmatch(text):
            with located(place):
                name = one_of("setting", match[1].casefold(), _TABLE_SETTINGS)
            if name in settings:
                raise InputError(f"{name} is set twice", place)
            value = match[2].strip(" \t,;")  # A spreadsheet pads short rows.
            settings[name] = truth(value, name, place) if name == "directed" else value
    return settings


def settings_comments(attributes: Mapping[str, Any]) -> str:
    def text(value: object) -> str:
        # A spreadsheet cuts a comment at its commas too, so no piece may start a formula.
        written = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
        return re.sub(r"[=+@]|(?<=[,;\"])-", lambda match: f"\\u{ord(match[0]):04x}", written)

    return "".join(
        f"# relalg {name}: {text(attributes[name])}\n"
        for name in _TABLE_SETTINGS
        if name in attributes
    )
