//! A shape of lower degree on which a control net lies, within its rounding.
//!
//! A sphere's net holds weights such as √2/2, rounded. Its exact equation has degree 6 or 8 and no
//! inside. So the degrees below the net's own are searched first. An equation is taken if
//!
//! - it stands out: every other one of its degree is far worse; or
//! - the net has many digits, the equation meets the last of them, and its sides are sound.

use dashu_base::UnsignedAbs;

use super::distance::{Errors, Gauge};
use super::fractions;
use super::problem::SampledShape;
use super::spectrum::Spectrum;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};
use crate::implicit::{Implicit, Report};
use crate::implicitize::interpolation::options::ImplicitizeOptions;
use crate::implicitize::interpolation::orientation::oriented_exact;
use crate::implicitize::interpolation::placing::{frame_around, model_of, rounded_in};
use crate::implicitize::interpolation::sampling::Sampler;
use crate::implicitize::interpolation::sides::Probes;
use crate::parametric::rational::Parametric;
use crate::poly::{IntegerPolynomial, Polynomial, monomial};

/// Coordinates and weights with fewer significant digits are meant as they stand. People do type
/// weights such as 0.7071.
const LEAST_DIGITS: [usize; 2] = [6, 4];
/// With this many digits, an equation need not stand out.
const MANY_DIGITS: usize = 9;
/// The error of a net in units of its last digit: half a unit in each coordinate, and as much again
/// for an equation that is fitted in the mean.
const LAST_DIGIT: f64 = 2.0;
/// The error that a modeller's own arithmetic leaves in a net with all its digits, relative to its
/// largest coordinate.
const ARITHMETIC: f64 = 1e-11;
/// No rounding is taken to be more than this share of the patch's diagonal.
const COARSEST: f64 = 1e-3;
/// The next best equation is this many times further from the samples, if one stands out.
const GAP: f64 = 1e3;
/// The same for an equation that misses the net's last digit. With the smaller gap, narrow spans of
/// real tori were taken for cubics.
const WIDE_GAP: f64 = 1e6;
/// How many times further off than the best equation one with simpler fractions may be.
const SIMPLICITY: f64 = 16.0;
/// The highest degree searched, which is that of a cubic turned about an axis.
const MAX_DEGREE: usize = 6;
/// Samples on which a distance is measured, for a curve and for a surface.
const SAMPLES: [usize; 2] = [128, 512];
/// Samples from which an equation is computed, for each monomial.
const SAMPLES_PER_MONOMIAL: usize = 3;

/// How far a net's rounding can move its shape, in the caller's units.
#[derive(Clone, Copy)]
struct Rounding {
    /// By its last digits alone.
    by_digits: f64,
    /// With a modeller's arithmetic too.
    loose: f64,
    has_many_digits: bool,
}

impl Rounding {
    /// `None` for a net that is meant exactly.
    fn of(net: &[(Point, f64)]) -> Option<Self> {
        let coordinates = net.iter().flat_map(|entry| entry.0);
        let weights = net.iter().map(|entry| entry.1);
        let digits = [most_digits(coordinates.clone()), most_digits(weights.clone())];
        let is_rounded = [0, 1].map(|k| digits[k] >= LEAST_DIGITS[k]);
        if is_rounded == [false; 2] {
            return None;
        }
        let reach = coordinates.fold(0.0, |most, value| value.abs().max(most));
        let heaviest = weights.fold(0.0, |most, value| value.abs().max(most));
        let diagonal = Bounds::around(net.iter().map(|entry| entry.0))?.diagonal();

        // The last digit is that of the largest number. A weight moves the shape within its hull.
        let last_digit = |size: f64, digits: usize| {
            (10f64.powf(size.log10().ceil() - digits as f64)).max(f64::EPSILON * size)
        };
        let moves =
            [last_digit(reach, digits[0]), diagonal * last_digit(heaviest, digits[1]) / heaviest];
        let error = LAST_DIGIT * (0..2).filter(|&k| is_rounded[k]).map(|k| moves[k]).sum::<f64>();
        let loose = error.max(ARITHMETIC * reach).min(COARSEST * diagonal);
        let has_many_digits = (0..2).all(|k| !is_rounded[k] || digits[k] >= MANY_DIGITS);
        loose.is_normal().then_some(Self { by_digits: error.min(loose), loose, has_many_digits })
    }
}

