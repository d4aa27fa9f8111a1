//! Rational curves and surfaces: formulas, coefficient arrays, Bézier patches and NURBS.

mod analytic;
mod chart;
mod checks;
mod construct;
mod divisor;
mod formulas;
mod map;
mod net;
mod patch;
mod shape;
mod spline;
mod triangle;
mod whole;

pub use super::formula::FormulaOptions;
pub(crate) use chart::{Axis, Chart, Piece};
pub(crate) use checks::{MAX_CURVE_DEGREE, MAX_SURFACE_DEGREE, check_finite, checked_degrees};
pub(crate) use map::RationalMap;
pub(crate) use patch::{Patch, PatchKind, bernstein_basis};
pub use shape::Parametric;
pub(crate) use spline::SplineArrays;
pub(crate) use whole::{Parameter, Whole};
