"""Runs the `pycon` and `console` examples of each page, in a scratch copy of docs/examples.

`...` in the expected output stands for any text. Blocks in other languages, such as `sh`, are
not run. A `console` command that fails must be followed by `$ echo $?`.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"^```(pycon|console)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
LINK = re.compile(r"\]\((?![a-z]+:)([^)#\s]+)[^)]*\)")


def page_name(page):
    return page.relative_to(ROOT).as_posix()


def python_faults(block, names, page, line):
    test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), line)
    faults = [] if test.examples else [f"line {line}: no >>> in the block"]
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    runner.run(test, out=faults.append, clear_globs=False)
    names.update(test.globs)
    return faults


def console_faults(block, line):
    faults = [] if block.startswith("$ ") else [f"line {line}: the block does not start with $"]
    status = 0
    for command, expected in COMMAND.findall(block):
        if command == "echo $?":
            output, status = f"{status}\n", 0
        elif status:
            break
        else:
            result = subprocess.run(
                ["bash", "-c", command],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
            )
            output, status = result.stdout, result.returncode
        if not doctest.OutputChecker().check_output(expected, output, doctest.ELLIPSIS):
            faults.append(f"line {line}: $ {command}\nExpected:\n{expected}Got:\n{output}")
    return faults + [f"line {line}: a command exits with {status}"] * bool(status)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=page_name
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "docs/examples", tmp_path / "examples"))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONUTF8", "1")
    text, names, faults = page.read_text("utf-8"), {}, []
    for match in BLOCK.finditer(text):
        line = text.count("\n", 0, match.start()) + 1
        if match[1] == "pycon":
            faults += python_faults(match[2], names, page, line)
        else:
            faults += console_faults(match[2], line)
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`.*?`", "", page.read_text("utf-8"), flags=re.DOTALL)
    assert [link for link in LINK.findall(prose) if not (page.parent / link).exists()] == []
