"""The 276 networks of the Internet Topology Zoo, if RELALG_DATA holds them."""

import warnings
from collections import Counter

import networkx as nx
import pytest
from flint import fmpz_mat

import relalg as ra
from tests.reference import load

SHARES = 12
REFERENCE = load("topology_zoo")["networks"]


@pytest.fixture(scope="module")
def zoo(data_folder):
    return data_folder / "topology-zoo"


def read(file):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ra.InputWarning)  # Many files repeat a label.
        return ra.read(file)


def spanning_trees(graph):
    """Kirchhoff's matrix-tree theorem."""
    laplacian = Counter()
    for u, v in graph.edges():
        laplacian.update([(u, u), (v, v)])
        laplacian.subtract([(u, v), (v, u)])
    nodes = list(graph)[1:]
    return int(fmpz_mat([[laplacian[u, v] for v in nodes] for u in nodes]).det())


def test_the_collection_is_whole(zoo):
    names = {file.stem for file in zoo.glob("graphml/*.graphml")}
    assert names == {file.stem for file in zoo.glob("gml/*.gml")}
    assert (len(names), len(names & REFERENCE.keys())) == (276, 139)


@pytest.mark.parametrize("share", range(SHARES))
def test_networks(zoo, share):
    for file in sorted(zoo.glob("graphml/*.graphml"))[share::SHARES]:
        name, system = file.stem, read(file)
        polynomial = ra.polynomial(system)
        assert ra.polynomial(read(zoo / "gml" / f"{name}.gml")).counts == polynomial.counts, name

        graph = nx.read_graphml(file)  # Not our reader, so that a lost edge would show.
        assert polynomial.component_count == graph.number_of_edges(), name
        assert not any(polynomial.counts[: len(graph) - 1]), name
        trees = sum(polynomial.counts[: len(graph)])
        assert trees == spanning_trees(graph), name

        if expected := REFERENCE.get(name):
            assert len(system.terminals) == expected["nodes"], name
            assert len(system.components) == expected["edges"], name
            assert trees == int(expected["spanning_trees"]), name
            assert sum(polynomial.counts) == int(expected["connected_subgraphs"]), name
            value = pytest.approx(expected["at_0_9"], rel=1e-12, abs=0)
            assert polynomial(0.9) == value, name
            assert ra.reliability(system, 0.9) == value, name
