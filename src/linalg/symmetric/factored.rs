//! Cholesky factors for the many small systems of an interior-point method.
//!
//! Below a few hundred rows both back ends work one short column at a time. These loops keep a run
//! of rows in SIMD registers instead. They are left-looking: column j of L is
//! `(Aⱼ − Σₖ Lₖ·Lⱼₖ) / Lⱼⱼ`, over the columns k before it.

use pulp::{Arch, Simd, WithSimd};

use crate::control::memory;
use crate::error::Result;
use crate::linalg::backend::{self, Routines};
use crate::linalg::matrix::{Matrix, is_finite, zeros};

/// Columns are padded to a multiple of the widest SIMD vector.
const PADDING: usize = 8;
/// Vectors that are updated together.
const RUN: usize = 4;
/// From this order a back end's blocking wins.
const BLOCKED_ORDER: usize = 256;

/// The lower triangular L with `L·Lᵀ` equal to a matrix. What lies above its diagonal is arbitrary.
pub(crate) struct Factored {
    order: usize,
    /// L, padded with the identity to a multiple of [`PADDING`].
    padded: Matrix,
}

impl Factored {
    /// Factors `matrix` with its diagonal scaled by `1 + jitter`. `None` if that is not positive
    /// definite, which includes holding NaN.
    pub(crate) fn new(matrix: &Matrix, jitter: f64) -> Result<Option<Self>> {
        let order = matrix.nrows();
        let stride = order.next_multiple_of(PADDING);
        let mut padded = zeros(stride, stride)?;
        let entries = padded.as_mut_slice();
        for (j, column) in matrix.as_slice().chunks_exact(order).enumerate() {
            entries[j * stride..][j..order].copy_from_slice(&column[j..]);
            entries[j * stride + j] *= 1.0 + jitter;
        }
        for j in order..stride {
            entries[j * stride + j] = 1.0;
        }
        let factor = if order < BLOCKED_ORDER {
            let is_definite = Arch::new().dispatch(Factor { order, stride, entries });
            is_definite.then_some(padded)
        } else if is_finite(&padded) {
            backend::open()?.cholesky(padded)?
        } else {
            None
        };
        Ok(factor.map(|padded| Self { order, padded }))
    }

    /// Replaces `right` by the solution of `matrix · x = right`.
    pub(crate) fn solve(&self, right: &mut [f64]) {
        assert_eq!(right.len(), self.order);
        Arch::new().dispatch(Substitute { factored: self, x: right });
    }

    /// `L⁻¹ · right`.
    pub(crate) fn half_solve(&self, mut right: Matrix) -> Result<Matrix> {
        assert_eq!(right.nrows(), self.order);
        backend::open()?.solve_lower(&self.padded, &mut right);
        Ok(right)
    }

    /// The inverse of the matrix.
    pub(crate) fn inverse(&self) -> Result<Matrix> {
        let work = &mut memory::filled(0.0, self.padded.nrows() * (self.order + 1))?;
        let mut inverse = zeros(self.order, self.order)?;
        Arch::new().dispatch(Invert { factored: self, work, inverse: inverse.as_mut_slice() });
        Ok(inverse)
    }
}

/// `target −= Σₖ columns[k] · factors[k]` on the vectors in `rows`. Both `columns` and `factors`
/// step by `stride` numbers; `terms` gives the range of k for a run that starts at a given row.
#[inline(always)]
fn subtract<S: Simd>(
    simd: S,
    target: &mut [f64],
    rows: std::ops::Range<usize>,
    (columns, factors, stride): (&[f64], &[f64], usize),
    terms: impl Fn(usize) -> std::ops::Range<usize>,
) {
    let target = S::as_mut_simd_f64s(target).0;
    let columns = S::as_simd_f64s(columns).0;
    let end = rows.end.div_ceil(S::F64_LANES);
    let mut at = rows.start / S::F64_LANES;
    while at < end {
        let source = (&columns[at..], factors, stride);
        let target = &mut target[at..];
        let terms = terms(at * S::F64_LANES);
        match end - at {
            1 => subtract_run::<S, 1>(simd, target, source, terms),
            2 => subtract_run::<S, 2>(simd, target, source, terms),
            3 => subtract_run::<S, 3>(simd, target, source, terms),
            _ => subtract_run::<S, RUN>(simd, target, source, terms),
        }
        at += RUN;
    }
}

