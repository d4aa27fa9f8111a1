//! QR by Householder reflectors, in blocks.
//!
//! faer's own QR skips a column whose remainder is under 16·rows·ε of its norm. At a million rows
//! that is 3.6e-9, and the small singular values that decide a rank are lost.
//!
//! The product of reflectors `I − τⱼ·vⱼ·vⱼᵀ` is `I − V·T⁻¹·Vᵀ`, where T has `1/τⱼ` on its diagonal
//! and the entries of `VᵀV` above it. This is the UT transform of Joffrain, Low, Quintana-Ortí,
//! van de Geijn and Van Zee, "Accumulating Householder transformations, revisited" (2006).

use faer::linalg::householder::make_householder_in_place;
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{ColMut, MatMut, MatRef, Par};

use super::bridge::{add_product, multiply_into, view, view_mut};
use crate::error::Result;
use crate::linalg::matrix::{Op, zeros};

/// Reflectors applied together: LAPACK's block size.
const PANEL: usize = 32;
/// Up to this many columns, a block's set-up costs more than applying reflectors one by one.
const NARROW: usize = 8;

/// Makes the reflector that takes `(head, tail)` to `(β, 0)`. It leaves β in `head` and the tail of
/// `v` in `tail`, and returns τ.
pub(super) fn make_reflector(head: &mut f64, tail: ColMut<f64>) -> f64 {
    make_householder_in_place(head, tail).tau.recip()
}

/// Overwrites `matrix` with R and the reflectors.
pub(super) fn factor(mut matrix: MatMut<f64>, tau: &mut [f64]) -> Result<()> {
    if matrix.ncols() <= NARROW {
        for (j, tau) in tau.iter_mut().enumerate() {
            let (row, below) = matrix.rb_mut().get_mut(j.., j..).split_at_row_mut(1);
            *tau = eliminate(row, below);
        }
        return Ok(());
    }
    let width = panel_width(tau.len());
    for (index, tau) in tau.chunks_mut(width).enumerate() {
        let start = index * width;
        let (mut panel, rest) =
            matrix.rb_mut().get_mut(start.., start..).split_at_col_mut(tau.len());
        factor(panel.rb_mut(), tau)?;
        reflect(Op::Transposed, panel.rb(), tau, rest)?;
    }
    Ok(())
}

/// Overwrites the upper triangular `factor` with the R of `[factor; band]`. Reflector `j` touches
/// only row `j` of the factor, so its tail is column `j` of the band.
pub(super) fn fold(mut factor: MatMut<f64>, mut band: MatMut<f64>, tau: &mut [f64]) -> Result<()> {
    if tau.len() <= NARROW {
        for (j, tau) in tau.iter_mut().enumerate() {
            *tau =
                eliminate(factor.rb_mut().get_mut(j..j + 1, j..), band.rb_mut().get_mut(.., j..));
        }
        return Ok(());
    }
    let width = panel_width(tau.len());
    for (index, tau) in tau.chunks_mut(width).enumerate() {
        let start = index * width;
        let rows = factor.rb_mut().get_mut(start..start + tau.len(), start..);
        let (corner, beside) = rows.split_at_col_mut(tau.len());
        let (mut tails, rest) = band.rb_mut().get_mut(.., start..).split_at_col_mut(tau.len());
        fold(corner, tails.rb_mut(), tau)?;
        reflect_block(Op::Transposed, tails.rb(), tau, Some(beside), rest)?;
    }
    Ok(())
}

/// Replaces `target` with `op(Q)·target`.
pub(super) fn reflect(
    op: Op,
    reflectors: MatRef<f64>,
    tau: &[f64],
    mut target: MatMut<f64>,
) -> Result<()> {
    if target.ncols() == 0 {
        return Ok(());
    }
    let panels = tau.len().div_ceil(PANEL);
    for step in 0..panels {
        let start = PANEL * if op == Op::Transposed { step } else { panels - 1 - step };
        let end = tau.len().min(start + PANEL);
        let mut v = zeros(reflectors.nrows() - start, end - start)?;
        view_mut(&mut v).copy_from(reflectors.get(start.., start..end));
        v.fill_upper_triangle(0.0, 1);
        v.fill_diagonal(1.0);
        reflect_block(op, view(&v), &tau[start..end], None, target.rb_mut().get_mut(start.., ..))?;
    }
    Ok(())
}

/// Panels are themselves factored in narrow ones.
fn panel_width(reflectors: usize) -> usize {
    if reflectors > 2 * PANEL { PANEL } else { NARROW }
}

/// Zeros the first column of `below` into the first entry of `row`, reflects the other columns,
/// of which there are fewer than [`NARROW`], and returns τ.
fn eliminate(row: MatMut<f64>, below: MatMut<f64>) -> f64 {
    let (mut head, mut heads) = row.split_at_col_mut(1);
    let (mut v, mut tails) = below.split_at_col_mut(1);
    let tau = make_reflector(&mut head[(0, 0)], v.rb_mut().col_mut(0));

    let mut storage = [0.0; NARROW];
    let w = &mut storage[..heads.ncols()];
    let mut w = MatMut::from_row_major_slice_mut(w, 1, heads.ncols());
    w.copy_from(heads.rb());
    add_product(w.rb_mut(), 1.0, v.rb().transpose(), tails.rb());
    for j in 0..heads.ncols() {
        heads[(0, j)] -= tau * w[(0, j)];
    }
    add_product(tails.rb_mut(), -tau, v.rb(), w.rb());
    tau
}

/// Applies `op(I − V·T⁻¹·Vᵀ)` to `target`. With `heads`, the reflectors are `[I; V]` and act on
/// `[heads; target]`.
fn reflect_block(
    op: Op,
    v: MatRef<f64>,
    tau: &[f64],
    heads: Option<MatMut<f64>>,
    target: MatMut<f64>,
) -> Result<()> {
    if target.ncols() == 0 {
        return Ok(());
    }
    // Where τ is zero, T's infinity makes that row of W zero.
    let mut t = zeros(tau.len(), tau.len())?;
    multiply_into(view_mut(&mut t), v.transpose(), v);
    t.set_partial_diagonal(tau.iter().map(|tau| tau.recip()));

    // W = op(T)⁻¹·Vᵀ·target.
    let mut storage = zeros(tau.len(), target.ncols())?;
    let mut w = view_mut(&mut storage);
    if let Some(heads) = &heads {
        w.copy_from(heads.rb());
    }
    add_product(w.rb_mut(), 1.0, v.transpose(), target.rb());
    match op {
        Op::Plain => solve_upper_triangular_in_place(view(&t), w.rb_mut(), Par::Seq),
        Op::Transposed => {
            solve_lower_triangular_in_place(view(&t).transpose(), w.rb_mut(), Par::Seq)
        }
    }

    // target −= V·W.
    if let Some(mut heads) = heads {
        heads -= w.rb();
    }
    add_product(target, -1.0, v, w.rb());
    Ok(())
}
