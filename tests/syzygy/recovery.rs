//! Representations from samples alone.

use fastrand::Rng;
use zerolocus::{
    ErrorKind, Grading, Points, Representation, RepresentationOptions, Result, SyzygyBasis,
};

use crate::common::{CONTROL, assert_fails};
use crate::shapes::{Sort::*, *};

fn stated(noise: f64) -> RepresentationOptions {
    let mut options = RepresentationOptions::default();
    options.noise = Some(noise);
    options
}

fn steps(count: usize, lower: f64, upper: f64) -> Vec<f64> {
    (0..count).map(|k| lower + (upper - lower) * k as f64 / (count - 1) as f64).collect()
}

fn grid(along_u: &[f64], along_v: &[f64]) -> Vec<f64> {
    along_u.iter().flat_map(|&u| along_v.iter().flat_map(move |&v| [u, v])).collect()
}

#[test]
fn the_folium_of_the_thesis() {
    let folium = formulas(&FOLIUM);
    for parameters in [steps(9, 0.0, 4.0), uniform(&mut Rng::with_seed(1), 60, -10.0, 10.0)] {
        let at_nu = |nu: &[usize]| recover(&folium, &parameters, 0.0, &with_nu(nu)).unwrap();
        assert_eq!([at_nu(&[1]).info().columns, at_nu(&[2]).info().columns], [1, 3]);
        let representation = at_nu(&[]);
        assert_eq!((representation.info().degree, representation.info().nu), (vec![3], vec![2]));
        assert_eq!(
            [[3.0, 3.0], [1.5, 1.5], [0.0, 0.0]].map(|point| rank(&representation, &point).rank),
            [3, 2, 1]
        );
        assert!((invert(&representation, &[1.5, 1.5])[0].parameters[0] - 1.0).abs() < 1e-12);
        // The one syzygy of degree 1 is y − t·x.
        let line = at_nu(&[1]).syzygies(SyzygyBasis::Power).unwrap();
        let line: Vec<f64> = line.iter().map(|entry| entry / line[2]).collect();
        assert!(distance(&line, &[0.0, -1.0, 1.0, 0.0, 0.0, 0.0]) < 1e-11, "{line:?}");
    }
}

/// Of `trials` random shapes: how many get their degree, a lower one, a higher one, or an error.
fn tally(
    sort: Sort,
    power: bool,
    noise: f64,
    options: &RepresentationOptions,
    trials: u64,
) -> [u64; 4] {
    let mut counts = [0; 4];
    for seed in 0..trials {
        let random = &mut Rng::with_seed(seed);
        let (shape, parameters) = match power {
            true => (sort.power(random), uniform(random, 200, -2.0, 2.0)),
            false => (sort.bezier(random), sort.parameters(random, 200)),
        };
        match recover(&shape, &parameters, noise, options).map(|found| found.info().degree) {
            Ok(degree) if degree == sort.degree() => counts[0] += 1,
            Ok(degree) if degree.iter().max() > sort.degree().iter().max() => counts[2] += 1,
            Ok(_) => counts[1] += 1,
            Err(_) => counts[3] += 1,
        }
    }
    counts
}

#[test]
fn curves_up_to_degree_ten_from_doubles() {
    for sort in (1..=10).flat_map(|degree| [Plane(degree), Space(degree)]) {
        for power in [false, true] {
            assert_eq!(
                tally(sort, power, 0.0, &with_nu(&[]), 5),
                [5, 0, 0, 0],
                "{sort:?}, {power}"
            );
        }
    }
}

#[test]
fn curves_up_to_degree_five_with_noise_stated_or_estimated() {
    for sort in (1..=5).flat_map(|degree| [Plane(degree), Space(degree)]) {
        for (power, options) in [
            (false, stated(1e-6)),
            (true, stated(1e-6)),
            (false, with_nu(&[])),
            (true, with_nu(&[])),
        ] {
            assert_eq!(tally(sort, power, 1e-6, &options, 3), [3, 0, 0, 0], "{sort:?}, {power}");
        }
    }
}

#[test]
fn surfaces_get_their_grading_and_degree() {
    for sort in [
        Triangle(1),
        Triangle(2),
        Triangle(3),
        Tensor(1, 1),
        Tensor(2, 2),
        Tensor(3, 3),
        Tensor(1, 3),
    ] {
        assert_eq!(tally(sort, false, 0.0, &with_nu(&[]), 3), [3, 0, 0, 0], "{sort:?}");
    }
    let shape = Tensor(1, 4).bezier(&mut Rng::with_seed(2));
    let few_lines = grid(&steps(3, 0.0, 1.0), &steps(30, 0.0, 1.0));
    assert_eq!(recover(&shape, &few_lines, 0.0, &with_nu(&[])).unwrap().info().degree, [1, 4]);
}