/// The most significant digits in the shortest spelling of a value that is not whole.
fn most_digits(values: impl Iterator<Item = f64>) -> usize {
    let digits = |value: f64| {
        format!("{value:e}")
            .bytes()
            .take_while(|&letter| letter != b'e')
            .filter(u8::is_ascii_digit)
            .count()
    };
    values.filter(|value| value.fract() != 0.0).map(digits).max().unwrap_or(0)
}

/// The model of lower degree, in the simplest fractions that fit, if there is one.
pub(crate) fn within_rounding(shape: &Parametric, control: &Control) -> Result<Option<Implicit>> {
    let Some(rounding) = shape.control_net().and_then(Rounding::of) else { return Ok(None) };
    let dimension = shape.dimension();
    let parameters = shape.parameter_count();
    // A surface's degree falls by half or more: a torus has 4 for 8, and a cylinder 2 for 4.
    let own_degree = shape.generic_degree();
    let highest =
        MAX_DEGREE.min(if parameters == 1 { own_degree.saturating_sub(1) } else { own_degree / 2 });
    if highest == 0 {
        return Ok(None);
    }
    let mut sampler =
        Sampler { parameters, point: &mut |unit| Ok(shape.point(0, shape.spread(unit))) };
    let Some(samples) = sampler.samples(SAMPLES[parameters - 1], control)? else { return Ok(None) };
    if samples.is_cut
        || samples.extent.diagonal() <= rounding.loose
        || parameters == 2 && sampler.is_collapsed()?
    {
        return Ok(None);
    }

    let search = NetSearch { shape, rounding, control };
    let found = if parameters + 1 == dimension {
        search.equation(dimension, &samples.points, highest)?.map(|equation| vec![equation])
    } else {
        search.space_curve(&samples.points, &samples.extent, highest)?
    };
    let Some(equations) = found else { return Ok(None) };

    let problem = SampledShape::new(
        dimension,
        samples.points,
        samples.extent,
        &ImplicitizeOptions::default(),
    )?;
    let errors = measure(&problem, &equations, control)?;
    let largest = errors.largest * problem.unit();
    let degree = equations.iter().map(IntegerPolynomial::degree).max().unwrap_or(0);
    let report = Report {
        converged: Some(true),
        rms_distance: Some(errors.rms * problem.unit()),
        max_distance: Some(largest),
        window: shape.domain(0)?,
        support: monomial::exponents(dimension, degree),
        ..Report::new("lower degree within the net's rounding")
    };
    let frame = frame_around(dimension, &samples.extent)?;
    let model =
        model_of(frame, equations.into_iter().map(oriented_exact).collect(), report, control)?;
    // Each of a space curve's equations may use up the rounding.
    let is_near = largest <= rounding.loose * model.equation_count().pow(2) as f64;
    Ok(is_near.then_some(Implicit { extent: Some(samples.extent), ..model }))
}

fn measure(
    problem: &SampledShape,
    equations: &[IntegerPolynomial],
    control: &Control,
) -> Result<Errors> {
    let local = equations.iter().map(|equation| rounded_in(&problem.frame, equation, control));
    let gauge = Gauge::new(&local.collect::<Result<Vec<_>>>()?, &problem.points)?;
    gauge.errors(problem.points.len(), |k| problem.points[k], control)
}

struct NetSearch<'a> {
    shape: &'a Parametric,
    rounding: Rounding,
    control: &'a Control,
}

