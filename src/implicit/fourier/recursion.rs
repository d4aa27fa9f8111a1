//! The Bézout determinant in O(n²) doubles, by the Schur–Cohn recursion.
//!
//! The recursion factors the matrix without pivoting, so it can lose digits. Each point is
//! therefore run twice, with the parameter turned so that every rounding differs, and a result
//! is given only where the two runs agree.

use num_complex::Complex64;
use pulp::Arch;

use super::Scaled;
use super::lanes::{LANES, Lanes, Taylor};
use crate::exact::number::times_power_of_two;
use crate::parametric::fourier::Outline;
use crate::poly::{Jet, Point};

/// The relative difference between the two runs up to which a result is accepted.
const AGREEMENT: f64 = 1e-10;
/// The same, for a result that is needed only for its order of magnitude.
const ROUGH_AGREEMENT: f64 = 1e-4;
/// A quantity is measured against its own change over this local distance too, since it may be
/// zero. On the curve, the error accepted is that of moving the point by `AGREEMENT · REACH`.
const REACH: f64 = 1e-3;
/// The turn of the parameter in the second run. Any angle in general position would do.
const TURN: f64 = 0.7;
const POINTS: usize = LANES / 2;

/// The polynomial `zⁿ(w(z) − W)`, where `w = x + iy`, made monic.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Recursion {
    /// For each run, the coefficients below the leading one, at `W = 0`.
    coefficients: [Vec<Complex64>; 2],
    /// For each run, the change of the middle coefficient per unit of X and of Y.
    slopes: [[Complex64; 2]; 2],
    /// The squared modulus of the leading coefficient that was divided out.
    leading: f64,
}

impl Recursion {
    pub(super) fn new(outline: &Outline) -> Self {
        let rows = outline.descriptors();
        let [a, b, c, d] = rows[rows.len() - 1];
        // Mirroring changes no value, and makes the leading coefficient the larger of the two ends.
        let mirror = if a * d < b * c { -1.0 } else { 1.0 };
        let wave = |[a, b, c, d]: &[f64; 4], way: f64| {
            0.5 * Complex64::new(a + way * mirror * d, mirror * c - way * b)
        };
        let mut plain: Vec<_> = rows.iter().rev().map(|row| wave(row, -1.0)).collect();
        plain.push(Complex64::ZERO);
        plain.extend(rows.iter().map(|row| wave(row, 1.0)));
        let leading = plain.pop().expect("there is a harmonic");
        plain.iter_mut().for_each(|coefficient| *coefficient /= leading);
        let phase = |power: usize| Complex64::cis(TURN * (2 * rows.len() - power) as f64);
        let turned = plain.iter().enumerate().map(|(power, c)| c * phase(power)).collect();
        let slope = [-1.0 / leading, Complex64::new(0.0, -mirror) / leading];
        let slopes = [slope, slope.map(|slope| slope * phase(rows.len()))];
        Self { coefficients: [plain, turned], slopes, leading: leading.norm_sqr() }
    }

    /// What exported source code needs: the coefficients, the slopes and the leading factor.
    pub(crate) fn parts(&self) -> (&[Complex64], [Complex64; 2], f64) {
        (&self.coefficients[0], self.slopes[0], self.leading)
    }

    pub(super) fn values(&self, points: &[Point]) -> Vec<Option<Scaled<f64>>> {
        let value = |(terms, exponent): Scaled<[f64; 1]>| (terms[0], exponent);
        let mut values: Vec<_> =
            self.run(points, AGREEMENT).into_iter().map(|run| run.map(value)).collect();
        // Near the curve a value has no relative accuracy, and must be judged by its gradient.
        let doubtful: Vec<_> = (0..points.len()).filter(|&at| values[at].is_none()).collect();
        let again: Vec<_> = doubtful.iter().map(|&at| points[at]).collect();
        for (at, run) in doubtful.into_iter().zip(self.run::<3>(&again, AGREEMENT)) {
            values[at] = run.map(|(terms, exponent)| (terms[0], exponent));
        }
        values
    }

    pub(super) fn rough_values(&self, points: &[Point]) -> Vec<Option<Scaled<f64>>> {
        let runs = self.run::<1>(points, ROUGH_AGREEMENT).into_iter();
        runs.map(|run| run.map(|(terms, exponent)| (terms[0], exponent))).collect()
    }

    pub(super) fn jets(&self, points: &[Point]) -> Vec<Option<Scaled<Jet>>> {
        let jet = |([value, x, y, xx, xy, yy], exponent): Scaled<[f64; 6]>| {
            let hessian = [[2.0 * xx, xy, 0.0], [xy, 2.0 * yy, 0.0], [0.0; 3]];
            (Jet { value, gradient: [x, y, 0.0], hessian }, exponent)
        };
        self.run(points, AGREEMENT).into_iter().map(|run| run.map(jet)).collect()
    }

