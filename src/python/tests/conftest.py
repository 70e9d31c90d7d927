import contextlib
import json
import os
import signal
import subprocess
import sys
import textwrap
import threading
from pathlib import Path

import pytest

import perm2vec
from perm2vec import _home

SOURCE = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def code():
    return perm2vec.Code("bch:31,16")


@pytest.fixture(scope="session")
def words(code):
    """LLRs, and what was sent."""
    return perm2vec.Channel(code, 4, seed=3).draw(300)


@pytest.fixture(scope="session")
def command():
    """Runs the command line, and parses what it prints under --json."""

    def run(line, *more):
        done = subprocess.run([*_home.launcher(), *line.split(), *more, "--json"], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run


def kill(process):
    """With its children, which would otherwise keep its pipes open."""
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture
def script(tmp_path):
    """Starts a program in a Python of its own, and kills it if it hangs."""
    started = []
    watchdog = threading.Timer(300, lambda: [kill(process) for process in started])
    watchdog.start()

    def start(text, **environment):
        file = tmp_path / "program.py"
        file.write_text(textwrap.dedent(text))
        variables = {**os.environ, "PYTHONPATH": str(SOURCE), **environment}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "start_new_session": True}
        started.append(subprocess.Popen([sys.executable, file], cwd=tmp_path, env=variables, **pipes))
        return started[-1]

    yield start
    watchdog.cancel()
    for process in started:
        kill(process)
        process.communicate()
