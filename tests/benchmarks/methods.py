"""The classical methods: two set problems, and how far each method reaches in a fixed time."""

import sys

from tests.benchmarks.harness import Bench, print_setting, print_table
from tests.benchmarks.networks import grid_edges, loaded_relalg
from tests.reference import load

SECONDS_FOR_REACH = 3


def solved(method, edges, terminals):
    ra = loaded_relalg()
    ra.polynomial(ra.read("triangle"), method=method)
    return lambda: ra.polynomial(ra.Network(edges, terminals), method=method)


def problem_rows(bench):
    mesh, n = load("sensor_mesh")["cases"][bench.quick], 4 if bench.quick else 5
    problems = [
        (
            "decomposition",
            f"Sensor mesh, {len(mesh['edges'])} links",
            mesh["edges"],
            mesh["terminals"],
        ),
        ("bipartite", f"{n}x{n} grid, corner to corner", grid_edges(n), [0, n * n - 1]),
    ]
    for method, name, edges, terminals in problems:
        ours, engine = (bench.measure(solved, m, edges, terminals) for m in (method, "frontier"))
        if ours.seconds is not None and ours.answer != engine.answer:
            sys.exit(f"{method} and the engine differ on: {name}")
        yield name, f"`{method}`", ours, engine


def reach(method, corners, seconds):
    """The largest of the grids 2x2, 2x3, 3x3, 3x4, ... whose polynomial is found in time."""
    import networkx as nx

    ra, largest = loaded_relalg(), "-"
    for total in range(4, 20):
        rows, columns = total // 2, total - total // 2
        ends = [(0, 0), (rows - 1, columns - 1)] if corners else None
        network = ra.Network(nx.grid_2d_graph(rows, columns), ends)
        try:
            with ra.limits(seconds=seconds):
                found = ra.polynomial(network, method=method)
        except (ra.TooLarge, ra.NotApplicable):
            break
        if found != ra.polynomial(network, method="frontier"):
            sys.exit(f"{method} is wrong on the {rows}x{columns} grid")
        largest = f"{rows}x{columns} ({len(network.components)} links)"
    return largest


def main():
    from relalg.analysis.solvers import CLASSICAL_METHODS

    bench = Bench.from_command_line(__doc__)
    print_setting(bench)
    print_table(["Exact polynomial of", "Method", "Time", "`frontier`"], problem_rows(bench))
    seconds = 0.1 if bench.quick else SECONDS_FOR_REACH
    print_table(
        [f"Largest grid in {seconds:g} s", "Corner to corner", "All-terminal"],
        (
            [f"`{method}`", reach(method, True, seconds), reach(method, False, seconds)]
            for method in CLASSICAL_METHODS
        ),
    )


if __name__ == "__main__":
    main()
