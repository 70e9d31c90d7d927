"""Decoding."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from perm2vec import _arrays, _jvm, _keywords, _options, _waiting
from perm2vec._arrays import Array, Words
from perm2vec._code import as_code
from perm2vec._resource import Searching

# The first words are checked for a wrong code, convention or scale. Small batches are gathered until there are enough.
SAMPLE_SIZES = (1, 10, 48)


class _Proofs:
    """The certificates of a call, not yet proved. It holds a copy of the call's values."""

    def __init__(self, words: Words, pieces: list[Any]) -> None:
        self._words = words
        self._pieces = pieces

    def prove(self) -> Any:
        certified = self._words.new(np.bool_)

        def work() -> None:
            for java, (_, _, buffers) in zip(self._pieces, _arrays.pieces(self._words.rows, certified)):
                java.prove(*buffers)

        _waiting.Pace().run(len(self._words), work)
        return self._words.back(certified)


@dataclass(frozen=True, repr=False)
class Decoded:
    """The decoder's answers, with the leading axes of its input.

    Attributes:
      bits         [..., n] of uint8
      messages     [..., k] of uint8
      is_codeword  whether the bits satisfy every check. If not, decoding failed and they are its best guess
      certified    whether they are provably the only maximum-likelihood codeword; proved when this is first read
      runs         how often the decoder ran on each word
      llr          with output="llr", the posterior LLRs [..., n] of float32, whose signs are the bits; else None
    """

    bits: Any
    messages: Any
    is_codeword: Any
    certified: Any
    runs: Any
    llr: Any = None

    def __repr__(self) -> str:
        flags = np.asarray(self.is_codeword)
        return f"<Decoded bits {tuple(self.bits.shape)}: {flags.sum()} of {flags.size} words are codewords>"

    def __getattribute__(self, name: str) -> Any:
        fields = super().__getattribute__("__dict__")
        if name in ("certified", "__dict__") and isinstance(fields.get("certified"), _Proofs):
            fields["certified"] = fields["certified"].prove()
        return super().__getattribute__(name)

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__


@_keywords.documented(_keywords.CONSTITUENT, _keywords.ENSEMBLE, _keywords.VALUES, _keywords.OUTPUT, _keywords.HARDWARE)
class Decoder(Searching):
    """Decodes words of LLRs. `code` is a `Code`, or what that takes.

    By default it is an ensemble, which runs BP on many permutations of a word. Plain BP is select="none".
    """

    def __init__(
        self,
        code: Any,
        *,
        decoder: str | Callable[[Any], Any] | None = None,
        decoder_name: str | None = None,
        thread_safe: bool | None = None,
        iterations: int | None = None,
        min_sum_scale: float | None = None,
        schedule: str | None = None,
        graph: Any = None,
        drop_check: int | None = None,
        group: str | None = None,
        select: str | None = None,
        top: int | None = None,
        post: str | None = None,
        weights: _options.File | Sequence[_options.File] | None = None,
        in_format: str | None = None,
        llr_sign: str | None = None,
        sigma: float | str | None = None,
        output: str | None = None,
        backend: str | None = None,
        scorer: str | None = None,
        devices: Sequence[int] | None = None,
        threads: int | None = None,
        seed: int | None = None,
        **options: Any,
    ) -> None:
        options = _options.given(locals())
        self.code = as_code(code)
        self._in_format = in_format
        self._first_words: Array = np.empty((0, self.code.n), np.float32)
        self._told: set[str] = set()
        super().__init__(self.code, options, lambda builder: builder.build())
        self._soft = output is not None and output.lower() == "llr"

    def decode(self, llr: Any) -> Decoded:
        """Decodes LLRs [..., n]. Infinities are allowed, and NaN is not.

        It warns if its first words are bits, fit another bit order, polynomial or sign far better, are not words of
        this code, or are not scaled as LLRs.
        """
        words = Words(llr, _arrays.soft(llr, "llr", self._in_format), self.code.n, "llr")
        # The caller may reuse the array before anyone reads `certified`.
        words.rows = words.rows.copy()
        proofs: list[Any] = []
        results = [words.new(np.uint8, self.code.n), words.new(np.uint8, self.code.k)]
        results += [words.new(np.bool_), words.new(np.bool_), words.new(np.int32)]
        results += [words.new(np.float32, self.code.n)] if self._soft else []
        said: list[str] = []

        def work() -> None:
            for first, _, (values, *out) in _arrays.pieces(words.rows, *results):
                batch = _jvm.java("DecodedBatch")(*out[:5])
                if self._soft:
                    proofs.append(self._java.decodeWithPosteriors(values, batch, out[5]))
                else:
                    proofs.append(self._java.decodeWithoutCertificates(values, first, batch))
            said.extend(self._new_warnings(words.rows) + self._budget_warnings())

        self._pace.run(len(words), work)
        _waiting.tell(said)
        bits, messages, is_codeword, _, runs, *soft = map(words.back, results)
        return Decoded(bits, messages, is_codeword, _Proofs(words, proofs), runs, *soft)

    def _new_warnings(self, rows: Array) -> list[str]:
        before = self._first_words
        if len(before) >= SAMPLE_SIZES[-1]:
            return []
        sample = rows if len(rows) >= SAMPLE_SIZES[-1] else np.concatenate([before, rows])
        self._first_words = sample[:SAMPLE_SIZES[-1]].copy()
        if not any(len(before) < enough <= len(sample) for enough in SAMPLE_SIZES):
            return []
        _, _, (values,) = next(_arrays.pieces(sample))
        # A warning comes again with other figures, which does not make it new.
        found = {re.sub(r"[\d.]+", "", str(line)): str(line) for line in self._java.doubts(values)}
        new = [line for kind, line in found.items() if kind not in self._told]
        self._told.update(found)
        return new
