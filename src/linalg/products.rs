//! Matrix products.

use super::door::{Pass, zeros};
use super::{Matrix, Vector};
use crate::error::Result;

/// Whether an operand is used as stored or transposed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Op {
    Plain,
    Transposed,
}

impl Op {
    pub(super) fn letter(self) -> u8 {
        if self == Op::Plain { b'N' } else { b'T' }
    }

    fn shape(self, matrix: &Matrix) -> (usize, usize) {
        if self == Op::Plain { matrix.shape() } else { (matrix.ncols(), matrix.nrows()) }
    }
}

/// `op(a) · op(b)`.
pub(crate) fn product(a: &Matrix, a_op: Op, b: &Matrix, b_op: Op) -> Result<Matrix> {
    let ((rows, inner), (b_rows, columns)) = (a_op.shape(a), b_op.shape(b));
    ensure!(inner == b_rows, Internal, "a product of {inner} columns with {b_rows} rows");
    let mut result = zeros(rows, columns)?;
    if result.is_empty() || inner == 0 {
        return Ok(result);
    }
    let (m, n, k) = (rows as i32, columns as i32, inner as i32);
    let (lda, ldb) = (a.nrows() as i32, b.nrows() as i32);
    let (a, b, c) = (a.as_slice(), b.as_slice(), result.as_mut_slice());
    let _pass = Pass::new()?;
    // SAFETY: the sizes are those of the three matrices.
    unsafe { blas::dgemm(a_op.letter(), b_op.letter(), m, n, k, 1.0, a, lda, b, ldb, 0.0, c, m) };
    Ok(result)
}

/// `matrix · vector`, in SIMD.
pub(crate) fn apply(matrix: &Matrix, vector: &Vector) -> Vector {
    assert_eq!(matrix.ncols(), vector.len());
    let mut sums = vec![0.0; matrix.nrows()];
    pulp::Arch::new().dispatch(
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
