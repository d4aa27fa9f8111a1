//! Models with known geometry, and the arithmetic to check them.

use std::array::from_fn;
use std::f64::consts::TAU;

use fastrand::Rng;
use serde_json::json;
use zerolocus::{
    Bounds, Exponent, Frame, Implicit, MeshOptions, Outline, OutlineMethod, Point, Points,
    Polynomial,
};

use crate::common::CONTROL;

pub type Terms = Vec<(Exponent, f64)>;

pub fn dot(a: Point, b: Point) -> f64 {
    (0..3).map(|k| a[k] * b[k]).sum()
}

pub fn sub(a: Point, b: Point) -> Point {
    from_fn(|k| a[k] - b[k])
}

pub fn cross(a: Point, b: Point) -> Point {
    from_fn(|k| a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3])
}

pub fn gap(a: Point, b: Point) -> f64 {
    let [x, y, z] = sub(a, b);
    x.hypot(y).hypot(z)
}

/// Reads a sum such as `x2 + 3 xy2 + -1`.
pub fn terms(text: &str) -> Terms {
    let term = |term: &str| {
        let (mut exponent, mut factor) = ([0; 3], 1.0);
        for word in term.split_whitespace() {
            match word.parse::<f64>() {
                Ok(number) => factor = number,
                Err(_) => word.match_indices(['x', 'y', 'z']).for_each(|(at, axis)| {
                    let power = word[at + 1..].chars().next().and_then(|digit| digit.to_digit(10));
                    exponent["xyz".find(axis).unwrap()] = power.unwrap_or(1) as usize;
                }),
            }
        }
        (exponent, factor)
    };
    text.split('+').map(term).collect()
}

pub fn product(a: &Terms, b: &Terms) -> Terms {
    a.iter()
        .flat_map(|p| b.iter().map(move |q| (from_fn(|k| p.0[k] + q.0[k]), p.1 * q.1)))
        .collect()
}

pub fn from_terms(dimension: usize, terms: &Terms) -> Implicit {
    Implicit::new(
        Frame::identity(dimension).unwrap(),
        Polynomial::from_terms(dimension, terms).unwrap(),
    )
    .unwrap()
}

pub fn curve(text: &str) -> Implicit {
    from_terms(2, &terms(text))
}

pub fn surface(text: &str) -> Implicit {
    from_terms(3, &terms(text))
}

pub fn space_curve(equations: &[&str]) -> Implicit {
    let record = |text: &&str| {
        let (exponents, coefficients): (Vec<_>, Vec<_>) = terms(text).into_iter().unzip();
        json!({"exponents": exponents, "coefficients": coefficients})
    };
    let file = json!({
        "format": "zerolocus", "version": 1,
        "frame": {"origin": [0, 0, 0], "matrix": [[1, 0, 0], [0, 1, 0], [0, 0, 1]]},
        "equations": equations.iter().map(record).collect::<Vec<_>>(),
    });
    Implicit::from_bytes(file.to_string().as_bytes()).unwrap()
}

pub fn twisted_cubic() -> Implicit {
    space_curve(&["y + -1 x2", "z + -1 xy", "xz + -1 y2"])
}

pub fn ellipse(a: f64, b: f64) -> Implicit {
    curve(&format!("{} x2 + {} y2 + -1", 1.0 / (a * a), 1.0 / (b * b)))
}

pub fn sphere() -> Implicit {
    surface("x2 + y2 + z2 + -1")
}

/// Round the z axis, with radii 2 and 0.5.
pub fn torus() -> Implicit {
    let ring = terms("x2 + y2 + z2 + 3.75");
    from_terms(3, &[product(&ring, &ring), terms("-16 x2 + -16 y2")].concat())
}

pub fn lemniscate() -> Implicit {
    curve("x4 + 2 x2y2 + y4 + -1 x2 + y2")
}

pub fn fourier(descriptors: Vec<[f64; 4]>) -> (Outline, Implicit) {
    let outline = Outline::new([0.0; 2], descriptors).unwrap();
    let model = Implicit::from_outline(&outline, OutlineMethod::default(), &CONTROL).unwrap();
    (outline, model)
}

