"""Piecewise fits beside screened Poisson: from points with normals to a mesh, on one thread."""

import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from ctypes import byref, c_int32, c_size_t
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, TypeVar

import numpy as np

from .. import library, meshes
from ..geometry import unit
from ..inputs import Cloud, Inputs
from ..library import Array, Handle
from ..measure import best_time, require
from ..meshes import Mesh
from ..peers import poisson
from ..report import LINEAR_SLACK, Comparison, duration, figure, verdict
from .scale import CHUNK, resident_bytes

T = TypeVar("T")

TARGET = 3
# The body is a torus whose tube is rippled by waves of these frequencies round the axis. Their
# heights fall as a scan's detail does.
FREQUENCIES = np.array([2, 3, 5, 8, 13, 21, 34, 55])
DIAGONAL = 4.0
NOISE = 1e-4 * DIAGONAL
# For each number of points, the tolerance of our mesh.
TOLERANCES = {5_000: 5e-4 * DIAGONAL, 1_000_000: 5e-5 * DIAGONAL}
LINEAR_COUNTS = (1_000_000, 10_000_000)
PROBES = 20_000


def tube_radius(u: Array, v: Array) -> Array:
    turns = (FREQUENCIES // 3 + 1) * (-1) ** np.arange(len(FREQUENCIES))
    phases = np.outer(u, FREQUENCIES) + np.outer(v, turns) + FREQUENCIES
    return np.asarray(0.35 + np.sin(phases) @ (0.1 / FREQUENCIES**1.4))


def height(points: Array) -> Array:
    """Zero on the body, and positive outside."""
    x, y, z = points.T
    out = np.hypot(x, y) - 1
    return np.asarray(np.hypot(out, z) - tube_radius(np.arctan2(y, x), np.arctan2(z, out)))


def gradient(points: Array) -> Array:
    step = 1e-7
    here = height(points)
    rises = np.column_stack([height(points + step * axis) - here for axis in np.eye(3)])
    return np.asarray(rises / step)


def point_at(u: Array, v: Array) -> Array:
    radius = tube_radius(u, v)
    out = 1 + radius * np.cos(v)
    return np.column_stack([out * np.cos(u), out * np.sin(u), radius * np.sin(v)])


def on_body(count: int, random: np.random.Generator) -> Array:
    return point_at(*random.uniform(0, 2 * np.pi, (2, count)))


def body_mesh(side: int = 200) -> Mesh:
    i, j = np.indices((side, side)).reshape(2, -1)
    a, b, c, d = ((i + di) % side * side + (j + dj) % side for di, dj in np.ndindex(2, 2))
    triangles = np.vstack([np.column_stack([a, c, d]), np.column_stack([a, d, b])])
    return point_at(2 * np.pi * i / side, 2 * np.pi * j / side), triangles


def scan(count: int) -> Cloud:
    random = np.random.default_rng(0)
    points, normals = np.empty((count, 3)), np.empty((count, 3))
    for start in range(0, count, CHUNK):
        exact = on_body(min(CHUNK, count - start), random)
        normals[start : start + CHUNK] = unit(gradient(exact))
        points[start : start + CHUNK] = exact + random.normal(scale=NOISE, size=exact.shape)
    return points, normals


def error(mesh: Mesh) -> float:
    """The RMS distance between a mesh and the body, both ways, in % of the diagonal."""
    random = np.random.default_rng(1)
    on_mesh, _ = meshes.samples(mesh, PROBES, random)
    to_body = height(on_mesh) / np.linalg.norm(gradient(on_mesh), axis=1)
    to_mesh = poisson.distances(on_body(PROBES, random), *mesh)
    return float(100 * np.sqrt(np.mean(np.r_[to_body, to_mesh] ** 2)) / DIAGONAL)


def proven_fit(points: Array, normals: Array) -> Handle:
    options = Handle("fit_options", "fit_options_new")
    library.call("fit_options_set_piecewise", options, c_int32(1))
    model = Handle("implicit", "fit", points, normals, *points.shape, options)
    require(library.proven_shape(model) == "connected", "the fit is not one piece")
    return model


def reconstruct(points: Array, normals: Array) -> Mesh:
    model = proven_fit(points, normals)
    mesh = Handle("mesh", "implicit_mesh", model, None, TOLERANCES[len(points)], None)
    vertex_count, triangle_count = c_size_t(), c_size_t()
    library.call("mesh_size", mesh, byref(vertex_count), byref(triangle_count))
    vertices = np.empty((vertex_count.value, 3))
    triangles = np.empty((triangle_count.value, 3), np.intp)
    outputs = (vertices, vertices.size, None, 0, triangles, triangles.size)
    library.call("mesh_triangles", mesh, *outputs)
    require(2 * len(vertices) == len(triangles), "the mesh is not a torus")
    return vertices, triangles


def measured(work: Callable[[], T]) -> tuple[float, int, T]:
    """CPU seconds, the most resident bytes beyond those before, and the result."""
    before = resident_bytes("VmRSS")
    seconds = best_time(work, 1)[0]
    extra = resident_bytes("VmHWM") - before
    again, result = best_time(work, 3, 0.0 if seconds > 3 else 3.0)
    return min(seconds, again), extra, result


def run_side(is_ours: bool, count: int) -> tuple[float, int, float]:
    cloud = scan(count)
    work = partial(reconstruct, *cloud) if is_ours else poisson.prepared(*cloud)
    seconds, extra, mesh = measured(work)
    return seconds, extra, error(mesh)


def fit_alone(count: int) -> tuple[float, int]:
    return measured(partial(proven_fit, *scan(count)))[:2]


def in_fresh_process(work: Callable[[], T]) -> T:
    """The peak of memory is that of a whole process."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        return fresh.submit(work).result()


def race(_: Inputs) -> Iterator[Comparison]:
    for count in TOLERANCES:
        ours, our_bytes, our_error = in_fresh_process(partial(run_side, True, count))
        theirs, their_bytes, their_error = in_fresh_process(partial(run_side, False, count))
        require(our_error <= their_error, f"our error is {our_error:.3g}%, not {their_error:.3g}%")
        note = (
            f"error {our_error:.2g}% against {their_error:.2g}%; {figure(our_bytes / 1e6)} MB "
            f"against {figure(their_bytes / 1e6)}: {verdict(our_bytes <= their_bytes)}"
        )
        job = f"piecewise fit, proof and mesh, {count:,} points"
        yield Comparison(job, ours, "screened Poisson", theirs, TARGET, note)


@dataclass
class Growth:
    """A fit's CPU seconds and extra bytes. `baseline` is the smallest fit's seconds per point."""

    HEADER: ClassVar = ("Piecewise fit", "Time", "Per point", "Extra memory", "Target", "Result")
    count: int
    seconds: float
    memory: int
    baseline: float

    def cells(self) -> tuple[str, ...]:
        each = self.seconds / self.count
        return (
            f"{self.count:,} points",
            duration(self.seconds),
            duration(each),
            f"{figure(self.memory / 1e6)} MB",
            "linear",
            verdict(each <= LINEAR_SLACK * self.baseline),
        )


def growth(_: Inputs) -> Iterator[Growth]:
    baseline = 0.0
    for count in LINEAR_COUNTS:
        seconds, extra = in_fresh_process(partial(fit_alone, count))
        baseline = baseline or seconds / count
        yield Growth(count, seconds, extra, baseline)
