//! The inner steps of LAPACK's SVD.

use super::calling::{fortran, status, with_workspace};
use crate::control::memory;
use crate::error::Result;
use crate::linalg::backend::seam::BidiagonalSteps;
use crate::linalg::matrix::{Submatrix, zeros};

// The lapack crate has no auxiliary routines.
unsafe extern "C" {
    fn dlabrd_(
        m: &i32,
        n: &i32,
        nb: &i32,
        a: *mut f64,
        lda: &i32,
        d: *mut f64,
        e: *mut f64,
        tauq: *mut f64,
        taup: *mut f64,
        x: *mut f64,
        ldx: &i32,
        y: *mut f64,
        ldy: &i32,
    );
}

/// All of dgebrd if the steps reach the last column, and otherwise one round of its outer loop.
pub(super) fn reduce(matrix: Submatrix, steps: BidiagonalSteps) -> Result<()> {
    let (rows, columns) = matrix.shape();
    let BidiagonalSteps { diagonal: d, above: e, tau_q, tau_p } = steps;
    let width = d.len();
    assert!(
        width <= columns && columns <= rows && [e.len(), tau_q.len(), tau_p.len()] == [width; 3]
    );
    let (a, [m, n, lda]) = fortran(matrix);
    if width == columns {
        // SAFETY: `a` is m×n, and the four vectors have n entries.
        return with_workspace("dgebrd", |work, length, info| unsafe {
            lapack::dgebrd(m, n, a, lda, d, e, tau_q, tau_p, work, length, info);
        });
    }

    // Reduce the panel. With its reflectors V and U, the rest still owes `[X V]·[U Y]ᵀ`.
    let mut left = zeros(rows, 2 * width)?;
    let mut right = zeros(columns, 2 * width)?;
    let nb = width as i32;
    let x = left.as_mut_ptr();
    let y = right.as_mut_slice()[columns * width..].as_mut_ptr();
    let [d, e, tau_q, tau_p] = [d, e, tau_q, tau_p].map(<[f64]>::as_mut_ptr);
    // SAFETY: `a` is m×n, `x` is m×nb, `y` is n×nb, the vectors have nb entries, and nb < n.
    unsafe { dlabrd_(&m, &n, &nb, a.as_mut_ptr(), &lda, d, e, tau_q, tau_p, x, &m, y, &n) };

    // Take that off in one product.
    let stride = lda as usize;
    for k in 0..width {
        left.column_mut(width + k).copy_from_slice(&a[k * stride..][..rows]);
        for j in 0..columns {
            right[(j, k)] = a[j * stride + k];
        }
    }
    let [xv, uy] = [&left, &right].map(|factor| &factor.as_slice()[width..]);
    let rest = &mut a[width * (stride + 1)..];
    // SAFETY: each slice starts `width` rows into a matrix of the size given above.
    unsafe { blas::dgemm(b'N', b'T', m - nb, n - nb, 2 * nb, -1.0, xv, m, uy, n, 1.0, rest, lda) };
    Ok(())
}

pub(super) fn singular_values(diagonal: &[f64], above: &[f64]) -> Result<Vec<f64>> {
    let order = diagonal.len();
    assert!(above.len() + 1 >= order);
    let n = order as i32;
    let [d, e] = &mut [diagonal.to_vec(), above.to_vec()];
    let [u, vt, q] = &mut [[0.0]; 3];
    let work = &mut memory::filled(0.0, 8 * order)?;
    let iwork = &mut vec![0; 8 * order];
    let mut info = 0;
    // SAFETY: the arrays have the sizes that dbdsdc documents when no vector is wanted.
    unsafe {
        lapack::dbdsdc(b'U', b'N', n, d, e, u, 1, vt, 1, q, &mut [0], work, iwork, &mut info)
    };
    status("dbdsdc", info)?;
    Ok(d.iter().map(|value| value.abs()).collect())
}
