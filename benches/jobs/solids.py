"""Sides, first hits and distances on CAD parts, and how their times grow with the faces.

The parts are DATA/solids/*.st*p, or else plates with pockets and holes. Points are uniform in a
part's box grown by a tenth, and each ray runs from one of them towards a point in the box.
"""

import ctypes
import math
import os
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import numpy as np
import zerolocus as zl
from zerolocus._primitive import Primitive
from zerolocus._solid import Face, Solid

from ..geometry import unit
from ..inputs import Inputs
from ..library import Array, c_arguments
from ..measure import best_time, require
from ..peers.opencascade import OpenCascade
from ..report import Comparison, duration, figure, verdict

TARGETS = {"side of a point": 30, "first hit of a ray": 20, "distance of a point": 20}
FEWEST_FACES = 100
# The peer answers the first of our queries.
QUERIES, PEER_QUERIES = 5000, 200
# The holes along each side of the plates whose times are compared.
PLATE_SIDES = (10, 32, 100)
# Time may grow by this factor more than the logarithm, since larger parts leave the caches.
LOGARITHMIC_SLACK = 1.5


def queries(solid: Solid) -> tuple[Array, Array]:
    random = np.random.default_rng(0)
    lower, upper = solid.bounds
    margin = 0.05 * (upper - lower)
    points = random.uniform(lower - margin, upper + margin, (QUERIES, 3))
    return points, unit(random.uniform(lower, upper, (QUERIES, 3)) - points)


def answer(solid: Solid, points: Array, directions: Array) -> tuple[Array, list[Array]]:
    """The seconds for one query of each kind, and the answers in the peer's form."""
    for_sides, sides = best_time(lambda: solid.sides(points), 3)
    for_hits, hits = best_time(lambda: solid.intersect_rays(points, directions, which="first"), 3)
    for_distances, feet = best_time(lambda: solid.distances(points), 3)
    t = np.full(len(points), np.inf)
    t[hits.queries] = hits.t
    seconds = np.array([for_sides, for_hits, for_distances]) / len(points)
    return seconds, [sides, t, abs(feet.distances)]


def race(peer: ctypes.CDLL, part: Path, scratch: Path) -> tuple[Array, Array, Array] | None:
    """Our seconds, the peer's and the answers that differ, for each kind; None for a small part."""
    importer = Path(os.environ["ZEROLOCUS_LIBRARY"]).with_name("zerolocus-import")
    done = subprocess.run([importer, part, "-o", scratch / "solid"], capture_output=True, text=True)
    require(done.returncode == 0, done.stderr)
    solid = Solid.load(scratch / "solid")
    if solid.face_count < FEWEST_FACES or not solid.closed:
        return None
    points, directions = queries(solid)
    ours, found = answer(solid, points, directions)
    theirs, known = np.empty(3), np.empty((3, PEER_QUERIES))
    arguments = os.fsencode(part), points, directions, PEER_QUERIES, *known, theirs
    require(peer.peer_query(*c_arguments(arguments)), f"OpenCASCADE failed on {part}")
    slack = min(10 * solid.tolerance + 1e-6 * math.dist(*solid.bounds), 0.5)
    differing = ~np.isclose(np.array(found)[:, :PEER_QUERIES], known, rtol=0, atol=slack)
    require(differing.mean(axis=1).max() < 0.05, f"{part}: over 5% of the answers differ")
    return ours, theirs / PEER_QUERIES, differing.sum(axis=1)


def generated_parts(peer: ctypes.CDLL, scratch: Path) -> Iterator[Path]:
    for side, free_form in ((5, 0), (5, 1), (7, 0), (7, 1), (9, 0)):
        path = scratch / f"plate-{side}-{free_form}.brep"
        written = peer.peer_write_plate(*c_arguments([side, free_form, os.fsencode(path)]))
        require(written, "OpenCASCADE could not make a plate")
        yield path


def against_opencascade(inputs: Inputs) -> Iterator[Comparison]:
    peer, name = ctypes.CDLL(str(inputs.peers / "solids.so")), OpenCascade(inputs.peers).name
    given = sorted(inputs.data.glob("solids/*.st*p")) if inputs.data else []
    with tempfile.TemporaryDirectory() as scratch:
        parts = given or generated_parts(peer, Path(scratch))
        results = [result for part in parts if (result := race(peer, part, Path(scratch)))]
    require(results, f"no solid has {FEWEST_FACES} faces")
    ours, theirs, differing = np.array(results).transpose(1, 2, 0)
    for k, (job, target) in enumerate(TARGETS.items()):
        ratios = theirs[k] / ours[k]
        # Of two middle parts, the one with the lower ratio stands for the median.
        middle = np.argsort(ratios)[(len(ratios) - 1) // 2]
        note = (
            f"median of {len(ratios)} parts, least {figure(ratios.min())}×; "
            f"{differing[k].sum():.0f} of {PEER_QUERIES * len(ratios):,} answers differ"
        )
        yield Comparison(f"solid: {job}", ours[k, middle], name, theirs[k, middle], target, note)


@dataclass
class Growth:
    """The CPU seconds of one query on parts with these numbers of faces."""

    HEADER: ClassVar = ("Job", "Faces", "Times", "Growth", "That of the logarithm", "Result")
    job: str
    faces: list[int]
    seconds: list[float]

    def cells(self) -> tuple[str, ...]:
        growth = self.seconds[-1] / self.seconds[0]
        logarithmic = math.log(self.faces[-1]) / math.log(self.faces[0])
        return (
            self.job,
            ", ".join(map(str, self.faces)),
            ", ".join(map(duration, self.seconds)),
            f"{figure(growth)}×",
            f"{figure(logarithmic)}×",
            verdict(growth <= LOGARITHMIC_SLACK * logarithmic),
        )


def rectangle(u: float, v: float) -> zl.Parametric:
    corners = [(0, 0), (u, 0), (u, v), (0, v), (0, 0)]
    return zl.Parametric.from_nurbs(corners, 1, [0, 0, 1, 2, 3, 4, 4])


def perforated_plate(side: int) -> Solid:
    """It is 1 thick, with a hole of radius 1/4 in each unit square."""
    square = np.array(
        [(1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0)]
    )
    knots, weights = np.repeat(range(5), [3, 2, 2, 2, 3]), np.resize([1, math.sqrt(0.5)], 9)
    centres = np.mgrid[:side, :side].reshape(2, -1).T + 0.5
    rims = [zl.Parametric.from_nurbs(at + square / 4, 2, knots, weights) for at in centres]
    tube = [rectangle(math.tau, 1)]
    bores = [Primitive.cylinder((*at, 0), (0, 0, 1), 0.25) for at in centres]
    faces = [Face.from_primitive(bore, tube, reversed=True) for bore in bores]
    sizes = np.array([side, side, 1])
    for axis in range(3):
        axes = np.roll(np.eye(3), -1 - axis, axis=0)
        loops = [rectangle(*(axes[:2] @ sizes)), *(rims if axis == 2 else [])]
        for end in (0, 1):
            plane = Primitive.plane(end * sizes * axes[2], axes[2])
            faces.append(Face.from_primitive(plane, loops, axes, reversed=not end))
    return Solid.from_faces(faces, 1e-7)


def growth(_: Inputs) -> Iterator[Growth]:
    plates = [perforated_plate(side) for side in PLATE_SIDES]
    seconds = np.array([answer(plate, *queries(plate))[0] for plate in plates])
    for job, times in zip(TARGETS, seconds.T, strict=True):
        yield Growth(f"solid: {job}", [plate.face_count for plate in plates], times.tolist())
