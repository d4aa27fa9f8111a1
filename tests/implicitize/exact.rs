//! Exact equations of formulas. The expected ones are classical, or eliminated by hand.

use zerolocus::{ErrorKind, ImplicitizeMode};

use crate::common::assert_fails;
use crate::*;

#[test]
fn plane_curves() {
    assert_equation(&["3*t/(t^3+1)", "3*t^2/(t^3+1)"], "x^3 + y^3 - 3 x y");
    assert_equation(&["cos(t)", "sin(2*t)"], "4 x^4 - 4 x^2 + y^2");
    assert_equation(&["t^2+1", "t^3+t"], "x^3 - x^2 - y^2");
    assert_equation(&["0.84*t", "t^2"], "625 x^2 - 441 y");
    assert_equation(&["t^100", "t^101"], "x^101 - y^100");
}

#[test]
fn multiple_tracing_and_common_factors_leave_the_least_degree() {
    assert_equation(&["2*cos(2*t)", "sin(2*t)"], "x^2 + 4 y^2 - 4");
    assert_equation(&["t^2", "t^4"], "x^2 - y");
    assert_equation(&["(t^2-1)/(t-1)", "(t^3-1)/(t-1)"], "x^2 - x - y + 1");
    assert_equation(&["u^20", "v^20", "u*v"], "z^20 - x y");
    assert_equation(&["u^2+v^2", "u*v", "(u+v)^4"], "x^2 + 4 x y + 4 y^2 - z");
}

#[test]
fn a_cubic_that_covers_a_segment_three_times_gives_its_line() {
    let net = zerolocus::Points::new(&[1.0, 1.0, 0.0, 0.0, 3.0, 3.0, 2.0, 2.0], 2).unwrap();
    let cubic = Parametric::from_bezier(net, None, &[3]).unwrap();
    let model = Implicit::from_parametric(&cubic, &Default::default(), &CONTROL).unwrap();
    assert_eq!(terms(&model), parse("x - y"));
}

#[test]
fn an_equation_may_be_one_variable() {
    assert_equation(&["t^2", "0"], "y");
    assert_equation(&["0", "1/t"], "x");
    assert_equation(&["u", "v^3", "0"], "z");
    assert_equation(&["u", "3", "v"], "y - 3");
    let dense = options(|options| options.degree = Some(3));
    assert_eq!(terms(&implicitize_with(&["t^2", "0"], &dense).unwrap()), parse("y"));
}

#[test]
fn surfaces() {
    let sphere = ["2*u/(1+u^2+v^2)", "2*v/(1+u^2+v^2)", "(1-u^2-v^2)/(1+u^2+v^2)"];
    assert_equation(&sphere, "x^2 + y^2 + z^2 - 1");
    assert_equation(&["u*v", "u", "v^2"], "y^2 z - x^2");
    let steiner = ["u/(1+u^2+v^2)", "v/(1+u^2+v^2)", "u*v/(1+u^2+v^2)"];
    assert_equation(&steiner, "x^2 y^2 + x^2 z^2 + y^2 z^2 - x y z");
    let torus =
        "x^4 + y^4 + z^4 + 2 x^2 y^2 + 2 x^2 z^2 + 2 y^2 z^2 - 20 x^2 - 20 y^2 + 16 z^2 + 64";
    assert_equation(&TORUS, torus);
}

#[test]
fn enneper_has_23_terms_of_degree_9() {
    let model = implicitize(&ENNEPER);
    assert_eq!((model.degree(), terms(&model).len()), (9, 23));
    assert_eq!((&*terms(&model)[&[0, 0, 9]], &*terms(&model)[&[6, 0, 0]]), ("64", "-19683"));
    assert!(largest_distance(&model, &points_on(&shape(&ENNEPER), 0.3, 1.5, 50)) < 1e-6);
}

