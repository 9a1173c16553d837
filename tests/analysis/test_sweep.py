import _thread
import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count, islice
from multiprocessing import get_context
from pathlib import Path

import loky
import networkx as nx
import psutil
import pytest

import relalg as ra

ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(ra.__file__).parents[1])}


@pytest.fixture
def threads():
    with ThreadPoolExecutor(2) as executor:
        yield executor


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_an_endless_stream_is_swept_lazily_in_order_by_other_processes():
    sizes = count(3)
    results = ra.sweep(
        lambda system: (ra.polynomial(system).counts[-2], os.getpid()),
        (ra.Network(nx.cycle_graph(n % 9 + 3)) for n in sizes),
        workers=2,
    )
    assert next(sizes) == 3
    trees, workers = zip(*islice(results, 300), strict=True)
    assert trees == tuple(n % 9 + 3 for n in range(4, 304))
    assert next(sizes) < 1200
    assert os.getpid() not in workers
    results.close()
    assert all(map(has_ended, workers))


def test_no_kind_of_bad_item_stops_the_rest():
    class Local(Exception):
        def __init__(self, first, second):
            super().__init__(first + second)

    def work(item):
        if item == "crash":
            os._exit(1)
        if item == "odd error":
            raise Local("a", "b")
        if item == "warning":
            warnings.warn("take care", ra.InputWarning, stacklevel=1)
        actions = {"exit": sys.exit, "lock": threading.Lock, "warning": int}
        return actions[item]() if item in actions else 6 // item

    bad = [0, "crash", "exit", "lock", "odd error", threading.Lock()]
    with pytest.warns(ra.InputWarning, match="take care"):
        results = list(ra.sweep(work, [*[1] * 40, *bad, "warning", *[2] * 40], workers=2))
    assert results[:40] + results[46:] == [6] * 40 + [0] + [3] * 40
    causes = ["ZeroDivision", "worker died", "SystemExit", "sent back", "'ab'", "cannot be sent"]
    for index, (failure, cause) in enumerate(zip(results[40:46], causes, strict=True), 40):
        assert (type(failure), failure.index) == (ra.SweepFailure, index)
        assert cause in str(failure)


def test_failures_can_be_raised(threads):
    results = ra.sweep(ra.read, ["triangle", "no such graph"], executor=threads, errors="raise")
    assert len(next(results).components) == 3
    with pytest.raises(ra.SweepFailure, match="item 1: there is no file") as caught:
        next(results)
    assert isinstance(caught.value.error, ra.InputError)


def test_a_broken_source_is_reported_after_the_results_before_it(threads):
    results = ra.sweep(abs, (6 // n for n in (3, 2, 1, 0, 5)), executor=threads)
    assert list(islice(results, 3)) == [2, 3, 6]
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_slow_items_after_quick_ones_keep_their_order(threads, monkeypatch):
    monkeypatch.setattr("relalg.analysis.sweep.batches._LONGEST_BATCH_SECONDS", 0.002)
    results = ra.sweep(lambda n: time.sleep(0.003 * (n > 300)) or n, range(350), executor=threads)
    assert list(results) == list(range(350))


def test_the_users_process_pool_takes_lambdas_and_stays_open():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert list(ra.sweep(lambda n: -n, [1, 2], executor=pool)) == [-1, -2]
        with pytest.raises(ra.RelalgError, match="the workers failed at item 0"):
            list(ra.sweep(os._exit, [1], executor=pool))


def test_the_time_limit_ends_the_sweep(threads):
    with ra.limits(seconds=0.2), pytest.raises(ra.TooLarge, match="sweeping"):
        list(ra.sweep(abs, count(), executor=threads))


def test_the_memory_limit_binds_each_item(threads):
    with ra.limits(memory=2**22):
        (result,) = ra.sweep(ra.polynomial, [ra.Network(nx.path_graph(4000))], executor=threads)
    assert isinstance(result.error, ra.TooLarge)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (([1], abs), {}, "a function and then the systems"),
        ((abs, "petersen"), {}, "collection"),
        ((abs, [1]), {"workers": 0}, "workers"),
        ((abs, [1]), {"executor": 4}, "executor"),
        ((threading.Lock().acquire, [1]), {}, "ThreadPoolExecutor"),
    ],
)
def test_bad_arguments_are_refused_at_once(arguments, options, message):
    with pytest.raises(ra.InputError, match=message):
        ra.sweep(*arguments, **options)


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
@pytest.mark.parametrize("ending", [None, "SIGINT", "SIGKILL"])
def test_a_script_needs_no_guard_and_leaves_no_worker(tmp_path, ending):
    (script := tmp_path / "script.py").write_text(
        "import os, time, relalg as ra\n"
        "def work(seconds): return time.sleep(seconds) or os.getpid()\n"
        "results = ra.sweep(lambda seconds: work(seconds), [0, 600], workers=1)\n"
        "print(next(results), flush=True)\n" + "next(results)\n" * bool(ending)
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, script], env=ENVIRONMENT, **pipes) as process:
        try:
            worker = int(process.stdout.readline())
            if ending:
                process.send_signal(getattr(signal, ending))
            assert (process.wait(60) == 0) == (ending is None)
        finally:
            process.kill()
    wait_until(lambda: has_ended(worker))


def test_ctrl_c_waits_until_the_workers_have_started_and_then_ends_them(monkeypatch):
    submit, started = loky.ProcessPoolExecutor.submit, []

    def interrupted(pool, *arguments):
        # As when another thread takes the signal, which the main one has blocked.
        _thread.interrupt_main()
        submit(pool, *arguments)
        started.extend(pool._processes)

    monkeypatch.setattr(loky.ProcessPoolExecutor, "submit", interrupted)
    with pytest.raises(KeyboardInterrupt):
        next(ra.sweep(abs, [1], workers=2))
    assert [has_ended(pid) for pid in started] == [True, True]


def test_a_dask_cluster_that_loses_a_worker_agrees_with_a_local_run(tmp_path):
    distributed = pytest.importorskip("distributed")
    systems = [ra.Network(nx.gnm_random_graph(7, 12, seed)) for seed in range(120)]
    held = tmp_path / "held"

    def work(item):
        index, system = item
        if index == 60 and not held.exists():
            (tmp_path / "draft").write_text(str(os.getpid()))
            (tmp_path / "draft").rename(held)
            time.sleep(600)
        return ra.polynomial(system)

    def end_the_worker_at_work():
        wait_until(held.exists)
        next(worker for worker in workers if worker.pid == int(held.read_text())).kill()

    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=0, scheduler_port=0, **options) as cluster:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
        command += ["--host=127.0.0.1", "--nthreads=1", "--no-nanny", "--no-dashboard"]
        command += [f"--local-directory={tmp_path}"]
        workers = [subprocess.Popen(command, env=ENVIRONMENT) for _ in range(2)]
        try:
            with distributed.Client(cluster) as client, ThreadPoolExecutor(1) as helper:
                client.wait_for_workers(2, timeout=90)
                ended = helper.submit(end_the_worker_at_work)
                with ra.limits(seconds=90):
                    results = list(ra.sweep(work, enumerate(systems), executor=client))
                ended.result()
                assert len(client.nthreads()) == 1
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert results == list(ra.sweep(ra.polynomial, systems, workers=1))
    assert results[60] == ra.polynomial(systems[60])
