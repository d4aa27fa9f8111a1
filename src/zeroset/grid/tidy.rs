//! Removing slivers, which form where the surface grazes the corner of a cell. They have poor
//! normals, and their ends would merge in the single precision of an STL file.
//!
//! A short edge is collapsed, or a long one flipped. A collapse keeps the topology if the two ends
//! share only the two neighbours across their edge (Dey, Edelsbrunner, Guha and Nekhayev, *Topology
//! preserving edge contraction*, 1999).
//!
//! Half-edge `3t + k` runs from corner k of triangle t to its next corner.

use super::crossings::Vertex;
use super::gauge::{Gauge, Trust};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector;
use crate::zeroset::level::LevelSet;
use crate::zeroset::shell::Shell;

/// A triangle is a sliver below this quality, where an equilateral one has 1. A right triangle with
/// an angle of 7° has about this.
const SLIVER: f64 = 0.2;
/// A repair may clear the way for one that failed. After this many passes almost none does.
const PASSES: usize = 3;
/// Cheap repairs between two polls.
const POLL: usize = 512;
/// Marks a triangle that has been removed, and a half-edge on the rim.
const GONE: [u32; 3] = [u32::MAX; 3];
pub(super) const NO_TWIN: u32 = u32::MAX;

/// Improves triangles while keeping the topology and the tolerance, which may be a lenient one.
pub(super) fn improve(
    shell: &mut Shell,
    set: &LevelSet,
    tolerance: f64,
    is_lenient: bool,
    control: &Control,
) -> Result<()> {
    let mut editor = Editor {
        twins: Vec::new(),
        shell,
        gauge: Gauge::new(set, tolerance, Trust { in_normals: true, is_lenient }),
        fans: Default::default(),
        new: Vec::new(),
    };
    let suspects = control.map_chunks(editor.shell.triangles.len(), 16 * POLL, |range, _| {
        Ok((range.start as u32..range.end as u32).filter(|&k| editor.is_sliver(k)).collect())
    })?;
    if suspects.is_empty() {
        return Ok(());
    }
    editor.twins = twins(&editor.shell.triangles, editor.shell.points.len(), control)?;
    for _ in 0..PASSES {
        for group in suspects.chunks(set.cost().batch(POLL)) {
            control.check()?;
            group.iter().for_each(|&index| editor.repair(index));
        }
    }
    shell.triangles.retain(|triangle| *triangle != GONE);
    Ok(())
}

#[inline]
pub(super) fn next(edge: u32) -> u32 {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

#[inline]
fn previous(edge: u32) -> u32 {
    if edge.is_multiple_of(3) { edge + 2 } else { edge - 1 }
}

/// For each half-edge, the one that runs the other way.
pub(super) fn twins(triangles: &[[u32; 3]], points: usize, control: &Control) -> Result<Vec<u32>> {
    let corners = triangles.as_flattened();
    // Each point keeps a list of the unmatched half-edges whose lesser end it is. The list runs
    // through `twins` itself, until its members are matched.
    let mut heads = memory::filled(NO_TWIN, points)?;
    let mut twins = memory::filled(NO_TWIN, corners.len())?;
    for edge in 0..corners.len() as u32 {
        control.check_at(edge as usize)?;
        let ends = |edge: u32| [corners[edge as usize], corners[next(edge) as usize]];
        let [from, to] = ends(edge);
        let head = &mut heads[from.min(to) as usize];
        let mut before = NO_TWIN;
        let mut other = *head;
        while other != NO_TWIN && ends(other) != [to, from] {
            before = other;
            other = twins[other as usize];
        }
        if other == NO_TWIN {
            twins[edge as usize] = std::mem::replace(head, edge);
            continue;
        }
        let after = std::mem::replace(&mut twins[other as usize], edge);
        twins[edge as usize] = other;
        *twins.get_mut(before as usize).unwrap_or(head) = after;
    }
    for mut unmatched in heads {
        while unmatched != NO_TWIN {
            unmatched = std::mem::replace(&mut twins[unmatched as usize], NO_TWIN);
        }
    }
    Ok(twins)
}

struct Editor<'a> {
    shell: &'a mut Shell,
    twins: Vec<u32>,
    gauge: Gauge<'a>,
    /// The half-edges that leave the two points of a repair.
    fans: [Vec<u32>; 2],
    /// The triangles that a repair would make.
    new: Vec<[u32; 3]>,
}

