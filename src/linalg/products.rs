//! Matrix products.

use super::backend::{self, Routines};
use super::matrix::{Matrix, Op, Vector, zeros};
use crate::control::vectorized;
use crate::error::Result;

/// `op(a) · op(b)`.
pub(crate) fn product(a: &Matrix, a_op: Op, b: &Matrix, b_op: Op) -> Result<Matrix> {
    let (rows, inner) = a_op.shape(a);
    let (b_rows, columns) = b_op.shape(b);
    ensure!(inner == b_rows, Internal, "a product of {inner} columns with {b_rows} rows");
    let mut result = zeros(rows, columns)?;
    if !result.is_empty() && inner > 0 {
        backend::open()?.multiply((a, a_op), (b, b_op), &mut result);
    }
    Ok(result)
}

/// `matrix · vector`, in SIMD.
pub(crate) fn apply(matrix: &Matrix, vector: &Vector) -> Vector {
    assert_eq!(matrix.ncols(), vector.len());
    let mut sums = vec![0.0; matrix.nrows()];
    vectorized(
        #[inline(always)]
        || {
            for (column, factor) in
                matrix.as_slice().chunks(sums.len().max(1)).zip(vector.as_slice())
            {
                for (sum, entry) in sums.iter_mut().zip(column) {
                    *sum += entry * factor;
                }
            }
        },
    );
    Vector::from_vec(sums)
}
