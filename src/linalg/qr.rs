//! QR factorizations, whole or in steps short enough to cancel between.

use std::ops::Range;

use super::backend::{self, Routines};
use super::matrix::{Matrix, Op, Submatrix, checked_order, checked_shape, zeros};
use crate::control::Control;
use crate::error::Result;

/// Operations between two chances to cancel: some tens of milliseconds of blocked work.
const STEP_FLOPS: usize = 400_000_000;
/// Entries of a band of rows that stays in a 256 KB cache while it is folded in.
const BAND_ENTRIES: usize = 1 << 15;
/// Columns factored together: LAPACK's block size.
const PANEL: usize = 32;

/// The upper triangular factor R, with `min(rows, columns)` rows. It has the singular values and
/// right singular vectors of `matrix`.
pub(crate) fn triangular_factor(matrix: Matrix) -> Result<Matrix> {
    checked_shape(&matrix)?;
    backend::open()?.triangular_factor(matrix)
}

/// How many rows or columns make one step, if each costs `flops`.
fn step_width(flops: usize) -> usize {
    (STEP_FLOPS / flops.max(1)).max(4)
}

/// The square factor R of a matrix that is never stored whole. `fill` writes the given rows to
/// the top of a band; its entries must be finite.
pub(crate) fn streamed_triangular_factor(
    (rows, columns): (usize, usize),
    mut fill: impl FnMut(Range<usize>, &mut Matrix),
    control: &Control,
) -> Result<Matrix> {
    let mut factor = zeros(columns, columns)?;
    checked_shape(&factor)?;
    let cached = (BAND_ENTRIES / columns).max(8 * PANEL);
    let height = cached.min(step_width(2 * columns * columns)).min(rows).max(1);
    let mut band = zeros(height, columns)?;
    for start in (0..rows).step_by(height) {
        control.report(start as f64 / rows as f64)?;
        let end = rows.min(start + height);
        fill(start..end, &mut band);
        backend::open()?.fold(&mut factor, Submatrix::whole(&mut band).first_rows(end - start))?;
    }
    Ok(factor)
}

/// `matrix = Q·R`, for a matrix with no more columns than rows.
pub(crate) struct SteppedQr {
    packed: Matrix,
    tau: Vec<f64>,
}

impl SteppedQr {
    pub(crate) fn new(mut packed: Matrix, control: &Control) -> Result<Self> {
        let (rows, columns) = checked_shape(&packed)?;
        ensure!(rows >= columns, Internal, "a stepped QR of a wide matrix");
        let mut tau = vec![0.0; columns];
        for start in (0..columns).step_by(PANEL) {
            let end = columns.min(start + PANEL);
            let remaining = &mut packed.as_mut_slice()[start * rows..];
            let (panel, rest) = remaining.split_at_mut((end - start) * rows);
            backend::open()?
                .factor_qr(Submatrix::below(start, panel, rows), &mut tau[start..end])?;
            let q = Reflectors { columns: panel, stride: rows, top: start, tau: &tau[start..end] };
            q.apply(Op::Transposed, rest, rows, control)?;
        }
        Ok(Self { packed, tau })
    }

    /// The transpose of the square factor R.
    pub(crate) fn lower_factor(&self) -> Result<Matrix> {
        let order = self.tau.len();
        let mut lower = zeros(order, order)?;
        for row in 0..order {
            (0..=row).for_each(|column| lower[(row, column)] = self.packed[(column, row)]);
        }
        Ok(lower)
    }

    /// Replaces `vectors` with `Q·vectors`.
    pub(crate) fn multiply(mut self, vectors: &mut Matrix, control: &Control) -> Result<()> {
        let rows = self.packed.nrows();
        ensure!(vectors.nrows() == rows, Internal, "Q and its operand differ in size");
        let columns = self.packed.as_mut_slice();
        let q = Reflectors { columns, stride: rows, top: 0, tau: &self.tau };
        q.apply(Op::Plain, vectors.as_mut_slice(), rows, control)
    }
}

/// An orthogonal matrix Q that acts on the rows from `top`, as the seam stores one.
pub(super) struct Reflectors<'a> {
    /// Whole columns, each `stride` long.
    pub columns: &'a mut [f64],
    pub stride: usize,
    pub top: usize,
    pub tau: &'a [f64],
}

impl Reflectors<'_> {
    /// Applies `op(Q)` to the whole columns in `target`, each `rows` long.
    pub(super) fn apply(
        self,
        op: Op,
        target: &mut [f64],
        rows: usize,
        control: &Control,
    ) -> Result<()> {
        let height = rows - self.top;
        for group in target.chunks_mut(rows * step_width(4 * height * self.tau.len())) {
            control.check()?;
            let stored = Submatrix::below(self.top, self.columns, self.stride).first_rows(height);
            backend::open()?.reflect(
                op,
                stored,
                self.tau,
                Submatrix::below(self.top, group, rows),
            )?;
        }
        Ok(())
    }
}

/// Replaces `vector` with a multiple of `(RᵀR)⁻¹·vector` that does not overflow. If the upper
/// triangular `factor` R is singular, that is a vector of its kernel.
pub(crate) fn solve_normal_direction(factor: &Matrix, vector: &mut [f64]) -> Result<()> {
    let order = checked_order(factor)?;
    ensure!(order == vector.len(), Internal, "R and its operand differ in size");
    let above_diagonal = |j: usize| &factor.as_slice()[j * order..][..j];

    // Rᵀ·y = vector, forward.
    normalize(vector);
    for j in 0..order {
        let known = nalgebra::DVectorView::from(&vector[..j]);
        vector[j] -= known.dot(&nalgebra::DVectorView::from(above_diagonal(j)));
        divide_entry(vector, j, factor[(j, j)]);
    }
    // R·x = y, backward.
    normalize(vector);
    for j in (0..order).rev() {
        divide_entry(vector, j, factor[(j, j)]);
        let solved = vector[j];
        for (entry, above) in vector.iter_mut().zip(above_diagonal(j)) {
            *entry -= solved * above;
        }
    }
    normalize(vector);
    Ok(())
}

/// Divides `vector[j]` by `pivot`. If that would exceed one, the other entries are scaled down
/// instead, which for a zero pivot leaves the unit vector.
fn divide_entry(vector: &mut [f64], j: usize, pivot: f64) {
    let numerator = vector[j];
    if numerator.abs() < pivot.abs() {
        vector[j] = numerator / pivot;
        return;
    }
    let shrink = if pivot == 0.0 { 0.0 } else { (pivot / numerator).abs() };
    vector.iter_mut().for_each(|entry| *entry *= shrink);
    vector[j] = numerator.signum() * pivot.signum();
}

fn normalize(vector: &mut [f64]) {
    let largest = vector.iter().fold(f64::MIN_POSITIVE, |most, entry| most.max(entry.abs()));
    vector.iter_mut().for_each(|entry| *entry /= largest);
}
