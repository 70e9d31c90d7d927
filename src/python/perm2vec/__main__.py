"""The perm2vec command."""

import os
import signal
import subprocess
import sys

from perm2vec import _home


def main() -> None:
    """Hands the arguments to the launcher."""
    command = [*_home.launcher(), *sys.argv[1:]]
    # The command looks for NVIDIA's libraries on this path.
    os.environ["PYTHONPATH"] = _home.package_folders()
    if os.name == "nt":
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        sys.exit(subprocess.call(command))
    # pip would not remove a class archive from its folder.
    os.execvpe(command[0], command, {**os.environ, "PERM2VEC_READ_ONLY": "1"})


if __name__ == "__main__":
    main()
