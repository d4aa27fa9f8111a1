"""Pairs of bicubic patches, placed to share a point, beside OpenCASCADE's GeomAPI_IntSS."""

import ctypes
from collections.abc import Iterator
from ctypes import byref, c_size_t
from functools import partial

import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

from .. import library
from ..geometry import diagonal, norms, surface, surface_normals
from ..inputs import Inputs
from ..library import Array, Handle
from ..measure import best_time, require
from ..report import Comparison

TOLERANCE = 1e-7
PAIRS = {"crossing": 100, "near-tangent": 30}
# The kind of pair, the tolerance of our polylines, and the target. The peer makes no polylines.
ROWS = (("crossing", 1e-3, 10), ("crossing", TOLERANCE, 1), ("near-tangent", 1e-3, 1))
# The peer's curves that are read, and the points of each.
MOST_CURVES, SAMPLES = 32, 2000
# A point is missed if the other side has none this near, over the size of the patch.
MISSED = 5e-3


def placed(nets: list[Array], kind: str, random: np.random.Generator) -> tuple[Array, Array]:
    """Two patches that share a point, or that would touch there but for 1e-6 to 1e-4."""
    net, other = (nets[k] for k in random.integers(len(nets), size=2))
    other = other @ Rotation.from_quat(random.normal(size=4)).as_matrix()
    here, there = random.uniform(0.15, 0.85, (2, 1, 2))
    target = surface(net, here)
    if kind == "near-tangent":
        normal = surface_normals(net, here) * random.choice([-1, 1])
        turn = Rotation.align_vectors(normal, surface_normals(other, there))[0]
        other = other @ turn.as_matrix().T
        target += normal * random.choice([-1, 1]) * 10 ** random.uniform(-6, -4) * diagonal(net)
    return np.ascontiguousarray(net), other + target - surface(other, there)


def section(shape: Handle, other: Handle, chords: float) -> Handle:
    maker = "parametric_intersect_surface"
    return Handle("section", maker, shape, other, TOLERANCE, chords, 0.0, None)


def our_points(found: Handle, nets: tuple[Array, Array]) -> Array:
    """The vertices, checked on both patches, and points of the chords between them."""
    branches, total = c_size_t(), c_size_t()
    library.call("section_size", found, byref(branches), byref(total), None, None)
    points, at = np.empty((total.value, 3)), np.empty((total.value, 4))
    counts = np.empty(branches.value, np.intp)
    if not total.value:
        return points
    library.call("section_branches", found, None, 0, None, 0, counts, counts.size, None, 0)
    library.call("section_vertices", found, points, points.size, None, 0, at, at.size, None, 0)
    for net, uv in zip(nets, (at[:, :2], at[:, 2:]), strict=True):
        require(norms(surface(net, uv) - points).max() <= TOLERANCE, "our vertex is off a patch")
    runs = np.split(points, np.cumsum(counts)[:-1])
    return np.vstack([points, *(filled(run, MISSED * diagonal(nets[0]) / 4) for run in runs)])


def filled(run: Array, spacing: float) -> Array:
    lengths = np.concatenate([[0], np.cumsum(norms(np.diff(run, axis=0)))])
    marks = np.arange(0, lengths[-1], spacing)
    return np.column_stack([np.interp(marks, lengths, column) for column in run.T])


def lacks(points: Array, wanted: Array, reach: float) -> bool:
    if not len(points):
        return bool(len(wanted))
    return bool(len(wanted) and cKDTree(points).query(wanted)[0].max() > reach)


def compare(
    peer: ctypes.CDLL, nets: list[Array], kind: str, chords: float, target: int
) -> Comparison:
    random = np.random.default_rng(0)
    ours = theirs = 0.0
    we_miss = they_miss = proven = 0
    for _ in range(PAIRS[kind]):
        pair = placed(nets, kind, random)
        shape, other = map(library.patch, pair)
        seconds, found = best_time(partial(section, shape, other, chords), 2)
        ours += seconds
        doubts = c_size_t()
        library.call("section_report", found, None, None, byref(doubts))
        proven += not doubts.value

        samples = np.full((MOST_CURVES * SAMPLES, 3), np.nan)
        arguments = library.c_arguments((*pair, TOLERANCE, MOST_CURVES, SAMPLES, samples))
        theirs += min(peer.peer_intersect(*arguments) for _ in range(2))

        mine, others = our_points(found, pair), samples[np.isfinite(samples[:, 0])]
        reach = MISSED * diagonal(pair[0])
        we_miss += lacks(mine, others, reach)
        they_miss += lacks(others, mine, reach)
    count = PAIRS[kind]
    note = f"of {count}, {proven} proven; {we_miss} incomplete against {they_miss}"
    name = f"OpenCASCADE {peer.peer_version().decode()}"
    job = f"two bicubics, {kind}" + (", fine polylines too" if chords == TOLERANCE else "")
    return Comparison(job, ours / count, name, theirs / count, target, note)


def run(inputs: Inputs) -> Iterator[Comparison]:
    peer = ctypes.CDLL(str(inputs.peers / "surfaces.so"))
    peer.peer_version.restype = ctypes.c_char_p
    peer.peer_intersect.restype = ctypes.c_double
    for row in ROWS:
        yield compare(peer, inputs.teapot or inputs.bicubics, *row)
