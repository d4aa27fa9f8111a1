//! Bad input, threads and cancellation.

use fastrand::Rng;
use zerolocus::{Control, ErrorKind, Intersector, Rays};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::shapes::*;

#[test]
fn bad_rays_are_refused() {
    let origins = points(&[0.0; 4], 2);
    assert_fails(
        Rays::new(origins, points(&[1.0, 0.0, 0.0, 0.0], 2)),
        ErrorKind::InvalidArgument,
        "ray 1",
    );
    assert_fails(
        Rays::new(origins, points(&[1.0, 0.0], 2)),
        ErrorKind::InvalidArgument,
        "one of each",
    );
    let ray = one_ray(&[0.0, 0.0], &[1.0, 0.0]);
    assert_fails(ray.within(2.0, 1.0), ErrorKind::InvalidArgument, "lower end first");
    assert_fails(ray.within(f64::NAN, 1.0), ErrorKind::NotFinite, "NaN");
    let sphere = sphere(&Motion::NONE);
    assert_fails(
        prepared(&sphere).intersect_rays(&ray, &CONTROL),
        ErrorKind::InvalidArgument,
        "2 coordinates",
    );
    let from_afar = one_ray(&[1e17, 1e17, 0.0], &[-1.0, -1.0, 0.0]);
    assert_fails(
        prepared(&sphere).intersect_rays(&from_afar, &CONTROL),
        ErrorKind::InvalidArgument,
        "origin closer",
    );
    let crawling = one_ray(&[1e10, 0.0, 0.0], &[-1e-300, 0.0, 0.0]);
    assert_fails(
        prepared(&sphere).intersect_rays(&crawling, &CONTROL),
        ErrorKind::NotFinite,
        "longer direction",
    );
}

#[test]
fn bad_shapes_and_tolerances_are_refused() {
    let (sphere, circle, origin) =
        (sphere(&Motion::NONE), circle([0.0; 2], 1.0), points(&[0.0; 3], 3));
    assert_fails(
        prepared(&sphere).intersect_curve(&sphere, &CONTROL),
        ErrorKind::InvalidArgument,
        "is a surface",
    );
    assert_fails(
        prepared(&sphere).intersect_curve(&circle, &CONTROL),
        ErrorKind::InvalidArgument,
        "coordinates",
    );
    assert_fails(
        prepared(&circle).nearest(origin, &CONTROL),
        ErrorKind::InvalidArgument,
        "coordinates",
    );
    assert_fails(
        prepared(&sphere).invert(origin, Some(-1.0), &CONTROL),
        ErrorKind::InvalidArgument,
        "tolerance",
    );
    assert_fails(
        prepared(&sphere).invert(origin, Some(f64::NAN), &CONTROL),
        ErrorKind::NotFinite,
        "tolerance",
    );
    let helix = formulas(&["cos(t)", "sin(t)", "t"], &[[0.0, 1.0]]);
    assert_eq!(Intersector::new(&helix, &CONTROL).unwrap_err().kind(), ErrorKind::Unavailable);
}

#[test]
fn the_work_limit_is_a_status() {
    let line = bezier(&[[0., 0., 0.], [1., 0., 0.], [2., 0., 0.], [4., 0., 0.]], &[1, 1]);
    let hits = prepared(&line).intersect_curve(&curve(&[[0.5, 0., 0.], [3., 0., 0.]]), &CONTROL);
    assert_fails(hits, ErrorKind::NotConverged, "work limit");
}

#[test]
fn extreme_scales_are_answered() {
    for scale in [1e-300, 1e300] {
        let sphere = sphere(&Motion::scaled(scale));
        let hits = cast(&sphere, &[0.6 * scale, 0.0, 0.0], &[0.0, 0.0, scale]);
        assert_hits(&hits, &[Expected::Crossing(0.8)], 1e-14);
        assert_eq!(invert(&sphere, &[0.0, 0.6 * scale, 0.8 * scale]).len(), 1);
        assert_near(
            nearest(&sphere, &[0.0, 3.0 * scale, 4.0 * scale]).distance / scale,
            4.0,
            1e-14,
        );
        assert!(invert(&sphere, &[0.0, 0.6 / scale, 0.8 / scale]).is_empty());
        let far = nearest(&sphere, &[0.0, 0.6 / scale, 0.8 / scale]);
        assert_near(far.distance / 1e300, 1.0, 1e-14);
    }
}

#[test]
fn threads_change_nothing_and_a_callback_cancels() {
    let (mut rng, torus) = (Rng::with_seed(8), torus(&Motion::NONE));
    let numbers: Vec<f64> = (0..3000).map(|_| 6.0 * rng.f64() - 3.0).collect();
    let origins = points(&numbers[..1500], 3);
    let rays = Rays::new(origins, points(&numbers[1500..], 3)).unwrap();
    let wire = tangle(&mut rng, 3, &[7], true);
    let run = |control: &Control| {
        [
            prepared(&torus).intersect_rays(&rays, control),
            prepared(&torus).first_hits(&rays, control),
            prepared(&torus).invert(origins, Some(0.01), control),
            prepared(&torus).nearest(origins, control),
            prepared(&torus).intersect_curve(&wire, control),
        ]
    };
    assert_eq!(run(&Control::new().with_threads(3)), run(&CONTROL));
    for result in run(&Control::new().with_progress(|_| false)) {
        assert_fails(result, ErrorKind::Cancelled, "cancelled");
    }
}
