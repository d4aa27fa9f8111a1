//! Answers planted on random shapes must be found, and all that is found must be true.

use fastrand::Rng;
use zerolocus::{Hit, HitKind, Parametric, Point};

use crate::common::{CONTROL, assert_near};
use crate::shapes::*;

fn tangles(rng: &mut Rng) -> Vec<Parametric> {
    let kinds: [(usize, &[usize]); 7] =
        [(2, &[3]), (2, &[12]), (3, &[5]), (3, &[1, 1]), (3, &[2, 2]), (3, &[3, 3]), (3, &[5, 4])];
    let all = kinds.into_iter().cycle().take(28).enumerate();
    all.map(|(k, (dimension, degrees))| tangle(rng, dimension, degrees, k % 2 == 1)).collect()
}

/// Parameters that often lie on an edge, a corner or a line of subdivision.
fn parameters(rng: &mut Rng) -> [f64; 2] {
    [0; 2].map(|_| if rng.u8(..4) == 0 { 0.5 * f64::from(rng.u8(..3)) } else { rng.f64() })
}

fn has(hits: &[Hit], shape: &Parametric, at: [f64; 2], tolerance: f64) -> usize {
    let near = |hit: &&Hit| {
        (0..shape.parameter_count()).all(|k| (hit.at.parameters[k] - at[k]).abs() <= tolerance)
    };
    hits.iter().filter(near).count()
}

#[test]
fn rays_find_their_planted_point_once() {
    let mut rng = Rng::with_seed(2);
    for shape in tangles(&mut rng) {
        let dimension = shape.dimension();
        for _ in 0..150 {
            let at = parameters(&mut rng);
            let mut direction = random_point(&mut rng);
            direction[dimension..].fill(0.0);
            let origin = step(point_at(&shape, 0, at), -3.0, direction);
            let hits = cast(&shape, &origin[..dimension], &direction[..dimension]);
            assert_eq!(has(&hits, &shape, at, 1e-10), 1, "{at:?} in {hits:#?}");
            assert!(hits.is_sorted_by_key(|hit| hit.at.t));
            for hit in hits {
                let point = point_at(&shape, 0, hit.at.parameters);
                assert_near(distance(point, step(origin, hit.at.t, direction)), 0.0, 5e-14);
                assert_near(distance(point, hit.at.point), 0.0, 1e-14);
            }
        }
    }
}

#[test]
fn points_find_their_planted_parameters_once() {
    let mut rng = Rng::with_seed(3);
    for shape in tangles(&mut rng) {
        for _ in 0..100 {
            let at = parameters(&mut rng);
            let hits = invert(&shape, &point_at(&shape, 0, at)[..shape.dimension()]);
            assert_eq!(has(&hits, &shape, at, 1e-12), 1, "{at:?} in {hits:#?}");
        }
    }
}

#[test]
fn no_sample_is_nearer_than_the_nearest_point() {
    let mut rng = Rng::with_seed(4);
    for shape in tangles(&mut rng) {
        let grid = (0..41 * 41).map(|k| [f64::from(k) / 1680.0, f64::from(k % 41) / 40.0]);
        let samples: Vec<Point> = grid.map(|at| point_at(&shape, 0, at)).collect();
        for _ in 0..40 {
            let mut point = random_point(&mut rng);
            point[shape.dimension()..].fill(0.0);
            let hit = nearest(&shape, &point[..shape.dimension()]);
            assert_near(
                distance(point_at(&shape, 0, hit.at.parameters), point),
                hit.distance,
                1e-14,
            );
            assert!(samples.iter().all(|&sample| distance(sample, point) > hit.distance - 1e-14));
        }
    }
}

/// The number of sign changes of the implicit equation along a fine walk.
fn sign_changes(points: impl Iterator<Item = Point>, equation: impl Fn(Point) -> f64) -> usize {
    let signs: Vec<bool> = points.map(|point| equation(point) < 0.0).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

#[test]
fn hits_on_a_torus_are_the_roots_of_its_equation() {
    let (mut rng, torus) = (Rng::with_seed(6), torus(&Motion::NONE));
    let equation = |[x, y, z]: Point| (x.hypot(y) - 2.0).hypot(z) - 1.0;
    for _ in 0..300 {
        let (origin, direction) =
            (random_point(&mut rng).map(|x| 2.0 * x), unit(random_point(&mut rng)));
        let walk = (0..4000).map(|k| step(origin, f64::from(k) / 500.0, direction));
        assert_eq!(cast(&torus, &origin, &direction).len(), sign_changes(walk, equation));
    }
    for _ in 0..20 {
        let wire = curve(&[0; 6].map(|_| random_point(&mut rng).map(|x| 4.0 * x)));
        let hits = prepared(&torus).intersect_curve(&wire, &CONTROL).unwrap();
        let walk = (0..=2000).map(|k| point_at(&wire, 0, [f64::from(k) / 2000.0, 0.0]));
        assert_eq!(hits.len(), sign_changes(walk, equation));
        for hit in hits {
            assert_eq!(hit.kind, HitKind::Crossing);
            assert_near(equation(point_at(&wire, 0, [hit.at.t, 0.0])), 0.0, 5e-14);
        }
    }
}
