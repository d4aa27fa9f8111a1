//! One pass over points: their distances to a polynomial, and the sums for a Gauss–Newton step.
//!
//! Adding δ to the polynomial adds `δ(foot) / ‖∇f(foot)‖` to a point's signed distance, to first
//! order. So a step is again a linear fit, at the feet.

use super::reverse::{AMPLE_ACCURACY, ReverseCost, Stray, Term};
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::moments::Moments;
use crate::fit::data::outliers::median;
use crate::fit::job::{Job, Source, about, localized};
use crate::fit::loss::Loss;
use crate::fit::options::Refinement;
use crate::fit::start::cost::slope_sums;
use crate::geometry::{Point, vector};
use crate::linalg::Vector;
use crate::poly::Polynomial;
use crate::zeroset::foot::{FootPoint, Projector, Seeds};

/// A metric distance that is all rounding.
pub(crate) const EXACT: f64 = 1e-14;
/// The accuracy of feet where distances only set a scale: see `Projector`.
const ROUGH_ANGLE: f64 = 0.03;
/// A point is an outlier beyond this many loss scales, where the Cauchy loss leaves it a fifth of its
/// weight, and beyond this metric distance, within which an exact fit has its own errors.
const OUTLYING: f64 = 2.0;
const LEAST_OUTLYING: f64 = 1e-9;

/// The points that a pass covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Working,
    Sites,
    /// All the caller's points, with the caller's weights.
    Cloud,
}

impl Job<'_> {
    /// The median metric distance of the working sites to a polynomial about `focus`.
    pub(crate) fn median_distance(&self, polynomial: &Polynomial, focus: Point) -> Result<f64> {
        let points = about(&self.working_sites(polynomial.degree()), focus);
        let (feet, _) = Surveyor::new(polynomial, self.lengths, ROUGH_ANGLE)?.explore(&points)?;
        Ok(median(&mut feet.iter().map(|foot| foot.distance.abs()).collect::<Vec<_>>()))
    }

    /// The metric distance at which the robust loss sets in.
    pub(crate) fn loss_scale(&self, polynomial: &Polynomial, focus: Point) -> Result<f64> {
        Ok(match (self.options.loss, self.options.loss_scale) {
            (Loss::Squared, _) => f64::INFINITY,
            (_, Some(scale)) => (scale / self.unit).clamp(EXACT, 1.0 / EXACT),
            (loss, None) => {
                (loss.scale_over_median() * self.median_distance(polynomial, focus)?).max(EXACT)
            }
        })
    }

    /// The survey of the distances alone.
    pub(crate) fn distances(
        &self,
        polynomial: &Polynomial,
        focus: Point,
        scope: Scope,
        angle: f64,
        control: &Control,
    ) -> Result<Survey> {
        let scale = self.loss_scale(polynomial, focus)?;
        let measure = Measure { refinement: Refinement::None, loss: self.options.loss, scale };
        self.survey(polynomial, focus, scope, measure, angle, control)
    }

    pub(crate) fn survey(
        &self,
        polynomial: &Polynomial,
        focus: Point,
        scope: Scope,
        measure: Measure,
        angle: f64,
        control: &Control,
    ) -> Result<Survey> {
        let surveyor = Surveyor::new(polynomial, self.lengths, angle)?;
        let working = about(&self.working_sites(polynomial.degree()), focus);
        let (feet, seeds) = surveyor.explore(&working)?;
        control.check()?;
        let sum = |points: &[_]| surveyor.sum(points, &surveyor.feet(points, &seeds)?, measure);
        match (scope, self.source) {
            (Scope::Cloud, Source::Cloud(cloud)) => {
                let frame = self.frame_at(focus)?;
                let total =
                    cloud.reduce(control, |block| sum(&localized(block, &frame)), Survey::plus)?;
                Ok(total.expect("the job has points"))
            }
            _ if scope == Scope::Working || working.len() == self.sites.len() => {
                surveyor.sum(&working, &feet, measure)
            }
            _ => sum(&about(&self.sites, focus)),
        }
    }
}

