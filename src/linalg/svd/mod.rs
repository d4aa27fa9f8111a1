//! Singular value decompositions. Singular values come largest first.

mod bidiagonal;
mod bisection;
mod sweeps;
mod whole;

pub(crate) use bidiagonal::Bidiagonal;
pub(crate) use whole::*;
