//! Ellipses, changed through the coefficients of their equation.
//!
//! In its own axes, and with X = x/a and Y = y/b, an ellipse is changed to
//!
//! ```text
//! X² + Y² − 1 + p₀·X + p₁·Y + p₂·X² + p₃·XY + p₄·Y² = 0
//! ```
//!
//! The distance of a point then grows by the added terms over the gradient's length, both at its
//! foot. On a short arc that stays nearly linear, where the centre and the axes do not.

use super::revolution::Row;
use crate::geometry::{Point, vector};
use crate::primitive::distance::Offset;
use crate::primitive::kind::PrimitiveKind;
use crate::primitive::shape::Primitive;

/// The longest semi-axis. The best conic for an arc may be open, and ellipses grow without end on
/// the way to it; at this size, rounding is still far below any noise that could cause that.
const LONGEST: f64 = 1e7;

/// The ellipse with the coefficients of 1, x, y, x², xy and y², if they make one.
pub(super) fn from_conic(coefficients: [f64; 6]) -> Option<Primitive> {
    let sign = coefficients[3].signum();
    let [one, x, y, xx, xy, yy] = coefficients.map(|coefficient| sign * coefficient);
    let determinant = xx * yy - 0.25 * xy * xy;
    let centre_x = (0.25 * xy * y - 0.5 * yy * x) / determinant;
    let centre_y = (0.25 * xy * x - 0.5 * xx * y) / determinant;
    let depth = -(one + 0.5 * (x * centre_x + y * centre_y));
    let steep = 0.5 * (xx + yy + (xx - yy).hypot(xy));
    let gentle = (determinant / steep).min(steep);
    let sizes = [(depth / gentle).sqrt(), (depth / steep).sqrt(), 0.0];
    let (sin, cos) = (0.5 * (-xy).atan2(yy - xx)).sin_cos();
    let triples = [[centre_x, centre_y, 0.0], [cos, sin, 0.0], sizes];
    let ellipse = Primitive::from_triples(PrimitiveKind::Ellipse, 2, triples).ok();
    ellipse.filter(|ellipse| ellipse.radius <= LONGEST)
}

pub(super) fn row(ellipse: &Primitive, point: Point) -> Row {
    let semi_axes = [ellipse.radius, ellipse.minor_radius];
    let at = ellipse.section_through(point).1;
    let Offset { distance, normal } = Offset::from_ellipse(at, semi_axes);
    let [x, y] = [0, 1].map(|k| (at[k] - distance * normal[k]) / semi_axes[k]);
    let slope = 2.0 * (x / semi_axes[0]).hypot(y / semi_axes[1]);
    let [p0, p1, p2, p3, p4] = [x, y, x * x, x * y, y * y].map(|term| term / slope);
    [p0, p1, p2, p3, p4, 0.0, 0.0, distance]
}

/// `None` if the step leads to another conic.
pub(super) fn stepped(ellipse: &Primitive, p: &Row) -> Option<Primitive> {
    let a = ellipse.radius;
    let b = ellipse.minor_radius;
    let xx = (1.0 + p[2]) / (a * a);
    let yy = (1.0 + p[4]) / (b * b);
    let changed = from_conic([-1.0, p[0] / a, p[1] / b, xx, p[3] / (a * b), yy])?;
    let [along, across] = ellipse.section_through(ellipse.origin).0;
    let turn = |[x, y, _]: Point| vector::step(vector::scale(along, x), y, across);
    let origin = vector::add(ellipse.origin, turn(changed.origin));
    Some(Primitive { origin, axis: vector::unit(turn(changed.axis))?, ..changed })
}
