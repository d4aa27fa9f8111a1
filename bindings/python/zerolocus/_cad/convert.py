"""An OpenCASCADE shape as a `Solid`, with a warning for all that is left out."""

import math
from typing import Any

from .._control import Progress
from .._errors import CancelledError, Error, InvalidArgumentError, OutOfMemoryError
from .._inputs import real
from .._solid import Face, Solid
from .faces import to_face
from .names import bounds_material, counted, distinct_parts, occ, oriented, warn

# Gaps are accepted up to the greater of these multiples of the stated tolerance and of the size.
WIDEST_GAP_IN_TOLERANCES = 4
WIDEST_GAP_IN_SIZES = 1e-3
# A tolerance past this share of the size earns a warning.
COARSE_TOLERANCE = 1e-4
# A surface is interpolated to this share of the tolerance, but between these shares of the size.
# That is near enough for the library to recognize a primitive in the spline.
ACCURACY_IN_TOLERANCES = 1 / 64
ACCURACY_IN_SIZES = (1e-12, 2e-8)

Faces = list[Any]


def _unwrap(shape: Any) -> Any:
    """The TopoDS_Shape in an object of CadQuery or build123d."""
    if isinstance(shape, occ.TopoDS_Shape):
        return shape
    if getattr(shape, "wrapped", None) is not None:
        return _unwrap(shape.wrapped)
    if hasattr(shape, "toCompound"):  # CadQuery's Assembly
        return _unwrap(shape.toCompound())
    if hasattr(shape, "vals") or isinstance(shape, list | tuple):  # its Workplane, or a list
        compound, builder = occ.TopoDS_Compound(), occ.BRep_Builder()
        builder.MakeCompound(compound)
        for part in shape.vals() if hasattr(shape, "vals") else shape:
            builder.Add(compound, _unwrap(part))
        return compound
    if getattr(shape, "part", None) is not None:  # build123d's BuildPart
        return _unwrap(shape.part)
    raise TypeError(f"shape must be of CadQuery, build123d or OCP, not {type(shape).__name__}")


def _faces_of(shape: Any) -> Faces:
    return [face for face in distinct_parts(shape, "Face") if bounds_material(face)]


class _Converter:
    """Converts the faces of one shape, and remembers why it last failed."""

    def __init__(
        self, faces: Faces, tolerance: float | None, threads: int, progress: Progress | None
    ) -> None:
        box = occ.Bnd_Box()
        stated = 0.0
        for face in faces:
            occ.BRepBndLib.Add_s(face, box, False)
            for kind in (occ.TopAbs_VERTEX, occ.TopAbs_EDGE, occ.TopAbs_FACE):
                stated = max(stated, occ.BRep_Tool.MaxTolerance_s(face, kind))
        if box.IsVoid() or box.IsOpen():
            fault = "no faces" if box.IsVoid() else "a face without bounds"
            raise InvalidArgumentError(f"the shape has {fault}")
        self.size = math.sqrt(box.SquareExtent())
        self.fault = ""
        self._tolerance = tolerance or stated
        self._widest_gap = max(WIDEST_GAP_IN_TOLERANCES * stated, WIDEST_GAP_IN_SIZES * self.size)
        self._threads = threads
        self._progress = progress

    def attempt(self, sources: Faces, is_open: bool) -> Solid | None:
        """The solid of these faces, or None, and then `fault` says why."""
        finest, coarsest = (share * self.size for share in ACCURACY_IN_SIZES)
        accuracy = min(max(ACCURACY_IN_TOLERANCES * self._tolerance, finest), coarsest)
        tolerance = self._tolerance
        faces: list[Face] = []
        try:
            for source in sources:
                face, error = to_face(source, self.size, accuracy)
                if error > self._widest_gap:
                    raise InvalidArgumentError("its surface is too irregular to follow")
                faces.append(face)
                tolerance = max(tolerance, error)
            return Solid.from_faces(
                faces,
                tolerance,
                max_tolerance=self._widest_gap,
                open=is_open,
                threads=self._threads,
                progress=self._progress,
            )
        except (CancelledError, OutOfMemoryError):
            raise
        except Exception as failure:
            # OpenCASCADE's failures have no base class of their own in OCP.
            if not isinstance(failure, Error) and not type(failure).__module__.startswith("OCP"):
                raise
            named = f"face {len(faces)}: " if len(faces) < len(sources) else ""
            self.fault = named + (str(failure) or f"OpenCASCADE failed with {failure!r}")
            return None


