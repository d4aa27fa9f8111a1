//! The real roots of a polynomial along a whole line.

use super::equation::Equation;
use crate::geometry::{Point, vector};
use crate::solve::bracketed_root;

/// A polynomial along the line `base + s · direction`.
pub(in crate::query::measure) struct Restriction<'a> {
    equation: &'a Equation,
    base: Point,
    direction: Point,
    drift: f64,
    /// By ascending power, without the top ones that are only rounding error.
    coefficients: Vec<f64>,
    /// The error of each.
    errors: Vec<f64>,
}

/// The value of a polynomial, divided by `max(1, |s|)` to its degree so that it cannot overflow.
fn scaled_value(coefficients: &[f64], s: f64) -> f64 {
    if s.abs() <= 1.0 {
        return coefficients.iter().rev().fold(0.0, |sum, entry| sum * s + entry);
    }
    let reversed = coefficients.iter().fold(0.0, |sum, entry| sum / s + entry);
    if s < 0.0 && coefficients.len().is_multiple_of(2) { -reversed } else { reversed }
}

impl<'a> Restriction<'a> {
    /// `direction` is a unit vector, and `drift` how far rounding may have moved the line.
    pub fn new(equation: &'a Equation, base: Point, direction: Point, drift: f64) -> Self {
        let [mut coefficients, mut errors] = equation.restrict(base, direction, drift);
        let kept =
            coefficients.iter().zip(&errors).rposition(|(entry, error)| entry.abs() > *error);
        coefficients.truncate(kept.map_or(0, |top| top + 1));
        errors.truncate(coefficients.len());
        Self { equation, base, direction, drift, coefficients, errors }
    }

    /// Whether the value is within rounding of zero.
    pub fn vanishes(&self, s: f64) -> bool {
        let point = vector::step(self.base, s, self.direction);
        let (value, gradient) = self.equation.function.value_and_gradient(point);
        let slip = self.drift + 2.0 * f64::EPSILON * vector::norm(point);
        let direct = value.abs() <= self.equation.noise_at(point) + slip * vector::norm(gradient);
        (direct || !value.is_finite())
            && scaled_value(&self.coefficients, s).abs() <= scaled_value(&self.errors, s.abs())
    }

    /// The real roots in order, each with whether it is multiple. `None` if every point is one.
    ///
    /// A polynomial is monotone between the roots of its derivative, so each order brackets the
    /// next. A turning point whose value is rounding error is a multiple root.
    pub fn roots(&self) -> Option<Vec<(f64, bool)>> {
        let (top, lower) = self.coefficients.split_last()?;
        let degree = lower.len();
        let ratios = lower
            .iter()
            .enumerate()
            .map(|(k, entry)| (entry / top).abs().powf(1.0 / (degree - k) as f64));
        let limit = (2.5 * ratios.fold(f64::MIN_POSITIVE, f64::max)).min(f64::MAX.sqrt());
        let derive = |higher: &[f64]| -> Vec<f64> {
            higher
                .iter()
                .enumerate()
                .skip(1)
                .map(|(k, entry)| entry * k as f64 / higher.len() as f64)
                .collect()
        };
        let mut orders = vec![[self.coefficients.clone(), self.errors.clone()]];
        (1..degree)
            .for_each(|k| orders.push([derive(&orders[k - 1][0]), derive(&orders[k - 1][1])]));
        let mut roots = Vec::<(f64, bool)>::new();
        for (order, [coefficients, errors]) in orders.iter().enumerate().rev() {
            let value = |s: f64| scaled_value(coefficients, s);
            let is_root = |s: f64| {
                if order == 0 {
                    self.vanishes(s)
                } else {
                    value(s).abs() <= scaled_value(errors, s.abs())
                }
            };
            let turns =
                std::mem::take(&mut roots).into_iter().map(|root| (root.0, is_root(root.0)));
            let (mut from, mut from_is_root) = (-limit, false);
            for (to, to_is_root) in turns.chain([(limit, false)]) {
                match roots.last_mut() {
                    Some(last) if from_is_root && to_is_root => last.0 = 0.5 * (last.0 + to),
                    _ if to_is_root => roots.push((to, true)),
                    _ if !from_is_root && (value(from) < 0.0) != (value(to) < 0.0) => {
                        let root = wide_root(value, from, to);
                        roots.push((
                            if order == 0 { self.polish(root, from, to) } else { root },
                            false,
                        ));
                    }
                    _ => {}
                }
                (from, from_is_root) = (to, to_is_root);
            }
        }
        Some(roots)
    }

    /// A Newton step on the polynomial itself, which rounds less than its restriction.
    fn polish(&self, s: f64, from: f64, to: f64) -> f64 {
        let (value, gradient) =
            self.equation.function.value_and_gradient(vector::step(self.base, s, self.direction));
        Some(s - value / vector::dot(gradient, self.direction))
            .filter(|next| (from..to).contains(next))
            .unwrap_or(s)
    }
}

/// Narrows a bracket that may span many orders of magnitude before solving in it.
fn wide_root(value: impl Fn(f64) -> f64, mut a: f64, mut b: f64) -> f64 {
    let negative = value(a) < 0.0;
    while b - a > 4.0 * (1.0 + a.abs().min(b.abs())) {
        let middle = (0.5 * (a.asinh() + b.asinh())).sinh();
        *(if (value(middle) < 0.0) == negative { &mut a } else { &mut b }) = middle;
    }
    bracketed_root(value, a, b)
}
