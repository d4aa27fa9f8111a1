"""Reads a STEP file with OpenCASCADE."""

import os
from typing import Any

from .._errors import FileError, ParseError
from .._inputs import Path, c_path
from .names import counted, occ, warn

# The bytes at the start of a file that tell its format.
HEAD_SIZE = 4096


def read(path: Path) -> Any:
    """The whole of a file, with assemblies placed and lengths in millimetres."""
    name = os.fsdecode(path)
    try:
        with open(c_path(path), "rb") as file:
            head = file.read(HEAD_SIZE)
    except OSError as cause:
        raise FileError(f"cannot read {name}: {cause.strerror}") from cause
    if b"ISO-10303-21" not in head:
        raise ParseError(f"{name} is not a STEP file; zerolocus-import also reads IGES and BREP")

    reader = occ.STEPControl_Reader()
    if reader.ReadFile(name) != occ.IFSelect_RetDone:
        raise ParseError(f"{name} is damaged or truncated")
    # This holds whatever unit another reader in the process has chosen.
    reader.SetSystemLengthUnit(1.0)
    unread = _failures(reader.WS().ModelCheckList(False), "could not be read")
    reader.TransferRoots()
    checks = reader.WS().TransferReader().TransientProcess().CheckList(True)
    warn(unread + _failures(checks, "could not be translated whole"))
    shape = reader.OneShape()
    if shape.IsNull():
        raise ParseError(f"{name} holds no faces; export the part with its exact geometry")
    return shape


def _failures(checks: Any, what: str) -> list[str]:
    """One line for each type of entity that has failures in a list, with the first of them."""
    by_type: dict[str, list[str]] = {}
    checks.Start()
    while checks.More():
        check = checks.Value()
        if check.HasFailed():
            # The name of a type begins with that of its package.
            name = check.Entity().DynamicType().Name() if check.HasEntity() else "header"
            by_type.setdefault(name.split("_", 1)[-1], []).append(check.CFail(1).strip())
        checks.Next()
    return [
        f"{counted(len(faults), f'{name} entity', f'{name} entities')} {what}: {faults[0]}"
        for name, faults in by_type.items()
    ]