def _turned_over(faces: Faces) -> Faces:
    return [oriented(face, face.Reversed().Orientation()) for face in faces]


def _join_bodies(converter: _Converter, bodies: list[Faces], notes: list[str]) -> Solid | None:
    """The solid of all the bodies that close."""
    if solid := converter.attempt([face for body in bodies for face in body], False):
        return solid
    faces: Faces = []
    changes = []
    for number, body in enumerate(bodies):
        if converter.attempt(body, False):
            faces += body
            continue
        fault = converter.fault
        if converter.attempt(turned := _turned_over(body), False):
            faces += turned
            changes.append(f"body {number} was inside out, and is turned over")
        else:
            size = counted(len(body), "face", "faces")
            changes.append(f"body {number} is left out, with its {size}: {fault}")
        converter.fault = fault
    solid = converter.attempt(faces, False) if faces else None
    if solid:
        notes += changes
    return solid


def _open_shell(converter: _Converter, faces: Faces, notes: list[str]) -> Solid:
    """The open shell of all the faces that can be converted."""
    if shell := converter.attempt(faces, True):
        return shell
    first_fault = converter.fault
    sound = []
    for number, face in enumerate(faces):
        if converter.attempt([face], True):
            sound.append(face)
        else:
            cause = converter.fault.removeprefix("face 0: ")
            notes.append(f"face {number} of the shape is left out: {cause}")
    if shell := converter.attempt(sound, True):
        return shell
    raise InvalidArgumentError(first_fault)


def to_solid(
    given: object, tolerance: float | None, is_open: bool, threads: int, progress: Progress | None
) -> Solid:
    """The solids of a shape as one. With none, its faces make a solid or an open shell."""
    shape = _unwrap(given)
    if tolerance is not None and not 0 <= real(tolerance, "tolerance") < math.inf:
        raise InvalidArgumentError(f"tolerance is {tolerance}; use a finite length")
    notes: list[str] = []

    def leave_out(count: int, one: str, many: str) -> None:
        if count:
            notes.append(f"{counted(count, one, many)} left out")

    every_face = _faces_of(shape)
    curves = len(distinct_parts(shape, "Edge", "Face"))
    leave_out(curves, "curve outside any face is", "curves outside any face are")
    leave_out(len(distinct_parts(shape, "Vertex", "Edge")), "point is", "points are")
    internal = len(distinct_parts(shape, "Face")) - len(every_face)
    leave_out(internal, "internal face is", "internal faces are")

    # Only the faces that are converted set the size and the tolerance.
    solids = [] if is_open else distinct_parts(shape, "Solid")
    bodies = [body for body in map(_faces_of, solids) if body]
    converted = [face for body in bodies for face in body] or every_face
    converter = _Converter(converted, tolerance, threads, progress)

    solid = None if is_open else _join_bodies(converter, bodies or [every_face], notes)
    if solid and bodies:
        loose = len(distinct_parts(shape, "Face", "Solid"))
        leave_out(loose, "face outside any solid is", "faces outside any solid are")
    if solid is None:
        if not is_open:
            notes.append(f"the faces do not close, so they are an open shell: {converter.fault}")
        solid = _open_shell(converter, every_face, notes)
    if solid.tolerance > COARSE_TOLERANCE * converter.size:
        notes.append(
            f"the tolerance is as much as {solid.tolerance:.3g}, in a shape {converter.size:.3g} "
            "across; nearer to a face, the side is 0"
        )
    warn(notes)
    return solid
