//! From a solution in doubles to a polynomial and a certificate that are proven to agree: the
//! rounding and projection of Peyrl and Parrilo, *Computing sum of squares decompositions with
//! rational coefficients* (2008). It succeeds if the Gram matrices are definite by more than the
//! residual of the identity, so they are moved into the cones until it does.

use super::bases::congruent;
use super::convex;
use super::members::{Family, Solution};
use crate::error::{Result, attempted};
use crate::implicit::certificate::identity::Identity;
use crate::implicit::certificate::{Certificate, Shape};
use crate::linalg::{Matrix, Vector};
use crate::poly::{Polynomial, monomial};

/// How far a solution is moved into the cones, relative to its size. The first nonzero one is what
/// the proof of definiteness needs, and the last would visibly change a fit.
const MARGINS: [f64; 9] = [0.0, 1e-13, 1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-6, 1e-4];
/// The size of the higher terms of a restated fit, against its own: well over their rounding.
const TRACE: f64 = 1e-11;

impl Family {
    /// The polynomial, moved by about a rounding error, and its certificate unless it is free. For
    /// a connected fit, the caller has still to prove that there is one piece.
    pub(crate) fn certify(&self, solution: &Solution) -> Result<(Polynomial, Option<Certificate>)> {
        if self.identity.shape == Shape::Free {
            return Ok((self.polynomial(solution)?, None));
        }
        self.prove(&self.coefficients(solution), &self.monomial_grams(solution)?)
    }

    /// The same for a member of a lower degree's family.
    pub(crate) fn certify_lower(
        &self,
        lower: &Self,
        solution: &Solution,
    ) -> Result<(Polynomial, Option<Certificate>)> {
        let (coefficients, grams) = self.padded(lower, solution)?;
        self.prove(&coefficients, &grams)
    }

    /// A member of a lower degree's family, as a member of this one.
    pub(crate) fn raised(&self, lower: &Self, solution: &Solution) -> Result<Solution> {
        let (coefficients, grams) = self.padded(lower, solution)?;
        Ok(Solution { focus: solution.focus, ..self.member(&coefficients, &grams)? })
    }

    /// Its coefficients and Gram matrices in monomials. The lower degree's come first in each list,
    /// and a trace of an inner member supplies the rest.
    fn padded(&self, lower: &Self, solution: &Solution) -> Result<(Vector, Vec<Matrix>)> {
        let given = lower.coefficients(solution);
        let inner = self.coefficients(&self.interior);
        let amount = TRACE * given.amax() / inner.amax();
        let coefficients = given.resize_vertically(inner.len(), 0.0) + inner * amount;
        let padded = |(gram, inner): (Matrix, Matrix)| {
            gram.resize(inner.nrows(), inner.nrows(), 0.0) + inner * amount
        };
        let pairs =
            lower.monomial_grams(solution)?.into_iter().zip(self.monomial_grams(&self.interior)?);
        Ok((coefficients, pairs.map(padded).collect()))
    }

    /// From the coefficients, and the Gram matrices in monomials.
    fn prove(&self, given: &Vector, grams: &[Matrix]) -> Result<(Polynomial, Option<Certificate>)> {
        let Identity { shape, dimension, degree, .. } = self.identity;
        for margin in MARGINS {
            let (coefficients, entries) = self.with_margin(given.clone(), grams.to_vec(), margin);
            let polynomial = Polynomial::new(dimension, degree, coefficients)?;
            let certificate = Certificate::new(&self.identity, &entries);
            if attempted(certificate.prove_identity(&polynomial))?.is_some() {
                return Ok((polynomial, Some(certificate)));
            }
        }
        fail!(NotCertified, "the {shape} fit of degree {degree} cannot be proven; lower the degree")
    }

    /// The Gram matrices in the monomial basis, as a certificate states them.
    fn monomial_grams(&self, solution: &Solution) -> Result<Vec<Matrix>> {
        let mut grams = solution.grams.clone();
        if let Some(surplus) = &self.equations.surplus {
            let wanted = &self.left * self.coefficients(solution);
            grams[0] += surplus.correction(&self.equations.cones[0], wanted, &solution.grams[0])?;
        }
        self.to_monomials.iter().zip(&grams).map(|(map, gram)| congruent(map, gram)).collect()
    }

    /// The coefficients and the entries of the Gram matrices, `margin` further into the cones.
    fn with_margin(
        &self,
        mut coefficients: Vector,
        mut grams: Vec<Matrix>,
        margin: f64,
    ) -> (Vec<f64>, Vec<Vec<f64>>) {
        let is_convex = self.identity.shape == Shape::Convex;
        if is_convex {
            // Not every Gram matrix belongs to a Hessian, so a whole member is added.
            let (member, gram) = convex::member(&self.identity);
            let amount = margin * grams[0].trace() / gram.trace();
            coefficients += member * amount;
            grams[0] += gram * amount;
        } else {
            grams.iter_mut().for_each(|it| it.set_diagonal(&(it.diagonal() * (1.0 + margin))));
        }
        let entries: Vec<Vec<f64>> = grams.into_iter().map(|gram| gram.data.into()).collect();
        if !is_convex {
            self.match_squares(coefficients.as_mut_slice(), &entries);
        }
        (coefficients.data.into(), entries)
    }

    /// Sets the bound coefficients to what the sums of squares give.
    fn match_squares(&self, coefficients: &mut [f64], grams: &[Vec<f64>]) {
        let identity = &self.identity;
        let residual = identity.residual(coefficients, grams);
        let exponents = monomial::exponents(identity.dimension, identity.degree);
        for (coefficient, exponent) in coefficients.iter_mut().zip(exponents) {
            let (term, factor) = identity.left_side(exponent)[0];
            if factor > 0 {
                *coefficient -= residual[identity.row(term)] / f64::from(factor);
            }
        }
    }
}
