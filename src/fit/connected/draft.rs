//! A polynomial in one piece, but with no certificate: least squares with penalties.
//!
//! In the whitened coefficients y of `constraints`, it minimizes
//!
//! ```text
//! ‖y − y₀‖² + Σ weight·max(0, margin − v·y)²,
//! ```
//!
//! which is convex and piecewise quadratic, by Newton's method with a line search (Mangasarian, *A
//! finite Newton method for classification*, 2002). The cost is first reweighted towards true
//! distances. Then pins are added, round by round, until the zero set has no flaw.

use super::constraints::{Constraint, Constraints};
use super::flaws::{Flaws, Pin, Repair};
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::cloud::Site;
use crate::fit::data::sides::Sides;
use crate::fit::job::Job;
use crate::fit::options::Refinement;
use crate::fit::refine::trust::relative_weights;
use crate::fit::setback::unconnected;
use crate::fit::start::cost::{Quadratic, slope_sums};
use crate::geometry::{Point, vector};
use crate::linalg::Op::{Plain, Transposed};
use crate::linalg::{Factored, Matrix, Vector, product};
use crate::poly::Polynomial;

/// Times that the cost is reweighted towards true distances. Once cost the MPEG-7 apple 36%, and six
/// times gained the outlines 4% on average.
const REWEIGHTINGS: usize = 2;
/// The most sites in a reweighted cost. Slack.
const REWEIGHTED_SITES: usize = 4096;
/// The weight of the gradients' squared relative errors in it. A third cost the apple 18%.
const GRADIENT_WEIGHT: f64 = 2e-4;
/// A gradient's length is believed only within this factor of the mean. At 1 the screwdriver lost
/// 81%, and at 9 an otolith 33%.
const SLOPE_RANGE: f64 = 3.0;
/// Added to the cost's diagonal, and as a fraction of it, so that few points still determine a fit.
/// Triple cost a mandible 22%.
const RIDGE: f64 = 1e-13;
/// Rounds of repairs. No case but the part with nine holes has taken over 10.
const MAX_ROUNDS: usize = 30;
/// The rounds, in the plane and in space, after which any one piece will do. Slack.
const CHOOSY_ROUNDS: [usize; 2] = [4, 10];
/// Repairs also end once their zero sets have met this many cells, which takes a second or two. Only
/// that part meets a third as many.
const MAX_CELLS_MET: usize = 80_000;
/// Constraints whose penalties are summed between two chances to cancel.
const CONSTRAINTS_AT_ONCE: usize = 1024;
/// A misplaced saddle is left if its strain is higher: the degree is too low for that detail. At a
/// tenth of it, the screwdriver's blade had tunnels in six scans of six.
const DEAREST_SADDLE: f64 = 0.3;
/// If such saddles are still found after so many rounds, repairs start again, and pin only those up
/// to the lower strain. Without that, four of ten scans of the part with nine holes lost 20 to 50%.
const SETTLING_ROUNDS: usize = 5;
const CHEAP_SADDLE: f64 = 0.03;
/// A stray piece that follows the data is joined up unless removing it is this much cheaper. A third
/// cost the apple 18%, and triple the knight 19%.
const JOIN_PREFERENCE: f64 = 2.0;
/// What the relative change from the draft costs, over the draft's own cost. Slack; but without it,
/// a figure of degree 12 took six solves to come out in one piece.
const NEARNESS: f64 = 3.0;
/// What a tie weighs against the data's own hold on its place, and its growth from round to round.
/// It changed no case.
const TIE_STIFFNESS: f64 = 6.0;
/// Newton steps on the penalties, and halvings in the search along each. Both are slack.
const MAX_STEPS: usize = 30;
const HALVINGS: usize = 12;
/// A Newton step that gains less than this fraction of the cost is the last. Slack.
const LEAST_GAIN: f64 = 1e-4;

pub(super) struct Draft {
    pub(super) constraints: Constraints,
    pub(super) coefficients: Vector,
    pub(super) flaws: Flaws,
    dimension: usize,
    degree: usize,
    cost: Quadratic,
    /// The minimum of the cost alone, and the draft, in the constraints' coordinates.
    free: Vector,
    position: Vector,
}

impl Draft {
    /// The least penalized cost, which may have any number of pieces.
    pub(super) fn new(job: &Job, degree: usize, control: &Control) -> Result<Self> {
        let dimension = job.dimension();
        let empty = Vector::zeros(0);
        let mut draft = Self {
            constraints: Constraints::new(job.sides(), dimension, degree, control)?,
            cost: job.linear_cost(degree, [0.0; 3], control)?,
            coefficients: empty.clone(),
            free: empty.clone(),
            position: empty,
            flaws: Flaws::default(),
            dimension,
            degree,
        };
        draft.adopt_cost(control)?;
        if job.options.chosen_refinement() != Refinement::None {
            for _ in 0..REWEIGHTINGS {
                draft.cost = reweighted(job, &draft.polynomial()?);
                draft.adopt_cost(control)?;
            }
        }
        Ok(draft)
    }

