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
pub(crate) use checks::{check_finite, checked_degrees, degree_limit};
pub(crate) use formulas::Formulas;
pub(crate) use map::RationalMap;
pub(crate) use patch::{Patch, PatchKind, bernstein_basis};
pub use shape::Parametric;
pub(crate) use whole::{Parameter, Whole};
