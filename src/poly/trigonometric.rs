//! Closed plane curves whose coordinates are trigonometric polynomials.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use crate::control::Control;
use crate::control::limits::MAX_HARMONICS;
use crate::error::Result;
use crate::geometry::finite::all_finite;
use crate::geometry::{Bounds, Frame, Point, vector};

/// Points between two chances to cancel.
pub(crate) const CHUNK: usize = 1 << 12;

/// The curve `x = x₀ + Σ aₖ cos kt + bₖ sin kt`, `y = y₀ + Σ cₖ cos kt + dₖ sin kt`.
#[derive(Clone, Debug, PartialEq)]
pub struct Outline {
    centre: [f64; 2],
    descriptors: Vec<[f64; 4]>,
    pub(crate) deviation: Option<Deviation>,
}

/// The distance from the points of a polygon to its outline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Deviation {
    pub rms: f64,
    pub largest: f64,
}

impl Outline {
    /// A curve from its centre and one row `a b c d` per harmonic, as pyefd stores them.
    pub fn new(centre: [f64; 2], descriptors: Vec<[f64; 4]>) -> Result<Self> {
        check_harmonics(descriptors.len())?;
        let finite = centre.iter().chain(descriptors.as_flattened()).all(|entry| entry.is_finite());
        ensure!(finite, NotFinite, "the centre or a descriptor is NaN or infinite");
        Ok(Self { centre, descriptors, deviation: None })
    }

    pub(crate) fn with_deviation(self, deviation: Deviation) -> Self {
        Self { deviation: Some(deviation), ..self }
    }

    /// The mean of the curve over its parameter.
    pub fn centre(&self) -> [f64; 2] {
        self.centre
    }

    /// One row `a b c d` per harmonic.
    pub fn descriptors(&self) -> &[[f64; 4]] {
        &self.descriptors
    }

    /// The interleaved points at the given parameters. The period is 2π.
    pub fn evaluate(&self, parameters: &[f64], control: &Control) -> Result<Vec<f64>> {
        ensure!(all_finite(parameters), NotFinite, "parameters: one is NaN or infinite");
        let coordinates = control.map_chunks(parameters.len(), CHUNK, |range, _| {
            Ok(parameters[range].iter().flat_map(|&t| self.point(t).into_iter().take(2)).collect())
        })?;
        ensure!(all_finite(&coordinates), NotFinite, "the outline overflows; rescale it");
        Ok(coordinates)
    }

    pub(crate) fn point(&self, t: f64) -> Point {
        self.derivatives::<1>(t)[0]
    }

    /// The point at `t` and its first `COUNT − 1` derivatives.
    pub(crate) fn derivatives<const COUNT: usize>(&self, t: f64) -> [Point; COUNT] {
        let turn = Complex64::cis(t);
        let mut phase = Complex64::ONE;
        let mut sums = [[0.0; 3]; COUNT];
        for (k, [a, b, c, d]) in self.descriptors.iter().enumerate() {
            phase *= turn;
            let mut wave = phase;
            for sum in &mut sums {
                sum[0] += a * wave.re + b * wave.im;
                sum[1] += c * wave.re + d * wave.im;
                wave = Complex64::new(-wave.im, wave.re) * (k + 1) as f64;
            }
        }
        sums[0][0] += self.centre[0];
        sums[0][1] += self.centre[1];
        sums
    }

    /// An upper bound on the length of the derivative of this order, over the whole curve.
    pub(crate) fn derivative_bound(&self, order: i32) -> f64 {
        self.amplitudes().zip(1..).map(|(amplitude, k)| f64::from(k).powi(order) * amplitude).sum()
    }

    /// For each harmonic, a bound on how far it moves a point.
    pub(crate) fn amplitudes(&self) -> impl Iterator<Item = f64> + '_ {
        self.descriptors.iter().map(|&[a, b, c, d]| vector::norm([vector::norm([a, b, c]), d, 0.0]))
    }

    /// The curve that this one is in the local coordinates of `frame`.
    pub(crate) fn to_world(&self, frame: &Frame) -> Result<Self> {
        let [x, y, _] = frame.to_world([self.centre[0], self.centre[1], 0.0]);
        let rows = self.descriptors.iter().map(|&[a, b, c, d]| {
            let [cos, sin] =
                [[a, c, 0.0], [b, d, 0.0]].map(|axis| vector::apply(frame.inverse(), axis));
            [cos[0], sin[0], cos[1], sin[1]]
        });
        Self::new([x, y], rows.collect())
    }

    /// The box round a sampling of the curve, which may be slightly too small.
    pub(crate) fn sampled_bounds(&self) -> Bounds {
        Bounds::around(self.even_points(8 + self.descriptors.len())).expect("there are samples")
    }

    /// The points at `4·quarter` even steps from `t = 0`, and the first again. One sum serves the
    /// four parameters `±t` and `π ± t`, at which each term only changes sign.
    pub(crate) fn even_points(&self, quarter: usize) -> Vec<Point> {
        let mut points = vec![[0.0; 3]; 4 * quarter + 1];
        for step in 0..=quarter {
            let turn = Complex64::cis(FRAC_PI_2 / quarter as f64 * step as f64);
            let mut phase = Complex64::ONE;
            let mut sums = [[0.0; 4]; 2];
            for (row, parity) in self.descriptors.iter().zip([1, 0].into_iter().cycle()) {
                phase *= turn;
                let waves = [phase.re, phase.im, phase.re, phase.im];
                sums[parity] = std::array::from_fn(|k| sums[parity][k] + row[k] * waves[k]);
            }
            let [even, odd] = sums;
            let point = |half_turn: f64, way: f64| {
                let [a, b, c, d] = std::array::from_fn(|k| even[k] + half_turn * odd[k]);
                [self.centre[0] + (a + way * b), self.centre[1] + (c + way * d), 0.0]
            };
            points[step] = point(1.0, 1.0);
            points[2 * quarter - step] = point(-1.0, -1.0);
            points[2 * quarter + step] = point(-1.0, 1.0);
            points[4 * quarter - step] = point(1.0, -1.0);
        }
        points
    }
}

pub(crate) fn check_harmonics(harmonics: usize) -> Result<()> {
    ensure!(harmonics > 0, InvalidArgument, "harmonics is 0; use at least 1");
    ensure!(
        harmonics <= MAX_HARMONICS,
        LimitExceeded,
        "{harmonics} harmonics are past the limit of {MAX_HARMONICS}"
    );
    Ok(())
}
