//! Scans and patches of known primitives, made about the z axis and then moved.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, TAU};

use zerolocus::{
    Cloud, Parametric, Point, Points, Primitive, PrimitiveFit, PrimitiveFitOptions, PrimitiveKind,
    Result,
};

use crate::common::CONTROL;

pub const SURFACES: [PrimitiveKind; 5] = {
    use PrimitiveKind::*;
    [Plane, Sphere, Cylinder, Cone, Torus]
};
pub const Z: Point = [0.0, 0.0, 1.0];
/// The sizes of [`standard`] primitives.
pub const RADIUS: f64 = 2.0;
pub const TUBE: f64 = 0.6;
pub const ANGLE: f64 = 0.5;

pub fn dot(a: Point, b: Point) -> f64 {
    (0..3).map(|k| a[k] * b[k]).sum()
}

pub fn gap(a: Point, b: Point) -> f64 {
    (0..3).map(|k| (a[k] - b[k]).powi(2)).sum::<f64>().sqrt()
}

pub struct Random(fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    /// By the method of Box and Muller.
    pub fn normal(&mut self) -> f64 {
        (-2.0 * (1.0 - self.0.f64()).ln()).sqrt() * self.between(0.0, TAU).cos()
    }

    pub fn point(&mut self, deviation: f64) -> Point {
        from_fn(|_| deviation * self.normal())
    }
}

/// A rigid motion.
#[derive(Clone, Copy)]
pub struct Pose {
    pub rows: [Point; 3],
    pub shift: Point,
}

impl Pose {
    pub const NONE: Self = Self { rows: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], Z], shift: [0.0; 3] };

    /// From a random quaternion.
    pub fn random(random: &mut Random, reach: f64) -> Self {
        let [w, x, y, z] = from_fn(|_| random.normal());
        let s = 2.0 / (w * w + x * x + y * y + z * z);
        let rows = [
            [1.0 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)],
            [s * (x * y + w * z), 1.0 - s * (x * x + z * z), s * (y * z - w * x)],
            [s * (x * z - w * y), s * (y * z + w * x), 1.0 - s * (x * x + y * y)],
        ];
        Self { rows, shift: random.point(reach) }
    }

    pub fn turn(&self, vector: Point) -> Point {
        self.rows.map(|row| dot(row, vector))
    }

    pub fn place(&self, point: Point) -> Point {
        let turned = self.turn(point);
        from_fn(|k| turned[k] + self.shift[k])
    }
}

/// The primitive of this kind at the origin and about the z axis.
pub fn standard(kind: PrimitiveKind) -> Primitive {
    Primitive::new(kind, 3, [0.0, 0.0, 0.0, 0.0, 0.0, 1.0, RADIUS, TUBE, ANGLE]).unwrap()
}

/// A point of a [`standard`] surface, at a share from 0 to 1 of a stretch of its profile.
pub fn on_surface(kind: PrimitiveKind, turn: f64, share: f64) -> Point {
    let [rho, h] = match kind {
        PrimitiveKind::Plane => [RADIUS * share.sqrt(), 0.0],
        PrimitiveKind::Sphere => [RADIUS * (1.0 - share * share).sqrt(), RADIUS * share],
        PrimitiveKind::Cylinder => [RADIUS, 3.0 * share],
        PrimitiveKind::Cone => [1.0 + share, (1.0 + share) / ANGLE.tan()],
        _ => [RADIUS + TUBE * (3.0 * share).cos(), TUBE * (3.0 * share).sin()],
    };
    [rho * turn.cos(), rho * turn.sin(), h]
}

/// Noisy points on `sweep` radians of a [`standard`] surface.
pub fn scan(
    kind: PrimitiveKind,
    count: usize,
    sweep: f64,
    noise: f64,
    random: &mut Random,
) -> Vec<Point> {
    let mut noisy = |_| {
        let point = on_surface(kind, random.between(0.0, sweep), random.between(0.0, 1.0));
        point.map(|coordinate| coordinate + noise * random.normal())
    };
    (0..count).map(&mut noisy).collect()
}

pub fn moved(points: &[Point], pose: &Pose) -> Vec<Point> {
    points.iter().map(|&point| pose.place(point)).collect()
}

pub fn rms(primitive: &Primitive, points: &[Point]) -> f64 {
    let squares = points.iter().map(|&point| primitive.distance(point).powi(2));
    (squares.sum::<f64>() / points.len() as f64).sqrt()
}

pub fn options(
    kind: Option<PrimitiveKind>,
    change: impl FnOnce(&mut PrimitiveFitOptions),
) -> PrimitiveFitOptions {
    let mut options = PrimitiveFitOptions::default();
    options.kind = kind;
    change(&mut options);
    options
}

pub fn fit_with(
    coordinates: &[f64],
    dimension: usize,
    options: &PrimitiveFitOptions,
) -> Result<PrimitiveFit> {
    Primitive::fit(Cloud::new(Points::new(coordinates, dimension)?), options, &CONTROL)
}

pub fn fit(points: &[Point], kind: PrimitiveKind) -> PrimitiveFit {
    fit_with(points.as_flattened(), 3, &options(Some(kind), |_| ())).unwrap()
}

/// A plane B-spline, whose control points are `[x, y, weight]`.
#[derive(Clone)]
pub struct Profile {
    pub degree: usize,
    pub knots: Vec<f64>,
    pub points: Vec<[f64; 3]>,
}

impl Profile {
    pub fn segment([x, y]: [f64; 2], [to_x, to_y]: [f64; 2]) -> Self {
        Self::bezier(vec![[x, y, 1.0], [to_x, to_y, 1.0]])
    }

