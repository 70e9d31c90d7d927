"""Labelled words, in memory or in a folder."""

import functools
from typing import Any

import numpy as np

from perm2vec import _arrays, _jvm, _keywords, _options, _waiting
from perm2vec._arrays import Array
from perm2vec._code import as_code
from perm2vec._resource import Searching


def unpacked(arrays: dict[str, Array], labels: int) -> dict[str, Array]:
    """The arrays of a shard, with one bool for each label."""
    if "labels" in arrays:
        arrays["labels"] = np.unpackbits(arrays["labels"], axis=-1, count=labels, bitorder="little").view(np.bool_)
    return arrays


@_keywords.documented(_keywords.DATASET, _keywords.CONSTITUENT, _keywords.HARDWARE)
class Dataset(Searching):
    """An endless, numbered sequence of noisy words, each labelled with the permutations under which it decodes.

    Its `code` has the permutations that the labels number.
    """

    def __init__(self, code: Any, **options: Any) -> None:
        given = as_code(code)
        super().__init__(given, options, lambda builder: builder.build(), "Dataset")
        with _jvm.calling():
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
        """Makes, resumes, repairs or grows a folder of this many words, and says whether it is complete.

        shard="I/N" does only job I, counted from 0, of N that share the folder. `progress` is as for `simulate`.
        """
        count = _options.checked("words", _options.long, words)
        part = _options.checked("shard", _options.text, shard)
        with _jvm.calling():
            folder = _jvm.path(out)
            write = functools.partial(self._java.write, folder, count, part)
            return bool(_waiting.follow(write, progress, self._own))


def check_dataset(folder: _options.File) -> list[str]:
    """What is missing or damaged in a dataset's folder; empty if it is sound."""
    with _jvm.calling():
        path = _jvm.path(folder)
        return list(map(str, _waiting.follow(lambda listener: _jvm.java("Dataset").check(path, listener), None)))
