//! Sliding along the zero set to a local minimum.

use super::variety::{Contact, Variety};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, vector};

const STEPS: usize = 60;
const HALVINGS: usize = 30;
/// Below this fraction of the point's size, a step's gain is lost in rounding and cannot judge it.
const TRUSTED_STEP: f64 = 1e-6;
/// Where a step this small is taken, the next is below rounding.
const LAST_STEP: f64 = 1e-11;
/// The least curvature of the cost that a step assumes, relative to the greatest.
const FLATTEST: f64 = 1e-6;

/// What to minimize over the zero set, in unit coordinates.
#[derive(Clone, Copy)]
pub(in crate::query::measure) enum Goal {
    /// The distance from a point.
    Near(Point),
    /// The product with a vector.
    Along(Point),
}

impl Goal {
    pub fn cost(self, point: Point) -> f64 {
        match self {
            Self::Near(target) => vector::distance(point, target),
            Self::Along(direction) => vector::dot(direction, point),
        }
    }

    /// Newton's step in the tangent space, turned downhill where the cost is not convex.
    fn step(self, point: Point, contact: &Contact) -> Point {
        let (pull, own) = match self {
            Self::Near(target) => (vector::sub(point, target), 1.0),
            Self::Along(direction) => (direction, 0.0),
        };
        let [[a, b], [_, c]] = contact.bend.map(|row| row.map(|bend| vector::dot(pull, bend)));
        let (sine, cosine) = (0.5 * (2.0 * b).atan2(a - c)).sin_cos();
        let (mean, gap) = (own + 0.5 * (a + c), (0.5 * (a - c)).hypot(b));
        let floor = FLATTEST * (mean.abs() + gap + own);
        let [first, second] = contact.tangents;
        let axes = [(cosine, sine, mean + gap), (-sine, cosine, mean - gap)];
        axes.into_iter().fold([0.0; 3], |step, (along, across, curvature)| {
            let axis = vector::step(vector::scale(first, along), across, second);
            vector::step(step, -vector::dot(pull, axis) / curvature.abs().max(floor), axis)
        })
    }
}

impl Variety {
    /// From a local point of the zero set, to one where the goal is locally least.
    pub fn descend(&self, goal: Goal, mut local: Point, control: &Control) -> Result<Point> {
        let mut longest = 1.0 + vector::norm(local);
        let is_slow = self.function().batch(HALVINGS) < HALVINGS;
        for _ in 0..STEPS {
            if is_slow {
                control.check()?;
            }
            let Some(contact) = self.contact(local) else { break };
            let point = self.frame.to_world(local);
            let mut step = self.frame.to_local(goal.step(point, &contact));
            let (size, cost) = (vector::norm(local), goal.cost(point));
            let rounding = 64.0 * f64::EPSILON * (cost.abs() + vector::norm(point));
            step = vector::scale(step, (longest / vector::norm(step)).min(1.0));
            let accepted = (0..HALVINGS).find_map(|halvings| {
                let step = vector::scale(step, 0.5f64.powi(halvings as i32));
                let length = vector::norm(step);
                let next = self.project(vector::add(local, step), length + LAST_STEP * size)?;
                let trusted = halvings == 0 && length <= TRUSTED_STEP * size;
                let gain = cost - goal.cost(self.frame.to_world(next));
                (gain > 0.0 || (trusted && gain >= -rounding.max(FLATTEST * length)))
                    .then_some((next, length))
            });
            let Some((next, length)) = accepted else { break };
            (local, longest) = (next, 4.0 * length);
            if length <= LAST_STEP * size {
                break;
            }
        }
        Ok(local)
    }
}
