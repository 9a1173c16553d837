"""Graphviz itself draws what is written, and must show each name as it is."""

import io
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

import relalg as ra


def drawn_texts(dot):
    if not shutil.which("dot"):
        pytest.skip("needs Graphviz")
    svg = subprocess.run(["dot", "-Tsvg"], input=dot.encode(), capture_output=True, check=True)
    return {text.text for text in ElementTree.fromstring(svg.stdout).iterfind(".//{*}text")}


@pytest.fixture
def written(odd_network):
    ra.write(odd_network, stream := io.StringIO(), format="dot")
    return stream.getvalue()


def test_names_are_quoted_and_read_back(written, odd_names):
    assert r'"<script>" -- "=1+1"' in written
    assert r'"=1+1" -- "a_b%\\c"' in written
    assert list(ra.read(io.StringIO(written), format="dot").graph) == odd_names


def test_names_stay_text_in_a_network(written, odd_names):
    assert drawn_texts(written) == set(odd_names)


def test_names_stay_text_in_a_decision_diagram(odd_names):
    assert drawn_texts(ra.to_dot(ra.series(*odd_names))) == {*odd_names, "works", "fails"}
