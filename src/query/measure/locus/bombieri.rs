//! The inner product of polynomials that rotation keeps, and the axes that it finds in one.

use std::array::from_fn;

use crate::error::Result;
use crate::geometry::Frame;
use crate::geometry::vector::{self, IDENTITY, Matrix3};
use crate::linalg::{Matrix, symmetric_eigen};
use crate::poly::{Exponent, Polynomial, monomial};

/// A shape is given axes of its own if it is this many times longer than wide, along a diagonal.
const SLENDER: f64 = 6.0;
/// Below this ratio of eigenvalues, the top degree is taken to be constant along some direction.
const DEGENERATE: f64 = 1e-14;

/// One over the multinomial coefficient of a monomial.
pub(super) fn weight([i, j, k]: Exponent) -> f64 {
    let share = |n: usize, k: usize| (1..=k).map(|i| i as f64 / (n + i) as f64).product::<f64>();
    share(i, j) * share(i + j, k)
}

/// The product of two polynomials' parts of one degree.
pub(in crate::query::measure) fn product(a: &Polynomial, b: &Polynomial, degree: usize) -> f64 {
    let part = a.terms().filter(|term| monomial::degree(term.0) == degree);
    part.map(|(exponent, value)| weight(exponent) * value * b.coefficient(exponent)).sum()
}

/// A frame and polynomial in which a slender, slanting shape is about round, with the relative
/// error that the change adds. Cells along the old axes would have to be as small as it is thin.
pub(super) fn rounder(
    frame: &Frame,
    polynomial: &Polynomial,
) -> Result<Option<(Frame, Polynomial, f64)>> {
    let (dimension, degree) = (polynomial.dimension(), polynomial.degree());
    if degree < 2 {
        return Ok(None);
    }
    let slopes =
        (0..dimension).map(|axis| polynomial.derivative(axis)).collect::<Result<Vec<_>>>()?;
    let gram =
        Matrix::from_fn(dimension, dimension, |a, b| product(&slopes[a], &slopes[b], degree - 1));
    let shortness = |square: f64| square.powf(0.5 / degree as f64);
    let (values, vectors) = symmetric_eigen(gram.clone())?;
    let (least, most) = (values[0], values[dimension - 1]);
    // An axis that is already one of the coordinates needs no turning.
    if least <= DEGENERATE * most || shortness(gram.diagonal().min() / least) < SLENDER {
        return Ok(None);
    }
    let axis = |k: usize| from_fn(|row| vectors.get((row, k)).copied().unwrap_or(IDENTITY[k][row]));
    let factor = |k: usize| values.get(k).map_or(1.0, |value| shortness(value / least));
    let forward: Matrix3 = from_fn(|k| vector::scale(axis(k), factor(k)));
    let backward = vector::transpose(&from_fn(|k| vector::scale(axis(k), 1.0 / factor(k))));
    let frame = Frame::new(dimension, [0.0; 3], vector::multiply(&forward, frame.matrix()))?;
    Ok(Some((
        frame,
        polynomial.substitute(&backward, [0.0; 3])?,
        f64::EPSILON * (most / least).sqrt(),
    )))
}
