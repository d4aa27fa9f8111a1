//! Implicit equations from points, parametric shapes and CAD parts.
//!
//! | To | Start from |
//! |---|---|
//! | fit points, with a proven shape | [`Implicit::fit`] |
//! | implicitize a closed outline | [`Outline`] and [`Implicit::from_outline`] |
//! | implicitize formulas, a Bézier patch or a NURBS span | [`Parametric`] and [`Implicit::from_parametric`] |
//! | evaluate, measure, mesh or save the result | [`Implicit`] |
//! | intersect or invert a parametric shape | [`Intersector`] |
//! | intersect two surfaces | [`Section`] |
//! | fit or recognize a plane, sphere, cylinder, cone or torus | [`Primitive`] |
//! | query a CAD part | [`Solid`] |
//! | keep a formula's constants as symbols | [`SymbolicEquation`] |
//! | build syzygies and matrix representations | [`Representation`] |
//! | find the kernel of a matrix | [`Kernel`] |
//!
//! Every long call takes a [`Control`], which allows threads and can cancel it.
//!
//! Calls from Rust need the default floating-point environment: round to nearest, no traps and no
//! flush-to-zero. The C interface switches to it by itself.

#[macro_use]
mod error;

mod control;
mod exact;
mod ffi;
mod fit;
mod geometry;
mod implicit;
mod implicitize;
mod io;
mod kernel;
mod linalg;
#[cfg(doctest)]
mod manual;
mod parametric;
mod poly;
mod primitive;
mod query;
mod solid;
mod solve;
mod syzygy;
mod topology;
mod zeroset;

pub use control::Control;
pub use error::{Error, ErrorKind, Result};
pub use fit::primitive::{PrimitiveFit, PrimitiveFitOptions};
pub use fit::{Accumulator, Cloud, FitMethod, FitOptions, Loss, Refinement};
pub use geometry::{Bounds, Frame, Jet, Point, Points};
pub use implicit::certificate::{Certificate, Ellipsoid, Shape, SumOfSquares};
pub use implicit::{Implicit, Report};
pub use implicitize::interpolation::{ImplicitizeMode, ImplicitizeOptions, SymbolicEquation};
pub use implicitize::outline::OutlineMethod;
pub use io::equation::{Coordinates, Language, Syntax};
pub use io::export::{ExportFormat, PlotOptions};
pub use io::file::save_file;
pub use io::points::{DecimalMark, PointFile, ReadOptions, Table};
pub use kernel::{
    Kernel, KernelBasis, KernelOptions, KernelVector, KernelVectorMethod, KernelVectorOptions,
    Layout, MatrixView,
};
pub use linalg::Backend;
pub use parametric::fourier::Outline;
pub use parametric::rational::{FormulaOptions, Parametric};
pub use poly::{Exponent, IntegerPolynomial, Polynomial};
pub use primitive::{Primitive, PrimitiveFoot, PrimitiveKind, Recognition, TorusSheet};
pub use query::intersect::{BezierCurves, Hit, HitKind, HitPoint, Intersector, Rays};
pub use query::sections::{
    Branch, BranchKind, Section, SectionDoubt, SectionOptions, SectionSpline, SectionVertex,
};
pub use query::solid::{SolidFoot, SolidMeasures};
pub use query::{
    Comparison, Contours, Curvature, Doubt, DoubtReason, Foot, Measures, Mesh, MeshOptions,
    Polyline, Topology, TopologyPiece,
};
pub use solid::{Face, Solid, SolidOptions};
pub use syzygy::{
    ExactListing, Grading, LineRoots, MatrixRank, Preimage, Representation, RepresentationInfo,
    RepresentationOptions, Syzygy, SyzygyBasis,
};
