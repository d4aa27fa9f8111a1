//! The kinds of function that a model may hold. No query tells them apart: each asks the
//! [`ZeroSet`] that this file gives.

use std::array::from_fn;
use std::sync::Arc;

use super::fourier::{FourierForm, Order};
use super::piecewise::Piecewise;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Frame, Jet, Point, Points, vector};
use crate::poly::{Polynomial, monomial};
use crate::zeroset::function::ImplicitFunction;
use crate::zeroset::polynomial::Equation;
use crate::zeroset::{FunctionZeros, OutlineZeros, ZeroSet};

/// Coefficient-point products in one task: about a millisecond of scalar work.
const TASK_WORK: usize = 1 << 20;
/// SIMD makes a polynomial's values this many times faster than scalar work.
const SIMD_GAIN: usize = 16;

/// The function of a model, in local coordinates.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Polynomial(Polynomial),
    /// The determinant of a Fourier outline's Bézout matrix.
    Fourier(Box<FourierForm>),
    /// A space curve: the common zeros of several polynomials. Its value is the root of the sum of
    /// their squares, so it has no inside.
    System(Vec<Polynomial>),
    /// A spline on an adaptive grid. Copies of a model share it.
    Piecewise(Arc<Piecewise>),
}

impl Form {
    /// The stored polynomials, if that is what it consists of.
    pub(crate) fn polynomials(&self) -> &[Polynomial] {
        match self {
            Self::Polynomial(polynomial) => std::slice::from_ref(polynomial),
            Self::System(system) => system,
            Self::Fourier(_) | Self::Piecewise(_) => &[],
        }
    }

    /// The function as one polynomial.
    pub(super) fn polynomial(&self, control: &Control) -> Result<&Polynomial> {
        match self {
            Self::Polynomial(polynomial) => Ok(polynomial),
            Self::Fourier(form) => form.expansion(control),
            Self::System(_) => {
                fail!(Unavailable, "a space curve has several equations; take one of them by index")
            }
            Self::Piecewise(_) => fail!(
                Unavailable,
                "a piecewise model has a polynomial in each cell, and no single formula; evaluate \
                 the model, or fit one polynomial"
            ),
        }
    }

    /// The zero set. `frame` takes unit coordinates to local ones, which are replaced by better
    /// ones unless it `keeps_frame`.
    pub(super) fn zero_set(&self, frame: Frame, keeps_frame: bool) -> Result<Box<dyn ZeroSet>> {
        Ok(match self {
            Self::Polynomial(_) | Self::System(_) => {
                let zeros = FunctionZeros::of_polynomials(frame, self.polynomials())?;
                Box::new(if keeps_frame { zeros } else { zeros.rounded_off()? })
            }
            Self::Fourier(form) => Box::new(OutlineZeros::new(&frame, form.outline())?),
            Self::Piecewise(function) => Box::new(FunctionZeros::new(frame, function.clone())),
        })
    }

    /// The function itself, unless the zero set is given by several, or by an outline.
    pub(crate) fn function(&self) -> Result<Option<Arc<dyn ImplicitFunction>>> {
        Ok(match self {
            Self::Polynomial(polynomial) => Some(Arc::new(Equation::new(polynomial, 0.0)?)),
            Self::Piecewise(function) => Some(function.clone()),
            Self::Fourier(_) | Self::System(_) => None,
        })
    }

    /// The highest total degree of any of its polynomials.
    pub(super) fn degree(&self) -> usize {
        match self {
            Self::Polynomial(polynomial) => polynomial.degree(),
            Self::Fourier(form) => 2 * form.outline().descriptors().len(),
            Self::System(system) => system.iter().map(Polynomial::degree).max().unwrap_or(0),
            Self::Piecewise(function) => 2 * function.dimension(),
        }
    }

    /// The points in one task, for values, for jets and for anything else.
    pub(super) fn task_sizes(&self, dimension: usize) -> TaskSizes {
        let terms = self.polynomials().len().max(1) * monomial::count(dimension, self.degree());
        let plain = (TASK_WORK / terms).clamp(1, 8192).next_multiple_of(64);
        match self {
            Self::Polynomial(_) => TaskSizes { plain, values: SIMD_GAIN * plain, jets: plain / 4 },
            Self::Fourier(_) => TaskSizes { plain, values: plain, jets: plain / 16 },
            _ => TaskSizes { plain, values: plain, jets: plain / 4 },
        }
    }

    /// The values at points that `frame` takes to local coordinates.
    pub(super) fn values(
        &self,
        frame: &Frame,
        points: Points,
        values: &mut [f64],
        control: &Control,
    ) -> Result<()> {
        let local = points.iter().map(|point| frame.to_local(point));
        match self {
            Self::Polynomial(polynomial) => polynomial_values(polynomial, frame, points, values),
            Self::Fourier(form) => {
                values.copy_from_slice(&form.values(&local.collect::<Vec<_>>(), control)?);
            }
            Self::System(system) => {
                let mut parts = vec![0.0; values.len()];
                values.fill(0.0);
                for polynomial in system {
                    polynomial_values(polynomial, frame, points, &mut parts);
                    values.iter_mut().zip(&parts).for_each(|(sum, part)| *sum = sum.hypot(*part));
                }
            }
            Self::Piecewise(function) => {
                values.iter_mut().zip(local).for_each(|(value, at)| *value = function.value(at));
            }
        }
        Ok(())
    }

    /// The jet at each local point, and the power of two by which it is still to be multiplied.
    pub(super) fn jets(
        &self,
        local: &[Point],
        order: Order,
        control: &Control,
    ) -> Result<Vec<(Jet, i64)>> {
        let each = |jet: &dyn Fn(Point) -> Jet| local.iter().map(|&at| (jet(at), 0)).collect();
        Ok(match self {
            Self::Polynomial(polynomial) => each(&|at| polynomial.jet(at)),
            Self::Fourier(form) => form.jets(local, order, control)?,
            Self::System(system) => each(&|at| length_jet(system, at)),
            Self::Piecewise(function) => each(&|at| function.jet(at)),
        })
    }

    /// The proven side of every point within `error` of a local one, or 0. Stored polynomials have
    /// their own test, which can fall back on exact arithmetic.
    pub(super) fn side_near(&self, local: Point, error: f64) -> i8 {
        match self {
            Self::Polynomial(_) | Self::System(_) => 0,
            Self::Fourier(form) => form.side(local, error),
            Self::Piecewise(function) => {
                let value = function.value(local);
                let is_clear = value.abs() > function.rounding() + error * function.steepest();
                // A point whose coordinates overflow is outside too.
                let is_beyond = !error.is_finite() || vector::norm(local) > 2.0 * (1.0 + error);
                if is_clear || is_beyond { value.signum() as i8 } else { 0 }
            }
        }
    }
}

pub(super) struct TaskSizes {
    pub plain: usize,
    pub values: usize,
    pub jets: usize,
}

fn polynomial_values(polynomial: &Polynomial, frame: &Frame, points: Points, values: &mut [f64]) {
    let all_finite = polynomial.values(frame, points, values);
    if !all_finite {
        let overflows = values.iter_mut().zip(points.iter()).filter(|pair| !pair.0.is_finite());
        overflows.for_each(|(value, point)| *value = distant_value(polynomial, frame, point));
    }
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
