//! Sizes, syzygies, ranks and μ-bases of given shapes.

use fastrand::Rng;
use zerolocus::{Control, ErrorKind, Grading, Parametric, Points, Representation, SyzygyBasis};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::shapes::{Sort::*, *};

#[test]
fn generic_shapes_have_the_known_sizes_and_corank_one() {
    let random = &mut Rng::with_seed(1);
    let cases = [
        (Plane(1), 1, 1),
        (Plane(7), 7, 7),
        (Space(5), 5, 10),
        (Triangle(1), 1, 1),
        (Triangle(2), 6, 9),
        (Triangle(3), 15, 24),
        (Tensor(1, 1), 2, 2),
        (Tensor(2, 3), 12, 12),
        (Tensor(3, 3), 18, 18),
    ];
    for (sort, rows, columns) in cases {
        let shape = sort.bezier(random);
        let representation = represent(&shape);
        let info = representation.info();
        assert_eq!((info.rows, info.columns, info.generic_rank), (rows, columns, rows), "{sort:?}");
        let mut point = at(&shape, &sort.parameters(random, 1));
        assert_eq!(rank(&representation, &point).corank, 1, "{sort:?}");
        point[0] += 0.01;
        let off = rank(&representation, &point);
        assert!(off.corank == 0 && off.distance > 0.0 && off.distance <= 0.01, "{sort:?}: {off:?}");
    }
}

#[test]
fn a_plane_curve_has_two_nu_plus_two_less_d_syzygies() {
    let shape = Plane(5).bezier(&mut Rng::with_seed(2));
    for (nu, count) in [(0, 0), (1, 0), (2, 1), (3, 3), (4, 5), (9, 15)] {
        let representation =
            Representation::from_parametric(&shape, &with_nu(&[nu]), &CONTROL).unwrap();
        assert_eq!(representation.info().columns, count);
        assert_eq!(rank(&representation, &[3.0, 2.0]).rank, count.min(nu + 1));
    }
}

/// The value of a moving plane, given the value of each basis polynomial.
fn residual(syzygy: &[f64], basis: &[f64], point: &[f64]) -> f64 {
    let factors = syzygy
        .chunks(basis.len())
        .map(|part| part.iter().zip(basis).map(|(a, b)| a * b).sum::<f64>());
    factors.zip(point.iter().chain(&[1.0])).map(|(factor, coordinate)| factor * coordinate).sum()
}

#[test]
fn listed_syzygies_vanish_on_the_shape_in_the_callers_terms() {
    let shape =
        formulas(&["5+u*v", "u^2-7", "v^2+u"]).with_domain(&[[1.0, 3.0], [-2.0, 0.5]]).unwrap();
    let (u, v) = (1.7f64, -0.4f64);
    for (grading, nu) in [(Grading::Total, vec![2]), (Grading::Tensor, vec![3, 1])] {
        let mut options = with_nu(&[]);
        options.grading = Some(grading);
        let representation = Representation::from_parametric(&shape, &options, &CONTROL).unwrap();
        let info = representation.info();
        assert_eq!(info.nu, nu);
        let last = |i: usize| nu.get(1).copied().unwrap_or_else(|| nu[0] - i);
        let powers = (0..=nu[0])
            .flat_map(|i| (0..=last(i)).map(move |j| u.powi(i as i32) * v.powi(j as i32)));
        let (powers, point): (Vec<f64>, _) = (powers.collect(), at(&shape, &[u, v]));
        let syzygies = representation.syzygies(SyzygyBasis::Power).unwrap();
        let matrices = representation.matrices(SyzygyBasis::Power).unwrap();
        let matrix = representation.matrix_at(&[1.0, 2.0, 3.0], SyzygyBasis::Power).unwrap();
        for (column, syzygy) in syzygies.chunks(4 * info.rows).enumerate() {
            assert_near(residual(syzygy, &powers, &point), 0.0, 1e-12);
            for row in 0..info.rows {
                let entry = |k: usize| matrices[(k * info.rows + row) * info.columns + column];
                assert_eq!(entry(2), syzygy[2 * info.rows + row]);
                let expected = entry(0) + 2.0 * entry(1) + 3.0 * entry(2) + entry(3);
                assert_near(matrix[row * info.columns + column], expected, 1e-12);
            }
        }
    }
}

#[test]
fn bernstein_syzygies_of_an_angle_are_in_its_half_tangent() {
    let shape = formulas(&["2*cos(3*t)", "1+sin(3*t)"]);
    let representation = represent(&shape);
    let info = representation.info();
    assert_eq!((info.frequencies[0], info.intervals[0], info.columns), (Some(3.0), [-1.0, 1.0], 2));
    let s = (1.5f64 * 0.3).tan() / 2.0 + 0.5;
    for syzygy in representation.syzygies(SyzygyBasis::Bernstein).unwrap().chunks(6) {
        assert_near(residual(syzygy, &[1.0 - s, s], &at(&shape, &[0.3])), 0.0, 1e-14);
    }
}

