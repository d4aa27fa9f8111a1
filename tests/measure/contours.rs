use fastrand::Rng;
use zerolocus::{Contours, ErrorKind, Implicit, Polyline};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::shapes::*;

fn whole(model: &Implicit) -> Contours {
    model.contours(&options(None, None), &CONTROL).unwrap()
}

fn segments(line: &Polyline) -> impl Iterator<Item = [[f64; 3]; 2]> {
    let points = &line.points;
    (0..points.len() - usize::from(!line.closed))
        .map(|k| [points[k], points[(k + 1) % points.len()]])
}

fn signed_area(line: &Polyline) -> f64 {
    segments(line).map(|[a, b]| cross(a, b)[2] / 2.0).sum()
}

#[test]
fn every_kind_of_curve_meets_its_tolerance() {
    let mut rng = Rng::with_seed(1);
    let skewed = Motion::stretch([-5.0, 0.5, 1.0]).model(&random_model(&mut rng, 2, 8));
    for model in [skewed, random_outline(&mut rng, 50).1, lemniscate(), twisted_cubic()] {
        for tolerance in [1e-2, 1e-5] {
            let contours = model.contours(&options(Some(tolerance), cube(3.0)), &CONTROL).unwrap();
            let between = |[a, b]: [[f64; 3]; 2]| {
                (0..model.dimension()).map(move |k| 0.55 * a[k] + 0.45 * b[k])
            };
            let middles: Vec<f64> =
                contours.polylines.iter().flat_map(segments).flat_map(between).collect();
            let feet = model.distances(points(&middles, model.dimension()), &CONTROL).unwrap();
            let worst = feet.iter().map(|foot| foot.distance.abs()).fold(0.0, f64::max);
            assert!(worst <= tolerance && worst > 0.02 * tolerance, "{worst} for {tolerance}");
        }
    }
}

#[test]
fn the_inside_is_on_the_left() {
    let ring = from_terms(2, &product(&terms("x2 + y2 + -4"), &terms("x2 + y2 + -1")));
    for model in [Motion::stretch([-1.0, 1.0, 1.0]).model(&ring), ring] {
        let mut areas: Vec<f64> = whole(&model).polylines.iter().map(signed_area).collect();
        areas.sort_by(f64::total_cmp);
        assert_eq!(
            areas.iter().map(|area| (area / std::f64::consts::PI).round()).collect::<Vec<_>>(),
            [-1.0, 4.0]
        );
    }
    assert!(signed_area(&whole(&fourier(vec![[1.0, 0.0, 0.0, -1.0]]).1).polylines[0]) > 3.1);
}

#[test]
fn no_piece_is_dropped_or_merged() {
    let circle = |x: f64, radius: f64| {
        terms(&format!("x2 + y2 + {} x + {}", -2.0 * x, x * x - radius * radius))
    };
    let cases = [
        (product(&circle(0.3, 1e-5), &circle(0.0, 1.0)), 2),
        (product(&circle(-1.0, 1.0), &circle(1.000_001, 1.0)), 2),
        (terms("x4 + -2 x2 + y4 + -2 y2 + 1.9"), 4),
    ];
    for (terms, count) in cases {
        let contours = whole(&from_terms(2, &terms));
        assert!(contours.certified && contours.polylines.iter().all(|line| line.closed));
        assert_eq!(contours.polylines.len(), count);
    }
    let mut rng = Rng::with_seed(2);
    assert!((0..30).all(|k| whole(&random_model(&mut rng, 2, 4 + 2 * (k % 5))).certified));
}

#[test]
fn a_node_is_drawn_and_reported() {
    let contours = whole(&lemniscate());
    assert!(!contours.certified && contours.polylines.iter().all(|line| line.closed));
    assert_near(contours.polylines.iter().map(signed_area).sum(), 1.0, 1e-3);
}

#[test]
fn branches_end_on_the_box() {
    for (model, count) in [
        (curve("xy + -1"), 2),
        (curve("y"), 1),
        (fourier(vec![[3.0, 0.0, 0.0, 1.0]]).1, 2),
        (twisted_cubic(), 1),
    ] {
        let lines = model.contours(&options(None, cube(2.0)), &CONTROL).unwrap().polylines;
        assert_eq!(lines.len(), count);
        for end in
            lines.iter().flat_map(|line| [line.points[0], line.points[line.points.len() - 1]])
        {
            assert_near(end.iter().fold(0.0, |most, entry| entry.abs().max(most)), 2.0, 1e-12);
        }
    }
}

#[test]
fn a_space_curve_keeps_all_its_loops() {
    let lines = whole(&space_curve(&["x2 + y2 + z2 + -4", "x2 + y2 + -1"])).polylines;
    assert_eq!(lines.iter().map(|line| line.closed).collect::<Vec<_>>(), [true, true]);
}

#[test]
fn bad_options_are_refused() {
    let contours =
        |model: &Implicit, tolerance, bounds| model.contours(&options(tolerance, bounds), &CONTROL);
    let circle = ellipse(1.0, 1.0);
    assert_fails(contours(&circle, Some(-1.0), None), ErrorKind::InvalidArgument, "tolerance");
    assert_fails(contours(&circle, Some(f64::NAN), None), ErrorKind::NotFinite, "tolerance");
    assert_fails(contours(&circle, Some(1e-300), None), ErrorKind::LimitExceeded, "tolerance");
    assert_fails(contours(&circle, None, cube(-1.0)), ErrorKind::InvalidArgument, "bounds");
    assert_fails(contours(&curve("xy + -1"), None, None), ErrorKind::InvalidArgument, "unbounded");
    assert_fails(contours(&sphere(), None, None), ErrorKind::Unavailable, "mesh");
    assert!(contours(&circle, Some(1e300), cube(1e9)).unwrap().polylines[0].closed);
}
