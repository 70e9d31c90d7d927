"""Long calls into Java. Python handles Ctrl-C only while its main thread runs Python, so they go to another thread."""

import logging
import threading
import time
import warnings
from collections.abc import Callable, Iterable
from typing import Any

from perm2vec import _jvm

OnProgress = Callable[[float, str], object]

# A call that should end sooner than this stays on its thread, and saves a tenth of a millisecond.
SHORT_SECONDS = 0.1


def tell(notes: Iterable[object]) -> None:
    """Warns of warnings, and logs the rest."""
    for note in map(str, notes):
        if note.startswith("warning: "):
            warnings.warn(note.removeprefix("warning: "), stacklevel=3)
        else:
            logging.getLogger("perm2vec").info(note)


def _aside(work: Callable[[], Any], stop: Callable[[Any], object]) -> Any:
    """On Ctrl-C, `stop` gets the Java thread that does the work, which is then awaited."""
    threads = _jvm.java("java.lang.Thread")
    if threading.current_thread() is not threading.main_thread():
        return work()
    state: dict[str, Any] = {}
    attached, ended = threading.Event(), threading.Event()

    def run() -> None:
        try:
            threads.attachAsDaemon()
            state["thread"] = threads.currentThread()
            attached.set()
            with _jvm.calling():
                state["result"] = work()
        except BaseException as error:
            state["error"] = error
        finally:
            threads.detach()
            attached.set()
            ended.set()

    threading.Thread(target=run, name="perm2vec", daemon=True).start()
    try:
        # A signal that comes just before a wait, or to another thread, does not end it.
        while not ended.wait(SHORT_SECONDS):
            pass
    except BaseException:
        attached.wait()
        stop(state["thread"])
        ended.wait()
        raise
    if "error" in state:
        raise state.pop("error")
    return state["result"]


class Pace:
    """Runs an object's calls on batches, and learns how long a word takes."""

    def __init__(self) -> None:
        self._seconds_per_word = SHORT_SECONDS

    def run(self, words: int, work: Callable[[], object]) -> None:
        started = time.monotonic()
        with _jvm.calling():
            if words * self._seconds_per_word <= SHORT_SECONDS:
                work()
            else:
                _aside(work, lambda thread: thread.interrupt())
        self._seconds_per_word = (time.monotonic() - started) / max(1, words)


def follow(job: Callable[[Any], Any], progress: OnProgress | None) -> Any:
    """Runs a job that takes a Java Progress. Ctrl-C, or an exception from `progress`, lets it save its work first."""
    interface = _jvm.java("Progress")
    import jpype

    reasons: list[BaseException | None] = []

    def guarded(callback: Callable[..., object]) -> Callable[..., None]:
        def call(*arguments: object) -> None:
            try:
                callback(*arguments)
            except BaseException as error:
                reasons.append(error)

        return call

    methods = {
        "advanced": guarded(lambda done, status: progress and progress(float(done), str(status))),
        "note": guarded(lambda line: tell([line])),
        "finished": lambda point: None,
        "cancelled": lambda: bool(reasons),
    }
    listener = jpype.JProxy(interface, dict=methods)
    try:
        return _aside(lambda: job(listener), lambda thread: reasons.append(None))
    finally:
        if reasons and reasons[0] is not None:
            raise reasons[0] from None
