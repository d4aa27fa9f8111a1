//! The ways to make a parametric shape.

use std::sync::Arc;

use super::analytic::{Analytic, Definition};
use super::formulas::Formulas;
use super::net::WeightedPoints;
use super::shape::Part;
use super::spline::{Knots, Spline};
use super::triangle::Triangle;
use super::{Parametric, PatchKind, check_finite, checked_degrees};
use crate::control::memory;
use crate::error::Result;
use crate::geometry::Points;
use crate::parametric::formula::{FormulaOptions, Juxtaposition, Reading};
use crate::parametric::fourier::Outline;

/// Patches of one model.
const MAX_PATCHES: usize = 1 << 22;

impl Parametric {
    /// A shape from one formula per coordinate, or from one text that lists them all.
    ///
    /// The names s, t, u, v, θ and φ are parameters. The domain is one period of an angle, and the
    /// whole line of any other parameter.
    pub fn from_formulas(formulas: &[impl AsRef<str>]) -> Result<Self> {
        Self::parse(formulas, &FormulaOptions::default())
    }

    /// Like [`Self::from_formulas`], with a choice of parameters and values for constants.
    pub fn parse(formulas: &[impl AsRef<str>], options: &FormulaOptions) -> Result<Self> {
        let texts: Vec<&str> = formulas.iter().map(AsRef::as_ref).collect();
        Self::from_reading(Reading::new(&texts, options, Juxtaposition::Product)?)
    }

    pub(crate) fn from_reading(reading: Reading) -> Result<Self> {
        let dimension = reading.coordinates.len();
        let parameters = reading.parameters.len();
        let formulas = Box::new(Formulas::new(reading)?);
        Ok(Self::analytic(dimension, parameters, Definition::Formulas(formulas)))
    }

    /// A shape from power coefficients, with one degree for a curve and two, `[p, q]`, for a
    /// surface. That of `tⁱ` is at `i`, and that of `uⁱvʲ` at `i·(q+1) + j`. `numerators` holds
    /// all of x, then y, then z. With no denominator the shape is polynomial.
    pub fn from_coefficients(
        dimension: usize,
        degrees: &[usize],
        numerators: &[f64],
        denominator: Option<&[f64]>,
    ) -> Result<Self> {
        let degree = checked_degrees(dimension, degrees)?;
        let count = PatchKind::Tensor.count(degree);
        let one: Vec<f64> = (0..count).map(|at| f64::from(at == 0)).collect();
        let denominator = denominator.unwrap_or(&one);
        for (values, needed, name) in
            [(numerators, dimension * count, "numerators"), (denominator, count, "denominator")]
        {
            ensure!(
                values.len() == needed,
                InvalidArgument,
                "{name}: the degrees call for {needed} coefficients, not {}; pad with zeros",
                values.len()
            );
            check_finite(values, name)?;
        }
        let nonzero = denominator.iter().any(|&entry| entry != 0.0);
        ensure!(nonzero, Degenerate, "denominator: it is zero; leave it out for a polynomial");
        let values = [numerators, denominator].concat();
        Ok(Self::analytic(dimension, degrees.len(), Definition::Coefficients { degree, values }))
    }

    /// The curve of a Fourier outline, over `0 ≤ t ≤ 2π`.
    pub fn from_outline(outline: &Outline) -> Self {
        Self::analytic(2, 1, Definition::Outline(outline.clone()))
    }

    fn analytic(dimension: usize, parameters: usize, definition: Definition) -> Self {
        Self::single(dimension, parameters, Part::Analytic(Analytic::new(definition, parameters)))
    }

    /// A Bézier curve (one degree) or tensor patch (two, `[p, q]`), over parameters from 0 to 1.
    /// Control point `(i, j)` is at `i·(q+1) + j`, and is not multiplied by its weight.
    pub fn from_bezier(points: Points, weights: Option<&[f64]>, degrees: &[usize]) -> Result<Self> {
        checked_degrees(points.dimension(), degrees)?;
        Self::spline(points, weights, degrees.iter().map(|&degree| Ok(Knots::bezier(degree))))
    }

