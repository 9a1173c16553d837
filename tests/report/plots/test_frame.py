from xml.etree import ElementTree

import pytest

import relalg as ra
from relalg.report.plots.frame import picture

S = ra.survivability


@pytest.mark.parametrize(
    ("name", "start"), [("a.svg", b"<?xml"), ("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF")]
)
def test_a_file_has_its_format_and_is_the_same_each_time(bridge, tmp_path, name, start):
    contents = []
    for _ in range(2):
        ra.plot_network(bridge, tmp_path / name)
        contents.append((tmp_path / name).read_bytes())
    assert contents[0] == contents[1]
    assert contents[0].startswith(start)
    assert b"/Type3" not in contents[0]


PLOTS = {
    "curves": lambda net, names: ra.plot_reliability(dict.fromkeys(names, net), view="reliability"),
    "network": lambda net, _: ra.plot_network(net),
    "links": lambda _, names: ra.plot_network(ra.Network([(0, 1, {"name": n}) for n in names])),
    "gates": lambda _, names: ra.plot_gates(ra.series(*names)),
    "bars": lambda _, names: ra.plot_importance(ra.series(*names), dict.fromkeys(names, 1)),
    "pairs": lambda net, _: ra.plot_pair_matrix(S.pair_matrix(net.graph, 0.9)),
    "relays": lambda _, names: ra.plot_relays(
        S.packet_connectivity({n: (i, i * i) for i, n in enumerate(names)}, S.Radio(bit_rate=1000))
    ),
}


@pytest.mark.parametrize("kind", PLOTS)
def test_names_stay_text(odd_network, odd_names, kind):
    image = ElementTree.fromstring(picture(PLOTS[kind](odd_network, odd_names), "svg"))
    assert {text.text for text in image.iterfind(".//{*}text")} >= set(odd_names)
    assert image.find(".//{*}script") is None


def test_a_letter_that_no_font_has_gets_one_warning(tmp_path):
    network = ra.Network([("\N{LINEAR B SYLLABLE B008 A}", "\N{LINEAR B SYLLABLE B038 E}")])
    ra.plot_network(network, tmp_path / "quiet.svg")
    with pytest.warns(ra.InputWarning, match="as SVG") as caught:
        ra.plot_network(network, tmp_path / "boxes.png")
    assert len(caught) == 1
