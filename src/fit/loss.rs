//! Robust losses, minimized by iteratively reweighted least squares (Holland and Welsch, 1977).

/// The standard deviation of Gaussian noise over its median absolute value.
const DEVIATION_OVER_MEDIAN: f64 = 1.4826;
/// The scales, in standard deviations, at which each loss is 95% efficient for Gaussian noise.
const HUBER_SCALE: f64 = 1.345;
const CAUCHY_SCALE: f64 = 2.385;

/// How refinement counts a distance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// Its square.
    #[default]
    Squared,
    /// Its square up to the loss scale, and linearly beyond.
    Huber,
    /// The logarithm of its square beyond the loss scale, so far outliers hardly count.
    Cauchy,
}

impl Loss {
    /// The loss of a residual, and the weight that gives its square the same slope.
    #[inline]
    pub(crate) fn count(self, residual: f64, scale: f64) -> (f64, f64) {
        let size = residual.abs();
        match self {
            Self::Huber if size > scale => (scale * (2.0 * size - scale), scale / size),
            Self::Cauchy => {
                let ratio = (size / scale).powi(2);
                (scale * scale * ratio.ln_1p(), 1.0 / (1.0 + ratio))
            }
            _ => (size * size, 1.0),
        }
    }

    /// The default scale over the median absolute residual. The squared loss never sets in.
    pub(crate) fn scale_over_median(self) -> f64 {
        match self {
            Self::Squared => f64::INFINITY,
            Self::Huber => HUBER_SCALE * DEVIATION_OVER_MEDIAN,
            Self::Cauchy => CAUCHY_SCALE * DEVIATION_OVER_MEDIAN,
        }
    }
}
