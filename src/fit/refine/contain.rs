//! The member of a family that holds every point in the least volume.
//!
//! That a point p is inside, `f(p) < 0`, is linear in the coefficients. Adding δ moves the zero set
//! inwards by `δ/‖∇f‖` and takes `∫ δ/‖∇f‖` from the volume, to first order. So each step solves
//!
//! ```text
//! minimize  mean over the zero set of κ·(δ/‖∇f‖ − t/κ)² + t²·‖∇δ‖²/‖∇f‖²
//! such that f + δ is in the family, and negative at the points that are most at risk,
//! ```
//!
//! where the stride t is the trust region. Points that the answer leaves out join those at risk, and
//! it is solved again (Kelley's cutting planes, 1960). A multiple of a member that is negative on all
//! the data then takes in any that are left, so every iterate holds them all.

use std::collections::BTreeMap;

use super::cover::{Cover, Fineness};
use super::effort::Outcome;
use super::steps::Guard;
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::moments::Moments;
use crate::fit::family::members::{Family, Solution};
use crate::fit::family::problem::{Inequality, Problem};
use crate::fit::job::{Job, Source, localized};
use crate::fit::setback::unless_setback;
use crate::fit::start::cost::{Quadratic, monomial_values};
use crate::geometry::{Frame, Point, vector};
use crate::linalg::Vector;
use crate::poly::{Polynomial, monomial};

/// t at the start, in local units, and the t at which the search ends.
const FIRST_STRIDE: f64 = 0.05;
const LEAST_STRIDE: f64 = 1e-3;
/// The longest t, and its factors after a step that is kept whole, and one that is not kept.
const LONGEST_STRIDE: f64 = 0.3;
const AFTER_SUCCESS: f64 = 1.5;
const AFTER_FAILURE: f64 = 0.3;
/// Steps, unless the caller sets them. Two in a row that gain less than this are the last.
const STEPS: usize = 40;
const LEAST_GAIN: f64 = 1e-3;
/// κ. At 1, a sextic round a thin plate stopped with 3% more volume, and at 0.05 with 6% more.
const MOVEMENT: f64 = 0.3;
/// How near its least a step's cost is brought, and how far outside it may leave a point, over t.
const TOLERANCE: f64 = 3e-3;
const TOLERATED: f64 = 0.005;
/// Solves of one step, and parts of it that are tried in turn.
const CUTTING_ROUNDS: usize = 3;
const FRACTIONS: [f64; 3] = [1.0, 0.5, 0.2];
/// Points at risk: the most for each coefficient, and the local side of a cell that gives one, in
/// the plane and in space.
const RISKS_PER_COEFFICIENT: usize = 2;
const CELL: [f64; 2] = [0.04, 0.12];
/// How far inside every point is kept, as a fraction of the data's radius. It outweighs the change
/// that the proof of the shape makes, and the rounding of the caller's coordinates is added to it.
const CLEARANCE: f64 = 1e-7;
/// Doublings of the first correction, in search of a start that the guard admits.
const MAX_DOUBLINGS: usize = 40;

struct Container<'a> {
    job: &'a Job<'a>,
    family: &'a Family,
    control: &'a Control,
    /// The local coordinates of the polynomial, and the points to hold in them.
    frame: Frame,
    points: Vec<Point>,
    /// A member, or the limit of members, that is negative at every point.
    filler: Solution,
    clearance: f64,
}

impl Job<'_> {
    /// Shrinks `start` round the points. Its focus stays.
    pub(crate) fn contain(
        &self,
        family: &Family,
        start: Solution,
        mut guard: Option<&mut dyn Guard>,
        control: &Control,
    ) -> Result<(Solution, Outcome)> {
        let mut container = Container::new(self, family, start.focus, control)?;
        let mut solution = container.first(&start, &mut guard)?;
        let mut outcome = Outcome { iterations: 0, converged: false, reason: "" };
        container.shrink(&mut solution, &mut outcome, &mut guard)?;

        // Points outside the sample.
        if container.adopt_strays(&solution)? {
            solution = container.first(&solution, &mut guard)?;
            container.shrink(&mut solution, &mut outcome, &mut guard)?;
            container.adopt_strays(&solution)?;
            solution = container.first(&solution, &mut guard)?;
        }
        Ok((solution, outcome))
    }
}

