//! Known shapes are recovered, and the reported distances are true.

use std::f64::consts::TAU;

use fastrand::Rng;
use zerolocus::{ErrorKind, FitOptions, Implicit, Loss, Refinement, Shape};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::data::*;

#[test]
fn a_perfect_circle_gives_the_circle_every_time() {
    for shape in PROMISES.into_iter().chain([Shape::Free]) {
        for (count, degree) in [50, 200, 1000].into_iter().flat_map(|it| [(it, 2), (it, 4)]) {
            let model = fit(&ellipse(count, 3.0, 3.0), 2, shape, degree);
            assert!(deviation(&model, &ellipse(77, 3.0, 3.0)) < 1e-10, "{shape} {count} {degree}");
            for radius in [0.0, 1.0, 2.0, 2.999, 3.001, 3.4] {
                let around = values(&model, &ellipse(30, radius, radius));
                assert!(around.iter().all(|&value| (value < 0.0) == (radius < 3.0)));
            }
        }
    }
}

#[test]
fn a_small_ellipse_far_from_the_origin_is_recovered() {
    let mut points = moved(&ellipse(12, 0.5, 0.1), 2, 0.5, 1.0, 1e6);
    points.iter_mut().skip(1).step_by(2).for_each(|y| *y += 1e6);
    for shape in PROMISES.into_iter().chain([Shape::Free]) {
        let found = fit(&points, 2, shape, 2).ellipsoid().unwrap();
        let ([x, y, _], [a, b, _], [u, _, _]) =
            (found.centre(), found.semi_axes(), found.directions());
        for (got, expected) in [(x, 1e6), (y, 2e6), (a, 0.5), (b, 0.1), (u[1].atan2(u[0]), 0.5)] {
            assert_near(got, expected, 2e-9);
        }
    }
}

#[test]
fn an_ellipsoid_is_recovered_from_few_points_or_many() {
    let mut random = Rng::with_seed(3);
    for count in [12, 600] {
        let on_it = |_| {
            let [x, y, z] = direction(&mut random, 3);
            [3.0 * x, 2.0 * y, 0.1 * z]
        };
        let points = moved(&(0..count).flat_map(on_it).collect::<Vec<_>>(), 3, 0.3, 1.0, 5.0);
        for shape in [Shape::Star, Shape::Convex] {
            let found = fit(&points, 3, shape, 2).ellipsoid().unwrap();
            for k in 0..3 {
                assert_near(found.semi_axes()[k], [3.0, 2.0, 0.1][k], 1e-8);
                assert_near(found.centre()[k], 5.0, 1e-8);
                assert_near(found.directions()[0][k], [0.3f64.cos(), 0.3f64.sin(), 0.0][k], 1e-8);
            }
        }
    }
}

#[test]
fn an_ellipse_on_a_noisy_arc_is_no_worse_than_the_true_circle() {
    for (count, span, noise) in [(5, 1.6, 1e-3), (23, 1.5, 1e-4), (200, 0.2, 1e-3), (9, 3.0, 1e-2)]
    {
        let arc = curve(count, |t| [(span * t / TAU).cos(), (span * t / TAU).sin()]);
        let points = noisy(&arc, noise);
        let squares = points.chunks(2).map(|p| (p[0].hypot(p[1]) - 1.0).powi(2));
        let model = fit(&points, 2, Shape::Convex, 2);
        assert!(rms(&model) <= (squares.sum::<f64>() / count as f64).sqrt(), "{count}");
        assert!(model.ellipsoid().is_ok());
    }
}

#[test]
fn a_parabola_and_a_hyperbola_still_give_a_proven_ellipse() {
    let parabola = curve(60, |t| [t - 3.0, (t - 3.0).powi(2)]);
    let hyperbola = curve(60, |t| [(t / 2.0 - 1.5).sinh(), (t / 2.0 - 1.5).cosh()]);
    for (points, error) in [(parabola, 1e-6), (hyperbola, 0.05)] {
        let model = fit(&points, 2, Shape::Convex, 2);
        assert!(rms(&model) < error && model.verify(&CONTROL).is_ok(), "{}", rms(&model));
    }
}

#[test]
fn a_bounded_quartic_recovers_a_torus_with_its_hole() {
    let mut random = Rng::with_seed(5);
    let on_it = |_| {
        let ([cosine, sine, _], [out, up, _]) =
            (direction(&mut random, 2), direction(&mut random, 2));
        [(1.0 + 0.4 * out) * cosine, (1.0 + 0.4 * out) * sine, 0.4 * up]
    };
    let points: Vec<f64> = (0..2100).flat_map(on_it).collect();
    let model = fit(&points[300..], 3, Shape::Bounded, 4);
    assert!(deviation(&model, &points[..300]) < 1e-9);
    let probes = values(&model, &[0.0, 0.0, 0.0, 1.0, 0.0, 0.0]);
    assert!(probes[0] > 0.0 && probes[1] < 0.0);
}

