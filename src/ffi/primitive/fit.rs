//! The fit of a primitive to points, and its report.

use std::ffi::c_char;

use super::handle::{kind_of, zl_primitive};
use crate::error::Result;
use crate::ffi::convert::{Output, copy_text, create, fill, handle, write_optional};
use crate::ffi::fit::{cloud, options_or_default, zl_fit_options};
use crate::ffi::status::guard;
use crate::fit::primitive::{PrimitiveFit, PrimitiveFitOptions};
use crate::primitive::{PARAMETERS, Primitive};

/// Fits a primitive of a ZL_PRIMITIVE_ kind to `count` × `dimension` coordinates, by orthogonal
/// least squares and with no guess. ZL_PRIMITIVE_NONE takes the simplest kind that the noise allows.
/// `normals` and `weights` are as for zl_fit_weighted, and may be NULL; normals only turn a plane or
/// line the right way, and choose among shapes that fit equally well. Of the options it reads the loss, the tolerance and the control. With a
/// tolerance, it takes the simplest kind that reaches it. Free the result with zl_primitive_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_primitive(
    points: *const f64,
    normals: *const f64,
    weights: *const f64,
    count: usize,
    dimension: usize,
    kind: i32,
    options: *const zl_fit_options,
    primitive: *mut *mut zl_primitive,
) -> i32 {
    unsafe {
        create(primitive, "primitive", || {
            let cloud = cloud(points, normals, weights, count, dimension)?;
            let (given, control) = options_or_default(options, dimension)?;
            let options = PrimitiveFitOptions {
                kind: kind_of(kind)?,
                tolerance: given.tolerance,
                loss: given.loss,
                loss_scale: given.loss_scale,
            };
            let fit = Primitive::fit(cloud, &options, &control)?;
            Ok(zl_primitive(fit.primitive, Some(fit)))
        })
    }
}

unsafe fn fit_of<'a>(primitive: *const zl_primitive) -> Result<&'a PrimitiveFit> {
    let fit = unsafe { handle(primitive, "primitive") }?.1.as_ref();
    fit.ok_or_else(|| error!(Unavailable, "the primitive was not fitted, so it has no report"))
}

/// Tells how a fitted primitive agrees with its points; ZL_ERROR_UNAVAILABLE for any other.
/// `form_error` is the largest signed distance less the least. `outliers` counts the points that a
/// robust loss discounted, which the distances leave out. Any output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_primitive_report(
    primitive: *const zl_primitive,
    rms_distance: *mut f64,
    max_distance: *mut f64,
    form_error: *mut f64,
    outliers: *mut usize,
    converged: *mut i32,
) -> i32 {
    guard(|| unsafe {
        let fit = fit_of(primitive)?;
        write_optional(rms_distance, fit.rms_distance);
        write_optional(max_distance, fit.max_distance);
        write_optional(form_error, fit.form_error);
        write_optional(outliers, fit.outliers);
        write_optional(converged, i32::from(fit.converged));
        Ok(())
    })
}

/// Copies the 9 standard deviations of a fitted primitive's parameters, and their 9 × 9 covariance.
/// Either may be NULL. For a parameter that the kind does not have, the deviation is NaN and the
/// covariance 0. All is NaN if the fit had no point to spare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_primitive_covariance(
    primitive: *const zl_primitive,
    deviations: *mut f64,
    deviations_capacity: usize,
    covariance: *mut f64,
    covariance_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let fit = fit_of(primitive)?;
        let entries = PARAMETERS * PARAMETERS;
        let deviations =
            Output::optional(deviations, deviations_capacity, PARAMETERS, "deviations")?;
        let covariance = Output::optional(covariance, covariance_capacity, entries, "covariance")?;
        let rows = fit.covariance.unwrap_or([[f64::NAN; PARAMETERS]; PARAMETERS]);
        fill(deviations, fit.deviations.map(|deviation| deviation.unwrap_or(f64::NAN)));
        fill(covariance, rows.into_iter().flatten());
        Ok(())
    })
}

/// Copies what to know before relying on a fitted primitive, one warning to a line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_primitive_warnings(
    primitive: *const zl_primitive,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        copy_text(&fit_of(primitive)?.warnings.join("\n"), text, capacity, needed, "text")
    })
}
