//! A hierarchical quadratic B-spline on the unit cube (Forsey and Bartels, 1988; Kraft, 1997).
//!
//! ```text
//! f = background + Σ detail · quantum(level) · B
//! ```
//!
//! The sum is over the cells of all blocks. `B` is the tensor-product B-spline centred on the cell,
//! and the detail is an integer. So `f` is C¹ by construction, and it is the background outside the
//! cube. A detail is zero unless its coefficient is free (`window::free_cells`).
//!
//! Evaluation never forms that sum. Each block keeps a window of the spline of its own and all
//! coarser levels, and the smallest block that holds a point has the whole function there.

use std::array::from_fn;

use super::octree::{ABSENT, Cube, MAX_LEVEL, Octree};
use super::window::{self, CELL_LEVELS, CELLS, Layer, OWNERS, PerCell, WIDTH};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Jet, Point, vector};

/// A detail counts in steps of this fraction of its cell's width.
pub(crate) const STEPS_PER_CELL: f64 = 16384.0;
/// The rounding of any value or Bernstein coefficient, in units of ε times the largest coefficient.
/// All are convex combinations, so errors only add: 4 for each of 19 levels of windows, then 40 for
/// a value, or 2 for a patch and 3 for each of its at most 28 halvings.
const ROUNDINGS: f64 = 256.0;
/// Blocks between two chances to cancel.
const BLOCKS_PER_CHECK: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) struct Spline {
    tree: Octree,
    background: f64,
    details: Vec<PerCell<i32>>,
    /// The windows of the blocks, one after another.
    layers: Vec<Layer>,
}

impl Spline {
    /// The constant function.
    pub(crate) fn new(dimension: usize, background: f64) -> Self {
        let layers = vec![[[background; WIDTH]; WIDTH]; window::layer_owners(dimension).len()];
        Self { tree: Octree::new(dimension), background, details: vec![PerCell::default()], layers }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.tree.dimension()
    }

    pub(crate) fn tree(&self) -> &Octree {
        &self.tree
    }

    pub(crate) fn background(&self) -> f64 {
        self.background
    }

    pub(crate) fn details(&self, block: usize) -> &PerCell<i32> {
        &self.details[block]
    }

    /// Only free details may change, and [`Self::refresh`] must follow.
    pub(crate) fn details_mut(&mut self, block: usize) -> &mut PerCell<i32> {
        &mut self.details[block]
    }

    #[inline]
    pub(crate) fn window(&self, block: usize) -> &[Layer] {
        let count = window::layer_owners(self.dimension()).len();
        &self.layers[block * count..][..count]
    }

    /// The block of a cube, which is added with its ancestors if need be. The function is unchanged.
    pub(crate) fn insert(&mut self, cube: Cube) -> Result<usize> {
        let mut block = self.tree.holder(cube);
        for level in self.tree.cube(block).level + 1..=cube.level {
            let parent = block;
            memory::reserve(&mut self.details, 1)?;
            memory::reserve(&mut self.layers, WIDTH)?;
            block = self.tree.add_child(parent, cube.ancestor(level).octant())?;
            self.details.push(PerCell::default());
            let count = self.window(parent).len();
            self.layers.resize(self.layers.len() + count, Layer::default());
            self.inherit(parent, block);
        }
        Ok(block)
    }

    /// Adds a constant to the function.
    pub(crate) fn raise(&mut self, amount: f64, control: &Control) -> Result<()> {
        self.background += amount;
        self.refresh(0, control)
    }

    /// Recomputes the windows after details of `level` or finer ones have changed.
    pub(crate) fn refresh(&mut self, level: u8, control: &Control) -> Result<()> {
        for block in 0..self.tree.len() {
            if block.is_multiple_of(BLOCKS_PER_CHECK) {
                control.check()?;
            }
            let cube = self.tree.cube(block);
            if cube.level < level {
                continue;
            }
            if block == 0 {
                let count = self.window(0).len();
                self.layers[..count].fill([[self.background; WIDTH]; WIDTH]);
            } else {
                self.inherit(self.tree.holder(cube.ancestor(cube.level - 1)), block);
            }
            self.add_details(block);
        }
        Ok(())
    }

