//! An octree of cells with the signs at their corners. In the plane only the lower four octants are
//! used, and the curve lies in the root's bottom face.
//!
//! Corners are points of one integer lattice, so all the cells that share one agree on its sign.

use std::array::from_fn;

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point};
use crate::zeroset::function::{ImplicitFunction, SimpleCube};

/// The root is `2^DEPTH` wide on the lattice.
pub(super) const DEPTH: u8 = 44;
/// The most cells of one contour or mesh, those that have been split included.
const MAX_CELLS: usize = 12_000_000;
/// Cheap cells to split in one task.
const TASK: usize = 256;

/// An index into the cells, or one of the marks below.
pub(super) type CellId = u32;
/// A cell that is proven to hold no zero.
pub(super) const EMPTY: CellId = u32::MAX;
/// What lies beyond the root: `OUTSIDE + 2·axis` below it, and one more above it.
pub(super) const OUTSIDE: CellId = EMPTY - 6;
const NO_FORK: u32 = u32::MAX;

/// A point of the lattice.
pub(super) type Key = [u64; 3];

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub corner: Key,
    pub level: u8,
    /// The deepest level that it may be split to for the sake of the tolerance.
    pub floor: u8,
    /// A bit for each corner at which the function is negative.
    pub negative: u8,
    /// Whether it or a cell in it is new since [`Tree::settle`].
    pub is_fresh: bool,
    parent: CellId,
    fork: u32,
}

impl Cell {
    #[inline]
    pub fn width(&self) -> u64 {
        1 << (DEPTH - self.level)
    }

    /// The corner that is upper along the axes whose bits are set in `octant`.
    #[inline]
    pub fn key(&self, octant: usize) -> Key {
        from_fn(|k| self.corner[k] + (octant as u64 >> k & 1) * self.width())
    }

    #[inline]
    pub fn is_leaf(&self) -> bool {
        self.fork == NO_FORK
    }
}

pub(super) struct Tree {
    pub dimension: usize,
    /// Of the root, in local coordinates.
    centre: Point,
    half: Point,
    /// The root is the first.
    pub cells: Vec<Cell>,
    forks: Vec<[CellId; 8]>,
}

impl Tree {
    /// A local box as one cell, which must be split before it is used.
    pub fn new(dimension: usize, root: &Bounds) -> Self {
        let cell = Cell {
            corner: [0; 3],
            level: 0,
            floor: DEPTH - 1,
            negative: 0,
            is_fresh: true,
            parent: EMPTY,
            fork: NO_FORK,
        };
        Self {
            dimension,
            centre: root.centre(),
            half: root.half(),
            cells: vec![cell],
            forks: vec![],
        }
    }

    /// The tree in the unit cube whose leaves are a function's own cubes.
    pub fn of_cubes(dimension: usize, cubes: &[SimpleCube], control: &Control) -> Result<Self> {
        let upper = from_fn(|k| f64::from(k < dimension));
        let mut tree = Self::new(dimension, &Bounds { lower: [0.0; 3], upper });
        tree.make_room(1)?;
        tree.open(0);
        let mut id = 0;
        for (count, cube) in cubes.iter().enumerate() {
            control.check_at(count)?;
            tree.make_room(cube.level.into())?;
            // Climb from the cube before, which is usually near, and then descend.
            let corner = cube.index.map(|index| u64::from(index) << (DEPTH - cube.level));
            let holds = |cell: &Cell| (0..3).all(|k| (cell.corner[k] ^ corner[k]) < cell.width());
            while !holds(tree.cell(id)) {
                id = tree.cell(id).parent;
            }
            for level in tree.cell(id).level + 1..=cube.level {
                if tree.cell(id).is_leaf() {
                    tree.open(id);
                }
                let octant = (0..3).map(|k| (corner[k] >> (DEPTH - level) & 1) << k).sum::<u64>();
                id = match tree.child(id, octant as usize) {
                    EMPTY => tree.add_child(id, octant as usize, cube.negative),
                    child => child,
                };
            }
        }
        Ok(tree)
    }

    #[inline]
    pub fn cell(&self, id: CellId) -> &Cell {
        &self.cells[id as usize]
    }

    /// One octant of a cell that has been split. Anything else stands for its own octants.
    #[inline]
    pub fn child(&self, id: CellId, octant: usize) -> CellId {
        match self.cells.get(id as usize) {
            Some(cell) if !cell.is_leaf() => self.forks[cell.fork as usize][octant],
            _ => id,
        }
    }

    /// All eight of the same.
    #[inline]
    pub fn children(&self, id: CellId) -> [CellId; 8] {
        match self.cells.get(id as usize) {
            Some(cell) if !cell.is_leaf() => self.forks[cell.fork as usize],
            _ => [id; 8],
        }
    }

    /// The cell of at most this level that holds a cell.
    pub fn ancestor(&self, mut id: CellId, level: u8) -> CellId {
        while self.cell(id).level > level {
            id = self.cell(id).parent;
        }
        id
    }

