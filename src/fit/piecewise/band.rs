//! The blocks of one level, numbered for the solver, and the Laplacian of a field on them.
//!
//! A *field* has a number for each cell, in rows of four along x, block after block. Single
//! precision is enough, since a level only finds a correction, in units of its own cells.

use std::array::from_fn;

use wide::f32x4;

use super::samples::morton_key;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::Point;
use crate::implicit::piecewise::octree::{ABSENT, Surroundings};
use crate::implicit::piecewise::spline::Spline;
use crate::implicit::piecewise::window::{self, CELLS};

pub(super) type Row = f32x4;

/// Blocks in one task, which takes about a tenth of a millisecond for each pass.
pub(super) const TASK_BLOCKS: usize = 2048;

pub(super) struct Band {
    pub dimension: usize,
    /// The spline's number of each block, in Morton order.
    pub blocks: Vec<usize>,
    /// The neighbours of each. Those that are absent have the number `blocks.len()`.
    pub around: Vec<Surroundings>,
    /// For each block, a bit for each cell whose coefficient is free.
    pub free: Vec<u64>,
}

impl Band {
    pub(super) fn new(spline: &Spline, level: u8, control: &Control) -> Result<Self> {
        let tree = spline.tree();
        let dimension = tree.dimension();
        let mut blocks = memory::collect(0..tree.len())?;
        blocks.retain(|&block| tree.cube(block).level == level);
        blocks.sort_unstable_by_key(|&block| morton_key(tree.cube(block)));
        let outside = blocks.len() as u32;
        let mut numbers = memory::filled(outside, tree.len())?;
        for (number, &block) in blocks.iter().enumerate() {
            numbers[block] = number as u32;
        }

        let mut around = memory::with_capacity(blocks.len())?;
        let mut free = memory::with_capacity(blocks.len())?;
        let renumber = |block| if block == ABSENT { outside } else { numbers[block as usize] };
        for some in blocks.chunks(TASK_BLOCKS) {
            control.check()?;
            for &block in some {
                let neighbours = tree.surroundings(block);
                free.push(window::free_cells(dimension, &neighbours));
                around.push(neighbours.map(|slab| slab.map(|line| line.map(renumber))));
            }
        }
        Ok(Self { dimension, blocks, around, free })
    }

    /// The block that holds a place, and the place in that block. Places are counted in cells from
    /// a block's corner. It is `None` unless that block is the one of this `number` or touches it.
    pub(super) fn locate(&self, number: usize, mut place: Point) -> Option<(usize, Point)> {
        const SIDE: f64 = CELLS as f64;
        let mut offset = [1; 3];
        for (offset, x) in offset.iter_mut().zip(&mut place) {
            if !(-SIDE..2.0 * SIDE).contains(x) {
                return None;
            }
            *offset = usize::from(*x >= 0.0) + usize::from(*x >= SIDE);
            *x += SIDE - SIDE * *offset as f64;
        }
        let holder = self.around[number][offset[2]][offset[1]][offset[0]] as usize;
        (holder < self.blocks.len()).then_some((holder, place))
    }

    /// The rows of one block.
    #[inline]
    pub(super) fn rows(&self) -> usize {
        if self.dimension == 3 { CELLS * CELLS } else { CELLS }
    }

    /// The rows of all blocks.
    pub(super) fn len(&self) -> usize {
        self.rows() * self.blocks.len()
    }

    /// A field of zeros. It ends with one more block, which stands for all that are absent.
    pub(super) fn zeros(&self) -> Result<Vec<Row>> {
        memory::filled(Row::ZERO, self.len() + self.rows())
    }

    /// The parts of a field that belong to each task.
    pub(super) fn parts<'a>(&self, field: &'a mut [Row]) -> std::slice::ChunksMut<'a, Row> {
        field[..self.len()].chunks_mut(TASK_BLOCKS * self.rows())
    }

    /// Writes the sum of the second differences of `field` along the axes, for the blocks of a task.
    pub(super) fn laplacian(&self, field: &[Row], task: usize, part: &mut [Row]) {
        match self.dimension {
            2 => self.laplacian_of::<CELLS>(field, task, part),
            _ => self.laplacian_of::<{ CELLS * CELLS }>(field, task, part),
        }
    }

    fn laplacian_of<const ROWS: usize>(&self, field: &[Row], task: usize, part: &mut [Row]) {
        let (blocks, _) = field.as_chunks::<ROWS>();
        let (results, _) = part.as_chunks_mut::<ROWS>();
        let centre = Row::splat(2.0 * self.dimension as f32);
        for (result, around) in results.iter_mut().zip(&self.around[task * TASK_BLOCKS..]) {
            let block = |x: usize, y: usize, z: usize| &blocks[around[z][y][x] as usize];
            let own = block(1, 1, 1);
            let [left, right] = [block(0, 1, 1), block(2, 1, 1)];
            let [front, back] = [block(1, 0, 1), block(1, 2, 1)];
            for layer in (0..ROWS).step_by(CELLS) {
                let at = |y: usize| layer + y;
                let column =
                    [front[at(3)], own[at(0)], own[at(1)], own[at(2)], own[at(3)], back[at(0)]];
                for y in 0..CELLS {
                    let [a, b, c, d] = own[at(y)].to_array();
                    let before = Row::new([left[at(y)].to_array()[3], a, b, c]);
                    let after = Row::new([b, c, d, right[at(y)].to_array()[0]]);
                    result[at(y)] =
                        (before + after) + (column[y] + column[y + 2]) - centre * column[y + 1];
                }
            }
            if ROWS > CELLS {
                let [below, above] = [block(1, 1, 0), block(1, 1, 2)];
                let top = ROWS - CELLS;
                for y in 0..CELLS {
                    result[y] += below[top + y] + own[CELLS + y];
                    result[top + y] += own[top - CELLS + y] + above[y];
                }
                for row in CELLS..top {
                    result[row] += own[row - CELLS] + own[row + CELLS];
                }
            }
        }
    }

    /// The same Laplacian of the spline's own coefficients, in units of the cell `width`.
    pub(super) fn laplacian_of_spline(&self, spline: &Spline, width: f64) -> Result<Vec<Row>> {
        let mut field = self.zeros()?;
        for (rows, &block) in field.chunks_mut(self.rows()).zip(&self.blocks) {
            let window = spline.window(block);
            for (at, row) in rows.iter_mut().enumerate() {
                let y = at % CELLS + 1;
                // In the plane the one layer is its own neighbour, which adds nothing.
                let [below, layer, above] =
                    from_fn(|k| &window[(at / CELLS + k).min(window.len() - 1)]);
                let sum = |x: usize| {
                    let in_layer =
                        layer[y][x - 1] + layer[y][x + 1] + layer[y - 1][x] + layer[y + 1][x];
                    in_layer + below[y][x] + above[y][x] - 6.0 * layer[y][x]
                };
                *row = Row::new(from_fn(|x| (sum(x + 1) / width) as f32));
            }
        }
        Ok(field)
    }
}
