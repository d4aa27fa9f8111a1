"""Pickling, copying and freeing."""

import copy
import pickle

import cloudpickle
import numpy as np
import pytest
import zerolocus as zl
from shapes import ellipse_points, ellipsoid, folium, saddle, trefoil_points
from zerolocus import _library


def again(original):
    """Through pickle, and then through cloudpickle, which Dask and joblib use."""
    return pickle.loads(cloudpickle.dumps(pickle.loads(pickle.dumps(original))))


def outline():
    return zl.Outline.from_points(trefoil_points(), 5)


def accumulator():
    summary = zl.Accumulator(2, 2)
    summary.add(ellipse_points())
    return summary


@pytest.mark.parametrize(
    "make",
    [
        lambda: zl.fit(trefoil_points(), shape="star", degree=4),
        lambda: zl.implicitize(folium()),
        lambda: outline().implicitize(),
        lambda: zl.Representation.from_parametric(saddle()),
        accumulator,
    ],
)
def test_what_has_a_file_is_pickled_and_copied_to_the_bit(make):
    original = make()
    for twin in again(original), copy.copy(original), copy.deepcopy(original):
        assert (twin.to_bytes(), repr(twin)) == (original.to_bytes(), repr(original))


NET = np.random.default_rng(0).normal(size=(3, 2, 3))


@pytest.mark.parametrize(
    "make",
    [
        outline,
        saddle,
        lambda: zl.Parametric.from_outline(outline()),
        lambda: zl.Parametric.from_coefficients(NET[0], [1, 0, 1]),
        lambda: zl.Parametric.from_bezier(NET, np.exp(NET[..., 0])),
        lambda: zl.Parametric.from_triangle(NET.reshape(6, 3)),
        lambda: zl.Parametric.from_nurbs(NET[:, 0], 1, [0, 0, 0.1, 1, 1]).span(1),
        lambda: zl.Parametric.from_nurbs(NET, (2, 1), [[0, 0, 0, 1, 1, 1], [0, 0, 1, 1]]),
        lambda: zl.Parametric.from_bytes(memoryview(b"1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n")),
        lambda: zl.Parametric.join([saddle(), zl.Parametric.from_bezier(NET)]),
    ],
)
def test_a_shape_is_pickled_to_the_bit(make):
    original = make()
    assert repr(again(original)) == repr(original)
    assert np.array_equal(again(original)([0.3, 0.6]), original([0.3, 0.6]))


def test_a_pickle_does_not_follow_later_changes_to_the_input():
    net = np.array([[0.0, 0.0], [2.0, 4.0]])
    line = zl.Parametric.from_bezier(net)
    net[:] = 7
    assert again(line)(0.5).tolist() == [1, 2]


@pytest.mark.parametrize(
    "draw", [lambda: ellipsoid(2, 1).contours(0.01), lambda: ellipsoid(3, 2, 1).mesh(0.1)]
)
def test_a_pickled_drawing_saves_the_same_file(draw, tmp_path):
    original = draw()
    original.save(tmp_path / "original.obj")
    again(original).save(tmp_path / "twin.obj")
    assert (tmp_path / "twin.obj").read_bytes() == (tmp_path / "original.obj").read_bytes()
    assert repr(again(original)) == repr(original)


def test_a_class_method_can_be_sent_to_a_worker():
    make = again(zl.Outline.from_descriptors)
    assert make([[3, 0, 0, 2]])(0).tolist() == [3, 0]


def test_results_and_errors_are_pickled():
    model = zl.fit(ellipse_points(), shape="convex", degree=2)
    hits = model.intersect_rays([0, 0], [1, 0])
    for result in hits, model.report, model.ellipsoid, model.topology(), zl.kernel([[1, 2]]):
        assert repr(again(result)) == repr(result)
    with pytest.raises(zl.FileError) as caught:
        zl.Implicit.load("absent.json")
    twin = again(caught.value)
    assert (type(twin), twin.status, str(twin)) == (zl.FileError, zl.Status.IO, str(caught.value))


def test_a_handle_is_freed_once_with_its_last_reference(monkeypatch):
    freed, free = [], _library._shared.zl_implicit_free

    def spy(pointer):
        freed.append(pointer.value)
        free(pointer)

    monkeypatch.setattr(_library._shared, "zl_implicit_free", spy)
    model = ellipsoid(1, 1)
    twin, address = copy.copy(model), model._handle.pointer.value
    del model
    assert twin([2, 0]) == 3 and freed == []
    del twin
    assert freed == [address]
