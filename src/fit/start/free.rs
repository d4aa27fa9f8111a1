//! Fits with no promise.

use std::rc::Rc;

use super::cost::{Quadratic, slope_sums};
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::cloud::Site;
use crate::fit::family::members::Solution;
use crate::fit::job::Job;
use crate::fit::options::FitMethod;
use crate::fit::refine::effort::{Effort, Outcome};
use crate::fit::report::candidate::Candidate;
use crate::geometry::thinned;
use crate::geometry::vector;
use crate::implicit::certificate::Shape;
use crate::linalg::Op::{Plain, Transposed};
use crate::linalg::{Factored, Matrix, Vector, product, right_singular_vectors, symmetric_eigen};
use crate::linalg::{singular_values, triangular_factor, zeros};
use crate::poly::{Polynomial, monomial};

/// A singular value of the monomials on the points below this fraction of the largest is zero.
const NULL: f64 = 1e-13;
/// Zero singular values mean an exact curve only if the next is this many times larger. Without
/// such a gap they only show that high powers are nearly dependent.
const GAP: f64 = 1e4;
/// The mean cosine, over this many sites, from which gradients follow the normals.
const ALIGNED: f64 = 0.8;
const SAMPLED_NORMALS: usize = 256;
/// The fraction of its diagonal added to Taubin's pencil, to outweigh the rounding of the moments.
const ROUNDING_RIDGE: f64 = 1e-12;

