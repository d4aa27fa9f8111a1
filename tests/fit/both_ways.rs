//! A fit stays on the object, and says how far it strays.

use fastrand::Rng;
use zerolocus::{Ellipsoid, ErrorKind, FitOptions, Implicit, Loss, Shape};

use crate::bodies::*;
use crate::common::{CONTROL, assert_fails, assert_near};
use crate::data::*;

fn two_way(model: &Implicit) -> f64 {
    rms(model).hypot(model.report().rms_reverse_distance.unwrap())
}

/// Five thin arms, which no low degree follows.
fn starfish(count: usize) -> Vec<f64> {
    polar(count, |t| 0.4 + (2.5 * t + 0.3 * t.sin()).cos().powi(4))
}

#[test]
fn a_plate_grows_no_phantom_surface() {
    let half = [50.0, 30.0, 2.5];
    let model = fit(&cuboid(5000, half), 3, Shape::Connected, 8);
    let invented = largest(vertices(&model).into_iter().map(|it| from_cuboid(it, half)));
    let diagonal = 2.0 * dot(half, half).sqrt();
    assert!(invented < 0.03 * diagonal, "{invented}");
    // The report knows only the points, which are about 1.6 apart.
    assert_near(model.report().max_reverse_distance.unwrap(), invented, 1.6);
    assert_eq!(model.report().warnings, [""; 0]);
}

#[test]
fn a_pipe_keeps_its_bore() {
    let model = fit(&pipe(5000), 3, Shape::Connected, 8);
    assert_eq!(model.topology(None, &CONTROL).unwrap().pieces().unwrap()[0].genus, 1);
    let probes = values(&model, &[0.0, 0.0, 30.0, 19.0, 0.0, 30.0]);
    assert!(probes[0] > 0.0 && probes[1] < 0.0);
}

#[test]
fn the_reverse_distances_are_those_of_a_brute_force_search() {
    let points = starfish(3000);
    for (shape, degree) in [(Shape::Convex, 4), (Shape::Star, 4), (Shape::Bounded, 6)] {
        let model = fit(&points, 2, shape, degree);
        let back: Vec<f64> =
            traced(&model, 0.01, 2.0).into_iter().map(|it| from_points(it, &points)).collect();
        let mean_square = back.iter().map(|it| it * it).sum::<f64>() / back.len() as f64;
        let report = model.report();
        // A grid meets a diagonal stretch 1.4 times as often as a level one, which blurs the mean.
        assert_near(report.rms_reverse_distance.unwrap() / mean_square.sqrt(), 1.0, 0.15);
        assert_near(report.max_reverse_distance.unwrap() / largest(back.into_iter()), 1.0, 0.05);
    }
    assert_eq!(fit(&points, 2, Shape::Free, 4).report().rms_reverse_distance, None);
}

#[test]
fn a_higher_degree_is_never_worse() {
    for points in [starfish(400), blob(&mut Rng::with_seed(3), 2, 300)] {
        for shape in [Shape::Connected, Shape::Bounded, Shape::Star, Shape::Convex] {
            let models = [4, 6, 8, 10].map(|degree| fit(&points, 2, shape, degree));
            for pair in models.windows(2) {
                assert!(two_way(&pair[1]) <= 1.001 * two_way(&pair[0]), "{shape}");
            }
        }
    }
}

#[test]
fn a_lower_degree_that_is_as_good_is_stated_in_the_degree_asked_for() {
    for shape in [Shape::Star, Shape::LineConvex, Shape::Convex] {
        let model = fit(&ellipse(100, 2.0, 1.0), 2, shape, 8);
        assert_eq!((model.degree(), model.verify(&CONTROL).unwrap()), (8, shape));
        assert!(deviation(&model, &ellipse(33, 2.0, 1.0)) < 1e-9);
    }
}

