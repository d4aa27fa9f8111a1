//! The options of a fit.

use super::choices::{LOSSES, METHODS, REFINEMENTS, SHAPES};
use crate::control::Control;
use crate::error::Result;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{self, choice, create, handle, handle_mut, release};
use crate::ffi::status::guard;
use crate::fit::FitOptions;
use crate::geometry::vector::IDENTITY;
use crate::implicit::certificate::Ellipsoid;

/// The choices of a fit. Lengths are in the caller's units.
#[derive(Clone, Default)]
pub struct zl_fit_options {
    fit: FitOptions,
    focus_dimension: usize,
    control: Control,
}

/// The options behind a pointer that may be NULL, for points of this dimension.
pub(in crate::ffi) unsafe fn options_or_default(
    options: *const zl_fit_options,
    dimension: usize,
) -> Result<(FitOptions, Control)> {
    if options.is_null() {
        return Ok(Default::default());
    }
    let options = unsafe { handle(options, "options") }?;
    ensure!(
        options.fit.focus.is_none() || options.focus_dimension == dimension,
        InvalidArgument,
        "focus: its dimension is not that of the points, which is {dimension}"
    );
    Ok((options.fit.clone(), options.control.clone()))
}

/// The whole body of a setter. A refused value changes nothing.
unsafe fn set(
    options: *mut zl_fit_options,
    change: impl FnOnce(&mut zl_fit_options) -> Result<()>,
) -> i32 {
    guard(|| {
        let options = unsafe { handle_mut(options, "options") }?;
        let mut changed = options.clone();
        change(&mut changed)?;
        changed.fit.check_ranges()?;
        *options = changed;
        Ok(())
    })
}

/// Makes the default options: a connected fit of degree 8, refined on distance. Free them with
/// zl_fit_options_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_new(options: *mut *mut zl_fit_options) -> i32 {
    unsafe { create(options, "options", || Ok(zl_fit_options::default())) }
}

/// Frees options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_free(options: *mut zl_fit_options) {
    unsafe { release(options) }
}

/// Sets the promise, a ZL_SHAPE_ constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_shape(options: *mut zl_fit_options, shape: i32) -> i32 {
    unsafe {
        set(options, |it| {
            it.fit.shape = choice(shape, &SHAPES, "shape", "ZL_SHAPE_")?;
            Ok(())
        })
    }
}

/// Sets the degree: even unless the shape is free, and at most 20 in the plane and 12 in space (10
/// if convex). With a tolerance, it is the highest degree to try.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_degree(
    options: *mut zl_fit_options,
    degree: usize,
) -> i32 {
    unsafe {
        set(options, |it| {
            it.fit.degree = Some(degree);
            Ok(())
        })
    }
}

/// Asks for the lowest degree whose RMS distance is at most `tolerance`; 0 takes that back. If
/// no degree reaches it, the fit fails with ZL_ERROR_NOT_CONVERGED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_tolerance(
    options: *mut zl_fit_options,
    tolerance: f64,
) -> i32 {
    unsafe {
        set(options, |it| {
            it.fit.tolerance = (tolerance != 0.0).then_some(tolerance);
            Ok(())
        })
    }
}

/// Asks for the lowest degree whose largest distance, from the points to the fit and from the fit to
/// the points, is at most `within`; 0 takes that back. A piecewise fit is refined until it is. If
/// that cannot be reached, the fit fails with ZL_ERROR_NOT_CONVERGED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_within(
    options: *mut zl_fit_options,
    within: f64,
) -> i32 {
    unsafe {
        set(options, |it| {
            it.fit.within = (within != 0.0).then_some(within);
            Ok(())
        })
    }
}

/// Asks, if `contain` is not 0, that every point be proven inside, in as small a volume as can be
/// found. With ZL_SHAPE_CONVEX the whole hull of the points is then inside.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_contain(
    options: *mut zl_fit_options,
    contain: i32,
) -> i32 {
    unsafe {
        set(options, |it| {
            it.fit.contain = contain != 0;
            Ok(())
        })
    }
}

/// Asks, if `piecewise` is not 0, for a piecewise polynomial on an adaptive grid. It takes only the
/// options within, one_piece, ordered, loss and control.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_piecewise(
    options: *mut zl_fit_options,
    piecewise: i32,
) -> i32 {
    unsafe {
        set(options, |it| {
            it.fit.piecewise = piecewise != 0;
            Ok(())
        })
    }
}

/// Asks, if `one_piece` is not 0, that a piecewise fit be one piece. A connected fit always is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_one_piece(
    options: *mut zl_fit_options,
    one_piece: i32,
) -> i32 {
    unsafe {
        set(options, |it| {
            it.fit.one_piece = one_piece != 0;
            Ok(())
        })
    }
}

