import math
import re
import shutil
import subprocess
from fractions import Fraction

import pytest

import relalg as ra
from tests.formats.samples import (
    failure_probabilities,
    file,
    read,
    read_quietly,
    refusal,
    table,
    table_of,
)
from tests.strategies import enumerated_reliability

TIME = "<system-mission-time/>"


def tag(name, *children, **attributes):
    """An element. A child that is a bare word is an event, and a number is a float."""

    def child_text(child):
        if not isinstance(child, str):
            return f'<float value="{child}"/>'
        return child if child.startswith("<") else f'<event name="{child}"/>'

    written = "".join(f' {key.rstrip("_")}="{value}"' for key, value in attributes.items())
    return f"<{name}{written}>{''.join(map(child_text, children))}</{name}>"


def gate(name, formula, **attributes):
    return tag("define-gate", formula, name_=name, **attributes)


def event(name, value=0.1, **attributes):
    return tag("define-basic-event", value, name_=name, **attributes)


def parameter(name, value, **attributes):
    return tag("define-parameter", value, name_=name, **attributes)


def use(name):
    return tag("parameter", name_=name)


def model(*definitions):
    """Each definition stands on its own line, from line 2."""
    body = "\n".join(definitions)
    return f'<opsa-mef><define-fault-tree name="T">\n{body}\n</define-fault-tree></opsa-mef>'


def top_probability(tree):
    return 1 - enumerated_reliability(tree, tree.probabilities)


def value_of(expression, *definitions, **options):
    tree = read(model(gate("top", "a"), event("a", expression), *definitions), **options)
    return 1 - tree.probabilities["a"]


@pytest.mark.parametrize(
    ("formula", "occurs"),
    [
        (tag("and", *"abc"), lambda a, b, c: a and b and c),
        (tag("or", *"abca"), lambda a, b, c: a or b or c),
        (tag("nand", *"abc"), lambda a, b, c: not (a and b and c)),
        (tag("nor", *"abc"), lambda a, b, c: not (a or b or c)),
        (tag("xor", *"abc"), lambda a, b, c: a ^ b ^ c),
        (tag("iff", *"abc"), lambda a, b, c: (a == b) == c),
        (tag("and", tag("iff", *"ab"), tag("not", "c")), lambda a, b, c: a == b and not c),
        (tag("imply", "a", tag("xor", *"bc")), lambda a, b, c: not a or b != c),
        (tag("atleast", *"abc", min=2), lambda *x: sum(x) >= 2),
        (tag("cardinality", *"abc", min=1, max=2), lambda *x: 1 <= sum(x) <= 2),
        (tag("cardinality", *"abc", min=0, max=1), lambda *x: sum(x) <= 1),
        (tag("or", *"abc", tag("constant", value="true")), lambda *x: True),
    ],
)
def test_connectives(formula, occurs):
    tree = read(model(gate("top", formula), *map(event, "abc")))
    assert table(tree) == table_of("abc", lambda *up: not occurs(*(not x for x in up)))


def test_a_repeated_vote_counts_each_time():
    with pytest.warns(ra.InputWarning, match="line 2: atleast repeats 'a'"):
        tree = read(model(gate("top", tag("atleast", *"aab", min=2)), *map(event, "ab")))
    assert top_probability(tree) == Fraction(1, 10)


def test_a_repeated_event():
    formula = tag("and", tag("or", *"ab"), tag("or", *"ac"))
    tree = read(model(gate("top", formula), *map(event, "abc")))
    assert ra.unreliability(tree, exact=True) == Fraction(109, 1000)


def test_house_events():
    formula = tag("or", tag("and", "on", "a"), tag("and", "off", "b"), tag("and", *"ac"))
    on = tag("define-house-event", tag("constant", value="true"), name_="on")
    off = tag("define-house-event", name_="off")
    tree = read(model(gate("top", formula), on, off, *map(event, "abc")))
    assert tree.components == ("a", "b", "c")
    assert ra.unreliability(tree, exact=True) == Fraction(1, 10)
    assert list(ra.minimal_cuts(tree)) == [{"a"}]


def test_always_true():
    formula = tag("or", tag("and", *"ab"), tag("not", "a"), tag("not", "b"))
    assert ra.unreliability(read(model(gate("top", formula), *map(event, "ab")))) == 1


def test_probability_without_cut_sets():
    pairs = [(f"a{i}", f"b{i}") for i in range(60)]
    formula = tag("and", *(tag("or", *pair) for pair in pairs))
    tree = read(model(gate("top", formula), *(event(e, 0.5) for pair in pairs for e in pair)))
    assert ra.unreliability(tree, exact=True) == Fraction(3, 4) ** 60
    assert ra.minimal_cuts(tree).count() == 2**60


