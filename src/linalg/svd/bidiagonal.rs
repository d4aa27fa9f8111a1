//! The SVD taken apart, so that it can be cancelled and forms only the vectors that are wanted.
//!
//! Reflectors take the matrix to `Q·B·Pᵀ` with B upper bidiagonal (Golub and Van Loan, *Matrix
//! Computations*, section 5.4). B has the matrix's singular values, and P takes B's right singular
//! vectors to the matrix's.

use super::whole::right_singular_vectors;
use super::{bisection, sweeps};
use crate::control::Control;
use crate::error::Result;
use crate::linalg::backend::seam::BidiagonalSteps;
use crate::linalg::backend::{self, Routines};
use crate::linalg::matrix::{Matrix, Op, Submatrix, checked_shape, zeros};
use crate::linalg::qr::Reflectors;

/// Each column of a panel reads all that is left of the matrix twice. This many entries take some
/// tens of milliseconds.
const STEP_ENTRIES: usize = 24 << 20;
const MAX_PANEL: usize = 16;
/// With so few columns left, panels gain nothing.
const LAST_COLUMNS: usize = 2 * MAX_PANEL;
/// Up to this order LAPACK finds the singular values in some tens of milliseconds.
const UNCANCELLED_ORDER: usize = 1500;

/// `matrix = Q·B·Pᵀ` with B upper bidiagonal, for a matrix with no more columns than rows.
pub(crate) struct Bidiagonal {
    packed: Matrix,
    diagonal: Vec<f64>,
    /// The entries above the diagonal, and a spare one.
    above: Vec<f64>,
    tau_p: Vec<f64>,
}

impl Bidiagonal {
    /// The entries must be scaled to about one, since nothing here guards against overflow.
    pub(crate) fn new(mut packed: Matrix, control: &Control) -> Result<Self> {
        let (rows, columns) = checked_shape(&packed)?;
        ensure!(rows >= columns, Internal, "a bidiagonal form of a wide matrix");
        let [mut diagonal, mut above, mut tau_q, mut tau_p] = [(); 4].map(|()| vec![0.0; columns]);
        let mut start = 0;
        while start < columns {
            let mut end = columns;
            if columns - start > LAST_COLUMNS {
                control.report(1.0 - (1.0 - start as f64 / columns as f64).powi(3))?;
                let entries_left = (rows - start) * (columns - start);
                end = start + (STEP_ENTRIES / entries_left).clamp(1, MAX_PANEL);
            }
            let steps = BidiagonalSteps {
                diagonal: &mut diagonal[start..end],
                above: &mut above[start..end],
                tau_q: &mut tau_q[start..end],
                tau_p: &mut tau_p[start..end],
            };
            let rest = Submatrix::below(start, &mut packed.as_mut_slice()[start * rows..], rows);
            backend::open()?.bidiagonalize(rest, steps)?;
            start = end;
        }
        Ok(Self { packed, diagonal, above, tau_p })
    }

    /// The singular values, largest first.
    pub(crate) fn singular_values(&self, control: &Control) -> Result<Vec<f64>> {
        if self.diagonal.len() <= UNCANCELLED_ORDER {
            let found = backend::open()?.bidiagonal_values(&self.diagonal, &self.above)?;
            if let Some(values) = found {
                return Ok(values);
            }
        }
        bisection::singular_values(&self.diagonal, &self.above, control)
    }

    /// As columns, an orthonormal basis of the right singular vectors of `values[rank..]`.
    pub(crate) fn trailing_vectors(
        self,
        values: &[f64],
        rank: usize,
        control: &Control,
    ) -> Result<Matrix> {
        let order = self.diagonal.len();
        if rank == order {
            return zeros(order, 0);
        }
        let swept = sweeps::trailing_vectors(&self.diagonal, &self.above, values, rank, control)?;
        let mut vectors = swept.map_or_else(|| self.trailing_of_all_vectors(rank), Ok)?;
        self.apply_p(&mut vectors, control)?;
        Ok(vectors)
    }

    /// For values with too small a gap to be swept apart.
    fn trailing_of_all_vectors(&self, rank: usize) -> Result<Matrix> {
        let order = self.diagonal.len();
        let mut b = zeros(order, order)?;
        b.set_partial_diagonal(self.diagonal.iter().copied());
        b.columns_range_mut(1..).set_partial_diagonal(self.above.iter().copied());
        let (_, vectors) = right_singular_vectors(b)?;
        Ok(vectors.remove_columns(0, rank))
    }

    fn apply_p(mut self, vectors: &mut Matrix, control: &Control) -> Result<()> {
        let (rows, order) = self.packed.shape();
        if order == 1 {
            return Ok(());
        }
        // P's reflectors lie in the rows. Q's are not needed, so they can move to the columns.
        for j in 0..order {
            for i in j + 1..order {
                self.packed[(i, j)] = self.packed[(j, i)];
            }
            if j % MAX_PANEL == MAX_PANEL - 1 {
                control.check()?;
            }
        }
        let columns = &mut self.packed.as_mut_slice()[..rows * (order - 1)];
        let p = Reflectors { columns, stride: rows, top: 1, tau: &self.tau_p[..order - 1] };
        p.apply(Op::Plain, vectors.as_mut_slice(), order, control)
    }
}
