"""The options that describe the radios, which a command receives as `radio`."""

from __future__ import annotations

from fractions import Fraction

import click

from relalg import survivability
from relalg.cli.bundle import Decorator, bundle
from relalg.errors import Place, located
from relalg.survivability.files.units import Numbers, metres, split_unit, watts


def quantity_option(
    name: str, metavar: str, meaning: str, default: str | None = None, required: bool = False
) -> Decorator:
    """An option that takes a number; one of METRES or WATTS may name another unit."""

    def parse(_: click.Context, __: click.Parameter, text: str | None) -> Fraction | None:
        if text is None:
            return None
        with located(Place(name)):
            if convert := {"METRES": metres, "WATTS": watts}.get(metavar):
                text, unit = split_unit(text)
                return convert(Numbers((), ",").read(text), unit)
            return Numbers((), ",").read(text)

    shown = f"{meaning}  [default: {default}]" if default else meaning
    return click.option(name, metavar=metavar, required=required, callback=parse, help=shown)


def _radio(
    bit_rate: Fraction,
    ground_power: Fraction | None,
    relay_power: Fraction | None,
    relay_height: Fraction | None,
    noise_density: Fraction | None,
    exponent: Fraction | None,
    gain: Fraction | None,
    packet_bits: Fraction | None,
    code: str | None,
    spectrum_terms: Fraction | None,
    max_packet_error: Fraction | None,
) -> survivability.Radio:
    given = {name: value for name, value in locals().items() if value is not None}
    return survivability.Radio(**given)


radio_options = bundle(
    "radio",
    _radio,
    quantity_option("--bit-rate", "BITS", "Information bits a second.", required=True),
    quantity_option("--ground-power", "WATTS", "Of a ground node; also in mW or dBm.", "0.1"),
    quantity_option("--relay-power", "WATTS", "Of a relay.", "0.3"),
    quantity_option("--relay-height", "METRES", "Above the ground nodes.", "100"),
    quantity_option("--noise-density", "N0", "In watts for each hertz.", "1e-12"),
    quantity_option("--exponent", "NUMBER", "The exponent of the path loss.", "3"),
    quantity_option("--gain", "RATIO", "The path's gain at 1 m, not in decibels.", "1"),
    quantity_option("--packet-bits", "N", "The length of a packet.", "1000"),
    click.option("--code", metavar="OCTALS", help="The code's generators.  [default: 171,133]"),
    quantity_option("--spectrum-terms", "N", "The terms of the union bound.", "5"),
    quantity_option("--max-packet-error", "Q", "The most that a tree link may have.", "1"),
)
