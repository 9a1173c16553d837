"""What only a real process shows: signals, pipes, terminals, encodings and imports."""

import os
import select
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from relalg import __version__
from relalg.engine.kernel import native

COMMAND = [sys.executable, "-m", "relalg"]
PATIENCE = 60  # Only so that a fault ends the test.
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


def run(line, environment=None, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    environment = os.environ | (environment or {})
    result = subprocess.run(COMMAND + line.split(), env=environment, timeout=PATIENCE, **options)
    return result.returncode, result.stdout, result.stderr


def test_version_names_the_engine():
    engine = "compiled kernel" if native else "Python twin"
    assert run("--version", text=True) == (0, f"relalg {__version__} ({engine})\n", "")
    assert b"(Python twin)" in run("--version", {"RELALG_PURE": "1"})[1]


def test_standard_input():
    assert run("poly -", input="a b\nb c\n", text=True) == (0, "R = p**2\n", "")


@pytest.mark.parametrize(
    ("line", "needed"),
    [
        ("poly petersen --latex", {"flint", "networkx"}),
        ("eval petersen -p 0.9", {"flint", "networkx"}),
        ("--help", {"flint"}),
    ],
)
def test_slow_imports_are_avoided(line, needed):
    code, _, imports = run(line, {"PYTHONPROFILEIMPORTTIME": "1"}, text=True)
    packages = {entry.split("|")[-1].strip().split(".")[0] for entry in imports.splitlines()}
    assert code == 0
    assert packages & {"flint", "networkx", "sympy", "rich", "matplotlib", "dd", "lark"} <= needed
    assert "relalg" in packages


@pytest.mark.parametrize(
    ("limit", "cause"), [("--memory 30M", "memory limit of 30 MiB"), ("--seconds 1.5", "limit")]
)
def test_too_large(limit, cause):
    code, out, err = run(f"poly grid:20x20 {limit}", text=True)
    assert (code, out, err.count("\n")) == (3, "", 1)  # And so no progress bar in a pipe.
    assert err.startswith("relalg: too large: ")
    assert cause in err


@posix
@pytest.mark.parametrize("pure", ["", "1"], ids=["default", "twin"])
def test_ctrl_c_once_the_progress_bar_shows(pure):
    screen, terminal = os.openpty()
    with subprocess.Popen(
        [*COMMAND, "poly", "grid:13x40", "--seconds", str(PATIENCE)],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "RELALG_PURE": pure, "TTY_INTERACTIVE": "1"},
        # A shell starts background jobs with the signal ignored, and children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown, interrupted = b"", False
        with suppress(OSError):  # Linux ends a terminal's output with an error.
            while select.select([screen], [], [], PATIENCE)[0] and (more := os.read(screen, 4096)):
                shown += more
                if b"0:00:0" in shown and not interrupted:
                    process.send_signal(signal.SIGINT)
                    interrupted = True
        os.close(screen)
        assert (process.wait(PATIENCE), process.stdout.read()) == (130, b"")
    assert b"Traceback" not in shown
    assert b"\x1b[?25h" in shown  # The cursor is given back.


@posix
def test_a_broken_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        assert run("poly petersen", stdout=pipe) == (141, None, b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_an_error():
    with open("/dev/full", "wb") as full:
        code, _, err = run("poly petersen", stdout=full)
    assert (code, err.count(b"\n")) == (2, 1)
    assert b"No space left" in err


def test_a_terminal_that_lacks_the_letters():
    code, _, err = run("poly petersen -t 東,0", {"PYTHONIOENCODING": "latin-1"})
    assert (code, err) == (2, rb"relalg: error: the terminal '\u6771' is not a node" + b"\n")
