//! Outward normals for a sample: the caller's, those of an ordered outline, or estimates.

mod given;
mod orient;
mod outline;
mod patches;
mod sight;
mod tangents;

use super::cloud::Site;
use super::placement;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Frame, Point, to_point, vector};
use crate::implicit::certificate::Ellipsoid;
use crate::linalg::{Matrix, right_singular_vectors};
use given::Facing;
pub(crate) use outline::is_outline;

/// Estimates are made with a thin shape stretched across by this much, which parts its two sides. On
/// the public bodies 1 failed on thin limbs of few points, and 3 on noisy scans.
const STRETCH: f64 = 2.0;
/// A very thin shape is stretched further, to this fraction of its length.
const LEAST_THICKNESS: f64 = 0.05;

/// Makes the normals of `sites` point outwards, finding them if need be. Returns a warning if what
/// the caller said could not be used as it was.
pub(crate) fn complete_normals(
    dimension: usize,
    sites: &mut [Site],
    ordered: bool,
    control: &Control,
) -> Result<Option<String>> {
    let round = placement::round(dimension, sites)?;
    let frame = round.frame()?;
    let local = memory::collect(sites.iter().map(|site| site.to_local(&frame)))?;
    let points = memory::collect(local.iter().map(|site| site.point))?;

    // The caller's.
    let known = local.iter().filter(|site| site.normal != [0.0; 3]).count();
    let mut warning = (known > 0).then_some("most normals are missing, so all were estimated");
    if 2 * known >= sites.len() {
        match given::facing(dimension, &local, &points, control)? {
            Facing::Outwards => return Ok(None),
            Facing::Inwards => {
                sites.iter_mut().for_each(|site| site.normal = vector::scale(site.normal, -1.0));
                return Ok(Some("the normals point inwards, and were reversed".into()));
            }
            Facing::BothWays => {
                warning =
                    Some("the normals do not keep to one side, so they were estimated afresh");
            }
        }
    }

    // Those of an outline.
    if ordered {
        if let Some(normals) = outline::normals(&points) {
            adopt(sites, normals, &frame);
            return Ok(warning.map(String::from));
        }
        warning = Some("the points do not walk round an outline, so their order was ignored");
    }

    // Estimates.
    let mild = mildly_stretched(round, sites)?;
    let stretched = memory::collect(sites.iter().map(|site| mild.to_local(site.point)))?;
    match tangents::estimate(dimension, &stretched, control)? {
        Some(normals) => adopt(sites, normals, &mild),
        None => adopt(sites, from_sphere(dimension, &points)?, &frame),
    }
    Ok(warning.map(String::from))
}

/// Gives the sites normals that are stated in a frame's local coordinates.
fn adopt(sites: &mut [Site], normals: Vec<Point>, frame: &Frame) {
    for (site, normal) in sites.iter_mut().zip(normals) {
        site.normal = vector::unit(frame.gradient_to_world(normal)).unwrap_or_default();
    }
}

/// A frame whose unit ball holds the sites, part of the way from true proportions to `round` ones.
fn mildly_stretched(round: Ellipsoid, sites: &[Site]) -> Result<Frame> {
    let shortest = round.semi_axes[round.dimension - 1];
    let shortened = |length: f64| length.min(STRETCH * shortest).max(LEAST_THICKNESS * length);
    let mild = Ellipsoid { semi_axes: round.semi_axes.map(shortened), ..round };
    let points = memory::collect(sites.iter().map(|site| (site.point, 1.0)))?;
    placement::scaled(mild, placement::reach(&mild.frame()?, &points)).frame()
}

/// The normals of the algebraic circle or sphere of the points.
fn from_sphere(dimension: usize, points: &[Point]) -> Result<Vec<Point>> {
    let terms = |point: Point| [vector::dot(point, point), 1.0, point[0], point[1], point[2]];
    let rows =
        Matrix::from_fn(points.len(), dimension + 2, |row, column| terms(points[row])[column]);
    let vectors = right_singular_vectors(rows)?.1;
    let sphere = vectors.column(dimension + 1) * vectors[(0, dimension + 1)].signum();
    let linear = to_point(&sphere.as_slice()[2..]);
    let normal = |&point| vector::unit(vector::step(linear, 2.0 * sphere[0], point));
    memory::collect(points.iter().map(|point| normal(point).unwrap_or_default()))
}
