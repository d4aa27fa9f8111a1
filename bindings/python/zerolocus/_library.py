"""Loads the shared object and calls it. Every pointer that C sees is made here."""

import ctypes
import operator
import os
import re
import sys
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


def _address(array: Any, kind: str) -> int | None:
    if array is None:
        return None
    if array.dtype != _DTYPES[kind] or not array.flags.forc:
        raise TypeError(f"C needs a contiguous array of {_DTYPES[kind]}")
    return int(array.ctypes.data)


def _pointer(handle: Handle | None, kind: str) -> ctypes.c_void_p | None:
    if handle is None:
        return None
    if handle.kind != kind:
        raise TypeError(f"C needs a zl_{kind}, not a zl_{handle.kind}")
    return handle.pointer


def _argument(value: Any, kind: str, form: str, name: str) -> Any:
    """One input as ctypes takes it."""
    if form == "*":
        if kind in _NUMBERS:
            return _address(value, kind)
        return (ctypes.c_void_p * len(value))(*(_pointer(part, kind) for part in value))
    match kind:
        case "size":
            return _inputs.natural(value, name)
        case "double":
            return _inputs.real(value, name)
        case "text":
            return None if value is None else _inputs.c_text(value, name)
        case "path":
            return _inputs.c_path(value)
        # An int is a flag or a choice, and never the user's own number.
        case "int" | "progress" | "sampler" | "context":
            return value
    return _pointer(value, kind)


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

    def __call__(self, *arguments: Any) -> Any:
        given = iter(arguments)
        raw: list[Any] = []
        outputs: list[Any] = []
        for kind, form, name in self.parameters:
            if form == "[?]":
                return self._sized(raw, kind)
            if form == "[]":
                array = next(given)
                raw += [_address(array, kind), 0 if array is None else array.size]
            elif form == "&":
                output = _NUMBERS[kind]() if kind in _NUMBERS else Handle(kind)
                outputs.append(output)
                raw.append(ctypes.byref(output.pointer if isinstance(output, Handle) else output))
            else:
                raw.append(_argument(next(given), kind, form, name))
        self._run(*raw)
        results = [output if isinstance(output, Handle) else output.value for output in outputs]
        return results[0] if len(results) == 1 else results

    def _sized(self, raw: list[Any], kind: str) -> Any:
        needed = ctypes.c_size_t()
        self._run(*raw, None, 0, ctypes.byref(needed))
        array = np.empty(needed.value, _DTYPES[kind])
        self._run(*raw, _address(array, kind), array.size, None)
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
