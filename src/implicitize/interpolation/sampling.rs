//! Points of a shape that is known only through evaluation, and the box round them.

use crate::control::Control;
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point, vector};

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
/// Evaluations between two chances to cancel.
const PER_CHECK: usize = 256;

/// A shape over the unit interval or square. A point that is not finite is passed over.
pub(crate) struct Sampler<'a> {
    pub parameters: usize,
    pub point: &'a mut dyn FnMut([f64; 2]) -> Result<Point>,
}

/// A point of the shape, and its place in the unit square.
#[derive(Clone, Copy)]
struct Probe {
    at: [f64; 2],
    point: Point,
}

/// Points in an order whose every start is spread evenly.
pub(crate) struct Samples {
    pub points: Vec<Point>,
    /// Round the whole of a bounded shape, or the middle of an unbounded one.
    pub extent: Bounds,
    /// The shape is unbounded, and the points are those of its middle.
    pub is_cut: bool,
    /// The range of the points' places along each side of the unit square.
    pub window: [[f64; 2]; 2],
}

impl Samples {
    /// Whether the window goes to the lower (0) or upper (1) end of a parameter's range.
    pub(super) fn reaches_end(&self, axis: usize, end: usize) -> bool {
        self.window[axis][end] == [INSET, 1.0 - INSET][end]
    }
}

impl Sampler<'_> {
    fn finite_point(&mut self, at: [f64; 2]) -> Result<Option<Point>> {
        Ok(Some((self.point)(at)?).filter(|point| point.iter().all(|entry| entry.is_finite())))
    }

    /// Up to `count` points, or `None` if none is finite.
    pub(super) fn samples(&mut self, count: usize, control: &Control) -> Result<Option<Samples>> {
        let mut probes = Vec::with_capacity(count);
        for index in 0..count {
            let at = place(self.parameters, index);
            probes.extend(self.finite_point(at)?.map(|point| Probe { at, point }));
            if (index + 1).is_multiple_of(PER_CHECK) {
                control.check()?;
            }
        }
        if probes.is_empty() {
            return Ok(None);
        }

        // The shape is unbounded if a search runs away from its middle.
        let middle =
            [0, 1, 2].map(|axis| quantile(probes.iter().map(|probe| probe.point[axis]), 2));
        let distance = |point: Point| vector::distance(point, middle);
        let distances: Vec<f64> = probes.iter().map(|probe| distance(probe.point)).collect();
        let reach = REACH * quantile(distances.iter().copied(), 2 * self.parameters);
        let furthest = distances.iter().copied().fold(0.0, f64::max);
        let mut is_cut = false;
        if furthest > reach && reach > 0.0 {
            let (end, overflowed) =
                self.climb(&probes, &distance, HALVINGS[0], ESCAPE * furthest)?;
            is_cut = overflowed && furthest > ESCAPE * reach || distance(end) > ESCAPE * furthest;
        }

        // Points that widen the box: the extremes of a bounded shape, or the mirror image of a cut
        // one. The cut is arbitrary, so where the origin is near the middle it is made the middle.
        let mut extremes = Vec::new();
        if is_cut {
            probes.retain(|probe| distance(probe.point) <= reach);
            let is_near = |k: usize| {
                middle[k].abs() <= reach / (REACH * REACH)
                    && probes.iter().any(|probe| probe.point[k] * middle[k] <= 0.0)
            };
            let mirror = [0, 1, 2].map(|k| if is_near(k) { -1.0 } else { 1.0 });
            extremes
                .extend(probes.iter().map(|probe| [0, 1, 2].map(|k| mirror[k] * probe.point[k])));
        } else {
            let varying: Vec<usize> = (0..3)
                .filter(|&k| probes.iter().any(|probe| probe.point[k] != middle[k]))
                .collect();
            // Where a few samples lie far out, so does most of the shape, on a sliver of the domain.
            let halvings = HALVINGS[usize::from(furthest <= ESCAPE * reach)];
            for (axis, sign) in varying.into_iter().flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
                let height = |point: Point| sign * point[axis];
                extremes.push(self.climb(&probes, &height, halvings, f64::INFINITY)?.0);
            }
        }
        let range = |axis: usize| {
            let places = probes.iter().map(|probe| probe.at[axis]);
            [places.clone().fold(1.0, f64::min), places.fold(0.0, f64::max)]
        };
        let window = [range(0), range(1)];
        let points: Vec<Point> = probes.into_iter().map(|probe| probe.point).collect();
        let extent = Bounds::around(points.iter().copied().chain(extremes));
        Ok(extent.map(|extent| Samples { points, extent, is_cut, window }))
    }

    /// A pattern search for a high point, from the highest probe until past `goal`. Also says
    /// whether it met a point that is not finite.
    fn climb(
        &mut self,
        probes: &[Probe],
        height: &impl Fn(Point) -> f64,
        halvings: usize,
        goal: f64,
    ) -> Result<(Point, bool)> {
        let highest = probes.iter().max_by(|a, b| height(a.point).total_cmp(&height(b.point)));
        let mut best = *highest.expect("there are samples");
        let mut overflowed = false;
        let mut step = (probes.len() as f64).powf(-1.0 / self.parameters as f64);
        for _ in 0..halvings {
            for (axis, sign) in (0..self.parameters).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
                let mut at = best.at;
                at[axis] = (at[axis] + sign * step).clamp(0.0, 1.0);
                if at == best.at {
                    continue;
                }
                match self.finite_point(at)? {
                    Some(point) if height(point) > height(best.point) => best = Probe { at, point },
                    Some(_) => {}
                    None => overflowed = true,
                }
            }
            if height(best.point) > goal {
                break;
            }
            step /= 2.0;
        }
        Ok((best.point, overflowed))
    }

    /// Whether a surface's two tangents are parallel wherever it is sampled.
    pub(super) fn is_collapsed(&mut self) -> Result<bool> {
        let mut flat = false;
        for index in 0..COLLAPSE_SAMPLES {
            let at = place(self.parameters, index)
                .map(|unit| unit.clamp(DIFFERENCE_STEP, 1.0 - DIFFERENCE_STEP));
            let mut ends = Vec::new();
            for [s, t] in [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]] {
                ends.extend(
                    self.finite_point([at[0] + s * DIFFERENCE_STEP, at[1] + t * DIFFERENCE_STEP])?,
                );
            }
            let [a, b, c, d] = ends[..] else { continue };
            let along = vector::sub(a, b);
            let across = vector::sub(c, d);
            let shorter = vector::norm(along).min(vector::norm(across));
            let directions = vector::unit(along).zip(vector::unit(across));
            let sine = directions.map_or(0.0, |(u, v)| vector::norm(vector::cross(u, v)));
            if (sine - PARALLEL) * shorter > 8.0 * f64::EPSILON * vector::norm(a) {
                return Ok(false);
            }
            flat = true;
        }
        Ok(flat)
    }
}

