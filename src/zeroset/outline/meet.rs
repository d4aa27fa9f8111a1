//! Where a Fourier outline meets a line: the roots of its height `normal · p(t) − level`.
//!
//! Arcs are halved until a Taylor bound shows that the height keeps its sign, is monotone, or is
//! rounding error throughout.

use std::f64::consts::TAU;

use super::curve::{FourierCurve, START};
use crate::geometry::{Interval, Point, vector};
use crate::solve::bracketed_root;
use crate::zeroset::answers::{Beam, Meeting};

/// No arc shorter than this is split: the height varies over it by less than rounding.
const SHORTEST_ARC: f64 = 1e-9;
/// Meetings closer than this many rounding errors are one.
const SAME_PLACE: f64 = 1e3;

/// A place where the curve meets a line.
pub(super) struct Touch {
    pub t: f64,
    pub is_tangent: bool,
}

/// Touches with nothing but rounding between them.
struct Run {
    parameters: Interval,
    is_tangent: bool,
}

impl FourierCurve {
    pub fn meet(&self, beam: &Beam) -> Vec<Meeting> {
        let normal = [-beam.heading[1], beam.heading[0], 0.0];
        let along = |point: Point| vector::dot(beam.heading, vector::sub(point, beam.start));
        let meeting = |Touch { t, is_tangent }| {
            let distance = along(self.outline.point(t));
            if is_tangent { Meeting::Tangent(distance) } else { Meeting::Crossing(distance) }
        };
        let mut meetings = match self.touches(normal, vector::dot(normal, beam.start), beam.drift) {
            Some(touches) => touches.into_iter().map(meeting).collect(),
            // The outline is a segment of the line.
            None => {
                let bounds = self.sampled_bounds();
                let [lower, upper] = [-1.0, 1.0].map(|side| {
                    let far = vector::step(bounds.centre(), side * bounds.diagonal(), beam.heading);
                    along(self.nearest(far).point)
                });
                vec![Meeting::Overlap(Interval { lower, upper })]
            }
        };

        let slack = SAME_PLACE * self.noise() + beam.drift;
        let range = beam.range.widened(slack);
        meetings.retain(|it| it.span().upper >= range.lower && it.span().lower <= range.upper);
        meetings.sort_unstable_by(|a, b| a.span().lower.total_cmp(&b.span().lower));
        // Two branches meet the beam at one place where the outline crosses itself.
        meetings.dedup_by(|next, kept| {
            let is_same = next.span().lower - kept.span().lower <= slack;
            if is_same {
                *kept = Meeting::Tangent(kept.span().lower);
            }
            is_same
        });
        meetings
    }

    /// Every place where `normal · point = level` to within rounding and `slack`. `normal` is a unit
    /// vector. `None` if the whole curve lies in the line.
    pub fn touches(&self, normal: Point, level: f64, slack: f64) -> Option<Vec<Touch>> {
        let noise = self.noise() + slack;
        let height = |t: f64| vector::dot(normal, self.outline.point(t)) - level;

        // Start where the curve is well off the line, so that no contact wraps round the period.
        let count = 2 * self.outline.descriptors().len() + 2;
        let probes = (0..count).map(|k| START + TAU * k as f64 / count as f64);
        let (start, highest) =
            probes.map(|t| (t, height(t).abs())).max_by(|a, b| a.1.total_cmp(&b.1))?;
        if highest <= 4.0 * noise {
            return None;
        }

        let stays_on_line = |from: f64, to: f64| {
            [0.3, 0.5, 0.7].iter().all(|s| height(from + s * (to - from)).abs() <= 2.0 * noise)
        };
        let mut arcs = vec![[start, start + TAU]];
        let mut runs: Vec<Run> = Vec::new();
        while let Some([a, b]) = arcs.pop() {
            // Bound the change of the slope, and of the height.
            let middle = 0.5 * (a + b);
            let h = 0.5 * (b - a);
            let [value, first, second, third] = self.heights(normal, middle);
            let turning = h * (second.abs() + h / 2.0 * (third.abs() + h / 3.0 * self.limits[4]));
            let variation = h * (first.abs() + 0.5 * turning);
            let Touch { t, is_tangent } = if (value - level).abs() > variation + noise {
                continue;
            } else if variation <= noise || h < SHORTEST_ARC {
                Touch { t: middle, is_tangent: true }
            } else if first.abs() <= turning {
                arcs.extend([[middle, b], [a, middle]]);
                continue;
            } else if (height(a) < 0.0) != (height(b) < 0.0) {
                Touch { t: bracketed_root(height, a, b), is_tangent: false }
            } else {
                continue;
            };

            match runs.last_mut() {
                Some(run) if stays_on_line(run.parameters.upper, t) => {
                    run.parameters.upper = t;
                    run.is_tangent = true;
                }
                _ => runs.push(Run { parameters: Interval::at(t), is_tangent }),
            }
        }

        // The best place for a tangency is where the height turns.
        let settle = |Run { parameters: Interval { lower, upper }, is_tangent }| {
            let middle = 0.5 * (lower + upper);
            let turn = if is_tangent { self.flatten(normal, middle) } else { middle };
            let is_near = stays_on_line(middle, turn);
            let t = if is_near && height(turn).abs() <= 2.0 * noise { turn } else { middle };
            Touch { t, is_tangent }
        };
        Some(runs.into_iter().map(settle).collect())
    }
}
