use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use zerolocus::{Control, ErrorKind, Implicit, Measures};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::shapes::*;

fn measure(model: &Implicit) -> Measures {
    model.measures(None, &CONTROL).unwrap()
}

/// The trapezoid rule, which converges geometrically on a periodic function.
fn perimeter(a: f64, b: f64) -> f64 {
    (0..4000)
        .map(|k| (TAU * f64::from(k) / 4e3).sin_cos())
        .map(|(sine, cosine)| (a * sine).hypot(b * cosine) * TAU / 4e3)
        .sum()
}

#[test]
fn a_moved_ellipse_matches_its_closed_forms() {
    let motion = Motion::random(&mut Rng::with_seed(1), 2, 1.0);
    let mirrored = Motion::stretch([-30.0, 1.0, 1.0]).model(&ellipse(1.0, 1.0));
    for model in [ellipse(30.0, 1.0), fourier(vec![[30.0, 0.0, 0.0, -1.0]]).1, mirrored] {
        let found = measure(&motion.model(&model));
        assert_near(found.area / (30.0 * PI), 1.0, 1e-11);
        assert_near(found.length / perimeter(30.0, 1.0), 1.0, 1e-11);
        assert_near(gap(found.centroid, motion.shift), 0.0, 1e-10);
        for k in 0..2 {
            let half = (30.0 * motion.matrix[k][0]).hypot(motion.matrix[k][1]);
            assert_near(found.bounds.upper[k], motion.shift[k] + half, 1e-11);
            assert_near(found.bounds.lower[k], motion.shift[k] - half, 1e-11);
        }
        assert!(found.certified && found.error < 1e-9 && found.volume == 0.0);
    }
}

#[test]
fn sphere_spheroid_and_torus_match_their_closed_forms() {
    let motion = Motion::random(&mut Rng::with_seed(2), 3, 1.0);
    let eccentricity = 0.96f64.sqrt();
    let cases = [
        (sphere(), 4.0 * PI, 4.0 * PI / 3.0),
        (surface("1 + -1 x2 + -1 y2 + -1 z2"), 4.0 * PI, 4.0 * PI / 3.0),
        (
            Motion::stretch([1.0, 1.0, -5.0]).model(&sphere()),
            TAU * (1.0 + 5.0 * eccentricity.asin() / eccentricity),
            20.0 * PI / 3.0,
        ),
        (torus(), 4.0 * PI * PI, PI * PI),
    ];
    for (model, area, volume) in cases {
        let found = measure(&motion.model(&model));
        assert_near(found.area / area, 1.0, 1e-10);
        assert_near(found.volume / volume, 1.0, 1e-10);
        assert_near(gap(found.centroid, motion.shift), 0.0, 1e-10);
        assert!(found.certified && found.error < 1e-9, "{found:?}");
    }
    let bounds = measure(&torus()).bounds;
    assert_near(
        gap(bounds.upper, [2.5, 2.5, 0.5]) + gap(bounds.lower, [-2.5, -2.5, -0.5]),
        0.0,
        1e-11,
    );
}

#[test]
fn holes_are_left_out_of_the_inside() {
    let found = measure(&from_terms(2, &product(&terms("x2 + y2 + -9"), &terms("x2 + -2 x + y2"))));
    assert_near(found.area, 8.0 * PI, 1e-10);
    assert_near(found.length, 8.0 * PI, 1e-10);
    assert_near(found.centroid[0], -0.125, 1e-11);
}

#[test]
fn crossing_curves_use_the_even_odd_inside() {
    assert_near(measure(&figure_eight()).area, 8.0 / 3.0, 1e-11);
    let limacon = fourier(vec![[1.0, 0.0, 0.0, 1.0], [1.0, 0.0, 0.0, 1.0]]).1;
    assert_near(measure(&limacon).area, PI + 3.0 * 3f64.sqrt(), 1e-10);
    let cardioid = measure(&fourier(vec![[2.0, 0.0, 0.0, 2.0], [-1.0, 0.0, 0.0, -1.0]]).1);
    assert_near(cardioid.length, 16.0, 1e-11);
    let found = measure(&lemniscate());
    assert_near(found.area, 1.0, 1e-10);
    assert_near(found.length, 5.244_115_108_584_24, 1e-9);
    assert!(!found.certified);
}

#[test]
fn fifty_harmonics_match_a_fine_polygon() {
    let (outline, model) = random_outline(&mut Rng::with_seed(3), 50);
    let length = |count: u32| {
        (0..count)
            .map(|k| {
                [k, k + 1].map(|k| outline_point(&outline, TAU * f64::from(k) / f64::from(count)))
            })
            .map(|[a, b]| gap(a, b))
            .sum::<f64>()
    };
    assert_near(measure(&model).length, (4.0 * length(8000) - length(4000)) / 3.0, 1e-9);
}

#[test]
fn a_closed_space_curve_has_a_length() {
    let found = measure(&space_curve(&["x2 + y2 + -1", "z + -1 x + -2"]));
    assert_near(found.length, perimeter(2f64.sqrt(), 1.0), 1e-10);
    assert_near(
        gap(found.centroid, [0.0, 0.0, 2.0]) + gap(found.bounds.upper, [1.0, 1.0, 3.0]),
        0.0,
        1e-10,
    );
}

#[test]
fn size_and_a_flat_top_degree_do_not_matter() {
    for radius in [1e-8, 1e8] {
        assert_near(measure(&ellipse(radius, radius)).length / radius, TAU, 1e-10);
    }
    // The beta function B(1/4, 3/2).
    assert_near(measure(&curve("x4 + y2 + -1")).area, 3.496_076_739_056_16, 1e-10);
}

#[test]
fn a_slanting_needle_and_a_blurred_circle_keep_to_their_error_estimates() {
    // (x + y)² + 10⁴(x − y + z)² + z² = 1
    let needle =
        measure(&surface("10001 x2 + 10001 y2 + 10001 z2 + -19998 xy + 2e4 xz + -2e4 yz + -1"));
    assert_near(needle.volume * 150.0 / PI, 1.0, 1e-9);
    let blurred = measure(&curve("x2 + y2 + -2e5 x + 9999999999"));
    assert!((blurred.area / PI - 1.0).abs() < blurred.error && blurred.error < 1e-3, "{blurred:?}");
}

#[test]
fn an_unbounded_shape_needs_a_box_round_its_closed_pieces() {
    let model = from_terms(2, &product(&terms("x2 + y2 + -1"), &terms("3 + -1 x")));
    assert_fails(model.measures(None, &CONTROL), ErrorKind::Unavailable, "unbounded");
    assert_near(model.measures(cube(2.0), &CONTROL).unwrap().area, PI, 1e-11);
    assert_fails(model.measures(cube(4.0), &CONTROL), ErrorKind::InvalidArgument, "leaves bounds");
    assert_fails(model.measures(cube(0.5), &CONTROL), ErrorKind::Degenerate, "no closed piece");
    for model in [curve("y + -1 x2"), surface("x2 + y2 + -1"), twisted_cubic()] {
        assert_fails(model.measures(None, &CONTROL), ErrorKind::Unavailable, "unbounded");
    }
}

#[test]
fn threads_change_nothing() {
    let model = random_model(&mut Rng::with_seed(4), 3, 4);
    assert_eq!(model.measures(None, &Control::new().with_threads(3)).unwrap(), measure(&model));
}
