//! What one expansion about a foot point proves: how sharply rounding defines the zero set there,
//! and a ball round it that holds no nearer zero.
//!
//! The points that are nearer to the target form a ball of radius r that touches the zero set at the
//! foot. Take f positive on that side. A step d into the ball has `∇f·d ≥ |∇f|·|d|²/2r`, and also
//! `∇f·d ≥ |∇f|·(n·d)²/ρ` while `|d| ≤ ρ`, for the unit normal n. So for any share w of the first,
//!
//! ```text
//! f ≥ w·|∇f|·|d|²/2r + (1 − w)·|∇f|·(n·d)²/ρ + ½·dᵀHd − |d|²·Σₖ₌₃ norms[k]·ρᵏ⁻²
//! ```
//!
//! If that quadratic form is positive definite, no zero within ρ of the foot is nearer.

use std::array::from_fn;

use crate::geometry::vector::{self, Matrix3};
use crate::geometry::{Frame, Point};
use crate::zeroset::function::Expansion;

/// The shares w to try.
const SHARES: [f64; 3] = [1.0, 0.9, 0.5];
/// The radii ρ to try, each this fraction of the one before: down to a millionth of the first.
const RADII: usize = 40;
const SHRINK: f64 = 0.7;

/// The local distance over which the function grows by `noise`.
pub(super) fn blur(expansion: &Expansion, noise: f64) -> f64 {
    let mut least = f64::INFINITY;
    for (norm, degree) in expansion.norms.iter().zip(0..).skip(1) {
        if !least.is_finite() || norm * least.powi(degree) > noise {
            least = least.min((noise / norm).powf(1.0 / f64::from(degree)));
        }
    }
    least
}

/// A local radius about the local point `foot`, within which no zero is nearer to the unit point
/// `target` by more than `tolerance`. It is infinite if no zero anywhere is.
pub(super) fn clear_radius(
    expansion: &Expansion,
    frame: &Frame,
    foot: Point,
    target: Point,
    tolerance: f64,
) -> f64 {
    // The target must lie along the normal.
    let Expansion { jet, norms, .. } = expansion;
    let unit_gradient = frame.gradient_to_world(jet.gradient);
    let Some((normal, n)) = vector::unit(unit_gradient).zip(vector::unit(jet.gradient)) else {
        return 0.0;
    };
    let offset = vector::sub(target, frame.to_world(foot));
    let height = vector::dot(normal, offset);
    if vector::distance(offset, vector::scale(normal, height)) > 0.25 * tolerance {
        return 0.0;
    }

    // The ball is round in unit coordinates, so its term carries their metric.
    let r = height.abs() - 0.5 * tolerance;
    let metric = vector::multiply(&vector::transpose(frame.inverse()), frame.inverse());
    let pinch = vector::norm(unit_gradient) / (2.0 * r);
    let slope = vector::norm(jet.gradient);
    let is_clear = |&rho: &f64| {
        let higher = norms.iter().skip(3).rev().fold(0.0, |sum, norm| (sum + norm) * rho);
        SHARES.iter().any(|w| {
            let entry = |a: usize, b: usize| {
                if a.max(b) >= frame.dimension() {
                    return f64::from(a == b);
                }
                w * pinch * metric[a][b]
                    + (1.0 - w) * slope / rho * n[a] * n[b]
                    + 0.5 * height.signum() * jet.hessian[a][b]
                    - f64::from(a == b) * higher
            };
            is_definite(from_fn(|a| from_fn(|b| entry(a, b))))
        })
    };

    let whole_ball = 2.0 * height.abs() * vector::frobenius_norm(frame.matrix());
    let first = whole_ball.min(expansion.radius);
    match std::iter::successors(Some(first), |rho| Some(SHRINK * rho)).take(RADII).find(is_clear) {
        Some(rho) if rho == whole_ball => f64::INFINITY,
        rho => rho.unwrap_or(0.0),
    }
}

/// Whether every pivot of elimination is positive.
fn is_definite([first, second, third]: Matrix3) -> bool {
    let reduced = [second, third].map(|row| vector::step(row, -row[0] / first[0], first));
    let last_pivot = reduced[1][2] - reduced[1][1] / reduced[0][1] * reduced[0][2];
    first[0] > 0.0 && reduced[0][1] > 0.0 && last_pivot > 0.0
}
