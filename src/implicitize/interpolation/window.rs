//! The parameters on which a shape is sampled, where the caller gave none that serve.
//!
//! Formulas may be real on only a small part of their domain, and an unbounded shape must be cut
//! off. Either way the window is a guess, so a numeric equation is then tested far outside it.

use std::array::from_fn;

use super::sampling::{Samples, place};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::implicit::Implicit;
use crate::parametric::formula::Program;
use crate::parametric::rational::Parametric;
use crate::poly::Polynomial;

type Domain = [[f64; 2]; 2];

/// Samples that show where the formulas are real, and those of them from which a search may start.
const SURVEY: usize = 256;
const STARTS: usize = 12;
/// Formulas that are real on at least one in this many samples keep their domain, since they may
/// have several branches.
const AMPLE_SHARE: usize = 4;
/// Moves of one search. Doubling a step from 1 to 10¹⁵ and halving it back takes 100.
const MOVES: usize = 400;
/// Doublings of a step, from the rounding of a parameter, after which a real part counts as endless.
const DOUBLINGS: usize = 160;
/// Halvings that place the end of a real part.
const HALVINGS: usize = 60;
/// Chords through the real part of a surface, whose ends give its box.
const CHORDS: usize = 24;

/// The far test takes this many steps to double its reach, and goes to a million times the window.
const STEPS_PER_DOUBLING: usize = 8;
const FAR_STEPS: usize = 20 * STEPS_PER_DOUBLING;
/// A window past this half width was the whole line, as far as samples go. The test then starts
/// from a half width of one.
const WHOLE_LINE: f64 = 1e6;
/// Far out, an equation may miss by this share of a point's distance, or by this many times the
/// share that it missed by in the window.
const FAR_TOLERANCE: f64 = 1e-6;
const FAR_GROWTH: f64 = 10.0;

fn domain_of(shape: &Parametric) -> Result<Domain> {
    let given = shape.domain(0)?;
    Ok([given[0], given.get(1).copied().unwrap_or([0.0, 1.0])])
}

fn is_finite(point: Point) -> bool {
    point.iter().all(|entry| entry.is_finite())
}

/// The shape over the part of its domain where it is real, if that is a better one to sample.
pub(super) fn real_part(shape: &Parametric, control: &Control) -> Result<Parametric> {
    let Some(program) =
        shape.formulas().map(|formulas| &formulas.program).filter(|program| program.is_partial())
    else {
        return Ok(shape.clone());
    };
    let parameters = shape.parameter_count();
    let search = RealSearch { program, domain: domain_of(shape)?, parameters, control };
    let survey: Vec<[f64; 2]> =
        (0..SURVEY).map(|index| shape.spread(place(parameters, index))).collect();
    let mut real = Vec::new();
    for &at in &survey {
        if search.is_real(at)? {
            real.push(at);
        }
    }

    // The first places of a survey are the ends of the domain, and the last is well inside.
    let mut seed = real.last().copied();
    for &start in survey.iter().rev().take(STARTS) {
        if seed.is_none() {
            seed = search.descend(start)?;
        }
    }
    let Some(seed) = seed else { return Ok(shape.clone()) };

    let part = search.box_around(seed)?;
    let holds = |at: &[f64; 2]| (0..parameters).all(|k| part[k][0] <= at[k] && at[k] <= part[k][1]);
    let is_better = AMPLE_SHARE * real.len() < SURVEY || real.iter().all(holds);
    let is_open = part[..parameters].iter().all(|[lower, upper]| lower < upper);
    if is_better && is_open { shape.with_domain(&part[..parameters]) } else { Ok(shape.clone()) }
}

struct RealSearch<'a> {
    program: &'a Program,
    domain: Domain,
    parameters: usize,
    control: &'a Control,
}

impl RealSearch<'_> {
    /// An overflow does not count against a point.
    fn is_real(&self, at: [f64; 2]) -> Result<bool> {
        self.control.check()?;
        Ok(self.program.shortfall(at) == 0.0)
    }

    fn moved(&self, mut at: [f64; 2], axis: usize, step: f64) -> [f64; 2] {
        at[axis] = (at[axis] + step).clamp(self.domain[axis][0], self.domain[axis][1]);
        at
    }

    /// A pattern search down the shortfall, with a step for each axis that grows while it gains.
    fn descend(&self, mut at: [f64; 2]) -> Result<Option<[f64; 2]>> {
        let mut steps = [1.0; 2];
        let mut shortfall = self.program.shortfall(at);
        for turn in 0..MOVES * self.parameters {
            let axis = turn % self.parameters;
            let next = self.moved(at, axis, steps[axis]);
            if self.is_real(next)? {
                return Ok(Some(next));
            }
            let lower = self.program.shortfall(next);
            if lower < shortfall {
                at = next;
                shortfall = lower;
                steps[axis] *= 2.0;
            } else {
                steps[axis] *= -0.5;
            }
        }
        Ok(None)
    }

    /// The box round the real part that holds `at`, from a walk along chords in each axis in turn.
    fn box_around(&self, mut at: [f64; 2]) -> Result<Domain> {
        let mut part = at.map(|entry| [entry; 2]);
        let mut generator = fastrand::Rng::with_seed(0);
        for turn in 0..if self.parameters == 1 { 1 } else { CHORDS } {
            let axis = turn % 2;
            let [lower, upper] =
                [self.end_of_chord(at, axis, -1.0)?, self.end_of_chord(at, axis, 1.0)?];
            part[axis] = [part[axis][0].min(lower), part[axis][1].max(upper)];
            let mut next = at;
            next[axis] = lower + generator.f64() * (upper - lower);
            if next[axis].is_finite() && self.is_real(next)? {
                at = next;
            }
        }
        Ok(part)
    }

    /// The last real value of one parameter, going from a real point in one direction.
    fn end_of_chord(&self, mut inside: [f64; 2], axis: usize, sign: f64) -> Result<f64> {
        let mut step = sign * f64::EPSILON * inside[axis].abs().max(f64::EPSILON);
        for _ in 0..DOUBLINGS {
            let mut outside = self.moved(inside, axis, step);
            if self.is_real(outside)? {
                inside = outside;
                step *= 2.0;
                continue;
            }
            for _ in 0..HALVINGS {
                let middle = self.moved(inside, axis, 0.5 * (outside[axis] - inside[axis]));
                if self.is_real(middle)? { inside = middle } else { outside = middle }
            }
            return Ok(inside[axis]);
        }
        Ok(self.domain[axis][usize::from(sign > 0.0)])
    }
}

