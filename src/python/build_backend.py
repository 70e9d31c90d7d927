"""Builds the wheel with Hatchling, after scripts/release has built the Java half that goes inside it.

That half is the small release archive, or with the setting dl4j=yes the full one.
"""

from __future__ import annotations

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

if sys.version_info < (3, 11):
    sys.exit(f"perm2vec needs Python 3.11 or later, and this is Python {platform.python_version()}")

HERE = Path(__file__).resolve().parent
SOURCES = [".mvn", "LICENSE", "README.md", "docs", "kernels", "pom.xml", "scripts", "src"]


def wants_dl4j(settings: dict[str, Any] | None) -> bool:
    """pip passes on what follows --config-settings."""
    if settings not in (None, {}, {"dl4j": "yes"}, {"dl4j": "no"}):
        raise ValueError(f"the only setting of perm2vec's build is dl4j=yes or dl4j=no, and it was given {settings}")
    return settings == {"dl4j": "yes"}


class UnsupportedOperation(Exception):
    """Tells a front end to build the wheel directly."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("perm2vec has no source distribution; build a wheel from its repository")


def build_wheel(wheel_directory: str, config_settings: Any = None, metadata_directory: object = None) -> str:
    from hatchling.builders.wheel import WheelBuilder

    with tempfile.TemporaryDirectory() as folder:
        # scripts/release sets this to a folder that it has built, with a Java runtime in it.
        home = Path(os.environ.get("PERM2VEC_WHEEL_HOME") or build_home(Path(folder), wants_dl4j(config_settings)))
        contents = {
            "force_include": {str(home / part): f"perm2vec/home/{part}" for part in ("bin", "lib")},
            "extra_metadata": {str(home / "LICENSE"): "LICENSE"},
            "tag": "py3-none-" + platform_tag(*(home / "lib" / "platform").read_text().split()),
            "pure_python": False,
        }

        class Builder(WheelBuilder):
            def get_default_build_data(self) -> dict[str, Any]:
                return {**super().get_default_build_data(), **contents}

        return Path(next(Builder(str(HERE)).build(directory=wheel_directory, versions=["standard"]))).name


def build_home(copy: Path, dl4j: bool) -> Path:
    """The launchers and the jars. They are built in a copy, since jobs may be running from the checkout."""
    for source in (HERE.parents[1] / name for name in SOURCES):
        if not source.exists():
            sys.exit(f"{HERE} is not in a checkout of perm2vec, and the wheel needs its Java sources")
        elif source.is_dir():
            shutil.copytree(source, copy / source.name)
        else:
            shutil.copy(source, copy)
    if subprocess.call([shutil.which("bash") or "bash", (copy / "scripts" / "release").as_posix(), "--no-archives"]):
        sys.exit("perm2vec's Java half was not built. That takes a JDK 25 and Maven; a release's wheel needs neither")
    return copy / "target" / "release" / ("" if dl4j else "small") / "perm2vec"


def platform_tag(system: str, processor: str) -> str:
    """For the JDK's names of its system and processor. The native libraries in the wheel are for those alone."""
    if system == "Darwin":
        # The JDK may have been built for this very version of macOS.
        return f"macosx_{platform.mac_ver()[0].partition('.')[0]}_0_{processor.replace('aarch64', 'arm64')}"
    if system == "Windows":
        return "win_arm64" if processor == "aarch64" else "win_amd64"
    return f"{system.lower()}_{processor.replace('amd64', 'x86_64')}"
