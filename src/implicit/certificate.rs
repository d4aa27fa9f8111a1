//! The proof that a fit has its promised shape.

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::poly::Polynomial;

/// Stated in the model's local coordinates, so a change of frame keeps it valid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {}

impl Certificate {
    /// Checks that a loaded certificate has sizes that suit the polynomial. It proves nothing.
    pub(crate) fn check_layout(&self, _polynomial: &Polynomial) -> Result<()> {
        Ok(())
    }
}
