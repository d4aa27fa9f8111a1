//! A primal-dual interior-point method: Mehrotra's predictor and corrector on the HKM direction.
//!
//! It starts on the identity and stays there, so every iterate is a member of the family. Its linear
//! systems have one row for each node or unknown, however large the Gram matrices are.

use super::family::Family;
use crate::control::Control;
use crate::error::Result;
use crate::linalg::Op::{Plain, Transposed};
use crate::linalg::{Factored, Matrix, Vector, apply, product};

const MAX_STEPS: usize = 80;
/// The part of the way to the boundary that a step goes.
const STEP_FRACTION: f64 = 0.95;
/// The ratio of one trial step length to the one before.
const BACKTRACK: f64 = 0.85;
/// A shorter step means that rounding has taken over.
const SHORTEST_STEP: f64 = 1e-3;
/// So do a few steps that keep this much of a gap that is already this small beside the cost.
const MAX_STALLS: usize = 4;
const STALLED: f64 = 0.9;
const CLOSE: f64 = 1e-3;
/// The first gap over the cost at the start.
const FIRST_GAP: f64 = 0.3;
/// A cost below this fraction of the one at the start counts as zero.
const NEGLIGIBLE: f64 = 1e-6;
/// Fractions of its diagonal that are added to a Newton system until it can be factored.
const JITTERS: [f64; 5] = [0.0, 1e-14, 1e-12, 1e-9, 1e-6];
/// Systems of more rows take long enough to poll for cancellation between their stages.
const POLLED_ORDER: usize = 64;

/// Minimize `constant − 2·pull·x + xᵀ·hessian·x`, where `rows · x ≥ least`, and `base` plus the
/// head of `x` are the bound unknowns of a member of the family.
pub(super) struct Program<'a> {
    pub family: &'a Family,
    pub base: Vector,
    pub hessian: Matrix,
    pub pull: Vector,
    pub constant: f64,
    pub rows: Matrix,
    pub least: Vector,
    pub tolerance: f64,
}

/// An iterate, or a direction.
struct State {
    x: Vector,
    /// The multipliers of the equations at the nodes.
    y: Vector,
    grams: Vec<Matrix>,
    duals: Vec<Matrix>,
    slacks: Vector,
    prices: Vector,
}

/// The factored Newton system at one iterate.
struct Newton {
    /// The Hessian times the iterate.
    curved: Vector,
    /// By how much each dual matrix falls short of what the multipliers give.
    dual_residuals: Vec<Matrix>,
    dual_inverses: Vec<Matrix>,
    nodes: Factored,
    unknowns: Factored,
}

/// The minimizer and its Gram matrices, from a start that meets the identity.
pub(super) fn minimize(
    program: &Program,
    x: Vector,
    grams: Vec<Matrix>,
    control: &Control,
) -> Result<(Vector, Vec<Matrix>)> {
    let stuck = || error!(NotConverged, "the fit's constraints cannot be met; lower the degree");
    if grams.is_empty() {
        let mut x = program.pull.clone();
        factor(&program.hessian)?.ok_or_else(stuck)?.solve(x.as_mut_slice());
        return Ok((x, grams));
    }
    let mut state = program.centred(x, grams)?.ok_or_else(stuck)?;
    let mut stalls = 0;
    for _ in 0..MAX_STEPS {
        let scale = program.cost(&state.x).max(NEGLIGIBLE * program.constant);
        let is_done = 2.0 * state.gap() <= program.tolerance * scale || stalls >= MAX_STALLS;
        if is_done && program.is_met(&state.x) {
            break;
        }
        let Some(next) = program.advance(&state, control)? else { break };
        let is_stalled = next.gap() > STALLED * state.gap() && next.gap() < CLOSE * scale;
        (stalls, state) = (stalls + usize::from(is_stalled), next);
    }
    control.check()?;
    program.is_met(&state.x).then_some((state.x, state.grams)).ok_or_else(stuck)
}

impl State {
    fn gap(&self) -> f64 {
        let cones = self.grams.iter().zip(&self.duals).map(|(gram, dual)| gram.dot(dual));
        cones.sum::<f64>() + self.slacks.dot(&self.prices)
    }

