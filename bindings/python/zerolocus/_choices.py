"""The choices of the C interface. Generated from include/zerolocus.h by `make header`."""

from enum import IntFlag

from ._choice import Choice as Choice
from ._choice import decode as decode
from ._choice import encode as encode

__all__ = [
    "Backend",
    "Basis",
    "BranchKind",
    "Coordinates",
    "DecimalMark",
    "ExactListing",
    "FitMethod",
    "Grading",
    "HitKind",
    "ImplicitizeMode",
    "Iteration",
    "Language",
    "Loss",
    "OutlineMethod",
    "PrimitiveKind",
    "Refinement",
    "Shape",
    "Syntax",
    "SyzygyBasis",
    "TorusSheet",
    "Verdict",
    "WhichHits",
]


class Backend(Choice):
    """The ZL_BACKEND_ constants of the C interface.

    lapack: A LAPACK that was linked in, by default OpenBLAS.
    embedded: Routines in Rust, which need no other library.
    """

    LAPACK = "lapack", 0
    EMBEDDED = "embedded", 1


class DecimalMark(Choice):
    """The ZL_DECIMAL_ constants of the C interface.

    auto: The decimal mark is taken from the file, and a file that allows both is refused.
    point: 1.5; a comma inside a number groups thousands.
    comma: 1,5; a point inside a number groups thousands.
    """

    AUTO = "auto", 0
    POINT = "point", 1
    COMMA = "comma", 2


class Coordinates(Choice):
    """The ZL_COORDINATES_ constants of the C interface.

    local: The coordinates of the model's frame, where the coefficients are well scaled.
    caller: The caller's own coordinates, multiplied out. Far from the origin the terms cancel.
    """

    LOCAL = "local", 0
    CALLER = "caller", 1


class ReportField(Choice):
    """The ZL_REPORT_ constants of the C interface.

    method: Text: the method's name.
    stop_reason: Text: why the iteration stopped.
    warnings: Text: what to know before relying on the model, one warning to a line.
    converged: Number: 1 if the method met its own stopping test, else 0.
    iterations: Number: the iterations taken.
    rms_distance: Number: the RMS distance from the input to the zero set.
    max_distance: Number: the largest such distance.
    rank: Number: the rank of the matrix whose kernel gave the equation.
    kernel_dimension: Number: the dimension of that kernel.
    gap: Number: the last singular value kept over the first one dropped.
    rms_reverse_distance: Number: the RMS distance the other way, from the zero set to the input.
    max_reverse_distance: Number: the largest such distance.
    unsupported_share: Number: the share of the zero set's length or area that no point supports,
        from 0 to 1.
    outliers: Number: the points that a robust loss discounted as outliers.
    window: List: the least and greatest value of each parameter at which the distances were
        measured.
    parameters: Text: the names in the formulas that were taken as parameters, one to a line.
    centre_sd: List: the standard deviations of the centre of a fitted ellipse or ellipsoid.
    semi_axes_sd: List: the standard deviations of its semi-axes, in their order.
    """

    METHOD = "method", 0
    STOP_REASON = "stop_reason", 1
    WARNINGS = "warnings", 2
    CONVERGED = "converged", 3
    ITERATIONS = "iterations", 4
    RMS_DISTANCE = "rms_distance", 5
    MAX_DISTANCE = "max_distance", 6
    RANK = "rank", 7
    KERNEL_DIMENSION = "kernel_dimension", 8
    GAP = "gap", 9
    RMS_REVERSE_DISTANCE = "rms_reverse_distance", 10
    MAX_REVERSE_DISTANCE = "max_reverse_distance", 11
    UNSUPPORTED_SHARE = "unsupported_share", 12
    OUTLIERS = "outliers", 13
    WINDOW = "window", 14
    PARAMETERS = "parameters", 15
    CENTRE_SD = "centre_sd", 16
    SEMI_AXES_SD = "semi_axes_sd", 17


class Syntax(Choice):
    """The ZL_SYNTAX_ constants of the C interface.

    portable: Fractions and `^`, which MATLAB, SymPy's `sympify` and Singular all read.
    matlab: Decimals and elementwise operators, for arrays and `fimplicit`.
    python: Decimals and `**`, for NumPy and SymPy.
    """

    PORTABLE = "portable", 0
    MATLAB = "matlab", 1
    PYTHON = "python", 2


class Language(Choice):
    """The ZL_LANGUAGE_ constants of the C interface.

    c: C99: `double name(double x, double y[, double z])`.
    glsl: GLSL 3.30, in single precision: `float name(vec2 point)` or `float name(vec3 point)`.
    """

    C = "c", 0
    GLSL = "glsl", 1


