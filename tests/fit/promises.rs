//! Each promise, sampled with no help from the certificate.

use fastrand::Rng;
use zerolocus::{Ellipsoid, Implicit, Point, Points, Shape};

use crate::common::{CONTROL, assert_near};
use crate::data::*;

fn check_promise(model: &Implicit, shape: Shape, random: &mut Rng) {
    assert_eq!(model.verify(&CONTROL).unwrap(), shape);
    let dimension = model.dimension();
    for _ in 0..40 {
        let u = direction(random, dimension);
        let ray = |radii: Vec<f64>| -> Vec<f64> {
            let world = |r: f64| model.frame().to_world(u.map(|x| r * x));
            radii.into_iter().flat_map(|r| world(r).into_iter().take(dimension)).collect()
        };
        let outwards = |from: f64, ratio: f64| (0..200).map(|k| from * ratio.powi(k)).collect();
        match shape {
            Shape::Separated => assert!(values(model, &ray(vec![1.0]))[0] > 0.0),
            Shape::Bounded => {
                assert!(values(model, &ray(outwards(1.0, 1.03))).iter().all(|&f| f > 0.0))
            }
            _ => {
                let along = values(model, &ray(outwards(1e-3, 1.08)));
                assert!(along[0] < 0.0);
                assert_eq!(along.windows(2).filter(|f| (f[0] < 0.0) != (f[1] < 0.0)).count(), 1);
            }
        }
        let bends = match shape {
            Shape::Convex => direction(random, dimension),
            Shape::LineConvex => {
                let (tip, origin) = (model.frame().to_world(u), model.frame().origin());
                std::array::from_fn(|k| tip[k] - origin[k])
            }
            _ => continue,
        };
        let points = ray(outwards(0.01, 1.03));
        for jet in model.jets(Points::new(&points, dimension).unwrap(), &CONTROL).unwrap() {
            assert!(dot(jet.hessian.map(|row| dot(row, bends)), bends) > 0.0);
        }
    }
}

#[test]
fn every_promise_holds_on_random_bodies() {
    for seed in 0..10 {
        let mut random = Rng::with_seed(seed);
        let (dimension, most) = if seed % 3 == 0 { (3, 3) } else { (2, 5) };
        let points = blob(&mut random, dimension, 150 * dimension);
        for shape in PROMISES {
            let model = fit(&points, dimension, shape, 2 * random.usize(1..=most));
            check_promise(&model, shape, &mut random);
            assert!(rms(&model) < 0.3, "{shape}, seed {seed}: {}", rms(&model));
        }
    }
}

#[test]
fn every_promise_holds_on_points_with_no_shape_at_all() {
    for seed in 0..8 {
        let mut random = Rng::with_seed(seed);
        let (dimension, count) = (2 + seed as usize % 2, random.usize(4..120));
        let points: Vec<f64> = (0..dimension * count).map(|_| random.f64().powi(3)).collect();
        for shape in PROMISES {
            check_promise(&fit(&points, dimension, shape, 4), shape, &mut random);
        }
    }
}

#[test]
fn high_degrees_are_proven_and_fit_better() {
    let mut random = Rng::with_seed(1);
    for (dimension, degree, count) in [(2, 16, 400), (3, 10, 1500)] {
        let points = blob(&mut random, dimension, count);
        for shape in PROMISES {
            let model =
                fit_with(&points, dimension, &options(shape, degree, |it| it.iterations = Some(2)))
                    .unwrap();
            check_promise(&model, shape, &mut random);
            assert!(rms(&model) < rms(&fit(&points, dimension, shape, 2)), "{shape}");
        }
    }
}

#[test]
fn a_given_focus_is_kept_to_the_bit() {
    let focus: Point = [0.2, -0.1, 0.0];
    for shape in [Shape::Star, Shape::LineConvex, Shape::Convex] {
        let model =
            fit_with(&leaf(200), 2, &options(shape, 6, |it| it.focus = Some(focus))).unwrap();
        assert_eq!(model.focus(), Some(focus));
        check_promise(&model, shape, &mut Rng::with_seed(0));
    }
}

#[test]
fn an_optimized_focus_beats_the_centroid() {
    // Most points crowd one lobe, so the centroid cannot see the others.
    let radius = |t: f64| 1.0 + 0.45 * (3.0 * t).cos();
    let points = curve(300, |s| {
        let t = s - 0.95 * s.sin();
        [radius(t) * t.cos(), radius(t) * t.sin()]
    });
    let centroid = [points.iter().step_by(2).sum::<f64>() / 300.0, 0.0, 0.0];
    let fixed = fit_with(&points, 2, &options(Shape::Star, 8, |it| it.focus = Some(centroid)));
    assert!(rms(&fit(&points, 2, Shape::Star, 8)) < 0.6 * rms(&fixed.unwrap()));
}

#[test]
fn a_given_enclosure_is_the_one_promised() {
    let directions = [[0.6, 0.8, 0.0], [-0.8, 0.6, 0.0], [0.0; 3]];
    let given = Ellipsoid::new(2, [0.1, 0.2, 0.0], [3.0, 1.8, 0.0], directions).unwrap();
    for shape in [Shape::Separated, Shape::Bounded] {
        let model =
            fit_with(&leaf(200), 2, &options(shape, 6, |it| it.enclosure = Some(given))).unwrap();
        check_promise(&model, shape, &mut Rng::with_seed(0));
        let found = model.enclosure().unwrap();
        assert_eq!(found.centre(), given.centre());
        assert_near(found.semi_axes()[0], 3.0, 1e-14);
        assert_near(found.semi_axes()[1], 1.8, 1e-14);
        assert_near(found.directions()[0][1], 0.8, 1e-14);
    }
}

#[test]
fn data_that_plainly_lacks_the_shape_gets_a_warning() {
    let horseshoe = curve(300, |t| {
        let (angle, radius) = (2.6 * t.cos(), 1.0 + 0.25 * t.sin());
        [radius * angle.cos(), radius * angle.sin()]
    });
    assert!(warns(&fit(&horseshoe, 2, Shape::Star, 6), "not star-shaped"));
    assert!(warns(&fit(&horseshoe, 2, Shape::Convex, 4), "not convex"));
    assert!(fit(&leaf(200), 2, Shape::Star, 6).report().warnings.is_empty());
    assert!(
        fit(&noisy(&ellipse(300, 2.0, 1.0), 0.01), 2, Shape::Convex, 4)
            .report()
            .warnings
            .is_empty()
    );
}
