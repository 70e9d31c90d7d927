"""Passes keywords to the Java builders. Their names and types are those of the options that Java declares."""

import functools
import os
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from perm2vec import _arrays, _jvm

File = str | os.PathLike[str]


# Each of the following "kinds" checks and converts a value. Its TypeError says what it takes, for `checked` to quote.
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
    """A whole number that fits in so many bits. It may be written as a float, such as 1e6."""
    if not isinstance(value, Real) or value % 1 != 0 or not -2 ** (bits - 1) <= value < 2 ** (bits - 1):
        raise TypeError(f"a whole number of at most {bits} bits")
    return int(value // 1)


def count(value: object) -> int:
    return long(value, 32)


def several(kind: Callable[[Any], Any]) -> Callable[[Any], list[Any]]:
    """The kind for a list of values. It also takes one value alone."""
    return lambda values: [kind(value) for value in np.ravel(values).tolist()]


def file(value: Any) -> Any:
    if not isinstance(value, (str, os.PathLike)):
        raise TypeError("a path")
    return _jvm.path(value)


def checked(name: str, kind: Callable[[Any], Any], value: object) -> Any:
    """Converts the value of the keyword `name`, or raises a ValueError that says what the keyword takes."""
    try:
        return kind(value)
    except TypeError as wanted:
        raise ValueError(f"{name} takes {wanted}, not {value!r}") from None


def java_matrix(array: _arrays.Array, name: str) -> Any:
    if array.ndim != 2 or array.size == 0:
        raise ValueError(f"{name} must have rows and columns, and has the shape {array.shape}")
    import jpype

    return jpype.JArray.of(array)


def _permutations(value: Any) -> Any:
    if isinstance(value, (str, os.PathLike)):
        return os.path.abspath(value)
    return java_matrix(_arrays.whole(value, "the permutations", 1 << 15, np.int32), "the permutations")


def _polynomial(value: Any) -> str:
    return value if isinstance(value, str) else hex(long(value))


def _decoder(value: Any) -> Any:
    """A decoder's name, or a user's callable that `_own.adopt` has wrapped."""
    if hasattr(value, "java_proxy"):
        return value.java_proxy()
    if not isinstance(value, str):
        raise TypeError('a name such as "min-sum", or a callable that turns LLRs into bits')
    return value


def _graphs(value: Any) -> list[Any]:
    """A file or a matrix, or several of them."""
    if isinstance(value, (str, os.PathLike)):
        return [file(value)]
    if isinstance(value, (list, tuple)) or np.ndim(value) == 3:
        if all(isinstance(one, (str, os.PathLike)) or np.ndim(one) == 2 for one in value):
            return [graph for one in value for graph in _graphs(one)]
    return [java_matrix(_arrays.bits(value, "graph").view(np.int8), "graph")]


JAVA_TYPES: Mapping[str, Callable[[Any], Any]] = {
    "String": text, "Boolean": flag, "Integer": count, "Long": long, "Float": real, "Double": real, "Path": file
}
# These are text on the command line, and may be a number, an array or a callable here.
WIDER: Mapping[str, Callable[[Any], Any]] = {
    "decoder": _decoder,
    "sigma": lambda value: value if isinstance(value, str) else repr(real(value)),
    "field_polynomial": _polynomial,
    "crc": _polynomial,
    "automorphisms": _permutations,
    "permutations": _permutations,
}


@functools.cache
def _declared() -> dict[str, tuple[str, Callable[[Any], list[Any]]]]:
    """Maps each keyword to the name of its builder method, and to a function that lists the method's arguments.

    The method is called once with each of those arguments.
    """
    audience = _jvm.java("org.perm2vec.internal.option.Audience")
    declared = {}
    for option in _jvm.java("org.perm2vec.internal.option.Options").ALL:
        keyword = str(audience.PYTHON.spell(option))
        kind = WIDER.get(keyword, JAVA_TYPES[str(option.values().type().getSimpleName())])
        calls = _graphs if keyword == "graph" else _calls(kind, option.values().several())
        declared[keyword] = str(audience.JAVA.spell(option)), calls
    return declared


def _calls(kind: Callable[[Any], Any], takes_several: bool) -> Callable[[Any], list[Any]]:
    """A list goes to a builder in one call, but files go one by one."""
    if takes_several and kind is file:
        return several(file)
    return lambda value: [(several(kind) if takes_several else kind)(value)]


def apply(options: Mapping[str, Any], *builders: Any) -> Any:
    """Gives each option that is not None to the builder that takes it, and returns the last builder."""
    methods = {
        keyword: getattr(builder, method)
        for keyword, (method, _) in _declared().items()
        for builder in builders
        if hasattr(builder, method)
    }
    for keyword, value in options.items():
        if keyword not in methods:
            raise TypeError(f"unknown keyword {keyword!r}; choose from {', '.join(sorted(methods))}")
        for argument in [] if value is None else checked(keyword, _declared()[keyword][1], value):
            methods[keyword](argument)
    return builders[-1]


def builder(code: Any, options: Mapping[str, Any], job: str | None = None) -> Any:
    """A decoder's builder with these options, or that of a job which uses the decoder."""
    decoder = _jvm.java("Decoder").builder(code)
    return apply(options, decoder) if job is None else apply(options, decoder, _jvm.java(job).builder(decoder))


def given(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords among a constructor's `locals()`: those that its signature shows, and any others in `options`."""
    shown = {name: value for name, value in arguments.items() if name not in ("self", "code", "options", "__class__")}
    return {**shown, **arguments["options"]}
