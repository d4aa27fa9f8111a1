"""Rays and points planted on bicubic patches, each queried against its own patch."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from .. import library
from ..geometry import diagonal, norms, surface, surface_normals, unit
from ..inputs import Inputs, spread
from ..library import Array
from ..measure import best_time, require
from ..peers.opencascade import OpenCascade
from ..report import Comparison

PER_PATCH = 100
MOST_PATCHES = 48
TARGET = 20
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


def time_inversion(peer: OpenCascade, net: Array, seed: int) -> tuple[float, float, int]:
    shape, size = library.patch(net), diagonal(net)
    points = surface(net, np.random.default_rng(seed).random((PER_PATCH, 2)))
    ours, (point, _, uv) = best_time(lambda: library.read_hits(library.invert(shape, points)), 3)
    theirs, their_uv = peer.invert(net, points)
    gaps = norms(surface(net, uv) - points[point])
    require((gaps <= OUR_TOLERANCE * size).all(), "one of our preimages is false")
    require(len(np.unique(point)) == PER_PATCH, "we found no preimage of a planted point")
    found = norms(surface(net, their_uv) - points) <= PEER_TOLERANCE * size
    return ours, theirs, int((~found).sum())


def summary(job: str, peer: str, results: Sequence[tuple[float, float, int]]) -> Comparison:
    ours, theirs, missed = map(sum, zip(*results, strict=True))
    count = PER_PATCH * len(results)
    require(missed < count / 2, f"{job}: {peer} found under half of the planted points")
    note = f"of {count:,}, none missed against {missed}"
    return Comparison(job, ours / count, peer, theirs / count, TARGET, note)


def run(inputs: Inputs) -> Iterator[Comparison]:
    peer, nets = OpenCascade(inputs.peers), spread(inputs.bicubics, MOST_PATCHES)
    jobs = {
        f"all hits of a ray, {kind}": partial(time_rays, kind=kind)
        for kind in ("random", "grazing", "edge")
    }
    for job, measure in (jobs | {"point inversion": partial(time_inversion)}).items():
        yield summary(job, peer.name, [measure(peer, net, seed) for seed, net in enumerate(nets)])
