//! Every primitive but the ellipse, as a line or circle turned about an axis, and stated by its
//! curvatures at one of its points.
//!
//! Centres and radii run off to infinity as a patch gets flat, and an iteration crawls after them.
//! Curvatures pass through zero instead (Lukács, Martin and Marshall, *Faithful Least-Squares
//! Fitting of Spheres, Cylinders, Cones and Tori for Reliable Segmentation*, 1998).
//!
//! At the base point, u runs along the meridian, v along the parallel and w along the normal. The
//! parallel has the curvature vector κ = (g, k) in (u, w), and the meridian the curvature c:
//!
//! ```text
//! plane  g = k = c = 0     cylinder  g = c = 0     torus  all free
//! sphere g = 0, k = c      cone      c = 0
//! ```
//!
//! A point is turned about the axis into the plane v = 0, and measured against the meridian:
//!
//! ```text
//! a = 1 − κ·(u, w)     b = √(a² + κ²v²)     q = v²/(a + b)     (u′, w′) = (u, w) − q·κ
//! s = u′² + w′²        D = √((1 − c·w′)² + c²u′²)              d = (2w′ − c·s)/(1 + D)
//! ```
//!
//! A line or circle in the plane is the meridian. In space it is the parallel, and has the two
//! residuals u′ and w′.

use std::array::from_fn;

use crate::error::Result;
use crate::geometry::Point;
use crate::geometry::vector::{self, Matrix3};
use crate::primitive::kind::{PrimitiveKind, TorusSheet};
use crate::primitive::shape::Primitive;

/// A smaller curvature is raised to this when a radius is needed. Then the change of shape and the
/// rounding of the centre are about equal.
const LEAST_CURVATURE: f64 = 1e-8;

/// The most unknowns of any kind.
pub(super) const UNKNOWNS: usize = 7;
/// The derivatives of a residual by the unknowns, and last the residual itself.
pub(super) type Row = [f64; UNKNOWNS + 1];

// What can change. `ROUND` changes k and c together.
const SHIFT_U: usize = 0;
const SHIFT_W: usize = 1;
const TURN_U: usize = 2;
const TURN_V: usize = 3;
const TURN_W: usize = 4;
const G: usize = 5;
const K: usize = 6;
const C: usize = 7;
const ROUND: usize = 8;
const CHANGES: usize = 9;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Revolution {
    pub kind: PrimitiveKind,
    pub dimension: usize,
    pub base: Point,
    /// The directions of u, v and w, in a right-handed order.
    pub axes: Matrix3,
    pub g: f64,
    pub k: f64,
    pub c: f64,
    /// Whether a point may also be turned to the far side of the axis, where the other sheet of a
    /// torus that crosses itself comes from.
    pub either_sheet: bool,
}

/// A point, and its image in the plane of the meridian.
struct Turned {
    local: Point,
    b: f64,
    q: f64,
    image: [f64; 2],
}

impl Revolution {
    /// The flat one, from orthogonal unit vectors.
    pub(super) fn flat(kind: PrimitiveKind, base: Point, meridian: Point, normal: Point) -> Self {
        let axes = [meridian, vector::cross(normal, meridian), normal];
        Self { kind, dimension: 3, base, axes, g: 0.0, k: 0.0, c: 0.0, either_sheet: false }
    }

