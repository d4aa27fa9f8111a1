//! Weighted sums of monomials over points. Every linear cost is built from them, so the solver
//! never sees the points.

use pulp::{Arch, Simd, WithSimd};

use crate::geometry::{Frame, Point, vector};
use crate::poly::{Exponent, monomial};

/// SIMD vectors of points that are summed together.
const UNROLL: usize = 8;

/// `Σ weight · pointᵅ` for every exponent α up to a degree, in graded order.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Moments {
    pub dimension: usize,
    pub degree: usize,
    pub sums: Vec<f64>,
}

impl Moments {
    pub(crate) fn of(dimension: usize, degree: usize, points: &[(Point, f64)]) -> Self {
        Self { dimension, degree, sums: Arch::new().dispatch(Sum { dimension, degree, points }) }
    }

    /// The means over the ball of this radius about the origin.
    pub(crate) fn of_ball(dimension: usize, degree: usize, radius: f64) -> Self {
        let mean = |exponent: Exponent| {
            if exponent.iter().any(|power| power % 2 == 1) {
                return 0.0;
            }
            let odds = exponent.into_iter().flat_map(|power| (1..power).step_by(2));
            let factors = odds
                .zip(1..)
                .map(|(odd, k)| radius * radius * odd as f64 / (dimension + 2 * k) as f64);
            factors.product()
        };
        Self {
            dimension,
            degree,
            sums: monomial::exponents(dimension, degree).into_iter().map(mean).collect(),
        }
    }

    #[inline]
    pub(crate) fn get(&self, exponent: Exponent) -> f64 {
        self.sums[monomial::index(self.dimension, exponent)]
    }

    /// The sum of the weights.
    pub(crate) fn mass(&self) -> f64 {
        self.sums[0]
    }

    pub(crate) fn plus(mut self, other: Self) -> Self {
        self.sums.iter_mut().zip(other.sums).for_each(|(sum, more)| *sum += more);
        self
    }

    pub(crate) fn times(mut self, factor: f64) -> Self {
        self.sums.iter_mut().for_each(|sum| *sum *= factor);
        self
    }

    /// The moments up to `degree` in the local coordinates of `to`, if these are in those of `from`.
    pub(crate) fn reframed(&self, from: &Frame, to: &Frame, degree: usize) -> Self {
        let dimension = self.dimension;
        let matrix = vector::multiply(to.matrix(), from.inverse());
        let shift = to.to_local(from.origin());
        let raise = |exponent: Exponent| -> [usize; 3] {
            let above = |axis| std::array::from_fn(|k| exponent[k] + usize::from(k == axis));
            std::array::from_fn(|axis| monomial::index(dimension, above(axis.min(dimension - 1))))
        };
        let raised: Vec<_> =
            monomial::exponents(dimension, degree).into_iter().map(raise).collect();
        // Multiplying every weight by a new coordinate gives moments of one degree less.
        let weigh = |sums: &[f64], axis: usize, degree: usize| -> Vec<f64> {
            let term = |at: usize| {
                let linear = (0..dimension).map(|k| matrix[axis][k] * sums[raised[at][k]]);
                shift[axis] * sums[at] + linear.sum::<f64>()
            };
            (0..monomial::count(dimension, degree)).map(term).collect()
        };
        let mut sums = vec![0.0; raised.len()];
        let mut pending = vec![([0; 3], 0, self.sums.clone())];
        while let Some((exponent, first_axis, weighed)) = pending.pop() {
            sums[monomial::index(dimension, exponent)] = weighed[0];
            let Some(left) = (degree - monomial::degree(exponent)).checked_sub(1) else { continue };
            for axis in first_axis..dimension {
                let mut next = exponent;
                next[axis] += 1;
                pending.push((next, axis, weigh(&weighed, axis, left)));
            }
        }
        Self { dimension, degree, sums }
    }
}

struct Sum<'a> {
    dimension: usize,
    degree: usize,
    points: &'a [(Point, f64)],
}

// Closures that the compiler declines to inline lose the SIMD target, so these are plain loops.
#[inline(always)]
fn multiply<S: Simd>(simd: S, a: &mut [S::f64s; UNROLL], b: &[S::f64s; UNROLL]) {
    for u in 0..UNROLL {
        a[u] = simd.mul_f64s(a[u], b[u]);
    }
}

impl WithSimd for Sum<'_> {
    type Output = Vec<f64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<f64> {
        let Self { dimension, degree, points } = self;
        let zero = simd.splat_f64s(0.0);
        let depth = if dimension == 2 { 0 } else { degree };
        let mut totals = vec![zero; monomial::count(dimension, degree)];
        let mut x_powers = vec![[simd.splat_f64s(1.0); UNROLL]; degree + 1];
        for block in points.chunks(UNROLL * S::F64_LANES) {
            // Put x, y, z and the weight of one point in each lane.
            let mut columns = [[zero; UNROLL]; 4];
            let lanes: &mut [f64] = bytemuck::cast_slice_mut(columns.as_flattened_mut());
            for (lane, &([x, y, z], weight)) in block.iter().enumerate() {
                for (column, value) in [x, y, z, weight].into_iter().enumerate() {
                    lanes[column * UNROLL * S::F64_LANES + lane] = value;
                }
            }
            let [x, y, z, mut layer] = columns;

            // Add weight·xⁱ·yʲ·zᵏ to each total, with i running fastest.
            for i in 1..degree + 1 {
                x_powers[i] = x_powers[i - 1];
                multiply(simd, &mut x_powers[i], &x);
            }
            let mut at = 0;
            for k in 0..depth + 1 {
                let mut row = layer;
                for j in 0..degree - k + 1 {
                    let length = degree - k - j + 1;
                    for (total, power) in totals[at..at + length].iter_mut().zip(&x_powers) {
                        let mut sum = *total;
                        for u in 0..UNROLL {
                            sum = simd.mul_add_e_f64s(row[u], power[u], sum);
                        }
                        *total = sum;
                    }
                    at += length;
                    multiply(simd, &mut row, &y);
                }
                multiply(simd, &mut layer, &z);
            }
        }

        // Sum over the lanes, into graded order.
        let mut sums = vec![0.0; totals.len()];
        let mut at = 0;
        for k in 0..depth + 1 {
            for j in 0..degree - k + 1 {
                for i in 0..degree - k - j + 1 {
                    sums[monomial::index(dimension, [i, j, k])] = simd.reduce_sum_f64s(totals[at]);
                    at += 1;
                }
            }
        }
        sums
    }
}
