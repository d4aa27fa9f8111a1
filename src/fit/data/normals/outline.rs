//! The normals of an ordered plane outline.

use crate::geometry::{Point, vector};

/// A tangent is the chord over this much of the perimeter each way, which smooths pixel steps.
const WINDOW: f64 = 0.002;
/// Points in random order have steps about as long as the radius, and enclose almost nothing. They
/// are recognized by a mean step over this, and an area under this fraction of the perimeter.
const LONG_STEP: f64 = 0.3;
const LEAST_AREA: f64 = 0.05;

/// Outward normals for points in the unit disc, or `None` if their order is no outline's.
pub(super) fn normals(points: &[Point]) -> Option<Vec<Point>> {
    let count = points.len();
    let edges = || (0..count).map(|at| (points[at], points[(at + 1) % count]));
    let area = 0.5 * edges().map(|(a, b)| vector::cross(a, b)[2]).sum::<f64>();
    let perimeter: f64 = edges().map(|(a, b)| vector::distance(a, b)).sum();
    if perimeter > LONG_STEP * count as f64 && area.abs() < LEAST_AREA * perimeter {
        return None;
    }
    // Noise lengthens the perimeter, so the window is measured in a straight line.
    let window = WINDOW * perimeter;
    let reach = |at: usize, stride: usize| {
        let mut others = (1..=count / 8).map(|step| points[(at + step * stride) % count]);
        let far = others.find(|&other| vector::distance(other, points[at]) >= window);
        far.unwrap_or(points[(at + (count / 8).max(1) * stride) % count])
    };
    let normal = |at: usize| {
        let [x, y, _] = vector::sub(reach(at, 1), reach(at, count - 1));
        vector::unit(vector::scale([y, -x, 0.0], area.signum())).unwrap_or_default()
    };
    Some((0..count).map(normal).collect())
}
