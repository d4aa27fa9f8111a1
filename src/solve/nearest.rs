//! A local minimum of the distance from a point p to a rational Bézier piece S, within a box of its
//! parameters.
//!
//! This is the projected Newton method (Bertsekas, "Projected Newton methods for optimization
//! problems with simple constraints", 1982) on `f = |S − p|²/2`, whose derivatives are
//!
//! ```text
//! gᵢ = Sᵢ·(S − p),    Hᵢⱼ = Sᵢ·Sⱼ + Sᵢⱼ·(S − p).
//! ```
//!
//! Where H is not definite, its first term alone is taken, as by Gauss and Newton. Whether the
//! minimum is the global one is for the caller to prove.

use nalgebra::{Matrix2, Vector2};

use crate::geometry::vector::{self, dot};
use crate::geometry::{Bounds, Point, from_fn};
use crate::poly::bernstein::{Lanes, Net};

/// A regular minimum takes 3 to 6 steps. The rest are for steps that are halved.
const MAX_STEPS: usize = 40;
/// After a step this short, the error is its square.
const LAST_STEP: f64 = 1e-8;
/// A step is trusted if it is this short: rounding hides the gain of one below `√ε`, and of much
/// longer ones where the point is far away.
const TRUSTED_STEP: f64 = 1e-4;
/// A parameter runs along a collapsed edge if its tangent is this share of the other's.
const COLLAPSED: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(crate) struct LocalMinimum {
    pub at: [f64; 2],
    pub distance: f64,
    /// For each parameter, how steeply f would fall beyond the border that `at` lies on, or zero.
    pub multipliers: [f64; 2],
    /// If not, this is only the nearest point that was seen.
    pub has_converged: bool,
}

/// The weights of the net must have one sign.
pub(crate) fn local_minimum(
    net: &Net<Lanes, 2>,
    point: Point,
    window: &Bounds<2>,
    start: [f64; 2],
) -> LocalMinimum {
    let mut at = start;
    let mut best =
        LocalMinimum { at, distance: f64::INFINITY, multipliers: [0.0; 2], has_converged: false };
    for _ in 0..MAX_STEPS {
        // Go back by half if the last step led away.
        let (tangents, seconds) = net.second_order(at);
        let offset = vector::sub(tangents.point, point);
        let distance = vector::norm(offset);
        let last_step = Vector2::from(at) - Vector2::from(best.at);
        if distance > best.distance && last_step.amax() > TRUSTED_STEP {
            at = from_fn(|k| at[k].midpoint(best.at[k]));
            continue;
        }

        // Fix the parameters that a border holds, and those that move nothing.
        let gradient = tangents.along.map(|tangent| dot(tangent, offset));
        let speeds = tangents.along.map(|tangent| dot(tangent, tangent));
        let is_held: [bool; 2] = from_fn(|k| {
            (at[k] == window.lower[k] && gradient[k] > 0.0)
                || (at[k] == window.upper[k] && gradient[k] < 0.0)
        });
        let is_free: [bool; 2] = from_fn(|k| {
            !is_held[k] && window.width(k) > 0.0 && speeds[k] > COLLAPSED.powi(2) * speeds[1 - k]
        });
        let multipliers = from_fn(|k| if is_held[k] { gradient[k].abs() } else { 0.0 });
        best = LocalMinimum { at, distance, multipliers, has_converged: false };

        // Step to the least of the quadratic model, within the window.
        let free_part = |entry: &dyn Fn(usize, usize) -> f64| {
            Matrix2::from_fn(|i, j| match is_free[i] && is_free[j] {
                true => entry(i, j),
                false => f64::from(i == j),
            })
        };
        let metric = |i: usize, j: usize| dot(tangents.along[i], tangents.along[j]);
        let hessian = free_part(&|i, j| metric(i, j) + dot(seconds[i + j], offset));
        let is_definite = hessian.m11 > 0.0 && hessian.determinant() > 0.0;
        let model = if is_definite { hessian } else { free_part(&metric) };
        let slope = Vector2::from_fn(|k, _| if is_free[k] { gradient[k] } else { 0.0 });
        let room = window.mapped(|corner| from_fn(|k| corner[k] - at[k]));
        let step = least_in_box(slope, model, &room);
        at = from_fn(|k| (at[k] + step[k]).clamp(window.lower[k], window.upper[k]));
        if step.amax() <= LAST_STEP {
            // The distance at the end of that last step, which matters on the piece itself.
            let distance = vector::distance(net.point(at), point);
            return LocalMinimum { at, distance, multipliers, has_converged: true };
        }
    }
    best
}

/// The x in a box round the origin that minimizes `g·x + xᵀHx/2`, for a semidefinite H.
fn least_in_box(g: Vector2<f64>, h: Matrix2<f64>, room: &Bounds<2>) -> Vector2<f64> {
    let inner = h.try_inverse().filter(|_| h.determinant() > 0.0).map(|inverse| -inverse * g);
    if let Some(inner) = inner.filter(|&inner| room.contains(inner.into())) {
        return inner;
    }

    // Otherwise it is on a side.
    let value = |x: Vector2<f64>| g.dot(&x) + 0.5 * x.dot(&(h * x));
    let mut best = Vector2::zeros();
    for axis in 0..2 {
        let curvature = h[(axis, axis)];
        for fixed in room.ends(1 - axis) {
            let mut x = Vector2::repeat(fixed);
            let unbounded =
                if curvature > 0.0 { -(g[axis] + h.m12 * fixed) / curvature } else { 0.0 };
            x[axis] = unbounded.clamp(room.lower[axis], room.upper[axis]);
            if value(x) < value(best) {
                best = x;
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_1_SQRT_2 as W;

    use super::*;
    use crate::poly::bernstein::Degrees;

    /// The quarter of the unit cylinder with x, y ≥ 0 and 0 ≤ z ≤ 1.
    fn quarter_cylinder() -> Net<Lanes, 2> {
        let arc = |z: f64| [[1.0, 0.0, z, 1.0], [W, W, W * z, W], [0.0, 1.0, z, 1.0]];
        Net { degrees: Degrees([2, 1]), values: [arc(0.0), arc(1.0)].concat() }
    }

    #[test]
    fn it_ends_inside_on_a_border_or_at_a_corner() {
        let net = quarter_cylinder();
        for (point, foot, borders) in [
            ([3.0, 4.0, 0.25], [0.6, 0.8, 0.25], [false, false]),
            ([0.03, 0.04, 0.5], [0.6, 0.8, 0.5], [false, false]),
            ([3.0, 4.0, 2.0], [0.6, 0.8, 1.0], [false, true]),
            ([2.0, -1.0, -1.0], [1.0, 0.0, 0.0], [true, true]),
        ] {
            let found = local_minimum(&net, point, &Bounds::UNIT, [0.1, 0.9]);
            assert!(found.has_converged);
            assert!(vector::distance(net.point(found.at), foot) < 1e-13);
            assert!((found.distance - vector::distance(point, foot)).abs() < 1e-14);
            assert_eq!(found.multipliers.map(|multiplier| multiplier > 0.0), borders);
        }
    }
}
