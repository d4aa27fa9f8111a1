"""Implicit equations of parametric shapes, of functions and of bare points."""

from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

from ._choices import ImplicitizeMode, encode
from ._control import Control, Progress
from ._implicit import Implicit
from ._inputs import naturals, reals
from ._library import Handle, lib
from ._parametric import Parametric


def implicitize(
    shape: Parametric,
    *,
    mode: ImplicitizeMode | str = "auto",
    degree: int | None = None,
    support: ArrayLike | None = None,
    tolerance: float | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> Implicit:
    """The implicit equation of a shape with one span; for a space curve, several.

    Args:
        mode: By default exact where that is possible and no tolerance is set, and otherwise
            numeric. A net that lies within its rounding on a shape of lower degree then gets that.
        degree: The highest allowed. If it is too low, the numeric mode approximates.
        support: The monomials allowed, as rows of exponents, in place of a degree.
        tolerance: The largest distance that the numeric mode accepts, as a fraction of the
            diagonal of the samples' box; 1e-9 by default.
    """
    source = Parametric._handle_of(shape, "shape")
    with Control(threads, progress) as control:
        options = _options(degree, support, tolerance, control)
        lib.zl_implicitize_options_set_mode(options, encode(ImplicitizeMode, mode, "mode"))
        return Implicit._wrap(lib.zl_implicitize(source, options))


def implicitize_sampler(
    sampler: Callable[..., ArrayLike],
    domain: ArrayLike,
    dimension: int,
    *,
    degree: int | None = None,
    support: ArrayLike | None = None,
    tolerance: float | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> Implicit:
    """The numeric equation of the points `sampler(t)` or `sampler(u, v)`.

    `domain` has a (least, greatest) for each parameter. The sampler is called some thousands of
    times, on this thread, and returns `dimension` coordinates; a point that is not finite is passed
    over. The options are those of `implicitize`.
    """
    ends = reals(domain, "domain", (2,), (1, 2), (2, 2))
    count = ends.size // 2

    def sample(parameters: Any, point: Any) -> bool:
        coordinates = reals(sampler(*parameters[:count]), "the sampler's point", (dimension,))
        for axis, coordinate in enumerate(coordinates.tolist()):
            point[axis] = coordinate
        return True

    context = Control(threads, progress)
    with context as control:
        options = _options(degree, support, tolerance, control)
        callback = context.callback("sampler", sample)
        model = lib.zl_implicitize_sampler(callback, None, ends, count, dimension, options)
    return Implicit._wrap(model)


def implicitize_points(
    points: ArrayLike,
    *,
    space_curve: bool = False,
    degree: int | None = None,
    support: ArrayLike | None = None,
    tolerance: float | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> Implicit:
    """The numeric equation of least degree through n × d points. For noisy scans, use `fit`.

    Points in space lie on a surface, unless `space_curve`. The other options are those of
    `implicitize`.
    """
    array = reals(points, "points", ("n", "d"))
    with Control(threads, progress) as control:
        options = _options(degree, support, tolerance, control)
        lib.zl_implicitize_options_set_space_curve(options, bool(space_curve))
        return Implicit._wrap(lib.zl_implicitize_points(array, *array.shape, options))


def _options(
    degree: int | None, support: ArrayLike | None, tolerance: float | None, control: Handle
) -> Handle:
    options: Handle = lib.zl_implicitize_options_new()
    lib.zl_implicitize_options_set_control(options, control)
    if degree is not None:
        lib.zl_implicitize_options_set_degree(options, degree)
    if support is not None:
        powers = naturals(support, "support", ("n", "d"))
        lib.zl_implicitize_options_set_support(options, powers, *powers.shape)
    if tolerance is not None:
        lib.zl_implicitize_options_set_tolerance(options, tolerance)
    return options
