//! What the samples say about one degree: a rank test, and the best net.
//!
//! The thesis's matrix is `H = [X·V, Y·V, V]`, where V holds the basis polynomials at the samples.
//! Here V is made orthonormal and projected out of the other blocks. That leaves the kernel as it
//! is, and makes each remaining singular value comparable with the noise in a coordinate.

use std::array::from_fn;

use super::samples::Samples;
use super::shape::{ROUNDINGS, normalize};
use super::space::raised;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::linalg::{self, Matrix, Op, Vector};
use crate::parametric::rational::{Patch, PatchKind, bernstein_basis};

/// Equations that must be left over once a net is fitted, for the fit to prove anything.
pub(super) const LEAST_FREEDOM: usize = 2;
/// Past this condition number, the samples do not tell the basis polynomials apart.
const MAX_CONDITION: f64 = 1e13;
/// Noise of deviation σ gives no singular value above this many σ.
const NOISE_REACH: f64 = 8.0;
/// Matrices of the size of V that a fit holds at once.
const WORKING_COPIES: usize = 16;
/// Reweightings by the last denominator (Sanathanan and Koerner).
const MAX_ROUNDS: usize = 6;
/// Reweighting stops once a round leaves more than this share of the misfit.
const STALLED: f64 = 0.9;
/// No sample's denominator counts as less than this share of the largest.
const LEAST_DENOMINATOR: f64 = 1e-8;

#[derive(Clone)]
pub(super) struct Fit {
    pub patch: Patch,
    /// The deviation of the noise that would explain the residuals, in local units.
    pub misfit: f64,
    /// Equations less unknowns.
    pub freedom: usize,
}

/// `matrix · mix = columns`, which are orthonormal.
struct Orthonormal {
    columns: Matrix,
    mix: Matrix,
    condition: f64,
}

impl Orthonormal {
    fn new(matrix: &Matrix) -> Result<Self> {
        let linalg::Svd { u, values, vt } = linalg::thin_svd(matrix.clone())?;
        let size = values.len();
        let value = |at: usize| values[at].max(f64::EPSILON * values[0]);
        let mix = Matrix::from_fn(size, size, |row, column| vt[(column, row)] / value(column));
        Ok(Self { columns: u, mix, condition: values[0] / value(size - 1) })
    }

    /// What is left of `matrix` at right angles to the columns.
    fn remainder(&self, matrix: Matrix) -> Result<Matrix> {
        let parts = linalg::product(&self.columns, Op::Transposed, &matrix, Op::Plain)?;
        Ok(matrix - linalg::product(&self.columns, Op::Plain, &parts, Op::Plain)?)
    }
}

fn rows_scaled(matrix: &Matrix, factor: impl Fn(usize) -> f64) -> Matrix {
    Matrix::from_fn(matrix.nrows(), matrix.ncols(), |row, column| {
        matrix[(row, column)] * factor(row)
    })
}

