//! The equation of a parametric shape: which method gives it, and what is checked afterwards.

use super::exact::{self, Equations};
use super::options::{ImplicitizeMode, ImplicitizeOptions};
use super::orientation::oriented_exact;
use super::sampling::{Sampler, nowhere_finite};
use super::symbolic::{Effort, Hypersurface, in_numbers};
use super::{numeric, placing, sides, window};
use crate::control::Control;
use crate::error::{ErrorKind, Result, attempted};
use crate::implicit::{Implicit, Report};
use crate::parametric::formula::{AlgebraicMap, Reading};
use crate::parametric::rational::{Parametric, RationalMap, degree_limit};
use crate::poly::IntegerPolynomial;

/// Samples that place the frame and extent of an exact equation: at least, on a curve and on a
/// surface, and for each degree. A sparse equation is counted by its terms.
const FRAME_SAMPLES: [usize; 2] = [32, 64];
const FRAME_SAMPLES_PER_DEGREE: usize = 8;
/// At least, for formulas that are not real everywhere. No search can follow the edge of their domain.
const PARTIAL_FRAME_SAMPLES: usize = 2048;

/// A numeric equation with a smaller gap is one approximation among many. The cycloid's has 1e4, and
/// that of Boy's surface over 1e11.
const TRUE_GAP: f64 = 1e6;

pub(super) const SEVERAL_BRANCHES: &str = "the equation may be a product of those of several branches, \
    such as those that the two signs of an absolute value give";

pub(super) fn implicitize(
    shape: &Parametric,
    options: &ImplicitizeOptions,
    control: &Control,
) -> Result<Implicit> {
    let is_automatic = options.mode == ImplicitizeMode::Auto && options.tolerance.is_none();
    let is_unbounded = options.degree.is_none() && options.support.is_none();
    let irrational =
        shape.formulas().filter(|formulas| !formulas.is_exact).map(|formulas| &formulas.reading);
    let mut model = match irrational {
        None if is_automatic && is_unbounded => exact_or_lower(shape, options, control)?,
        None if is_automatic || options.mode == ImplicitizeMode::Exact => placed(
            exact::equations(&shape.rational_map(control)?, options, control)?,
            shape,
            control,
        )?,
        Some(reading) if is_automatic && is_unbounded => {
            algebraic_or_numeric(shape, reading, options, control)?
        }
        Some(reading) if options.mode == ImplicitizeMode::Exact => {
            let model = algebraic(shape, reading, options, Effort::Full, control)?;
            ensure!(
                !model.exact.is_empty(),
                Unavailable,
                "the equation has irrational coefficients, which a model cannot hold exactly; use \
                 the default or the numeric mode, or ask for the symbolic equation"
            );
            model
        }
        _ => sampled(shape, options, control)?,
    };
    model.report.parameters = shape.parameter_names().to_vec();

    // Formulas stand for their whole curve or surface, unless a part of it was approximated.
    let is_approximate = model.report.gap.is_some_and(|gap| gap < TRUE_GAP)
        && model.report.window == shape.domain(0)?;
    let is_patch = shape.control_net().is_some() || is_approximate;
    if is_patch { sides::checked(model, shape, control) } else { Ok(model) }
}

fn with_sampler<T>(shape: &Parametric, work: impl FnOnce(&mut Sampler) -> T) -> T {
    let point = &mut |unit| Ok(shape.point(0, shape.spread(unit)));
    work(&mut Sampler { parameters: shape.parameter_count(), point })
}

/// A net's rounding may hide a lower degree. A net that has that degree exactly keeps its own equation.
fn exact_or_lower(
    shape: &Parametric,
    options: &ImplicitizeOptions,
    control: &Control,
) -> Result<Implicit> {
    let map = shape.rational_map(control)?;
    if let Some(lower) = attempted(numeric::within_rounding(shape, control))?.flatten()
        && !exact::has_equations_like(&map, &lower.exact, control)?
    {
        return Ok(lower);
    }
    placed(exact::equations(&map, options, control)?, shape, control)
}

