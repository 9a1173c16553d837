import pytest


def test_text_names_the_evaluations(relalg):
    assert relalg("tutte triangle").out.splitlines() == [
        "T = x**2 + x + y",
        "",
        "x  y  T  counts",
        "1  1  3  spanning trees",
        "2  1  7  forests",
        "1  2  4  connected spanning subgraphs",
        "2  0  6  acyclic orientations",
        "0  2  2  strongly connected orientations",
    ]


def test_a_disconnected_graph_has_no_spanning_trees(relalg, tmp_path):
    (tmp_path / "two.csv").write_text("from,to\na,b\nc,d\n")
    document = relalg("tutte two.csv --json").json
    assert document["terms"] == [[2, 0, "1"]]
    assert document["values"][0] == {"x": "1", "y": "1", "value": "1", "counts": "maximal forests"}


def test_values_and_axes(relalg):
    values = relalg("tutte triangle --at -1/2,0.3 --at 2,2 --json").json["values"]
    assert [row["value"] for row in values] == ["1/20", "8"]
    assert relalg("tutte triangle --chromatic").out == "P = x**3 - 3*x**2 + 2*x\n"
    assert relalg("tutte triangle --flow --latex").out == "\\[ F = x - 1 \\]\n"
    assert relalg("tutte path:3 --flow --json").json["coefficients"] == ["0"]


def test_the_route_is_shown(relalg):
    assert relalg("tutte complete:12 --json").json["method"] == "dense"
    assert relalg("tutte complete:12 --at 1,1 --json").json["method"] == "determinant"
    assert relalg("tutte cube --explain").err.startswith("relalg: method frontier: the graph is")


def test_terminals_are_not_ignored_in_silence(relalg):
    assert "play no part" in relalg("tutte triangle -t 0,1").err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("complete-digraph:3", "directed"),
        ("triangle --at 1", "--at: '1' is not a point"),
        ("triangle --at 1,y", "--at: 'y' is not a number"),
        ("triangle --flow --chromatic", "only one of"),
    ],
)
def test_refusals(relalg, line, message):
    assert message in relalg(f"tutte {line}").refusal
