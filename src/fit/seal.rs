//! From a solution in doubles to a polynomial and a certificate that are proven to agree.

use super::cone::congruent;
use super::convex;
use super::family::{Family, Solution};
use crate::error::{Result, attempted};
use crate::implicit::certificate::identity::Identity;
use crate::implicit::certificate::{Certificate, Shape};
use crate::linalg::Matrix;
use crate::poly::{Polynomial, monomial};

/// How far a solution is moved into the cones, relative to its size, until the proof holds.
const MARGINS: [f64; 9] = [0.0, 1e-13, 1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-6, 1e-4];

impl Family {
    /// The polynomial, moved by about a rounding error, and its certificate unless it is free. For
    /// a connected fit, the caller has still to prove that there is one piece.
    pub(crate) fn seal(&self, solution: &Solution) -> Result<(Polynomial, Option<Certificate>)> {
        let Identity { shape, dimension, degree, .. } = self.identity;
        if shape == Shape::Free {
            return Ok((self.polynomial(solution)?, None));
        }
        let mut grams = solution.grams.clone();
        if let Some(surplus) = &self.surplus {
            let wanted = &surplus.left * self.coefficients(solution);
            grams[0] += surplus.correction(&self.cones[0], wanted, &solution.grams[0])?;
        }
        for (gram, cone) in grams.iter_mut().zip(&self.cones) {
            *gram = congruent(&cone.to_monomials, gram)?;
        }
        for margin in MARGINS {
            let (mut coefficients, mut grams) = (self.coefficients(solution), grams.clone());
            if shape == Shape::Convex {
                // Not every Gram matrix belongs to a Hessian, so a whole member is added.
                let (member, gram) = convex::member(&self.identity);
                let amount = margin * grams[0].trace() / gram.trace();
                coefficients += member * amount;
                grams[0] += gram * amount;
            } else {
                grams.iter_mut().for_each(|it| it.set_diagonal(&(it.diagonal() * (1.0 + margin))));
            }
            let grams: Vec<Vec<f64>> = grams.into_iter().map(|it: Matrix| it.data.into()).collect();
            let mut coefficients: Vec<f64> = coefficients.data.into();
            if shape != Shape::Convex {
                self.match_squares(&mut coefficients, &grams);
            }
            let polynomial = Polynomial::new(dimension, degree, coefficients)?;
            let certificate = Certificate::new(&self.identity, &grams);
            if attempted(certificate.prove_identity(&polynomial))?.is_some() {
                return Ok((polynomial, Some(certificate)));
            }
        }
        fail!(NotCertified, "the {shape} fit of degree {degree} cannot be proven; lower the degree")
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
