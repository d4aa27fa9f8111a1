//! Points merged on a grid, which removes repeats and evens out the density.

use std::collections::HashMap;

use super::kd_tree::KdTree;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};

/// A cell has few points if it has under this share of the mean. With noise of two thirds of the
/// spacing, joining such cells took the normals of the wrong sign from 8% to 1% on the public bodies.
const FRINGE: f64 = 0.8;
/// More cells than this from any full one, a few points are a sparse part of the scan.
const FRINGE_WIDTH: f64 = 1.5;

/// The occupied cells of a grid, in the order of their first points.
pub(crate) struct Merged {
    /// The mean of the points in each cell, and their number.
    pub means: Vec<Point>,
    pub counts: Vec<u32>,
    /// The cell of each point.
    pub owners: Vec<u32>,
}

impl Merged {
    /// The points must be within 2³¹ cells of the origin.
    pub(crate) fn new(points: &[Point], cell: f64, control: &Control) -> Result<Self> {
        const BYTES_PER_CELL: usize = 96;
        const CELLS_PER_CHECK: usize = 1 << 14;
        let mut cells = HashMap::new();
        let mut means: Vec<Point> = Vec::new();
        let mut counts = Vec::new();
        let mut owners = memory::with_capacity(points.len())?;
        for (at, &point) in points.iter().enumerate() {
            control.check_at(at)?;
            let key = point.map(|coordinate| (coordinate / cell).round() as i32);
            let owner = *cells.entry(key).or_insert(means.len());
            if owner == means.len() {
                if owner % CELLS_PER_CHECK == CELLS_PER_CHECK - 1 {
                    memory::require(BYTES_PER_CELL * 2 * owner)?;
                }
                means.push(point);
                counts.push(0);
            }
            counts[owner] += 1;
            let offset = vector::sub(point, means[owner]);
            means[owner] = vector::step(means[owner], 1.0 / f64::from(counts[owner]), offset);
            owners.push(owner as u32);
        }
        Ok(Self { means, counts, owners })
    }

    /// Joins each cell that has few points to a near one that has many. The few are the fringe of
    /// the noise, which would keep a coarse grid as rough as a fine one.
    pub(crate) fn without_fringe(mut self, cell: f64, control: &Control) -> Result<Self> {
        let least = FRINGE * self.owners.len() as f64 / self.means.len() as f64;
        if least <= 1.0 {
            return Ok(self);
        }
        let cells = || self.means.iter().copied().zip(self.counts.iter().copied());
        let mut means = memory::with_capacity(self.means.len())?;
        means.extend(cells().filter(|it| f64::from(it.1) >= least).map(|it| it.0));
        let full = KdTree::new(&means, control)?;
        let mut counts = memory::filled(0, self.means.len())?;
        let mut successors = memory::with_capacity(self.means.len())?;
        for (at, (mean, count)) in cells().enumerate() {
            control.check_at(at)?;
            let (nearest, square) = full.nearest(mean);
            let is_fringe = square.sqrt() <= FRINGE_WIDTH * cell;
            let successor = if is_fringe { nearest } else { means.len() };
            if !is_fringe {
                means.push(mean);
            }
            counts[successor] += count;
            let share = f64::from(count) / f64::from(counts[successor]);
            let offset = vector::sub(mean, means[successor]);
            means[successor] = vector::step(means[successor], share, offset);
            successors.push(successor as u32);
        }
        counts.truncate(means.len());
        self.owners.iter_mut().for_each(|owner| *owner = successors[*owner as usize]);
        Ok(Self { means, counts, owners: self.owners })
    }
}
