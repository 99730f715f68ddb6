import json
import shlex
from pathlib import Path
from typing import NamedTuple

import pytest

from esol.cli import main


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def esol(tmp_path, monkeypatch, capsys):
    """Runs a command line in this process, in an empty folder. `model` is saved as m.esol first."""
    monkeypatch.chdir(tmp_path)

    def run(line, model=None, **files):
        for name, text in {**files, **({"m_esol": model} if model else {})}.items():
            Path(name.replace("_", ".")).write_text(text if isinstance(text, str) else json.dumps(text), "utf-8")
        try:
            status = main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
        return Ran(status, *capsys.readouterr())

    return run
