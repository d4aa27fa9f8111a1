//! What one expansion about a foot point proves: how sharply rounding defines the zero set there,
//! and a ball round it that holds no nearer zero.

use super::variety::Variety;
use crate::geometry::Point;
use crate::geometry::vector::{self, Matrix3};
use crate::poly::monomial;

/// Shares of the gradient set against the tangential curvature; the rest covers the normal's.
const SHARES: [f64; 3] = [1.0, 0.9, 0.5];
const RADII: usize = 40;
const SHRINK: f64 = 0.7;

/// The expansion of a single equation about a local point of its zero set.
pub(super) struct Neighbourhood<'a> {
    variety: &'a Variety,
    centre: Point,
    terms: Vec<f64>,
    norms: Vec<f64>,
}

impl<'a> Neighbourhood<'a> {
    pub fn new(variety: &'a Variety, equation: usize, centre: Point) -> Self {
        let terms = variety.equations[equation].expand(centre);
        Self { variety, centre, norms: variety.equations[equation].degree_norms(&terms), terms }
    }

    /// The local distance over which the function grows by `noise`.
    pub fn blur(&self, noise: f64) -> f64 {
        let by_degree = self.norms.iter().zip(0..).skip(1);
        by_degree.fold(f64::INFINITY, |least, (norm, degree)| {
            let shorter = !least.is_finite() || norm * least.powi(degree) > noise;
            if shorter { least.min((noise / norm).powf(1.0 / f64::from(degree))) } else { least }
        })
    }

    /// A local radius within which no zero is nearer to `target` by more than `tolerance`.
    ///
    /// The nearer points form a ball of radius r that touches the zero set here. In it the step d
    /// has `∇f·d ≥ |∇f| |d|² / 2r`, so f keeps its sign as long as that outweighs the higher terms.
    pub fn clear_radius(&self, target: Point, tolerance: f64) -> f64 {
        let (frame, dimension) = (&self.variety.frame, self.variety.dimension());
        let term =
            |exponent| self.terms.get(monomial::index(dimension, exponent)).map_or(0.0, |t| *t);
        let power = |a: usize| -> [usize; 3] { std::array::from_fn(|k| usize::from(k == a)) };
        let gradient: Point =
            std::array::from_fn(|a| if a < dimension { term(power(a)) } else { 0.0 });
        let (steepest, offset) =
            (frame.gradient_to_world(gradient), vector::sub(target, frame.to_world(self.centre)));
        let (Some(normal), Some(local_normal)) = (vector::unit(steepest), vector::unit(gradient))
        else {
            return 0.0;
        };
        let height = vector::dot(normal, offset);
        if vector::distance(offset, vector::scale(normal, height)) > 0.25 * tolerance {
            return 0.0;
        }
        let radius = height.abs() - 0.5 * tolerance;
        let metric = vector::multiply(&vector::transpose(frame.inverse()), frame.inverse());
        let (pinch, slope) = (vector::norm(steepest) / (2.0 * radius), vector::norm(gradient));
        let whole = 2.0 * height.abs() * vector::norm(frame.matrix().map(vector::norm));
        let radii = std::iter::successors(Some(whole), |reach| Some(SHRINK * reach));
        let is_clear = |&reach: &f64| {
            let higher =
                self.norms.iter().skip(3).rev().fold(0.0, |sum, norm| (sum + norm) * reach);
            SHARES.iter().any(|share| {
                let entry = |a: usize, b: usize| {
                    if a.max(b) >= dimension {
                        return f64::from(a == b);
                    }
                    let second = height.signum() * term(monomial::product(power(a), power(b)));
                    share * pinch * metric[a][b]
                        + (1.0 - share) * slope / reach * local_normal[a] * local_normal[b]
                        + if a == b { second - higher } else { 0.5 * second }
                };
                is_definite(std::array::from_fn(|a| std::array::from_fn(|b| entry(a, b))))
            })
        };
        match radii.take(RADII).find(is_clear) {
            Some(reach) if reach == whole => f64::INFINITY,
            reach => reach.unwrap_or(0.0),
        }
    }
}

/// Whether every pivot of elimination is positive.
fn is_definite([first, second, third]: Matrix3) -> bool {
    let second = vector::step(second, -second[0] / first[0], first);
    let third = vector::step(third, -third[0] / first[0], first);
    first[0] > 0.0 && second[1] > 0.0 && third[2] - third[1] / second[1] * second[2] > 0.0
}
