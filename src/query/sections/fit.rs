//! Turns a track into cubics and a polyline that keep to the tolerances.
//!
//! A Hermite cubic is tried between two nodes. It is compared with the nodes that it skips, and
//! with exact points near a third and two thirds of the way: in space, and through each surface's
//! parameters. If it strays it is divided. Its error falls as the fourth power of its length, and
//! that of a chord as the square, which tells into how many parts.

use super::march::Track;
use super::node::{CurvePoint, Law, Segment, hermite};
use super::pair::{Pair, Site, joined, part};
use super::result::{BranchKind, SectionVertex};
use super::span::Units;
use super::strand::{Station, Strand};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector::{self, dot, norm};
use crate::geometry::{Point, from_fn};

/// The most vertices of a section.
pub(super) const MAX_VERTICES: usize = 10_000_000;
/// Each of the three cubics may err by this share of the tolerance, so that any two are within it.
const SPLINE_SHARE: f64 = 0.45;
/// The share of its tolerance that a chord aims at.
const CHORD_SHARE: f64 = 0.9;
/// Where a cubic is tested. Its error `τ²(1 − τ)²` is this much larger in the middle.
const TESTS: [f64; 2] = [0.3, 0.7];
const PEAK: f64 = 1.45;
/// A cubic turns through no angle with a smaller cosine, so that a tiny loop is still a loop.
const LEAST_COSINE: f64 = 0.6;
/// Divisions of one step of a track. Only beside a singular point are more than three needed.
const MAX_DEPTH: usize = 24;
/// After this many, an error that rounding can explain is accepted.
const BLURRED_DEPTH: usize = 4;

pub(super) struct Fitter<'a> {
    pair: &'a Pair<'a>,
    units: Units,
    law: Law,
    /// The ends of the accepted cubics, each with the error of the one before it.
    knots: Vec<(CurvePoint, f64)>,
    /// The points near which the tolerance was not confirmed.
    pub failures: Vec<Point>,
}

impl<'a> Fitter<'a> {
    pub fn new(pair: &'a Pair<'a>, units: Units) -> Self {
        Self { pair, units, law: Law::Crossing, knots: Vec::new(), failures: Vec::new() }
    }

    /// A strand of one point.
    pub fn point(&self, site: Site) -> Strand {
        let inside = site.map(|x| x.clamp(0.0, 1.0));
        let point = self.pair.first.tangents(part(inside, 0)).point;
        let node = CurvePoint {
            site: inside,
            heading: [0.0; 4],
            point,
            tangent: [0.0; 3],
            speeds: [0.0; 4],
            slack: 0.0,
        };
        let knot = self.placed(&node, 0.0);
        let patches = self.pair.patches();
        Strand {
            kind: BranchKind::Tangent,
            patches,
            knots: vec![knot],
            vertices: vec![knot.vertex(patches)],
        }
    }

    pub fn strand(&mut self, track: &Track, kind: BranchKind, control: &Control) -> Result<Strand> {
        /// A track shorter than this many times its slack only pokes into the margins.
        const SHORTEST: f64 = 16.0;
        let nodes = &track.nodes[..];
        let extent: f64 =
            nodes.windows(2).map(|two| vector::distance(two[0].point, two[1].point)).sum();
        if extent <= (SHORTEST * nodes[0].slack).min(2.0 * self.pair.closeness()) {
            return Ok(self.point(nodes[nodes.len() / 2].site));
        }
        self.law = track.law;
        self.knots = vec![(nodes[0], 0.0)];
        self.cover(nodes, 0, control)?;

        let patches = self.pair.patches();
        let mut ends = std::mem::take(&mut self.knots);
        tame(&mut ends);
        let mut knots = memory::with_capacity(ends.len())?;
        knots.push(self.placed(&ends[0].0, 0.0));
        let mut vertices = vec![knots[0].vertex(patches)];
        let mut length = 0.0;
        for two in ends.windows(2) {
            let segment = Segment::new(&two[0].0, &two[1].0);
            let chords = self.chord_count(segment, two[1].1);
            check_vertices(vertices.len().saturating_add(chords))?;
            memory::reserve(&mut vertices, chords)?;
            for index in 1..chords {
                control.check_at(16 * vertices.len() + 15)?;
                match segment.place(self.pair, self.law, index as f64 / chords as f64) {
                    Some((site, point)) => vertices.push(self.vertex(site, point)),
                    None => self.failures.push(segment.from.point),
                }
            }
            length += segment.length;
            let knot = self.placed(segment.to, length);
            knots.push(knot);
            vertices.push(knot.vertex(patches));
        }
        Ok(Strand { kind, patches, knots, vertices })
    }

