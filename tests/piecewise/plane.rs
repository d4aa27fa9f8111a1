//! Fits to curves.

use std::f64::consts::{PI, TAU};

use crate::common::{CONTROL, assert_near};
use crate::scans::{Scan, genera, piecewise, sides, within};

fn outline(points: Vec<f64>) -> Scan {
    Scan { dimension: 2, points, normals: Vec::new() }
}

#[test]
fn a_plate_keeps_its_holes() {
    let holes = Scan::ball(200, [-0.45, 0.0], -0.3).and(Scan::ball(201, [0.45, 0.0], -0.3));
    let plate = Scan::ball(700, [0.0; 2], 1.0).and(holes);
    for scan in [plate.clone(), plate.without_normals()] {
        let model = scan.fit();
        assert_eq!(genera(&model), [0; 3]);
        assert_eq!(sides(&model, &[-0.45, 0.0, 0.0, 0.0, 0.45, 0.0, 1.1, 0.0]), [1, -1, 1, 1]);
        assert_near(model.measures(None, &CONTROL).unwrap().area, PI * (1.0 - 0.18), 5e-3);
    }
}

#[test]
fn the_edges_of_an_ordered_polygon_count() {
    let mut options = piecewise();
    options.ordered = true;
    let corners = vec![0.0, 0.0, 3.0, 0.0, 3.0, 1.0, 1.0, 1.0, 1.0, 4.0, 0.0, 4.0];
    let model = outline(corners).fit_with(&options);
    assert_eq!(genera(&model), [0]);
    assert_near(model.measures(None, &CONTROL).unwrap().area, 6.0, 0.01);
    assert!(model.report().max_distance.unwrap() < 0.003 * 5.0);
}

#[test]
fn a_hair_and_a_slit_are_followed() {
    let mut options = piecewise();
    options.ordered = true;
    // A square with a hair on its right side and a slit in its top, both without width.
    let corners = [[0, 0], [4, 0], [4, 2], [6, 2], [4, 2], [4, 4], [2, 4], [2, 2], [2, 4], [0, 4]];
    let model =
        outline(corners.as_flattened().iter().map(|&x| f64::from(x)).collect()).fit_with(&options);
    assert_eq!(genera(&model), [0]);
    assert!(model.report().max_reverse_distance.unwrap() < 0.03);
    assert_eq!(sides(&model, &[5.0, 2.0, 5.0, 2.1, 2.0, 3.0, 2.1, 3.0]), [-1, 1, 1, -1]);
}

#[test]
fn a_gear_of_forty_teeth_is_met_to_any_distance() {
    let point = |k: i32| {
        let angle = TAU * f64::from(k) / 2000.0;
        let radius = 1.0 + 0.08 * (40.0 * angle).sin();
        [radius * angle.cos(), radius * angle.sin()]
    };
    let gear = outline((0..2000).flat_map(point).collect());
    for distance in [1e-2, 1e-4, 1e-6] {
        let mut options = within(distance);
        options.ordered = true;
        let model = gear.fit_with(&options);
        assert_eq!(genera(&model), [0]);
        assert!(gear.distances_to(&model)[1] <= distance);
    }
}

#[test]
fn a_small_far_body_is_resolved() {
    let scan = Scan::ball(300, [0.0; 2], 1.0).and(Scan::ball(100, [40.0, 0.0], 0.05));
    let model = scan.fit();
    assert_eq!(genera(&model), [0; 2]);
    assert_eq!(sides(&model, &[40.0, 0.0, 40.1, 0.0, 20.0, 0.0]), [-1, 1, 1]);
}

#[test]
fn more_points_than_guides_need_no_normals() {
    let model = Scan::ball(50_000, [0.0; 2], 1.0).with_noise(1e-3).without_normals().fit();
    assert_eq!(genera(&model), [0]);
    assert!(Scan::ball(200, [0.0; 2], 1.0).distances_to(&model)[0] < 3e-4);
}
