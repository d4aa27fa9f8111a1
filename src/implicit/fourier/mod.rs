//! The determinant form of a Fourier outline.
//!
//! With `z = e^{it}`, the Bézout matrix of `zⁿ(x(z) − X)` and `zⁿ(y(z) − Y)` is `B₀ − X·B₁ − Y·B₂`.
//! Its determinant is the implicit polynomial, of degree 2n, and its sign follows the even-odd rule.
//!
//! `winding` proves sides. `recursion` gives values and derivatives, and `resultant` gives them
//! exactly where that fails. `expansion` gives the coefficients.

mod expansion;
mod integers;
mod lanes;
mod mixed_radix;
mod moduli;
mod moving_lines;
mod pencil;
mod recursion;
mod resultant;
mod winding;

use std::f64::consts::TAU;

use recursion::Scaled;
pub(crate) use recursion::{Order, Recursion};
use resultant::Resultant;
use winding::Polygon;

use crate::control::Control;
use crate::error::Result;
use crate::exact::number::times_power_of_two;
use crate::geometry::{Cache, Jet, Point, vector};
use crate::poly::Polynomial;
use crate::poly::trigonometric::Outline;

/// Local points in general position, whose values set the scale of the function.
const PROBES: [Point; 4] =
    [[0.43, 0.17, 0.0], [-0.19, 0.41, 0.0], [-0.47, -0.13, 0.0], [0.11, -0.37, 0.0]];
/// A curve whose signed area, in local units, is below this may have no inside at all.
const NO_AREA: f64 = 1e-12;
/// Local descriptors are near 1. These bounds on a harmonic keep the recursion within range.
const HARMONIC_RANGE: std::ops::RangeInclusive<f64> = 1e-20..=1e3;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FourierForm {
    /// In local coordinates, centred on their origin, with a top harmonic that is not zero.
    outline: Outline,
    /// The function is the determinant times two to this power.
    exponent: i64,
    recursion: Recursion,
    resultant: Cache<Resultant>,
    polygon: Cache<Polygon>,
    expansion: Cache<Polynomial>,
}

impl FourierForm {
    /// The form of descriptors in local coordinates. With no `exponent`, one is chosen that puts
    /// the values inside the frame near 1.
    pub(crate) fn new(descriptors: Vec<[f64; 4]>, exponent: Option<i32>) -> Result<Self> {
        let outline = Outline::new([0.0; 2], descriptors)?;
        let top = outline.amplitudes().last().unwrap_or(0.0);
        ensure!(
            HARMONIC_RANGE.contains(&top) && outline.derivative_bound(0) <= *HARMONIC_RANGE.end(),
            InvalidArgument,
            "the descriptors are not scaled to their frame, or the last harmonic is zero"
        );
        let mut form = Self {
            recursion: Recursion::new(&outline),
            outline,
            exponent: 0,
            resultant: Cache::default(),
            polygon: Cache::default(),
            expansion: Cache::default(),
        };
        form.exponent = match exponent {
            Some(exponent) => exponent.into(),
            None => form.natural_exponent()?,
        };
        Ok(form)
    }

    /// The curve in the model's local coordinates, traced once.
    pub(crate) fn outline(&self) -> &Outline {
        &self.outline
    }

    pub(crate) fn exponent(&self) -> i64 {
        self.exponent
    }

    /// The recursion, unless the descriptors make it break down wherever it is tried.
    pub(crate) fn stable_recursion(&self) -> Option<&Recursion> {
        self.recursion.rough_values(&PROBES).iter().any(Option::is_some).then_some(&self.recursion)
    }

    fn natural_exponent(&self) -> Result<i64> {
        let mut values: Vec<_> =
            self.recursion.rough_values(&PROBES).into_iter().flatten().collect();
        if values.is_empty() {
            values = self.determinants(&PROBES, &Control::new())?;
        }
        values.retain(|value| value.0 != 0.0);
        let logarithms =
            values.iter().map(|(mantissa, exponent)| mantissa.abs().log2() + *exponent as f64);
        Ok(-(logarithms.sum::<f64>() / values.len().max(1) as f64).round() as i64)
    }

    /// False for a curve that runs back along itself, whose determinant is a square.
    pub(crate) fn has_inside(&self) -> bool {
        let rows = self.outline.descriptors().iter().zip(1..);
        let area: f64 = rows.map(|([a, b, c, d], k)| f64::from(k) * (a * d - b * c)).sum();
        // The lobes of a figure eight cancel too, so look on both sides of the curve.
        area.abs() > NO_AREA
            || (1..8).any(|sample| {
                let [point, [dx, dy, _]] =
                    self.outline.derivatives(TAU * 0.137 * f64::from(sample));
                let across = vector::unit([-dy, dx, 0.0]).unwrap_or_default();
                let inside = |offset| self.side(vector::step(point, offset, across), 0.0) < 0;
                [1e-3, 1e-6, 1e-9, NO_AREA]
                    .into_iter()
                    .any(|offset| inside(offset) || inside(-offset))
            })
    }

    /// The proven side of every point within `error` of `local`, or 0.
    pub(super) fn side(&self, local: Point, error: f64) -> i8 {
        self.polygon.get(|| Polygon::new(&self.outline)).side(&self.outline, local, error)
    }

    pub(super) fn values(&self, local: &[Point], control: &Control) -> Result<Vec<f64>> {
        let determinants = self.determinants(local, control)?.into_iter();
        Ok(determinants
            .map(|(value, exponent)| times_power_of_two(value, exponent + self.exponent))
            .collect())
    }

    pub(super) fn jets(
        &self,
        local: &[Point],
        order: Order,
        control: &Control,
    ) -> Result<Vec<Scaled<Jet>>> {
        let settle = |(quick, &point): (Option<Scaled<Jet>>, &Point)| {
            let (jet, exponent) = quick.map_or_else(|| self.resultant().jet(point, control), Ok)?;
            Ok((jet, exponent + self.exponent))
        };
        self.recursion.jets(local, order).into_iter().zip(local).map(settle).collect()
    }

    /// The correctly rounded coefficients, in local coordinates.
    pub(super) fn expansion(&self, control: &Control) -> Result<&Polynomial> {
        self.expansion.try_get(|| expansion::expand(&self.outline, self.exponent, control))
    }

    fn determinants(&self, local: &[Point], control: &Control) -> Result<Vec<Scaled<f64>>> {
        let settle = |(quick, &point): (Option<Scaled<f64>>, &Point)| {
            quick.map_or_else(|| self.resultant().value(point, control), Ok)
        };
        self.recursion.values(local).into_iter().zip(local).map(settle).collect()
    }

    fn resultant(&self) -> &Resultant {
        self.resultant.get(|| Resultant::new(&self.outline))
    }
}
