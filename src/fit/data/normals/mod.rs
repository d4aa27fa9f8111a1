//! Outward normals for a sample: the caller's, those of an ordered outline, or estimates.
//!
//! All is done in coordinates in which the data is round, so that a thin shape is no harder.

mod orient;
mod outline;
mod tangents;

use super::cloud::Site;
use super::neighbours::Neighbours;
use super::placement;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, vector};

/// Given normals are suspect if their net flux is less than this fraction of the total.
const CLEAR_FLUX: f64 = 0.5;
/// They have no common side if this fraction of them opposes that of the nearest point.
const OPPOSED_FRACTION: f64 = 0.2;
/// Fewer points than this are too far apart for that test.
const COMPARABLE: usize = 24;

/// Makes the normals of `sites` point outwards, finding them if need be. Returns a warning if what
/// the caller said could not be used as it was.
pub(crate) fn complete_normals(
    dimension: usize,
    sites: &mut [Site],
    ordered: bool,
    control: &Control,
) -> Result<Option<String>> {
    let frame = &placement::round(dimension, sites)?.frame()?;
    let local: Vec<Site> = sites.iter().map(|site| site.to_local(frame)).collect();
    let points: Vec<Point> = local.iter().map(|site| site.point).collect();
    let known = local.iter().filter(|site| site.normal != [0.0; 3]).count();
    let mut warning = None;
    if 2 * known >= sites.len() {
        let fluxes = || local.iter().map(|site| vector::dot(site.point, site.normal));
        let flux = fluxes().sum::<f64>() / fluxes().map(f64::abs).sum::<f64>();
        if flux.abs() >= CLEAR_FLUX || has_one_side(&local, &points, control)? {
            return Ok((flux < 0.0).then(|| {
                sites.iter_mut().for_each(|site| site.normal = vector::scale(site.normal, -1.0));
                "the normals point inwards, and were reversed".into()
            }));
        }
        warning = Some("the normals do not keep to one side, so they were estimated afresh");
    } else if known > 0 {
        warning = Some("most normals are missing, so all were estimated");
    }
    let walked = if ordered { outline::normals(&points) } else { None };
    if ordered && walked.is_none() {
        warning = Some("the points do not walk round an outline, so their order was ignored");
    }
    let normals =
        walked.map_or_else(|| tangents::estimate(frame.dimension(), &points, control), Ok)?;
    for (site, normal) in sites.iter_mut().zip(normals) {
        site.normal = vector::unit(frame.gradient_to_world(normal)).unwrap_or_default();
    }
    Ok(warning.map(String::from))
}

fn has_one_side(sites: &[Site], points: &[Point], control: &Control) -> Result<bool> {
    if sites.len() < COMPARABLE {
        return Ok(true);
    }
    let neighbours = Neighbours::new(points, 1, control)?;
    let opposes = |&at: &usize| {
        vector::dot(sites[at].normal, sites[neighbours.of(at)[0] as usize].normal) < 0.0
    };
    Ok(((0..sites.len()).filter(opposes).count() as f64) < OPPOSED_FRACTION * sites.len() as f64)
}
