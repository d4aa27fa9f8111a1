//! The corners of all cells with their signs, and the rings that follow from them.
//!
//! Cells of any sizes may be neighbours. An edge or face is divided exactly when its middle is a
//! corner of some cell, so no tree is needed.

use std::array::from_fn;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::Point;
use crate::query::measure::locus::{Block, Horner};

/// The root cell is `2^DEPTH` wide.
pub(super) const DEPTH: u8 = 44;
/// Cells in one task.
pub(super) const TASK: usize = 512;

/// A point of the lattice. An edge is named by its middle.
pub(super) type Key = [u64; 3];
pub(super) type Map<K, V> = HashMap<K, V, BuildHasherDefault<Mixer>>;

/// A quick hash for keys that the caller does not choose.
#[derive(Default)]
pub(super) struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        for word in bytes.as_chunks().0 {
            let product = u128::from(self.0 ^ u64::from_ne_bytes(*word)) * 0x9e37_79b9_7f4a_7c15;
            self.0 = (product >> 64) as u64 ^ product as u64;
        }
    }

    fn finish(&self) -> u64 {
        self.0.wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(26)
    }
}

/// Makes room in a map for more entries.
pub(super) fn reserve<K: Eq + std::hash::Hash, V>(map: &mut Map<K, V>, more: usize) -> Result<()> {
    if map.capacity() < map.len() + more {
        memory::require(3 * (map.len() + more) * size_of::<(K, V)>())?;
        map.reserve(more);
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cell {
    pub corner: Key,
    pub level: u8,
}

impl Cell {
    pub const ROOT: Self = Self { corner: [0; 3], level: 0 };

    pub fn width(self) -> u64 {
        1 << (DEPTH - self.level)
    }

    pub fn children(self, dimension: usize) -> impl Iterator<Item = Self> {
        (0..1u64 << dimension).map(move |bits| Self {
            corner: from_fn(|k| self.corner[k] + (bits >> k & 1) * self.width() / 2),
            level: self.level + 1,
        })
    }

    /// The cell of at most this level that holds this one.
    pub fn ancestor(self, level: u8) -> Self {
        let level = level.min(self.level);
        Self { corner: self.corner.map(|at| at >> (DEPTH - level) << (DEPTH - level)), level }
    }

    /// A bit for each face of the cell that a point lies in.
    pub fn faces_at(self, key: Key) -> u8 {
        let bits = |k: usize| {
            u8::from(key[k] == self.corner[k])
                | u8::from(key[k] == self.corner[k] + self.width()) << 1
        };
        bits(0) | bits(1) << 2 | bits(2) << 4
    }
}

fn moved(mut key: Key, axis: usize, distance: u64) -> Key {
    key[axis] += distance;
    key
}

/// The ends of the edge with this middle.
pub(super) fn ends(middle: Key) -> [Key; 2] {
    let axis = (0..3).min_by_key(|&k| middle[k].trailing_zeros()).unwrap_or(0);
    let (mut lower, half) = (middle, 1 << middle[axis].trailing_zeros());
    lower[axis] -= half;
    [lower, moved(middle, axis, half)]
}

pub(super) struct Lattice {
    root: Block,
    dimension: usize,
    /// Whether the polynomial is negative at each corner.
    negative: Map<Key, bool>,
}

impl Lattice {
    pub fn new(root: Block, dimension: usize) -> Self {
        Self { root, dimension, negative: Map::default() }
    }

    /// The local coordinates of a key.
    pub fn point(&self, key: Key) -> Point {
        const MIDDLE: i64 = 1 << (DEPTH - 1);
        from_fn(|k| {
            self.root.centre[k]
                + self.root.half[k] * ((key[k] as i64 - MIDDLE) as f64 / MIDDLE as f64)
        })
    }

    pub fn block(&self, cell: Cell) -> Block {
        let centre = self.point(cell.corner.map(|at| at + cell.width() / 2));
        Block { centre, half: self.root.half.map(|half| half / (1u64 << cell.level) as f64) }
    }

    /// Adds the corners that splitting these cells makes.
    pub fn split(&mut self, cells: &[Cell], function: &Horner, control: &Control) -> Result<()> {
        let (mut fresh, count) = (Vec::new(), 3u64.pow(self.dimension as u32));
        for group in cells.chunks(TASK) {
            control.check()?;
            reserve(&mut self.negative, group.len() * count as usize)?;
            memory::reserve(&mut fresh, group.len() * count as usize)?;
            for (cell, digits) in
                group.iter().flat_map(|cell| (0..count).map(move |digits| (cell, digits)))
            {
                let key =
                    from_fn(|k| cell.corner[k] + digits / [1, 3, 9][k] % 3 * cell.width() / 2);
                self.negative.entry(key).or_insert_with(|| {
                    fresh.push(key);
                    false
                });
            }
        }
        let signs = control.map_chunks(fresh.len(), function.batch(TASK), |range, _| {
            Ok(fresh[range].iter().map(|&key| function.value(self.point(key)) < 0.0).collect())
        })?;
        for (keys, signs) in fresh.chunks(64 * TASK).zip(signs.chunks(64 * TASK)) {
            control.check()?;
            self.negative
                .extend(keys.iter().zip(signs).filter(|pair| *pair.1).map(|pair| (*pair.0, true)));
        }
        Ok(())
    }

    /// The edges that the zero set crosses round a cell. In the plane each ring is a segment with
    /// the negative side on its left; in space it winds round the direction of the positive side.
    pub fn rings(&self, cell: Cell, function: &Horner) -> Vec<Vec<Key>> {
        let mut segments = Vec::new();
        if self.dimension == 2 {
            self.cut_face(cell.corner, [0, 1], cell.width(), function, &mut segments);
            return segments.into_iter().map(Vec::from).collect();
        }
        for axis in 0..3 {
            let (u, v, width) = ((axis + 1) % 3, (axis + 2) % 3, cell.width());
            self.cut_face(cell.corner, [u, v], width, function, &mut segments);
            self.cut_face(moved(cell.corner, axis, width), [v, u], width, function, &mut segments);
        }
        let mut rings = Vec::new();
        while let Some([first, mut last]) = segments.pop() {
            let mut ring = vec![first];
            while let Some(at) = segments.iter().position(|segment| segment[0] == last) {
                ring.push(last);
                last = segments.swap_remove(at)[1];
            }
            // A ring of two edges encloses nothing, and its neighbours meet each other.
            rings.extend((ring.len() > 2).then_some(ring));
        }
        rings
    }

    /// Adds the segments of a square, with the negative side on their left in the axes `[u, v]`.
    fn cut_face(
        &self,
        corner: Key,
        [u, v]: [usize; 2],
        width: u64,
        function: &Horner,
        segments: &mut Vec<[Key; 2]>,
    ) {
        let square = |side: u64| {
            [(0, 0), (side, 0), (side, side), (0, side)]
                .map(|(a, b)| moved(moved(corner, u, a), v, b))
        };
        let centre = square(width / 2)[2];
        if self.dimension == 3 && self.negative.contains_key(&centre) {
            for quarter in square(width / 2) {
                self.cut_face(quarter, [u, v], width / 2, function, segments);
            }
            return;
        }
        let corners = square(width).map(|key| (key, self.negative[&key]));
        let mut crossings = Vec::new();
        for k in 0..4 {
            self.cut_edge(corners[k], corners[(k + 1) % 4], &mut crossings);
        }
        // Crossings alternate between leaving the negative side and entering it.
        let count = crossings.len();
        let joined = count > 2 && function.value(self.point(centre)) < 0.0;
        for k in (usize::from(!corners[0].1)..count).step_by(2) {
            segments
                .push([crossings[k], crossings[(k + if joined { 1 } else { count - 1 }) % count]]);
        }
    }

    fn cut_edge(&self, from: (Key, bool), to: (Key, bool), crossings: &mut Vec<Key>) {
        let middle = from_fn(|k| (from.0[k] + to.0[k]) / 2);
        match self.negative.get(&middle) {
            Some(&negative) => {
                self.cut_edge(from, (middle, negative), crossings);
                self.cut_edge((middle, negative), to, crossings);
            }
            None => crossings.extend((from.1 != to.1).then_some(middle)),
        }
    }
}
