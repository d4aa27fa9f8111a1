//! The box in which topology is decided.

use std::array::from_fn;

use crate::error::Result;
use crate::implicit::{Form, Implicit};
use crate::poly::topology::image;
use crate::poly::{Bounds, Polynomial, monomial, vector};

/// A default box leaves this fraction of the shape's diagonal free on each side.
const MARGIN: f64 = 0.25;

/// The caller's box, checked, or one round the shape.
pub(super) fn choose(model: &Implicit, given: Option<Bounds>) -> Result<Bounds> {
    let dimension = model.dimension();
    let mut bounds = given.unwrap_or_else(|| padded(around_shape(model), dimension));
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

fn around_shape(model: &Implicit) -> Bounds {
    let to_world = |local: Bounds| image(&local, |point| model.frame.to_world(point));
    let cube = |radius: f64| {
        let upper = from_fn(|axis| if axis < model.dimension() { radius } else { 0.0 });
        to_world(Bounds { lower: vector::scale(upper, -1.0), upper })
    };
    let extent = model.extent.filter(|extent| extent.diagonal() > 0.0);
    match &model.form {
        Form::Fourier(form) => to_world(form.outline().sampled_bounds()),
        Form::Polynomial(polynomial) => extent.unwrap_or_else(|| cube(natural_radius(polynomial))),
        Form::System(_) => cube(1.0),
    }
}

fn padded(bounds: Bounds, dimension: usize) -> Bounds {
    let margin = from_fn(|axis| if axis < dimension { MARGIN * bounds.diagonal() } else { 0.0 });
    Bounds { lower: vector::sub(bounds.lower, margin), upper: vector::add(bounds.upper, margin) }
}

/// The distance at which the terms of highest degree overtake the rest.
fn natural_radius(polynomial: &Polynomial) -> f64 {
    let mut sizes = vec![0.0_f64; polynomial.degree() + 1];
    for (exponent, coefficient) in polynomial.terms() {
        let size = &mut sizes[monomial::degree(exponent)];
        *size = size.max(coefficient.abs());
    }
    let top = sizes.iter().rposition(|&size| size > 0.0).unwrap_or(0);
    let overtaken = |k: usize| ((sizes[k].ln() - sizes[top].ln()) / (top - k) as f64).exp();
    let radius = (0..top).map(overtaken).fold(0.0, f64::max);
    if radius > 0.0 { radius } else { 1.0 }
}
