//! The convex problem: a quadratic cost over a family, under linear inequalities.

use super::members::{Family, Solution};
use crate::control::Control;
use crate::error::Result;
use crate::fit::start::cost::Quadratic;
use crate::geometry::{Point, vector};
use crate::linalg::Op::{Plain, Transposed};
use crate::linalg::{Matrix, Vector, product};
use crate::poly::monomial;
use crate::solve::semidefinite::{self, Program};

/// The fraction of its diagonal added to the Hessian, to outweigh the rounding of the moments.
const ROUNDING_RIDGE: f64 = 1e-13;
/// How negative the function must be at the focus, when its gradient on the data is near one.
const FOCUS_DEPTH: f64 = 1e-4;
/// How far inside the cones a solve starts, as the root of the cost that this adds over the cost
/// at hand. With nothing to go by, starting far inside is safer.
const COLD_DEPTH: f64 = 10.0;
const WARM_DEPTH: f64 = 0.5;

/// `factors · coefficients ≥ least`, for monomial coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Inequality {
    pub factors: Vec<f64>,
    pub least: f64,
    /// By how much it may be missed.
    pub leeway: f64,
}

pub(crate) struct Problem<'a> {
    pub cost: &'a Quadratic,
    pub inequalities: &'a [Inequality],
    /// A member near the answer. It need not meet the inequalities.
    pub start: Option<&'a Solution>,
    /// Lets the focus of `start` move, at this cost for a unit step squared.
    pub focus_cost: Option<f64>,
    /// The answer's cost is above the least by about this fraction.
    pub tolerance: f64,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(cost: &'a Quadratic, tolerance: f64) -> Self {
        Self { cost, inequalities: &[], start: None, focus_cost: None, tolerance }
    }
}

impl Family {
    /// The answer is strictly inside the cones. It fails with `NotConverged` if the inequalities
    /// cannot be met.
    pub(crate) fn solve(&self, problem: &Problem, control: &Control) -> Result<Solution> {
        let origin = self.interior.combined(0.0, 0.0, &self.interior);
        let start = problem.start.unwrap_or(&origin);
        let program = self.program(problem, start)?;
        let count = start.unknowns.len();
        let mut inward = self.interior.unknowns.clone().resize_vertically(program.pull.len(), 0.0);
        let depth = if problem.start.is_some() { WARM_DEPTH } else { COLD_DEPTH };
        let curvature = inward.dot(&(&program.hessian * &inward)).max(f64::MIN_POSITIVE);
        let amount = depth * program.constant.sqrt() / curvature.sqrt();
        inward *= amount;
        let grams = start.combined(1.0, amount, &self.interior).grams;
        let Some((change, grams)) = semidefinite::minimize(&program, inward, grams, control)?
        else {
            fail!(NotConverged, "the fit's constraints cannot be met; lower the degree");
        };
        let step: Point = std::array::from_fn(|k| change.get(count + k).copied().unwrap_or(0.0));
        let unknowns = &start.unknowns + change.rows(0, count);
        Ok(Solution { focus: vector::add(start.focus, step), unknowns, grams })
    }

    /// The problem in the change of the unknowns from `start`, followed by the focus's step.
    fn program(&self, problem: &Problem, start: &Solution) -> Result<Program<'_>> {
        let cost = problem.cost;
        let coefficients = self.coefficients(start);
        let count = start.unknowns.len();
        let mut map = self.to_coefficients.clone();
        if problem.focus_cost.is_some() {
            // To first order, moving the focus by t subtracts t·∇f.
            let polynomial = self.polynomial(start)?;
            let dimension = self.identity.dimension;
            map = map.resize_horizontally(count + dimension, 0.0);
            for axis in 0..dimension {
                for (exponent, slope) in polynomial.derivative(axis)?.terms() {
                    map[(monomial::index(dimension, exponent), count + axis)] = -slope;
                }
            }
        }
        let mut hessian = cost.hessian.clone();
        hessian.set_diagonal(&(cost.hessian.diagonal() * (1.0 + ROUNDING_RIDGE)));
        let mut hessian =
            product(&map, Transposed, &product(&hessian, Plain, &map, Plain)?, Plain)?;
        (count..map.ncols()).for_each(|k| hessian[(k, k)] += problem.focus_cost.unwrap_or(0.0));
        let pull = map.tr_mul(&(&cost.pull - &cost.hessian * (&coefficients - &cost.centre)));
        let (rows, least) = self.inequality_rows(problem.inequalities);
        Ok(Program {
            equations: &self.equations,
            base: start.unknowns.rows(0, self.equations.bound).into_owned(),
            constant: cost.at(&coefficients).max(f64::EPSILON * cost.constant),
            hessian,
            pull,
            least: least - &rows * &coefficients,
            leeway: Vector::from_fn(rows.nrows(), |row, _| {
                problem.inequalities.get(row).map_or(0.0, |it| it.leeway)
            }),
            rows: product(&rows, Plain, &self.to_coefficients, Plain)?
                .resize_horizontally(map.ncols(), 0.0),
            tolerance: problem.tolerance,
        })
    }

    /// The given inequalities, and the one at the focus.
    fn inequality_rows(&self, given: &[Inequality]) -> (Matrix, Vector) {
        let count = given.len() + usize::from(self.identity.shape.has_focus());
        let at_focus = |column| if column == 0 { -1.0 } else { 0.0 };
        let rows = Matrix::from_fn(count, self.to_coefficients.nrows(), |row, column| {
            given.get(row).map_or(at_focus(column), |inequality| inequality.factors[column])
        });
        (rows, Vector::from_fn(count, |row, _| given.get(row).map_or(FOCUS_DEPTH, |it| it.least)))
    }
}
