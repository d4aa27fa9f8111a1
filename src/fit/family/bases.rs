//! Changes of basis.

use crate::error::Result;
use crate::linalg::Op::{Plain, Transposed};
use crate::linalg::{Matrix, product, solve, triangular_factor};

/// `map · gram · mapᵀ`, exactly symmetric.
pub(super) fn congruent(map: &Matrix, gram: &Matrix) -> Result<Matrix> {
    let mut result = product(&product(map, Plain, gram, Plain)?, Plain, map, Transposed)?;
    result.fill_upper_triangle_with_lower_triangle();
    Ok(result)
}

/// Orthonormal columns that span those of `matrix`, and the matrix that makes them from it.
pub(super) fn orthonormalized(matrix: Matrix) -> Result<(Matrix, Matrix)> {
    let change = inverse(triangular_factor(matrix.clone())?)?;
    Ok((product(&matrix, Plain, &change, Plain)?, change))
}

pub(super) fn inverse(matrix: Matrix) -> Result<Matrix> {
    let identity = Matrix::identity(matrix.nrows(), matrix.nrows());
    solve(matrix, identity)?.ok_or_else(|| {
        error!(NotConverged, "the data is too small within its enclosure; use a tighter one")
    })
}
