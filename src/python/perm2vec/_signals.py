"""Keeps the JVM's handlers for SIGSEGV, SIGBUS and SIGFPE in place.

Compiled Java raises these signals as a matter of course. PyTorch's workers and faulthandler install handlers of their
own. If they do so after the JVM has started, the JVM's next such signal kills the process.
"""

import ctypes
import os
import signal

# Larger than struct sigaction anywhere.
ACTION_BYTES = 512


class FaultHandlers:
    """The handlers that were installed when this was made."""

    def __init__(self) -> None:
        self._actions: dict[int, ctypes.Array[ctypes.c_char]] = {}
        if os.name == "posix":
            self._sigaction = ctypes.CDLL(None).sigaction
            for number in (signal.SIGSEGV, signal.SIGBUS, signal.SIGFPE):
                action = ctypes.create_string_buffer(ACTION_BYTES)
                if self._sigaction(int(number), None, action) == 0:
                    self._actions[int(number)] = action

    def restore(self) -> None:
        for number, action in self._actions.items():
            self._sigaction(number, action, None)
