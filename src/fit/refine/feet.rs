//! The nearest points of a zero set, for many points at once.
//!
//! Each point walks to the zero set and then along it to a nearest point. That may be only a local
//! minimum, so a point that ends far away starts again from the nearest of many landmarks. A foot
//! is always on the zero set, so a distance is never too small.

use std::array::from_fn;

use super::landmarks::Landmarks;
use crate::error::Result;
use crate::geometry::{Frame, Point, Points, to_point, vector};
use crate::poly::Polynomial;
use crate::poly::batch::Evaluator;

/// Evaluations of a walk for each digit of its angle. Only a walk round a sharp tip needs many.
const ROUNDS_PER_DIGIT: f64 = 30.0;
/// The longest move, in local coordinates.
const STRIDE: f64 = 0.25;
/// A probe is on the zero set if it is off by less than this fraction of the distance, and by less
/// than this many angles. Beyond a sharp tip a Newton step is short, but does not reach the zero set.
const ON_SURFACE: f64 = 0.05;
const ON_SURFACE_ANGLES: f64 = 4.0;
/// After a Newton step this short, in local coordinates, the error is that of rounding.
const ARRIVED: f64 = 1e-9;
/// A foot nearer than this, in local coordinates, is trusted without a look at the landmarks.
const TRUSTED: f64 = 0.01;

/// A point of the zero set, in metric coordinates: local ones stretched back to true proportions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot {
    pub point: Point,
    /// The gradient there. It is zero if the point is only a landmark.
    pub gradient: Point,
    /// Negative inside. It is infinite if no zero was found.
    pub distance: f64,
}

pub(crate) struct ZeroSet {
    evaluator: Evaluator,
    /// From metric coordinates to local ones.
    frame: Frame,
    lengths: Point,
    /// The angle between the normal and the line to the point at which a walk ends. The relative
    /// error of the distance is about its square.
    angle: f64,
}

struct Walk {
    index: usize,
    target: Point,
    probe: Point,
    foot: Foot,
    /// The part of the way from the foot to the target that lies along the zero set.
    tangent: Point,
    /// The fraction of it to move: an estimate of `1 / (1 + curvature · distance)`.
    gain: f64,
}

impl ZeroSet {
    /// `lengths` holds the metric length of a unit step along each local axis.
    pub(crate) fn new(polynomial: &Polynomial, lengths: Point, angle: f64) -> Result<Self> {
        let matrix = from_fn(|k| vector::scale(vector::IDENTITY[k], 1.0 / lengths[k]));
        let frame = Frame::new(polynomial.dimension(), [0.0; 3], matrix)?;
        Ok(Self { evaluator: Evaluator::new(polynomial), frame, lengths, angle })
    }

    pub(crate) fn to_metric(&self, local: Point) -> Point {
        from_fn(|k| local[k] * self.lengths[k])
    }

    /// Metric coordinates as local ones; also a local gradient as a metric one.
    #[inline]
    pub(crate) fn to_local(&self, metric: Point) -> Point {
        from_fn(|k| metric[k] * self.frame.matrix()[k][k])
    }

    /// The value and the metric gradient at each metric point.
    pub(crate) fn evaluate(
        &self,
        points: impl Iterator<Item = Point>,
    ) -> Result<Vec<(f64, Point)>> {
        let dimension = self.frame.dimension();
        let mut coordinates = Vec::with_capacity(3 * points.size_hint().0);
        for [x, y, z] in points {
            if dimension == 2 { coordinates.extend([x, y]) } else { coordinates.extend([x, y, z]) }
        }
        let points = Points::new(&coordinates, dimension)?;
        let (mut values, mut slopes) = (vec![0.0; points.len()], vec![0.0; coordinates.len()]);
        self.evaluator.values_and_gradients(&self.frame, points, &mut values, &mut slopes);
        Ok(values.into_iter().zip(slopes.chunks_exact(dimension).map(to_point)).collect())
    }

    /// The feet of metric points that are spread over the shape, and landmarks for other points.
    pub(crate) fn explore(&self, targets: &[Point]) -> Result<(Vec<Foot>, Landmarks)> {
        let mut feet = self.walk_from_targets(targets)?;
        let found = feet.iter().filter(|foot| foot.distance.is_finite()).map(|foot| foot.point);
        let landmarks = Landmarks::new(&found.collect::<Vec<_>>(), &self.evaluator, &self.frame)?;
        self.walk_from_landmarks(targets, &landmarks, &mut feet)?;
        Ok((feet, landmarks))
    }

    /// The feet of metric points.
    pub(crate) fn feet(&self, targets: &[Point], landmarks: &Landmarks) -> Result<Vec<Foot>> {
        let mut feet = self.walk_from_targets(targets)?;
        self.walk_from_landmarks(targets, landmarks, &mut feet)?;
        Ok(feet)
    }

