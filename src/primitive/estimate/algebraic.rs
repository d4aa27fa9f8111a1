//! Algebraic fits, which need no start: the f that minimizes `Σ f² / Σ ‖∇f‖²` over the points
//! (Taubin, *Estimation of Planar Curves, Surfaces, and Nonplanar Space Curves*, 1991).
//!
//! With s = x² + y² + z², f is a combination of the first N of these terms:
//!
//! ```text
//! in the plane  1 x y | s | xy x²−y²                         line 3, circle 4, conic 6
//! in space      1 x y z | s | xy x²−y² xz yz z² | sx sy sz s²
//!                                     plane 4, sphere 5, quadric 10, Darboux cyclide 14
//! ```
//!
//! The cyclides are the smallest linear family that holds every torus.

use std::array::from_fn;

use super::triangular::Triangular;
use crate::geometry::{Point, vector};

/// Misfits below this are not told apart by [`Algebraic::second_misfit`]. With less, rounding would
/// bring back the fit that it has projected out.
const LEAST_MISFIT: f64 = 1e-6;

/// A function of `N` terms in `D` dimensions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Algebraic<const D: usize, const N: usize>(pub [f64; N]);

impl<const D: usize, const N: usize> Algebraic<D, N> {
    /// Taubin's fit to weighted points.
    pub(crate) fn fit(points: &[(Point, f64)]) -> Self {
        Self(Self::factor(points).least_vector(Self::metric(points)))
    }

    /// The least misfit of a function whose gradients are orthogonal, in sum, to those of the fit.
    /// If a misfit is 1/m of this, its function is within about 1/m radians of the fit.
    pub(crate) fn second_misfit(points: &[(Point, f64)]) -> f64 {
        let total: f64 = points.iter().map(|entry| entry.1).sum();
        let factor = Self::factor(points).damped(N, LEAST_MISFIT * total.sqrt());
        let metric = Self::metric(points);
        let best = factor.least_vector(&metric);
        let image = metric(best);
        let along = |x: [f64; N]| (0..N).map(|k| image[k] * x[k]).sum::<f64>();
        let deflated = |x: [f64; N]| {
            let share = along(x) / along(best);
            metric(from_fn(|k| x[k] - share * best[k]))
        };
        Self(factor.least_vector(deflated)).misfit(points)
    }

    /// The product with the matrix of `Σ ‖∇f‖²`.
    fn metric(points: &[(Point, f64)]) -> impl Fn([f64; N]) -> [f64; N] + use<D, N> {
        let mut metric = [[0.0; N]; N];
        for &(point, weight) in points {
            let terms = Self::terms(point);
            for i in 1..N {
                for j in 1..=i {
                    metric[i][j] += weight * vector::dot(terms[i].1, terms[j].1);
                }
            }
        }
        move |x| from_fn(|i| (0..N).map(|j| metric[i.max(j)][i.min(j)] * x[j]).sum())
    }

    /// `√(Σ f² / Σ ‖∇f‖²)`, which is a mean distance of the points if they are near.
    pub(crate) fn misfit(&self, points: &[(Point, f64)]) -> f64 {
        let mut values = 0.0;
        let mut slopes = 0.0;
        for &(point, weight) in points {
            let (value, gradient) = self.value_and_gradient(point);
            values += weight * value * value;
            slopes += weight * vector::dot(gradient, gradient);
        }
        (values / slopes).sqrt()
    }

    fn factor(points: &[(Point, f64)]) -> Triangular<N> {
        Triangular::of(points.iter().map(|&(point, weight)| {
            let root = weight.sqrt();
            Self::terms(point).map(|term| root * term.0)
        }))
    }

    #[inline]
    pub(crate) fn value_and_gradient(&self, point: Point) -> (f64, Point) {
        let terms = Self::terms(point).into_iter().zip(self.0);
        terms.fold((0.0, [0.0; 3]), |sum, ((value, gradient), coefficient)| {
            (sum.0 + coefficient * value, vector::step(sum.1, coefficient, gradient))
        })
    }

    /// The value and gradient of each term.
    #[inline(always)]
    fn terms(point: Point) -> [(f64, Point); N] {
        let [x, y, z] = point;
        let s = vector::dot(point, point);
        let all = [
            (1.0, [0.0; 3]),
            (x, [1.0, 0.0, 0.0]),
            (y, [0.0, 1.0, 0.0]),
            (z, [0.0, 0.0, 1.0]),
            (s, vector::scale(point, 2.0)),
            (x * y, [y, x, 0.0]),
            (x * x - y * y, [2.0 * x, -2.0 * y, 0.0]),
            (x * z, [z, 0.0, x]),
            (y * z, [0.0, z, y]),
            (z * z, [0.0, 0.0, 2.0 * z]),
            (s * x, vector::step([s, 0.0, 0.0], 2.0 * x, point)),
            (s * y, vector::step([0.0, s, 0.0], 2.0 * y, point)),
            (s * z, vector::step([0.0, 0.0, s], 2.0 * z, point)),
            (s * s, vector::scale(point, 4.0 * s)),
        ];
        from_fn(|k| all[if D == 2 && k >= 3 { k + 1 } else { k }])
    }

    /// For a line, circle, plane or sphere: the foot of a point, the unit normal there, and the
    /// curvature towards that normal.
    pub(crate) fn foot(&self, point: Point) -> Option<(Point, Point, f64)> {
        let of_s = self.0.get(D + 1).copied().unwrap_or(0.0);
        let (value, gradient) = self.value_and_gradient(point);
        let slope = vector::norm(gradient);
        let normal = vector::unit(gradient)?;
        // Along the normal, f is `value + slope·t + of_s·t²`.
        let slope_at_foot = (slope * slope - 4.0 * of_s * value).sqrt();
        let foot = vector::step(point, -2.0 * value / (slope + slope_at_foot), normal);
        (slope_at_foot > 0.0).then(|| (foot, normal, -2.0 * of_s / slope_at_foot))
    }
}
