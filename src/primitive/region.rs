//! The part of a surface that some points cover, as a grid for a picture.
//!
//! Every surface is a profile turned about an axis. The part is the least range of turns and of
//! places along the profile that holds the points, with a margin.

use std::f64::consts::{PI, TAU};

use super::kind::{PrimitiveKind, TorusSheet};
use super::shape::Primitive;
use crate::geometry::{Point, complement, vector};

/// The margin at each end of a range, over its length.
const MARGIN: f64 = 0.05;
/// A circle is drawn whole unless the points leave a gap of this many radians, and of this many
/// times their mean spacing. Nine probed points stand for a whole bore.
const LEAST_GAP: f64 = 0.8;
const LEAST_GAP_SPACINGS: f64 = 2.5;

/// A rectangle of two coordinates on a surface.
pub(crate) struct SurfaceRegion {
    primitive: Primitive,
    /// Two directions across the axis, and the axis.
    frame: [Point; 3],
    /// Of the turn and the place along the profile; for a plane, along its two directions.
    ranges: [[f64; 2]; 2],
}

fn widened([lower, upper]: [f64; 2], least: f64) -> [f64; 2] {
    let margin = MARGIN * (upper - lower).max(least);
    [lower - margin, upper + margin]
}

fn interval(values: &[f64]) -> [f64; 2] {
    [f64::min, f64::max].map(|pick| values.iter().copied().fold(values[0], pick))
}

/// The shortest arc that holds the angles.
fn arc(angles: &[f64]) -> [f64; 2] {
    let mut sorted = angles.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.push(sorted[0] + TAU);
    let gaps = sorted.windows(2).map(|pair| (pair[1] - pair[0], pair[1]));
    let (gap, start) = gaps.max_by(|a, b| a.0.total_cmp(&b.0)).expect("there is an angle");
    if gap < LEAST_GAP.max(LEAST_GAP_SPACINGS * TAU / angles.len() as f64) {
        return [-PI, PI];
    }
    widened([start, start + TAU - gap], 0.0)
}

impl SurfaceRegion {
    /// With no points, all of a bounded surface, and a part of unit size of any other.
    pub(crate) fn new(primitive: &Primitive, points: &[Point]) -> Self {
        use PrimitiveKind::*;
        let offsets: Vec<_> = points.iter().map(|&at| vector::sub(at, primitive.origin)).collect();

        // A sphere's pole goes to the middle of the points, and a plane's sides follow them.
        let sum = offsets.iter().fold([0.0; 3], |sum, &offset| vector::add(sum, offset));
        let axis = vector::unit(sum).filter(|_| primitive.kind == Sphere).unwrap_or(primitive.axis);
        let mut across = complement(axis);
        if primitive.kind == Plane {
            across = snuggest(across, &offsets);
        }
        let frame = [across[0], across[1], axis];
        let mut region =
            Self { primitive: Primitive { axis, ..*primitive }, frame, ranges: [[-PI, PI]; 2] };

        let coordinates: Vec<_> =
            offsets.iter().map(|&offset| region.coordinates(offset)).collect();
        let [turns, places] =
            [0, 1].map(|k| coordinates.iter().map(|at| at[k]).collect::<Vec<_>>());
        let radius = primitive.radius;
        region.ranges = match (primitive.kind, points.is_empty()) {
            (Plane, true) => [[-1.0, 1.0]; 2],
            (Cylinder, true) => [[-PI, PI], [-radius, radius]],
            (Cone, true) => [[-PI, PI], [0.0, 1.0]],
            (_, true) => [[-PI, PI]; 2],
            (Plane, _) => [turns, places].map(|values| widened(interval(&values), 0.0)),
            (Sphere, _) => [[-PI, PI], widened([0.0, interval(&places)[1]], 0.0)],
            (Torus, _) => [arc(&turns), arc(&places)],
            _ => [arc(&turns), widened(interval(&places), radius)],
        };
        region.clip_profile();
        region
    }

