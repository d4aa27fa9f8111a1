//! The SVD in one step, for matrices that are too small to need cancelling.

use crate::error::Result;
use crate::linalg::backend::seam::{SingularVectors, Svd};
use crate::linalg::backend::{self, Routines};
use crate::linalg::matrix::{Matrix, checked_shape};
use crate::linalg::qr::triangular_factor;

/// The SVD with `min(rows, columns)` singular vectors on each side.
pub(crate) fn thin_svd(matrix: Matrix) -> Result<Svd> {
    decompose(matrix, SingularVectors::Thin)
}

/// The SVD with square `u` and `vt`. For tall input, prefer [`right_singular_vectors`].
pub(crate) fn full_svd(matrix: Matrix) -> Result<Svd> {
    decompose(matrix, SingularVectors::Full)
}

pub(crate) fn singular_values(matrix: Matrix) -> Result<Vec<f64>> {
    Ok(decompose(matrix, SingularVectors::None)?.values)
}

/// One singular value per column (zeros pad a wide matrix), and the right singular vectors as
/// columns. Tall input goes through QR first, so its large U is never formed.
pub(crate) fn right_singular_vectors(matrix: Matrix) -> Result<(Vec<f64>, Matrix)> {
    let columns = matrix.ncols();
    let short = if matrix.nrows() > columns { triangular_factor(matrix)? } else { matrix };
    let Svd { mut values, vt: mut vectors, .. } = full_svd(short)?;
    values.resize(columns, 0.0);
    vectors.transpose_mut();
    Ok((values, vectors))
}

fn decompose(matrix: Matrix, wanted: SingularVectors) -> Result<Svd> {
    checked_shape(&matrix)?;
    backend::open()?.svd(matrix, wanted)
}
