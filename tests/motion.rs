//! Moving, turning or rescaling an outline or a ray's scene does the same to the answer.

mod common;

use std::f64::consts::TAU;

use common::CONTROL;
use nalgebra::{Point2, Point3, Similarity2, Similarity3, Vector3};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zerolocus::{Hit, Implicit, Intersector, Outline, OutlineMethod, Parametric, Points, Rays};

fn numbers(count: usize) -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(-1.0..1.0, count)
}

fn outline_sides(outline: &[f64], probes: &[f64]) -> Vec<i8> {
    let outline = Outline::from_points(Points::new(outline, 2).unwrap(), 8, &CONTROL).unwrap();
    let model = Implicit::from_outline(&outline, OutlineMethod::Determinant, &CONTROL).unwrap();
    model.sides(Points::new(probes, 2).unwrap(), &CONTROL).unwrap()
}

/// The hits of a bicubic with the lines from each of `from` through each of `to`.
fn hits(net: &[f64], from: &[f64], to: &[f64]) -> Vec<Hit> {
    let points = |coordinates| Points::new(coordinates, 3).unwrap();
    let directions: Vec<f64> = to.iter().zip(from).map(|(to, from)| to - from).collect();
    let rays = Rays::new(points(from), Points::new(&directions, 3).unwrap()).unwrap();
    let patch = Parametric::from_bezier(points(net), None, &[3, 3]).unwrap();
    Intersector::new(&patch, &CONTROL).unwrap().intersect_rays(&rays, &CONTROL).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn an_outline_keeps_its_sides(bumps in numbers(30), probes in numbers(200), pose in numbers(4)) {
        let outline: Vec<f64> = bumps.iter().enumerate().flat_map(|(k, bump)| {
            let (radius, angle) = (0.6 + 0.2 * bump, TAU * k as f64 / 30.0);
            [radius * angle.cos(), radius * angle.sin()]
        }).collect();
        let scale = 10f64.powf(100.0 * pose[0]);
        let motion = Similarity2::new([pose[1], pose[2]].map(|x| 1e3 * scale * x).into(), TAU * pose[3], scale);
        let carry = |points: &[f64]| -> Vec<f64> {
            points.chunks(2).flat_map(|point| <[f64; 2]>::from(motion * Point2::from_slice(point))).collect()
        };
        let sides = outline_sides(&outline, &probes);
        prop_assert!(sides.contains(&-1) && sides.contains(&1));
        prop_assert_eq!(outline_sides(&carry(&outline), &carry(&probes)), sides);
    }

    #[test]
    fn rays_keep_their_hits(net in numbers(48), from in numbers(60), to in numbers(60), pose in numbers(7)) {
        let to: Vec<f64> = to.iter().map(|x| 0.2 * x).collect();
        let scale = 10f64.powf(100.0 * pose[0]);
        let [shift, turn] = [&pose[1..4], &pose[4..]].map(Vector3::from_column_slice);
        let motion = Similarity3::new(100.0 * scale * shift, 3.0 * turn, scale);
        let carry = |points: &[f64]| -> Vec<f64> {
            points.chunks(3).flat_map(|point| <[f64; 3]>::from(motion * Point3::from_slice(point))).collect()
        };
        let (before, after) = (hits(&net, &from, &to), hits(&carry(&net), &carry(&from), &carry(&to)));
        prop_assert_eq!(before.len(), after.len());
        for (a, b) in before.iter().zip(&after) {
            prop_assert_eq!((a.query, a.kind), (b.query, b.kind));
            let [du, dv] = [0, 1].map(|k| a.at.parameters[k] - b.at.parameters[k]);
            prop_assert!(du.hypot(dv) + (a.at.t - b.at.t).abs() < 1e-8);
        }
    }
}