def test_long_chains_of_gates_and_parameters():
    gates = [gate(f"g{i}", tag("or", f"g{i + 1}", "a")) for i in range(3000)]
    parameters = [parameter(f"x{i}", use(f"x{i + 1}")) for i in range(3000)]
    ends = [gate("g3000", "a"), event("a", use("x0")), parameter("x3000", 0.25)]
    assert top_probability(read(model(*gates, *parameters, *ends))) == Fraction(1, 4)


def test_private_names_and_nested_components():
    def train(name, value):
        inner = tag("define-component", event("seal", use("x")), name_="pump")
        parts = [gate("down", tag("or", "pump.seal", "power")), inner, parameter("x", value)]
        return tag("define-component", *parts, name_=name, role="private")

    text = model(
        gate("top", tag("and", "A.down", "T.B.down")),
        *(train("A", 0.2), train("B", 0.3), event("power")),
    )
    assert failure_probabilities(read(text)) == {
        "T.A.pump.seal": Fraction(1, 5),
        "T.B.pump.seal": Fraction(3, 10),
        "power": Fraction(1, 10),
    }
    assert read(text, top="T.A.down").components == ("T.A.pump.seal", "power")
    assert "call it 'T.A.down'" in refusal(text.replace('"A.down"', '"down"'))


def test_a_private_name_hides_a_public_one_inside_its_container():
    box = tag("define-component", gate("g", "a"), event("a", 0.2, role="private"), name_="C")
    tree = read(model(gate("top", tag("and", "g", "a")), box, event("a")))
    assert top_probability(tree) == Fraction(2, 100)


def test_a_model_in_several_files():
    logic = model(gate("top", tag("and", *"ab")))
    data = tag("opsa-mef", tag("model-data", event("a"), event("b", 0.5)))
    assert top_probability(ra.read([file(data), file(logic)])) == Fraction(1, 20)
    with pytest.raises(ra.InputError, match=r"two\.xml, line 1: 'a' is defined twice.*one\.xml"):
        ra.read([file(logic), file(data, "one.xml"), file(data, "two.xml")])
    with pytest.raises(ra.InputError, match=r"net\.csv: only Open-PSA"):
        ra.read([file(logic), file("a,b", "net.csv")])


def test_several_top_gates():
    text = model(gate("one", "a"), gate("two", tag("or", *"ab")), *map(event, "ab"))
    assert "2 top gates ('one', 'two'); choose one with top=" in refusal(text)
    assert read(text, top="one").components == ("a",)
    assert "did you mean 'two'" in refusal(text, top="tow")


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (tag("add", 0.1, 0.2, 0.3), "0.6"),
        (tag("sub", 1, 0.2, 0.3), "0.5"),
        (tag("mul", tag("neg", 0.5), -0.2), "0.1"),
        (tag("div", tag("int", value=1), 3, 2), "1/6"),
        (tag("pow", 10, -3), "0.001"),
        (tag("sqrt", 0.25), "0.5"),
        (tag("mean", tag("min", 0.1, 0.5), tag("max", 0.2, 0.3)), "0.2"),
        (tag("div", tag("mod", 7, 4), tag("ceil", 3.5)), "3/4"),
        (tag("ite", tag("lt", 2, 1), tag("div", 1, 0), 0.3), "0.3"),
        (
            tag("switch", tag("case", tag("df", 1, 1), 0.1), tag("case", tag("geq", 1, 1), 0.2), 1),
            "0.2",
        ),
        (tag("and", tag("bool", value="true"), tag("not", tag("eq", 1, 2))), "1"),
        (1e-5, "1/100000"),
    ],
)
def test_arithmetic_is_exact(expression, expected):
    assert value_of(expression) == Fraction(expected)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (tag("exponential", 0.002, TIME), 1 - math.exp(-0.2)),
        (tag("exponential", 1e-15, TIME), 1e-13 - 0.5e-26),
        (tag("sub", 1, tag("exp", tag("mul", -1e-15, TIME))), 1e-13 - 0.5e-26),
        (tag("GLM", 0.1, 0.01, 0.03, TIME), 0.25 - 0.15 * math.exp(-4)),
        (tag("GLM", 0.1, 0, 0, TIME), 0.1),
        (tag("Weibull", 200, 1.5, 50, TIME), 1 - math.exp(-0.125)),
        (tag("Weibull", 200, 1.5, 150, TIME), 0),
    ],
)
def test_laws(expression, expected):
    assert value_of(expression, mission_time=100) == pytest.approx(expected, rel=1e-14, abs=0)


def test_a_nearly_certain_failure_keeps_the_digits_of_survival():
    survival = 1 - value_of(tag("exponential", 1, TIME), mission_time="100")
    assert survival == pytest.approx(math.exp(-100), rel=1e-14, abs=0)


