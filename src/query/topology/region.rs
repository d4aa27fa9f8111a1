//! The box in which topology is decided.

use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::geometry::Bounds;
use crate::implicit::Implicit;
use crate::topology::round_unit_ball;

/// A default box leaves this fraction of the shape's diagonal free on each side.
const MARGIN: f64 = 0.25;

/// The caller's box, checked, or one round the shape.
pub(super) fn choose(model: &Implicit, given: Option<Bounds>, control: &Control) -> Result<Bounds> {
    let dimension = model.dimension();
    let bounds = match given {
        Some(given) => given.in_dimension(dimension),
        None => around_shape(model, control)?.padded(dimension, MARGIN),
    };
    for axis in 0..dimension {
        let lower = bounds.lower[axis];
        let upper = bounds.upper[axis];
        ensure!(
            (upper - lower).is_finite(),
            NotFinite,
            "bounds: axis {axis} runs from {lower:?} to {upper:?}; give a box of finite size"
        );
        ensure!(
            lower < upper,
            InvalidArgument,
            "bounds: axis {axis} runs from {lower:?} to {upper:?}; put the lower corner first"
        );
    }
    Ok(bounds)
}

fn around_shape(model: &Implicit, control: &Control) -> Result<Bounds> {
    let ball = round_unit_ball(model.dimension()).image(|point| model.frame.to_world(point));
    if model.enclosure().is_ok() {
        return Ok(ball);
    }
    // These kinds promise something of the whole zero set, however far it is from the data.
    if (model.focus().is_some() || model.as_piecewise().is_some())
        && let Some(whole) = model.zero_set_bounds(control)?
    {
        return Ok(whole);
    }
    match model.scene(None, control) {
        // There is nothing to be seen, as when the equation has no real zero.
        Err(error) if error.kind() == ErrorKind::Degenerate => Ok(ball),
        other => other,
    }
}
