//! Implicit equations of parametric shapes, sampling callbacks and point clouds.

use std::ffi::c_void;

use super::control::{control_or_default, zl_control};
use super::convert::{self, choice, create, handle, handle_mut, input, release};
use super::implicit::zl_implicit;
use super::parametric::zl_parametric;
use super::status::guard;
use crate::control::{Control, floating};
use crate::error::Result;
use crate::geometry::check_dimension;
use crate::implicit::Implicit;
use crate::implicitize::interpolation::{
    ImplicitizeMode, ImplicitizeOptions, check_support_size, check_tolerance,
};
use crate::poly::monomial;

/// Exact where that is possible and no tolerance is set; otherwise numeric. A net that lies within
/// its rounding on a shape of lower degree gets that one. The default.
pub const ZL_IMPLICITIZE_AUTO: i32 = 0;
/// Coprime integers of the least degree, proven to vanish on the shape.
pub const ZL_IMPLICITIZE_EXACT: i32 = 1;
/// Doubles, of the least degree that meets the tolerance on samples.
pub const ZL_IMPLICITIZE_NUMERIC: i32 = 2;

/// Options of zl_implicitize, zl_implicitize_sampler and zl_implicitize_points.
#[derive(Default)]
pub struct zl_implicitize_options {
    options: ImplicitizeOptions,
    control: Control,
}

/// Writes the coordinates of the point at `parameters` to `point`, and returns 0; anything else
/// cancels the call. A point that is not finite is passed over. It runs on the calling thread, and
/// must return normally: no longjmp and no exception.
pub type zl_sample_callback = Option<
    unsafe extern "C" fn(user_data: *mut c_void, parameters: *const f64, point: *mut f64) -> i32,
>;

/// The whole body of a setter.
unsafe fn set(
    options: *mut zl_implicitize_options,
    change: impl FnOnce(&mut zl_implicitize_options) -> Result<()>,
) -> i32 {
    guard(|| change(unsafe { handle_mut(options, "options") }?))
}

/// The whole body of a call that makes a model, with options that may be NULL.
unsafe fn make_model(
    options: *const zl_implicitize_options,
    model: *mut *mut zl_implicit,
    make: impl FnOnce(&ImplicitizeOptions, &Control) -> Result<Implicit>,
) -> i32 {
    unsafe {
        create(model, "model", || {
            let default = zl_implicitize_options::default();
            let chosen = if options.is_null() { &default } else { handle(options, "options")? };
            make(&chosen.options, &chosen.control).map(zl_implicit)
        })
    }
}

/// Makes options with the defaults. Free them with zl_implicitize_options_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicitize_options_new(
    options: *mut *mut zl_implicitize_options,
) -> i32 {
    unsafe { create(options, "options", || Ok(zl_implicitize_options::default())) }
}

/// Frees options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicitize_options_free(options: *mut zl_implicitize_options) {
    unsafe { release(options) }
}

/// Sets the mode to one of the ZL_IMPLICITIZE_ constants.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicitize_options_set_mode(
    options: *mut zl_implicitize_options,
    mode: i32,
) -> i32 {
    const MODES: [(i32, ImplicitizeMode); 3] = [
        (ZL_IMPLICITIZE_AUTO, ImplicitizeMode::Auto),
        (ZL_IMPLICITIZE_EXACT, ImplicitizeMode::Exact),
        (ZL_IMPLICITIZE_NUMERIC, ImplicitizeMode::Numeric),
    ];
    unsafe {
        set(options, |target| {
            target.options.mode = choice(mode, &MODES, "mode", "ZL_IMPLICITIZE_")?;
            Ok(())
        })
    }
}

/// Sets the highest degree allowed; 0, the default, lets the library find the degree. If it is too
/// low, the exact mode fails, and the numeric mode approximates and reports the distance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicitize_options_set_degree(
    options: *mut zl_implicitize_options,
    degree: usize,
) -> i32 {
    unsafe {
        set(options, |target| {
            monomial::check_degree(2, degree)?;
            target.options.degree = (degree > 0).then_some(degree);
            Ok(())
        })
    }
}

