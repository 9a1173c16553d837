"""The options that steer and bound the work: --method, --memory and --seconds."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import click

from relalg.algebra.numbers import nearest_float, parse_number
from relalg.analysis.solvers import METHODS
from relalg.cli.bundle import bundle
from relalg.cli.progress import progress_bar
from relalg.errors import InputError, Place, located, quoted
from relalg.limits import limits

_METHODS = list(dict.fromkeys(["auto", *METHODS]))
_SIZE = re.compile(r"([0-9]+(?:\.[0-9]+)?) ?(?:([KMGT])(?:i?B)?|B?)", re.IGNORECASE | re.ASCII)


def parse_size(text: str) -> float:
    """Bytes, from a size whose units are powers of 1,024.

    >>> parse_size("1.5K"), parse_size("2 MiB"), parse_size("100")
    (1536.0, 2097152.0, 100.0)
    """
    if not (match := _SIZE.fullmatch(text.strip())):
        raise InputError(f"{quoted(text)} is not a size such as 500M or 2G")
    return float(match[1]) * (1 << 10 * "BKMGT".index((match[2] or "B").upper()))


@dataclass(frozen=True)
class Budget:
    memory: str | None
    seconds: str | None

    @contextmanager
    def applied(self) -> Iterator[None]:
        """Bound the work in the block and show its progress. Print results after the block."""
        with located(Place("--memory")):
            memory = None if self.memory is None else parse_size(self.memory)
        with located(Place("--seconds")):
            seconds = None if self.seconds is None else nearest_float(parse_number(self.seconds))
        with progress_bar() as progress, limits(memory, seconds, progress=progress):
            yield


method_option = click.option(
    "--method",
    type=click.Choice(_METHODS),
    metavar="NAME",
    default="auto",
    show_default=True,
    help=f"The algorithm: {', '.join(_METHODS)}.",
)

memory_option = click.option(
    "--memory",
    metavar="SIZE",
    help="The memory limit, such as 500M or 2G.  [default: half of what is available]",
)

budget_options = bundle(
    "budget",
    Budget,
    memory_option,
    click.option("--seconds", metavar="N", help="The time limit.  [default: none]"),
)
