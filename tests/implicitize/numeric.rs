//! The numeric mode: formulas, sampling functions and clouds.

use std::f64::consts::{PI, TAU};

use zerolocus::{Control, Error, ErrorKind, Points};

use crate::common::{assert_fails, assert_near};
use crate::*;

fn from_points(points: &[f64], dimension: usize, options: &ImplicitizeOptions) -> Result<Implicit> {
    Implicit::from_points(Points::new(points, dimension).unwrap(), options, &CONTROL)
}

fn closed_curve(count: usize, point: impl Fn(f64) -> [f64; 2]) -> Vec<f64> {
    (0..count).flat_map(|k| point(TAU * k as f64 / count as f64)).collect()
}

#[test]
fn boys_surface_has_degree_6() {
    let below = "(2-sqrt(2)*sin(3*u)*sin(2*v))";
    let boy = [
        format!("(sqrt(2)*cos(v)^2*cos(2*u)+cos(u)*sin(2*v))/{below}"),
        format!("(sqrt(2)*cos(v)^2*sin(2*u)-sin(u)*sin(2*v))/{below}"),
        format!("3*cos(v)^2/{below}"),
    ];
    let boy = boy.each_ref().map(String::as_str);
    assert_eq!(implicitize(&boy).degree(), 6);
    let model = implicitize_with(&boy, &numeric_mode()).unwrap();
    let report = model.report();
    assert_eq!(
        (model.degree(), report.kernel_dimension, report.converged),
        (6, Some(1), Some(true))
    );
    assert!(model.exact().is_none() && report.gap.unwrap() > 1e8);
    assert!(largest_distance(&model, &points_on(&shape(&boy), 0.0, 1.3, 200)) < 1e-10);
}

#[test]
fn the_numeric_mode_finds_the_exact_equation() {
    let cusps = ["cos(t)^3", "sin(t)^3"];
    let shapes: [&[&str]; 5] = [&TORUS, &ENNEPER, &["u*v", "u", "v^2"], &cusps, &["t", "1/t"]];
    for formulas in shapes {
        let (exact, numeric) =
            (implicitize(formulas), implicitize_with(formulas, &numeric_mode()).unwrap());
        assert_eq!(numeric.degree(), exact.degree(), "{formulas:?}");
        let ratio = |point| value_and_slope(&numeric, point).0 / value_and_slope(&exact, point).0;
        assert!(ratio([1.5, 2.0, 2.5]) > 0.0);
        assert_near(ratio([-3.0, 0.5, 1.5]) / ratio([1.5, 2.0, 2.5]), 1.0, 1e-3);
    }
}

#[test]
fn an_irrational_ellipse_has_its_coefficients() {
    let model = implicitize_with(&["sqrt(2)*cos(t)", "pi*sin(t)"], &numeric_mode()).unwrap();
    let polynomial = model.expanded(&CONTROL).unwrap();
    let scale = -polynomial.coefficient([0; 3]);
    assert!(scale > 0.0);
    assert_near(polynomial.coefficient([2, 0, 0]) / scale, 0.5, 1e-14);
    assert_near(polynomial.coefficient([0, 2, 0]) / scale, 1.0 / (PI * PI), 1e-14);
}

#[test]
fn a_tighter_tolerance_takes_a_higher_degree() {
    let wave = |at: &[f64], point: &mut [f64]| {
        point.copy_from_slice(&[at[0], at[0].sin()]);
        Ok(())
    };
    let run = |options: &ImplicitizeOptions| {
        Implicit::from_sampler(2, &[[0.0, 6.0]], wave, options, &CONTROL)
    };
    let mut last = 0;
    for tolerance in [0.2, 1e-3, 1e-10] {
        let mut asked = options(|options| options.tolerance = Some(tolerance));
        let model = run(&asked).unwrap();
        let allowed = tolerance * model.extent().unwrap().diagonal();
        assert!(model.degree() > last && model.report().max_distance.unwrap() <= allowed);
        last = model.degree();
        if last > 1 {
            asked.degree = Some(last - 1);
            assert!(run(&asked).unwrap().report().max_distance.unwrap() > allowed);
        }
    }
}

