"""What the benchmarks share: fair measurements, and a Markdown table of them."""

import argparse
import multiprocessing
import os
import platform
import resource
import sys
import time
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import psutil


class Measurement(NamedTuple):
    """`seconds` is None if the work did not finish; `failure` then says why."""

    seconds: float | None = None
    peak_bytes: int = 0
    answer: Any = None
    failure: str = ""

    def __str__(self):
        if self.seconds is None:
            return self.failure
        return f"{self.seconds:.3g} s, {self.peak_bytes / 2**20:,.0f} MiB"


class Bench(NamedTuple):
    runs: int
    timeout: float
    quick: bool

    @classmethod
    def from_command_line(cls, description):
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument("--runs", type=int, default=3, help="take the best of so many")
        parser.add_argument("--timeout", type=float, default=120, help="seconds for one run")
        parser.add_argument("--quick", action="store_true", help="small inputs, as a trial")
        return cls(**vars(parser.parse_args()))

    def measure(self, prepare, *arguments):
        """The best run, each in a fresh process.

        `prepare(*arguments)`, a module-level function, is not timed: it imports, builds the
        input, and returns the function to time, whose result is the answer.
        """
        results = []
        for _ in range(self.runs):
            result = self._run_once(prepare, arguments)
            if result.seconds is None:
                return result
            results.append(result)
        return min(results, key=lambda result: result.seconds)

    def _run_once(self, prepare, arguments):
        context = multiprocessing.get_context("spawn")
        receiver, sender = context.Pipe(duplex=False)
        child = context.Process(target=_run, args=(sender, prepare, arguments))
        child.start()
        sender.close()
        try:
            receiver.recv()  # The time limit starts when the preparation ends.
            if not receiver.poll(self.timeout):
                return Measurement(failure=f"over {self.timeout:g} s")
            return receiver.recv()
        except EOFError:
            child.join()
            return Measurement(failure=f"failed (exit {child.exitcode})")
        finally:
            child.kill()
            child.join()


def _run(sender, prepare, arguments):
    work = prepare(*arguments)
    sender.send("prepared")
    start = time.perf_counter()
    answer = work()
    seconds = time.perf_counter() - start
    sender.send(Measurement(seconds, _peak_bytes(), answer))


def _peak_bytes():
    """Of this process, or of the largest that it started."""
    unit = 1 if sys.platform == "darwin" else 1024
    own, children = (
        resource.getrusage(who).ru_maxrss
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    # On Linux `ru_maxrss` starts from the size of the parent.
    if (status := Path("/proc/self/status")).exists():
        own = int(status.read_text().partition("VmHWM:")[2].split()[0])
    return unit * max(own, children)


def ratio(ours, theirs):
    """Our time as a share of theirs."""
    return "-" if None in (ours.seconds, theirs.seconds) else f"{ours.seconds / theirs.seconds:.2g}"


def data_folder():
    """The folder of outside data sets, or None."""
    folder = os.environ.get("RELALG_DATA")
    return Path(folder) if folder and Path(folder).is_dir() else None


def print_table(header, rows):
    """Print each row as soon as it is measured."""
    print("\n| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def print_setting(bench, *peers):
    """The hardware, and the versions of relalg and of the distributions named in `peers`."""
    import relalg
    from relalg.engine.kernel import native
    from relalg.limits import processor_count

    ours = f"relalg {relalg.__version__} ({'compiled kernel' if native else 'Python twin'})"
    software = [f"Python {platform.python_version()}", ours, *(f"{p} {version(p)}" for p in peers)]
    memory = psutil.virtual_memory().total / 2**30
    print(f"{_processor()}, {processor_count()} cores, {memory:.0f} GiB, {platform.system()}.")
    print(", ".join(software) + ".")
    print(f"Best of {bench.runs}, each in a fresh process, with that process's peak memory.")


def _processor():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(models, platform.processor() or platform.machine())
