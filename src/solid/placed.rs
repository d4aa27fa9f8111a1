//! A primitive with a parameterization, and its meetings with lines by its implicit equation.
//!
//! All but the plane turn a *profile* `(ρ(v), h(v))` by the angle u about their third axis. In
//! their own coordinates, with ρ² = x² + y², the equations are
//!
//! ```text
//! plane  z           sphere  ρ² + z² − r²     cone   ρ²·cos²α − z²·sin²α
//! cylinder  ρ² − r²                           torus  ((ρ − R)² + z² − r²)·((ρ + R)² + z² − r²)
//! ```
//!
//! Along a line such a polynomial is monotone between the roots of its derivative, so each of its
//! own roots has a bracket (Yuksel, *High-performance polynomial root finding for graphics*).

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::line::Line;
use crate::geometry::Point;
use crate::geometry::vector::{self, Matrix3};
use crate::geometry::{Bounds, Tangents};
use crate::primitive::{Primitive, PrimitiveKind::*, TorusSheet};
use crate::solve::bracketed_root;

#[derive(Clone, Copy, Debug)]
pub(crate) struct PlacedPrimitive {
    pub primitive: Primitive,
    pub axes: Matrix3,
    /// The sine and cosine of a cone's half angle.
    slope: [f64; 2],
    /// The sign of ρ(v) on the face: −1 past a cone's apex, and on the inner sheet of a torus.
    side: f64,
}

/// A few increasing values of t, the ends of a range among them.
#[derive(Clone, Copy)]
struct Stations {
    values: [f64; 5],
    count: usize,
}

impl Stations {
    fn new([from, to]: [f64; 2], inner: impl IntoIterator<Item = f64>) -> Self {
        let mut stations = Self { values: [from; 5], count: 1 };
        for t in inner.into_iter().filter(|&t| from < t && t < to).chain([to]) {
            stations.values[stations.count] = t;
            stations.count += 1;
        }
        stations
    }

    fn values(&self) -> &[f64] {
        &self.values[..self.count]
    }
}

impl PlacedPrimitive {
    /// The axes are made orthonormal to rounding.
    pub(super) fn new(primitive: Primitive, [x, y, z]: Matrix3) -> Self {
        let normalized = |axis: Point| vector::unit(axis).unwrap_or(axis);
        let third = normalized(z);
        let first = normalized(vector::step(x, -vector::dot(x, third), third));
        let right_handed = vector::cross(third, first);
        let second = vector::scale(right_handed, vector::dot(right_handed, y).signum());
        let side = if primitive.sheet() == Some(TorusSheet::Inner) { -1.0 } else { 1.0 };
        let slope = primitive.angle.sin_cos().into();
        Self { primitive, axes: [first, second, third], slope, side }
    }

    /// For a face that lies round this value of v.
    pub(super) fn facing(self, v: f64) -> Self {
        Self { side: self.profile(v).0[0].signum(), ..self }
    }

    /// Whether each parameter is an angle.
    pub(crate) fn angles(&self) -> [bool; 2] {
        [self.primitive.kind != Plane, matches!(self.primitive.kind, Sphere | Torus)]
    }

    /// The parameters of the whole surface, if it is closed.
    pub(super) fn domain(&self) -> Option<Bounds<2>> {
        let Primitive { kind, radius, minor_radius, .. } = self.primitive;
        let meets_axis = || (-radius / minor_radius).acos();
        let profile = match (kind, self.primitive.sheet()) {
            (Sphere, _) => [-FRAC_PI_2, FRAC_PI_2],
            (Torus, None) => [0.0, TAU],
            (Torus, Some(TorusSheet::Outer)) => [-meets_axis(), meets_axis()],
            (Torus, Some(TorusSheet::Inner)) => [meets_axis(), TAU - meets_axis()],
            _ => return None,
        };
        Some(Bounds::from_ends([[0.0, TAU], profile]))
    }

