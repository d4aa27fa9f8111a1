//! A graph as a strand of a section: its vertices, and the Hermite data of its splines.
//!
//! Both come from halving the graph until the chord, or the cubic in space and the image of the
//! cubic in the parameters, is within the tolerance at three places.

use std::array::from_fn;

use super::graphs::Graph;
use super::plane::CuttingPlane;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::query::sections::{BranchKind, SectionOptions, Station, Strand};
use crate::solid::{Tile, TrimmedFace};

/// Where a stretch is tested, and the share of the tolerance that it may reach there. The rest
/// covers the error between those places.
const TESTS: [f64; 3] = [0.5, 0.22, 0.78];
const TESTED_SHARE: f64 = 0.7;
/// Halvings of a graph. Only a turn round a pole or an apex needs nearly so many.
const MOST_HALVINGS: usize = 40;

/// A point of the section: x, y, z, u and v, and their derivatives by arc length.
#[derive(Clone, Copy)]
struct CutPoint {
    abscissa: f64,
    values: [f64; 5],
    slopes: [f64; 5],
}

impl CutPoint {
    /// The plane has no parameters.
    fn station(&self, length: f64) -> Station {
        let padded = |[x, y, z, u, v]: [f64; 5]| [x, y, z, u, v, 0.0, 0.0];
        Station { length, values: padded(self.values), slopes: padded(self.slopes) }
    }
}

fn in_space([x, y, z, ..]: [f64; 5]) -> Point {
    [x, y, z]
}

/// That of the circular arc with the same ends and tangents, to fourth order.
fn length_between(from: &CutPoint, to: &CutPoint) -> f64 {
    let turn = vector::distance(in_space(from.slopes), in_space(to.slopes));
    vector::distance(in_space(from.values), in_space(to.values)) * (1.0 + turn * turn / 24.0)
}

fn hermite(from: &CutPoint, to: &CutPoint, t: f64) -> [f64; 5] {
    let length = length_between(from, to);
    from_fn(|k| {
        let rise = to.values[k] - from.values[k];
        let bend =
            (1.0 - t) * (length * from.slopes[k] - rise) - t * (length * to.slopes[k] - rise);
        from.values[k] + t * rise + t * (1.0 - t) * bend
    })
}

pub(super) struct Sampler<'a> {
    pub number: usize,
    pub face: &'a TrimmedFace,
    pub tile: &'a Tile,
    pub graph: &'a Graph,
    /// The caller's plane, onto which the points are projected.
    pub plane: &'a CuttingPlane,
}

impl Sampler<'_> {
    /// The strand, unless it is no longer than `shortest`.
    pub fn strand(
        &self,
        options: &SectionOptions,
        shortest: f64,
        control: &Control,
    ) -> Result<Option<Strand>> {
        let ends = self.graph.ends.map(|abscissa| self.at(abscissa));
        if length_between(&ends[0], &ends[1]) <= shortest {
            return Ok(None);
        }
        let patches = [self.number, 0];
        let corners = self.halved(ends, Self::chord_error, options.chord_tolerance, control)?;
        let vertices = memory::collect(corners.iter().map(|at| at.station(0.0).vertex(patches)))?;

        let joints = self.halved(ends, Self::cubic_error, options.tolerance, control)?;
        let mut knots = memory::with_capacity(joints.len())?;
        let mut length = 0.0;
        for (k, joint) in joints.iter().enumerate() {
            length += length_between(&joints[k.saturating_sub(1)], joint);
            knots.push(joint.station(length));
        }
        Ok(Some(Strand { kind: BranchKind::Crossing, patches, knots, vertices }))
    }

    fn onto_plane(&self, point: Point) -> Point {
        vector::step(point, -self.plane.height(point), self.plane.normal)
    }

    fn at(&self, abscissa: f64) -> CutPoint {
        let local = self.graph.local(abscissa);
        let tangents = self.tile.span.tangents(local);
        let [along_s, along_t] = tangents.along;
        let climbs = tangents.along.map(|tangent| vector::dot(self.plane.normal, tangent));
        let heading = [climbs[1], -climbs[0]].map(|rate| self.face.sign * rate);
        let velocity = vector::step(vector::scale(along_s, heading[0]), heading[1], along_t);
        let speed = vector::norm(velocity);
        let per_length = if speed > 0.0 { speed.recip() } else { 0.0 };

        let [x, y, z] = self.onto_plane(tangents.point);
        let [u, v] = self.tile.parameters(local);
        let [dx, dy, dz] = velocity;
        let rates = self.tile.rates(local);
        let slopes = [dx, dy, dz, heading[0] * rates[0], heading[1] * rates[1]];
        CutPoint {
            abscissa,
            values: [x, y, z, u, v],
            slopes: slopes.map(|slope| slope * per_length),
        }
    }

    /// Samples in order, between which the `error` is within the tolerance.
    fn halved(
        &self,
        [first, last]: [CutPoint; 2],
        error: fn(&Self, &CutPoint, &CutPoint, f64) -> f64,
        tolerance: f64,
        control: &Control,
    ) -> Result<Vec<CutPoint>> {
        let mut samples = vec![first];
        let mut pending = vec![(last, 0)];
        while let Some((to, halvings)) = pending.pop() {
            let from = samples[samples.len() - 1];
            let is_near = |share| error(self, &from, &to, share) <= TESTED_SHARE * tolerance;
            let is_short = length_between(&from, &to) <= TESTED_SHARE * tolerance;
            if is_short || halvings == MOST_HALVINGS || TESTS.into_iter().all(is_near) {
                control.check_at(64 * samples.len() - 1)?;
                memory::reserve(&mut samples, 1)?;
                samples.push(to);
            } else {
                let middle = self.at(from.abscissa.midpoint(to.abscissa));
                pending.extend([(to, halvings + 1), (middle, halvings + 1)]);
            }
        }
        Ok(samples)
    }

    fn chord_error(&self, from: &CutPoint, to: &CutPoint, share: f64) -> f64 {
        let between = self.at(from.abscissa + share * (to.abscissa - from.abscissa));
        vector::to_segment(in_space(between.values), in_space(from.values), in_space(to.values)).1
    }

    fn cubic_error(&self, from: &CutPoint, to: &CutPoint, share: f64) -> f64 {
        let [x, y, z, u, v] = hermite(from, to, share);
        let local = self.tile.to_local([u, v]);
        let image = self.onto_plane(self.tile.span.point(local));
        let level = self.at(self.graph.abscissa(local));
        let off_curve = |point: Point| {
            let offset = vector::sub(point, in_space(level.values));
            vector::norm(vector::without(offset, in_space(level.slopes)))
        };
        off_curve([x, y, z]).max(off_curve(image)).max(vector::distance([x, y, z], image))
    }
}
