//! The nearest point of a primitive, and the signed distance to it.
//!
//! Every kind but the ellipse is a line or a circle, its *profile*, turned about an axis. A point
//! at the distance ρ from the axis and the height h along it has its foot in the same half plane,
//! so the problem is one in (ρ, h).

use super::ellipsoid::ellipsoid_foot;
use super::kind::{PrimitiveKind, TorusSheet};
use super::shape::Primitive;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector::{self, IDENTITY};
use crate::geometry::{Point, Points, complement};

/// Points in one task.
const BATCH: usize = 4096;

/// The nearest point of a primitive. Where there are several, it is one of them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PrimitiveFoot {
    /// The nearest point.
    pub point: Point,
    /// The unit normal there, to the outside. At an apex, and on a curve in space, it is the
    /// direction in which the distance grows.
    pub normal: Point,
    /// The distance, negative inside. A curve in space has no inside.
    pub distance: f64,
}

/// A signed distance and its unit gradient, in a plane.
#[derive(Clone, Copy)]
pub(crate) struct Offset {
    pub distance: f64,
    pub normal: [f64; 2],
}

impl Offset {
    fn from_circle([x, y]: [f64; 2], radius: f64) -> Self {
        let length = vector::norm([x, y, 0.0]);
        let normal = if length > 0.0 { [x / length, y / length] } else { [1.0, 0.0] };
        Self { distance: length - radius, normal }
    }

    fn reversed(self) -> Self {
        Self { distance: -self.distance, normal: self.normal.map(|entry| -entry) }
    }

    /// From the ellipse `(x/a)² + (y/b)² = 1`.
    pub(crate) fn from_ellipse(at: [f64; 2], semi_axes: [f64; 2]) -> Self {
        let (distance, [x, y, _]) = ellipsoid_foot(&at, &semi_axes);
        Self { distance, normal: [x, y] }
    }
}

impl Primitive {
    /// The distance from a point, negative inside.
    pub fn distance(&self, point: Point) -> f64 {
        self.foot(point).distance
    }

    /// The nearest point, the normal there and the signed distance.
    pub fn foot(&self, mut point: Point) -> PrimitiveFoot {
        if self.dimension == 2 {
            point[2] = 0.0;
        }
        let (directions, at) = self.section_through(point);
        let Offset { distance, normal: [first, second] } = self.offset_in_section(at);
        let normal = vector::step(vector::scale(directions[0], first), second, directions[1]);
        PrimitiveFoot { point: vector::step(point, -distance, normal), normal, distance }
    }

    /// [`Self::foot`] for many points.
    pub fn distances(&self, points: Points, control: &Control) -> Result<Vec<PrimitiveFoot>> {
        points.expect_dimension(self.dimension)?;
        control.map_chunks(points.len(), BATCH, |range, _| {
            let foot_of = |index| {
                let foot = self.foot(points.get(index));
                let finite = foot.point.iter().all(|entry| entry.is_finite());
                ensure!(finite, NotFinite, "the distance of point {index} overflows; rescale it");
                Ok(foot)
            };
            range.map(foot_of).collect()
        })
    }

    /// Two orthonormal directions of a plane through the origin that holds the point and its foot,
    /// and the point's coordinates along them. In space they are (ρ, h).
    pub(crate) fn section_through(&self, point: Point) -> ([Point; 2], [f64; 2]) {
        let offset = vector::sub(point, self.origin);
        if self.dimension == 2 {
            let along = if self.kind == PrimitiveKind::Circle { IDENTITY[0] } else { self.axis };
            let directions = [along, [-along[1], along[0], 0.0]];
            return (directions, directions.map(|direction| vector::dot(direction, offset)));
        }
        // Cross products keep the direction perpendicular to the axis, however near the point is.
        let radial = vector::cross(vector::cross(self.axis, offset), self.axis);
        let outwards = vector::unit(radial).unwrap_or_else(|| complement(self.axis)[0]);
        ([outwards, self.axis], [vector::norm(radial), vector::dot(offset, self.axis)])
    }

    fn offset_in_section(&self, at: [f64; 2]) -> Offset {
        use PrimitiveKind::*;
        let [rho, h] = at;
        match (self.kind, self.dimension) {
            (Line, 2) => Offset { distance: -at[1], normal: [0.0, -1.0] },
            (Sphere, _) | (Circle, 2) => Offset::from_circle(at, self.radius),
            (Ellipse, _) => Offset::from_ellipse(at, [self.radius, self.minor_radius]),
            (Plane, _) => Offset { distance: h, normal: [0.0, 1.0] },
            (Cylinder | Line, _) => Offset { distance: rho - self.radius, normal: [1.0, 0.0] },
            (Cone, _) => {
                let (sin, cos) = self.angle.sin_cos();
                if h * cos + rho * sin < 0.0 {
                    return Offset::from_circle(at, 0.0);
                }
                Offset { distance: rho * cos - h * sin, normal: [cos, -sin] }
            }
            (Torus | Circle, _) => match self.sheet {
                TorusSheet::Outer => self.offset_from_sheet(at, self.radius),
                TorusSheet::Inner => self.offset_from_sheet(at, -self.radius),
                TorusSheet::Both => {
                    let outer = self.offset_from_sheet(at, self.radius);
                    let inner = self.offset_from_sheet(at, -self.radius).reversed();
                    if outer.distance.abs() <= inner.distance.abs() { outer } else { inner }
                }
            },
        }
    }

    /// From the part with ρ ≥ 0 of the tube's circle about `(centre, 0)`.
    fn offset_from_sheet(&self, [rho, h]: [f64; 2], centre: f64) -> Offset {
        let from_circle = Offset::from_circle([rho - centre, h], self.minor_radius);
        let foot_rho = centre + self.minor_radius * from_circle.normal[0];
        if foot_rho >= 0.0 {
            return from_circle;
        }
        // The foot is where the circle meets the axis: a dimple of the outer sheet, which is
        // nearest from inside, or a tip of the inner one, which is nearest from outside.
        let pole = (self.minor_radius - centre).sqrt() * (self.minor_radius + centre).sqrt();
        let from_pole = Offset::from_circle([rho, h - pole.copysign(h)], 0.0);
        if centre > 0.0 { from_pole.reversed() } else { from_pole }
    }
}
