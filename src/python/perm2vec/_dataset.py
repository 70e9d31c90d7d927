"""Labelled words, in memory or in a folder."""

import functools
from typing import Any

import numpy as np

from perm2vec import _arrays, _jvm, _keywords, _options, _waiting
from perm2vec._arrays import Array
from perm2vec._code import as_code
from perm2vec._resource import Searching


def unpacked(arrays: dict[str, Array], labels: int) -> dict[str, Array]:
    """Turns the packed labels among these arrays into one bool for each label."""
    if "labels" in arrays:
        arrays["labels"] = np.unpackbits(arrays["labels"], axis=-1, count=labels, bitorder="little").view(np.bool_)
    return arrays


@_keywords.documented(_keywords.DATASET, _keywords.CONSTITUENT, _keywords.HARDWARE)
class Dataset(Searching):
    """An endless, numbered sequence of noisy words, each labelled with the permutations under which it decodes.

    >>> with perm2vec.Dataset("bch:15,7", ebn0=[2, 4]) as dataset:
    ...     batch = dataset.draw(first=0, words=4)
    >>> print(batch["ebn0"], batch["llr"].shape, batch["labels"].shape)
    [2. 4. 2. 4.] (4, 15) (4, 60)

    `draw` gives words in memory, and `write` stores them in a folder. The attribute `code` holds the permutations that
    the labels refer to.
    """

    def __init__(self, code: Any, **options: Any) -> None:
        given = as_code(code)
        super().__init__(given, options, lambda builder: builder.build(), "Dataset")
        with _jvm.calling():
            self.code = given._as_used(self._java.code(), options.get("group"))
            self._labels = int(self._java.labelsPerWord())
            # The type and the width of each array. A width of 0 means one value for a word.
            self._layout = {str(one.name()): (str(one.type()), int(one.width())) for one in self._java.arrays()}

    def draw(self, first: int, words: int) -> dict[str, Array]:
        """Gives the words from number `first` on, as the arrays "llr", "codewords", "ebn0" and "labels" (bool).

        In the affine group there is also "shortlists", with the number of each label's permutation. With labels="ml",
        the array "ml" takes the place of "labels".
        """
        start = _options.checked("first", _options.long, first)
        count = _options.checked("words", _options.long, words)
        arrays = {
            name: np.empty((count, width) if width else count, dtype) for name, (dtype, width) in self._layout.items()
        }
        raw = [array.reshape(count, self._layout[name][1] or 1).view(np.uint8) for name, array in arrays.items()]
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

        Several jobs can share the folder. With shard="I/N", this call does only the part of job I of N, counted from 0.
        `progress` is as for `simulate`.
        """
        count = _options.checked("words", _options.long, words)
        part = _options.checked("shard", _options.text, shard)
        with _jvm.calling():
            folder = _jvm.path(out)
            write = functools.partial(self._java.write, folder, count, part)
            return bool(_waiting.follow(write, progress, self._own))


def check_dataset(folder: _options.File) -> list[str]:
    """Lists what is missing or damaged in a dataset's folder. The list is empty if the folder is sound.

    >>> perm2vec.Dataset("bch:15,7").write("data", words=100)
    True
    >>> perm2vec.check_dataset("data")
    []
    """
    with _jvm.calling():
        path = _jvm.path(folder)
        return list(map(str, _waiting.follow(lambda listener: _jvm.java("Dataset").check(path, listener), None)))
