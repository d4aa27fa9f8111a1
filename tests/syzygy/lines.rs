//! The pencil along a line.

use fastrand::Rng;
use zerolocus::{ErrorKind, LineRoots, Parametric, Points};

use crate::common::{CONTROL, assert_fails};
use crate::shapes::{Sort::*, *};

fn roots(texts: &[&str], origin: &[f64], direction: &[f64]) -> Vec<f64> {
    match represent(&formulas(texts)).line_roots(origin, direction, &CONTROL).unwrap() {
        LineRoots::Isolated(roots) => roots.into_flattened(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_rectangular_pencil_is_reduced_to_the_two_roots_of_a_sphere() {
    let cases = [
        (0.6, [1.1, 0.0, 1.9, 0.0], 1e-13),
        // A double root moves by the square root of the error in the others.
        (1.0, [1.5, 0.0, 1.5, 0.0], 1e-13f64.sqrt()),
        (1.25, [1.5, -0.375, 1.5, 0.375], 1e-13),
    ];
    for (height, expected, tolerance) in cases {
        let mut found = roots(&SPHERE, &[-3.0, height, 0.0], &[2.0, 0.0, 0.0]);
        assert_eq!(found.len(), 4);
        if found[1] > found[3] {
            found.swap(1, 3);
        }
        assert!(distance(&found, &expected) < tolerance, "{found:?}");
    }
}

#[test]
fn a_line_in_the_surface_is_singular() {
    let saddle = represent(&formulas(&["u", "v", "u*v"]));
    assert_eq!(
        saddle.line_roots(&[2.0, 0.0, 0.0], &[0.0, 1.0, 2.0], &CONTROL).unwrap(),
        LineRoots::Singular
    );
    assert_eq!(
        saddle.line_roots(&[2.0, 0.0, 1.0], &[0.0, 1.0, 2.0], &CONTROL).unwrap(),
        LineRoots::Isolated(vec![])
    );
    assert_fails(
        saddle.line_roots(&[0.0; 3], &[0.0; 3], &CONTROL),
        ErrorKind::InvalidArgument,
        "direction",
    );
}

#[test]
fn a_line_meets_a_space_curve_only_where_it_is_aimed() {
    let cubic = ["t", "t^2", "t^3"];
    let secant = roots(&cubic, &[1.0, 1.0, 1.0], &[1.0, 3.0, 7.0]);
    assert!(secant.len() == 4 && distance(&secant, &[0.0, 0.0, 1.0, 0.0]) < 1e-12, "{secant:?}");
    assert_eq!(roots(&cubic, &[1.0, 1.1, 1.0], &[1.0, 3.0, 7.0]), [0.0; 0]);
}

#[test]
fn random_lines_have_as_many_roots_as_the_implicit_degree() {
    let random = &mut Rng::with_seed(9);
    for (sort, degree) in [(Plane(6), 6), (Triangle(2), 4), (Triangle(3), 9), (Tensor(3, 3), 18)] {
        let shape = sort.bezier(random);
        let representation = represent(&shape);
        for _ in 0..20 {
            let direction = uniform(random, shape.dimension(), -1.0, 1.0);
            let target = at(&shape, &sort.parameters(random, 1));
            let origin: Vec<f64> =
                target.iter().zip(&direction).map(|(p, d)| p - 5.0 * d).collect();
            let LineRoots::Isolated(found) =
                representation.line_roots(&origin, &direction, &CONTROL).unwrap()
            else {
                panic!("singular")
            };
            assert_eq!(found.len(), degree, "{sort:?}");
            assert!(
                found.iter().any(|root| distance(root, &[5.0, 0.0]) < 1e-9),
                "{sort:?}: {found:?}"
            );
        }
    }
}

#[test]
fn rounded_surfaces_of_revolution_lose_no_root_to_their_near_base_points() {
    let random = &mut Rng::with_seed(10);
    let arc = [[1.0, 0.0], [1.0, 0.56], [0.56, 1.0], [0.0, 1.0]];
    for _ in 0..20 {
        let profile = uniform(random, 8, 0.2, 1.0);
        let net = profile
            .chunks(2)
            .flat_map(|ring| arc.map(|[x, y]| [ring[0] * x, ring[0] * y, ring[1]]));
        let net: Vec<f64> = net.flatten().map(|entry| (entry * 1e6).round() / 1e6).collect();
        let shape = Parametric::from_bezier(Points::new(&net, 3).unwrap(), None, &[3, 3]).unwrap();
        let found =
            represent(&shape).line_roots(&at(&shape, &[0.4, 0.7]), &[0.3, -0.5, 0.8], &CONTROL);
        let LineRoots::Isolated(found) = found.unwrap() else { panic!("singular") };
        assert!(found.iter().any(|root| distance(root, &[0.0, 0.0]) < 1e-9), "{found:?}");
    }
}
