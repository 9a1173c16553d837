"""The option --plot, which a command receives as `plot`: the name of a file, or None."""

import os
from collections.abc import Iterable

import click

from relalg.cli.bundle import Decorator
from relalg.errors import InputError, Place, quoted
from relalg.report.picture_formats import picture_format


def plot_option(subject: str) -> Decorator:
    """`subject` says what is drawn, such as "the reliability curve"."""
    return click.option(
        "--plot",
        metavar="FILE",
        callback=_checked,
        help=f"Also draw {subject}, in a file that ends in .svg, .png or .pdf.",
    )


def require_folder(file: str) -> None:
    """Refuse, before a long run rather than after it, a file that has nowhere to go."""
    if not os.path.isdir(folder := os.path.dirname(file) or "."):
        raise InputError(f"cannot write the file: there is no folder {quoted(folder)}", Place(file))


def require_free(file: str, sources: Iterable[str]) -> None:
    """`require_folder`; and refuse a file that would replace one of the command's `sources`."""
    require_folder(file)
    existing = filter(os.path.exists, sources) if os.path.exists(file) else ()
    if any(os.path.samefile(source, file) for source in existing):
        raise InputError("the output would replace its own source", Place(file))


def _checked(_context: click.Context, _option: click.Parameter, file: str | None) -> str | None:
    if file is not None:
        picture_format(file)
        require_folder(file)
    return file
