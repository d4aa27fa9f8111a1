use fastrand::Rng;
use zerolocus::HitKind::{self, Crossing, Overlap, Tangent};
use zerolocus::{Control, ErrorKind, Implicit, Rays};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::shapes::*;

fn ray<'a>(origin: &'a [f64], direction: &'a [f64]) -> Rays<'a> {
    Rays::new(points(origin, origin.len()), points(direction, origin.len())).unwrap()
}

#[track_caller]
fn check(model: &Implicit, rays: Rays, expected: &[(f64, HitKind)]) {
    let hits = model.intersect_rays(&rays, &CONTROL).unwrap();
    assert_eq!(hits.len(), expected.len(), "{hits:?}");
    for (hit, &(t, kind)) in hits.iter().zip(expected) {
        assert_eq!(hit.kind, kind, "{hits:?}");
        assert_near(hit.at.t, t, 1e-10 * t.abs().max(1.0));
    }
}

#[test]
fn a_torus_is_crossed_and_touched() {
    let along = [1.0, 0.0, 0.0];
    check(&torus(), ray(&[-5.0, 0.0, 0.0], &along), &[2.5, 3.5, 6.5, 7.5].map(|t| (t, Crossing)));
    check(&torus(), ray(&[-5.0, 0.0, 0.5], &along), &[(3.0, Tangent), (7.0, Tangent)]);
    check(
        &torus(),
        ray(&[-5.0, 1.5, 0.0], &along),
        &[(3.0, Crossing), (5.0, Tangent), (7.0, Crossing)],
    );
    check(&torus(), ray(&[-5.0, 0.0, 0.5 + 1e-10], &along), &[]);
    check(
        &torus(),
        ray(&[-1e9, 0.0, 0.0], &along),
        &[-2.5, -1.5, 1.5, 2.5].map(|x| (1e9 + x, Crossing)),
    );
}

#[test]
fn a_moved_tangency_stays_one_hit() {
    let mut rng = Rng::with_seed(1);
    for model in [ellipse(2.0, 1.0), fourier(vec![[2.0, 0.0, 0.0, 1.0]]).1, curve("y + -1 + x3")] {
        for _ in 0..30 {
            let motion = Motion::random(&mut rng, 2, 1.0);
            let direction = [motion.matrix[0][0], motion.matrix[1][0]];
            let hits = motion
                .model(&model)
                .intersect_rays(&ray(&motion.points(&[-3.0, 1.0], 2), &direction), &CONTROL)
                .unwrap();
            assert!(
                hits.len() == 1 && hits[0].kind == Tangent && (hits[0].at.t - 3.0).abs() < 1e-9,
                "{hits:?}"
            );
        }
    }
}

#[test]
fn overlaps_asymptotes_and_singular_points_are_told_apart() {
    check(&surface("z + -1 xy"), ray(&[2.0, 0.0, 0.0], &[0.0, 1.0, 2.0]), &[(0.0, Overlap)]);
    check(&surface("z + -1 xy"), ray(&[2.0, 0.0, 1.0], &[0.0, 1.0, 2.0]), &[]);
    check(&curve("xy + -1"), ray(&[0.0, 1e-6], &[1.0, 0.0]), &[(1e6, Crossing)]);
    check(&curve("y + -1 x4"), ray(&[-1.0, 0.0], &[1.0, 0.0]), &[(1.0, Tangent)]);
    for model in [lemniscate(), figure_eight()] {
        check(
            &model,
            ray(&[-2.0, 0.0], &[1.0, 0.0]),
            &[(1.0, Crossing), (2.0, Tangent), (3.0, Crossing)],
        );
    }
}

#[test]
fn the_range_includes_its_ends() {
    for model in [ellipse(1.0, 1.0), fourier(vec![[1.0, 0.0, 0.0, 1.0]]).1] {
        check(&model, ray(&[0.6, 0.8], &[0.6, 0.8]), &[(0.0, Crossing)]);
        check(
            &model,
            ray(&[0.0, 0.0], &[0.6, 0.8]).within(f64::NEG_INFINITY, 1.0).unwrap(),
            &[(-1.0, Crossing), (1.0, Crossing)],
        );
        check(&model, ray(&[0.0, 0.0], &[0.6, 0.8]).within(0.0, 0.999).unwrap(), &[]);
        assert_eq!(model.first_hits(&ray(&[-2.0, 0.0], &[1.0, 0.0]), &CONTROL).unwrap().len(), 1);
    }
}

#[test]
fn crossings_lie_on_the_shape_and_their_parity_gives_the_side() {
    let mut rng = Rng::with_seed(2);
    for model in [
        random_model(&mut rng, 2, 12),
        random_model(&mut rng, 3, 8),
        random_outline(&mut rng, 50).1,
    ] {
        let dimension = model.dimension();
        let (origins, directions) = (
            random_points(&mut rng, dimension, 300, 1.0),
            random_points(&mut rng, dimension, 300, 1.0),
        );
        let rays = Rays::new(points(&origins, dimension), points(&directions, dimension)).unwrap();
        let hits = model.intersect_rays(&rays, &CONTROL).unwrap();
        assert_eq!(model.intersect_rays(&rays, &Control::new().with_threads(3)).unwrap(), hits);
        for (query, side) in
            model.sides(points(&origins, dimension), &CONTROL).unwrap().into_iter().enumerate()
        {
            assert_eq!(hits.iter().filter(|hit| hit.query == query).count() % 2 == 1, side < 0);
        }
        let places: Vec<f64> =
            hits.iter().flat_map(|hit| hit.at.point.into_iter().take(dimension)).collect();
        assert!(
            model
                .distances(points(&places, dimension), &CONTROL)
                .unwrap()
                .iter()
                .all(|foot| foot.distance.abs() < 1e-12)
        );
    }
}

#[test]
fn rays_must_suit_the_model() {
    let rays = ray(&[0.0; 3], &[1.0; 3]);
    assert_fails(
        twisted_cubic().intersect_rays(&rays, &CONTROL),
        ErrorKind::Unavailable,
        "space curve",
    );
    assert_fails(
        lemniscate().intersect_rays(&rays, &CONTROL),
        ErrorKind::InvalidArgument,
        "coordinates",
    );
}
