use zerolocus::ErrorKind;

use super::common::{assert_fails, assert_near};
use super::*;

#[test]
fn repeated_points_change_nothing() {
    let triangle = [0.0, 0.0, 4.0, 0.0, 4.0, 0.0, 4.0, 3.0, 0.0, 0.0];
    let outline = Outline::from_points(plane(&triangle), 1, &CONTROL).unwrap();
    let numbers = outline.centre().into_iter().chain(outline.descriptors()[0]);
    for (got, expected) in numbers.zip([2.5, 1.0, -1.819417, 0.283309, -0.903161, -1.012822]) {
        assert_near(got, expected, 1e-6);
    }
}

#[test]
fn another_start_or_direction_gives_the_same_equation() {
    let points = rough_blob(60, 2);
    let model = |points: &[f64]| {
        determinant_form(&Outline::from_points(plane(points), 5, &CONTROL).unwrap())
    };
    let scaled = |model: Implicit| {
        let coefficients = model.polynomial(&CONTROL).unwrap().coefficients();
        let largest = coefficients.iter().fold(0.0, |a, b| b.abs().max(a));
        coefficients.iter().map(|value| value / largest).collect::<Vec<_>>()
    };
    let (mut started_later, expected) = (points.clone(), scaled(model(&points)));
    started_later.rotate_left(2 * 17);
    let reversed: Vec<_> = points.chunks(2).rev().flatten().copied().collect();
    for other in [started_later, reversed] {
        scaled(model(&other))
            .iter()
            .zip(&expected)
            .for_each(|(got, expected)| assert_near(*got, *expected, 1e-10));
    }
}

#[test]
fn a_square_has_no_even_harmonics_wherever_it_is() {
    for (offset, unit) in [(0.0, 1.0), (1e6, 0.1), (0.0, 1e-300), (0.0, 1e300)] {
        let square =
            [0.6, 0.8, -0.8, 0.6, -0.6, -0.8, 0.8, -0.6].map(|value| offset + unit * value);
        let model = determinant_form(&Outline::from_points(plane(&square), 4, &CONTROL).unwrap());
        assert_eq!(model.degree(), 6);
        let probes = [offset, offset, offset + 2.0 * unit, offset];
        assert_eq!(model.sides(plane(&probes), &CONTROL).unwrap(), [-1, 1]);
    }
}

#[test]
fn a_polygon_walked_twice_is_traced_once() {
    let twice = rough_blob(50, 3).repeat(2);
    assert_eq!(
        determinant_form(&Outline::from_points(plane(&twice), 8, &CONTROL).unwrap()).degree(),
        8
    );
}

#[test]
fn a_tolerance_gives_the_fewest_harmonics_that_meet_it() {
    let (points, tolerance) = (rough_blob(400, 4), 0.25);
    let parameters: Vec<_> = (0..8000).map(|k| TAU * f64::from(k) / 8000.0).collect();
    let farthest = |outline: &Outline| {
        let curve = outline.evaluate(&parameters, &CONTROL).unwrap();
        let gap = |p: &[f64]| {
            curve
                .chunks(2)
                .map(|q| (p[0] - q[0]).powi(2) + (p[1] - q[1]).powi(2))
                .fold(f64::MAX, f64::min)
        };
        points.chunks(2).map(gap).fold(0.0, f64::max).sqrt()
    };
    let chosen = Outline::from_tolerance(plane(&points), tolerance, &CONTROL).unwrap();
    let fewer =
        Outline::from_points(plane(&points), chosen.descriptors().len() - 1, &CONTROL).unwrap();
    assert!(farthest(&chosen) <= tolerance && farthest(&fewer) > tolerance);
    assert_near(determinant_form(&chosen).report().max_distance.unwrap(), farthest(&chosen), 1e-3);
    assert_fails(
        Outline::from_tolerance(plane(&points), 1e-9, &CONTROL),
        ErrorKind::NotConverged,
        "raise it",
    );
}

#[test]
fn input_that_is_no_outline_is_named() {
    let make = |points: &[f64], harmonics| Outline::from_points(plane(points), harmonics, &CONTROL);
    assert_fails(make(&[], 2), ErrorKind::Degenerate, "3 distinct points");
    assert_fails(make(&[1.0; 8], 2), ErrorKind::Degenerate, "3 distinct points");
    assert_fails(make(&[0.1, 0.3, 0.2, 0.6, 0.7, 2.1], 2), ErrorKind::Degenerate, "collinear");
    assert_fails(make(&rough_blob(9, 0), 0), ErrorKind::InvalidArgument, "harmonics");
    assert_fails(make(&rough_blob(9, 0), 129), ErrorKind::LimitExceeded, "128");
    let implicitize = |rows: Vec<[f64; 4]>| {
        Implicit::from_outline(&Outline::new([0.0; 2], rows)?, OutlineMethod::Determinant, &CONTROL)
    };
    assert_fails(implicitize(vec![[0.0; 4]]), ErrorKind::Degenerate, "single point");
    assert_fails(
        implicitize(vec![[1.0, 0.0, 2.0, 0.0]]),
        ErrorKind::Degenerate,
        "encloses nothing",
    );
    let parabola = vec![[1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]];
    assert_fails(implicitize(parabola), ErrorKind::Degenerate, "encloses nothing");
}