#[test]
fn a_gap_is_closed_plainly_and_reported() {
    // The upper half of a wavy outline. Its chord would be 0.38 of the whole.
    let wavy = polar(400, |t| 1.0 + 0.1 * (6.0 * t).cos());
    let model = fit(&wavy[..400], 2, Shape::Connected, 8);
    let depth = largest(traced(&model, 0.01, 3.0).into_iter().map(|it| -it[1]));
    assert!(depth < 0.5 && rms(&model) < 0.01, "{depth} {:?}", model.report());
    assert!(values(&model, &[0.0, 0.5])[0] < 0.0);
    assert_near(model.report().unsupported_share.unwrap(), 0.4, 0.1);
    assert!(warns(&model, "no point supports") && warns(&model, "gap"));
}

#[test]
fn a_quadric_through_a_partial_scan_stays_that_quadric() {
    for (dimension, lowest) in [(2, 0.0), (2, 0.95), (3, 0.0), (3, 0.9)] {
        let points = cap(dimension, 1000, lowest);
        for shape in [Shape::Connected, Shape::Bounded, Shape::Separated, Shape::Convex] {
            let model = fit(&points, dimension, shape, 2);
            assert_eq!(model.verify(&CONTROL).unwrap(), shape);
            for &length in &model.ellipsoid().unwrap().semi_axes()[..dimension] {
                assert_near(length, 1.0, 1e-6);
            }
            let unseen = match dimension {
                2 => 0.5 + f64::asin(lowest) / std::f64::consts::PI,
                _ => 0.5 + 0.5 * lowest,
            };
            assert_near(model.report().unsupported_share.unwrap(), unseen, 0.08);
        }
    }
    let rough = fit(&noisy(&cap(3, 1500, 0.0), 0.002), 3, Shape::Connected, 6);
    assert_near(rough.ellipsoid().unwrap().semi_axes()[2], 1.0, 0.01);
}

#[test]
fn the_default_enclosure_grows_and_a_given_one_does_not() {
    // Half of the quartic x⁴ + y⁴ = 1.
    let whole = polar(300, |t| (t.cos().powi(4) + t.sin().powi(4)).powf(-0.25));
    assert!(rms(&fit(&whole[..300], 2, Shape::Bounded, 4)) < 1e-6);
    let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0; 3]];
    let tight = Ellipsoid::new(2, [0.0, 0.5, 0.0], [1.5, 0.9, 0.0], axes).unwrap();
    let given = options(Shape::Bounded, 2, |it| it.enclosure = Some(tight));
    let model = fit_with(&cap(2, 200, 0.0), 2, &given).unwrap();
    assert!(model.enclosure().unwrap().centre() == tight.centre() && rms(&model) > 1e-3);
}

#[test]
fn a_dense_patch_does_not_outvote_the_rest() {
    let even = starfish(300);
    let uneven = [even.as_slice(), &starfish(9000)[..1800]].concat();
    let error = |points: &[f64]| {
        let curve = traced(&fit(points, 2, Shape::Star, 6), 0.01, 2.0).concat();
        even.chunks(2).map(|it| from_points([it[0], it[1]], &curve).powi(2)).sum::<f64>().sqrt()
    };
    assert!(error(&uneven) < 1.2 * error(&even), "{} {}", error(&uneven), error(&even));
}

#[test]
fn outliers_are_named_and_a_robust_loss_counts_them() {
    let mut random = Rng::with_seed(1);
    let body = blob(&mut random, 3, 2400);
    let strays: Vec<f64> = (0..3 * 600).map(|_| 3.6 * random.f64() - 1.8).collect();
    let points = [body.as_slice(), &strays].concat();
    assert!(warns(&fit(&points, 3, Shape::Star, 4), "use the loss cauchy"));
    let clean = fit(&body, 3, Shape::Connected, 6);
    assert!(!warns(&clean, "outliers") && clean.report().outliers.is_none());
    let robust = fit_with(&points, 3, &options(Shape::Connected, 6, |it| it.loss = Loss::Cauchy));
    let robust = robust.unwrap();
    assert!(deviation(&robust, &body) < 2.5 * deviation(&clean, &body));
    assert_near(robust.report().outliers.unwrap() as f64, 600.0, 90.0);
}

