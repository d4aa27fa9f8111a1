//! The model and its parts.

use std::sync::Arc;

use super::certificate::Certificate;
use super::form::Form;
use super::piecewise::Piecewise;
use super::report::Report;
use super::sign::{SignTest, round_in_frame};
use crate::control::Control;
use crate::error::{Result, attempted};
use crate::geometry::{Bounds, Cache, Frame};
use crate::poly::rational::{AffineMap, RationalPolynomial};
use crate::poly::{IntegerPolynomial, Polynomial};
use crate::zeroset::Prepared;

/// An implicit curve or surface. It is immutable, and may be shared between threads.
#[derive(Clone, Debug, PartialEq)]
pub struct Implicit {
    pub(crate) frame: Frame,
    pub(crate) form: Form,
    /// Coprime integers in the caller's coordinates: none, or one per polynomial of the form,
    /// which is then a positive multiple of it, rounded.
    pub(crate) exact: Vec<IntegerPolynomial>,
    pub(crate) certificate: Option<Certificate>,
    /// The box round the input, in the caller's coordinates.
    pub(crate) extent: Option<Bounds>,
    pub(crate) report: Report,
    pub(crate) expansion: Cache<Polynomial>,
    pub(crate) sign_tests: Cache<Vec<SignTest>>,
    pub(crate) prepared: Cache<Prepared>,
}

impl Implicit {
    /// The zero set of `polynomial`, taken in the local coordinates of `frame`.
    pub fn new(frame: Frame, polynomial: Polynomial) -> Result<Self> {
        let variables = polynomial.dimension();
        let dimension = frame.dimension();
        ensure!(
            variables == dimension,
            InvalidArgument,
            "the polynomial has {variables} variables but the frame has dimension {dimension}"
        );
        let nonzero = polynomial.coefficients().iter().any(|&coefficient| coefficient != 0.0);
        ensure!(nonzero, Degenerate, "every coefficient is zero, so the zero set is everything");
        Ok(Self::from_form(frame, Form::Polynomial(polynomial), Report::new("coefficients")))
    }

    pub(crate) fn from_form(frame: Frame, form: Form, report: Report) -> Self {
        Self {
            frame,
            form,
            exact: Vec::new(),
            certificate: None,
            extent: None,
            report,
            expansion: Cache::default(),
            sign_tests: Cache::default(),
            prepared: Cache::default(),
        }
    }

    /// The zero set of a spline, whose unit cube is that of the local coordinates of `frame`.
    pub(crate) fn from_piecewise(frame: Frame, function: Piecewise, report: Report) -> Self {
        Self::from_form(frame, Form::Piecewise(Arc::new(function)), report)
    }

    /// The spline of a piecewise model.
    pub(crate) fn as_piecewise(&self) -> Option<&Piecewise> {
        let Form::Piecewise(function) = &self.form else { return None };
        Some(function)
    }

    /// A model of exact equations in the caller's coordinates, with their doubles in `frame`.
    pub(crate) fn from_exact(
        frame: Frame,
        exact: Vec<IntegerPolynomial>,
        report: Report,
        control: &Control,
    ) -> Result<Self> {
        let round = |equation| round_in_frame(equation, &frame, control);
        let mut system = exact.iter().map(round).collect::<Result<Vec<_>>>()?;
        let form = if system.len() == 1 {
            Form::Polynomial(system.remove(0))
        } else {
            Form::System(system)
        };
        Ok(Self { exact, ..Self::from_form(frame, form, report) })
    }

    /// The zero set, as every query sees it. What one query learns of it serves the next.
    pub(crate) fn prepared(&self) -> Result<&Prepared> {
        // A fit has a frame that suits its data already.
        let keeps_frame = self.extent.is_some() && self.exact.is_empty();
        let make = |unit| self.form.zero_set(unit, keeps_frame);
        self.prepared.try_get(|| Prepared::new(&self.frame, make))
    }

    /// Two for a plane curve, three for a surface or space curve.
    pub fn dimension(&self) -> usize {
        self.frame.dimension()
    }

    /// The total degree; the highest one if there are several equations, or one for each cell.
    pub fn degree(&self) -> usize {
        self.form.degree()
    }

    /// The local coordinates in which the polynomial is stated.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// The polynomial in local coordinates. A Fourier model expands it on first use. A space curve
    /// and a piecewise model have none.
    pub fn polynomial(&self, control: &Control) -> Result<&Polynomial> {
        self.form.polynomial(control)
    }

    /// The polynomial in the caller's coordinates: the same function, multiplied out exactly and
    /// then rounded. Far from the origin its terms cancel, so evaluate the model instead.
    pub fn expanded(&self, control: &Control) -> Result<&Polynomial> {
        self.expansion.try_get(|| self.expand(control))
    }

    fn expand(&self, control: &Control) -> Result<Polynomial> {
        let local = RationalPolynomial::from(self.polynomial(control)?);
        let world = local.compose(&AffineMap::to_local(&self.frame), control)?;
        let in_range = |rounded: &Polynomial| {
            world.numerator.terms().iter().all(|term| rounded.coefficient(term.0).is_normal())
        };
        attempted(world.rounded(self.dimension(), control))?.filter(in_range).ok_or_else(|| {
            error!(NotFinite, "the expanded coefficients do not fit in doubles; use the local ones")
        })
    }

    /// The equation in coprime integers and the caller's coordinates, if it has exactly one.
    pub fn exact(&self) -> Option<&IntegerPolynomial> {
        self.exact.first().filter(|_| self.exact.len() == 1)
    }

    /// The number of equations: one, except for a space curve.
    pub fn equation_count(&self) -> usize {
        self.form.polynomials().len().max(1)
    }

    /// One equation as a model of its own.
    pub fn equation(&self, index: usize) -> Result<Self> {
        let count = self.equation_count();
        ensure!(
            index < count,
            InvalidArgument,
            "index is {index}, but there are {count} equations"
        );
        if count == 1 {
            return Ok(self.clone());
        }
        let form = Form::Polynomial(self.form.polynomials()[index].clone());
        Ok(Self {
            exact: self.exact.get(index).cloned().into_iter().collect(),
            extent: self.extent,
            ..Self::from_form(self.frame, form, self.report.clone())
        })
    }

    /// The certificate of a constrained fit. It is only a claim until it has been verified.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }

    /// The box round the input that the model was made from.
    pub fn extent(&self) -> Option<Bounds> {
        self.extent
    }

    /// How the model was obtained.
    pub fn report(&self) -> &Report {
        &self.report
    }
}
