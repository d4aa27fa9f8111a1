use std::collections::BTreeSet;

use fastrand::Rng;
use zerolocus::{Cloud, Control, ErrorKind, FitOptions, Implicit, Mesh, Point, Shape};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::shapes::*;

fn whole(model: &Implicit) -> Mesh {
    model.mesh(&options(None, None), &CONTROL).unwrap()
}

/// Checks that every edge is used once each way, and returns the Euler number.
fn watertight(mesh: &Mesh) -> i64 {
    let edges: BTreeSet<[u32; 2]> =
        mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    assert_eq!(edges.len(), 3 * mesh.triangles.len());
    assert!(mesh.closed && edges.iter().all(|&[a, b]| edges.contains(&[b, a])));
    let euler = (mesh.vertices.len() + mesh.triangles.len()) as i64 - edges.len() as i64 / 2;
    assert_eq!(mesh.euler_number(), Some(euler));
    euler
}

fn corners(mesh: &Mesh) -> impl Iterator<Item = [[f64; 3]; 3]> {
    mesh.triangles.iter().map(|triangle| triangle.map(|corner| mesh.vertices[corner as usize]))
}

fn volume(mesh: &Mesh) -> f64 {
    corners(mesh).map(|[a, b, c]| dot(a, cross(b, c)) / 6.0).sum()
}

#[test]
fn closed_surfaces_are_watertight_with_the_right_euler_number() {
    let ball = |x: f64, radius: f64| {
        terms(&format!("x2 + y2 + z2 + {} x + {}", -2.0 * x, x * x - radius * radius))
    };
    let cases = [
        (sphere(), 2),
        (surface("1 + -1 x2 + -1 y2 + -1 z2"), 2),
        (Motion::stretch([1.0, -3.0, 1.0]).model(&torus()), 0),
        (surface("x4 + -5 x2 + y4 + -5 y2 + z4 + -5 z2 + 11.8"), -8),
        (from_terms(3, &product(&ball(-1.0, 1.0), &ball(1.01, 1.0))), 4),
        (from_terms(3, &product(&ball(0.0, 1.0), &ball(0.3, 1e-4))), 4),
    ];
    for (model, euler) in cases {
        let mesh = whole(&model);
        assert_eq!((watertight(&mesh), mesh.certified), (euler, true));
        assert!(volume(&mesh) > 0.0);
    }
}

#[test]
fn triangles_face_outwards_and_meet_the_tolerance() {
    let mesh = torus().mesh(&options(Some(2e-3), None), &CONTROL).unwrap();
    let height = |[x, y, z]: [f64; 3]| (x.hypot(y) - 2.0).hypot(z) - 0.5;
    for ([a, b, c], triangle) in corners(&mesh).zip(&mesh.triangles) {
        assert_near(height(a), 0.0, 1e-13);
        assert_near(
            height(std::array::from_fn(|k| 0.4 * a[k] + 0.35 * b[k] + 0.25 * c[k])),
            0.0,
            2e-3,
        );
        assert!(dot(cross(sub(b, a), sub(c, a)), mesh.normals[triangle[0] as usize]) > 0.0);
        assert!(gap(a, b) > 1e-4);
    }
}

#[test]
fn random_surfaces_are_certified_and_threads_change_nothing() {
    let mut rng = Rng::with_seed(1);
    for degree in [4, 4, 6, 8] {
        let model = random_model(&mut rng, 3, degree);
        let mesh = whole(&model);
        assert!(mesh.certified && watertight(&mesh) % 2 == 0);
        assert_eq!(
            model.mesh(&options(None, None), &Control::new().with_threads(3)).unwrap(),
            mesh
        );
    }
}

#[test]
fn a_star_fit_is_one_watertight_ball() {
    let bumpy = |point: Point| {
        point.map(|entry| entry / gap(point, [0.0; 3]) * (1.0 + point[0] * point[1].abs()))
    };
    let cloud: Vec<f64> = points(&random_points(&mut Rng::with_seed(2), 3, 500, 0.8), 3)
        .iter()
        .flat_map(bumpy)
        .collect();
    let model =
        Implicit::fit(Cloud::new(points(&cloud, 3)), &FitOptions::new(Shape::Star, 6), &CONTROL)
            .unwrap();
    let mesh = whole(&model);
    assert_eq!((watertight(&mesh), mesh.certified), (2, true));
}

#[test]
fn singular_surfaces_are_watertight_and_reported() {
    let crossing =
        product(&terms("x2 + y2 + z2 + -1 x + -0.75"), &terms("x2 + y2 + z2 + x + -0.75"));
    // Two balls less twice their lens; and a figure eight turned round its axis.
    let cases =
        [(from_terms(3, &crossing), 11.0 / 6.0), (surface("x2 + y2 + -1 z2 + z4"), 4.0 / 15.0)];
    for (model, multiple) in cases {
        let mesh = whole(&model);
        watertight(&mesh);
        assert!(!mesh.certified);
        assert_near(volume(&mesh) / multiple, std::f64::consts::PI, 0.1);
    }
}

#[test]
fn an_open_surface_is_cut_at_the_box() {
    let mesh = surface("z + -0.25 x").mesh(&options(None, cube(1.0)), &CONTROL).unwrap();
    let area: f64 =
        corners(&mesh).map(|[a, b, c]| gap(cross(sub(b, a), sub(c, a)), [0.0; 3]) / 2.0).sum();
    assert_near(area, 17f64.sqrt(), 1e-12);
    assert_eq!((mesh.closed, mesh.euler_number()), (false, None));
}

#[test]
fn bad_requests_are_refused() {
    assert_fails(
        lemniscate().mesh(&options(None, None), &CONTROL),
        ErrorKind::Unavailable,
        "contours",
    );
    assert_fails(
        sphere().mesh(&options(Some(1e-9), None), &CONTROL),
        ErrorKind::LimitExceeded,
        "tolerance",
    );
    assert_fails(
        sphere().mesh(&options(None, None), &Control::new().with_progress(|_| false)),
        ErrorKind::Cancelled,
        "cancelled",
    );
}
