"""Runs a command, and turns each way that it can end into one line and an exit code."""

import io
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress

import click

from relalg.cli.exit_code import ExitCode
from relalg.cli.group import group
from relalg.errors import InputWarning, RelalgError, TooLarge
from relalg.report.tables import printable


def run(arguments: Sequence[str] | None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = lambda message, *_, **__: _report("warning", message)
            return _invoke(list(sys.argv[1:] if arguments is None else arguments))
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return ExitCode.BAD_INPUT
    except click.ClickException as error:
        _report("error", error.format_message())
        return ExitCode.BAD_INPUT
    except (TooLarge, MemoryError) as error:
        _report("too large", str(error) or "the system has no more memory to give")
        return ExitCode.TOO_LARGE
    except RelalgError as error:
        _report("error", error)
        return ExitCode.BAD_INPUT
    except BrokenPipeError:
        _discard_output()
        return ExitCode.BROKEN_PIPE
    except OSError as error:
        _report("error", error)
        _discard_output()
        return ExitCode.BAD_INPUT
    except Exception as error:
        if os.environ.get("RELALG_DEBUG"):
            raise
        _report("internal error", f"{error!r}; please report it (RELALG_DEBUG=1 shows where)")
        return ExitCode.INTERNAL_ERROR


def _invoke(arguments: list[str]) -> int:
    # click's own `main` would exit with 1 on Ctrl-C and on a broken pipe.
    try:
        with group.make_context("relalg", arguments) as context:
            return int(group.invoke(context) or ExitCode.SUCCESS)
    except click.exceptions.Exit as stop:
        return stop.exit_code


def _report(kind: str, message: object) -> None:
    line = printable(" ".join(str(message).splitlines()))
    with suppress(OSError):
        click.echo(f"relalg: {kind}: {line}", file=sys.stderr, err=True)


def _discard_output() -> None:
    """Python flushes standard output at exit, and would complain of the same fault again."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
