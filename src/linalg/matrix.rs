//! Dense matrices, and the checks made before a back end sees one.
//!
//! One infinity hangs LAPACK's SVD, and empty input makes reference LAPACK exit the process.

use crate::control::limits::MAX_MATRIX_ENTRIES;
use crate::control::memory;
use crate::error::Result;

/// A dense matrix, stored by columns.
pub(crate) type Matrix = nalgebra::DMatrix<f64>;
/// A dense column.
pub(crate) type Vector = nalgebra::DVector<f64>;

/// Whether an operand is used as stored or transposed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Op {
    Plain,
    Transposed,
}

impl Op {
    pub(super) fn shape(self, matrix: &Matrix) -> (usize, usize) {
        if self == Op::Plain { matrix.shape() } else { (matrix.ncols(), matrix.nrows()) }
    }
}

/// The lower rows of some adjacent columns of a matrix.
pub(super) struct Submatrix<'a> {
    /// From the top left entry to the end of the last column.
    entries: &'a mut [f64],
    rows: usize,
    columns: usize,
    stride: usize,
}

impl<'a> Submatrix<'a> {
    /// Rows `top..` of the whole columns in `entries`, which are `stride` long.
    pub(super) fn below(top: usize, entries: &'a mut [f64], stride: usize) -> Self {
        assert!(top < stride && !entries.is_empty() && entries.len().is_multiple_of(stride));
        let columns = entries.len() / stride;
        Self { entries: &mut entries[top..], rows: stride - top, columns, stride }
    }

    pub(super) fn whole(matrix: &'a mut Matrix) -> Self {
        let stride = matrix.nrows();
        Self::below(0, matrix.as_mut_slice(), stride)
    }

    /// The same, without the rows from `rows` on.
    pub(super) fn first_rows(self, rows: usize) -> Self {
        Self { rows: rows.min(self.rows), ..self }
    }

    pub(super) fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// The entries, and the distance between two columns.
    pub(super) fn into_storage(self) -> (&'a mut [f64], usize) {
        (self.entries, self.stride)
    }
}

/// A zero matrix, or a status if it is too large.
pub(crate) fn zeros(rows: usize, columns: usize) -> Result<Matrix> {
    ensure!(
        rows.saturating_mul(columns).max(rows).max(columns) <= MAX_MATRIX_ENTRIES,
        LimitExceeded,
        "a {rows}×{columns} matrix is past the limit of {MAX_MATRIX_ENTRIES} entries"
    );
    Ok(Matrix::from_vec(rows, columns, memory::filled(0.0, rows * columns)?))
}

/// The first `min(rows, columns)` rows of `matrix`, with zeros below the diagonal.
pub(super) fn upper_triangle(matrix: &Matrix) -> Result<Matrix> {
    let (rows, columns) = matrix.shape();
    let mut triangle = zeros(rows.min(columns), columns)?;
    for (j, mut column) in triangle.column_iter_mut().enumerate() {
        let height = column.len().min(j + 1);
        column.rows_mut(0, height).copy_from(&matrix.view((0, j), (height, 1)));
    }
    Ok(triangle)
}

/// The rows and columns of a matrix that a back end can take: not empty, not too large, finite.
pub(super) fn checked_shape(matrix: &Matrix) -> Result<(usize, usize)> {
    let (rows, columns) = matrix.shape();
    ensure!(!matrix.is_empty(), InvalidArgument, "the matrix is empty ({rows}×{columns})");
    ensure!(matrix.len() <= MAX_MATRIX_ENTRIES, LimitExceeded, "the matrix is too large");
    ensure!(is_finite(matrix), NotFinite, "a matrix holds NaN or infinity; rescale the input");
    Ok((rows, columns))
}

/// The order of a square matrix that a back end can take.
pub(super) fn checked_order(matrix: &Matrix) -> Result<usize> {
    let (rows, columns) = checked_shape(matrix)?;
    ensure!(rows == columns, Internal, "a {rows}×{columns} matrix is not square");
    Ok(rows)
}

pub(super) fn is_finite(matrix: &Matrix) -> bool {
    // Without an early exit, the loop is vectorized.
    matrix.as_slice().iter().fold(true, |all, entry| all & entry.is_finite())
}
