//! The nearest points of a polynomial zero set, for many points at once.
//!
//! Each point walks to the zero set and then slides along it, one evaluation a round, so that all
//! the walks share each SIMD batch. A walk may end in a local minimum, so a point that ends far away
//! starts again from the nearest seed. A foot is always on the zero set, so a distance is never too
//! small.
//!
//! *Metric* coordinates are the polynomial's local ones, stretched back to true proportions.

use std::array::from_fn;

use super::linearization::Linearization;
use super::seeds::Seeds;
use super::slide::{Goal, Slide};
use crate::error::Result;
use crate::geometry::{Frame, Point, vector};
use crate::poly::Polynomial;

/// Evaluations of a walk for each digit of its angle. Only a walk round a sharp tip needs many.
const ROUNDS_PER_DIGIT: f64 = 30.0;
/// The longest move, in local coordinates, in which the data has a radius of about 1.
const STRIDE: f64 = 0.25;
/// A probe is on the zero set if it is off by less than this fraction of the distance, and by less
/// than this many angles. Beyond a sharp tip a Newton step is short, but does not reach the zero set.
const ON_SURFACE: f64 = 0.05;
const ON_SURFACE_ANGLES: f64 = 4.0;
/// After a Newton step this short, in local coordinates, the error is that of rounding.
const ARRIVED: f64 = 1e-9;
/// A foot nearer than this, in local coordinates, is trusted without a look at the seeds.
const TRUSTED: f64 = 0.01;
/// The rounding error of a value in the unit cube, relative to the sum of the coefficients' sizes.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// A point of the zero set, in metric coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FootPoint {
    pub point: Point,
    /// The gradient of the first equation there. It is zero if the point is only a seed.
    pub gradient: Point,
    /// Negative inside a single equation. It is infinite if no zero was found.
    pub distance: f64,
}

impl FootPoint {
    const NONE: Self = Self { point: [0.0; 3], gradient: [0.0; 3], distance: f64::INFINITY };
}

/// Finds feet on one polynomial, or on the common zeros of several.
pub(crate) struct Projector {
    equations: Vec<Polynomial>,
    /// One for each equation, or none if rounding is too small to matter.
    scales: Vec<Scale>,
    /// From metric coordinates to local ones.
    frame: Frame,
    lengths: Point,
    /// The angle between the normal and the line to the point at which a walk ends. The relative
    /// error of the distance is about its square.
    angle: f64,
}

/// What makes the values of an equation comparable with rounding and with other equations.
struct Scale {
    degree: i32,
    /// The value that rounding alone explains in the unit cube.
    noise: f64,
    mean_slope: f64,
}

/// One point on its way to its foot.
struct Walk {
    index: usize,
    /// Where to evaluate next.
    probe: Point,
    slide: Slide,
    /// The gradient at the slide's best point.
    gradient: Point,
}

impl Walk {
    fn new(index: usize, target: Point, probe: Point) -> Self {
        Self { index, probe, slide: Slide::new(Goal::Near(target)), gradient: [0.0; 3] }
    }

    fn foot(&self, target: Point) -> FootPoint {
        let Slide { point, cost, .. } = self.slide;
        let side = vector::dot(vector::sub(target, point), self.gradient);
        FootPoint { point, gradient: self.gradient, distance: cost.copysign(side) }
    }
}

impl Projector {
    /// For a fit. `lengths` holds the metric length of a unit step along each local axis.
    pub(crate) fn new(polynomial: &Polynomial, lengths: Point, angle: f64) -> Result<Self> {
        let matrix = from_fn(|k| vector::scale(vector::IDENTITY[k], 1.0 / lengths[k]));
        let frame = Frame::new(polynomial.dimension(), [0.0; 3], matrix)?;
        let equations = vec![polynomial.clone()];
        Ok(Self { equations, scales: Vec::new(), frame, lengths, angle })
    }