    /// Keeps the profile on its own side of the axis.
    fn clip_profile(&mut self) {
        let Primitive { kind, radius, minor_radius, sheet, .. } = self.primitive;
        let [lower, upper] = match kind {
            PrimitiveKind::Sphere => [0.0, PI],
            PrimitiveKind::Cone => [0.0, f64::INFINITY],
            _ if self.primitive.crosses_itself() && sheet != TorusSheet::Both => {
                let side = if sheet == TorusSheet::Inner { 1.0 } else { -1.0 };
                let reach = (side * radius / minor_radius).acos();
                [-reach, reach]
            }
            _ => return,
        };
        let [from, to] = self.ranges[1];
        let lap = if kind == PrimitiveKind::Torus {
            TAU * (0.5 * (from + to) / TAU).round()
        } else {
            0.0
        };
        self.ranges[1] = [from, to].map(|end| (end - lap).clamp(lower, upper));
    }

    /// The radius of the circle that the tube's centre runs on: negative for an inner sheet.
    fn ring(&self) -> f64 {
        let inner = self.primitive.sheet() == Some(TorusSheet::Inner);
        if inner { -self.primitive.radius } else { self.primitive.radius }
    }

    fn coordinates(&self, offset: Point) -> [f64; 2] {
        let [x, y, h] = vector::apply(&self.frame, offset);
        let rho = x.hypot(y);
        let place = match self.primitive.kind {
            PrimitiveKind::Plane => return [x, y],
            PrimitiveKind::Sphere => rho.atan2(h),
            PrimitiveKind::Cone => {
                rho * self.primitive.angle.sin() + h * self.primitive.angle.cos()
            }
            PrimitiveKind::Torus => h.atan2(rho - self.ring()),
            _ => h,
        };
        [y.atan2(x), place]
    }

    /// The point and its outward normal, at a share from 0 to 1 of each range.
    pub(crate) fn at(&self, shares: [f64; 2]) -> (Point, Point) {
        let Primitive { kind, origin, radius, minor_radius, angle, .. } = self.primitive;
        let [turn, place] =
            [0, 1].map(|k| self.ranges[k][0] + shares[k] * (self.ranges[k][1] - self.ranges[k][0]));
        let world = |local: Point| vector::apply(&vector::transpose(&self.frame), local);
        let (sin, cos) = if kind == PrimitiveKind::Cone { angle } else { place }.sin_cos();
        let [profile, normal] = match kind {
            PrimitiveKind::Plane => {
                return (vector::add(origin, world([turn, place, 0.0])), self.frame[2]);
            }
            PrimitiveKind::Sphere => [[radius * sin, radius * cos], [sin, cos]],
            PrimitiveKind::Cone => [[place * sin, place * cos], [cos, -sin]],
            PrimitiveKind::Torus => {
                [[self.ring() + minor_radius * cos, minor_radius * sin], [cos, sin]]
            }
            _ => [[radius, place], [1.0, 0.0]],
        };
        let turned = |[rho, h]: [f64; 2]| world([rho * turn.cos(), rho * turn.sin(), h]);
        (vector::add(origin, turned(profile)), turned(normal))
    }
}

/// The pair of directions, turned by whole degrees, whose rectangle round the points is smallest.
fn snuggest([first, second]: [Point; 2], offsets: &[Point]) -> [Point; 2] {
    let turned = |degrees: u8| {
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        [[cos, sin], [-sin, cos]].map(|[a, b]| vector::step(vector::scale(first, a), b, second))
    };
    let width = |direction: Point| {
        let parts = offsets.iter().map(|&offset| vector::dot(direction, offset));
        parts.clone().fold(f64::MIN, f64::max) - parts.fold(f64::MAX, f64::min)
    };
    let areas =
        (0..90).map(|degrees| (turned(degrees).map(width).iter().product::<f64>(), degrees));
    turned(areas.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |least| least.1))
}
