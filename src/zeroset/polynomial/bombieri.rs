//! The inner product of polynomials that rotation keeps, and the sizes and axes that it finds.
//!
//! For forms of one degree, `⟨a, b⟩ = Σ a[e]·b[e] / multinomial(e)`, and `|a(x)| ≤ ‖a‖·|x|ᵈ`
//! (Beauzamy, Bombieri, Enflo and Montgomery, *Products of polynomials in many variables*, 1990).

use std::array::from_fn;

use crate::error::Result;
use crate::geometry::Frame;
use crate::geometry::vector::{self, IDENTITY, Matrix3};
use crate::linalg::{Matrix, symmetric_eigen};
use crate::poly::{Exponent, Polynomial, monomial};

/// A shape is given axes of its own if it is this many times longer than wide, along a diagonal.
/// Below that, the extra cells cost less than the digits that new axes lose.
const SLENDER: f64 = 6.0;
/// Below this ratio of eigenvalues, the top degree is taken to be constant along some direction,
/// as a cylinder's is.
const DEGENERATE: f64 = 1e-14;

/// One over the multinomial coefficient of a monomial.
pub(super) fn weight([i, j, k]: Exponent) -> f64 {
    let share = |n: usize, k: usize| (1..=k).map(|i| i as f64 / (n + i) as f64).product::<f64>();
    share(i, j) * share(i + j, k)
}

/// The product of two polynomials' parts of one degree.
pub(crate) fn product(a: &Polynomial, b: &Polynomial, degree: usize) -> f64 {
    let part = a.terms().filter(|term| monomial::degree(term.0) == degree);
    part.map(|(exponent, value)| weight(exponent) * value * b.coefficient(exponent)).sum()
}

/// The radius past which the top degree outweighs each lower one.
pub(crate) fn natural_size(polynomial: &Polynomial) -> f64 {
    let largest = polynomial.coefficients().iter().fold(0.0, |most, entry| entry.abs().max(most));
    let mut squares = vec![0.0; polynomial.degree() + 1];
    let mut top = 0;
    for (exponent, coefficient) in polynomial.terms().filter(|term| term.1 != 0.0) {
        top = monomial::degree(exponent);
        squares[top] += weight(exponent) * (coefficient / largest).powi(2);
    }
    (0..top).map(|k| (squares[k] / squares[top]).powf(0.5 / (top - k) as f64)).fold(0.0, f64::max)
}

/// A polynomial in new local coordinates.
pub(crate) struct Restated {
    pub frame: Frame,
    pub polynomial: Polynomial,
    /// The relative error that the change adds.
    pub accuracy: f64,
}

/// Coordinates in which a slender, slanting shape is about round. Cells along the old axes would
/// have to be as small as it is thin.
pub(crate) fn rounder(frame: &Frame, polynomial: &Polynomial) -> Result<Option<Restated>> {
    let dimension = polynomial.dimension();
    let degree = polynomial.degree();
    if degree < 2 {
        return Ok(None);
    }

    // The shape is long where the top degree changes slowly.
    let slopes =
        (0..dimension).map(|axis| polynomial.derivative(axis)).collect::<Result<Vec<_>>>()?;
    let gram =
        Matrix::from_fn(dimension, dimension, |a, b| product(&slopes[a], &slopes[b], degree - 1));
    let shortness = |square: f64| square.powf(0.5 / degree as f64);
    let (values, vectors) = symmetric_eigen(gram.clone())?;
    let least = values[0];
    let most = values[dimension - 1];
    // An axis that is already one of the coordinates needs no turning.
    if least <= DEGENERATE * most || shortness(gram.diagonal().min() / least) < SLENDER {
        return Ok(None);
    }

    // Turn to the eigenvectors, and stretch the short ones.
    let axis = |k: usize| from_fn(|row| vectors.get((row, k)).copied().unwrap_or(IDENTITY[k][row]));
    let factor = |k: usize| values.get(k).map_or(1.0, |value| shortness(value / least));
    let forward: Matrix3 = from_fn(|k| vector::scale(axis(k), factor(k)));
    let backward = vector::transpose(&from_fn(|k| vector::scale(axis(k), 1.0 / factor(k))));
    Ok(Some(Restated {
        frame: Frame::new(dimension, [0.0; 3], vector::multiply(&forward, frame.matrix()))?,
        polynomial: polynomial.substitute(&backward, [0.0; 3])?,
        accuracy: f64::EPSILON * (most / least).sqrt(),
    }))
}
