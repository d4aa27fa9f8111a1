"""Each failure is an exception of its own class, with a message that names the cause."""

import numpy as np
import pytest
import zerolocus as zl
from shapes import ellipse_points, ellipsoid, folium

POINTS, CIRCLE = ellipse_points(), ellipsoid(1, 1)
NEWER = CIRCLE.to_bytes().replace(b'"version":', b'"version": 999, "was":')


@pytest.mark.parametrize(
    ("kind", "also", "cause", "call"),
    [
        (zl.InvalidArgumentError, ValueError, "use 8", lambda: zl.fit(POINTS, degree=7)),
        (zl.NotFiniteError, ValueError, "points", lambda: CIRCLE([np.nan, 0])),
        (zl.DegenerateError, ValueError, "point", lambda: zl.fit(np.ones((99, 2)))),
        (zl.LimitExceededError, ValueError, "128", lambda: zl.Outline.from_points(POINTS, 129)),
        (zl.NotCertifiedError, Exception, "certificate", CIRCLE.verify),
        (zl.ParseError, ValueError, "position", lambda: zl.Parametric.from_formulas("t+*", "t")),
        (zl.AmbiguousError, Exception, "decimal", lambda: zl.parse_points(b"1,500\t2,500\n")),
        (zl.FileError, OSError, "absent.json", lambda: zl.Implicit.load("absent.json")),
        (zl.FileError, OSError, "absent.bpt", lambda: zl.Parametric.load("absent.bpt")),
        (zl.NewerFormatError, ValueError, "999", lambda: zl.Implicit.from_bytes(NEWER)),
        (zl.UnavailableError, Exception, "outline", lambda: zl.Outline.from_implicit(CIRCLE)),
    ],
)
def test_a_status_becomes_its_exception(kind, also, cause, call):
    with pytest.raises(kind, match=cause) as caught:
        call()
    assert isinstance(caught.value, also) and isinstance(caught.value, zl.Error)
    assert (caught.value.status, caught.value.message) == (kind.status, str(caught.value))


@pytest.mark.parametrize(
    ("cause", "call"),
    [
        (r"\(3,\); it must be \(\.\.\., 2\)", lambda: CIRCLE([1, 2, 3])),
        ("shape", lambda: CIRCLE(1.0)),
        ("ragged", lambda: CIRCLE([[1, 2], [3]])),
        ("normals", lambda: zl.fit(POINTS, normals=POINTS[1:])),
        ("weights", lambda: zl.fit(POINTS, weights=[1, 2])),
        ("focus", lambda: zl.fit(POINTS, shape="star", focus=[0, 0, 0])),
        ("'convex'", lambda: zl.fit(POINTS, shape="round")),
        ("degree must not be negative", lambda: zl.fit(POINTS, degree=-2)),
        ("degree is past", lambda: zl.fit(POINTS, degree=2**64 + 2)),
        ("threads", lambda: CIRCLE(POINTS, threads=-1)),
        ("2 origins and 3", lambda: CIRCLE.intersect_rays(POINTS[:2], POINTS[:3])),
        ("bounds", lambda: CIRCLE.contours(bounds=[0, 1])),
        ("knots", lambda: zl.Parametric.from_nurbs(POINTS[:2], 1, [0, 1])),
        ("empty", lambda: zl.Parametric.from_bezier(np.empty((0, 2)))),
        ("points", lambda: zl.Parametric.from_triangle(np.ones((5, 3)))),
        ("NUL", lambda: zl.Parametric.from_formulas("t\0+1", "t")),
        ("NUL", lambda: zl.Implicit.load("model\0.json")),
        ("not one number", lambda: zl.exact_kernel([["1 2", ""]])),
        ("finite", lambda: zl.exact_kernel([[np.inf, 1]])),
        ("sampler's point", lambda: zl.implicitize_sampler(lambda t: (t, t, t), (0, 1), 2)),
    ],
)
def test_a_bad_value_is_refused(cause, call):
    with pytest.raises(ValueError, match=cause) as caught:
        call()
    assert isinstance(caught.value, zl.Error)


@pytest.mark.parametrize(
    ("cause", "call"),
    [
        ("real", lambda: CIRCLE([1j, 0])),
        ("real", lambda: CIRCLE(["1", "2"])),
        ("real", lambda: CIRCLE([None, 2])),
        ("masked", lambda: CIRCLE(np.ma.masked_less(POINTS, 0))),
        ("degree must be an integer", lambda: zl.fit(POINTS, degree=4.5)),
        ("no option 'degre'", lambda: zl.fit(POINTS, degre=4)),
        ("callable", lambda: zl.fit(POINTS, progress=True)),
        ("zerolocus.Parametric", lambda: zl.implicitize(CIRCLE)),
        ("zerolocus.Implicit", lambda: CIRCLE.compare(folium())),
        ("not made directly", zl.Implicit),
    ],
)
def test_a_wrong_type_is_refused(cause, call):
    with pytest.raises(TypeError, match=cause):
        call()
