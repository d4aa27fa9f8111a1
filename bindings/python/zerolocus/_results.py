"""What an implicit model tells of itself. `d` is its dimension."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ._choices import Shape, Verdict
from ._inputs import Flags, Floats, Indices, reals


@dataclass(frozen=True)
class Report:
    """How a model was obtained. A figure that its method does not produce is None.

    The distances are from the input to the zero set, and the reverse distances the other way.
    `unsupported_share` is the part of the zero set that no point supports, and `outliers` counts
    the points that a robust loss discounted. `rank`, `kernel_dimension` and `gap` are those of the
    matrix whose kernel gave the equation, and `support` has the exponents it could use.
    `parameters` has the names taken as parameters, and `window` the interval of each on which the
    distances were measured. `centre_sd` and `semi_axes_sd` are the standard deviations of a fitted
    ellipse or ellipsoid.
    """

    method: str
    stop_reason: str
    warnings: tuple[str, ...]
    converged: bool | None
    iterations: int | None
    rms_distance: float | None
    max_distance: float | None
    rank: int | None
    kernel_dimension: int | None
    gap: float | None
    support: tuple[tuple[int, ...], ...] = field(repr=False)
    rms_reverse_distance: float | None = None
    max_reverse_distance: float | None = None
    unsupported_share: float | None = None
    outliers: int | None = None
    window: tuple[tuple[float, float], ...] = ()
    parameters: tuple[str, ...] = ()
    centre_sd: tuple[float, ...] = ()
    semi_axes_sd: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Frame:
    """The local coordinates `matrix @ (point - origin)`."""

    origin: Floats
    matrix: Floats


@dataclass(frozen=True, eq=False)
class Terms:
    """A polynomial: a row of d exponents for each coefficient."""

    exponents: Indices
    coefficients: Floats


@dataclass(frozen=True, eq=False)
class Ellipsoid:
    """An ellipse or ellipsoid. `directions` has a unit row along each semi-axis."""

    centre: Floats
    semi_axes: Floats
    directions: Floats

    def __init__(
        self, centre: ArrayLike, semi_axes: ArrayLike, directions: ArrayLike | None = None
    ) -> None:
        """Without `directions`, the semi-axes lie along the coordinate axes."""
        middle = reals(centre, "centre", ("d",))
        d = len(middle)
        rows = np.eye(d) if directions is None else reals(directions, "directions", (d, d))
        object.__setattr__(self, "centre", middle.copy())
        object.__setattr__(self, "semi_axes", reals(semi_axes, "semi_axes", (d,)).copy())
        object.__setattr__(self, "directions", rows.copy())


@dataclass(frozen=True, eq=False)
class SumOfSquares:
    """`m @ gram @ m` in local coordinates, where each row of `exponents` is a monomial of m."""

    exponents: Indices
    gram: Floats


@dataclass(frozen=True, eq=False)
class Certificate:
    """The promise that a fit claims, and its evidence. `Implicit.verify` proves it."""

    shape: Shape
    squares: tuple[SumOfSquares, ...] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Derivatives:
    """For each point a value, a gradient (d) and, at order 2, a Hessian (d × d)."""

    values: Floats
    gradients: Floats
    hessians: Floats | None


@dataclass(frozen=True, eq=False)
class Distances:
    """For each point a distance, negative inside, the nearest point, and a bound on the error."""

    distances: Floats
    feet: Floats
    uncertainties: Floats


@dataclass(frozen=True, eq=False)
class Curvatures:
    """Curvatures at each point; a convex shape's are positive. Singular points have NaN.

    `greater` and `lesser` are the principal curvatures, and `directions` (2 × d) theirs. On a
    curve, `mean` and `greater` are the curvature, and the first direction is the tangent.
    """

    mean: Floats
    gaussian: Floats
    greater: Floats
    lesser: Floats
    directions: Floats
    singular: Flags


@dataclass(frozen=True, eq=False)
class Measures:
    """The size of a closed shape. A measure that its kind does not have is 0.

    `extent` has the two corners of the smallest box. `error` estimates the relative error, and
    `certified` says whether it is proven that no piece was missed.
    """

    length: float
    area: float
    volume: float
    centroid: Floats
    extent: Floats
    error: float
    certified: bool


@dataclass(frozen=True, eq=False)
class Comparison:
    """How far two shapes differ, as a length, and the motion that best aligns them.

    `rotation @ point + translation` carries the first onto the second, and leaves the RMS distance
    `residual`. If `symmetric`, another rotation does as well.
    """

    distance: float
    rotation: Floats
    translation: Floats
    residual: float
    symmetric: bool


@dataclass(frozen=True, eq=False)
class Piece:
    """One connected piece of a zero set, with a `point` on it.

    `boundaries` counts where it leaves the box, so 0 means closed. `parent` is the index of the
    innermost closed piece round it, and `genus` counts a surface's handles.
    """

    boundaries: int
    parent: int | None
    genus: int
    point: Floats


@dataclass(frozen=True, eq=False)
class Topology:
    """The pieces in the box `bounds`; or None, and the points in `doubts`, if undecided."""

    verdict: Verdict
    bounds: Floats
    pieces: tuple[Piece, ...] | None
    doubts: Floats