#[test]
fn holes_are_named_with_the_shape_that_follows_them() {
    let hole = |shift: f64| moved(&ellipse(80, 0.25, 0.2), 2, 0.4, 1.0, shift);
    let points = [moved(&ellipse(300, 1.6, 0.8), 2, 0.8, 1.0, 0.0), hole(-0.4), hole(0.4)].concat();
    let connected = fit(&points, 2, Shape::Connected, 8);
    assert!(warns(&connected, "3 separate pieces or holes") && warns(&connected, "bounded"));
    let bounded = fit(&points, 2, Shape::Bounded, 8);
    assert_eq!(bounded.topology(None, &CONTROL).unwrap().pieces().unwrap().len(), 3);
    assert!(!warns(&bounded, "pieces"));
}

#[test]
fn within_picks_the_lowest_degree_that_is_near_both_ways() {
    let within = |length| {
        let mut options = FitOptions::default();
        options.within = Some(length);
        fit_with(&leaf(300), 2, &options)
    };
    let model = within(0.01).unwrap();
    let dense = leaf(5000);
    let back = largest(traced(&model, 0.01, 2.0).into_iter().map(|it| from_points(it, &dense)));
    assert!(back <= 0.0105 && model.report().max_distance.unwrap() <= 0.01, "{back}");
    let lower = fit(&leaf(300), 2, Shape::Connected, model.degree() - 2);
    let report = lower.report();
    assert!(report.max_distance.unwrap().max(report.max_reverse_distance.unwrap()) > 0.01);
    assert_fails(within(1e-9), ErrorKind::NotConverged, "the best largest two-way distance");

    // The spacing of the points is no distance.
    let circle = options(Shape::Star, 4, |it| it.within = Some(1e-6));
    assert_eq!(fit_with(&ellipse(30, 1.0, 1.0), 2, &circle).unwrap().degree(), 2);
}

#[test]
fn an_ordered_polygon_means_its_edges() {
    let corners = [0.0, 0.0, 3.0, 0.0, 3.0, 1.0, 1.0, 1.0, 1.0, 3.0, 0.0, 3.0];
    let model = fit_with(&corners, 2, &options(Shape::Connected, 8, |it| it.ordered = true));
    let place = |at: usize| [at % 100, at / 100].map(|tick| 0.05 * tick as f64 - 0.975);
    let grid: Vec<f64> = (0..10_000).flat_map(place).collect();
    let (mut both, mut either) = (0, 0);
    for (point, value) in grid.chunks(2).zip(values(&model.unwrap(), &grid)) {
        let is_inside =
            (0.0..1.0).contains(&point[0].min(point[1])) && point[0].max(point[1]) < 3.0;
        both += i32::from(is_inside && value < 0.0);
        either += i32::from(is_inside || value < 0.0);
    }
    assert!(100 * both > 95 * either, "{both} of {either}");
}

#[test]
fn it_is_said_when_no_finite_ellipse_is_best() {
    let hyperbola = curve(12, |t| [(t / 2.0 - 1.5).sinh(), (t / 2.0 - 1.5).cosh()]);
    for shape in [Shape::Convex, Shape::Connected] {
        assert!(warns(&fit(&hyperbola, 2, shape, 2), "no finite ellipse"), "{shape}");
        assert!(!warns(&fit(&cap(2, 50, 0.999), 2, shape, 2), "no finite"), "{shape}");
    }
}

#[test]
fn a_few_points_on_a_hooked_arc_are_not_called_hollow() {
    let hook = curve(9, |t| [150.0 * (0.4 * t - 2.0).cos(), 30.0 * (0.4 * t - 2.0).sin()]);
    assert!(!warns(&fit(&noisy(&hook, 0.5), 2, Shape::Convex, 2), "not convex"));
}
