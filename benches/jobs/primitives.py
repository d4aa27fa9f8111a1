"""A cylinder from points against scikit-spatial, and recognition against one numeric quadric."""

from collections.abc import Iterator
from functools import partial
from statistics import median

import numpy as np
import zerolocus
from scipy.spatial.transform import Rotation
from skspatial.objects import Cylinder

from ..inputs import Inputs
from ..library import Array
from ..measure import best_time, require
from ..report import Comparison

POINTS = 1000
NOISE = 1e-3
POSES = 3
# The radians of a cylinder of radius 1 that are scanned, and its length.
SCANS = {"a whole turn": (2 * np.pi, 3.0), "a sixth of a turn": (np.pi / 3, 2.0)}


def posed(points: Array, rng: np.random.Generator) -> Array:
    turn = Rotation.from_quat(rng.normal(size=4)).as_matrix()
    return np.asarray(points @ turn.T + rng.normal(size=3) * 10)


def rms_distance(points: Array, on_axis: Array, axis: Array, radius: float) -> float:
    across = np.linalg.norm(np.cross(points - on_axis, axis / np.linalg.norm(axis)), axis=1)
    return float(np.sqrt(np.mean((across - radius) ** 2)))


def cylinder(name: str, sweep: float, length: float) -> Comparison:
    rng = np.random.default_rng(0)
    our_times, their_times, ratios = [], [], []
    for _ in range(POSES):
        turn = rng.uniform(0, sweep, POINTS)
        exact = np.column_stack([np.cos(turn), np.sin(turn), rng.uniform(0, length, POINTS)])
        points = posed(exact + NOISE * rng.normal(size=exact.shape), rng)
        seconds, fit = best_time(partial(zerolocus.fit_primitive, points, "cylinder"))
        our_times.append(seconds)
        seconds, peer = best_time(partial(Cylinder.best_fit, points))
        their_times.append(seconds)
        found = fit.primitive.parameters
        ours = rms_distance(points, found[:3], found[3:6], found[6])
        theirs = rms_distance(points, np.array(peer.point), np.array(peer.vector), peer.radius)
        require(ours <= theirs * (1 + 1e-9), f"{name}: our residual is the larger")
        ratios.append(theirs / ours)
    return Comparison(
        f"cylinder from {POINTS:,} points on {name}",
        median(our_times),
        "scikit-spatial",
        median(their_times),
        50,
        f"its RMS distance is up to {max(ratios):.6g} times ours",
    )


def arc(centre: float, radius: float, start: float, end: float) -> Array:
    """The rows `x, y, weight` of a circular arc about `(centre, 0)`."""
    angles = np.linspace(start, end, 3)
    weights = np.array([1, np.cos((end - start) / 2), 1])
    reach = radius / weights
    return np.column_stack([centre + reach * np.cos(angles), reach * np.sin(angles), weights])


def revolved(profile: Array, rng: np.random.Generator) -> zerolocus.Parametric:
    """One span: a profile with the rows `ρ, h, weight`, turned through 1.5 radians."""
    ring = arc(0, 1, 0, 1.5)
    net = np.array([[[rho * x, rho * y, h] for rho, h, _ in profile] for x, y, _ in ring])
    return zerolocus.Parametric.from_bezier(posed(net, rng), np.outer(ring[:, 2], profile[:, 2]))


def faces() -> Iterator[Comparison]:
    rng = np.random.default_rng(0)
    profiles = {
        "plane": np.array([[1, 0, 1], [2, 0, 1]]),
        "sphere": arc(0, 2, 0.1, 1.2),
        "cylinder": np.array([[2, 0, 1], [2, 3, 1]]),
        "cone": np.array([[1, 0, 1], [2, 3, 1]]),
        "torus": arc(2, 0.5, 0, 1.5),
        "none": np.array([[1, 0, 1], [2, 1, 1], [1.5, 3, 1], [3, 4, 1]]),
    }
    sphere = revolved(profiles["sphere"], rng)
    quadric, model = best_time(partial(zerolocus.implicitize, sphere, mode="numeric"))
    require(model.degree == 2, "the numeric equation of a sphere is no quadric")
    for kind, profile in profiles.items():
        seconds, (found,) = best_time(partial(zerolocus.recognize, revolved(profile, rng)))
        require(kind == (found.primitive.kind if found else "none"), f"{kind} is not recognized")
        yield Comparison(f"recognize a face as {kind}", seconds, "our numeric quadric", quadric, 1)


def run(_: Inputs) -> Iterator[Comparison]:
    for name, (sweep, length) in SCANS.items():
        yield cylinder(name, sweep, length)
    yield from faces()
