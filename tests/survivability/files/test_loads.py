import io
from fractions import Fraction

import pytest

import relalg as ra
from relalg.survivability import read_loads

LINE = [(1, 2), (2, "far end")]


def read(text):
    return read_loads(io.StringIO(text), LINE)


@pytest.mark.parametrize(
    "text",
    [
        "source,target,offered,lost\n1,2,1200,1.5\n2,far end,4,",
        "1,2,1200,1.5\n2,far end,4",
        "Lost load;To;From;Traffic (Erl)\n1,5;2;1;1.200\n;far end;2;4",
        "from,to,load,lost\n1,2,1200,0.125%\n2,far end,4",
    ],
)
def test_lists(text):
    assert read(text) == {(1, 2): (1200, Fraction(3, 2)), (2, "far end"): (4, None)}


@pytest.mark.parametrize("corner", [",", "from/to,", ""])
def test_a_matrix(corner):
    loads = read(f"{corner}2,1,far end\n1,5,-,\n2,,0,7\nfar end")
    assert loads == {(1, 2): (5, None), (2, 1): (0, None), (2, "far end"): (7, None)}


def test_a_list_is_not_taken_for_a_matrix():
    assert read("1,2,1\n2,1,5\n1,far end,3") == {
        (1, 2): (1, None),
        (2, 1): (5, None),
        (1, "far end"): (3, None),
    }


def test_a_column_that_may_hold_the_lost_load_is_not_dropped_in_silence():
    with pytest.warns(ra.InputWarning, match="'missed' is not used"):
        read("from,to,load,missed\n1,2,5,1")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2,5\n1,2,6", "line 2: the pair .* is listed twice"),
        ("1,2,5\n1,far edn,6", "line 2: there is no node 'far edn'; did you mean 'far end'"),
        ("1,2,5,6", "more than the offered"),
        ("from,to,load\n1,2,", "line 2: a row needs"),
        ("from,to,load\n1,2,3,5", "no header"),
        ("from,to,amount\n1,2,3", "cannot tell the columns"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ra.InputError, match=message):
        read(text)


def test_a_name_is_found_however_its_accents_and_spaces_are_encoded():
    loads = read_loads(io.StringIO("cafe\u0301\xa0bar,0,5"), [("caf\xe9 bar", 0)])
    assert list(loads) == [("caf\xe9 bar", 0)]
