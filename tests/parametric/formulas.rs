//! Formulas as text, coefficient arrays and outlines.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use zerolocus::{ErrorKind, Outline, Parametric, Representation, Result};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::{assert_all_near, assert_rational_form_agrees, at};

fn graph(y: &str) -> Result<Parametric> {
    Parametric::from_formulas(&["t", y])
}

#[test]
fn operators_bind_as_in_mathematics() {
    let cases = [
        ("-t^2", -4.0),
        ("2^3^2/t", 256.0),
        ("t**-2 + 1/4", 0.5),
        ("1 - t - 3", -4.0),
        ("12/t/3*5", 10.0),
        ("1.5e1 + .5 + 2. + 25E-2*t", 18.0),
        (" +t * −t ", -4.0),
        ("sqrt(8*t) + t^0.5*t^(1/2) + 3^t", 15.0),
        ("cos(pi*t) + sin(pi/t) + tan(pi/4)", 3.0),
    ];
    for (text, value) in cases {
        assert_near(at(&graph(text).unwrap(), &[2.0])[1], value, 1e-14);
    }
}

#[test]
fn rational_data_and_periods_are_recognised() {
    let line = [f64::NEG_INFINITY, f64::INFINITY];
    let cases = [
        (["0.1*t", "sqrt(9/4)/t"], true, line),
        (["cos(t/2)", "sin(t/3)"], true, [0.0, 6.0 * TAU]),
        (["cos(2*pi*t)", "sin(-4*t*pi)"], true, [0.0, 1.0]),
        (["tan(2*t)", "1"], true, [0.0, PI]),
        (["sqrt(2)*cos(t)", "sin(t)"], false, [0.0, TAU]),
        (["cos(t+1)", "sin(t)"], false, [0.0, TAU]),
        (["pi*t", "t"], false, line),
        (["t", "sin(t)"], false, line),
        (["cos(t)", "sin(pi*t)"], false, line),
        (["t", "sqrt(1-t^2)"], false, line),
    ];
    for (texts, rational, domain) in cases {
        let shape = Parametric::from_formulas(&texts).unwrap();
        assert_eq!(
            (shape.is_rational(), shape.domain(0).unwrap()[0]),
            (rational, domain),
            "{texts:?}"
        );
    }
}

#[test]
fn the_expansion_agrees_with_evaluation() {
    let cases: [&[&str]; 6] = [
        &["(t^2-1)/(t-1)", "1/(1+1/(1+1/t))-t^-2"],
        &["cos(t/2)^2-sin(-t)", "tan(t/2)/(2+cos(t))"],
        &["sqrt(2)*cos(2*pi*t+1)", "pi*sin(2*pi*t)"],
        &["cos(u-v)", "sin(u+v+0.3)", "sin(v)"],
        &["v*cos(u)", "v*sin(u)", "v^2/3"],
        &["(u^2-v^2)/(u-v)", "u*v", "0*u+(u+1)^2"],
    ];
    for texts in cases {
        let shape = Parametric::from_formulas(texts).unwrap();
        assert_rational_form_agrees(&shape, &[0.7, 2.1][..shape.parameter_count()]);
    }
}

#[test]
fn common_factors_cancel() {
    let cases: [(&[&str], &[usize]); 3] = [
        (&["(t^2-1)/(t-1)", "(t^3-1)/(t-1)"], &[2]),
        (&["cos(t)^2+sin(t)^2+cos(t)", "sin(t)"], &[2]),
        (&["(u^2-v^2)/(u-v)", "(u^3-v^3)/(u-v)", "u"], &[2]),
    ];
    for (texts, degree) in cases {
        let shape = Parametric::from_formulas(texts).unwrap();
        assert_eq!(
            Representation::from_parametric(&shape, &Default::default(), &CONTROL)
                .unwrap()
                .info()
                .degree,
            degree
        );
    }
}

#[test]
fn errors_give_the_position() {
    let cases = [
        ("", "position 1: expected a number"),
        ("t 2", "position 3: expected an operator"),
        ("(t+1", "position 5: expected `)`"),
        ("t+1)", "position 4"),
        ("π*?", "position 3: expected a number"),
        ("sin + t", "position 5: expected `(`"),
        ("t*.", "position 3"),
        ("1,5*t", "position 2"),
    ];
    for (text, words) in cases {
        assert_fails(graph(text), ErrorKind::Parse, &format!("formula for y: {words}"));
    }
    assert_fails(graph("1/(t-t)"), ErrorKind::Degenerate, "position 2");
    assert_fails(graph("1/((t+1)^2-t^2-2*t-1)"), ErrorKind::Degenerate, "always zero");
    assert_fails(graph("t*sqrt(-1)"), ErrorKind::NotFinite, "position 3");
    assert_fails(Parametric::from_formulas(&["u", "v"]), ErrorKind::InvalidArgument, "3 formulas");
    assert_fails(
        graph("1/t").unwrap().evaluate(0, &[1.0, 0.0], &CONTROL),
        ErrorKind::NotFinite,
        "[0.0]",
    );
}