    /// A triangular Bézier patch over `u, v ≥ 0`, `u + v ≤ 1`. The control point of
    /// `uⁱ vʲ (1−u−v)ᵈ⁻ⁱ⁻ʲ` is listed with `i` from 0 to `d` and, for each, `j` from 0 to `d − i`.
    pub fn from_triangle(points: Points, weights: Option<&[f64]>, degree: usize) -> Result<Self> {
        let count = PatchKind::Triangle.count(checked_degrees(points.dimension(), &[degree; 2])?);
        let net = WeightedPoints::new(points, weights, count)?;
        Ok(Self::single(3, 2, Part::Triangle(Arc::new(Triangle { degree, net }))))
    }

    /// A NURBS curve or surface, with one degree and one knot vector per parameter.
    ///
    /// Along a parameter of degree `p`, `n` control points take `n + p + 1` knots, clamped or not.
    /// Control points are listed along v first, and are not multiplied by their weights.
    pub fn from_nurbs(
        points: Points,
        weights: Option<&[f64]>,
        degrees: &[usize],
        knots: &[&[f64]],
    ) -> Result<Self> {
        checked_degrees(points.dimension(), degrees)?;
        ensure!(
            knots.len() == degrees.len(),
            InvalidArgument,
            "knots: {} vectors for {} degrees; give one of each per parameter",
            knots.len(),
            degrees.len()
        );
        let bases = degrees.iter().zip(knots).map(|(&degree, knots)| Knots::new(degree, knots));
        Self::spline(points, weights, bases)
    }

    fn spline(
        points: Points,
        weights: Option<&[f64]>,
        mut bases: impl ExactSizeIterator<Item = Result<Knots>>,
    ) -> Result<Self> {
        let parameters = bases.len();
        let along_u = bases.next().expect("the degrees were checked")?;
        let spline = Spline::new(points, weights, along_u, bases.next().transpose()?)?;
        Ok(Self::single(points.dimension(), parameters, Part::Spline(Arc::new(spline))))
    }

    /// One model with the patches of all `shapes`, in order. They must all be plane curves, all
    /// space curves or all surfaces.
    pub fn join(shapes: &[Self]) -> Result<Self> {
        let Some(first) = shapes.first() else {
            fail!(InvalidArgument, "there are no shapes to join; give at least one");
        };
        let sort = |shape: &Self| (shape.dimension, shape.parameters);
        if let Some(at) = shapes.iter().position(|shape| sort(shape) != sort(first)) {
            fail!(
                InvalidArgument,
                "shape {at} is not of the same sort as shape 0; a model holds only plane curves, \
                 only space curves or only surfaces"
            );
        }
        let count = shapes.iter().map(Self::patch_count).fold(0, usize::saturating_add);
        ensure!(
            count <= MAX_PATCHES,
            LimitExceeded,
            "{count} patches are past the limit of {MAX_PATCHES}"
        );
        let mut parts = memory::with_capacity(count)?;
        parts.extend(shapes.iter().flat_map(|shape| shape.parts.iter().cloned()));
        Ok(Self { parts: Arc::new(parts), ..*first })
    }

    /// The same formulas, coefficients or outline over another domain: the least and greatest
    /// value of each parameter. Unless the parameter is an angle, either may be infinite.
    pub fn with_domain(&self, domain: &[[f64; 2]]) -> Result<Self> {
        let [Part::Analytic(analytic)] = &self.parts[..] else {
            fail!(
                Unavailable,
                "only one set of formulas or coefficients takes a domain; a Bézier patch or NURBS \
                 has its own"
            );
        };
        ensure!(
            domain.len() == self.parameters,
            InvalidArgument,
            "domain: {} intervals for {} parameters; give one for each",
            domain.len(),
            self.parameters
        );
        let mut analytic = analytic.clone();
        for (axis, &[lower, upper]) in domain.iter().enumerate() {
            ensure!(
                lower < upper,
                InvalidArgument,
                "domain: {lower} to {upper} is no interval; give the lesser end first"
            );
            ensure!(
                analytic.frequency(axis).is_none() || (upper - lower).is_finite(),
                NotFinite,
                "domain: an angle runs from {lower} to {upper}; give it finite ends"
            );
            analytic.domain[axis] = [lower, upper];
        }
        Ok(Self::single(self.dimension, self.parameters, Part::Analytic(analytic)))
    }
}
