//! Fits to surfaces.

use std::f64::consts::TAU;

use zerolocus::{ErrorKind, Implicit, Loss, Points, Rays, Shape};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::scans::{Scan, genera, piecewise, sides, warns, within};

const ORIGIN: [f64; 3] = [0.0; 3];

#[test]
fn a_torus_is_followed_between_its_points() {
    for scan in [Scan::torus(3000), Scan::torus(3000).without_normals()] {
        let model = scan.fit();
        assert_eq!(genera(&model), [1]);
        assert_eq!(model.verify(&CONTROL).unwrap(), Shape::Connected);
        let [rms, largest] = Scan::torus(500).distances_to(&model);
        assert!(rms < 1e-3 && largest < 6e-3, "{rms} {largest}");
        assert_eq!(model.report().warnings, [""; 0]);
    }
}

#[test]
fn the_report_agrees_with_the_distance_query() {
    let scan = Scan::torus(1500).with_noise(0.005);
    let model = scan.fit();
    let [rms, largest] = scan.distances_to(&model);
    assert_near(model.report().rms_distance.unwrap(), rms, 0.01 * rms);
    assert_near(model.report().max_distance.unwrap(), largest, 0.01 * largest);
}

#[test]
fn noise_is_averaged_out() {
    let noise = 0.01;
    let model = Scan::torus(8000).with_noise(noise).fit();
    assert_eq!(genera(&model), [1]);
    assert_near(model.report().rms_distance.unwrap(), noise, 0.2 * noise);
    let [rms, _] = Scan::torus(500).distances_to(&model);
    assert!(rms < 0.4 * noise, "{rms}");
}

#[test]
fn a_cavity_and_a_second_body_are_pieces_of_their_own() {
    let hollow = Scan::ball(1500, ORIGIN, 1.0).and(Scan::ball(400, ORIGIN, -0.5));
    let scan = hollow.and(Scan::ball(401, [2.0, 0.0, 0.0], 0.5));
    for scan in [scan.clone(), scan.without_normals()] {
        let model = scan.fit();
        assert_eq!(genera(&model), [0, 0, 0]);
        assert_eq!(model.verify(&CONTROL).unwrap(), Shape::Bounded);
        let along_x = [0.0, 0.75, 1.25, 2.0, 3.0].map(|x| [x, 0.0, 0.0]);
        assert_eq!(sides(&model, along_x.as_flattened()), [1, -1, 1, -1, 1]);
        let topology = model.topology(None, &CONTROL).unwrap();
        assert_eq!(topology.pieces().unwrap().iter().filter(|it| it.parent.is_some()).count(), 1);
    }
}

#[test]
fn asked_for_one_piece_it_gives_one() {
    let mut options = piecewise();
    options.one_piece = true;
    let hollow = Scan::ball(1500, ORIGIN, 1.0).and(Scan::ball(400, ORIGIN, -0.5));
    let scan = hollow.and(Scan::ball(401, [2.0, 0.0, 0.0], 0.5));
    let model = scan.fit_with(&options);
    assert_eq!(genera(&model), [0]);
    assert!(warns(&model, "tubes"));
    assert!(model.report().rms_distance.unwrap() < 0.01);
}

#[test]
fn a_thin_pipe_keeps_its_bore() {
    let pipe = Scan::new(6000, |random| {
        let (sine, cosine) = (TAU * random.f64()).sin_cos();
        let along = random.f64();
        let [radius, z, outward, upward] = match random.u32(0..62) {
            0 => [18.0 + 2.0 * along, 0.0, 0.0, -1.0],
            1 => [18.0 + 2.0 * along, 60.0, 0.0, 1.0],
            2..32 => [18.0, 60.0 * along, -1.0, 0.0],
            _ => [20.0, 60.0 * along, 1.0, 0.0],
        };
        [[radius * cosine, radius * sine, z], [outward * cosine, outward * sine, upward]]
    });
    let model = pipe.fit();
    assert_eq!(genera(&model), [1]);
    assert_eq!(sides(&model, &[0.0, 0.0, 30.0, 19.0, 0.0, 30.0, 21.0, 0.0, 30.0]), [1, -1, 1]);
}

#[test]
fn a_gap_is_closed_and_warned_of() {
    let model = Scan::ball(3000, ORIGIN, 1.0).filtered(|point| point[2] < 0.6).fit();
    assert_eq!(genera(&model), [0]);
    assert!(warns(&model, "no point supports"));
    assert!(model.report().rms_distance.unwrap() < 1e-3);
}

