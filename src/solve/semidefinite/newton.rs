//! The Newton step towards the central path `GₖZₖ = μI`, `s∘z = μ`, in the direction of Helmberg,
//! Rendl, Vanderbei and Wolkowicz (1996), known as HKM. `program` has the letters.
//!
//! Linearizing the products gives the new G and z from the changes of their partners:
//!
//! ```text
//! G⁺(ΔZ) = (μI − ΔG′ΔZ′ − G·ΔZ)·Z⁻¹          z⁺(Δs) = (μ − Δs′∘Δz′ − z∘Δs) / s
//! ```
//!
//! A prime marks the predictor, whose own step has neither μ nor such a term. With the Schur
//! complement `M·y = Σ A(G·A*(y)·Z⁻¹)`, the excess `e = Σ A(G⁺(A*(y) − Z)) − T·(base + head of x)`
//! and the shortfall `u = R·x − l − s`, what is left is
//!
//! ```text
//! (H + TᵀM⁻¹T + Rᵀ·diag(z/s)·R)·Δx = p − Hx + Tᵀ(y + M⁻¹e) + Rᵀz⁺(u)        (1)
//! M·Δy = e − T·(head of Δx)                                                  (2)
//! ```
//!
//! These have one row for each unknown and each node, however large the Gram matrices are.

use super::program::Program;
use crate::control::Control;
use crate::error::Result;
use crate::linalg::Op::{Plain, Transposed};
use crate::linalg::{Factored, Matrix, Vector, apply, product};

/// Fractions of its diagonal that are added to a matrix until it can be factored. They run from a
/// few roundings up to where a step would no longer be a Newton step.
const JITTERS: [f64; 5] = [0.0, 1e-14, 1e-12, 1e-9, 1e-6];
/// Systems of more rows take long enough to poll for cancellation between their stages.
const POLLED_ORDER: usize = 64;

/// All the variables, or a change of each.
pub(super) struct Iterate {
    pub x: Vector,
    pub y: Vector,
    /// G and Z.
    pub grams: Vec<Matrix>,
    pub duals: Vec<Matrix>,
    /// s and z.
    pub slacks: Vector,
    pub multipliers: Vector,
}

/// What the corrector knows that the predictor does not.
#[derive(Clone, Copy)]
pub(super) struct Aim<'a> {
    /// μ.
    pub product: f64,
    pub predictor: &'a Iterate,
}

/// The factored system at one iterate.
pub(super) struct NewtonSystem<'a> {
    program: &'a Program<'a>,
    at: &'a Iterate,
    /// `p − Hx`.
    descent: Vector,
    /// `A*(y) − Z` and `Z⁻¹`, for each cone.
    dual_residuals: Vec<Matrix>,
    dual_inverses: Vec<Matrix>,
    /// M, and the matrix of (1).
    schur: Factored,
    reduced: Factored,
}

impl<'a> NewtonSystem<'a> {
    /// `None` if rounding has made the system indefinite.
    pub(super) fn new(
        program: &'a Program,
        at: &'a Iterate,
        control: &Control,
    ) -> Result<Option<Self>> {
        let equations = program.equations;
        let nodes = at.y.len();
        let poll = || if nodes > POLLED_ORDER { control.check() } else { Ok(()) };

        // M. Equations of rank one make it a sum of entrywise products.
        let mut sum = Matrix::zeros(nodes, nodes);
        let mut dual_inverses = Vec::new();
        let mut dual_residuals = Vec::new();
        for (k, cone) in equations.cones.iter().enumerate() {
            let Some(dual) = factor(&at.duals[k])? else { return Ok(None) };
            let inverse = dual.inverse()?;
            let of_gram = sandwich(&cone.weighted_basis(&cone.multipliers), &at.grams[k])?;
            let of_dual = sandwich(&cone.basis, &inverse)?;
            let factors = of_gram.as_slice().iter().zip(of_dual.as_slice());
            sum.as_mut_slice().iter_mut().zip(factors).for_each(|(entry, (a, b))| *entry += a * b);
            dual_inverses.push(inverse);
            dual_residuals.push(cone.adjoint(&at.y)? - &at.duals[k]);
            poll()?;
        }
        let Some(schur) = factor(&sum)? else { return Ok(None) };
        poll()?;

        // TᵀM⁻¹T.
        let barrier = match &equations.surplus {
            None => schur.inverse()?,
            Some(surplus) => {
                let half = schur.half_solve(surplus.to_nodes.clone())?;
                poll()?;
                product(&half, Transposed, &half, Plain)?
            }
        };

        // The matrix of (1).
        let mut system = program.hessian.clone();
        let columns = system.as_mut_slice().chunks_exact_mut(at.x.len());
        for (column, more) in columns.zip(barrier.as_slice().chunks_exact(barrier.nrows())) {
            column.iter_mut().zip(more).for_each(|(entry, more)| *entry += more);
        }
        add_inequalities(&mut system, &program.rows, at)?;
        poll()?;
        let Some(reduced) = factor(&system)? else { return Ok(None) };
        let descent = &program.pull - apply(&program.hessian, &at.x);
        Ok(Some(Self { program, at, descent, dual_residuals, dual_inverses, schur, reduced }))
    }

