//! The back end's decompositions of a symmetric matrix.

use crate::error::Result;
use crate::linalg::backend::{self, Routines};
use crate::linalg::matrix::{Matrix, checked_order};

/// Eigenvalues in ascending order, and the eigenvectors as columns.
pub(crate) fn symmetric_eigen(matrix: Matrix) -> Result<(Vec<f64>, Matrix)> {
    checked_order(&matrix)?;
    backend::open()?.symmetric_eigen(matrix)
}

/// The lower triangular L with `L·Lᵀ = matrix`, or `None` if it is not positive definite.
pub(crate) fn cholesky(matrix: Matrix) -> Result<Option<Matrix>> {
    checked_order(&matrix)?;
    backend::open()?.cholesky(matrix)
}

/// The rows that Cholesky with pivoting takes from a semidefinite matrix, most independent first,
/// until what is left of the diagonal is at most `tolerance`.
pub(crate) fn pivot_rows(matrix: Matrix, tolerance: f64) -> Result<Vec<usize>> {
    checked_order(&matrix)?;
    backend::open()?.cholesky_pivots(matrix, tolerance)
}
