//! A primal-dual interior-point method: the predictor and corrector of Mehrotra, *On the
//! Implementation of a Primal-Dual Interior Point Method* (1992). `program` has the letters.
//!
//! It starts on the equations and stays there, so every iterate is strictly inside the cones and
//! can be certified. The inequalities need not hold at the start. The duality gap of half the cost
//! is `Σ ⟨Gₖ, Zₖ⟩ + s·z`.

use super::newton::{Aim, Iterate, NewtonSystem, factor, solved};
use super::program::Program;
use crate::control::Control;
use crate::error::Result;
use crate::linalg::{Factored, Matrix, Vector};

/// Several times what a solve to full accuracy takes; it only ends one that is stuck.
const MAX_STEPS: usize = 80;
/// The part of the way to the boundary that a step goes: the usual choice for semidefinite cones.
const STEP_FRACTION: f64 = 0.95;
/// The ratio of one trial step length to the one before. A trial costs one small factorization.
const BACKTRACK: f64 = 0.85;
/// A shorter step means that rounding has taken over.
const SHORTEST_STEP: f64 = 1e-3;
/// So do a few steps that keep this much of a gap that is already this small beside the cost, as
/// when the optimum is on the cones' boundary and the cost is nearly zero.
const MAX_STALLS: usize = 4;
const STALLED: f64 = 0.9;
const CLOSE: f64 = 1e-3;
/// The first gap over the cost at the start. The cost bounds what can be gained, so a gap of its
/// order is neither too far from the optimum nor falsely near.
const FIRST_GAP: f64 = 0.3;
/// A cost below this fraction of the one at x = 0 counts as zero, so that exact data can converge.
const NEGLIGIBLE: f64 = 1e-6;

/// The minimizer and its Gram matrices, from a start that meets the equations with definite ones.
/// `None` if no point that meets the inequalities was found. Only a program with a cone may have any.
pub(crate) fn minimize(
    program: &Program,
    x: Vector,
    grams: Vec<Matrix>,
    control: &Control,
) -> Result<Option<(Vector, Vec<Matrix>)>> {
    if grams.is_empty() {
        let hessian = factor(&program.hessian)?;
        return Ok(hessian.map(|hessian| (solved(&hessian, program.pull.clone()), grams)));
    }
    let is_feasible =
        |at: &Iterate| (program.slacks(&at.x) + &program.leeway).iter().all(|&room| room >= 0.0);
    let Some(mut at) = centred(program, x, grams)? else { return Ok(None) };
    let mut stalls = 0;
    for _ in 0..MAX_STEPS {
        let scale = program.cost(&at.x).max(NEGLIGIBLE * program.constant);
        let is_done = 2.0 * at.gap() <= program.tolerance * scale || stalls >= MAX_STALLS;
        if is_done && is_feasible(&at) {
            break;
        }
        let Some(next) = advance(program, &at, control)? else { break };
        if next.gap() > STALLED * at.gap() && next.gap() < CLOSE * scale {
            stalls += 1;
        }
        at = next;
    }
    control.check()?;
    Ok(is_feasible(&at).then_some((at.x, at.grams)))
}

/// The iterate with duals that make all products equal, and a gap that suits the cost.
fn centred(program: &Program, x: Vector, grams: Vec<Matrix>) -> Result<Option<Iterate>> {
    // A slack is at least what the start itself contributes to its row, and so never zero.
    let floors = (program.rows.abs() * x.abs()).add_scalar(f64::MIN_POSITIVE);
    let slacks = program.slacks(&x).zip_map(&floors, |slack, floor| slack.abs().max(floor));
    let product = FIRST_GAP * program.cost(&x).max(program.constant) / order(&grams, &slacks);
    let multipliers = slacks.map(|slack| product / slack);
    let mut duals = Vec::new();
    for gram in &grams {
        let Some(factored) = factor(gram)? else { return Ok(None) };
        duals.push(factored.inverse()? * product);
    }
    let y = Vector::zeros(program.equations.cones[0].basis.nrows());
    Ok(Some(Iterate { x, y, grams, duals, slacks, multipliers }))
}

/// The next iterate, or `None` if rounding allows no progress.
fn advance(program: &Program, at: &Iterate, control: &Control) -> Result<Option<Iterate>> {
    let Some(system) = NewtonSystem::new(program, at, control)? else { return Ok(None) };

    // Predict: how far would the gap fall if the step aimed straight at the optimum?
    let predictor = system.direction(None)?;
    let reached = at.moved(at.room(&predictor, 1.0)?, &predictor).gap();

    // Correct: the less it would, the nearer the step keeps to the central path.
    let centring = (reached / at.gap()).clamp(0.0, 1.0).powi(2);
    let product = centring * at.gap() / order(&at.grams, &at.slacks);
    let corrector = system.direction(Some(Aim { product, predictor: &predictor }))?;
    let length = STEP_FRACTION * at.room(&corrector, 1.0 / STEP_FRACTION)?;
    Ok((length > 0.0).then(|| at.moved(length, &corrector)))
}

/// The number of products that make up the gap.
fn order(grams: &[Matrix], slacks: &Vector) -> f64 {
    (grams.iter().map(Matrix::nrows).sum::<usize>() + slacks.len()) as f64
}

impl Iterate {
    fn gap(&self) -> f64 {
        let cones = self.grams.iter().zip(&self.duals).map(|(gram, dual)| gram.dot(dual));
        cones.sum::<f64>() + self.slacks.dot(&self.multipliers)
    }

    fn moved(&self, length: f64, by: &Self) -> Self {
        let along = |a: &Vector, b: &Vector| a.zip_map(b, |a, b| a + length * b);
        let each = |from: &[Matrix], by: &[Matrix]| {
            from.iter().zip(by).map(|(a, b)| step(a, length, b)).collect()
        };
        Self {
            x: along(&self.x, &by.x),
            y: along(&self.y, &by.y),
            grams: each(&self.grams, &by.grams),
            duals: each(&self.duals, &by.duals),
            slacks: along(&self.slacks, &by.slacks),
            multipliers: along(&self.multipliers, &by.multipliers),
        }
    }

    /// Nearly the longest step, up to `length`, that stays inside the cones; zero if it is tiny.
    fn room(&self, by: &Self, mut length: f64) -> Result<f64> {
        let positives = self.slacks.iter().chain(&self.multipliers);
        for (value, change) in positives.zip(by.slacks.iter().chain(&by.multipliers)) {
            if *change < 0.0 {
                length = length.min(-value / change);
            }
        }
        let matrices = self.grams.iter().chain(&self.duals);
        for (matrix, change) in matrices.zip(by.grams.iter().chain(&by.duals)) {
            while Factored::new(&step(matrix, length, change), 0.0)?.is_none() {
                length *= BACKTRACK;
                if length < SHORTEST_STEP {
                    return Ok(0.0);
                }
            }
        }
        Ok(length)
    }
}

/// `from + length · by`.
fn step(from: &Matrix, length: f64, by: &Matrix) -> Matrix {
    let entries = from.as_slice().iter().zip(by.as_slice()).map(|(a, b)| a + length * b);
    Matrix::from_vec(from.nrows(), from.ncols(), entries.collect())
}
