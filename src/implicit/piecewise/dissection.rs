//! The zero set of a spline, cut into discs.
//!
//! Cells are halved until each part has one sign or is simple (`patch`). This ends if the zero set
//! is smooth and in general position to the grid. What is left is a tree whose leaves are the
//! simple cubes that the zero set meets.

use super::octree::Cube;
use super::patch::Triquadratic;
use super::spline::Spline;
use super::window::{self, CELLS};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::topology::{Doubt, DoubtReason};

/// No cube is smaller. Its second differences would be lost in rounding.
const FINEST_LEVEL: u8 = 30;
/// The work limit: cubes that are halved for each block, and besides. Fits to scans need under 10
/// for each block.
const HALVINGS_PER_BLOCK: usize = 128;
const SPARE_HALVINGS: usize = 1 << 18;
/// Halvings between two chances to cancel.
const HALVINGS_PER_CHECK: usize = 2048;

/// A simple cube that holds a disc of the zero set, or in the plane an arc.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Disc {
    pub(crate) cube: Cube,
    /// A bit for each corner at which the function is negative.
    pub(crate) negative: u8,
}

impl Disc {
    /// Whether the sign changes among the corners whose bits are set.
    #[inline]
    pub(super) fn crosses(&self, corners: u8) -> bool {
        self.negative & corners != 0 && !self.negative & corners != 0
    }

    /// A point of the disc, by so many bisections between two corners of opposite sign.
    pub(crate) fn point(&self, spline: &Spline, bisections: usize) -> Point {
        let corner = |bits: u8| self.cube.corner(bits.trailing_zeros() as usize);
        let mut ends = [corner(self.negative), corner(!self.negative)];
        let middle = |ends: [Point; 2]| vector::scale(vector::add(ends[0], ends[1]), 0.5);
        for _ in 0..bisections {
            let point = middle(ends);
            ends[usize::from(spline.value(point) >= 0.0)] = point;
        }
        middle(ends)
    }
}

/// What a cube holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    Nothing,
    /// An index into the discs.
    Disc(u32),
    /// An index into the forks.
    Fork(u32),
}

pub(crate) struct Dissection {
    pub(crate) discs: Vec<Disc>,
    /// The contents of the octants of each cube that was halved.
    pub(super) forks: Vec<[Content; 8]>,
    pub(super) root: Content,
    /// The first place that could not be settled. The search ends there.
    pub(crate) doubt: Option<Doubt>,
    /// The bound on rounding that was allowed for.
    pub(crate) error: f64,
}

impl Dissection {
    pub(crate) fn new(spline: &Spline, control: &Control) -> Result<Self> {
        let found = Self {
            discs: Vec::new(),
            forks: Vec::new(),
            root: Content::Nothing,
            doubt: None,
            error: spline.rounding(),
        };
        let halvings_left = SPARE_HALVINGS + HALVINGS_PER_BLOCK * spline.tree().len();
        let mut dissector = Dissector { spline, control, halvings_left, found };
        dissector.found.root = dissector.block(0)?;
        Ok(dissector.found)
    }

    /// The disc whose cube holds a point.
    pub(crate) fn disc_at(&self, point: Point) -> Option<usize> {
        let finest = Cube::at(FINEST_LEVEL, point);
        let mut content = self.root;
        let mut level = 0;
        loop {
            level += 1;
            content = match content {
                Content::Nothing => return None,
                Content::Disc(disc) => return Some(disc as usize),
                Content::Fork(fork) => self.forks[fork as usize][finest.ancestor(level).octant()],
            };
        }
    }
}

struct Dissector<'a> {
    spline: &'a Spline,
    control: &'a Control,
    halvings_left: usize,
    found: Dissection,
}

impl Dissector<'_> {
    fn block(&mut self, block: usize) -> Result<Content> {
        let spline = self.spline;
        let window = spline.window(block);
        self.halve(spline.tree().cube(block), |this, octant, half| {
            if let Some(child) = spline.tree().child(block, octant) {
                return this.block(child);
            }
            if window::has_sign(window, octant, this.found.error) {
                return Ok(Content::Nothing);
            }
            this.halve(half, |this, _, cell| {
                this.examine(
                    cell,
                    &Triquadratic::of_cell(window, cell.index.map(|index| index as usize % CELLS)),
                )
            })
        })
    }

    fn examine(&mut self, cube: Cube, patch: &Triquadratic) -> Result<Content> {
        let error = self.found.error;
        if patch.has_sign(error) {
            return Ok(Content::Nothing);
        }
        let Some(negative) = patch.negative_corners(error) else {
            return Ok(self.give_up(DoubtReason::Singular, cube));
        };
        if !patch.is_simple(error) {
            return self
                .halve(cube, |this, octant, half| this.examine(half, &patch.octant(octant)));
        }
        let disc = Disc { cube, negative };
        if !disc.crosses(u8::MAX) {
            return Ok(Content::Nothing);
        }
        memory::reserve(&mut self.found.discs, 1)?;
        self.found.discs.push(disc);
        Ok(Content::Disc(self.found.discs.len() as u32 - 1))
    }

    /// The content of a cube, from those that `visit` gives its octants.
    fn halve(
        &mut self,
        cube: Cube,
        mut visit: impl FnMut(&mut Self, usize, Cube) -> Result<Content>,
    ) -> Result<Content> {
        if cube.level == FINEST_LEVEL {
            return Ok(self.give_up(DoubtReason::Singular, cube));
        }
        if self.halvings_left == 0 || self.found.doubt.is_some() {
            return Ok(self.give_up(DoubtReason::WorkLimit, cube));
        }
        self.halvings_left -= 1;
        if self.halvings_left.is_multiple_of(HALVINGS_PER_CHECK) {
            self.control.check()?;
        }
        let mut fork = [Content::Nothing; 8];
        for octant in 0..self.spline.tree().octants() {
            fork[octant] = visit(self, octant, cube.child(octant))?;
        }
        if fork == [Content::Nothing; 8] {
            return Ok(Content::Nothing);
        }
        memory::reserve(&mut self.found.forks, 1)?;
        self.found.forks.push(fork);
        Ok(Content::Fork(self.found.forks.len() as u32 - 1))
    }

    fn give_up(&mut self, reason: DoubtReason, cube: Cube) -> Content {
        self.found.doubt.get_or_insert(Doubt::new(reason, cube.bounds(self.spline.dimension())));
        Content::Nothing
    }
}
