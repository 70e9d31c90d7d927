"""Finds the JDK and the jars, by asking the launcher of the installed package or of the checkout."""

import glob
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
HOME = PACKAGE / "home"


@dataclass(frozen=True)
class Java:
    """What it takes to start the JVM."""

    library: Path
    flags: list[str]
    jars: list[str]


def launcher() -> list[str]:
    """The command that runs perm2vec's command line."""
    if os.name == "nt":
        return [str(HOME / "bin" / "perm2vec.cmd")]
    return ["bash", str(HOME / "bin" / "perm2vec" if HOME.is_dir() else PACKAGE.parents[2] / "scripts" / "perm2vec")]


def package_folders() -> str:
    """Where this Python's packages lie, as a path. NVIDIA's libraries are sought there too."""
    return os.pathsep.join(entry for entry in sys.path if isinstance(entry, str))


def find() -> Java:
    """Raises RuntimeError if there is no JDK 25."""
    if os.name == "nt":
        jdk, options, classpath = windows_jdk(), str(HOME / "lib" / "jvm.options"), str(HOME / "lib" / "*")
    else:
        asked = subprocess.run([*launcher(), "--print-java"], capture_output=True, text=True)
        if asked.returncode != 0:
            raise RuntimeError(asked.stderr.strip())
        jdk, options, classpath = asked.stdout.splitlines()
    libraries = [path for folder in ("lib", "bin") for path in Path(jdk, folder, "server").glob("*jvm.*")]
    if not libraries:
        raise RuntimeError(f"{jdk} has no JVM library; set JAVA_HOME to a whole JDK 25")
    flags = [line for line in Path(options).read_text().splitlines() if line.startswith("-")]
    jars = [jar for entry in classpath.split(os.pathsep) for jar in expand(entry)]
    return Java(libraries[0], flags, jars)


def expand(entry: str) -> list[str]:
    """Only the java command expands a star."""
    return sorted(glob.glob(glob.escape(entry[:-1]) + "*.jar")) if entry.endswith("*") else [entry]


def windows_jdk() -> str:
    java = shutil.which("java")
    for home in filter(None, [os.environ.get("JAVA_HOME"), java and str(Path(java).resolve().parents[1])]):
        release = Path(home, "release")
        version = re.search(r'JAVA_VERSION="(\d+)', release.read_text() if release.is_file() else "")
        if version and int(version[1]) >= 25:
            return home
    raise RuntimeError("perm2vec: no JDK 25 found; install one, or set JAVA_HOME to it")
