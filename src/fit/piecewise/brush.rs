//! Local changes that give a spline a chosen sign at chosen points.
//!
//! Where the function falls short by `δ` at a point, each coefficient that acts there with the
//! factor `b` moves by `δ·b / Σ b²`: the least change that makes up for it. A coefficient that
//! several points would move takes the largest of their moves, so every point is satisfied.

use std::array::from_fn;
use std::collections::BTreeMap;

use crate::control::Control;
use crate::error::Result;
use crate::geometry::Point;
use crate::implicit::piecewise::octree::Cube;
use crate::implicit::piecewise::spline::{STEPS_PER_CELL, Spline};
use crate::implicit::piecewise::window::{self, CELL_LEVELS, CELLS};

#[derive(Default)]
pub(super) struct Brush {
    /// The move of each coefficient in cell widths, by its cell's level and index.
    moves: BTreeMap<(u8, [u32; 3]), f64>,
}

impl Brush {
    /// Plans for the function at `point` to reach `goal` cell widths, or pass it away from zero,
    /// by means of the cells of `level`.
    pub(super) fn dab(&mut self, spline: &Spline, point: Point, level: u8, goal: f64) {
        let cell = Cube::at(level, point);
        let shortfall = goal - spline.value(point) / cell.width();
        if shortfall * goal <= 0.0 {
            return;
        }
        let corner = cell.corner(0);
        let factors: [[f64; 3]; 3] = from_fn(|k| match k < spline.dimension() {
            true => window::basis((point[k] - corner[k]) / cell.width())[0],
            false => [0.0, 1.0, 0.0],
        });
        let squares = |row: &[f64; 3]| row.iter().map(|factor| factor * factor).sum::<f64>();
        let gain = shortfall / factors.iter().map(squares).product::<f64>();
        for offset in offsets(spline.dimension()) {
            let Some(owner) = cell.neighbour(offset) else { continue };
            let wanted = gain * (0..3).map(|k| factors[k][offset[k]]).product::<f64>();
            let planned = self.moves.entry((level, owner.index)).or_default();
            if wanted.abs() > planned.abs() {
                *planned = wanted;
            }
        }
    }

    /// Makes the changes, adding the blocks that set their coefficients free.
    pub(super) fn apply(self, spline: &mut Spline, control: &Control) -> Result<()> {
        let Some(&(coarsest, _)) = self.moves.keys().next() else { return Ok(()) };
        let dimension = spline.dimension();
        for (at, ((level, index), by)) in self.moves.into_iter().enumerate() {
            control.check_at(16 * at + 15)?;
            let cell = Cube { level, index };
            // A coefficient at the rim of the unit cube is never free.
            if offsets(dimension).any(|offset| cell.neighbour(offset).is_none()) {
                continue;
            }
            for touched in offsets(dimension).filter_map(|offset| cell.neighbour(offset)) {
                spline.insert(touched.ancestor(level - CELL_LEVELS))?;
            }
            let block = spline.insert(cell.ancestor(level - CELL_LEVELS))?;
            let [x, y, z] = index.map(|index| index as usize % CELLS);
            let detail = &mut spline.details_mut(block)[z][y][x];
            *detail = detail.saturating_add((by * STEPS_PER_CELL) as i32);
        }
        spline.refresh(coarsest - CELL_LEVELS, control)
    }
}

/// The offsets, plus one, of a cell and those that touch it.
fn offsets(dimension: usize) -> impl Iterator<Item = [usize; 3]> {
    let numbers = if dimension == 3 { 0..27 } else { 9..18 };
    numbers.map(|number| [number % 3, number / 3 % 3, number / 9])
}
