//! Singular values first, and then only the singular vectors that span the kernel.

use super::matrix::{Layout, MatrixView, Scaled};
use crate::control::Control;
use crate::error::Result;
use crate::linalg::{Bidiagonal, Matrix, SteppedQr, zeros};

/// The singular values of a matrix, and what it takes to form its kernel at any rank.
pub(crate) struct Spectrum {
    /// Of the scaled matrix, largest first: one per row or column, whichever are fewer.
    pub(super) scaled_values: Vec<f64>,
    factor: f64,
    columns: usize,
    core: Bidiagonal,
    /// For a wide matrix, which is `[core 0]·Qᵀ`.
    rotation: Option<SteppedQr>,
}

impl Spectrum {
    pub(crate) fn new(matrix: &Matrix, control: &Control) -> Result<Self> {
        let (rows, columns) = matrix.shape();
        let view = MatrixView::new(matrix.as_slice(), rows, columns, Layout::ColumnMajor)?;
        Self::of(&Scaled::new(view, control)?, control)
    }

    pub(super) fn of(matrix: &Scaled, control: &Control) -> Result<Self> {
        let columns = matrix.view.columns;
        let (core, rotation) = if matrix.view.rows < columns {
            let qr = SteppedQr::new(matrix.transposed().copy(control)?, control)?;
            (qr.lower_factor()?, Some(qr))
        } else {
            (matrix.compact(control)?, None)
        };
        let core = Bidiagonal::new(core, control)?;
        let scaled_values = core.singular_values(control)?;
        Ok(Self { scaled_values, factor: matrix.factor, columns, core, rotation })
    }

    /// The singular values, largest first: one per row or column, whichever are fewer.
    pub(crate) fn values(&self) -> Vec<f64> {
        self.scaled_values.iter().map(|value| value / self.factor).collect()
    }

    /// As columns, an orthonormal basis of the kernel that the matrix has at this rank.
    pub(crate) fn kernel(self, rank: usize, control: &Control) -> Result<Matrix> {
        let inner = self.core.trailing_vectors(&self.scaled_values, rank, control)?;
        let Some(rotation) = self.rotation else { return Ok(inner) };
        let mut vectors = zeros(self.columns, self.columns - rank)?;
        vectors.view_mut((0, 0), inner.shape()).copy_from(&inner);
        (inner.nrows()..self.columns).for_each(|row| vectors[(row, row - rank)] = 1.0);
        rotation.multiply(&mut vectors, control)?;
        Ok(vectors)
    }
}

/// Settles the free sign of a vector: its largest entry is positive.
pub(super) fn orient(vector: &mut [f64]) {
    let largest =
        vector.iter().fold(0.0, |most: f64, &x| if x.abs() > most.abs() { x } else { most });
    // Adding zero turns -0 into 0.
    vector.iter_mut().for_each(|entry| *entry = *entry * largest.signum() + 0.0);
}
