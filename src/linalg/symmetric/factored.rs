//! Cholesky factors for the many small systems of an interior-point method.
//!
//! Below a few hundred rows LAPACK works one short column at a time, and is several times slower
//! than these loops, which keep a run of rows in SIMD registers.

use pulp::{Arch, Simd, WithSimd};

use crate::control::memory;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::linalg::door::{Pass, checked_order};

/// Columns are padded to a multiple of the widest SIMD vector.
const PADDING: usize = 8;
/// Vectors that are updated together.
const RUN: usize = 4;
/// From this order LAPACK's blocking wins.
const LAPACK_ORDER: usize = 256;

/// The lower triangular L with `L·Lᵀ` equal to a matrix. What lies above its diagonal is arbitrary.
pub(crate) struct Factored {
    order: usize,
    stride: usize,
    entries: Vec<f64>,
}

impl Factored {
    /// Factors `matrix` with its diagonal scaled by `1 + jitter`. `None` if that is not positive
    /// definite, which includes holding NaN.
    pub(crate) fn new(matrix: &Matrix, jitter: f64) -> Result<Option<Self>> {
        let order = matrix.nrows();
        let stride = order.next_multiple_of(PADDING);
        let mut entries = memory::filled(0.0, stride * order)?;
        for (j, column) in matrix.as_slice().chunks_exact(order).enumerate() {
            entries[j * stride..][j..order].copy_from_slice(&column[j..]);
            entries[j * stride + j] *= 1.0 + jitter;
        }
        let mut factored = Self { order, stride, entries };
        let definite = if order < LAPACK_ORDER {
            Arch::new().dispatch(Factor(&mut factored))
        } else if let Ok(n) = checked_order(matrix) {
            let (_pass, mut info) = (Pass::new()?, 0);
            // SAFETY: `entries` holds `order` columns that are `stride` apart.
            unsafe { lapack::dpotrf(b'L', n, &mut factored.entries, stride as i32, &mut info) };
            info == 0
        } else {
            false
        };
        Ok(definite.then_some(factored))
    }

    /// Replaces `right` by the solution of `matrix · x = right`.
    pub(crate) fn solve(&self, right: &mut [f64]) {
        assert_eq!(right.len(), self.order);
        Arch::new().dispatch(Solve(self, right));
    }

    /// `L⁻¹ · right`.
    pub(crate) fn half_solve(&self, mut right: Matrix) -> Result<Matrix> {
        assert_eq!(right.nrows(), self.order);
        let (m, n, _pass) = (self.order as i32, right.ncols() as i32, Pass::new()?);
        let (a, lda, b) = (&self.entries, self.stride as i32, right.as_mut_slice());
        // SAFETY: the sizes are those of the factor and `right`.
        unsafe { blas::dtrsm(b'L', b'L', b'N', b'N', m, n, 1.0, a, lda, b, m) };
        Ok(right)
    }

    /// The inverse of the matrix.
    pub(crate) fn inverse(&self) -> Result<Matrix> {
        let mut work = memory::filled(0.0, self.entries.len() + self.stride)?;
        let mut inverse = crate::linalg::zeros(self.order, self.order)?;
        Arch::new().dispatch(Invert(self, &mut work, inverse.as_mut_slice()));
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
    let (mut at, end) = (rows.start / S::F64_LANES, rows.end.div_ceil(S::F64_LANES));
    let (target, columns) = (S::as_mut_simd_f64s(target).0, S::as_simd_f64s(columns).0);
    while at < end {
        let source = (&columns[at..], factors, stride);
        let (target, terms) = (&mut target[at..], terms(at * S::F64_LANES));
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

struct Factor<'a>(&'a mut Factored);

impl WithSimd for Factor<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> bool {
        let Factored { order, stride, ref mut entries } = *self.0;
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

struct Solve<'a>(&'a Factored, &'a mut [f64]);

impl WithSimd for Solve<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(&Factored { order, stride, ref entries }, x) = self;
        for j in 0..order {
            let column = &entries[j * stride..][..order];
            let value = x[j] / column[j];
            x[j] = value;
            for (entry, below) in x[j + 1..].iter_mut().zip(&column[j + 1..]) {
                *entry -= value * below;
            }
        }
        for j in (0..order).rev() {
            let column = &entries[j * stride..][..order];
            let (a, b) = (S::as_simd_f64s(&column[j + 1..]), S::as_simd_f64s(&x[j + 1..]));
            let mut sum = simd.splat_f64s(0.0);
            for (&a, &b) in a.0.iter().zip(b.0) {
                sum = simd.mul_add_e_f64s(a, b, sum);
            }
            let rest: f64 = a.1.iter().zip(b.1).map(|(a, b)| a * b).sum();
            x[j] = (x[j] - rest - simd.reduce_sum_f64s(sum)) / column[j];
        }
    }
}

/// A factor, zeroed room for it and one more column, and the entries of the inverse.
struct Invert<'a>(&'a Factored, &'a mut [f64], &'a mut [f64]);

impl WithSimd for Invert<'_> {
    type Output = ();

    /// Forms the upper triangular `U = L⁻ᵀ`, and then `U·Uᵀ`.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(&Factored { order, stride, ref entries }, work, inverse) = self;
        let (upper, sum) = work.split_at_mut(order * stride);
        for j in 0..order {
            let (done, rest) = upper.split_at_mut(j * stride);
            let column = &mut rest[..(j + 1).next_multiple_of(PADDING)];
            subtract(simd, column, 0..j, (done, &entries[j..], stride), |row| row..j);
            column[j] = 1.0;
            scale(simd, column, 1.0 / entries[j * stride + j]);
        }
        for j in 0..order {
            sum.fill(0.0);
            subtract(simd, sum, 0..j + 1, (upper, &upper[j..], stride), |_| j..order);
            for i in 0..j + 1 {
                (inverse[j * order + i], inverse[i * order + j]) = (-sum[i], -sum[i]);
            }
        }
    }
}
