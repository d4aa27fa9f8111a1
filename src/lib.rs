//! Implicit equations from points and parametric shapes.
//!
//! | To | Start from |
//! |---|---|
//! | fit points, with a proven shape | [`Implicit::fit`] |
//! | implicitize a closed outline | [`Outline`] and [`Implicit::from_outline`] |
//! | implicitize formulas, a Bézier patch or a NURBS span | [`Parametric`] and [`Implicit::from_parametric`] |
//! | evaluate, measure, mesh or save the result | [`Implicit`] |
//! | intersect or invert a parametric shape | [`Intersector`] |
//! | build syzygies and matrix representations | [`Representation`] |
//! | find the kernel of a matrix | [`Kernel`] |
//!
//! Every long call takes a [`Control`], which allows threads and can cancel it.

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
mod query;
mod solve;
mod syzygy;
mod topology;

pub use control::Control;
pub use error::{Error, ErrorKind, Result};
pub use fit::{Accumulator, Cloud, FitMethod, FitOptions, Loss, Refinement};
pub use geometry::{Bounds, Frame, Jet, Point, Points};
pub use implicit::certificate::{Certificate, Ellipsoid, Shape, SumOfSquares};
pub use implicit::{Implicit, Report};
pub use implicitize::interpolation::{ImplicitizeMode, ImplicitizeOptions};
pub use implicitize::outline::OutlineMethod;
pub use io::equation::{Coordinates, Language, Syntax};
pub use io::export::{ExportFormat, PlotOptions};
pub use io::file::save_file;
pub use io::points::{DecimalMark, PointFile, ReadOptions, Table};
pub use kernel::{
    Kernel, KernelBasis, KernelOptions, KernelVector, KernelVectorMethod, KernelVectorOptions,
    Layout, MatrixView,
};
pub use parametric::{fourier::Outline, rational::Parametric};
pub use poly::{Exponent, IntegerPolynomial, Polynomial};
pub use query::intersect::{Hit, HitKind, HitPoint, Intersector, Rays};
pub use query::measure::{
    Comparison, Contours, Curvature, Foot, Measures, Mesh, MeshOptions, Polyline,
};
pub use query::topology::{Doubt, DoubtReason, Topology, TopologyPiece};
pub use syzygy::{
    Grading, LineRoots, MatrixRank, Preimage, Representation, RepresentationInfo,
    RepresentationOptions, Syzygy, SyzygyBasis,
};
