//! The rings in which the zero set meets a leaf's boundary, and the facets that fill them.
//!
//! Two leaves share at most one face, so a neighbour names a face. Going round a ring, each vertex
//! is entered through one neighbour's face and left through another's, in the order in which the
//! leaves wind round the vertex's edge. A face with four or more vertices is settled by the sign at
//! its centre, the same from both sides, so the result has no cracks.

use std::f64::consts::TAU;

use super::crossings::{Crossings, Vertex, across};
use super::tree::{CellId, Key, OUTSIDE, Tree};
use crate::geometry::vector;
use crate::zeroset::level::LevelSet;

/// In the plane, the curve lies in the face shared with this.
const BOTTOM: CellId = OUTSIDE + 4;
/// Set in the index of a vertex that is one of [`Facets::hubs`].
pub(super) const HUB: u32 = 1 << 31;

/// A vertex on a leaf's boundary.
#[derive(Clone, Copy)]
struct RimVertex {
    vertex: u32,
    entered_from: CellId,
    left_by: CellId,
    /// A bit for each of the leaf's six sides that it lies in.
    sides: u8,
}

/// Segments or triangles of some leaves.
#[derive(Default)]
pub(super) struct Facets {
    /// Two or three to a facet.
    pub corners: Vec<u32>,
    /// Vertices that were added in the middle of a ring.
    pub hubs: Vec<Vertex>,
}

impl Facets {
    #[inline]
    pub fn vertex(&self, corner: u32, crossings: &Crossings) -> Vertex {
        match corner & HUB {
            0 => crossings.vertices[corner as usize],
            _ => self.hubs[(corner ^ HUB) as usize],
        }
    }
}

/// Fills one leaf after another.
pub(super) struct Filler<'a> {
    set: &'a LevelSet,
    tree: &'a Tree,
    crossings: &'a Crossings,
    /// Whether the frame is a reflection, which reverses every facet.
    is_mirrored: bool,
    stops: Vec<RimVertex>,
    ring: Vec<RimVertex>,
    pub facets: Facets,
}

impl<'a> Filler<'a> {
    pub fn new(set: &'a LevelSet, tree: &'a Tree, crossings: &'a Crossings) -> Self {
        let [a, b, c] = set.frame.matrix().map(|row| vector::unit(row).unwrap_or(row));
        let is_mirrored = vector::dot(a, vector::cross(b, c)) < 0.0;
        let facets = Facets::default();
        Self { set, tree, crossings, is_mirrored, stops: Vec::new(), ring: Vec::new(), facets }
    }

    /// Adds a leaf's facets, and returns the number of its rings; in the plane, of its segments.
    pub fn fill(&mut self, leaf: CellId) -> usize {
        self.gather(leaf);
        let first = self.facets.corners.len();
        let count =
            if self.tree.dimension == 2 { self.add_segments(leaf) } else { self.add_rings(leaf) };
        if self.is_mirrored {
            self.facets.corners[first..].reverse();
        }
        count
    }

    fn gather(&mut self, leaf: CellId) {
        /// The next place counter-clockwise, seen from the upper end of the edge, and clockwise.
        const TURNS: [[usize; 4]; 2] = [[1, 3, 0, 2], [2, 0, 3, 1]];
        self.stops.clear();
        for (index, place) in self.crossings.of_leaf(leaf) {
            let crossing = &self.crossings.list[index];
            let around = crossing.around;
            let neighbour = |turn: [usize; 4]| match around[turn[place]] {
                same if same == leaf => around[turn[turn[place]]],
                other => other,
            };
            let [u, v] = across(crossing.axis.into());
            let side = |axis: usize, bit: usize| {
                u8::from(around[place ^ bit] != leaf) << (2 * axis + usize::from(place & bit == 0))
            };
            self.stops.push(RimVertex {
                vertex: index as u32,
                entered_from: neighbour(TURNS[usize::from(!crossing.rises)]),
                left_by: neighbour(TURNS[usize::from(crossing.rises)]),
                sides: side(u, 1) | side(v, 2),
            });
        }
    }

    fn add_segments(&mut self, leaf: CellId) -> usize {
        let mut count = 0;
        for &start in self.stops.iter().filter(|stop| stop.left_by == BOTTOM) {
            if let Some(end) = self.next_stop(leaf, start) {
                self.facets.corners.extend([start.vertex, self.stops[end].vertex]);
                count += 1;
            }
        }
        count
    }

    fn add_rings(&mut self, leaf: CellId) -> usize {
        let mut count = 0;
        for first in 0..self.stops.len() {
            // A stop that has been used has no sides left.
            self.ring.clear();
            let mut next = Some(first);
            while let Some(at) = next.filter(|&at| self.stops[at].sides != 0) {
                self.ring.push(self.stops[at]);
                self.stops[at].sides = 0;
                next = self.next_stop(leaf, self.stops[at]);
            }
            // A ring of two vertices encloses nothing, and its neighbours meet each other.
            if self.ring.len() > 2 {
                self.triangulate();
                count += 1;
            }
        }
        count
    }

