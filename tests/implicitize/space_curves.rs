//! Equations that cut out a space curve.

use zerolocus::ErrorKind;

use crate::common::assert_fails;
use crate::*;

const TWISTED_CUBIC: [&str; 3] = ["t", "t^2", "t^3"];
const TREFOIL: [&str; 3] = ["(2+cos(3*t))*cos(2*t)", "(2+cos(3*t))*sin(2*t)", "sin(3*t)"];

fn equations(model: &Implicit) -> Vec<Implicit> {
    (0..model.equation_count()).map(|index| model.equation(index).unwrap()).collect()
}

fn degrees(model: &Implicit) -> Vec<usize> {
    equations(model).iter().map(Implicit::degree).collect()
}

#[track_caller]
fn assert_equations(formulas: &[&str], expected: &[&str]) {
    let found: Vec<_> = equations(&implicitize(formulas)).iter().map(terms).collect();
    assert_eq!(found, expected.iter().map(|equation| parse(equation)).collect::<Vec<_>>());
}

#[test]
fn classical_ideals() {
    assert_equations(&TWISTED_CUBIC, &["x^2 - y", "x y - z", "y^2 - x z"]);
    assert_equations(&["t^2", "t^4", "t^6"], &["x^2 - y", "x y - z", "y^2 - x z"]);
    assert_equations(&["t", "2*t+1", "5"], &["2 x - y + 1", "z - 5"]);
    assert_equations(&["cos(t)", "sin(t)", "0"], &["z", "x^2 + y^2 - 1"]);
    let viviani = ["1+cos(2*t)", "sin(2*t)", "2*sin(t)"];
    assert_equations(&viviani, &["x^2 + y^2 - 2 x", "z^2 + 2 x - 4"]);
}

#[test]
fn lines_that_lower_degrees_leave_behind_are_cut_away() {
    // The quadric and cubics of this quintic all hold the y axis, which meets it four times.
    let quintic = ["t^4-5*t^2+4", "t", "t^5-5*t^3+4*t"];
    for model in [implicitize(&quintic), implicitize_with(&quintic, &numeric_mode()).unwrap()] {
        assert_eq!(degrees(&model).first(), Some(&2));
        assert!(largest_distance(&model, &points_on(&shape(&quintic), 0.1, 0.9, 20)) < 1e-8);
        assert!(largest_distance(&model, &[[0.0, 0.3, 0.0]]) > 0.1);
    }
}

#[test]
fn the_numeric_mode_finds_generators_of_the_same_degrees() {
    for curve in [TWISTED_CUBIC, TREFOIL, ["cos(t)", "sin(t)", "cos(t)+2"], ["t", "1-t", "3*t"]] {
        let model = implicitize_with(&curve, &numeric_mode()).unwrap();
        assert_eq!(degrees(&model), degrees(&implicitize(&curve)), "{curve:?}");
        assert!(largest_distance(&model, &points_on(&shape(&curve), -1.0, 1.0, 50)) < 1e-10);
    }
}

#[test]
fn too_low_a_degree_fails_exactly_and_approximates_numerically() {
    let mut low = options(|options| options.degree = Some(3));
    assert_fails(implicitize_with(&TREFOIL, &low), ErrorKind::InvalidArgument, "needs 5");
    low.mode = ImplicitizeMode::Numeric;
    let model = implicitize_with(&TREFOIL, &low).unwrap();
    assert_eq!((degrees(&model), model.report().converged), (vec![3, 3], Some(false)));
    assert!(model.report().max_distance.unwrap() > 1e-3 && !model.report().warnings.is_empty());
}
