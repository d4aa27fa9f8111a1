//! An exact proof that a symmetric integer matrix is positive definite.
//!
//! Doubles only suggest a factor L. The proof is that `G − L·Lᵀ`, computed in integers, is strictly
//! diagonally dominant with a positive diagonal.

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::error::Result;
use crate::linalg::{Matrix, cholesky};

/// Binary places of the factor. Products have twice as many, and their sums fit in 128 bits.
const PLACES: usize = 56;
/// Taken off the unit diagonal before factoring, per row, to outweigh the factor's rounding.
const SHIFT_PER_ROW: f64 = 4.0 * f64::EPSILON;

/// Half the bit length of each diagonal entry, rounded up: the power of two that scales its row.
pub(super) fn row_scales(entries: &[IBig], order: usize) -> Vec<usize> {
    (0..order).map(|i| entries[i * order + i].bit_len().div_ceil(2)).collect()
}

/// Whether the proof succeeds. It may fail for a matrix that is singular to double precision.
pub(super) fn is_proven_definite(entries: &[IBig], order: usize) -> Result<bool> {
    let Some(scaled) = to_fixed_point(entries, order) else { return Ok(false) };
    let unit = (1u64 << PLACES) as f64;
    let shifted = Matrix::from_fn(order, order, |i, j| {
        let shift = if i == j { SHIFT_PER_ROW * order as f64 } else { 0.0 };
        scaled[i * order + j] as f64 / (unit * unit) - shift
    });
    let Some(factor) = cholesky(shifted)? else { return Ok(false) };
    let rounded = |i: usize, k: usize| (factor[(i, k)].clamp(-1.0, 1.0) * unit) as i64;
    let rows: Vec<Vec<i64>> =
        (0..order).map(|i| (0..=i).map(|k| rounded(i, k)).collect()).collect();
    let remainder = |i: usize, j: usize| {
        let products = rows[i].iter().zip(&rows[j]).map(|(&a, &b)| i128::from(a) * i128::from(b));
        scaled[i * order + j] - products.sum::<i128>()
    };
    // Each fixed-point entry is within one unit of the true one.
    Ok((0..order).all(|i| {
        let others = (0..order).filter(|&j| j != i).map(|j| remainder(i, j).abs());
        remainder(i, i) > others.fold(order as i128, i128::saturating_add)
    }))
}

/// The matrix scaled on both sides to a diagonal of at most 1, with `2·PLACES` binary places.
/// `None` if an entry is too large for a definite matrix.
fn to_fixed_point(entries: &[IBig], order: usize) -> Option<Vec<i128>> {
    let scales = row_scales(entries, order);
    let convert = |(at, entry): (usize, &IBig)| {
        let scaled = (entry << (2 * PLACES)) >> (scales[at / order] + scales[at % order]);
        i128::try_from(scaled).ok().filter(|scaled| scaled.unsigned_abs() <= 1 << (2 * PLACES))
    };
    entries.iter().enumerate().map(convert).collect()
}