/// What a pass adds up. Lengths are metric.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measure {
    /// `None` asks for the distances alone.
    pub refinement: Refinement,
    pub loss: Loss,
    pub scale: f64,
}

impl Measure {
    /// The loss of a residual, and the weight that gives a square the same slope.
    #[inline]
    fn count(&self, residual: f64) -> (f64, f64) {
        self.loss.count(residual, self.scale)
    }
}

/// Weighted sums over points.
#[derive(Clone, Debug, Default)]
pub(crate) struct Survey {
    pub weight: f64,
    pub squares: f64,
    pub largest: f64,
    /// The number of outliers, and the largest distance of the other points.
    pub outliers: usize,
    pub largest_kept: f64,
    /// The loss of the true distances.
    pub loss: f64,
    /// The loss of the residuals that are being refined.
    pub objective: f64,
    /// The weights and squared distances, as the robust loss discounts them.
    pub kept_weight: f64,
    pub kept_squares: f64,
    /// The moments and the pull of the step's cost.
    pub step: Option<(Moments, Vector)>,
    /// Those of the reverse cost, once it is added.
    pub strays: Vec<Stray>,
}

impl Survey {
    pub(crate) fn plus(self, other: Self) -> Self {
        Self {
            weight: self.weight + other.weight,
            squares: self.squares + other.squares,
            largest: self.largest.max(other.largest),
            outliers: self.outliers + other.outliers,
            largest_kept: self.largest_kept.max(other.largest_kept),
            loss: self.loss + other.loss,
            objective: self.objective + other.objective,
            kept_weight: self.kept_weight + other.kept_weight,
            kept_squares: self.kept_squares + other.kept_squares,
            step: self.step.zip(other.step).map(|(a, b)| (a.0.plus(b.0), a.1 + b.1)),
            strays: Vec::new(),
        }
    }

    /// Makes the losses those of J in `reverse`, and adds its terms to the step's sums.
    pub(crate) fn add_reverse(&mut self, reverse: ReverseCost) {
        let ReverseCost { excess, gap_factor, .. } = reverse;
        self.strays = reverse.strays;
        let ample = self.weight * AMPLE_ACCURACY * AMPLE_ACCURACY;
        let total = |forward: f64| {
            let both_ways = forward + self.weight * excess;
            both_ways + (both_ways + ample) * (gap_factor - 1.0)
        };
        let gap_weight = self.objective + self.weight * excess + ample;
        self.loss = total(self.loss);
        self.objective = total(self.objective);
        self.kept_squares += self.kept_weight * excess;
        let Some((moments, pull)) = self.step.take() else { return };
        let mut masses = Vec::new();
        let mut pulls = Vec::new();
        for (terms, weight) in
            [(&reverse.terms, gap_factor * self.weight), (&reverse.gap_terms, gap_weight)]
        {
            for &Term { point, curvature, pull } in terms {
                masses.push((point, weight * curvature));
                pulls.push((point, weight * pull));
            }
        }
        let Moments { dimension, degree, .. } = moments;
        let more = Vector::from_vec(Moments::of(dimension, degree / 2, &pulls).sums);
        let moments = moments.times(gap_factor).plus(Moments::of(dimension, degree, &masses));
        self.step = Some((moments, pull * gap_factor + more));
    }

    pub(crate) fn rms(&self) -> f64 {
        (self.squares / self.weight).sqrt()
    }

    /// The mean squared distance of the points that the loss does not discount.
    pub(crate) fn kept_mean_square(&self) -> f64 {
        self.kept_squares / self.kept_weight
    }
}

pub(crate) struct Surveyor {
    zeros: Projector,
    dimension: usize,
    degree: usize,
}

impl Surveyor {
    pub(crate) fn new(polynomial: &Polynomial, lengths: Point, angle: f64) -> Result<Self> {
        let zeros = Projector::new(polynomial, lengths, angle)?;
        Ok(Self { zeros, dimension: polynomial.dimension(), degree: polynomial.degree() })
    }

    fn targets(&self, points: &[(Point, f64)]) -> Vec<Point> {
        points.iter().map(|entry| self.zeros.to_metric(entry.0)).collect()
    }

