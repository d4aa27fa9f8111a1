//! Singular value decompositions. Singular values come largest first.

mod bidiagonal;
mod bisection;
mod sweeps;

pub(crate) use bidiagonal::Bidiagonal;

use super::door::{checked_shape, with_workspace, zeros};
use super::{Matrix, triangular_factor};
use crate::error::Result;

/// `matrix = u · diag(values) · vt`.
pub(crate) struct Svd {
    pub u: Matrix,
    pub values: Vec<f64>,
    pub vt: Matrix,
}

/// The SVD with `min(rows, columns)` singular vectors on each side.
pub(crate) fn thin_svd(matrix: Matrix) -> Result<Svd> {
    decompose(matrix, b'S')
}

/// The SVD with square `u` and `vt`. For tall input, prefer [`right_singular_vectors`].
pub(crate) fn full_svd(matrix: Matrix) -> Result<Svd> {
    decompose(matrix, b'A')
}

pub(crate) fn singular_values(matrix: Matrix) -> Result<Vec<f64>> {
    Ok(decompose(matrix, b'N')?.values)
}

/// One singular value per column (zeros pad a wide matrix), and the right singular vectors as
/// columns. Tall input goes through QR first, so its large U is never formed.
pub(crate) fn right_singular_vectors(matrix: Matrix) -> Result<(Vec<f64>, Matrix)> {
    let columns = matrix.ncols();
    let matrix = if matrix.nrows() > columns { triangular_factor(matrix)? } else { matrix };
    let Svd { mut values, mut vt, .. } = full_svd(matrix)?;
    values.resize(columns, 0.0);
    vt.transpose_mut();
    Ok((values, vt))
}

fn decompose(mut matrix: Matrix, job: u8) -> Result<Svd> {
    let (m, n) = checked_shape(&matrix)?;
    let (rows, columns) = matrix.shape();
    let least = rows.min(columns);
    let (mut u, mut vt) = match job {
        b'A' => (zeros(rows, rows)?, zeros(columns, columns)?),
        b'S' => (zeros(rows, least)?, zeros(least, columns)?),
        _ => (zeros(1, 1)?, zeros(1, 1)?),
    };
    let (ldu, ldvt) = (u.nrows() as i32, vt.nrows() as i32);
    let (mut values, mut integers) = (vec![0.0; least], vec![0; 8 * least]);
    // SAFETY: the arrays have the sizes that dgesdd documents for `job`.
    with_workspace("dgesdd", |work, length, info| unsafe {
        let (a, u, vt) = (matrix.as_mut_slice(), u.as_mut_slice(), vt.as_mut_slice());
        let iwork = &mut integers;
        lapack::dgesdd(job, m, n, a, m, &mut values, u, ldu, vt, ldvt, work, length, iwork, info);
    })?;
    Ok(Svd { u, values, vt })
}
