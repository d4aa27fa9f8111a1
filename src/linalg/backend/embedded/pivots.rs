//! The pivots of Cholesky with diagonal pivoting. faer's routine has a fixed tolerance, and refuses
//! the slightly negative diagonal that rounding leaves in a semidefinite matrix.
//!
//! Step k moves the largest entry `d` of the remaining diagonal to row k. The new column of L is
//! `(A − L·Lᵀ)·eₖ / √d`, and its squares come off the diagonal. See Higham, *Accuracy and Stability
//! of Numerical Algorithms*, section 10.3.

use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::reborrow::Reborrow;
use faer::{Accum, Par};

use super::bridge::{add_product, view_mut};
use crate::linalg::matrix::Matrix;

/// Columns of L that are kept before they are taken from A in one product, as in LAPACK's dpstrf.
const PANEL: usize = 64;

pub(super) fn cholesky_pivots(mut a: Matrix, tolerance: f64) -> Vec<usize> {
    let order = a.nrows();
    let mut diagonal = a.diagonal();
    let mut rows: Vec<usize> = (0..order).collect();
    for k in 0..order {
        let (offset, d) = diagonal.rows_range(k..).argmax();
        if d <= tolerance.max(0.0) {
            rows.truncate(k);
            break;
        }
        let panel_start = k - k % PANEL;
        exchange(&mut a, panel_start, k, k + offset);
        diagonal.swap_rows(k, k + offset);
        rows.swap(k, k + offset);

        // Column k of L, below the diagonal.
        let (l, column) =
            view_mut(&mut a).get_mut(k.., panel_start..k + 1).split_at_col_mut(k - panel_start);
        let (row_k, below) = l.rb().split_at_row(1);
        add_product(column.get_mut(1.., ..), -1.0, below, row_k.transpose());
        let scale = d.sqrt().recip();
        let entries = &mut a.as_mut_slice()[k * order..][k + 1..order];
        for (entry, left) in entries.iter_mut().zip(&mut diagonal.as_mut_slice()[k + 1..]) {
            *entry *= scale;
            *left -= *entry * *entry;
        }

        if k + 1 == panel_start + PANEL {
            subtract_panel(&mut a, panel_start);
        }
    }
    rows
}

/// Exchanges rows and columns `k ≤ p` below the diagonal, from the column `first` on.
fn exchange(a: &mut Matrix, first: usize, k: usize, p: usize) {
    (first..k).for_each(|j| a.swap((k, j), (p, j)));
    (k + 1..p).for_each(|i| a.swap((i, k), (p, i)));
    (p + 1..a.nrows()).for_each(|i| a.swap((i, k), (i, p)));
}

/// Takes `L·Lᵀ`, for the panel of L from the column `start`, off the triangle that is left.
fn subtract_panel(a: &mut Matrix, start: usize) {
    let (l, rest) = view_mut(a).get_mut(start + PANEL.., start..).split_at_col_mut(PANEL);
    let lower = BlockStructure::TriangularLower;
    let full = BlockStructure::Rectangular;
    let l = l.rb();
    triangular::matmul(rest, lower, Accum::Add, l, full, l.transpose(), full, -1.0, Par::Seq);
}
