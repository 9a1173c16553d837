"""The top event's probability for the Aralia fault trees, beside SCRAM. Reading is included.

Needs RELALG_DATA, and the command `scram`. SCRAM alone takes minutes, so each tree runs once.
"""

import math
import os
import shutil
import subprocess
import sys
from xml.etree import ElementTree

from tests.benchmarks.harness import Bench, data_folder, print_setting, print_table, ratio
from tests.reference import load

SCRAM = ["scram", "--bdd", "--probability", "true", "-l", "1"]
QUICK = ["baobab1", "chinese", "das9601", "edfpa15b"]
# The published figures have six digits.
TOLERANCE = 2e-5


def processor_seconds():
    """Of this process and its children."""
    return sum(os.times()[:4])


def with_processor_time(work):
    def timed():
        start = processor_seconds()
        return work(), processor_seconds() - start

    return timed


def ours(path):
    import relalg as ra

    ra.unreliability(ra.read(path.with_name("chinese.xml")))  # Loads the modules.
    return with_processor_time(lambda: ra.unreliability(ra.read(path)))


def scram(path, timeout):
    def run():
        report = subprocess.run([*SCRAM, path], capture_output=True, check=True, timeout=timeout)
        return float(
            ElementTree.fromstring(report.stdout).find(".//sum-of-products").get("probability")
        )

    return with_processor_time(run)


def rows(bench, folder):
    cases = load("aralia_probabilities")["cases"]
    pairs = []
    for case in (case for case in cases if not bench.quick or case["name"] in QUICK):
        path, expected = folder / f"{case['name']}.xml", case["top_probability"]
        pair = bench.measure(ours, path), bench.measure(scram, path, bench.timeout - 1)
        values = [result.answer[0] for result in pair if result.answer]
        if not all(math.isclose(value, expected, rel_tol=TOLERANCE) for value in values):
            sys.exit(f"{case['name']}: expected {expected}, but relalg and SCRAM give {values}")
        yield case["name"], expected, *pair, ratio(*pair)
        if len(values) == len(pair):
            pairs.append(pair)
    for label, seconds in [
        ("time", lambda r: r.seconds),
        ("processor time", lambda r: r.answer[1]),
    ]:
        mine, theirs = (sum(seconds(pair[side]) for pair in pairs) for side in (0, 1))
        share = f"{mine / theirs:.2g}" if theirs else "-"
        yield f"{label}, {len(pairs)} trees", "", f"{mine:.3g} s", f"{theirs:.3g} s", share


def main():
    bench = Bench.from_command_line(__doc__)
    if not any(argument.startswith("--runs") for argument in sys.argv):
        bench = bench._replace(runs=1)
    if data_folder() is None or not shutil.which("scram"):
        sys.exit("this needs the Aralia trees in RELALG_DATA/aralia, and the command scram")
    print_setting(bench, "dd")
    version = subprocess.run(["scram", "--version"], capture_output=True, text=True, check=True)
    print(version.stdout.splitlines()[0])
    header = ["Tree", "Top event", "relalg", "SCRAM", "Ratio"]
    print_table(header, rows(bench, data_folder() / "aralia"))


if __name__ == "__main__":
    main()
