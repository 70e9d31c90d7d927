"""Decodes the caller's words."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from perm2vec import _arrays, _jvm, _keywords, _options, _waiting
from perm2vec._arrays import Array, Words
from perm2vec._code import as_code
from perm2vec._resource import Searching

# A decoder checks its first words for a wrong code, convention or scale, each time that it has gathered this many.
SAMPLE_SIZES = (1, 10, 48)


class _Proofs:
    """Proves, when asked, which words of one call are certified. Until then it holds a copy of the call's values."""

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
    """What `Decoder.decode` returns. Each array has the leading axes of the input.

    >>> llr = [-4, 4, 1, -4, -4, 4, 4]  # the third value has the wrong sign
    >>> out = perm2vec.Decoder("bch:7,4").decode(llr)
    >>> print(out.bits, out.messages, out.is_codeword, out.certified)
    [1 0 1 1 1 0 0] [1 0 1 1] True True

    Attributes:
      bits         the decoded words [..., n], as uint8
      messages     their messages [..., k], as uint8
      is_codeword  whether the bits satisfy every check. If not, decoding failed and they are its best guess
      certified    whether they are provably the only maximum-likelihood codeword; proved when this is first read
      runs         how often the decoder ran on each word
      llr          with output="llr", the posterior LLRs [..., n] as float32, whose signs are the bits; else None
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
        # `certified` is proved on first use. A property would not be a field, so `dataclasses.asdict` would miss it.
        fields = super().__getattribute__("__dict__")
        if name in ("certified", "__dict__") and isinstance(fields.get("certified"), _Proofs):
            fields["certified"] = fields["certified"].prove()
        return super().__getattribute__(name)

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__


@_keywords.documented(_keywords.CONSTITUENT, _keywords.ENSEMBLE, _keywords.VALUES, _keywords.OUTPUT, _keywords.HARDWARE)
class Decoder(Searching):
    """Decodes received words, which are given as log-likelihood ratios (LLRs).

    >>> llr, sent = perm2vec.Channel("bch:31,16", ebn0=4).draw(100)
    >>> with perm2vec.Decoder("bch:31,16", select="random", top=4) as decoder:
    ...     out = decoder.decode(llr)
    >>> print((out.bits == sent).all(axis=1).sum(), "of 100 words are right")
    98 of 100 words are right

    By default it runs belief propagation (BP) on many permutations of a word, and keeps the likeliest codeword. For
    plain BP, give select="none".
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

        It checks the first words that it gets. It warns if they are bits, if they are not scaled as LLRs, if they are
        not words of this code, or if another bit order, polynomial or sign fits them far better.
        """
        words = Words(llr, _arrays.soft(llr, "llr", self._in_format), self.code.n, "llr")
        # The caller may reuse the array before anyone reads `certified`.
        words.rows = words.rows.copy()
        proofs: list[Any] = []
        bits, messages = words.new(np.uint8, self.code.n), words.new(np.uint8, self.code.k)
        is_codeword, unproved, runs = words.new(np.bool_), words.new(np.bool_), words.new(np.int32)
        posteriors = [words.new(np.float32, self.code.n)] if self._soft else []
        results = [bits, messages, is_codeword, unproved, runs, *posteriors]
        notes: list[str] = []

        def work() -> None:
            for first, _, (values, *out) in _arrays.pieces(words.rows, *results):
                batch = _jvm.java("DecodedBatch")(*out[:5])
                if self._soft:
                    proofs.append(self._java.decodeWithPosteriors(values, batch, out[5]))
                else:
                    proofs.append(self._java.decodeWithoutCertificates(values, first, batch))
            notes.extend(self._new_warnings(words.rows) + self._budget_warnings())

        self._pace.run(len(words), work)
        _waiting.tell(notes)
        back = words.back
        certified = _Proofs(words, proofs)
        return Decoded(back(bits), back(messages), back(is_codeword), certified, back(runs), *map(back, posteriors))

    def _new_warnings(self, rows: Array) -> list[str]:
        """Adds these rows to the sample of first words, and returns any warning on it that has not been given yet."""
        before = self._first_words
        if len(before) >= SAMPLE_SIZES[-1]:
            return []
        sample = rows if len(rows) >= SAMPLE_SIZES[-1] else np.concatenate([before, rows])
        self._first_words = sample[:SAMPLE_SIZES[-1]].copy()
        if not any(len(before) < enough <= len(sample) for enough in SAMPLE_SIZES):
            return []
        _, _, (values,) = next(_arrays.pieces(sample))
        # A larger sample repeats a warning with other figures, so warnings are compared without their figures.
        found = {re.sub(r"[\d.]+", "", str(line)): str(line) for line in self._java.doubts(values)}
        new = [line for kind, line in found.items() if kind not in self._told]
        self._told.update(found)
        return new
