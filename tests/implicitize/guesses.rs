//! What the library guesses: windows, the rounding of nets, and the sides of a patch.

use std::f64::consts::FRAC_1_SQRT_2;

use zerolocus::Points;

use crate::common::assert_near;
use crate::*;

fn default_model(shape: &Parametric) -> Implicit {
    Implicit::from_parametric(shape, &Default::default(), &CONTROL).unwrap()
}

fn exact_model(shape: &Parametric) -> Implicit {
    Implicit::from_parametric(
        shape,
        &options(|options| options.mode = ImplicitizeMode::Exact),
        &CONTROL,
    )
    .unwrap()
}

fn warns(model: &Implicit, words: &str) -> bool {
    model.report().warnings.iter().any(|warning| warning.contains(words))
}

/// The value as a file with this many significant digits holds it.
fn written(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap()
}

/// A quarter turn about the z axis of a quarter circle in the plane y = 0, moved by `place`.
fn turned_arc(
    profile: [[f64; 2]; 3],
    digits: usize,
    place: impl Fn([f64; 3]) -> [f64; 3],
) -> Parametric {
    let arc = [1.0, FRAC_1_SQRT_2, 1.0];
    let mut points = Vec::new();
    let mut weights = Vec::new();
    for ([x, y], turn) in [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].into_iter().zip(arc) {
        for ([r, z], weight) in profile.into_iter().zip(arc) {
            points.extend(place([r * x, r * y, z]).map(|entry| written(entry, digits)));
            weights.push(written(turn * weight, digits));
        }
    }
    Parametric::from_bezier(Points::new(&points, 3).unwrap(), Some(&weights), &[2, 2]).unwrap()
}

const MERIDIAN: [[f64; 2]; 3] = [[5.0, 0.0], [5.0, 5.0], [0.0, 5.0]];

#[test]
fn an_equation_that_holds_only_on_a_guessed_window_says_so() {
    for formulas in [["t-sin(t)", "1-cos(t)"], ["t", "exp(t)"], ["t", "log(t)"]] {
        let model = implicitize(&formulas);
        assert!(
            warns(&model, "guessed window, t from") && warns(&model, "--domain"),
            "{formulas:?}"
        );
        assert!(model.report().window[0].iter().all(|end| end.is_finite()));
    }
    let kinked = implicitize_with(&["t", "abs(t-500)"], &numeric_mode()).unwrap();
    assert!(kinked.degree() == 2 || warns(&kinked, "guessed window"));
}

#[test]
fn a_given_window_or_a_true_equation_needs_no_warning() {
    let arch = shape(&["t-sin(t)", "1-cos(t)"]).with_domain(&[[1.0, 2.0]]).unwrap();
    let model = default_model(&arch);
    assert_eq!((&model.report().window[..], model.report().warnings.len()), (&[[1.0, 2.0]][..], 0));
    assert_eq!(model.report().parameters, ["t"]);
    assert!(implicitize_with(&["t", "1/t"], &numeric_mode()).unwrap().report().warnings.is_empty());
}

#[test]
fn the_real_part_of_formulas_is_found() {
    let cases: [(&[&str], f64, f64); 4] = [
        (&["t", "sqrt(1-(t-50)^2)"], 49.0, 51.0),
        (&["t", "sqrt(1e10-t^2)"], -1e5, 1e5),
        (&["t", "sqrt(1e-6-(t+7000)^2)"], -7000.001, -6999.999),
        (&["u", "v", "sqrt(1-(u-10)^2-(v+300)^2)"], 9.0, 11.0),
    ];
    for (formulas, lower, upper) in cases {
        for model in [implicitize(formulas), implicitize_with(formulas, &numeric_mode()).unwrap()] {
            let extent = model.extent().unwrap();
            assert_eq!(model.degree(), 2, "{formulas:?}");
            assert_near(extent.lower[0], lower, 0.05 * (upper - lower));
            assert_near(extent.upper[0], upper, 0.05 * (upper - lower));
        }
    }
}

#[test]
fn a_sphere_with_rounded_weights_is_the_sphere() {
    for digits in [4, 7, 12, 17] {
        let octant = turned_arc(MERIDIAN, digits, |point| point);
        let model = default_model(&octant);
        assert_eq!(terms(&model), parse("x^2 + y^2 + z^2 - 25"), "{digits}");
        let report = model.report();
        assert!(report.method.contains("rounding") && report.warnings.is_empty());
        assert!(report.max_distance.unwrap() < 10f64.powi(1 - digits as i32).max(1e-14));
    }
    assert!(exact_model(&turned_arc(MERIDIAN, 17, |point| point)).degree() > 2);
}

#[test]
fn a_sphere_about_no_simple_point_has_simple_leading_terms() {
    let place = |[x, y, z]: [f64; 3]| [x + 84.0, y + 300.0 * FRAC_1_SQRT_2, z - 18.75];
    let model = default_model(&turned_arc(MERIDIAN, 13, place));
    let found = terms(&model);
    assert!(
        found.len() == 7
            && found[&[2, 0, 0]] == found[&[0, 2, 0]]
            && found[&[2, 0, 0]] == found[&[0, 0, 2]]
    );
    assert!(model.report().max_distance.unwrap() < 1e-9);
}

