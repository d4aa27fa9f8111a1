use std::f64::consts::TAU;

use fastrand::Rng;
use zerolocus::{Curvature, Implicit};

use crate::common::{CONTROL, assert_near};
use crate::shapes::*;

fn at(model: &Implicit, point: &[f64]) -> Option<Curvature> {
    model.curvatures(points(point, model.dimension()), &CONTROL).unwrap()[0]
}

#[test]
fn an_ellipse_matches_its_closed_form_however_it_is_traced() {
    for model in [
        ellipse(3.0, 1.0),
        fourier(vec![[3.0, 0.0, 0.0, 1.0]]).1,
        fourier(vec![[3.0, 0.0, 0.0, -1.0]]).1,
    ] {
        for (sine, cosine) in (0..40).map(|k| (TAU * f64::from(k) / 40.0).sin_cos()) {
            assert_near(
                at(&model, &[3.0 * cosine, sine]).unwrap().mean,
                3.0 / (3.0 * sine).hypot(cosine).powi(3),
                1e-11,
            );
        }
    }
}

#[test]
fn a_moved_torus_matches_its_closed_form_on_and_off_the_surface() {
    let motion = Motion::random(&mut Rng::with_seed(1), 3, 10.0);
    let model = motion.model(&torus());
    for (k, radius) in (0..30).flat_map(|k| [(k, 0.5), (k, 0.8)]) {
        let ((sine, cosine), (y, x)) =
            ((TAU * f64::from(k) / 30.0).sin_cos(), f64::from(k).sin_cos());
        let found = at(
            &model,
            &motion.point([
                (2.0 + radius * cosine) * x,
                (2.0 + radius * cosine) * y,
                radius * sine,
            ]),
        )
        .unwrap();
        let (tube, ring) = (0.2, 0.1 * cosine / (2.0 + 0.5 * cosine));
        assert_near(
            gap(
                [found.principal[0], found.principal[1], found.mean],
                [tube, ring, 0.5 * (tube + ring)],
            ),
            0.0,
            1e-11,
        );
        assert_near(found.gaussian, tube * ring, 1e-11);
        assert_near(
            dot(found.directions[1], sub(motion.point([-y, x, 0.0]), motion.shift)).abs(),
            10.0,
            1e-9,
        );
    }
    assert_near(at(&sphere(), &[0.6, 0.0, 0.8]).unwrap().gaussian, 1.0, 1e-12);
}

#[test]
fn a_space_curve_matches_its_closed_form() {
    for t in [-1.2, 0.0, 0.4] {
        let (velocity, acceleration) = ([1.0, 2.0 * t, 3.0 * t * t], [0.0, 2.0, 6.0 * t]);
        let expected =
            gap(cross(velocity, acceleration), [0.0; 3]) / dot(velocity, velocity).powf(1.5);
        assert_near(at(&twisted_cubic(), &[t, t * t, t * t * t]).unwrap().mean, expected, 1e-10);
    }
}

#[test]
fn both_lobes_of_a_figure_eight_are_convex() {
    for x in [-1.0, 1.0] {
        assert_near(at(&figure_eight(), &[x, 0.0]).unwrap().mean, 0.25, 1e-12);
    }
}

#[test]
fn singular_points_are_flagged_one_by_one() {
    let found =
        lemniscate().curvatures(points(&[1.0, 0.0, 0.0, 0.0, -1.0, 0.0], 2), &CONTROL).unwrap();
    assert_eq!(
        found.iter().map(|one| one.map(|one| one.mean.round())).collect::<Vec<_>>(),
        [Some(3.0), None, Some(3.0)]
    );
    let cardioid = fourier(vec![[2.0, 0.0, 0.0, 2.0], [-1.0, 0.0, 0.0, -1.0]]).1;
    assert_eq!(at(&cardioid, &[1.0, 0.0]), None);
    assert_eq!(at(&figure_eight(), &[0.0, 0.0]), None);
    assert_eq!(at(&curve("y2 + -1 x3"), &[-1.0, 0.0]), None);
    assert_eq!(at(&curve("y2 + -1 x2 + 0.6 x + -0.09"), &[0.3, 0.0]), None);
    assert_eq!(at(&surface("x2 + y2 + -1 z2"), &[0.0; 3]), None);
    assert_eq!(at(&space_curve(&["x2 + y2 + z2 + -4", "x2 + y2 + -2 x"]), &[2.0, 0.0, 0.0]), None);
}
