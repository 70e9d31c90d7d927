"""Finds Java and the jars. On Linux and macOS it asks the launcher, a shell script that knows where JDKs lie."""

import glob
import os
import re
import shutil
import subprocess
import sys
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
    widths = [
        f"-Dperm2vec.{name}.columns={os.get_terminal_size(stream).columns}"
        for name, stream in (("stdout", 1), ("stderr", 2))
        if _is_terminal(stream)
    ]
    main = ["-cp", str(HOME / "lib" / "*"), "org.perm2vec.internal.cli.Main"]
    return [str(java.home / "bin" / "java"), *widths, *java.flags, *main]


def _is_terminal(stream: int) -> bool:
    """On Windows, `os.isatty` also says yes to NUL."""
    try:
        return os.get_terminal_size(stream).columns > 0
    except OSError:
        return False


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


def _windows_jdk() -> str:
    """The package's own runtime, JAVA_HOME, or the first Java 25 on PATH. What cannot be read is skipped."""
    programs = filter(None, (shutil.which(os.path.join(entry.strip('"'), "java.exe")) for entry in os.get_exec_path()))
    on_path = [str(Path(os.path.realpath(program)).parent.parent) for program in programs]
    for home in filter(None, [str(HOME / "lib" / "runtime"), os.environ.get("JAVA_HOME", "").strip('"'), *on_path]):
        try:
            version = re.search(r'JAVA_VERSION="(\d+)', Path(home, "release").read_text())
        except (OSError, ValueError):
            continue
        if version and int(version[1]) >= 25:
            return home
    raise RuntimeError("perm2vec: no JDK 25 found; install one, or set JAVA_HOME to it")
