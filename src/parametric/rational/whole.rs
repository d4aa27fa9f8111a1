//! One span as a single Bézier net, continued to all real parameters and to infinity.

use std::f64::consts::TAU;

use super::chart::LONG_INTERVAL;
use super::shape::Part;
use super::{Axis, Parametric, Patch, PatchKind};
use crate::control::Control;
use crate::error::Result;

/// A parameter this many times the net's interval away is reported as infinite.
const INFINITELY_FAR: f64 = 1e12;
/// The part of a period by which an angle may fall short of its domain and not wrap round.
const WRAP_SLACK: f64 = 1e-7;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Whole {
    pub patch: Patch,
    /// A curve's second is [`Parameter::UNIT`].
    pub parameters: [Parameter; 2],
    /// The domain is only the half of the square where `u + v ≤ 1`.
    pub triangular: bool,
}

/// How the net's parameter `s` stands to the caller's `t`. The map is rational in a variable τ,
/// which is `t` itself or, for an angle, `tan(frequency · t / 2)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Parameter {
    /// τ at `s = 0` and `s = 1`.
    pub interval: [f64; 2],
    pub frequency: Option<f64>,
    /// The least and greatest `t`.
    pub domain: [f64; 2],
}

impl Parameter {
    pub(crate) const UNIT: Self = Self::over([0.0, 1.0]);

    const fn over(interval: [f64; 2]) -> Self {
        Self { interval, frequency: None, domain: interval }
    }

    /// `t` at `s = top / bottom`. An angle is taken in the period nearest the domain.
    pub(crate) fn to_caller(self, [top, bottom]: [f64; 2]) -> f64 {
        let [lower, upper] = self.interval;
        let [least, greatest] = self.domain;
        let tau = lower * (bottom - top) + upper * top;
        match self.frequency {
            Some(frequency) => {
                let period = TAU / frequency;
                let start = least.max(0.5 * (least + greatest - period)) - WRAP_SLACK * period;
                let t = 2.0 * tau.atan2(bottom) / frequency;
                t - period * ((t - start) / period).floor()
            }
            None if top.abs() < INFINITELY_FAR * bottom.abs() => tau / bottom,
            None if least.is_infinite() && greatest.is_finite() => least,
            None => f64::INFINITY,
        }
    }

    /// `s` at the caller's `t`, as a fraction.
    pub(crate) fn to_local(self, t: f64) -> [f64; 2] {
        let (tau, bottom) = match self.frequency {
            Some(frequency) => (0.5 * frequency * t).sin_cos(),
            None if t.is_infinite() => return [1.0, 0.0],
            None => (t, 1.0),
        };
        let [lower, upper] = self.interval;
        [(tau - lower * bottom) / (upper - lower), bottom]
    }
}

impl Parametric {
    /// Whether a shape with one span was given by control points.
    pub(crate) fn has_net(&self) -> bool {
        !matches!(self.parts[0], Part::Analytic(_))
    }

    /// The net of a shape with one span. Formulas and coefficients of a surface take the `wanted`
    /// kind, or else the one with fewer control points; any other shape has its own.
    pub(crate) fn whole(&self, wanted: Option<PatchKind>, control: &Control) -> Result<Whole> {
        self.expect_one_span()?;
        let part = &self.parts[0];
        let Part::Analytic(analytic) = part else {
            let patch = self.pieces(control)?.remove(0).patch;
            let triangular = patch.kind == PatchKind::Triangle;
            return Ok(Whole { patch, parameters: part.domain().map(Parameter::over), triangular });
        };
        let parameters = [0, 1].map(|axis| {
            let domain = analytic.domain[axis];
            let frequency = analytic.frequency(axis);
            let interval = if frequency.is_some() { [-1.0, 1.0] } else { net_interval(domain) };
            Parameter { interval, frequency, domain }
        });
        let map = analytic.map()?;
        let sizes = [
            (PatchKind::Tensor, PatchKind::Tensor.count(map.bidegree())),
            (PatchKind::Triangle, PatchKind::Triangle.count([map.total_degree(); 2])),
        ];
        let smaller = sizes[usize::from(sizes[1].1 < sizes[0].1)].0;
        let kind = if self.parameters == 1 { PatchKind::Curve } else { wanted.unwrap_or(smaller) };
        let axes = parameters
            .map(|Parameter { interval: [lower, upper], .. }| Axis::Linear { lower, upper });
        Ok(Whole { patch: map.patch(kind, axes, control)?, parameters, triangular: false })
    }
}

/// The domain itself or, if that is long, its part nearest the origin.
fn net_interval([lower, upper]: [f64; 2]) -> [f64; 2] {
    if upper - lower <= LONG_INTERVAL {
        [lower, upper]
    } else if lower >= 1.0 {
        [lower, upper.min(2.0 * lower).min(f64::MAX)]
    } else if upper <= -1.0 {
        [lower.max(2.0 * upper).max(f64::MIN), upper]
    } else {
        [-1.0, 1.0]
    }
}
