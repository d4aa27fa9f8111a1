//! The edges of a face in space, as short polynomial arcs.
//!
//! An edge is the image of a trimming curve, and seldom a polynomial. Each arc interpolates a
//! stretch of it at Chebyshev points, and is halved until it is within the solid's accuracy halfway
//! between them. It keeps the trimming curve's parameter, so a point of it leads back to the face.

use std::array::from_fn;
use std::f64::consts::PI;

use nalgebra::SMatrix;

use super::line::Line;
use super::scales::Scales;
use super::septic::{DEGREE, nearest_on_septic};
use super::span::Span;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};
use crate::poly::bernstein::{Net, with_weight};
use crate::poly::binomials;

const NODES: usize = DEGREE + 1;
/// The most that an arc sags, as a share of its chord. It then turns by about 60°.
const FLATNESS: f64 = 0.15;
/// Halvings of a span. Only a corner, where the surface has a crease, needs nearly so many.
const MOST_HALVINGS: usize = 40;
/// Arcs of one span of a trimming curve.
const MOST_ARCS: usize = 1 << 14;
/// An arc that sags by less than this share of the margin counts as straight for a passing line.
const STRAIGHT: f64 = 1.0 / 16.0;

/// Where an arc comes from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ArcSource {
    pub face: usize,
    /// The loop, and the span of it.
    pub ring: usize,
    pub span: usize,
    /// The edge, numbered within the face. There is none if the span only bridges a gap.
    pub edge: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct EdgeArc {
    /// A curve with unit weights. Its domain is in the local parameter of the trimming span.
    pub curve: Span,
    pub chord: [Point; 2],
    /// The greatest distance from the chord. It is 0 for a line.
    pub sag: f64,
    pub source: ArcSource,
}

/// Turns values at the Chebyshev points into control points.
pub(super) struct Interpolation {
    /// The even ones are the nodes, and the odd ones test the result.
    samples: [f64; 2 * DEGREE + 1],
    inverse: SMatrix<f64, NODES, NODES>,
}

impl Interpolation {
    pub(super) fn new() -> Self {
        let samples = from_fn(|k| 0.5 - 0.5 * (PI * k as f64 / (2 * DEGREE) as f64).cos());
        let factors = binomials(DEGREE);
        let basis = SMatrix::<f64, NODES, NODES>::from_fn(|node, k| {
            let t: f64 = samples[2 * node];
            factors[k] * t.powi(k as i32) * (1.0 - t).powi((DEGREE - k) as i32)
        });
        Self { samples, inverse: basis.try_inverse().expect("the nodes are distinct") }
    }

    /// Appends the arcs of `edge`, a curve over the unit interval.
    pub(super) fn follow(
        &self,
        edge: impl Fn(f64) -> Point,
        source: ArcSource,
        scales: &Scales,
        arcs: &mut Vec<EdgeArc>,
        control: &Control,
    ) -> Result<()> {
        let before = arcs.len();
        let mut pending = vec![([0.0, 1.0], 0)];
        while let Some(([from, to], halvings)) = pending.pop() {
            let points = self.samples.map(|share| edge(from + share * (to - from)));
            let finite = points.as_flattened().iter().all(|x| x.is_finite());
            ensure!(
                finite,
                NotFinite,
                "loop {} leaves the surface; check its parameters",
                source.ring
            );
            let (arc, error) = self.through(&points, [from, to], source, scales.noise);
            let flat = arc.sag <= FLATNESS * arc.length() || arc.sag <= scales.accuracy;
            if !(flat && error <= scales.accuracy) && halvings < MOST_HALVINGS {
                let middle = from.midpoint(to);
                pending.extend([([middle, to], halvings + 1), ([from, middle], halvings + 1)]);
                continue;
            }
            ensure!(
                arcs.len() - before < MOST_ARCS,
                LimitExceeded,
                "loop {} is too intricate to follow; check its parameters, or split its curves",
                source.ring
            );
            memory::reserve(arcs, 1)?;
            arcs.push(arc);
            if arcs.len().is_multiple_of(64) {
                control.check()?;
            }
        }
        Ok(())
    }

