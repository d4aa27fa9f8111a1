//! A Fourier outline in unit coordinates: nearest points, chords and self-crossings.

use std::collections::BinaryHeap;
use std::f64::consts::TAU;

use super::variety::Contact;
use super::{Best, DISTANCE_GAP, Pending, to_segment};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point, vector};
use crate::parametric::fourier::Outline;

/// The first parameter: an odd one, so that no symmetric feature falls on a sample.
pub(super) const START: f64 = 0.012_345_678_9;
const SAMPLES_PER_HARMONIC: usize = 8;
/// Arcs that one search for a nearest point may split.
const MAX_SPLITS: usize = 20_000;
const NEWTON_STEPS: usize = 40;
/// More self-crossings than this mean that the outline runs back along itself.
const MAX_CROSSINGS: usize = 100_000;

/// A parameter and its point.
pub(in crate::query::measure) type Stop = (f64, Point);

pub(in crate::query::measure) struct Loop {
    pub outline: Outline,
    /// Evenly spaced, with the first repeated one period later.
    stops: Vec<Stop>,
    /// Bounds on the derivatives of orders 0 to 4.
    pub limits: [f64; 5],
}

impl Loop {
    /// The curve runs counter-clockwise round its signed area.
    pub fn new(local: &Outline, frame: &Frame) -> Result<Self> {
        let map = |x, y| frame.to_world([x, y, 0.0]);
        let rows = local.descriptors().iter().map(|&[a, b, c, d]| (map(a, c), map(b, d)));
        let area = rows.clone().zip(1..).map(|((u, v), k)| f64::from(k) * vector::cross(u, v)[2]);
        let turn = area.sum::<f64>().signum();
        let rows = rows.map(|(u, v)| [u[0], turn * v[0], u[1], turn * v[1]]).collect();
        let centre = map(local.centre()[0], local.centre()[1]);
        let outline = Outline::new([centre[0], centre[1]], rows)?;
        let count = SAMPLES_PER_HARMONIC * (2 + outline.descriptors().len());
        let parameters = (0..=count).map(|k| START + TAU * k as f64 / count as f64);
        let mut stops: Vec<Stop> = parameters.map(|t| (t, outline.point(t))).collect();
        stops[count].1 = stops[0].1;
        let limits = std::array::from_fn(|order| outline.derivative_bound(order as i32));
        Ok(Self { outline, stops, limits })
    }

    /// A box slightly smaller than the curve's.
    pub fn sampled_bounds(&self) -> Bounds {
        Bounds::around(self.stops.iter().map(|stop| stop.1)).expect("there are stops")
    }

    /// The rounding error of a point.
    pub fn noise(&self) -> f64 {
        let [x, y] = self.outline.centre();
        4.0 * f64::EPSILON * (x.hypot(y) + self.limits[0] + self.limits[1])
    }

    /// The nearest point and its parameter.
    pub fn nearest(&self, target: Point) -> (Best, f64) {
        let arc = |a: Stop, b: Stop| {
            let sag = self.limits[2] * (b.0 - a.0).powi(2) / 8.0;
            Pending((to_segment(target, a.1, b.1).1 - sag).max(0.0), (a, b))
        };
        let mut heap: BinaryHeap<_> =
            self.stops.windows(2).map(|pair| arc(pair[0], pair[1])).collect();
        let tolerance = |cost: f64| DISTANCE_GAP * cost + self.noise();
        let (mut t, mut cost, mut gap) = (START, f64::MAX, 0.0);
        for splits in 0..=MAX_SPLITS {
            let Some(Pending(bound, (a, b))) = heap.pop() else { break };
            gap = cost - bound;
            if gap <= tolerance(cost) || splits == MAX_SPLITS {
                break;
            }
            let middle = 0.5 * (a.0 + b.0);
            let middle = (middle, self.outline.point(middle));
            if vector::distance(middle.1, target) < cost - tolerance(cost) {
                (t, cost) = self.descend(target, middle.0);
            }
            heap.extend([arc(a, middle), arc(middle, b)]);
        }
        (Best { point: self.outline.point(t), cost, uncertainty: gap.max(tolerance(cost)) }, t)
    }

