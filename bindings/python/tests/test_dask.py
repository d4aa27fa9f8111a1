"""The example that reduces accumulators over Dask partitions."""

import importlib
import subprocess
import sys
from pathlib import Path

import dask
import dask.array as da
import pytest
import zerolocus as zl
from shapes import assert_near, sphere_points

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"


def test_the_example_finds_its_ellipsoid():
    command = [sys.executable, EXAMPLES / "dask_accumulate.py"]
    assert subprocess.check_output(command, text=True).splitlines() == [
        "400000 points, proven convex",
        "centre 100.0 200.0 50.0",
        "semi-axes 3.0 2.0 1.0",
    ]


@pytest.mark.parametrize("scheduler", ["threads", "processes"])
def test_partitions_fit_as_the_whole(scheduler, monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    example = importlib.import_module("dask_accumulate")
    points = 2 * sphere_points(3000) + [1, 2, 3]
    with dask.config.set(scheduler=scheduler, num_workers=2):
        total = example.accumulate(da.from_array(points, chunks=(333, 2)), degree=2)
    whole = zl.Accumulator(3, 2)
    whole.add(points)
    assert total.count == 3000
    found, expected = (summary.fit(shape="convex").ellipsoid for summary in (total, whole))
    assert_near(found.semi_axes, expected.semi_axes, 1e-6)
    assert_near([found.centre, found.semi_axes], [[1, 2, 3], [2, 2, 2]], 1e-2)
