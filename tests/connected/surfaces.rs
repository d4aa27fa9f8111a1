use std::f64::consts::TAU;

use zerolocus::{FitOptions, MeshOptions, Shape};

use crate::common::CONTROL;
use crate::data::*;

/// Random points on a tube round an arc of the unit circle, whose radius depends on the angle.
fn tube(arc: f64, radius: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(6);
    let point = |_| {
        let (along, round) = (arc * (random.f64() - 0.5), TAU * random.f64());
        let from_axis = 1.0 + radius(along) * round.cos();
        [from_axis * along.cos(), from_axis * along.sin(), radius(along) * round.sin()]
    };
    (0..2000).flat_map(point).collect()
}

#[test]
fn a_torus_is_recovered_with_its_hole() {
    let (model, genus) = fit(&tube(TAU, |_| 0.4), 3, &FitOptions::new(Shape::Connected, 4));
    assert!(genus == 1 && rms(&model) < 1e-7, "{:?}", model.report());
}

#[test]
fn an_uneven_ring_keeps_its_hole() {
    let ring = tube(TAU, |along| 0.3 + 0.1 * along.cos() + 0.03 * (3.0 * along).sin());
    let (model, genus) = fit(&ring, 3, &FitOptions::new(Shape::Connected, 8));
    assert!(genus == 1 && !fell_back(&model) && rms(&model) < 0.02, "{:?}", model.report());
}

#[test]
fn a_bent_sausage_stays_open() {
    let sausage = tube(4.6, |along| 0.35 * (1.0 - (along / 2.3).powi(2)).sqrt());
    let (model, genus) = fit(&sausage, 3, &FitOptions::new(Shape::Connected, 6));
    assert!(genus == 0 && rms(&model) < 0.02, "{:?}", model.report());
    assert_eq!(sides(&model, &[1.0, 0.0, 0.0, 0.0, 0.0, 0.0, -1.0, 0.0, 0.0]), [-1, 1, 1]);
}

#[test]
fn an_open_cylinder_is_closed_by_a_surface_that_can_be_meshed() {
    let mut random = fastrand::Rng::with_seed(2);
    let point = |_| {
        let (sin, cos) = (TAU * random.f64()).sin_cos();
        [cos, sin, 4.0 * random.f64()]
    };
    let points: Vec<f64> = (0..2000).flat_map(point).collect();
    let (model, _) = fit(&points, 3, &FitOptions::default());
    assert!(rms(&model) < 5e-3, "{:?}", model.report());
    assert!(model.mesh(&MeshOptions::default(), &CONTROL).unwrap().certified);
}
