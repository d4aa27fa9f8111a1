//! Batches of pairs of Bézier curves.

use fastrand::Rng;
use zerolocus::{BezierCurves, Hit, Parametric};

use crate::common::{CONTROL, assert_near};
use crate::shapes::Expected::*;
use crate::shapes::*;

fn meet(curves: &[f64], others: &[f64], degrees: [usize; 2], dimension: usize) -> Vec<Hit> {
    let curves = BezierCurves::new(points(curves, dimension), degrees[0]).unwrap();
    let others = BezierCurves::new(points(others, dimension), degrees[1]).unwrap();
    curves.intersect_pairs(&others, 0.0, &CONTROL).unwrap()
}

/// The same curves in the plane z = 0 of space go through the general solver.
#[test]
fn plane_pairs_have_the_hits_that_they_have_in_space() {
    let mut rng = Rng::with_seed(2);
    for degrees in [[1, 1], [2, 3], [3, 3], [5, 1], [7, 4], [9, 3]] {
        for shift in [0.0, 1e4] {
            let plane = degrees.map(|degree| -> Vec<f64> {
                (0..200 * 2 * (degree + 1)).map(|_| shift + rng.f64()).collect()
            });
            let lift = |numbers: &[f64]| -> Vec<f64> {
                numbers.chunks(2).flat_map(|xy| [xy[0], xy[1], 0.0]).collect()
            };
            let hits = meet(&plane[0], &plane[1], degrees, 2);
            let expected = meet(&lift(&plane[0]), &lift(&plane[1]), degrees, 3);
            assert!(hits.len() > 30);
            assert_eq!(hits.len(), expected.len());
            for (hit, expected) in hits.iter().zip(expected) {
                assert_eq!((hit.query, hit.kind), (expected.query, expected.kind));
                assert_near(hit.at.t, expected.at.t, 1e-8);
                assert_near(hit.at.parameters[0], expected.at.parameters[0], 1e-8);
                assert!(distance(hit.at.point, expected.at.point) < 1e-8);
            }
        }
    }
}

#[test]
fn tangents_ends_and_overlaps_are_told_apart() {
    let arch = [0.5, 0.125, 1.25, -0.25, 2.0, 0.5];
    let touching = [0.5, -0.125, 1.0, 0.125, 1.5, -0.125];
    let from_its_end = [2.0, 0.5, 3.0, 0.5, 4.0, 0.0];
    let hits = meet(&[arch; 3].concat(), &[touching, from_its_end, arch].concat(), [2, 2], 2);
    assert_hits(&hits, &[Tangent(0.5), Crossing(0.0), Overlap(0.0, 1.0)], 1e-12);
    assert_eq!(hits.iter().map(|hit| hit.query).collect::<Vec<_>>(), [0, 1, 2]);
}

#[test]
fn a_crossing_where_both_curves_are_halved_is_found_once() {
    // y = (2t − 1)·(1 − 10·t·(1 − t)), with zeros at 1/2 and 1/2 ± √0.15.
    let wave = [0., -1., 1. / 3., 3., 2. / 3., -3., 1., 1.];
    let side = 0.15f64.sqrt();
    let expected = [Crossing(0.5 - side), Crossing(0.5), Crossing(0.5 + side)];
    assert_hits(&meet(&wave, &[0., 0., 1., 0.], [3, 1], 2), &expected, 1e-14);
    let shape = Parametric::from_bezier(points(&wave, 2), None, &[3]).unwrap();
    let alone = prepared(&shape).intersect_curve(&curve(&[[0., 0.], [1., 0.]]), &CONTROL).unwrap();
    assert_hits(&alone, &expected, 1e-14);
}

#[test]
fn uneven_batches_are_refused() {
    let numbers = [0.0, 0.0, 1.0, 1.0, 0.0, 1.0, 1.0, 0.0];
    let error = BezierCurves::new(points(&numbers, 2), 2).unwrap_err();
    assert!(error.to_string().contains("whole curves"), "{error}");
    let [lines, cubic] =
        [1, 3].map(|degree| BezierCurves::new(points(&numbers, 2), degree).unwrap());
    let error = lines.intersect_pairs(&cubic, 0.0, &CONTROL).unwrap_err();
    assert!(error.to_string().contains("differ in number"), "{error}");
}