#[test]
fn closed_shapes_are_negative_inside() {
    for sign in ["", "-"] {
        let ellipse = implicitize(&[&format!("5{sign}+2*cos(t)"), &format!("{sign}sin(t)+cos(t)")]);
        assert!(value_and_slope(&ellipse, [5.0, 0.0, 0.0]).0 < 0.0);
        assert!(value_and_slope(&ellipse, [0.0, 0.0, 0.0]).0 > 0.0);
    }
    let torus = implicitize(&TORUS);
    assert!(value_and_slope(&torus, [3.0, 0.0, 0.0]).0 < 0.0);
    assert!(value_and_slope(&torus, [0.0, 0.0, 0.0]).0 > 0.0);
    let extent = torus.extent().unwrap();
    for (axis, reach) in [4.0, 4.0, 1.0].into_iter().enumerate() {
        common::assert_near(extent.lower[axis], -reach, 1e-2);
        common::assert_near(extent.upper[axis], reach, 1e-2);
    }
}

#[test]
fn the_doubles_serve_far_from_the_origin_and_on_unbounded_shapes() {
    let far = ["1000000+0.5*cos(t)", "2000000+0.1*sin(2*t)"];
    assert!(largest_distance(&implicitize(&far), &points_on(&shape(&far), 0.1, 1.4, 50)) < 1e-8);
    for unbounded in [["t", "t^2"], ["t", "1/t"], ["3*t/(t^3+1)", "3*t^2/(t^3+1)"]] {
        let size = implicitize(&unbounded).extent().unwrap().diagonal();
        assert!((1.0..50.0).contains(&size), "{unbounded:?}: {size}");
    }
    let steep = shape(&["t^40", "t^41"]).with_domain(&[[0.0, 1.0]]).unwrap();
    let model = Implicit::from_parametric(&steep, &Default::default(), &CONTROL).unwrap();
    assert_eq!(model.extent().unwrap().upper, [1.0, 1.0, 0.0]);
}

#[test]
fn unlucky_primes_change_nothing() {
    // The product of the four largest primes below 2²³, which are the first ones used.
    let bad = [8_388_593u128, 8_388_587, 8_388_581, 8_388_571].iter().product::<u128>();
    assert_equation(&["t", &format!("{bad}*t^3+t")], &format!("{bad} x^3 + x - y"));
    assert_equation(&["t", &format!("t^3+{bad}*t")], &format!("x^3 + {bad} x - y"));
    assert_equation(&["t", &format!("t^2/{bad}")], &format!("x^2 - {bad} y"));
    assert_equation(&[&format!("u+{bad}*v"), "u", "v"], &format!("x - y - {bad} z"));
    assert_equation(&["u", "v", &format!("{bad}*u^2*v^2+u")], &format!("{bad} x^2 y^2 + x - z"));
    // Modulo these primes the curve is a parabola traced twice, and the surface collapses.
    assert_eq!(implicitize(&[&format!("t^2+{bad}*t"), "t^4"]).degree(), 4);
    assert_equation(&[&format!("u+{bad}*v"), "u", "u^2"], "y^2 - z");
}

#[test]
fn collapsed_shapes_are_named() {
    for mode in [ImplicitizeMode::Exact, ImplicitizeMode::Numeric] {
        let run = |formulas: &[&str]| implicitize_with(formulas, &options(|o| o.mode = mode));
        let degenerate = ErrorKind::Degenerate;
        assert_fails(run(&["u+v", "(u+v)^2", "1"]), degenerate, "surface collapses to a curve");
        assert_fails(run(&["cos(u)", "sin(u)", "0*v"]), degenerate, "surface collapses to a curve");
        assert_fails(run(&["1+0*u", "2+0*v", "3"]), degenerate, "surface collapses to a point");
        assert_fails(run(&["1+0*t", "2"]), degenerate, "curve collapses to a point");
    }
}

#[test]
fn a_model_holds_no_irrational_coefficient_exactly() {
    let exact = options(|options| options.mode = ImplicitizeMode::Exact);
    assert_fails(
        implicitize_with(&["t", "sqrt(2)*t^2"], &exact),
        ErrorKind::Unavailable,
        "numeric",
    );
}

#[test]
fn a_degree_past_the_limit_is_refused() {
    let formulas = ["u^9+v", "v^9+u", "(u+2*v)^9+u*v"];
    assert_fails(implicitize_with(&formulas, &Default::default()), ErrorKind::LimitExceeded, "64");
}
