"""A user's own decoder, as Java's workers call it.

The workers hand each batch to the thread that called perm2vec, which would otherwise only wait. So the decoder runs as
any other function would: Ctrl-C and a debugger reach it, and it has that thread's settings, such as PyTorch's.
"""

import contextlib
import functools
import inspect
import itertools
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import Any

import numpy as np

from perm2vec import _arrays, _jvm
from perm2vec._arrays import Array
from perm2vec._code import Code
from perm2vec._waiting import SHORT_SECONDS, Errands, holding


def _module_of(function: object) -> Any:
    """The PyTorch module that this callable is, or is a method of. None if there is no such module."""
    torch = sys.modules.get("torch")
    owner = getattr(function, "__self__", function)
    return owner if torch is not None and isinstance(owner, torch.nn.Module) else None


def _label_of(function: Any) -> str:
    if isinstance(function, functools.partial):
        return _label_of(function.func)
    module = _module_of(function)
    name = getattr(function, "__name__", type(function).__name__) if module is None else type(module).__name__
    return "own decoder" if name == "<lambda>" else str(name)


@contextlib.contextmanager
def _on_arrays(function: Callable[[Any], Any]) -> Iterator[Callable[[Array], Any]]:
    """Gives the decoder as a function of NumPy arrays.

    A PyTorch module is in evaluation mode meanwhile, since in training mode it could learn from the test words.
    """
    module = _module_of(function)
    if module is None:
        yield function
        return
    torch = sys.modules["torch"]
    device = getattr(next(itertools.chain(module.parameters(), module.buffers()), module), "device", "cpu")

    def call(llr: Array) -> Any:
        with torch.no_grad():
            return function(torch.from_numpy(llr).to(device))

    training = [part for part in module.modules() if part.training]
    for part in training:
        part.training = False
    try:
        yield call
    finally:
        for part in training:
            part.training = True


class Own:
    """Wraps a user's callable for Java, and checks its answers. One job at a time may use it."""

    def __init__(self, function: Callable[[Any], Any], code: Code, thread_safe: bool) -> None:
        self._label = _label_of(function)
        if inspect.isclass(function):
            raise ValueError(f"decoder is the class {self._label}; give an instance of it, such as {self._label}()")
        self._function: Callable[[Any], Any] | None = function
        self._n, self._k = code.n, code.k
        self._thread_safe = thread_safe
        self._turn = threading.Lock()
        self._job: tuple[Callable[[Array], Any], Errands] | None = None

    def java_proxy(self) -> Any:
        interface = _jvm.java("OwnDecoder")
        import jpype

        return jpype.JProxy(interface, dict={"decode": self._decode, "label": lambda: self._label})

    def release(self) -> None:
        """Lets go of the decoder. Java would keep it, and its GPU memory, until Java next collects its garbage."""
        self._function = None

    @contextlib.contextmanager
    def job(self) -> Iterator[Errands]:
        """Lets the workers call the decoder. The caller must run the errands that they bring."""
        with holding(self._turn):
            if self._function is None:
                raise ValueError("the decoder is closed")
            errands = Errands()
            with _on_arrays(self._function) as function:
                self._job = function, errands
                try:
                    yield errands
                finally:
                    self._job, errands.open = None, False

    def _decode(self, llr: Any, bits: Any) -> None:
        """Runs on a worker. The decoder gets a copy, which it may keep or change."""
        job = self._job
        answer = None if job is None else self._ask(*job, np.asarray(llr).reshape(-1, self._n).copy())
        if answer is None:
            raise _jvm.java("java.util.concurrent.CancellationException")("the job has ended")
        np.asarray(bits)[:] = answer.view(np.int8).ravel()

    def _ask(self, function: Callable[[Array], Any], errands: Errands, llr: Array) -> Array | None:
        """Has the decoder run on a batch, and waits for its bits. Returns None if the job has failed."""
        answer: Future[Array] = Future()
        words = len(llr)

        def decode() -> None:
            answer.set_result(self._checked(function(llr), words))

        if not self._thread_safe:
            errands.add(decode)
        elif errands.open:
            try:
                decode()
            except BaseException as error:
                errands.fail(error)
        while errands.open:
            with contextlib.suppress(TimeoutError):
                return answer.result(SHORT_SECONDS)
        return None

    def _checked(self, result: Any, words: int) -> Array:
        """The decoder's answer as bits. For any other answer it raises a ValueError that says what to change."""
        wanted = f"bits of the shape ({words}, {self._n}), like its LLRs"
        if result is None or isinstance(result, (tuple, dict)) or hasattr(result, "bits"):
            kind = "None" if result is None else f"a {type(result).__name__}"
            raise ValueError(f"{self._label} returned {kind}; it must return only {wanted}")
        values = _arrays.numbers(result.cpu() if _arrays.is_tensor(result) else result, f"{self._label}'s result")
        if values.shape != (words, self._n):
            remedies = {
                (words, self._k): "these look like messages, so return code.encode(messages)",
                (self._n, words): "transpose them",
                (self._n,): "it gets a batch, so decode each row",
            }
            remedy = remedies.get(values.shape, "give each word a row, with a bit for each LLR")
            raise ValueError(f"{self._label} returned the shape {values.shape}, and must return {wanted}; {remedy}")
        try:
            # A copy, since a decoder may reuse its array for the next batch.
            return np.array(_arrays.bits(values, "bits"))
        except ValueError:
            pass
        example = values[(values != 0) & (values != 1)][0]
        if np.isnan(values).any():
            raise ValueError(f"{self._label} returned NaN, and must return bits, 0 or 1; look for the fault in it")
        probabilities = values.min() >= 0 and values.max() <= 1
        remedy = "p > 0.5 for probabilities p of bit 1" if probabilities else "llr < 0 for LLRs, or for signs of ±1"
        raise ValueError(f"{self._label} returned soft values such as {example:g}, not bits, 0 or 1; return {remedy}")


def adopt(code: Code, options: dict[str, Any]) -> tuple[Own | None, dict[str, Any]]:
    """Wraps the `decoder` keyword if it is a callable. Returns the wrapper or None, and the keywords for Java."""
    if not callable(options.get("decoder")):
        return None, options
    own = Own(options["decoder"], code, bool(options.get("thread_safe")))
    return own, {**options, "decoder": own}
