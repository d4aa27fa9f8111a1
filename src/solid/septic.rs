//! The nearest point of a polynomial curve of degree 7, which is what the arcs of edges are.
//!
//! Half the derivative of the squared distance from p is `g = (C − p)·C′`, of degree 13. A local
//! minimum is at an end, or where g rises through zero. In Bernstein form g has no more roots than
//! its coefficients have changes of sign, so halving isolates them. Most queries spend their time
//! here, which is why the degree is fixed and nothing is allocated.

use crate::geometry::{Point, vector};
use crate::poly::bernstein::Degrees;
use crate::poly::binomial_row;
use crate::solve::bracketed_root;

/// At this degree an eighth of a circle is within 2e-10 of its radius.
pub(super) const DEGREE: usize = 7;
const SLOPE_DEGREE: usize = 2 * DEGREE - 1;
/// Halvings after which roots are so close that the distances there agree to rounding.
const MOST_HALVINGS: usize = 16;

const CURVE_BINOMIALS: [f64; DEGREE + 1] = binomial_row();
const TANGENT_BINOMIALS: [f64; DEGREE] = binomial_row();
const SLOPE_BINOMIALS: Slope = binomial_row();

/// The coefficients of g.
type Slope = [f64; SLOPE_DEGREE + 1];

/// The parameter and the distance of the point of the curve that is nearest to `point`. The
/// control points are `(x, y, z, 1)`.
pub(super) fn nearest_on_septic(controls: &[[f64; 4]], point: Point) -> (f64, f64) {
    let mut offsets = [[0.0; 3]; DEGREE + 1];
    for (offset, &[x, y, z, _]) in offsets.iter_mut().zip(controls) {
        *offset = vector::sub([x, y, z], point);
    }

    // Scaled by binomials, Bernstein polynomials multiply as powers do.
    let mut scaled = [0.0; SLOPE_DEGREE + 1];
    for j in 0..DEGREE {
        let [[a, b, c, _], [x, y, z, _]] = [controls[j], controls[j + 1]];
        let tangent = vector::scale([x - a, y - b, z - c], TANGENT_BINOMIALS[j]);
        for i in 0..=DEGREE {
            scaled[i + j] += CURVE_BINOMIALS[i] * vector::dot(offsets[i], tangent);
        }
    }
    let mut slope = scaled;
    slope.iter_mut().zip(&SLOPE_BINOMIALS).for_each(|(entry, factor)| *entry /= factor);

    let squares = [0, DEGREE].map(|end| vector::dot(offsets[end], offsets[end]));
    let mut nearest = if squares[1] < squares[0] { 1.0 } else { 0.0 };
    let mut least = squares[0].min(squares[1]);
    for_rising_roots(&slope, [0.0, 1.0], 0, &mut |[from, to]| {
        let t = bracketed_root(|t| scaled_value(&scaled, t), from, to);
        let offset = Degrees([DEGREE]).inline_jet(&offsets, [t], &mut [[0.0; 2]; DEGREE + 4]).value;
        if vector::dot(offset, offset) < least {
            least = vector::dot(offset, offset);
            nearest = t;
        }
    });
    (nearest, least.sqrt())
}

/// `Σ aₖ·tᵏ·(1 − t)ⁿ⁻ᵏ`, by Horner's rule in 1 − t.
fn scaled_value(scaled: &Slope, t: f64) -> f64 {
    let mut power = 1.0;
    let mut sum = scaled[0];
    for entry in &scaled[1..] {
        power *= t;
        sum = sum * (1.0 - t) + entry * power;
    }
    sum
}

/// Calls `found` with an interval round each place where g rises through zero.
fn for_rising_roots(
    slope: &Slope,
    [from, to]: [f64; 2],
    halvings: usize,
    found: &mut impl FnMut([f64; 2]),
) {
    let changes = slope.windows(2).filter(|pair| (pair[0] < 0.0) != (pair[1] < 0.0)).count();
    if changes <= 1 || halvings == MOST_HALVINGS {
        if slope[0] < 0.0 && slope[SLOPE_DEGREE] >= 0.0 {
            found([from, to]);
        }
        return;
    }
    let mut below = *slope;
    let mut above = *slope;
    Degrees([SLOPE_DEGREE]).halve(&mut above, &mut below, 0);
    let middle = from.midpoint(to);
    for_rising_roots(&below, [from, middle], halvings + 1, found);
    for_rising_roots(&above, [middle, to], halvings + 1, found);
}