def test_no_mission_time_is_assumed():
    text = model(gate("top", tag("or", *"ab")), event("a", tag("exponential", 1, TIME)), event("b"))
    with pytest.warns(ra.InputWarning, match="line 3: without a mission time .* 'a'"):
        assert list(read(text).probabilities) == ["b"]
    assert "negative" in refusal(text, mission_time=-1)


@pytest.mark.parametrize(
    ("expression", "mean"),
    [
        (tag("uniform-deviate", 0.1, 0.3), 0.2),
        (tag("normal-deviate", 0.1, 0.01), 0.1),
        (tag("lognormal-deviate", 0.001, 3, 0.95), 0.001),
        (tag("lognormal-deviate", -5, 2), math.exp(-3)),
        (tag("gamma-deviate", 2, 0.01), 0.02),
        (tag("beta-deviate", 1, 9), 0.1),
        (tag("histogram", 0, tag("bin", 0.2, 3), tag("bin", 0.4, 1)), 0.15),
    ],
)
def test_a_distribution_stands_for_its_mean(expression, mean):
    with pytest.warns(ra.InputWarning, match="line 3: .* stands for its mean"):
        assert value_of(expression) == pytest.approx(mean, rel=1e-14)


def group(kind, factors, members="abc"):
    levels = [tag("factor", value, level=level) for level, value in factors.items()]
    return tag(
        "define-CCF-group",
        tag("members", *(tag("basic-event", name_=name) for name in members)),
        *(tag("distribution", 0.1), tag("factors", *levels)),
        name_="pumps",
        model=kind,
    )


GROUPS = [
    ("beta-factor", {3: 0.2}, {"[a]": "0.08", "[a b c]": "0.02"}),
    ("MGL", {2: 0.2, 3: 0.25}, {"[a]": "0.08", "[a b]": "0.0075", "[a b c]": "0.005"}),
    ("MGL", {2: 0.2}, {"[a]": "0.08", "[a b]": "0.01"}),
    # The sum of k times the k-th factor is 1.25.
    (
        "alpha-factor",
        {1: 0.8, 2: 0.15, 3: 0.05},
        {"[a]": ".064", "[a b]": ".012", "[a b c]": ".012"},
    ),
    ("phi-factor", {1: 0.8, 2: 0.15, 3: 0.05}, {"[a]": ".08", "[a b]": ".015", "[a b c]": ".005"}),
]
VOTE = gate("top", tag("atleast", *"abc", min=2))


@pytest.mark.parametrize(("kind", "factors", "expected"), GROUPS)
def test_common_causes(kind, factors, expected):
    tree = read(model(VOTE, group(kind, factors)))
    by_size = {len(name.split()): Fraction(value) for name, value in expected.items()}
    assert len(tree.components) == sum(math.comb(3, size) for size in by_size)
    assert failure_probabilities(tree) == {n: by_size[len(n.split())] for n in tree.components}
    for name in tree.components:
        assert tree.works(set(tree.components) - {name}) == (len(name.split()) == 1)


def by_scram(path):
    if not shutil.which("scram"):
        pytest.skip("SCRAM is not installed")
    command = ["scram", "--bdd", "--probability", "true", "--ccf", "true", path]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return float(re.search(r'<sum-of-products [^>]*probability="(.*?)"', report)[1])


@pytest.mark.parametrize(("kind", "factors"), [case[:2] for case in GROUPS])
def test_scram_agrees_on_common_causes_and_reads_our_file(kind, factors, tmp_path):
    original, ours = tmp_path / "original.xml", tmp_path / "ours.xml"
    original.write_text(model(VOTE, group(kind, factors)))
    ra.write(tree := ra.read(original), ours)
    for path in (original, ours):
        assert by_scram(path) == pytest.approx(top_probability(tree), rel=1e-5)


def test_scram_reads_every_kind_of_gate_that_we_write(tmp_path):
    formula = 'atleast(2, a, a, b, ~c) ^ "pump A" ^ (d & true) | false & idle\n'
    values = "".join(
        f'q("{name}") = 1/{n}\n' for n, name in enumerate([*"abcd", "pump A", "idle"], 3)
    )
    system = ra.from_expression(formula + values)
    ra.write(system, tmp_path / "ours.xml")
    assert by_scram(tmp_path / "ours.xml") == pytest.approx(top_probability(system), rel=1e-5)


TOP = gate("top", "a")