    fn walk_from_targets(&self, targets: &[Point]) -> Result<Vec<Foot>> {
        let mut feet = vec![Foot::NONE; targets.len()];
        let walks = targets.iter().enumerate().map(|(index, &it)| Walk::new(index, it, it));
        self.walk(walks.collect(), &mut feet)?;
        Ok(feet)
    }

    fn walk_from_landmarks(
        &self,
        targets: &[Point],
        marks: &Landmarks,
        feet: &mut [Foot],
    ) -> Result<()> {
        let (mut walks, trusted) = (Vec::new(), TRUSTED * self.thinnest());
        for (index, (&target, foot)) in targets.iter().zip(&*feet).enumerate() {
            if foot.distance.abs() > trusted {
                let nearer = marks.nearest_within(target, (1.0 - self.angle) * foot.distance.abs());
                walks.extend(nearer.map(|landmark| Walk::new(index, target, landmark)));
            }
        }
        let starts: Vec<_> = walks.iter().map(|walk| (walk.index, walk.probe)).collect();
        self.walk(walks, feet)?;
        // Newton steps fail at a singular point, where the landmark itself has to serve.
        for (index, point) in starts {
            if feet[index].distance.is_infinite() {
                let distance = vector::distance(point, targets[index]);
                feet[index] = Foot { point, gradient: [0.0; 3], distance };
            }
        }
        Ok(())
    }

    fn thinnest(&self) -> f64 {
        self.lengths.into_iter().fold(1.0, f64::min)
    }

    /// Runs the walks, and keeps each foot that is nearer than the one known.
    fn walk(&self, mut walks: Vec<Walk>, feet: &mut [Foot]) -> Result<()> {
        let arrived = ARRIVED * self.thinnest();
        let rounds = (ROUNDS_PER_DIGIT * -self.angle.log10()) as usize;
        for round in 1..=rounds {
            if walks.is_empty() {
                break;
            }
            let mut jets = self.evaluate(walks.iter().map(|walk| walk.probe))?.into_iter();
            walks.retain_mut(|walk| {
                let (value, gradient) = jets.next().unwrap_or_default();
                let goes_on = self.advance(walk, value, gradient, arrived) && round < rounds;
                if !goes_on && walk.foot.distance.abs() < feet[walk.index].distance.abs() {
                    feet[walk.index] = walk.foot;
                }
                goes_on
            });
        }
        Ok(())
    }

    /// Chooses the next probe. Returns whether the walk goes on.
    #[inline]
    fn advance(&self, walk: &mut Walk, value: f64, gradient: Point, arrived: f64) -> bool {
        let shrink = 1.0 / vector::dot(gradient, gradient).sqrt();
        let (normal, height) = (vector::scale(gradient, shrink), value * shrink);
        let point = vector::step(walk.probe, -height, normal);
        let offset = vector::sub(walk.target, point);
        let distance = vector::dot(offset, offset).sqrt();
        if !(distance.is_finite() && shrink > 0.0) {
            return false;
        }
        let room = self.angle * distance + arrived;
        let on_surface = ON_SURFACE.min(ON_SURFACE_ANGLES * self.angle);
        if height.abs() > (on_surface * distance.min(self.thinnest())).max(arrived) {
            walk.probe = self.stride(walk.probe, vector::scale(normal, -height));
            return true;
        }
        if distance > walk.foot.distance.abs() + ON_SURFACE * room + height.abs() {
            walk.gain *= 0.3;
        } else {
            let along = vector::dot(offset, normal);
            let tangent = vector::step(offset, -along, normal);
            if walk.foot.distance.is_finite() {
                let moved = vector::sub(point, walk.foot.point);
                let secant = vector::dot(moved, moved)
                    / vector::dot(moved, vector::sub(walk.tangent, tangent));
                walk.gain =
                    if secant > 0.0 { secant } else { 2.0 * walk.gain }.min(4.0 * walk.gain);
            }
            walk.foot = Foot { point, gradient, distance: distance.copysign(along) };
            walk.tangent = tangent;
            if height * height + vector::dot(tangent, tangent) <= room * room {
                return false;
            }
        }
        walk.probe = self.stride(walk.foot.point, vector::scale(walk.tangent, walk.gain));
        true
    }

    #[inline]
    fn stride(&self, from: Point, by: Point) -> Point {
        let local = self.to_local(by);
        let square = vector::dot(local, local);
        vector::step(from, if square > STRIDE * STRIDE { STRIDE / square.sqrt() } else { 1.0 }, by)
    }
}

impl Foot {
    const NONE: Self = Self { point: [0.0; 3], gradient: [0.0; 3], distance: f64::INFINITY };
}

impl Walk {
    fn new(index: usize, target: Point, probe: Point) -> Self {
        Self { index, target, probe, foot: Foot::NONE, tangent: [0.0; 3], gain: 1.0 }
    }
}
