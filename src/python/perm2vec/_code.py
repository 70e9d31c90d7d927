"""A code, with its matrices, its permutations and its encoder."""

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
    """A binary linear code, with its parity-check matrix H and the permutations that decoders choose from.

    >>> code = perm2vec.Code("bch:7,4")
    >>> code.n, code.k, code.permutation_count
    (7, 4, 21)
    >>> print(code.encode([1, 0, 1, 1]))
    [1 0 1 1 1 0 0]

    `code` is a matrix file, the matrix H itself (dense or sparse), or a name: "bch:63,45", "ebch:64,45" (extended
    BCH), "rm:3,7" (Reed-Muller), "polar:128,64", "nr-ldpc:132,66" (5G), "ccsds:128", "golay:23" or "cyclic:15,0x1d1".
    Any of these will also do wherever the package asks for a code. A Code can be pickled.

    Attributes:
      n                  the number of bits in a codeword, without any that are punctured
      k                  the number of bits in a message
      distance           a lower bound on the minimum distance; the true distance may be far larger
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
        """This code with the permutations that a job really uses. The job's `group` keyword may have changed them."""
        other = object.__new__(Code)
        other._source = self._source
        other._options = self._options if group is None else {**self._options, "group": group}
        other._adopt(java)
        return other

    @property
    def rate(self) -> float:
        """The code's rate, k / n."""
        return self.k / self.n

    @functools.cached_property
    def g(self) -> Array:
        """The generator matrix [k, n] as uint8, with no column for a punctured bit. `encode(m)` is m @ g % 2."""
        return _frozen(self.encode(np.eye(self.k, dtype=np.uint8)))

    @functools.cached_property
    def h(self) -> Array:
        """The parity-check matrix, as uint8, with a column for each bit of a codeword, punctured ones included."""
        with _jvm.calling():
            return _frozen(np.array([np.asarray(row) for row in self._java.parityCheck()], np.uint8))

    @functools.cached_property
    def message_positions(self) -> Array:
        """The column of `h` that holds each message bit.

        It is empty if the code encodes by a generator matrix that does not copy the message into the word.
        """
        with _jvm.calling():
            return _frozen(np.array(self._java.messagePositions()))

    def permutation(self, number: int) -> Array:
        """The permutation p with this number. The permuted word is word[p].

        It is longer than n if the decoder has bits that are not sent. Those bits follow the word's own: first the
        zeros of a shortened code, and then the erased bits.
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
