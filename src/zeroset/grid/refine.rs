//! Splitting the leaves whose facets are too coarse, round after round.
//!
//! A leaf is split if it has several rings, if its facets miss the tolerance or turn too sharply, or
//! if it holds a known zero that its facets do not come near. The last rule is what finds the parts
//! that pass between all the corners.

use super::crossings::{Crossings, Vertex};
use super::gauge::{Gauge, Trust, facet_sag};
use super::rings::{Facets, Filler, HUB};
use super::tree::{CellId, DEPTH, Tree};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};
use crate::topology::Survey;
use crate::zeroset::level::LevelSet;

/// Without a proof that the rings can be parted, a leaf is split for that only until it is this many
/// times smaller than the tolerance. At a node it would never end.
const PARTING: f64 = 64.0;
/// Leaves round a point of a proven piece are at most this fraction of the piece.
const PIECE_CELL: f64 = 0.125;
/// A coarse, gentle triangle accounts for a zero within this many sags of its plane, whose normal is
/// within 37° of its own. The zero may be anywhere in the leaf, and so beyond the triangle.
const WITNESS_SAGS: f64 = 3.0;
const WITNESS_ALIGNED: f64 = 0.8;
/// Cheap leaves in one task.
const TASK: usize = 512;

/// What the facets are for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// They are the answer. Detail below the tolerance does not matter.
    Export,
    /// They are lifted onto the zero set along their normals, which must turn little however small
    /// the detail is.
    Charts,
}

/// A local zero that the facets must account for.
struct Witness {
    point: Point,
    /// If it stands for a whole piece, the largest local diagonal of its leaf.
    largest_leaf: Option<f64>,
    leaf: CellId,
}

pub(super) struct Refinement<'a> {
    pub set: &'a LevelSet,
    pub tolerance: f64,
    pub purpose: Purpose,
    /// Outside this unit box the tolerance need not be met.
    pub window: Option<Bounds>,
    /// The proof of the topology in local coordinates, if there is one.
    pub proof: Option<&'a Survey>,
    pub start: Start,
    /// Whether gentle triangles may be left coarse.
    pub is_lenient: bool,
}

/// What is known of the first leaves.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    /// Nothing. The proof's samples have to guide them.
    Uniform,
    /// Each is flat, or else too near a singular point.
    Enclosed,
    /// Each holds one disc of one low polynomial.
    OwnCubes,
}

