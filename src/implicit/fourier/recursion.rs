//! The Bézout determinant in O(n²) operations, by the Schur–Cohn recursion (Henrici, *Applied and
//! Computational Complex Analysis*, volume 1, 6.8).
//!
//! The recursion factors the matrix without pivoting, so it can lose digits. Each point is
//! therefore run twice, with the parameter turned so that every rounding differs, and a result is given
//! only where the two runs agree: in doubles if they do, or else in pairs of doubles.

use std::array::from_fn;

use num_complex::Complex64;

use super::lanes::{Double, LANES, Precise, Real, Taylor};
use crate::control::vectorized;
use crate::exact::number::times_power_of_two;
use crate::geometry::{Jet, Point};
use crate::poly::trigonometric::Outline;

/// The relative difference between the two runs up to which a result is accepted.
const AGREEMENT: f64 = 1e-11;
/// The same, for a result that is needed only for its order of magnitude.
const ROUGH_AGREEMENT: f64 = 1e-4;
/// A quantity may be zero, so it is also measured against its change over this local distance. On
/// the curve, the error accepted is that of moving the point by `AGREEMENT · REACH`.
const REACH: f64 = 1e-4;
/// The tangent of half the turn of the parameter in the second run. Nearly any number would do.
const HALF_TURN: f64 = 0.365;
const POINTS: usize = LANES / 2;

type Complex<T> = [T; 2];

/// A number `mantissa · 2^exponent`: determinants of high order leave the range of doubles.
pub(super) type Scaled<T> = (T, i64);

/// The highest derivative that a jet must hold. Those above it may be left zero.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    Gradient,
    Hessian,
}

/// The polynomial `zⁿ(w(z) − W)`, where `w = x + iy` and `W` is the point.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Recursion {
    descriptors: Vec<[f64; 4]>,
    /// Mirroring y changes no value, and makes the leading coefficient the larger of the two ends.
    mirror: f64,
}

/// The polynomial at `W = 0`, made monic. Odd lanes hold the second run.
struct Monic<R> {
    /// Those below the leading one, lowest power first.
    coefficients: Vec<Complex<R>>,
    /// The change of the middle coefficient per unit of X and of Y.
    slopes: [Complex<R>; 2],
    /// The squared modulus of the leading coefficient that was divided out.
    leading: R,
}

impl Recursion {
    pub(super) fn new(outline: &Outline) -> Self {
        let descriptors = outline.descriptors().to_vec();
        let [a, b, c, d] = descriptors[descriptors.len() - 1];
        Self { descriptors, mirror: if a * d < b * c { -1.0 } else { 1.0 } }
    }

    /// The parts of [`Monic`], for exported source code.
    pub(crate) fn parts(&self) -> (Vec<Complex64>, [Complex64; 2], f64) {
        let Monic { coefficients, slopes, leading } = self.monic::<Precise>();
        let first = |[re, im]: Complex<Precise>| Complex64::new(re.rounded()[0], im.rounded()[0]);
        (coefficients.into_iter().map(first).collect(), slopes.map(first), leading.rounded()[0])
    }

    pub(super) fn values(&self, points: &[Point]) -> Vec<Option<Scaled<f64>>> {
        let mut values = vec![None; points.len()];
        self.fill::<Double, 1, _>(points, &mut values, AGREEMENT, |terms| terms[0]);
        self.fill::<Precise, 1, _>(points, &mut values, AGREEMENT, |terms| terms[0]);
        // On the curve itself a value has no relative accuracy, and is judged by its gradient.
        self.fill::<Precise, 3, _>(points, &mut values, AGREEMENT, |terms| terms[0]);
        values
    }

    pub(super) fn rough_values(&self, points: &[Point]) -> Vec<Option<Scaled<f64>>> {
        let mut values = vec![None; points.len()];
        self.fill::<Double, 1, _>(points, &mut values, ROUGH_AGREEMENT, |terms| terms[0]);
        values
    }

    pub(super) fn jets(&self, points: &[Point], order: Order) -> Vec<Option<Scaled<Jet>>> {
        let jet = |[value, x, y, xx, xy, yy]: [f64; 6]| {
            let hessian = [[2.0 * xx, xy, 0.0], [xy, 2.0 * yy, 0.0], [0.0; 3]];
            Jet { value, gradient: [x, y, 0.0], hessian }
        };
        let mut jets = vec![None; points.len()];
        if order == Order::Gradient {
            let slope = |[value, x, y]: [f64; 3]| jet([value, x, y, 0.0, 0.0, 0.0]);
            self.fill::<Double, 3, _>(points, &mut jets, AGREEMENT, slope);
            self.fill::<Precise, 3, _>(points, &mut jets, AGREEMENT, slope);
        }
        self.fill::<Double, 6, _>(points, &mut jets, AGREEMENT, jet);
        self.fill::<Precise, 6, _>(points, &mut jets, AGREEMENT, jet);
        jets
    }

