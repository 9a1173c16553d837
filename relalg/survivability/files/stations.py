"""Node files: a station a row, with its coordinates."""

import re
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any

from relalg.errors import InputError, located, one_of, quoted, warn
from relalg.formats.building import truth
from relalg.formats.document import Source, load
from relalg.formats.table import MOST_TITLE_ROWS, Row, Table, heading
from relalg.limits import budgeted
from relalg.survivability.files.records import Header, check_width, find_header, table_rows
from relalg.survivability.files.units import (
    LENGTH_UNITS,
    POWER_UNITS,
    Numbers,
    metres,
    split_unit,
    watts,
)
from relalg.survivability.radio.stations import MOST_STATIONS, Station

_LENGTH = f"(?:in)?(?P<unit>{LENGTH_UNITS})?"
_AXIS = "(?:pos|position|coord|coordinate)?"
_QUANTITIES = {
    "x": f"(?:{_AXIS}x{_AXIS}|east|easting){_LENGTH}",
    "y": f"(?:{_AXIS}y{_AXIS}|north|northing){_LENGTH}",
    "z": f"(?:{_AXIS}z{_AXIS}|h|height|alt|altitude|elevation){_LENGTH}",
    "power": f"(?:ptx|(?:tx|transmit|transmitter)?(?:power|pwr))(?:in)?(?P<unit>{POWER_UNITS})?",
}
_ROLES = _QUANTITIES | {
    "name": "(node|station|site|sensor)?(name|label)|node|station|site|sensor",
    "id": "(node|station|site|sensor)?(id|no|nr|number)",
    "kind": "(node|station)?(kind|type|role)",
    "relay": "(is)?relay",
}
_KINDS = dict.fromkeys(("ground", "node", "sensor", "gateway"), False)
_KINDS |= dict.fromkeys(("relay", "repeater", "uav", "drone"), True)
_DEGREES = re.compile("lat|latitude|lon|lng|long|longitude")
_SUMMARIES = ("total", "totals", "grandtotal", "sum", "mean", "average")
_ASK_FOR_HEADER = "add a header such as name,x,y"


@budgeted
def read_stations(source: Source, *, encoding: str | None = None) -> tuple[Station, ...]:
    """The stations in a table with the columns x and y, and perhaps name, z, power and kind.

    `source` is a path, an open file, or "-" for standard input. A header or a cell may give a unit:
    m, km or ft; W, mW, dBW or dBm. A kind is ground or relay. With no header, a row is x, y or
    name, x, y; with no names, stations are numbered from 1. Linear time.

    >>> import io
    >>> read_stations(io.StringIO("Name;X (km);Y (km);Power\\nmast;0,5;1;20 dBm"))
    (Station(name='mast', x=500.0, y=1000.0, z=None, power=0.1, relay=False),)
    """
    document = load(source, encoding)
    table = Table(document)
    rows = table_rows(table, document)
    header, body = find_header(rows, _ROLES, ("x", "y"))
    header = header or _implied_header(rows, body)
    if len(body) > MOST_STATIONS:
        raise InputError(f"there are more than {MOST_STATIONS:,} stations", document.place())
    reader = _RowReader(header, body, table.separator)
    stations: dict[Hashable, Station] = {}
    for number, row in enumerate(body, 1):
        check_width(row, len(header.row.cells))
        with located(row.place):
            station = reader.station(row, number)
        if station.name in stations:
            raise InputError(f"two stations are called {quoted(station.name)}", row.place)
        stations[station.name] = station
    if heading(str(station.name)) in _SUMMARIES:
        warn(f"{quoted(station.name)} is read as a station; remove it if it is none", row.place)
    return tuple(stations.values())


class _RowReader:
    def __init__(self, header: Header, body: Sequence[Row], separator: str) -> None:
        self._header = header
        self._columns = {role: i for role, i in header.columns.items() if role in _QUANTITIES}
        self._units = {role: self._unit_in_header(role) for role in self._columns}
        cells = [split_unit(row.cell(i))[0] for row in body for i in self._columns.values()]
        self._numbers = Numbers(cells, separator)
        self._name = header.columns.get("name", header.columns.get("id"))
        others = [i for i in range(len(header.row.cells)) if i not in header.columns.values()]
        if self._name is None and others[:1] == [0]:
            self._name = others.pop(0)
        for column in others:
            if any(_has_figures(row.cell(column)) for row in body):
                warn(
                    f"the column {quoted(header.row.cell(column))} is not used; the known ones are "
                    "name, x, y, z, power and kind",
                    header.row.place,
                )
        powers = [row.cell(self._columns["power"]) for row in body if "power" in self._columns]
        if any(cell and not (split_unit(cell)[1] or self._units["power"]) for cell in powers):
            warn("powers are read in watts; head the column power (W) or (mW)", header.row.place)

    def station(self, row: Row, number: int) -> Station:
        name = str(number) if self._name is None else row.cell(self._name)
        if not name:
            raise InputError("this station has no name")
        values: dict[str, Any] = {
            role: self._quantity(role, row.cell(column))
            for role, column in self._columns.items()
            if row.cell(column)
        }
        if missing := [axis for axis in "xy" if axis not in values]:
            raise InputError(f"{quoted(name)} has no {missing[0]}")
        return Station(name, **values, relay=self._is_relay(row))

    def _unit_in_header(self, role: str) -> str:
        title = heading(self._header.row.cells[self._columns[role]])
        match = re.fullmatch(_QUANTITIES[role], title)
        return (match and match["unit"]) or ""

    def _quantity(self, role: str, cell: str) -> Fraction:
        text, unit = split_unit(cell)
        convert = watts if role == "power" else metres
        try:
            if "%" in text:
                raise InputError(f"{quoted(cell)} is a percentage")
            return convert(self._numbers.read(text), unit or self._units[role])
        except InputError as error:
            raise InputError(f"{role}: {error}") from None

    def _is_relay(self, row: Row) -> bool:
        cells = {role: row.cell(column) for role, column in self._header.columns.items()}
        if "relay" in cells:
            return truth(cells["relay"] or "no", "relay", row.place)
        return _KINDS[one_of("kind", cells.get("kind", "").casefold() or "ground", _KINDS)]


def _implied_header(rows: Sequence[Row], body: Sequence[Row]) -> Header:
    for row in rows[:MOST_TITLE_ROWS]:
        if sum(bool(_DEGREES.fullmatch(heading(cell))) for cell in row.cells) > 1:
            raise InputError(
                "latitude and longitude are not read; project them to x and y in metres", row.place
            )
    first = body[0]
    if len(first.cells) not in (2, 3) or not all(map(_has_figures, first.cells[-2:])):
        raise InputError(f"cannot tell which columns hold x and y; {_ASK_FOR_HEADER}", first.place)
    roles = ("name", "x", "y")[-len(first.cells) :]
    names = [row.cells[0] for row in body]
    counted = [[str(first + step) for step in range(len(body))] for first in (0, 1)]
    if len(roles) == 3 and all(map(_has_figures, names)) and names not in counted:
        raise InputError(f"this could be name, x, y or x, y, z; {_ASK_FOR_HEADER}", first.place)
    return Header(Row(roles, first.place), {role: column for column, role in enumerate(roles)})


def _has_figures(cell: str) -> bool:
    """Whether a cell starts as a number does."""
    return re.match(r"\W*\d", cell) is not None