impl<'a> Job<'a> {
    pub(crate) fn fit_free(
        self: &Rc<Self>,
        degree: usize,
        control: &Control,
    ) -> Result<Candidate<'a>> {
        if self.options.ridge == 0.0
            && let Some(candidate) = self.fit_exactly(degree, control)?
        {
            return Ok(candidate);
        }
        let family = self.family(Shape::Free, degree, control)?;
        let start = match self.options.chosen_method(degree) {
            FitMethod::Algebraic | FitMethod::Taubin => {
                Solution::free(self.eigenvector(degree, control)?)
            }
            _ => self.start(&family, control)?,
        };
        let refined = self.refine(&family, start, None, Effort::of(self, degree, true), control)?;
        Candidate::new(self, family, refined, control)
    }

    /// The polynomial of least degree through all points, if there is one. Every method would
    /// otherwise return some multiple of it, with a spurious factor.
    fn fit_exactly(
        self: &Rc<Self>,
        degree: usize,
        control: &Control,
    ) -> Result<Option<Candidate<'a>>> {
        let Some((least, coefficients)) = self.vanishing(degree, control)? else {
            return Ok(None);
        };
        let family = self.family(Shape::Free, least, control)?;
        let outcome = Outcome { reason: "the points lie on the zero set", ..Outcome::LINEAR };
        let mut candidate =
            Candidate::new(self, family, (Solution::free(coefficients), outcome), control)?;
        if least < degree {
            candidate.warn_of_exact_degree();
        }
        // Points outside the sample may not lie on it.
        let rms = candidate.of_all_points(control)?.kept_mean_square().sqrt();
        Ok((rms <= GAP * self.null_level()).then_some(candidate))
    }

    fn null_level(&self) -> f64 {
        self.rounding().max(NULL)
    }

    /// The least degree, up to `degree`, of a polynomial that vanishes on the sites, and its
    /// coefficients. It fails if they do not single one out.
    pub(crate) fn vanishing(
        &self,
        degree: usize,
        control: &Control,
    ) -> Result<Option<(usize, Vector)>> {
        let factor = self.monomial_factor(degree, control)?;
        let null = self.null_level();
        for least in 2..=degree {
            control.check()?;
            let count = monomial::count(self.dimension(), least);
            let corner = factor.view((0, 0), (count.min(factor.nrows()), count)).into_owned();
            let mut values = singular_values(corner.clone())?;
            values.resize(count, 0.0);
            let rank = values.iter().filter(|&&value| value > null * values[0]).count();
            if rank == count {
                continue;
            }
            let is_clear = values[rank - 1] >= GAP * values[rank].max(f64::EPSILON * values[0]);
            if is_clear && rank + 1 == count && (least == degree || self.count >= count as u64) {
                let kernel = right_singular_vectors(corner)?.1.column(rank).into_owned();
                let coefficients = self.outward(kernel, least);
                return Ok(self
                    .suits_normals(&coefficients, least)?
                    .then_some((least, coefficients)));
            }
            // Normals make up for missing points, though not for points in a special position.
            let freedoms = monomial::count(self.dimension(), degree) as u64 - 1;
            let is_ambiguous = if self.options.uses_normals() {
                let equations = self.count.saturating_mul(1 + self.dimension() as u64);
                equations < freedoms || (is_clear && least == degree && self.count >= freedoms)
            } else {
                is_clear || self.count < freedoms
            };
            ensure!(
                !is_ambiguous,
                Degenerate,
                "points: more than one shape of degree {degree} passes through them all; add \
                 points in general position, lower the degree, or set a ridge"
            );
            break;
        }
        Ok(None)
    }

    /// Whether a polynomial's gradient follows the normals, if the method uses them. Points in a few
    /// slices lie on a product of planes, which does not.
    fn suits_normals(&self, coefficients: &Vector, degree: usize) -> Result<bool> {
        let polynomial =
            Polynomial::new(self.dimension(), degree, coefficients.as_slice().to_vec())?;
        let sites = thinned(&self.sites, SAMPLED_NORMALS);
        let cosine = |site: &Site| {
            let slope = vector::unit(polynomial.value_and_gradient(site.point).1);
            vector::dot(site.normal, slope.unwrap_or_default()).abs()
        };
        let is_overdetermined = self.count > 2 * coefficients.len() as u64;
        let mean = sites.iter().map(cosine).sum::<f64>() / sites.len() as f64;
        Ok(!self.options.uses_normals() || !is_overdetermined || mean >= ALIGNED)
    }

    /// The triangular factor of the monomials on the sites, which keeps the digits that moments lose.
    fn monomial_factor(&self, degree: usize, control: &Control) -> Result<Matrix> {
        let exponents = monomial::exponents(self.dimension(), degree);
        let mut factor = Matrix::zeros(0, exponents.len());
        for sites in thinned(&self.sites, 16 * exponents.len()).chunks(2 * exponents.len()) {
            control.check()?;
            let mut rows = zeros(factor.nrows() + sites.len(), exponents.len())?;
            rows.rows_mut(0, factor.nrows()).copy_from(&factor);
            for (column, exponent) in exponents.iter().enumerate() {
                for (row, site) in sites.iter().enumerate() {
                    let powers = (0..3).map(|k| site.point[k].powi(exponent[k] as i32));
                    rows[(factor.nrows() + row, column)] = powers.product();
                }
            }
            factor = triangular_factor(rows)?;
        }
        Ok(factor)
    }

    /// The algebraic or Taubin fit.
    fn eigenvector(&self, degree: usize, control: &Control) -> Result<Vector> {
        let moments = self.moments(degree, [0.0; 3], control)?;
        let mut cost = Quadratic::zero(self.dimension(), degree);
        cost.add_squares(&moments, 1.0 / moments.mass(), [0.0; 3]);
        cost.add_ridge(self.options.ridge);
        if self.options.method == FitMethod::Algebraic {
            return Ok(
                self.outward(symmetric_eigen(cost.hessian)?.1.column(0).into_owned(), degree)
            );
        }
        // The least of values over slopes is also the least of values over their sum, which is
        // definite although a constant has no slope.
        let mut values = cost.hessian.clone();
        let of_slopes = self.lengths.map(|length| self.lengths[self.dimension() - 1] / length);
        cost.add_squares(&moments, 0.0, of_slopes.map(|ratio| ratio * ratio / moments.mass()));
        let ridge = Matrix::from_diagonal(&(cost.hessian.diagonal() * ROUNDING_RIDGE));
        values += &ridge;
        let Some(sum) = Factored::new(&(cost.hessian + ridge), 0.0)? else {
            fail!(
                Degenerate,
                "points: they do not determine degree {degree}; lower it, or set a ridge"
            );
        };
        let whitening = sum.half_solve(Matrix::identity(values.nrows(), values.nrows()))?;
        let reduced =
            product(&product(&whitening, Plain, &values, Plain)?, Plain, &whitening, Transposed)?;
        Ok(self.outward(whitening.tr_mul(&symmetric_eigen(reduced)?.1.column(0)), degree))
    }

    /// The coefficients with the sign that makes the function grow away from the middle.
    fn outward(&self, coefficients: Vector, degree: usize) -> Vector {
        let pairs: Vec<_> = self.sites.iter().map(|site| (site.point, site.point)).collect();
        let growth = slope_sums(self.dimension(), degree, &pairs).dot(&coefficients);
        coefficients * growth.signum()
    }
}
