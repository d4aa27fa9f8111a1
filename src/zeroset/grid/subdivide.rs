//! From gentle triangles of any size to the tolerance, by halving their edges.
//!
//! A new vertex starts at the middle of the cubic that is perpendicular to both normals,
//! `(a + b)/2 + ((n_b·c)·n_b − (nₐ·c)·nₐ)/8` for the chord c, and Newton's method takes it onto the
//! surface. That costs a small part of what a finer octree would, and keeps the topology. A triangle
//! with a halved edge has its longest halved too, which bounds its angles (Rivara, *Algorithms for
//! refining triangular grids suitable for adaptive and multigrid techniques*, 1984).
//!
//! Each round looks only at the edges that touch a vertex of the round before.

use super::crossings::Vertex;
use super::gauge::{ESTIMATED_SHARE, Gauge, TESTED_SHARE, Trust, sag};
use super::tidy::{NO_TWIN, next, twins};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};
use crate::zeroset::level::LevelSet;
use crate::zeroset::shell::Shell;

/// An edge may sag by this share of the tolerance. The middle of a triangle is further off.
const SAG_SHARE: f64 = 0.6;
/// Each round quarters a sag, so ten reach the least tolerance from any triangle.
const ROUNDS: usize = 16;
const MAX_TRIANGLES: usize = 24_000_000;
/// Newton's method has gone astray after this many steps, or this fraction of the edge from its start.
const NEWTON_STEPS: usize = 8;
const LEASH: f64 = 0.25;
/// From this step on, convergence is slow enough to suspect that rounding has taken over.
const QUICK_STEPS: usize = 3;
/// The step after one of this fraction of the edge is lost in rounding.
const SHORT: f64 = 1e-7;
/// A new normal that is over 60° from the mean of the old ones belongs to another sheet.
const SAME_SHEET: f64 = 0.5;
/// Cheap edges in one task.
const TASK: usize = 1024;
/// In the place of the new vertex of an edge that stays.
const WHOLE: u32 = u32::MAX;

pub(super) struct Subdivision<'a> {
    pub set: &'a LevelSet,
    pub tolerance: f64,
    /// Outside this unit box the tolerance need not be met.
    pub window: Option<Bounds>,
    /// Whether the first triangles are too small to hide a bump between their corners.
    pub trusts_normals: bool,
}

/// The triangles that may still change, as one round sees them.
struct Round<'a> {
    shell: &'a Shell,
    corners: &'a [u32],
    twins: Vec<u32>,
    /// The first vertex of the round before; 0 at the start.
    first_new: u32,
}

impl Round<'_> {
    #[inline]
    fn ends(&self, edge: u32) -> [Vertex; 2] {
        let vertex = |edge: u32| {
            let index = self.corners[edge as usize] as usize;
            Vertex { point: self.shell.points[index], normal: self.shell.normals[index] }
        };
        [vertex(edge), vertex(next(edge))]
    }

    /// Whether a half-edge may be halved. Its twin is then in this round too.
    #[inline]
    fn is_open(&self, edge: u32) -> bool {
        self.corners[edge as usize].max(self.corners[next(edge) as usize]) >= self.first_new
    }

    #[inline]
    fn square(&self, edge: u32) -> f64 {
        let [a, b] = self.ends(edge);
        let chord = vector::sub(b.point, a.point);
        vector::dot(chord, chord)
    }
}

