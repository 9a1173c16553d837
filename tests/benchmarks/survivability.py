"""The survivability models, and a sweep over the connected graphs on 8 nodes."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from tests.benchmarks.harness import Bench, data_folder, print_setting, print_table
from tests.benchmarks.networks import loaded_relalg

P = 0.9


def dead_curve(family, remove):
    import networkx as nx

    curve = loaded_relalg().survivability.dead_curve
    graph = {
        "scale-free": nx.barabasi_albert_graph(1000, 3, seed=1),
        "random geometric": nx.random_geometric_graph(1000, 0.08, seed=1),
    }[family]
    return lambda: curve(graph, remove)[-1]


def our_pairs(file):
    ra = loaded_relalg()
    network, pair_matrix = ra.read(file), ra.survivability.pair_matrix
    return lambda: sum(pair_matrix(network, P).values())


def pairs_one_by_one(file):
    from itertools import combinations

    ra = loaded_relalg()
    graph = ra.read(file).graph
    return lambda: sum(
        ra.reliability(ra.Network(graph, pair), P) for pair in combinations(graph, 2)
    )


def relay(seed, by_grid):
    import numpy as np

    from relalg.survivability import Radio, place_relays_globally, relay_map

    points, radio = np.random.default_rng(seed).uniform(0, 1000, (7, 2)), Radio(bit_rate=200)
    if by_grid:
        return lambda: float(relay_map(points, radio, 200, area=(0, 1000, 0, 1000)).weight.min())
    return lambda: place_relays_globally(points, radio).after.weight


def sweep(geng, nodes):
    """The whole command, with its start-up."""
    stream = subprocess.check_output([geng, "-cq", str(nodes)])
    command = [sys.executable, "-m", "relalg", "sweep", "-", "--best", "--json"]

    def run():
        output = subprocess.check_output(command, input=stream, cwd=Path(__file__).parents[2])
        return sum(size["systems"] for size in json.loads(output)["classes"])

    return run


def rows(bench):
    for family in ("scale-free", "random geometric"):
        for remove in ("edges", "nodes"):
            ours = bench.measure(dead_curve, family, remove)
            assert ours.answer == 1
            yield f"dead nodes, 1,000-node {family} graph, {remove} removed", ours, ""
    if folder := data_folder():
        file = str(folder / "topology-zoo/gml/Surfnet.gml")
        ours, plain = bench.measure(our_pairs, file), bench.measure(pairs_one_by_one, file)
        assert abs(ours.answer - plain.answer) < 1e-9
        yield "pair matrix of Surfnet, 50 nodes", ours, f"pair by pair: {plain}"
    for seed in range(1 if bench.quick else 3):
        ours, grid = (bench.measure(relay, seed, by_grid) for by_grid in (False, True))
        assert ours.answer <= 1.01 * grid.answer
        beside = f"U is {ours.answer / grid.answer:.3f} of the best on a 200x200 grid: {grid}"
        yield f"one relay among 7 ground nodes, seed {seed}", ours, beside
    if geng := shutil.which("nauty-geng") or shutil.which("geng"):
        nodes, graphs = (6, 112) if bench.quick else (8, 11_117)
        ours = bench.measure(sweep, geng, nodes)
        assert ours.seconds is None or ours.answer == graphs
        yield f"`relalg sweep --best`, the {graphs:,} connected graphs on {nodes} nodes", ours, ""


if __name__ == "__main__":
    bench = Bench.from_command_line(__doc__)
    print_setting(bench)
    print_table(["Problem", "relalg", "Beside it"], rows(bench))
