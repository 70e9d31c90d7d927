"""Channels."""

import threading
from typing import Any

import numpy as np

from perm2vec import _arrays, _jvm, _options
from perm2vec._arrays import Array, Words
from perm2vec._code import as_code


class Channel:
    """BPSK over "awgn", "rayleigh" or "bsc" at one Eb/N0, in decibels.

    Words are numbered, and all that is random about one depends on the seed and its number. Each call goes on from
    the last, unless it is given `first`.
    """

    def __init__(self, code: Any, ebn0: float, *, channel: str = "awgn", seed: int = 1) -> None:
        self.code = as_code(code)
        self._next = 0
        self._counting = threading.Lock()
        name = _options.checked("channel", _options.text, channel)
        decibels = _options.checked("ebn0", _options.real, ebn0)
        key = _options.checked("seed", _options.long, seed)
        with _jvm.calling():
            self._java = _jvm.java("Channel").of(self.code._java, name, decibels, key)
        self._description = f"{name} at {decibels:g} dB for {self.code._name}, seed {key}"

    def __repr__(self) -> str:
        return f"<Channel {self._description}>"

    def draw(self, words: int, *, first: int | None = None) -> tuple[Array, Array]:
        """The LLRs and the random codewords, each [words, n], that a plain simulation with this seed has."""
        shape = (_options.checked("words", _options.long, words), self.code.n)
        llr, sent = np.empty(shape, np.float32), np.empty(shape, np.uint8)
        self._run(lambda *arguments: self._java.draw(*arguments), first, sent, llr)
        return llr, sent

    def send(self, codewords: Any, *, first: int | None = None) -> Any:
        """The LLRs that are received for codewords [..., n]."""
        words = Words(codewords, _arrays.bits(codewords, "codewords"), self.code.n, "codewords")
        llr = words.new(np.float32, self.code.n)
        self._run(lambda *arguments: self._java.send(*arguments), first, words.rows, llr)
        return words.back(llr)

    def _run(self, method: Any, first: int | None, sent: Array, llr: Array) -> None:
        with self._counting:
            start = self._next if first is None else _options.checked("first", _options.long, first)
            self._next = start + len(llr)
        with _jvm.calling():
            for offset, _, buffers in _arrays.pieces(sent, llr):
                method(start + offset, *buffers)
