//! The dyadic cubes of the unit cube, and a sparse tree of them. In the plane they are squares.

use std::array::from_fn;

use crate::control::memory;
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};

/// The deepest level of a block. Its cells are a millionth of the unit cube wide.
pub(crate) const MAX_LEVEL: u8 = 18;
/// Blocks of one spline: about 500 MB in memory, and as many as a model file is sure to hold.
pub(crate) const MAX_BLOCKS: usize = 1 << 18;
/// Marks a child or neighbour that is not in the tree.
pub(crate) const ABSENT: u32 = u32::MAX;

/// The blocks round a block, itself included: the one at offset `(x, y, z) − 1` is `[z][y][x]`.
pub(crate) type Surroundings = [[[u32; 3]; 3]; 3];

/// The cube `index` of the `2^level` along each axis. In the plane the third index is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cube {
    pub(crate) level: u8,
    pub(crate) index: [u32; 3],
}

impl Cube {
    pub(crate) const ROOT: Self = Self { level: 0, index: [0; 3] };

    /// The cube of this level that holds a point of the unit cube, or else is nearest to it.
    #[inline]
    pub(crate) fn at(level: u8, point: Point) -> Self {
        let count = 1u32 << level;
        let index = |x: f64| ((x * f64::from(count)) as u32).min(count - 1);
        Self { level, index: [index(point[0]), index(point[1]), index(point[2])] }
    }

    /// The half that is upper along the axes whose bits are set in `octant`.
    #[inline]
    pub(crate) fn child(self, octant: usize) -> Self {
        let index = |axis: usize| 2 * self.index[axis] + ((octant >> axis) & 1) as u32;
        Self { level: self.level + 1, index: [index(0), index(1), index(2)] }
    }

    /// The cube of a coarser `level` that holds this one.
    #[inline]
    pub(crate) fn ancestor(self, level: u8) -> Self {
        let shift = self.level - level;
        let [x, y, z] = self.index;
        Self { level, index: [x >> shift, y >> shift, z >> shift] }
    }

    /// The cube of the same level at `offset − 1`, if that is within the unit cube.
    #[inline]
    pub(crate) fn neighbour(self, offset: [usize; 3]) -> Option<Self> {
        let index: [u32; 3] = from_fn(|k| (self.index[k] + offset[k] as u32).wrapping_sub(1));
        index.iter().all(|index| index >> self.level == 0).then_some(Self { index, ..self })
    }

    /// Which child of its parent it is.
    #[inline]
    pub(crate) fn octant(self) -> usize {
        let [x, y, z] = self.index;
        ((x & 1) | ((y & 1) << 1) | ((z & 1) << 2)) as usize
    }

    #[inline]
    pub(crate) fn width(self) -> f64 {
        1.0 / f64::from(1u32 << self.level)
    }

    /// The corner that is upper along the axes whose bits are set in `octant`. It is exact.
    #[inline]
    pub(crate) fn corner(self, octant: usize) -> Point {
        let index = |axis: usize| f64::from(self.index[axis] + ((octant >> axis) & 1) as u32);
        vector::scale([index(0), index(1), index(2)], self.width())
    }

    pub(crate) fn bounds(self, dimension: usize) -> Bounds {
        Bounds { lower: self.corner(0), upper: self.corner((1 << dimension) - 1) }
    }
}

/// Cubes, called blocks, each with its ancestors. Block 0 is the unit cube, and a parent's number
/// is less than its children's.
#[derive(Clone, Debug)]
pub(crate) struct Octree {
    dimension: usize,
    cubes: Vec<Cube>,
    children: Vec<[u32; 8]>,
}

impl Octree {
    pub(crate) fn new(dimension: usize) -> Self {
        Self { dimension, cubes: vec![Cube::ROOT], children: vec![[ABSENT; 8]] }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of children that a block can have.
    pub(crate) fn octants(&self) -> usize {
        1 << self.dimension
    }

    pub(crate) fn len(&self) -> usize {
        self.cubes.len()
    }

    #[inline]
    pub(crate) fn cube(&self, block: usize) -> Cube {
        self.cubes[block]
    }

    #[inline]
    pub(crate) fn child(&self, block: usize, octant: usize) -> Option<usize> {
        let child = self.children[block][octant];
        (child != ABSENT).then_some(child as usize)
    }

    /// The level of the deepest block.
    pub(crate) fn depth(&self) -> u8 {
        self.cubes.iter().map(|cube| cube.level).max().unwrap_or(0)
    }

    /// The smallest block that holds `cube`.
    #[inline]
    pub(crate) fn holder(&self, cube: Cube) -> usize {
        let mut block = 0;
        for level in 1..=cube.level {
            match self.child(block, cube.ancestor(level).octant()) {
                Some(child) => block = child,
                None => break,
            }
        }
        block
    }

    /// Adds a child that is not there yet, and returns its number.
    pub(super) fn add_child(&mut self, parent: usize, octant: usize) -> Result<usize> {
        let block = self.len();
        let cube = self.cubes[parent].child(octant);
        ensure!(
            block < MAX_BLOCKS && cube.level <= MAX_LEVEL,
            LimitExceeded,
            "a piecewise model has at most {MAX_BLOCKS} blocks on {MAX_LEVEL} levels; use a \
             coarser one"
        );
        memory::reserve(&mut self.cubes, 1)?;
        memory::reserve(&mut self.children, 1)?;
        self.cubes.push(cube);
        self.children.push([ABSENT; 8]);
        self.children[parent][octant] = block as u32;
        Ok(block)
    }

    /// The blocks of the same level that touch a block. In the plane only `[1]` is filled.
    pub(crate) fn surroundings(&self, block: usize) -> Surroundings {
        let cube = self.cubes[block];
        let neighbour = |offset: [usize; 3]| {
            let beside = cube.neighbour(offset).filter(|_| self.dimension == 3 || offset[2] == 1);
            let holder = beside.map(|beside| self.holder(beside));
            holder.filter(|&it| self.cubes[it].level == cube.level).map_or(ABSENT, |it| it as u32)
        };
        from_fn(|z| from_fn(|y| from_fn(|x| neighbour([x, y, z]))))
    }

    /// The blocks level by level, children in the order of their parents and then their octants.
    /// Unlike the numbers, this order does not depend on how the tree was grown.
    pub(crate) fn breadth_first(&self) -> Result<Vec<usize>> {
        let mut order = memory::with_capacity(self.len())?;
        order.push(0);
        for next in 0..self.len() {
            let parent = order[next];
            order.extend((0..self.octants()).filter_map(|octant| self.child(parent, octant)));
        }
        Ok(order)
    }
}
