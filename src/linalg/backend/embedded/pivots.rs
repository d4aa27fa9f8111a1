//! The pivots of Cholesky with diagonal pivoting. faer's routine has a fixed tolerance, and refuses
//! the slightly negative diagonal that rounding leaves in a semidefinite matrix.
//!
//! Each step takes the largest entry `d` of the remaining diagonal, at row `p`. The new column of L
//! is `(A − L·Lᵀ)·eₚ / √d`, and its squares come off the diagonal. See Higham, *Accuracy and
//! Stability of Numerical Algorithms*, section 10.3.

use faer::reborrow::{Reborrow, ReborrowMut};

use super::bridge::{add_product, view, view_mut};
use crate::error::Result;
use crate::linalg::matrix::{Matrix, zeros};

/// Columns of L that are kept before they are taken from A in one product, as in LAPACK's dpstrf.
const PANEL: usize = 64;

pub(super) fn cholesky_pivots(mut a: Matrix, tolerance: f64) -> Result<Vec<usize>> {
    let order = a.nrows();
    a.fill_upper_triangle_with_lower_triangle();
    let mut diagonal = a.diagonal();
    let mut panel = zeros(order, PANEL.min(order))?;
    let mut pivots = Vec::new();
    while pivots.len() < order {
        let (p, d) = diagonal.argmax();
        if d <= tolerance.max(0.0) {
            break;
        }
        let kept = pivots.len() % PANEL;
        pivots.push(p);

        let (l, mut column) = view_mut(&mut panel).get_mut(.., ..kept + 1).split_at_col_mut(kept);
        column.copy_from(view(&a).get(.., p..p + 1));
        add_product(column.rb_mut(), -1.0, l.rb(), l.rb().get(p..p + 1, ..).transpose());
        let scale = d.sqrt().recip();
        for (entry, left) in panel.column_mut(kept).iter_mut().zip(&mut diagonal) {
            *entry *= scale;
            *left -= *entry * *entry;
        }
        diagonal[p] = f64::NEG_INFINITY;

        if kept + 1 == PANEL {
            add_product(view_mut(&mut a), -1.0, view(&panel), view(&panel).transpose());
        }
    }
    Ok(pivots)
}