    /// Newton's method on the squared distance, for as long as it does no harm.
    fn descend(&self, target: Point, mut t: f64) -> (f64, f64) {
        let mut cost = vector::distance(self.outline.point(t), target);
        for _ in 0..NEWTON_STEPS {
            let [point, velocity, acceleration] = self.outline.derivatives(t);
            let offset = vector::sub(point, target);
            let convexity = vector::dot(velocity, velocity) + vector::dot(offset, acceleration);
            let step = (vector::dot(offset, velocity) / convexity.abs()).clamp(-1.0, 1.0);
            let next = vector::distance(self.outline.point(t - step), target);
            if next.is_nan() || next > cost * (1.0 + f64::EPSILON) + 0.25 * self.noise() {
                break;
            }
            (t, cost) = (t - step, next);
            if step.abs() <= 8.0 * f64::EPSILON {
                break;
            }
        }
        (t, cost)
    }

    /// The tangent and bending at a parameter. The normal is on the right.
    pub fn contact(&self, t: f64) -> Option<Contact> {
        let [_, velocity, acceleration] = self.outline.derivatives(t);
        let (tangent, zero) = (vector::unit(velocity)?, [0.0; 3]);
        let normal = [tangent[1], -tangent[0], 0.0];
        let bend = vector::dot(normal, acceleration) / vector::dot(velocity, velocity);
        let bend = [[vector::scale(normal, bend), zero], [zero; 2]];
        Some(Contact { tangents: [tangent, zero], bend, normal })
    }

    /// Stops whose chords stay within `tolerance` of the curve. The last repeats the first.
    pub fn chords(&self, tolerance: f64, control: &Control) -> Result<Vec<Stop>> {
        let (mut done, mut ahead) = (vec![self.stops[0]], self.stops[1..].to_vec());
        ahead.reverse();
        while let (Some(&a), Some(&b)) = (done.last(), ahead.last()) {
            let (middle, half) = (0.5 * (a.0 + b.0), 0.5 * (b.0 - a.0));
            let [point, _, second, third] = self.outline.derivatives(middle);
            let most =
                vector::norm(second) + half * (vector::norm(third) + 0.5 * half * self.limits[4]);
            if 0.5 * half * half * most > tolerance {
                ahead.push((middle, point));
                continue;
            }
            memory::reserve(&mut done, 1)?;
            done.extend(ahead.pop());
            if done.len() % 4096 == 0 {
                control.check()?;
            }
        }
        Ok(done)
    }

    /// Both parameters of every crossing between the chords, refined on the curve, in order.
    pub fn self_crossings(&self, stops: &[Stop], control: &Control) -> Result<Vec<f64>> {
        let count = stops.len() - 1;
        let span =
            |k: usize| (stops[k].1[0].min(stops[k + 1].1[0]), stops[k].1[0].max(stops[k + 1].1[0]));
        let mut order = memory::collect(0..count)?;
        order.sort_unstable_by(|&a, &b| span(a).0.total_cmp(&span(b).0));
        let mut parameters = Vec::new();
        for (rank, &first) in order.iter().enumerate() {
            if rank % 1024 == 0 {
                control.check()?;
            }
            let overlapping = order[rank + 1..].iter().take_while(|&&k| span(k).0 <= span(first).1);
            for &second in overlapping.filter(|&&k| ![1, count - 1].contains(&k.abs_diff(first))) {
                parameters
                    .extend(self.crossing(&stops[first..], &stops[second..]).into_iter().flatten());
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

    /// Where the chords that start two lists of stops cross.
    fn crossing(&self, first: &[Stop], second: &[Stop]) -> Option<[f64; 2]> {
        let area = |u, v| vector::cross(u, v)[2];
        let cut = |chord: &[Stop], line: &[Stop]| {
            let side = |stop: Stop| {
                area(vector::sub(line[1].1, line[0].1), vector::sub(stop.1, line[0].1))
            };
            let (a, b) = (side(chord[0]), side(chord[1]));
            ((a < 0.0) != (b < 0.0)).then(|| chord[0].0 + a / (a - b) * (chord[1].0 - chord[0].0))
        };
        let start = [cut(first, second)?, cut(second, first)?];
        let reach = (first[1].0 - first[0].0) + (second[1].0 - second[0].0);
        let [mut s, mut t] = start;
        for _ in 0..NEWTON_STEPS / 4 {
            let ([p, u], [q, v]) = (self.outline.derivatives(s), self.outline.derivatives(t));
            let gap = vector::sub(q, p);
            (s, t) = (s + area(gap, v) / area(u, v), t + area(gap, u) / area(u, v));
        }
        Some(if (s - start[0]).hypot(t - start[1]) <= reach { [s, t] } else { start })
    }
}
