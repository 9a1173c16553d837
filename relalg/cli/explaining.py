"""The flag --explain, which a command receives as `explain`."""

from typing import Any

import click

from relalg.analysis.routes import MethodChoice, choose_method
from relalg.model.system import System

explain_option = click.option(
    "--explain", is_flag=True, help="Say on standard error which method ran, and why."
)


def explained(system: System, method: str, p: Any = None) -> dict[str, str]:
    """Print the method that answers at `p`, or for the polynomial; return it as keys for JSON."""
    choice = choose_method(system, p) if method == "auto" else MethodChoice(method, "as asked")
    click.echo(f"relalg: method {choice}", err=True)
    return {"method": choice.method, "reason": choice.reason}