pub fn outline_point(outline: &Outline, t: f64) -> Point {
    outline.descriptors().iter().zip(1..).fold([0.0; 3], |[x, y, z], ([a, b, c, d], k)| {
        let (sine, cosine) = (f64::from(k) * t).sin_cos();
        [x + a * cosine + b * sine, y + c * cosine + d * sine, z]
    })
}

/// `(cos t, sin 2t)`, which crosses itself at the origin.
pub fn figure_eight() -> Implicit {
    fourier(vec![[1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 1.0]]).1
}

pub fn random_outline(rng: &mut Rng, harmonics: usize) -> (Outline, Implicit) {
    let rows = (2..=harmonics).map(|k| from_fn(|_| (rng.f64() - 0.5) * 0.6 / (k as f64).powf(1.7)));
    fourier([[1.0, 0.0, 0.0, 0.7]].into_iter().chain(rows).collect())
}

/// A bounded zero set, often of several pieces.
pub fn random_model(rng: &mut Rng, dimension: usize, degree: usize) -> Implicit {
    let cube = (0..degree.pow(dimension as u32))
        .map(|n| [n % degree, n / degree % degree, n / degree / degree]);
    let lower = cube.filter(|exponent| (1..degree).contains(&exponent.iter().sum()));
    let top = (0..dimension).map(|axis| (from_fn(|k| if k == axis { degree } else { 0 }), 2.0));
    from_terms(
        dimension,
        &lower
            .map(|exponent| (exponent, 2.0 * rng.f64() - 1.0))
            .chain(top)
            .chain([([0; 3], -0.2)])
            .collect(),
    )
}

pub fn random_points(rng: &mut Rng, dimension: usize, count: usize, reach: f64) -> Vec<f64> {
    (0..count * dimension).map(|_| reach * (2.0 * rng.f64() - 1.0)).collect()
}

pub fn points(coordinates: &[f64], dimension: usize) -> Points<'_> {
    Points::new(coordinates, dimension).unwrap()
}

pub fn cube(half: f64) -> Option<Bounds> {
    Some(Bounds { lower: [-half; 3], upper: [half; 3] })
}

pub fn options(tolerance: Option<f64>, bounds: Option<Bounds>) -> MeshOptions {
    let mut options = MeshOptions::default();
    (options.tolerance, options.bounds) = (tolerance, bounds);
    options
}

#[derive(Clone, Copy)]
pub struct Motion {
    pub matrix: [[f64; 3]; 3],
    pub shift: Point,
}

impl Motion {
    /// A random rotation and shift, followed by a change of unit.
    pub fn random(rng: &mut Rng, dimension: usize, unit: f64) -> Self {
        let mut matrix: [[f64; 3]; 3] = from_fn(|a| from_fn(|b| if a == b { unit } else { 0.0 }));
        for (a, b) in [(0, 1), (1, 2), (2, 0)].into_iter().take(2 * dimension - 3) {
            let ((sine, cosine), p, q) = ((TAU * rng.f64()).sin_cos(), matrix[a], matrix[b]);
            (matrix[a], matrix[b]) = (
                from_fn(|k| cosine * p[k] - sine * q[k]),
                from_fn(|k| sine * p[k] + cosine * q[k]),
            );
        }
        Self {
            matrix,
            shift: from_fn(|k| if k < dimension { 20.0 * unit * (rng.f64() - 0.5) } else { 0.0 }),
        }
    }

    pub fn stretch(factors: Point) -> Self {
        Self {
            matrix: from_fn(|a| from_fn(|b| if a == b { factors[a] } else { 0.0 })),
            shift: [0.0; 3],
        }
    }

    pub fn point(&self, point: Point) -> Point {
        from_fn(|k| dot(self.matrix[k], point) + self.shift[k])
    }

    pub fn points(&self, coordinates: &[f64], dimension: usize) -> Vec<f64> {
        points(coordinates, dimension)
            .iter()
            .flat_map(|point| self.point(point).into_iter().take(dimension))
            .collect()
    }

    pub fn model(&self, model: &Implicit) -> Implicit {
        model.transformed(self.matrix, self.shift, &CONTROL).unwrap()
    }
}
