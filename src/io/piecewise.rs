//! The coefficients of a piecewise model in its file. docs/piecewise.md describes the coding.
//!
//! Only free details are coded, so whatever a file holds is a C¹ function.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use crate::control::{Control, memory};
use crate::error::Result;
use crate::implicit::piecewise::Piecewise;
use crate::implicit::piecewise::octree::Octree;
use crate::implicit::piecewise::spline::Spline;
use crate::implicit::piecewise::window;

/// The background is a length in the unit cube. In this range no bound can overflow or underflow.
const BACKGROUNDS: std::ops::RangeInclusive<f64> = 1e-6..=1e6;
/// Bytes of the longest coded detail: 32 bits in groups of 7.
const MAX_DETAIL_BYTES: usize = 5;

#[derive(Serialize, Deserialize)]
pub(super) struct PiecewiseRecord {
    /// The claimed genus of each piece.
    genus: Vec<usize>,
    background: f64,
    /// In base 64: for each block, breadth first, a byte with a bit for each child.
    blocks: String,
    /// In base 64: the free details of those blocks, as zigzag LEB128 integers.
    details: String,
}

impl PiecewiseRecord {
    pub(super) fn of(function: &Piecewise) -> Result<Self> {
        let spline = function.spline();
        let tree = spline.tree();
        let mut blocks = memory::with_capacity(tree.len())?;
        let mut details = Vec::new();
        for block in tree.breadth_first()? {
            let bit = |octant: usize| u8::from(tree.child(block, octant).is_some()) << octant;
            blocks.push((0..tree.octants()).map(bit).sum::<u8>());
            for [x, y, z] in free_cells(tree, block) {
                memory::reserve(&mut details, MAX_DETAIL_BYTES)?;
                write_detail(spline.details(block)[z][y][x], &mut details);
            }
        }
        memory::require(2 * (blocks.len() + details.len()))?;
        Ok(Self {
            genus: function.genera().to_vec(),
            background: spline.background(),
            blocks: STANDARD.encode(blocks),
            details: STANDARD.encode(details),
        })
    }

    pub(super) fn read(self, dimension: usize) -> Result<Piecewise> {
        let background = self.background;
        ensure!(
            BACKGROUNDS.contains(&background),
            Parse,
            "\"background\" is {background}, not from 1e-6 to 1e6"
        );
        let mut spline = Spline::new(dimension, background);

        // Blocks are numbered as they are added, which here is breadth first.
        let masks = decode(&self.blocks, "blocks")?;
        for (block, &mask) in masks.iter().enumerate() {
            ensure!(block < spline.tree().len(), Parse, "\"blocks\" goes on after its last block");
            ensure!(dimension == 3 || mask < 16, Parse, "\"blocks\" has a child outside the plane");
            for octant in (0..8).filter(|octant| (mask >> octant) & 1 == 1) {
                ensure!(spline.tree().len() < masks.len(), Parse, "\"blocks\" is cut short");
                spline.insert(spline.tree().cube(block).child(octant))?;
            }
        }
        ensure!(!masks.is_empty(), Parse, "\"blocks\" is empty");

        let mut bytes = decode(&self.details, "details")?.into_iter();
        for block in 0..masks.len() {
            for [x, y, z] in free_cells(spline.tree(), block) {
                spline.details_mut(block)[z][y][x] = read_detail(&mut bytes)?;
            }
        }
        ensure!(bytes.next().is_none(), Parse, "\"details\" goes on after the last block");
        spline.refresh(0, &Control::new())?;
        Piecewise::new(spline, self.genus, &Control::new())
    }
}

fn free_cells(tree: &Octree, block: usize) -> impl Iterator<Item = [usize; 3]> + use<> {
    let dimension = tree.dimension();
    let free = window::free_cells(dimension, &tree.surroundings(block));
    let numbered = window::cells(dimension).enumerate();
    numbered.filter(move |(at, _)| (free >> at) & 1 == 1).map(|(_, cell)| cell)
}

fn decode(text: &str, key: &str) -> Result<Vec<u8>> {
    memory::require(text.len())?;
    STANDARD.decode(text).map_err(|_| error!(Parse, "\"{key}\" is not base 64"))
}

fn write_detail(detail: i32, bytes: &mut Vec<u8>) {
    let mut rest = ((detail << 1) ^ (detail >> 31)) as u32;
    while rest >= 0x80 {
        bytes.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    bytes.push(rest as u8);
}

fn read_detail(bytes: &mut impl Iterator<Item = u8>) -> Result<i32> {
    let too_long = || error!(Parse, "\"details\" holds a number of more than 32 bits");
    let mut bits = 0u64;
    for group in 0..MAX_DETAIL_BYTES {
        let Some(byte) = bytes.next() else { fail!(Parse, "\"details\" is cut short") };
        bits |= u64::from(byte & 0x7f) << (7 * group);
        if byte < 0x80 {
            let zigzag = u32::try_from(bits).map_err(|_| too_long())?;
            return Ok((zigzag >> 1) as i32 ^ -((zigzag & 1) as i32));
        }
    }
    Err(too_long())
}
