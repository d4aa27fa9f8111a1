//! A few steps of Golub and Kahan's bidiagonalization. faer's runs to the end, and so cannot be
//! cancelled; it takes the last steps, for which it is faster.
//!
//! Each reflector changes the matrix by rank one. As in Dongarra, Sorensen and Hammarling, "Block
//! reduction of matrices to condensed forms" (1989), these changes are put off: the matrix stands
//! for `A − left·rightᵀ`, and they are made in one product at the end.

use faer::linalg::svd::bidiag;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{MatMut, Par};

use super::bridge::{Scratch, add_product, multiply_into, view, view_mut};
use super::householder::make_reflector;
use super::matvec::add_matvec;
use crate::error::Result;
use crate::linalg::backend::seam::BidiagonalSteps;
use crate::linalg::matrix::{Matrix, zeros};

pub(super) fn reduce(mut a: MatMut<f64>, steps: BidiagonalSteps) -> Result<()> {
    let (rows, columns) = a.shape();
    let width = steps.diagonal.len();
    if width == columns {
        return reduce_to_the_end(a, steps);
    }
    let mut left = zeros(rows, 2 * width)?;
    let mut right = zeros(columns, 2 * width)?;
    for i in 0..width {
        (steps.diagonal[i], steps.tau_q[i]) =
            reflect_column(a.rb_mut(), (i, i), [&mut left, &mut right], 2 * i)?;
        // A row is a column of the transpose, which stands for `Aᵀ − right·leftᵀ`.
        let transpose = a.rb_mut().transpose_mut();
        (steps.above[i], steps.tau_p[i]) =
            reflect_column(transpose, (i + 1, i), [&mut right, &mut left], 2 * i + 1)?;
    }
    let [left, right] = [&left, &right].map(|factor| view(factor).get(width.., ..));
    add_product(a.get_mut(width.., width..), -1.0, left, right.transpose());
    Ok(())
}

fn reduce_to_the_end(mut a: MatMut<f64>, steps: BidiagonalSteps) -> Result<()> {
    let (rows, columns) = a.shape();
    let size = bidiag::bidiag_in_place_scratch::<f64>(rows, columns, Par::Seq, Default::default());
    let tau_p = &mut steps.tau_p[..columns - 1];
    bidiag::bidiag_in_place(
        a.rb_mut(),
        MatMut::from_row_major_slice_mut(steps.tau_q, 1, columns),
        MatMut::from_row_major_slice_mut(tau_p, 1, columns - 1),
        Par::Seq,
        Scratch::new(size)?.stack(),
        Default::default(),
    );
    // faer gives 1/τ.
    steps.tau_q.iter_mut().chain(tau_p).for_each(|tau| *tau = tau.recip());
    (0..columns).for_each(|i| steps.diagonal[i] = a[(i, i)]);
    (1..columns).for_each(|i| steps.above[i - 1] = a[(i - 1, i)]);
    Ok(())
}

/// Zeros `column` below row `top`, when `pending` changes have been put off, and puts off one more.
/// It leaves the reflector in that column of `a`, and returns the entry that remains and τ.
fn reflect_column(
    mut a: MatMut<f64>,
    (top, column): (usize, usize),
    [left, right]: [&mut Matrix; 2],
    pending: usize,
) -> Result<(f64, f64)> {
    let (old_left, mut v) = view_mut(left).get_mut(top.., ..pending + 1).split_at_col_mut(pending);
    let (old_right, new_right) =
        view_mut(right).get_mut(.., ..pending + 1).split_at_col_mut(pending);

    // Bring the column up to date, and make its reflector v.
    v.copy_from(a.rb().get(top.., column..column + 1));
    let shares = old_right.rb().get(column..column + 1, ..);
    add_product(v.rb_mut(), -1.0, old_left.rb(), shares.transpose());
    let mut remainder = v[(0, 0)];
    let tau = make_reflector(&mut remainder, v.rb_mut().get_mut(1.., 0));
    v[(0, 0)] = 1.0;
    a.rb_mut().get_mut(top.., column..column + 1).copy_from(v.rb());

    // The later columns lose v·yᵀ, with y = τ·(A − left·rightᵀ)ᵀ·v.
    let mut y = new_right.get_mut(column + 1.., ..);
    let mut overlaps = zeros(pending, 1)?;
    multiply_into(view_mut(&mut overlaps), old_left.rb().transpose(), v.rb());
    add_matvec(y.rb_mut(), tau, a.rb().get(top.., column + 1..).transpose(), v.rb());
    add_matvec(y, -tau, old_right.rb().get(column + 1.., ..), view(&overlaps));
    Ok((remainder, tau))
}
