use zerolocus::{Coordinates, ErrorKind, Syntax};

use super::common::{Scratch, assert_fails, assert_near};
use super::*;

#[test]
fn a_moved_point_keeps_its_side_and_value() {
    let shift = [3.0, -20.0, 0.5];
    for model in every_kind() {
        let dimension = model.dimension();
        let moved = model.transformed(SKEW, shift, &CONTROL).unwrap();
        let before = random_numbers(30 * dimension, 7);
        let image =
            |p: &[f64], k: usize| shift[k] + (0..dimension).map(|c| SKEW[k][c] * p[c]).sum::<f64>();
        let after: Vec<_> = before
            .chunks(dimension)
            .flat_map(|p| (0..dimension).map(move |k| image(p, k)))
            .collect();
        assert_eq!(sides(&moved, &after), sides(&model, &before));
        let (got, expected) = (values(&moved, &after), values(&model, &before));
        // An exact equation is rounded afresh, which may change its scale.
        let scale = if model.exact().is_some() { got[0] / expected[0] } else { 1.0 };
        got.iter()
            .zip(expected)
            .for_each(|(got, expected)| assert_near(got / expected, scale, 1e-8));
    }
}

#[test]
fn an_exact_equation_stays_exact() {
    // A quarter turn and a stretch: the ellipse with centre (0.1, 0) and semi-axes 2 and 1.
    let matrix = [[0.0, -2.0, 0.0], [1.0, 0.0, 0.0], [0.0; 3]];
    let ellipse = parse(CIRCLE).transformed(matrix, [0.1, 0.0, 0.0], &CONTROL).unwrap();
    let formula = ellipse.formula(Syntax::Portable, Coordinates::Local, &CONTROL).unwrap();
    assert_eq!(formula, "100*x^2 + 400*y^2 - 20*x - 399");
}

#[test]
fn the_expansion_in_the_callers_coordinates_is_the_same_function() {
    let cycle = [[0.0, 0.0, 2.0], [3.0, 0.0, 0.0], [0.0, 0.5, 0.0]];
    let cycled = Implicit::new(
        Frame::new(3, [0.5; 3], cycle).unwrap(),
        random_model(3, 3, 1).polynomial(&CONTROL).unwrap().clone(),
    );
    for model in [random_model(2, 6, 8), random_model(3, 5, 9), cycled.unwrap()] {
        let expanded = model.expanded(&CONTROL).unwrap().clone();
        let plain = Implicit::new(Frame::identity(model.dimension()).unwrap(), expanded).unwrap();
        let probes = random_numbers(60, 10);
        values(&plain, &probes)
            .iter()
            .zip(values(&model, &probes))
            .for_each(|(a, b)| assert_near(*a, b, 1e-12));
    }
}

#[test]
fn a_singular_map_is_refused() {
    let result =
        parse(CIRCLE).transformed([[1.0, 2.0, 0.0], [2.0, 4.0, 0.0], [0.0; 3]], [0.0; 3], &CONTROL);
    assert_fails(result, ErrorKind::Degenerate, "cannot be inverted");
}

#[test]
fn the_command_moves_a_model() {
    let scratch = Scratch::new();
    scratch.write("circle.json", CIRCLE);
    scratch.run("transform circle.json --matrix 2,0,0,2 --shift -1,0 -o moved.json");
    assert_eq!(scratch.run("equation moved.json"), "x^2 + y^2 + 2*x - 3\n");
    assert!(
        scratch
            .run_failing("transform circle.json --shift 1,2,3 -o moved.json")
            .contains("2 numbers")
    );
}
