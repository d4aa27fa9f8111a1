//! Which side of the zero set a point is on, never wrongly.

use super::model::round_in_frame;
use super::{Form, Implicit};
use crate::control::Control;
use crate::error::Result;
use crate::exact::number::{binary_value, decimal_value};
use crate::geometry::{Frame, Point, Points, vector};
use crate::poly::Polynomial;
use crate::poly::batch::Evaluator;
use crate::poly::rational::{AffineMap, RationalPolynomial};

/// Added to every magnitude in an error bound, to cover underflow.
const UNDERFLOW: f64 = 1e-290;
/// Word products that one exact sign may take, about 30 ms. Past that the answer is 0.
const EXACT_BUDGET: usize = 1 << 25;

/// The sign of one equation: in doubles where an error bound allows, else exactly.
#[derive(Debug)]
pub(crate) struct SideTest {
    values: Evaluator,
    /// The polynomial with the magnitudes of the coefficients, which bounds every error.
    magnitudes: Evaluator,
    degree: usize,
    truth: RationalPolynomial,
    /// Whether `truth` is an exact equation, in the caller's coordinates.
    in_world: bool,
}

impl Implicit {
    /// For each point, −1 inside, 1 outside, and 0 on the zero set or too near it to tell.
    ///
    /// A nonzero answer is proven. A model with an exact equation follows that equation, and
    /// answers 0 where a point's binary and shortest decimal readings disagree. A space curve has
    /// no inside, so it gives 0 or 1.
    pub fn sides(&self, points: Points, control: &Control) -> Result<Vec<i8>> {
        points.expect_dimension(self.dimension())?;
        let tests = self.side_tests.try_get(|| {
            (0..self.form.polynomials().len())
                .map(|index| SideTest::new(self, index, control))
                .collect()
        })?;
        control.map_chunks(points.len(), self.chunk(), |range, control| {
            let points = points.slice(range);
            match &self.form {
                Form::Polynomial(_) => tests[0].signs(&self.frame, points, control),
                Form::Fourier(form) => Ok(points
                    .iter()
                    .map(|point| {
                        form.side(
                            self.frame.to_local(point),
                            vector::norm(local_error(&self.frame, point, false)),
                        )
                    })
                    .collect()),
                Form::System(_) => {
                    tests.iter().try_fold(vec![0; points.len()], |off: Vec<i8>, test| {
                        let signs = test.signs(&self.frame, points, control)?;
                        Ok(off.iter().zip(signs).map(|(off, sign)| sign.abs().max(*off)).collect())
                    })
                }
            }
        })
    }
}

/// A bound on the error of each local coordinate: from rounding and, if `decimal`, from reading
/// the point as its decimal spelling.
fn local_error(frame: &Frame, point: Point, decimal: bool) -> Point {
    let offset = vector::sub(point, frame.origin());
    let reading = if decimal { f64::EPSILON } else { 0.0 };
    let error: Point = std::array::from_fn(|k| {
        4.0 * f64::EPSILON * offset[k].abs() + reading * (point[k].abs() + f64::MIN_POSITIVE)
    });
    frame.matrix().map(|row| vector::dot(row.map(f64::abs), error) + UNDERFLOW)
}

impl SideTest {
    fn new(model: &Implicit, index: usize, control: &Control) -> Result<Self> {
        let stored = &model.form.polynomials()[index];
        let exact = model.exact.get(index);
        // Rounded afresh, since the doubles of a loaded file come with no error bound.
        let (rounded, truth) = match exact {
            Some(exact) => (round_in_frame(exact, &model.frame, control)?, exact.clone().into()),
            None => (stored.clone(), stored.into()),
        };
        let magnitudes =
            rounded.coefficients().iter().map(|coefficient| coefficient.abs() + UNDERFLOW);
        let magnitudes =
            Polynomial::new(rounded.dimension(), rounded.degree(), magnitudes.collect())?;
        let (values, magnitudes) = (Evaluator::new(&rounded), Evaluator::new(&magnitudes));
        Ok(Self { values, magnitudes, degree: rounded.degree(), truth, in_world: exact.is_some() })
    }

    fn signs(&self, frame: &Frame, points: Points, control: &Control) -> Result<Vec<i8>> {
        let (dimension, count) = (points.dimension(), points.len());
        let mut values = vec![0.0; count];
        self.values.values(frame, points, &mut values);

        let errors: Vec<_> =
            points.iter().map(|point| local_error(frame, point, self.in_world)).collect();
        let mut reaches = Vec::with_capacity(count * dimension);
        for (point, error) in points.iter().zip(&errors) {
            let local = frame.to_local(point);
            // `min` also turns the NaN of an overflow into a reach that overflows the bound.
            reaches.extend((0..dimension).map(|k| (local[k].abs() + 2.0 * error[k]).min(f64::MAX)));
        }
        let (mut sizes, mut slopes) = (vec![0.0; count], vec![0.0; count * dimension]);
        let reaches = Points::new(&reaches, dimension)?;
        self.magnitudes.values_and_gradients(
            &Frame::identity(dimension)?,
            reaches,
            &mut sizes,
            &mut slopes,
        );

        // Horner's rule rounds at most 2·degree + 3 times on the way from any coefficient.
        let rounding = (2 * self.degree + 8) as f64 * f64::EPSILON;
        let sign = |at: usize| {
            let drift = vector::dot(
                errors[at],
                crate::geometry::to_point(&slopes[at * dimension..][..dimension]),
            );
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