    /// The arc through the points at the samples, and its error.
    fn through(
        &self,
        points: &[Point],
        interval: [f64; 2],
        source: ArcSource,
        noise: f64,
    ) -> (EdgeArc, f64) {
        let chord = [points[0], points[2 * DEGREE]];
        let arc = |controls: &[Point]| {
            let net = Net::line(controls.iter().map(|&point| with_weight(point, 1.0)).collect());
            let curve = Span { net, domain: Bounds::from_ends([interval, [0.0, 1.0]]) };
            EdgeArc { sag: curve.sag(0), curve, chord, source }
        };
        let error = |arc: &EdgeArc, k: usize| {
            vector::distance(arc.curve.point([self.samples[k], 0.0]), points[k])
        };
        let line = arc(&chord);
        if (1..2 * DEGREE).all(|k| error(&line, k) <= noise) {
            return (line, 0.0);
        }
        // Offsets from the start round less than the points would.
        let controls: [Point; NODES] = from_fn(|k| {
            (1..NODES).fold(chord[0], |sum, node| {
                vector::step(sum, self.inverse[(k, node)], vector::sub(points[2 * node], chord[0]))
            })
        });
        let curved = arc(&controls);
        let largest = (0..DEGREE).map(|k| error(&curved, 2 * k + 1)).fold(0.0, f64::max);
        (curved, largest)
    }
}

impl EdgeArc {
    /// Whether both are parts of one edge of one face.
    pub(crate) fn shares_edge(&self, other: &Self) -> bool {
        (self.source.face, self.source.edge) == (other.source.face, other.source.edge)
    }

    /// That of the chord.
    pub(crate) fn length(&self) -> f64 {
        vector::distance(self.chord[0], self.chord[1])
    }

    /// The local parameter and the distance of the nearest point, if it is nearer than `limit`.
    pub(super) fn nearest(&self, point: Point, limit: f64) -> Option<(f64, f64)> {
        let (share, distance) = vector::to_segment(point, self.chord[0], self.chord[1]);
        if distance - self.sag >= limit {
            return None;
        }
        if self.curve.degree() == 1 {
            return Some((share, distance));
        }
        Some(nearest_on_septic(&self.curve.net.values, point)).filter(|foot| foot.1 < limit)
    }

    /// Calls `found` with the parameter of the trimming span where a stretch of a line passes
    /// within `margin`. If it runs along a straight part, that is at both ends of the part.
    pub(super) fn pass(
        &self,
        line: &Line,
        range: [f64; 2],
        margin: f64,
        found: &mut impl FnMut(f64),
    ) {
        pass_curve(&self.curve, self.chord, self.sag, line, range, margin, found);
    }
}

fn pass_curve(
    curve: &Span,
    chord: [Point; 2],
    sag: f64,
    line: &Line,
    [from, to]: [f64; 2],
    margin: f64,
    found: &mut impl FnMut(f64),
) {
    let seen = chord.map(|end| line.project(end, 1.0)).map(|[x, y]| [x, y, 0.0]);
    let (nearest, distance) = vector::to_segment([0.0; 3], seen[0], seen[1]);
    let along = chord.map(|end| line.along(end));
    let reach = sag + margin;
    if distance > reach
        || along[0].max(along[1]) < from - reach
        || along[0].min(along[1]) > to + reach
    {
        return;
    }
    if sag > STRAIGHT * margin {
        for half in curve.halves(0) {
            let ends = [half.start(), half.end()];
            pass_curve(&half, ends, half.sag(0), line, [from, to], margin, found);
        }
        return;
    }
    // Only the part of the chord that is level with the range counts.
    let share_at = |t: f64| ((t - along[0]) / (along[1] - along[0])).clamp(0.0, 1.0);
    let ends = if along[0] == along[1] { [0.0, 1.0] } else { [share_at(from), share_at(to)] };
    let nearest = nearest.clamp(ends[0].min(ends[1]), ends[0].max(ends[1]));
    let is_near = |share: f64| {
        vector::norm(vector::step(seen[0], share, vector::sub(seen[1], seen[0]))) <= reach
    };
    let runs_along = (along[1] - along[0]).abs() > margin && ends.into_iter().all(is_near);
    let shares: &[f64] = if runs_along { &ends } else { &[nearest] };
    for &share in shares.iter().filter(|&&share| is_near(share)) {
        // A straight curve need not run evenly along its chord.
        let target = vector::step(chord[0], share, vector::sub(chord[1], chord[0]));
        let is_line = curve.degree() == 1;
        let local = if is_line { share } else { nearest_on_septic(&curve.net.values, target).0 };
        found(curve.domain.site([local, 0.0])[0]);
    }
}