#[test]
fn mu_bases_have_the_known_degrees_and_follow_the_curve() {
    let random = &mut Rng::with_seed(3);
    let elevated = [0.0, 0.0, 2.0, 4.0, 4.0, 4.0, 6.0, 0.0];
    let cases = [
        (formulas(&FOLIUM), vec![1, 2]),
        (formulas(&["t", "t^6"]), vec![1, 5]),
        (formulas(&["t", "t^2", "t^3"]), vec![1, 1, 1]),
        (formulas(&["t^2", "t^3", "1+t^2-t^3"]), vec![0, 1, 2]),
        (
            Parametric::from_bezier(Points::new(&elevated, 2).unwrap(), None, &[3]).unwrap(),
            vec![1, 1],
        ),
        (Plane(9).bezier(random), vec![4, 5]),
        (Space(8).bezier(random), vec![2, 3, 3]),
    ];
    for (shape, degrees) in cases {
        let basis = represent(&shape).mu_basis(SyzygyBasis::Power, &CONTROL).unwrap();
        assert_eq!(basis.iter().map(|syzygy| syzygy.degree).collect::<Vec<_>>(), degrees);
        for syzygy in basis {
            let powers: Vec<f64> = (0..=syzygy.degree).map(|i| 0.6f64.powi(i as i32)).collect();
            assert_near(residual(&syzygy.coefficients, &powers, &at(&shape, &[0.6])), 0.0, 1e-12);
        }
    }
    let surface = represent(&formulas(&SPHERE));
    assert_fails(surface.mu_basis(SyzygyBasis::Power, &CONTROL), ErrorKind::Unavailable, "curve");
}

#[test]
fn base_points_add_columns_and_cannot_fool_membership() {
    let sphere = represent(&formulas(&SPHERE)).info();
    assert_eq!((sphere.grading, sphere.rows, sphere.columns), (Grading::Total, 6, 11));
    let texts =
        ["u^2*v+u^4", "u*v^2+u^3*v+v^4", "v^3+u^2*v^2"].map(|top| format!("({top})/(u^3+v^4)"));
    let shape = Parametric::from_formulas(&texts).unwrap();
    let representation = represent(&shape);
    assert!(representation.info().generic_rank < representation.info().rows);
    assert!(contains(&representation, &at(&shape, &[0.7, 0.4])));
    assert!(!contains(&representation, &[0.3, 0.9, -0.2]));
}

#[test]
fn moving_turning_and_rescaling_change_nothing() {
    for (seed, scale, shift) in
        [(1, 1e-200, 0.0), (2, 1e200, 3e200), (3, 1.0, 1e6), (4, 1e-3, -40.0)]
    {
        let place = |p: &[f64]| {
            [0.6 * p[0] - 0.8 * p[2], p[1], 0.8 * p[0] + 0.6 * p[2]]
                .map(|c| c * scale + shift)
                .to_vec()
        };
        let shape = Tensor(2, 2).placed(&mut Rng::with_seed(seed), place);
        let representation = represent(&shape);
        assert_eq!(representation.info().columns, 8);
        let found = invert(&representation, &at(&shape, &[0.3, 0.8]));
        assert!(
            found.len() == 1 && distance(&found[0].parameters, &[0.3, 0.8]) < 1e-8,
            "{found:?}"
        );
        assert_eq!(rank(&representation, &place(&[0.1, 0.2, 1.5])).corank, 0);
    }
}

#[test]
fn threads_change_nothing_and_cancelling_works() {
    let random = &mut Rng::with_seed(5);
    let shape = Tensor(2, 2).bezier(random);
    let (representation, coordinates) =
        (represent(&shape), at(&shape, &uniform(random, 400, 0.0, 1.0)));
    let (points, threads) = (Points::new(&coordinates, 3).unwrap(), Control::new().with_threads(3));
    assert_eq!(
        representation.invert(points, None, &threads),
        representation.invert(points, None, &CONTROL)
    );
    let stop = Control::new().with_progress(|_| false);
    assert_fails(representation.ranks(points, None, &stop), ErrorKind::Cancelled, "cancelled");
    assert_fails(
        Representation::from_parametric(&shape, &with_nu(&[]), &stop),
        ErrorKind::Cancelled,
        "",
    );
}

#[test]
fn bad_requests_are_refused() {
    let build = |shape: &Parametric, nu: &[usize]| {
        Representation::from_parametric(shape, &with_nu(nu), &CONTROL)
    };
    let folium = formulas(&FOLIUM);
    assert_fails(build(&folium, &[usize::MAX]), ErrorKind::LimitExceeded, "rows");
    assert_fails(build(&folium, &[1, 1]), ErrorKind::InvalidArgument, "nu has 2");
    assert_fails(build(&formulas(&["1", "2"]), &[]), ErrorKind::Degenerate, "single point");
    assert_fails(build(&formulas(&["t", "sin(t)"]), &[]), ErrorKind::Unavailable, "not rational");
    assert_fails(build(&formulas(&["u^40", "v^40", "u*v"]), &[]), ErrorKind::LimitExceeded, "rows");
    assert_fails(
        build(&Triangle(2).bezier(&mut Rng::with_seed(1)), &[1, 2]),
        ErrorKind::InvalidArgument,
        "triangle",
    );
    let wavy = formulas(&["cos(t)+cos(50*t)/9", "sin(t)"]);
    assert_fails(build(&wavy, &[]), ErrorKind::Ambiguous, "no clear gap");
    let both = Parametric::join(&[folium.clone(), folium.clone()]).unwrap();
    assert_fails(build(&both, &[]), ErrorKind::InvalidArgument, "choose one");
    let representation = represent(&folium);
    let ranks = |point: &[f64], tolerance| representation.ranks(one(point), tolerance, &CONTROL);
    assert_fails(ranks(&[1.0, 2.0, 3.0], None), ErrorKind::InvalidArgument, "coordinates");
    assert_fails(ranks(&[1.0, 2.0], Some(f64::NAN)), ErrorKind::InvalidArgument, "tolerance");
    assert_fails(ranks(&[1e300, 2.0], None), ErrorKind::NotFinite, "size");
}
