import json
import uuid
from dataclasses import dataclass

import pytest
from hypothesis import settings

from ui.cli import main
from ui.examples import FOLDER

pytest_plugins = ["tests.databases"]

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@dataclass
class Finished:
    status: int
    out: str
    err: str


class CommandLine:
    """Runs `gaugewise` in this process."""

    def __init__(self, capsys):
        self.capsys = capsys

    def __call__(self, *arguments):
        status = main([str(argument) for argument in arguments])
        return Finished(status, *self.capsys.readouterr())

    def text(self, *arguments):
        finished = self(*arguments)
        assert finished.status == 0, finished.err
        return finished.out

    def json(self, *arguments):
        return json.loads(self.text(*arguments, "--json"), parse_constant=pytest.fail)

    def refused(self, *arguments):
        """The message of a command that must be refused as bad input."""
        finished = self(*arguments)
        assert (finished.status, finished.out) == (2, "")
        return finished.err


@pytest.fixture
def cli(capsys):
    return CommandLine(capsys)


@pytest.fixture
def examples():
    return FOLDER


@pytest.fixture(autouse=True)
def scratch_database(tmp_path_factory, monkeypatch):
    """No test touches the user's own database, and a fault in a command shows its traceback."""
    folder = tmp_path_factory.getbasetemp()
    monkeypatch.setenv("GAUGEWISE_DB", f"sqlite:///{folder / uuid.uuid4().hex}.db")
    monkeypatch.setenv("GAUGEWISE_DEBUG", "1")
