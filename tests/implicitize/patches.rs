//! Exact equations of random patches, checked modulo a prime that the library never uses.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use zerolocus::{Control, ErrorKind, Points};

use crate::common::assert_fails;
use crate::*;

const PRIME: i128 = (1 << 61) - 1;

fn times(a: i128, b: i128) -> i128 {
    a * b % PRIME
}

fn power(base: i128, exponent: usize) -> i128 {
    (0..exponent).fold(1, |product, _| times(product, base))
}

fn residue(digits: &str) -> i128 {
    let magnitude = digits.trim_start_matches('-').bytes();
    let magnitude = magnitude.fold(0, |sum, digit| (10 * sum + i128::from(digit - b'0')) % PRIME);
    if digits.starts_with('-') { -magnitude } else { magnitude }
}

/// A tensor patch, or a curve, whose control points and weights are integers.
struct Net {
    degrees: Vec<usize>,
    points: Vec<f64>,
    weights: Vec<f64>,
}

impl Net {
    fn random(degrees: &[usize], size: i64, heaviest: i64, seed: u64) -> Self {
        let mut generator = fastrand::Rng::with_seed(seed);
        let count: usize = degrees.iter().map(|degree| degree + 1).product();
        let points = (0..count * (degrees.len() + 1)).map(|_| generator.i64(-size..=size) as f64);
        let points = points.collect();
        let weights = (0..count).map(|_| generator.i64(1..=heaviest) as f64).collect();
        Self { degrees: degrees.to_vec(), points, weights }
    }

    fn shape(&self) -> Parametric {
        let points = Points::new(&self.points, self.degrees.len() + 1).unwrap();
        Parametric::from_bezier(points, Some(&self.weights), &self.degrees).unwrap()
    }

    /// The equation, after a check that it vanishes at a point of the patch.
    fn equation(&self, control: &Control) -> Implicit {
        let model = Implicit::from_parametric(&self.shape(), &Default::default(), control).unwrap();
        let basis = |degree: usize, k: usize, t: i128| {
            let binomial =
                (0..k as i128).fold(1, |product, i| product * (degree as i128 - i) / (i + 1));
            times(binomial % PRIME, times(power(t, k), power(1 - t, degree - k)))
        };
        let (p, q) = (self.degrees[0], self.degrees.get(1).copied().unwrap_or(0));
        let (mut point, mut weight) = ([0; 3], 0);
        for (at, control) in self.points.chunks(self.degrees.len() + 1).enumerate() {
            let share =
                times(basis(p, at / (q + 1), 314_159_265), basis(q, at % (q + 1), 271_828_183));
            let share = times(share, self.weights[at] as i128);
            weight = (weight + share) % PRIME;
            for (sum, &entry) in point.iter_mut().zip(control) {
                *sum = (*sum + times(share, entry as i128)) % PRIME;
            }
        }
        let values = terms(&model).into_iter().map(|([i, j, k], digits)| {
            let factors =
                [(point[0], i), (point[1], j), (point[2], k), (weight, model.degree() - i - j - k)];
            factors
                .into_iter()
                .fold(residue(&digits), |product, (base, k)| times(product, power(base, k)))
        });
        assert_eq!(values.sum::<i128>() % PRIME, 0);
        model
    }
}

#[test]
fn generic_patches_have_degree_2pq() {
    for (degrees, heaviest) in
        [([1, 1], 1), ([2, 1], 5), ([2, 2], 1), ([2, 2], 9), ([2, 3], 4), ([3, 3], 1)]
    {
        let model = Net::random(&degrees, 99, heaviest, 1).equation(&CONTROL);
        assert_eq!(model.degree(), 2 * degrees[0] * degrees[1]);
    }
}

#[test]
fn generic_curves_have_their_own_degree() {
    for degree in [1, 2, 5, 14, 30] {
        assert_eq!(Net::random(&[degree], 99, 9, 2).equation(&CONTROL).degree(), degree);
    }
}

#[test]
fn fifteen_digit_inputs_give_integers_of_hundreds_of_digits() {
    let model = Net::random(&[2, 2], 10i64.pow(15), 10i64.pow(15), 3).equation(&CONTROL);
    assert_eq!(model.degree(), 8);
    assert!(terms(&model).values().any(|digits| digits.len() > 600));
}

#[test]
fn each_simple_base_point_lowers_the_degree_by_one() {
    let mut net = Net::random(&[3, 2], 9, 5, 4);
    for (lost, corner) in [0, 2, 11].into_iter().enumerate() {
        net.weights[corner] = 0.0;
        let model = net.equation(&CONTROL);
        assert_eq!((model.degree(), &*model.report().method), (11 - lost, "exact determinant"));
    }
}