#[test]
fn limits_hold_on_a_small_stack() {
    let check = || {
        let nested = |open: &str, depth| format!("{}t{}", open.repeat(depth), ")".repeat(depth));
        assert_eq!(at(&graph(&nested("sqrt(", 60)).unwrap(), &[1.0]), [1.0, 1.0]);
        assert_eq!(at(&graph(&["t"; 30_000].join("+")).unwrap(), &[1.0]), [1.0, 30_000.0]);
        let cases = [
            (nested("(", 30_000), "nesting"),
            ("-".repeat(60_000), "nesting"),
            (["t"; 30_000].join("^"), "nesting"),
            ("t+".repeat(40_000), "bytes"),
            ("t^99999999999999999999".into(), "exponent"),
            ("1e999999999999999999999".into(), "exponent"),
            ("((9^999)^999)^999".into(), "bits"),
            ("((t+1)^200)^200".into(), "degree 256"),
            ("(1e300*t+1e-300)^250+1".into(), "size"),
        ];
        for (text, words) in cases {
            assert_fails(graph(&text), ErrorKind::LimitExceeded, words);
        }
        assert_fails(
            Parametric::from_formulas(&["cos(t)", "sin(1e30*t)"]),
            ErrorKind::LimitExceeded,
            "degree",
        );
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn random_text_parses_or_gives_a_position() {
    let pieces = [
        "t", "t", "2", "0", ".5", "pi", "+", "-", "*", "/", "^", "(", ")", "sin(", "sqrt(", "e9",
        "é", "[", "]", "|", "²", "=", ",", ";", " ", "cos", "θ", "a", "_", "{", "\\", "`", "°",
    ];
    let (mut random, mut parsed) = (Rng::with_seed(1), 0);
    for _ in 0..30_000 {
        let text: String =
            (0..random.usize(1..9)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        match Parametric::from_formulas(&[&text, "1"]) {
            Ok(_) => parsed += 1,
            Err(error) => {
                assert!(error.kind() != ErrorKind::Parse || error.to_string().contains("position"))
            }
        }
    }
    assert!(parsed > 500);
}

#[test]
fn coefficient_arrays_follow_their_layout() {
    // x = 1 + 2v², y = 3u, z = uv, over 2 + uv².
    let numerators =
        [[1., 0., 2., 0., 0., 0.], [0., 0., 0., 3., 0., 0.], [0., 0., 0., 0., 1., 0.]].concat();
    let build = |denominator: &[f64]| {
        Parametric::from_coefficients(3, &[1, 2], &numerators, Some(denominator))
    };
    let shape = build(&[2., 0., 0., 0., 0., 1.]).unwrap();
    assert_all_near(&at(&shape, &[2.0, 3.0]), &[0.95, 0.3, 0.3], 1e-15);
    assert_rational_form_agrees(&shape, &[2.0, 3.0]);
    assert_fails(build(&[0.0; 6]), ErrorKind::Degenerate, "denominator");
    assert_fails(build(&[1.0]), ErrorKind::InvalidArgument, "6 coefficients");
    assert_fails(build(&[f64::NAN; 6]), ErrorKind::NotFinite, "entry 0");
}

#[test]
fn an_outline_is_a_rational_curve() {
    let outline =
        Outline::new([0.4, 0.6], vec![[0.5, 0.0, 0.0, 0.2], [0.0, -2.0, 0.7, 0.0], [0.0; 4]])
            .unwrap();
    let shape = Parametric::from_outline(&outline);
    assert_all_near(&at(&shape, &[PI / 2.0]), &[0.4, 0.1], 1e-15);
    assert_rational_form_agrees(&shape, &[4.0]);
}

#[test]
fn domains_are_checked() {
    let (parabola, circle) =
        (graph("t^2").unwrap(), Parametric::from_formulas(&["cos(t)", "sin(t)"]).unwrap());
    for domain in [[1000.0, 1001.0], [1000.0, f64::INFINITY], [-1e9, 1e9]] {
        assert_rational_form_agrees(&parabola.with_domain(&[domain]).unwrap(), &[1000.5]);
    }
    assert_rational_form_agrees(&circle.with_domain(&[[-20.0, -19.0]]).unwrap(), &[-19.5]);
    assert_fails(
        parabola.with_domain(&[[1.0, f64::NAN]]),
        ErrorKind::InvalidArgument,
        "no interval",
    );
    assert_fails(circle.with_domain(&[[0.0, f64::INFINITY]]), ErrorKind::NotFinite, "angle");
}