impl<'a> Container<'a> {
    fn new(job: &'a Job, family: &'a Family, focus: Point, control: &'a Control) -> Result<Self> {
        let shape = family.identity.shape;
        let frame = job.frame_at(focus)?;
        let mut points: Vec<Point> = job.sites.iter().map(|site| site.point).collect();
        let filler = if shape.has_focus() {
            family.negative_constant()
        } else {
            // Without these, the least volume would be a thin shell.
            points.extend(job.sides().inner_places(job.reach));
            let of_block = |block: &[(Point, f64)]| {
                Ok(localized(block, &frame).iter().map(|it| vector::norm(it.0)).fold(0.0, f64::max))
            };
            let reach = match job.source {
                Source::Cloud(cloud) => cloud.reduce(control, of_block, f64::max)?,
                Source::Moments(..) => None,
            };
            let reach = reach.unwrap_or(0.0).max(job.reach);
            ensure!(
                reach < 1.0,
                InvalidArgument,
                "enclosure: some points lie outside it, so no fit inside it contains them; enlarge it"
            );
            family.sphere(0.5 * (1.0 + reach))?
        };
        points.iter_mut().for_each(|point| *point = vector::sub(*point, focus));
        let clearance = CLEARANCE * job.reach + job.rounding();
        Ok(Self { job, family, control, frame, points, filler, clearance })
    }

    /// The value and the local gradient at each point.
    fn tangents(&self, polynomial: &Polynomial, points: &[Point]) -> Result<Vec<(f64, Point)>> {
        Ok(polynomial.tangents(&Frame::identity(self.job.dimension())?, points.iter().copied()))
    }

    /// The multiple of the filler that takes in every point, with the clearance.
    fn shortfall(&self, solution: &Solution) -> Result<f64> {
        let tangents = self.tangents(&self.family.polynomial(solution)?, &self.points)?;
        let fillings = self.tangents(&self.family.polynomial(&self.filler)?, &self.points)?;
        let needed = |((value, gradient), (filling, _)): ((f64, Point), (f64, Point))| {
            (value + self.clearance * vector::norm(gradient)) / -filling
        };
        Ok(tangents.into_iter().zip(fillings).map(needed).fold(0.0, f64::max))
    }

    /// `solution` with enough filler to hold the points and to satisfy the guard.
    fn first(&self, solution: &Solution, guard: &mut Option<&mut dyn Guard>) -> Result<Solution> {
        let mut amount = self.shortfall(solution)?;
        for _ in 0..MAX_DOUBLINGS {
            let filled = solution.combined(1.0, amount, &self.filler);
            let Some(guard) = guard else { return Ok(filled) };
            if guard.restart(&self.family.polynomial(&filled)?)? {
                return Ok(filled);
            }
            amount = 2.0 * amount + CLEARANCE;
        }
        fail!(NotConverged, "no fit in one piece holds every point; try the shape star or convex")
    }

    /// Adds the points of the cloud that are not well inside. Returns whether there were any.
    fn adopt_strays(&mut self, solution: &Solution) -> Result<bool> {
        let Source::Cloud(cloud) = self.job.source else { return Ok(false) };
        if self.job.count <= self.job.sites.len() as u64 {
            return Ok(false);
        }
        let polynomial = self.family.polynomial(solution)?;
        let identity = Frame::identity(self.job.dimension())?;
        let frame = &self.frame;
        let clearance = self.clearance;
        let of_block = |block: &[(Point, f64)]| {
            let points = || block.iter().map(|it| frame.to_local(it.0));
            let tangents = polynomial.tangents(&identity, points());
            let is_stray = |(value, gradient): (f64, Point)| {
                value + 0.5 * clearance * vector::norm(gradient) >= 0.0
            };
            Ok(points().zip(tangents).filter(|it| is_stray(it.1)).map(|it| it.0).collect())
        };
        let join = |a: Vec<Point>, b: Vec<Point>| [a, b].concat();
        let strays = cloud.reduce(self.control, of_block, join)?.unwrap_or_default();
        self.points.extend(&strays);
        Ok(!strays.is_empty())
    }

    fn cover(&self, solution: &Solution) -> Result<Cover> {
        let polynomial = self.family.polynomial(solution)?;
        Cover::new(&polynomial, self.family.identity.shape, [1.0; 3], Fineness::Rough)
    }

    fn shrink(
        &self,
        solution: &mut Solution,
        outcome: &mut Outcome,
        guard: &mut Option<&mut dyn Guard>,
    ) -> Result<()> {
        let mut cover = self.cover(solution)?;
        let mut stride = FIRST_STRIDE;
        let mut at_risk = Vec::new();
        let mut small_gains = 0;
        let least_gain = if self.job.options.iterations.is_some() { 0.0 } else { LEAST_GAIN };
        for _ in 0..self.job.options.iterations.unwrap_or(STEPS) {
            outcome.iterations += 1;
            let cost = self.model(solution, &cover, stride);
            let proposal = self.propose(solution, &cost, stride, &mut at_risk, guard)?;
            let mut factor = AFTER_FAILURE;
            for fraction in FRACTIONS {
                let Some(proposal) = &proposal else { break };
                let blend = solution.combined(1.0 - fraction, fraction, proposal);
                let trial = blend.combined(1.0, self.shortfall(&blend)?, &self.filler);
                let next = self.cover(&trial)?;
                let gain = 1.0 - next.volume / cover.volume;
                let is_admitted = |guard: &mut &mut dyn Guard| {
                    guard.admits(&self.family.polynomial(&trial)?, &cost.centre)
                };
                if gain > 0.0 && guard.as_mut().map_or(Ok(true), is_admitted)? {
                    *solution = trial;
                    cover = next;
                    factor = fraction * AFTER_SUCCESS;
                    small_gains = if gain < least_gain { small_gains + 1 } else { 0 };
                    break;
                }
            }
            stride = LONGEST_STRIDE.min(factor * stride);
            if small_gains >= 2 || stride < LEAST_STRIDE {
                outcome.converged = true;
                outcome.reason = "the volume no longer falls much";
                return Ok(());
            }
        }
        outcome.reason = "the step limit was reached";
        Ok(())
    }