impl Editor<'_> {
    #[inline]
    fn origin(&self, edge: u32) -> u32 {
        self.shell.triangles.as_flattened()[edge as usize]
    }

    /// The area seen along the surface's normal, against the squares of the sides.
    #[inline]
    fn quality(&self, triangle: [u32; 3]) -> f64 {
        let [a, b, c] = self.shell.corners(triangle);
        let at = |k: usize| self.shell.normals[triangle[k] as usize];
        let normal = vector::add(at(0), vector::add(at(1), at(2)));
        let sides = [vector::sub(b, a), vector::sub(c, b), vector::sub(a, c)];
        let square = |k: usize| vector::dot(sides[k], sides[k]);
        let squares = square(0) + square(1) + square(2);
        let scale = squares * vector::dot(normal, normal).sqrt();
        12f64.sqrt() * vector::dot(vector::cross(sides[0], sides[1]), normal)
            / scale.max(f64::MIN_POSITIVE)
    }

    fn quality_at(&self, edge: u32) -> f64 {
        self.quality(self.shell.triangles[edge as usize / 3])
    }

    fn is_sliver(&self, index: u32) -> bool {
        self.shell.triangles[index as usize] != GONE && self.quality_at(3 * index) < SLIVER
    }

    fn repair(&mut self, index: u32) {
        if !self.is_sliver(index) {
            return;
        }
        let square = |edge: u32| {
            let [a, b] = [edge, next(edge)].map(|at| self.shell.points[self.origin(at) as usize]);
            vector::dot(vector::sub(a, b), vector::sub(a, b))
        };
        let mut edges = [0, 1, 2].map(|k| (square(3 * index + k), 3 * index + k));
        edges.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let [shortest, middle, longest] = edges.map(|edge| edge.1);
        // Stop at the first repair that is made.
        let _ = self.collapse(shortest)
            || self.collapse(self.twins[shortest as usize])
            || self.flip(longest)
            || self.collapse(middle)
            || self.collapse(self.twins[middle as usize]);
    }

    /// Lists the half-edges that leave the origin of `first`, from it on. It fails on the rim.
    fn list_fan(&mut self, slot: usize, first: u32) -> bool {
        self.fans[slot].clear();
        let mut edge = first;
        while edge != NO_TWIN {
            self.fans[slot].push(edge);
            edge = self.twins[previous(edge) as usize];
            if edge == first {
                return true;
            }
        }
        false
    }

    /// Whether a half-edge of the fan in `slot` ends at a point.
    fn reaches(&self, slot: usize, point: u32) -> bool {
        self.fans[slot].iter().any(|&edge| self.origin(next(edge)) == point)
    }

    /// Merges the origin of a half-edge into its end.
    fn collapse(&mut self, edge: u32) -> bool {
        let Some(&twin) = self.twins.get(edge as usize) else { return false };
        let are_inner = self.list_fan(0, edge) && self.list_fan(1, twin);
        let shared = self.fans[0].iter().filter(|&&it| self.reaches(1, self.origin(next(it))));
        if !are_inner || shared.count() != 2 || self.fans[0].len() + self.fans[1].len() <= 6 {
            return false;
        }

        // The first and last triangle of the fan vanish, and the others move.
        let kept = self.origin(twin);
        let moved = 1..self.fans[0].len() - 1;
        self.new.clear();
        for &it in &self.fans[0][moved.clone()] {
            self.new.push([kept, self.origin(next(it)), self.origin(previous(it))]);
        }
        let worst =
            self.fans[0].iter().map(|&it| self.quality_at(it)).fold(f64::INFINITY, f64::min);
        if !self.new_are_better(worst) {
            return false;
        }
        for &it in &self.fans[0][moved] {
            self.shell.triangles.as_flattened_mut()[it as usize] = kept;
        }
        for gone in [edge, twin] {
            self.pair(self.twins[next(gone) as usize], self.twins[previous(gone) as usize]);
            self.shell.triangles[gone as usize / 3] = GONE;
        }
        true
    }

    fn flip(&mut self, edge: u32) -> bool {
        let twin = self.twins[edge as usize];
        if twin == NO_TWIN {
            return false;
        }
        let [from, to, left, right] =
            [edge, twin, previous(edge), previous(twin)].map(|it| self.origin(it));
        let is_inner = self.list_fan(0, previous(edge));
        if !is_inner || left == right || self.reaches(0, right) {
            return false;
        }
        self.new.clear();
        self.new.extend([[left, from, right], [right, to, left]]);
        if !self.new_are_better(self.quality_at(edge).min(self.quality_at(twin))) {
            return false;
        }
        let outer = [previous(edge), next(twin), previous(twin), next(edge)]
            .map(|it| self.twins[it as usize]);
        let [first, second] = [edge, twin].map(|it| it - it % 3);
        self.shell.triangles[first as usize / 3] = self.new[0];
        self.shell.triangles[second as usize / 3] = self.new[1];
        for (inner, outer) in [first, first + 1, second, second + 1].into_iter().zip(outer) {
            self.pair(inner, outer);
        }
        self.pair(first + 2, second + 2);
        true
    }

    fn pair(&mut self, one: u32, other: u32) {
        for [edge, twin] in [[one, other], [other, one]] {
            if let Some(slot) = self.twins.get_mut(edge as usize) {
                *slot = twin;
            }
        }
    }

    /// Whether the new triangles all beat a quality, and stay within the tolerance.
    fn new_are_better(&mut self, worst: f64) -> bool {
        if !self.new.iter().all(|&triangle| self.quality(triangle) > worst) {
            return false;
        }
        let Shell { points, normals, .. } = &*self.shell;
        let vertex = |k: u32| Vertex { point: points[k as usize], normal: normals[k as usize] };
        self.new.iter().for_each(|triangle| self.gauge.add(&triangle.map(vertex), 0));
        self.gauge.misses().is_empty()
    }
}
