//! Random points on simple shapes, and fits to them.

use std::f64::consts::TAU;

use fastrand::Rng;
use zerolocus::{Cloud, Control, FitOptions, Implicit, Points, Result};

use crate::common::CONTROL;

#[derive(Clone)]
pub struct Scan {
    pub dimension: usize,
    pub points: Vec<f64>,
    /// Empty if they are withheld.
    pub normals: Vec<f64>,
}

pub fn piecewise() -> FitOptions {
    let mut options = FitOptions::default();
    options.piecewise = true;
    options
}

pub fn within(distance: f64) -> FitOptions {
    let mut options = piecewise();
    options.within = Some(distance);
    options
}

pub fn norm(point: &[f64]) -> f64 {
    point.iter().map(|x| x * x).sum::<f64>().sqrt()
}

fn gaussian(random: &mut Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (TAU * random.f64()).cos()
}

/// The signed distance to the torus of [`Scan::torus`].
pub fn to_torus(point: &[f64]) -> f64 {
    (point[0].hypot(point[1]) - 1.0).hypot(point[2]) - 0.4
}

impl Scan {
    /// `count` points, each with its normal.
    pub fn new<const N: usize>(count: usize, draw: impl Fn(&mut Rng) -> [[f64; N]; 2]) -> Self {
        let mut random = Rng::with_seed(count as u64);
        let pairs: Vec<_> = (0..count).map(|_| draw(&mut random)).collect();
        let column = |at: usize| pairs.iter().flat_map(|pair| pair[at]).collect();
        Self { dimension: N, points: column(0), normals: column(1) }
    }

    /// A circle or sphere. With a negative radius it is the wall of a cavity.
    pub fn ball<const N: usize>(count: usize, centre: [f64; N], radius: f64) -> Self {
        Self::new(count, |random| {
            let draw: [f64; N] = std::array::from_fn(|_| gaussian(random));
            let normal = draw.map(|x| x / norm(&draw));
            [std::array::from_fn(|k| centre[k] + radius * normal[k]), normal]
        })
    }

    /// About the z axis, with radii 1 and 0.4.
    pub fn torus(count: usize) -> Self {
        Self::new(count, |random| {
            let [u, v] = [TAU * random.f64(), TAU * random.f64()];
            let normal = [u.cos() * v.cos(), u.sin() * v.cos(), v.sin()];
            [[u.cos() + 0.4 * normal[0], u.sin() + 0.4 * normal[1], 0.4 * normal[2]], normal]
        })
    }

    pub fn and(mut self, other: Self) -> Self {
        self.points.extend(other.points);
        self.normals.extend(other.normals);
        self
    }

    pub fn without_normals(self) -> Self {
        Self { normals: Vec::new(), ..self }
    }

    pub fn with_noise(mut self, deviation: f64) -> Self {
        let mut random = Rng::with_seed(7);
        self.points.iter_mut().for_each(|x| *x += deviation * gaussian(&mut random));
        self
    }

    pub fn filtered(&self, keep: impl Fn(&[f64]) -> bool) -> Self {
        let kept = |values: &[f64]| {
            let pairs = self.points.chunks(self.dimension).zip(values.chunks(self.dimension));
            pairs.filter(|pair| keep(pair.0)).flat_map(|pair| pair.1.to_vec()).collect()
        };
        Self { dimension: self.dimension, points: kept(&self.points), normals: kept(&self.normals) }
    }

    pub fn points(&self) -> Points<'_> {
        Points::new(&self.points, self.dimension).unwrap()
    }

    pub fn cloud(&self) -> Cloud<'_> {
        let cloud = Cloud::new(self.points());
        if self.normals.is_empty() {
            return cloud;
        }
        cloud.with_normals(Points::new(&self.normals, self.dimension).unwrap()).unwrap()
    }

    pub fn try_fit(&self, options: &FitOptions, control: &Control) -> Result<Implicit> {
        Implicit::fit(self.cloud(), options, control)
    }

    /// A fit whose promise has been proven afresh from its file.
    #[track_caller]
    pub fn fit_with(&self, options: &FitOptions) -> Implicit {
        let model = self.try_fit(options, &CONTROL).unwrap();
        Implicit::from_bytes(&model.to_bytes().unwrap()).unwrap().verify(&CONTROL).unwrap();
        model
    }

    #[track_caller]
    pub fn fit(&self) -> Implicit {
        self.fit_with(&piecewise())
    }

    /// The RMS and the largest distance from these points to a model, by the general query.
    pub fn distances_to(&self, model: &Implicit) -> [f64; 2] {
        let feet = model.distances(self.points(), &CONTROL).unwrap();
        let squares: f64 = feet.iter().map(|foot| foot.distance.powi(2)).sum();
        let largest = feet.iter().map(|foot| foot.distance.abs()).fold(0.0, f64::max);
        [(squares / feet.len() as f64).sqrt(), largest]
    }
}

/// The genus of each piece, in rising order.
pub fn genera(model: &Implicit) -> Vec<usize> {
    let mut genera = model.piecewise_genera().unwrap().to_vec();
    genera.sort_unstable();
    genera
}

pub fn sides(model: &Implicit, points: &[f64]) -> Vec<i8> {
    model.sides(Points::new(points, model.dimension()).unwrap(), &CONTROL).unwrap()
}

pub fn warns(model: &Implicit, words: &str) -> bool {
    model.report().warnings.iter().any(|warning| warning.contains(words))
}
