import gzip
import io
import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest

STREAM = "Bw\nC~\nDhc\n"  # K3, K4 and the 5-cycle.
TREES = {"Bw": "3", "C~": "16", "Dhc": "5"}


@pytest.fixture(autouse=True)
def threads(relalg, monkeypatch, request):
    """Starting processes for every case would take most of the time."""
    Path("small.g6").write_text(STREAM)
    if "processes" not in request.node.name:
        monkeypatch.setattr(
            "relalg.analysis.sweep.local_workers.LocalWorkers.submit", ThreadPoolExecutor(1).submit
        )


def records(result):
    return [json.loads(line) for line in result.out.splitlines()]


def test_best_finds_k33_in_worker_processes(relalg, monkeypatch):
    graphs = [g for g in nx.graph_atlas_g() if len(g) == 6 and g.size() in (9, 11)]
    stream = b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stream)))
    nine, eleven = relalg("sweep - --best --workers 2 --json").json["classes"]
    assert (nine["systems"], nine["uniform"], eleven["uniform"]) == (21, True, False)
    (name,) = nine["leaders"][0]["names"]
    assert nx.is_isomorphic(nx.from_graph6_bytes(name.encode()), nx.complete_bipartite_graph(3, 3))
    assert float(eleven["leaders"][0]["to"]) == pytest.approx(1 - 0.5**0.5)


def test_files_compete_whatever_their_size(relalg):
    assert "No polynomial is best" in relalg("sweep path:2 cycle:3 --best").out
    assert "in 2 of the 2 sizes" in relalg("sweep path:2 cycle:3 --best --by-size").out


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.g6.gz", gzip.compress(STREAM.encode())),
        ("a.txt", STREAM.replace("\n", "\r\n").encode("utf-16")),
        ("a", f">>graph6<<{STREAM}\n".encode("utf-8-sig")),
    ],
    ids=["gzip", "utf-16", "header"],
)
def test_streams_as_they_are_saved(relalg, name, content):
    Path(name).write_bytes(content)
    counts = [record["count"] for record in records(relalg(f"sweep {name} --ask paths --json"))]
    assert counts == list(TREES.values())


def test_each_question(relalg):
    assert relalg("sweep triangle").out == "triangle\t-2*p**3 + 3*p**2\n"
    assert relalg("sweep triangle --ask tutte").out == "triangle\tx**2 + x + y\n"
    assert relalg("sweep small.g6 --ask cuts -t 0,1").out == "Bw\t2\nC~\t4\nDhc\t4\n"
    table = relalg("sweep path:2 path:3 -p 0.5 --csv").out
    assert table == "name,R(0.5),1-R(0.5)\npath:2,0.5,0.5\npath:3,0.25,0.75\n"


def test_bad_items_are_reported_and_the_rest_go_on(relalg):
    Path("folder").mkdir()
    Path("folder/a.g6").write_text("Bw\nno graph\nC~\n")
    Path("folder/b.csv").write_text("source,target,p\na,b,2\n")
    result = relalg("sweep folder missing.csv triangle --json")
    assert result.code == 2
    assert ["error" in record for record in records(result)] == [0, 1, 0, 1, 1, 0]
    assert "a.g6, line 2: 'no graph' is not in graph6" in result.err
    assert result.err.count("\n") == 3


def test_a_slow_item_is_given_up(relalg):
    result = relalg("sweep grid:14x14 path:2 --seconds-each 0.3")
    assert (result.code, result.out) == (3, "grid:14x14\tfailed\npath:2\tp\n")


def test_a_run_cut_off_anywhere_resumes_to_the_same_file(relalg):
    line = "sweep small.g6 bridge.csv -o out.jsonl --best --json"
    expected, whole = relalg(line).json, Path("out.jsonl").read_bytes()
    ends = [index for index, byte in enumerate(whole) if byte == ord("\n")]
    for size in (0, 9, *ends, *(end + 1 for end in ends)):
        Path("out.jsonl").write_bytes(whole[:size])
        assert relalg(line).json == expected
        assert Path("out.jsonl").read_bytes() == whole


def test_finished_items_are_not_computed_again(relalg):
    assert relalg("sweep small.g6 -o out.jsonl").out == "out.jsonl: 3 systems, 0 failed\n"
    marked = Path("out.jsonl").read_text().replace("-2*p**3 + 3*p**2", "kept")
    Path("out.jsonl").write_text(marked)
    assert relalg("sweep small.g6 petersen -o out.jsonl --json").json["systems"] == 4
    assert Path("out.jsonl").read_text().startswith(marked)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("sweep small.g6 bridge.csv -o out.jsonl -t 0,1", "another question"),
        ("sweep bridge.csv -o out.jsonl", "line 2: this answers 'Bw', but the input has"),
        ("sweep small.g6 -o out.jsonl", "the input has ended"),
        ("sweep small.g6 bridge.csv -o out.jsonl", "line 5: 'bridge.csv' has changed"),
        ("sweep small.g6 -o campus.csv", "not from a sweep"),
    ],
)
def test_a_file_of_other_results_is_left_alone(relalg, line, message):
    relalg("sweep small.g6 bridge.csv -o out.jsonl")
    Path("bridge.csv").write_text("a,b\n")
    before = {file: file.read_bytes() for file in Path().iterdir()}
    assert message in relalg(line).refusal
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


def test_a_scheduler(relalg):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, processes=False, **options) as cluster:
        result = relalg(
            f"sweep small.g6 --ask paths --json --scheduler {cluster.scheduler_address}"
        )
        (worker,) = cluster.workers.values()
        assert worker.state.executed_count > 0
    assert {record["name"]: record["count"] for record in records(result)} == TREES


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--best -p 0.9", "--best compares polynomials"),
        ("--ask cuts -p 0.9", "do not go with"),
        ("--overall", "go with --best"),
        ("--seconds-each 0", "above 0"),
        ("--latex", "--csv or --json"),
        ("-o nowhere/out.jsonl", "cannot write"),
        ("--ask cuts --method boolean", "--method does not go"),
    ],
)
def test_refusals(relalg, options, message):
    assert message in relalg(f"sweep small.g6 {options}").refusal
