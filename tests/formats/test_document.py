"""Every format, as people really save it."""

import gzip
import subprocess
import sys

import pytest

import relalg as ra
from relalg.model.system import name_text
from tests.formats.samples import read, refusal, table, written

NETWORK = ra.Network(
    [
        ("Zürich", "New Town", {"name": "fibre à", "p": "0.95"}),
        ("New Town", "Bern", {"name": "radio", "p": "0.9"}),
        ("Bern", "Zürich", {"name": "copper", "p": "0.875"}),
    ]
)
FORMATS = ["csv", "tsv", "edges", "graphml", "gml", "json", "dot"]
FORMATS += ["open-psa", "galileo", "formula", "paths", "cuts"]

SAVED = {
    "marked UTF-8": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "UTF-32 with no mark": lambda text: text.encode("utf-32-le"),
    "Windows line ends": lambda text: text.replace("\n", "\r\n").encode(),
    "old Mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "blank lines and spaces": lambda text: "\n" + text.replace("\n", " \n\n"),
    "no last line end": str.rstrip,
    "compressed": lambda text: gzip.compress(text.encode()),
    "fenced": lambda text: f"```text\n{text}```\n",
}


def meaning(system):
    return table(system), {name_text(name): p for name, p in system.probabilities.items()}


@pytest.mark.parametrize("format", FORMATS)
def test_the_result_is_that_of_the_clean_file(format):
    text = written(NETWORK, format)
    for how, save in SAVED.items():
        assert meaning(read(save(text))) == meaning(NETWORK), how


def test_a_legacy_code_page():
    with pytest.warns(ra.InputWarning, match="line 2: .* Windows-1252"):
        assert read("a,b\nb,Zürich".encode("cp1252")).terminals == ("a", "b", "Zürich")
    assert read("a,Омск".encode("cp1251"), encoding="cp1251").terminals == ("a", "Омск")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b"PK\x03\x04", "save the table as CSV"),
        (b"source,target\na,b\0\nb,cd\n", r"line 2: found the character '\x00'"),
        ("a,Zürich\n".encode() + "Zürich,b".encode("cp1252"), "line 2: the text is only partly"),
        (gzip.compress(b"a,b", mtime=0)[:-5], "cannot read the file"),
    ],
)
def test_what_is_not_text(content, message):
    assert message in refusal(content)


BOMB = "<!DOCTYPE x [<!ENTITY e0 'ha'>{}]><ROOT>&e30;</ROOT>".format(
    "".join(f"<!ENTITY e{n + 1} '{f'&e{n};' * 10}'>" for n in range(30))
)
DEEP = 10**6
OVERSIZED = {
    "deep.formula": "(" * DEEP + "a" + ")" * DEEP,
    "deep.paths": "{" * DEEP,
    "deep.json": "[" * DEEP,
    "deep.dot": "graph" + "{" * DEEP,
    "deep.gml": "graph [" * DEEP,
    "deep.xml": "<opsa-mef>" + "<not>" * DEEP,
    "bomb.xml": BOMB.replace("ROOT", "opsa-mef"),
    "bomb.graphml": BOMB.replace("ROOT", "graphml"),
    "tiny.csv": "source,target,q\na,b,1e-999999999",
    "tiny.dft": "toplevel a; a prob=1e-999999999;",
    "huge.s6": ":~~~~~~~~",
}


@pytest.mark.parametrize("name", OVERSIZED)
def test_what_is_beyond_the_limits(name):
    assert refusal(OVERSIZED[name], name).startswith(f"{name}, line ")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        pytest.param(
            ["poly", "-", "--format", "formula"], OVERSIZED["deep.formula"], id="brackets"
        ),
        pytest.param(["eval", "triangle", "-p", "p^9^9^9"], "", id="tower"),
        pytest.param(["eval", "triangle", "-q", "1e-999999999"], "", id="exponent"),
        pytest.param(["poly", "-"], OVERSIZED["bomb.xml"], id="entities"),
        pytest.param(["poly", "grid:100000x100000"], "", id="grid"),
    ],
)
def test_a_refusal_is_one_line_within_two_gibibytes_and_ten_seconds_of_work(arguments, text):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    command = [sys.executable, "-m", "relalg", *arguments]
    result = subprocess.run(command, input=text, text=True, capture_output=True, preexec_fn=cap)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
