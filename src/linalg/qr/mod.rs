//! QR factorizations.

mod steps;

pub(crate) use steps::*;

use super::Matrix;
use super::door::{checked_shape, with_workspace, zeros};
use crate::error::Result;

/// The upper triangular factor R, with `min(rows, columns)` rows. It has the singular values and
/// right singular vectors of `matrix`.
pub(crate) fn triangular_factor(mut matrix: Matrix) -> Result<Matrix> {
    let (m, n) = checked_shape(&matrix)?;
    let mut tau = vec![0.0; m.min(n) as usize];
    // SAFETY: the sizes are those of `matrix` and `tau`.
    with_workspace("dgeqrf", |work, length, info| unsafe {
        lapack::dgeqrf(m, n, matrix.as_mut_slice(), m, &mut tau, work, length, info);
    })?;
    let mut factor = zeros(tau.len(), matrix.ncols())?;
    for column in 0..matrix.ncols() {
        for row in 0..tau.len().min(column + 1) {
            factor[(row, column)] = matrix[(row, column)];
        }
    }
    Ok(factor)
}
