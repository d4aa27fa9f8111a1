//! The neighbourhoods of singular points and tangent curves, where nothing can be proven.

use super::node::CurvePoint;
use super::pair::{Site, moved};
use super::proof::Cells;
use crate::geometry::{Bounds, Point, vector};

/// A ball round a point where the surfaces are tangent, or where one has a pole.
pub(super) struct Ball {
    pub site: Site,
    pub point: Point,
    pub radius: f64,
    /// The parameters that do not move the point.
    pub is_idle: [bool; 4],
    pub is_tangent: bool,
}

impl Ball {
    pub fn holds(&self, point: Point) -> bool {
        vector::distance(point, self.point) <= self.radius
    }

    /// The end at the centre of a curve that has come as far as `last`.
    pub fn end_after(&self, last: &CurvePoint) -> CurvePoint {
        let site: Site =
            std::array::from_fn(|k| if self.is_idle[k] { last.site[k] } else { self.site[k] });
        let chord = vector::sub(self.point, last.point);
        let per_length = 2.0 / vector::norm(chord);
        // On a parabola, the chord is the mean of the tangents at its ends.
        let CurvePoint { heading, tangent, .. } = last.reversed();
        CurvePoint {
            site,
            heading: moved(heading, per_length, moved(site, -1.0, last.site)),
            point: self.point,
            tangent: vector::step(tangent, per_length, chord),
            ..*last
        }
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::cube(3, self.point, self.radius)
    }
}

/// A tube round a tangent curve.
pub(super) struct Sleeve {
    pub points: Vec<Point>,
    pub radius: f64,
    /// A crossing in the tube at a smaller angle than this is part of the tangent curve.
    pub sine: f64,
}

impl Sleeve {
    /// Whether the ball of this radius about a point is in the tube.
    pub fn holds(&self, point: Point, radius: f64) -> bool {
        let room = self.radius - radius;
        let next = self.points.iter().skip(1).chain(self.points.last());
        let is_near = |(&a, &b)| vector::to_segment(point, a, b).1 <= room;
        room >= 0.0 && self.points.iter().zip(next).any(is_near)
    }

    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::around(self.points.iter().copied()).map(|bounds| bounds.widened([self.radius; 3]))
    }
}

#[derive(Default)]
pub(super) struct Zones {
    pub balls: Vec<Ball>,
    pub sleeves: Vec<Sleeve>,
}

impl Zones {
    /// Whether the ball of this radius about a point is in a zone.
    pub fn hold(&self, point: Point, radius: f64) -> bool {
        self.balls.iter().any(|ball| vector::distance(point, ball.point) + radius <= ball.radius)
            || self.sleeves.iter().any(|sleeve| sleeve.holds(point, radius))
    }

    /// Whether all that two cells can share is in a zone.
    pub fn hide(&self, cells: &Cells) -> bool {
        let is_empty = self.balls.is_empty() && self.sleeves.is_empty();
        !is_empty && cells.flats().any(|flat| self.hold(flat.centre, flat.radius()))
    }
}
