//! Filling each cell's rings, and splitting the cells whose filling is too coarse.

use super::cells::Division;
use super::lattice::{self, Cell, Key, Lattice, Map, TASK};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::query::measure::locus::Variety;
use crate::query::measure::scope::Scope;
use crate::solve::bracketed_root;
use crate::topology::{TopologyPiece, image};

/// The most cells of one contour or mesh.
const MAX_CELLS: usize = 8_000_000;
/// A cell is split at most this many times past the size of the tolerance to part its rings.
const PARTING: f64 = 64.0;
/// Cells round a point of a certified piece are at most this fraction of the piece.
const PIECE_CELL: f64 = 0.125;
/// The worst point of a facet is at most 4/3 as far off as the points that are tested.
const TESTED_SHARE: f64 = 0.7;

struct Leaf {
    cell: Cell,
    floor: u8,
    /// The rings when the cell was last accepted.
    rings: Option<Vec<Vec<Key>>>,
}

struct Extraction<'a> {
    variety: &'a Variety,
    scope: &'a Scope,
    marks: &'a [TopologyPiece],
    tolerance: f64,
    lattice: Lattice,
    /// The index in `points` of the zero on each crossed edge.
    vertices: Map<Key, u32>,
    /// In local coordinates.
    points: Vec<Point>,
}

/// Unit points, some perhaps unused, and the corners of the segments or triangles between them.
pub(super) fn extract(
    variety: &Variety,
    scope: &Scope,
    division: Division,
    marks: &[TopologyPiece],
    tolerance: f64,
    control: &Control,
) -> Result<(Vec<Point>, Vec<u32>)> {
    let Division { lattice, inner: mut splits, leaves, .. } = division;
    let (vertices, points) = (Map::default(), Vec::new());
    let mut job = Extraction { variety, scope, marks, tolerance, lattice, vertices, points };
    let mut leaves =
        memory::collect(leaves.into_iter().map(|(cell, floor)| Leaf { cell, floor, rings: None }))?;
    while !splits.is_empty() {
        job.lattice.split(&splits, variety.function(), control)?;
        let changed = job.update_rings(&mut leaves, control)?;
        job.add_vertices(&leaves, &changed, control)?;
        let coarse = control.map_chunks(changed.len(), job.batch(), |range, _| {
            Ok(changed[range].iter().copied().filter(|&k| job.is_coarse(&leaves[k])).collect())
        })?;
        let more = coarse.len() << variety.dimension();
        ensure!(
            leaves.len() + more <= MAX_CELLS,
            LimitExceeded,
            "the shape needs more than {MAX_CELLS} cells; use a larger tolerance or smaller bounds"
        );
        memory::reserve(&mut leaves, more)?;
        splits = memory::collect(coarse.iter().map(|&k| leaves[k].cell))?;
        for index in coarse {
            let Leaf { cell, floor, .. } = leaves[index];
            leaves.extend(cell.children(variety.dimension()).map(|cell| Leaf {
                cell,
                floor,
                rings: None,
            }));
            leaves.swap_remove(index);
        }
    }
    let facets = job.collect(&leaves, control)?;
    // Freeing the rings of millions of leaves takes long enough to need polls.
    while leaves.pop().is_some() {
        control.check_at(leaves.len())?;
    }
    Ok(facets)
}

