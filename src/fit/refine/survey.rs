//! One pass over points: their distances to a polynomial, and the sums for a Gauss–Newton step.
//!
//! Adding δ to the polynomial adds `δ(foot) / ‖∇f(foot)‖` to a point's signed distance, to first
//! order. So a step is again a linear fit, at the feet.

use crate::error::Result;
use crate::fit::data::moments::Moments;
use crate::fit::job::Job;
use crate::fit::loss::Loss;
use crate::fit::options::Refinement;
use crate::fit::start::cost::slope_sums;
use crate::geometry::{Point, vector};
use crate::linalg::Vector;
use crate::poly::Polynomial;
use crate::zeroset::foot::{FootPoint, Projector, Seeds};

/// A metric distance that is all rounding.
pub(crate) const EXACT: f64 = 1e-14;

impl Job<'_> {
    /// The metric distance at which the robust loss sets in, for a polynomial about `focus`.
    pub(crate) fn loss_scale(&self, polynomial: &Polynomial, focus: Point) -> Result<f64> {
        let factor = match (self.options.loss, self.options.loss_scale) {
            (Loss::Squared, _) => return Ok(f64::INFINITY),
            (_, Some(scale)) => return Ok((scale / self.unit).clamp(EXACT, 1.0 / EXACT)),
            (loss, None) => loss.scale_over_median(),
        };
        let mut distances = self.sample_distances(polynomial, focus)?;
        let (middle, by_size) =
            (distances.len() / 2, |a: &f64, b: &f64| a.abs().total_cmp(&b.abs()));
        Ok((factor * distances.select_nth_unstable_by(middle, by_size).1.abs()).max(EXACT))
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
    /// The loss of the true distances.
    pub loss: f64,
    /// The loss of the residuals that are being refined.
    pub objective: f64,
    /// The weights and squared distances, as the robust loss discounts them.
    pub kept_weight: f64,
    pub kept_squares: f64,
    /// The moments and the pull of the step's cost.
    pub step: Option<(Moments, Vector)>,
}

impl Survey {
    pub(crate) fn plus(self, other: Self) -> Self {
        Self {
            weight: self.weight + other.weight,
            squares: self.squares + other.squares,
            largest: self.largest.max(other.largest),
            loss: self.loss + other.loss,
            objective: self.objective + other.objective,
            kept_weight: self.kept_weight + other.kept_weight,
            kept_squares: self.kept_squares + other.kept_squares,
            step: self.step.zip(other.step).map(|(a, b)| (a.0.plus(b.0), a.1 + b.1)),
        }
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

    /// The feet of local points that are spread over the shape, and landmarks for other points.
    pub(crate) fn explore(&self, points: &[(Point, f64)]) -> Result<(Vec<FootPoint>, Seeds)> {
        self.zeros.explore(&self.targets(points))
    }

    pub(crate) fn feet(&self, points: &[(Point, f64)], marks: &Seeds) -> Result<Vec<FootPoint>> {
        Ok(self.zeros.feet(&self.targets(points), marks))
    }

    pub(crate) fn sum(
        &self,
        points: &[(Point, f64)],
        feet: &[FootPoint],
        by: Measure,
    ) -> Result<Survey> {
        let mut survey = Survey::default();
        for (&(_, weight), foot) in points.iter().zip(feet) {
            let (square, (loss, discount)) = (foot.distance.powi(2), by.count(foot.distance));
            survey.weight += weight;
            survey.squares += weight * square;
            survey.largest = survey.largest.max(foot.distance.abs());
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
        let (mut masses, mut pulls, mut turns) = (Vec::new(), Vec::new(), Vec::new());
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
