//! What the caller can choose about a representation.

use crate::error::Result;
use crate::parametric::rational::PatchKind;

/// How the degree of a surface is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grading {
    /// One degree in `u` and one in `v`, as for a tensor patch.
    Tensor,
    /// One total degree, as for a triangular patch or a curve.
    Total,
}

/// Options of a [`Representation`](super::Representation).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RepresentationOptions {
    /// The degree ν of the syzygies: one number, or two for the tensor grading. Empty means the
    /// least that is sufficient for every shape of the degree.
    pub nu: Vec<usize>,
    /// For surfaces from formulas, coefficients or samples. `None` takes the one in which the
    /// surface has fewer coefficients.
    pub grading: Option<Grading>,
    /// For samples: the standard deviation of the error in a coordinate, in the caller's units.
    /// Zero means rounding only, and `None` that the library estimates it.
    pub noise: Option<f64>,
}

impl RepresentationOptions {
    pub(crate) fn check_noise(noise: f64) -> Result<()> {
        ensure!(noise.is_finite(), NotFinite, "noise is {noise}; use a finite number");
        ensure!(noise >= 0.0, InvalidArgument, "noise is {noise}; use 0 or more");
        Ok(())
    }

    /// The kind of net that the options call for, if they call for one.
    pub(super) fn kind(&self, parameters: usize) -> Result<Option<PatchKind>> {
        self.noise.map(Self::check_noise).transpose()?;
        let most = if self.grading == Some(Grading::Total) { 1 } else { parameters };
        let given = self.nu.len();
        ensure!(given <= most, InvalidArgument, "nu has {given} entries; give at most {most}");
        Ok(match self.grading {
            _ if parameters == 1 => Some(PatchKind::Curve),
            Some(Grading::Total) => Some(PatchKind::Triangle),
            Some(Grading::Tensor) => Some(PatchKind::Tensor),
            None => (given == 2).then_some(PatchKind::Tensor),
        })
    }

    /// The caller's ν, padded as a net's degree is.
    pub(super) fn nu(&self, kind: PatchKind) -> Option<[usize; 2]> {
        let first = *self.nu.first()?;
        let last = *self.nu.last()?;
        Some([first, if kind == PatchKind::Curve { 0 } else { last }])
    }
}