    /// The feet of local points that are spread over the shape, and seeds for other points.
    pub(crate) fn explore(&self, points: &[(Point, f64)]) -> Result<(Vec<FootPoint>, Seeds)> {
        self.zeros.explore(&self.targets(points))
    }

    pub(crate) fn feet(&self, points: &[(Point, f64)], seeds: &Seeds) -> Result<Vec<FootPoint>> {
        Ok(self.zeros.feet(&self.targets(points), seeds))
    }

    pub(crate) fn sum(
        &self,
        points: &[(Point, f64)],
        feet: &[FootPoint],
        by: Measure,
    ) -> Result<Survey> {
        let mut survey = Survey::default();
        for (&(_, weight), foot) in points.iter().zip(feet) {
            let square = foot.distance.powi(2);
            let (loss, discount) = by.count(foot.distance);
            survey.weight += weight;
            survey.squares += weight * square;
            survey.largest = survey.largest.max(foot.distance.abs());
            if foot.distance.abs() > (OUTLYING * by.scale).max(LEAST_OUTLYING) {
                survey.outliers += 1;
            } else {
                survey.largest_kept = survey.largest_kept.max(foot.distance.abs());
            }
            survey.loss += weight * loss;
            survey.kept_weight += weight * discount;
            survey.kept_squares += weight * discount * square;
        }
        survey.objective = survey.loss;
        match by.refinement {
            Refinement::Distance => survey.step = Some(self.distance_step(points, feet, by)),
            Refinement::Sampson => self.add_sampson_step(points, by, &mut survey)?,
            _ => {}
        }
        Ok(survey)
    }

    fn distance_step(
        &self,
        points: &[(Point, f64)],
        feet: &[FootPoint],
        by: Measure,
    ) -> (Moments, Vector) {
        let mut masses = Vec::with_capacity(feet.len());
        let mut pulls = Vec::with_capacity(feet.len());
        for (&(_, weight), foot) in points.iter().zip(feet) {
            let slope = vector::dot(foot.gradient, foot.gradient).sqrt();
            if slope > 0.0 {
                let share = weight * by.count(foot.distance).1 / slope;
                let local = self.zeros.to_local(foot.point);
                masses.push((local, share / slope));
                pulls.push((local, -share * foot.distance));
            }
        }
        self.step_sums(&masses, &pulls)
    }

    /// The step for the residuals `r = f / ‖∇f‖`. Its pull is their exact slope.
    fn add_sampson_step(
        &self,
        points: &[(Point, f64)],
        by: Measure,
        survey: &mut Survey,
    ) -> Result<()> {
        let jets = self.zeros.evaluate(self.targets(points).into_iter());
        let mut masses = Vec::new();
        let mut pulls = Vec::new();
        let mut turns = Vec::new();
        survey.objective = 0.0;
        for (&(point, weight), (value, gradient)) in points.iter().zip(jets) {
            let slope = vector::norm(gradient);
            let residual = value / slope;
            if residual.is_finite() {
                let (loss, discount) = by.count(residual);
                let share = weight * discount / slope;
                survey.objective += weight * loss;
                let back = self.zeros.to_local(vector::scale(gradient, residual / slope));
                // Near a critical point that step is no guide, and its powers could overflow.
                let foot =
                    if vector::dot(back, back) < 1.0 { vector::sub(point, back) } else { point };
                masses.push((foot, share / slope));
                pulls.push((point, -share * residual));
                let turn = vector::scale(gradient, share * residual * residual / slope);
                turns.push((point, self.zeros.to_local(turn)));
            }
        }
        let (moments, pull) = self.step_sums(&masses, &pulls);
        survey.step = Some((moments, pull + slope_sums(self.dimension, self.degree, &turns)));
        Ok(())
    }

    fn step_sums(&self, masses: &[(Point, f64)], pulls: &[(Point, f64)]) -> (Moments, Vector) {
        let pull = Vector::from_vec(Moments::of(self.dimension, self.degree, pulls).sums);
        (Moments::of(self.dimension, 2 * self.degree, masses), pull)
    }
}
