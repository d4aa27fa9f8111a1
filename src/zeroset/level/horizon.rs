//! Whether a zero set reaches infinity.
//!
//! Infinity is seen through one projective chart per axis. In the chart of x, the polynomial is
//! `wᵈ·f(1/w, y/w, z/w)`, and the points beyond the cube of half-width `1/depth` whose largest
//! coordinate is x have `|w| < depth` and `|y|, |z| ≤ 1`. So if no chart has a zero in that thin box,
//! the zero set lies in the cube. If the top degree takes both signs on `w = 0`, it is unbounded.

use std::collections::VecDeque;

use super::set::LevelSet;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::Bounds;
use crate::poly::{Polynomial, monomial};
use crate::zeroset::function::FarField;
use crate::zeroset::polynomial::bombieri;
use crate::zeroset::units::MAX_COORDINATE;

/// Multiplications spent on showing that the zero set has no point at infinity.
const WORK: usize = 200_000_000;
/// Cheap boxes between two polls of the control.
const POLL: usize = 64;

pub(super) enum Horizon {
    /// No zero lies outside the cube of this half-width.
    Clear(f64),
    Crossed,
    /// The top degree touches zero, as that of `x⁴ + y² − 1` does. This is the half-width that the
    /// coefficients suggest.
    Unknown(f64),
}

impl LevelSet {
    pub(super) fn horizon(&self, control: &Control) -> Result<Horizon> {
        let mut polynomials = Vec::new();
        for equation in &self.equations {
            match equation.far_field() {
                FarField::ZeroFree(half) => return Ok(Horizon::Clear(half)),
                FarField::Polynomial(polynomial) => polynomials.push(polynomial),
            }
        }
        if !self.is_system() && polynomials[0].degree() % 2 == 1 {
            return Ok(Horizon::Crossed);
        }
        let sizes = polynomials.iter().map(|polynomial| bombieri::natural_size(polynomial));
        let size = sizes.fold(0.0, f64::max).min(MAX_COORDINATE);
        let mut depth = 1.0 / size.max(1.0 / MAX_COORDINATE);
        let mut budget = WORK / self.cost().enclosure;
        let mut signs_seen = [false; 2];
        for axis in 0..self.dimension() {
            control.check()?;
            let charts = polynomials.iter().map(|polynomial| chart(polynomial, axis));
            let view = Self::of_polynomials(self.frame, &charts.collect::<Result<Vec<_>>>()?)?;
            let face = thickened(Bounds::cube(self.dimension(), [0.0; 3], 1.0), axis, 0.0);
            let mut queue = VecDeque::from([(face, view.confine(&face))]);
            while let Some((part, zeros)) = queue.pop_front() {
                budget = budget.saturating_sub(1);
                if budget.is_multiple_of(self.cost().batch(POLL)) {
                    control.check()?;
                }
                if let [equation] = &view.equations[..] {
                    let value = equation.value(part.centre());
                    signs_seen[usize::from(value < 0.0)] |=
                        value.abs() > equation.noise_at(part.centre());
                }
                if signs_seen == [true; 2] {
                    return Ok(Horizon::Crossed);
                }
                let Some(zeros) = zeros else {
                    // This part of infinity is clear. Find how far in that holds.
                    while view.confine(&thickened(part, axis, depth)).is_some() {
                        depth *= 0.5;
                        control.check()?;
                        if depth * MAX_COORDINATE < 1.0 {
                            return Ok(Horizon::Unknown(size));
                        }
                    }
                    continue;
                };
                if zeros.lost || budget == 0 || part.diagonal() < 2.0 * f64::EPSILON.sqrt() {
                    return Ok(Horizon::Unknown(size));
                }
                queue.extend(view.confine_halves(&part));
            }
        }
        Ok(Horizon::Clear(1.0 / depth))
    }
}

fn thickened(mut part: Bounds, axis: usize, depth: f64) -> Bounds {
    part.lower[axis] = -depth;
    part.upper[axis] = depth;
    part
}

/// The polynomial in the chart where `axis` holds w.
pub(super) fn chart(polynomial: &Polynomial, axis: usize) -> Result<Polynomial> {
    let terms = polynomial.terms().map(|(mut exponent, coefficient)| {
        exponent[axis] = polynomial.degree() - monomial::degree(exponent);
        (exponent, coefficient)
    });
    Polynomial::from_terms(polynomial.dimension(), &terms.collect::<Vec<_>>())
}