    /// Appends the ends of cubics from the first node to the last.
    fn cover(&mut self, nodes: &[CurvePoint], depth: usize, control: &Control) -> Result<()> {
        let last = nodes.len() - 1;
        let segment = Segment::new(&nodes[0], &nodes[last]);
        let tolerance = self.pair.options.tolerance;
        let allowed = SPLINE_SHARE * tolerance;
        control.check_at(64 * self.knots.len() + 63)?;
        if last == 1 && segment.length <= self.pair.noise {
            return Ok(());
        }
        let error = self.error(segment, &nodes[1..last], allowed);
        if error > allowed && last > 1 {
            let middle = middle_of(nodes);
            self.cover(&nodes[..=middle], depth, control)?;
            return self.cover(&nodes[middle..], depth, control);
        }

        let is_short = segment.length <= 0.25 * tolerance;
        // Where rounding blurs the curve by more than the tolerance, dividing soon stops helping.
        let is_blurred =
            depth >= BLURRED_DEPTH && error <= segment.from.slack.max(segment.to.slack);
        if error > allowed && !is_short && !is_blurred && depth < MAX_DEPTH {
            let wish = if error.is_finite() { 1.1 * (error / allowed).powf(0.25) } else { 2.0 };
            let parts = (wish.ceil() as usize).min(16);
            let mut chain = vec![nodes[0]];
            if !nodes.iter().any(|end| segment.overshoots(end)) {
                let at = |k: usize| segment.node(self.pair, self.law, k as f64 / parts as f64);
                chain.extend((1..parts).filter_map(at));
            }
            if chain.len() == 1 {
                chain.extend(segment.node_by_chord(self.pair, self.law));
            }
            chain.push(nodes[1]);
            if chain.len() > 2 {
                return chain.windows(2).try_for_each(|two| self.cover(two, depth + 1, control));
            }
        }
        if error > tolerance && !is_short {
            self.failures.push(segment.from.point);
        }
        check_vertices(self.knots.len())?;
        memory::reserve(&mut self.knots, 1)?;
        self.knots.push((*segment.to, error.min(allowed)));
        Ok(())
    }

    /// How far the cubics stray. It returns early once that is more than `allowed`, if nodes are
    /// skipped.
    fn error(&self, segment: Segment, skipped: &[CurvePoint], allowed: f64) -> f64 {
        let Segment { from, to, length } = segment;
        let chord = vector::scale(vector::sub(to.point, from.point), 1.0 / length);
        let is_gentle = dot(from.tangent, to.tangent) >= LEAST_COSINE
            && dot(from.tangent, chord) >= LEAST_COSINE;
        if !is_gentle {
            return f64::INFINITY;
        }
        let [start, end] = [from, to].map(|node| self.station(node));
        let miss = |tau: f64, exact: &CurvePoint| {
            let [values, _] =
                hermite([start.values, end.values], [start.slopes, end.slopes], length, tau);
            let truth = self.station(exact).values;
            let [x, y, z, u, v, s, t] = from_fn(|k| values[k] - truth[k]);
            let own_step = |surface: usize, step: [f64; 2]| {
                let span = self.pair.span(surface);
                span.map_or([0.0; 2], |span| span.to_own_step(part(exact.site, surface), step))
            };
            norm([x, y, z]).max(exact.length_of(joined(own_step(0, [u, v]), own_step(1, [s, t]))))
        };

        let mut error: f64 = 0.0;
        for node in skipped {
            error = error.max(miss(segment.nearest(node.point).0, node));
            if error > allowed {
                return error;
            }
        }
        for tau in TESTS {
            let speeds = from_fn(|k| from.speeds[k].max(to.speeds[k]));
            let place = segment.place(self.pair, self.law, tau);
            let exact = place.map(|(site, point)| CurvePoint { site, point, speeds, ..*from });
            error = error.max(exact.map_or(f64::INFINITY, |exact| PEAK * miss(tau, &exact)));
        }
        error
    }

