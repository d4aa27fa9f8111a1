//! The small singular vectors of a bidiagonal matrix, by Demmel and Kahan's zero-shift QR.
//!
//! Each sweep costs O(n) and shrinks what joins the small singular values to the large by the
//! square of the gap between them. Only the rotations are kept, to be applied to the few vectors.
//! The sweep is that of "Accurate singular values of bidiagonal matrices" (1990), section 3.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::linalg::matrix::{Matrix, zeros};

/// Enough for a ratio of 1.1 between the two groups: 1.1^(−2·256) is below ε.
const MAX_SWEEPS: usize = 256;
/// Rotations applied between two chances to cancel.
const STEP_ROTATIONS: usize = 1 << 20;

#[derive(Clone, Copy)]
struct Givens {
    cos: f64,
    sin: f64,
}

const IDENTITY: Givens = Givens { cos: 1.0, sin: 0.0 };

/// An orthonormal basis of the right singular vectors of `values[rank..]`, or `None` if these
/// values are too close to the others.
pub(super) fn trailing_vectors(
    diagonal: &[f64],
    above: &[f64],
    values: &[f64],
    rank: usize,
    control: &Control,
) -> Result<Option<Matrix>> {
    let order = diagonal.len();
    let mut diagonal = diagonal.to_vec();
    let mut above = above[..order - 1].to_vec();

    // Sweep until the small values have blocks of their own.
    let mut sweeps = Vec::new();
    let small = loop {
        if let Some(small) = separated(&diagonal, &above, values, rank) {
            break small;
        } else if sweeps.len() == MAX_SWEEPS {
            return Ok(None);
        }
        sweeps.push(sweep(&mut diagonal, &mut above)?);
    };

    // Their unit vectors span the subspace. Undo the rotations on them, last first.
    let mut vectors = zeros(order, small.len())?;
    let stride = (STEP_ROTATIONS / (order * sweeps.len()).max(1)).max(1);
    for (index, vector) in vectors.as_mut_slice().chunks_mut(order).enumerate() {
        if index % stride == 0 {
            control.check()?;
        }
        vector[small[index]] = 1.0;
        for rotations in sweeps.iter().rev() {
            for (i, &Givens { cos, sin }) in rotations.iter().enumerate().rev() {
                let [a, b] = [vector[i], vector[i + 1]];
                vector[i] = cos * a - sin * b;
                vector[i + 1] = sin * a + cos * b;
            }
        }
    }
    Ok(Some(vectors))
}

/// The columns that hold the small singular values, once they form blocks of their own.
fn separated(diagonal: &[f64], above: &[f64], values: &[f64], rank: usize) -> Option<Vec<usize>> {
    if rank == 0 {
        return Some((0..diagonal.len()).collect());
    }
    let border = 0.5 * (values[rank - 1] + values[rank]);
    let is_small = |i: usize| diagonal[i].abs() < border;
    let negligible = f64::EPSILON * values[0];
    let uncoupled = |i: usize| is_small(i) == is_small(i + 1) || above[i].abs() <= negligible;
    // These sums bound the norm of the small blocks, which then hold no large singular value.
    let joined = |i: usize| if is_small(i) && is_small(i + 1) { above[i].abs() } else { 0.0 };
    let bounded = |i: usize| {
        joined(i) == 0.0 || joined(i) + diagonal[i].abs().max(diagonal[i + 1].abs()) < border
    };
    let small: Vec<usize> = (0..diagonal.len()).filter(|&i| is_small(i)).collect();
    let apart = (0..above.len()).all(|i| uncoupled(i) && bounded(i));
    (apart && small.len() == values.len() - rank).then_some(small)
}

/// One sweep, in place. Returns the rotations applied to the columns.
fn sweep(diagonal: &mut [f64], above: &mut [f64]) -> Result<Vec<Givens>> {
    let mut rotations = memory::with_capacity(above.len())?;
    let mut right = IDENTITY;
    let mut left = IDENTITY;
    for i in 0..above.len() {
        let length;
        (right, length) = rotation(diagonal[i] * right.cos, above[i]);
        if i > 0 {
            above[i - 1] = left.sin * length;
        }
        (left, diagonal[i]) = rotation(left.cos * length, diagonal[i + 1] * right.sin);
        rotations.push(right);
    }
    if let (Some(corner), Some(beside)) = (diagonal.last_mut(), above.last_mut()) {
        let length = *corner * right.cos;
        *corner = length * left.cos;
        *beside = length * left.sin;
    }
    Ok(rotations)
}

/// The rotation that takes `(a, b)` to `(length, 0)`, and that length.
fn rotation(a: f64, b: f64) -> (Givens, f64) {
    // Dividing first keeps the rotation orthogonal when both are subnormal.
    let scale = a.abs().max(b.abs());
    if scale == 0.0 {
        return (IDENTITY, 0.0);
    }
    let [x, y] = [a / scale, b / scale];
    let length = (x * x + y * y).sqrt();
    (Givens { cos: x / length, sin: y / length }, length * scale)
}