    /// For equations that may hold to rounding at `samples`, singular points included. Its metric
    /// coordinates are the local ones.
    pub(crate) fn through(equations: &[Polynomial], samples: &[Point], angle: f64) -> Result<Self> {
        let frame = Frame::identity(equations[0].dimension())?;
        let scale = |equation: &Polynomial| {
            let size: f64 = equation.coefficients().iter().map(|value| value.abs()).sum();
            let tangents = equation.tangents(&frame, samples.iter().copied());
            let slopes: f64 = tangents.iter().map(|tangent| vector::norm(tangent.1)).sum();
            let mean_slope = slopes / samples.len() as f64;
            Scale { degree: equation.degree() as i32, noise: ROUNDING * size, mean_slope }
        };
        let scales = equations.iter().map(scale).collect();
        Ok(Self { equations: equations.to_vec(), scales, frame, lengths: [1.0; 3], angle })
    }

    pub(crate) fn to_metric(&self, local: Point) -> Point {
        from_fn(|k| local[k] * self.lengths[k])
    }

    /// Metric coordinates as local ones; also a local gradient as a metric one.
    #[inline]
    pub(crate) fn to_local(&self, metric: Point) -> Point {
        from_fn(|k| metric[k] * self.frame.matrix()[k][k])
    }

    /// The value and the metric gradient of the first equation at each metric point.
    pub(crate) fn evaluate(&self, points: impl Iterator<Item = Point>) -> Vec<(f64, Point)> {
        self.equations[0].tangents(&self.frame, points)
    }

    /// The feet of metric points that are spread over the shape, and seeds for other points.
    pub(crate) fn explore(&self, targets: &[Point]) -> Result<(Vec<FootPoint>, Seeds)> {
        let mut feet = self.walk_from_targets(targets);
        let found = feet.iter().filter(|foot| foot.distance.is_finite()).map(|foot| foot.point);
        let seeds = Seeds::new(&found.collect::<Vec<_>>(), &self.equations, &self.frame)?;
        self.walk_from_seeds(targets, &seeds, &mut feet);
        Ok((feet, seeds))
    }

    /// The feet of metric points.
    pub(crate) fn feet(&self, targets: &[Point], seeds: &Seeds) -> Vec<FootPoint> {
        let mut feet = self.walk_from_targets(targets);
        self.walk_from_seeds(targets, seeds, &mut feet);
        feet
    }

    /// The unsigned distance of each point. After [`Self::through`] it includes what the equations
    /// still miss at the foot, so that equations with no common zero are never flattered.
    pub(crate) fn distances(&self, targets: &[Point], seeds: &Seeds) -> Vec<f64> {
        let feet = self.feet(targets, seeds);
        let mut misses = vec![0.0; feet.len()];
        for (equation, scale) in self.equations.iter().zip(&self.scales) {
            let at_feet = equation.tangents(&self.frame, feet.iter().map(|foot| foot.point));
            for (miss, (value, _)) in misses.iter_mut().zip(at_feet) {
                *miss = (value.abs() / scale.mean_slope).max(*miss);
            }
        }
        feet.iter().zip(misses).map(|(foot, miss)| foot.distance.abs() + miss).collect()
    }

    fn walk_from_targets(&self, targets: &[Point]) -> Vec<FootPoint> {
        let mut feet = vec![FootPoint::NONE; targets.len()];
        let walks = targets.iter().enumerate().map(|(index, &it)| Walk::new(index, it, it));
        self.walk(walks.collect(), targets, &mut feet);
        feet
    }

    fn walk_from_seeds(&self, targets: &[Point], seeds: &Seeds, feet: &mut [FootPoint]) {
        let trusted = TRUSTED * self.thinnest();
        let mut walks = Vec::new();
        for (index, (&target, foot)) in targets.iter().zip(&*feet).enumerate() {
            if foot.distance.abs() > trusted {
                let nearer = seeds.nearest_within(target, (1.0 - self.angle) * foot.distance.abs());
                walks.extend(nearer.map(|seed| Walk::new(index, target, seed)));
            }
        }
        let starts: Vec<_> = walks.iter().map(|walk| (walk.index, walk.probe)).collect();
        self.walk(walks, targets, feet);
        // Newton steps fail at a singular point, where the seed itself has to serve.
        for (index, point) in starts {
            if feet[index].distance.is_infinite() {
                let distance = vector::distance(point, targets[index]);
                feet[index] = FootPoint { point, gradient: [0.0; 3], distance };
            }
        }
    }