    /// The chords that a cubic with this error needs.
    fn chord_count(&self, Segment { from, to, length }: Segment, error: f64) -> usize {
        // A chord over 1/n of the cubic strays by at most the second derivative over 8n².
        let chord = vector::sub(to.point, from.point);
        let direction = vector::unit(chord).unwrap_or_default();
        let [a, b] =
            [from, to].map(|node| vector::without(vector::scale(node.tangent, length), direction));
        let second = norm(vector::step(b, 2.0, a)).max(norm(vector::step(a, 2.0, b)));
        let sag = 0.25 * second
            + 4.0 * error.min(0.25 * second + 0.2 * self.pair.options.chord_tolerance);
        ((sag / (CHORD_SHARE * self.pair.options.chord_tolerance)).sqrt().ceil() as usize).max(1)
    }

    /// A node with the caller's parameters, but still in the shared coordinates.
    fn station(&self, node: &CurvePoint) -> Station {
        let mut station = Station { length: 0.0, values: [0.0; 7], slopes: [0.0; 7] };
        station.values[..3].copy_from_slice(&node.point);
        station.slopes[..3].copy_from_slice(&node.tangent);
        for (surface, span) in self.pair.spans() {
            let at = part(node.site, surface);
            let start = 3 + 2 * surface;
            station.values[start..start + 2].copy_from_slice(&span.parameters(at));
            station.slopes[start..start + 2]
                .copy_from_slice(&span.to_callers_step(at, part(node.heading, surface)));
        }
        station
    }

    /// A point of the polyline as the caller gets it.
    fn vertex(&self, site: Site, point: Point) -> SectionVertex {
        let (site, point) = self.within_domains(site, point);
        let parameters = |surface| {
            self.pair.span(surface).map_or([0.0; 2], |span| span.parameters(part(site, surface)))
        };
        SectionVertex {
            point: self.units.to_world(point),
            patches: self.pair.patches(),
            parameters: [parameters(0), parameters(1)],
            is_junction: false,
        }
    }

    /// A site in the margins is moved onto the border, and the point follows the first surface.
    fn within_domains(&self, site: Site, point: Point) -> (Site, Point) {
        let inside: Site = from_fn(|k| site[k].clamp(0.0, 1.0));
        let has_moved = part(inside, 0) != part(site, 0);
        (inside, if has_moved { self.pair.first.tangents(part(inside, 0)).point } else { point })
    }

    /// A node as the caller gets it: within both domains, and in the caller's coordinates.
    fn placed(&self, node: &CurvePoint, length: f64) -> Station {
        let (site, point) = self.within_domains(node.site, node.point);
        let mut station =
            self.station(&CurvePoint { site, point: self.units.to_world(point), ..*node });
        station.length = length * self.units.unit;
        station.slopes[3..].iter_mut().for_each(|slope| *slope /= self.units.unit);
        station
    }
}

/// Gives the slope of the chord to each knot whose own would overshoot. Only a cubic that is
/// shorter than the tolerance, or is among the doubts, has such a knot.
fn tame(knots: &mut [(CurvePoint, f64)]) {
    for index in 1..knots.len() {
        let [from, to] = [knots[index - 1].0, knots[index].0];
        let segment = Segment::new(&from, &to);
        for (end, _) in &mut knots[index - 1..=index] {
            if segment.overshoots(end) {
                end.heading = from_fn(|k| (to.site[k] - from.site[k]) / segment.length);
            }
        }
    }
}

/// The inner node that is nearest to half way along.
fn middle_of(nodes: &[CurvePoint]) -> usize {
    let chord = |two: &[CurvePoint]| vector::distance(two[0].point, two[1].point);
    let mut rest = 0.5 * nodes.windows(2).map(chord).sum::<f64>();
    let mut middle = 0;
    for length in nodes.windows(2).map(chord) {
        if rest < 0.5 * length {
            break;
        }
        rest -= length;
        middle += 1;
    }
    middle.clamp(1, nodes.len() - 2)
}

pub(super) fn check_vertices(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_VERTICES,
        LimitExceeded,
        "the curves need more than the limit of {MAX_VERTICES} vertices; raise the tolerance"
    );
    Ok(())
}
