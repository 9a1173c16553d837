"""Written files read back equivalent."""

import gzip

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra
from relalg.model.system import name_text
from tests.formats.samples import edges, read, read_quietly, table, written
from tests.logic_strategies import logic_systems
from tests.strategies import networks, probabilities

NETWORK_FORMATS = ["csv", "tsv", "edges", "graphml", "gml", "json", "dot"]
LOGIC_FORMATS = ["open-psa", "formula", "galileo", "paths", "cuts"]
fewer = settings(max_examples=max(1, settings.default.max_examples // 3))

awkward = st.sampled_from(
    [
        *("0", "01", "1", "True", "and", "p", "top", "g1", "e1", "a b", " a", "=1+1", "#1", "a,b"),
        *("0.5", "a->b", "<x>", "it's", "\\", "source", "graph", "paths:", "toplevel", "{", ";"),
    ]
)
letters = st.characters(exclude_categories=["Cc", "Cs", "Zl", "Zp"], exclude_characters="\ufeff")
names = awkward | st.text(letters, min_size=1, max_size=4).filter(str.strip)


def assert_same(copy, system):
    assert sorted(map(name_text, copy.components)) == sorted(map(name_text, system.components))
    assert table(copy) == table(system)
    assert {name_text(name): p for name, p in copy.probabilities.items()} == {
        name_text(name): p for name, p in system.probabilities.items()
    }


@pytest.mark.parametrize("format", NETWORK_FORMATS)
@fewer
@given(networks(most_nodes=4, most_components=5))
def test_networks_with_every_option(format, network):
    assert_same(read_quietly(written(network, format), format=format), network)


@pytest.mark.parametrize("format", NETWORK_FORMATS)
@fewer
@given(st.lists(names, min_size=5, max_size=5, unique=True), probabilities)
def test_any_names_in_a_network(format, chosen, p):
    a, b, c, first, second = chosen
    network = ra.Network([(a, b, {"name": first, "p": p}), (b, c, {"name": second})], [a, c])
    copy = read_quietly(written(network, format), format=format)
    assert_same(copy, network)
    assert (edges(copy), copy.terminals) == ([(a, b), (b, c)], (a, c))


@pytest.mark.parametrize(
    "format", [*NETWORK_FORMATS, "matrix", "graph6", "sparse6", *LOGIC_FORMATS]
)
def test_the_content_tells_the_format(format):
    assert_same(read(written(ra.read("bridge"), format)), ra.read("bridge"))


@pytest.mark.parametrize("format", LOGIC_FORMATS)
@settings(max_examples=max(1, settings.default.max_examples // 2))
@given(st.data())
def test_logic_systems(format, data):
    monotone = format in ("paths", "cuts")
    system = data.draw(logic_systems(most_components=5, monotone=monotone, networks=True))
    copy = read_quietly(written(system, format), format=format)
    assert_same(copy, system)
    assert copy.components == tuple(map(name_text, system.components))


@pytest.mark.parametrize("format", LOGIC_FORMATS)
@fewer
@given(st.lists(names, min_size=3, max_size=3, unique=True), probabilities)
def test_any_names_in_logic(format, chosen, p):
    a, b, c = (name.replace('"', "'") if format == "galileo" else name for name in chosen)
    part = ra.Network([(0, 1, {"name": c, "p": p})])
    system = ra.series(a, ra.parallel(b, part))
    assert_same(read(written(system, format), format=format), system)


@pytest.mark.parametrize(
    ("suffix", "reader"),
    [("graphml", nx.read_graphml), ("gml", nx.read_gml), ("g6", nx.read_graph6)],
)
def test_networkx_reads_our_files(suffix, reader, tmp_path):
    ra.write(ra.read("petersen"), path := tmp_path / f"graph.{suffix}")
    assert nx.is_isomorphic(reader(path), nx.petersen_graph())


def test_compressed_files(tmp_path):
    ra.write(ra.series("a", "b"), path := tmp_path / "system.formula.gz")
    assert gzip.decompress(path.read_bytes()) == b"a & b\n"
    assert ra.read(path).components == ("a", "b")


@pytest.mark.parametrize(
    ("system", "name", "message"),
    [
        (ra.series("a", "b"), "x.csv", "holds only networks"),
        (ra.series(1, "1"), "x.xml", "both written '1'"),
        (ra.series("a\nb", "c"), "x.formula", "would not read back"),
        (ra.series('a"b', "c"), "x.dft", "would not read back"),
        (ra.series("a", "b"), "x.docx", "give a format"),
        (ra.Network([(0, 1), (0, 1)]), "x.g6", "parallel edges"),
        (ra.Network([(0, 1)], [0]), "x.s6", "cannot hold the terminals"),
        (ra.Network([(0, 1, {"name": "x"})]), "x.matrix", "cannot hold this network's edge names"),
    ],
)
def test_a_refusal_leaves_the_old_file(system, name, message, tmp_path):
    (path := tmp_path / name).write_text("old")
    with pytest.raises(ra.InputError, match=message):
        ra.write(system, path)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [(name, "old")]


def test_sets_need_a_monotone_system_of_modest_size():
    with pytest.raises(ra.NotApplicable, match="monotone"):
        written(ra.from_expression("a ^ b"), "cuts")
    with pytest.raises(ra.TooLarge, match="sets"):
        written(ra.k_out_of_n(20, *range(40)), "paths")
