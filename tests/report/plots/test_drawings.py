import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import relalg as ra
from relalg.model.logic import LogicBuilder
from tests.strategies import networks


def texts(figure):
    return [text.get_text() for text in figure.axes[0].texts]


@settings(max_examples=12)
@given(networks())
def test_every_link_is_drawn_apart_and_one_way_links_have_arrows(network):
    axes = ra.plot_network(network).axes[0]
    edges = [data for *_, data in network.graph.edges(data=True)]
    courses = axes.collections[0].get_segments() if edges else []
    assert len({frozenset(map(tuple, course.round(6))) for course in courses}) == len(edges)
    assert len(axes.patches) == sum(not data.get("both_ways", True) for data in edges)


def test_a_more_important_link_is_darker_and_wider():
    values = {(0, 1): 0.1, (2, 1): math.inf, (2, 3): 0.5, (3, 4): -0.2}
    links = ra.plot_importance(ra.read("path:5"), values).axes[0].collections[0]
    assert list(np.argsort(-links.get_colors().sum(axis=1))) == [3, 0, 2, 1]
    widths = links.get_linewidths()
    assert widths[3] < widths[0] < widths[2] == widths[1]


def test_labels_do_not_cover_each_other():
    graph = nx.Graph([("West Harbour", "East Harbour"), ("East Harbour", "Hill")])
    pos = {"West Harbour": (0, 0), "East Harbour": (0.3, 0), "Hill": (4, 0.1)}
    figure = ra.plot_network(ra.Network(graph), pos=pos)
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in figure.axes[0].texts]
    assert [box.count_overlaps(boxes) for box in boxes] == [1, 1, 1]
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


def test_a_fault_tree_shows_the_gates_of_its_file():
    builder = LogicBuilder()
    pump, spare, valve = map(builder.component, ["pump", "spare", "valve"])
    top = builder.any_of([builder.all_of([pump, spare]), valve])
    builder.name(top, "no flow")
    figure = ra.plot_gates(builder.fault_tree(top, "no flow"))
    assert texts(figure) == ["no flow: OR", "AND", "valve", "pump", "spare"]


def test_a_wide_or_deep_system_is_cut_short():
    assert texts(ra.plot_gates(ra.parallel(*map(str, range(5000)))))[-2:] == [
        "10",
        "and 4,989 more",
    ]
    builder = LogicBuilder()
    top = builder.component("a")
    for _ in range(5000):
        top = builder.negation(top)
    assert texts(ra.plot_gates(builder.system(top))) == ["NOT"] * 6 + ["NOT (1 input)"]


def test_refusals(bridge):
    with pytest.raises(ra.NotApplicable, match="plot_gates"):
        ra.plot_network(ra.series("a", "b"))
    with pytest.raises(ra.NotApplicable, match="plot_network"):
        ra.plot_gates(bridge)
    with pytest.raises(ra.InputError, match="for the node 'a'"):
        ra.plot_network(bridge, pos={"s": (0, 0)})
    for value in ("many", math.nan, np.ones(2), ra.symbols(bridge)["s", "a"]):
        with pytest.raises(ra.InputError, match="not a number"):
            ra.plot_importance(bridge, {("s", "a"): value})
