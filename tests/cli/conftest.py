import json
import shlex
from pathlib import Path
from typing import NamedTuple

import pytest

from relalg.cli import main

EXAMPLES = Path(__file__).parents[2] / "docs/examples"


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert (self.code, self.err) == (0, "")
        return json.loads(self.out)

    @property
    def refusal(self):
        """The message, once it is seen to be the only output, on one line, with exit code 2."""
        assert (self.code, self.out, self.err.count("\n")) == (2, "", 1)
        assert self.err.startswith("relalg: error: ")
        return self.err


@pytest.fixture
def relalg(capsys, tmp_path, monkeypatch):
    """Runs a command line in this process, in a scratch folder that holds the docs' examples."""
    for example in EXAMPLES.iterdir():
        if example.is_file():
            (tmp_path / example.name).write_bytes(example.read_bytes())
    monkeypatch.chdir(tmp_path)
    return lambda line: Result(main(shlex.split(line)), *capsys.readouterr())