    /// Sets a block's window to the spline of the coarser levels.
    fn inherit(&mut self, parent: usize, block: usize) {
        let count = self.window(parent).len();
        let (earlier, later) = self.layers.split_at_mut(block * count);
        let octant = self.tree.cube(block).octant();
        window::refine(&earlier[parent * count..][..count], octant, &mut later[..count]);
    }

    /// Adds to a block's window its own details, and those of its neighbours on the rim.
    fn add_details(&mut self, block: usize) {
        let around = self.tree.surroundings(block);
        let quantum = self.tree.cube(block).width() / (CELLS as f64 * STEPS_PER_CELL);
        let owners = window::layer_owners(self.dimension());
        for (layer, &(slab, z)) in self.layers[block * owners.len()..].iter_mut().zip(owners) {
            for (row, (line, y)) in layer.iter_mut().zip(OWNERS) {
                for (coefficient, (side, x)) in row.iter_mut().zip(OWNERS) {
                    let owner = around[slab][line][side];
                    if owner != ABSENT {
                        *coefficient += quantum * f64::from(self.details[owner as usize][z][y][x]);
                    }
                }
            }
        }
    }

    /// The function at any point, with its derivatives up to `ORDER`.
    #[inline]
    pub(crate) fn jet<const ORDER: usize>(&self, point: Point) -> Jet {
        if !point.iter().all(|x| (0.0..1.0).contains(x)) {
            return Jet { value: self.background, ..Jet::default() };
        }
        self.jet_in::<ORDER>(self.tree.holder(Cube::at(MAX_LEVEL, point)), point)
    }

    /// The same for the levels down to that of `block`, which holds the point.
    #[inline]
    pub(crate) fn jet_in<const ORDER: usize>(&self, block: usize, point: Point) -> Jet {
        let cube = self.tree.cube(block);
        let scale = f64::from(1u32 << (cube.level + CELL_LEVELS));
        // This is exact: the scale is a power of two, and the difference only drops leading bits.
        let place = |k: usize| point[k] * scale - f64::from(CELLS as u32 * cube.index[k]);
        let Jet { value, gradient, hessian } =
            window::jet::<ORDER>(self.window(block), [place(0), place(1), place(2)]);
        let mut jet = Jet { value, ..Jet::default() };
        if ORDER >= 1 {
            jet.gradient = vector::scale(gradient, scale);
        }
        if ORDER >= 2 {
            jet.hessian = hessian;
            for row in &mut jet.hessian {
                *row = vector::scale(*row, scale * scale);
            }
        }
        jet
    }

    #[inline]
    pub(crate) fn value(&self, point: Point) -> f64 {
        self.jet::<0>(point).value
    }

    /// A bound on the magnitude of the function.
    pub(super) fn magnitude(&self) -> f64 {
        let larger = |a: f64, b: f64| if b > a { b } else { a };
        let of_layer = |layer: &Layer| {
            let columns = layer
                .iter()
                .fold([0.0; WIDTH], |most, row| from_fn(|x| larger(most[x], row[x].abs())));
            columns.into_iter().fold(0.0, larger)
        };
        self.layers.iter().map(of_layer).fold(self.background, larger)
    }

    /// A bound on the error of every computed value and Bernstein coefficient.
    pub(crate) fn rounding(&self) -> f64 {
        ROUNDINGS * f64::EPSILON * self.magnitude()
    }
}

impl PartialEq for Spline {
    /// The same blocks with the same details, however they are numbered.
    fn eq(&self, other: &Self) -> bool {
        let has_twin = |block: usize| {
            let twin = other.tree.holder(self.tree.cube(block));
            other.tree.cube(twin) == self.tree.cube(block)
                && other.details[twin] == self.details[block]
        };
        self.dimension() == other.dimension()
            && self.background == other.background
            && self.tree.len() == other.tree.len()
            && (0..self.tree.len()).all(has_twin)
    }
}
