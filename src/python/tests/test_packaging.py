"""What the wheel claims: its platform, and the versions of Python and of the libraries."""

import importlib.metadata
import platform
import runpy
import sys
import tomllib
from pathlib import Path

import pytest

import build_backend

PROJECT = tomllib.loads((build_backend.HERE / "pyproject.toml").read_text())["project"]
OLDEST_PYTHON = PROJECT["requires-python"].removeprefix(">=")


@pytest.mark.parametrize(
    "jdk, tag",
    [
        ("Linux x86_64", "linux_x86_64"),
        ("Linux aarch64", "linux_aarch64"),
        ("Darwin aarch64", "macosx_14_0_arm64"),
        ("Darwin x86_64", "macosx_14_0_x86_64"),
        ("Windows x86_64", "win_amd64"),
        ("Windows aarch64", "win_arm64"),
    ],
)
def test_the_tag_names_the_platform_of_the_jdk(jdk, tag, monkeypatch):
    monkeypatch.setattr(platform, "mac_ver", lambda: ("14.6.1", ("", "", ""), "arm64"))
    assert build_backend.platform_tag(*jdk.split()) == tag


@pytest.mark.parametrize("file", ["build_backend.py", "perm2vec/__init__.py"])
def test_an_older_python_is_told_which_one_it_needs(file, monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 10, 13))
    with pytest.raises((SystemExit, ImportError), match=f"needs Python {OLDEST_PYTHON} or later"):
        runpy.run_path(str(build_backend.HERE / file))


def test_debian_12_has_the_oldest_versions_that_are_claimed():
    """CI runs the tests on that system's Python, and so on those versions."""
    release = Path("/etc/debian_version")
    if sys.prefix != "/usr" or not release.is_file() or not release.read_text().startswith("12."):
        pytest.skip("this is not Debian 12's own Python, so these tests may not run on the oldest versions")
    assert platform.python_version().startswith(OLDEST_PYTHON + ".")
    extras = PROJECT["optional-dependencies"]
    for name, oldest in (claim.split(">=") for claim in PROJECT["dependencies"] + extras["plot"] + extras["torch"]):
        pytest.importorskip(name.replace("JPype1", "jpype"))
        assert (importlib.metadata.version(name) + ".").startswith(oldest + ".")
