"""How near fits come to outlines and to whole bodies, in % of the diagonal.

The library's report is not used. Distances from the data come from the global search of
`distances`, and those back to it from a contour or mesh and a k-d tree of the dense shape.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import zerolocus as zl
from scipy.spatial import ConvexHull, cKDTree

from ..geometry import diagonal
from ..inputs import Inputs, generated_cloud, spread
from ..library import Array

# The points of a scan, and those that stand for the true body.
SCAN = 5000
DENSE = 200_000
# The points from which a distance to the fit is measured.
PROBES = 500
OUTLINE_FITS = [
    ("connected", 4),
    ("connected", 8),
    ("connected", 12),
    ("bounded", 8),
    ("star", 8),
    ("convex", 8),
]


@dataclass
class Accuracy:
    """For each input: the RMS distance to the fit, that both ways, and the largest from the fit."""

    HEADER: ClassVar = ("Data", "Fit", "Inputs", "One-way RMS", "Two-way RMS", "Invented")
    data: str
    fit: str
    figures: list[list[float]]

    def cells(self) -> tuple[str, ...]:
        pairs = np.percentile(self.figures, [50, 100], axis=0).T
        spelled = (f"{median:.2f} / {worst:.2f}" for median, worst in pairs)
        return self.data, self.fit, str(len(self.figures)), *spelled


@dataclass
class Containment:
    HEADER: ClassVar = ("Data", "Fit", "Inputs", "Volume over the hull's")
    fit: str
    ratios: list[float]

    def cells(self) -> tuple[str, ...]:
        spelled = f"{np.median(self.ratios):.2f} / {max(self.ratios):.2f}"
        return "bodies", self.fit, str(len(self.ratios)), spelled


def figures(missed: Array, invented: Array, shares: Array, size: float) -> list[float]:
    one_way = np.mean(missed**2)
    two_way = (one_way + np.average(invented**2, weights=shares)) / 2
    return [100 * float(length) / size for length in (one_way**0.5, two_way**0.5, invented.max())]


def of_outline(points: Array, shape: str, degree: int) -> list[float]:
    model = zl.fit(points, shape=shape, degree=degree, ordered=True)
    edges = np.roll(points, -1, axis=0) - points
    dense = (points + np.linspace(0, 1, 32)[:, None, None] * edges).reshape(-1, 2)
    loops = [line.vertices for line in model.contours().polylines]
    lengths = [np.linalg.norm(np.roll(loop, 1, 0) - np.roll(loop, -1, 0), axis=1) for loop in loops]
    invented = cKDTree(dense).query(np.vstack(loops))[0]
    missed = model.distances(np.array(spread(list(points), PROBES))).distances
    return figures(missed, invented, np.concatenate(lengths), diagonal(points))


class Body:
    """Dense points with normals, in random order."""

    def __init__(self, points: Array, normals: Array) -> None:
        order = np.random.default_rng(0).permutation(len(points))
        self.points, self.normals = points[order], normals[order]
        self.tree = cKDTree(self.points)
        self.size = diagonal(points)

    def uneven(self) -> Array:
        """A scan in which a tenth of the surface is 21 times as dense."""
        near = self.tree.query(self.points[0], len(self.points) // 10)[1]
        extra = np.sort(near[near >= SCAN])[: 2 * SCAN]
        return np.vstack([self.points[:SCAN], self.points[extra]])

    def with_outliers(self) -> Array:
        """A scan of which a fifth is scattered through a box 20% larger than the body's."""
        low, high = self.points.min(axis=0), self.points.max(axis=0)
        shares = np.random.default_rng(1).uniform(-0.1, 1.1, (SCAN // 5, 3))
        return np.vstack([self.points[: SCAN - len(shares)], low + shares * (high - low)])

    def judge(self, points: Array, **options: Any) -> list[float]:
        model = zl.fit(points, **options)
        mesh = model.mesh(tolerance=1e-3 * self.size)
        a, b, c = mesh.vertices[mesh.triangles].transpose(1, 0, 2)
        areas = np.linalg.norm(np.cross(b - a, c - a), axis=1)
        invented = self.tree.query((a + b + c) / 3)[0]
        return figures(model.distances(self.points[-PROBES:]).distances, invented, areas, self.size)

    def contained(self) -> float:
        model = zl.fit(self.points[:SCAN], shape="convex", degree=6, contain=True)
        vertices = model.mesh(tolerance=1e-3 * self.size).vertices
        return float(ConvexHull(vertices).volume / ConvexHull(self.points).volume)


def read_bodies(inputs: Inputs) -> list[Body]:
    """The meshes in the folder's bodies/, or generated ones."""
    bodies = []
    for path in sorted(inputs.data.glob("bodies/*")) if inputs.data else ():
        faces = zl.read_points(path, face_samples=DENSE)
        assert faces.normals is not None
        bodies.append(Body(faces.points, faces.normals))
    return bodies or [Body(*generated_cloud(seed, DENSE)) for seed in range(3)]


def run(inputs: Inputs) -> Iterator[Accuracy | Containment]:
    for shape, degree in OUTLINE_FITS:
        found = [of_outline(points, shape, degree) for points in inputs.outlines]
        yield Accuracy("outlines", f"{shape}, degree {degree}", found)
    bodies = read_bodies(inputs)
    yield Accuracy("bodies", "default", [it.judge(it.points[:SCAN]) for it in bodies])
    found = [it.judge(it.points[:SCAN], normals=it.normals[:SCAN], degree=12) for it in bodies]
    yield Accuracy("bodies with normals", "degree 12", found)
    yield Accuracy("bodies, uneven", "default", [it.judge(it.uneven()) for it in bodies])
    found = [it.judge(it.with_outliers(), loss="cauchy") for it in bodies]
    yield Accuracy("bodies, 20% outliers", "Cauchy loss", found)
    yield Containment("containing, convex, degree 6", [it.contained() for it in bodies])
