"""Bounds on grids too wide for an exact answer, and simulation of a very reliable one."""

from tests.benchmarks.harness import Bench, print_setting, print_table


def grid(side, corners=True):
    import networkx as nx

    import relalg as ra

    terminals = [(0, 0), (side - 1, side - 1)] if corners else None
    return ra.Network(nx.grid_2d_graph(side, side), terminals)


def bounded(side, p, options):
    from relalg import bounds

    network = grid(side)
    return lambda: bounds(network, p, **options)


def simulated(side, corners, q, options):
    from relalg import simulate

    network = grid(side, corners)
    return lambda: simulate(network, q=q, seed=1, **options)


def described(options):
    return ", ".join(f"{key}={value}" for key, value in options.items()) or "defaults"


def bound_rows(bench, side):
    for p, options in [
        (0.99, {"width": 1e-6}),
        (0.99, {}),
        (0.9, {}),
        (0.9999, {"method": "truncated"}),
        (0.99, {"method": "min-max"}),
    ]:
        result = bench.measure(bounded, side, p, options)
        width = "-" if result.answer is None else f"{result.answer.width:.1e}"
        yield p, described(options), width, result


def simulation_rows(bench, side):
    from relalg import unreliability

    for corners, q, options in [
        (False, 1e-4, {}),
        (True, 1e-4, {}),
        (True, 0.2, {"samples": 10**6}),
    ]:
        exact = unreliability(grid(side, corners), q=q)
        result = bench.measure(simulated, side, corners, q, options)
        fails = result.answer.unreliability
        errors = [f"{value / exact - 1:+.1%}" for value in (fails.value, fails.low, fails.high)]
        setting = ["corners" if corners else "all", q, result.answer.method]
        yield *setting, f"{result.answer.samples:,}", errors[0], " to ".join(errors[1:]), result


def main():
    bench = Bench.from_command_line(__doc__)
    print_setting(bench)
    wide, narrow = (7, 5) if bench.quick else (20, 10)
    print_table(
        [f"{wide}x{wide} grid, corner to corner: p", "Options", "Width", "relalg"],
        bound_rows(bench, wide),
    )
    print_table(
        [
            f"{narrow}x{narrow} grid: terminals",
            "q",
            "Method",
            "Samples",
            "Error",
            "Interval",
            "relalg",
        ],
        simulation_rows(bench, narrow),
    )


if __name__ == "__main__":
    main()
