//! Implicit equations of parametric shapes and samples, by interpolation.

mod exact;
mod numeric;
mod options;
mod orientation;
mod reduced;
mod sampling;
mod support;

pub use options::{ImplicitizeMode, ImplicitizeOptions};
pub(crate) use options::{check_support_size, check_tolerance};
use sampling::{Sampler, frame_around};

use crate::control::Control;
use crate::error::{Error, Result};
use crate::geometry::{Frame, Points, check_dimension};
use crate::implicit::Implicit;
use crate::parametric::rational::Parametric;
use crate::poly::{Exponent, IntegerPolynomial};

/// Samples that place the frame and extent of an exact equation: at least, and for each degree.
const FRAME_SAMPLES: usize = 64;
const FRAME_SAMPLES_PER_DEGREE: usize = 8;

impl Implicit {
    /// The implicit equation of a shape with one span; for a space curve, equations that cut it out.
    ///
    /// Rational data gives coprime integers of the least degree, proven to vanish on the shape.
    /// Other data gives the least degree that meets the tolerance on samples. A shape that
    /// collapses to a curve or a point fails with [`Degenerate`](crate::ErrorKind::Degenerate).
    pub fn from_parametric(
        shape: &Parametric,
        options: &ImplicitizeOptions,
        control: &Control,
    ) -> Result<Self> {
        let (dimension, parameters) = (shape.dimension(), shape.parameter_count());
        shape.expect_one_span()?;
        options.check(dimension, parameters)?;
        control.check()?;
        let mut sampler = Sampler { parameters, point: &mut |at| Ok(shape.unit_point(at)) };
        let is_exact = match options.mode {
            ImplicitizeMode::Auto => shape.is_rational() && options.tolerance.is_none(),
            mode => mode == ImplicitizeMode::Exact,
        };
        if !is_exact {
            return numeric::from_sampler(dimension, &mut sampler, options, control);
        }
        let found = exact::equations(&shape.rational_map(control)?, options, control)?;
        let degrees = found.polynomials.iter().map(IntegerPolynomial::degree);
        let count = FRAME_SAMPLES.max(FRAME_SAMPLES_PER_DEGREE * degrees.sum::<usize>());
        let extent = sampler.samples(count, control)?.map(|samples| samples.extent);
        let frame = extent.and_then(|extent| frame_around(dimension, &extent).ok());
        let frame = frame.map_or_else(|| Frame::identity(dimension), Ok)?;
        Ok(Self { extent, ..Self::from_exact(frame, found.polynomials, found.report, control)? })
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
            let (mut at, mut point) = ([0.0; 2], [0.0; 3]);
            for (k, &[lower, upper]) in domain.iter().enumerate() {
                at[k] = (lower * (1.0 - unit[k]) + upper * unit[k]).clamp(lower, upper);
            }
            point[..dimension].fill(f64::NAN);
            sample(&at[..domain.len()], &mut point[..dimension]).map(|()| point)
        };
        let mut sampler = Sampler { parameters: domain.len(), point };
        numeric::from_sampler(dimension, &mut sampler, options, control)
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

/// The error for a shape with this many parameters whose image has a lower dimension.
fn collapsed(parameters: usize, dimension: usize) -> Error {
    let (shape, remedy) = match (parameters, dimension) {
        (1, _) => ("curve collapses to a point", "check its coordinates"),
        (_, 0) => ("surface collapses to a point", "check its coordinates"),
        _ => ("surface collapses to a curve", "give the curve with one parameter"),
    };
    error!(Degenerate, "the {shape}, so it has no implicit equation of its own; {remedy}")
}
