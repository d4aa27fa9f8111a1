"""An OpenCASCADE face as a `Face`."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._errors import InvalidArgumentError
from .._inputs import Floats
from .._parametric import Parametric
from .._primitive import Primitive
from .._solid import Face
from .interpolant import interpolate
from .names import bounds_material, occ, oriented, parts

# A cone whose apex is this many sizes away would round too much, and is interpolated.
FARTHEST_APEX = 1e4
# Loops that pass the seam of a periodic spline by this share of a period need more of it.
PAST_THE_SEAM = 1e-5
# OpenCASCADE refuses to cut a shorter stretch out of a curve.
SHORTEST_STRETCH = 1e-8
# Knots that are closer than this share of a face's parameters are one.
SAME_KNOT = 1e-9

Interval = tuple[float, float]


@dataclass(frozen=True)
class _ParameterMap:
    """The face's parameters in terms of OpenCASCADE's: (u, v) * scale + (0, v_shift)."""

    scale: tuple[float, float] = (1.0, 1.0)
    v_shift: float = 0.0


def to_face(source: Any, size: float, accuracy: float) -> tuple[Face, float]:
    """The face, and how far its surface is from the original."""
    forward = oriented(source, occ.TopAbs_FORWARD)
    location = occ.TopLoc_Location()
    surface = _untrimmed(occ.BRep_Tool.Surface_s(forward, location))
    if surface is None:
        raise InvalidArgumentError("it has only triangles, and no surface")
    placement = location.Transformation()
    is_reversed = (source.Orientation() == occ.TopAbs_REVERSED) != placement.IsNegative()
    if placed := _to_primitive(surface, placement, size):
        primitive, axes, mapping = placed
        return Face.from_primitive(primitive, _to_loops(forward, mapping), axes, is_reversed), 0.0

    ends = occ.BRepTools.UVBounds_s(forward)
    used = [ends[:2], ends[2:]]
    if isinstance(surface, occ.Geom_BSplineSurface) and not _passes_seam(surface, used):
        spline, error = _to_nurbs(surface, placement), 0.0
    else:
        smooth = [_smooth_stretches(surface, axis, used[axis]) for axis in (0, 1)]
        spline, error = interpolate(_Sampler(surface, placement, used), smooth, accuracy)
    return Face.from_parametric(spline, _to_loops(forward, _ParameterMap()), is_reversed), error


def _untrimmed(surface: Any) -> Any:
    while isinstance(surface, occ.Geom_RectangularTrimmedSurface):
        surface = surface.BasisSurface()
    return surface


def _to_primitive(
    surface: Any, placement: Any, size: float
) -> tuple[Primitive, Floats, _ParameterMap] | None:
    if not isinstance(surface, occ.Geom_ElementarySurface):
        return None
    frame = surface.Position()
    scale = abs(placement.ScaleFactor())
    directions = frame.XDirection(), frame.YDirection(), frame.Direction()
    axes = np.array([direction.Transformed(placement).Coord() for direction in directions])
    origin = frame.Location().Transformed(placement).Coord()
    if isinstance(surface, occ.Geom_Plane):
        return Primitive("plane", origin, axes[2]), axes, _ParameterMap((scale, scale))
    if isinstance(surface, occ.Geom_CylindricalSurface):
        cylinder = Primitive("cylinder", origin, axes[2], scale * surface.Radius())
        return cylinder, axes, _ParameterMap((1.0, scale))
    if isinstance(surface, occ.Geom_SphericalSurface):
        return Primitive("sphere", origin, radius=scale * surface.Radius()), axes, _ParameterMap()
    if isinstance(surface, occ.Geom_ToroidalSurface) and surface.MajorRadius() > 0:
        radii = scale * surface.MajorRadius(), scale * surface.MinorRadius()
        return Primitive("torus", origin, axes[2], *radii), axes, _ParameterMap()
    if isinstance(surface, occ.Geom_ConicalSurface):
        # Here v counts from the apex, and a negative half angle is half a turn about the axis.
        angle = surface.SemiAngle()
        v_shift = scale * surface.RefRadius() / math.sin(angle)
        if abs(v_shift) <= FARTHEST_APEX * size:
            axes[:2] *= math.copysign(1, angle)
            apex = surface.Apex().Transformed(placement).Coord()
            cone = Primitive("cone", apex, axes[2], angle=abs(angle))
            return cone, axes, _ParameterMap((1.0, scale), v_shift)
    return None


def _to_loops(forward: Any, mapping: _ParameterMap) -> list[Parametric]:
    loops = []
    for wire in parts(forward, "Wire"):
        edges = filter(bounds_material, parts(wire, "Edge"))
        curves = [curve for edge in edges for curve in _to_curves(edge, forward, mapping)]
        if curves:
            loops.append(Parametric.join(curves))
    return loops


def _to_curves(edge: Any, forward: Any, mapping: _ParameterMap) -> list[Parametric]:
    """The trimming curves of an edge, in the direction of its loop."""
    adaptor = occ.BRepAdaptor_Curve2d(edge, forward)
    curve = adaptor.Curve()
    if curve is None:
        raise InvalidArgumentError("an edge has no curve in the parameters of the surface")
    first, last = adaptor.FirstParameter(), adaptor.LastParameter()
    # A stretch just longer than a period would be cut down to its excess.
    stretches = [(first, last)]
    if curve.IsPeriodic() and last - first > 0.9 * curve.Period():
        stretches = [(first, (first + last) / 2), ((first + last) / 2, last)]
    step = -1 if edge.Orientation() == occ.TopAbs_REVERSED else 1
    curves = []
    for stretch in stretches[::step]:
        points, degree, knots, weights = _curve_arrays(curve, stretch)
        mapped = points * mapping.scale + (0, mapping.v_shift)
        curves.append(
            Parametric.from_nurbs(mapped[::step], degree, step * knots[::step], weights[::step])
        )
    return curves


def _curve_arrays(curve: Any, stretch: Interval) -> tuple[Floats, int, Floats, Floats]:
    """The control points, degree, knots and weights of a stretch of a plane curve."""
    first, last = stretch
    if not curve.IsPeriodic():
        first, last = np.clip(stretch, curve.FirstParameter(), curve.LastParameter())
    if isinstance(curve, occ.Geom2d_Line) or last - first < SHORTEST_STRETCH:
        ends = np.array([curve.Value(first).Coord(), curve.Value(last).Coord()])
        return ends, 1, np.array([0.0, 0.0, 1.0, 1.0]), np.ones(2)
    trimmed = occ.Geom2d_TrimmedCurve(curve, first, last)
    if isinstance(curve, occ.Geom2d_OffsetCurve):
        spline = occ.Geom2dConvert_ApproxCurve(trimmed, 1e-10, occ.GeomAbs_C1, 1000, 9).Curve()
    else:
        spline = occ.Geom2dConvert.CurveToBSplineCurve_s(trimmed)
    if spline.IsPeriodic():
        spline.SetNotPeriodic()
    poles = _counting(spline.NbPoles())
    knots = [
        spline.Knot(k) for k in _counting(spline.NbKnots()) for _ in range(spline.Multiplicity(k))
    ]
    points = np.array([spline.Pole(k).Coord() for k in poles])
    return points, spline.Degree(), np.array(knots), np.array([spline.Weight(k) for k in poles])


def _counting(count: int) -> range:
    return range(1, count + 1)


def _passes_seam(spline: Any, used: list[Interval]) -> bool:
    own = spline.Bounds()

    def passes(axis: int) -> bool:
        lower, upper = own[2 * axis : 2 * axis + 2]
        overhang = max(lower - used[axis][0], used[axis][1] - upper)
        return bool(overhang > PAST_THE_SEAM * (upper - lower))

    return bool((spline.IsUPeriodic() and passes(0)) or (spline.IsVPeriodic() and passes(1)))


def _to_nurbs(original: Any, placement: Any) -> Parametric:
    # A periodic surface lists fewer control points than its knots imply.
    surface = original.Transformed(placement)
    if surface.IsUPeriodic():
        surface.SetUNotPeriodic()
    if surface.IsVPeriodic():
        surface.SetVNotPeriodic()
    rows, columns = _counting(surface.NbUPoles()), _counting(surface.NbVPoles())
    points = [[surface.Pole(i, j).Coord() for j in columns] for i in rows]
    is_rational = original.IsURational() or original.IsVRational()
    weights = [[surface.Weight(i, j) for j in columns] for i in rows] if is_rational else None
    knots = [
        [knot(k) for k in _counting(count) for _ in range(multiplicity(k))]
        for knot, count, multiplicity in (
            (surface.UKnot, surface.NbUKnots(), surface.UMultiplicity),
            (surface.VKnot, surface.NbVKnots(), surface.VMultiplicity),
        )
    ]
    return Parametric.from_nurbs(points, [surface.UDegree(), surface.VDegree()], knots, weights)


def _curve_knots(curve: Any) -> list[float]:
    if isinstance(curve, occ.Geom_TrimmedCurve | occ.Geom_OffsetCurve):
        return _curve_knots(curve.BasisCurve())
    if isinstance(curve, occ.Geom_BSplineCurve):
        return [curve.Knot(k) for k in _counting(curve.NbKnots())]
    return []


def _surface_knots(given: Any, axis: int) -> list[float]:
    """The values of a parameter at which a surface may not be smooth, within one period."""
    surface = _untrimmed(given)
    if isinstance(surface, occ.Geom_OffsetSurface):
        return _surface_knots(surface.BasisSurface(), axis)
    if isinstance(surface, occ.Geom_BSplineSurface):
        knot, count = [(surface.UKnot, surface.NbUKnots()), (surface.VKnot, surface.NbVKnots())][
            axis
        ]
        return [knot(k) for k in _counting(count)]
    along_curve = int(isinstance(surface, occ.Geom_SurfaceOfRevolution))
    if isinstance(surface, occ.Geom_SweptSurface) and axis == along_curve:
        return _curve_knots(surface.BasisCurve())
    return []


def _smooth_stretches(surface: Any, axis: int, ends: Interval) -> list[float]:
    """The ends of a face's parameter, and the knots between them."""
    start, end = ends
    knots = np.array(_surface_knots(surface, axis))
    if len(knots) and (surface.IsVPeriodic() if axis else surface.IsUPeriodic()):
        period = knots[-1] - knots[0]
        turns = np.arange((start - knots[-1]) // period, (end - knots[0]) // period + 1)
        knots = np.sort(np.add.outer(period * turns, knots).ravel())
    apart = SAME_KNOT * (end - start)
    breaks = [start]
    for knot in knots.tolist():
        if breaks[-1] + apart < knot < end - apart:
            breaks.append(knot)
    return [*breaks, end]


@dataclass(frozen=True)
class _Sampler:
    surface: Any
    placement: Any
    domain: list[Interval]

    def __call__(self, us: Floats, vs: Floats) -> Floats:
        return np.array([[self._point(u, v) for v in vs.tolist()] for u in us.tolist()])

    def _point(self, u: float, v: float) -> Any:
        try:
            point = self.surface.Value(u, v)
        except Exception:  # OpenCASCADE's failures have no base class of their own in OCP.
            # An offset has no normal at a pole of its base, but it has a limit there.
            at = np.array([u, v])
            point = self.surface.Value(*(at + 1e-7 * (np.mean(self.domain, axis=1) - at)))
        return point.Transformed(self.placement).Coord()
