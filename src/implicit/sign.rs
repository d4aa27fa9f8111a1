//! The proven sign of a polynomial at a point.
//!
//! Let |f| be the polynomial with the magnitudes of the coefficients. Horner's rule errs by at most
//! `(2·degree + 8)·ε·|f|(|x|)` (Higham, *Accuracy and Stability of Numerical Algorithms*, 5.1), and
//! an error e in the local coordinates adds at most `e·∇|f|(|x| + 2e)`. A value that clears both has
//! the true sign. Any other is computed again in rational arithmetic.

use crate::control::Control;
use crate::error::Result;
use crate::exact::number::{binary_value, decimal_value};
use crate::geometry::{Frame, Point, Points, to_point, vector};
use crate::poly::rational::{AffineMap, RationalPolynomial};
use crate::poly::{IntegerPolynomial, Polynomial, monomial};

/// Added to every magnitude in an error bound, to cover underflow.
const UNDERFLOW: f64 = 1e-290;
/// Word products that one exact sign may take, about 30 ms. Past that the answer is 0.
const EXACT_BUDGET: usize = 1 << 25;

/// The sign of one equation: in doubles where an error bound allows, else exactly.
#[derive(Debug)]
pub(crate) struct SignTest {
    rounded: Polynomial,
    /// The polynomial with the magnitudes of the coefficients, which bounds every error.
    magnitudes: Polynomial,
    truth: RationalPolynomial,
    /// Whether `truth` is an exact equation, in the caller's coordinates.
    in_world: bool,
}

/// A bound on the error of each local coordinate: from rounding and, if `decimal`, from reading
/// the point as its decimal spelling.
pub(super) fn local_error(frame: &Frame, point: Point, decimal: bool) -> Point {
    let offset = vector::sub(point, frame.origin());
    let reading = if decimal { f64::EPSILON } else { 0.0 };
    let error: Point = std::array::from_fn(|k| {
        4.0 * f64::EPSILON * offset[k].abs() + reading * (point[k].abs() + f64::MIN_POSITIVE)
    });
    vector::add(vector::apply_absolute(frame.matrix(), error), [UNDERFLOW; 3])
}

impl SignTest {
    /// The test of a stored polynomial in `frame`, or of the exact equation that it stands for.
    pub(super) fn new(
        stored: &Polynomial,
        exact: Option<&IntegerPolynomial>,
        frame: &Frame,
        control: &Control,
    ) -> Result<Self> {
        // Rounded afresh, since the doubles of a loaded file come with no error bound.
        let (rounded, truth) = match exact {
            Some(exact) => (round_in_frame(exact, frame, control)?, exact.clone().into()),
            None => (stored.clone(), stored.into()),
        };
        let magnitudes = rounded.map(|coefficient| coefficient.abs() + UNDERFLOW)?;
        Ok(Self { rounded, magnitudes, truth, in_world: exact.is_some() })
    }

    pub(super) fn signs(
        &self,
        frame: &Frame,
        points: Points,
        control: &Control,
    ) -> Result<Vec<i8>> {
        let dimension = points.dimension();
        let count = points.len();
        let mut values = vec![0.0; count];
        self.rounded.values(frame, points, &mut values);

        // Bound the polynomial and its slope as far out as the true point may be.
        let errors: Vec<_> =
            points.iter().map(|point| local_error(frame, point, self.in_world)).collect();
        let mut reaches = Vec::with_capacity(count * dimension);
        for (point, error) in points.iter().zip(&errors) {
            let local = frame.to_local(point);
            // `min` also turns the NaN of an overflow into a reach that overflows the bound.
            reaches.extend((0..dimension).map(|k| (local[k].abs() + 2.0 * error[k]).min(f64::MAX)));
        }
        let mut sizes = vec![0.0; count];
        let mut slopes = vec![0.0; count * dimension];
        self.magnitudes.values_and_gradients(
            &Frame::identity(dimension)?,
            Points::new(&reaches, dimension)?,
            &mut sizes,
            &mut slopes,
        );

        // Horner's rule rounds at most 2·degree + 3 times on the way from any coefficient.
        let rounding = (2 * self.rounded.degree() + 8) as f64 * f64::EPSILON;
        let sign = |at: usize| {
            let drift = vector::dot(errors[at], to_point(&slopes[at * dimension..][..dimension]));
            if values[at].is_finite() && values[at].abs() > rounding * sizes[at] + drift {
                return Ok(values[at].signum() as i8);
            }
            control.check()?;
            Ok(self.exact_sign(frame, points.get(at)).unwrap_or(0))
        };
        (0..count).map(sign).collect()
    }

    fn exact_sign(&self, frame: &Frame, point: Point) -> Option<i8> {
        let binary = point.map(binary_value);
        if !self.in_world {
            return self.truth.sign_at(&AffineMap::to_local(frame).apply(&binary), EXACT_BUDGET);
        }
        let sign = self.truth.sign_at(&binary, EXACT_BUDGET)?;
        (sign == self.truth.sign_at(&point.map(decimal_value), EXACT_BUDGET)?).then_some(sign)
    }
}

/// A positive multiple of an exact equation, in local coordinates, correctly rounded.
pub(super) fn round_in_frame(
    equation: &IntegerPolynomial,
    frame: &Frame,
    control: &Control,
) -> Result<Polynomial> {
    monomial::check_degree(frame.dimension(), equation.degree())?;
    let to_world = AffineMap::to_local(frame).inverse()?;
    let local = RationalPolynomial::from(equation.clone()).compose(&to_world, control)?;
    local.normalized().rounded(frame.dimension(), control)
}
