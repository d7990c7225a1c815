import itertools
import os
import sys
from pathlib import Path

import pytest

# The build puts the Python package there, with its generated modules.
build = os.environ.get("RINGSYNTH_BUILD", Path(__file__).resolve().parents[2] / "build")
sys.path.insert(0, str(Path(build).resolve() / "python"))

from harness import Server  # noqa: E402


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One server with default settings, for tests that do not mind what it has cached."""
    shared = Server(tmp_path_factory.mktemp("server") / "log")
    yield shared
    shared.stop()


@pytest.fixture
def start_server(tmp_path):
    """Starts servers with the given flags, and stops them after the test."""
    started = []
    numbers = itertools.count()

    def start(*flags, **options):
        started.append(Server(tmp_path / f"server{next(numbers)}.log", *flags, **options))
        return started[-1]

    yield start
    for each in started:
        each.stop()