#[test]
fn an_approximation_reports_its_true_distance() {
    // By symmetry the conic is a circle, and the distance to it is a difference of radii.
    let radius = |angle: f64| 1.0 + 0.2 * (5.0 * angle).cos();
    let flower =
        closed_curve(1000, |angle| [radius(angle) * angle.cos(), radius(angle) * angle.sin()]);
    let model = from_points(&flower, 2, &options(|options| options.degree = Some(2))).unwrap();
    let conic = model.expanded(&CONTROL).unwrap();
    let found = (-conic.coefficient([0; 3]) / conic.coefficient([2, 0, 0])).sqrt();
    let report = model.report();
    assert_eq!((report.converged, &*report.method), (Some(false), "approximate interpolation"));
    assert_near(report.max_distance.unwrap(), 0.2 + (found - 1.0).abs(), 1e-6);
    assert_near(report.rms_distance.unwrap(), (0.02 + (found - 1.0).powi(2)).sqrt(), 1e-6);
    assert_near(found, 1.0, 0.03);
}

#[test]
fn a_perfect_circle_gives_the_circle_at_any_allowed_degree() {
    for (count, degree) in [(50, 2), (50, 4), (200, 4), (1000, 2), (20_000, 4)] {
        let circle = closed_curve(count, |angle| [angle.cos(), angle.sin()]);
        let model =
            from_points(&circle, 2, &options(|options| options.degree = Some(degree))).unwrap();
        assert_eq!(model.degree(), 2);
        assert!(largest_distance(&model, &[[0.6, 0.8, 0.0], [-0.28, 0.96, 0.0]]) < 1e-14);
    }
}

#[test]
fn offset_and_unit_do_not_matter() {
    for (centre, unit) in
        [([1e6, 2e6], 1.0), ([0.0; 2], 1e-200), ([3e200, 0.0], 1e200), ([1e9, 0.0], 1.0)]
    {
        let point = |angle: f64| {
            let (x, y, (sine, cosine)) = (0.5 * angle.cos(), 0.1 * angle.sin(), 0.5f64.sin_cos());
            [centre[0] + unit * (cosine * x - sine * y), centre[1] + unit * (sine * x + cosine * y)]
        };
        let model = from_points(&closed_curve(12, point), 2, &Default::default()).unwrap();
        let [x, y] = point(0.3);
        assert_eq!(model.degree(), 2);
        assert!(largest_distance(&model, &[[x, y, 0.0]]) < 1e-14 * (unit + centre[0]));
        assert!(value_and_slope(&model, [centre[0], centre[1], 0.0]).0 < 0.0);
    }
}

#[test]
fn a_noisy_sphere_needs_a_tolerance_above_its_noise() {
    let sphere = shape(&["cos(u)*cos(v)", "sin(u)*cos(v)", "sin(v)"]);
    let mut generator = fastrand::Rng::with_seed(3);
    let cloud = points_on(&sphere, 0.0, TAU, 200).into_iter().flatten();
    let cloud: Vec<f64> = cloud.map(|entry| entry + 1e-4 * (generator.f64() - 0.5)).collect();
    let loose = options(|options| options.tolerance = Some(1e-4));
    let model = from_points(&cloud, 3, &loose).unwrap();
    assert_eq!(model.degree(), 2);
    let threaded = Control::new().with_threads(3);
    assert_eq!(
        Implicit::from_points(Points::new(&cloud, 3).unwrap(), &loose, &threaded).unwrap(),
        model
    );
    assert_fails(
        from_points(&cloud[..90], 3, &Default::default()),
        ErrorKind::Degenerate,
        "raise the tolerance",
    );
}