/// Sets the monomials allowed, in place of a degree: `count` rows of `dimension` powers, which are
/// copied. A count of 0, the default, lets the library predict them. Not for space curves.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicitize_options_set_support(
    options: *mut zl_implicitize_options,
    exponents: *const usize,
    count: usize,
    dimension: usize,
) -> i32 {
    unsafe {
        set(options, |target| {
            check_dimension(dimension)?;
            check_support_size(count)?;
            let rows = input(exponents, count, dimension, "exponents")?.chunks(dimension);
            let rows = rows.map(|row| [row[0], row[1], row.get(2).copied().unwrap_or(0)]);
            target.options.support = (count > 0).then(|| rows.collect());
            Ok(())
        })
    }
}

/// Sets the largest distance from a sample that the numeric mode accepts, as a fraction of the
/// diagonal of the samples' box. 0, the default, means 1e-9, or the coordinates' rounding if larger.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicitize_options_set_tolerance(
    options: *mut zl_implicitize_options,
    tolerance: f64,
) -> i32 {
    let tolerance = (tolerance != 0.0).then_some(tolerance);
    unsafe {
        set(options, |target| {
            tolerance.map_or(Ok(()), check_tolerance)?;
            target.options.tolerance = tolerance;
            Ok(())
        })
    }
}

/// Says whether the points of zl_implicitize_points lie on a space curve (not 0) or, by default, a
/// surface (0).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicitize_options_set_space_curve(
    options: *mut zl_implicitize_options,
    space_curve: i32,
) -> i32 {
    unsafe {
        set(options, |target| {
            target.options.space_curve = space_curve != 0;
            Ok(())
        })
    }
}

/// Copies a control into the options; NULL restores the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicitize_options_set_control(
    options: *mut zl_implicitize_options,
    control: *const zl_control,
) -> i32 {
    unsafe {
        set(options, |target| {
            target.control = control_or_default(control).clone();
            Ok(())
        })
    }
}

/// The implicit equation of a shape with one span; for a space curve, equations that cut it out.
/// A shape that collapses to a curve or a point gives ZL_ERROR_DEGENERATE. The model's report holds
/// the support used. Free the model with zl_implicit_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicitize(
    shape: *const zl_parametric,
    options: *const zl_implicitize_options,
    model: *mut *mut zl_implicit,
) -> i32 {
    unsafe {
        make_model(options, model, |options, control| {
            Implicit::from_parametric(&handle(shape, "shape")?.0, options, control)
        })
    }
}

/// The numeric implicit equation of a shape that `callback` evaluates, some thousands of times.
/// It has `parameter_count` parameters (1 or 2) and `dimension` coordinates. `domain` holds the
/// least and the greatest value of each parameter in turn. Free the model with zl_implicit_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicitize_sampler(
    callback: zl_sample_callback,
    user_data: *mut c_void,
    domain: *const f64,
    parameter_count: usize,
    dimension: usize,
    options: *const zl_implicitize_options,
    model: *mut *mut zl_implicit,
) -> i32 {
    let make = |options: &ImplicitizeOptions, control: &Control| {
        let Some(callback) = callback else {
            fail!(NullPointer, "callback is NULL; pass a function")
        };
        ensure!(
            matches!(parameter_count, 1 | 2),
            InvalidArgument,
            "parameter_count is {parameter_count}; use 1 for a curve or 2 for a surface"
        );
        let domain = unsafe { input(domain, parameter_count, 2, "domain") }?.as_chunks().0;
        let sample = |at: &[f64], point: &mut [f64]| {
            let status = floating::with_hosts(|| unsafe {
                callback(user_data, at.as_ptr(), point.as_mut_ptr())
            });
            ensure!(
                status == 0,
                Cancelled,
                "cancelled by the sampling callback, which returned {status}"
            );
            Ok(())
        };
        Implicit::from_sampler(dimension, domain, sample, options, control)
    };
    unsafe { make_model(options, model, make) }
}

/// The numeric implicit equation of `count` bare points: the least degree that passes within the
/// tolerance of them all. For noisy scans use zl_fit. Free the model with zl_implicit_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicitize_points(
    points: *const f64,
    count: usize,
    dimension: usize,
    options: *const zl_implicitize_options,
    model: *mut *mut zl_implicit,
) -> i32 {
    unsafe {
        make_model(options, model, |options, control| {
            Implicit::from_points(
                convert::points(points, count, dimension, "points")?,
                options,
                control,
            )
        })
    }
}
