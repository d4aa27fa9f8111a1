//! Nodes along curves.

use super::{Node, Sum, gauss};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::query::measure::locus::{Line, Loop, Stop, Variety};
use crate::solve::bracketed_root;

/// The rule whose nodes are kept, and the one that checks it.
const ORDERS: [usize; 2] = [8, 9];
/// An arc is halved until they agree to this fraction of the whole chord, at most this often.
const AGREEMENT: f64 = 1e-12;
const HALVINGS: usize = 40;
/// Rules that still differ by this fraction have met a jump.
const JUMP: f64 = 1e-3;
const CHUNK: usize = 16;

struct Rules {
    rules: [Vec<(f64, f64)>; 2],
    /// No arc is longer, even where the curve is straight, since integrands need not be.
    longest: f64,
}

impl Rules {
    /// Adds the nodes of a chart from [0, 1] to a point and its velocity, unless the chart fails.
    /// Differences below `blur` are rounding error.
    fn add(
        &self,
        chart: impl Fn(f64) -> Option<[Point; 2]>,
        planar: bool,
        blur: f64,
        sum: &mut Sum,
    ) -> Option<()> {
        let (mut arcs, mut part, mut whole) = (vec![(0.0, 1.0)], Sum::default(), None);
        let mut halvings = 0;
        while let Some((start, width)) = arcs.pop() {
            let nodes = |rule: &[(f64, f64)]| -> Option<Vec<Node>> {
                let node = |&(u, weight): &(f64, f64)| {
                    let [point, velocity] = chart(start + width * u)?;
                    let tangent = vector::unit(velocity).unwrap_or_default();
                    let direction = if planar { [tangent[1], -tangent[0], 0.0] } else { tangent };
                    let weight = weight * width * vector::norm(velocity);
                    weight.is_finite().then_some(Node { point, weight, direction })
                };
                rule.iter().map(node).collect()
            };
            let (kept, check) = (nodes(&self.rules[0])?, Sum::total(&nodes(&self.rules[1])?));
            let gap = (Sum::total(&kept) - check).abs();
            let rough =
                gap > blur.max(AGREEMENT * *whole.get_or_insert(check)) || check > self.longest;
            if rough && halvings < HALVINGS {
                halvings += 1;
                arcs.extend([(start + 0.5 * width, 0.5 * width), (start, 0.5 * width)]);
            } else {
                part.nodes.extend(kept);
                part.error += gap;
            }
        }
        sum.nodes.extend(part.nodes);
        sum.error += part.error;
        Some(())
    }
}

/// Lifts each chord onto the curve at right angles.
pub(super) fn integrate(
    variety: &Variety,
    lines: &[Line],
    longest: f64,
    control: &Control,
) -> Result<Sum> {
    let mut chords = memory::with_capacity(lines.iter().map(|line| line.points.len()).sum())?;
    for Line { points, .. } in lines {
        chords.extend((0..points.len()).map(|k| [points[k], points[(k + 1) % points.len()]]));
    }
    let (rules, frame, planar) =
        (Rules { rules: ORDERS.map(gauss), longest }, &variety.frame, variety.dimension() == 2);
    Sum::over(chords.len(), CHUNK, control, |index, sum, _| {
        let [from, to] = chords[index];
        let (start, straight) = (frame.to_local(from), vector::sub(to, from));
        let chord = frame.to_local(straight);
        let lifted = |u: f64| {
            let (axis, length) = (vector::unit(chord)?, vector::norm(chord));
            let local = variety.project_across(vector::step(start, u, chord), axis, length)?;
            let tangent = variety.contact(local)?.tangents[0];
            Some([
                frame.to_world(local),
                vector::scale(tangent, length / vector::dot(frame.to_local(tangent), axis)),
            ])
        };
        let (count, error, length) = (sum.nodes.len(), sum.error, vector::norm(straight));
        let blur = variety.blur(from).max(f64::EPSILON * longest);
        // Beside a singular point the lift can fail, or jump between branches.
        if rules.add(lifted, planar, blur, sum).is_none() || sum.error - error > JUMP * length {
            sum.nodes.truncate(count);
            rules.add(|u| Some([vector::step(from, u, straight), straight]), planar, blur, sum);
            sum.error = error + length;
        }
        Ok(())
    })
}

/// The even-odd inside changes sides at each of the sorted `crossings`.
pub(super) fn integrate_outline(
    curve: &Loop,
    stops: &[Stop],
    crossings: &[f64],
    longest: f64,
    control: &Control,
) -> Result<Sum> {
    let mut breaks: Vec<f64> =
        stops.iter().map(|stop| stop.0).chain(crossings.iter().copied()).collect();
    // The speed has a kink at a cusp, so an arc must end wherever it is least.
    let gain = |t: f64| {
        let [_, velocity, acceleration] = curve.outline.derivatives(t);
        vector::dot(velocity, acceleration)
    };
    let slowest = stops.windows(2).filter(|pair| gain(pair[0].0) < 0.0 && gain(pair[1].0) > 0.0);
    breaks.extend(slowest.map(|pair| bracketed_root(gain, pair[0].0, pair[1].0)));
    breaks.sort_unstable_by(f64::total_cmp);
    let rules = Rules { rules: ORDERS.map(gauss), longest };
    Sum::over(breaks.len() - 1, CHUNK, control, |index, sum, _| {
        let (start, width) = (breaks[index], breaks[index + 1] - breaks[index]);
        let turned = crossings.partition_point(|&t| t <= start) % 2 == 1;
        let chart = |u: f64| {
            let [point, velocity] = curve.outline.derivatives(start + u * width);
            Some([point, vector::scale(velocity, if turned { -width } else { width })])
        };
        rules.add(chart, true, curve.noise(), sum);
        Ok(())
    })
}
