//! The points where the zero set crosses a line along an axis.

use super::field::Field;
use super::width;
use crate::geometry::{Bounds, Point};
use crate::poly::bernstein::Bernstein;

/// Where an edge is cut to tell its roots apart.
const CUT: f64 = 0.492_617_834_1;
/// A box this narrow, relative to its coordinates, is not cut again.
const NARROWEST: f64 = 64.0 * f64::EPSILON;
/// Nor is one this narrow relative to the whole, which stops a descent towards the origin.
const LEAST_WIDTH: f64 = 1e-30;
/// More than bisection needs to exhaust a double.
const MAX_REFINEMENTS: usize = 80;

/// A segment with exactly one root, a simple one, strictly between its ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    pub(super) segment: Bounds,
    pub(super) axis: usize,
    /// The sign at the lower end.
    lower_sign: i8,
}

/// The coordinate a `fraction` of the way along `axis`, unless the box is too narrow to cut.
pub(super) fn cut_at(bounds: &Bounds, axis: usize, fraction: f64) -> Option<f64> {
    let at = bounds.lower[axis] + fraction * width(bounds, axis);
    (width(bounds, axis) > NARROWEST * at.abs() + LEAST_WIDTH).then_some(at)
}

/// Finds every crossing of an edge. The error is a part of it where that cannot be done.
pub(super) fn isolate(
    field: &Field,
    mut edge: Bernstein,
    axis: usize,
    found: &mut Vec<Crossing>,
) -> Result<(), Bounds> {
    field.refresh(&mut edge);
    if edge.range().sign() != 0 {
        return Ok(());
    }
    let segment = *edge.bounds();
    if edge.derivative_range(axis).sign() != 0 {
        let [lower_sign, upper_sign] = [false, true].map(|upper| {
            let (value, end) =
                (edge.corner([upper; 3]), if upper { segment.upper } else { segment.lower });
            if value.abs() > edge.error() { value.signum() as i8 } else { field.sign(end) }
        });
        if lower_sign * upper_sign < 0 {
            found.push(Crossing { segment, axis, lower_sign });
        }
        return if lower_sign * upper_sign == 0 { Err(segment) } else { Ok(()) };
    }
    let resolved = edge.range().magnitude() > 4.0 * edge.error();
    let at = cut_at(&segment, axis, CUT).filter(|_| resolved).ok_or(segment)?;
    edge.split_at(axis, at).into_iter().try_for_each(|part| isolate(field, part, axis, found))
}

impl Crossing {
    /// Shortens the segment so that it lies on one side of a coordinate along its axis. It fails if
    /// the root is too near to tell.
    pub(super) fn narrow(&mut self, field: &Field, at: f64) -> bool {
        let Bounds { lower, upper } = &mut self.segment;
        if at <= lower[self.axis] || at >= upper[self.axis] {
            return true;
        }
        let mut point = *lower;
        point[self.axis] = at;
        match field.sign(point) {
            0 => return false,
            sign if sign == self.lower_sign => *lower = point,
            _ => *upper = point,
        }
        true
    }

    /// The root, by Newton steps kept inside the segment.
    pub(super) fn point(&self, field: &Field) -> Point {
        let (mut lower, mut upper) = (self.segment.lower[self.axis], self.segment.upper[self.axis]);
        // Convergence is quadratic, so the step after one this short is lost in rounding.
        let short = 1e-9 * (upper - lower);
        let mut point = self.segment.centre();
        for _ in 0..MAX_REFINEMENTS {
            let at = point[self.axis];
            let (value, gradient) = field.polynomial.value_and_gradient(point);
            *(if (value > 0.0) == (self.lower_sign > 0) { &mut lower } else { &mut upper }) = at;
            let newton = at - value / gradient[self.axis];
            let inside = (lower..=upper).contains(&newton);
            point[self.axis] = if inside { newton } else { 0.5 * (lower + upper) };
            if (point[self.axis] - at).abs() <= short {
                break;
            }
        }
        point
    }
}
