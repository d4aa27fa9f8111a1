"""Parts that OpenCASCADE generates, and checks against them. The importer's tests use them too."""

import functools
import importlib
import math

import numpy as np
from zerolocus._cad.names import distinct_parts, occ, oriented


def point(x, y, z):
    return occ.gp_Pnt(x, y, z)


def frame(origin, axis=(0, 0, 1)):
    return occ.gp_Ax2(point(*origin), occ.gp_Dir(*axis))


def box(corner, *sides):
    return occ.BRepPrimAPI_MakeBox(point(*corner), *sides).Shape()


def rod(origin, axis, radius, length):
    return occ.BRepPrimAPI_MakeCylinder(frame(origin, axis), radius, length).Shape()


def ball(centre, radius):
    return occ.BRepPrimAPI_MakeSphere(point(*centre), radius).Shape()


def cut(shape, *tools):
    return functools.reduce(
        lambda rest, tool: occ.BRepAlgoAPI_Cut(rest, tool).Shape(), tools, shape
    )


def compound(*shapes):
    whole, builder = occ.TopoDS_Compound(), occ.BRep_Builder()
    builder.MakeCompound(whole)
    for shape in shapes:
        builder.Add(whole, shape)
    return whole


def placed(shape, shift, turn=0.0):
    motion = occ.gp_Trsf()
    motion.SetRotation(occ.gp_Ax1(point(0, 0, 0), occ.gp_Dir(1, 2, 2)), turn)
    motion.SetTranslationPart(occ.gp_Vec(*shift))
    return shape.Moved(occ.TopLoc_Location(motion))


def edge(*arguments):
    return occ.BRepBuilderAPI_MakeEdge(*arguments).Edge()


def wire(*edges):
    maker = occ.BRepBuilderAPI_MakeWire()
    for one in edges:
        maker.Add(one)
    return maker.Wire()


def container(old_name, new_name):
    """Release 8 moved the containers."""
    try:
        return getattr(occ, old_name)
    except (AttributeError, ImportError):
        return getattr(importlib.import_module("OCP.collections"), new_name)


def spline(points, periodic=False):
    """The cubic B-spline through the points."""
    array = container("TColgp_HArray1OfPnt", "HArray1_gp_Pnt")(1, len(points))
    for k, row in enumerate(points, 1):
        array.SetValue(k, point(*row))
    interpolation = occ.GeomAPI_Interpolate(array, periodic, 1e-9)
    interpolation.Perform()
    return interpolation.Curve()


def flat(*edges):
    return occ.BRepBuilderAPI_MakeFace(wire(*edges), True).Face()


def revolved(face, angle=2 * math.pi):
    return occ.BRepPrimAPI_MakeRevol(face, frame((0, 0, 0)).Axis(), angle).Shape()


def extruded(face, *vector):
    return occ.BRepPrimAPI_MakePrism(face, occ.gp_Vec(*vector)).Shape()


def lobes(z, radius, count=3):
    angles = np.arange(12) * math.pi / 6
    radii = radius * (1 + 0.2 * np.cos(count * angles))
    return edge(spline(np.c_[radii * np.cos(angles), radii * np.sin(angles), np.full(12, z)], True))


def pear():
    """One surface of revolution with two poles, and a hole across its seam."""
    profile = spline([(0, 0, 0), (14, 0, 6), (17, 0, 20), (8, 0, 34), (6, 0, 46), (0, 0, 52)])
    whole = revolved(flat(edge(profile), edge(point(0, 0, 52), point(0, 0, 0))))
    return cut(whole, rod((-30, 1, 18), (1, 0, 0.1), 4, 60))


def vase():
    """A surface of revolution with a flat base, a pole and a hole."""
    profile = spline([(12, 0, 0), (17, 0, 20), (8, 0, 34), (6, 0, 46), (0, 0, 52)])
    axis, base = edge(point(0, 0, 52), point(0, 0, 0)), edge(point(0, 0, 0), point(12, 0, 0))
    return cut(revolved(flat(edge(profile), axis, base)), rod((-30, 1, 18), (1, 0, 0.1), 4, 60))


def elbow():
    """Part of a turn of an ellipse."""
    return revolved(flat(edge(occ.gp_Elips(frame((25, 0, 0), (0, 1, 0)), 9, 5))), 4.0)


def cam():
    """A slanted extrusion of a closed spline, with a round hole and an elliptic one."""
    slot = extruded(flat(edge(occ.gp_Elips(frame((0, 0, -5)), 8, 4))), 0, 0, 40)
    return cut(extruded(flat(lobes(0, 20)), 3, 2, 25), slot, rod((-40, 11, 12), (1, 0, 0), 3, 80))


