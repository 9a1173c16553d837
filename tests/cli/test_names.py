import pytest
from hypothesis import given
from hypothesis import strategies as st

from relalg import InputError, Network
from relalg.cli.names import ComponentFinder, split_names


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("01,1", ["01", "1"]),
        ('Frankfurt (Oder), 19" rack', ["Frankfurt (Oder)", '19" rack']),
        ("((0,0), (0,1)),x", ["((0, 0), (0, 1))", "x"]),
        ('("a,b",c,0)', ["(a,b, c, 0)"]),
    ],
)
def test_lists(text, names):
    assert split_names(text) == names


@given(st.lists(st.text(), min_size=1))
def test_quotes_protect_any_name(names):
    assert split_names(",".join('"' + name.replace('"', '""') + '"' for name in names)) == names


@pytest.mark.parametrize("text", ["", "a,", "a,,b", '"a', '"a"b', "(a,b", "(a)b", "(a))"])
def test_malformed_lists(text):
    with pytest.raises(InputError, match="cannot read the name"):
        split_names(text)


def test_components_are_found_by_their_text():
    assert ComponentFinder(Network([(0, 1), (0, 1)])).find("(1,0,1)") == (0, 1, 1)
    with pytest.raises(InputError, match="could be '1' or 1"):
        ComponentFinder(Network([(1, "1")], "all", failing="nodes")).find("1")
