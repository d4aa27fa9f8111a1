//! Points that lie on no curve or surface, found without a model.
//!
//! Scattered points fill a volume, so beside those of a surface they are sparse, and their
//! neighbourhoods are not flat. Sparseness alone would also condemn the far side of an uneven scan.
//! A stray that falls near the surface has close neighbours, but stands off their plane.

use super::cloud::Site;
use super::kd_tree::KdTree;
use super::neighbours::Neighbours;
use super::placement::in_unit_cube;
use super::plane::TangentPlane;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};

/// In the plane and in space: more neighbours than would lie flat, or stray together, by chance.
pub(crate) const NEIGHBOURS: [usize; 2] = [8, 12];
/// A point is sparse if its neighbourhood is this many times as wide as the median one. Among
/// random points on a curve or a surface, fewer than one in 10,000 are.
const SPARSE: [f64; 2] = [3.2, 1.8];
/// A neighbourhood is flat if its variance across is under this fraction of that along. Points that
/// fill a volume give about 0.5.
const FLAT: [f64; 2] = [0.04, 0.12];
/// A point stands off the plane of its neighbours if its height is over this many of their own RMS
/// heights, and over this fraction of their radius, which leaves room for curvature.
const OFF_NOISE: f64 = 3.0;
const OFF_RADIUS: f64 = 0.5;
/// Strays shield each other, so the test is repeated on what is left.
const PASSES: usize = 3;

/// Removes the outliers, which would spoil the frame, the normals and the start of a robust fit.
/// Returns their number.
pub(crate) fn drop_outliers(
    dimension: usize,
    sites: &mut Vec<Site>,
    control: &Control,
) -> Result<usize> {
    let given = sites.len();
    let each = NEIGHBOURS[dimension - 2];
    for _ in 0..PASSES {
        if sites.len() <= 2 * each {
            break;
        }
        let (points, _) = in_unit_cube(dimension, sites)?;
        let neighbours =
            Neighbours::in_tree(&KdTree::new(&points, control)?, &points, each, control)?;
        let verdicts = judge(dimension, &points, &neighbours, control)?;
        let mut kept = verdicts.iter().map(|&verdict| verdict == OutlierTest::OnSurface);
        sites.retain(|_| kept.next() == Some(true));
        if sites.len() == points.len() {
            break;
        }
    }
    Ok(given - sites.len())
}

/// The indices of the points that are far from any surface.
pub(crate) fn isolated(
    dimension: usize,
    points: &[Point],
    control: &Control,
) -> Result<Vec<usize>> {
    let each = NEIGHBOURS[dimension - 2];
    if points.len() <= 2 * each {
        return Ok(Vec::new());
    }
    let verdicts = judge(dimension, points, &Neighbours::new(points, each, control)?, control)?;
    Ok((0..points.len()).filter(|&at| verdicts[at] == OutlierTest::Isolated).collect())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OutlierTest {
    OnSurface,
    /// Near a surface, but off it.
    StandsOff,
    /// Far from any.
    Isolated,
}

/// Where each point lies, from its [`NEIGHBOURS`].
pub(crate) fn judge(
    dimension: usize,
    points: &[Point],
    neighbours: &Neighbours,
    control: &Control,
) -> Result<Vec<OutlierTest>> {
    const RUN: usize = 4096;
    let count = points.len();

    // The usual width of a neighbourhood. Where most points are repeats, there is none.
    let radii = memory::collect((0..count).map(|at| neighbours.radius(points, at)))?;
    let usual = median(&mut memory::collect(radii.iter().copied())?);
    if usual == 0.0 {
        return memory::filled(OutlierTest::OnSurface, count);
    }

    // Each point against the plane of its neighbours, which leaves the point itself out.
    let shapes = control.map_chunks(count, RUN, |run, _| {
        let shape = |at: usize| {
            let others = neighbours.of(at).iter().map(|&other| points[other as usize]);
            let plane = TangentPlane::through(dimension, others);
            let mut widths = [0.0; NEIGHBOURS[1]];
            let widths = &mut widths[..neighbours.of(at).len()];
            for (width, &other) in widths.iter_mut().zip(neighbours.of(at)) {
                *width = radii[other as usize];
            }
            let width = median(widths);
            let room = (OFF_NOISE * plane.across.sqrt()).max(OFF_RADIUS * width);
            let is_remote =
                vector::distance(points[at], plane.centre) > SPARSE[dimension - 2] * width;
            LocalShape {
                is_flat: plane.across < FLAT[dimension - 2] * plane.narrow || !plane.is_broad(),
                stands_off: is_remote
                    || (plane.is_broad() && plane.height(points[at]).abs() > room),
            }
        };
        Ok(run.map(shape).collect())
    })?;

    // A sparse point is on a surface only if it lies in a flat region.
    let verdict = |at: usize| {
        let is_sparse = radii[at] > SPARSE[dimension - 2] * usual;
        let others = neighbours.of(at);
        let flat = others.iter().filter(|&&other| shapes[other as usize].is_flat).count();
        let is_in_sheet =
            (shapes[at].is_flat && 3 * flat >= others.len()) && !shapes[at].stands_off;
        if is_sparse && !is_in_sheet {
            OutlierTest::Isolated
        } else if shapes[at].stands_off {
            OutlierTest::StandsOff
        } else {
            OutlierTest::OnSurface
        }
    };
    memory::collect((0..count).map(verdict))
}

/// What the neighbours of one point look like.
struct LocalShape {
    is_flat: bool,
    stands_off: bool,
}

/// The upper median of some numbers, which are reordered.
pub(crate) fn median(numbers: &mut [f64]) -> f64 {
    *numbers.select_nth_unstable_by(numbers.len() / 2, f64::total_cmp).1
}