class OutlineMethod(Choice):
    """The ZL_OUTLINE_ constants of the C interface.

    determinant: The determinant of the Bézout matrix, which is right at any number of harmonics.
    annihilation: The matrix annihilation of Yalcin, Unel and Wolovich. Past a few harmonics it
        fails with ZL_ERROR_AMBIGUOUS.
    """

    DETERMINANT = "determinant", 0
    ANNIHILATION = "annihilation", 1


class Shape(Choice):
    """The ZL_SHAPE_ constants of the C interface.

    free: No promise. The degree may be odd.
    star: Every ray from the focus crosses the zero set exactly once.
    line_convex: The same, with a function that is convex on every line through the focus.
    convex: Strictly convex. Degree 2 gives an ellipse or ellipsoid.
    separated: The zero set does not touch the surface of the enclosure, an ellipse or ellipsoid.
    bounded: The zero set lies inside the enclosure.
    connected: The zero set lies inside the enclosure, and is one closed piece.
    """

    FREE = "free", 0
    STAR = "star", 1
    LINE_CONVEX = "line_convex", 2
    CONVEX = "convex", 3
    SEPARATED = "separated", 4
    BOUNDED = "bounded", 5
    CONNECTED = "connected", 6


class FitMethod(Choice):
    """The ZL_FIT_METHOD_ constants of the C interface.

    gradient_one: Values near zero, and gradients near the unit normals.
    three_level: The 3L method: the points, and two copies moved along the normals.
    algebraic: Algebraic least squares. For free fits only.
    taubin: Taubin's method. For free fits only.
    """

    GRADIENT_ONE = "gradient_one", 0
    THREE_LEVEL = "three_level", 1
    ALGEBRAIC = "algebraic", 2
    TAUBIN = "taubin", 3


class Refinement(Choice):
    """The ZL_REFINEMENT_ constants of the C interface.

    auto: On distance; but none for a free fit or an accumulator, unless a loss or iterations are
        set.
    none: The linear cost alone.
    sampson: On the value over the gradient's norm.
    distance: On the true orthogonal distance.
    """

    AUTO = "auto", 0
    NONE = "none", 1
    SAMPSON = "sampson", 2
    DISTANCE = "distance", 3


class Loss(Choice):
    """The ZL_LOSS_ constants of the C interface.

    squared: The squared distance.
    huber: Linear in the distance beyond the scale.
    cauchy: Logarithmic beyond the scale, so that far outliers hardly count.
    """

    SQUARED = "squared", 0
    HUBER = "huber", 1
    CAUCHY = "cauchy", 2


class ImplicitizeMode(Choice):
    """The ZL_IMPLICITIZE_ constants of the C interface.

    auto: Exact where that is possible and no tolerance is set; otherwise numeric. A net that lies
        within its rounding on a shape of lower degree gets that one. The default.
    exact: Coprime integers of the least degree, proven to vanish on the shape.
    numeric: Doubles, of the least degree that meets the tolerance on samples.
    """

    AUTO = "auto", 0
    EXACT = "exact", 1
    NUMERIC = "numeric", 2


class Layout(Choice):
    """The ZL_LAYOUT_ constants of the C interface.

    row_major: Entry (i, j) is at `i·leading_dimension + j`, as in C and NumPy.
    column_major: Entry (i, j) is at `i + j·leading_dimension`, as in Fortran, MATLAB and Eigen.
    """

    ROW_MAJOR = "row_major", 0
    COLUMN_MAJOR = "column_major", 1


class Basis(Choice):
    """The ZL_BASIS_ constants of the C interface.

    orthonormal: Orthonormal vectors.
    echelon: The rows of the reduced row echelon form: each starts with a one where the others are
        zero.
    exact: The echelon basis without rounding. A double means its shortest decimal spelling.
    none: No basis: only the rank, its gap and the singular values.
    hexadecimal: The exact basis, written like -0x1f. Long numbers are far quicker to write and read
        so.
    """

    ORTHONORMAL = "orthonormal", 0
    ECHELON = "echelon", 1
    EXACT = "exact", 2
    NONE = "none", 3
    HEXADECIMAL = "hexadecimal", 4


class Iteration(Choice):
    """The ZL_ITERATION_ constants of the C interface.

    inverse: Inverse iteration on the QR factor. It usually needs one or two steps.
    akv: Gavriil's power method. Its steps grow with the square of the condition number.
    """

    INVERSE = "inverse", 0
    AKV = "akv", 1


