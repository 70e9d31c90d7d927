"""Noisy words, as a receiver gets them."""

import threading
from typing import Any

import numpy as np

from perm2vec import _arrays, _jvm, _options
from perm2vec._arrays import Array, Words
from perm2vec._code import as_code


class Channel:
    """Sends codewords as +1 and -1 (BPSK) through noise, at one signal-to-noise ratio Eb/N0 in decibels.

    >>> llr, sent = perm2vec.Channel("bch:31,16", ebn0=4).draw(100)
    >>> llr.shape, sent.shape
    ((100, 31), (100, 31))
    >>> print(((llr < 0) != sent).sum(), "bits arrived wrong")
    167 bits arrived wrong

    `channel` is "awgn" for white Gaussian noise, "rayleigh" for fading, or "bsc" for hard decisions.

    The words are numbered, and each depends only on the seed and its number. A call goes on where the last one ended,
    unless `first` gives the number of its first word.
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
        """Sends random codewords, and returns the LLRs and the codewords, each of the shape [words, n].

        They are the words that `simulate` draws with this seed and plain sampling.
        """
        shape = (_options.checked("words", _options.long, words), self.code.n)
        llr, sent = np.empty(shape, np.float32), np.empty(shape, np.uint8)
        self._run(lambda *arguments: self._java.draw(*arguments), first, sent, llr)
        return llr, sent

    def send(self, codewords: Any, *, first: int | None = None) -> Any:
        """Sends your own codewords [..., n], and returns the LLRs that are received."""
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
