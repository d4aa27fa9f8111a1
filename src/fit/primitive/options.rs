//! The choices of a primitive's fit.

use crate::error::Result;
use crate::fit::loss::Loss;
use crate::primitive::PrimitiveKind;

/// The choices of [`Primitive::fit`](crate::Primitive::fit). Lengths are in the caller's units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PrimitiveFitOptions {
    /// The kind. The default is the simplest that the noise allows: a curve in the plane, and
    /// in space a surface, unless the points only scatter round a line or circle.
    pub kind: Option<PrimitiveKind>,
    /// The RMS distance that must be reached. With no kind, the simplest that reaches it is taken.
    pub tolerance: Option<f64>,
    /// How a distance counts.
    pub loss: Loss,
    /// The distance at which a robust loss sets in. The default follows the median distance.
    pub loss_scale: Option<f64>,
}

impl PrimitiveFitOptions {
    pub(super) fn check(&self, dimension: usize) -> Result<()> {
        self.kind.map(|kind| kind.expect_dimension(dimension)).transpose()?;
        for (name, length) in [("tolerance", self.tolerance), ("loss_scale", self.loss_scale)] {
            let Some(value) = length else { continue };
            ensure!(value.is_finite(), NotFinite, "{name} is {value}; use a finite number");
            ensure!(value > 0.0, InvalidArgument, "{name} is {value}; make it positive");
        }
        ensure!(
            self.loss_scale.is_none() || self.loss != Loss::Squared,
            InvalidArgument,
            "loss_scale is given, but the loss is squared; choose huber or cauchy"
        );
        Ok(())
    }
}