    /// The leaf under `id` that holds a local point or is nearest to it, unless that part is empty.
    pub fn leaf_at(&self, mut id: CellId, point: Point) -> Option<CellId> {
        while !self.cells.get(id as usize)?.is_leaf() {
            let cell = self.cell(id);
            let centre = self.point(cell.corner.map(|at| at + cell.width() / 2));
            let bits = (0..self.dimension).map(|k| usize::from(point[k] >= centre[k]) << k);
            id = self.child(id, bits.sum());
        }
        Some(id)
    }

    /// The local coordinates of a key.
    #[inline]
    pub fn point(&self, key: Key) -> Point {
        const MIDDLE: i64 = 1 << (DEPTH - 1);
        from_fn(|k| {
            self.centre[k] + self.half[k] * ((key[k] as i64 - MIDDLE) as f64 / MIDDLE as f64)
        })
    }

    /// In local coordinates.
    pub fn bounds(&self, id: CellId) -> Bounds {
        Bounds { lower: self.point(self.cell(id).corner), upper: self.point(self.cell(id).key(7)) }
    }

    /// Splits leaves. `kept` gives, for each by its place in the list, a bit for each octant that
    /// may hold zeros.
    pub fn split(
        &mut self,
        leaves: &[CellId],
        kept: impl Fn(usize) -> u8,
        function: &dyn ImplicitFunction,
        control: &Control,
    ) -> Result<()> {
        // The signs at the 9 or 27 corners of each leaf's octants, x fastest.
        let count = 3usize.pow(self.dimension as u32);
        let signs = control.map_chunks(leaves.len(), function.cost().batch(TASK), |range, _| {
            let mut points = Vec::with_capacity(range.len() * count);
            for cell in leaves[range].iter().map(|&id| self.cell(id)) {
                let steps =
                    [0, 1, 2].map(|n| self.point(cell.corner.map(|at| at + n * cell.width() / 2)));
                points.extend(
                    (0..count).map(|n| [steps[n % 3][0], steps[n / 3 % 3][1], steps[n / 9][2]]),
                );
            }
            let mask = |values: &[f64]| (0..count).map(|n| u32::from(values[n] < 0.0) << n).sum();
            Ok(function.values(&points).chunks_exact(count).map(mask).collect::<Vec<u32>>())
        })?;

        let octants = 1 << self.dimension;
        let place = |octant: usize| (octant & 1) + 3 * (octant >> 1 & 1) + 9 * (octant >> 2);
        for (index, (&id, signs)) in leaves.iter().zip(signs).enumerate() {
            control.check_at(index)?;
            self.make_room(octants)?;
            self.open(id);
            for octant in (0..octants).filter(|octant| kept(index) >> octant & 1 == 1) {
                let bit = |corner: usize| (signs >> (place(octant) + place(corner)) & 1) << corner;
                self.add_child(id, octant, (0..octants).map(bit).sum::<u32>() as u8);
            }
            let mut above = id;
            while let Some(cell) = self.cells.get_mut(above as usize).filter(|cell| !cell.is_fresh)
            {
                cell.is_fresh = true;
                above = cell.parent;
            }
        }
        Ok(())
    }

    /// Makes a leaf of a cell, whatever it held.
    pub fn prune(&mut self, id: CellId) {
        self.cells[id as usize].fork = NO_FORK;
    }

    /// Marks every cell as old.
    pub fn settle(&mut self) {
        let mut fresh = vec![0];
        while let Some(id) = fresh.pop() {
            let cell = &mut self.cells[id as usize];
            cell.is_fresh = false;
            let children = self.forks.get(cell.fork as usize).into_iter().flatten();
            fresh.extend(children.filter(|&&child| child != EMPTY && self.cell(child).is_fresh));
        }
    }

    fn make_room(&mut self, cells: usize) -> Result<()> {
        ensure!(
            self.cells.len() + cells <= MAX_CELLS,
            LimitExceeded,
            "the shape needs more than {MAX_CELLS} cells; use a larger tolerance or smaller bounds"
        );
        memory::reserve(&mut self.cells, cells)?;
        memory::reserve(&mut self.forks, cells)
    }

    fn open(&mut self, id: CellId) {
        self.cells[id as usize].fork = self.forks.len() as u32;
        self.forks.push([EMPTY; 8]);
    }

    fn add_child(&mut self, parent: CellId, octant: usize, negative: u8) -> CellId {
        let above = *self.cell(parent);
        let mut cell = Cell {
            level: above.level + 1,
            negative,
            is_fresh: true,
            parent,
            fork: NO_FORK,
            ..above
        };
        cell.corner = cell.key(octant);
        let id = self.cells.len() as CellId;
        self.cells.push(cell);
        self.forks[above.fork as usize][octant] = id;
        id
    }
}
