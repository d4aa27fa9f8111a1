//! Values and derivatives of a model, in the caller's units.

use super::fourier::Order;
use super::model::Implicit;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::number::times_power_of_two;
use crate::geometry::finite::all_finite;
use crate::geometry::{Jet, Points, to_point, vector};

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
        let [_] = self.form.polynomials() else {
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
        let [polynomial] = self.form.polynomials() else { return false };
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
        let polynomial = self.polynomial(control)?;
        let dimension = self.dimension();
        let chunk = self.form.task_sizes(dimension).plain;
        let outputs = values.chunks_mut(chunk).zip(gradients.chunks_mut(chunk * dimension));
        let outcome = control.map(outputs.enumerate(), |(task, (values, gradients)), _| {
            let points = points.slice(task * chunk..task * chunk + values.len());
            let finite = polynomial.values_and_gradients(&self.frame, points, values, gradients);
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
        let mut normals = match self.form.polynomials() {
            [_] => self.gradients(points, control)?.1,
            // A direction does not need the power of two, which might overflow.
            [] => {
                let slopes =
                    self.scaled_jets(points, Order::Gradient, control, |jet, _| jet.gradient)?;
                let finite = slopes.iter().take_while(|slope| all_finite(*slope)).count();
                check_range(finite == slopes.len(), || finite)?;
                let entries = 0..slopes.len() * dimension;
                memory::collect(entries.map(|at| slopes[at / dimension][at % dimension]))?
            }
            _ => fail!(Unavailable, "a space curve has no single normal; take one equation"),
        };
        for (at, normal) in normals.chunks_exact_mut(dimension).enumerate() {
            control.check_at(at)?;
            let unit = vector::unit(to_point(normal)).unwrap_or_default();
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
        let chunk = self.form.task_sizes(self.dimension()).values;
        let outcome =
            control.map(values.chunks_mut(chunk).enumerate(), |(task, values), control| {
                let points = points.slice(task * chunk..task * chunk + values.len());
                self.form.values(&self.frame, points, values, control)
            });
        outcome.map(drop)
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
        let chunk = self.form.task_sizes(self.dimension()).jets;
        control.map_chunks(points.len(), chunk, |range, control| {
            let local: Vec<_> =
                points.slice(range).iter().map(|point| self.frame.to_local(point)).collect();
            let jets = self.form.jets(&local, order, control)?;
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
