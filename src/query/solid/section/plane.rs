//! The cutting plane, and the heights above it of patches and curves.

use crate::geometry::{Bounds, Point, vector};
use crate::poly::bernstein::Net;
use crate::solid::Span;
use crate::solve::bracketed_root;

/// Halvings after which two roots are one to rounding.
const MOST_HALVINGS: usize = 30;

#[derive(Clone, Copy, Debug)]
pub(super) struct CuttingPlane {
    /// A unit vector.
    pub normal: Point,
    /// The product of the normal with any point of the plane.
    pub level: f64,
}

impl CuttingPlane {
    pub fn height(&self, point: Point) -> f64 {
        vector::dot(self.normal, point) - self.level
    }

    /// Whether it passes within `margin` of a box.
    pub fn meets(&self, bounds: &Bounds, margin: f64) -> bool {
        let reach = vector::dot(self.normal.map(f64::abs), bounds.half());
        self.height(bounds.centre()).abs() <= reach + margin
    }

    /// The height of a span times its weight: a polynomial with the sign of the height.
    pub fn heights(&self, span: &Span) -> Net<f64, 2> {
        span.net.map(|[x, y, z, w]| vector::dot(self.normal, [x, y, z]) - self.level * w)
    }
}

/// Calls `found` with an interval round each change of sign of a polynomial in one parameter, which
/// runs over `interval`. It has no more roots than its coefficients have changes of sign.
pub(super) fn isolate_roots(
    net: &Net<f64, 2>,
    interval: [f64; 2],
    found: &mut impl FnMut(&Net<f64, 2>, [f64; 2]),
) {
    let mut pending = vec![(net.clone(), interval, 0)];
    while let Some((part, [from, to], halvings)) = pending.pop() {
        let changes = part.values.windows(2).filter(|pair| (pair[0] < 0.0) != (pair[1] < 0.0));
        match changes.count() {
            0 => {}
            count if count == 1 || halvings == MOST_HALVINGS => found(&part, [from, to]),
            _ => {
                let [below, above] = part.split(0, 0.5);
                let middle = from.midpoint(to);
                pending.push((above, [middle, to], halvings + 1));
                pending.push((below, [from, middle], halvings + 1));
            }
        }
    }
}

/// The root between 0 and 1 of a function that is monotone there, or else the end nearest to one.
pub(super) fn root_or_end(function: impl Fn(f64) -> f64) -> f64 {
    let [first, last] = [0.0, 1.0].map(&function);
    if (first < 0.0) == (last < 0.0) {
        return f64::from(last.abs() < first.abs());
    }
    bracketed_root(function, 0.0, 1.0)
}

/// The root of a polynomial in one parameter that [`isolate_roots`] found.
pub(super) fn root_in(part: &Net<f64, 2>, [from, to]: [f64; 2]) -> f64 {
    from + (to - from) * root_or_end(|share| part.jet_along(share).value)
}
