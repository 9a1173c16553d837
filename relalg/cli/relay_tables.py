"""A placement of relays, as tables and as JSON."""

from __future__ import annotations

import math
from decimal import MIN_EMIN, Context, Decimal

from relalg import survivability
from relalg.cli.output import Style, print_json
from relalg.cli.survive.common import Record, print_records, texts
from relalg.model.system import name_text
from relalg.report.figures import rounded
from relalg.report.tables import Cell, Math

# A search to a centimetre, on a union bound, supports no more.
_DIGITS = 6


def print_placement(
    placement: survivability.Placement,
    solved: tuple[Math, Math] | None,
    reached: bool | None,
    show_tree: bool,
    style: Style,
) -> None:
    """`solved` holds the reliability and the unreliability; `reached` is of the target."""
    after = placement.after
    exact = dict(zip(("reliability", "unreliability"), solved or (), strict=False))
    tree = list(map(_link, after.tree))
    if style is Style.JSON:
        steps = [
            {"relay": name_text(relay.name), "x": repr(relay.x), "y": repr(relay.y)}
            | texts(_connectivity(step.connectivity) | {"gain": _short(step.gain)})
            | ({} if step.covers is None else {"covers": list(map(name_text, step.covers))})
            for relay, step in zip(placement.relays, placement.steps, strict=True)
        ]
        print_json(
            {
                "before": texts(_connectivity(placement.before)),
                "after": texts(_connectivity(after) | exact),
                "relays": steps,
                "tree": list(map(texts, tree)),
                "weak_links": [list(map(name_text, link.ends)) for link in after.weak_links],
                "reaches_target": reached,
            }
        )
        return
    notes = [f"All-terminal {name}: {value.text}" for name, value in exact.items()]
    if weak := after.weak_links:
        cause = "p = 0" if after.radio.max_packet_error == 1 else "a packet error over the limit"
        count = f"{len(weak):,} of its {len(tree):,} links"
        notes.append(f"The best tree has {cause} on {count}. Weakest: {name_text(weak[0].ends)}.")
    if reached is False:
        notes.append("The target is not reached.")
    print_records(tree if show_tree else _steps(placement), style, notes)


def map_text(landscape: survivability.RelayMap) -> str:
    """CSV with a row for each position."""
    rows = (
        f"{x!r},{y!r},{weight!r},{_power_of_ten(weight).text}\n"
        for y, weights in zip(landscape.y.tolist(), landscape.weight.tolist(), strict=True)
        for x, weight in zip(landscape.x.tolist(), weights, strict=True)
    )
    return "x,y,weight,probability\n" + "".join(rows)


def _steps(placement: survivability.Placement) -> list[Record]:
    def row(name: str, place: list[Cell], result: survivability.PacketConnectivity) -> Record:
        values = [name, *place, *_connectivity(result).values()]
        return dict(zip(("relay", "x", "y", "U", "U'"), values, strict=True))

    # With --refine a relay is listed where it stands in the end.
    rows = [
        {**row(name_text(relay.name), [_metres(relay.x), _metres(relay.y)], step.connectivity)}
        | {"gain": _short(step.gain)}
        | ({} if step.covers is None else {"covers": ", ".join(map(name_text, step.covers))})
        for relay, step in zip(placement.relays, placement.steps, strict=True)
    ]
    blanks: dict[str, Cell] = dict.fromkeys(rows[0], "") if rows else {}
    return [blanks | {**row("none", ["", ""], placement.before)}, *rows]


def _connectivity(result: survivability.PacketConnectivity) -> dict[str, Cell]:
    return {"weight": _short(result.weight), "probability": _power_of_ten(result.weight)}


def _link(link: survivability.RadioLink) -> Record:
    source, target = map(name_text, link.ends)
    chances = {"p": _power_of_ten(link.weight), "q": _short(link.q)}
    return {"source": source, "target": target, "length": _metres(link.length), **chances}


def _metres(value: float) -> Math:
    return Math(f"{value:z.2f}", f"{value:z.2f}")


def _short(value: float) -> Math:
    if math.isinf(value):
        return Math(str(value), str(value).replace("inf", r"\infty"))
    return rounded(float(f"{value:.{_DIGITS}g}"))


def _power_of_ten(weight: float) -> Math:
    """10^-weight, also where a float would underflow."""
    value = Context(prec=_DIGITS, Emin=MIN_EMIN).power(10, -Decimal(weight))
    mantissa, _, exponent = format(value, "f" if weight < 4 else "g").partition("e")
    if not exponent:
        return Math(mantissa, mantissa)
    return Math(f"{mantissa}e{exponent}", rf"{mantissa} \times 10^{{{exponent}}}")
