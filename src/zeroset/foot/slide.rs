//! Sliding along a zero set to a local minimum of a goal.
//!
//! From the best point so far, the slide proposes the move `gain · step` in the tangent space. Its
//! caller brings the end of that move back onto the zero set. If the goal is no worse there, that
//! point is the best; otherwise the gain shrinks.
//!
//! Let p be the pull: the gradient of half the squared distance, or of the height. Along a tangent
//! with bending b, the goal has the curvature `1 + p·b`, or `p·b`. Where b is known, the step is
//! Newton's. Otherwise it is the tangential part of −p, and the gain is a secant estimate of one
//! over that curvature (Barzilai and Borwein, *Two-point step size gradient methods*, 1988).

use super::linearization::Linearization;
use crate::geometry::{Point, vector};
use crate::zeroset::contact::Osculation;

/// The gain shrinks by this factor after a move that did harm.
const RETREAT: f64 = 0.3;
/// A gain or a move is at most this many times the one before.
const GROWTH: f64 = 4.0;
/// The least curvature that Newton's step assumes, relative to the greatest. It keeps the step
/// finite along a direction in which the goal is level, as round the axis of a torus.
const FLATTEST: f64 = 1e-6;

/// What to minimize over a zero set.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    /// The distance from a point.
    Near(Point),
    /// The height: the product with a vector.
    Along(Point),
}

impl Goal {
    #[inline]
    pub fn cost(self, point: Point) -> f64 {
        match self {
            Self::Near(target) => vector::distance(point, target),
            Self::Along(direction) => vector::dot(direction, point),
        }
    }

    /// The pull at a point, and the curvature that the goal has along a straight line.
    #[inline]
    fn pull(self, point: Point) -> (Point, f64) {
        match self {
            Self::Near(target) => (vector::sub(point, target), 1.0),
            Self::Along(direction) => (direction, 0.0),
        }
    }
}

/// The state of one descent.
pub(crate) struct Slide {
    pub goal: Goal,
    /// The best point of the zero set so far.
    pub point: Point,
    /// Its cost; infinite until there is one.
    pub cost: f64,
    /// The move that led to it, unless it is the first.
    moved: Option<Point>,
    step: Point,
    gain: f64,
}

impl Slide {
    pub fn new(goal: Goal) -> Self {
        Self { goal, point: [0.0; 3], cost: f64::INFINITY, moved: None, step: [0.0; 3], gain: 1.0 }
    }

    /// Takes a point of the zero set as the best, unless it is worse by more than `allowance`.
    /// Returns whether it did; the caller then aims the next move.
    #[inline]
    pub fn offer(&mut self, point: Point, cost: f64, allowance: f64) -> bool {
        let is_better = cost < self.cost + allowance;
        if is_better {
            self.moved = self.cost.is_finite().then(|| vector::sub(point, self.point));
            self.point = point;
            self.cost = cost;
        } else {
            self.retreat();
        }
        is_better
    }

    /// Shortens the move, after one that did not lead to a better point.
    #[inline]
    pub fn retreat(&mut self) {
        self.gain *= RETREAT;
    }

    /// Aims from the tangent space at the best point. Returns the tangential part of −p.
    #[inline]
    pub fn aim_by_secant(&mut self, flat: &Linearization) -> Point {
        let downhill = flat.tangential(vector::scale(self.goal.pull(self.point).0, -1.0));
        if let Some(moved) = self.moved {
            let change = vector::sub(self.step, downhill);
            let secant = vector::dot(moved, moved) / vector::dot(moved, change);
            // Where the goal is not convex, a longer move is the way out.
            let wanted = if secant > 0.0 { secant } else { 2.0 * self.gain };
            self.gain = wanted.min(GROWTH * self.gain);
        }
        self.step = downhill;
        downhill
    }

    /// Aims from the second-order shape at the best point, downhill even where the goal is not
    /// convex. The first move is at most `longest`.
    pub fn aim_by_newton(&mut self, contact: &Osculation, longest: f64) {
        let (pull, straight) = self.goal.pull(self.point);
        let axes = contact.principal(pull).map(|(bending, axis)| (straight + bending, axis));
        let floor = FLATTEST * (axes[0].0.abs().max(axes[1].0.abs()) + straight);
        self.step = [0.0; 3];
        for (curvature, axis) in axes {
            let length = -vector::dot(pull, axis) / curvature.abs().max(floor);
            self.step = vector::step(self.step, length, axis);
        }
        let allowed = self.moved.map_or(longest, |moved| GROWTH * vector::norm(moved));
        self.gain = (allowed / vector::norm(self.step)).min(1.0);
    }

    /// The move to try from the best point.
    #[inline]
    pub fn next_move(&self) -> Point {
        vector::scale(self.step, self.gain)
    }
}
