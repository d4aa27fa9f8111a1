"""Implicit equations from points and parametric shapes.

`fit`, `implicitize` and `Outline.implicitize` each give an `Implicit`, which answers the queries.
`Parametric` intersects and inverts, `Representation` has the syzygies, and `kernel` finds null
spaces.

Every long call takes `threads`, where 0 means one for each core, and a `progress` callback. Ctrl-C
cancels it. Failures raise a subclass of `Error`.
"""

from . import _library
from ._accumulator import Accumulator
from ._backend import backend
from ._choices import (
    Backend,
    Basis,
    BranchKind,
    Coordinates,
    DecimalMark,
    ExactListing,
    FitMethod,
    Grading,
    HitKind,
    ImplicitizeMode,
    Iteration,
    Language,
    Loss,
    OutlineMethod,
    PrimitiveKind,
    Refinement,
    Shape,
    Syntax,
    SyzygyBasis,
    TorusSheet,
    Verdict,
    WhichHits,
)
from ._control import Progress
from ._drawing import Contours, Mesh, Polyline
from ._errors import (
    AmbiguousError,
    CancelledError,
    DegenerateError,
    Error,
    FileError,
    InternalError,
    InvalidArgumentError,
    LimitExceededError,
    NewerFormatError,
    NotCertifiedError,
    NotConvergedError,
    NotFiniteError,
    OutOfMemoryError,
    ParseError,
    Status,
    UnavailableError,
)
from ._fit import FitOptions, fit
from ._hits import Hits, Places, intersect_bezier_pairs
from ._implicit import Implicit
from ._implicitize import implicitize, implicitize_points, implicitize_sampler
from ._kernel import Kernel, KernelVector, exact_kernel, kernel, kernel_vector
from ._outline import Outline
from ._parametric import Parametric
from ._point_file import PointFile, parse_points, read_points
from ._primitive import Primitive, PrimitiveDistances
from ._primitive_sources import PrimitiveFit, Recognition, fit_primitive, recognize
from ._representation import MuBasis, Representation, RepresentationReport
from ._representation_queries import LineRoots, Preimage, Ranks
from ._results import (
    Certificate,
    Comparison,
    Curvatures,
    Derivatives,
    Distances,
    Ellipsoid,
    Frame,
    Measures,
    Piece,
    Report,
    SumOfSquares,
    Terms,
    Topology,
)
from ._sections import Branch, Section, SectionDoubt, SectionSpline
from ._solid import Face, Solid, SolidDistances, SolidMeasures
from ._symbolic import SymbolicEquation

__version__ = _library.VERSION

__all__ = [
    "Accumulator",
    "AmbiguousError",
    "Backend",
    "Basis",
    "Branch",
    "BranchKind",
    "CancelledError",
    "Certificate",
    "Comparison",
    "Contours",
    "Coordinates",
    "Curvatures",
    "DecimalMark",
    "DegenerateError",
    "Derivatives",
    "Distances",
    "Ellipsoid",
    "Error",
    "ExactListing",
    "Face",
    "FileError",
    "FitMethod",
    "FitOptions",
    "Frame",
    "Grading",
    "HitKind",
    "Hits",
    "Implicit",
    "ImplicitizeMode",
    "InternalError",
    "InvalidArgumentError",
    "Iteration",
    "Kernel",
    "KernelVector",
    "Language",
    "LimitExceededError",
    "LineRoots",
    "Loss",
    "Measures",
    "Mesh",
    "MuBasis",
    "NewerFormatError",
    "NotCertifiedError",
    "NotConvergedError",
    "NotFiniteError",
    "OutOfMemoryError",
    "Outline",
    "OutlineMethod",
    "Parametric",
    "ParseError",
    "Piece",
    "Places",
    "PointFile",
    "Polyline",
    "Preimage",
    "Primitive",
    "PrimitiveDistances",
    "PrimitiveFit",
    "PrimitiveKind",
    "Progress",
    "Ranks",
    "Recognition",
    "Refinement",
    "Report",
    "Representation",
    "RepresentationReport",
    "Section",
    "SectionDoubt",
    "SectionSpline",
    "Shape",
    "Solid",
    "SolidDistances",
    "SolidMeasures",
    "Status",
    "SumOfSquares",
    "SymbolicEquation",
    "Syntax",
    "SyzygyBasis",
    "Terms",
    "Topology",
    "TorusSheet",
    "UnavailableError",
    "Verdict",
    "WhichHits",
    "backend",
    "exact_kernel",
    "fit",
    "fit_primitive",
    "implicitize",
    "implicitize_points",
    "implicitize_sampler",
    "intersect_bezier_pairs",
    "kernel",
    "kernel_vector",
    "parse_points",
    "read_points",
    "recognize",
]

# Pickles and tracebacks name a class by its module, and only this one is public.
for _name in __all__:
    if isinstance(_public := globals()[_name], type) and _name != "Progress":
        _public.__module__ = __name__
