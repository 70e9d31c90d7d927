"""Runs the commands and the Python examples of the manual, and compares what they print with what the pages show.

    python -m pytest src/python/tests/check_manual.py

It tests the perm2vec that this Python has installed, or the checkout if there is none. A plain pytest leaves it out.

A page's blocks run in order, in an empty folder. Of an `sh` block, only the lines that start with `perm2vec ` run. The
`python` blocks share one interpreter. If a `text` block comes next, each of its lines must be printed, in that order.
There `...` stands for anything that depends on the machine, such as a time.
"""

import importlib.util
import json
import os
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import pytest

ROOT = Path(__file__).resolve().parents[3]

# Reads a block from each line of its input, and answers with a line that holds what the block printed.
INTERPRETER = """
import contextlib, io, json, sys
names = {"__name__": "__main__"}
for line in sys.stdin:
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(json.loads(line), names)
    print(json.dumps(printed.getvalue()), flush=True)
"""


class Example(NamedTuple):
    language: str
    source: str
    shown: str


def examples(page: str) -> Iterator[Example]:
    blocks = re.findall(r"^```(\w*)\n(.*?)^```$", (ROOT / page).read_text("utf-8"), re.MULTILINE | re.DOTALL)
    for (language, source), (next_language, next_source) in zip(blocks, [*blocks[1:], ("", "")]):
        if language in ("sh", "python"):
            yield Example(language, source, next_source if next_language == "text" else "")


def compare(example: Example, printed: str) -> None:
    lines = (" ".join(line.split()) for line in printed.splitlines())
    for shown in example.shown.splitlines():
        pattern = ".*".join(map(re.escape, " ".join(shown.split()).split("...")))
        if not any(re.fullmatch(pattern, line) for line in lines):
            pytest.fail(f"{example.source}\ndid not print\n{shown}\n\nIt printed\n{printed}", pytrace=False)


class Reader:
    """Follows a page in a folder, as someone with a terminal and no GPU would."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # A pipe would get the table of a wide terminal, and the pages show that of a usual one.
        flags = f"{os.environ.get('PERM2VEC_JAVA_OPTS', '')} -Dperm2vec.stdout.columns=120"
        self.environment = {**os.environ, "PERM2VEC_JAVA_OPTS": flags, "CUDA_VISIBLE_DEVICES": "", "MPLBACKEND": "agg"}
        self.command = ["perm2vec"]
        # pytest has put the checkout on this process's path, so only another process can tell what is installed.
        if subprocess.run([sys.executable, "-c", "import perm2vec"], cwd=folder, capture_output=True).returncode != 0:
            self.environment["PYTHONPATH"] = str(ROOT / "src" / "python")
            self.command = [sys.executable, "-m", "perm2vec"]

    def follow(self, page: list[Example]) -> None:
        assert page, "the page has no examples"
        with self._start([sys.executable, "-c", INTERPRETER], stdin=subprocess.PIPE) as python:
            for example in page:
                compare(example, self._shell(example) if example.language == "sh" else self._python(python, example))

    def _start(self, command: list[str], **pipes: Any) -> subprocess.Popen[str]:
        return subprocess.Popen(
            command, cwd=self.folder, env=self.environment, encoding="utf-8", stdout=subprocess.PIPE, **pipes
        )

    def _shell(self, example: Example) -> str:
        """A command must succeed, unless the page shows it being refused."""
        status = 2 if example.shown.startswith("perm2vec: ") else 0
        printed = ""
        for line in example.source.replace("\\\n", " ").splitlines():
            if line.startswith("perm2vec "):
                process = self._start([*self.command, *shlex.split(line, comments=True)[1:]], stderr=subprocess.STDOUT)
                printed += process.communicate()[0]
                assert process.returncode == status, f"{line}\n{printed}"
        return printed

    def _python(self, python: subprocess.Popen[str], example: Example) -> str:
        assert python.stdin and python.stdout
        print(json.dumps(example.source), file=python.stdin, flush=True)
        answer = python.stdout.readline()
        assert answer, f"this block failed, and stderr says why:\n{example.source}"
        return str(json.loads(answer))


def test_the_readme(tmp_path: Path) -> None:
    Reader(tmp_path).follow(list(examples("README.md")))


def test_the_tutorial(tmp_path: Path) -> None:
    page = list(examples("docs/tutorial.md"))
    assert all(example.shown for example in page), "each step of the tutorial must show what it prints"
    Reader(tmp_path).follow(page)
    assert {"plain.png", "bch.png", "own.png"} <= {file.name for file in tmp_path.iterdir()}


def test_the_api_page(tmp_path: Path) -> None:
    page = [example for example in examples("docs/api.md") if "torch" not in example.source]
    Reader(tmp_path).follow(page)


@pytest.mark.skipif(importlib.util.find_spec("torch") is None, reason="PyTorch is not installed")
def test_the_api_page_with_pytorch(tmp_path: Path) -> None:
    """The blocks that need PyTorch build on the others, so all of them run."""
    Reader(tmp_path).follow(list(examples("docs/api.md")))
