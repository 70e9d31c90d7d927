"""Finds Java and the jars. On Linux and macOS it asks the launcher, a shell script that knows where JDKs lie."""

import glob
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# An installed package has this folder, and a checkout has not.
HOME = PACKAGE / "home"
WINDOWS = os.name == "nt"


@dataclass(frozen=True)
class Java:
    """What it takes to start the JVM."""

    home: Path
    flags: list[str]
    jars: list[str]

    def library(self) -> Path:
        for folder in ("lib", "bin"):
            for path in (self.home / folder / "server").glob("*jvm.*"):
                return path
        raise RuntimeError(f"{self.home} has no JVM library; set JAVA_HOME to a whole JDK 25")


def launcher() -> list[str]:
    """The command that runs perm2vec's command line. Give it the `environment`."""
    if not WINDOWS:
        script = HOME / "bin" / "perm2vec" if HOME.is_dir() else PACKAGE.parents[2] / "scripts" / "perm2vec"
        return ["bash", str(script)]
    # A batch file would mangle arguments that hold % or &, and answer Ctrl-C with a question.
    java = find()
    columns = {"stdout": _columns(1), "stderr": _columns(2)}
    widths = [f"-Dperm2vec.{name}.columns={width}" for name, width in columns.items() if width]
    main = ["-cp", str(HOME / "lib" / "*"), "org.perm2vec.internal.cli.Main"]
    return [str(java.home / "bin" / "java"), *widths, *java.flags, *main]


def _columns(stream: int) -> int:
    """The terminal's width, or 0 if the stream is no terminal. On Windows, `os.isatty` would also say yes to NUL."""
    try:
        return os.get_terminal_size(stream).columns
    except OSError:
        return 0


def environment() -> dict[str, str]:
    """The launcher's environment variables. It needs the system's own programs, even if PATH leaves them out."""
    path = os.get_exec_path() + ([] if WINDOWS else os.defpath.split(os.pathsep))
    return {**os.environ, "PATH": os.pathsep.join(path)}


def package_folders() -> str:
    """Where this Python's packages lie, as a path. NVIDIA's libraries are sought there too."""
    return os.pathsep.join(entry for entry in sys.path if isinstance(entry, str))


def find() -> Java:
    """Raises RuntimeError if there is no Java 25."""
    if WINDOWS:
        jdk, options, classpath = _windows_jdk(), str(HOME / "lib" / "jvm.options"), str(HOME / "lib" / "*")
    else:
        asked = subprocess.run([*launcher(), "--print-java"], capture_output=True, text=True, env=environment())
        if asked.returncode != 0:
            raise RuntimeError(asked.stderr.strip())
        jdk, options, classpath = asked.stdout.splitlines()
    flags = [line for line in Path(options).read_text().splitlines() if line.startswith("-")]
    jars = [jar for entry in classpath.split(os.pathsep) for jar in _expand(entry)]
    return Java(Path(jdk), [*flags, "-XX:+UseSerialGC", *os.environ.get("PERM2VEC_JAVA_OPTS", "").split()], jars)


def _expand(entry: str) -> list[str]:
    """Only the java command expands a star."""
    return sorted(glob.glob(glob.escape(entry[:-1]) + "*.jar")) if entry.endswith("*") else [entry]


def _windows_homes() -> Iterator[str]:
    """The package's own runtime, JAVA_HOME, and then each Java on PATH."""
    yield str(HOME / "lib" / "runtime")
    yield os.environ.get("JAVA_HOME", "").strip('"')
    for entry in os.get_exec_path():
        if program := shutil.which(os.path.join(entry.strip('"'), "java.exe")):
            yield str(Path(os.path.realpath(program)).parent.parent)


def _windows_jdk() -> str:
    """The first of those homes with Java 25. What cannot be read is skipped."""
    for home in filter(None, _windows_homes()):
        try:
            version = re.search(r'JAVA_VERSION="(\d+)', Path(home, "release").read_text())
        except (OSError, ValueError):
            continue
        if version and int(version[1]) >= 25:
            return home
    raise RuntimeError("perm2vec: no JDK 25 found; install one, or set JAVA_HOME to it")
