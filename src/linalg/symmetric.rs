//! Symmetric matrices. Only the lower triangle is read.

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

/// A Cholesky factorization, kept for solving.
pub(crate) struct Factored(Matrix);

impl Factored {
    /// `None` if the matrix is not positive definite, which includes holding NaN.
    pub(crate) fn new(mut matrix: Matrix) -> Result<Option<Self>> {
        let Ok(n) = checked_order(&matrix) else { return Ok(None) };
        let (_pass, mut info) = (Pass::new()?, 0);
        // SAFETY: the size is that of `matrix`.
        unsafe { lapack::dpotrf(b'L', n, matrix.as_mut_slice(), n, &mut info) };
        Ok((info == 0).then_some(Self(matrix)))
    }

    /// Replaces `right` by the solution of `matrix · x = right`.
    pub(crate) fn solve(&self, right: &mut [f64]) -> Result<()> {
        assert_eq!(right.len(), self.0.nrows());
        let (n, _pass) = (right.len() as i32, Pass::new()?);
        for op in [b'N', b'T'] {
            // SAFETY: the sizes are those of the factor and `right`.
            unsafe { blas::dtrsv(b'L', op, b'N', n, self.0.as_slice(), n, right, 1) };
        }
        Ok(())
    }

    /// `L⁻¹ · right`, for the lower triangular factor L.
    pub(crate) fn half_solve(&self, mut right: Matrix) -> Result<Matrix> {
        assert_eq!(right.nrows(), self.0.nrows());
        let (m, n, _pass) = (right.nrows() as i32, right.ncols() as i32, Pass::new()?);
        let (a, b) = (self.0.as_slice(), right.as_mut_slice());
        // SAFETY: the sizes are those of the factor and `right`.
        unsafe { blas::dtrsm(b'L', b'L', b'N', b'N', m, n, 1.0, a, m, b, m) };
        Ok(right)
    }

    /// The whole inverse of the matrix.
    pub(crate) fn inverse(&self) -> Result<Matrix> {
        let (mut inverse, n, mut info) = (self.0.clone(), self.0.nrows() as i32, 0);
        let _pass = Pass::new()?;
        // SAFETY: the size is that of `inverse`.
        unsafe { lapack::dpotri(b'L', n, inverse.as_mut_slice(), n, &mut info) };
        status("dpotri", info)?;
        inverse.fill_upper_triangle_with_lower_triangle();
        Ok(inverse)
    }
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
