//! Values, derivatives and sides.

use super::zl_implicit;
use crate::control::Control;
use crate::error::Result;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{self, Output, fill, handle};
use crate::ffi::status::guard;
use crate::geometry::Points;
use crate::implicit::{Form, Implicit};

/// A model, and points of its dimension.
pub(in crate::ffi) unsafe fn model_and_points<'a>(
    model: *const zl_implicit,
    points: *const f64,
    count: usize,
) -> Result<(&'a Implicit, Points<'a>)> {
    let model = &unsafe { handle(model, "model") }?.0;
    Ok((model, unsafe { convert::points(points, count, model.dimension(), "points") }?))
}

/// Writes straight to the caller's buffer where nothing can fail half way, which saves a copy.
fn write_values(
    model: &Implicit,
    points: Points,
    mut values: Output<f64>,
    control: &Control,
) -> Result<()> {
    let certain = control.unfailing().filter(|_| matches!(model.form, Form::Polynomial(_)));
    match values.apart_from(points.coordinates()).zip(certain) {
        Some((direct, control)) => model.evaluate_into(points, direct, &control),
        None => model.evaluate(points, control).map(|computed| values.write(computed)),
    }
}

/// The same for gradients, at points whose coordinates are within `reach`.
fn write_gradients(
    model: &Implicit,
    points: Points,
    reach: f64,
    mut values: Option<Output<f64>>,
    mut gradients: Output<f64>,
    control: &Control,
) -> Result<()> {
    if let Some(control) = control.unfailing().filter(|_| model.is_tame_within(reach))
        && let Some(values) = values.as_mut().and_then(|it| it.apart_from(points.coordinates()))
        && gradients.apart_from(values).is_some()
        && let Some(gradients) = gradients.apart_from(points.coordinates())
    {
        return model.gradients_into(points, values, gradients, &control);
    }
    let (computed, slopes) = model.gradients(points, control)?;
    fill(values, computed);
    gradients.write(slopes);
    Ok(())
}

/// Gives the value at each of `count` points, on one thread. A value too large for a double is an
/// infinity of its sign.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_evaluate(
    model: *const zl_implicit,
    points: *const f64,
    count: usize,
    values: *mut f64,
    capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let (model, points) = model_and_points(model, points, count)?;
        write_values(
            model,
            points,
            Output::new(values, capacity, count, "values")?,
            &Control::new(),
        )
    })
}

/// Gives, for each of `count` points, the value, the gradient (`dimension` numbers) and the Hessian
/// (`dimension` × `dimension`). Each output may be NULL, and is then not computed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_derivatives(
    model: *const zl_implicit,
    points: *const f64,
    count: usize,
    control: *const zl_control,
    values: *mut f64,
    values_capacity: usize,
    gradients: *mut f64,
    gradients_capacity: usize,
    hessians: *mut f64,
    hessians_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let model = &handle(model, "model")?.0;
        let control = control_or_default(control);
        let n = model.dimension();
        let (points, reach) =
            Points::with_reach(convert::input(points, count, n, "points")?, n, control)?;
        let values = Output::optional(values, values_capacity, count, "values")?;
        let gradients = Output::optional(gradients, gradients_capacity, count * n, "gradients")?;
        let hessians = Output::optional(hessians, hessians_capacity, count * n * n, "hessians")?;
        match (gradients, hessians) {
            (gradients, Some(hessians)) => {
                let jets = model.jets(points, control)?;
                values
                    .into_iter()
                    .for_each(|output| output.write(jets.iter().map(|jet| jet.value)));
                let slopes = || jets.iter().flat_map(|jet| &jet.gradient[..n]).copied();
                fill(gradients, slopes());
                hessians.write(
                    jets.iter()
                        .flat_map(|jet| &jet.hessian[..n])
                        .flat_map(|row| &row[..n])
                        .copied(),
                );
            }
            (Some(gradients), None) => {
                write_gradients(model, points, reach, values, gradients, control)?
            }
            (None, None) => {
                values.map_or(Ok(()), |values| write_values(model, points, values, control))?
            }
        }
        Ok(())
    })
}

/// Gives the outward unit normal (`dimension` numbers) of the level set through each of `count`
/// points. It is zero where the gradient is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_normals(
    model: *const zl_implicit,
    points: *const f64,
    count: usize,
    control: *const zl_control,
    normals: *mut f64,
    capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let (model, points) = model_and_points(model, points, count)?;
        let normals = Output::new(normals, capacity, count * model.dimension(), "normals")?;
        model.normals(points, control_or_default(control)).map(|computed| normals.write(computed))
    })
}

/// Gives, for each of `count` points, -1 inside, 1 outside, or 0 on the zero set or too near it to
/// tell. A nonzero answer is proven.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_sides(
    model: *const zl_implicit,
    points: *const f64,
    count: usize,
    control: *const zl_control,
    sides: *mut i32,
    capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let (model, points) = model_and_points(model, points, count)?;
        let sides = Output::new(sides, capacity, count, "sides")?;
        let computed = model.sides(points, control_or_default(control))?;
        sides.write(computed.into_iter().map(i32::from));
        Ok(())
    })
}