/// The zero set of a plane star, by bisection along many rays.
fn traced(model: &Implicit) -> Vec<[f64; 2]> {
    let rays = ellipse(20_000, 1.0, 1.0);
    let at = |ray: &[f64], r: f64| {
        let [x, y, _] = model.frame().to_world([r * ray[0], r * ray[1], 0.0]);
        [x, y]
    };
    let mut radii = vec![2.0; rays.len() / 2];
    for halving in 0..40 {
        let probes: Vec<f64> =
            rays.chunks(2).zip(&radii).flat_map(|(ray, &r)| at(ray, r)).collect();
        for (radius, value) in radii.iter_mut().zip(values(model, &probes)) {
            *radius -= value.signum() * 0.5f64.powi(halving);
        }
    }
    rays.chunks(2).zip(radii).map(|(ray, r)| at(ray, r)).collect()
}

#[test]
fn reported_distances_are_those_of_a_brute_force_search() {
    let spiky = polar(150, |t| 1.0 + 0.6 * (7.0 * t).cos());
    let thin: Vec<f64> = leaf(150).chunks(2).flat_map(|p| [p[0], 0.03 * p[1]]).collect();
    for (points, degree) in
        [(spiky.clone(), 4), (spiky, 10), (noisy(&leaf(1500), 0.05), 6), (thin, 4)]
    {
        let model = fit(&points, 2, Shape::Star, degree);
        let zeros = traced(&model);
        let square = |p: &[f64]| {
            let squares = zeros.iter().map(|z| (z[0] - p[0]).powi(2) + (z[1] - p[1]).powi(2));
            squares.fold(f64::INFINITY, f64::min)
        };
        let squares: Vec<f64> = points.chunks(2).map(square).collect();
        let largest = squares.iter().copied().fold(0.0, f64::max).sqrt();
        let expected = (squares.iter().sum::<f64>() / squares.len() as f64).sqrt();
        assert_near(rms(&model) / expected, 1.0, 5e-3);
        assert_near(model.report().max_distance.unwrap() / largest, 1.0, 5e-3);
    }
}

#[test]
fn each_refinement_improves_on_the_start() {
    let error = |change: fn(&mut FitOptions)| {
        rms(&fit_with(&leaf(200), 2, &options(Shape::Star, 6, change)).unwrap())
    };
    let (start, usual) = (error(|it| it.refinement = Refinement::None), error(|_| {}));
    assert!(error(|it| it.refinement = Refinement::Sampson) < 0.9 * start);
    assert!(usual < 0.9 * start);
    assert!(error(|it| it.iterations = Some(100)) < usual);
    let cut =
        fit_with(&leaf(200), 2, &options(Shape::Star, 6, |it| it.iterations = Some(1))).unwrap();
    assert_eq!((cut.report().iterations, cut.report().converged), (Some(1), Some(false)));
}

#[test]
fn all_points_of_a_large_cloud_count() {
    // The radius has a standard error of 0.01 / √100000; the working sample alone gives 5e-4.
    let model = fit(&noisy(&ellipse(100_000, 1.0, 1.0), 0.01), 2, Shape::Convex, 2);
    let [a, b, _] = model.ellipsoid().unwrap().semi_axes();
    // Noise along the circle moves points outwards by half its variance.
    assert_near(0.5 * (a + b), 1.0 + 0.5e-4, 1e-4);
    assert_near(rms(&model), 0.01, 1e-4);
}

#[test]
fn weights_give_the_weighted_mean_and_zero_hides_a_point() {
    let (inner, outer) =
        (ellipse(100, 1.0, 1.0), moved(&ellipse(100, 1.01, 1.01), 2, TAU / 200.0, 1.0, 0.0));
    let points = [inner, outer, vec![1e200, 0.0]].concat();
    let weights = [vec![3e300; 100], vec![1e300; 100], vec![0.0]].concat();
    let weighted = cloud(&points, 2).with_weights(&weights).unwrap();
    let model = Implicit::fit(weighted, &FitOptions::new(Shape::Convex, 2), &CONTROL).unwrap();
    assert_near(model.ellipsoid().unwrap().semi_axes()[0], 1.0025, 1e-6);
    assert_near(model.report().max_distance.unwrap(), 0.0075, 1e-6);
}

#[test]
fn a_robust_loss_ignores_outliers() {
    let mut random = Rng::with_seed(2);
    let mut points = noisy(&ellipse(500, 2.0, 1.0), 0.005);
    points.extend((0..200).map(|_| 10.0 * random.f64() - 5.0).chain([1e4, 1e4]));
    for shape in [Shape::Star, Shape::Convex, Shape::Free] {
        for (loss, scale, error) in [
            (Loss::Cauchy, None, 2e-3),
            (Loss::Huber, None, 8e-3),
            (Loss::Cauchy, Some(0.02), 2e-3),
        ] {
            let robust = options(shape, 2, |it| (it.loss, it.loss_scale) = (loss, scale));
            let model = fit_with(&points, 2, &robust).unwrap();
            assert!(deviation(&model, &ellipse(50, 2.0, 1.0)) < error, "{shape} {loss:?}");
            assert!(model.report().max_distance.unwrap() > 1e4);
        }
    }
}

#[test]
fn a_tolerance_picks_the_lowest_degree_that_meets_it() {
    let points = leaf(200);
    let within = |tolerance| {
        fit_with(&points, 2, &options(Shape::Star, 10, |it| it.tolerance = Some(tolerance)))
    };
    let model = within(0.01).unwrap();
    assert!(rms(&model) <= 0.01 && rms(&fit(&points, 2, Shape::Star, model.degree() - 2)) > 0.01);
    assert_fails(within(1e-9), ErrorKind::NotConverged, "the best RMS distance");
}
