"""OpenCASCADE's classes and constants as attributes of `occ`, in any release of OCP."""

import functools
import importlib
import warnings
from collections.abc import Iterator
from typing import Any

try:
    importlib.import_module("OCP")
except ImportError as cause:
    raise ImportError(
        f"CAD shapes and STEP files need OpenCASCADE: pip install 'zerolocus[cad]' ({cause})"
    ) from cause


class _Names:
    """Each name begins with that of its package, as `BRep_Tool` does."""

    def __getattr__(self, name: str) -> Any:
        found = getattr(importlib.import_module(f"OCP.{name.split('_')[0]}"), name)
        setattr(self, name, found)
        return found


occ = _Names()


@functools.cache
def _downcast(kind: str) -> Any:
    """A static method in older releases, and a function in later ones."""
    return getattr(occ.TopoDS, f"{kind}_s", None) or getattr(occ.TopoDS, kind)


def parts(shape: Any, kind: str, avoided: str = "Shape") -> Iterator[Any]:
    """The parts of a kind, such as "Face", that are in no part of the kind `avoided`."""
    types = (getattr(occ, f"TopAbs_{name.upper()}") for name in (kind, avoided))
    explorer = occ.TopExp_Explorer(shape, *types)
    while explorer.More():
        yield _downcast(kind)(explorer.Current())
        explorer.Next()


def distinct_parts(shape: Any, kind: str, avoided: str = "Shape") -> list[Any]:
    """Like `parts`, but each once, whatever its orientation."""
    by_hash: dict[int, list[Any]] = {}
    found = []
    for part in parts(shape, kind, avoided):
        # Before release 7.8, only HashCode looks at the contents.
        key = part.HashCode(2**31 - 1) if hasattr(part, "HashCode") else hash(part)
        alike = by_hash.setdefault(key, [])
        if not any(part.IsSame(other) for other in alike):
            alike.append(part)
            found.append(part)
    return found


def oriented(face: Any, orientation: Any) -> Any:
    return _downcast("Face")(face.Oriented(orientation))


def bounds_material(part: Any) -> bool:
    return part.Orientation() in (occ.TopAbs_FORWARD, occ.TopAbs_REVERSED)


def warn(messages: list[str]) -> None:
    """For a function that a method of `Solid` calls: the warnings name that method's caller."""
    for message in messages:
        warnings.warn(message, UserWarning, stacklevel=4)


def counted(count: int, one: str, many: str) -> str:
    return f"{count} {one if count == 1 else many}"