impl Extraction<'_> {
    /// Leaves or edges in one task.
    fn batch(&self) -> usize {
        self.variety.function().batch(TASK / 4)
    }

    /// Brings the rings up to date, and returns the leaves whose rings changed.
    fn update_rings(&self, leaves: &mut [Leaf], control: &Control) -> Result<Vec<usize>> {
        memory::require(leaves.len() * 4 * size_of::<Key>())?;
        let changed = control.map(leaves.chunks_mut(TASK).enumerate(), |(task, group), _| {
            let changed = group.iter_mut().zip(task * TASK..).filter_map(|(leaf, index)| {
                let rings = Some(self.lattice.rings(leaf.cell, self.variety.function()));
                (std::mem::replace(&mut leaf.rings, rings) != leaf.rings).then_some(index)
            });
            Ok(changed.collect::<Vec<_>>())
        })?;
        Ok(changed.concat())
    }

    fn add_vertices(
        &mut self,
        leaves: &[Leaf],
        changed: &[usize],
        control: &Control,
    ) -> Result<()> {
        let mut fresh = Vec::new();
        for group in changed.chunks(16 * TASK) {
            control.check()?;
            let keys = group.iter().flat_map(|&k| leaves[k].rings.iter().flatten().flatten());
            lattice::reserve(&mut self.vertices, keys.clone().count())?;
            memory::reserve(&mut fresh, keys.clone().count())?;
            for &key in keys {
                self.vertices.entry(key).or_insert_with(|| {
                    fresh.push(key);
                    (self.points.len() + fresh.len() - 1) as u32
                });
            }
        }
        let zero = |&key: &Key| {
            let [a, b] = lattice::ends(key).map(|end| self.lattice.point(end));
            let axis = (0..3).find(|&k| a[k] != b[k]).unwrap_or(0);
            let at = |coordinate: f64| {
                std::array::from_fn(|k| if k == axis { coordinate } else { a[k] })
            };
            at(bracketed_root(|x| self.variety.function().value(at(x)), a[axis], b[axis]))
        };
        let points = control.map_chunks(fresh.len(), self.batch(), |range, _| {
            Ok(fresh[range].iter().map(zero).collect())
        })?;
        memory::reserve(&mut self.points, points.len())?;
        self.points.extend(points);
        Ok(())
    }

    fn is_coarse(&self, leaf: &Leaf) -> bool {
        let (block, frame) = (self.lattice.block(leaf.cell), &self.variety.frame);
        let rings = leaf.rings.as_deref().unwrap_or_default();
        let hides = |piece: &TopologyPiece| {
            block.contains(piece.point)
                && 2.0 * block.radius() > PIECE_CELL * piece.bounds.diagonal()
        };
        if leaf.cell.level + 1 < lattice::DEPTH && self.marks.iter().any(hides) {
            return true;
        }
        if rings.is_empty() || leaf.cell.level >= leaf.floor {
            return false;
        }
        let place = image(&block.bounds(), |point| frame.to_world(point));
        if rings.len() > 1
            && (PARTING * place.diagonal() > self.tolerance || !self.marks.is_empty())
        {
            return true;
        }
        let unseen = self.scope.window.is_some_and(|window| {
            (0..3).any(|k| place.upper[k] < window.lower[k] || place.lower[k] > window.upper[k])
        });
        !unseen
            && place.diagonal() > self.tolerance
            && rings.iter().any(|ring| {
                let (points, corners) = self.fill(leaf.cell, ring);
                let fits = |facet: &[usize]| {
                    self.variety
                        .fits(&facet.iter().map(|&k| points[k]).collect::<Vec<_>>(), self.tolerance)
                };
                !corners.chunks(self.variety.dimension()).all(fits)
            })
    }

    /// The points of a ring, perhaps with one more in its middle, and the facets between them.
    fn fill(&self, cell: Cell, ring: &[Key]) -> (Vec<Point>, Vec<usize>) {
        let mut points: Vec<Point> =
            ring.iter().map(|key| self.points[self.vertices[key] as usize]).collect();
        let count = ring.len();
        if count <= 3 {
            return (points, (0..count).collect());
        }
        // A diagonal in a face of the cell might be drawn by the neighbour too.
        let inside =
            |&k: &usize| count == 4 && cell.faces_at(ring[k]) & cell.faces_at(ring[k + 2]) == 0;
        let length = |k: usize| vector::distance(points[k], points[k + 2]);
        if let Some(k) = (0..2).filter(inside).min_by(|&a, &b| length(a).total_cmp(&length(b))) {
            return (points, vec![k, k + 1, k + 2, k, k + 2, (k + 3) % 4]);
        }
        let mean = points
            .iter()
            .fold([0.0; 3], |sum, &point| vector::step(sum, 1.0 / count as f64, point));
        let reach = points.iter().map(|&point| vector::distance(point, mean)).fold(0.0, f64::max);
        points.push(self.variety.project(mean, reach).unwrap_or(mean));
        (points, (0..count).flat_map(|k| [k, (k + 1) % count, count]).collect())
    }

    fn collect(mut self, leaves: &[Leaf], control: &Control) -> Result<(Vec<Point>, Vec<u32>)> {
        let (mut corners, frame) = (Vec::new(), &self.variety.frame);
        for group in leaves.chunks(4 * self.batch()) {
            control.check()?;
            for (cell, ring) in group
                .iter()
                .flat_map(|leaf| leaf.rings.iter().flatten().map(|ring| (leaf.cell, ring)))
            {
                let (points, facets) = self.fill(cell, ring);
                memory::reserve(&mut corners, facets.len())?;
                memory::reserve(&mut self.points, 1)?;
                let middle = self.points.len() as u32;
                corners.extend(
                    facets
                        .into_iter()
                        .map(|k| ring.get(k).map_or(middle, |key| self.vertices[key])),
                );
                self.points.extend(points.get(ring.len()));
            }
        }
        let [a, b, c] = frame.matrix().map(|row| vector::unit(row).unwrap_or(row));
        if vector::dot(a, vector::cross(b, c)) < 0.0 {
            corners.chunks_mut(frame.dimension()).for_each(<[u32]>::reverse);
        }
        self.points.iter_mut().for_each(|point| *point = frame.to_world(*point));
        Ok((self.points, corners))
    }
}

impl Variety {
    /// Whether a segment or triangle between local zeros stays within a unit distance of the rest.
    pub(super) fn fits(&self, corners: &[Point], tolerance: f64) -> bool {
        const THIRD: f64 = 1.0 / 3.0;
        const SEGMENT: &[Point] = &[[0.5, 0.5, 0.0], [0.25, 0.75, 0.0], [0.75, 0.25, 0.0]];
        const TRIANGLE: &[Point] = &[[THIRD; 3], [0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5]];
        let tests = if corners.len() == 2 { SEGMENT } else { TRIANGLE };
        tests.iter().all(|weights| {
            let parts = corners.iter().zip(weights);
            let point =
                parts.fold([0.0; 3], |sum, (&corner, &weight)| vector::step(sum, weight, corner));
            let (value, gradient) = self.function().value_and_gradient(point);
            let allowed =
                TESTED_SHARE * tolerance * vector::norm(self.frame.gradient_to_world(gradient));
            value.abs() <= allowed || value.abs() <= self.equations[0].noise_at(point)
        })
    }
}
