"""Implicit equations from points and parametric shapes.

`fit`, `implicitize` and `Outline.implicitize` each give an `Implicit`, which answers the queries.
`Parametric` intersects and inverts, `Representation` has the syzygies, and `kernel` finds null
spaces.

Every long call takes `threads`, where 0 means one for each core, and a `progress` callback. Ctrl-C
cancels it. Failures raise a subclass of `Error`.
"""

from . import _library
from ._accumulator import Accumulator
from ._choices import (
    Basis,
    Coordinates,
    DecimalMark,
    FitMethod,
    Grading,
    HitKind,
    ImplicitizeMode,
    Iteration,
    Language,
    Loss,
    OutlineMethod,
    Refinement,
    Shape,
    Syntax,
    SyzygyBasis,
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
from ._hits import Hits, Places
from ._implicit import Implicit
from ._implicitize import implicitize, implicitize_points, implicitize_sampler
from ._kernel import Kernel, KernelVector, exact_kernel, kernel, kernel_vector
from ._outline import Outline
from ._parametric import Parametric
from ._point_file import PointFile, parse_points, read_points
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

__version__ = _library.VERSION

__all__ = [
    "Accumulator",
    "AmbiguousError",
    "Basis",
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
    "Progress",
    "Ranks",
    "Refinement",
    "Report",
    "Representation",
    "RepresentationReport",
    "Shape",
    "Status",
    "SumOfSquares",
    "Syntax",
    "SyzygyBasis",
    "Terms",
    "Topology",
    "UnavailableError",
    "Verdict",
    "WhichHits",
    "exact_kernel",
    "fit",
    "implicitize",
    "implicitize_points",
    "implicitize_sampler",
    "kernel",
    "kernel_vector",
    "parse_points",
    "read_points",
]

for _file in sorted(__import__("pathlib").Path(__file__).parent.glob("_[a-z]*.py")):
    _module = __import__("importlib").import_module(f".{_file.stem}", __name__)
    for _name in set(getattr(_module, "__all__", ())) - set(__all__):
        globals()[_name] = getattr(_module, _name)
        __all__.append(_name)

# Pickles and tracebacks name a class by its module, and only this one is public.
for _name in __all__:
    if isinstance(_public := globals()[_name], type) and _name != "Progress":
        _public.__module__ = __name__