    fn run<const N: usize>(
        &self,
        points: &[Point],
        tolerance: f64,
    ) -> Vec<Option<Scaled<[f64; N]>>> {
        let mut results = Vec::with_capacity(points.len());
        let mut polynomial = Vec::new();
        for group in points.chunks(POINTS) {
            self.load::<N>(group, &mut polynomial);
            let (terms, exponents) = Arch::new().dispatch(
                #[inline(always)]
                || determinant(&mut polynomial, self.leading),
            );
            results.extend((0..group.len()).map(|at| {
                let (first, second) = (2 * at, 2 * at + 1);
                let shift = times_power_of_two(1.0, exponents[second] - exponents[first]);
                let (first_run, second_run) =
                    (terms.0.map(|t| t[first]), terms.0.map(|t| t[second] * shift));
                agree(&first_run, &second_run, tolerance).then_some((first_run, exponents[first]))
            }));
        }
        results
    }

    /// Lanes alternate between the two runs of each point.
    fn load<const N: usize>(&self, points: &[Point], polynomial: &mut Vec<[Taylor<N>; 2]>) {
        let split = |of_lane: &dyn Fn(usize) -> Complex64| -> [Lanes; 2] {
            let lanes: [Complex64; LANES] = std::array::from_fn(of_lane);
            [lanes.map(|lane| lane.re), lanes.map(|lane| lane.im)]
        };
        polynomial.clear();
        let [plain, turned] = &self.coefficients;
        polynomial.extend(plain.iter().zip(turned).map(|(plain, turned)| {
            let both =
                |a: f64, b: f64| Taylor::constant(std::array::from_fn(|lane| [a, b][lane % 2]));
            [both(plain.re, turned.re), both(plain.im, turned.im)]
        }));
        let middle = split(&|lane| {
            let (point, [per_x, per_y]) = (points[lane / 2 % points.len()], self.slopes[lane % 2]);
            per_x * point[0] + per_y * point[1]
        });
        let [re, im] = &mut polynomial[plain.len() / 2];
        [re.0[0], im.0[0]] = middle;
        for axis in 0..2.min(N - 1) {
            [re.0[1 + axis], im.0[1 + axis]] = split(&|lane| self.slopes[lane % 2][axis]);
        }
    }
}

/// Whether the Taylor terms of two runs agree, order by order. NaN agrees with nothing.
fn agree(first: &[f64], second: &[f64], tolerance: f64) -> bool {
    let orders = [0..1, 1..3, 3..6];
    let size = |order: usize| -> f64 {
        let terms = orders.get(order).and_then(|range| first.get(range.clone()));
        terms.map_or(0.0, |terms| terms.iter().map(|term| term.abs()).sum())
    };
    (0..3).all(|order| {
        let allowed = tolerance * ((0..=order).map(size).sum::<f64>() + REACH * size(order + 1));
        let close = |at: usize| at >= first.len() || (first[at] - second[at]).abs() < allowed;
        allowed.is_finite() && orders[order].clone().all(close)
    })
}

/// Each step takes `k = p(0)` and goes on with `(p − k·p*) / (z·(1 − |k|²))`, where `p*` is `p`
/// reversed and conjugated. The pivots of the matrix are the running products of `1 − |k|²`.
#[inline(always)]
fn determinant<const N: usize>(
    mut p: &mut [[Taylor<N>; 2]],
    leading: f64,
) -> (Taylor<N>, [i64; LANES]) {
    let one = Taylor::constant([1.0; LANES]);
    let outside_positive = if p.len() % 4 == 0 { 1.0 } else { -1.0 };
    let (mut pivot, mut pivot_exponents) = (Taylor::constant([leading; LANES]), [0; LANES]);
    let (mut product, mut exponents) = (Taylor::constant([outside_positive; LANES]), [0; LANES]);
    while let Some((&mut [k_re, k_im], rest)) = p.split_first_mut() {
        p = rest;
        let factor = one.plus(-1.0, k_re.times(k_re)).plus(-1.0, k_im.times(k_im));
        pivot.rescale(&mut pivot_exponents);
        product.rescale(&mut exponents);
        pivot = pivot.times(factor);
        product = product.times(pivot);
        for lane in 0..LANES {
            exponents[lane] += pivot_exponents[lane];
        }
        let inverse = factor.reciprocal();
        for low in 0..p.len().div_ceil(2) {
            let high = p.len() - 1 - low;
            let (a, b) = (p[low], p[high]);
            p[low] = reflect(a, b, [k_re, k_im], inverse);
            p[high] = reflect(b, a, [k_re, k_im], inverse);
        }
    }
    (product, exponents)
}

/// `(a − k · conj(b)) · scale`.
#[inline(always)]
fn reflect<const N: usize>(
    [a_re, a_im]: [Taylor<N>; 2],
    [b_re, b_im]: [Taylor<N>; 2],
    [k_re, k_im]: [Taylor<N>; 2],
    scale: Taylor<N>,
) -> [Taylor<N>; 2] {
    let re = a_re.plus(-1.0, k_re.times(b_re)).plus(-1.0, k_im.times(b_im));
    let im = a_im.plus(-1.0, k_im.times(b_re)).plus(1.0, k_re.times(b_im));
    [re.times(scale), im.times(scale)]
}
