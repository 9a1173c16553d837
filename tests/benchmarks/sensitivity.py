"""Importance of all components beside one float reliability, and signatures."""

import math
import sys

from tests.benchmarks.harness import Bench, data_folder, print_setting, print_table, ratio
from tests.benchmarks.networks import grid_edges, loaded_relalg, shuffled

TREES = ("baobab1", "das9207", "edf9201", "isp9602")


def loaded(source):
    """relalg with the parts that are timed imported, and a system from edges or a file."""
    ra = loaded_relalg()
    for small in (ra.read("grid:3x3"), ra.from_paths([["a", "b"], ["a", "c"], ["b", "c"]])):
        ra.importance(small, 0.9, measure="fussell-vesely")
        ra.signature(small)
    return ra, ra.Network(source) if isinstance(source, list) else ra.read(source)


def unreliability(source, q):
    ra, system = loaded(source)
    return lambda: ra.unreliability(system, q=q)


def importance(source, q, measure):
    ra, system = loaded(source)
    return lambda: dict(ra.importance(system, q=q, measure=measure))


def signature(source):
    ra, system = loaded(source)
    return lambda: ra.signature(system)


def check_birnbaum(source, q, values):
    """The greatest is a difference of two unreliabilities that hardly cancels."""
    ra, system = loaded(source)
    name = max(values, key=values.get)
    up, down = (ra.unreliability(system.given(**{key: [name]}), q=q) for key in ("up", "down"))
    if not math.isclose(values[name], down - up, rel_tol=1e-9):
        sys.exit(f"the importance of {name} is {values[name]}, not {down - up}")


def birnbaum_rows(bench):
    n = 6 if bench.quick else 10
    cases = [(f"{n}x{n} grid, q = {q:g}", shuffled(grid_edges(n)), q) for q in (0.1, 1e-3, 1e-12)]
    if folder := data_folder():
        trees = TREES[:1] if bench.quick else TREES
        cases += [(f"Aralia {name}", folder / "aralia" / f"{name}.xml", None) for name in trees]
    for label, source, q in cases:
        single = bench.measure(unreliability, source, q)
        every = bench.measure(importance, source, q, "birnbaum")
        if every.answer:
            check_birnbaum(source, q, every.answer)
        yield label, len(every.answer or ()), single, every, ratio(every, single)


def other_rows(bench):
    n = 5 if bench.quick else 8
    grid = shuffled(grid_edges(n))
    orders = bench.measure(signature, grid)
    blames = bench.measure(importance, grid, None, "barlow-proschan")
    if any(
        answer and sum(answer) != 1 for answer in (orders.answer, (blames.answer or {}).values())
    ):
        sys.exit("the shares of the failures do not add up to 1")
    yield f"Signature, {n}x{n} grid", orders
    yield f"Barlow-Proschan, exact, {n}x{n} grid", blames
    yield (
        f"Birnbaum, exact at q = 1/10, {n}x{n} grid",
        bench.measure(importance, grid, "0.1", "birnbaum"),
    )
    yield f"Fussell-Vesely, {n}x{n} grid", bench.measure(importance, grid, 0.1, "fussell-vesely")
    if folder := data_folder():
        file = folder / "aralia" / f"{TREES[0]}.xml"
        yield (
            f"Fussell-Vesely, Aralia {TREES[0]}",
            bench.measure(importance, file, None, "fussell-vesely"),
        )


def main():
    bench = Bench.from_command_line(__doc__)
    print_setting(bench)
    header = ["System", "Components", "One float", "Birnbaum of all", "Ratio"]
    print_table(header, birnbaum_rows(bench))
    print_table(["Question", "relalg"], other_rows(bench))


if __name__ == "__main__":
    main()