/// The place of a sample in the open unit interval or square. The corners come first.
pub(super) fn place(parameters: usize, index: usize) -> [f64; 2] {
    let mut at = STEPS[parameters - 1].map(|step| (0.5 + step * index as f64).fract());
    if index < 2 * parameters {
        at = [(index % 2) as f64, (index / 2) as f64];
    } else if parameters == 2 && index.is_multiple_of(EDGE_SHARE) {
        let edge = index / EDGE_SHARE;
        at[edge % 2] = (edge / 2 % 2) as f64;
    }
    at.map(|unit| unit.clamp(INSET, 1.0 - INSET))
}

/// The error for a shape with this many parameters whose image has a lower dimension.
pub(super) fn collapsed(parameters: usize, dimension: usize) -> Error {
    let (shape, remedy) = match (parameters, dimension) {
        (1, _) => ("curve collapses to a point", "check its coordinates"),
        (2, 0) => ("surface collapses to a point", "check its coordinates"),
        (2, _) => ("surface collapses to a curve", "give the curve with one parameter"),
        _ => ("hypersurface collapses to a lower dimension", "check its parameters"),
    };
    error!(Degenerate, "the {shape}, so it has no implicit equation of its own; {remedy}")
}

pub(super) fn nowhere_finite() -> Error {
    error!(
        NotFinite,
        "no finite point of the shape was found on its domain; give a domain on which it is real \
         (--domain in the command)"
    )
}

/// The value that one in `parts` of the values is below.
fn quantile(values: impl Iterator<Item = f64>, parts: usize) -> f64 {
    let mut values: Vec<f64> = values.collect();
    let place = values.len() / parts;
    *values.select_nth_unstable_by(place, f64::total_cmp).1
}
