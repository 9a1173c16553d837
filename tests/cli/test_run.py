"""How each way of ending becomes an exit code."""

import click
import pytest

from relalg import NotApplicable, TooLarge
from relalg.cli.commands import poly
from relalg.cli.exit_code import ExitCode
from relalg.cli.group import group

COMMANDS = group.list_commands(click.Context(group))


@pytest.mark.parametrize(
    ("error", "code", "message"),
    [
        (NotApplicable("not\nhere"), 2, "relalg: error: not here\n"),
        (TooLarge("too wide"), 3, "relalg: too large: too wide\n"),
        (MemoryError(), 3, "relalg: too large: the system has no more memory to give\n"),
        (KeyError("x"), 70, "relalg: internal error: KeyError('x'); please report it"),
    ],
)
def test_errors(relalg, monkeypatch, error, code, message):
    def fail(**_):
        raise error

    monkeypatch.setattr(poly.command, "callback", fail)
    result = relalg("poly petersen")
    assert (result.code, result.out, result.err.count("\n")) == (code, "", 1)
    assert result.err.startswith(message)


def test_a_command_can_report_a_disagreement(relalg, monkeypatch):
    monkeypatch.setattr(poly.command, "callback", lambda **_: ExitCode.DISAGREEMENT)
    assert relalg("poly petersen") == (1, "", "")


@pytest.mark.parametrize("name", COMMANDS)
def test_help(relalg, name):
    assert f"\n  {name} " in relalg("--help").out
    code, out, _ = relalg(f"{name} -h")
    assert (code, out.split()[:3]) == (0, ["Usage:", "relalg", name])


def test_no_arguments(relalg):
    code, out, err = relalg("")
    assert (code, out) == (2, "")
    assert err.startswith("Usage: relalg")
