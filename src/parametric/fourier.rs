//! Closed plane curves given by elliptic Fourier descriptors.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::control::limits::MAX_HARMONICS;
use crate::error::Result;
use crate::poly::{Bounds, Point};

/// The curve `x = x₀ + Σ aₖ cos kt + bₖ sin kt`, `y = y₀ + Σ cₖ cos kt + dₖ sin kt`.
#[derive(Clone, Debug, PartialEq)]
pub struct Outline {
    centre: [f64; 2],
    descriptors: Vec<[f64; 4]>,
}

impl Outline {
    /// A curve from its centre and one row `a b c d` per harmonic, as pyefd stores them.
    pub fn new(centre: [f64; 2], descriptors: Vec<[f64; 4]>) -> Result<Self> {
        check_harmonics(descriptors.len())?;
        let finite = centre.iter().chain(descriptors.as_flattened()).all(|entry| entry.is_finite());
        ensure!(finite, NotFinite, "the centre or a descriptor is NaN or infinite");
        Ok(Self { centre, descriptors })
    }

    /// The mean of the curve over its parameter.
    pub fn centre(&self) -> [f64; 2] {
        self.centre
    }

    /// One row `a b c d` per harmonic.
    pub fn descriptors(&self) -> &[[f64; 4]] {
        &self.descriptors
    }

    /// The point at parameter `t`, which has period 2π.
    pub fn point(&self, t: f64) -> Point {
        self.derivatives::<1>(t)[0]
    }

    /// The point at `t` and its first `COUNT − 1` derivatives.
    pub(crate) fn derivatives<const COUNT: usize>(&self, t: f64) -> [Point; COUNT] {
        let (turn, mut phase) = (Complex64::cis(t), Complex64::ONE);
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
        let rows = self.descriptors.iter().zip(1..);
        rows.map(|([a, b, c, d], k)| f64::from(k).powi(order) * a.hypot(*b).hypot(c.hypot(*d)))
            .sum()
    }

    /// The box round a sampling of the curve, which may be slightly too small.
    pub(crate) fn sampled_bounds(&self) -> Bounds {
        let count = 32 + 4 * self.descriptors.len();
        let samples = (0..count).map(|k| self.point(TAU * k as f64 / count as f64));
        Bounds::around(samples).expect("there are samples")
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
