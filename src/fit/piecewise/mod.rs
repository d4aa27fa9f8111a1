//! Piecewise polynomials fitted to points.

use super::{Cloud, FitOptions};
use crate::control::Control;
use crate::error::Result;
use crate::implicit::Implicit;

pub(crate) fn fit(_: Cloud, _: &FitOptions, _: &Control) -> Result<Implicit> {
    fail!(Unavailable, "piecewise: this build cannot fit a piecewise model; leave it out")
}
