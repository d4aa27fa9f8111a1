//! A Fourier outline in unit coordinates, with bounds on its derivatives.

use std::array::from_fn;
use std::f64::consts::TAU;

use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point, vector};
use crate::poly::trigonometric::Outline;

/// The first parameter: an odd one, so that no symmetric feature falls on a sample.
pub(super) const START: f64 = 0.012_345_678_9;
/// Four times the rate at which samples determine the top harmonic.
const STOPS_PER_HARMONIC: usize = 8;
/// Enough for Newton's method to converge linearly, as it does at a flat point or a cusp.
pub(super) const NEWTON_STEPS: usize = 40;

/// A parameter and its point.
#[derive(Clone, Copy)]
pub(super) struct CurvePoint {
    pub t: f64,
    pub point: Point,
}

pub(super) struct FourierCurve {
    /// It runs counter-clockwise round its signed area.
    pub outline: Outline,
    /// Evenly spaced, with the first repeated one period later.
    pub stops: Vec<CurvePoint>,
    /// Bounds on the derivatives of orders 0 to 4.
    pub limits: [f64; 5],
}

impl FourierCurve {
    /// `frame` takes unit coordinates to those of `local`.
    pub fn new(local: &Outline, frame: &Frame) -> Result<Self> {
        let given = local.to_world(frame)?;
        let rows = given.descriptors().iter();
        let areas = rows.clone().zip(1..).map(|([a, b, c, d], k)| f64::from(k) * (a * d - c * b));
        let sense = areas.sum::<f64>().signum();
        let rows = rows.map(|&[a, b, c, d]| [a, sense * b, c, sense * d]);
        let outline = Outline::new(given.centre(), rows.collect())?;

        let count = STOPS_PER_HARMONIC * (2 + outline.descriptors().len());
        let parameters = (0..=count).map(|k| START + TAU * k as f64 / count as f64);
        let mut stops: Vec<_> =
            parameters.map(|t| CurvePoint { t, point: outline.point(t) }).collect();
        stops[count].point = stops[0].point;
        let limits = from_fn(|order| outline.derivative_bound(order as i32));
        Ok(Self { outline, stops, limits })
    }

    pub fn stop(&self, t: f64) -> CurvePoint {
        CurvePoint { t, point: self.outline.point(t) }
    }

    /// A box slightly smaller than the curve's.
    pub fn sampled_bounds(&self) -> Bounds {
        Bounds::around(self.stops.iter().map(|stop| stop.point)).expect("there are stops")
    }

    /// The rounding error of a point.
    pub fn noise(&self) -> f64 {
        let [x, y] = self.outline.centre();
        4.0 * f64::EPSILON * (x.hypot(y) + self.limits[0] + self.limits[1])
    }

    /// The product of a vector with the point at `t`, and its derivatives.
    pub fn heights<const COUNT: usize>(&self, direction: Point, t: f64) -> [f64; COUNT] {
        self.outline.derivatives(t).map(|derivative| vector::dot(direction, derivative))
    }

    /// A parameter near `t` where the curve is perpendicular to `direction`, if Newton's method
    /// finds one.
    pub fn flatten(&self, direction: Point, mut t: f64) -> f64 {
        for _ in 0..NEWTON_STEPS {
            let [_, slope, bend] = self.heights(direction, t);
            if bend.abs() <= slope.abs() || t - slope / bend == t {
                break;
            }
            t -= slope / bend;
        }
        t
    }
}