impl Refinement<'_> {
    /// Vertices, some perhaps unused, and the corners of the segments or triangles between them.
    pub fn run(&self, mut tree: Tree, control: &Control) -> Result<(Vec<Vertex>, Vec<u32>)> {
        let mut crossings = Crossings::default();
        let mut witnesses = self.witnesses()?;
        loop {
            let touched = crossings.update(&tree, self.set, control)?;
            let mut coarse = control.map_chunks(touched.len(), self.batch(), |range, _| {
                Ok(self.coarse_leaves(&touched[range], &tree, &crossings))
            })?;
            let hiding = self.hiding_leaves(&mut witnesses, &tree, &crossings, control)?;
            memory::reserve(&mut coarse, hiding.len())?;
            coarse.extend(hiding);
            if coarse.is_empty() {
                return self.collect(tree, crossings, control);
            }
            coarse.sort_unstable();
            coarse.dedup();
            coarse.iter().for_each(|&leaf| crossings.retire(leaf));
            tree.settle();
            tree.split(&coarse, |_| u8::MAX, self.set.function(), control)?;
        }
    }

    fn batch(&self) -> usize {
        self.set.cost().batch(TASK)
    }

    fn witnesses(&self) -> Result<Vec<Witness>> {
        let Some(proof) = self.proof.filter(|_| self.start != Start::OwnCubes) else {
            return Ok(Vec::new());
        };
        let samples = if self.start == Start::Uniform { &proof.samples[..] } else { &[] };
        let mut witnesses = memory::with_capacity(proof.pieces.len() + samples.len())?;
        let witness = |point, largest_leaf| Witness { point, largest_leaf, leaf: 0 };
        for piece in &proof.pieces {
            witnesses.push(witness(piece.point, Some(PIECE_CELL * piece.bounds.diagonal())));
        }
        witnesses.extend(samples.iter().map(|sample| witness(sample.1, None)));
        Ok(witnesses)
    }

    /// The unit box round a leaf.
    #[inline]
    fn place(&self, tree: &Tree, leaf: CellId) -> Bounds {
        let local = tree.bounds(leaf);
        let half = vector::apply_absolute(self.set.frame.inverse(), local.half());
        Bounds::at(self.set.frame.to_world(local.centre())).widened(half)
    }

    /// Whether the tolerance can call for splitting a leaf in this place.
    fn matters(&self, place: &Bounds) -> bool {
        place.diagonal() > self.tolerance && self.window.is_none_or(|window| window.meets(place))
    }

    fn coarse_leaves(&self, leaves: &[CellId], tree: &Tree, crossings: &Crossings) -> Vec<CellId> {
        let dimension = tree.dimension;
        let mut filler = Filler::new(self.set, tree, crossings);
        let trust =
            Trust { in_normals: self.start == Start::OwnCubes, is_lenient: self.is_lenient };
        let mut gauge = Gauge::new(self.set, self.tolerance, trust);
        let mut coarse = Vec::new();
        let mut corners = Vec::new();
        for &leaf in leaves.iter().filter(|&&leaf| tree.cell(leaf).level < tree.cell(leaf).floor) {
            filler.facets.corners.clear();
            let rings = filler.fill(leaf);
            corners.clear();
            corners
                .extend(filler.facets.corners.iter().map(|&k| filler.facets.vertex(k, crossings)));

            let place = self.place(tree, leaf);
            let matters = self.matters(&place);
            let can_part = self.proof.is_some() || PARTING * place.diagonal() > self.tolerance;
            let turns_past = |cosine: f64| {
                corners.iter().any(|corner| vector::dot(corner.normal, corners[0].normal) < cosine)
            };
            let is_bent = match (self.start, self.purpose) {
                (Start::Enclosed, _) => false,
                (_, Purpose::Export) => matters && turns_past(0.0),
                (_, Purpose::Charts) => {
                    PARTING * place.diagonal() > self.tolerance && turns_past(0.5)
                }
            };
            if rings > 1 && can_part || is_bent {
                coarse.push(leaf);
            } else if matters {
                corners.chunks_exact(dimension).for_each(|facet| gauge.add(facet, leaf));
            }
        }
        coarse.extend(gauge.misses());
        coarse
    }

    /// The leaves that hide a witness. Witnesses that are accounted for are dropped.
    fn hiding_leaves(
        &self,
        witnesses: &mut Vec<Witness>,
        tree: &Tree,
        crossings: &Crossings,
        control: &Control,
    ) -> Result<Vec<CellId>> {
        let left = control.map_chunks(witnesses.len(), self.batch(), |range, _| {
            let mut filler = Filler::new(self.set, tree, crossings);
            let hidden = |witness: &Witness| {
                let leaf = tree.leaf_at(witness.leaf, witness.point)?;
                let is_hidden = match witness.largest_leaf {
                    _ if tree.cell(leaf).level + 1 >= DEPTH => false,
                    Some(diagonal) => tree.bounds(leaf).diagonal() > diagonal,
                    None => {
                        self.matters(&self.place(tree, leaf))
                            && !self.passes_near(&mut filler, leaf, witness.point, crossings)
                    }
                };
                is_hidden.then_some(Witness { leaf, ..*witness })
            };
            Ok(witnesses[range].iter().filter_map(hidden).collect())
        })?;
        *witnesses = left;
        memory::collect(witnesses.iter().map(|witness| witness.leaf))
    }

    /// Whether the line or plane of one of a leaf's facets is near enough to a local zero.
    fn passes_near(
        &self,
        filler: &mut Filler,
        leaf: CellId,
        local: Point,
        crossings: &Crossings,
    ) -> bool {
        filler.facets.corners.clear();
        filler.fill(leaf);
        let point = self.set.frame.to_world(local);
        let dimension = self.set.dimension();
        filler.facets.corners.chunks_exact(dimension).any(|facet| {
            let [a, b, c] =
                [0, 1, dimension - 1].map(|k| filler.facets.vertex(facet[k], crossings));
            let second =
                if dimension == 2 { [0.0, 0.0, 1.0] } else { vector::sub(c.point, a.point) };
            let across = vector::cross(vector::sub(b.point, a.point), second);
            let Some(normal) = vector::unit(across) else { return false };
            let height = vector::dot(normal, vector::sub(point, a.point)).abs();
            let follows = |sag: f64| {
                let own = self.set.normal(self.set.function().value_and_gradient(local).1);
                height <= WITNESS_SAGS * sag && vector::dot(own, normal) >= WITNESS_ALIGNED
            };
            height < self.tolerance || self.is_lenient && facet_sag(&[a, b, c]).is_some_and(follows)
        })
    }

    fn collect(
        &self,
        tree: Tree,
        crossings: Crossings,
        control: &Control,
    ) -> Result<(Vec<Vertex>, Vec<u32>)> {
        let count = tree.cells.len();
        let chunk = 8 * self.batch();
        let parts = control.map((0..count).step_by(chunk), |first, _| {
            let mut filler = Filler::new(self.set, &tree, &crossings);
            for id in first..count.min(first + chunk) {
                filler.fill(id as CellId);
            }
            Ok(filler.facets)
        })?;
        let mut vertices = crossings.vertices;
        let mut all = memory::with_capacity(parts.iter().map(|part| part.corners.len()).sum())?;
        memory::reserve(&mut vertices, parts.iter().map(|part| part.hubs.len()).sum())?;
        for Facets { corners, hubs } in parts {
            control.check()?;
            let first_hub = vertices.len() as u32;
            let renamed =
                |corner: u32| if corner & HUB == 0 { corner } else { first_hub + (corner ^ HUB) };
            all.extend(corners.into_iter().map(renamed));
            vertices.extend(hubs);
        }
        Ok((vertices, all))
    }
}
