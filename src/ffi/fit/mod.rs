//! Fitting to points.

mod choices;

mod options;

mod certificate;

mod accumulator;

use super::convert::{self, create, input};
use super::implicit::zl_implicit;
use crate::error::Result;
use crate::fit::Cloud;
use crate::implicit::Implicit;
pub(in crate::ffi) use options::{options_or_default, zl_fit_options};

/// Points with normals and weights that may each be NULL.
pub(in crate::ffi) unsafe fn cloud<'a>(
    points: *const f64,
    normals: *const f64,
    weights: *const f64,
    count: usize,
    dimension: usize,
) -> Result<Cloud<'a>> {
    let mut cloud = Cloud::new(unsafe { convert::points(points, count, dimension, "points") }?);
    if !normals.is_null() {
        cloud = cloud
            .with_normals(unsafe { convert::points(normals, count, dimension, "normals") }?)?;
    }
    if !weights.is_null() {
        cloud = cloud.with_weights(unsafe { input(weights, count, 1, "weights") }?)?;
    }
    Ok(cloud)
}

/// Fits a curve or surface to `count` × `dimension` coordinates. `normals` has the same shape and
/// points outwards; if it is NULL, normals are estimated. Unless the shape is ZL_SHAPE_FREE, the
/// model's promise has been proven. Free the model with zl_implicit_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit(
    points: *const f64,
    normals: *const f64,
    count: usize,
    dimension: usize,
    options: *const zl_fit_options,
    model: *mut *mut zl_implicit,
) -> i32 {
    unsafe { zl_fit_weighted(points, normals, std::ptr::null(), count, dimension, options, model) }
}

/// Like zl_fit, with `count` weights for the squared distances, or NULL for equal ones. A point of
/// weight zero is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_weighted(
    points: *const f64,
    normals: *const f64,
    weights: *const f64,
    count: usize,
    dimension: usize,
    options: *const zl_fit_options,
    model: *mut *mut zl_implicit,
) -> i32 {
    unsafe {
        create(model, "model", || {
            let cloud = cloud(points, normals, weights, count, dimension)?;
            let (options, control) = options_or_default(options, dimension)?;
            Implicit::fit(cloud, &options, &control).map(zl_implicit)
        })
    }
}