    /// The number of products that make up the gap.
    fn order(&self) -> f64 {
        (self.grams.iter().map(Matrix::nrows).sum::<usize>() + self.slacks.len()) as f64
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
            prices: along(&self.prices, &by.prices),
        }
    }

    /// Nearly the longest step, up to `length`, that stays inside the cones; zero if it is tiny.
    fn room(&self, by: &Self, mut length: f64) -> Result<f64> {
        let positives = self.slacks.iter().chain(&self.prices);
        for (value, change) in positives.zip(by.slacks.iter().chain(&by.prices)) {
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

impl Program<'_> {
    fn cost(&self, x: &Vector) -> f64 {
        self.constant + x.dot(&(apply(&self.hessian, x) - 2.0 * &self.pull))
    }

    fn is_met(&self, x: &Vector) -> bool {
        (&self.rows * x - &self.least).iter().all(|&slack| slack >= 0.0)
    }

    /// The iterate with duals that make all products equal, and a gap that suits the cost.
    fn centred(&self, x: Vector, grams: Vec<Matrix>) -> Result<Option<State>> {
        let mut slacks = &self.rows * &x - &self.least;
        let push = (self.rows.abs() * x.abs()).add_scalar(f64::MIN_POSITIVE);
        slacks.zip_apply(&push, |slack, push| *slack = slack.abs().max(push));
        let y = Vector::zeros(self.family.cones[0].basis.nrows());
        let mut state = State { x, y, grams, duals: vec![], prices: slacks.clone(), slacks };
        let mean = FIRST_GAP * self.cost(&state.x).max(self.constant) / state.order();
        state.prices.apply(|price| *price = mean / *price);
        for gram in &state.grams {
            let Some(factored) = factor(gram)? else { return Ok(None) };
            state.duals.push(factored.inverse()? * mean);
        }
        Ok(Some(state))
    }

    /// The next iterate, or `None` if rounding allows no progress.
    fn advance(&self, state: &State, control: &Control) -> Result<Option<State>> {
        let Some(newton) = self.newton(state, control)? else { return Ok(None) };
        let predictor = self.direction(state, &newton, None)?;
        let reached = state.moved(state.room(&predictor, 1.0)?, &predictor).gap();
        let centring = (reached / state.gap()).clamp(0.0, 1.0).powi(2);
        let target = centring * state.gap() / state.order();
        let corrector = self.direction(state, &newton, Some((target, &predictor)))?;
        let length = STEP_FRACTION * state.room(&corrector, 1.0 / STEP_FRACTION)?;
        Ok((length > 0.0).then(|| state.moved(length, &corrector)))
    }

    fn newton(&self, state: &State, control: &Control) -> Result<Option<Newton>> {
        let count = state.y.len();
        let poll = || if count > POLLED_ORDER { control.check() } else { Ok(()) };
        let (mut schur, mut dual_inverses) = (None::<Matrix>, Vec::new());
        for (k, cone) in self.family.cones.iter().enumerate() {
            let Some(dual) = factor(&state.duals[k])? else { return Ok(None) };
            let inverse = dual.inverse()?;
            let weighted = cone.weighted_basis(&cone.multipliers);
            let sandwich = |basis: &Matrix, middle| {
                product(&product(basis, Plain, middle, Plain)?, Plain, basis, Transposed)
            };
            let mut part = sandwich(&weighted, &state.grams[k])?;
            let other = sandwich(&cone.basis, &inverse)?;
            part.as_mut_slice().iter_mut().zip(other.as_slice()).for_each(|(a, b)| *a *= b);
            schur = schur.into_iter().chain([part]).reduce(|a, b| a + b);
            dual_inverses.push(inverse);
            poll()?;
        }
        let Some(nodes) = factor(&schur.expect("there is a cone"))? else { return Ok(None) };
        poll()?;
        let barrier = match &self.family.surplus {
            None => nodes.inverse()?,
            Some(surplus) => {
                let half = nodes.half_solve(surplus.to_nodes.clone())?;
                poll()?;
                gram_of(&half)?
            }
        };
        let mut system = self.hessian.clone();
        let columns = system.as_mut_slice().chunks_exact_mut(self.pull.len());
        for (column, more) in columns.zip(barrier.as_slice().chunks_exact(barrier.nrows())) {
            column.iter_mut().zip(more).for_each(|(entry, more)| *entry += more);
        }
        self.add_stiffness(state, &mut system)?;
        poll()?;
        let curved = apply(&self.hessian, &state.x);
        let cones = self.family.cones.iter().zip(&state.duals);
        let dual_residuals =
            cones.map(|(cone, dual)| Ok(cone.adjoint(&state.y)? - dual)).collect::<Result<_>>()?;
        Ok(factor(&system)?.map(|unknowns| Newton {
            curved,
            dual_residuals,
            dual_inverses,
            nodes,
            unknowns,
        }))
    }

    /// Adds the inequalities' part of the Newton system.
    fn add_stiffness(&self, state: &State, system: &mut Matrix) -> Result<()> {
        let mut scaled = self.rows.clone();
        let roots = state.prices.zip_map(&state.slacks, |price, slack| (price / slack).sqrt());
        scaled.column_iter_mut().for_each(|mut column| column.component_mul_assign(&roots));
        if scaled.nrows() > 1 {
            *system += gram_of(&scaled)?;
            return Ok(());
        }
        // A lone row is usually the one at the focus, which is nearly all zero.
        for j in (0..scaled.len()).filter(|&j| scaled[j] != 0.0) {
            system.column_mut(j).axpy(scaled[j], &scaled.row(0).transpose(), 1.0);
        }
        Ok(())
    }

    /// The predictor; or, given a target for the products and the predictor, the corrector.
    fn direction(&self, at: &State, newton: &Newton, aim: Option<(f64, &State)>) -> Result<State> {
        let Family { cones, surplus, bound, .. } = self.family;
        let to_nodes = surplus.as_ref().map(|surplus| &surplus.to_nodes);
        let at_nodes = |head: Vector| to_nodes.map(|map| apply(map, &head)).unwrap_or(head);
        // The Gram matrix after a whole step, if its dual changes by `change`.
        let gram_after = |k: usize, change: &Matrix| {
            let mut left = -product(&at.grams[k], Plain, change, Plain)?;
            if let Some((target, predictor)) = aim {
                left -= product(&predictor.grams[k], Plain, &predictor.duals[k], Plain)?;
                (0..left.nrows()).for_each(|i| left[(i, i)] += target);
            }
            product(&left, Plain, &newton.dual_inverses[k], Plain)
        };
        let prices_after = |change: &Vector| {
            Vector::from_fn(change.len(), |k, _| {
                let aimed = aim.map_or(0.0, |(target, by)| target - by.slacks[k] * by.prices[k]);
                (aimed - at.prices[k] * change[k]) / at.slacks[k]
            })
        };
        let mut excess = -at_nodes(&self.base + at.x.rows(0, *bound));
        for (k, cone) in cones.iter().enumerate() {
            excess += cone.values(&gram_after(k, &newton.dual_residuals[k])?)?;
        }
        let mut y = excess.clone();
        newton.nodes.solve(y.as_mut_slice());
        y += &at.y;
        let unmet = apply(&self.rows, &at.x) - &self.least - &at.slacks;
        let mut x = &self.pull - &newton.curved + self.rows.tr_mul(&prices_after(&unmet));
        let mut head = x.rows_mut(0, *bound);
        head += to_nodes.map(|map| map.tr_mul(&y)).unwrap_or(y);
        newton.unknowns.solve(x.as_mut_slice());
        let mut y = excess - at_nodes(x.rows(0, *bound).into_owned());
        newton.nodes.solve(y.as_mut_slice());
        let (mut grams, mut duals) = (Vec::new(), Vec::new());
        for (k, cone) in cones.iter().enumerate() {
            duals.push(cone.adjoint(&(&at.y + &y))? - &at.duals[k]);
            grams.push(gram_after(k, &duals[k])?.symmetric_part() - &at.grams[k]);
        }
        if let Some(surplus) = surplus.as_ref().filter(|_| aim.is_some()) {
            let wanted = at_nodes(&self.base + at.x.rows(0, *bound) + x.rows(0, *bound));
            let correction = surplus.correction(&cones[0], wanted, &(&at.grams[0] + &grams[0]))?;
            grams[0] += correction;
        }
        let slacks = apply(&self.rows, &x) + unmet;
        Ok(State { prices: prices_after(&slacks) - &at.prices, x, y, grams, duals, slacks })
    }
}

fn step(from: &Matrix, length: f64, by: &Matrix) -> Matrix {
    let entries = from.as_slice().iter().zip(by.as_slice()).map(|(a, b)| a + length * b);
    Matrix::from_vec(from.nrows(), from.ncols(), entries.collect())
}

fn gram_of(matrix: &Matrix) -> Result<Matrix> {
    product(matrix, Transposed, matrix, Plain)
}

/// Factors a matrix that only rounding could keep from being definite.
fn factor(matrix: &Matrix) -> Result<Option<Factored>> {
    for jitter in JITTERS {
        if let Some(factored) = Factored::new(matrix, jitter)? {
            return Ok(Some(factored));
        }
    }
    Ok(None)
}
