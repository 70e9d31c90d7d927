"""Checks the caller's arrays, and shares their memory with Java."""

import ctypes
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from perm2vec import _jvm

Array = NDArray[Any]

# A Java buffer holds less than 2 GB.
PIECE_BYTES = 1 << 30


def is_tensor(values: object) -> bool:
    torch = sys.modules.get("torch")
    return torch is not None and isinstance(values, torch.Tensor)


def numbers(values: Any, name: str) -> Array:
    """The values as an array of a real type, on the caller's own memory where that is possible."""
    if is_tensor(values):
        if values.device.type != "cpu":
            raise ValueError(f"{name} is on {values.device}; move it with .cpu()")
        values = values.detach()
        values = (values.float() if values.is_floating_point() and values.element_size() < 4 else values).numpy()
    elif hasattr(values, "toarray"):
        values = values.toarray()
    if isinstance(values, np.ma.MaskedArray):
        raise ValueError(f"{name} is a masked array; fill it first, with 0 for an unknown LLR")
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{name} must hold real numbers, not {array.dtype}")
    return array


def soft(values: Any, name: str, in_format: str | None = None) -> Array:
    """Soft values as contiguous float32. They are copied only if they have another type or layout."""
    array = numbers(values, name)
    if array.dtype.kind == "b" and in_format != "bits":
        raise ValueError(f"{name} holds bits, not soft values; pass 1 - 2 * bit, or give a decoder in_format='bits'")
    with np.errstate(over="ignore"):
        return np.asarray(array, np.float32, order="C")


def whole(values: Any, name: str, end: int, dtype: type[np.integer[Any]]) -> Array:
    """Whole numbers from 0 to before `end`."""
    array = numbers(values, name)
    with np.errstate(invalid="ignore"):
        cast = np.asarray(array, dtype, order="C")
    if array.size and not (cast.min() >= 0 and cast.max() < end and (cast is array or np.array_equal(cast, array))):
        raise ValueError(f"{name} must hold " + ("only 0 and 1" if end == 2 else f"whole numbers from 0 to {end - 1}"))
    return cast


def bits(values: Any, name: str) -> Array:
    return whole(values, name, 2, np.uint8)


class Words:
    """The caller's words as rows, and the way back to the caller's shape and kind of array."""

    def __init__(self, given: Any, array: Array, width: int, name: str) -> None:
        if array.shape[-1:] != (width,):
            hint = "; it looks transposed" if array.ndim == 2 and len(array) == width else ""
            raise ValueError(f"{name} has the shape {array.shape}, and its last axis must have {width} values{hint}")
        self.shape = array.shape[:-1]
        self.rows = array.reshape(-1, width)
        self._tensor = is_tensor(given)

    def __len__(self) -> int:
        return len(self.rows)

    def new(self, dtype: type[np.generic], *shape: int) -> Array:
        """Room for a result, with one row to a word."""
        return np.empty((len(self), *shape), dtype)

    def beside(self, array: Array, name: str) -> Array:
        """Another input, with a row for each of these words. If it has only one row, that serves every word."""
        if array.ndim == 0 or array.shape[:-1] not in (self.shape, ()):
            raise ValueError(f"{name} has the shape {array.shape}, and needs one row, or one for each of {self.shape}")
        rows = np.broadcast_to(array, (*self.shape, array.shape[-1])).reshape(len(self), array.shape[-1])
        return np.ascontiguousarray(rows)

    def back(self, result: Array) -> Any:
        """A result with the leading axes of the caller's words, and as a tensor if they were one."""
        shaped = result.reshape(self.shape + result.shape[1:])
        return sys.modules["torch"].from_numpy(shaped) if self._tensor else shaped


def pieces(*arrays: Array) -> Iterator[tuple[int, int, list[Any]]]:
    """Cuts arrays with the same number of rows into pieces that fit Java's buffers.

    For each piece it yields the first row, the number of rows, and a buffer on each array. The buffers share the
    arrays' memory, so the caller must keep the arrays alive.
    """
    words = len(arrays[0])
    step = max(1, PIECE_BYTES // max(1, *(array[:1].nbytes for array in arrays)))
    for first in range(0, words, step):
        yield first, min(step, words - first), [_buffer(array[first:first + step]) for array in arrays]


def _buffer(array: Array) -> Any:
    order = _jvm.java("java.nio.ByteOrder").nativeOrder()
    import jpype.nio

    # JPype would refuse a read-only array, and hold any other until Java next collects its garbage.
    memory = (ctypes.c_ubyte * array.nbytes).from_address(array.ctypes.data)
    shared = jpype.nio.convertToDirectBuffer(memory).order(order)
    if array.dtype == np.float32:
        return shared.asFloatBuffer()
    return shared.asIntBuffer() if array.dtype == np.int32 else shared