/// The model of exact equations, in a frame round their shape.
fn placed(found: Equations, shape: &Parametric, control: &Control) -> Result<Implicit> {
    let dimension = shape.dimension();
    let size = |equation: &IntegerPolynomial| match placing::is_sparse(dimension, equation) {
        true => equation.terms().len().min(equation.degree()),
        false => equation.degree(),
    };
    let is_partial = shape.formulas().is_some_and(|formulas| formulas.program.is_partial());
    let least =
        if is_partial { PARTIAL_FRAME_SAMPLES } else { FRAME_SAMPLES[shape.parameter_count() - 1] };
    let count =
        least.max(FRAME_SAMPLES_PER_DEGREE * found.polynomials.iter().map(size).sum::<usize>());
    let extent = with_sampler(shape, |sampler| sampler.samples(count, control))?
        .map(|samples| samples.extent);
    let frame = placing::frame_for(dimension, &found.polynomials, extent)?;
    Ok(Implicit { extent, ..placing::model_of(frame, found.polynomials, found.report, control)? })
}

fn algebraic_or_numeric(
    shape: &Parametric,
    reading: &Reading,
    options: &ImplicitizeOptions,
    control: &Control,
) -> Result<Implicit> {
    let Some(model) = attempted(algebraic(shape, reading, options, Effort::Modest, control))?
    else {
        return sampled(shape, options, control);
    };
    if model.report.warnings.is_empty() {
        return Ok(model);
    }
    // The domain may hold only one of the branches.
    let is_better =
        |other: &Implicit| other.degree() < model.degree() && other.report.warnings.is_empty();
    Ok(attempted(sampled(shape, options, control))?.filter(is_better).unwrap_or(model))
}

/// The exact equation of formulas that are not written as a rational map. The model holds its
/// coefficients only if they are rational.
fn algebraic(
    shape: &Parametric,
    reading: &Reading,
    options: &ImplicitizeOptions,
    effort: Effort,
    control: &Control,
) -> Result<Implicit> {
    // The roots and constants may cancel, and leave a rational map.
    let map = AlgebraicMap::new(reading, degree_limit(shape.parameter_count()), control)?;
    let real = window::real_part(shape, control)?;
    if let Some(rational) = RationalMap::from_algebraic(&map) {
        return placed(exact::equations(&rational, options, control)?, &real, control);
    }
    ensure!(
        options.support.is_none(),
        Unavailable,
        "the exact mode takes a support only for rational formulas; leave it out, or use the numeric mode"
    );

    // Otherwise eliminate them with the parameters.
    let equation = Hypersurface::new(&map, effort, control)?;
    let degree = equation.degree();
    if let Some(allowed) = options.degree.filter(|&allowed| allowed < degree) {
        return Err(exact::degree_too_low(allowed, degree));
    }
    let Some(polynomial) = in_numbers(&equation, control)? else {
        fail!(
            Unavailable,
            "a constant of the equation has no accurate value in doubles; use the numeric mode"
        );
    };

    // The model is exact only if no constant had to be rounded.
    let is_rational = equation.has_rational_coefficients();
    let report = Report {
        converged: Some(true),
        support: polynomial.terms().iter().map(|term| term.0).collect(),
        warnings: Vec::from_iter((!equation.is_irreducible).then(|| SEVERAL_BRANCHES.into())),
        ..Report::new(if is_rational {
            "exact interpolation"
        } else {
            "exact interpolation, rounded"
        })
    };
    let mut model = placed(
        Equations { polynomials: vec![oriented_exact(polynomial)], report },
        &real,
        control,
    )?;
    model.extent.ok_or_else(nowhere_finite)?;
    if !is_rational {
        model.exact.clear();
    }
    Ok(model)
}

fn sampled(
    shape: &Parametric,
    options: &ImplicitizeOptions,
    control: &Control,
) -> Result<Implicit> {
    let real = window::real_part(shape, control)?;
    let samples = with_sampler(&real, |sampler| numeric::samples(sampler, control))?;
    let covered = window::covered(&real, &samples)?;
    let is_guessed = covered != shape.domain(0)?;
    let found = numeric::from_samples(
        samples,
        shape.dimension(),
        shape.parameter_count(),
        options,
        control,
    );
    let mut model = found.map_err(|error| match error.kind() {
        ErrorKind::NotConverged if is_guessed => {
            error.about("on a guessed window, which a domain would set (--domain in the command)")
        }
        _ => error,
    })?;
    model.report.window = covered;
    let warning = window::miss_outside(&model, shape, control)?;
    model.report.warnings.extend(warning);
    Ok(model)
}
