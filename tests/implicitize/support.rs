//! Predicted supports, and the caller's own.

use zerolocus::ErrorKind;

use crate::common::assert_fails;
use crate::*;

const CIRCLE: [&str; 2] = ["cos(t)", "sin(t)"];

fn predicted(formulas: &[&str]) -> Vec<Exponent> {
    shape(formulas).predicted_support(&CONTROL).unwrap()
}

fn with_support(formulas: &[&str], support: &[Exponent]) -> Result<Implicit> {
    implicitize_with(formulas, &options(|options| options.support = Some(support.to_vec())))
}

/// A sum of a few random terms, each a product of powers of the variables.
fn sparse_polynomial(generator: &mut fastrand::Rng, variables: &[&str], highest: u32) -> String {
    let terms = (0..generator.usize(1..=3)).map(|_| {
        let powers = variables.iter().map(|name| format!("*{name}^{}", generator.u32(0..=highest)));
        let powers: String = powers.collect();
        format!("+{}{powers}", generator.u32(1..=3))
    });
    format!("(0{})", terms.collect::<String>())
}

#[test]
fn the_folium_has_the_triangle_of_its_terms() {
    let triangle = [[1, 1, 0], [3, 0, 0], [2, 1, 0], [1, 2, 0], [0, 3, 0]];
    assert_eq!(predicted(&["3*t/(t^3+1)", "3*t^2/(t^3+1)"]), triangle);
    assert_eq!(predicted(&["t^4", "t^6"]), [[0, 2, 0], [3, 0, 0]]);
}

#[test]
fn a_plane_curves_prediction_is_its_newton_polygon() {
    let mut generator = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let mut part = || sparse_polynomial(&mut generator, &["t"], 5);
        let formulas = [format!("t^6*{}/{}", part(), part()), format!("{}^2/{}", part(), part())];
        let formulas = [&*formulas[0], &*formulas[1]];
        let dense = options(|options| options.degree = Some(24));
        let held: Vec<_> =
            terms(&implicitize_with(&formulas, &dense).unwrap()).into_keys().collect();
        let support = predicted(&formulas);
        for (a, b) in (-12..=12).flat_map(|a| (-12..=12).map(move |b| (a, b))) {
            let reach =
                |set: &[Exponent]| set.iter().map(|e| a * e[0] as i32 + b * e[1] as i32).max();
            assert_eq!(reach(&support), reach(&held), "{formulas:?}");
        }
    }
}

#[test]
fn ennepers_prediction_is_under_half_of_the_dense_support() {
    let (support, model) = (predicted(&ENNEPER), implicitize(&ENNEPER));
    assert!((65..=110).contains(&support.len()), "{}", support.len());
    assert_eq!(model.report().support, support);
    assert!(terms(&model).keys().all(|exponent| support.contains(exponent)));
}

#[test]
fn a_surfaces_prediction_holds_its_equation() {
    let mut generator = fastrand::Rng::with_seed(2);
    for _ in 0..100 {
        let mut part = || sparse_polynomial(&mut generator, &["u", "v"], 2);
        let bottom = part();
        let formulas = [(); 3].map(|()| format!("{}/{bottom}", part()));
        let formulas = formulas.each_ref().map(String::as_str);
        match implicitize_with(&formulas, &options(|options| options.degree = Some(8))) {
            Err(error) => assert_eq!(error.kind(), ErrorKind::Degenerate, "{formulas:?}"),
            Ok(model) => {
                let support = predicted(&formulas);
                assert!(terms(&model).keys().all(|term| support.contains(term)), "{formulas:?}");
                assert_eq!(support.last().unwrap().iter().sum::<usize>(), model.degree());
            }
        }
    }
}

#[test]
fn find_impl_picks_the_equation_from_a_larger_kernel() {
    // The kernel in degree 5 is the circle times each of the ten monomials up to degree 3.
    let model = implicitize_with(&CIRCLE, &options(|options| options.degree = Some(5))).unwrap();
    assert_eq!(terms(&model), parse("x^2 + y^2 - 1"));
    let report = model.report();
    assert_eq!(
        (report.support.len(), report.rank, report.kernel_dimension),
        (21, Some(11), Some(10))
    );
}

#[test]
fn find_impl_divides_out_a_monomial() {
    // A box away from the origin holds the circle only times x²y, x³y, x²y² and x³y².
    let support: Vec<_> = (2..=5).flat_map(|i| (1..=4).map(move |j| [i, j, 0])).collect();
    let model = with_support(&CIRCLE, &support).unwrap();
    assert_eq!((terms(&model), model.report().kernel_dimension), (parse("x^2 + y^2 - 1"), Some(4)));
}

#[test]
fn a_support_or_degree_without_the_equation_is_an_error() {
    let invalid = ErrorKind::InvalidArgument;
    assert_fails(
        with_support(&CIRCLE, &[[0; 3], [2, 0, 0], [0, 1, 0]]),
        invalid,
        "holds no equation",
    );
    assert_fails(with_support(&["t", "t"], &[[2, 0, 0], [0, 2, 0]]), invalid, "further factor");
    assert_fails(with_support(&CIRCLE, &[]), invalid, "holds no equation");
    assert_fails(with_support(&CIRCLE, &[[0, 0, 1]]), invalid, "power of z");
    assert_fails(with_support(&CIRCLE, &[[usize::MAX, 1, 0]]), ErrorKind::LimitExceeded, "support");
    assert_fails(with_support(&["t", "t^2", "t^3"], &[[1, 0, 0]]), invalid, "space curve");
    let low = options(|options| options.degree = Some(8));
    assert_fails(implicitize_with(&ENNEPER, &low), invalid, "whose degree is 9");
}
