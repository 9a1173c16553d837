from fractions import Fraction

import pytest

import relalg as ra
from tests.formats.samples import read, refusal, table, table_of, written

PATHS = table_of("abc", lambda a, b, c: a and (b or c))


@pytest.mark.parametrize(
    "text",
    [
        "a b\na c\n",
        "a,b\n\na, c\na,b,c",
        "a;b;;\n;;;\na;c;;",
        "a\tb\na\tc",
        "{a, b}\n{a, c}",
        "{a b} {a c}",
        "{{a, b},\n {a,\n c}}",
        "[['a', 'b'], ['a', 'c']]",
        '# The routes\n"a","b" # north\na,c',
        "P1 = {a, b}\nP2 = {a, c}",
        "sep=;\na;b\na;c",
        "1. a b\n2. a c",
        "P1: a, b\nP2: a, c",
        "Minimal Path Sets;;\na;b\na;c",
    ],
)
def test_spellings(text):
    assert table(read(text, "x.paths")) == PATHS


def test_cut_sets():
    assert table(read("a\nb c", "x.cuts")) == PATHS


@pytest.mark.parametrize(
    "text", ["paths:\na b\na c", "paths: {a, b}, {a, c}", "# x\nMinimal cut sets\na\nb, c"]
)
def test_a_heading_tells_the_kind(text):
    assert table(read(text, "x.txt")) == PATHS


def test_the_kind_is_not_guessed():
    assert "could be path sets or cut sets" in refusal("{a,b}\n{a,c}", "x.txt")


def test_names():
    system = read('pump A, 01\n1, x[1], (u, v)\n"a, b", "say ""no"""', "x.paths")
    assert system.components == ("pump A", "01", "1", "x[1]", "(u, v)", "a, b", 'say "no"')


def test_probabilities_and_idle_components():
    system = read("components: idle, a\na\np(a) = 90%\nq(idle) = 1e-3", "x.cuts")
    assert system.probabilities == {"idle": Fraction(999, 1000), "a": Fraction(9, 10)}


@pytest.mark.parametrize(
    ("text", "works"),
    [("paths:", False), ("paths: {}", True), ("cuts:", True), ("cuts: {}", False)],
)
def test_no_set_and_the_empty_set(text, works):
    assert read(text).works([]) is works


def test_a_written_file_lists_the_minimal_sets():
    system = ra.from_expression("a & (b | c)")
    assert written(system, "cuts") == "minimal cut sets:\n{a}\n{b, c}\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cut sets:\na b", "line 1: path sets are expected"),
        ("a, b, 0.01", "line 1: '0.01' is no name"),
        ("a b\na & c", "line 2: a set cannot hold '&'"),
        ("a*b", "a set cannot hold 'a*b'"),
        ("a ~b", "a set cannot hold '~b'"),
        ("{a, b}\nc, d", "line 2: expected a set in brackets"),
        ("{a, b\n{c}", "line 2: a set cannot hold a set"),
        ("{a}\n{b", "line 2: this bracket is never closed"),
        ("a b}", "line 1: expected a name"),
        ('a "b', "line 1: a quotation mark is never closed"),
        ("# nothing", "there are no sets"),
        ("pump\np(pmup) = 0.9", "line 2: there is no component 'pmup'; did you mean 'pump'"),
        ("a\np(a) = 0.9\nq(a) = 0.2", "line 3: 'a' is given two probabilities"),
    ],
)
def test_refusals(text, message):
    assert message in refusal(text, "x.paths")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b\nc, d", "line 1: 'a b' is read as one name"),
        ("(a, b)\n(a, c)", "is read as one name"),
        ("Routes to the pump\na b\na c", "line 1: 'Routes to the pump' is read as a set"),
        ("order,events\n1,a\n2,b,c", "line 1: 'order events' is read as a set"),
        ("Plant report\n\npump A, b\nb, c", "line 1: 'Plant report' is read as a set"),
        ("Zu\u0308rich, a\nZ\u00fcrich, b", "look alike"),
        ("Plant 4\npaths:\na b", "skipped 'Plant 4'"),
    ],
)
def test_warnings(text, message):
    with pytest.warns(ra.InputWarning, match=message):
        read(text, "x.paths")


@pytest.mark.parametrize(
    "text",
    [
        "Path 1: a, b\nPath 2: c",
        "Minimal path #1 = a b\nMinimal path #2 = c",
        "[{'a', 'b'}, {'c'}]",
        "[frozenset({'a', 'b'}), frozenset({'c'})]",
    ],
)
def test_worded_labels_and_what_python_prints(text):
    assert table(read(text, "x.paths")) == table_of("abc", lambda a, b, c: (a and b) or c)


def test_a_column_of_numbers_is_not_taken_for_components_in_silence():
    with pytest.warns(ra.InputWarning, match="'MCS1' is read as a component"):
        read("MCS1,a,b\nMCS2,c,", "x.cuts")


@pytest.mark.parametrize(
    ("text", "message"), [("1 1 0\n0 1 1", "a row of a matrix"), ("a and b", "cannot hold 'and'")]
)
def test_other_notations_are_refused(text, message):
    assert message in refusal(text, "x.paths")


def test_a_component_called_and():
    assert read(written(ra.series("and"), "cuts")).components == ("and",)
