//! Bad input, limits, threads and cancellation.

use zerolocus::{Control, ErrorKind, Parametric, Primitive, Result, Section, SectionOptions};

use crate::shapes::{Nurbs, formulas, graph};

#[track_caller]
fn refused(outcome: Result<Section>, kind: ErrorKind, words: &str) {
    let error = outcome.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{error}");
}

#[test]
fn shapes_must_be_bounded_surfaces() {
    let with = |other: Parametric| {
        graph("0").intersect_surface(&other, &SectionOptions::default(), &Control::new())
    };
    refused(
        with(Parametric::from_formulas(&["t", "t", "t"]).unwrap()),
        ErrorKind::InvalidArgument,
        "not a surface",
    );
    refused(
        with(Parametric::from_formulas(&["u", "v", "u"]).unwrap()),
        ErrorKind::InvalidArgument,
        "finite domain",
    );
    refused(
        with(formulas(["u", "v", "1/u"], [[-1.0, 2.0]; 2])),
        ErrorKind::InvalidArgument,
        "denominator",
    );
    refused(with(Nurbs::plane(1e40).shape()), ErrorKind::LimitExceeded, "units");
}

#[test]
fn a_model_must_be_a_surface() {
    let circle =
        Primitive::new(zerolocus::PrimitiveKind::Circle, 2, [0., 0., 0., 0., 0., 1., 1., 0., 0.]);
    let model = circle.unwrap().implicit().unwrap();
    let outcome =
        graph("0").intersect_implicit(&model, &SectionOptions::default(), &Control::new());
    refused(outcome, ErrorKind::InvalidArgument, "plane");
}

#[test]
fn tolerances_are_checked() {
    let with = |tolerance| {
        graph("u").intersect_surface(&graph("0"), &SectionOptions::new(tolerance), &Control::new())
    };
    refused(with(f64::NAN), ErrorKind::NotFinite, "tolerance");
    refused(with(-1.0), ErrorKind::InvalidArgument, "positive");
    refused(with(1.0), ErrorKind::InvalidArgument, "hundredth");
    refused(with(1e-16), ErrorKind::InvalidArgument, "rounding");
    assert!((with(0.0).unwrap().tolerance - 8f64.sqrt() * 1e-6).abs() < 1e-12);
}

#[test]
fn threads_change_nothing_and_a_callback_cancels() {
    let [torus, ball] =
        [Nurbs::torus(), Nurbs::sphere(2.0).turn(0, 0.7)].map(|nurbs| nurbs.shape());
    let with =
        |control: Control| torus.intersect_surface(&ball, &SectionOptions::new(1e-4), &control);
    assert_eq!(
        with(Control::new()).unwrap().branches,
        with(Control::new().with_threads(3)).unwrap().branches
    );
    refused(with(Control::new().with_progress(|_| false)), ErrorKind::Cancelled, "");
}
