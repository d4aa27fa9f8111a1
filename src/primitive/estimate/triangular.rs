//! Least squares in a few unknowns, by Householder's QR, with the rows taken a block at a time.
//!
//! Only the factor R is kept. It has the condition of the rows, where the normal equations would
//! have its square and lose the curvature across a sliver. Nothing is allocated, and no rank is
//! decided: these problems are too small and too many for LAPACK.

use std::array::from_fn;

/// Rows that are reflected together.
const BLOCK: usize = 64;
/// Steps of inverse iteration. They fall short only where the two least singular values are close,
/// and then any mixture of their vectors is as good a start.
const INVERSE_STEPS: usize = 6;

/// The upper triangular R for which RᵀR is the sum of `row · rowᵀ` over all rows so far.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Triangular<const N: usize>(pub [[f64; N]; N]);

impl<const N: usize> Triangular<N> {
    pub(crate) fn of(rows: impl IntoIterator<Item = [f64; N]>) -> Self {
        let mut factor = Self([[0.0; N]; N]);
        let mut block = [[0.0; N]; BLOCK];
        let mut filled = 0;
        rows.into_iter().for_each(|row| {
            block[filled] = row;
            filled += 1;
            if filled == BLOCK {
                factor.absorb(&mut block);
                filled = 0;
            }
        });
        factor.absorb(&mut block[..filled]);
        factor
    }

    /// The factor of the rows of both.
    pub(crate) fn joined(mut self, mut other: Self) -> Self {
        self.absorb(&mut other.0);
        self
    }

    /// With the row `damping · eₖ` added for each of the first `count` unknowns.
    pub(crate) fn damped(self, count: usize, damping: f64) -> Self {
        self.joined(Self(from_fn(|i| from_fn(|j| if i == j && i < count { damping } else { 0.0 }))))
    }

    /// Reflects each column of the rows into the diagonal, and leaves them spent.
    fn absorb(&mut self, rows: &mut [[f64; N]]) {
        for k in 0..N {
            let mut products = [0.0; N];
            for row in rows.iter() {
                for j in 0..N {
                    products[j] += row[k] * row[j];
                }
            }
            if products[k] < f64::MIN_POSITIVE {
                continue;
            }
            // The reflection's vector is (head, column k of the rows).
            let top = &mut self.0[k];
            let length = (top[k] * top[k] + products[k]).sqrt().copysign(top[k]);
            let head = top[k] + length;
            let inverse = (length * head).recip();
            let mut shares = [0.0; N];
            for j in k + 1..N {
                shares[j] = (head * top[j] + products[j]) * inverse;
                top[j] -= shares[j] * head;
            }
            top[k] = -length;
            for row in rows.iter_mut() {
                let entry = row[k];
                for j in 0..N {
                    row[j] -= shares[j] * entry;
                }
            }
        }
    }

    /// The x with `R·x = right`, in the first `count` unknowns. The rest are zero.
    pub(crate) fn solve(&self, count: usize, right: [f64; N]) -> [f64; N] {
        let mut x = [0.0; N];
        for i in (0..count).rev() {
            let known: f64 = (i + 1..count).map(|j| self.0[i][j] * x[j]).sum();
            x[i] = (right[i] - known) / self.0[i][i];
        }
        x
    }

    /// The x with `Rᵀ·x = right`, in the first `count` unknowns. The rest are zero.
    pub(crate) fn solve_transposed(&self, count: usize, right: [f64; N]) -> [f64; N] {
        let mut x = [0.0; N];
        for i in 0..count {
            let known: f64 = (0..i).map(|j| self.0[j][i] * x[j]).sum();
            x[i] = (right[i] - known) / self.0[i][i];
        }
        x
    }

    /// The first `count` unknowns that minimize the sum of `(row · x + row's last entry)²`.
    pub(crate) fn least_squares(&self, count: usize) -> [f64; N] {
        self.solve(count, self.0.map(|row| -row[N - 1]))
    }

    /// With each diagonal entry raised to the rounding of the largest entry, so that R has an inverse.
    pub(crate) fn made_regular(mut self) -> Self {
        let largest = self.0.as_flattened().iter().fold(0.0, |most, entry| entry.abs().max(most));
        for k in 0..N {
            if self.0[k][k].abs() <= f64::EPSILON * largest {
                self.0[k][k] = f64::EPSILON * largest;
            }
        }
        self
    }

    /// The unit x that minimizes `‖R·x‖² / (x · metric(x))`, for a symmetric, linear `metric`.
    pub(crate) fn least_vector(self, metric: impl Fn([f64; N]) -> [f64; N]) -> [f64; N] {
        let regular = self.made_regular();
        // Unequal entries, so that no symmetry of the data makes the start orthogonal to the answer.
        let mut x = from_fn(|k| (k as f64 + 2.0).sqrt());
        for _ in 0..INVERSE_STEPS {
            let next = regular.solve(N, regular.solve_transposed(N, metric(x)));
            let length = next.iter().map(|entry| entry * entry).sum::<f64>().sqrt();
            x = next.map(|entry| entry / length);
        }
        x
    }
}