/// The range of each parameter that the samples of a shape cover.
pub(super) fn covered(sampled: &Parametric, samples: &Samples) -> Result<Vec<[f64; 2]>> {
    let mut window = sampled.domain(0)?;
    let corners = [0, 1].map(|end| sampled.spread(samples.window.map(|range| range[end])));
    for (axis, range) in window.iter_mut().enumerate() {
        for end in 0..2 {
            let reaches_end = samples.reaches_end(axis, end) || sampled.control_net().is_some();
            if !reaches_end || range[end].is_infinite() {
                range[end] = corners[end][axis];
            }
        }
    }
    Ok(window)
}

/// A warning, unless the model holds wherever the domain goes past the window in its report.
///
/// Far out only a relative error can be asked for, and the distance is taken to first order.
pub(super) fn miss_outside(
    model: &Implicit,
    shape: &Parametric,
    control: &Control,
) -> Result<Option<String>> {
    let window = &model.report.window;
    let Some(extent) = model.extent else { return Ok(None) };
    let inside = model.report.max_distance.unwrap_or(0.0) / extent.diagonal();
    let tolerance = FAR_TOLERANCE.max(FAR_GROWTH * inside);
    for at in far_parameters(shape, window)? {
        control.check()?;
        let point = shape.point(0, at);
        if !is_finite(point) {
            continue;
        }
        let first_order = |polynomial: &Polynomial| {
            let (value, gradient) = polynomial.value_and_gradient(model.frame.to_local(point));
            value.abs() / vector::norm(model.frame.gradient_to_world(gradient))
        };
        let miss = model.form.polynomials().iter().map(first_order).fold(0.0, f64::max);
        if miss.is_finite()
            && miss > tolerance * extent.diagonal().max(vector::distance(point, extent.centre()))
        {
            let names = match shape.parameter_names() {
                [] if window.len() == 1 => &["t".to_string()][..],
                [] => &["u", "v"].map(String::from)[..],
                given => given,
            };
            let ranges = names.iter().zip(window).map(|(name, [lower, upper])| {
                format!("{name} from {} to {}", brief(*lower), brief(*upper))
            });
            let place =
                names.iter().zip(at).map(|(name, value)| format!("{name} = {}", brief(value)));
            return Ok(Some(format!(
                "the equation holds only on a guessed window, {}; at {} it is about {miss:.1e} off; \
                 choose the part that matters with a domain (--domain in the command)",
                Vec::from_iter(ranges).join(" and "),
                Vec::from_iter(place).join(", ")
            )));
        }
    }
    Ok(None)
}

/// Parameters of the domain, ever further from the window, and then spread over all of it.
fn far_parameters(shape: &Parametric, window: &[[f64; 2]]) -> Result<Vec<[f64; 2]>> {
    let domain = domain_of(shape)?;
    let parameters = window.len();
    if domain[..parameters] == *window {
        return Ok(Vec::new());
    }
    let mut far = Vec::new();
    for step in 1..=FAR_STEPS {
        let growth = (step as f64 / STEPS_PER_DOUBLING as f64).exp2();
        for side in 0..2 * parameters {
            // A point on one side of the window's box, once that has grown.
            let mut unit = place(2, 2 * parameters * step + side).map(|share| 2.0 * share - 1.0);
            unit[side / 2] = if side % 2 == 0 { 1.0 } else { -1.0 };
            let at: [f64; 2] = from_fn(|k| {
                let Some(&[lower, upper]) = window.get(k) else { return 0.0 };
                let half = 0.5 * (upper - lower);
                let offset = if half < WHOLE_LINE {
                    lower + half + half * growth * unit[k]
                } else {
                    growth * unit[k]
                };
                offset.clamp(domain[k][0], domain[k][1])
            });
            far.push(at);
        }
    }
    far.extend((0..SURVEY).map(|index| shape.spread(place(parameters, index))));
    Ok(far)
}

/// A number to five significant digits.
fn brief(value: f64) -> f64 {
    format!("{value:.4e}").parse().unwrap_or(value)
}
