//! Generated shapes, and a fit with the checks that every connected fit must pass.

use std::f64::consts::TAU;

use zerolocus::{Cloud, FitOptions, Implicit, Points, Shape};

use crate::common::CONTROL;

pub fn outline(count: usize, point: impl Fn(f64) -> [f64; 2]) -> Vec<f64> {
    (0..count).flat_map(|k| point(TAU * k as f64 / count as f64)).collect()
}

/// An ellipse bent round the unit circle until its ends nearly meet.
pub fn horseshoe() -> Vec<f64> {
    outline(300, |t| {
        let (radius, angle) = (1.0 + 0.2 * t.sin(), 2.6 * t.cos());
        [radius * angle.cos(), radius * angle.sin()]
    })
}

pub fn ordered(degree: usize) -> FitOptions {
    let mut options = FitOptions::new(Shape::Connected, degree);
    options.ordered = true;
    options
}

/// A fit that is proven connected with no fall-back, and its genus.
#[track_caller]
pub fn fit(coordinates: &[f64], dimension: usize, options: &FitOptions) -> (Implicit, usize) {
    let (model, genus) = fit_or_fall_back(coordinates, dimension, options);
    assert!(!fell_back(&model), "{:?}", model.report());
    (model, genus)
}

/// A fit that verifies, and that the topology query finds to be one closed piece; and its genus.
#[track_caller]
pub fn fit_or_fall_back(
    coordinates: &[f64],
    dimension: usize,
    options: &FitOptions,
) -> (Implicit, usize) {
    let cloud = Cloud::new(Points::new(coordinates, dimension).unwrap());
    let model = Implicit::fit(cloud, options, &CONTROL).unwrap();
    let proven = model.verify(&CONTROL).unwrap();
    assert!(proven == Shape::Connected || fell_back(&model), "{proven}");
    let topology = model.topology(None, &CONTROL).unwrap();
    let &[piece] = topology.pieces().unwrap() else { panic!("{topology:?}") };
    assert!(piece.is_closed());
    (model, piece.genus)
}

pub fn fell_back(model: &Implicit) -> bool {
    model.report().warnings.iter().any(|warning| warning.contains("fell back"))
}

pub fn rms(model: &Implicit) -> f64 {
    model.report().rms_distance.unwrap()
}

pub fn sides(model: &Implicit, coordinates: &[f64]) -> Vec<i8> {
    model.sides(Points::new(coordinates, model.dimension()).unwrap(), &CONTROL).unwrap()
}
