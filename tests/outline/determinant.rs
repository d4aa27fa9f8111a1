use zerolocus::{Control, ErrorKind};

use super::common::{assert_fails, assert_near};
use super::*;

fn of_rows(rows: &[[f64; 4]]) -> Implicit {
    determinant_form(&Outline::new([0.0; 2], rows.to_vec()).unwrap())
}

fn blob(harmonics: usize) -> Outline {
    Outline::from_points(plane(&rough_blob(300, 5)), harmonics, &CONTROL).unwrap()
}

#[test]
fn an_ellipse_traced_twice_is_not_squared() {
    let model = of_rows(&[[0.0; 4], [2.0, 0.0, 0.0, 1.0]]);
    assert_equation(&model, &[([2, 0], 1.0), ([0, 2], 4.0), ([0, 0], -4.0)], |_| 0.0);
}

#[test]
fn one_harmonic_gives_the_axes_of_its_ellipse() {
    let ellipse = of_rows(&[[3.0, 0.0, 0.0, 2.0]]).ellipsoid().unwrap();
    assert!((ellipse.semi_axes()[0] - 3.0).abs() + (ellipse.semi_axes()[1] - 2.0).abs() < 1e-14);
}

#[test]
fn a_flat_top_harmonic_gives_the_figure_eight() {
    let model = of_rows(&[[1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 1.0]]);
    assert_equation(&model, &[([4, 0], 4.0), ([2, 0], -4.0), ([0, 2], 1.0)], |_| 0.0);
    let scale = model.expanded(&CONTROL).unwrap().coefficient([0, 2, 0]);
    let jet = model.jets(plane(&[0.5, 0.25]), &CONTROL).unwrap()[0];
    let got = [
        jet.value,
        jet.gradient[0],
        jet.gradient[1],
        jet.hessian[0][0],
        jet.hessian[0][1],
        jet.hessian[1][1],
    ];
    for (got, expected) in got.into_iter().zip([-0.6875, -2.0, 0.5, 4.0, 0.0, 2.0]) {
        assert_near(got / scale, expected, 1e-12);
    }
    assert_eq!(model.sides(plane(&[0.5, 0.0, 0.0, 0.5, 0.0, 0.0]), &CONTROL).unwrap(), [-1, 1, 0]);
}

#[test]
fn a_loop_inside_a_loop_is_outside() {
    // The limaçon e^{it} + e^{2it} winds twice round (−0.5, 0).
    let model = of_rows(&[[1.0, 0.0, 0.0, 1.0], [1.0, 0.0, 0.0, 1.0]]);
    let probes = [-0.5, 0.0, 1.0, 0.0, 3.0, 0.0];
    assert_eq!(model.sides(plane(&probes), &CONTROL).unwrap(), [1, -1, 1]);
    let values = model.evaluate(plane(&probes), &CONTROL).unwrap();
    assert!(values[0] > 0.0 && values[1] < 0.0 && values[2] > 0.0);
}

/// Harmonics that fall off geometrically, where an unscaled determinant in doubles is noise.
fn smooth(harmonics: i32) -> Outline {
    let row = |k: i32| {
        [1.0, 0.3 * f64::from(k).sin(), -0.2, 0.8 * f64::from(k).cos()].map(|v| v * 0.3f64.powi(k))
    };
    Outline::new([0.0; 2], (0..harmonics).map(row).collect()).unwrap()
}

#[test]
fn points_a_hair_from_the_curve_are_told_apart() {
    for outline in [blob(2), blob(20), blob(50), blob(128), smooth(25)] {
        let model = determinant_form(&outline);
        let at = |t: f64| outline.evaluate(&[t], &CONTROL).unwrap();
        for t in (0..8).map(|k| 0.77 * f64::from(k)) {
            let (on, before, after) = (at(t), at(t - 1e-7), at(t + 1e-7));
            let length = (after[0] - before[0]).hypot(after[1] - before[1]);
            let outward = [(after[1] - before[1]) / length, (before[0] - after[0]) / length];
            let pair =
                [1e-10, -1e-10].map(|step| [on[0] + step * outward[0], on[1] + step * outward[1]]);
            let pair = plane(pair.as_flattened());
            assert_eq!(model.sides(pair, &CONTROL).unwrap(), [1, -1]);
            let values = model.evaluate(pair, &CONTROL).unwrap();
            assert!(values[0] > 0.0 && values[1] < 0.0, "{values:?}");
            let normal = model.normals(plane(&on), &CONTROL).unwrap();
            assert_near(normal[0] * outward[1] - normal[1] * outward[0], 0.0, 1e-6);
        }
    }
}

/// The recursion in doubles and the expansion modulo primes share no arithmetic.
#[test]
fn the_expansion_is_the_function_that_is_evaluated() {
    for outline in [blob(1), blob(7), blob(20), smooth(12)] {
        let model = determinant_form(&outline);
        let expansion =
            Implicit::new(*model.frame(), model.polynomial(&CONTROL).unwrap().clone()).unwrap();
        // Near the centre the terms of the expansion do not cancel.
        let probes =
            [[0.011, -0.007, 0.0], [-0.004, 0.009, 0.0]].map(|local| model.frame().to_world(local));
        let probes = probes.map(|point| [point[0], point[1]]);
        let jets = |model: &Implicit| model.jets(plane(probes.as_flattened()), &CONTROL).unwrap();
        for (got, expected) in jets(&model).into_iter().zip(jets(&expansion)) {
            assert_near(got.value / expected.value, 1.0, 1e-9);
            assert_near(got.gradient[1] / expected.gradient[1], 1.0, 1e-8);
            assert_near(got.hessian[0][1] / expected.hessian[0][1], 1.0, 1e-7);
        }
    }
}

/// `e^{it} + ε·e^{int}` has the leading form `(x² + y²)ⁿ`, however small ε is.
#[test]
fn a_nearly_circular_outline_expands_exactly() {
    let mut rows = vec![[0.0; 4]; 20];
    (rows[0], rows[19]) = ([1.0, 0.0, 0.0, 1.0], [1e-6, 0.0, 0.0, 1e-6]);
    let model = of_rows(&rows);
    let polynomial = model.polynomial(&CONTROL).unwrap();
    let mut binomial = 1.0;
    for k in 0..=20 {
        let ratio =
            polynomial.coefficient([2 * k, 40 - 2 * k, 0]) / polynomial.coefficient([0, 40, 0]);
        assert_near(ratio / binomial, 1.0, 1e-15);
        binomial = binomial * (20 - k) as f64 / (k + 1) as f64;
    }
}

#[test]
fn far_points_are_outside() {
    let model = determinant_form(&blob(12));
    let far = [1e3, 5.0, -1e30, 1e30, 1e300, -1e308];
    assert_eq!(model.sides(plane(&far), &CONTROL).unwrap(), [1; 3]);
    assert!(model.evaluate(plane(&far), &CONTROL).unwrap().iter().all(|&value| value > 0.0));
}

#[test]
fn expansion_can_be_cancelled_and_does_not_depend_on_threads() {
    let (model, copy) = (determinant_form(&blob(9)), determinant_form(&blob(9)));
    assert_fails(
        model.polynomial(&Control::new().with_progress(|_| false)),
        ErrorKind::Cancelled,
        "cancelled",
    );
    assert_eq!(
        model.polynomial(&Control::new().with_threads(3)).unwrap(),
        copy.polynomial(&CONTROL).unwrap()
    );
    assert_fails(
        determinant_form(&blob(65)).polynomial(&CONTROL),
        ErrorKind::LimitExceeded,
        "64 harmonics",
    );
}
