import os
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from pebblepush.cli import run
from pebblepush_proofs.coq_library import CoqMissingError, Library

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@dataclass
class Ran:
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        code = run([str(argument) for argument in arguments])
        return Ran(code, *capsys.readouterr())

    return call


@pytest.fixture(scope="session")
def coq():
    """The Coq library, with the user's cache. Without Coq the test is skipped, except in CI."""
    try:
        return Library.find()
    except CoqMissingError as error:
        if os.environ.get("CI"):
            pytest.fail(f"no test may skip in CI: {error}")
        pytest.skip(str(error))


def pytest_collection_modifyitems(items):
    """`context` is the browser's."""
    for item in items:
        if {"coq", "context"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)
