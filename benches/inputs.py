"""What the jobs run on: generated from fixed seeds, or read from a folder."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from .geometry import unit
from .library import Array
from .measure import Failure, require

T = TypeVar("T")
Cloud = tuple[Array, Array]


@dataclass
class Face:
    """A NURBS surface, with its control points as rows × columns × 3."""

    net: Array
    weights: Array
    degrees: list[int]
    knots: list[Array]


def generated_outline(seed: int) -> Array:
    """500 points round a lobed, bent shape with a little noise."""
    random = np.random.default_rng(seed)
    angle, k = np.linspace(0, 2 * np.pi, 500, endpoint=False), np.arange(2, 13)
    waves = np.cos(np.outer(angle, k) + random.uniform(0, 2 * np.pi, len(k)))
    radius = np.exp(waves @ (0.45 * random.normal(size=len(k)) / k**1.5))
    radius += 0.001 * random.normal(size=len(angle))
    x, y = random.uniform(1, 2) * radius * np.cos(angle), radius * np.sin(angle)
    return np.asarray(100 * np.column_stack([x, y + random.uniform(0, 0.4) * x**2]) + 300)


def generated_cloud(seed: int, count: int, chunk: int = 0) -> Cloud:
    """Noisy points and normals on a lumpy body. Chunks are different points of the same body."""
    waves = np.random.default_rng(seed).normal(scale=2.0, size=(8, 3))
    random = np.random.default_rng([seed, chunk, 1])
    rays = unit(random.normal(size=(count, 3)))
    phases = rays @ waves.T + np.arange(len(waves))
    radius = np.exp(0.08 * np.sin(phases).sum(axis=1) + 0.002 * random.normal(size=count))
    slope = 0.08 * np.cos(phases) @ waves
    normals = rays - slope + rays * (slope * rays).sum(axis=1, keepdims=True)
    stretch = np.array([1.5, 1.0, 0.8])
    return radius[:, None] * rays * stretch, unit(normals / stretch)


def generated_bicubic(seed: int) -> Array:
    """A curved sheet: a regular net with each point moved by about half its spacing."""
    grid = np.stack([*np.mgrid[:4, :4], np.zeros((4, 4))], axis=-1)
    return grid + np.random.default_rng(seed).normal(scale=(0.3, 0.3, 0.8), size=grid.shape)


def generated_face(seed: int) -> Face:
    """By turns a free-form sheet of nine spans, and half a turn of a random profile."""
    random = np.random.default_rng(seed)
    if seed % 2:
        grid = np.stack([*np.mgrid[:6, :6], np.zeros((6, 6))], axis=-1)
        net = grid + random.normal(scale=(0.2, 0.2, 0.5), size=grid.shape)
        return Face(net, np.ones((6, 6)), [3, 3], [np.clip(np.arange(-3.0, 7), 0, 3)] * 2)
    degree = 1 + seed // 2 % 3
    profile = [(random.uniform(1, 2), height) for height in np.linspace(0, 2, degree + 1)]
    arc = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0)]
    net = np.array([[(r * x, r * y, z) for r, z in profile] for x, y in arc])
    weights = np.outer([1, 0.5**0.5, 1, 0.5**0.5, 1], np.ones(degree + 1))
    knots = [np.array([0.0, 0, 0, 1, 1, 2, 2, 2]), np.repeat([0.0, 1.0], degree + 1)]
    return Face(net, weights, [2, degree], knots)


def integer_net(degree: int) -> Array:
    """A Bézier net of random integers from -9 to 9."""
    return np.random.default_rng(degree).integers(-9, 10, (degree + 1, degree + 1, 3)).astype(float)


def teapot_body() -> Array:
    """A quarter of the upper body of Newell's teapot: a profile swept along a near-circle."""
    profile = [(1.5, 2.4), (1.75, 1.875), (2, 1.35), (2, 0.9)]
    arc = [(1, 0), (1, -0.56), (0.56, -1), (0, -1)]
    return np.array([[(r * x, r * y, z) for x, y in arc] for r, z in profile]).round(6)


def read_outline(path: Path) -> Array:
    return np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1), ndmin=2)


def read_cloud(path: Path) -> Cloud:
    table = np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(6), ndmin=2)
    return table[:, :3].copy(), table[:, 3:].copy()


def read_patches(path: Path) -> list[Array]:
    words, nets = path.read_text().split(), []
    start = 1
    for _ in range(int(words[0])):
        shape = (int(words[start]) + 1, int(words[start + 1]) + 1, 3)
        end = start + 2 + 3 * shape[0] * shape[1]
        nets.append(np.array(words[start + 2 : end], float).reshape(shape))
        start = end
    return nets


def read_faces(path: Path) -> list[Face]:
    faces = []
    for entry in json.loads(path.read_text()):
        net = np.array(entry["control_points"], float)
        weights = np.array(entry.get("weights", np.ones(net.shape[:2])), float)
        knots = [np.array(along, float) for along in entry["knots"]]
        faces.append(Face(net, weights, entry["degree"], knots))
    return faces


def read_all(folder: Path | None, pattern: str, read: Callable[[Path], T]) -> dict[str, T]:
    found = {}
    for path in sorted(folder.glob(pattern)) if folder else ():
        try:
            found[path.stem] = read(path)
        except (OSError, ValueError, IndexError) as error:
            raise Failure(f"{path}: {error}; docs/performance.md gives the layout") from error
    return found


def spread(items: Sequence[T], most: int) -> list[T]:
    """At most `most` of the items, evenly spaced."""
    count = min(most, len(items))
    return [items[(2 * k + 1) * len(items) // (2 * count)] for k in range(count)]


class Inputs:
    """Each kind of input comes from the folder `data` if it has any, and is generated if not."""

    def __init__(self, peers: Path, data: Path | None) -> None:
        self.peers = peers.resolve()
        outlines = read_all(data, "outlines/*.csv", read_outline)
        clouds = read_all(data, "clouds/*.csv", read_cloud)
        models = read_all(data, "patches/*.bpt", read_patches)
        faces = read_all(data, "faces/*.json", read_faces)
        require(
            data is None or any(data.glob("*/*")),
            f"{data} has no folders of data; docs/performance.md gives the layout",
        )
        self.data = data
        self.faces = [face for some in faces.values() for face in some]
        self.faces = self.faces or [generated_face(k) for k in range(24)]
        bicubics = [net for nets in models.values() for net in nets if net.shape == (4, 4, 3)]
        self.outlines = list(outlines.values()) or [generated_outline(k) for k in range(15)]
        self.clouds = list(clouds.values()) or [generated_cloud(k, 10_000) for k in range(3)]
        self.bicubics = bicubics or [generated_bicubic(k) for k in range(32)]
        self.teapot = models.get("teapot", [])