#[test]
fn a_stray_point_makes_no_piece() {
    let stray = Scan { dimension: 3, points: vec![1.5, 1.0, 0.0], normals: vec![1.0, 0.0, 0.0] };
    let model = Scan::ball(2000, ORIGIN, 1.0).and(stray).fit();
    assert_eq!(genera(&model), [0]);
    assert!(warns(&model, "leaves out 1 of the points"));
}

#[test]
fn a_robust_loss_ignores_outliers() {
    let strays = Scan::new(600, |random| {
        [[0; 3].map(|_| 3.0 * random.f64() - 1.5), [0; 3].map(|_| random.f64() - 0.5)]
    });
    for loss in [Loss::Huber, Loss::Cauchy] {
        let mut options = piecewise();
        options.loss = loss;
        let model = Scan::torus(3000).and(strays.clone()).fit_with(&options);
        assert_eq!(genera(&model), [1]);
        let [rms, _] = Scan::torus(500).distances_to(&model);
        assert!(rms < 3e-3, "{loss:?}: {rms}");
        assert!((450..700).contains(&model.report().outliers.unwrap()), "{:?}", model.report());
    }
}

#[test]
fn weights_decide_between_two_scans() {
    let scan = Scan::ball(2000, ORIGIN, 1.0).and(Scan::ball(2001, ORIGIN, 1.02));
    // Points without noise are each followed, so the heavier scan gets less than its full share.
    for (second, radii) in [(0.0, 0.998..1.002), (1.0, 1.008..1.012), (9.0, 1.013..1.018)] {
        let weights: Vec<f64> = (0..4001).map(|at| if at < 2000 { 1.0 } else { second }).collect();
        let cloud = scan.cloud().with_weights(&weights).unwrap();
        let model = Implicit::fit(cloud, &piecewise(), &CONTROL).unwrap();
        let directions = Scan::ball(200, ORIGIN, 1.0);
        let rays = Rays::new(Points::new(&[0.0; 600], 3).unwrap(), directions.points()).unwrap();
        let hits = model.first_hits(&rays, &CONTROL).unwrap();
        let radius = hits.iter().map(|hit| hit.at.t).sum::<f64>() / 200.0;
        assert!(radii.contains(&radius), "{second}: {radius}");
    }
}

#[test]
fn within_reaches_the_distance_and_refines_only_where_needed() {
    // A ball with one narrow bump.
    let mut scan = Scan::ball(6000, ORIGIN, 1.0).without_normals();
    for point in scan.points.chunks_mut(3) {
        let radius = 1.0 + 0.1 * (60.0 * (point[2] - 1.0)).exp();
        point.iter_mut().for_each(|x| *x *= radius);
    }
    let sizes = [2e-2, 2e-3, 2e-4].map(|distance| {
        let model = scan.fit_with(&within(distance));
        assert_eq!(genera(&model), [0]);
        assert!(model.report().max_distance.unwrap() <= distance);
        assert!(scan.distances_to(&model)[1] <= distance);
        model.to_bytes().unwrap().len()
    });
    assert!(sizes[0] < sizes[1] && sizes[1] < sizes[2], "{sizes:?}");
}

#[test]
fn within_fails_with_the_best_that_it_reached() {
    let result = Scan::ball(200, ORIGIN, 1.0).with_noise(0.01).try_fit(&within(1e-15), &CONTROL);
    assert_fails(result, ErrorKind::NotConverged, "the best reaches");
}

#[test]
fn the_place_and_the_unit_do_not_matter() {
    for (scale, shift) in [(1e-9, 0.0), (1e9, 0.0), (1.0, 1e7)] {
        let moved = |mut scan: Scan| {
            scan.points.iter_mut().for_each(|x| *x = scale * *x + shift);
            scan
        };
        let model = moved(Scan::torus(1500)).fit();
        assert_eq!(genera(&model), [1]);
        assert!(moved(Scan::torus(100)).distances_to(&model)[0] < 2e-3 * scale);
    }
}

#[test]
fn inward_normals_are_reversed() {
    let model = Scan::ball(500, ORIGIN, -1.0).fit();
    assert_eq!(sides(&model, &[0.0, 0.0, 0.0, 2.0, 0.0, 0.0]), [-1, 1]);
    assert!(warns(&model, "reversed"));
}

#[test]
fn points_that_bound_nothing_are_refused() {
    let same = Scan { dimension: 3, points: vec![1.0; 300], normals: Vec::new() };
    assert_fails(same.try_fit(&piecewise(), &CONTROL), ErrorKind::Degenerate, "");
    let mut options = piecewise();
    options.degree = Some(4);
    assert_fails(Scan::torus(99).try_fit(&options, &CONTROL), ErrorKind::InvalidArgument, "degree");
}
