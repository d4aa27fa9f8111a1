"""The two ways to a primitive: from points, and from a parametric shape."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ._choices import Loss, PrimitiveKind, encode
from ._control import Control, Progress
from ._fit import cloud, fit_options
from ._inputs import Floats
from ._library import lib
from ._parametric import Parametric
from ._primitive import PARAMETER_NAMES, Primitive


@dataclass(frozen=True, eq=False)
class PrimitiveFit:
    """A fitted primitive, with its uncertainty. The distances leave out the outliers.

    `deviations` has the standard deviation of each parameter by its name, such as "radius".
    `covariance` is 9 × 9, in the order of `Primitive.parameters`. With no point to spare, the one
    is empty and the other None. `form_error` is the largest signed distance less the least.
    """

    primitive: Primitive
    deviations: dict[str, float]
    covariance: Floats | None = field(repr=False)
    rms_distance: float
    max_distance: float
    form_error: float
    outliers: int
    converged: bool
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Recognition:
    """The primitive on which a patch lies. No point of the patch is farther than `error` from it.

    `reversed` says that the patch's normal points into the primitive, as in a hole.
    """

    primitive: Primitive
    error: float
    reversed: bool


def fit_primitive(
    points: ArrayLike,
    kind: PrimitiveKind | str = "auto",
    *,
    normals: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    tolerance: float | None = None,
    loss: Loss | str | None = None,
    loss_scale: float | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> PrimitiveFit:
    """Fits a primitive to n × 2 or n × 3 points, by orthogonal least squares and with no guess.

    Args:
        kind: A `PrimitiveKind`, or "auto" for the simplest that the noise allows.
        normals: They only turn a plane or line outwards, and choose among shapes that tie.
        weights: One for each squared distance. A point of weight zero is ignored.
        tolerance: The RMS distance to reach. With "auto", the simplest kind that does is taken.
        loss: How a distance counts, a `Loss`. Use "cauchy" if there are outliers.
        loss_scale: The distance at which a robust loss sets in. By default it follows the median.
    """
    array, outward, counts = cloud(points, normals, weights, "d")
    code = encode(PrimitiveKind, "none" if kind == "auto" else kind, "kind")
    with Control(threads, progress) as control:
        options = fit_options(
            {"tolerance": tolerance, "loss": loss, "loss_scale": loss_scale}, control
        )
        handle = lib.zl_fit_primitive(array, outward, counts, *array.shape, code, options)

    deviations = np.empty(9)
    covariance = np.empty((9, 9))
    lib.zl_primitive_covariance(handle, deviations, covariance)
    named = zip(PARAMETER_NAMES, deviations.tolist(), strict=True)
    rms, largest, form_error, outliers, converged = lib.zl_primitive_report(handle)
    return PrimitiveFit(
        primitive=Primitive._wrap(handle),
        deviations={name: value for name, value in named if not math.isnan(value)},
        covariance=None if np.isnan(covariance).any() else covariance,
        rms_distance=rms,
        max_distance=largest,
        form_error=form_error,
        outliers=outliers,
        converged=bool(converged),
        warnings=tuple(lib.zl_primitive_warnings(handle).splitlines()),
    )


def recognize(
    shape: Parametric,
    tolerance: float | None = None,
    *,
    threads: int = 1,
    progress: Progress | None = None,
) -> list[Recognition | None]:
    """For each patch, the simplest primitive that the whole of it is within `tolerance` of, if any.

    The default tolerance is 1e-6 of each patch's diagonal.
    """
    patches = Parametric._handle_of(shape, "shape")
    with Control(threads, progress) as control:
        found = lib.zl_parametric_recognize(patches, tolerance or 0, control)
    errors = np.empty(shape.patch_count)
    flags = np.empty(shape.patch_count, np.int32)
    lib.zl_recognition_patches(found, None, errors, flags)

    def of_patch(patch: int) -> Recognition:
        primitive = Primitive._wrap(lib.zl_recognition_primitive(found, patch))
        return Recognition(primitive, float(errors[patch]), bool(flags[patch]))

    return [None if math.isnan(error) else of_patch(k) for k, error in enumerate(errors)]
