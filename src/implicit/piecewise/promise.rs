//! What a piecewise model promises.

use crate::implicit::model::Implicit;

impl Implicit {
    /// For a piecewise model, the genus of each closed, smooth piece that it claims to have; 0 for
    /// a curve. [`Implicit::verify`] proves the claim. Any other model gives `None`.
    pub fn piecewise_genera(&self) -> Option<&[usize]> {
        self.as_piecewise().map(|function| function.genera())
    }
}
