use std::f64::consts::TAU;

use zerolocus::{Cloud, FitOptions, Implicit, MeshOptions, Points, Shape};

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
    assert!(model.report().max_reverse_distance.unwrap() < 1.5, "{:?}", model.report());
    assert!(model.mesh(&MeshOptions::default(), &CONTROL).unwrap().certified);
}

#[test]
fn too_few_points_with_rough_normals_still_give_a_close_fit() {
    let point = |k: i32| {
        let (z, angle) = (1.0 - f64::from(2 * k + 1) / 60.0, 2.399_963 * f64::from(k));
        let [x, y] = [angle.cos(), angle.sin()].map(|part| part * (1.0 - z * z).sqrt());
        [1.3 * x, y, 0.8 * z].map(|part| part * (1.0 + 0.2 * x * y * (1.0 + y)))
    };
    let coordinates: Vec<f64> = (0..60).flat_map(point).collect();
    let points = Points::new(&coordinates, 3).unwrap();
    let cloud = Cloud::new(points).with_normals(points).unwrap();
    let model = Implicit::fit(cloud, &FitOptions::default(), &CONTROL).unwrap();
    model.verify(&CONTROL).unwrap();
    assert!(rms(&model) < 5e-3, "{:?}", model.report());
}