    /// The predictor; or, with an aim, the corrector.
    pub(super) fn direction(&self, aim: Option<Aim>) -> Result<Iterate> {
        let Self { program, at, .. } = *self;
        let equations = program.equations;
        let head = |x: &Vector| x.rows(0, equations.bound).into_owned();

        // The excess e and the shortfall u.
        let mut excess = -equations.at_nodes(&program.base + head(&at.x));
        for (k, cone) in equations.cones.iter().enumerate() {
            excess += cone.values(&self.gram_after(k, &self.dual_residuals[k], aim)?)?;
        }
        let shortfall = program.slacks(&at.x) - &at.slacks;

        // Δx from (1), and Δy from (2).
        let of_nodes = equations.at_unknowns(&at.y + solved(&self.schur, excess.clone()));
        let of_rows = program.rows.tr_mul(&self.multipliers_after(&shortfall, aim));
        let mut right = &self.descent + of_rows;
        right.rows_mut(0, equations.bound).axpy(1.0, &of_nodes, 1.0);
        let x = solved(&self.reduced, right);
        let y = solved(&self.schur, excess - equations.at_nodes(head(&x)));

        // ΔZ and ΔG.
        let mut grams = Vec::new();
        let mut duals = Vec::new();
        for (k, cone) in equations.cones.iter().enumerate() {
            duals.push(cone.adjoint(&(&at.y + &y))? - &at.duals[k]);
            grams.push(self.gram_after(k, &duals[k], aim)?.symmetric_part() - &at.grams[k]);
        }
        // With a surplus, rounding would carry a step that is taken off the equations.
        if let Some(surplus) = equations.surplus.as_ref().filter(|_| aim.is_some()) {
            let wanted = equations.at_nodes(&program.base + head(&at.x) + head(&x));
            let reached = &at.grams[0] + &grams[0];
            grams[0] += surplus.correction(&equations.cones[0], wanted, &reached)?;
        }

        // Δs and Δz.
        let slacks = apply(&program.rows, &x) + shortfall;
        let multipliers = self.multipliers_after(&slacks, aim) - &at.multipliers;
        Ok(Iterate { x, y, grams, duals, slacks, multipliers })
    }

    /// `G⁺(change)` for cone `k`.
    fn gram_after(&self, k: usize, change: &Matrix, aim: Option<Aim>) -> Result<Matrix> {
        let mut left = -product(&self.at.grams[k], Plain, change, Plain)?;
        if let Some(aim) = aim {
            left -= product(&aim.predictor.grams[k], Plain, &aim.predictor.duals[k], Plain)?;
            (0..left.nrows()).for_each(|i| left[(i, i)] += aim.product);
        }
        product(&left, Plain, &self.dual_inverses[k], Plain)
    }

    /// `z⁺(change)`.
    fn multipliers_after(&self, change: &Vector, aim: Option<Aim>) -> Vector {
        Vector::from_fn(change.len(), |k, _| {
            let aimed = aim.map_or(0.0, |Aim { product, predictor }| {
                product - predictor.slacks[k] * predictor.multipliers[k]
            });
            (aimed - self.at.multipliers[k] * change[k]) / self.at.slacks[k]
        })
    }
}

/// Adds `Rᵀ·diag(z/s)·R`.
fn add_inequalities(system: &mut Matrix, rows: &Matrix, at: &Iterate) -> Result<()> {
    let roots = at.multipliers.zip_map(&at.slacks, |z, s| (z / s).sqrt());
    let mut scaled = rows.clone();
    scaled.column_iter_mut().for_each(|mut column| column.component_mul_assign(&roots));
    if scaled.nrows() > 1 {
        *system += product(&scaled, Transposed, &scaled, Plain)?;
        return Ok(());
    }
    // A lone row is usually a bound on one unknown, and so nearly all zero.
    for j in (0..scaled.len()).filter(|&j| scaled[j] != 0.0) {
        system.column_mut(j).axpy(scaled[j], &scaled.row(0).transpose(), 1.0);
    }
    Ok(())
}

/// `outer · middle · outerᵀ`.
fn sandwich(outer: &Matrix, middle: &Matrix) -> Result<Matrix> {
    product(&product(outer, Plain, middle, Plain)?, Plain, outer, Transposed)
}

pub(super) fn solved(matrix: &Factored, mut right: Vector) -> Vector {
    matrix.solve(right.as_mut_slice());
    right
}

/// Factors a matrix that only rounding could keep from being definite.
pub(super) fn factor(matrix: &Matrix) -> Result<Option<Factored>> {
    for jitter in JITTERS {
        if let Some(factored) = Factored::new(matrix, jitter)? {
            return Ok(Some(factored));
        }
    }
    Ok(None)
}
