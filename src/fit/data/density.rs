//! The length or area that each point stands for.
//!
//! If the k-th nearest point on the same sheet is at distance r, a point stands for `2r/k` of a
//! curve or `πr²/k` of a surface (Loftsgaarden and Quesenberry, 1965).

use std::f64::consts::PI;

use super::cloud::Site;
use super::kd_tree::{KdTree, Near};
use super::placement::in_unit_cube;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector;

/// With this many neighbours, the estimate for random points has a deviation of 1/√12, or 29%.
const NEIGHBOURS: usize = 12;
/// Normals with a lower cosine, 120° apart, belong to the two sides of a wall or gap.
pub(crate) const OPPOSED: f64 = -0.5;

/// The length or area of each site, in the caller's units. Known normals tell the sides of a thin
/// wall apart. It is zero for a point that is repeated more often than it has neighbours.
pub(crate) fn areas(dimension: usize, sites: &[Site], control: &Control) -> Result<Vec<f64>> {
    let (points, unit) = in_unit_cube(dimension, sites)?;
    KdTree::new(&points, control)?.map_neighbourhoods(NEIGHBOURS, control, |at, nearest| {
        let is_beside =
            |near: &&Near| vector::dot(sites[at].normal, sites[near.1 as usize].normal) >= OPPOSED;
        let radius = unit * nearest.last().map_or(0.0, |near| near.0.sqrt());
        ball_section(dimension, radius) / nearest.iter().filter(is_beside).count().max(1) as f64
    })
}

/// The length or area that a ball cuts from a line or plane through its centre.
pub(crate) fn ball_section(dimension: usize, radius: f64) -> f64 {
    if dimension == 2 { 2.0 * radius } else { PI * radius * radius }
}
