//! Values and derivatives of a model, in the caller's units.

use std::array::from_fn;

use super::fourier::Order;
use super::{Form, Implicit};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::number::times_power_of_two;
use crate::geometry::finite::all_finite;
use crate::geometry::{Frame, Jet, Point, Points, vector};
use crate::poly::batch::Evaluator;
use crate::poly::{Polynomial, monomial};

/// Coefficient-point products in one task: about a millisecond of scalar work.
const TASK_WORK: usize = 1 << 20;

impl Implicit {
    /// The value at each point. One too large for a double is an infinity of its sign.
    pub fn evaluate(&self, points: Points, control: &Control) -> Result<Vec<f64>> {
        let mut values = control.zeros(points.len())?;
        self.evaluate_into(points, &mut values, control)?;
        Ok(values)
    }

    /// The value at each point, and the gradients, interleaved like the points.
    pub fn gradients(&self, points: Points, control: &Control) -> Result<(Vec<f64>, Vec<f64>)> {
        let dimension = self.dimension();
        let Form::Polynomial(_) = self.form else {
            let jets = self.checked_jets(points, Order::Gradient, control)?;
            let values = memory::collect(jets.iter().map(|jet| jet.value))?;
            let slopes =
                (0..jets.len() * dimension).map(|at| jets[at / dimension].gradient[at % dimension]);
            return Ok((values, memory::collect(slopes)?));
        };
        points.expect_dimension(dimension)?;
        let mut values = control.zeros(points.len())?;
        let mut gradients = control.zeros(points.coordinates().len())?;
        self.gradients_into(points, &mut values, &mut gradients, control)?;
        Ok((values, gradients))
    }

    /// Whether this is a polynomial whose values and gradients cannot overflow at coordinates up
    /// to `reach`.
    pub(crate) fn is_tame_within(&self, reach: f64) -> bool {
        let Form::Polynomial(polynomial) = &self.form else { return false };
        let size = |numbers: &[f64]| 1.0 + numbers.iter().map(|number| number.abs()).sum::<f64>();
        let radius =
            size(self.frame.matrix().as_flattened()) * (reach + size(&self.frame.origin()));
        let degree = polynomial.degree() + 1;
        (size(polynomial.coefficients()) * radius.powi(degree as i32) * degree as f64).is_finite()
    }

    /// For a polynomial model alone. It fails by overflow, or by cancellation.
    pub(crate) fn gradients_into(
        &self,
        points: Points,
        values: &mut [f64],
        gradients: &mut [f64],
        control: &Control,
    ) -> Result<()> {
        let (dimension, chunk) = (self.dimension(), self.chunk());
        let outputs = values.chunks_mut(chunk).zip(gradients.chunks_mut(chunk * dimension));
        let outcome = control.map(outputs.enumerate(), |(task, (values, gradients)), _| {
            let points = points.slice(task * chunk..task * chunk + values.len());
            let finite =
                self.evaluators()[0].values_and_gradients(&self.frame, points, values, gradients);
            let good = |at: &usize| {
                values[*at].is_finite() && all_finite(&gradients[at * dimension..][..dimension])
            };
            check_range(finite, || task * chunk + (0..values.len()).take_while(good).count())
        });
        outcome.map(drop)
    }

    /// The value, gradient and Hessian at each point.
    pub fn jets(&self, points: Points, control: &Control) -> Result<Vec<Jet>> {
        self.checked_jets(points, Order::Hessian, control)
    }

    fn checked_jets(&self, points: Points, order: Order, control: &Control) -> Result<Vec<Jet>> {
        let jets = self.scaled_jets(points, order, control, |jet, exponent| {
            let scale = |entry| times_power_of_two(entry, exponent);
            Jet {
                value: scale(jet.value),
                gradient: jet.gradient.map(scale),
                hessian: jet.hessian.map(|row| row.map(scale)),
            }
        })?;
        for (at, jet) in jets.iter().enumerate() {
            control.check_at(at)?;
            let entries = jet.gradient.iter().chain(jet.hessian.as_flattened());
            check_range(entries.chain([&jet.value]).all(|entry| entry.is_finite()), || at)?;
        }
        Ok(jets)
    }

    /// The unit gradient at each point, interleaved like the points. It points outward, and is
    /// zero where the gradient is.
    pub fn normals(&self, points: Points, control: &Control) -> Result<Vec<f64>> {
        let dimension = self.dimension();
        let mut normals = match self.form {
            Form::System(_) => {
                fail!(Unavailable, "a space curve has no single normal; take one equation")
            }
            Form::Polynomial(_) => self.gradients(points, control)?.1,
            Form::Fourier(_) => {
                let slopes = self.scaled_jets(points, Order::Gradient, control, |jet, _| {
                    [jet.gradient[0], jet.gradient[1]]
                })?;
                let finite = slopes.iter().take_while(|slope| all_finite(*slope)).count();
                check_range(finite == slopes.len(), || finite)?;
                slopes.into_flattened()
            }
        };
        for (at, normal) in normals.chunks_exact_mut(dimension).enumerate() {
            control.check_at(at)?;
            let unit = vector::unit(crate::geometry::to_point(normal)).unwrap_or_default();
            normal.copy_from_slice(&unit[..dimension]);
        }
        Ok(normals)
    }

