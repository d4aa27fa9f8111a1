//! Formulas as people write them. Each is compared with its plain spelling.

use zerolocus::{ErrorKind, FormulaOptions, Parametric};

use crate::common::assert_fails;
use crate::{assert_all_near, at};

fn named(parameters: &str, constants: &str) -> FormulaOptions {
    let mut options = FormulaOptions::default();
    options.parameters = vec![parameters.into()];
    options.constants = vec![constants.into()];
    options
}

#[test]
fn every_spelling_gives_its_value() {
    let t = 0.7f64;
    let cases = [
        ("2t + 3 t(t+1)", 2.0 * t + 3.0 * t * (t + 1.0)),
        ("(t+1)(t-1)", t * t - 1.0),
        ("2 Sin[3 t] + Cos[t]^2", 2.0 * (3.0 * t).sin() + t.cos().powi(2)),
        ("Sqrt[t]/2 Pi", t.sqrt() / 2.0 * std::f64::consts::PI),
        ("3.*t.^2./(1+t.^3)", 3.0 * t * t / (1.0 + t.powi(3))),
        ("t² − 2·t⁻¹", t * t - 2.0 / t),
        ("sin 2t + cos^2(t)", (2.0 * t).sin() + t.cos().powi(2)),
        ("2sintcost", (2.0 * t).sin()),
        ("\\frac{1}{2}\\sin(t)", 0.5 * t.sin()),
        ("np.exp(-t**2)", (-t * t).exp()),
        ("e^t + E^(2t)", t.exp() + (2.0 * t).exp()),
        ("sec(t) + csc(t) + cot(t)", (t.sin() + t.cos() + t.cos().powi(2)) / (t.sin() * t.cos())),
        ("cosh(t) - sinh(t) + tanh(t)", (-t).exp() + t.tanh()),
        ("ln(t) + log10(t) + |t - 1| + abs(-t)", t.ln() + t.log10() + 1.0),
        ("sin(30°) + cosd(60) + atan(t)", 1.0 + t.atan()),
        ("pow(t, 2) + Power[2, t]", t * t + 2f64.powf(t)),
        ("y := t -> t^2", t * t),
        ("y(t) = t^3;", t.powi(3)),
    ];
    for (text, value) in cases {
        let shape = Parametric::from_formulas(&["t", text])
            .unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_all_near(&at(&shape, &[t]), &[t, value], 1e-14);
    }
}

#[test]
fn one_text_may_list_all_formulas() {
    for text in [
        "t, t^2",
        "t; t^2;",
        "{t, t^2}",
        "[t; t.^2]",
        "r(t) = (t, t²)",
        "@(p) [p; p.^2]",
        "y = t^2\nx = t",
        "x = t;;\ny = x^2",
    ] {
        assert_eq!(at(&Parametric::from_formulas(&[text]).unwrap(), &[3.0]), [3.0, 9.0], "{text}");
    }
    assert_fails(
        Parametric::from_formulas(&["t;\n;\nt"]),
        ErrorKind::Parse,
        "formula for y: position 1",
    );
    assert_fails(
        Parametric::from_formulas(&["t;\n(t"]),
        ErrorKind::Parse,
        "formula for y: position 3",
    );
}

#[test]
fn names_take_their_roles_by_convention_or_by_option() {
    let names = |texts: &[&str], options| {
        Parametric::parse(texts, &options).unwrap().parameter_names().join(" ")
    };
    assert_eq!(names(&["sin(φ) cos(θ)", "sin(φ) sin(θ)", "cos(φ)"], named("", "")), "θ φ");
    assert_eq!(names(&["s*t", "t", "s"], named("", "")), "s t");
    assert_eq!(names(&["p", "p^2"], named("", "")), "p");
    assert_eq!(names(&["s*t", "t", "s"], named("t,s", "")), "t s");
    let scaled = Parametric::parse(&["s*t", "b t^2"], &named("", "s=2, b=s/4")).unwrap();
    assert_eq!(at(&scaled, &[4.0]), [8.0, 8.0]);

    let invalid = ErrorKind::InvalidArgument;
    assert_fails(Parametric::from_formulas(&["a*t", "b*t"]), invalid, "no value: a, b");
    assert_fails(Parametric::parse(&["t", "t"], &named("", "a=1")), invalid, "no formula holds it");
    assert_fails(Parametric::parse(&["t", "a"], &named("", "a=t")), invalid, "holds a parameter");
}

#[test]
fn two_readings_are_refused_with_both() {
    let cases = [
        ("1/2t", "`(1/2)*t` or as `1/(2*t)`"),
        ("e^2t", "`(e^2)*t` or as `e^(2*t)`"),
        ("sin t/2", "`sin(t)/2` or as `sin(t/2)`"),
        ("sin^-1(t)", "`arcsin` or as `1/sin`"),
        ("a + acos(t)", "`a*cos` or as `arccos`"),
        ("floor(t)", "no known function"),
    ];
    for (text, words) in cases {
        assert_fails(Parametric::from_formulas(&["t", text]), ErrorKind::Parse, words);
    }
}

#[test]
fn geomdl_files_are_read() {
    let curve = r#"{"shape": {"type": "curve", "count": 1, "data": [{"type": "spline", "rational": true,
        "dimension": 2, "degree": 2, "knotvector": [0, 0, 0, 1, 1, 1], "delta": 0.01,
        "control_points": {"points": [[1, 0], [1, 1], [0, 1]], "weights": [1, 1, 2]}}]}}"#;
    assert_all_near(
        &at(&Parametric::from_bytes(curve.as_bytes()).unwrap(), &[0.5]),
        &[0.6, 0.8],
        1e-15,
    );

    let surface = r#"{"shape": {"type": "surface", "count": 1, "data": [{"degree_u": 1, "degree_v": 2,
        "knotvector_u": [0, 0, 1, 1], "knotvector_v": [0, 0, 0, 1, 1, 1], "size_u": 2, "size_v": 3,
        "control_points": {"points": [[0,0,0], [0,1,0], [0,2,0], [1,0,0], [1,1,1], [1,2,2]]}}]}}"#;
    let read = |text: &str| Parametric::from_bytes(text.as_bytes());
    assert_all_near(&at(&read(surface).unwrap(), &[0.25, 0.75]), &[0.25, 1.5, 0.375], 1e-15);
    assert_fails(
        read(&surface.replace("\"size_u\": 2", "\"size_u\": 3")),
        ErrorKind::Parse,
        "size_u",
    );
    let trimmed = surface.replace("\"size_v\"", "\"trims\": {\"data\": [{}]}, \"size_v\"");
    assert_fails(read(&trimmed), ErrorKind::Unavailable, "trim curves");
}