    /// The centre and radius of the profile of a sphere or torus.
    pub(super) fn circle(&self) -> [f64; 2] {
        let Primitive { kind, radius, minor_radius, .. } = self.primitive;
        if kind == Sphere { [0.0, radius] } else { [radius, minor_radius] }
    }

    /// `(ρ, h)` and its derivative. A cylinder's slope is 0 and a cone's radius.
    pub(super) fn profile(&self, v: f64) -> ([f64; 2], [f64; 2]) {
        if !self.angles()[1] {
            return ([self.primitive.radius + v * self.slope[0], v * self.slope[1]], self.slope);
        }
        let [centre, radius] = self.circle();
        let (sin, cos) = v.sin_cos();
        ([centre + radius * cos, radius * sin], [-radius * sin, radius * cos])
    }

    fn local_point(&self, point: Point) -> Point {
        vector::apply(&self.axes, vector::sub(point, self.primitive.origin))
    }

    pub(super) fn world_vector(&self, direction: Point) -> Point {
        vector::apply(&vector::transpose(&self.axes), direction)
    }

    pub(crate) fn tangents(&self, [u, v]: [f64; 2]) -> Tangents {
        let [offset, along_u, along_v] = if self.primitive.kind == Plane {
            [[u, v, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]
        } else {
            let ([rho, h], [rho_v, h_v]) = self.profile(v);
            let (sin, cos) = u.sin_cos();
            [
                [rho * cos, rho * sin, h],
                [-rho * sin, rho * cos, 0.0],
                [rho_v * cos, rho_v * sin, h_v],
            ]
        };
        let point = vector::add(self.primitive.origin, self.world_vector(offset));
        Tangents { point, along: [self.world_vector(along_u), self.world_vector(along_v)] }
    }

    /// The direction of `∂S/∂u × ∂S/∂v`, or its limit at a pole.
    pub(super) fn normal(&self, [u, v]: [f64; 2]) -> Point {
        let [x, y, z] = self.axes;
        if self.primitive.kind == Plane {
            return vector::cross(x, y);
        }
        let (_, [rho_v, h_v]) = self.profile(v);
        let (sin, cos) = u.sin_cos();
        let handedness = vector::dot(vector::cross(x, y), z);
        vector::scale(self.world_vector([h_v * cos, h_v * sin, -rho_v]), handedness * self.side)
    }

    /// How far a point is from the profile's whole line or circle, turned to the face's side.
    /// No point of the face is nearer.
    pub(super) fn distance(&self, point: Point) -> f64 {
        self.offset(self.local_point(point), self.side).abs()
    }

    fn offset(&self, [x, y, h]: Point, side: f64) -> f64 {
        let rho = || side * (x * x + y * y).sqrt();
        match self.primitive.kind {
            Plane => h,
            Cylinder | Cone => (rho() - self.primitive.radius) * self.slope[1] - h * self.slope[0],
            _ => {
                let [centre, radius] = self.circle();
                ((rho() - centre).powi(2) + h * h).sqrt() - radius
            }
        }
    }

    /// The parameters of the point at that distance: the only place where the distance to the
    /// surface has a local minimum. Angles are between −π and π.
    pub(super) fn parameters(&self, point: Point) -> [f64; 2] {
        let [x, y, h] = self.local_point(point);
        if self.primitive.kind == Plane {
            return [x, y];
        }
        let rho = self.side * (x * x + y * y).sqrt();
        let v = match self.primitive.kind {
            Cylinder | Cone => rho * self.slope[0] + h * self.slope[1],
            _ => h.atan2(rho - self.circle()[0]),
        };
        [(self.side * y).atan2(self.side * x), v]
    }

    /// Calls `found` with each t of a finite range at which a line meets the surface, and whether
    /// it only touches it, to within `noise`.
    pub(super) fn meet(
        &self,
        line: &Line,
        range: [f64; 2],
        noise: f64,
        mut found: impl FnMut(f64, bool),
    ) {
        let origin = self.local_point(line.origin);
        let direction = vector::apply(&self.axes, line.direction);
        let at = |t: f64| vector::step(origin, t, direction);
        if self.primitive.kind == Plane {
            let t = -origin[2] / direction[2];
            if range[0] <= t && t <= range[1] {
                found(t, false);
            }
            return;
        }

        // A turning point on the surface is a touch, which stands for the roots next to it.
        let stations = self.turning_points(origin, direction, range);
        let stations = stations.values();
        let mut values = [0.0; 5];
        for (k, &t) in stations.iter().enumerate() {
            let inner = 0 < k && k + 1 < stations.len();
            if inner && self.offset(at(t), self.side).abs() <= noise {
                found(t, true);
            } else {
                values[k] = self.equation(at(t));
            }
        }
        for k in (1..stations.len()).filter(|&k| values[k - 1] * values[k] < 0.0) {
            let t = bracketed_root(|t| self.equation(at(t)), stations[k - 1], stations[k]);
            // The equation of a cone or torus also vanishes on the other side's sheet.
            let [own, other] = [self.side, -self.side].map(|side| self.offset(at(t), side).abs());
            if own <= other {
                found(t, false);
            }
        }
    }

    fn equation(&self, local: Point) -> f64 {
        let [x, y, z] = local;
        if self.primitive.kind != Torus {
            let [across, along] = self.quadric();
            return across * (x * x + y * y) + along * z * z - self.primitive.radius.powi(2);
        }
        let [centre, radius] = self.circle();
        let rho = (x * x + y * y).sqrt();
        let rest = (z - radius) * (z + radius);
        ((rho - centre).powi(2) + rest) * ((rho + centre).powi(2) + rest)
    }

    /// The coefficients of ρ² and z² in the equation of a quadric.
    fn quadric(&self) -> [f64; 2] {
        let [sin, cos] = self.slope;
        if self.primitive.kind == Sphere { [1.0, 1.0] } else { [cos * cos, -sin * sin] }
    }

    /// The ends of the range, and the roots of the equation's derivative between them.
    fn turning_points(&self, origin: Point, direction: Point, range: [f64; 2]) -> Stations {
        let planar = |a: Point, b: Point| a[0] * b[0] + a[1] * b[1];
        if self.primitive.kind != Torus {
            let [across, along] = self.quadric();
            let form = |a: Point, b: Point| across * planar(a, b) + along * a[2] * b[2];
            return Stations::new(range, [-form(origin, direction) / form(direction, direction)]);
        }
        // With s counted from the line's nearest point m to the centre, a quarter of the
        // derivative is s³ + p·s + q.
        let shift = -vector::dot(origin, direction);
        let m = vector::step(origin, shift, direction);
        let [major, minor] = self.circle().map(|radius| radius * radius);
        let p = vector::dot(m, m) + major - minor - 2.0 * major * planar(direction, direction);
        let q = -2.0 * major * planar(m, direction);
        let cubic = |t: f64| ((t - shift).powi(2) + p) * (t - shift) + q;
        let bend = (-p / 3.0).sqrt();
        let bends = Stations::new(range, [shift - bend, shift + bend]);
        let brackets = bends.values().windows(2);
        let brackets = brackets.filter(|ends| (cubic(ends[0]) < 0.0) != (cubic(ends[1]) < 0.0));
        Stations::new(range, brackets.map(|ends| bracketed_root(cubic, ends[0], ends[1])))
    }

    /// The parameters at which a sphere or torus reaches farthest along a coordinate axis.
    pub(super) fn extremes(&self) -> impl Iterator<Item = [f64; 2]> {
        let directions = vector::transpose(&self.axes).into_iter().filter(|_| self.angles()[1]);
        directions.flat_map(|[x, y, z]| {
            let u = y.atan2(x);
            let v = z.atan2(x.hypot(y));
            [[u, v], [u, v + PI], [u + PI, -v], [u + PI, PI - v]]
        })
    }
}
