//! How a patch's unit parameters map to those the caller wrote.

use std::f64::consts::FRAC_PI_2;

use super::Patch;
use crate::error::Result;

/// A longer interval is cut at −1, 0 and 1, since one net over it would round away the detail
/// near the origin.
pub(super) const LONG_INTERVAL: f64 = 64.0;
/// Quarter turns of one angle's domain.
const MAX_QUARTER_TURNS: f64 = 64.0;
/// Relative slack, so that a rounded full turn still counts as four quarters.
const TURN_SLACK: f64 = 1e-9;

/// A patch in doubles, and its place in the caller's shape.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub patch: Patch,
    pub chart: Chart,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Chart {
    /// The caller's patch number.
    pub number: usize,
    pub axes: [Axis; 2],
}

impl Chart {
    /// The caller's parameters at local ones. A curve's second is passed through.
    pub(crate) fn to_caller(self, local: [f64; 2]) -> [f64; 2] {
        [self.axes[0].to_caller(local[0]), self.axes[1].to_caller(local[1])]
    }
}

/// An increasing map from `0 ≤ s ≤ 1` to the caller's `lower ≤ t ≤ upper`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Axis {
    /// `t` is linear in `s`.
    Linear { lower: f64, upper: f64 },
    /// `1/t` is linear in `s`, and one end is infinite.
    Reciprocal { lower: f64, upper: f64 },
    /// The tangent of half of `frequency · (t − middle)` is linear in `s`.
    Angle { lower: f64, upper: f64, frequency: f64 },
}

impl Axis {
    pub(crate) const UNIT: Self = Self::Linear { lower: 0.0, upper: 1.0 };

    /// Charts that cover an interval. `frequency` is given if the parameter is an angle.
    pub(super) fn cover([lower, upper]: [f64; 2], frequency: Option<f64>) -> Result<Vec<Self>> {
        if let Some(frequency) = frequency {
            let quarters = ((upper - lower) * frequency / FRAC_PI_2 * (1.0 - TURN_SLACK)).ceil();
            ensure!(
                quarters <= MAX_QUARTER_TURNS,
                LimitExceeded,
                "the domain is past the limit of {} periods; one covers the shape",
                MAX_QUARTER_TURNS / 4.0
            );
            let count = quarters.max(1.0);
            let cut = |k: usize| mix(lower, upper, k as f64 / count);
            let arc = |k| Self::Angle { lower: cut(k), upper: cut(k + 1), frequency };
            return Ok((0..count as usize).map(arc).collect());
        }
        let inside = |cut: &f64| upper - lower > LONG_INTERVAL && lower < *cut && *cut < upper;
        let inner = [-1.0, 0.0, 1.0].into_iter().filter(inside);
        let cuts: Vec<f64> = [lower].into_iter().chain(inner).chain([upper]).collect();
        let chart = |pair: &[f64]| match (pair[0], pair[1]) {
            (lower, upper) if lower.is_finite() && upper.is_finite() => {
                Self::Linear { lower, upper }
            }
            (lower, upper) => Self::Reciprocal { lower, upper },
        };
        Ok(cuts.windows(2).map(chart).collect())
    }

    pub(crate) fn to_caller(self, s: f64) -> f64 {
        let (Self::Linear { lower, upper }
        | Self::Reciprocal { lower, upper }
        | Self::Angle { lower, upper, .. }) = self;
        match self {
            _ if s == 0.0 => lower,
            _ if s == 1.0 => upper,
            Self::Linear { .. } => mix(lower, upper, s),
            Self::Reciprocal { .. } => mix(lower.recip(), upper.recip(), s).recip(),
            Self::Angle { frequency, .. } => {
                let reach = (0.25 * frequency * (upper - lower)).tan();
                mix(lower, upper, 0.5) + 2.0 * ((2.0 * s - 1.0) * reach).atan() / frequency
            }
        }
    }

    /// The rational map's variable at `s = 0` and `s = 1`, each as numerator and denominator.
    /// Both are linear in `s`.
    pub(super) fn ends(self) -> [[f64; 2]; 2] {
        match self {
            Self::Linear { lower, upper } => [[lower, 1.0], [upper, 1.0]],
            Self::Reciprocal { lower, upper } => {
                [lower, upper].map(|end| [end.signum(), end.abs().recip()])
            }
            Self::Angle { lower, upper, frequency } => [lower, upper].map(|end| {
                let (sine, cosine) = (0.5 * frequency * end).sin_cos();
                // A pole or base point at a half turn must stay on the edge of the chart.
                [sine, cosine].map(|value| if value.abs() < f64::EPSILON { 0.0 } else { value })
            }),
        }
    }
}

/// Exact at both ends, and free of overflow between them.
pub(super) fn mix(lower: f64, upper: f64, s: f64) -> f64 {
    (1.0 - s) * lower + s * upper
}