    /// The stop at the other end of the arc that leaves `from`.
    #[inline]
    fn next_stop(&self, leaf: CellId, from: RimVertex) -> Option<usize> {
        let mut ends =
            (0..self.stops.len()).filter(|&k| self.stops[k].entered_from == from.left_by);
        let first = ends.next()?;
        if ends.next().is_none() { Some(first) } else { self.settle_face(leaf, from) }
    }

    /// The same in a face with several arcs. They cut off the stretches of its rim whose sign is not
    /// that of its centre.
    #[cold]
    fn settle_face(&self, leaf: CellId, from: RimVertex) -> Option<usize> {
        // Find the face, which is a whole face of the smaller leaf.
        let own = self.tree.cell(leaf);
        let other = self.tree.cells.get(from.left_by as usize);
        let side = match other {
            None => (from.left_by - OUTSIDE) as usize,
            Some(other) => (0..6).find(|&side| {
                let [lower, upper] = if side % 2 == 0 { [other, own] } else { [own, other] };
                lower.key(7)[side / 2] == upper.corner[side / 2]
            })?,
        };
        let smaller = other.filter(|other| other.level > own.level).unwrap_or(own);
        let mut centre: Key = smaller.corner.map(|at| at + smaller.width() / 2);
        centre[side / 2] = own.key(7 * (side % 2))[side / 2];

        // Take the nearest end along the rim, one way or the other.
        let [u, v] = across(side / 2);
        let angle = |stop: RimVertex| {
            let [a, b] = self.crossings.list[stop.vertex as usize].ends(self.tree);
            let offset = |k: usize| ((a[k] + b[k]) as i64 - 2 * centre[k] as i64) as f64;
            offset(v).atan2(offset(u))
        };
        let is_negative = self.set.function().value(self.tree.point(centre)) < 0.0;
        let sense = if is_negative == (side % 2 == 0) { 1.0 } else { -1.0 };
        let way = |k: &usize| (sense * (angle(self.stops[*k]) - angle(from))).rem_euclid(TAU);
        let ends = (0..self.stops.len()).filter(|&k| self.stops[k].entered_from == from.left_by);
        ends.min_by(|a, b| way(a).total_cmp(&way(b)))
    }

    /// Clips ears off the ring, the shortest diagonal first.
    fn triangulate(&mut self) {
        let vertices = &self.crossings.vertices;
        while self.ring.len() > 3 {
            let count = self.ring.len();
            let ear = |k: usize| {
                [if k == 0 { count - 1 } else { k - 1 }, k, if k + 1 == count { 0 } else { k + 1 }]
                    .map(|at| self.ring[at])
            };
            let mut best = None;
            let mut shortest = f64::INFINITY;
            // The opposite ears of a quadrilateral have the same diagonal.
            for k in 0..if count == 4 { 2 } else { count } {
                let [before, _, after] = ear(k);
                let [a, b] = [before, after].map(|stop| vertices[stop.vertex as usize].point);
                let square = vector::dot(vector::sub(a, b), vector::sub(a, b));
                // A diagonal in a side of the leaf might be drawn by the neighbour too.
                if before.sides & after.sides == 0 && square < shortest {
                    best = Some(k);
                    shortest = square;
                }
            }
            let Some(tip) = best else { return self.add_fan() };
            self.facets.corners.extend(ear(tip).map(|stop| stop.vertex));
            self.ring.remove(tip);
        }
        self.facets.corners.extend(self.ring.iter().map(|stop| stop.vertex));
    }

    /// Fills the ring from a new vertex in its middle.
    fn add_fan(&mut self) {
        let frame = &self.set.frame;
        let count = self.ring.len();
        let local =
            |stop: &RimVertex| frame.to_local(self.crossings.vertices[stop.vertex as usize].point);
        let points = self.ring.iter().map(local);
        let mean = vector::scale(points.clone().fold([0.0; 3], vector::add), 1.0 / count as f64);
        let reach = points.map(|point| vector::distance(point, mean)).fold(0.0, f64::max);
        let middle = self.set.project(mean, reach).unwrap_or(mean);
        let normal = self.set.normal(self.set.function().value_and_gradient(middle).1);
        let hub = HUB | self.facets.hubs.len() as u32;
        self.facets.hubs.push(Vertex { point: frame.to_world(middle), normal });
        for k in 0..count {
            self.facets.corners.extend([
                self.ring[k].vertex,
                self.ring[(k + 1) % count].vertex,
                hub,
            ]);
        }
    }
}
