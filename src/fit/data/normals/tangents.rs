//! Outward normals of unordered points.
//!
//! Points are first merged on a grid. It is coarsened until neighbours agree on their planes, which
//! averages away noise, pixel steps and scan lines.

use super::orient::orient;
use super::patches::Patches;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::fit::data::grid::Merged;
use crate::geometry::Point;

/// The first cell over the spacing of points that cover a unit circle or sphere. Real shapes have
/// half that area, so it merges one point in five.
const FIRST_CELL: f64 = 0.25;
/// In the plane and in space: the finest cell, which leaves about 1,000 and 100,000 patches;
const FINEST_CELL: [f64; 2] = [1.0 / 200.0, 1.0 / 140.0];
/// and the fewest points for which neighbourhoods say more than a sphere through them all.
const LEAST_POINTS: [usize; 2] = [24, 60];
/// The ratio of one grid's cell to that of the one before.
const COARSENING: f64 = 1.4;
/// A grid is worth trying if it leaves at most this share of the last one's patches.
const FEWER: f64 = 0.6;
/// A mean trust that is good enough. The public bodies have 0.74 to 0.9 with no noise.
const TRUSTED: f64 = 0.72;
/// What a coarser grid must gain in trust for each step, since it loses detail. Without it, a noisy
/// scan of a figure with thin limbs ended on a grid that merged them.
const COARSENING_COST: f64 = 0.04;

/// Outward unit normals for points in the unit ball, or `None` if they are too few.
pub(super) fn estimate(
    dimension: usize,
    points: &[Point],
    control: &Control,
) -> Result<Option<Vec<Point>>> {
    let share = std::f64::consts::TAU / points.len() as f64;
    let spacing = if dimension == 2 { share } else { (2.0 * share).sqrt() };
    let mut cell = (FIRST_CELL * spacing).max(FINEST_CELL[dimension - 2]);
    let mut best: Option<(f64, Patches, Vec<u32>)> = None;
    let mut last_count = f64::INFINITY;
    let mut cost = 0.0;
    while best.as_ref().is_none_or(|best| best.0 + cost < TRUSTED + COARSENING_COST) {
        let merged = Merged::new(points, cell, control)?.without_fringe(cell, control)?;
        cell *= COARSENING;
        if merged.means.len() < LEAST_POINTS[dimension - 2] {
            break;
        }
        if merged.means.len() as f64 > FEWER * last_count {
            continue;
        }
        last_count = merged.means.len() as f64;
        let patches = Patches::new(dimension, merged.means, control)?;
        let score = patches.mean_trust() - cost;
        if best.as_ref().is_none_or(|best| score > best.0) {
            best = Some((score, patches, merged.owners));
        }
        cost += COARSENING_COST;
    }
    let Some((_, patches, owners)) = best else { return Ok(None) };
    let normals = orient(&patches, control)?;
    memory::collect(owners.iter().map(|&owner| normals[owner as usize])).map(Some)
}
