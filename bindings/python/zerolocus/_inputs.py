"""Checks and converts what the user passes, before C reads it."""

import math
import operator
import os
import sys
from types import EllipsisType
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidArgumentError, LimitExceededError, NotFiniteError

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Bytes: TypeAlias = bytes | bytearray | memoryview
# A number is a required length, a letter any length, and a leading `...` any further axes.
Pattern: TypeAlias = tuple[int | str | EllipsisType, ...]


def as_array(values: object, name: str, dtype: type | None = None) -> NDArray[Any]:
    """Like numpy.asarray, but a mask is never dropped and ragged rows are refused."""
    rows = values if isinstance(values, list | tuple) else [values]
    if any(isinstance(row, np.ma.MaskedArray) for row in rows):
        raise TypeError(f"{name} is a masked array; remove or fill its masked entries")
    try:
        array: NDArray[Any] = np.asarray(values, dtype)
    except ValueError as cause:
        raise InvalidArgumentError(f"{name} is ragged; its rows must be of one length") from cause
    if array.dtype == object and any(isinstance(x, list | tuple | np.ndarray) for x in array.flat):
        raise InvalidArgumentError(f"{name} is ragged; its rows must be of one length")
    return array


def check_shape(array: NDArray[Any], name: str, *patterns: Pattern) -> None:
    """Requires the array to match one of the patterns."""
    for pattern in patterns:
        shape = array.shape
        if pattern[:1] == (...,):
            pattern = pattern[1:]
            shape = shape[max(len(shape) - len(pattern), 0) :]
        pairs = zip(pattern, shape, strict=True)
        if len(shape) == len(pattern) and all(isinstance(p, str) or p == n for p, n in pairs):
            return
    wanted = " or ".join(map(str, patterns)).replace("'", "").replace("Ellipsis", "...")
    raise InvalidArgumentError(f"{name} has the shape {array.shape}; it must be {wanted}")


def real(value: Any, name: str) -> float:
    """One real number."""
    if isinstance(value, str | bytes | complex | np.complexfloating) or value is np.ma.masked:
        raise TypeError(f"{name} must be real, not {type(value).__name__}")
    try:
        return float(value)
    except OverflowError:
        raise NotFiniteError(f"{name} is too large for a double") from None
    except TypeError:
        raise TypeError(f"{name} must be real, not {type(value).__name__}") from None


def reals(values: ArrayLike, name: str, *patterns: Pattern, by_rows: bool = True) -> Floats:
    """Contiguous, aligned doubles. An array that is such already is not copied."""
    array = as_array(values, name)
    if array.dtype == object:
        array = np.array([real(entry, name) for entry in array.flat]).reshape(array.shape)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must be real, not {array.dtype}")
    check_shape(array, name, *patterns)
    by_rows = by_rows or not array.flags.f_contiguous
    array = array.astype(np.float64, order="C" if by_rows else "F", copy=False)
    return array if array.flags.aligned else array.copy(order="K")


def optional_reals(values: ArrayLike | None, name: str, *patterns: Pattern) -> Floats | None:
    """Like `reals`, where None stands for NULL."""
    return None if values is None else reals(values, name, *patterns)


def batch(points: ArrayLike, dimension: int) -> tuple[Floats, int, tuple[int, ...]]:
    """Points along the last axis, with their number and the shape of the other axes."""
    array = reals(points, "points", (..., dimension))
    return array, math.prod(array.shape[:-1]), array.shape[:-1]


def natural(value: Any, name: str) -> int:
    """One size or index. ctypes would wrap a negative or huge one without a word."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if number < 0:
        raise InvalidArgumentError(f"{name} must not be negative")
    if number > sys.maxsize:
        raise LimitExceededError(f"{name} is past the largest size, {sys.maxsize}")
    return number


def naturals(values: ArrayLike, name: str, *patterns: Pattern) -> Indices:
    """An array of sizes, such as exponents."""
    array = as_array(values, name, object)
    check_shape(array, name, *patterns)
    return np.array([natural(entry, name) for entry in array.flat], np.intp).reshape(array.shape)


def c_text(value: object, name: str) -> bytes:
    """UTF-8 for C, which would stop reading at a NUL."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {type(value).__name__}")
    return _without_nul(value.encode(), name)


def c_path(path: Path) -> bytes:
    """A file name for C."""
    return _without_nul(os.fsencode(path), "path")


def _without_nul(text: bytes, name: str) -> bytes:
    if b"\0" in text:
        raise InvalidArgumentError(f"{name} holds a NUL character")
    return text


def c_bytes(content: Bytes) -> tuple[NDArray[np.uint8], int]:
    """The bytes of a file, and their number."""
    view = memoryview(content)
    array = np.frombuffer(view if view.c_contiguous else view.tobytes(), np.uint8)
    return array, array.size