#[inline(always)]
fn subtract_run<S: Simd, const N: usize>(
    simd: S,
    target: &mut [S::f64s],
    (columns, factors, stride): (&[S::f64s], &[f64], usize),
    terms: std::ops::Range<usize>,
) {
    let mut sums = [target[0]; N];
    sums.copy_from_slice(&target[..N]);
    for k in terms {
        let factor = simd.splat_f64s(-factors[k * stride]);
        let column = &columns[k * (stride / S::F64_LANES)..][..N];
        for n in 0..N {
            sums[n] = simd.mul_add_e_f64s(column[n], factor, sums[n]);
        }
    }
    target[..N].copy_from_slice(&sums);
}

#[inline(always)]
fn scale<S: Simd>(simd: S, column: &mut [f64], factor: f64) {
    for vector in S::as_mut_simd_f64s(column).0 {
        *vector = simd.mul_f64s(*vector, simd.splat_f64s(factor));
    }
}

/// Overwrites the lower triangle with L, and says whether every pivot was positive.
struct Factor<'a> {
    order: usize,
    stride: usize,
    entries: &'a mut [f64],
}

impl WithSimd for Factor<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> bool {
        let Self { order, stride, entries } = self;
        for j in 0..order {
            let (done, rest) = entries.split_at_mut(j * stride);
            let column = &mut rest[..stride];
            if j > 0 {
                subtract(simd, column, j..order, (done, &done[j..], stride), |_| 0..j);
            }
            let pivot = column[j];
            if !(pivot > 0.0 && pivot.is_finite()) {
                return false;
            }
            scale(simd, &mut column[j / PADDING * PADDING..], 1.0 / pivot.sqrt());
        }
        true
    }
}

/// Overwrites `x` with `L⁻ᵀ·L⁻¹·x`.
struct Substitute<'a> {
    factored: &'a Factored,
    x: &'a mut [f64],
}

impl WithSimd for Substitute<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { factored: &Factored { order, ref padded }, x } = self;
        let stride = padded.nrows();
        let entries = padded.as_slice();
        // Forward, by columns of L.
        for j in 0..order {
            let column = &entries[j * stride..][..order];
            let value = x[j] / column[j];
            x[j] = value;
            for (entry, below) in x[j + 1..].iter_mut().zip(&column[j + 1..]) {
                *entry -= value * below;
            }
        }
        // Backward, by rows of Lᵀ.
        for j in (0..order).rev() {
            let column = &entries[j * stride..][..order];
            let (l_vectors, l_rest) = S::as_simd_f64s(&column[j + 1..]);
            let (x_vectors, x_rest) = S::as_simd_f64s(&x[j + 1..]);
            let mut sum = simd.splat_f64s(0.0);
            for (&a, &b) in l_vectors.iter().zip(x_vectors) {
                sum = simd.mul_add_e_f64s(a, b, sum);
            }
            let rest: f64 = l_rest.iter().zip(x_rest).map(|(a, b)| a * b).sum();
            x[j] = (x[j] - rest - simd.reduce_sum_f64s(sum)) / column[j];
        }
    }
}

/// Forms the upper triangular `U = L⁻ᵀ`, and then `U·Uᵀ`.
struct Invert<'a> {
    factored: &'a Factored,
    /// Zeros, for U and one more column.
    work: &'a mut [f64],
    inverse: &'a mut [f64],
}

impl WithSimd for Invert<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { factored: &Factored { order, ref padded }, work, inverse } = self;
        let stride = padded.nrows();
        let entries = padded.as_slice();
        let (upper, sum) = work.split_at_mut(order * stride);
        // Column j of `U·Lᵀ = I`.
        for j in 0..order {
            let (done, rest) = upper.split_at_mut(j * stride);
            let column = &mut rest[..(j + 1).next_multiple_of(PADDING)];
            subtract(simd, column, 0..j, (done, &entries[j..], stride), |row| row..j);
            column[j] = 1.0;
            scale(simd, column, 1.0 / entries[j * stride + j]);
        }
        // Column j of `U·Uᵀ`, negated.
        for j in 0..order {
            sum.fill(0.0);
            subtract(simd, sum, 0..j + 1, (upper, &upper[j..], stride), |_| j..order);
            for i in 0..j + 1 {
                inverse[j * order + i] = -sum[i];
                inverse[i * order + j] = -sum[i];
            }
        }
    }
}
