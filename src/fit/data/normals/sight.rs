//! Which way each patch faces, from lines of sight through the whole shape.
//!
//! Along a line, the sheets of a closed surface alternate between entering the body and leaving it.
//! So where a line meets an even number of sheets, each one's place in the order says which way it
//! faces (Nooruddin and Turk, *Simplification and repair of polygonal models using volumetric
//! techniques*, 2003). That reaches the inner side of a wall, which no viewer sees. Where the number
//! is odd, a sheet was missed, and only the first and the last are believed. A lone sheet has no
//! inside, and says nothing.

use super::patches::Patches;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, complement, spread_direction, vector};

/// In the plane and in space: the directions of the lines, and the lines along each side of a view.
const VIEWS: [usize; 2] = [37, 24];
const VIEW_LINES: [usize; 2] = [192, 48];
/// A patch is a disc of this fraction of its neighbourhood's radius. Random points then leave about
/// one line in fifty uncovered.
const DISC: f64 = 0.55;
/// A disc covers at most this many lines each way, which bounds the work.
const MAX_DISC_LINES: f64 = 8.0;
/// Two discs are one sheet if they are nearer than this fraction of their radii, across the sheet.
const ONE_SHEET: f64 = 0.12;
/// Noise would split a sheet in two, so the fraction grows by this for each unit that the mean trust
/// lacks of that of a smooth scan. Plates with noise of 0.2% and 0.4% of their size set it.
const ROUGH_SHEET: f64 = 1.5;
const SMOOTH: f64 = 0.85;

/// Where a line meets a disc.
#[derive(Clone, Copy)]
struct DiscHit {
    line: u32,
    patch: u32,
    depth: f32,
    /// Between the line and the patch's normal.
    cosine: f32,
}

/// For each patch, from 1 if every view says that its normal points outwards, down to −1.
pub(super) fn votes(patches: &Patches, control: &Control) -> Result<Vec<f64>> {
    let dimension = patches.dimension;
    let views = VIEWS[dimension - 2];
    let radii = memory::collect(patches.radii()?.into_iter().map(|radius| DISC * radius))?;
    let thickness = ONE_SHEET + ROUGH_SHEET * (SMOOTH - patches.mean_trust()).max(0.0);
    let thicknesses = memory::collect(radii.iter().map(|radius| thickness * radius))?;
    let mut votes = memory::filled(0.0, radii.len())?;
    for view in 0..views {
        control.check()?;
        // A line serves both ways, so half of the directions are enough.
        let sight = spread_direction(dimension, view, 2 * views);
        let mut crossings = crossings(patches, &radii, sight)?;
        crossings.sort_unstable_by_key(|crossing| crossing.line);
        let mut tallies = memory::filled((0.0, 0.0), radii.len())?;
        for line in crossings.chunk_by_mut(|a, b| a.line == b.line) {
            line.sort_unstable_by(|a, b| a.depth.total_cmp(&b.depth));
            tally(line, &thicknesses, &mut tallies);
        }
        for (vote, (sum, count)) in votes.iter_mut().zip(tallies) {
            *vote += sum / f64::max(count, 1.0) / views as f64;
        }
    }
    Ok(votes)
}

/// The crossings of a square of parallel lines with the discs.
fn crossings(patches: &Patches, radii: &[f64], sight: Point) -> Result<Vec<DiscHit>> {
    let side = VIEW_LINES[patches.dimension - 2];
    let pitch = 2.0 / side as f64;
    let [right, up] = complement(sight);
    let mut crossings = Vec::new();
    for (patch, (&point, &normal)) in patches.points.iter().zip(&patches.normals).enumerate() {
        let [x, y, z] = [right, up, sight].map(|axis| vector::dot(point, axis));
        let [nx, ny, cosine] = [right, up, sight].map(|axis| vector::dot(normal, axis));
        let radius = radii[patch].min(MAX_DISC_LINES * pitch);
        let span = |middle: f64| {
            let first = ((middle - radius + 1.0) / pitch).ceil() as usize;
            first..side.min(((middle + radius + 1.0) / pitch) as usize + 1)
        };
        let rows = if patches.dimension == 2 { side / 2..side / 2 + 1 } else { span(y) };
        memory::reserve(&mut crossings, rows.len() * span(x).len())?;
        for row in rows {
            for column in span(x) {
                let dx = column as f64 * pitch - 1.0 - x;
                let dy = row as f64 * pitch - 1.0 - y;
                let dz = -(nx * dx + ny * dy) / cosine;
                if dx * dx + dy * dy + dz * dz < radius * radius {
                    crossings.push(DiscHit {
                        line: (row * side + column) as u32,
                        patch: patch as u32,
                        depth: (z + dz) as f32,
                        cosine: cosine as f32,
                    });
                }
            }
        }
    }
    Ok(crossings)
}

/// Adds the word of one line, whose crossings are in order, to each patch's sum and count.
fn tally(line: &[DiscHit], thicknesses: &[f64], tallies: &mut [(f64, f64)]) {
    let is_one_sheet = |a: &DiscHit, b: &DiscHit| {
        let across = (b.depth - a.depth) * a.cosine.abs().min(b.cosine.abs());
        f64::from(across) < thicknesses[a.patch as usize] + thicknesses[b.patch as usize]
    };
    let count = line.chunk_by(is_one_sheet).count();
    for (place, sheet) in line.chunk_by(is_one_sheet).enumerate() {
        let leaves = match place {
            _ if count == 1 => 0.0,
            0 => -1.0,
            _ if place + 1 == count => 1.0,
            _ if count % 2 == 1 => 0.0,
            _ if place % 2 == 1 => 1.0,
            _ => -1.0,
        };
        for crossing in sheet {
            let (sum, count) = &mut tallies[crossing.patch as usize];
            *sum += leaves * f64::from(crossing.cosine * crossing.cosine.abs());
            *count += 1.0;
        }
    }
}
