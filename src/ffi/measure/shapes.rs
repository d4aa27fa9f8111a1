//! Measuring and comparing closed shapes.

use super::interleave;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{Output, copy_out, fill, handle, optional_bounds, write_optional};
use crate::ffi::implicit::zl_implicit;
use crate::ffi::status::guard;
use crate::query::compare::invariant_count;

/// Measures a closed shape. `bounds` is NULL, or the lower and then the upper corner of a box; then
/// only the pieces in it count, and none may cross it. A plane curve has a `length` and an `area`,
/// a surface an `area` and a `volume`, and a space curve a `length`; the others are 0. `centroid`
/// gets dimension numbers, and `extent` the two corners of the smallest box round the shape.
/// `error` estimates the relative error, and `certified` says whether it is proven that no piece
/// was missed. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_measures(
    model: *const zl_implicit,
    bounds: *const f64,
    control: *const zl_control,
    length: *mut f64,
    area: *mut f64,
    volume: *mut f64,
    centroid: *mut f64,
    centroid_capacity: usize,
    extent: *mut f64,
    extent_capacity: usize,
    error: *mut f64,
    certified: *mut i32,
) -> i32 {
    guard(|| unsafe {
        let model = &handle(model, "model")?.0;
        let dimension = model.dimension();
        let centroid = Output::optional(centroid, centroid_capacity, dimension, "centroid")?;
        let extent = Output::optional(extent, extent_capacity, 2 * dimension, "extent")?;
        let found = model
            .measures(optional_bounds(bounds, dimension, "bounds")?, control_or_default(control))?;
        fill(centroid, found.centroid);
        fill(extent, interleave([found.bounds.lower, found.bounds.upper], dimension));
        for (output, value) in [
            (length, found.length),
            (area, found.area),
            (volume, found.volume),
            (error, found.error),
        ] {
            write_optional(output, value);
        }
        write_optional(certified, found.certified.into());
        Ok(())
    })
}

/// Computes lengths that describe a shape and do not change when it is moved or turned. The
/// Euclidean distance between two such lists is the distance of zl_implicit_compare. Their number
/// depends only on the dimension, and asking for it costs nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_invariants(
    model: *const zl_implicit,
    control: *const zl_control,
    invariants: *mut f64,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let model = &handle(model, "model")?.0;
        let count = invariant_count(model.dimension());
        let fits = !invariants.is_null() && capacity >= count;
        let values =
            if fits { model.invariants(control_or_default(control))? } else { vec![0.0; count] };
        copy_out(&values, invariants, capacity, needed, "invariants")
    })
}

/// Compares two shapes of one kind. `distance` is a length, zero for two copies of a shape.
/// `rotation` (dimension × dimension) and `translation` (dimension) give the rigid motion
/// `rotation · point + translation` that best carries `model` onto `other`, and `residual` the RMS
/// distance that it leaves. `symmetric` is 1 if another rotation does as well. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_compare(
    model: *const zl_implicit,
    other: *const zl_implicit,
    control: *const zl_control,
    distance: *mut f64,
    rotation: *mut f64,
    rotation_capacity: usize,
    translation: *mut f64,
    translation_capacity: usize,
    residual: *mut f64,
    symmetric: *mut i32,
) -> i32 {
    guard(|| unsafe {
        let model = &handle(model, "model")?.0;
        let other = &handle(other, "other")?.0;
        let dimension = model.dimension();
        let rotation =
            Output::optional(rotation, rotation_capacity, dimension * dimension, "rotation")?;
        let translation =
            Output::optional(translation, translation_capacity, dimension, "translation")?;
        let found = model.compare(other, control_or_default(control))?;
        fill(rotation, interleave(found.rotation, dimension));
        fill(translation, found.translation);
        write_optional(distance, found.distance);
        write_optional(residual, found.residual);
        write_optional(symmetric, found.symmetric.into());
        Ok(())
    })
}
