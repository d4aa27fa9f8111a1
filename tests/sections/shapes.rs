//! Surfaces whose intersections are known in closed form.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use zerolocus::{Parametric, Point, Points};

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
const CIRCLE_KNOTS: [f64; 12] = [0., 0., 0., 1., 1., 2., 2., 3., 3., 4., 4., 4.];

/// Reproducible numbers from 0 to 1.
pub struct Random(pub u64);

impl Random {
    pub fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Three turns about the axes and a shift.
    pub fn pose(&mut self) -> impl Fn(Point) -> Point + Copy + use<> {
        let angles = [0; 3].map(|_| TAU * self.next());
        let shift = [0; 3].map(|_| 2.0 * self.next() - 1.0);
        move |point| {
            let turned = (0..3).fold(point, |point, axis| turned(point, axis, angles[axis]));
            [0, 1, 2].map(|k| turned[k] + shift[k])
        }
    }
}

pub fn turned(mut point: Point, axis: usize, angle: f64) -> Point {
    let [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
    let (sine, cosine) = angle.sin_cos();
    [point[a], point[b]] =
        [cosine * point[a] - sine * point[b], sine * point[a] + cosine * point[b]];
    point
}

#[derive(Clone)]
pub struct Nurbs {
    points: Vec<Point>,
    weights: Vec<f64>,
    degrees: [usize; 2],
    knots: [Vec<f64>; 2],
}

impl Nurbs {
    pub fn bezier(degrees: [usize; 2], mut point: impl FnMut(usize, usize) -> Point) -> Self {
        let width = degrees[1] + 1;
        let points: Vec<Point> =
            (0..(degrees[0] + 1) * width).map(|k| point(k / width, k % width)).collect();
        let knots = degrees.map(|degree| [vec![0.0; degree + 1], vec![1.0; degree + 1]].concat());
        Self { weights: vec![1.0; points.len()], points, degrees, knots }
    }

    /// The square of this half-width in the plane z = 0.
    pub fn plane(half: f64) -> Self {
        Self::bezier([1, 1], |i, j| {
            [half * (2 * i) as f64 - half, half * (2 * j) as f64 - half, 0.0]
        })
    }

    /// A profile of (radius, z), turned about z.
    fn revolved(profile: &[[f64; 2]], degree: usize, knots: &[f64]) -> Self {
        let weight = |k: usize| if k % 2 == 1 { FRAC_1_SQRT_2 } else { 1.0 };
        let mut points = Vec::new();
        let mut weights = Vec::new();
        for (i, [x, y]) in CIRCLE.into_iter().enumerate() {
            for (j, &[radius, z]) in profile.iter().enumerate() {
                points.push([radius * x, radius * y, z]);
                weights.push(weight(i) * if degree == 2 { weight(j) } else { 1.0 });
            }
        }
        Self {
            points,
            weights,
            degrees: [2, degree],
            knots: [CIRCLE_KNOTS.to_vec(), knots.to_vec()],
        }
    }

    /// A cone or cylinder between two circles about z, each given as (radius, z).
    pub fn frustum(from: [f64; 2], to: [f64; 2]) -> Self {
        Self::revolved(&[from, to], 1, &[0., 0., 1., 1.])
    }

    pub fn cylinder(radius: f64) -> Self {
        Self::frustum([radius, -2.0], [radius, 2.0])
    }

    pub fn sphere(radius: f64) -> Self {
        let profile: Vec<_> = CIRCLE[..5].iter().map(|&[z, r]| [radius * r, radius * z]).collect();
        Self::revolved(&profile, 2, &[0., 0., 0., 1., 1., 2., 2., 2.])
    }

    /// With the radii 2 and 1.
    pub fn torus() -> Self {
        Self::revolved(&CIRCLE.map(|[r, z]| [2.0 + r, z]), 2, &CIRCLE_KNOTS)
    }

    pub fn map(&self, change: impl Fn(Point) -> Point) -> Self {
        Self { points: self.points.iter().map(|&point| change(point)).collect(), ..self.clone() }
    }

    pub fn turn(&self, axis: usize, angle: f64) -> Self {
        self.map(|point| turned(point, axis, angle))
    }

    pub fn shift(&self, by: Point) -> Self {
        self.map(|point| [0, 1, 2].map(|k| point[k] + by[k]))
    }

    pub fn lift(&self, height: f64) -> Self {
        self.shift([0.0, 0.0, height])
    }

    pub fn shape(&self) -> Parametric {
        let points = Points::new(self.points.as_flattened(), 3).unwrap();
        let knots = [&self.knots[0][..], &self.knots[1][..]];
        Parametric::from_nurbs(points, Some(&self.weights), &self.degrees, &knots).unwrap()
    }
}

pub fn formulas(texts: [&str; 3], domain: [[f64; 2]; 2]) -> Parametric {
    Parametric::from_formulas(&texts).unwrap().with_domain(&domain).unwrap()
}

/// The graph of a formula in u and v over [−1, 1]².
pub fn graph(height: &str) -> Parametric {
    formulas(["u", "v", height], [[-1.0, 1.0]; 2])
}

/// Each span of a shape as a patch of its own.
pub fn in_patches(shape: &Parametric) -> Parametric {
    let spans: Vec<_> = (0..shape.span_count()).map(|k| shape.span(k).unwrap()).collect();
    Parametric::join(&spans).unwrap()
}
