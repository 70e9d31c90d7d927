"""Datasets and training with PyTorch. A dataset's item is a dict of tensors, under the names of `Dataset.draw`."""

import os
from collections.abc import Iterator
from typing import Any

import numpy as np
import torch
import torch.distributed
import torch.utils.data

from perm2vec import _arrays, _jvm, _options
from perm2vec._code import Code
from perm2vec._dataset import Dataset
from perm2vec._shards import Shards
from perm2vec._training import train_ranker

__all__ = ["ShardDataset", "StreamDataset", "train_ranker"]

# Single words are drawn this many at a time.
DRAWN_WORDS = 256

# Far more words than any epoch has.
EPOCH_WORDS = 1 << 44


class ShardDataset(torch.utils.data.Dataset):
    """The words in a finished dataset's folder, memory-mapped. It needs no JVM.

    >>> from perm2vec.torch import ShardDataset
    >>> perm2vec.Dataset("bch:15,7").write("data", words=100)
    True
    >>> words = ShardDataset("data")
    >>> len(words), words[[0, 5, 9]]["labels"].shape
    (100, torch.Size([3, 60]))

    A list of numbers gives a whole batch, which is far quicker than its words one by one. To make a loader ask for
    such lists, give it a BatchSampler as its sampler, and batch_size=None.
    """

    def __init__(self, folder: _options.File) -> None:
        self._shards = Shards(folder)
        self.settings = self._shards.settings
        """What the dataset was made with."""

    def __repr__(self) -> str:
        return f"<ShardDataset {self._shards.folder}: {len(self):,} words>"

    def __len__(self) -> int:
        return self._shards.words

    def __getitem__(self, index: Any) -> dict[str, torch.Tensor]:
        numbers = np.arange(*index.indices(len(self))) if isinstance(index, slice) else _arrays.numbers(index, "index")
        whole = numbers.dtype.kind in "iu" and numbers.size > 0
        if not whole or numbers.min() < -len(self) or numbers.max() >= len(self):
            raise IndexError(f"{index!r} does not number any of {len(self)} words")
        arrays = self._shards.read(numbers.ravel().astype(np.int64) % len(self))
        return {name: torch.from_numpy(rows.reshape(numbers.shape + rows.shape[1:])) for name, rows in arrays.items()}


class StreamDataset(torch.utils.data.IterableDataset):
    """Labelled words that the CPU or a GPU makes on demand. The other keywords are those of `Dataset`.

    >>> from perm2vec.torch import StreamDataset
    >>> [tuple(batch["llr"].shape) for batch in StreamDataset("bch:15,7", words=100, batch_size=64)]
    [(64, 15), (36, 15)]

    An epoch has this many `words`, and without that keyword it has no end. Every epoch has the same words until
    `set_epoch` changes them. With a `batch_size` the stream yields whole batches, so give its loader batch_size=None.

    A loader's workers divide the words among them. The ranks of torch.distributed divide them too, and the number of
    words is then rounded up so that the ranks get equal shares.

    Each worker starts a JVM of its own, which by default decodes on one thread. The loader needs
    multiprocessing_context="spawn" in two cases. One is that the parent process uses perm2vec too, as by making a
    `Code`. The other is that the workers need a GPU, and the parent has already used one.

    A worker, or a rank without workers, opens one GPU unless `devices` names others. That is the GPU which
    torch.cuda.set_device chose. Failing that, it is the one whose number is LOCAL_RANK, or else the rank.
    """

    def __init__(self, code: Any, *, words: int | None = None, batch_size: int | None = None, **options: Any) -> None:
        self._code = code
        self._options = options
        self._words = EPOCH_WORDS if words is None else _options.checked("words", _options.long, words)
        self._batch = None if batch_size is None else _options.checked("batch_size", _options.count, batch_size)
        if not 1 <= self._words <= EPOCH_WORDS or (self._batch is not None and self._batch < 1):
            raise ValueError("words and batch_size must be at least 1")
        # In shared memory, so that it reaches persistent workers too.
        self._epoch = torch.zeros((), dtype=torch.int64).share_memory_()
        self._rank, self._ranks = 0, 1
        self._gpu = 0
        self._find_rank()

    def __repr__(self) -> str:
        code = self._code if isinstance(self._code, (str, os.PathLike, Code)) else "a matrix"
        words = "endless" if self._words == EPOCH_WORDS else f"{self._words:,} words an epoch"
        return f"<StreamDataset of {code}: {words}, batch_size={self._batch}>"

    def _find_rank(self) -> None:
        if torch.distributed.is_available() and torch.distributed.is_initialized():
            self._rank, self._ranks = torch.distributed.get_rank(), torch.distributed.get_world_size()
        # Only the parent knows its device. GPU 0 is PyTorch's default, so `_open` does not take it for a choice.
        if torch.utils.data.get_worker_info() is None and torch.cuda.is_initialized():
            self._gpu = torch.cuda.current_device()

    def _open(self, options: dict[str, Any], alone: bool) -> Dataset:
        """A process that is `alone` may take every GPU. A worker or a rank tells Java which one is its own."""
        if alone:
            return Dataset(self._code, **options)
        rank = _jvm.java("org.perm2vec.internal.backend.LocalRank")
        rank.set(self._gpu or int(os.environ.get("LOCAL_RANK") or self._rank))
        try:
            return Dataset(self._code, **options)
        finally:
            rank.set(-1)

    def __getstate__(self) -> dict[str, Any]:
        # A spawned worker belongs to no process group.
        self._find_rank()
        return self.__dict__

    def set_epoch(self, epoch: int) -> None:
        """Gives the next pass other words than those of any other epoch."""
        self._epoch.fill_(epoch)

    def __iter__(self) -> Iterator[dict[str, torch.Tensor]]:
        # As a generator it runs at the first item, so that a worker's error reaches the loader.
        worker = torch.utils.data.get_worker_info()
        number, workers = (0, 1) if worker is None else (worker.id, worker.num_workers)
        options = self._options if worker is None else {"threads": 1, **self._options}
        size = self._batch or DRAWN_WORDS
        self._find_rank()
        # A rank with fewer batches would leave the others waiting for it.
        words = self._words if self._ranks == 1 else self._words + -self._words % (size * self._ranks)
        starts = range(0, words, size)[self._rank + self._ranks * number::self._ranks * workers]
        epoch = int(self._epoch)
        with self._open(options, alone=worker is None and self._ranks == 1) as dataset:
            for start in starts:
                count = min(size, words - start)
                arrays = dataset.draw(epoch * EPOCH_WORDS + start, count)
                batch = {name: torch.from_numpy(array) for name, array in arrays.items()}
                if self._batch:
                    yield batch
                else:
                    yield from ({name: rows[row] for name, rows in batch.items()} for row in range(count))
