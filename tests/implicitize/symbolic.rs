//! Substitutions, roots and constants. The expected equations are classical, or eliminated by hand.

use zerolocus::{ErrorKind, FormulaOptions, SymbolicEquation, Syntax};

use crate::common::{Scratch, assert_fails, assert_near};
use crate::*;

fn symbolic(formulas: &str) -> Result<SymbolicEquation> {
    SymbolicEquation::from_formulas(&[formulas], &FormulaOptions::default(), &CONTROL)
}

#[track_caller]
fn assert_symbolic(formulas: &str, expected: &str) {
    let equation = symbolic(formulas).unwrap();
    assert_eq!(equation.formula(Syntax::Portable).unwrap(), expected, "{formulas}");
    assert!(equation.is_irreducible(), "{formulas}");
}

#[test]
fn substitutions_make_formulas_rational() {
    assert_equation(&["cosh(t)", "sinh(t)"], "x^2 - y^2 - 1");
    assert_equation(&["sec(t)", "3*tan(t)"], "9 x^2 - y^2 - 9");
    assert_equation(&["2*cot(t)", "2*sin(t)^2"], "x^2 y + 4 y - 8");
    assert_equation(&["exp(2*t)", "exp(-t)"], "x y^2 - 1");
    assert_equation(&["(1/2)^t", "4^t"], "x^2 y - 1");
    assert_equation(&["log(t)", "log(t)^2"], "x^2 - y");
    assert_equation(&["t+sin(t)", "(t+sin(t))^2"], "x^2 - y");
    assert_equation(&["cosh(u)*cos(v)", "cosh(u)*sin(v)", "sinh(u)"], "x^2 + y^2 - z^2 - 1");
    assert_eq!(implicitize(&["exp(t)", "exp(2*t)", "exp(3*t)"]).equation_count(), 3);
}

#[test]
fn exact_constants_stay_exact() {
    assert_equation(&["cos(t)", "cos(t+pi/3)"], "4 x^2 - 4 x y + 4 y^2 - 3");
    assert_equation(&["sqrt(2)*cos(t)", "sin(t)"], "x^2 + 2 y^2 - 2");
    assert_equation(&["cos(t+1)", "sin(t+1)"], "x^2 + y^2 - 1");
    assert_equation(&["cos(t+pi/7)", "sin(t+pi/7)"], "x^2 + y^2 - 1");
    assert_symbolic("t, sqrt(3)*t^2+1", "sqrt(3)*x^2 - y + 1");
    assert_symbolic("t, pi*t^5", "pi*x^5 - y");
    assert_symbolic("cos(t), cos(t+pi/4)", "2*x^2 - 2*sqrt(2)*x*y + 2*y^2 - 1");
}

#[test]
fn irrational_coefficients_are_rounded_last() {
    let model = implicitize(&["1000000*sqrt(2)+cos(t)", "pi*sin(t)"]);
    assert!(model.exact().is_none() && model.report().warnings.is_empty());
    let point = [1e6 * 2f64.sqrt() + 0.6, std::f64::consts::PI * 0.8, 0.0];
    assert!(largest_distance(&model, &[point]) < 1e-9);
    let quintic = implicitize(&["t", "pi*t^5"]);
    assert!(largest_distance(&quintic, &[[10.0, std::f64::consts::PI * 1e5, 0.0]]) < 1e-13);
}

#[test]
fn roots_give_the_irreducible_equation() {
    assert_equation(&["t", "sqrt(1-(t-50)^2)"], "x^2 + y^2 - 100 x + 2499");
    assert_equation(&["t", "t^(1/3)"], "y^3 - x");
    assert_equation(&["sqrt(1+t)", "sqrt(1-t)"], "x^2 + y^2 - 2");
    assert_equation(&["t", "sqrt(1+sqrt(t))"], "y^4 - 2 y^2 - x + 1");
    assert_equation(&["u", "v", "sqrt(1-u^2-v^2)"], "x^2 + y^2 + z^2 - 1");
    // The offset of a circle is one circle, and those of a parabola and an ellipse have degree 6 and 8.
    let speed = "sqrt(cos(t)^2+sin(t)^2)";
    assert_equation(
        &[&format!("cos(t)+cos(t)/{speed}"), &format!("sin(t)+sin(t)/{speed}")],
        "x^2 + y^2 - 4",
    );
    let parabola = ["t-2*t/sqrt(1+4*t^2)", "t^2+1/sqrt(1+4*t^2)"];
    let ellipse = [
        "2*cos(t)+0.3*cos(t)/sqrt(4*sin(t)^2+cos(t)^2)",
        "sin(t)+0.6*sin(t)/sqrt(4*sin(t)^2+cos(t)^2)",
    ];
    for (offset, degree) in [(parabola, 6), (ellipse, 8)] {
        let model = implicitize(&offset);
        assert!(
            model.degree() == degree
                && model.exact().is_some()
                && model.report().warnings.is_empty()
        );
        assert!(largest_distance(&model, &points_on(&shape(&offset), 1.0, 1.4, 20)) < 1e-9);
    }
}

