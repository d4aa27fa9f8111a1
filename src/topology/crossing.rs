//! The points where the zero set crosses a line along an axis.

use super::scaled::ScaledPolynomial;
use crate::geometry::{Bounds, Point};
use crate::poly::bernstein::Bernstein;
use crate::solve::bracket::NewtonBracket;

/// Where an edge is cut to tell its roots apart.
const CUT: f64 = 0.492_617_834_1;
/// A box this narrow, relative to its coordinates, is not cut again.
const NARROWEST: f64 = 64.0 * f64::EPSILON;
/// Nor is one this narrow relative to the whole, which stops a descent towards the origin.
const LEAST_WIDTH: f64 = 1e-30;

/// A segment with exactly one root, a simple one, strictly between its ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct RootBracket {
    pub(super) segment: Bounds,
    pub(super) axis: usize,
    /// The sign at the lower end.
    lower_sign: i8,
}

/// The coordinate a `fraction` of the way along `axis`, unless the box is too narrow to cut.
pub(super) fn cut_at(bounds: &Bounds, axis: usize, fraction: f64) -> Option<f64> {
    let at = bounds.lower[axis] + fraction * bounds.width(axis);
    (bounds.width(axis) > NARROWEST * at.abs() + LEAST_WIDTH).then_some(at)
}

/// Finds every crossing of an edge. The error is a part of it where that cannot be done.
pub(super) fn isolate(
    scaled: &ScaledPolynomial,
    mut edge: Bernstein,
    axis: usize,
    found: &mut Vec<RootBracket>,
) -> Result<(), Bounds> {
    scaled.refresh(&mut edge);
    if edge.range().sign() != 0 {
        return Ok(());
    }
    let segment = *edge.bounds();
    if edge.derivative_range(axis).sign() != 0 {
        let [lower_sign, upper_sign] = [false, true].map(|upper| {
            let value = edge.corner([upper; 3]);
            let end = if upper { segment.upper } else { segment.lower };
            if value.abs() > edge.error() { value.signum() as i8 } else { scaled.sign(end) }
        });
        if lower_sign * upper_sign < 0 {
            found.push(RootBracket { segment, axis, lower_sign });
        }
        return if lower_sign * upper_sign == 0 { Err(segment) } else { Ok(()) };
    }
    let resolved = edge.range().magnitude() > 4.0 * edge.error();
    let at = cut_at(&segment, axis, CUT).filter(|_| resolved).ok_or(segment)?;
    edge.split_at(axis, at).into_iter().try_for_each(|part| isolate(scaled, part, axis, found))
}

impl RootBracket {
    /// Shortens the segment so that it lies on one side of a coordinate along its axis. It fails if
    /// the root is too near to tell.
    pub(super) fn narrow(&mut self, scaled: &ScaledPolynomial, at: f64) -> bool {
        let Bounds { lower, upper } = &mut self.segment;
        if at <= lower[self.axis] || at >= upper[self.axis] {
            return true;
        }
        let mut point = *lower;
        point[self.axis] = at;
        match scaled.sign(point) {
            0 => return false,
            sign if sign == self.lower_sign => *lower = point,
            _ => *upper = point,
        }
        true
    }

    /// The root, by Newton steps kept inside the segment.
    pub(super) fn point(&self, scaled: &ScaledPolynomial) -> Point {
        let [lower, upper] = [self.segment.lower, self.segment.upper].map(|end| end[self.axis]);
        let [negative, positive] =
            if self.lower_sign < 0 { [lower, upper] } else { [upper, lower] };
        let mut bracket = NewtonBracket::new(negative, positive);
        let mut point = self.segment.centre();
        while !bracket.is_done() {
            let (value, gradient) = scaled.polynomial.value_and_gradient(point);
            bracket.step(value, gradient[self.axis]);
            point[self.axis] = bracket.at;
        }
        point
    }
}
