//! Shapes with known geometry, and short ways to query them.

use std::array::from_fn;
use std::f64::consts::FRAC_1_SQRT_2;

use fastrand::Rng;
use zerolocus::{Hit, HitKind, Intersector, Parametric, Point, Points, Rays};

use crate::common::{CONTROL, assert_near};

const CIRCLE: [[f64; 2]; 9] = [
    [1., 0.],
    [1., 1.],
    [0., 1.],
    [-1., 1.],
    [-1., 0.],
    [-1., -1.],
    [0., -1.],
    [1., -1.],
    [1., 0.],
];

fn arc_weight(index: usize) -> f64 {
    if index % 2 == 1 { FRAC_1_SQRT_2 } else { 1.0 }
}

/// Knots of quadratic arcs that meet at whole numbers.
fn arc_knots(points: usize) -> Vec<f64> {
    (0..points + 3).map(|i| (i.saturating_sub(1) / 2).min(points / 2) as f64).collect()
}

pub fn points(coordinates: &[f64], dimension: usize) -> Points<'_> {
    Points::new(coordinates, dimension).unwrap()
}

pub fn bezier<const N: usize>(net: &[[f64; N]], degrees: &[usize]) -> Parametric {
    Parametric::from_bezier(points(net.as_flattened(), N), None, degrees).unwrap()
}

pub fn curve<const N: usize>(net: &[[f64; N]]) -> Parametric {
    bezier(net, &[net.len() - 1])
}

pub fn polyline(corners: &[[f64; 2]]) -> Parametric {
    let last = corners.len() - 1;
    let knots: Vec<f64> = (0..last + 3).map(|i| i.saturating_sub(1).min(last) as f64).collect();
    Parametric::from_nurbs(points(corners.as_flattened(), 2), None, &[1], &[&knots]).unwrap()
}

pub fn formulas(texts: &[&str], domain: &[[f64; 2]]) -> Parametric {
    let shape = Parametric::from_formulas(texts).unwrap();
    if domain.is_empty() { shape } else { shape.with_domain(domain).unwrap() }
}

/// With parameters from 0 to 4.
pub fn circle([x, y]: [f64; 2], radius: f64) -> Parametric {
    let net = CIRCLE.map(|[a, b]| [x + radius * a, y + radius * b]);
    let weights: [f64; 9] = from_fn(arc_weight);
    Parametric::from_nurbs(points(net.as_flattened(), 2), Some(&weights), &[2], &[&arc_knots(9)])
        .unwrap()
}

/// Turns quadratic arcs in (radius, z) about the z axis, and then applies `motion`.
fn revolved(profile: &[[f64; 2]], weight: fn(usize) -> f64, motion: &Motion) -> Parametric {
    let pairs = || (0..9).flat_map(|i| (0..profile.len()).map(move |j| (i, j)));
    let point = |(i, j): (usize, usize)| {
        [CIRCLE[i][0] * profile[j][0], CIRCLE[i][1] * profile[j][0], profile[j][1]]
    };
    let net: Vec<f64> = pairs().flat_map(|pair| motion.point(point(pair))).collect();
    let weights: Vec<f64> = pairs().map(|(i, j)| arc_weight(i) * weight(j)).collect();
    let knots = [&arc_knots(9)[..], &arc_knots(profile.len())];
    Parametric::from_nurbs(points(&net, 3), Some(&weights), &[2, 2], &knots).unwrap()
}

/// The unit sphere, with its poles at v = 0 and v = 2.
pub fn sphere(motion: &Motion) -> Parametric {
    revolved(&[[0., -1.], [1., -1.], [1., 0.], [1., 1.], [0., 1.]], arc_weight, motion)
}

/// With radii 2 and 1.
pub fn torus(motion: &Motion) -> Parametric {
    revolved(&CIRCLE.map(|[x, z]| [2.0 + x, z]), arc_weight, motion)
}

/// With radius 1, from z = 0 to z = 2.
pub fn cylinder(motion: &Motion) -> Parametric {
    revolved(&[[1., 0.], [1., 0.7], [1., 2.]], |_| 1.0, motion)
}

/// With its apex at the origin, up to z = 1 and radius 1.
pub fn cone(motion: &Motion) -> Parametric {
    revolved(&[[0., 0.], [0.4, 0.4], [1., 1.]], |_| 1.0, motion)
}

/// The unit disc in z = 0.
pub fn disc(motion: &Motion) -> Parametric {
    revolved(&[[0., 0.], [0.4, 0.], [1., 0.]], |_| 1.0, motion)
}

/// z = x² − y² over [−1, 1]², whose straight lines are not lines of a parameter.
pub fn saddle(motion: &Motion) -> Parametric {
    let square = [1.0, -1.0, 1.0];
    let net: [Point; 9] =
        from_fn(|k| [(k / 3) as f64 - 1.0, (k % 3) as f64 - 1.0, square[k / 3] - square[k % 3]]);
    bezier(&net.map(|point| motion.point(point)), &[2, 2])
}

/// The six faces of [0, 1]³.
pub fn cube(motion: &Motion) -> Parametric {
    let face = |face: usize| {
        let corner = |k: usize| from_fn(|axis| [face / 3, k / 2, k % 2][(axis + face) % 3] as f64);
        bezier(&[0, 1, 2, 3].map(|k| motion.point(corner(k))), &[1, 1])
    };
    Parametric::join(&[0, 1, 2, 3, 4, 5].map(face)).unwrap()
}

pub fn random_point(rng: &mut Rng) -> Point {
    from_fn(|_| 2.0 * rng.f64() - 1.0)
}

