//! The method of Levenberg and Marquardt.
//!
//! With residuals r and their Jacobian J, a step δ minimizes `‖J·δ + r‖² + μ²‖δ‖²`. The damping μ
//! falls after a step that gained what it promised, and rises after one that did not. A robust
//! loss enters as a weight on each row, which is found afresh at every step.

use super::model::Estimate;
use super::revolution::UNKNOWNS;
use super::triangular::Triangular;
use crate::error::Result;
use crate::geometry::Point;

/// The rounding of a residual, for points of unit size.
const RESIDUAL_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// The first μ, over the length of r: a step of unit length must promise this part of it.
const FIRST_DAMPING: f64 = 0.1;
/// Polishing ends when a step promises this part of the cost. The step is then 1e-11·√n standard
/// deviations long, for n points.
const POLISHED: f64 = 1e-22;
const POLISHING_STEPS: usize = 30;

/// The cost at an estimate, and its linear model.
#[derive(Clone, Copy)]
pub(crate) struct Linearized {
    /// Of the weighted rows of `[J r]`.
    factor: Triangular<{ UNKNOWNS + 1 }>,
    pub cost: f64,
    /// The sum of the rows' weights.
    weight: f64,
}

/// The plain loss of a distance, and the weight of its row.
pub(crate) fn squared(distance: f64) -> (f64, f64) {
    (distance * distance, 1.0)
}

impl Linearized {
    /// `loss` is like [`squared`].
    pub(crate) fn new(
        estimate: &Estimate,
        points: &[(Point, f64)],
        loss: impl Fn(f64) -> (f64, f64),
    ) -> Self {
        let mut cost = 0.0;
        let mut total_weight = 0.0;
        let factor = Triangular::of(points.iter().flat_map(|&(point, weight)| {
            let (first, second) = estimate.rows(point);
            let distance =
                second.map_or(first[UNKNOWNS], |row| row[UNKNOWNS].hypot(first[UNKNOWNS]));
            let (counted, discount) = loss(distance.abs());
            cost += weight * counted;
            total_weight += weight * discount;
            let root = (weight * discount).sqrt();
            std::iter::once(first).chain(second).map(move |row| row.map(|entry| root * entry))
        }));
        Self { factor, cost, weight: total_weight }
    }

    /// For the points of both.
    pub(crate) fn joined(self, other: Self) -> Self {
        let factor = self.factor.joined(other.factor);
        Self { factor, cost: self.cost + other.cost, weight: self.weight + other.weight }
    }

    /// The squared length of the first `rows` entries of Qᵀr.
    fn square(&self, rows: usize) -> f64 {
        self.factor.0[..rows].iter().map(|row| row[UNKNOWNS].powi(2)).sum()
    }

    /// `‖r‖² − ‖J·step + r‖²`.
    fn promise(&self, step: &[f64; UNKNOWNS + 1]) -> f64 {
        let of_row = |row: &[f64; UNKNOWNS + 1]| {
            let change: f64 = (0..UNKNOWNS).map(|k| row[k] * step[k]).sum();
            -change * (change + 2.0 * row[UNKNOWNS])
        };
        self.factor.0.iter().map(of_row).sum()
    }

    /// A change of the cost that rounding alone could make.
    fn rounding(&self) -> f64 {
        let length = self.square(UNKNOWNS + 1).sqrt();
        RESIDUAL_ROUNDING * (length + RESIDUAL_ROUNDING * self.weight + self.cost)
    }
}

/// When to stop.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    /// The most steps, taken or refused.
    pub steps: usize,
    /// Stops when an undamped step promises less than this part of the cost.
    pub gain: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Minimum {
    pub estimate: Estimate,
    /// Infinite if the start was not finite.
    pub cost: f64,
    pub converged: bool,
}

pub(crate) fn minimize(
    start: Estimate,
    stop: Stop,
    mut linearize: impl FnMut(&Estimate) -> Result<Linearized>,
) -> Result<Minimum> {
    let freedoms = start.freedoms();
    let mut estimate = start;
    let mut here = linearize(&estimate)?;
    if !here.cost.is_finite() {
        return Ok(Minimum { estimate, cost: f64::INFINITY, converged: false });
    }
    let mut damping = FIRST_DAMPING * here.square(UNKNOWNS + 1).sqrt();
    let mut growth = 2.0;
    let mut steps = 0;
    let mut converged = false;
    while steps < stop.steps && !converged {
        if here.square(freedoms) <= stop.gain * here.cost {
            converged = true;
            break;
        }
        steps += 1;

        // Try a step.
        let step = here.factor.damped(freedoms, damping).least_squares(freedoms);
        let promise = here.promise(&step);
        let trial = match estimate.stepped(&step) {
            Some(next) => Some((next, linearize(&next)?)),
            None => None,
        };

        // A gain below rounding cannot be checked. Such a step is the last, and is taken on trust.
        let rounding = here.rounding();
        converged = promise <= rounding;
        let allowed = if converged { here.cost + rounding } else { here.cost };
        match trial.filter(|(_, there)| there.cost < allowed) {
            Some((next, there)) => {
                let kept = (here.cost - there.cost) / promise;
                damping *= match kept {
                    0.9.. => 0.2,
                    0.5.. => 0.6,
                    0.25.. => 1.0,
                    _ => 1.5,
                };
                growth = 2.0;
                estimate = next;
                here = there;
            }
            None => {
                damping *= growth;
                growth *= 2.0;
            }
        }
    }
    Ok(Minimum { estimate, cost: here.cost, converged })
}

/// Undamped steps for the last digits. A cost settles only half of them, but its gradient settles
/// all; so these steps are taken for as long as they shorten the gradient.
pub(crate) fn polish(
    mut minimum: Minimum,
    mut linearize: impl FnMut(&Estimate) -> Result<Linearized>,
) -> Result<Minimum> {
    let freedoms = minimum.estimate.freedoms();
    let mut here = linearize(&minimum.estimate)?;
    for _ in 0..POLISHING_STEPS {
        if here.square(freedoms) <= POLISHED * here.cost {
            break;
        }
        let stepped = minimum.estimate.stepped(&here.factor.least_squares(freedoms));
        let Some(next) = stepped.filter(|next| next.primitive().is_ok()) else { break };
        let there = linearize(&next)?;
        let better = there.square(freedoms) < here.square(freedoms)
            && there.cost <= here.cost + 4.0 * here.rounding();
        if !better {
            break;
        }
        minimum = Minimum { estimate: next, cost: there.cost, ..minimum };
        here = there;
    }
    Ok(minimum)
}