impl Subdivision<'_> {
    /// Returns whether it met the tolerance. If not, the shell is of no use.
    pub fn run(&self, shell: &mut Shell, control: &Control) -> Result<bool> {
        let mut active = std::mem::take(&mut shell.triangles);
        let mut first_new = 0;
        for _ in 0..ROUNDS {
            // Choose the edges, and find a vertex for each.
            let twins = twins(&active, shell.points.len(), control)?;
            let round = Round { shell, corners: active.as_flattened(), twins, first_new };
            let mut middles = memory::filled(WHOLE, round.corners.len())?;
            let edges = self.choose(&round, &mut middles, control)?;
            let found =
                control.map_chunks(edges.len(), self.set.cost().batch(TASK), |range, _| {
                    Ok(self.project(&round, &edges[range]))
                })?;
            first_new = shell.points.len() as u32;
            memory::reserve(&mut shell.points, found.len())?;
            memory::reserve(&mut shell.normals, found.len())?;
            for vertex in found {
                let Some(Vertex { point, normal }) = vertex else { return Ok(false) };
                shell.points.push(point);
                shell.normals.push(normal);
            }

            // Cut the triangles. Each new vertex adds at most two.
            ensure!(
                shell.triangles.len() + active.len() + 2 * edges.len() <= MAX_TRIANGLES,
                LimitExceeded,
                "the shape needs more than {MAX_TRIANGLES} triangles; use a larger tolerance or \
                 smaller bounds"
            );
            let mut parts =
                memory::with_capacity(active.len().min(2 * edges.len()) + 2 * edges.len())?;
            memory::reserve(&mut shell.triangles, active.len())?;
            for (index, &middles) in middles.as_chunks().0.iter().enumerate() {
                control.check_at(index)?;
                if middles == [WHOLE; 3] {
                    shell.triangles.push(active[index]);
                } else {
                    cut(active[index], middles, &shell.points, &mut parts);
                }
            }
            if parts.is_empty() {
                return Ok(true);
            }
            active = parts;
        }
        Ok(false)
    }

    /// Lists a half-edge of each edge to halve, and numbers the new vertices in `middles`.
    fn choose(&self, round: &Round, middles: &mut [u32], control: &Control) -> Result<Vec<u32>> {
        let mut waiting =
            control.map_chunks(middles.len(), 4 * self.set.cost().batch(TASK), |range, _| {
                Ok(self.misses(round, range.start as u32..range.end as u32))
            })?;
        let mut edges = memory::with_capacity(waiting.len())?;
        // Take them in order, so that neighbouring vertices stay near each other in memory.
        waiting.reverse();
        while let Some(edge) = waiting.pop() {
            if middles[edge as usize] != WHOLE {
                continue;
            }
            control.check_at(edges.len())?;
            let vertex = (round.shell.points.len() + edges.len()) as u32;
            memory::reserve(&mut edges, 1)?;
            memory::reserve(&mut waiting, 2)?;
            edges.push(edge);
            for side in [edge, round.twins[edge as usize]] {
                if side == NO_TWIN {
                    continue;
                }
                middles[side as usize] = vertex;
                let [second, third] = [next(side), next(next(side))];
                let longer =
                    if round.square(second) > round.square(third) { second } else { third };
                let [a, b] = round.ends(longer);
                if round.square(longer) > round.square(side)
                    && round.is_open(longer)
                    && sag(&a, &b).is_some()
                {
                    waiting.push(longer);
                }
            }
        }
        Ok(edges)
    }

    /// Of these half-edges, one for each edge that is too far from the surface.
    fn misses(&self, round: &Round, edges: std::ops::Range<u32>) -> Vec<u32> {
        let is_first = round.first_new == 0;
        let mut gauge = Gauge::new(self.set, self.tolerance, Trust::default());
        let mut misses = Vec::new();
        for edge in edges {
            if edge > round.twins[edge as usize] || !round.is_open(edge) {
                continue;
            }
            let [a, b] = round.ends(edge);
            let middle = vector::scale(vector::add(a.point, b.point), 0.5);
            let length = vector::distance(a.point, b.point);
            if length <= self.tolerance
                || self.window.is_some_and(|it| it.distance_to(middle) > length)
            {
                continue;
            }
            match sag(&a, &b) {
                Some(sag) if sag > SAG_SHARE * self.tolerance => misses.push(edge),
                Some(sag)
                    if sag <= ESTIMATED_SHARE * self.tolerance
                        && (self.trusts_normals || !is_first) => {}
                // The octree has brought its own sharp edges to the tolerance.
                None if is_first => {}
                _ => gauge.add_point(middle, TESTED_SHARE * self.tolerance, edge),
            }
        }
        misses.extend(gauge.misses());
        misses
    }

    /// The vertex on each of some half-edges, by Newton steps that share each batch of evaluations.
    fn project(&self, round: &Round, edges: &[u32]) -> Vec<Option<Vertex>> {
        let frame = &self.set.frame;
        let function = self.set.function();
        let starts: Vec<Point> = edges.iter().map(|&edge| cubic_middle(round.ends(edge))).collect();
        let mut points = starts.clone();
        let mut vertices = vec![None; edges.len()];
        let mut open: Vec<usize> = (0..edges.len()).collect();
        for count in 0..NEWTON_STEPS {
            let probes: Vec<Point> = open.iter().map(|&k| frame.to_local(points[k])).collect();
            let found = function.values_and_gradients(&probes);
            for (slot, k) in std::mem::take(&mut open).into_iter().enumerate() {
                let (value, local_gradient) = found[slot];
                let gradient = frame.gradient_to_world(local_gradient);
                let per_slope = 1.0 / vector::norm(gradient);
                let normal = vector::scale(gradient, per_slope);
                let height = value * per_slope;
                points[k] = vector::step(points[k], -height, normal);

                let [a, b] = round.ends(edges[k]);
                let length = vector::distance(a.point, b.point);
                let is_settled = height.abs() <= SHORT * length
                    || count >= QUICK_STEPS && value.abs() <= function.noise_at(probes[slot]);
                if !is_settled {
                    open.push(k);
                    continue;
                }
                let mean = vector::add(a.normal, b.normal);
                let is_near = vector::distance(points[k], starts[k]) <= LEASH * length
                    && vector::dot(normal, mean) > SAME_SHEET * vector::norm(mean);
                vertices[k] = is_near.then_some(Vertex { point: points[k], normal });
            }
            if open.is_empty() {
                break;
            }
        }
        vertices
    }
}

#[inline]
fn cubic_middle([a, b]: [Vertex; 2]) -> Point {
    let chord = vector::sub(b.point, a.point);
    let middle = vector::step(a.point, 0.5, chord);
    let raised = vector::step(middle, vector::dot(b.normal, chord) / 8.0, b.normal);
    vector::step(raised, -vector::dot(a.normal, chord) / 8.0, a.normal)
}

/// Cuts a triangle at the new vertices on one, two or all of its edges.
#[inline]
fn cut(mut corners: [u32; 3], mut middles: [u32; 3], points: &[Point], parts: &mut Vec<[u32; 3]>) {
    // Turn it so that the halved edges come first.
    while middles[0] == WHOLE || middles[1] == WHOLE && middles[2] != WHOLE {
        corners = [corners[1], corners[2], corners[0]];
        middles = [middles[1], middles[2], middles[0]];
    }
    let [a, b, c] = corners;
    let length = |from: u32, to: u32| vector::distance(points[from as usize], points[to as usize]);
    match middles {
        [ab, WHOLE, _] => parts.extend([[a, ab, c], [ab, b, c]]),
        [ab, bc, WHOLE] if length(a, bc) < length(ab, c) => {
            parts.extend([[ab, b, bc], [a, ab, bc], [a, bc, c]])
        }
        [ab, bc, WHOLE] => parts.extend([[ab, b, bc], [a, ab, c], [ab, bc, c]]),
        [ab, bc, ca] => parts.extend([[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]),
    }
}