    /// For a polynomial model, this fails after the first write only by cancellation.
    pub(crate) fn evaluate_into(
        &self,
        points: Points,
        values: &mut [f64],
        control: &Control,
    ) -> Result<()> {
        points.expect_dimension(self.dimension())?;
        let chunk = self.chunk() * if let Form::Polynomial(_) = self.form { 16 } else { 1 };
        let outcome =
            control.map(values.chunks_mut(chunk).enumerate(), |(task, values), control| {
                let points = points.slice(task * chunk..task * chunk + values.len());
                match &self.form {
                    Form::Polynomial(_) => self.polynomial_values(0, points, values),
                    Form::Fourier(form) => {
                        let local: Vec<_> =
                            points.iter().map(|point| self.frame.to_local(point)).collect();
                        values.copy_from_slice(&form.values(&local, control)?);
                    }
                    Form::System(system) => {
                        let mut part = vec![0.0; values.len()];
                        values.fill(0.0);
                        for index in 0..system.len() {
                            self.polynomial_values(index, points, &mut part);
                            values
                                .iter_mut()
                                .zip(&part)
                                .for_each(|(sum, part)| *sum = sum.hypot(*part));
                        }
                    }
                }
                Ok(())
            });
        outcome.map(drop)
    }

    /// Points in one task.
    pub(super) fn chunk(&self) -> usize {
        let terms = self.equation_count() * monomial::count(self.dimension(), self.degree());
        (TASK_WORK / terms).clamp(1, 8192).next_multiple_of(64)
    }

    fn evaluators(&self) -> &[Evaluator] {
        self.evaluators.get(|| self.form.polynomials().iter().map(Evaluator::new).collect())
    }

    fn polynomial_values(&self, index: usize, points: Points, values: &mut [f64]) {
        if !self.evaluators()[index].values(&self.frame, points, values) {
            for (value, point) in
                values.iter_mut().zip(points.iter()).filter(|pair| !pair.0.is_finite())
            {
                *value = distant_value(&self.form.polynomials()[index], &self.frame, point);
            }
        }
    }

    /// Hands `finish` each jet, and the power of two by which it is still to be multiplied.
    fn scaled_jets<R: Send>(
        &self,
        points: Points,
        order: Order,
        control: &Control,
        finish: impl Fn(Jet, i64) -> R + Sync,
    ) -> Result<Vec<R>> {
        points.expect_dimension(self.dimension())?;
        let chunk = self.chunk() / if let Form::Fourier(_) = self.form { 16 } else { 4 };
        control.map_chunks(points.len(), chunk, |range, control| {
            let local: Vec<_> =
                points.slice(range).iter().map(|point| self.frame.to_local(point)).collect();
            let jets = match &self.form {
                Form::Polynomial(polynomial) => {
                    local.iter().map(|&at| (polynomial.jet(at), 0)).collect()
                }
                Form::Fourier(form) => form.jets(&local, order, control)?,
                Form::System(system) => {
                    local.iter().map(|&at| (length_jet(system, at), 0)).collect()
                }
            };
            let in_world =
                |(jet, exponent): &(Jet, i64)| finish(self.frame.jet_to_world(jet), *exponent);
            Ok(jets.iter().map(in_world).collect())
        })
    }
}

fn check_range(finite: bool, first_bad: impl FnOnce() -> usize) -> Result<()> {
    ensure!(
        finite,
        NotFinite,
        "points: the derivatives overflow at point {}; leave it out",
        first_bad()
    );
    Ok(())
}

/// The value where Horner's rule overflows: the parts of each degree are summed along the
/// direction of the point, so that infinities of opposite sign never meet.
fn distant_value(polynomial: &Polynomial, frame: &Frame, point: Point) -> f64 {
    /// Keeps a sum of many huge coefficients finite.
    const SHRINK: f64 = 1.0 / (1 << 20) as f64;
    let split = |a: Point| {
        let size = a.iter().fold(f64::MIN_POSITIVE, |size, entry| size.max(entry.abs()));
        (a.map(|entry| entry / size), size)
    };
    let (offset, length) = split(vector::step(vector::scale(point, 0.5), -0.5, frame.origin()));
    let (direction, stretch) = split(vector::apply(frame.matrix(), vector::scale(offset, 0.25)));
    let radius = (8.0 * length * stretch).min(f64::MAX);
    let mut parts = vec![0.0; polynomial.degree() + 1];
    for (exponent, coefficient) in polynomial.terms() {
        let power: f64 = (0..3).map(|axis| direction[axis].powi(exponent[axis] as i32)).product();
        parts[monomial::degree(exponent)] += SHRINK * coefficient * power;
    }
    parts.iter().rev().fold(0.0, |sum, part| sum * radius + part) / SHRINK
}

/// The jet of the root of the sum of squares. On the curve it has no derivatives; they are zero.
fn length_jet(system: &[Polynomial], point: Point) -> Jet {
    let jets: Vec<_> = system.iter().map(|polynomial| polynomial.jet(point)).collect();
    let value = jets.iter().fold(0.0, |length: f64, jet| length.hypot(jet.value));
    if value == 0.0 {
        return Jet::default();
    }
    let sum = |term: &dyn Fn(&Jet) -> f64| jets.iter().map(term).sum::<f64>();
    let gradient: Point = from_fn(|a| sum(&|jet| jet.value / value * jet.gradient[a]));
    let second = |a: usize, b: usize| {
        let squares = sum(&|jet| jet.gradient[a] * jet.gradient[b] + jet.value * jet.hessian[a][b]);
        (squares - gradient[a] * gradient[b]) / value
    };
    Jet { value, gradient, hessian: from_fn(|a| from_fn(|b| second(a, b))) }
}
