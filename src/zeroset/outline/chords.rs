//! A Fourier outline as a polygon, and the places where it crosses itself.
//!
//! An arc that reaches h either side of its middle is within `½h²·max|p″|` of its chord, and a
//! Taylor expansion about the middle bounds that acceleration.

use std::f64::consts::TAU;

use super::curve::{CurvePoint, FourierCurve, START};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Interval, Point, vector};

/// More self-crossings than this mean that the outline runs back along itself.
const MAX_CROSSINGS: usize = 100_000;
/// Newton steps on a crossing of two chords, which is already close.
const CROSSING_STEPS: usize = 10;

impl FourierCurve {
    /// Stops whose chords stay within `tolerance` of the curve. The last repeats the first.
    pub fn chords(&self, tolerance: f64, control: &Control) -> Result<Vec<CurvePoint>> {
        let mut done = vec![self.stops[0]];
        let mut ahead: Vec<CurvePoint> = self.stops[1..].iter().rev().copied().collect();
        while let (Some(&a), Some(&b)) = (done.last(), ahead.last()) {
            let middle = 0.5 * (a.t + b.t);
            let h = 0.5 * (b.t - a.t);
            let [point, _, second, third] = self.outline.derivatives(middle);
            let most = vector::norm(second) + h * (vector::norm(third) + 0.5 * h * self.limits[4]);
            if 0.5 * h * h * most > tolerance {
                ahead.push(CurvePoint { t: middle, point });
                continue;
            }
            memory::reserve(&mut done, 1)?;
            done.extend(ahead.pop());
            control.check_at(done.len())?;
        }
        Ok(done)
    }

    /// Both parameters of every crossing between the chords, refined on the curve, in order.
    pub fn self_crossings(&self, stops: &[CurvePoint], control: &Control) -> Result<Vec<f64>> {
        // Sweep along x.
        let count = stops.len() - 1;
        let chord = |k: usize| [stops[k], stops[k + 1]];
        let span = |k: usize| Interval::between(stops[k].point[0], stops[k + 1].point[0]);
        let mut order = memory::collect(0..count)?;
        order.sort_unstable_by(|&a, &b| span(a).lower.total_cmp(&span(b).lower));
        let mut parameters = Vec::new();
        for (rank, &first) in order.iter().enumerate() {
            control.check_at(4 * rank)?;
            let overlaps = |other: &&usize| span(**other).lower <= span(first).upper;
            let is_apart = |other: &&usize| ![1, count - 1].contains(&other.abs_diff(first));
            for &second in order[rank + 1..].iter().take_while(overlaps).filter(is_apart) {
                parameters.extend(self.crossing(chord(first), chord(second)).into_iter().flatten());
            }
            ensure!(
                parameters.len() <= 2 * MAX_CROSSINGS,
                Degenerate,
                "the outline runs back along itself, so it has no clear inside"
            );
        }
        parameters.iter_mut().for_each(|t| *t = START + (*t - START).rem_euclid(TAU));
        parameters.sort_unstable_by(f64::total_cmp);
        Ok(parameters)
    }

    /// The parameters at which the arcs of two chords cross, if the chords do.
    fn crossing(&self, first: [CurvePoint; 2], second: [CurvePoint; 2]) -> Option<[f64; 2]> {
        let start = [cut(first, second)?, cut(second, first)?];
        let [mut s, mut t] = start;
        for _ in 0..CROSSING_STEPS {
            let [p, u] = self.outline.derivatives(s);
            let [q, v] = self.outline.derivatives(t);
            let gap = vector::sub(q, p);
            s += area(gap, v) / area(u, v);
            t += area(gap, u) / area(u, v);
        }
        let reach = (first[1].t - first[0].t) + (second[1].t - second[0].t);
        Some(if (s - start[0]).hypot(t - start[1]) <= reach { [s, t] } else { start })
    }
}

fn area(u: Point, v: Point) -> f64 {
    vector::cross(u, v)[2]
}

/// The parameter at which a chord crosses the line of another.
fn cut(chord: [CurvePoint; 2], [from, to]: [CurvePoint; 2]) -> Option<f64> {
    let direction = vector::sub(to.point, from.point);
    let [a, b] = chord.map(|end| area(direction, vector::sub(end.point, from.point)));
    ((a < 0.0) != (b < 0.0)).then(|| chord[0].t + a / (a - b) * (chord[1].t - chord[0].t))
}
