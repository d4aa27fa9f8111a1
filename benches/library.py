"""The C calls that are timed, with nothing between them and the clock but ctypes."""

import ctypes
import os
from collections.abc import Callable, Sequence
from ctypes import byref, c_char, c_double, c_int32, c_size_t, c_void_p
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .measure import Failure

Array = NDArray[Any]
Terms = dict[tuple[int, ...], int]

# These have the values of the header's ZL_ constants.
SHAPES = {"star": c_int32(1), "connected": c_int32(6)}
COORDINATES_LOCAL = OUTLINE_DETERMINANT = LAYOUT_ROW_MAJOR = c_int32(0)
BASIS_ORTHONORMAL = HITS_ALL = OVERLAP_START = c_int32(0)

_library = ctypes.CDLL(os.environ["ZEROLOCUS_LIBRARY"])


def address(array: Array) -> object:
    """Of an array's rows. The buffer protocol is several times quicker than `array.ctypes`."""
    try:
        return byref(c_char.from_buffer(array.data))
    except (TypeError, ValueError):  # It is read-only, empty, or not contiguous.
        assert array.flags.c_contiguous
        return array.ctypes


CONVERTERS: dict[type, Callable[[Any], object]] = {
    int: c_size_t,
    float: c_double,
    np.float64: c_double,
    np.ndarray: address,
}


def c_arguments(values: Sequence[object]) -> list[object]:
    """An int is a size_t, a float a double, and an array a pointer to its rows."""
    return [CONVERTERS[type(it)](it) if type(it) in CONVERTERS else it for it in values]


@cache
def function(name: str) -> Callable[..., int]:
    found: Callable[..., int] = getattr(_library, f"zl_{name}")
    return found


def call(name: str, *arguments: object) -> None:
    if function(name)(*c_arguments(arguments)):
        message = ctypes.create_string_buffer(4096)
        _library.zl_last_error(message, c_size_t(len(message)), None)
        raise Failure(f"zl_{name}: {message.value.decode()}")


class Handle(c_void_p):
    """Owns the `zl_<kind>` that the function `maker` returns through its last argument."""

    def __init__(self, kind: str, maker: str, *arguments: object) -> None:
        self._free = function(kind + "_free")
        call(maker, *arguments, byref(self))

    def __del__(self) -> None:
        self._free(self)


def version() -> str:
    _library.zl_version.restype = ctypes.c_char_p
    return str(_library.zl_version().decode())


def control(threads: int) -> Handle:
    handle = Handle("control", "control_new")
    call("control_set_threads", handle, threads)
    return handle


def read_sized(name: str, handle: Handle, dtype: type) -> Array:
    """Reads an output whose size the library gives."""
    needed = c_size_t()
    call(name, handle, None, 0, byref(needed))
    values: Array = np.empty(needed.value, dtype)
    call(name, handle, values, values.size, None)
    return values


def model_bytes(model: Handle) -> bytes:
    return read_sized("implicit_to_buffer", model, np.uint8).tobytes()


def outline(points: Array, harmonics: int) -> Handle:
    return Handle("outline", "outline_from_points", points, len(points), harmonics, None)


def outline_model(curve: Handle) -> Handle:
    return Handle("implicit", "outline_implicitize", curve, OUTLINE_DETERMINANT, None)


def polynomial(
    exponents: Array, values: Array, origin: Array | None = None, matrix: Array | None = None
) -> Handle:
    terms = (np.ascontiguousarray(exponents, np.uintp), values, *exponents.shape)
    return Handle("implicit", "implicit_from_coefficients", *terms, origin, matrix)


def coefficients(model: Handle, count: int) -> Array:
    """The local coefficients in graded order, padded with zeros to `count`."""
    values = np.zeros(count)
    call("implicit_coefficients", model, COORDINATES_LOCAL, None, None, 0, values, count, None)
    return values


def to_local(model: Handle, points: Array) -> Array:
    origin, matrix = np.empty(points.shape[1]), np.empty((points.shape[1],) * 2)
    call("implicit_frame", model, origin, origin.size, matrix, matrix.size)
    return np.asarray((points - origin) @ matrix.T)


def sides(model: Handle, points: Array) -> Array:
    signs = np.empty(len(points), np.int32)
    call("implicit_sides", model, points, len(points), None, signs, signs.size)
    return signs


def distances(model: Handle, points: Array) -> Array:
    found = np.empty(len(points))
    call("implicit_distances", model, points, len(points), None, found, found.size, *[None, 0] * 2)
    return found


def fit(points: Array, normals: Array | None, shape: str, degree: int, threads: int = 1) -> Handle:
    """A fit with default options. Plane points are an ordered outline."""
    options = Handle("fit_options", "fit_options_new")
    call("fit_options_set_shape", options, SHAPES[shape])
    call("fit_options_set_degree", options, degree)
    call("fit_options_set_ordered", options, c_int32(points.shape[1] == 2))
    call("fit_options_set_control", options, control(threads))
    return Handle("implicit", "fit", points, normals, *points.shape, options)


def proven_shape(model: Handle) -> str:
    shape = c_int32()
    call("implicit_verify", model, None, byref(shape))
    return next((name for name, code in SHAPES.items() if code.value == shape.value), "other")


def formulas(texts: Sequence[str]) -> Handle:
    return Handle("parametric", "parametric_from_formulas", *(text.encode() for text in texts))


def patch(net: Array) -> Handle:
    degrees = np.array(net.shape[:2], np.uintp) - np.uintp(1)
    return Handle("parametric", "parametric_from_bezier", net, None, net.size // 3, 3, degrees, 2)


def implicitize(shape: Handle, threads: int = 1) -> Handle:
    options = Handle("implicitize_options", "implicitize_options_new")
    call("implicitize_options_set_control", options, control(threads))
    return Handle("implicit", "implicitize", shape, options)


def exact_terms(surface: Handle) -> Terms:
    exponents = read_sized("implicit_exact_exponents", surface, np.uintp).reshape(-1, 3)
    digits = read_sized("implicit_exact_coefficients", surface, np.uint8).tobytes().rstrip(b"\0")
    return dict(zip(map(tuple, exponents.tolist()), map(int, digits.split()), strict=True))


def intersect(shape: Handle, origins: Array, directions: Array, threads: int = 1) -> Handle:
    rays = (origins, directions, len(origins), 0.0, np.inf)
    return Handle("hits", "parametric_intersect_rays", shape, *rays, HITS_ALL, control(threads))


def read_hits(hits: Handle) -> tuple[Array, Array, Array]:
    """Each hit's query, t and (u, v)."""
    size = c_size_t()
    call("hits_size", hits, byref(size), None)
    count = size.value
    queries, t, uv = np.empty(count, np.intp), np.empty(count), np.empty((count, 2))
    call("hits_summary", hits, queries, count, None, 0, None, 0)
    call("hits_points", hits, OVERLAP_START, t, count, None, 0, uv, uv.size, None, 0)
    return queries, t, uv


def kernel(matrix: Array) -> Array:
    """An orthonormal basis, in columns."""
    arguments = (matrix, *matrix.shape, LAYOUT_ROW_MAJOR, 0, BASIS_ORTHONORMAL, 0.0, None)
    handle = Handle("kernel", "kernel_from_matrix", *arguments)
    return read_sized("kernel_basis", handle, np.float64).reshape(-1, matrix.shape[1]).T