def loft():
    """A free-form face, with a spherical bite out of it."""
    maker = occ.BRepOffsetAPI_ThruSections(True)
    for section in (lobes(0, 20), lobes(15, 12, 2), lobes(30, 16, 4)):
        maker.AddWire(wire(section))
    return cut(maker.Shape(), ball((0, 14, 14), 7))


def blended():
    """Fillets of varying radius, and the free-form corners between them."""
    block = box((0, 0, 0), 40, 30, 20)
    maker = occ.BRepFilletAPI_MakeFillet(block)
    for k, one in enumerate(distinct_parts(block, "Edge")):
        maker.Add(2.0 + k % 3, 3.0, one)
    return maker.Shape()


def bowl():
    """A shell whose inside is an offset surface."""
    profile = spline([(12, 0, 0), (20, 0, 8), (23, 0, 18), (20, 0, 28)])
    sheet = revolved(edge(profile), 5.0)
    maker = occ.BRepOffsetAPI_MakeThickSolid()
    maker.MakeThickSolidBySimple(sheet, 2.0)
    solid = distinct_parts(maker.Shape(), "Solid")[0]
    occ.BRepLib.OrientClosedSolid_s(solid)
    return solid


def hose():
    """A circle swept along a curve in space."""
    spine = spline([(0, 0, 0), (3, 0, 15), (15, 8, 25), (30, 5, 22), (38, -8, 30)])
    section = flat(edge(occ.gp_Circ(frame((0, 0, 0), spine.DN(0, 1).Coord()), 4)))
    return occ.BRepOffsetAPI_MakePipe(wire(edge(spine)), section).Shape()


def fitting():
    """All five primitives, cut by each other."""
    cone = occ.BRepPrimAPI_MakeCone(frame((28, 8, 21), (0, 0, -1)), 7, 0, 14).Shape()
    groove = occ.BRepPrimAPI_MakeTorus(frame((10, 20, 20), (0, 0.2, 1)), 12, 3).Shape()
    bore = rod((-5, 12, 8), (1, 0.1, 0), 4, 50)
    return cut(box((0, 0, 0), 40, 30, 20), cone, groove, bore, ball((40, 30, 0), 9))


def fitting_as_nurbs():
    return occ.BRepBuilderAPI_NurbsConvert(fitting(), True).Shape()


def apple():
    """A torus that crosses its axis."""
    arc = occ.GC_MakeArcOfCircle(point(0, 0, -8), point(16, 0, 0), point(0, 0, 8)).Value()
    return revolved(flat(edge(arc), edge(point(0, 0, 8), point(0, 0, -8))))


def hollow():
    """Two cavities, one of them a surface of revolution."""
    return cut(box((-30, -30, -10), 60, 60, 70), vase(), ball((22, 22, 0), 6))


def assembly():
    """Copies of two parts in several places, of which two touch."""
    block, lobed = box((0, 0, 0), 10, 10, 10), cam()
    blocks = [placed(block, (x, 40, 0)) for x in (0, 10)]
    return compound(*blocks, lobed, placed(lobed, (60, 0, 5), 1.0))


# OpenCASCADE does not read the last two back as they were from its own STEP files.
STEP_PARTS = [
    vase,
    elbow,
    cam,
    loft,
    blended,
    bowl,
    hose,
    fitting,
    fitting_as_nurbs,
    hollow,
    assembly,
]
PARTS = [*STEP_PARTS, pear, apple]


def write_step(shape, path, unit="MM"):
    writer = occ.STEPControl_Writer()
    occ.Interface_Static.SetCVal_s("write.step.unit", unit)
    writer.Model(True)
    writer.Transfer(shape, occ.STEPControl_AsIs)
    assert writer.Write(str(path)) == occ.IFSelect_RetDone


def planted(shape, count):
    """Points of the faces, and the outward unit normals there."""
    random = np.random.default_rng(0)
    rows = []
    for face in distinct_parts(shape, "Face"):
        ends = np.reshape(occ.BRepTools.UVBounds_s(face), (2, 2))
        region = occ.IntTools_FClass2d(oriented(face, occ.TopAbs_FORWARD), 1e-7)
        surface = occ.BRepGProp_Face(face)
        for u, v in random.uniform(ends[:, 0], ends[:, 1], (count, 2)):
            if region.Perform(occ.gp_Pnt2d(u, v)) == occ.TopAbs_IN:
                place, normal = occ.gp_Pnt(), occ.gp_Vec()
                surface.Normal(u, v, place, normal)
                rows.append(place.Coord() + normal.Normalized().Coord())
    return np.hsplit(np.array(rows), 2)