#[test]
fn one_stray_point_in_a_large_cloud_is_noticed() {
    let mut circle = closed_curve(50_000, |angle| [angle.cos(), angle.sin()]);
    circle.extend([0.0, 0.999]);
    let model = from_points(&circle, 2, &options(|options| options.degree = Some(2))).unwrap();
    assert_near(model.report().max_distance.unwrap(), 1e-3, 1e-4);
}

#[test]
fn clouds_that_fix_no_equation_are_errors() {
    let conic = options(|options| options.degree = Some(2));
    let four_in_line = [0.0, 1.0, 0.0, 2.0, 0.0, 3.0, 2.0, 3.0, 0.0, 4.0];
    assert_fails(from_points(&four_in_line, 2, &conic), ErrorKind::Ambiguous, "2 independent");
    assert_fails(from_points(&four_in_line[4..], 2, &conic), ErrorKind::Degenerate, "5 distinct");
    assert_fails(
        from_points(&[1.0, 2.0, 1.0, 2.0], 2, &conic),
        ErrorKind::Degenerate,
        "fewer than two",
    );
    assert_fails(from_points(&[], 3, &conic), ErrorKind::Degenerate, "fewer than two");

    let cubic = points_on(&shape(&["t", "t^2", "t^3"]), -1.0, 1.0, 40).concat();
    assert_fails(from_points(&cubic, 3, &Default::default()), ErrorKind::Ambiguous, "space curve");
    let curve = from_points(&cubic, 3, &options(|options| options.space_curve = true)).unwrap();
    assert_eq!((curve.equation_count(), curve.degree()), (3, 2));
}

#[test]
fn a_given_support_is_in_the_callers_coordinates() {
    let arc = shape(&["t", "pi/t"]).with_domain(&[[1.0, 3.0]]).unwrap();
    let run = |support: &[Exponent]| {
        Implicit::from_parametric(&arc, &options(|o| o.support = Some(support.to_vec())), &CONTROL)
    };
    let model = run(&[[1, 1, 0], [0; 3]]).unwrap();
    let polynomial = model.expanded(&CONTROL).unwrap();
    assert_near(polynomial.coefficient([0; 3]) / polynomial.coefficient([1, 1, 0]), -PI, 1e-14);
    assert_eq!(polynomial.coefficient([1, 0, 0]), 0.0);
    assert_fails(run(&[[2, 0, 0], [0, 1, 0]]), ErrorKind::InvalidArgument, "holds no equation");
}

#[test]
fn a_samplers_faults_are_errors() {
    let run = |domain: &[[f64; 2]], outcome: Result<()>| {
        Implicit::from_sampler(2, domain, |_, _| outcome.clone(), &Default::default(), &CONTROL)
    };
    assert_fails(run(&[[0.0, 1.0]], Err(Error::new(ErrorKind::Io, "lost"))), ErrorKind::Io, "lost");
    assert_fails(run(&[[0.0, 1.0]], Ok(())), ErrorKind::NotFinite, "no finite point");
    assert_fails(run(&[[1.0, 0.0]], Ok(())), ErrorKind::InvalidArgument, "domain");
    assert_fails(run(&[[0.0, f64::INFINITY]], Ok(())), ErrorKind::NotFinite, "domain");
    assert_fails(run(&[[0.0, 1.0]; 2], Ok(())), ErrorKind::InvalidArgument, "domain");
}

#[test]
fn a_tolerance_out_of_reach_is_an_error() {
    let mut generator = fastrand::Rng::with_seed(4);
    let scatter: Vec<f64> = (0..2000).map(|_| generator.f64()).collect();
    assert_fails(
        from_points(&scatter, 2, &Default::default()),
        ErrorKind::NotConverged,
        "up to 24",
    );
    let huge = options(|options| options.degree = Some(51));
    assert_fails(from_points(&scatter, 2, &huge), ErrorKind::LimitExceeded, "1330");
}