    fn thinnest(&self) -> f64 {
        self.lengths.into_iter().fold(1.0, f64::min)
    }

    /// Runs the walks, and keeps each foot that is nearer than the one known.
    fn walk(&self, mut walks: Vec<Walk>, targets: &[Point], feet: &mut [FootPoint]) {
        let rounds = (ROUNDS_PER_DIGIT * -self.angle.log10()) as usize;
        let thinnest = self.thinnest();
        let mut rows = Vec::new();
        for round in 1..=rounds {
            if walks.is_empty() {
                break;
            }
            let tangents = self.at_probes(&walks);
            let mut at = 0;
            walks.retain_mut(|walk| {
                let (value, gradient) = tangents[0][at];
                let flat = if tangents.len() == 1 {
                    Linearization::of_equation(value, gradient)
                } else {
                    rows.clear();
                    rows.extend(tangents.iter().map(|of_equation| of_equation[at]));
                    Linearization::of_system(&rows)
                };
                at += 1;
                let goes_on = self.advance(walk, &flat, gradient, thinnest) && round < rounds;
                if !goes_on && walk.slide.cost < feet[walk.index].distance.abs() {
                    feet[walk.index] = walk.foot(targets[walk.index]);
                }
                goes_on
            });
        }
    }

    /// For each equation, its value and gradient at each probe. Where there are scales, they are in
    /// units of the mean slope, and a value that is only rounding error is zero.
    fn at_probes(&self, walks: &[Walk]) -> Vec<Vec<(f64, Point)>> {
        let probes = || walks.iter().map(|walk| walk.probe);
        let mut tangents: Vec<_> = self
            .equations
            .iter()
            .map(|equation| equation.tangents(&self.frame, probes()))
            .collect();
        for (of_equation, scale) in tangents.iter_mut().zip(&self.scales) {
            for ((value, gradient), probe) in of_equation.iter_mut().zip(probes()) {
                let reach = probe.iter().fold(1.0, |largest, entry| entry.abs().max(largest));
                let is_noise = value.abs() <= scale.noise * reach.powi(scale.degree);
                *value = if is_noise { 0.0 } else { *value / scale.mean_slope };
                *gradient = vector::scale(*gradient, 1.0 / scale.mean_slope);
            }
        }
        tangents
    }

    /// Chooses the next probe. Returns whether the walk goes on.
    #[inline]
    fn advance(
        &self,
        walk: &mut Walk,
        flat: &Linearization,
        gradient: Point,
        thinnest: f64,
    ) -> bool {
        let point = vector::add(walk.probe, flat.step);
        let distance = walk.slide.goal.cost(point);
        if !distance.is_finite() {
            return false;
        }

        // Correct, until the probe is on the zero set.
        let height = vector::dot(flat.step, flat.step).sqrt();
        let arrived = ARRIVED * thinnest;
        let on_surface = ON_SURFACE.min(ON_SURFACE_ANGLES * self.angle);
        if height > (on_surface * distance.min(thinnest)).max(arrived) {
            walk.probe = self.stride(walk.probe, flat.step);
            return true;
        }

        // Slide, until the target lies along the normal.
        let room = self.angle * distance + arrived;
        if walk.slide.offer(point, distance, ON_SURFACE * room + height) {
            walk.gradient = gradient;
            let sideways = walk.slide.aim_by_secant(flat);
            if height * height + vector::dot(sideways, sideways) <= room * room {
                return false;
            }
        }
        walk.probe = self.stride(walk.slide.point, walk.slide.next_move());
        true
    }

    #[inline]
    fn stride(&self, from: Point, by: Point) -> Point {
        let local = self.to_local(by);
        let square = vector::dot(local, local);
        vector::step(from, if square > STRIDE * STRIDE { STRIDE / square.sqrt() } else { 1.0 }, by)
    }
}
