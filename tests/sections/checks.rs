//! What every section must satisfy, and summaries to compare with the truth.

use zerolocus::{Branch, BranchKind, Control, Parametric, Point, Section, SectionOptions};

use crate::shapes::{Nurbs, Random};

pub fn distance(a: Point, b: Point) -> f64 {
    (0..3).map(|k| (a[k] - b[k]).powi(2)).sum::<f64>().sqrt()
}

pub fn point_of(shape: &Parametric, patch: usize, at: [f64; 2]) -> Point {
    shape.evaluate(patch, &at, &Control::new()).unwrap().try_into().unwrap()
}

/// A cubic B-spline by de Boor's algorithm.
pub fn de_boor<const N: usize>(knots: &[f64], controls: &[[f64; N]], t: f64) -> [f64; N] {
    let span = (knots.partition_point(|&knot| knot <= t) - 1).clamp(3, controls.len() - 1);
    let mut points = controls[span - 3..=span].to_vec();
    for round in 1..=3 {
        for j in (round..=3).rev() {
            let [low, high] = [knots[span - 3 + j], knots[span + 1 + j - round]];
            let share = (t - low) / (high - low);
            points[j] = std::array::from_fn(|k| {
                points[j - 1][k] + share * (points[j][k] - points[j - 1][k])
            });
        }
    }
    points[3]
}

/// Checks that the vertices are on the surfaces, and that the splines agree to the tolerance.
#[track_caller]
pub fn confirm(section: &Section, shapes: &[&Parametric], gap: f64) {
    let tolerance = section.tolerance;
    for branch in &section.branches {
        let exact = if branch.kind == BranchKind::Crossing { 1e-3 * tolerance } else { tolerance };
        for vertex in &branch.vertices {
            for (k, shape) in shapes.iter().enumerate() {
                let error = distance(
                    point_of(shape, vertex.patches[k], vertex.parameters[k]),
                    vertex.point,
                );
                assert!(
                    error <= exact + 2.0 * gap,
                    "a vertex is {error:e} from surface {k}: {vertex:?}"
                );
            }
        }
        assert_eq!(branch.splines.is_empty(), branch.vertices.len() == 1);
        assert!(!branch.closed || branch.vertices.first() == branch.vertices.last());
        for spline in &branch.splines {
            assert_eq!(spline.knots.len(), spline.points.len() + 4);
            for two in spline.knots.windows(2).filter(|two| two[0] < two[1]) {
                let t = 0.53 * two[0] + 0.47 * two[1];
                let point = de_boor(&spline.knots, &spline.points, t);
                for (k, shape) in shapes.iter().enumerate() {
                    let at = de_boor(&spline.knots, &spline.parameters[k], t);
                    let error = distance(point_of(shape, spline.patches[k], at), point);
                    assert!(
                        error <= tolerance + 2.0 * gap,
                        "a spline is {error:e} from surface {k} at {point:?}"
                    );
                }
            }
        }
    }
}

/// The confirmed section of two shapes.
#[track_caller]
pub fn meet_with_gap(a: &Parametric, b: &Parametric, tolerance: f64, gap: f64) -> Section {
    let mut options = SectionOptions::new(tolerance);
    options.gap = gap;
    let section = a.intersect_surface(b, &options, &Control::new()).unwrap();
    confirm(&section, &[a, b], gap);
    section
}

#[track_caller]
pub fn meet(a: &Parametric, b: &Parametric, tolerance: f64) -> Section {
    meet_with_gap(a, b, tolerance, 0.0)
}

/// Sections of two surfaces as they are, and then moved together and swapped.
#[track_caller]
pub fn posed(a: &Nurbs, b: &Nurbs, tolerance: f64) -> [Section; 2] {
    let pose = Random(1).pose();
    [
        meet(&a.shape(), &b.shape(), tolerance),
        meet(&b.map(pose).shape(), &a.map(pose).shape(), tolerance),
    ]
}

pub fn length(branch: &Branch) -> f64 {
    branch.vertices.windows(2).map(|two| distance(two[0].point, two[1].point)).sum()
}

/// A letter for each branch, sorted: o a loop, c an open curve, . a point; O and C if they are
/// tangent; # the outline of an overlap. Then + for each junction, and ? if it is not all proven.
pub fn summary(section: &Section) -> String {
    let letter = |branch: &Branch| match (branch.kind, branch.closed) {
        _ if branch.vertices.len() == 1 => '.',
        (BranchKind::Crossing, true) => 'o',
        (BranchKind::Crossing, false) => 'c',
        (BranchKind::Tangent, true) => 'O',
        (BranchKind::Tangent, false) => 'C',
        (BranchKind::Overlap, true) => '#',
        (BranchKind::Overlap, false) => '=',
    };
    let mut letters: Vec<char> = section.branches.iter().map(letter).collect();
    letters.sort_unstable();
    letters.extend(section.junctions.iter().map(|_| '+'));
    letters.extend((!section.is_proven()).then_some('?'));
    letters.into_iter().collect()
}

/// Checks the summary, and the length of all branches together.
#[track_caller]
pub fn expect(section: &Section, letters: &str, total: f64) {
    let found: f64 = section.branches.iter().map(length).sum();
    let slack = 8.0 * section.tolerance * section.branches.len() as f64;
    let ends = |branch: &Branch| {
        [branch.vertices[0].point, branch.vertices[branch.vertices.len() - 1].point]
    };
    assert!(
        summary(section) == letters && (found - total).abs() <= slack,
        "{} of length {found}, not {letters} of length {total}; the ends are {:.7?}",
        summary(section),
        section.branches.iter().take(8).map(ends).collect::<Vec<_>>()
    );
}

/// The length of a closed curve with the period 2π.
pub fn perimeter(curve: impl Fn(f64) -> Point) -> f64 {
    let at = |k: usize| curve(std::f64::consts::TAU * k as f64 / 100_000.0);
    (0..100_000).map(|k| distance(at(k), at(k + 1))).sum()
}