def triangles(shape, deflection):
    """A mesh, anticlockwise from outside, as an array of shape (n, 3, 3)."""
    copy = occ.BRepBuilderAPI_Copy(shape).Shape()
    occ.BRepMesh_IncrementalMesh(copy, deflection, False, 0.3)
    found = []
    for face in distinct_parts(copy, "Face"):
        location = occ.TopLoc_Location()
        mesh = occ.BRep_Tool.Triangulation_s(face, location)
        nodes = [
            mesh.Node(k + 1).Transformed(location.Transformation()) for k in range(mesh.NbNodes())
        ]
        corners = np.array([mesh.Triangle(k + 1).Get() for k in range(mesh.NbTriangles())]) - 1
        step = -1 if face.Orientation() == occ.TopAbs_REVERSED else 1
        found.append(np.array([node.Coord() for node in nodes])[corners[:, ::step]])
    return np.concatenate(found)


def winding(mesh, at):
    """By the solid angles of the triangles (Van Oosterom and Strackee)."""
    a, b, c = (mesh - at).swapaxes(0, 1)
    la, lb, lc = (np.linalg.norm(side, axis=1) for side in (a, b, c))
    below = la * lb * lc + (a * b).sum(1) * lc + (b * c).sum(1) * la + (c * a).sum(1) * lb
    return np.arctan2((a * np.cross(b, c)).sum(1), below).sum() / (2 * math.pi)


def assert_is(solid, shape, count=30):
    """Checks a solid against the shape's own points, and against a mesh of it."""
    slack = 2 * solid.tolerance + 1e-6
    assert solid.closed
    assert solid.tolerance < 5e-3

    # Points of the faces are on it. Just off them, the side, the distance and a hit are known.
    on, normals = planted(shape, count)
    assert abs(solid.distances(on).distances).max() <= slack
    step = 10 * slack
    for sign in (-1, 1):
        off = on + sign * step * normals
        distances = solid.distances(off).distances
        assert (abs(distances) <= step + slack).all()
        # Only points next to an edge, or on faces that touch, have another foot.
        assert np.mean(abs(distances - sign * step) <= slack) > 0.8
        first = solid.intersect_rays(off, -sign * normals, which="first")
        assert len(first) == len(on)
        assert first.t.max() <= step + slack

    # Anywhere, the side is that of a mesh, and no planted point is nearer than the foot.
    deflection = 0.05
    mesh = triangles(shape, deflection)
    anywhere = np.random.default_rng(1).uniform(*solid.bounds, (count, 3))
    found = solid.distances(anywhere)
    assert (solid.sides(anywhere) == np.sign(found.distances)).all()
    for at, distance in zip(anywhere, found.distances, strict=True):
        assert abs(distance) <= np.linalg.norm(mesh - at, axis=2).min() + slack
        assert abs(distance) <= np.linalg.norm(on - at, axis=1).min() + slack
        assert abs(distance) < 4 * deflection or (winding(mesh, at) > 0.5) == (distance < 0)

    # A ray that starts inside crosses the faces an odd number of times.
    hits = solid.intersect_rays(anywhere, np.random.default_rng(2).normal(size=(count, 3)))
    crossings = np.bincount(hits.queries[hits.kinds == "crossing"], minlength=count)
    assert ((crossings % 2 == 1) == (found.distances < 0)).all()

    # The loops of a section are on the faces, and wind round the points of its plane inside.
    for axis in range(3):
        middle = solid.bounds.mean(axis=0)
        loops = solid.section(middle, np.eye(3)[axis], chord_tolerance=deflection / 10).branches
        in_plane = np.where(np.arange(3) == axis, middle, anywhere)
        turns = np.zeros(count)
        for loop in loops:
            assert abs(solid.distances(loop.points[::5]).distances).max() <= 3 * slack
            seen = np.roll(loop.points[:, None] - in_plane, -1 - axis, axis=2) @ (1, 1j, 0)
            turns += np.angle(seen[1:] / seen[:-1]).sum(axis=0) / (2 * math.pi)
        distances = solid.distances(in_plane).distances
        assert ((np.round(turns) == (distances < 0)) | (abs(distances) < deflection)).all()

    # OpenCASCADE's own integrals are far off on the cam, so the mesh gives the measures.
    a, b, c = (mesh - solid.bounds.mean(axis=0)).swapaxes(0, 1)
    volumes = (a * np.cross(b, c)).sum(axis=1) / 6
    area = np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2
    centroid = solid.bounds.mean(axis=0) + volumes @ (a + b + c) / (4 * volumes.sum())
    measures = solid.measures()
    assert math.isclose(measures.area, area, rel_tol=4e-3)
    assert abs(measures.volume - volumes.sum()) < deflection * area / 2
    assert np.allclose(measures.centroid, centroid, rtol=0, atol=deflection)