#[test]
fn a_noisy_sphere_keeps_its_base_points_and_inverts() {
    let (sphere, range) = (formulas(&SPHERE), steps(12, -1.0, 1.0));
    for noise in [0.0, 1e-6] {
        let representation = recover(&sphere, &grid(&range, &range), noise, &with_nu(&[])).unwrap();
        let info = representation.info();
        assert_eq!((info.grading, info.degree, info.columns), (Grading::Total, vec![2], 11));
        assert!((info.noise.unwrap() - noise).abs() < 0.2 * noise + 1e-14);
        let found = invert(&representation, &at(&sphere, &[0.3, -0.5]));
        assert!(
            found.len() == 1 && distance(&found[0].parameters, &[0.3, -0.5]) < 2.0 * noise + 1e-13
        );
        assert_eq!(rank(&representation, &[0.0, 0.0, 1.001]).corank, 0);
    }
}

#[test]
fn units_offsets_and_straggling_parameters_do_not_matter() {
    let random = &mut Rng::with_seed(3);
    for (scale, shift) in [(1e-150, 0.0), (1e150, 1e151), (1.0, 1e5)] {
        let shape =
            Space(4).placed(random, |point| point.iter().map(|c| c * scale + shift).collect());
        let unit = uniform(random, 50, 0.0, 1.0);
        let (times, points): (Vec<f64>, _) =
            (unit.iter().map(|t| 1e9 + 3600.0 * t).collect(), at(&shape, &unit));
        let found = Representation::from_samples(
            Points::new(&points, 3).unwrap(),
            &times,
            &with_nu(&[]),
            &CONTROL,
        );
        assert_eq!(found.unwrap().info().degree, [4]);
    }
    for seed in 0..5 {
        let (shape, wide) = (Plane(10).power(&mut Rng::with_seed(seed)), steps(400, -10.0, 10.0));
        let found = recover(&shape, &wide, 0.0, &with_nu(&[])).unwrap();
        assert_eq!(found.info().degree, [10]);
        assert!(contains(&found, &at(&shape, &[0.123])));
    }
    let tangents: Vec<f64> = uniform(random, 3000, -1.57, 1.57).into_iter().map(f64::tan).collect();
    assert_eq!(
        recover(&Plane(12).power(random), &tangents, 0.0, &with_nu(&[])).unwrap().info().degree,
        [12]
    );
}

fn from_function(
    count: usize,
    y: impl Fn(usize, f64) -> f64,
    options: &RepresentationOptions,
) -> Result<Representation> {
    let parameters = steps(count, -1.0, 1.0);
    let points: Vec<f64> = parameters.iter().enumerate().flat_map(|(k, &t)| [t, y(k, t)]).collect();
    Representation::from_samples(Points::new(&points, 2)?, &parameters, options, &CONTROL)
}

#[test]
fn too_few_samples_or_no_gap_is_an_error() {
    let (quintic, estimate) = (Plane(5).bezier(&mut Rng::with_seed(4)), with_nu(&[]));
    for count in [2, 3, 6, 9] {
        assert_fails(
            recover(&quintic, &steps(count, 0.0, 1.0), 0.0, &estimate),
            ErrorKind::Degenerate,
            "too few samples",
        );
    }
    assert_eq!(recover(&quintic, &steps(10, 0.0, 1.0), 0.0, &estimate).unwrap().info().degree, [5]);
    let repeated = steps(6, 0.0, 1.0).repeat(20);
    assert_fails(
        recover(&quintic, &repeated, 0.0, &estimate),
        ErrorKind::Degenerate,
        "too few samples",
    );
    assert_fails(
        from_function(400, |_, t| t.abs(), &stated(1e-4)),
        ErrorKind::Ambiguous,
        "no clear gap",
    );
    assert_fails(
        from_function(400, |_, t| t.abs(), &estimate),
        ErrorKind::Ambiguous,
        "not be rational",
    );
    assert_fails(
        recover(&quintic, &steps(200, 0.0, 1.0), 1e-4, &stated(1e-6)),
        ErrorKind::Ambiguous,
        "noise is greater",
    );
    let outlier = |k, t| t * t + f64::from(k == 31_000);
    assert_fails(from_function(50_000, outlier, &estimate), ErrorKind::Ambiguous, "outliers");
    assert_fails(from_function(9, |_, t| t, &stated(-1.0)), ErrorKind::InvalidArgument, "noise");
}

/// Prints the table in docs/syzygies.md.
#[test]
#[ignore = "a measurement of about a minute"]
fn where_recovery_stops() {
    let report = |sort: Sort, power: bool, noise: f64, trials: u64| {
        let options = if noise > 0.0 { stated(noise) } else { with_nu(&[]) };
        let counts = tally(sort, power, noise, &options, trials);
        println!(
            "noise {noise:e}, {sort:?}, power {power}: right, lower, higher, error {counts:?}"
        );
        counts[0]
    };
    for (noise, degrees) in [(0.0, [10, 14, 18, 22]), (1e-6, [5, 8, 10, 12]), (1e-3, [3, 4, 5, 6])]
    {
        for degree in degrees {
            let right = [false, true].map(|power| report(Plane(degree), power, noise, 100));
            assert!(degree != degrees[0] || right.iter().all(|&right| right >= 95));
        }
    }
    for (noise, degrees) in [(0.0, [3, 6]), (1e-6, [3, 5])] {
        for degree in degrees {
            report(Triangle(degree), false, noise, 20);
            report(Tensor(degree, degree), false, noise, 20);
        }
    }
}
