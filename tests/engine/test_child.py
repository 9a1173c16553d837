"""Work in a child process: limits, Ctrl-C, and the places that it may be started from."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import relalg as ra
from relalg.engine.child import in_child
from relalg.limits import reserve

ENVIRONMENT = {**os.environ, "PYTHONPATH": str(Path(ra.__file__).parents[1])}
ENDLESS = """
import relalg as ra
rows = [[(row, column) for column in range(40)] for row in range(40)]
try:
    with ra.limits(memory=2**30):
        ra.reliability(ra.from_paths(rows) & ra.from_paths(zip(*rows)), 0.5)
except KeyboardInterrupt:
    print("interrupted")
"""
UNGUARDED = """
import multiprocessing
from relalg.engine.child import in_child
print("started", flush=True)
print(in_child("adding", sum, [1, 2]), flush=True)
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply(in_child, ["adding", sum, [3, 4]]))
"""
posix_only = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals and fork")


def test_the_time_limit_ends_the_child():
    before = set(psutil.Process().children())
    with pytest.raises(ra.TooLarge, match="waiting passed the time limit"), ra.limits(seconds=0.2):
        in_child("waiting", time.sleep, 600)
    assert set(psutil.Process().children()) <= before


def test_the_memory_limit_passes_to_the_child():
    with pytest.raises(ra.TooLarge, match="a table needs more"), ra.limits(memory=2**24):
        in_child("reserving", reserve, 2**25, "a table")


@posix_only
def test_a_child_that_the_system_ends_is_too_large():
    with pytest.raises(ra.TooLarge, match="ended by the system"):
        in_child("working", signal.raise_signal, signal.SIGKILL)


def test_a_child_that_cannot_start_is_reported(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    with pytest.raises(ra.RelalgError, match="adding needs a child process"):
        in_child("adding", sum, [1, 2])


def test_any_other_failure_is_reported():
    with pytest.raises(ra.RelalgError, match=r"dividing failed .*ZeroDivisionError"):
        in_child("dividing", divmod, 1, 0)


@posix_only
def test_a_script_needs_no_guard_and_a_pool_worker_may_have_a_child(tmp_path):
    (script := tmp_path / "script.py").write_text(UNGUARDED)
    run = subprocess.run([sys.executable, script], env=ENVIRONMENT, capture_output=True, text=True)
    assert (run.stdout.split(), run.stderr) == (["started", "3", "7"], "")


@posix_only
def test_ctrl_c_leaves_nothing_behind(tmp_path):
    parent = psutil.Popen(
        [sys.executable, "-c", ENDLESS],
        env={**ENVIRONMENT, "TMPDIR": str(tmp_path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not any(sum(child.cpu_times()[:2]) > 0.1 for child in parent.children()):
        assert parent.poll() is None
        time.sleep(0.02)
    (child,) = parent.children()
    parent.send_signal(signal.SIGINT)
    assert parent.communicate()[0] == b"interrupted\n"
    assert not child.is_running()
    assert not list(tmp_path.iterdir())
