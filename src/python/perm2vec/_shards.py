"""Reads a dataset's folder with NumPy alone."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from perm2vec import _options
from perm2vec._arrays import Array
from perm2vec._dataset import unpacked

NEWEST_VERSION = 2

# No more shards than this stay open, since each mapped file holds a descriptor.
OPEN_SHARDS = 64


def _damaged(file: Path, cause: str) -> ValueError:
    return ValueError(f"{file} is missing or damaged ({cause}); see 'perm2vec dataset --check'")


class Shards:
    """The words of a finished dataset, memory-mapped. It can be pickled and forked."""

    def __init__(self, folder: _options.File) -> None:
        self.folder = Path(folder).absolute()
        file = self.folder / "manifest.json"
        try:
            manifest = json.loads(file.read_bytes())
            kind, version = manifest["format"], int(manifest["format_version"])
            self.settings: dict[str, Any] = manifest["settings"]
            self.words, self._size = int(self.settings["words"]), int(self.settings["shard_size"])
            self._labels = int(self.settings.get("sweep", self.settings["permutations"]))
            complete = manifest["complete"]
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise _damaged(file, repr(error)) from None
        if kind != "perm2vec-dataset" or version > NEWEST_VERSION:
            raise ValueError(f"{file} is {kind} version {version}, and this release reads up to {NEWEST_VERSION}")
        if not complete:
            raise ValueError(f"{self.folder} is not finished; run the command that made it again")
        self._names = ["llr", "codewords", "ebn0", "ml" if "labels" in self.settings else "labels"]
        self._names += ["shortlists"] if "sweep" in self.settings else []
        self._open: dict[int, dict[str, Array]] = {}

    def read(self, numbers: Array) -> dict[str, Array]:
        """Copies of the words with these numbers. There must be at least one number."""
        shards, rows = np.divmod(numbers, self._size)
        arrays: dict[str, Array] = {}
        for shard in np.unique(shards).tolist():
            here = shards == shard
            for name, mapped in self._shard(shard).items():
                if name not in arrays:
                    arrays[name] = np.empty((len(numbers), *mapped.shape[1:]), mapped.dtype)
                arrays[name][here] = mapped[rows[here]]
        return unpacked(arrays, self._labels)

    def _shard(self, shard: int) -> dict[str, Array]:
        arrays = self._open.get(shard)
        if arrays is None:
            if len(self._open) >= OPEN_SHARDS:
                self._open.pop(next(iter(self._open)), None)
            arrays = self._open[shard] = {name: self._map(name, shard) for name in self._names}
        return arrays

    def _map(self, name: str, shard: int) -> Array:
        file = self.folder / f"{name}-{shard:05d}.npy"
        try:
            array: Array = np.load(file, mmap_mode="r")
            if len(array) != min(self._size, self.words - shard * self._size):
                raise ValueError(f"it holds {len(array)} words")
        except (OSError, ValueError, EOFError) as error:
            raise _damaged(file, str(error)) from None
        return np.asarray(array)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_open": {}}
