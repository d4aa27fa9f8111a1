"""The choices of the C interface. Members are listed in the order of their C values."""

from enum import Enum, IntFlag
from typing import TypeVar

from ._errors import InvalidArgumentError

_Choice = TypeVar("_Choice", bound="Choice")


class Choice(str, Enum):
    """A member equals its string, and either may be passed."""

    def __str__(self) -> str:
        return str(self.value)


def encode(choices: type[Choice], choice: str, name: str) -> int:
    """The C value of a choice. A hyphen, as the command spells it, stands for an underscore."""
    members: list[str] = list(choices)
    is_foreign = isinstance(choice, Choice) and not isinstance(choice, choices)
    spelling = choice.replace("-", "_") if isinstance(choice, str) else None
    if spelling in members and not is_foreign:
        return members.index(spelling)
    allowed = ", ".join(repr(str(member)) for member in members)
    raise InvalidArgumentError(f"{name} is {choice!r}; use one of {allowed}")


def decode(choices: type[_Choice], code: int) -> _Choice:
    """The choice of a C value."""
    return list(choices)[code]


class Shape(Choice):
    """What a fit promises of its zero set."""

    FREE = "free"
    STAR = "star"
    LINE_CONVEX = "line_convex"
    CONVEX = "convex"
    SEPARATED = "separated"
    BOUNDED = "bounded"
    CONNECTED = "connected"


class FitMethod(Choice):
    """The linear cost that starts a fit. The last two are for free fits only."""

    GRADIENT_ONE = "gradient_one"
    THREE_LEVEL = "three_level"
    ALGEBRAIC = "algebraic"
    TAUBIN = "taubin"


class Refinement(Choice):
    """What a fit minimizes after its linear start."""

    AUTO = "auto"
    NONE = "none"
    SAMPSON = "sampson"
    DISTANCE = "distance"


class Loss(Choice):
    """How a distance counts in a fit."""

    SQUARED = "squared"
    HUBER = "huber"
    CAUCHY = "cauchy"


class ImplicitizeMode(Choice):
    """Whether an equation is found in integers or in doubles."""

    AUTO = "auto"
    EXACT = "exact"
    NUMERIC = "numeric"


class OutlineMethod(Choice):
    """How an outline becomes an implicit curve."""

    DETERMINANT = "determinant"
    ANNIHILATION = "annihilation"


class Coordinates(Choice):
    """Those of the model's frame, which are well scaled, or the caller's, multiplied out."""

    LOCAL = "local"
    CALLER = "caller"


class Syntax(Choice):
    """How a formula is written. MATLAB, SymPy and Singular all read the portable syntax."""

    PORTABLE = "portable"
    MATLAB = "matlab"
    PYTHON = "python"


class Language(Choice):
    """The language of generated source code."""

    C = "c"
    GLSL = "glsl"


class DecimalMark(Choice):
    """The decimal mark of a point file."""

    AUTO = "auto"
    POINT = "point"
    COMMA = "comma"


class Basis(Choice):
    """The kind of basis of a kernel."""

    ORTHONORMAL = "orthonormal"
    ECHELON = "echelon"
    EXACT = "exact"
    NONE = "none"


class Iteration(Choice):
    """The iteration towards one vector of a kernel."""

    INVERSE = "inverse"
    AKV = "akv"


class Grading(Choice):
    """How the degree of a surface is counted: in u and in v, or in total."""

    AUTO = "auto"
    TENSOR = "tensor"
    TOTAL = "total"


class SyzygyBasis(Choice):
    """The polynomials that the rows of a representation stand for."""

    BERNSTEIN = "bernstein"
    POWER = "power"


class WhichHits(Choice):
    """Every hit of a ray, or the one with the least t."""

    ALL = "all"
    FIRST = "first"


class HitKind(Choice):
    """Whether two shapes meet at an angle, touch, or coincide along a stretch."""

    CROSSING = "crossing"
    TANGENT = "tangent"
    OVERLAP = "overlap"


class Verdict(Choice):
    """That a topology is proven, or why it is undecided."""

    PROVEN = "proven"
    SINGULAR = "singular"
    WORK_LIMIT = "work_limit"


# The rest never reach the user.


class Layout(Choice):
    ROW_MAJOR = "row_major"
    COLUMN_MAJOR = "column_major"


class OverlapEnd(Choice):
    START = "start"
    END = "end"


class ReportField(Choice):
    METHOD = "method"
    STOP_REASON = "stop_reason"
    WARNINGS = "warnings"
    CONVERGED = "converged"
    ITERATIONS = "iterations"
    RMS_DISTANCE = "rms_distance"
    MAX_DISTANCE = "max_distance"
    RANK = "rank"
    KERNEL_DIMENSION = "kernel_dimension"
    GAP = "gap"


class PreimageFlag(IntFlag):
    IN_DOMAIN = 1
    ISOLATED = 2
