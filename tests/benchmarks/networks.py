"""Reliability of grids, beside Graphillion and RePyability, and of real and long networks."""

import math
import os
import random
import subprocess
import sys
import warnings
from pathlib import Path

import networkx as nx

from tests.benchmarks.harness import Bench, data_folder, print_setting, print_table, ratio

P = 0.9


def grid_edges(rows, columns=None):
    """Row by row, on nodes numbered from 0."""
    columns = columns or rows
    edges = []
    for node in range(rows * columns):
        if (node + 1) % columns:
            edges.append((node, node + 1))
        if node + columns < rows * columns:
            edges.append((node, node + columns))
    return edges


def diagonal_grid_edges(n):
    """Diagonal by diagonal: the best order that we know for Graphillion."""
    return sorted(grid_edges(n), key=lambda edge: [(v // n + v % n, v) for v in edge])


def series_parallel_edges(size):
    """One edge, then random edges doubled or subdivided."""
    generator = random.Random(0)
    edges = [(0, 1)]
    for node in range(2, size + 1):
        index = generator.randrange(len(edges))
        tail, head = edges[index]
        if generator.random() < 0.5:
            edges[index], tail = (tail, node), node
        edges.append((tail, head))
    return edges


def shuffled(edges):
    """The same graph with its nodes renamed and its edges in random order and direction."""
    generator = random.Random(0)
    nodes = sorted({node for edge in edges for node in edge})
    names = dict(zip(nodes, generator.sample(nodes, len(nodes)), strict=True))
    return [
        tuple(names[node] for node in generator.sample(edge, 2))
        for edge in generator.sample(edges, len(edges))
    ]


def opposite_corners(edges):
    graph = nx.Graph(edges)
    corner = min(graph, key=graph.degree)
    distances = nx.shortest_path_length(graph, corner)
    return [corner, max(distances, key=distances.get)]


def loaded_relalg():
    """relalg imports its parts on first use, so it is used once before the clock starts."""
    import relalg as ra

    warnings.simplefilter("ignore", ra.InputWarning)
    small = ra.read("grid:4x4")
    ra.polynomial(small)
    ra.reliability(small, P)
    return ra


def our_polynomial(edges, terminals=None):
    ra = loaded_relalg()
    return lambda: ra.polynomial(ra.Network(edges, terminals))


def our_float(edges, terminals=None, p=P):
    ra = loaded_relalg()
    return lambda: ra.reliability(ra.Network(edges, terminals), p)


def our_files(files):
    ra = loaded_relalg()
    return lambda: [ra.polynomial(ra.read(file)) for file in files]


def our_command(*arguments):
    command = [Path(sys.executable).with_name("relalg"), *arguments]
    return lambda: subprocess.run(command, check=True, capture_output=True).stdout


def graphillion_float(edges, threads):
    os.environ["OMP_NUM_THREADS"] = str(threads)
    from graphillion import GraphSet, Universe

    Universe.set_universe(edges, traversal="as-is")
    probabilities = dict.fromkeys(edges, P)
    nodes = sorted({node for edge in edges for node in edge})
    return lambda: GraphSet.reliability(probabilities, nodes)


def repyability_float(edges, terminals):
    from repyability import Network

    def solve(edges, terminals):
        links = {f"link {index}": (*edge, 1 - P) for index, edge in enumerate(edges)}
        return float(Network(links, *terminals).sf())

    solve(grid_edges(5), [0, 24])
    return lambda: solve(edges, terminals)


def fastest(results):
    return min(results, key=lambda result: result.seconds or math.inf)


def beside(bench, peers, edges, terminals=None):
    """Our polynomial and our float, each with its time as a share of each peer's."""
    whole = bench.measure(our_polynomial, edges, terminals)
    single = bench.measure(our_float, edges, terminals)
    values = [*(peer.answer for peer in peers), single.answer, whole.answer and whole.answer(P)]
    finished = [value for value in values if value is not None]
    if not all(math.isclose(value, finished[0], rel_tol=1e-9) for value in finished):
        sys.exit(f"the answers differ: {values}")
    for ours in (whole, single):
        yield ours
        yield " / ".join(ratio(ours, peer) for peer in peers)


def grid_rows(bench):
    for n in (5, 7) if bench.quick else (10, 11, 12):
        peers = [
            fastest(bench.measure(graphillion_float, edges, t) for t in {1, os.cpu_count()})
            for edges in (grid_edges(n), diagonal_grid_edges(n))
        ]
        yield f"{n}x{n}", *peers, *beside(bench, peers, shuffled(grid_edges(n)))


def two_terminal_rows(bench):
    n = 6 if bench.quick else 10
    peer = fastest(
        bench.measure(repyability_float, edges, [0, n * n - 1])
        for edges in (grid_edges(n), diagonal_grid_edges(n))
    )
    edges = shuffled(grid_edges(n))
    yield f"{n}x{n}", peer, *beside(bench, [peer], edges, opposite_corners(edges))


def long_rows(bench):
    scale = 100 if bench.quick else 1000
    for name, small, large in [
        ("3 x {:,} grid", scale, 10 * scale),
        ("series-parallel, {:,} edges", 10 * scale, 100 * scale),
    ]:
        make = series_parallel_edges if "series" in name else lambda size: grid_edges(size, 3)
        first, second = (
            bench.measure(our_float, shuffled(make(size)), None, 0.99) for size in (small, large)
        )
        yield name.format(small), first, ""
        yield name.format(large), second, ratio(second, first)


def real_rows(bench):
    import topohub

    from tests.reference import load

    if folder := data_folder():
        files = sorted(folder.glob("topology-zoo/graphml/*.graphml"))[: 10 if bench.quick else None]
        kdl = folder / "topology-zoo/graphml/Kdl.graphml"
        yield (
            f"Topology Zoo, {len(files)} GraphML files, with reading",
            bench.measure(our_files, files),
        )
        yield "Kdl (754 nodes), with reading", bench.measure(our_files, [kdl])
    else:
        print("RELALG_DATA is not set, so the Topology Zoo is left out", file=sys.stderr)
    for name in ("backbone/africa", "backbone/south_america", "gabriel/150/0"):
        edges = [(edge["source"], edge["target"]) for edge in topohub.get(name)["edges"]]
        yield (
            f"TopoHub `{name}` ({len(edges)} links)",
            bench.measure(our_polynomial, shuffled(edges)),
        )
    if not bench.quick:
        yield "13x13 grid", bench._replace(runs=1).measure(our_polynomial, shuffled(grid_edges(13)))
    mesh = load("sensor_mesh")["cases"][0]
    result = bench.measure(our_polynomial, mesh["edges"], mesh["terminals"])
    if result.answer and list(result.answer.coefficients) != mesh["polynomial"]:
        sys.exit("the polynomial of the sensor mesh differs from the reference")
    yield "Sensor mesh (27 nodes, two terminals)", result
    yield "`relalg poly petersen`, whole process", bench.measure(our_command, "poly", "petersen")


def main():
    bench = Bench.from_command_line(__doc__)
    print_setting(bench, "graphillion", "repyability")
    ours = ["relalg, polynomial", "Ratio", "relalg, one float", "Ratio"]
    graphillion = ["Graphillion, by rows", "Graphillion, by diagonals"]
    print_table(["All terminals", *graphillion, *ours], grid_rows(bench))
    print_table(["Corner to corner", "RePyability", *ours], two_terminal_rows(bench))
    print_table(["Exact polynomial of", "relalg"], real_rows(bench))
    print_table(["One float for", "relalg", "Growth"], long_rows(bench))


if __name__ == "__main__":
    main()
