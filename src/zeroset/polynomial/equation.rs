//! One polynomial, with bounds on its rounding.
//!
//! Horner's rule and synthetic division both err by about `(degree + dimension)·ε·|f|(|x|)`, where
//! |f| has the magnitudes of the coefficients. That polynomial is called the noise.

use std::array::from_fn;

use super::taylor::Taylor;
use super::{bombieri, survey};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Interval, Jet, Point};
use crate::poly::{Polynomial, monomial};
use crate::topology::Survey;
use crate::zeroset::function::{
    Cost, Enclosure, Expansion, FarField, ImplicitFunction, Line, LinePiece,
};
use crate::zeroset::units::power_of_two;

/// Fewer points than this are quicker one by one than as a padded SIMD block.
const LEAST_BATCH: usize = 4;

pub(crate) struct Equation {
    /// As it was given. Proofs use it, since scaling may lose a subnormal coefficient.
    given: Polynomial,
    /// Scaled by a power of two, and without vanishing top degrees.
    polynomial: Polynomial,
    noise: Polynomial,
    taylor: Taylor,
    /// Each monomial's weight in the Bombieri norm.
    weights: Vec<f64>,
    identity: Frame,
}

impl Equation {
    /// `accuracy` is the relative error of the coefficients, beyond rounding.
    pub fn new(given: &Polynomial, accuracy: f64) -> Result<Self> {
        let dimension = given.dimension();
        let nonzero = given.terms().filter(|term| term.1 != 0.0);
        let degree = nonzero.map(|term| monomial::degree(term.0)).max().unwrap_or(0);
        let kept = &given.coefficients()[..monomial::count(dimension, degree)];
        let scale = power_of_two(kept.iter().fold(0.0, |most, entry| entry.abs().max(most)));
        let scaled = kept.iter().map(|entry| entry / scale).collect();
        let polynomial = Polynomial::new(dimension, degree, scaled)?;
        let rounding = accuracy + (degree + dimension) as f64 * f64::EPSILON;
        let taylor = Taylor::new(dimension, degree);
        Ok(Self {
            given: given.clone(),
            noise: polynomial.map(|coefficient| coefficient.abs() * rounding)?,
            polynomial,
            weights: taylor.exponents.iter().copied().map(bombieri::weight).collect(),
            taylor,
            identity: Frame::identity(dimension)?,
        })
    }

    fn enclose_all<const N: usize>(&self, cells: [Bounds; N]) -> [Enclosure; N] {
        self.taylor.enclose(self.polynomial.coefficients(), self.noise.coefficients(), cells)
    }
}

impl ImplicitFunction for Equation {
    fn dimension(&self) -> usize {
        self.polynomial.dimension()
    }

    fn value(&self, point: Point) -> f64 {
        self.polynomial.value(point)
    }

    fn value_and_gradient(&self, point: Point) -> (f64, Point) {
        self.polynomial.value_and_gradient(point)
    }

    fn jet(&self, point: Point) -> Jet {
        self.polynomial.jet(point)
    }

    fn values(&self, points: &[Point]) -> Vec<f64> {
        self.polynomial.values_at(&self.identity, points)
    }

    fn values_and_gradients(&self, points: &[Point]) -> Vec<(f64, Point)> {
        if points.len() < LEAST_BATCH {
            return points.iter().map(|&point| self.value_and_gradient(point)).collect();
        }
        self.polynomial.tangents(&self.identity, points.iter().copied())
    }

    fn noise_at(&self, point: Point) -> f64 {
        self.noise.value(point.map(f64::abs))
    }

    fn cost(&self) -> Cost {
        let terms = self.polynomial.coefficients().len();
        Cost { value: terms, enclosure: 100 + terms * (4 + self.polynomial.degree() * 2 / 3) }
    }

    fn is_analytic(&self) -> bool {
        true
    }

    fn enclose(&self, cell: &Bounds) -> Enclosure {
        let [enclosure] = self.enclose_all([*cell]);
        enclosure
    }

    fn enclose_halves(&self, cell: &Bounds) -> Vec<Enclosure> {
        let halves: Vec<Bounds> = cell.octants().collect();
        match halves.len() {
            8 => self.enclose_all::<8>(from_fn(|k| halves[k])).into(),
            4 => self.enclose_all::<4>(from_fn(|k| halves[k])).into(),
            _ => halves.iter().map(|half| self.enclose(half)).collect(),
        }
    }

    fn expand(&self, centre: Point) -> Expansion {
        let dimension = self.dimension();
        let terms = self.taylor.expand(self.polynomial.coefficients(), centre);

        // The Bombieri norm of each degree bounds that part on the unit ball.
        let mut squares = vec![0.0; self.polynomial.degree() + 1];
        for ((exponent, term), weight) in
            self.taylor.exponents.iter().zip(&terms).zip(&self.weights)
        {
            squares[monomial::degree(*exponent)] += weight * term * term;
        }

        let term_of = |axes: &[usize]| {
            if axes.iter().any(|&axis| axis >= dimension) {
                return 0.0;
            }
            let exponent = from_fn(|k| axes.iter().filter(|&&axis| axis == k).count());
            terms.get(monomial::index(dimension, exponent)).copied().unwrap_or(0.0)
        };
        let second = |a, b| if a == b { 2.0 * term_of(&[a, a]) } else { term_of(&[a, b]) };
        let jet = Jet {
            value: terms[0],
            gradient: from_fn(|a| term_of(&[a])),
            hessian: from_fn(|a| from_fn(|b| second(a, b))),
        };
        Expansion {
            jet,
            norms: squares.into_iter().map(f64::sqrt).collect(),
            radius: f64::INFINITY,
        }
    }

    fn restrict(&self, line: &Line) -> Vec<LinePiece> {
        // Expand about the base. Its drift moves each term by the derivative of the one above.
        let terms = self.taylor.expand(self.polynomial.coefficients(), line.base);
        let mut noise = self.taylor.expand(self.noise.coefficients(), line.base.map(f64::abs));
        for axis in 0..3 {
            for &[lower, higher] in &self.taylor.steps[axis] {
                let power = self.taylor.exponents[higher as usize][axis] as f64;
                noise[lower as usize] += line.drift * power * terms[higher as usize].abs();
            }
        }

        // Sum each degree along the direction, which rounding may have turned.
        let powers = line.direction.map(|entry| self.taylor.powers(entry));
        let widest =
            line.direction.map(|entry| self.taylor.powers(entry.abs() + 4.0 * f64::EPSILON));
        let mut coefficients = vec![0.0; self.polynomial.degree() + 1];
        let mut errors = coefficients.clone();
        for (index, &[i, j, k]) in self.taylor.exponents.iter().enumerate() {
            let factor = powers[0][i] * powers[1][j] * powers[2][k];
            let turned = widest[0][i] * widest[1][j] * widest[2][k] - factor.abs();
            coefficients[i + j + k] += factor * terms[index];
            errors[i + j + k] += 2.0 * factor.abs() * noise[index] + turned * terms[index].abs();
        }
        let range = Interval { lower: f64::NEG_INFINITY, upper: f64::INFINITY };
        vec![LinePiece { range, origin: 0.0, scale: 1.0, coefficients, errors }]
    }

    fn far_field(&self) -> FarField<'_> {
        FarField::Polynomial(&self.polynomial)
    }

    fn survey(
        &self,
        frame: &Frame,
        bounds: &Bounds,
        max_cells: usize,
        control: &Control,
    ) -> Result<Survey> {
        survey::in_frame(&self.given, frame, bounds, max_cells, control)
    }
}
