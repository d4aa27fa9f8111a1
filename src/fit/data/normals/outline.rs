//! The normals of an ordered plane outline.

use crate::geometry::{Point, vector};

/// A tangent is the chord over this much of the perimeter each way, which smooths pixel steps.
const WINDOW: f64 = 0.002;
/// Points in random order have steps about as long as the radius, and enclose almost nothing. They
/// are recognized by a mean step over this, and an area under this fraction of the perimeter.
const LONG_STEP: f64 = 0.3;
const LEAST_AREA: f64 = 0.05;

/// The signed area and the perimeter of a closed polygon.
fn area_and_perimeter(points: &[Point]) -> (f64, f64) {
    let edges = || points.iter().zip(points.iter().cycle().skip(1));
    let area = 0.5 * edges().map(|(&a, &b)| vector::cross(a, b)[2]).sum::<f64>();
    (area, edges().map(|(&a, &b)| vector::distance(a, b)).sum())
}

/// Whether points in the unit disc are in the order of an outline.
pub(crate) fn is_outline(points: &[Point]) -> bool {
    let (area, perimeter) = area_and_perimeter(points);
    perimeter <= LONG_STEP * points.len() as f64 || area.abs() >= LEAST_AREA * perimeter
}

/// Outward normals for points in the unit disc, or `None` if their order is no outline's.
pub(super) fn normals(points: &[Point]) -> Option<Vec<Point>> {
    if !is_outline(points) {
        return None;
    }
    let count = points.len();
    let (area, perimeter) = area_and_perimeter(points);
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