    pub fn bezier(points: Vec<[f64; 3]>) -> Self {
        let knots = [vec![0.0; points.len()], vec![1.0; points.len()]].concat();
        Self { degree: points.len() - 1, knots, points }
    }

    /// An exact arc, in spans of at most a quarter turn.
    pub fn arc(centre: [f64; 2], radius: f64, [from, to]: [f64; 2]) -> Self {
        let spans = ((to - from) / FRAC_PI_2).ceil() as usize;
        let half = 0.5 * (to - from) / spans as f64;
        let point = |k: usize| {
            let weight = if k.is_multiple_of(2) { 1.0 } else { half.cos() };
            let (sin, cos) = (from + half * k as f64).sin_cos();
            [centre[0] + radius * cos / weight, centre[1] + radius * sin / weight, weight]
        };
        let knot = |k: usize| (k.saturating_sub(1) / 2).min(spans) as f64;
        Self {
            degree: 2,
            knots: (0..2 * spans + 4).map(knot).collect(),
            points: (0..=2 * spans).map(point).collect(),
        }
    }

    /// The same Bézier curve, with this many more control points.
    pub fn elevated(&self, by: usize) -> Self {
        let mut weighted: Vec<_> = self.points.iter().map(|&[x, y, w]| [w * x, w * y, w]).collect();
        for _ in 0..by {
            let degree = weighted.len();
            let blend = |i: usize| {
                let share = i as f64 / degree as f64;
                let [before, here] = [i.max(1) - 1, i.min(degree - 1)].map(|k| weighted[k]);
                from_fn(|k| share * before[k] + (1.0 - share) * here[k])
            };
            weighted = (0..=degree).map(blend).collect();
        }
        Self::bezier(weighted.iter().map(|&[x, y, w]| [x / w, y / w, w]).collect())
    }

    /// As a curve in the plane, or in space if there is a pose.
    pub fn curve(&self, pose: Option<&Pose>) -> Parametric {
        let place = |&[x, y, _]: &[f64; 3]| match pose {
            Some(pose) => pose.place([x, y, 0.0]).to_vec(),
            None => vec![x, y],
        };
        let coordinates: Vec<_> = self.points.iter().flat_map(place).collect();
        let weights: Vec<_> = self.points.iter().map(|point| point[2]).collect();
        let points = Points::new(&coordinates, 2 + usize::from(pose.is_some())).unwrap();
        Parametric::from_nurbs(points, Some(&weights), &[self.degree], &[&self.knots]).unwrap()
    }

    /// This profile in (ρ, h), turned along `ring`. Each number goes through `written`.
    pub fn swept(&self, ring: &Self, pose: &Pose, written: impl Fn(f64) -> f64) -> Parametric {
        let mut coordinates = Vec::new();
        let mut weights = Vec::new();
        for &[x, y, ring_weight] in &ring.points {
            for &[rho, h, weight] in &self.points {
                coordinates.extend(pose.place([rho * x, rho * y, h]).map(&written));
                weights.push(written(ring_weight * weight));
            }
        }
        let points = Points::new(&coordinates, 3).unwrap();
        let degrees = [ring.degree, self.degree];
        Parametric::from_nurbs(points, Some(&weights), &degrees, &[&ring.knots, &self.knots])
            .unwrap()
    }

    /// This profile, turned exactly through `sweep` radians.
    pub fn revolved(&self, sweep: f64, pose: &Pose) -> Parametric {
        self.swept(&Self::arc([0.0; 2], 1.0, [0.0, sweep]), pose, |number| number)
    }
}

/// A stretch of the profile of a [`standard`] surface, running so that normals point outwards.
pub fn profile(kind: PrimitiveKind) -> Profile {
    match kind {
        PrimitiveKind::Plane => Profile::segment([2.0, 0.0], [1.0, 0.0]),
        PrimitiveKind::Sphere => Profile::arc([0.0; 2], RADIUS, [0.2, FRAC_PI_2]),
        PrimitiveKind::Cylinder => Profile::segment([RADIUS, 0.0], [RADIUS, 3.0]),
        PrimitiveKind::Cone => Profile::segment([0.0; 2], [3.0 * ANGLE.tan(), 3.0]),
        _ => Profile::arc([RADIUS, 0.0], TUBE, [0.0, 1.5]),
    }
}

/// Asserts that two primitives are one, whichever way an axis points or a point has slid.
#[track_caller]
pub fn assert_same(found: &Primitive, expected: &Primitive, tolerance: f64) {
    assert_eq!(found.kind(), expected.kind(), "{found:?}");
    let mut offset: Point = from_fn(|k| found.origin()[k] - expected.origin()[k]);
    let mut errors = Vec::new();
    if let Some((axis, own)) = expected.axis().zip(found.axis()) {
        let sign = if found.kind() == PrimitiveKind::Cone { 1.0 } else { dot(axis, own).signum() };
        errors.push(gap(own, axis.map(|entry| sign * entry)));
        let along = dot(offset, axis);
        offset = match found.kind() {
            PrimitiveKind::Plane => axis.map(|entry| along * entry),
            PrimitiveKind::Cylinder | PrimitiveKind::Line => {
                from_fn(|k| offset[k] - along * axis[k])
            }
            _ => offset,
        };
    }
    errors.push(gap(offset, [0.0; 3]));
    let sizes = |primitive: &Primitive| primitive.parameters().map(Option::unwrap_or_default);
    errors.extend((6..9).map(|k| (sizes(found)[k] - sizes(expected)[k]).abs()));
    assert!(errors.iter().all(|&error| error <= tolerance), "{found:?} is not {expected:?}");
}
