"""The perm2vec command."""

import os
import signal
import subprocess
import sys

from perm2vec import _home


def main() -> None:
    """Hands the arguments to the launcher."""
    try:
        command = [*_home.launcher(), *sys.argv[1:]]
    except RuntimeError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    # The command looks for NVIDIA's libraries on this path.
    environment = {**_home.environment(), "PYTHONPATH": _home.package_folders()}
    if _home.WINDOWS:
        # Ctrl-C reaches Java too, which saves its work and ends.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        sys.exit(subprocess.call(command, env={"OMP_NUM_THREADS": "1", **environment}))
    # pip would not remove a class archive from its folder.
    os.execvpe(command[0], command, {**environment, "PERM2VEC_READ_ONLY": "1"})


if __name__ == "__main__":
    main()