impl NetSearch<'_> {
    /// The equation of least degree, up to `highest`, of points in the plane or in space.
    fn equation(
        &self,
        dimension: usize,
        points: &[Point],
        highest: usize,
    ) -> Result<Option<IntegerPolynomial>> {
        let Some(extent) = Bounds::around(points.iter().copied()) else { return Ok(None) };
        let problem =
            SampledShape::new(dimension, points.to_vec(), extent, &ImplicitizeOptions::default())?;
        let Rounding { by_digits, loose, has_many_digits } = self.rounding;
        for degree in 1..=highest {
            let support = monomial::exponents(dimension, degree);
            let Some(enough) = problem.points.get(..SAMPLES_PER_MONOMIAL * support.len()) else {
                break;
            };
            let spectrum = Spectrum::new(enough, None, &support, None, self.control)?;
            let gap = spectrum.gap(1).unwrap_or(0.0);
            let stands_out = gap >= GAP;
            if !stands_out && !has_many_digits {
                continue;
            }
            let allowed = if gap >= WIDE_GAP { loose } else { by_digits } / problem.unit();
            if spectrum.distances[0] > allowed {
                continue;
            }
            let local = problem.polynomial(&support, spectrum.vector(0))?;
            let reached = problem.errors(std::slice::from_ref(&local), self.control)?.largest;
            if reached > allowed || !stands_out && !self.has_sound_sides(&problem, &local, &extent)
            {
                continue;
            }

            // Simple fractions may cost the last digits, or a few times what the best equation misses by.
            let slack = (by_digits / problem.unit()).max(SIMPLICITY * reached).min(allowed);
            let fits = |candidate: &IntegerPolynomial| {
                Ok(measure(&problem, std::slice::from_ref(candidate), self.control)?.largest
                    <= slack)
            };
            if let Some(equation) =
                fractions::simplest(&local, &problem, enough, fits, self.control)?
            {
                return Ok(Some(equation));
            }
        }
        Ok(None)
    }

    fn has_sound_sides(&self, problem: &SampledShape, local: &Polynomial, extent: &Bounds) -> bool {
        let has_sides = self.shape.parameter_count() + 1 == self.shape.dimension();
        has_sides
            && Probes::beside(self.shape, extent, self.rounding.by_digits)
                .faults(&problem.frame, local)
                .is_none()
    }

    /// A line is two planes. Any other curve of lower degree is looked for as a plane, and an
    /// equation in the two coordinates that the plane leaves free.
    fn space_curve(
        &self,
        points: &[Point],
        extent: &Bounds,
        highest: usize,
    ) -> Result<Option<Vec<IntegerPolynomial>>> {
        let without = |axis: usize, highest: usize| -> Result<Option<IntegerPolynomial>> {
            let kept = [(axis + 1) % 3, (axis + 2) % 3];
            let shadow: Vec<Point> =
                points.iter().map(|point| [point[kept[0]], point[kept[1]], 0.0]).collect();
            let raised = |equation: IntegerPolynomial| {
                IntegerPolynomial::from_terms(equation.terms().iter().map(|(exponent, value)| {
                    (std::array::from_fn(|k| exponent[(k + 2 - axis) % 3]), value.clone())
                }))
            };
            Ok(self.equation(2, &shadow, highest)?.map(raised))
        };
        let widest =
            |sizes: Point| (0..3).max_by(|&a, &b| sizes[a].total_cmp(&sizes[b])).unwrap_or(0);
        let along = widest(vector::sub(extent.upper, extent.lower));
        if let (Some(first), Some(second)) =
            (without((along + 1) % 3, 1)?, without((along + 2) % 3, 1)?)
        {
            return Ok(Some(vec![first, second]));
        }
        let Some(plane) = self.equation(3, points, 1)? else { return Ok(None) };
        let steepest = plane
            .terms()
            .iter()
            .filter(|term| term.0 != [0; 3])
            .max_by_key(|term| (&term.1).unsigned_abs());
        let Some(across) = steepest.and_then(|term| term.0.iter().position(|&power| power == 1))
        else {
            return Ok(None);
        };
        Ok(without(across, highest)?.map(|profile| vec![plane, profile]))
    }
}
