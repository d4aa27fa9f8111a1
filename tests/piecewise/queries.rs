//! A piecewise model answers what any other model does.

use std::f64::consts::PI;

use zerolocus::{ErrorKind, Implicit, MeshOptions, PlotOptions, Points, Rays};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::scans::{Scan, genera, norm, sides, to_torus};

fn torus() -> Implicit {
    Scan::torus(4000).fit()
}

fn places(count: usize) -> Scan {
    Scan::new(count, |random| [[0; 3].map(|_| 5.0 * random.f64() - 2.5); 2])
}

#[test]
fn distances_and_sides_are_those_of_the_torus() {
    let model = torus();
    let places = places(200);
    let feet = model.distances(places.points(), &CONTROL).unwrap();
    let sides = sides(&model, &places.points);
    for (at, place) in places.points.chunks(3).enumerate() {
        let truth = to_torus(place);
        assert_near(feet[at].distance, truth, 5e-3);
        assert!(truth.abs() < 5e-3 || f64::from(sides[at]) == truth.signum());
    }
}

#[test]
fn everything_far_away_is_outside() {
    assert_eq!(sides(&torus(), &[9.0, 0.0, 0.0, 0.0, -1e30, 0.0, 1e300, 1e300, 1e300]), [1; 3]);
}

#[test]
fn the_gradient_is_continuous_and_is_the_slope() {
    // The line crosses cells of every level, and leaves the grid at both ends.
    let step = 1e-4;
    let along = |k: i32| [f64::from(k) * step, 0.03, 0.11];
    let line: Vec<f64> = (-45_000..45_000).flat_map(along).collect();
    let jets = torus().jets(Points::new(&line, 3).unwrap(), &CONTROL).unwrap();
    let bend = jets.iter().map(|jet| norm(&jet.hessian[0])).fold(0.0, f64::max);
    for pair in jets.windows(2) {
        let [before, after] = [pair[0].gradient, pair[1].gradient];
        assert!(norm(&[0, 1, 2].map(|k| after[k] - before[k])) <= 1.01 * bend * step);
        let slope = (pair[1].value - pair[0].value) / step;
        assert_near(slope, 0.5 * (before[0] + after[0]), bend * step);
    }
    assert!(bend * step < 0.01 * jets.iter().map(|jet| norm(&jet.gradient)).fold(0.0, f64::max));
}

#[test]
fn a_ray_meets_four_walls() {
    let origin = Points::new(&[-3.0, 0.0, 0.0], 3).unwrap();
    let rays = Rays::new(origin, Points::new(&[1.0, 0.0, 0.0], 3).unwrap()).unwrap();
    let hits = torus().intersect_rays(&rays, &CONTROL).unwrap();
    assert_eq!(hits.len(), 4);
    for (hit, truth) in hits.iter().zip([1.6, 2.4, 3.6, 4.4]) {
        assert_near(hit.at.t, truth, 3e-3);
    }
}

#[test]
fn a_sphere_has_its_curvature() {
    let model = Scan::ball(2000, [0.0; 3], 2.0).fit();
    let found = model.curvatures(Scan::ball(100, [0.0; 3], 2.0).points(), &CONTROL).unwrap();
    assert_near(found.iter().map(|it| it.as_ref().unwrap().mean).sum::<f64>() / 100.0, 0.5, 0.02);
}

#[test]
fn area_and_volume_follow_pappus() {
    let measures = torus().measures(None, &CONTROL).unwrap();
    assert_near(measures.area / (4.0 * PI * PI * 0.4), 1.0, 2e-3);
    assert_near(measures.volume / (2.0 * PI * PI * 0.16), 1.0, 3e-3);
    assert!(norm(&measures.centroid) < 1e-3);
}

#[test]
fn the_mesh_is_closed_and_has_the_proven_genus() {
    let mut options = MeshOptions::default();
    options.tolerance = Some(2e-3);
    let mesh = torus().mesh(&options, &CONTROL).unwrap();
    assert!(mesh.closed && mesh.certified);
    assert_eq!(mesh.euler_number(), Some(0));
    assert!(mesh.vertices.iter().all(|vertex| to_torus(vertex).abs() < 8e-3));
}

#[test]
fn the_proven_genus_is_that_of_a_count_of_voxels() {
    // Few points and much noise make an irregular surface, which the voxels count on their own.
    let model = Scan::torus(400).and(Scan::ball(150, [0.0, 0.0, 0.9], 0.4)).with_noise(0.02).fit();
    const SIDE: usize = 72;
    let place = |at: usize| [at % SIDE, at / SIDE % SIDE, at / SIDE / SIDE];
    let centre = |at: usize| place(at).map(|index| 3.6 * index as f64 / SIDE as f64 - 1.8);
    let signs = sides(&model, &(0..SIDE.pow(3)).flat_map(centre).collect::<Vec<_>>());

    // The cubical complex of the inner points: its vertices, less edges, plus faces, less cubes.
    let corner = |at: usize, bits: usize| {
        at + (bits & 1) + (bits >> 1 & 1) * SIDE + (bits >> 2) * SIDE * SIDE
    };
    let mut euler = 0;
    for at in (0..signs.len()).filter(|&at| signs[at] < 0) {
        for axes in 0..8usize {
            let is_inside = (0..8).all(|bits| signs[corner(at, bits & axes)] < 0);
            euler += i64::from(is_inside) * (-1i64).pow(axes.count_ones());
        }
    }
    assert_eq!(genera(&model), [0, 1]);
    assert_eq!(euler, genera(&model).iter().map(|&genus| 1 - genus as i64).sum::<i64>());
}

#[test]
fn a_stretched_model_keeps_its_promise() {
    let stretch = [[0.0, 2.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 3.0]];
    let moved = torus().transformed(stretch, [10.0, 0.0, 0.0], &CONTROL).unwrap();
    moved.verify(&CONTROL).unwrap();
    assert_eq!(sides(&moved, &[12.0, 0.0, 1.1, 12.0, 0.0, 1.3, 10.0, 0.0, 0.0]), [-1, 1, 1]);
    let foot = &moved.distances(Points::new(&[14.0, 0.0, 0.0], 3).unwrap(), &CONTROL).unwrap()[0];
    assert_near(foot.distance, 1.2, 5e-3);
}

#[test]
fn a_curve_has_contours_and_a_plot() {
    let model = Scan::ball(300, [0.0; 2], 1.0).and(Scan::ball(150, [0.0; 2], -0.5)).fit();
    let contours = model.contours(&MeshOptions::default(), &CONTROL).unwrap();
    assert!(contours.certified);
    assert_eq!(contours.polylines.iter().map(|line| line.closed).collect::<Vec<_>>(), [true; 2]);
    assert!(model.plot(None, &PlotOptions::default(), &CONTROL).unwrap().contains("piecewise"));
}

#[test]
fn there_is_no_single_formula() {
    let model = Scan::ball(100, [0.0; 2], 1.0).fit();
    assert_fails(model.polynomial(&CONTROL), ErrorKind::Unavailable, "no single formula");
    assert_fails(model.expanded(&CONTROL), ErrorKind::Unavailable, "no single formula");
    assert_fails(model.ellipsoid(), ErrorKind::Unavailable, "");
}