    fn polynomial(&self) -> Result<Polynomial> {
        Polynomial::new(self.dimension, self.degree, self.coefficients.as_slice().to_vec())
    }

    /// Adds pins until the zero set is one piece.
    pub(super) fn mend(&mut self, sides: &Sides, control: &Control) -> Result<()> {
        let has_settled = self.repair(sides, DEAREST_SADDLE, SETTLING_ROUNDS, control)?;
        if !has_settled {
            // The holes are too many for the degree, and pins for all of them only warp the draft.
            self.constraints.release_pins();
            self.minimize(control)?;
            self.repair(sides, CHEAP_SADDLE, MAX_ROUNDS, control)?;
        }
        self.flaws.genus.map(drop).ok_or_else(unconnected)
    }

    /// Rounds of repairs, which pin the misplaced saddles up to a strain of `dearest`. It gives up, and
    /// returns false, if there are still some after `patience` rounds.
    fn repair(
        &mut self,
        sides: &Sides,
        dearest: f64,
        patience: usize,
        control: &Control,
    ) -> Result<bool> {
        let mut met = 0;
        for round in 0..MAX_ROUNDS {
            let polynomial = self.polynomial()?;
            self.flaws = Flaws::of(&polynomial, control)?;
            met += self.flaws.size();
            if met > MAX_CELLS_MET {
                break;
            }

            // Pin the flaws. The later rounds leave those that do not divide the zero set.
            let is_choosy = round < CHOOSY_ROUNDS[self.dimension - 2];
            let mut pins = Vec::new();
            if is_choosy {
                pins = self.flaws.misplaced_saddles(&polynomial, sides, control)?;
                pins.retain(|&pin| self.constraints.strain(&[pin], &self.coefficients) < dearest);
            }
            if round >= patience && !pins.is_empty() {
                return Ok(false);
            }
            if is_choosy || self.flaws.genus.is_none() {
                let repairs =
                    self.flaws.repairs.iter().flat_map(|repair| self.choose(repair, sides));
                // Where two pins disagree, the later one stands.
                pins.splice(..0, repairs.copied());
            }
            if pins.is_empty() {
                break;
            }
            self.constraints.pin_instead(pins)?;
            self.minimize(control)?;
            self.flaws.genus = None;
        }
        Ok(true)
    }

    /// The cost with the penalties that are at work in the draft, and a pull towards the draft.
    pub(super) fn cost_near(&self) -> Result<Quadratic> {
        let shortfalls = self.shortfalls();
        let active =
            self.constraints.list.iter().enumerate().filter(|&(index, _)| shortfalls[index] > 0.0);
        let target = |(index, constraint): (usize, &Constraint)| {
            (
                constraint.point,
                self.constraints.weight(index),
                constraint.sign * self.constraints.margin(index),
            )
        };
        let mut cost = self.cost.clone();
        cost.add_values(&active.map(target).collect::<Vec<_>>());
        let stiffness = NEARNESS * cost.at(&self.coefficients).max(0.0);
        let mut ties = relative_weights(&self.polynomial()?)?;
        ties.iter_mut().for_each(|tie| tie.1 *= stiffness);
        cost.add_values(&ties);
        Ok(cost)
    }

    /// A term `(point, weight, target)` that pulls towards the draft at a pin, harder each round.
    pub(super) fn tie(&self, pin: &Pin, round: usize) -> (Point, f64, f64) {
        let (value, size) = self.constraints.probe(pin.point, &self.coefficients);
        (pin.point, TIE_STIFFNESS.powi(round as i32 + 1) / (size * size), value)
    }

    /// Starts from a new cost.
    fn adopt_cost(&mut self, control: &Control) -> Result<()> {
        let hessian = &mut self.cost.hessian;
        hessian.set_diagonal(&hessian.diagonal().map(|entry| entry + RIDGE * (1.0 + entry)));
        let factored = Factored::new(hessian, 0.0)?.ok_or_else(unconnected)?;
        let whitener = factored.half_solve(Matrix::identity(hessian.nrows(), hessian.nrows()))?;
        self.free = &whitener * &self.cost.pull;
        self.position = match self.coefficients.is_empty() {
            true => self.free.clone(),
            false => &whitener * (&self.cost.hessian * &self.coefficients),
        };
        let least = (self.cost.constant - self.free.norm_squared()).max(0.0);
        self.constraints.measure(whitener, least.sqrt())?;
        self.minimize(control)
    }

