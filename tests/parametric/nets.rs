//! Bézier patches, NURBS and joined models.

use fastrand::Rng;
use zerolocus::{Control, ErrorKind, Implicit, Parametric, Points};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::{assert_all_near, assert_rational_form_agrees, at};

fn points(coordinates: &[f64], dimension: usize) -> Points<'_> {
    Points::new(coordinates, dimension).unwrap()
}

#[test]
fn nets_follow_their_layout() {
    // Both are (u, v, uv).
    let tensor = [0., 0., 0., 0., 0.5, 0., 0., 1., 0., 1., 0., 0., 1., 0.5, 0.5, 1., 1., 1.];
    let triangle = [0., 0., 0., 0., 0.5, 0., 0., 1., 0., 0.5, 0., 0., 0.5, 0.5, 0.5, 1., 0., 0.];
    let tensor = Parametric::from_bezier(points(&tensor, 3), None, &[1, 2]).unwrap();
    let triangle = Parametric::from_triangle(points(&triangle, 3), None, 2).unwrap();
    let model = Parametric::join(&[tensor, triangle]).unwrap();
    for patch in 0..2 {
        assert_all_near(
            &model.evaluate(patch, &[0.2, 0.7], &CONTROL).unwrap(),
            &[0.2, 0.7, 0.14],
            1e-15,
        );
        assert_rational_form_agrees(&model.span(patch).unwrap(), &[0.2, 0.7]);
    }
    assert_fails(model.evaluate(2, &[], &CONTROL), ErrorKind::InvalidArgument, "0 to 1");
}

#[test]
fn a_nurbs_circle_is_round_at_any_scale() {
    let corners = [1., 0., 1., 1., 0., 1., -1., 1., -1., 0., -1., -1., 0., -1., 1., -1., 1., 0.];
    let knots = [0., 0., 0., 1., 1., 2., 2., 3., 3., 4., 4., 4.];
    for scale in [1.0, 1e300, 1e-300] {
        let weights: Vec<f64> = (0..9).map(|k| scale * 0.5f64.sqrt().powi(k % 2)).collect();
        let net = corners.map(|entry| entry * scale);
        let circle =
            Parametric::from_nurbs(points(&net, 2), Some(&weights), &[2], &[&knots]).unwrap();
        assert_eq!((circle.patch_count(), circle.span_count()), (1, 4));
        let parameters: Vec<f64> = (0..=1000).map(|k| f64::from(k) / 250.0).collect();
        let all = circle.evaluate(0, &parameters, &Control::new().with_threads(2)).unwrap();
        assert_eq!(all, at(&circle, &parameters));
        all.chunks(2).for_each(|point| assert_near(point[0].hypot(point[1]) / scale, 1.0, 1e-15));
    }
}

/// The B-spline by its recursive definition.
fn basis(knots: &[f64], t: f64) -> f64 {
    let last = knots.len() - 1;
    if last == 1 {
        return f64::from(knots[0] <= t && t < knots[1]);
    }
    let ratio = |top: f64, bottom: f64| if bottom == 0.0 { 0.0 } else { top / bottom };
    ratio(t - knots[0], knots[last - 1] - knots[0]) * basis(&knots[..last], t)
        + ratio(knots[last] - t, knots[last] - knots[1]) * basis(&knots[1..], t)
}

