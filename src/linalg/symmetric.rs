//! Symmetric matrices. Only the lower triangle is read.

use super::Matrix;
use super::door::{Pass, checked_order, with_workspace};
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
