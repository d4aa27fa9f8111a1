"""Fits a cloud that no one worker holds, by reducing accumulators over Dask partitions.

Each partition becomes a summary of fixed size. Only summaries travel, and they merge in a tree.
Run it with `pip install "dask[array]"` and `python dask_accumulate.py`.
"""

import dask
import dask.array as da
import numpy as np
import zerolocus
from numpy.typing import NDArray

# How many summaries one task merges.
FAN_IN = 4


def summarize(points: NDArray[np.float64], degree: int) -> zerolocus.Accumulator:
    summary = zerolocus.Accumulator(points.shape[1], degree)
    summary.add(points)
    return summary


def merge(*parts: zerolocus.Accumulator) -> zerolocus.Accumulator:
    # Into a new one: Dask may run a task again, so a task must not change its inputs.
    total = zerolocus.Accumulator(parts[0].dimension, parts[0].degree)
    for part in parts:
        total.merge(part)
    return total


def accumulate(cloud: da.Array, degree: int) -> zerolocus.Accumulator:
    """The summary of an n × d Dask array, on whichever scheduler is configured."""
    partitions = cloud.rechunk({1: -1}).to_delayed().ravel()
    level = [dask.delayed(summarize)(partition, degree) for partition in partitions]
    while len(level) > 1:
        level = [dask.delayed(merge)(*level[k : k + FAN_IN]) for k in range(0, len(level), FAN_IN)]
    total: zerolocus.Accumulator = level[0].compute()
    return total


def noisy_ellipsoid(count: int, partitions: int) -> da.Array:
    """Stands for a scan, which `da.from_zarr` or a data frame's `to_dask_array` would give."""
    random = da.random.default_rng(0)
    chunks = (count // partitions, 3)
    directions = random.normal(size=(count, 3), chunks=chunks)
    sphere = directions / da.linalg.norm(directions, axis=1, keepdims=True)
    noise = random.normal(scale=0.01, size=(count, 3), chunks=chunks)
    return sphere * np.array([3.0, 2.0, 1.0]) + np.array([100.0, 200.0, 50.0]) + noise


def main() -> None:
    total = accumulate(noisy_ellipsoid(400_000, partitions=8), degree=4)
    model = total.fit(shape="convex", degree=2)
    print(f"{total.count} points, proven {model.verify()}")
    if (ellipsoid := model.ellipsoid) is not None:
        print("centre", *(f"{x:.1f}" for x in ellipsoid.centre))
        print("semi-axes", *(f"{x:.1f}" for x in ellipsoid.semi_axes))


if __name__ == "__main__":
    main()
