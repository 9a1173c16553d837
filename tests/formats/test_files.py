"""Named graphs, and the arguments of `read`."""

import networkx as nx
import pytest

import relalg as ra
from relalg.formats.named_graphs import EXAMPLES
from tests.formats.samples import edges, read, refusal, table


@pytest.mark.parametrize(
    ("name", "nodes", "links"),
    [
        ("Petersen", 10, 15),
        ("c60", 60, 90),
        ("grid:3x4", 12, 17),
        ("grid:2×2×2", 8, 12),
        ("torus:3x4", 12, 24),
        ("complete:5", 5, 10),
        ("complete-digraph:3", 3, 6),
        ("bipartite:2x3", 5, 6),
        ("hypercube:4", 16, 32),
        ("ladder:4", 8, 10),
        ("prism:4", 8, 12),
        ("wheel:5", 5, 8),
        ("fan:4", 5, 7),
        ("star:4", 5, 4),
        ("path:4", 4, 3),
    ],
)
def test_sizes_of_named_graphs(name, nodes, links):
    network = ra.read(name)
    assert (network.terminals, len(network.components)) == (tuple(range(nodes)), links)


def test_every_listed_example_is_connected():
    assert all(nx.is_connected(ra.read(name).graph.to_undirected()) for name in EXAMPLES)


def test_a_grid_is_numbered_row_by_row():
    assert edges(ra.read("grid:2x3")) == [(0, 1), (0, 3), (1, 2), (1, 4), (2, 5), (3, 4), (4, 5)]


def test_a_file_wins_over_a_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "petersen").write_text("a b")
    assert ra.read("petersen").terminals == ra.read([tmp_path / "petersen"]).terminals == ("a", "b")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("peterson", "did you mean 'petersen'"),
        ("grid:10", "write grid:10x10"),
        ("cycle:2", "at least 3"),
        ("complete:99999999999999999999999", "more than 2,000,000"),
        ("a b\nb c", "io.StringIO"),
        (".", "folder"),
        ([], "one or more files"),
        ([(0, 1), (1, 2)], "use Network"),
        (nx.path_graph(2), "use Network"),
    ],
)
def test_what_is_no_source(source, message):
    with pytest.raises(ra.InputError, match=message):
        ra.read(source)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a b", {"top": "a"}, "top (--top) does not apply to a network"),
        ("a & b", {"terminals": ["a"]}, "terminals (--terminals) does not apply to a fault tree"),
        ("paths: {a}", {"top": "a"}, "does not apply to a list of sets"),
        ("digraph { a -> b -> a }", {"directed": False}, "could be one link or two"),
        ("graph { a -- b }", {"directed": True}, "contradicts"),
        ("a b", {"format": "gm1"}, "unknown format"),
        ("a & b", {"mission_time": "a year"}, "the mission time: 'a year' is not a number"),
    ],
)
def test_options_that_do_not_fit(text, options, message):
    assert message in refusal(text, **options)


def test_perfect_components_of_logic():
    system = read("1 & (2 | 3)", perfect=[2])
    assert (system.components, system.works(["1"])) == (("1", "3"), True)


def test_perfect_nodes_where_only_edges_fail():
    with pytest.warns(ra.InputWarning, match="names only nodes"):
        assert len(ra.read("bridge", perfect=["0", "1"]).components) == 5


@pytest.mark.parametrize(
    "system",
    [
        ra.Network([("a", "b"), ("b", "c")]),
        ra.parallel('6" pipe', "b"),
        ra.from_paths([["a"], ["a", "b"]]).given(down=["a"]),
        ra.series("1"),
    ],
)
def test_plain_text_is_written_and_told_from_its_content(system, tmp_path):
    ra.write(system, tmp_path / "x.txt")
    assert table(ra.read(tmp_path / "x.txt")) == table(system)