/// Says, if `ordered` is not 0, that the points walk round a closed plane outline, either way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_ordered(
    options: *mut zl_fit_options,
    ordered: i32,
) -> i32 {
    unsafe {
        set(options, |it| {
            it.fit.ordered = ordered != 0;
            Ok(())
        })
    }
}

/// Sets the linear cost that gives the start, a ZL_FIT_METHOD_ constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_method(
    options: *mut zl_fit_options,
    method: i32,
) -> i32 {
    unsafe {
        set(options, |it| {
            it.fit.method = choice(method, &METHODS, "method", "ZL_FIT_METHOD_")?;
            Ok(())
        })
    }
}

/// Adds this multiple, from 0 to 1, of the squared local coefficients to the mean linear cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_ridge(options: *mut zl_fit_options, ridge: f64) -> i32 {
    unsafe {
        set(options, |it| {
            it.fit.ridge = ridge;
            Ok(())
        })
    }
}

/// Sets what is minimized after the start, a ZL_REFINEMENT_ constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_refinement(
    options: *mut zl_fit_options,
    refinement: i32,
) -> i32 {
    unsafe {
        set(options, |it| {
            it.fit.refinement = choice(refinement, &REFINEMENTS, "refinement", "ZL_REFINEMENT_")?;
            Ok(())
        })
    }
}

/// Refines until convergence, or for this many steps (at most 10000). With 0, the default,
/// refinement stops as soon as steps gain little.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_iterations(
    options: *mut zl_fit_options,
    iterations: usize,
) -> i32 {
    unsafe {
        set(options, |it| {
            it.fit.iterations = (iterations != 0).then_some(iterations);
            Ok(())
        })
    }
}

/// Sets how a distance counts, a ZL_LOSS_ constant. A robust loss sets in at the distance `scale`;
/// with 0 that follows the median distance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_loss(
    options: *mut zl_fit_options,
    loss: i32,
    scale: f64,
) -> i32 {
    unsafe {
        set(options, |it| {
            it.fit.loss = choice(loss, &LOSSES, "loss", "ZL_LOSS_")?;
            it.fit.loss_scale = (scale != 0.0).then_some(scale);
            Ok(())
        })
    }
}

/// Copies the `dimension` coordinates of the focus of a star, line-convex or convex fit. With NULL,
/// the default, it is optimized. Either way it becomes the origin of the model's frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_focus(
    options: *mut zl_fit_options,
    focus: *const f64,
    dimension: usize,
) -> i32 {
    unsafe {
        set(options, |it| {
            let given = (!focus.is_null()).then(|| convert::points(focus, 1, dimension, "focus"));
            it.fit.focus = given.transpose()?.map(|point| point.get(0));
            it.focus_dimension = dimension;
            Ok(())
        })
    }
}

/// Copies the ellipse or ellipsoid of a separated, bounded or connected fit. `centre` and
/// `semi_axes` have `dimension` numbers each. `directions` has a row along each semi-axis, or is
/// NULL for the coordinate axes. With a NULL `centre`, the default, it is put round the data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_enclosure(
    options: *mut zl_fit_options,
    centre: *const f64,
    semi_axes: *const f64,
    directions: *const f64,
    dimension: usize,
) -> i32 {
    unsafe {
        set(options, |it| {
            let given =
                (!centre.is_null()).then(|| ellipsoid(centre, semi_axes, directions, dimension));
            it.fit.enclosure = given.transpose()?;
            Ok(())
        })
    }
}

/// Copies a control, or restores the default if it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_fit_options_set_control(
    options: *mut zl_fit_options,
    control: *const zl_control,
) -> i32 {
    unsafe {
        set(options, |it| {
            it.control = control_or_default(control).clone();
            Ok(())
        })
    }
}

unsafe fn ellipsoid(
    centre: *const f64,
    semi_axes: *const f64,
    directions: *const f64,
    dimension: usize,
) -> Result<Ellipsoid> {
    let centre = unsafe { convert::points(centre, 1, dimension, "centre") }?.get(0);
    let semi_axes = unsafe { convert::points(semi_axes, 1, dimension, "semi_axes") }?.get(0);
    let mut rows = IDENTITY;
    if !directions.is_null() {
        let given = unsafe { convert::points(directions, dimension, dimension, "directions") }?;
        rows.iter_mut().zip(given.iter()).for_each(|(row, given)| *row = given);
    }
    Ellipsoid::new(dimension, centre, semi_axes, rows)
}
