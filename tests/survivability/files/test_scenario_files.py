import io

import pytest

import relalg as ra
from relalg.survivability import Damage, read_scenarios

EDGES = [("a", "b"), ("b", "pump house"), ("pump house", "c-1"), ("c-1", "a")]
EXPECTED = {
    "calm": Damage(),
    "storm": Damage(["pump house"], [("a", "b"), ("c-1", "a")]),
    "fire": Damage(["a", "b"]),
}


def read(text, graph=EDGES):
    return read_scenarios(io.StringIO(text), graph)


@pytest.mark.parametrize(
    "text",
    [
        "scenario,lost\ncalm,\nstorm,pump house,a-b,a-c-1\nfire,a b",
        "calm\nstorm,(b,a),pump house,(c-1, a)\nfire,a\nfire,b",
        "calm: none\nstorm: pump house, a -- b, c-1 – a\nfire: a, b",
        'Case;Failed nodes;Links;Notes\ncalm;-;;fine\nstorm;pump house;(a,b) (a,c-1);\nfire;"a;b"',
        "name,node,from,to\ncalm\nstorm,pump house,b,a\nstorm,,a,c-1\nfire,a b",
        'lost,scenario\n,calm\n"a-b, pump house, a-c-1",storm\nb a,fire',
    ],
)
def test_files_as_people_write_them(text):
    assert read(text) == EXPECTED


def test_one_of_parallel_links_or_all():
    scenarios = read("one,(1,2,1)\nall,2-1", [(1, 2), (1, 2)])
    assert [damage.links for damage in scenarios.values()] == [((1, 2, 1),), ((1, 2, 0), (1, 2, 1))]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,a\ny,pump hous", "line 2: there is no node or link 'pump hous'; did you mean"),
        ("x,a z", "no node or link 'z'"),
        ("x,a-pump house", "no node or link"),
        ("scenario,links\nx,a", "no link 'a'"),
        ("scenario,lost\nx,a\n,b", "line 3: this row names no scenario"),
        ("scenario,nodes,links\nx,a,,b", "no header"),
        ("scenario,from,to\nx,a,", "an end of this link is missing"),
        ("scenario,lost,p\nx,a,0.5", "what each column holds"),
        ("a\nb", "no scenario loses anything"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ra.InputError, match=message):
        read(text)


def test_a_cell_with_two_readings_is_refused():
    with pytest.raises(ra.InputError, match="could be several links"):
        read("x,a-b-c", [("a", "b-c"), ("a-b", "c")])