#[test]
fn unclamped_surfaces_with_repeated_knots_split_into_their_spans() {
    let along_u = [-3.0, -2.0, 0.0, 0.5, 1.0, 1.0, 2.5, 4.0, 4.5, 6.0, 7.0];
    let along_v = [9.0, 10.0, 11.0, 12.0, 12.0, 12.0, 13.0, 15.0, 15.0];
    let mut random = Rng::with_seed(1);
    let net: Vec<f64> = (0..7 * 6 * 3).map(|_| random.f64()).collect();
    let weights: Vec<f64> = (0..7 * 6).map(|_| 0.5 + random.f64()).collect();
    let shape =
        Parametric::from_nurbs(points(&net, 3), Some(&weights), &[3, 2], &[&along_u, &along_v])
            .unwrap();
    assert_eq!((shape.domain(0).unwrap(), shape.span_count()), (vec![[0.5, 4.0], [11.0, 13.0]], 6));
    assert_eq!(shape.span(3).unwrap().domain(0).unwrap(), [[1.0, 2.5], [12.0, 13.0]]);
    for span in (0..6).map(|index| shape.span(index).unwrap()) {
        let domain = span.domain(0).unwrap();
        let [u, v] = [0, 1].map(|k| domain[k][0] + random.f64() * (domain[k][1] - domain[k][0]));
        let share = |k: usize| {
            weights[k] * basis(&along_u[k / 6..][..5], u) * basis(&along_v[k % 6..][..4], v)
        };
        let total: f64 = (0..42).map(share).sum();
        let expected = [0, 1, 2]
            .map(|axis| (0..42).map(|k| share(k) * net[3 * k + axis]).sum::<f64>() / total);
        assert_all_near(&at(&shape, &[u, v]), &expected, 1e-14);
        assert_eq!(at(&span, &[u, v]), at(&shape, &[u, v]));
        assert_rational_form_agrees(&span, &[u, v]);
    }
}

#[test]
fn bad_nets_are_refused() {
    let net = points(&[0., 0., 1., 1., 2., 0.], 2);
    let nurbs = |knots: &[f64]| Parametric::from_nurbs(net, None, &[2], &[knots]);
    assert_fails(nurbs(&[0., 1.]), ErrorKind::InvalidArgument, "at least 6");
    assert_fails(nurbs(&[0., 0., 0., 1., 0.5, 1.]), ErrorKind::InvalidArgument, "entry 4");
    assert_fails(nurbs(&[0., 0., 1., 1., 2., 2.]), ErrorKind::Degenerate, "no span");
    assert_fails(nurbs(&[0., 0., 0., 1., 2., 2., 2.]), ErrorKind::InvalidArgument, "call for 4");
    assert_fails(
        Parametric::from_bezier(net, Some(&[0.0; 3]), &[2]),
        ErrorKind::Degenerate,
        "weights",
    );
    assert_fails(
        Parametric::from_bezier(net, None, &[usize::MAX]),
        ErrorKind::LimitExceeded,
        "256",
    );
    assert_fails(
        Parametric::from_triangle(net, None, 1),
        ErrorKind::InvalidArgument,
        "3 coordinates",
    );
    let curve = Parametric::from_bezier(net, None, &[2]).unwrap();
    assert_fails(curve.with_domain(&[[0.0, 2.0]]), ErrorKind::Unavailable, "its own");
    let mixed = [curve, Parametric::from_formulas(&["t", "t", "t"]).unwrap()];
    assert_fails(Parametric::join(&mixed), ErrorKind::InvalidArgument, "shape 1");
}

fn exact_terms(shape: &Parametric) -> Vec<([usize; 3], String)> {
    let model = Implicit::from_parametric(shape, &Default::default(), &CONTROL).unwrap();
    let terms = model.exact().unwrap().decimal_terms();
    terms.map(|(exponent, digits)| (exponent, digits.trim_start_matches('-').into())).collect()
}

#[test]
fn spans_are_split_exactly_in_decimal() {
    // The blossom of (t, t²) at consecutive knots. No span's Bézier points are exact in doubles.
    let knots = [0.0, 0.1, 0.4, 0.7, 1.3, 2.0, 2.1];
    let net = [0.25, 0.04, 0.55, 0.28, 1.0, 0.91, 1.65, 2.6];
    let parabola = Parametric::from_nurbs(points(&net, 2), None, &[2], &[&knots]).unwrap();
    for span in 0..2 {
        let expected = [([0, 1, 0], "1".into()), ([2, 0, 0], "1".into())];
        assert_eq!(exact_terms(&parabola.span(span).unwrap()), expected);
    }
    let net = [0., 0., 0., 0., 0.5, 0., 0., 1., 0., 0.5, 0., 0., 0.5, 0.5, 0.05, 1., 0., 0.];
    let saddle = Parametric::from_triangle(points(&net, 3), None, 2).unwrap();
    assert_eq!(exact_terms(&saddle), [([0, 0, 1], "10".into()), ([1, 1, 0], "1".into())]);
}
