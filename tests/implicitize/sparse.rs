//! The direct methods, against interpolation and against known equations.

use crate::*;

#[test]
fn sparse_maps_of_high_degree() {
    assert_equation(&["t^251", "t^256"], "x^256 - y^251");
    assert_equation(&["t^200", "2*t^250"], "16 x^5 - y^4");
    assert_equation(&["t^-30", "t^70+1"], "x^7 y^3 - 3 x^7 y^2 + 3 x^7 y - x^7 - 1");
    assert_equation(&["u", "v", "u^31*v^31+u+v"], "x^31 y^31 + x + y - z");
    assert_equation(&["sqrt(2)*t^61", "t^64"], "x^64 - 4294967296 y^61");
    assert_equation(&["u^9", "v", "u^10*v"], "x^10 y^9 - z^9");
}

#[test]
fn monomial_curves_have_herzogs_generators() {
    let generators = |formulas: [&str; 3]| {
        let model = implicitize(&formulas);
        (0..model.equation_count())
            .map(|index| terms(&model.equation(index).unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        generators(["t^67", "t^71", "t^73"]),
        ["x z^2 - y^3", "x^25 - y^2 z^21", "x^24 y - z^23"].map(parse)
    );
    assert_eq!(generators(["t^6", "t^10", "t^15"]).len(), 2);
    assert_eq!(generators(["2*t^4", "t^6/3", "t^9"]), ["x^3 - 72 y^2", "27 y^3 - z^2"].map(parse));
    assert_eq!(generators(["t", "t^20+t", "t^30"]), ["x^20 + x - y", "x^30 - z"].map(parse));
}

#[test]
fn direct_methods_agree_with_interpolation() {
    let mut generator = fastrand::Rng::with_seed(3);
    let dense = options(|options| options.degree = Some(14));
    for round in 0..60 {
        let size = if round % 2 == 0 { 9 } else { 1 << 40 };
        let degree = 1 + round % 14;
        let mut polynomial = |count: usize| {
            let terms = (0..count).map(|_| {
                format!("{:+}*t^{}", generator.i64(-size..=size), generator.usize(..degree))
            });
            format!("(t^{degree}{})", terms.collect::<String>())
        };
        let formulas = match degree {
            ..8 => [(); 2].map(|()| polynomial(degree) + &format!("/(t^{degree}+t+7)")),
            _ => [polynomial(2), polynomial(1) + "+t"],
        };
        let texts = formulas.each_ref().map(String::as_str);
        if let Ok(interpolated) = implicitize_with(&texts, &dense) {
            assert_eq!(terms(&implicitize(&texts)), terms(&interpolated), "{formulas:?}");
        }
    }
}