#[test]
fn branches_are_reported_or_chosen_by_the_domain() {
    let both = implicitize(&["t", "abs(t)"]);
    assert_eq!(terms(&both), parse("x^2 - y^2"));
    assert!(both.report().warnings[0].contains("several branches"));
    assert!(!symbolic("t, abs(t)").unwrap().is_irreducible());
    let right = shape(&["t", "abs(t)"]).with_domain(&[[0.0, 1.0]]).unwrap();
    assert_eq!(
        Implicit::from_parametric(&right, &Default::default(), &CONTROL).unwrap().degree(),
        1
    );
}

#[test]
fn symbolic_constants() {
    assert_symbolic("a*cos(t), b*sin(t)", "b^2*x^2 + a^2*y^2 - a^2*b^2");
    assert_symbolic("3*a*t/(1+t^3), 3*a*t^2/(1+t^3)", "x^3 + y^3 - 3*a*x*y");
    assert_symbolic("h + r cos(t), k + r sin(t)", "x^2 + y^2 - 2*h*x - 2*k*y + h^2 + k^2 - r^2");
    assert_symbolic("t, sqrt(r^2 - t^2)", "x^2 + y^2 - r^2");
    assert_symbolic("t*cos(α), t*sin(α)", "sin(α)*x - cos(α)*y");
    assert_symbolic("a/t + t^2, t", "y^3 - x*y + a");
    let torus = symbolic("(R+r*cos(v))*cos(u), (R+r*cos(v))*sin(u), r*sin(v)").unwrap();
    assert_eq!(
        (torus.degree(), torus.term_count(), torus.constants()),
        (4, 15, &["R", "r"].map(String::from)[..])
    );
    assert_eq!(
        terms(&torus.implicit(&["R=3", "r=1"], &CONTROL).unwrap()),
        terms(&implicitize(&TORUS))
    );
}

#[test]
fn special_values_give_their_own_least_degree() {
    let limacon = symbolic("(b + a*cos(t))*cos(t), (b + a*cos(t))*sin(t)").unwrap();
    assert_eq!(limacon.degree(), 4);
    assert_eq!(terms(&limacon.implicit(&["a=0, b=2"], &CONTROL).unwrap()), parse("x^2 + y^2 - 4"));
    let root = limacon.implicit(&["a=0, b=sqrt(2)"], &CONTROL).unwrap();
    assert_near(largest_distance(&root, &[[1.0, 1.0, 0.0]]), 0.0, 1e-15);
    assert_fails(limacon.implicit(&["a=1"], &CONTROL), ErrorKind::InvalidArgument, "no value: b");
}

#[test]
fn hypersurfaces_in_more_dimensions() {
    let sphere = "r*cos(s), r*sin(s)*cos(t), r*sin(s)*sin(t)*cos(u), r*sin(s)*sin(t)*sin(u)";
    assert_symbolic(sphere, "x^2 + y^2 + z^2 + w^2 - r^2");
    assert_symbolic("s*u, s*v, t*u, t*v, s+t+u+v", "x1*x4 - x2*x3");
}

#[test]
fn every_syntax_is_printed() {
    let equation = symbolic("t, sqrt(2)*β*t^2").unwrap();
    assert_eq!(equation.formula(Syntax::Python).unwrap(), "β*sqrt(2)*x**2 - y");
    assert_eq!(equation.formula(Syntax::Matlab).unwrap(), "beta.*sqrt(2).*x.^2 - y");
}

#[test]
fn formulas_with_no_equation_are_refused() {
    assert_fails(symbolic("a*(t-sin(t)), a*(1-cos(t))"), ErrorKind::Unavailable, "algebraic");
    assert_fails(symbolic("a*t, t^2, t^3"), ErrorKind::Unavailable, "several equations");
    assert_fails(symbolic("a*(u+v), (u+v)^2, 1"), ErrorKind::Degenerate, "collapses to a curve");
    assert_fails(
        implicitize_with(&["t", "sqrt(-1-t^2)"], &Default::default()),
        ErrorKind::NotFinite,
        "real",
    );
}

#[test]
fn the_command_prints_constants_and_takes_their_values() {
    let scratch = Scratch::new();
    assert_eq!(scratch.run("implicitize a*cos(t) -b*sin(t)").trim(), "b^2*x^2 + a^2*y^2 - a^2*b^2");
    assert_eq!(scratch.run("implicitize t,pi*t^2 --syntax matlab").trim(), "pi.*x.^2 - y");
    assert_eq!(scratch.run("implicitize s*q q^2 --parameters q").trim(), "x^2 - s^2*y");
    assert_eq!(
        scratch.run("implicitize a*cos(t) b*sin(t) --constants a=2,b=1").trim(),
        "x^2 + 4*y^2 - 4"
    );
    assert!(scratch.run_failing("implicitize a*t t^2 -o model.json").contains("--constants"));
}
