//! Least-squares steps for three equations, by Cramer's rule.

use super::Site;
use crate::geometry::Point;
use crate::geometry::vector::{self, Matrix3, cross, dot};

/// Rows that pick out the multiple of each of the first `count` columns, and then the directions
/// normal to those columns. They are scaled by the determinant that comes second, so they exist
/// when it vanishes.
#[inline(always)]
pub(crate) fn duals(columns: &[Point], count: usize) -> (Matrix3, f64) {
    let a = columns[0];
    let b = if count < 2 { across(a) } else { columns[1] };
    let c = if count < 3 { cross(a, b) } else { columns[2] };
    let rows = [cross(b, c), cross(c, a), cross(a, b)];
    (rows, dot(rows[2], c))
}

/// A vector normal to `a` and of much the same length. It lies in the plane z = 0 if `a` does.
#[inline(always)]
pub(crate) fn across([x, y, z]: Point) -> Point {
    if z.abs() <= x.abs().max(y.abs()) { [-y, x, 0.0] } else { [z, 0.0, -x] }
}

/// `Σ step[k] · columns[k]`.
pub(super) fn change<const N: usize>(columns: &[Point; N], step: Site<N>) -> Point {
    (0..N).fold([0.0; 3], |sum, k| vector::step(sum, step[k], columns[k]))
}

/// The least-squares step that moves only the axes whose bits are set: three at most.
fn free_step<const N: usize>(columns: &[Point; N], free: usize, value: Point) -> Site<N> {
    let mut axes = [0; 3];
    let mut count = 0;
    for axis in (0..N).filter(|axis| free >> axis & 1 == 1) {
        axes[count] = axis;
        count += 1;
    }
    let (rows, determinant) = duals(&axes.map(|axis| columns[axis]), count);
    let mut step = [0.0; N];
    for k in 0..count {
        step[axes[k]] = -dot(rows[k], value) / determinant;
    }
    step
}

/// The best step that does not leave through a border on which `at` already lies.
pub(super) fn bounded_step<const N: usize>(
    columns: &[Point; N],
    axes: usize,
    value: Point,
    at: Site<N>,
) -> Site<N> {
    let feasible = |step: &Site<N>| {
        let leaves = |k: usize| (at[k] == 0.0 && step[k] < 0.0) || (at[k] == 1.0 && step[k] > 0.0);
        (0..axes).all(|k| step[k].is_finite() && !leaves(k))
    };
    let all = (1 << axes) - 1;
    if axes <= 3 {
        let full = free_step(columns, all, value);
        if feasible(&full) {
            return full;
        }
    }
    let gain = |step: &Site<N>| {
        let change = change(columns, *step);
        dot(change, change)
    };
    let steps = (1..all).map(|free| free_step(columns, free, value)).filter(feasible);
    steps.max_by(|a, b| gain(a).total_cmp(&gain(b))).unwrap_or([0.0; N])
}
