"""Rays planted on bicubic patches, nearest points on NURBS faces, and pairs of Bézier curves."""

from collections.abc import Iterator, Sequence

import bezier
import numpy as np
import zerolocus as zl

from .. import library
from ..geometry import diagonal, norms, surface, surface_normals, unit
from ..inputs import Face, Inputs, spread
from ..library import Array
from ..measure import best_time, require
from ..peers.opencascade import OpenCascade
from ..report import Comparison

PER_PATCH = 100
MOST_PATCHES = 48
RAY_TARGETS = {"random": 40, "grazing": 30, "edge": 20}
NEAREST_TARGET = 20
PAIRS = 1000
GRAZING_ANGLE = 0.01
# Over the patch's diagonal: how near our answers must be, and how near the peer's to count.
OUR_TOLERANCE = 1e-7
PEER_TOLERANCE = 1e-4


def plant_rays(net: Array, kind: str, count: int, seed: int) -> tuple[Array, Array]:
    """Origins and unit directions of rays that meet the patch two diagonals from their start."""
    random = np.random.default_rng(seed)
    uv, directions = random.random((count, 2)), unit(random.normal(size=(count, 3)))
    if kind == "edge":
        uv[np.arange(count), random.integers(2, size=count)] = random.integers(2, size=count)
    if kind == "grazing":
        normals = surface_normals(net, uv)
        directions = unit(unit(np.cross(directions, normals)) + GRAZING_ANGLE * normals)
    return surface(net, uv) - 2 * diagonal(net) * directions, directions


def check_rays(
    net: Array, rays: tuple[Array, Array], ours: tuple[Array, Array, Array], theirs: Array
) -> int:
    """Fails unless our hits are true and complete. Returns how many planted ones the peer lacks."""
    size, (ray, t, uv) = diagonal(net), ours

    def on_patch(ray: Array, t: Array, uv: Array) -> Array:
        gaps = norms(rays[0][ray] + t[:, None] * rays[1][ray] - surface(net, uv))
        return gaps <= OUR_TOLERANCE * size

    require(on_patch(ray, t, uv).all(), "one of our hits is not on the patch")
    found = np.unique(ray[np.abs(t - 2 * size) <= OUR_TOLERANCE * size])
    require(len(found) == len(theirs), f"we missed {len(theirs) - len(found)} planted hits")
    # The peer's tolerance admits hits just past an edge, which are not hits.
    inner = np.abs(theirs[..., 1:] - 0.5).max(axis=-1) < 0.5 - PEER_TOLERANCE
    their_ray, hits = np.nonzero(inner)[0], theirs[inner]
    matched = (their_ray[:, None] == ray) & (np.abs(hits[:, :1] - t) <= PEER_TOLERANCE * size)
    lost = on_patch(their_ray, hits[:, 0], hits[:, 1:]) & ~matched.any(axis=1)
    require(not lost.any(), f"we missed {lost.sum()} hits that OpenCASCADE found")
    planted = np.abs(theirs[..., 0] - 2 * size) <= PEER_TOLERANCE * size
    return int((~planted.any(axis=1)).sum())


def time_rays(peer: OpenCascade, net: Array, seed: int, kind: str) -> tuple[float, float, int]:
    shape, rays = library.patch(net), plant_rays(net, kind, PER_PATCH, seed)
    ours, hits = best_time(lambda: library.read_hits(library.intersect(shape, *rays)), 3)
    theirs, their_hits = peer.intersect(net, *rays)
    return ours, theirs, check_rays(net, rays, hits, their_hits)


def time_nearest(peer: OpenCascade, face: Face, seed: int) -> tuple[float, float, int]:
    """Points up to a tenth of the face's diagonal from it."""
    random, size = np.random.default_rng(seed), diagonal(face.net)
    shape = zl.Parametric.from_nurbs(face.net, face.degrees, face.knots, face.weights)
    lower, upper = shape.domain().T
    on_face = shape(random.uniform(lower, upper, size=(PER_PATCH, 2)))
    offsets = 0.1 * size * random.random((PER_PATCH, 1)) * unit(random.normal(size=on_face.shape))
    points = on_face + offsets
    ours, hits = best_time(lambda: shape.nearest(points), 3)
    theirs, distances = peer.nearest(face, points)
    gaps = norms(shape(hits.parameters) - points) - hits.distances
    require((np.abs(gaps) <= OUR_TOLERANCE * size).all(), "one of our distances is false")
    nearer = np.fmin(distances, norms(offsets)) < hits.distances - OUR_TOLERANCE * size
    require(not nearer.any(), "a point is nearer than our nearest")
    return ours, theirs, int((~(distances <= hits.distances + PEER_TOLERANCE * size)).sum())


def summary(
    job: str, peer: str, target: float, results: Sequence[tuple[float, float, int]]
) -> Comparison:
    ours, theirs, missed = map(sum, zip(*results, strict=True))
    count = PER_PATCH * len(results)
    require(missed < count / 2, f"{job}: {peer} found under half of the planted points")
    note = f"of {count:,}, none missed against {missed:,}"
    return Comparison(job, ours / count, peer, theirs / count, target, note)


def bezier_pairs() -> Iterator[Comparison]:
    """Plane cubics with random control points. Both sides' curves are made beforehand."""
    first, second = np.random.default_rng(0).random((2, PAIRS, 4, 2))
    pairs = list(zip(first, second, strict=True))
    ours = [[zl.Parametric.from_bezier(net) for net in pair] for pair in pairs]
    theirs = [[bezier.Curve(np.asfortranarray(net.T), 3) for net in pair] for pair in pairs]
    peer_time, found = best_time(lambda: [a.intersect(b, verify=False) for a, b in theirs])
    singly, each = best_time(lambda: [a.intersect_curve(b) for a, b in ours])
    together, hits = best_time(lambda: zl.intersect_bezier_pairs(first, second))

    require(np.allclose(np.concatenate([one.t for one in each]), hits.t), "the batch differs")
    for one, (_, t) in zip(each, found, strict=True):
        matched = np.abs(t[:, None] - one.t).min(axis=1, initial=1) < PEER_TOLERANCE
        require(matched.all(), "we missed a hit that bezier found")
    note = f"{len(hits):,} hits against {sum(one.shape[1] for one in found):,}"
    for how, seconds, target in ("singly", singly, 1), ("in a batch", together, 10):
        job = f"two plane cubics from Python, {how}"
        yield Comparison(job, seconds / PAIRS, "bezier", peer_time / PAIRS, target, note)


def run(inputs: Inputs) -> Iterator[Comparison]:
    peer, nets = OpenCascade(inputs.peers), spread(inputs.bicubics, MOST_PATCHES)
    for kind, target in RAY_TARGETS.items():
        results = [time_rays(peer, net, seed, kind) for seed, net in enumerate(nets)]
        yield summary(f"all hits of a ray, {kind}", peer.name, target, results)
    faces = spread(inputs.faces, MOST_PATCHES)
    results = [time_nearest(peer, face, seed) for seed, face in enumerate(faces)]
    yield summary("nearest point of a face", peer.name, NEAREST_TARGET, results)
    yield from bezier_pairs()
