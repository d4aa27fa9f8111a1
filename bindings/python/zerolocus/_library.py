"""Loads the shared object and calls it. Every pointer that C sees is made here."""

import ctypes
import operator
import os
import re
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from . import _inputs
from ._errors import error_for
from ._prototypes import PROTOTYPES

_NUMBERS: dict[str, Any] = {
    "byte": ctypes.c_uint8,
    "char": ctypes.c_uint8,
    "double": ctypes.c_double,
    "int": ctypes.c_int32,
    "size": ctypes.c_size_t,
    "uint64": ctypes.c_uint64,
}
# Sizes are signed in NumPy, where unsigned ones turn into floats when mixed with others.
_DTYPES = {kind: np.dtype(np.intp if kind == "size" else c) for kind, c in _NUMBERS.items()}
_first_byte = ctypes.c_char.from_buffer
CALLBACKS = {
    "progress": ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_double),
    "sampler": ctypes.CFUNCTYPE(
        ctypes.c_int32, ctypes.c_void_p, *[ctypes.POINTER(ctypes.c_double)] * 2
    ),
}


def _load() -> ctypes.CDLL:
    names = {"win32": "zerolocus.dll", "darwin": "libzerolocus.dylib"}
    bundled = Path(__file__).with_name(names.get(sys.platform, "libzerolocus.so"))
    path = str(bundled) if bundled.exists() else os.environ.get("ZEROLOCUS_LIBRARY")
    if not path:
        raise ImportError(
            f"{bundled} is missing; install the package with pip, or name a built library in "
            "ZEROLOCUS_LIBRARY"
        )
    try:
        return ctypes.CDLL(path)
    except OSError as cause:
        raise ImportError(f"the zerolocus library cannot be loaded: {cause}") from cause


_shared = _load()
_shared.zl_version.restype = ctypes.c_char_p
VERSION: str = _shared.zl_version().decode()


class Handle:
    """A C object. It is freed with its last reference, and a running call holds one."""

    def __init__(self, kind: str) -> None:
        free = getattr(_shared, f"zl_{kind}_free")
        free.restype = None
        self.kind = kind
        self.pointer = ctypes.c_void_p()
        self._free = partial(free, self.pointer)

    # No Python code runs on freeing, since a Ctrl-C that arrived there would be discarded.
    __del__ = property(operator.attrgetter("_free"))

    def __reduce__(self) -> NoReturn:
        raise TypeError("a handle has one owner, and cannot be copied")


def _address(kind: str, array: Any) -> int | None:
    if array is None:
        return None
    if array.dtype == _DTYPES[kind]:
        try:
            # Several times quicker than `array.ctypes`, and it refuses an array with gaps.
            return ctypes.addressof(_first_byte(array))
        except (TypeError, ValueError):  # It may only be read-only, empty, or stored by columns.
            if array.flags.forc:
                return int(array.ctypes.data)
    raise TypeError(f"C needs a contiguous array of {_DTYPES[kind]}")


def _pointer(kind: str, handle: Handle | None) -> ctypes.c_void_p | None:
    if handle is None:
        return None
    if handle.kind != kind:
        raise TypeError(f"C needs a zl_{kind}, not a zl_{handle.kind}")
    return handle.pointer


def _converter(kind: str, form: str, name: str) -> Callable[[Any], Any]:
    """What turns one input into what ctypes takes."""
    if form in ("*", "[]") and kind in _NUMBERS:
        return partial(_address, kind)
    if form == "*":
        return lambda parts: (ctypes.c_void_p * len(parts))(*(_pointer(kind, p) for p in parts))
    match kind:
        case "size":
            return lambda value: _inputs.natural(value, name)
        case "double":
            return lambda value: value if type(value) is float else _inputs.real(value, name)
        case "text":
            return lambda value: None if value is None else _inputs.c_text(value, name)
        case "path":
            return _inputs.c_path
        # An int is a flag or a choice, and never the user's own number.
        case "int" | "progress" | "sampler" | "context":
            return lambda value: value
    return partial(_pointer, kind)


def _argument_types(kind: str, form: str) -> list[Any]:
    if form == "[?]":
        return [ctypes.c_void_p, ctypes.c_size_t, ctypes.c_void_p]
    if form == "[]":
        return [ctypes.c_void_p, ctypes.c_size_t]
    return [ctypes.c_void_p if form else (_NUMBERS | CALLBACKS).get(kind, ctypes.c_void_p)]


class Function:
    """A C function that raises on failure and returns its outputs: one alone, or a list."""

    def __init__(self, name: str, parameters: str) -> None:
        self.parameters = re.findall(r"(\w+)([^\w ,]*) ?(\w*)", parameters)
        self.raw = getattr(_shared, name)
        self.raw.restype = ctypes.c_int32
        self.raw.argtypes = [c for p in self.parameters for c in _argument_types(*p[:2])]
        self._plan = [(p[0], p[1], _converter(*p)) for p in self.parameters]

    def __call__(self, *arguments: Any) -> Any:
        given = iter(arguments)
        raw: list[Any] = []
        outputs: list[Any] = []
        for kind, form, convert in self._plan:
            if not form:
                raw.append(convert(next(given)))
            elif form == "[]":
                array = next(given)
                raw += (None, 0) if array is None else (convert(array), array.size)
            elif form == "&":
                output = _NUMBERS[kind]() if kind in _NUMBERS else Handle(kind)
                outputs.append(output)
                raw.append(ctypes.byref(output.pointer if isinstance(output, Handle) else output))
            elif form == "[?]":
                return self._sized(raw, kind)
            else:
                raw.append(convert(next(given)))
        if status := self.raw(*raw):
            raise error_for(status, lib.zl_last_error())
        if not outputs:
            return outputs
        results = [output if isinstance(output, Handle) else output.value for output in outputs]
        return results[0] if len(results) == 1 else results

    def _sized(self, raw: list[Any], kind: str) -> Any:
        needed = ctypes.c_size_t()
        self._run(*raw, None, 0, ctypes.byref(needed))
        array = np.empty(needed.value, _DTYPES[kind])
        self._run(*raw, _address(kind, array), array.size, None)
        if kind == "char":
            return array[:-1].tobytes().decode(errors="replace")
        return array.tobytes() if kind == "byte" else array

    def _run(self, *raw: Any) -> None:
        if status := self.raw(*raw):
            raise error_for(status, lib.zl_last_error())


class _Functions:
    """The functions of `PROTOTYPES`, as attributes."""

    def __init__(self) -> None:
        for name, parameters in re.findall(r"(zl_\w+)\(([^)]*)\)", PROTOTYPES):
            setattr(self, name, Function(name, parameters))

    def __getattr__(self, name: str) -> Function:
        raise AttributeError(f"{name} has no prototype")

    def __reduce__(self) -> str:
        """By name, since cloudpickle sends a class method along with the globals that it uses."""
        return "lib"


lib = _Functions()
