"""Builds the wheel: this package with the small release archive inside it, or with dl4j=yes the full one.

Maven does the real work, and a back end that needs only the standard library also serves machines without an index.
"""

import base64
import hashlib
import shutil
import subprocess
import tempfile
import tomllib
import zipfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
SOURCES = [".mvn", "LICENSE", "README.md", "docs", "kernels", "pom.xml", "scripts", "src"]


class UnsupportedOperation(Exception):
    """Tells a front end to build the wheel directly."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("perm2vec has no source distribution; build a wheel from its repository")


def wants_dl4j(settings: dict[str, Any] | None) -> bool:
    """pip passes on what follows --config-settings."""
    if settings not in (None, {}, {"dl4j": "yes"}, {"dl4j": "no"}):
        raise ValueError(f"the only setting of perm2vec's build is dl4j=yes or dl4j=no, and it was given {settings}")
    return settings == {"dl4j": "yes"}


def build_wheel(
    wheel_directory: str, config_settings: dict[str, Any] | None = None, metadata_directory: object = None
) -> str:
    if not (ROOT / "pom.xml").is_file():
        raise RuntimeError(f"{HERE} is not in a checkout of perm2vec, and the wheel needs its Java sources")
    files = {f"perm2vec/{path.name}": path.read_bytes() for path in (HERE / "perm2vec").iterdir() if path.is_file()}
    files |= build_home(wants_dl4j(config_settings))
    version = ElementTree.parse(ROOT / "pom.xml").findtext("{*}version")
    info = f"perm2vec-{version}.dist-info"
    project = tomllib.loads((HERE / "pyproject.toml").read_text())["project"]
    files |= {f"{info}/{name}": text.encode() for name, text in describe(project, str(version)).items()}
    record = [f"{name},sha256={digest(data)},{len(data)}" for name, data in files.items()]
    files[f"{info}/RECORD"] = lines([*record, f"{info}/RECORD,,"]).encode()
    name = f"perm2vec-{version}-py3-none-any.whl"
    with zipfile.ZipFile(Path(wheel_directory) / name, "w") as wheel:
        for member, data in files.items():
            entry = zipfile.ZipInfo(member)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_STORED if member.endswith(".jar") else zipfile.ZIP_DEFLATED)
    return name


def build_home(dl4j: bool) -> dict[str, bytes]:
    """The launchers and the jars. They are built in a copy, since jobs may be running from the checkout."""
    with tempfile.TemporaryDirectory() as folder:
        for name in SOURCES:
            if (ROOT / name).is_dir():
                shutil.copytree(ROOT / name, Path(folder, name))
            else:
                shutil.copy(ROOT / name, folder)
        subprocess.run(["bash", Path(folder, "scripts", "release"), "--no-archives"], check=True)
        home = Path(folder, "target", "release", "" if dl4j else "small", "perm2vec")
        paths = [path for part in ("bin", "lib") for path in (home / part).rglob("*") if path.is_file()]
        return {f"perm2vec/home/{path.relative_to(home).as_posix()}": path.read_bytes() for path in paths}


def describe(project: dict[str, Any], version: str) -> dict[str, str]:
    """The files of the .dist-info folder, apart from the record."""
    metadata = [
        "Metadata-Version: 2.1",
        f"Name: {project['name']}",
        f"Version: {version}",
        f"Summary: {project['description']}",
        f"License: {project['license']['text']}",
        f"Requires-Python: {project['requires-python']}",
        *(f"Requires-Dist: {needed}" for needed in project["dependencies"]),
    ]
    for extra, needs in project["optional-dependencies"].items():
        metadata += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {needed}; extra == "{extra}"' for needed in needs)]
    return {
        "METADATA": lines(metadata),
        "WHEEL": lines(["Wheel-Version: 1.0", "Generator: perm2vec", "Root-Is-Purelib: true", "Tag: py3-none-any"]),
        "entry_points.txt": lines(["[console_scripts]", *(" = ".join(pair) for pair in project["scripts"].items())]),
        "LICENSE": (ROOT / "LICENSE").read_text(),
    }


def lines(texts: list[str]) -> str:
    return "".join(text + "\n" for text in texts)


def digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
