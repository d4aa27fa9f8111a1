//! The nearest point of a Fourier outline, by branch and bound on its parameter.
//!
//! An arc whose parameters span h stays within `limits[2]·h²/8` of its chord, which bounds its
//! distance from below. The arc with the least bound is halved first.

use std::collections::BinaryHeap;

use super::curve::{CurvePoint, FourierCurve, NEWTON_STEPS, START};
use crate::geometry::{Point, vector};
use crate::zeroset::answers::{DISTANCE_GAP, Nearest};
use crate::zeroset::queue::Pending;

/// This ends a search from the centre of a circle, where every arc is equally near.
const MAX_SPLITS: usize = 20_000;

impl FourierCurve {
    pub fn nearest(&self, target: Point) -> Nearest {
        let arc = |a: CurvePoint, b: CurvePoint| {
            let sag = self.limits[2] * (b.t - a.t).powi(2) / 8.0;
            let bound = (vector::to_segment(target, a.point, b.point).1 - sag).max(0.0);
            Pending { bound, item: [a, b] }
        };
        let tolerance = |distance: f64| DISTANCE_GAP * distance + self.noise();
        let mut queue: BinaryHeap<_> = self.stops.windows(2).map(|it| arc(it[0], it[1])).collect();
        let mut best = self.stop(START);
        let mut distance = f64::MAX;
        let mut gap = 0.0;
        for splits in 0..=MAX_SPLITS {
            let Some(Pending { bound, item: [a, b] }) = queue.pop() else { break };
            gap = distance - bound;
            if gap <= tolerance(distance) || splits == MAX_SPLITS {
                break;
            }
            let middle = self.stop(0.5 * (a.t + b.t));
            if vector::distance(middle.point, target) < distance - tolerance(distance) {
                best = self.descend(target, middle);
                distance = vector::distance(best.point, target);
            }
            queue.extend([arc(a, middle), arc(middle, b)]);
        }
        let uncertainty = gap.max(tolerance(distance));
        Nearest { point: best.point, distance, uncertainty, parameter: best.t }
    }

    /// Newton's method on the squared distance, for as long as it does no harm.
    fn descend(&self, target: Point, mut best: CurvePoint) -> CurvePoint {
        for _ in 0..NEWTON_STEPS {
            let [point, velocity, acceleration] = self.outline.derivatives(best.t);
            let offset = vector::sub(point, target);
            let convexity = vector::dot(velocity, velocity) + vector::dot(offset, acceleration);
            let step = (vector::dot(offset, velocity) / convexity.abs()).clamp(-1.0, 1.0);
            let next = self.stop(best.t - step);
            let allowed = vector::norm(offset) * (1.0 + f64::EPSILON) + 0.25 * self.noise();
            if step.is_nan() || vector::distance(next.point, target) > allowed {
                break;
            }
            best = next;
            if step.abs() <= 8.0 * f64::EPSILON {
                break;
            }
        }
        best
    }
}
