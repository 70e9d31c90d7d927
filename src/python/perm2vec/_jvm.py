"""Starts the JVM on first use, keeps forked processes away from it, and turns its exceptions into Python's."""

import contextlib
import functools
import gc
import os
import threading
from collections.abc import Iterator
from typing import Any

from perm2vec import _home
from perm2vec._signals import FaultHandlers

# Debian installs JPype's Java half apart from its Python half.
DEBIAN_JPYPE = "/usr/share/java/org.jpype.jar"

FORKED = (
    "perm2vec's JVM was started before this process was forked, and a JVM does not survive a fork. Give the DataLoader"
    " multiprocessing_context='spawn', or start the workers before using perm2vec in the parent"
)

_starting = threading.Lock()
_owner: int | None = None
_handlers: FaultHandlers | None = None


def alive() -> bool:
    """Whether this process has a JVM that it can use."""
    return _owner == os.getpid()


def start() -> None:
    """Does nothing if the JVM runs already."""
    global _owner, _handlers
    owner = _owner
    if owner == os.getpid():
        return
    if owner is not None:
        raise RuntimeError(FORKED)
    with _starting:
        if _owner is None:
            _launch(_home.find())
            _handlers = FaultHandlers()
            _owner = os.getpid()
            _load("org.perm2vec.internal.option.Audience").PYTHON.ownProcess()
            _load("java.lang.System").setProperty("perm2vec.python.path", _home.package_folders())
            if hasattr(os, "register_at_fork"):
                os.register_at_fork(before=_attach, after_in_child=_disown)


def _launch(java: _home.Java) -> None:
    import jpype

    if jpype.isJVMStarted():
        for jar in java.jars:
            jpype.addClassPath(jar)
        return
    jars = java.jars + ([DEBIAN_JPYPE] if jpype.__file__.startswith("/usr/lib/python3/") else [])
    # With -Xrs, Ctrl-C and SIGTERM stay Python's.
    jpype.startJVM(str(java.library()), "-Xrs", *java.flags, classpath=jars, interrupt=False, convertStrings=False)
    # Otherwise the JVM would wait at exit for a thread that may have ended long ago.
    if threading.current_thread() is not threading.main_thread():
        jpype.JClass("java.lang.Thread").detach()


def _attach() -> None:
    """A child attaches its thread to free a Java object, and that takes a lock which a lost thread may hold."""
    if alive() and not _load("java.lang.Thread").isAttached():
        _load("java.lang.Thread").attachAsDaemon()


def _disown() -> None:
    """In a forked child, JPype's hooks on garbage collection and on exit would wait for threads that are gone."""
    import jpype.config

    jpype.config.onexit = False
    gc.callbacks[:] = [callback for callback in gc.callbacks if getattr(callback, "__name__", "") != "_collect"]


@functools.cache
def _load(name: str) -> Any:
    import jpype

    return jpype.JClass(name)


def java(name: str) -> Any:
    """A Java class; a name without a package is one of perm2vec's."""
    start()
    return _load(name if "." in name else f"org.perm2vec.{name}")


def path(file: str | os.PathLike[str]) -> Any:
    """Absolute, since the JVM does not follow a change of directory."""
    return java("java.io.File")(os.path.abspath(file)).toPath()


@contextlib.contextmanager
def calling() -> Iterator[None]:
    """Surrounds every use of a Java object."""
    if _handlers is not None and alive():
        _handlers.restore()
    throwable = java("java.lang.Throwable")
    try:
        yield
    except throwable as error:
        raise _translate(error) from None


def _translate(error: Any) -> Exception:
    if isinstance(error, java("java.io.UncheckedIOException")):
        error = error.getCause()
    if isinstance(error, (java("java.lang.IllegalArgumentException"), java("java.lang.IllegalStateException"))):
        return ValueError(str(error.getMessage()))
    if isinstance(error, java("java.lang.OutOfMemoryError")):
        return MemoryError("the JVM is out of memory; raise its limit, as in PERM2VEC_JAVA_OPTS=-Xmx8g")
    return (OSError if isinstance(error, java("java.io.IOException")) else RuntimeError)(str(error.toString()))