@pytest.mark.parametrize(
    ("definitions", "message"),
    [
        ([gate("top", "pmup"), event("pump")], "line 2: the event 'pmup' is not defined; did you"),
        ([gate("top", tag("basic-event", name_="x")), event("a")], "line 2: the basic event 'x'"),
        ([gate("top", tag("gate", name_="a")), event("a")], "line 2: 'a' is defined as a basic"),
        ([TOP, event("a"), event("a")], "line 4: 'a' is defined twice; the first time at line 3"),
        (
            [TOP, gate("a", "b"), gate("b", "a")],
            "line 4: the gates form a cycle: 'a' -> 'b' -> 'a'",
        ),
        ([gate("a", "a")], "line 2: the gates form a cycle"),
        ([TOP, event("a"), gate("x", "y"), gate("y", "x")], "the gates form a cycle"),
        ([TOP, event("a", use("x")), parameter("x", use("x"))], "line 4: the parameters form a"),
        ([TOP, event("a", use("x"))], "line 3: the parameter 'x' is not defined"),
        ([TOP, event("a", 1.5)], "line 3: the probability of 'a' is 1.5"),
        ([TOP, event("a", tag("float", value="NaN"))], "line 3: 'NaN' is not a number"),
        ([TOP, event("a", tag("div", 1, 0))], "line 3: <div> has no finite value"),
        ([TOP, event("a", tag("log", -1))], "line 3: <log> has no finite value"),
        ([TOP, event("a", tag("pow", 9, tag("pow", 9, tag("pow", 9, 9))))], "no finite value"),
        ([TOP, event("a", tag("exponential", -1, 1))], "line 3: a rate or a time cannot be"),
        ([TOP, event("a", tag("Weibull", 1, 1))], "line 3: <Weibull> cannot take 2"),
        ([TOP, event("a", tag("periodic-test", 1, 1, 1, 1))], "line 3: <periodic-test> is not"),
        ([TOP, '<define-basic-event name="a">0.1</define-basic-event>'], "the text '0.1'"),
        ([TOP, event("a"), tag("define-substitution")], "line 4: <define-substitution> is not"),
        ([TOP, event("a"), tag("define-alignment")], "line 4: <define-alignment> is not"),
        ([TOP, event("a"), tag("define-event-tree")], "line 4: <define-event-tree> is not"),
        ([TOP, event("a"), tag("include", file="b.xml")], "pass all the files"),
        ([gate("top", tag("pand", "a")), event("a")], "line 2: <pand> is not supported"),
        ([gate("top", tag("not", *"aa")), event("a")], "line 2: not takes one argument, not 2"),
        ([gate("top", tag("and")), event("a")], "line 2: and takes one or more"),
        ([gate("top", tag("atleast", "a", min="two")), event("a")], "line 2: a vote needs"),
        ([tag("define-gate", *"aa", name_="top"), event("a")], "needs one formula, not 2"),
        ([event("a")], "no gate is defined"),
        ([VOTE, group("MGL", {3: 0.1})], "line 3: the group 'pumps' needs one factor for each"),
        ([VOTE, group("phi-factor", {1: 0.5, 2: 0.1})], "add up to 0.6"),
        ([VOTE, group("gamma", {3: 0.1})], "unknown common-cause model"),
        ([VOTE, group("MGL", {2: 0.1}, "abca")], "a member only once"),
        ([VOTE, group("MGL", {2: 0.1}), event("a", 0.5)], "line 4: 'a' and its group"),
        (
            [TOP, group("MGL", dict.fromkeys(range(2, 9), 0.1), ["a", *map(str, range(40))])],
            "more than 100,000 events",
        ),
    ],
)
def test_refusals(definitions, message):
    assert message in refusal(model(*definitions))


def test_parameters_that_square_each_other_are_stopped():
    squares = [parameter(f"x{i}", tag("mul", *[use(f"x{i + 1}")] * 2)) for i in range(60)]
    text = model(TOP, event("a", use("x0")), *squares, parameter("x60", 0.3))
    assert "over 100,000 digits" in refusal(text)


@pytest.mark.parametrize(
    ("definitions", "options", "message"),
    [
        (
            [TOP, event("a"), event("spare")],
            {},
            "line 4: left out, since no gate uses them: 'spare'",
        ),
        ([TOP, event("a"), tag("define-event-tree")], {"top": "top"}, "line 4: .* is ignored"),
        ([gate("top", tag("basic-event", name_="a"))], {}, "line 2: no basic event is defined"),
        ([TOP, event("a", use("x")), parameter("x", 0.1, unit="fit")], {}, "not converted"),
        ([gate("top", tag("atleast", "a", min=2)), event("a")], {}, "never true"),
    ],
)
def test_warnings(definitions, options, message):
    with pytest.warns(ra.InputWarning, match=message):
        assert read(model(*definitions), **options).components == ("a",)


def test_labels_and_a_prolog_change_nothing():
    notes = "<label>A pump</label>" + tag("attributes", tag("attribute", name_="x", value="y"))
    text = '<?xml version="1.0"?>\n<!-- note -->\n<!DOCTYPE opsa-mef>\n'
    text += model(notes, gate("top", notes + '<event name="a"/>'), event("a"))
    assert top_probability(read_quietly(text.encode("utf-16"))) == Fraction(1, 10)
