//! The nearest point of an ellipse or ellipsoid `Σ (xₖ/aₖ)² = 1`.
//!
//! In units of the longest semi-axis, let b be the shortest, `cₖ = aₖ² − b²` and `pₖ = aₖ·|xₖ|`. The
//! foot is `aₖ·eₖ`, where `eₖ = pₖ/(s + cₖ)`, for the s > 0 that makes e a unit vector (Eberly,
//! *Distance from a Point to an Ellipse, an Ellipsoid, or a Hyperellipsoid*).

use std::array::from_fn;

use crate::geometry::{Point, vector};

/// Newton's method is slowest at a cusp of the evolute. There a step gains a factor of 1.5, and 46
/// of them gain the 1e8 that is needed.
const STEPS: usize = 64;

/// The signed distance of a point with two or three coordinates, and the unit normal at its foot.
pub(crate) fn ellipsoid_foot(point: &[f64], semi_axes: &[f64]) -> (f64, Point) {
    let dimension = point.len();
    let padded = |value: &dyn Fn(usize) -> f64| -> Point {
        from_fn(|k| if k < dimension { value(k) } else { 0.0 })
    };
    let longest = semi_axes.iter().copied().fold(0.0, f64::max);
    let shortest =
        (0..dimension).min_by(|&j, &k| semi_axes[j].total_cmp(&semi_axes[k])).unwrap_or(0);
    let a = padded(&|k| semi_axes[k] / longest);
    let b = a[shortest];
    let c = padded(&|k| (a[k] - b) * (a[k] + b));
    let p = padded(&|k| a[k] * point[k].abs() / longest);
    let e_at = |s: f64| padded(&|k| p[k] / (s + c[k]));

    // Newton's method on 1/‖e‖ − 1, which is concave, so that s rises to the root.
    let mut s = (0..dimension).map(|k| p[k] - c[k]).fold(f64::MIN_POSITIVE, f64::max);
    let mut e = e_at(s);
    for _ in 0..STEPS {
        let square = vector::dot(e, e);
        let excess = square.sqrt() - 1.0;
        if excess <= f64::EPSILON {
            break;
        }
        s += excess * square / (0..dimension).map(|k| e[k] * e[k] / (s + c[k])).sum::<f64>();
        e = e_at(s);
    }
    // Deep inside and level with the centre there is no root: the foot leaves that level.
    if s == f64::MIN_POSITIVE {
        e[shortest] = 0.0;
        e[shortest] = (1.0 - vector::dot(e, e)).max(0.0).sqrt();
    }

    let normal = vector::unit(padded(&|k| e[k] * (b / a[k]))).unwrap_or(vector::IDENTITY[shortest]);
    let distance = vector::dot(normal, padded(&|k| point[k].abs() - semi_axes[k] * e[k]));
    (distance, padded(&|k| normal[k].copysign(point[k])))
}