#[test]
fn a_tilted_torus_far_from_the_origin_has_degree_4() {
    let (sine, cosine) = 0.7f64.sin_cos();
    let place =
        |[x, y, z]: [f64; 3]| [x + 300.1, cosine * y - sine * z - 70.7, sine * y + cosine * z];
    let model = default_model(&turned_arc([[7.0, 0.0], [7.0, 2.0], [5.0, 2.0]], 13, place));
    assert!(model.degree() == 4 && model.exact().is_some());
    // The far side of the torus, which the patch does not reach.
    assert!(largest_distance(&model, &[place([-3.0, 0.0, 0.0]), place([0.0, -5.0, -2.0])]) < 1e-2);
    let probes = [place([5.0, 0.0, 0.0]), place([0.0; 3])].concat();
    assert_eq!(model.sides(Points::new(&probes, 3).unwrap(), &CONTROL).unwrap(), [-1, 1]);
}

#[test]
fn curves_whose_degree_was_raised_get_it_back() {
    let curve = |net: &[f64], dimension| {
        Parametric::from_bezier(Points::new(net, dimension).unwrap(), None, &[3]).unwrap()
    };
    let [a, b, c] = [1.0 / 3.0, 2.0 / 3.0, 4.0 / 3.0].map(|value| written(value, 9));
    assert_eq!(
        terms(&default_model(&curve(&[0.0, 0.0, a, 0.0, b, a, 1.0, 1.0], 2))),
        parse("x^2 - y")
    );
    let line = default_model(&curve(&[0.0, 0.0, 0.0, a, b, 1.0, b, c, 2.0, 1.0, 2.0, 3.0], 3));
    assert_eq!((line.equation_count(), line.degree()), (2, 1));
    let parabola = default_model(&curve(&[0.0, 0.0, 0.0, a, 0.0, b, b, a, c, 1.0, 1.0, 2.0], 3));
    assert_eq!((parabola.equation_count(), parabola.degree()), (2, 2));
}

#[test]
fn a_net_of_exactly_low_degree_keeps_its_own_equation() {
    let height = 0.123_456_789_012_345_6;
    let net = [0.0, 0.0, height, 0.0, 1.1, height, 1.0, 0.0, height, 1.3, 1.7, height];
    let flat = Parametric::from_bezier(Points::new(&net, 3).unwrap(), None, &[1, 1]).unwrap();
    assert_eq!(default_model(&flat), exact_model(&flat));
}

/// A bicubic over the unit square, with seeded heights up to `height` and sideways shifts.
fn tilted_bicubic(height: f64) -> Parametric {
    let mut generator = fastrand::Rng::with_seed(5);
    let mut net = Vec::new();
    for index in 0..16 {
        let [x, y] = [index / 4, index % 4]
            .map(|k| f64::from(k) + f64::from(generator.i32(-20..=20)) / 100.0);
        net.extend([x, y, written(x + y + height * f64::from(generator.i32(-9..=9)), 5)]);
    }
    Parametric::from_bezier(Points::new(&net, 3).unwrap(), None, &[3, 3]).unwrap()
}

#[test]
fn a_patch_has_sound_sides_or_a_warning() {
    for height in [0.1, 0.001] {
        let patch = tilted_bicubic(height);
        let model = exact_model(&patch);
        let on_patch = points_on(&patch, 0.05, 0.95, 200);
        let signs = |shift: f64| {
            on_patch
                .iter()
                .map(|&[x, y, z]| value_and_slope(&model, [x, y, z + shift]).0.signum())
                .sum::<f64>()
        };
        let is_sound = signs(1e-3) == -signs(-1e-3) && signs(1e-3).abs() == 200.0;
        assert!(
            is_sound || warns(&model, "another sheet"),
            "{height}: {:?}",
            model.report().warnings
        );
    }
}

#[test]
fn a_second_sheet_is_reported() {
    let cubic = |net: [f64; 8]| {
        default_model(&Parametric::from_bezier(Points::new(&net, 2).unwrap(), None, &[3]).unwrap())
    };
    assert!(warns(&cubic([0.0, 0.0, 4.0, 3.0, -1.0, 3.0, 3.0, 0.0]), "another sheet"));
    assert!(cubic([0.0, 0.0, 1.0, 2.0, 2.0, -2.0, 3.0, 0.0]).report().warnings.is_empty());
}

#[test]
fn the_extent_does_not_depend_on_the_unit_of_the_parameter() {
    let extent = implicitize(&["(1e8-t^2)/(1e8+t^2)", "2e4*t/(1e8+t^2)"]).extent().unwrap();
    for axis in 0..2 {
        assert_near(extent.lower[axis], -1.0, 0.1);
        assert_near(extent.upper[axis], 1.0, 0.1);
    }
}
