//! Which way the caller's normals face.
//!
//! By the divergence theorem, the flux `∫ x·n` of outward normals is a multiple of the volume, and
//! so positive. Through a thin wall the two sides nearly cancel, and each point must be weighed by
//! its area.

use crate::control::Control;
use crate::error::Result;
use crate::fit::data::cloud::Site;
use crate::fit::data::density::areas;
use crate::fit::data::kd_tree::KdTree;
use crate::geometry::{Point, spread, vector};

/// A net flux of this fraction of the total settles it. A convex body has 1.
const CLEAR_FLUX: f64 = 0.5;
/// Below this fraction the sign is that of the sampling's noise, and the caller is believed. A pipe
/// whose wall is a tenth of its radius has 0.1.
const FAINT_FLUX: f64 = 0.03;
/// Normals have no common side if this fraction opposes that of a neighbour on the same sheet. Random
/// signs give a half.
const OPPOSED_FRACTION: f64 = 0.25;
/// The points that are compared, each with the most level of this many neighbours.
const COMPARED: usize = 512;
const NEIGHBOURS: usize = 4;
/// Fewer points than this are too far apart for that test.
const COMPARABLE: usize = 24;

pub(super) enum Facing {
    Outwards,
    Inwards,
    BothWays,
}

/// The sites are centred on the origin and round, and `points` repeats their points.
pub(super) fn facing(
    dimension: usize,
    sites: &[Site],
    points: &[Point],
    control: &Control,
) -> Result<Facing> {
    let mut flux = net_flux(sites, |_| 1.0);
    if flux < CLEAR_FLUX && sites.len() >= COMPARABLE {
        if flux > -CLEAR_FLUX && !has_one_side(sites, points, control)? {
            return Ok(Facing::BothWays);
        }
        let areas = areas(dimension, sites, control)?;
        flux = net_flux(sites, |at| areas[at]);
    }
    Ok(if flux < -FAINT_FLUX { Facing::Inwards } else { Facing::Outwards })
}

/// The net flux over the total, from −1 to 1.
fn net_flux(sites: &[Site], area: impl Fn(usize) -> f64) -> f64 {
    let flux = |(at, site): (usize, &Site)| area(at) * vector::dot(site.point, site.normal);
    let fluxes = || sites.iter().enumerate().map(flux);
    fluxes().sum::<f64>() / fluxes().map(f64::abs).sum::<f64>()
}

fn has_one_side(sites: &[Site], points: &[Point], control: &Control) -> Result<bool> {
    let tree = KdTree::new(points, control)?;
    let mut nearest = Vec::new();
    let mut opposed = 0;
    for at in spread(sites.len(), COMPARED) {
        let Site { point, normal, .. } = sites[at];
        tree.nearest_others(point, at as u32, NEIGHBOURS, &mut nearest);
        let height = |other: &Site| vector::dot(normal, vector::sub(other.point, point)).abs();
        let others = nearest.iter().map(|near| &sites[near.1 as usize]);
        let level = others.min_by(|a, b| height(a).total_cmp(&height(b)));
        opposed += usize::from(level.is_some_and(|other| vector::dot(normal, other.normal) < 0.0));
    }
    Ok((opposed as f64) < OPPOSED_FRACTION * sites.len().min(COMPARED) as f64)
}