/// A patch with control points anywhere in a cube, so that it folds and crosses itself.
pub fn tangle(rng: &mut Rng, dimension: usize, degrees: &[usize], rational: bool) -> Parametric {
    let count: usize = degrees.iter().map(|degree| degree + 1).product();
    let net: Vec<f64> = (0..count * dimension).map(|_| 2.0 * rng.f64() - 1.0).collect();
    let weights: Vec<f64> = (0..count).map(|_| 0.2 + 3.0 * rng.f64()).collect();
    Parametric::from_bezier(points(&net, dimension), rational.then_some(&weights[..]), degrees)
        .unwrap()
}

/// A turn, a scaling and a shift.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    axes: [Point; 3],
    pub scale: f64,
    shift: Point,
}

impl Motion {
    pub const NONE: Self =
        Self { axes: [[1., 0., 0.], [0., 1., 0.], [0., 0., 1.]], scale: 1.0, shift: [0.0; 3] };

    pub fn scaled(scale: f64) -> Self {
        Self { scale, ..Self::NONE }
    }

    /// No motion, and turns with scales from 1e-6 to 1e6 and shifts of up to 1e6 sizes.
    pub fn all() -> Vec<Self> {
        let mut rng = Rng::with_seed(5);
        let moved = [
            (1.0, 0.0),
            (1.0, 3.0),
            (1e-6, 2.0),
            (1e6, 1.0),
            (1.0, 1e6),
            (1e-100, 1e3),
            (1e100, 0.0),
        ]
        .map(|(scale, shift)| {
            let first = unit(random_point(&mut rng));
            let second = unit(cross(first, random_point(&mut rng)));
            let shift = random_point(&mut rng).map(|x| x * shift * scale);
            Self { axes: [first, second, cross(first, second)], scale, shift }
        });
        [Self::NONE].into_iter().chain(moved).collect()
    }

    pub fn vector(&self, vector: Point) -> Point {
        self.axes.map(|axis| self.scale * dot(axis, vector))
    }

    pub fn point(&self, point: Point) -> Point {
        step(self.shift, 1.0, self.vector(point))
    }

    /// The rounding of a moved point, in the units from before the motion.
    pub fn noise(&self) -> f64 {
        f64::EPSILON * (1.0 + distance(self.shift, [0.0; 3]) / self.scale)
    }

    pub fn cast(&self, shape: &Parametric, origin: Point, direction: Point) -> Vec<Hit> {
        cast(shape, &self.point(origin), &self.vector(direction))
    }
}

pub fn dot(a: Point, b: Point) -> f64 {
    (0..3).map(|k| a[k] * b[k]).sum()
}

pub fn cross(a: Point, b: Point) -> Point {
    from_fn(|k| a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3])
}

pub fn step(a: Point, factor: f64, b: Point) -> Point {
    from_fn(|k| a[k] + factor * b[k])
}

pub fn distance(a: Point, b: Point) -> f64 {
    step(a, -1.0, b).into_iter().fold(0.0, f64::hypot)
}

pub fn unit(a: Point) -> Point {
    a.map(|x| x / dot(a, a).sqrt())
}

pub fn point_at(shape: &Parametric, patch: usize, parameters: [f64; 2]) -> Point {
    let point = shape.evaluate(patch, &parameters[..shape.parameter_count()], &CONTROL).unwrap();
    from_fn(|k| point.get(k).copied().unwrap_or(0.0))
}

pub fn prepared(shape: &Parametric) -> Intersector {
    Intersector::new(shape, &CONTROL).unwrap()
}

pub fn one_ray<'a>(origin: &'a [f64], direction: &'a [f64]) -> Rays<'a> {
    Rays::new(points(origin, origin.len()), points(direction, origin.len())).unwrap()
}

/// All hits of one ray, having checked that the first hit agrees.
#[track_caller]
pub fn cast(shape: &Parametric, origin: &[f64], direction: &[f64]) -> Vec<Hit> {
    let ray = one_ray(origin, direction);
    let hits = prepared(shape).intersect_rays(&ray, &CONTROL).unwrap();
    assert_eq!(prepared(shape).first_hits(&ray, &CONTROL).unwrap().first(), hits.first());
    hits
}

#[track_caller]
pub fn invert(shape: &Parametric, point: &[f64]) -> Vec<Hit> {
    prepared(shape).invert(points(point, shape.dimension()), None, &CONTROL).unwrap()
}

#[track_caller]
pub fn nearest(shape: &Parametric, point: &[f64]) -> Hit {
    prepared(shape).nearest(points(point, shape.dimension()), &CONTROL).unwrap()[0]
}

/// A hit that a test expects, by its t.
#[derive(Clone, Copy, Debug)]
pub enum Expected {
    Crossing(f64),
    Tangent(f64),
    Overlap(f64, f64),
}

#[track_caller]
pub fn assert_hits(hits: &[Hit], expected: &[Expected], tolerance: f64) {
    assert_eq!(hits.len(), expected.len(), "expected {expected:?}, got {hits:#?}");
    for (hit, expected) in hits.iter().zip(expected) {
        let (kind, from, to) = match *expected {
            Expected::Crossing(t) => (HitKind::Crossing, t, None),
            Expected::Tangent(t) => (HitKind::Tangent, t, None),
            Expected::Overlap(from, to) => (HitKind::Overlap, from, Some(to)),
        };
        assert_eq!(
            (hit.kind, hit.end.is_some()),
            (kind, to.is_some()),
            "expected {expected:?}, got {hit:?}"
        );
        for (got, wanted) in [(hit.at.t, from)].into_iter().chain(hit.end.map(|end| end.t).zip(to))
        {
            if got != wanted {
                assert_near(got, wanted, tolerance);
            }
        }
    }
}