class Grading(Choice):
    """The ZL_GRADING_ constants of the C interface.

    auto: The grading in which the surface has fewer coefficients.
    tensor: One degree in u and one in v, as for a tensor patch.
    total: One total degree, as for a triangular patch or a curve.
    """

    AUTO = "auto", 0
    TENSOR = "tensor", 1
    TOTAL = "total", 2


class SyzygyBasis(Choice):
    """The ZL_SYZYGY_BASIS_ constants of the C interface.

    bernstein: Rows stand for Bernstein polynomials over the intervals of
        zl_representation_variables, in the order of control points. They are well conditioned.
    power: Rows stand for the powers u^i v^j of the variables, with i running slowest.
    """

    BERNSTEIN = "bernstein", 0
    POWER = "power", 1


class ExactListing(Choice):
    """The ZL_EXACT_LISTING_ constants of the C interface.

    syzygies: A line for each syzygy, with the coefficients that zl_representation_syzygies gives
        it.
    mu_basis: The same for a curve's mu-basis. A syzygy of degree m has m+1 coefficients to a
        polynomial.
    matrix: The matrix M, with formulas such as -y/3+1 as entries. Its rows go from the highest
        power down.
    """

    SYZYGIES = "syzygies", 0
    MU_BASIS = "mu_basis", 1
    MATRIX = "matrix", 2


class PreimageFlag(IntFlag):
    """The ZL_PREIMAGE_ constants of the C interface.

    in_domain: A flag of a preimage: it is in the shape's domain.
    isolated: A flag of a preimage: it does not stand for a whole curve of parameters.
    """

    IN_DOMAIN = 1
    ISOLATED = 2


class WhichHits(Choice):
    """The ZL_HITS_ constants of the C interface.

    all: Every hit of each ray.
    first: Only the hit with the least t of each ray.
    """

    ALL = "all", 0
    FIRST = "first", 1


class HitKind(Choice):
    """The ZL_HIT_ constants of the C interface.

    crossing: They meet at an angle. For a point: the parameterization is regular there.
    tangent: They share a direction, or touch at a corner, crease or cusp. For a point: the
        parameterization is singular there.
    overlap: They coincide along a stretch. For a point: a stretch of parameters maps to it, as at a
        pole.
    """

    CROSSING = "crossing", 0
    TANGENT = "tangent", 1
    OVERLAP = "overlap", 2


class OverlapEnd(Choice):
    """The ZL_OVERLAP_ constants of the C interface.

    start: Where a hit is, or where an overlap begins.
    end: Where an overlap ends. For other hits it is the same as the start.
    """

    START = "start", 0
    END = "end", 1


class Verdict(Choice):
    """The ZL_TOPOLOGY_ constants of the C interface.

    proven: The pieces are proven.
    singular: Undecided: the zero set is singular, or so nearly that rounding could change the
        answer.
    work_limit: Undecided: the work limit was reached.
    """

    PROVEN = "proven", 0
    SINGULAR = "singular", 1
    WORK_LIMIT = "work_limit", 2


class PrimitiveKind(Choice):
    """The ZL_PRIMITIVE_ constants of the C interface.

    none: No primitive. To a fit it means the simplest kind that the noise allows.
    plane: A point and the normal, which points to the outside.
    sphere: The centre and the radius.
    cylinder: A point of the axis, its direction and the radius.
    cone: One nappe: the apex, the axis from the apex into the cone, and the half angle in radians.
    torus: The centre, the axis, the radius of the centre line and that of the tube.
    line: A point and the direction. In the plane, the inside is on its left.
    circle: The centre and the radius; in space also the normal of its plane.
    ellipse: In the plane: the centre, the direction of the major axis and the two semi-axes.
    """

    NONE = "none", 0
    PLANE = "plane", 1
    SPHERE = "sphere", 2
    CYLINDER = "cylinder", 3
    CONE = "cone", 4
    TORUS = "torus", 5
    LINE = "line", 6
    CIRCLE = "circle", 7
    ELLIPSE = "ellipse", 8


class TorusSheet(Choice):
    """The ZL_TORUS_SHEET_ constants of the C interface.

    outer: Of a torus that crosses itself, the part seen from outside. Any other primitive has only
        this.
    inner: The part hidden within, like a lemon or a barrel.
    both: Both. The inside is what lies between them.
    """

    OUTER = "outer", 0
    INNER = "inner", 1
    BOTH = "both", 2


class BranchKind(Choice):
    """The ZL_BRANCH_ constants of the C interface.

    crossing: The surfaces pass through each other along the branch.
    tangent: They touch along it. A touching point is a branch of one vertex.
    overlap: They coincide in a region, and the branch is its outline.
    """

    CROSSING = "crossing", 0
    TANGENT = "tangent", 1
    OVERLAP = "overlap", 2
