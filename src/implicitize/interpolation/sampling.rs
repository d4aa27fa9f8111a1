//! Points of a shape that is known only through evaluation, and the box round them.

use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point, vector};

/// Steps of sequences that fill the unit interval and the unit square evenly at every length.
const STEPS: [[f64; 2]; 2] =
    [[0.618_033_988_749_894_9, 0.0], [0.754_877_666_246_692_7, 0.569_840_290_998_053_2]];
/// Samples keep this far from the ends of the domain, which may be at infinity.
const INSET: f64 = 1e-7;
/// Of a surface's samples, one in this many is on its edge, where errors are largest.
const EDGE_SHARE: usize = 7;
/// An unbounded shape is cut off at this many times the distance from its middle that holds half
/// of each parameter's range.
const REACH: f64 = 3.0;
/// A shape is unbounded if a search gets this many times further than the furthest sample.
const ESCAPE: f64 = 100.0;
/// Halvings of the step in a search for a pole, and in one for a side of the box.
const HALVINGS: [usize; 2] = [48, 8];
/// The step of the differences that show a collapse, and the sine of an angle that counts as none.
const DIFFERENCE_STEP: f64 = 1e-6;
const PARALLEL: f64 = 1e-6;
/// Samples at which a surface must be flat to count as collapsed.
const COLLAPSE_SAMPLES: usize = 64;
/// A frame's origin is rounded to this fraction of its unit.
const ORIGIN_GRID: f64 = 32.0;
/// Evaluations between two chances to cancel.
const PER_CHECK: usize = 256;

/// A shape over the unit interval or square. A point that is not finite is passed over.
pub(super) struct Sampler<'a> {
    pub parameters: usize,
    pub point: &'a mut dyn FnMut([f64; 2]) -> Result<Point>,
}

type Sample = ([f64; 2], Point);

/// Points in an order whose every start is spread evenly.
pub(super) struct Samples {
    pub points: Vec<Point>,
    /// Round the whole of a bounded shape, or the middle of an unbounded one.
    pub extent: Bounds,
}

