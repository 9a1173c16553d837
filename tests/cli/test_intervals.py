"""`relalg bounds` and `relalg simulate`."""

import socket
import sys
from fractions import Fraction

import pytest

import relalg as ra


def ends(cells):
    return Fraction(cells["low"]), Fraction(cells["high"])


def test_printed_bounds_hold_however_they_round(relalg):
    rows = relalg("bounds petersen -q 1/3,1e-9,1e-400 --json").json["rows"]
    for row in rows:
        exact = ra.unreliability(ra.read("petersen"), q=row["q"])
        low, high = ends(row["unreliability"])
        assert low < exact < high < exact * (1 + Fraction(1, 10**11))
        low, high = ends(row["reliability"])
        assert low < 1 - exact < high
    assert len(rows) == 3


def test_exact_bounds_with_a_value_of_its_own(relalg):
    line = "bounds 'a | b' -p 1/2 -p a=2/3 --method min-max --exact --json"
    assert ends(relalg(line).json["rows"][0]["reliability"]) == (Fraction(2, 3), Fraction(5, 6))


@pytest.mark.parametrize("command", ["bounds", "simulate"])
def test_a_fault_tree_names_its_top_event(relalg, command):
    assert "top event" in relalg(f"{command} cooling.xml").out
    assert "top_event" in relalg(f"{command} cooling.xml --json").json


def test_the_printed_seed_repeats_a_simulation(relalg):
    line = "simulate petersen -p 0.7,0.9999 --samples 1e4 --confidence 99.9999% --json"
    first = relalg(line).json
    assert relalg(f"{line} --seed {first['seed']}").json == first
    assert [row["method"] for row in first["rows"]] == ["plain", "permutation"]
    low, high = ends(first["rows"][0]["reliability"])
    assert low < ra.reliability(ra.read("petersen"), 0.7) < high


def test_a_dask_cluster_gives_the_same_result(relalg):
    distributed = pytest.importorskip("distributed")
    line = "simulate bridge.csv -q 0.3,1e-5 --samples 2e5 --seed 5 --json"
    expected = relalg(line).json
    options = {"processes": False, "protocol": "tcp", "host": "127.0.0.1", "scheduler_port": 0}
    options |= {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        assert relalg(f"{line} --scheduler {cluster.scheduler_address}").json == expected
        assert sum(worker.state.executed_count for worker in cluster.workers.values()) > 2


def test_a_scheduler_that_does_not_answer(relalg):
    pytest.importorskip("distributed")
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{own.getsockname()[1]}"
        result = relalg(f"simulate petersen -p 0.5 --seconds 1 --scheduler {address}")
    assert "cannot reach a Dask scheduler" in result.refusal


def test_a_scheduler_without_dask(relalg, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "needs Dask" in relalg("simulate petersen -p 0.5 --scheduler nowhere").refusal


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("bounds petersen", "no probability"),
        ("bounds petersen -p 0.9 --width wide", "--width"),
        ("bounds petersen -p 0.9 -k 2", "takes no k"),
        ("simulate petersen -p 0.9 --samples 1.5", "--samples"),
        ("simulate petersen -p 0.9 --confidence 95", "between 0 and 1"),
        ("simulate petersen -p 0.9 --exact", "cannot be --exact"),
    ],
)
def test_refusals(relalg, line, message):
    assert message in relalg(line).refusal
