"""Long calls into Java. Python handles Ctrl-C only while its main thread runs Python, so they go to another thread."""

import contextlib
import logging
import queue
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from types import FrameType
from typing import Any, Protocol

from perm2vec import _jvm

OnProgress = Callable[[float, str], object]

# A call that should end sooner than this stays on its thread, and saves a tenth of a millisecond.
# No wait is longer either. On Windows Ctrl-C ends no wait, and Python sees it only afterwards.
SHORT_SECONDS = 0.1


def patiently(wait: Callable[..., bool]) -> None:
    """Repeats an event's `wait`, or a lock's `acquire`, until it succeeds. Ctrl-C can end that on every system."""
    while not wait(timeout=SHORT_SECONDS):
        pass


@contextlib.contextmanager
def holding(lock: threading.Lock) -> Iterator[None]:
    """Like `with lock`, but it waits `patiently`."""
    patiently(lock.acquire)
    try:
        yield
    finally:
        lock.release()


def _users_frame() -> FrameType:
    """The innermost call on this thread that is outside the package."""
    frame = sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    return frame


def tell(notes: Iterable[object], frame: FrameType | None = None) -> None:
    """Warns of warnings, and logs the other notes. A warning names the user's line that called perm2vec."""
    for note in map(str, notes):
        if note.startswith("warning: "):
            frame = frame or _users_frame()
            place = frame.f_code.co_filename, frame.f_lineno, frame.f_globals.get("__name__", "")
            seen = frame.f_globals.setdefault("__warningregistry__", {})
            warnings.warn_explicit(note.removeprefix("warning: "), UserWarning, *place, seen)
        else:
            logging.getLogger("perm2vec").info(note)


class Errands:
    """Work that Java's threads hand to the thread that waits for their job."""

    def __init__(self) -> None:
        self.open = True
        self._queue: queue.SimpleQueue[Callable[[], None] | BaseException | None] = queue.SimpleQueue()

    def add(self, errand: Callable[[], None]) -> None:
        self._queue.put(errand)

    def fail(self, error: BaseException) -> None:
        """The waiting thread will raise this."""
        self._queue.put(error)
        self.open = False

    def end(self) -> None:
        self._queue.put(None)

    def run(self) -> None:
        """Does them until the job ends or one of them fails."""
        try:
            while True:
                try:
                    errand = self._queue.get(timeout=SHORT_SECONDS)
                except queue.Empty:
                    continue
                if errand is None:
                    return
                if isinstance(errand, BaseException):
                    raise errand
                errand()
        finally:
            self.open = False


class Caller(Protocol):
    """Python code that Java calls during a job."""

    def job(self) -> contextlib.AbstractContextManager[Errands]: ...


def _wait_for(work: Callable[[], Any], stop: Callable[[Any], object], caller: Caller | None) -> Any:
    if caller is not None:
        with caller.job() as errands:
            return _aside(work, stop, errands)
    return _aside(work, stop, None) if threading.current_thread() is threading.main_thread() else work()


def _aside(work: Callable[[], Any], stop: Callable[[Any], object], errands: Errands | None) -> Any:
    """On Ctrl-C, or if an errand fails, `stop` gets the Java thread that does the work, which is then awaited."""
    threads = _jvm.java("java.lang.Thread")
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
            if errands:
                errands.end()

    threading.Thread(target=run, name="perm2vec", daemon=True).start()
    try:
        if errands:
            errands.run()
        patiently(ended.wait)
    except BaseException:
        patiently(attached.wait)
        stop(state["thread"])
        patiently(ended.wait)
        raise
    if "error" in state:
        raise state.pop("error")
    return state["result"]


class Pace:
    """Runs an object's calls on batches, and learns how long a word takes."""

    def __init__(self, caller: Caller | None = None) -> None:
        self._caller = caller
        self._seconds_per_word = SHORT_SECONDS

    def run(self, words: int, work: Callable[[], object]) -> None:
        started = time.monotonic()
        with _jvm.calling():
            if self._caller is None and words * self._seconds_per_word <= SHORT_SECONDS:
                work()
            else:
                _wait_for(work, lambda thread: thread.interrupt(), self._caller)
        self._seconds_per_word = (time.monotonic() - started) / max(1, words)


def follow(job: Callable[[Any], Any], progress: OnProgress | None, caller: Caller | None = None) -> Any:
    """Runs a job that takes a Java Progress. Ctrl-C, or an exception from `progress`, lets it save its work first."""
    interface = _jvm.java("Progress")
    import jpype

    reasons: list[BaseException | None] = []
    # Notes arrive on Java's threads, which have no frame of the user's.
    frame = _users_frame()

    def guarded(callback: Callable[..., object]) -> Callable[..., None]:
        def call(*arguments: object) -> None:
            try:
                callback(*arguments)
            except BaseException as error:
                reasons.append(error)

        return call

    methods = {
        "advanced": guarded(lambda done, status: progress and progress(float(done), str(status))),
        "note": guarded(lambda line: tell([line], frame)),
        "finished": lambda point: None,
        "cancelled": lambda: bool(reasons),
    }
    listener = jpype.JProxy(interface, dict=methods)
    try:
        return _wait_for(lambda: job(listener), lambda thread: reasons.append(None), caller)
    finally:
        if reasons and reasons[0] is not None:
            raise reasons[0] from None
