//! Rays against solids.

use std::array::from_fn;

use zerolocus::{Hit, HitKind, Rays, Solid, SolidOptions};

use crate::common::{CONTROL, assert_near};
use crate::parts::{self, Part, Point, apart, close, in_space, lattice, scattered};

fn hits(solid: &Solid, origin: Point, direction: Point) -> Vec<Hit> {
    let ends = [[origin], [direction]];
    let rays = Rays::new(in_space(&ends[0]), in_space(&ends[1])).unwrap();
    let all = solid.intersect_rays(&rays, &CONTROL).unwrap();
    let first = solid.first_hits(&rays, &CONTROL).unwrap();
    assert_eq!(first.len(), all.len().min(1), "from {origin:?} along {direction:?}");
    first.iter().for_each(|first| assert_near(first.at.t, all[0].at.t, 1e-9));
    all
}

/// Each hit is on the boundary, and the ray reaches the boundary only at a hit.
fn check(part: &Part, origin: Point, direction: Point) {
    let found = hits(&part.solid, origin, direction);
    let context = || format!("{} from {origin:?} along {direction:?}: {found:#?}", part.name);
    let at = |t: f64| from_fn(|k| origin[k] + t * direction[k]);
    for place in found.iter().flat_map(|hit| [Some(hit.at), hit.end]).flatten() {
        assert!((part.distance)(place.point).abs() < 1e-7, "{}", context());
        assert!(apart(place.point, at(place.t)) < 1e-7, "{}", context());
    }
    assert!(found.is_sorted_by(|a, b| a.at.t <= b.at.t), "{}", context());
    let has_hit = |from: f64, to: f64| {
        found.iter().any(|hit| hit.at.t <= to + 1e-3 && hit.end.unwrap_or(hit.at).t >= from - 1e-3)
    };
    let samples: [f64; 41] = from_fn(|k| (part.distance)(at(k as f64 / 8.0)));
    for (k, pair) in samples.windows(2).enumerate() {
        let t = k as f64 / 8.0;
        let crosses = pair[0] * pair[1] < -1e-12;
        assert!(!crosses || has_hit(t, t + 0.125), "none after {t} on {}", context());
        assert!(pair[0].abs() > 1e-12 || has_hit(t, t), "none at {t} on {}", context());
    }
}

#[test]
fn through_seams_poles_and_edges_and_along_faces() {
    let directions =
        [[1., 0., 0.], [0., -1., 0.], [0., 0., 1.], [1., 1., 0.], [1., 0., -1.], [-1., 1., 1.]];
    for part in parts::all() {
        for (k, &origin) in lattice(0.5).iter().enumerate() {
            check(&part, origin, directions[k % directions.len()]);
        }
    }
}

#[test]
fn in_any_direction() {
    for part in parts::all() {
        for (&origin, &direction) in scattered(300, 1).iter().zip(&scattered(300, 2)) {
            check(&part, origin, direction);
        }
    }
}

#[track_caller]
fn assert_hits(solid: &Solid, origin: Point, direction: Point, expected: &[(HitKind, f64)]) {
    let found = hits(solid, origin, direction);
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (hit, &(kind, t)) in found.iter().zip(expected) {
        assert_eq!(hit.kind, kind, "{found:#?}");
        assert_near(hit.at.t, t, 1e-6);
    }
}

#[test]
fn each_meeting_is_one_hit_of_its_kind() {
    use HitKind::{Crossing, Overlap, Tangent};
    let cube = close(parts::cuboid([0.0; 3], [1.0; 3]));
    assert_hits(&cube, [-1.0; 3], [1.0; 3], &[(Crossing, 1.0), (Crossing, 2.0)]);
    assert_hits(&cube, [-1.0, 1.0, 0.5], [1.0, -1.0, 0.0], &[(Tangent, 1.0)]);
    assert_hits(&cube, [-1.0, 0.5, 1.0], [2.0, 0.0, 0.0], &[(Overlap, 0.5)]);
    assert_near(hits(&cube, [-1.0, 0.5, 1.0], [2.0, 0.0, 0.0])[0].end.unwrap().t, 1.0, 1e-12);
    for face in
        [parts::ball([0.0; 3], 1.0), parts::ellipsoid([1.0; 3]), parts::ellipsoid([1.0, 2.0, 1.0])]
    {
        let round = close(vec![face]);
        assert_hits(&round, [0.0, 0.0, -3.0], [0.0, 0.0, 1.0], &[(Crossing, 2.0), (Crossing, 4.0)]);
        assert_hits(&round, [3.0, 0.0, 0.0], [-1.0, 0.0, 0.0], &[(Crossing, 2.0), (Crossing, 4.0)]);
        assert_hits(&round, [-0.6, -3.0, 0.8], [0.0, 1.0, 0.0], &[(Tangent, 3.0)]);
    }
    let ring = close(vec![parts::ring()]);
    assert_hits(&ring, [-3.0, 0.0, 0.5], [1.0, 0.0, 0.0], &[(Tangent, 1.5), (Tangent, 4.5)]);
}

#[test]
fn a_hole_is_not_hit() {
    assert_hits(&close(parts::plate(1)), [0.5, 0.6, 3.0], [0.0, 0.0, -1.0], &[]);
}

#[test]
fn touching_bodies_each_have_their_hit() {
    let found = hits(&close(parts::cubes()), [-3.0, 0.5, 0.5], [1.0, 0.0, 0.0]);
    assert_eq!(found.iter().map(|hit| hit.at.patch).collect::<Vec<_>>(), [0, 1, 6, 7]);
}

#[test]
fn a_near_miss_of_a_seam_is_no_crossing() {
    let ball = vec![parts::ball([0.0; 3], 10.0)];
    let solid = Solid::new(ball, &SolidOptions::with_tolerance(0.01), &CONTROL).unwrap();
    // Each ray comes within the margin of the equator at one place, and one of those is on the seam.
    let mut touches = 0;
    for [x, y] in [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]] {
        let direction = [-y - 0.02 * x, x - 0.02 * y, 0.0];
        let origin = from_fn(|k| 10.005 * [x, y, 0.0][k] - 20.0 * direction[k]);
        let found = hits(&solid, origin, direction);
        assert!(found.iter().all(|hit| hit.kind == HitKind::Tangent), "{found:#?}");
        touches += found.len();
    }
    assert_eq!(touches, 1);
}

#[test]
fn no_ray_slips_through_a_gap() {
    let gap = 0.02;
    let solid = Solid::new(parts::leaky_cube(gap), &SolidOptions::with_tolerance(gap), &CONTROL);
    let directions = scattered(5000, 3);
    let origins = vec![[0.5; 3]; directions.len()];
    let rays = Rays::new(in_space(&origins), in_space(&directions)).unwrap();
    assert_eq!(solid.unwrap().first_hits(&rays, &CONTROL).unwrap().len(), directions.len());
}

#[test]
fn segments_and_lines() {
    let solid = close(parts::rattle());
    let rays = || Rays::new(in_space(&[[0.0; 3]]), in_space(&[[0.0, 2.0, 0.0]])).unwrap();
    let found = |from, to| -> Vec<f64> {
        let hits = solid.intersect_rays(&rays().within(from, to).unwrap(), &CONTROL).unwrap();
        hits.iter().map(|hit| (hit.at.t * 1e6).round() / 1e6).collect()
    };
    assert_eq!(found(f64::NEG_INFINITY, f64::INFINITY), [-1.0, -0.75, 0.0, 0.75, 1.0]);
    assert_eq!(found(0.5, 1.0), [0.75, 1.0]);
}
