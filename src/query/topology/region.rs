//! The box in which topology is decided.

use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::geometry::Bounds;
use crate::implicit::Implicit;
use crate::query::measure::padded;
use crate::topology::{image, round_unit_ball};

/// A default box leaves this fraction of the shape's diagonal free on each side.
const MARGIN: f64 = 0.25;

/// The caller's box, checked, or one round the shape.
pub(super) fn choose(model: &Implicit, given: Option<Bounds>, control: &Control) -> Result<Bounds> {
    let dimension = model.dimension();
    let mut bounds = match given {
        Some(given) => given,
        None => padded(&around_shape(model, control)?, dimension, MARGIN),
    };
    if dimension == 2 {
        (bounds.lower[2], bounds.upper[2]) = (0.0, 0.0);
    }
    for axis in 0..dimension {
        let (lower, upper) = (bounds.lower[axis], bounds.upper[axis]);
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

/// Fails if a box has overflowed or collapsed on its way to local coordinates.
pub(super) fn check_resolved(local: &Bounds, dimension: usize) -> Result<()> {
    let sized = |axis: usize| (local.upper[axis] - local.lower[axis]).is_normal();
    ensure!(
        (0..dimension).all(sized),
        NotFinite,
        "bounds: the box overflows or vanishes in the model's frame; use one nearer the shape's size"
    );
    Ok(())
}

fn around_shape(model: &Implicit, control: &Control) -> Result<Bounds> {
    let ball = image(&round_unit_ball(model.dimension()), |point| model.frame.to_world(point));
    if model.enclosure().is_ok() {
        return Ok(ball);
    }
    if model.focus().is_some()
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
