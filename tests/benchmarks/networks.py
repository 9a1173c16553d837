"""Reliability polynomials of grids, beside Graphillion, and of real networks."""

import math
import random
import subprocess
import sys
import warnings
from pathlib import Path

from tests.benchmarks.harness import Bench, data_folder, print_setting, print_table, ratio

P = 0.9


def grid_edges(n):
    """Row by row: the best order known for a frontier method."""
    edges = []
    for node in range(n * n):
        if (node + 1) % n:
            edges.append((node, node + 1))
        if node + n < n * n:
            edges.append((node, node + n))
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


def our_float(edges):
    ra = loaded_relalg()
    return lambda: ra.reliability(ra.Network(edges), P)


def our_files(files):
    ra = loaded_relalg()
    return lambda: [ra.polynomial(ra.read(file)) for file in files]


def our_command(*arguments):
    command = [Path(sys.executable).with_name("relalg"), *arguments]
    return lambda: subprocess.run(command, check=True, capture_output=True).stdout


def graphillion_float(edges):
    from graphillion import GraphSet, Universe

    Universe.set_universe(edges, traversal="as-is")
    probabilities = dict.fromkeys(edges, P)
    nodes = sorted({node for edge in edges for node in edge})
    return lambda: GraphSet.reliability(probabilities, nodes)


def grid_rows(bench):
    for n in (5, 7) if bench.quick else (10, 11):
        edges = grid_edges(n)
        peer = bench.measure(graphillion_float, edges)
        whole = bench.measure(our_polynomial, shuffled(edges))
        single = bench.measure(our_float, shuffled(edges))
        values = [peer.answer, single.answer, whole.answer and whole.answer(P)]
        finished = [value for value in values if value is not None]
        if not all(math.isclose(value, finished[0], rel_tol=1e-9) for value in finished):
            sys.exit(f"the answers for the {n}x{n} grid differ: {values}")
        yield f"{n}x{n}", peer, whole, ratio(whole, peer), single, ratio(single, peer)


def real_rows(bench):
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
    mesh = load("sensor_mesh")["cases"][0]
    result = bench.measure(our_polynomial, mesh["edges"], mesh["terminals"])
    if result.answer and list(result.answer.coefficients) != mesh["polynomial"]:
        sys.exit("the polynomial of the sensor mesh differs from the reference")
    yield "Sensor mesh (27 nodes, two terminals)", result
    yield "`relalg poly petersen`, whole process", bench.measure(our_command, "poly", "petersen")


def main():
    bench = Bench.from_command_line(__doc__)
    print_setting(bench, "graphillion")
    print_table(
        [
            "Grid",
            "Graphillion, one float",
            "relalg, polynomial",
            "Ratio",
            "relalg, one float",
            "Ratio",
        ],
        grid_rows(bench),
    )
    print_table(["Exact polynomial of", "relalg"], real_rows(bench))


if __name__ == "__main__":
    main()
