"""How near fits come to outlines and to whole bodies, in % of the diagonal.

The library's report is not used. Distances from an outline come from the global search of
`distances`, and those back to it from a contour and a k-d tree. A body and the mesh of its fit are
measured against each other by MeshLab.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import numpy as np
import zerolocus as zl
from scipy.spatial import ConvexHull, cKDTree
from scipy.spatial.transform import Rotation

from .. import meshes
from ..geometry import diagonal
from ..inputs import Inputs, spread
from ..library import Array
from ..meshes import Mesh
from ..peers import poisson
from .piecewise import body_mesh

# Points, and their normals if those are given.
Scan = tuple[Array, Array | None]

SCAN = 5000
# The points from which distances are measured: of an outline, and of each of two surfaces.
PROBES = 500
SURFACE_PROBES = 10_000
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
    """For each input: the RMS distance to the fit, that both ways, and the largest from the fit.
    `alike` counts the fits that have the body's pieces and genus."""

    HEADER: ClassVar = ("Data", "Fit", "Inputs", "RMS to it", "Both ways", "Invented", "Topology")
    data: str
    fit: str
    figures: list[list[float]]
    alike: int | None = None

    def cells(self) -> tuple[str, ...]:
        pairs = np.percentile(self.figures, [50, 100], axis=0).T
        spelled = (f"{median:#.2g} / {worst:#.2g}" for median, worst in pairs)
        alike = "" if self.alike is None else str(self.alike)
        return self.data, self.fit, str(len(self.figures)), *spelled, alike


@dataclass
class Containment:
    HEADER: ClassVar = ("Data", "Fit", "Inputs", "Volume over the hull's")
    fit: str
    ratios: list[float]

    def cells(self) -> tuple[str, ...]:
        spelled = f"{np.median(self.ratios):.2f} / {max(self.ratios):.2f}"
        return "bodies", self.fit, str(len(self.ratios)), spelled


def figures(missed: Array, invented: Array, shares: Array | None, size: float) -> list[float]:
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
    """A mesh in a random pose, since a part along the axes would suit a grid."""

    def __init__(self, mesh: Mesh) -> None:
        self.size = diagonal(mesh[0])
        turn = Rotation.from_quat(np.random.default_rng(0).normal(size=4))
        self.mesh = turn.apply(mesh[0]), mesh[1]

    def with_normals(self, noise: float = 0) -> Scan:
        random = np.random.default_rng(1)
        points, normals = meshes.samples(self.mesh, SCAN, random)
        return points + random.normal(scale=noise * self.size, size=points.shape), normals

    def points_alone(self) -> Scan:
        return self.with_normals()[0], None

    def uneven(self) -> Scan:
        """A tenth of the surface is 21 times as dense."""
        points, _ = self.points_alone()
        extra, _ = meshes.samples(self.mesh, 20 * SCAN, np.random.default_rng(2))
        return np.vstack([points, extra[cKDTree(extra).query(points[0], 2 * SCAN)[1]]]), None

    def with_outliers(self) -> Scan:
        """A fifth of the points is scattered through a box 20% larger than the body's."""
        points, _ = self.points_alone()
        shares = np.random.default_rng(3).uniform(-0.1, 1.1, (SCAN // 5, 3))
        points[: len(shares)] = points.min(axis=0) + shares * np.ptp(points, axis=0)
        return np.random.default_rng(4).permutation(points), None

    def judge(self, fit: Mesh) -> list[float]:
        random = np.random.default_rng(5)
        missed = poisson.distances(meshes.samples(self.mesh, SURFACE_PROBES, random)[0], *fit)
        invented = poisson.distances(meshes.samples(fit, SURFACE_PROBES, random)[0], *self.mesh)
        return figures(missed, invented, None, self.size)

    def contained(self) -> float:
        vertices, _ = fitted(self.points_alone(), shape="convex", degree=6, contain=True)
        return float(ConvexHull(vertices).volume / ConvexHull(self.mesh[0]).volume)


def fitted(scan: Scan, **options: Any) -> Mesh:
    points, normals = scan
    share = 2e-4 if options.get("piecewise") else 5e-4
    mesh = zl.fit(points, normals=normals, **options).mesh(tolerance=share * diagonal(points))
    return mesh.vertices, mesh.triangles


def by_poisson(scan: Scan) -> Mesh:
    return poisson.prepared(*scan)()


def of_bodies(
    bodies: list[Body],
    data: str,
    scan: Callable[[Body], Scan],
    name: str,
    fit: Callable[[Scan], Mesh],
) -> Accuracy:
    pairs = [(body, fit(scan(body))) for body in bodies]
    alike = sum(meshes.topology(mesh) == meshes.topology(body.mesh) for body, mesh in pairs)
    return Accuracy(data, name, [body.judge(mesh) for body, mesh in pairs], alike)


def run(inputs: Inputs) -> Iterator[Accuracy | Containment]:
    for shape, degree in OUTLINE_FITS:
        found = [of_outline(points, shape, degree) for points in inputs.outlines]
        yield Accuracy("outlines", f"{shape}, degree {degree}", found)

    paths = sorted(inputs.data.glob("bodies/*")) if inputs.data else []
    bodies = [Body(meshes.read(path)) for path in paths] or [Body(body_mesh())]
    row = partial(of_bodies, bodies)
    yield row("points alone", Body.points_alone, "default", fitted)
    yield row("with normals", Body.with_normals, "degree 12", partial(fitted, degree=12))
    yield row("uneven", Body.uneven, "default", fitted)
    yield row("20% outliers", Body.with_outliers, "Cauchy loss", partial(fitted, loss="cauchy"))
    scans: dict[str, Callable[[Body], Scan]] = {
        "with normals": Body.with_normals,
        "points alone": Body.points_alone,
        "normals, noise of 0.2%": partial(Body.with_normals, noise=2e-3),
    }
    for data, scan in scans.items():
        yield row(data, scan, "piecewise", partial(fitted, piecewise=True))
        yield row(data, scan, "screened Poisson", by_poisson)
    yield Containment("containing, convex, degree 6", [body.contained() for body in bodies])
