"""Passes keywords to the Java builders, whose methods have the same names."""

import os
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from perm2vec import _arrays, _jvm

File = str | os.PathLike[str]
Kinds = Mapping[str, Callable[[Any], Any]]


def text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError("a string")
    return value


def flag(value: object) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise TypeError("True or False")
    return bool(value)


def real(value: object) -> float:
    if not isinstance(value, Real):
        raise TypeError("a number")
    return float(value)


def long(value: Any, bits: int = 64) -> int:
    """A count may be written 1e6."""
    if not isinstance(value, Real) or value % 1 != 0 or not -2 ** (bits - 1) <= value < 2 ** (bits - 1):
        raise TypeError(f"a whole number of at most {bits} bits")
    return int(value // 1)


def count(value: object) -> int:
    return long(value, 32)


def several(kind: Callable[[Any], Any]) -> Callable[[Any], list[Any]]:
    """Also takes one value alone."""
    return lambda values: [kind(value) for value in np.ravel(values).tolist()]


def file(value: Any) -> Any:
    if not isinstance(value, (str, os.PathLike)):
        raise TypeError("a path")
    return _jvm.path(value)


def checked(name: str, kind: Callable[[Any], Any], value: object) -> Any:
    try:
        return kind(value)
    except TypeError as wanted:
        raise ValueError(f"{name} takes {wanted}, not {value!r}") from None


def apply(builder: Any, kinds: Kinds, options: Mapping[str, Any]) -> Any:
    """Calls the builder's method for each option of these kinds that is not None."""
    for name, kind in kinds.items():
        if options.get(name) is not None:
            first, *rest = name.split("_")
            getattr(builder, first + "".join(map(str.title, rest)))(checked(name, kind, options[name]))
    return builder


def java_matrix(array: _arrays.Array, name: str) -> Any:
    if array.ndim != 2 or array.size == 0:
        raise ValueError(f"{name} must have rows and columns, and has the shape {array.shape}")
    import jpype

    return jpype.JArray.of(array)


DECODER: Kinds = {
    "decoder": text,
    "iterations": count,
    "min_sum_scale": real,
    "group": text,
    "select": text,
    "top": count,
    "post": text,
    "backend": text,
    "scorer": text,
    "devices": several(count),
    "threads": count,
    "seed": long,
    "in_format": text,
    "llr_sign": text,
    "sigma": lambda value: value if isinstance(value, str) else repr(real(value)),
}


def decoder_builder(code: Any, options: Mapping[str, Any], others: Kinds = {}) -> Any:
    """Refuses a keyword that is neither a decoder's nor among the others."""
    known = [*DECODER, "weights", *others]
    for name in options:
        if name not in known:
            raise TypeError(f"unknown keyword {name!r}; choose from {', '.join(sorted(known))}")
    builder = apply(_jvm.java("Decoder").builder(code), DECODER, options)
    weights = options.get("weights")
    for model in weights if isinstance(weights, (list, tuple)) else [] if weights is None else [weights]:
        builder.weights(checked("weights", file, model))
    return builder
