"""Codes."""

import functools
import os
import re
from typing import Any

import numpy as np

from perm2vec import _arrays, _jvm, _keywords, _options, _waiting
from perm2vec._arrays import Array, Words

# `permutations` builds no larger table than this.
MOST_ENTRIES = 1 << 24


def _name_or_file(value: _options.File) -> str:
    """The JVM does not follow a change of directory, so a file's name is made absolute."""
    listed = isinstance(value, str) and re.fullmatch(r"(?is)(polar:[^,]*,\s*info=)(.+)", value)
    if listed:
        return listed[1] + _name_or_file(listed[2])
    named = isinstance(value, str) and re.match(r"(?i)(e?bch|cyclic|golay|rm|polar|nr-ldpc|ccsds):", value)
    exists = os.path.exists(value) or os.path.exists(os.fspath(value).rpartition(":")[0])
    return os.path.abspath(value) if exists and not named else os.fspath(value)


@_keywords.documented(_keywords.CODE)
class Code:
    """A binary linear code, with the parity-check matrix H and the permutations that decode it. It can be pickled.

    `code` is a matrix file, the matrix H itself (dense or sparse), or a name: "bch:63,45", "ebch:64,45" (extended
    BCH), "rm:3,7" (Reed-Muller), "polar:128,64", "nr-ldpc:132,66" (5G), "ccsds:128", "golay:23" or "cyclic:15,0x1d1".

    Attributes:
      n                  the bits in a codeword, without any that are punctured
      k                  the bits in a message
      distance           a lower bound on the minimum distance, which may be far larger
      permutation_count  how many permutations there are to select from
    """

    n: int
    k: int
    distance: int
    permutation_count: int

    def __init__(
        self,
        code: Any,
        *,
        matrix: str | None = None,
        generator: bool = False,
        transpose: bool = False,
        bit_order: str | None = None,
        parity: str | None = None,
        field_polynomial: int | str | None = None,
        encoding: str | None = None,
        group: str | None = None,
        automorphisms: Any = None,
        permutations: Any = None,
        **options: Any,
    ) -> None:
        self._options = _options.given(locals())
        named = isinstance(code, (str, os.PathLike))
        self._source: str | Array = _name_or_file(code) if named else _arrays.bits(code, "H").copy()
        with _jvm.calling():
            source = self._source
            given = source if isinstance(source, str) else _options.java_matrix(source.view(np.int8), "H")
            self._adopt(_options.apply(self._options, _jvm.java("LinearCode").builder(given)).build())
        _waiting.tell(self._java.notes())

    def _adopt(self, java: Any) -> None:
        self._java = java
        self._name = str(java.toString())
        self.n = int(java.n())
        self.k = int(java.k())
        self.distance = int(java.distance())
        self.permutation_count = int(java.permutationCount())

    def _as_used(self, java: Any, group: str | None) -> "Code":
        """This code as a labeller or a ranker has it."""
        other = object.__new__(Code)
        other._source = self._source
        other._options = self._options if group is None else {**self._options, "group": group}
        other._adopt(java)
        return other

    @property
    def rate(self) -> float:
        """k / n."""
        return self.k / self.n

    @functools.cached_property
    def g(self) -> Array:
        """The generator matrix [k, n], as uint8: `encode(m)` is m @ g % 2. So it has no column for a punctured bit."""
        return _frozen(self.encode(np.eye(self.k, dtype=np.uint8)))

    @functools.cached_property
    def h(self) -> Array:
        """The parity-check matrix, as uint8, with a column for each bit of a codeword, punctured ones included."""
        with _jvm.calling():
            return _frozen(np.array([np.asarray(row) for row in self._java.parityCheck()], np.uint8))

    @functools.cached_property
    def message_positions(self) -> Array:
        """The column of `h` that holds each message bit; empty if the encoding is by a G without such columns."""
        with _jvm.calling():
            return _frozen(np.array(self._java.messagePositions()))

    def permutation(self, number: int) -> Array:
        """A permutation p, which makes a word into word[p].

        It is longer than n if the decoder has bits that are not sent. Those follow the word's own: first the zeros
        of a shortened code, then the erased ones.
        """
        with _jvm.calling():
            return np.array(self._java.permutation(_options.checked("number", _options.count, number)))

    @functools.cached_property
    def permutations(self) -> Array:
        """Every `permutation`, one to a row."""
        if self.permutation_count * self.n > MOST_ENTRIES:
            raise ValueError(f"{self.permutation_count} permutations are too many to list; use permutation(number)")
        return _frozen(np.array([self.permutation(number) for number in range(self.permutation_count)]))

    def encode(self, messages: Any) -> Any:
        """Encodes messages [..., k] of 0 and 1 into codewords [..., n] of uint8, as `encoding` says."""
        words = Words(messages, _arrays.bits(messages, "messages"), self.k, "messages")
        codewords = words.new(np.uint8, self.n)
        with _jvm.calling():
            for _, _, buffers in _arrays.pieces(words.rows, codewords):
                self._java.encode(*buffers)
        return words.back(codewords)

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(Code, **self._options), (self._source,)

    def __repr__(self) -> str:
        return f"<Code {self._name}: n={self.n}, k={self.k}>"


def _frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array


def as_code(code: Any) -> Code:
    """Wherever a code is needed, what `Code` takes will do."""
    return code if isinstance(code, Code) else Code(code)
