//! Shapes for the tests, and short ways to query them.

use fastrand::Rng;
use zerolocus::{
    MatrixRank, Parametric, Points, Preimage, Representation, RepresentationOptions, Result,
};

use crate::common::CONTROL;

pub const FOLIUM: [&str; 2] = ["3*t/(t^3+1)", "3*t^2/(t^3+1)"];
pub const SPHERE: [&str; 3] = ["2*u/(1+u^2+v^2)", "2*v/(1+u^2+v^2)", "(1-u^2-v^2)/(1+u^2+v^2)"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Plane(usize),
    Space(usize),
    Triangle(usize),
    Tensor(usize, usize),
}

impl Sort {
    pub fn degree(self) -> Vec<usize> {
        match self {
            Self::Plane(d) | Self::Space(d) | Self::Triangle(d) => vec![d],
            Self::Tensor(p, q) => vec![p, q],
        }
    }

    fn dimension(self) -> usize {
        if matches!(self, Self::Plane(_)) { 2 } else { 3 }
    }

    fn count(self) -> usize {
        match self {
            Self::Triangle(d) => (d + 1) * (d + 2) / 2,
            _ => self.degree().iter().map(|degree| degree + 1).product(),
        }
    }

    /// Control points uniform in ±1, and weights in 0.5 to 2.
    pub fn bezier(self, random: &mut Rng) -> Parametric {
        self.placed(random, |point| point.to_vec())
    }

    /// The same with each control point moved.
    pub fn placed(self, random: &mut Rng, place: impl Fn(&[f64]) -> Vec<f64>) -> Parametric {
        let coordinates = uniform(random, self.count() * self.dimension(), -1.0, 1.0);
        let coordinates: Vec<f64> = coordinates.chunks(self.dimension()).flat_map(place).collect();
        let points = Points::new(&coordinates, self.dimension()).unwrap();
        let weights = uniform(random, self.count(), 0.5, 2.0);
        match self {
            Self::Triangle(d) => Parametric::from_triangle(points, Some(&weights), d),
            _ => Parametric::from_bezier(points, Some(&weights), &self.degree()),
        }
        .unwrap()
    }

    /// A curve with power coefficients uniform in ±1. It often has poles.
    pub fn power(self, random: &mut Rng) -> Parametric {
        let numerators = uniform(random, self.count() * self.dimension(), -1.0, 1.0);
        let denominator = uniform(random, self.count(), -1.0, 1.0);
        Parametric::from_coefficients(
            self.dimension(),
            &self.degree(),
            &numerators,
            Some(&denominator),
        )
        .unwrap()
    }

    /// Random parameters in the Bézier domain.
    pub fn parameters(self, random: &mut Rng, count: usize) -> Vec<f64> {
        let folded = |at: &[f64]| {
            if at[0] + at[1] > 1.0 { [1.0 - at[0], 1.0 - at[1]] } else { [at[0], at[1]] }
        };
        match self {
            Self::Triangle(_) => {
                uniform(random, 2 * count, 0.0, 1.0).chunks(2).flat_map(folded).collect()
            }
            _ => uniform(random, self.degree().len() * count, 0.0, 1.0),
        }
    }
}

pub fn uniform(random: &mut Rng, count: usize, lower: f64, upper: f64) -> Vec<f64> {
    (0..count).map(|_| lower + (upper - lower) * random.f64()).collect()
}

pub fn formulas(texts: &[&str]) -> Parametric {
    Parametric::from_formulas(texts).unwrap()
}

pub fn with_nu(nu: &[usize]) -> RepresentationOptions {
    let mut options = RepresentationOptions::default();
    options.nu = nu.to_vec();
    options
}

pub fn represent(shape: &Parametric) -> Representation {
    Representation::from_parametric(shape, &with_nu(&[]), &CONTROL).unwrap()
}

pub fn at(shape: &Parametric, parameters: &[f64]) -> Vec<f64> {
    shape.evaluate(0, parameters, &CONTROL).unwrap()
}

/// From samples of `shape` with Gaussian noise of deviation `noise`.
pub fn recover(
    shape: &Parametric,
    parameters: &[f64],
    noise: f64,
    options: &RepresentationOptions,
) -> Result<Representation> {
    let mut random = Rng::with_seed(parameters[0].to_bits());
    let mut normal =
        || (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos();
    let points: Vec<f64> =
        at(shape, parameters).iter().map(|entry| entry + noise * normal()).collect();
    Representation::from_samples(
        Points::new(&points, shape.dimension())?,
        parameters,
        options,
        &CONTROL,
    )
}

pub fn one(point: &[f64]) -> Points<'_> {
    Points::new(point, point.len()).unwrap()
}

pub fn rank(representation: &Representation, point: &[f64]) -> MatrixRank {
    representation.ranks(one(point), None, &CONTROL).unwrap()[0]
}

pub fn invert(representation: &Representation, point: &[f64]) -> Vec<Preimage> {
    representation.invert(one(point), None, &CONTROL).unwrap().remove(0)
}

pub fn contains(representation: &Representation, point: &[f64]) -> bool {
    representation.contains(one(point), None, &CONTROL).unwrap()[0]
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| (a - b).hypot(sum))
}
