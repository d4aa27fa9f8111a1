//! The determinant form of a Fourier outline.

use crate::parametric::fourier::Outline;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FourierForm {
    outline: Outline,
}

impl FourierForm {
    /// The curve in the model's local coordinates, traced once.
    pub(crate) fn outline(&self) -> &Outline {
        &self.outline
    }
}