    /// The way of making a repair that suits the data.
    fn choose<'a>(&self, Repair { pins, bridge }: &'a Repair, sides: &Sides) -> &'a [Pin] {
        let strain = |pins| self.constraints.strain(pins, &self.coefficients);
        let joins = !bridge.is_empty()
            && pins[0].sign * sides.clearance(pins[0].point) <= 0.0
            && strain(bridge) < JOIN_PREFERENCE * strain(pins);
        if joins { bridge } else { pins }
    }

    fn shortfalls(&self) -> Vector {
        let values = self.constraints.columns.tr_mul(&self.position);
        Vector::from_fn(values.len(), |index, _| self.constraints.margin(index) - values[index])
    }

    /// Newton's method with a line search, on a cost that is convex and piecewise quadratic.
    fn minimize(&mut self, control: &Control) -> Result<()> {
        let columns = &self.constraints.columns;
        let mut shortfalls = self.shortfalls();
        let weights: Vec<f64> =
            (0..shortfalls.len()).map(|index| self.constraints.weight(index)).collect();
        for _ in 0..MAX_STEPS {
            control.check()?;

            // The Newton system of the constraints that fall short: with their columns V, weights W and
            // shortfalls s, `(I + V·W·Vᵀ)·step = V·W·s − (y − y₀)`.
            let active: Vec<usize> =
                (0..weights.len()).filter(|&at| shortfalls[at] > 0.0).collect();
            let offset = &self.position - &self.free;
            let mut descent = -&offset;
            let mut cost = offset.norm_squared();
            let mut system = Matrix::identity(offset.len(), offset.len());
            for part in active.chunks(CONSTRAINTS_AT_ONCE) {
                control.check()?;
                let mut scaled = columns.select_columns(part);
                for (mut column, &at) in scaled.column_iter_mut().zip(part) {
                    descent.axpy(weights[at] * shortfalls[at], &column, 1.0);
                    cost += weights[at] * shortfalls[at] * shortfalls[at];
                    column *= weights[at].sqrt();
                }
                system += product(&scaled, Plain, &scaled, Transposed)?;
            }
            let mut step = descent.clone();
            Factored::new(&system, 0.0)?.ok_or_else(unconnected)?.solve(step.as_mut_slice());
            if step.dot(&descent) <= LEAST_GAIN * cost {
                break;
            }

            // The line search.
            let rises = columns.tr_mul(&step);
            let terms = (0..weights.len()).map(|at| [weights[at], shortfalls[at], rises[at]]);
            let length = best_length(offset.dot(&step), step.norm_squared(), terms);
            self.position.axpy(length, &step, 1.0);
            shortfalls.axpy(-length, &rises, 1.0);
        }
        self.coefficients = self.constraints.whitener.tr_mul(&self.position);
        Ok(())
    }
}

/// The `t` up to 1 that minimizes `2·slope·t + curvature·t² + Σ weight·max(0, shortfall − rise·t)²`.
fn best_length(slope: f64, curvature: f64, terms: impl Iterator<Item = [f64; 3]>) -> f64 {
    let terms: Vec<_> = terms.filter(|&[_, shortfall, rise]| shortfall > rise.min(0.0)).collect();
    let descends = |t: f64| {
        let pushes = terms
            .iter()
            .map(|[weight, shortfall, rise]| weight * rise * (shortfall - rise * t).max(0.0));
        slope + curvature * t < pushes.sum()
    };

    // Bracket it within a factor of two, and bisect.
    let mut upper = 1.0;
    while upper > f64::EPSILON && !descends(0.5 * upper) {
        upper *= 0.5;
    }
    let mut lower = 0.5 * upper;
    for _ in 0..HALVINGS {
        let middle = 0.5 * (lower + upper);
        if descends(middle) {
            lower = middle;
        } else {
            upper = middle;
        }
    }
    upper
}

/// The linear cost with each value divided by the present gradient's length, which makes it nearly
/// a distance, and with that length kept as the gradient's target.
fn reweighted(job: &Job, polynomial: &Polynomial) -> Quadratic {
    let dimension = polynomial.dimension();
    let degree = polynomial.degree();
    let sites = job.spread(REWEIGHTED_SITES);
    let total: f64 = sites.iter().map(|site| site.weight).sum();

    // The length of each gradient, in local and in true proportions, and the means of both.
    let lengths_at = |site: &Site| {
        let gradient = polynomial.value_and_gradient(site.point).1;
        [gradient, std::array::from_fn(|k| gradient[k] / job.lengths[k])].map(vector::norm)
    };
    let slopes: Vec<[f64; 2]> = sites.iter().map(lengths_at).collect();
    let means = [0, 1].map(|k| {
        sites.iter().zip(&slopes).map(|(site, of)| site.weight * of[k]).sum::<f64>() / total
    });

    // Each term is divided by its length, relative to the mean.
    let mut values = Vec::new();
    let mut gradients = Vec::new();
    let mut pulls = Vec::new();
    let mut cost = Quadratic::zero(dimension, degree);
    for (site, slopes) in sites.iter().zip(slopes) {
        let range = SLOPE_RANGE;
        let [local, metric] = [0, 1].map(|k| (slopes[k] / means[k]).max(1.0 / range).min(range));
        values.push((site.point, site.weight / total / (metric * metric)));
        if site.normal != [0.0; 3] {
            let weight = GRADIENT_WEIGHT * site.weight / total;
            gradients.push((site.point, weight / (local * local)));
            pulls.push((site.point, vector::scale(site.normal, weight / local)));
            cost.constant += weight;
        }
    }
    cost.add_squares(&cost.moments(&values), 1.0, [0.0; 3]);
    cost.add_squares(&cost.moments(&gradients), 0.0, [1.0; 3]);
    cost.pull = slope_sums(dimension, degree, &pulls);
    cost.add_ridge(job.options.ridge);
    cost
}