impl Samples<'_> {
    /// V, with rows of unit length: a sample's equation has no scale of its own.
    fn basis(&self, kind: PatchKind, degree: [usize; 2]) -> Result<Matrix> {
        memory::require(
            WORKING_COPIES * size_of::<f64>() * self.chosen.len() * kind.count(degree),
        )?;
        let mut matrix = linalg::zeros(self.chosen.len(), kind.count(degree))?;
        for (mut row, sample) in matrix.row_iter_mut().zip(&self.chosen) {
            row.copy_from_slice(&bernstein_basis(kind, degree, sample.at));
            row /= row.norm();
        }
        Ok(matrix)
    }

    pub(super) fn freedom(&self, kind: PatchKind, degree: [usize; 2]) -> usize {
        let dimension = self.dimension();
        (dimension * self.distinct + 1).saturating_sub((dimension + 1) * kind.count(degree))
    }

    /// Whether the samples could refute this degree. They must tell the polynomials of `beyond`
    /// apart, or a grid with few lines would fit anything across them.
    pub(super) fn can_test(&self, kind: PatchKind, degree: [usize; 2]) -> Result<bool> {
        let beyond = raised(kind, degree);
        if self.freedom(kind, degree) < LEAST_FREEDOM || self.distinct < kind.count(beyond) {
            return Ok(false);
        }
        let basis = self.basis(kind, beyond)?;
        if !basis.iter().all(|entry| entry.is_finite()) {
            return Ok(false);
        }
        let values = linalg::singular_values(basis)?;
        Ok(values[0] < MAX_CONDITION * values[values.len() - 1])
    }

    /// Lemma 4 by numerical rank: a plane curve has more than ν + 1 syzygies of degree ν exactly
    /// if its degree is at most ν. A space curve then has more than 2(ν + 1).
    pub(super) fn lemma_allows(&self, nu: usize, noise: f64) -> Result<bool> {
        let basis = self.basis(PatchKind::Curve, [nu, 0])?;
        let unweighted = Orthonormal::new(&basis)?;
        let weighted = rows_scaled(&basis, |row| self.chosen[row].slack.recip());
        let factors = linalg::product(&weighted, Op::Plain, &unweighted.mix, Op::Plain)?;
        let blocks = self.coordinate_blocks(&Orthonormal::new(&weighted)?, &factors)?;
        let columns: Vec<_> = blocks.iter().flat_map(Matrix::column_iter).collect();
        let values = linalg::singular_values(Matrix::from_columns(&columns))?;
        let threshold = NOISE_REACH * noise + ROUNDINGS * f64::EPSILON * unweighted.condition;
        let syzygies = columns.len() - values.partition_point(|&value| value > threshold);
        Ok(syzygies > (self.dimension() - 1) * (nu + 1))
    }

    /// Each coordinate times the polynomials `factors`, less the part that is itself a polynomial.
    fn coordinate_blocks(
        &self,
        polynomials: &Orthonormal,
        factors: &Matrix,
    ) -> Result<Vec<Matrix>> {
        let block =
            |k| polynomials.remainder(rows_scaled(factors, |row| self.chosen[row].point[k]));
        (0..self.dimension()).map(block).collect()
    }

    /// The net of this degree that passes nearest the samples.
    pub(super) fn fit(
        &self,
        kind: PatchKind,
        degree: [usize; 2],
        control: &Control,
    ) -> Result<Fit> {
        let basis = self.basis(kind, degree)?;
        let spare =
            self.freedom(kind, degree) + self.dimension() * (self.chosen.len() - self.distinct);
        let patch = Patch { kind, degree, net: Vec::new() };
        let mut best = Fit { patch, misfit: f64::INFINITY, freedom: spare };
        let mut denominators = Vector::from_element(self.chosen.len(), 1.0);
        for _ in 0..MAX_ROUNDS {
            control.check()?;
            let least = LEAST_DENOMINATOR * denominators.amax();
            let weight =
                |row: usize| 1.0 / (self.chosen[row].slack * denominators[row].abs().max(least));
            let net = self.linear_fit(&rows_scaled(&basis, weight))?;
            let sums = &basis * &net;
            let misses = self.chosen.iter().enumerate();
            let misses =
                misses.map(|(row, sample)| sample.squared_miss(from_fn(|k| sums[(row, k)])));
            let misfit = (misses.sum::<f64>() / spare as f64).sqrt();
            let stalled = misfit > STALLED * best.misfit;
            if misfit < best.misfit {
                best.misfit = misfit;
                best.patch.net = net.row_iter().map(|row| from_fn(|k| row[k])).collect();
            }
            if stalled {
                break;
            }
            denominators = sums.column(3).into_owned();
        }
        normalize(&mut best.patch);
        Ok(best)
    }

    /// The denominator whose products with all coordinates are nearest to polynomials, and those
    /// polynomials: one homogeneous control point to a row.
    fn linear_fit(&self, weighted: &Matrix) -> Result<Matrix> {
        let polynomials = Orthonormal::new(weighted)?;
        let factors = linalg::product(weighted, Op::Plain, &polynomials.mix, Op::Plain)?;
        let blocks = self.coordinate_blocks(&polynomials, &factors)?;
        let (rows, count) = weighted.shape();
        let stacked = Matrix::from_fn(rows * blocks.len(), count, |row, column| {
            blocks[row / rows][(row % rows, column)]
        });
        let (_, vectors) = linalg::right_singular_vectors(stacked)?;
        let mut net = linalg::zeros(count, 4)?;
        net.set_column(3, &(&polynomials.mix * vectors.column(count - 1)));
        let denominators = weighted * net.column(3);
        // The second pass removes what the first lost to rounding.
        for k in (0..self.dimension()).flat_map(|k| [k, k]) {
            let wanted =
                Vector::from_fn(rows, |row, _| denominators[row] * self.chosen[row].point[k]);
            let change =
                &polynomials.mix * polynomials.columns.tr_mul(&(wanted - weighted * net.column(k)));
            net.column_mut(k).axpy(1.0, &change, 1.0);
        }
        Ok(net)
    }
}
