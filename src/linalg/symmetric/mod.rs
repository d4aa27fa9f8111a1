//! Symmetric matrices. Only the lower triangle is read.

mod factored;

pub(crate) use factored::Factored;

use super::Matrix;
use super::door::{Pass, checked_order, status, with_workspace};
use crate::error::Result;

/// Eigenvalues in ascending order, and the eigenvectors as columns.
pub(crate) fn symmetric_eigen(mut matrix: Matrix) -> Result<(Vec<f64>, Matrix)> {
    let n = checked_order(&matrix)?;
    let mut values = vec![0.0; matrix.nrows()];
    // SAFETY: the sizes are those of `matrix` and `values`.
    with_workspace("dsyev", |work, length, info| unsafe {
        lapack::dsyev(b'V', b'L', n, matrix.as_mut_slice(), n, &mut values, work, length, info);
    })?;
    Ok((values, matrix))
}

/// The lower triangular L with `L·Lᵀ = matrix`, or `None` if it is not positive definite.
pub(crate) fn cholesky(matrix: Matrix) -> Result<Option<Matrix>> {
    checked_order(&matrix)?;
    let _pass = Pass::new()?;
    Ok(nalgebra_lapack::Cholesky::new(matrix).map(nalgebra_lapack::Cholesky::unpack))
}

/// The rows that Cholesky with pivoting takes from a semidefinite matrix, most independent first,
/// until what is left of the diagonal is at most `tolerance`.
pub(crate) fn pivot_rows(mut matrix: Matrix, tolerance: f64) -> Result<Vec<usize>> {
    let n = checked_order(&matrix)?;
    let (mut pivots, mut work) = (vec![0; matrix.nrows()], vec![0.0; 2 * matrix.nrows()]);
    let (_pass, mut rank, mut info) = (Pass::new()?, 0, 0);
    let a = matrix.as_mut_slice();
    // SAFETY: the arrays have the sizes that dpstrf documents.
    unsafe {
        lapack::dpstrf(b'L', n, a, n, &mut pivots, &mut rank, tolerance, &mut work, &mut info)
    };
    // A positive `info` only says that the rank is not full.
    status("dpstrf", info.min(0))?;
    Ok(pivots[..rank as usize].iter().map(|&pivot| pivot as usize - 1).collect())
}