    /// Tries the points that have no result yet.
    fn fill<R: Real, const N: usize, T>(
        &self,
        points: &[Point],
        results: &mut [Option<Scaled<T>>],
        tolerance: f64,
        finish: impl Fn([f64; N]) -> T,
    ) {
        let open: Vec<_> = (0..points.len()).filter(|&at| results[at].is_none()).collect();
        if open.is_empty() {
            return;
        }
        let monic = self.monic::<R>();
        let mut scratch = Default::default();
        for group in open.chunks(POINTS) {
            let [x, y] = [0, 1]
                .map(|axis| R::new(from_fn(|lane| points[group[lane / 2 % group.len()]][axis])));
            let (terms, exponents) = vectorized(
                #[inline(always)]
                || monic.determinant::<N>(x, y, &mut scratch),
            );
            let terms = terms.0.map(R::rounded);
            for (slot, &at) in group.iter().enumerate() {
                let [first, second] = [2 * slot, 2 * slot + 1];
                let shift = times_power_of_two(1.0, exponents[second] - exponents[first]);
                let run = terms.map(|lanes| lanes[first]);
                let check = terms.map(|lanes| lanes[second] * shift);
                results[at] =
                    agree(&run, &check, tolerance).then(|| (finish(run), exponents[first]));
            }
        }
    }

    fn monic<R: Real>(&self) -> Monic<R> {
        // The coefficients of w, from z⁻ⁿ up.
        let [zero, one, half] = [0.0, 1.0, 0.5].map(R::splat);
        let wave = |&[a, b, c, d]: &[f64; 4], way: f64| {
            let re = R::splat(a) + R::splat(way * self.mirror * d);
            let im = R::splat(self.mirror * c) - R::splat(way * b);
            [half * re, half * im]
        };
        let rows = self.descriptors.iter();
        let negative = rows.clone().rev().map(|row| wave(row, -1.0));
        let mut coefficients: Vec<_> =
            negative.chain([[zero; 2]]).chain(rows.map(|row| wave(row, 1.0))).collect();
        let [re, im] = coefficients.pop().expect("there is a harmonic");
        let leading = re * re + im * im;

        // Divide by the leading one, and turn the parameter in the odd lanes.
        let tangent = R::new(from_fn(|lane| HALF_TURN * (lane % 2) as f64));
        let secant = (one + tangent * tangent).reciprocal();
        let turn = [(one - tangent * tangent) * secant, (tangent + tangent) * secant];
        let mut factor = [re * leading.reciprocal(), zero - im * leading.reciprocal()];
        let mut slopes = [[zero - one, zero], [zero, R::splat(-self.mirror)]];
        for (power, coefficient) in coefficients.iter_mut().enumerate().rev() {
            factor = times(factor, turn);
            *coefficient = times(*coefficient, factor);
            if power == self.descriptors.len() {
                slopes = slopes.map(|slope| times(slope, factor));
            }
        }
        Monic { coefficients, slopes, leading }
    }
}

impl<R: Real> Monic<R> {
    /// Each step takes `k = p(0)` and goes on with `(p − k·p*) / (z·(1 − |k|²))`, where `p*` is `p`
    /// reversed and conjugated. The pivots of the matrix are the running products of `1 − |k|²`.
    #[inline(always)]
    fn determinant<const N: usize>(
        &self,
        x: R,
        y: R,
        [p, next]: &mut [Vec<Complex<Taylor<R, N>>>; 2],
    ) -> (Taylor<R, N>, [i64; LANES]) {
        let harmonics = self.coefficients.len() / 2;
        p.clear();
        for &[re, im] in &self.coefficients {
            p.push([Taylor::constant(re), Taylor::constant(im)]);
        }
        for part in 0..2 {
            let middle = &mut p[harmonics][part].0;
            let [per_x, per_y] = self.slopes;
            let terms = [per_x[part] * x + per_y[part] * y, per_x[part], per_y[part]];
            middle[..N.min(3)].copy_from_slice(&terms[..N.min(3)]);
        }

        let outside_positive = R::splat(if harmonics.is_multiple_of(2) { 1.0 } else { -1.0 });
        let mut pivot = Taylor::constant(self.leading);
        let mut pivot_exponents = [0; LANES];
        let mut product = Taylor::constant(outside_positive);
        let mut exponents = [0; LANES];
        while let Some(&k) = p.first() {
            let factor = Taylor::constant(R::splat(1.0)) - k[0] * k[0] - k[1] * k[1];
            pivot.rescale(&mut pivot_exponents);
            product.rescale(&mut exponents);
            pivot = pivot * factor;
            product = product * pivot;
            for lane in 0..LANES {
                exponents[lane] += pivot_exponents[lane];
            }
            let inverse = factor.reciprocal();
            next.clear();
            for at in 1..p.len() {
                next.push(reflect(p[at], p[p.len() - at], k, inverse));
            }
            std::mem::swap(p, next);
        }
        (product, exponents)
    }
}

fn times<R: Real>([a, b]: Complex<R>, [c, d]: Complex<R>) -> Complex<R> {
    [a * c - b * d, a * d + b * c]
}

/// `(a − k · conj(b)) · scale`.
#[inline(always)]
fn reflect<R: Real, const N: usize>(
    a: Complex<Taylor<R, N>>,
    b: Complex<Taylor<R, N>>,
    k: Complex<Taylor<R, N>>,
    scale: Taylor<R, N>,
) -> Complex<Taylor<R, N>> {
    [(a[0] - k[0] * b[0] - k[1] * b[1]) * scale, (a[1] - k[1] * b[0] + k[0] * b[1]) * scale]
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
