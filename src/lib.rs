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

pub use error::{Error, ErrorKind, Result};
pub use implicit::certificate::{Certificate, Ellipsoid, Shape, SumOfSquares};
pub use implicitize::outline::OutlineMethod;
pub use io::file::save_file;
pub use parametric::fourier::Outline;

#[allow(unused_imports)]
pub use {
    control::*, fit::piecewise::*, fit::primitive::*, fit::*, geometry::*, implicit::piecewise::*,
    implicit::*, implicitize::interpolation::*, implicitize::*, io::equation::*, io::export::*,
    io::points::*, io::solid::*, kernel::*, linalg::*, parametric::rational::*, poly::*,
    primitive::*, query::intersect::*, query::sections::*, query::solid::*, query::*, solid::*,
    syzygy::*,
};
