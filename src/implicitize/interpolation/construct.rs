//! The public ways to an implicit equation, and the checks of their arguments.

use super::options::{ImplicitizeMode, ImplicitizeOptions};
use super::sampling::Sampler;
use super::{exact, numeric};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Points, check_dimension};
use crate::implicit::Implicit;
use crate::parametric::rational::Parametric;
use crate::poly::Exponent;

impl Implicit {
    /// The implicit equation of a shape with one span; for a space curve, equations that cut it out.
    ///
    /// Rational data gives coprime integers of the least degree, proven to vanish on the shape.
    /// So do formulas that a substitution makes algebraic, with any irrational coefficient rounded.
    /// By default, a net that lies within its rounding on a shape of lower degree gets that one.
    /// Other data gives the least degree that meets the tolerance on samples. A shape that
    /// collapses to a curve or a point fails with [`Degenerate`](crate::ErrorKind::Degenerate).
    pub fn from_parametric(
        shape: &Parametric,
        options: &ImplicitizeOptions,
        control: &Control,
    ) -> Result<Self> {
        shape.expect_one_span()?;
        options.check(shape.dimension(), shape.parameter_count())?;
        control.check()?;
        super::shape::implicitize(shape, options, control)
    }

    /// The numeric implicit equation of a shape that is known through a function.
    ///
    /// `domain` holds the finite range of each of one or two parameters. `sample` gets the
    /// parameters and writes `dimension` coordinates. It runs on the calling thread, some thousands
    /// of times. A point that is not finite is passed over.
    pub fn from_sampler(
        dimension: usize,
        domain: &[[f64; 2]],
        mut sample: impl FnMut(&[f64], &mut [f64]) -> Result<()>,
        options: &ImplicitizeOptions,
        control: &Control,
    ) -> Result<Self> {
        check_domain(dimension, domain)?;
        expect_numeric(options, "a sampling function")?;
        options.check(dimension, domain.len())?;
        let point = &mut |unit: [f64; 2]| {
            let mut at = [0.0; 2];
            let mut point = [0.0; 3];
            for (k, &[lower, upper]) in domain.iter().enumerate() {
                at[k] = (lower * (1.0 - unit[k]) + upper * unit[k]).clamp(lower, upper);
            }
            point[..dimension].fill(f64::NAN);
            sample(&at[..domain.len()], &mut point[..dimension]).map(|()| point)
        };
        let samples = numeric::samples(&mut Sampler { parameters: domain.len(), point }, control)?;
        let covered = |(&[lower, upper], ends): (&[f64; 2], [f64; 2])| match samples.is_cut {
            true => ends.map(|unit| lower * (1.0 - unit) + upper * unit),
            false => [lower, upper],
        };
        let window = domain.iter().zip(samples.window).map(covered).collect();
        let mut model = numeric::from_samples(samples, dimension, domain.len(), options, control)?;
        model.report.window = window;
        Ok(model)
    }

    /// The numeric implicit equation of bare points: the least degree that passes within the
    /// tolerance of them all. For noisy scans, or a promise about the shape, use a fit instead.
    pub fn from_points(
        points: Points,
        options: &ImplicitizeOptions,
        control: &Control,
    ) -> Result<Self> {
        let parameters = if options.space_curve { 1 } else { points.dimension() - 1 };
        expect_numeric(options, "a point cloud")?;
        options.check(points.dimension(), parameters)?;
        numeric::from_points(points, parameters, options, control)
    }
}

impl Parametric {
    /// The monomials that the equation of a rational shape with one span can hold, in graded order:
    /// the Newton polygon of a plane curve, or a polytope round that of a surface.
    pub fn predicted_support(&self, control: &Control) -> Result<Vec<Exponent>> {
        ensure!(
            self.parameter_count() + 1 == self.dimension(),
            Unavailable,
            "a space curve has several equations and no one support; read its model's report"
        );
        exact::predicted_support(&self.rational_map(control)?, control)
    }
}

fn check_domain(dimension: usize, domain: &[[f64; 2]]) -> Result<()> {
    check_dimension(dimension)?;
    ensure!(
        (1..dimension).contains(&domain.len()),
        InvalidArgument,
        "domain has {} parameters; a curve has one, and a surface in space two",
        domain.len()
    );
    for &[lower, upper] in domain {
        let finite = lower.is_finite() && upper.is_finite();
        ensure!(finite, NotFinite, "domain runs from {lower} to {upper}; use finite ends");
        ensure!(
            lower < upper,
            InvalidArgument,
            "domain runs from {lower} to {upper}; put the lower end first"
        );
    }
    Ok(())
}

fn expect_numeric(options: &ImplicitizeOptions, source: &str) -> Result<()> {
    ensure!(
        options.mode != ImplicitizeMode::Exact,
        Unavailable,
        "{source} has no exact equation; use the numeric mode"
    );
    Ok(())
}