#[test]
fn the_determinant_and_interpolation_agree() {
    let shape = Net::random(&[2, 2], 9, 5, 5).shape();
    let by_determinant = Implicit::from_parametric(&shape, &Default::default(), &CONTROL).unwrap();
    let given = options(|options| options.support = Some(by_determinant.report().support.clone()));
    let interpolated = Implicit::from_parametric(&shape, &given, &CONTROL).unwrap();
    assert_ne!(by_determinant.report().method, interpolated.report().method);
    assert_eq!(terms(&by_determinant), terms(&interpolated));
}

#[test]
fn a_triangular_patch_has_the_square_of_its_degree() {
    let mut generator = fastrand::Rng::with_seed(6);
    for degree in [2, 3, 4] {
        let count = (degree + 1) * (degree + 2) / 2;
        let net: Vec<f64> =
            (0..3 * count).map(|_| f64::from(generator.i32(-99..=99)) / 10.0).collect();
        let patch = Parametric::from_triangle(Points::new(&net, 3).unwrap(), None, degree).unwrap();
        let model = Implicit::from_parametric(&patch, &Default::default(), &CONTROL).unwrap();
        assert_eq!(model.degree(), degree * degree);
        let on_patch = points_on(&patch, 0.0, 0.5, 20).into_iter();
        assert!(
            on_patch.map(|point| value_and_slope(&model, point).0.abs()).all(|value| value < 1e-12)
        );
    }
}

#[test]
fn a_change_of_parameters_changes_nothing() {
    let surface = |u: &str, v: &str| {
        let formulas = ["(U^2*V^2+3*U-V)", "(U^2*V-2*V^2+U+1)", "(U*V^2+5*U^2-V)"];
        let formulas =
            formulas.map(|top| format!("{top}/(2+U*V+U^2*V^2)").replace('U', u).replace('V', v));
        terms(&implicitize(&formulas.each_ref().map(String::as_str)))
    };
    let plain = surface("u", "v");
    // These bring multiple tracing, and base points that need three generators.
    for (u, v) in
        [("(2*v-1)", "(u+v)"), ("(u^2+u)", "v"), ("(u/v)", "(1/v)"), ("(u^2/v)", "(v^2/(u+v))")]
    {
        assert_eq!(surface(u, v), plain, "{u}, {v}");
    }
}

#[test]
fn turning_a_patch_turns_its_equation() {
    let mut net = Net::random(&[2, 2], 9, 3, 8);
    let before = terms(&net.equation(&CONTROL));
    net.points.chunks_mut(3).for_each(|point| point.rotate_left(1));
    let turned: BTreeMap<_, _> =
        before.into_iter().map(|([i, j, k], digits)| ([j, k, i], digits)).collect();
    assert_eq!(terms(&net.equation(&CONTROL)), turned);
}

#[test]
fn threads_change_nothing() {
    let net = Net::random(&[3, 2], 999, 9, 9);
    assert_eq!(net.equation(&CONTROL), net.equation(&Control::new().with_threads(3)));
}

#[test]
fn a_run_can_be_cancelled_at_any_stage() {
    let shape = Net::random(&[2, 2], 99, 9, 10).shape();
    for options in [ImplicitizeOptions::default(), numeric_mode()] {
        let run = |allowed: usize| {
            let calls = Arc::new(AtomicUsize::new(0));
            let counter = calls.clone();
            let control = Control::new()
                .with_progress(move |_| counter.fetch_add(1, Ordering::Relaxed) < allowed);
            (Implicit::from_parametric(&shape, &options, &control), calls.load(Ordering::Relaxed))
        };
        let total = run(usize::MAX).1;
        for allowed in (0..6).map(|sixth| sixth * total / 6) {
            assert_fails(run(allowed).0, ErrorKind::Cancelled, "cancelled");
        }
    }
}

#[test]
fn a_shape_of_several_spans_must_be_narrowed() {
    let both = Parametric::join(&[shape(&["t", "t^2"]), shape(&["t^2", "t"])]).unwrap();
    let run = |shape| Implicit::from_parametric(shape, &Default::default(), &CONTROL);
    assert_fails(run(&both), ErrorKind::InvalidArgument, "choose one");
    assert_eq!(terms(&run(&both.span(1).unwrap()).unwrap()), parse("y^2 - x"));
}
