use std::f64::consts::TAU;

use fastrand::Rng;
use zerolocus::{ErrorKind, Implicit, Outline, OutlineMethod};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::shapes::*;

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| sum.hypot(a - b))
}

fn invariants(model: &Implicit) -> Vec<f64> {
    model.invariants(&CONTROL).unwrap()
}

#[test]
fn the_pose_of_a_moved_copy_is_recovered() {
    let mut rng = Rng::with_seed(1);
    let bent = space_curve(&["x2 + 2 y2 + -1", "z + -1 x2 + -0.3 y3 + -0.4 xy + -0.2 x"]);
    for model in [
        random_model(&mut rng, 2, 6),
        random_outline(&mut rng, 50).1,
        random_model(&mut rng, 3, 4),
        bent,
    ] {
        let motion = Motion::random(&mut rng, model.dimension(), 1.0);
        let found = model.compare(&motion.model(&model), &CONTROL).unwrap();
        assert!(found.distance < 1e-9 && found.residual < 1e-9 && !found.symmetric, "{found:?}");
        (0..3).for_each(|k| assert_near(gap(found.rotation[k], motion.matrix[k]), 0.0, 1e-8));
        assert_near(gap(found.translation, motion.shift), 0.0, 1e-8);
    }
}

#[test]
fn symmetric_shapes_are_aligned_and_flagged() {
    let mut rng = Rng::with_seed(2);
    let tetrahedral = surface("x4 + y4 + z4 + 1.5 xyz + x2 + y2 + z2 + -2");
    for model in [
        ellipse(1.0, 1.0),
        ellipse(2.0, 1.0),
        curve("x4 + y4 + -1"),
        sphere(),
        torus(),
        surface("x4 + y4 + z4 + -1"),
        tetrahedral,
    ] {
        let found = model
            .compare(&Motion::random(&mut rng, model.dimension(), 1.0).model(&model), &CONTROL)
            .unwrap();
        assert!(found.distance < 1e-9 && found.residual < 1e-8 && found.symmetric, "{found:?}");
    }
}

#[test]
fn invariants_follow_the_geometry_and_not_the_equation() {
    let plain = invariants(&ellipse(3.0, 1.0));
    assert_near(plain[0], 2.5f64.sqrt(), 1e-11);
    let padded = from_terms(2, &product(&terms("x2 + 9 y2 + -9"), &terms("x2 + y2 + x + 5")));
    for same in [fourier(vec![[0.0, 1.0, 3.0, 0.0]]).1, padded] {
        assert_near(distance(&invariants(&same), &plain), 0.0, 1e-10);
    }
    let doubled: Vec<f64> = plain.iter().map(|entry| 2.0 * entry).collect();
    assert_near(distance(&invariants(&ellipse(6.0, 2.0)), &doubled), 0.0, 1e-10);
    let found = ellipse(3.0, 1.0).compare(&ellipse(3.0, 1.1), &CONTROL).unwrap();
    assert_near(found.distance, distance(&plain, &invariants(&ellipse(3.0, 1.1))), 1e-12);
    assert!(found.distance > 0.02 && (0.03..0.1).contains(&found.residual), "{found:?}");
}

#[test]
fn noisy_moved_outlines_match_their_originals() {
    let mut rng = Rng::with_seed(3);
    let describe = |coordinates: &[f64]| {
        let outline = Outline::from_points(points(coordinates, 2), 12, &CONTROL).unwrap();
        invariants(&Implicit::from_outline(&outline, OutlineMethod::default(), &CONTROL).unwrap())
    };
    let (mut originals, mut copies) = (Vec::new(), Vec::new());
    for _ in 0..25 {
        let outline = random_outline(&mut rng, 6).0;
        let clean: Vec<f64> = (0..120)
            .map(|k| outline_point(&outline, TAU * f64::from(k) / 120.0))
            .flat_map(|[x, y, _]| [x, y])
            .collect();
        let noisy: Vec<f64> = clean.iter().map(|entry| entry + 0.04 * (rng.f64() - 0.5)).collect();
        originals.push(describe(&clean));
        copies.push(describe(&Motion::random(&mut rng, 2, 1.0).points(&noisy, 2)));
    }
    for (own, copy) in originals.iter().zip(&copies) {
        assert!(originals.iter().all(|other| distance(own, copy) <= distance(other, copy)));
    }
}

#[test]
fn unbounded_shapes_are_compared_by_their_coefficients() {
    let mut rng = Rng::with_seed(4);
    let curves = ["xy + -1", "y + -1 x2", "y2 + -1 x3 + x + 0.3 xy", "xy", "x + -2"].map(curve);
    for model in curves
        .into_iter()
        .chain(["z + -1 x2 + 2 y2", "x2 + 2 y2 + -1", "xyz + x2 + 2 y + -1"].map(surface))
    {
        let found = model
            .compare(&Motion::random(&mut rng, model.dimension(), 1.0).model(&model), &CONTROL)
            .unwrap();
        assert!(found.distance < 1e-9 && found.residual < 1e-7, "{found:?} for {model:?}");
    }
    let shifted = curve("y + -1 x2 + 6 x + -11");
    let found = curve("y + -1 x2").compare(&shifted, &CONTROL).unwrap();
    assert_near(found.distance + gap(found.translation, [3.0, 2.0, 0.0]), 0.0, 1e-9);
    assert!(distance(&invariants(&shifted), &invariants(&curve("y + -2 x2"))) > 0.1);
    assert_fails(twisted_cubic().invariants(&CONTROL), ErrorKind::Unavailable, "unbounded");
}

#[test]
fn shapes_of_different_kinds_are_refused() {
    assert_fails(sphere().compare(&lemniscate(), &CONTROL), ErrorKind::InvalidArgument, "one kind");
}
