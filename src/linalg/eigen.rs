//! Generalized eigenvalue problems.

use num_complex::Complex64;

use super::backend::{self, Routines};
use super::matrix::{Matrix, checked_order};
use crate::error::Result;

/// The pairs `(α, β)` for which `β·a − α·b` is singular, by QZ. An infinite eigenvalue has β = 0.
pub(crate) fn generalized_eigenvalues(a: Matrix, b: Matrix) -> Result<Vec<(Complex64, f64)>> {
    let is_pencil = checked_order(&a)? == checked_order(&b)?;
    ensure!(is_pencil, Internal, "the matrices of a pencil differ in size");
    backend::open()?.generalized_eigenvalues(a, b)
}
