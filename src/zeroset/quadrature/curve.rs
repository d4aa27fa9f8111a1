//! Gauss points along curves.
//!
//! Each chord of a contour is a chart: its point at u moves at right angles onto the curve. Two
//! Gauss–Legendre rules give the length of an arc, which is halved until they agree.

use super::sum::{Sum, total_weight};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::poly::gauss;
use crate::zeroset::answers::{Boundary, Chain, GaussPoint, Scope, Traced, not_closed};
use crate::zeroset::level::LevelSet;

/// The tolerance of the charts, as a fraction of the diagonal. A circle then has about 100, and
/// none needs halving.
pub(crate) const CURVE_CHART: f64 = 2e-4;
/// No arc is longer than this fraction of the diagonal, even where the curve is straight, since the
/// harmonics that the invariants integrate are not.
const LONGEST_ARC: f64 = 0.02;
/// The rule whose points are kept, and the one that checks it.
const ORDERS: [usize; 2] = [8, 9];
/// They must agree to this fraction of the whole chart's length.
const AGREEMENT: f64 = 1e-12;
/// The most halvings in one chart: enough to close in on one kink to that agreement.
const HALVINGS: usize = 40;
/// Rules that still differ by this fraction have met a jump.
const JUMP: f64 = 1e-3;

pub(crate) struct ArcRule {
    rules: [Vec<(f64, f64)>; 2],
    dimension: usize,
    longest: f64,
}

impl ArcRule {
    /// Charts in one task.
    pub const TASK: usize = 16;

    /// For a shape with a diagonal of `size`.
    pub fn new(dimension: usize, size: f64) -> Self {
        Self { rules: ORDERS.map(gauss), dimension, longest: LONGEST_ARC * size }
    }

    /// The Gauss points of a chart from [0, 1] to a point and its velocity, unless the chart fails.
    /// Differences below `blur` are rounding error.
    pub fn integrate(&self, chart: impl Fn(f64) -> Option<[Point; 2]>, blur: f64) -> Option<Sum> {
        let mut sum = Sum::default();
        let mut arcs = vec![(0.0, 1.0)];
        let mut halvings = 0;
        let mut allowed = blur;
        while let Some((start, width)) = arcs.pop() {
            let node =
                |&(u, weight): &(f64, f64)| self.node(chart(start + width * u)?, weight * width);
            let kept: Vec<_> = self.rules[0].iter().map(node).collect::<Option<_>>()?;
            let length: f64 =
                self.rules[1].iter().map(|at| Some(node(at)?.weight)).sum::<Option<_>>()?;
            if halvings == 0 {
                allowed = blur.max(AGREEMENT * length);
            }
            let gap = (total_weight(&kept) - length).abs();
            if (gap > allowed || length > self.longest) && halvings < HALVINGS {
                halvings += 1;
                arcs.extend([(start + 0.5 * width, 0.5 * width), (start, 0.5 * width)]);
            } else {
                sum.nodes.extend(kept);
                sum.error += gap;
            }
        }
        Some(sum)
    }

    fn node(&self, [point, velocity]: [Point; 2], share: f64) -> Option<GaussPoint> {
        let tangent = vector::unit(velocity).unwrap_or_default();
        let direction = if self.dimension == 2 { [tangent[1], -tangent[0], 0.0] } else { tangent };
        let weight = share * vector::norm(velocity);
        weight.is_finite().then_some(GaussPoint { point, weight, direction })
    }
}

pub(crate) fn over_curve(
    set: &LevelSet,
    charts: &Traced<Vec<Chain>>,
    scope: &Scope,
    control: &Control,
) -> Result<Boundary> {
    if charts.shape.iter().any(|chain| !chain.closed) {
        return Err(not_closed(scope));
    }
    let mut chords = memory::with_capacity(charts.shape.iter().map(|it| it.points.len()).sum())?;
    for Chain { points, .. } in &charts.shape {
        chords.extend((0..points.len()).map(|k| [points[k], points[(k + 1) % points.len()]]));
    }
    let rule = ArcRule::new(set.dimension(), scope.size);
    let sum = Sum::over(chords.len(), ArcRule::TASK, control, |index, sum, _| {
        sum.add(over_chord(set, &rule, chords[index]))
    })?;
    let vertices = memory::collect(chords.iter().map(|chord| chord[0]))?;
    sum.into_boundary(set, charts, &vertices, CURVE_CHART * scope.size, scope, control)
}

fn over_chord(set: &LevelSet, rule: &ArcRule, [from, to]: [Point; 2]) -> Sum {
    let frame = &set.frame;
    let chord = vector::sub(to, from);
    let local_start = frame.to_local(from);
    let local_chord = frame.to_local(chord);
    let local_length = vector::norm(local_chord);
    let lifted = |u: f64| {
        let axis = vector::unit(local_chord)?;
        let foot = vector::step(local_start, u, local_chord);
        let local = set.project_across(foot, axis, local_length)?;
        let tangent = set.contact(local)?.tangents[0];
        let speed = local_length / vector::dot(frame.to_local(tangent), axis);
        Some([frame.to_world(local), vector::scale(tangent, speed)])
    };
    let blur = set.blur(from).max(f64::EPSILON * rule.longest);
    let length = vector::norm(chord);

    // Beside a singular point the lift can fail, or jump between branches. The chord stands in.
    rule.integrate(lifted, blur).filter(|sum| sum.error <= JUMP * length).unwrap_or_else(|| {
        let straight = rule.integrate(|u| Some([vector::step(from, u, chord), chord]), blur);
        Sum { error: length, ..straight.unwrap_or_default() }
    })
}
