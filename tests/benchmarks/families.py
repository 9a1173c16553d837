"""Closed forms of families: the derivation with its proof, and the explicit formula."""

import sys

from tests.benchmarks.harness import Bench, print_setting, print_table
from tests.benchmarks.networks import loaded_relalg

CHECKED_MEMBER = 30


def our_closed_form(name, terminals):
    ra = loaded_relalg()
    str(ra.closed_form("path"))

    def derive():
        form = ra.closed_form(name, terminals=terminals)
        return form, form.expr

    return derive


def rows(bench):
    strips = [(name, ends) for name in ("ladder", "grid:3", "grid:4") for ends in ("all", "ends")]
    for name, terminals in [*strips, ("prism", "all"), ("grid:5", "all")][
        : 2 if bench.quick else None
    ]:
        result = bench.measure(our_closed_form, name, terminals)
        form = result.answer and result.answer[0]
        if form and form(CHECKED_MEMBER) != loaded_relalg().polynomial(
            form.network(CHECKED_MEMBER)
        ):
            sys.exit(f"the closed form of {name} differs from the engine")
        yield name, terminals, form.order if form else "-", result


def main():
    bench = Bench.from_command_line(__doc__)
    print_setting(bench)
    print_table(["Family", "Terminals", "Order of the recurrence", "relalg"], rows(bench))


if __name__ == "__main__":
    main()
