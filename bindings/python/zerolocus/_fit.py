"""Fits to points in memory."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypedDict

from numpy.typing import ArrayLike

from ._choices import FitMethod, Loss, Refinement, Shape, encode
from ._control import Control, Progress
from ._implicit import Implicit
from ._inputs import Floats, optional_reals, reals
from ._library import Handle, lib
from ._results import Ellipsoid

if TYPE_CHECKING:
    from typing_extensions import Unpack


class FitOptions(TypedDict, total=False):
    """The keyword options that `fit` and `Accumulator.fit` share; `fit` explains them."""

    shape: Shape | str | None
    degree: int | None
    tolerance: float | None
    ordered: bool | None
    method: FitMethod | str | None
    ridge: float | None
    refinement: Refinement | str | None
    iterations: int | None
    loss: Loss | str | None
    loss_scale: float | None
    focus: ArrayLike | None
    enclosure: Ellipsoid | None
    within: float | None
    contain: bool | None
    piecewise: bool | None
    one_piece: bool | None


def fit(
    points: ArrayLike,
    *,
    normals: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    threads: int = 1,
    progress: Progress | None = None,
    **options: Unpack[FitOptions],
) -> Implicit:
    """Fits a curve to n × 2 points, or a surface to n × 3, and proves the promise of its shape.

    Lengths are in the points' units. An option that is None has its default.

    Args:
        normals: Outward normals, shaped like the points. By default they are estimated.
        weights: One for each squared distance. A point of weight zero is ignored.
        shape: The promise, a `Shape`; "connected" by default.
        degree: 8 by default, and even unless the shape is free. With a tolerance, the highest.
        tolerance: Asks for the lowest degree whose RMS distance is at most this.
        ordered: Says that the points walk round a closed plane outline, either way.
        method: The linear cost that gives the start, a `FitMethod`.
        ridge: Adds this multiple, from 0 to 1, of the squared coefficients to the linear cost.
        refinement: What is minimized after the start, a `Refinement`.
        iterations: Refines to convergence or for so many steps; by default until steps gain little.
        loss: How a distance counts, a `Loss`.
        loss_scale: The distance at which a robust loss sets in. By default it follows the median.
        focus: That of a star, line-convex or convex fit. By default it is optimized.
        enclosure: The `Ellipsoid` of a separated, bounded or connected fit.
        within: Asks for the lowest degree whose largest distance, from the points to the fit and
            back, is at most this. A piecewise fit is refined until it is.
        contain: Proves every point inside, in as small a volume as can be found.
        piecewise: Fits a piecewise polynomial on an adaptive grid, for a scan's full detail.
        one_piece: Makes a piecewise fit one piece.
    """
    array, outward, counts = cloud(points, normals, weights, "d")
    with Control(threads, progress) as control:
        chosen = fit_options(options, control)
        if counts is None:
            return Implicit._wrap(lib.zl_fit(array, outward, *array.shape, chosen))
        return Implicit._wrap(lib.zl_fit_weighted(array, outward, counts, *array.shape, chosen))


def cloud(
    points: ArrayLike, normals: ArrayLike | None, weights: ArrayLike | None, dimension: int | str
) -> tuple[Floats, Floats | None, Floats | None]:
    """Points with as many normals and weights, if they have any."""
    array = reals(points, "points", ("n", dimension))
    outward = optional_reals(normals, "normals", array.shape)
    return array, outward, optional_reals(weights, "weights", (len(array),))


def fit_options(options: FitOptions, control: Handle) -> Handle:
    """A zl_fit_options with only what was given set, since C tells a default from a choice."""
    for name in options.keys() - FitOptions.__optional_keys__:
        known = ", ".join(FitOptions.__annotations__)
        raise TypeError(f"a fit has no option {name!r}; it has {known}")
    made: Handle = lib.zl_fit_options_new()
    lib.zl_fit_options_set_control(made, control)
    if (shape := options.get("shape")) is not None:
        lib.zl_fit_options_set_shape(made, encode(Shape, shape, "shape"))
    if (degree := options.get("degree")) is not None:
        lib.zl_fit_options_set_degree(made, degree)
    if (tolerance := options.get("tolerance")) is not None:
        lib.zl_fit_options_set_tolerance(made, tolerance)
    if (within := options.get("within")) is not None:
        lib.zl_fit_options_set_within(made, within)
    if options.get("contain"):
        lib.zl_fit_options_set_contain(made, True)
    if options.get("piecewise"):
        lib.zl_fit_options_set_piecewise(made, True)
    if options.get("one_piece"):
        lib.zl_fit_options_set_one_piece(made, True)
    if options.get("ordered"):
        lib.zl_fit_options_set_ordered(made, True)
    if (method := options.get("method")) is not None:
        lib.zl_fit_options_set_method(made, encode(FitMethod, method, "method"))
    if (ridge := options.get("ridge")) is not None:
        lib.zl_fit_options_set_ridge(made, ridge)
    if (refinement := options.get("refinement")) is not None:
        lib.zl_fit_options_set_refinement(made, encode(Refinement, refinement, "refinement"))
    if (iterations := options.get("iterations")) is not None:
        lib.zl_fit_options_set_iterations(made, iterations)
    loss, scale = options.get("loss"), options.get("loss_scale")
    if loss is not None or scale is not None:
        code = encode(Loss, Loss.SQUARED if loss is None else loss, "loss")
        lib.zl_fit_options_set_loss(made, code, scale or 0)
    if (focus := optional_reals(options.get("focus"), "focus", ("d",))) is not None:
        lib.zl_fit_options_set_focus(made, focus, len(focus))
    if (around := options.get("enclosure")) is not None:
        if not isinstance(around, Ellipsoid):
            raise TypeError(f"enclosure must be a zerolocus.Ellipsoid, not {type(around).__name__}")
        parts = around.centre, around.semi_axes, around.directions
        lib.zl_fit_options_set_enclosure(made, *parts, len(around.centre))
    return made