    /// The cost of a step.
    fn model(&self, solution: &Solution, cover: &Cover, stride: f64) -> Quadratic {
        let dimension = self.job.dimension();
        let degree = self.family.identity.degree;
        let weighted = |power: i32| -> Vec<(Point, f64)> {
            cover
                .spots
                .iter()
                .map(|spot| (spot.point, spot.share / spot.slope.powi(power)))
                .collect()
        };
        let mut cost = Quadratic::zero(dimension, degree);
        let turning = stride * stride;
        cost.add_squares(&cost.moments(&weighted(2)), MOVEMENT, [turning; 3]);
        cost.pull = Vector::from_vec(Moments::of(dimension, degree, &weighted(1)).sums) * stride;
        cost.constant = stride * stride / MOVEMENT;
        cost.centre = self.family.coefficients(solution);
        cost
    }

    /// The member that minimizes the cost, or `None` if the solver fails. `at_risk` holds the indices
    /// of points, and is kept from step to step.
    fn propose(
        &self,
        solution: &Solution,
        cost: &Quadratic,
        stride: f64,
        at_risk: &mut Vec<usize>,
        guard: &Option<&mut dyn Guard>,
    ) -> Result<Option<Solution>> {
        let exponents = monomial::exponents(self.job.dimension(), self.family.identity.degree);
        let most = RISKS_PER_COEFFICIENT * exponents.len();
        let heights = self.heights(solution)?;
        at_risk.sort_by(|&a, &b| heights[b].total_cmp(&heights[a]));
        at_risk.truncate(most / 2);
        self.add_highest(&heights, f64::NEG_INFINITY, most, at_risk);
        let guarded = guard.as_ref().map(|guard| guard.inequalities(&cost.centre));
        let tolerated = TOLERATED * stride;
        let tangents = self.tangents(&self.family.polynomial(solution)?, &self.points)?;
        let slopes: Vec<f64> = tangents.iter().map(|it| vector::norm(it.1)).collect();
        let mut proposal = None;
        for _ in 0..CUTTING_ROUNDS {
            let inside = |&index: &usize| Inequality {
                factors: monomial_values(&exponents, self.points[index]).map(|it| -it).collect(),
                least: 0.0,
                leeway: tolerated * slopes[index],
            };
            let mut inequalities: Vec<Inequality> = at_risk.iter().map(inside).collect();
            inequalities.extend(guarded.iter().flatten().cloned());
            let problem = Problem {
                inequalities: &inequalities,
                start: Some(solution),
                ..Problem::new(cost, TOLERANCE)
            };
            let Some(solved) = unless_setback(self.family.solve(&problem, self.control))? else {
                break;
            };
            let before = at_risk.len();
            self.add_highest(&self.heights(&solved)?, tolerated, most, at_risk);
            proposal = Some(solved);
            if at_risk.len() == before {
                break;
            }
        }
        Ok(proposal)
    }

    /// How far each point is outside, to first order.
    fn heights(&self, solution: &Solution) -> Result<Vec<f64>> {
        let tangents = self.tangents(&self.family.polynomial(solution)?, &self.points)?;
        let height = |(value, gradient)| value / vector::norm(gradient).max(f64::MIN_POSITIVE);
        Ok(tangents.into_iter().map(height).collect())
    }

    /// Adds up to `most` points that are higher than `least`, and each the highest of its cell.
    fn add_highest(&self, heights: &[f64], least: f64, most: usize, at_risk: &mut Vec<usize>) {
        let side = CELL[self.job.dimension() - 2] * self.job.reach;
        let mut cells = BTreeMap::new();
        for (index, point) in self.points.iter().enumerate().filter(|it| heights[it.0] > least) {
            let highest = cells.entry(point.map(|it| (it / side).round() as i32)).or_insert(index);
            if heights[index] > heights[*highest] {
                *highest = index;
            }
        }
        let mut highest: Vec<usize> = cells.into_values().collect();
        highest.sort_by(|&a, &b| heights[b].total_cmp(&heights[a]));
        at_risk.extend(highest.into_iter().take(most));
        at_risk.sort_unstable();
        at_risk.dedup();
    }
}
