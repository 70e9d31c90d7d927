"""Labelled words, in memory or in a folder."""

from typing import Any

import numpy as np

from perm2vec import _arrays, _jvm, _options, _waiting
from perm2vec._arrays import Array
from perm2vec._code import as_code
from perm2vec._resource import Searching


def unpacked(arrays: dict[str, Array], labels: int) -> dict[str, Array]:
    """The arrays of a shard, with one bool for each label."""
    if "labels" in arrays:
        arrays["labels"] = np.unpackbits(arrays["labels"], axis=-1, count=labels, bitorder="little").view(np.bool_)
    return arrays


class Dataset(Searching):
    """The endless, numbered sequence of labelled words that `perm2vec dataset` writes.

    It takes the keywords of `Labeller` apart from `in_format`, `llr_sign` and `sigma`, and ebn0 (a number or a list),
    channel, codewords, labels, drop_zero_syndrome, sweep and shard_size. Its `code` has the permutations that it
    numbers.
    """

    def __init__(self, code: Any, **options: Any) -> None:
        given = as_code(code)
        with _jvm.calling():
            super().__init__(_options.builder(given._java, options, "Dataset").build())
            self.code = given._as_used(self._java.code(), options.get("group"))
            self._labels = int(self._java.labelsPerWord())
            self._arrays = {str(one.name()): (str(one.type()), int(one.width())) for one in self._java.arrays()}

    def draw(self, first: int, words: int) -> dict[str, Array]:
        """The words from number `first` on, as the arrays of a shard: "llr", "codewords", "ebn0" and "labels" (bool).

        The affine group adds "shortlists", and labels="ml" has "ml" in place of the labels.
        """
        start = _options.checked("first", _options.long, first)
        count = _options.checked("words", _options.long, words)
        arrays = {
            name: np.empty((count, width) if width else count, dtype) for name, (dtype, width) in self._arrays.items()
        }
        raw = [array.reshape(count, self._arrays[name][1] or 1).view(np.uint8) for name, array in arrays.items()]
        notes: list[str] = []

        def work() -> None:
            for offset, size, buffers in _arrays.pieces(*raw):
                self._java.draw(start + offset, size, buffers)
            notes.extend(self._budget_warnings())

        self._pace.run(count, work)
        _waiting.tell(notes)
        return unpacked(arrays, self._labels)

    def write(
        self, out: _options.File, words: int, *, shard: str = "0/1", progress: _waiting.OnProgress | None = None
    ) -> bool:
        """Makes, resumes, repairs or grows a folder, and says whether it is complete, other jobs' shards included."""
        count = _options.checked("words", _options.long, words)
        part = _options.checked("shard", _options.text, shard)
        with _jvm.calling():
            folder = _jvm.path(out)
            return bool(_waiting.follow(lambda listener: self._java.write(folder, count, part, listener), progress))


def check_dataset(folder: _options.File) -> list[str]:
    """What is missing or damaged in a dataset's folder; empty if it is sound."""
    with _jvm.calling():
        path = _jvm.path(folder)
        return list(map(str, _waiting.follow(lambda listener: _jvm.java("Dataset").check(path, listener), None)))
