"""Minimal path and cut sets, beside Graphillion and SCRAM. With --all, every Aralia tree."""

import re
import shutil
import subprocess
import sys
import tempfile
import warnings
from importlib.util import find_spec
from pathlib import Path

from tests.benchmarks.harness import Bench, data_folder, print_setting, print_table, ratio

TREES = ["baobab1", "baobab2", "chinese", "das9601", "edf9201", "jbd9601"]


def grid(side):
    import networkx as nx

    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))


def our_routes(side):
    import relalg as ra

    graph, count = grid(side), ra.minimal_paths
    return lambda: count(ra.Network(graph, [0, side * side - 1])).count()


def graphillion_routes(side):
    from graphillion import GraphSet

    edges = list(grid(side).edges)

    def work():
        GraphSet.set_universe(edges, traversal="as-is")
        return GraphSet.paths(0, side * side - 1).len()

    return work


def our_cuts(file):
    import relalg as ra

    warnings.simplefilter("ignore", ra.InputWarning)
    read, cuts = ra.read, ra.minimal_cuts
    return lambda: cuts(read(file)).count()


def scram_cuts(file):
    def work():
        with tempfile.TemporaryDirectory() as folder:
            report = Path(folder, "report.xml")
            subprocess.run(["scram", "--bdd", "-l", "1000", "-o", report, file], check=True)
            with report.open() as text:
                return int(re.search(r' products="(\d+)"', text.read(1 << 20))[1])

    return work


def compared(name, ours, theirs):
    if theirs is not None and None not in (ours.answer, theirs.answer):
        assert ours.answer == theirs.answer, (name, ours.answer, theirs.answer)
    count = "-" if ours.answer is None else f"{ours.answer:,}"
    return [name, count, ours, *(["-", "-"] if theirs is None else [theirs, ratio(ours, theirs)])]


def main():
    every_tree = "--all" in sys.argv
    if every_tree:
        sys.argv.remove("--all")
    bench = Bench.from_command_line(__doc__)
    peers = ["graphillion"] if find_spec("graphillion") else []
    print_setting(bench, *peers)
    print_table(
        ["Grid, corner to corner", "Minimal paths", "relalg", "Graphillion", "Ratio"],
        (
            compared(
                f"{side}x{side}",
                bench.measure(our_routes, side),
                bench.measure(graphillion_routes, side) if peers else None,
            )
            for side in ([5] if bench.quick else [8, 9])
        ),
    )
    if not (folder := data_folder()):
        return
    files = sorted((folder / "aralia").glob("*.xml"))
    chosen = ["chinese"] if bench.quick else TREES
    with_scram = shutil.which("scram") and not every_tree
    print_table(
        ["Fault tree", "Minimal cuts", "relalg", "SCRAM, which also lists them", "Ratio"],
        (
            compared(
                file.stem,
                bench.measure(our_cuts, file),
                bench.measure(scram_cuts, file) if with_scram else None,
            )
            for file in files
            if file.stem in chosen or (every_tree and file.stem != "nus9601")
        ),
    )


if __name__ == "__main__":
    main()