    pub(super) fn unknowns(&self) -> &'static [usize] {
        match (self.kind, self.dimension) {
            (PrimitiveKind::Line, 2) => &[SHIFT_W, TURN_V],
            (PrimitiveKind::Circle, 2) => &[SHIFT_W, TURN_V, C],
            (PrimitiveKind::Line, _) => &[SHIFT_U, SHIFT_W, TURN_U, TURN_W],
            (PrimitiveKind::Circle, _) => &[SHIFT_U, SHIFT_W, TURN_U, TURN_W, G, K],
            (PrimitiveKind::Plane, _) => &[SHIFT_W, TURN_U, TURN_V],
            (PrimitiveKind::Sphere, _) => &[SHIFT_W, TURN_U, TURN_V, ROUND],
            (PrimitiveKind::Cylinder, _) => &[SHIFT_W, TURN_U, TURN_V, TURN_W, K],
            (PrimitiveKind::Cone, _) => &[SHIFT_W, TURN_U, TURN_V, TURN_W, K, G],
            _ => &[SHIFT_W, TURN_U, TURN_V, TURN_W, K, G, C],
        }
    }

    /// The distance of a point, whose sign is that of w near the base. A curve in space has none.
    #[inline]
    pub(super) fn residual(&self, point: Point) -> f64 {
        let image = self.turn(point).image;
        if self.kind.is_space_curve(self.dimension) {
            return vector::norm([image[0], image[1], 0.0]);
        }
        self.meridian_distance(image).0
    }

    /// The row of a point, and its second one if this is a curve in space.
    #[inline]
    pub(super) fn rows(&self, point: Point) -> (Row, Option<Row>) {
        let turned = self.turn(point);
        let [u, w] = turned.image;
        if self.kind.is_space_curve(self.dimension) {
            let second = self.row(&turned, w, [0.0, 1.0], 0.0);
            return (self.row(&turned, u, [1.0, 0.0], 0.0), Some(second));
        }
        let (d, big_d) = self.meridian_distance(turned.image);
        // At the meridian's centre the distance has no derivative.
        let inverse = if big_d > 0.0 { big_d.recip() } else { 0.0 };
        let normal = [-self.c * u * inverse, (1.0 - self.c * w) * inverse];
        let by_c = 0.5 * (d * d - u * u - w * w) * inverse;
        (self.row(&turned, d, normal, by_c), None)
    }

    #[inline(always)]
    fn turn(&self, point: Point) -> Turned {
        let local = vector::apply(&self.axes, vector::sub(point, self.base));
        let [u, v, w] = local;
        let square = self.g * self.g + self.k * self.k;
        let a = 1.0 - self.g * u - self.k * w;
        let with_root = |b: f64| {
            // Two forms of one number, each free of cancellation where it is used.
            let q = if a * b > 0.0 { v * v / (a + b) } else { (b - a) / square };
            Turned { local, b, q, image: [u - q * self.g, w - q * self.k] }
        };
        let near = with_root((a * a + square * v * v).sqrt());
        if !self.either_sheet {
            return near;
        }
        let far = with_root(-near.b);
        let gap = |turned: &Turned| self.meridian_distance(turned.image).0.abs();
        if gap(&far) < gap(&near) { far } else { near }
    }

    /// d and D.
    #[inline(always)]
    fn meridian_distance(&self, [u, w]: [f64; 2]) -> (f64, f64) {
        if self.c == 0.0 {
            return (w, 1.0);
        }
        let big_d = ((1.0 - self.c * w).powi(2) + (self.c * u).powi(2)).sqrt();
        ((2.0 * w - self.c * (u * u + w * w)) / (1.0 + big_d), big_d)
    }

    /// The chain rule for a residual with the gradient `normal` in (u′, w′). It rests on
    /// `b·dq = v·dv + q·κ·(du, dw) + q·(u′, w′)·dκ`.
    #[inline(always)]
    fn row(&self, turned: &Turned, residual: f64, normal: [f64; 2], by_c: f64) -> Row {
        let Turned { local, b, q, image } = *turned;
        let tau = if b != 0.0 { (normal[0] * self.g + normal[1] * self.k) / b } else { 0.0 };
        let gradient =
            [normal[0] - tau * q * self.g, -tau * local[1], normal[1] - tau * q * self.k];
        let [turn_u, turn_v, turn_w] = vector::cross(gradient, local);
        let by_g = -q * (normal[0] + tau * image[0]);
        let by_k = -q * (normal[1] + tau * image[1]);
        let slopes: [f64; CHANGES] =
            [-gradient[0], -gradient[2], turn_u, turn_v, turn_w, by_g, by_k, by_c, by_k + by_c];
        let mut row = [0.0; UNKNOWNS + 1];
        for (entry, &unknown) in row.iter_mut().zip(self.unknowns()) {
            *entry = slopes[unknown];
        }
        row[UNKNOWNS] = residual;
        row
    }

    pub(super) fn stepped(&self, step: &Row) -> Self {
        let mut change = [0.0; CHANGES];
        for (&unknown, &amount) in self.unknowns().iter().zip(step) {
            change[unknown] = amount;
        }
        let columns = vector::transpose(&self.axes);
        let shift = vector::apply(&columns, [change[SHIFT_U], 0.0, change[SHIFT_W]]);
        // Cayley's rotation, which agrees with the turn to second order.
        let half = vector::apply(&columns, from_fn(|k| 0.5 * change[TURN_U + k]));
        let rotate = |axis: Point| {
            let swing = vector::cross(half, vector::add(axis, vector::cross(half, axis)));
            vector::step(axis, 2.0 / (1.0 + vector::dot(half, half)), swing)
        };
        Self {
            base: vector::add(self.base, shift),
            axes: self.axes.map(rotate),
            g: self.g + change[G],
            k: self.k + change[K] + change[ROUND],
            c: self.c + change[C] + change[ROUND],
            ..*self
        }
    }

    /// The same shape by its centre, axis and sizes.
    pub(super) fn primitive(&self) -> Result<Primitive> {
        let [meridian, parallel, normal] = self.axes;
        let raised = |curvature: f64, least: f64| curvature.abs().max(least).copysign(curvature);
        let build = |origin: Point, axis: Point, sizes: [f64; 3]| {
            Primitive::from_triples(self.kind, self.dimension, [origin, axis, sizes])
        };

        // The centre of the meridian.
        let c = raised(self.c, LEAST_CURVATURE);
        let tube_radius = c.abs().recip();
        let tube_centre = vector::step(self.base, c.recip(), normal);

        // The centre of the parallel, and the axis through it. A cone needs both its curvatures.
        let mut g = self.g;
        let mut k = self.k;
        if self.kind == PrimitiveKind::Cone {
            k = raised(k, LEAST_CURVATURE * g.abs().max(1.0));
            g = raised(g, LEAST_CURVATURE);
        } else if g.hypot(k) < LEAST_CURVATURE {
            k = raised(k, LEAST_CURVATURE);
        }
        let rho = g.hypot(k).recip();
        let inwards = vector::step(vector::scale(meridian, g * rho), k * rho, normal);
        let centre = vector::step(self.base, rho, inwards);
        let axis = vector::cross(parallel, inwards);

        match (self.kind, self.dimension) {
            (PrimitiveKind::Line, 2) => build(self.base, meridian, [0.0; 3]),
            (PrimitiveKind::Line, _) => build(self.base, parallel, [0.0; 3]),
            (PrimitiveKind::Plane, _) => build(self.base, normal, [0.0; 3]),
            (PrimitiveKind::Sphere, _) | (PrimitiveKind::Circle, 2) => {
                build(tube_centre, normal, [tube_radius, 0.0, 0.0])
            }
            (PrimitiveKind::Cylinder | PrimitiveKind::Circle, _) => {
                build(centre, axis, [rho, 0.0, 0.0])
            }
            (PrimitiveKind::Cone, _) => {
                let apex = vector::step(self.base, g.recip(), meridian);
                let opening = vector::scale(axis, -(g * k).signum());
                build(apex, opening, [0.0, 0.0, g.abs().atan2(k.abs())])
            }
            _ => {
                // Negative if the tube's centre is beyond the axis.
                let radius = rho - k * rho / c;
                let origin = vector::step(tube_centre, radius, inwards);
                let least = f64::EPSILON * tube_radius;
                let torus = build(origin, axis, [radius.abs().max(least), tube_radius, 0.0])?;
                if radius < 0.0 { torus.with_sheet(TorusSheet::Inner) } else { Ok(torus) }
            }
        }
    }
}
