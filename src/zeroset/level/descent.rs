//! One point's slide to a local minimum, by Newton's method and to rounding. `foot` has the method.

use super::set::LevelSet;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::zeroset::foot::{Goal, Slide};

/// Enough for the linear convergence into a cusp.
const STEPS: usize = 60;
/// These shorten a move to 1e-9 of itself.
const RETREATS: usize = 18;
/// Below this fraction of the point's size, a move's gain is lost in rounding and cannot judge it.
const TRUSTED_MOVE: f64 = 1e-6;
/// After a move this small, the next is below rounding.
const LAST_MOVE: f64 = 1e-11;
/// The rounding of a cost, relative to it and to the point.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

impl LevelSet {
    /// From a local point of the zero set, to one where a goal in unit coordinates is locally least.
    pub fn descend(&self, goal: Goal, mut local: Point, control: &Control) -> Result<Point> {
        let is_slow = self.cost().batch(RETREATS) < RETREATS;
        let start = self.frame.to_world(local);
        let mut slide = Slide::new(goal);
        slide.offer(start, goal.cost(start), 0.0);
        for _ in 0..STEPS {
            if is_slow {
                control.check()?;
            }
            let Some(contact) = self.contact(local) else { break };
            slide.aim_by_newton(&contact, 1.0 + vector::norm(start));
            let Some((next, length)) = self.advance(&mut slide, local) else { break };
            let is_last = length <= LAST_MOVE * vector::norm(local);
            local = next;
            if is_last {
                break;
            }
        }
        Ok(local)
    }

    /// Shortens the slide's move until it does good. Returns the new local point and the length.
    fn advance(&self, slide: &mut Slide, local: Point) -> Option<(Point, f64)> {
        let size = vector::norm(local);
        let rounding = ROUNDING * (slide.cost.abs() + vector::norm(slide.point));
        for retreats in 0..RETREATS {
            let step = self.frame.to_local(slide.next_move());
            let length = vector::norm(step);
            let Some(next) = self.project(vector::add(local, step), length + LAST_MOVE * size)
            else {
                slide.retreat();
                continue;
            };
            let is_trusted = retreats == 0 && length <= TRUSTED_MOVE * size;
            let allowance = if is_trusted { rounding.max(TRUSTED_MOVE * length) } else { 0.0 };
            let point = self.frame.to_world(next);
            let is_taken = slide.offer(point, slide.goal.cost(point), allowance);
            if is_taken {
                return Some((next, length));
            }
        }
        None
    }
}
