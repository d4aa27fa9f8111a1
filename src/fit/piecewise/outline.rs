//! The points that stand for an ordered outline: its corners, and more along its edges.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::fit::data::cloud::Site;
use crate::fit::data::edges::along_edges;
use crate::fit::data::kd_tree::KdTree;
use crate::geometry::{Bounds, Point, vector};

/// The edges get points this far apart, relative to the diagonal.
const EDGE_SPACING: f64 = 1.0 / 400.0;
/// In diagonals: points in random order walk farther than this, and than this for each point.
const LONGEST: f64 = 40.0;
const LONGEST_STEP: f64 = 0.02;
/// An outline of shorter steps is taken as noisy if it is this many times as long as the polygon of
/// every fourth point. Chains of pixels stay under √2.
const JAGGED: f64 = 1.5;
/// Two points are one if they are this many spacings apart.
const COINCIDENT: f64 = 0.01;
/// Each side of a hair moves by this many spacings.
const PARTING: f64 = 0.4;
/// The most pairs of a point and an edge that are looked at to part hairs.
const PARTING_WORK: usize = 1 << 24;

/// The sites of an outline, or the same sites if their order is no outline's.
pub(super) fn filled(sites: Vec<Site>, control: &Control) -> Result<Vec<Site>> {
    let bounds = Bounds::around(sites.iter().map(|site| site.point));
    let diagonal = bounds.map_or(0.0, |bounds| bounds.diagonal());
    let perimeter = length(&sites, 1);
    let step = perimeter / sites.len() as f64;
    let has_short_steps = step < LONGEST_STEP * diagonal;
    if !diagonal.is_normal() || !(has_short_steps || perimeter < LONGEST * diagonal) {
        return Ok(sites);
    }
    let spacing = EDGE_SPACING * diagonal;
    if has_short_steps && perimeter > JAGGED * length(&sites, 4) {
        // The zigzags of noise are no edges.
        return along_edges(&sites, spacing.max(4.0 * step));
    }
    let mut filled = along_edges(&sites, spacing)?;
    part_hairs(&mut filled, spacing, control)?;
    Ok(filled)
}

/// The perimeter of the polygon of every so many sites.
fn length(sites: &[Site], stride: usize) -> f64 {
    let point = |at: usize| sites[at % sites.len()].point;
    (0..sites.len()).step_by(stride).map(|at| vector::distance(point(at), point(at + stride))).sum()
}

/// Gives a width to hairs and slits, where the outline goes out and comes back the same way, as it
/// does along a line of single pixels. No smooth curve could follow them otherwise.
fn part_hairs(sites: &mut [Site], spacing: f64, control: &Control) -> Result<()> {
    let count = sites.len();
    let in_spacings = |site: &Site| vector::sub(site.point, sites[0].point).map(|x| x / spacing);
    let points = memory::collect(sites.iter().map(in_spacings))?;
    let tangent =
        |at: usize| vector::sub(points[(at + 1) % count], points[(at + count - 1) % count]);
    let is_doubled =
        KdTree::new(&points, control)?.map_neighbourhoods(1, control, |at, nearest| {
            nearest.iter().any(|&(square, twin)| {
                square < COINCIDENT * COINCIDENT
                    && vector::dot(tangent(at), tangent(twin as usize)) < 0.0
            })
        })?;

    // The outside is on the right of a counter-clockwise walk. A slit widens the other way.
    let area: f64 = (0..count).map(|at| vector::cross(points[at], tangent(at))[2]).sum();
    for at in (0..count).filter(|&at| is_doubled[at]).take(PARTING_WORK / count) {
        control.check()?;
        let [x, y, _] = vector::unit(tangent(at)).unwrap_or_default();
        let outward = vector::scale([y, -x, 0.0], PARTING * area.signum());
        let is_slit = is_inside(&points, vector::add(points[at], outward));
        sites[at].point =
            vector::step(sites[at].point, if is_slit { -spacing } else { spacing }, outward);
    }
    Ok(())
}

/// The even-odd rule.
pub(super) fn is_inside(polygon: &[Point], [x, y, _]: Point) -> bool {
    let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
    let spanning = edges.filter(|(a, b)| (a[1] > y) != (b[1] > y));
    spanning.filter(|(a, b)| a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]) > x).count() % 2 == 1
}
