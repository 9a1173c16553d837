"""Tutte polynomials beside networkx and Sage, and reliability polynomials of dense graphs.

Sage runs under the Python that RELALG_SAGE_PYTHON names, in an environment that holds
passagemath-graphs, passagemath-modules and passagemath-flint.
"""

import json
import os
import signal
import subprocess
import sys

import networkx as nx

from tests.benchmarks.harness import Bench, Measurement, print_setting, print_table, ratio
from tests.benchmarks.networks import loaded_relalg, our_polynomial, shuffled

# The peers need hours for the larger graphs, and there is no use in waiting.
PEER_SECONDS = 8

SAGE = """
import json, resource, signal, sys, time
from sage.all__sagemath_graphs import Graph
import sage.all__sagemath_modules, sage.all__sagemath_flint

edges, seconds = json.load(sys.stdin)
Graph([(0, 1), (1, 2), (2, 0)]).tutte_polynomial()
graph = Graph(edges, format="list_of_edges")
signal.signal(signal.SIGALRM, signal.SIG_DFL)
signal.setitimer(signal.ITIMER_REAL, seconds)
start = time.perf_counter()
polynomial = graph.tutte_polynomial()
seconds = time.perf_counter() - start
signal.setitimer(signal.ITIMER_REAL, 0)
terms = [[*map(int, powers), int(value)] for powers, value in polynomial.dict().items()]
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
peak *= 1 if sys.platform == "darwin" else 1024
print(json.dumps([seconds, peak, terms]))
"""


def edges_of(source):
    graph = loaded_relalg().read(source).graph if isinstance(source, str) else source
    return list(graph.edges())


def our_tutte(edges):
    ra = loaded_relalg()
    ra.tutte(ra.read("complete:8"))
    return lambda: ra.tutte(edges).terms


def networkx_tutte(edges):
    import sympy

    nx.tutte_polynomial(nx.cycle_graph(3))
    graph = nx.Graph(edges)
    return lambda: sympy.Poly(nx.tutte_polynomial(graph), *sympy.symbols("x y")).as_dict()


def sage_tutte(bench, edges):
    if not (python := os.environ.get("RELALG_SAGE_PYTHON")):
        return Measurement(failure="not installed")
    results = []
    for _ in range(bench.runs):
        request = json.dumps([edges, bench.timeout])
        run = subprocess.run([python, "-c", SAGE], input=request, text=True, stdout=subprocess.PIPE)
        if run.returncode:
            timed_out = run.returncode == -signal.SIGALRM
            return Measurement(failure=f"over {bench.timeout:g} s" if timed_out else "failed")
        seconds, peak, terms = json.loads(run.stdout)
        results.append(Measurement(seconds, peak, {(i, j): value for i, j, value in terms}))
    return min(results, key=lambda result: result.seconds)


def tutte_rows(bench):
    peers = bench._replace(timeout=min(bench.timeout, PEER_SECONDS))
    # With each graph, whether networkx and Sage are given it: not past one that is beyond them.
    graphs = [
        ("Petersen", "petersen", True, True),
        ("4x4 grid", "grid:4x4", True, True),
        ("5x5 grid", "grid:5x5", False, True),
        ("8x8 grid", "grid:8x8", False, True),
        ("C60", "c60", False, False),
        ("K20", "complete:20", False, False),
        ("Random, 14 nodes, 46 edges", nx.gnm_random_graph(14, 46, seed=0), False, True),
    ]
    yardstick = None
    for name, source, by_networkx, by_sage in graphs[: 1 if bench.quick else None]:
        edges = edges_of(source)
        skipped = Measurement(failure="not run")
        ours = bench.measure(our_tutte, shuffled(edges))
        networkx = peers.measure(networkx_tutte, edges) if by_networkx else skipped
        sage = sage_tutte(peers, edges) if by_sage else skipped
        answers = [result.answer for result in (ours, networkx, sage) if result.answer]
        if any(answer != answers[0] for answer in answers):
            sys.exit(f"the answers for {name} differ")
        if ours.answer and sum(c * 2 ** sum(k) for k, c in ours.answer.items()) != 2 ** len(edges):
            sys.exit(f"T(2, 2) of {name} is not 2^m")
        yardstick = yardstick or networkx
        yield name, ours, networkx, sage, ratio(ours, yardstick)


def dense_rows(bench):
    cases = [
        ("K40, all-terminal", "complete:40", None),
        ("K40, two-terminal", "complete:40", [0, 1]),
        ("K20,20, all-terminal", "bipartite:20x20", None),
        ("K20,20, two-terminal", "bipartite:20x20", [0, 20]),
        ("Random, 18 nodes, 122 edges, all-terminal", nx.gnm_random_graph(18, 122, seed=0), None),
    ]
    for name, source, terminals in cases[: 1 if bench.quick else None]:
        edges = edges_of(source)
        result = bench.measure(our_polynomial, edges, terminals)
        if result.answer and terminals is None:
            trees = next(count for count in result.answer.counts if count)
            if trees != loaded_relalg().tutte_value(edges, 1, 1):
                sys.exit(f"the polynomial of {name} contradicts the matrix-tree theorem")
        yield name, result


def main():
    bench = Bench.from_command_line(__doc__)
    print_setting(bench, "networkx")
    header = ["Tutte polynomial of", "relalg", "networkx", "Sage", "relalg / networkx on Petersen"]
    print_table(header, tutte_rows(bench))
    print_table(["Reliability polynomial of", "relalg"], dense_rows(bench))


if __name__ == "__main__":
    main()