impl Sampler<'_> {
    fn place(&self, index: usize) -> [f64; 2] {
        let mut at = STEPS[self.parameters - 1].map(|step| (0.5 + step * index as f64).fract());
        if index < 2 * self.parameters {
            at = [(index % 2) as f64, (index / 2) as f64];
        } else if self.parameters == 2 && index.is_multiple_of(EDGE_SHARE) {
            let edge = index / EDGE_SHARE;
            at[edge % 2] = (edge / 2 % 2) as f64;
        }
        at.map(|unit| unit.clamp(INSET, 1.0 - INSET))
    }

    fn finite_point(&mut self, at: [f64; 2]) -> Result<Option<Point>> {
        Ok(Some((self.point)(at)?).filter(|point| point.iter().all(|entry| entry.is_finite())))
    }

    /// Up to `count` points, or `None` if none is finite.
    pub(super) fn samples(&mut self, count: usize, control: &Control) -> Result<Option<Samples>> {
        let mut samples: Vec<Sample> = Vec::with_capacity(count);
        for index in 0..count {
            let at = self.place(index);
            samples.extend(self.finite_point(at)?.map(|point| (at, point)));
            if (index + 1).is_multiple_of(PER_CHECK) {
                control.check()?;
            }
        }
        if samples.is_empty() {
            return Ok(None);
        }
        let middle = [0, 1, 2].map(|axis| quantile(samples.iter().map(|sample| sample.1[axis]), 2));
        let distance = |point: Point| vector::distance(point, middle);
        let reach =
            REACH * quantile(samples.iter().map(|sample| distance(sample.1)), 2 * self.parameters);
        let furthest = samples.iter().map(|sample| distance(sample.1)).fold(0.0, f64::max);
        let unbounded = furthest > reach && reach > 0.0 && {
            let (end, overflowed) =
                self.climb(&samples, &distance, HALVINGS[0], ESCAPE * furthest)?;
            overflowed && furthest > ESCAPE * reach || distance(end) > ESCAPE * furthest
        };
        let mut extremes = Vec::new();
        if unbounded {
            samples.retain(|sample| distance(sample.1) <= reach);
            // The cut is arbitrary, so where the origin is near the middle it is made the middle.
            let near = |k: usize| {
                middle[k].abs() <= reach / (REACH * REACH)
                    && samples.iter().any(|sample| sample.1[k] * middle[k] <= 0.0)
            };
            let mirror = [0, 1, 2].map(|k| if near(k) { -1.0 } else { 1.0 });
            extremes
                .extend(samples.iter().map(|sample| [0, 1, 2].map(|k| mirror[k] * sample.1[k])));
        } else {
            for (axis, sign) in (0..3).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
                extremes.push(
                    self.climb(&samples, &|point| sign * point[axis], HALVINGS[1], f64::INFINITY)?
                        .0,
                );
            }
        }
        let points: Vec<Point> = samples.into_iter().map(|sample| sample.1).collect();
        let extent = Bounds::around(points.iter().copied().chain(extremes));
        Ok(extent.map(|extent| Samples { points, extent }))
    }

    /// A pattern search for a high point, from the highest sample until past `goal`.
    /// Also says whether it met a
    /// point that is not finite.
    fn climb(
        &mut self,
        samples: &[Sample],
        height: &dyn Fn(Point) -> f64,
        halvings: usize,
        goal: f64,
    ) -> Result<(Point, bool)> {
        let highest = samples.iter().max_by(|a, b| height(a.1).total_cmp(&height(b.1)));
        let (mut best, mut overflowed) = (*highest.expect("there are samples"), false);
        let mut step = (samples.len() as f64).powf(-1.0 / self.parameters as f64);
        for _ in 0..halvings {
            for (axis, sign) in (0..self.parameters).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
                let mut at = best.0;
                at[axis] = (at[axis] + sign * step).clamp(0.0, 1.0);
                match self.finite_point(at)? {
                    Some(point) if height(point) > height(best.1) => best = (at, point),
                    Some(_) => {}
                    None => overflowed = true,
                }
            }
            if height(best.1) > goal {
                break;
            }
            step /= 2.0;
        }
        Ok((best.1, overflowed))
    }

    /// Whether a surface's two tangents are parallel wherever it is sampled.
    pub(super) fn is_collapsed(&mut self) -> Result<bool> {
        let mut flat = false;
        for index in 0..COLLAPSE_SAMPLES {
            let at =
                self.place(index).map(|unit| unit.clamp(DIFFERENCE_STEP, 1.0 - DIFFERENCE_STEP));
            let mut ends = Vec::new();
            for [s, t] in [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]] {
                ends.extend(
                    self.finite_point([at[0] + s * DIFFERENCE_STEP, at[1] + t * DIFFERENCE_STEP])?,
                );
            }
            let [a, b, c, d] = ends[..] else { continue };
            let (along, across) = (vector::sub(a, b), vector::sub(c, d));
            let shorter = vector::norm(along).min(vector::norm(across));
            let sine = vector::unit(along).zip(vector::unit(across));
            let sine = sine.map_or(0.0, |(u, v)| vector::norm(vector::cross(u, v)));
            if (sine - PARALLEL) * shorter > 8.0 * f64::EPSILON * vector::norm(a) {
                return Ok(false);
            }
            flat = true;
        }
        Ok(flat)
    }
}

/// A frame round the extent whose origin has few bits. A shape that is symmetric about a round
/// point then stays so, and an exact equation gains few digits on its way into the frame.
pub(super) fn frame_around(dimension: usize, extent: &Bounds) -> Result<Frame> {
    let frame = Frame::around(dimension, extent)?;
    let scale = frame.matrix()[0][0];
    let origin = frame
        .origin()
        .map(|entry| (entry * scale * ORIGIN_GRID).round() / ORIGIN_GRID / scale + 0.0);
    Frame::new(dimension, origin, *frame.matrix()).or(Ok(frame))
}

/// The value that one in `parts` of the values is below.
fn quantile(values: impl Iterator<Item = f64>, parts: usize) -> f64 {
    let mut values: Vec<f64> = values.collect();
    let place = values.len() / parts;
    *values.select_nth_unstable_by(place, f64::total_cmp).1
}
