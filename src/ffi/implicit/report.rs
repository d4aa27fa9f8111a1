//! How a model was obtained.

use std::ffi::c_char;

use super::parts::interleaved;
use super::zl_implicit;
use crate::ffi::convert::{choice, copy_out, copy_text, handle, single};
use crate::ffi::status::guard;

/// Text: the method's name.
pub const ZL_REPORT_METHOD: i32 = 0;
/// Text: why the iteration stopped.
pub const ZL_REPORT_STOP_REASON: i32 = 1;
/// Text: what to know before relying on the model, one warning to a line.
pub const ZL_REPORT_WARNINGS: i32 = 2;
/// Number: 1 if the method met its own stopping test, else 0.
pub const ZL_REPORT_CONVERGED: i32 = 3;
/// Number: the iterations taken.
pub const ZL_REPORT_ITERATIONS: i32 = 4;
/// Number: the RMS distance from the input to the zero set.
pub const ZL_REPORT_RMS_DISTANCE: i32 = 5;
/// Number: the largest such distance.
pub const ZL_REPORT_MAX_DISTANCE: i32 = 6;
/// Number: the rank of the matrix whose kernel gave the equation.
pub const ZL_REPORT_RANK: i32 = 7;
/// Number: the dimension of that kernel.
pub const ZL_REPORT_KERNEL_DIMENSION: i32 = 8;
/// Number: the last singular value kept over the first one dropped.
pub const ZL_REPORT_GAP: i32 = 9;
/// Number: the RMS distance the other way, from the zero set to the input.
pub const ZL_REPORT_RMS_REVERSE_DISTANCE: i32 = 10;
/// Number: the largest such distance.
pub const ZL_REPORT_MAX_REVERSE_DISTANCE: i32 = 11;
/// Number: the share of the zero set's length or area that no point supports, from 0 to 1.
pub const ZL_REPORT_UNSUPPORTED_SHARE: i32 = 12;
/// Number: the points that a robust loss discounted as outliers.
pub const ZL_REPORT_OUTLIERS: i32 = 13;
/// List: the least and greatest value of each parameter at which the distances were measured.
pub const ZL_REPORT_WINDOW: i32 = 14;
/// Text: the names in the formulas that were taken as parameters, one to a line.
pub const ZL_REPORT_PARAMETERS: i32 = 15;
/// List: the standard deviations of the centre of a fitted ellipse or ellipsoid.
pub const ZL_REPORT_CENTRE_SD: i32 = 16;
/// List: the standard deviations of its semi-axes, in their order.
pub const ZL_REPORT_SEMI_AXES_SD: i32 = 17;

/// Gives a ZL_REPORT_ number. ZL_ERROR_UNAVAILABLE if the model's method does not produce it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_report_number(
    model: *const zl_implicit,
    field: i32,
    value: *mut f64,
) -> i32 {
    guard(|| unsafe {
        let report = handle(model, "model")?.0.report();
        let value = single(value, "value")?;
        let count = |count: Option<usize>| count.map(|count| count as f64);
        let numbers = [
            (ZL_REPORT_CONVERGED, report.converged.map(f64::from)),
            (ZL_REPORT_ITERATIONS, count(report.iterations)),
            (ZL_REPORT_RMS_DISTANCE, report.rms_distance),
            (ZL_REPORT_MAX_DISTANCE, report.max_distance),
            (ZL_REPORT_RANK, count(report.rank)),
            (ZL_REPORT_KERNEL_DIMENSION, count(report.kernel_dimension)),
            (ZL_REPORT_GAP, report.gap),
            (ZL_REPORT_RMS_REVERSE_DISTANCE, report.rms_reverse_distance),
            (ZL_REPORT_MAX_REVERSE_DISTANCE, report.max_reverse_distance),
            (ZL_REPORT_UNSUPPORTED_SHARE, report.unsupported_share),
            (ZL_REPORT_OUTLIERS, count(report.outliers)),
        ];
        let Some(number) = choice(field, &numbers, "field", "numeric ZL_REPORT_")? else {
            fail!(Unavailable, "the method {:?} does not report field {field}", report.method);
        };
        value.write(number);
        Ok(())
    })
}

/// Copies a ZL_REPORT_ text, which is empty if there is nothing to say.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_report_text(
    model: *const zl_implicit,
    field: i32,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let report = handle(model, "model")?.0.report();
        let warnings = report.warnings.join("\n");
        let parameters = report.parameters.join("\n");
        let texts = [
            (ZL_REPORT_METHOD, report.method.as_str()),
            (ZL_REPORT_STOP_REASON, report.stop_reason.as_deref().unwrap_or_default()),
            (ZL_REPORT_WARNINGS, warnings.as_str()),
            (ZL_REPORT_PARAMETERS, parameters.as_str()),
        ];
        copy_text(
            choice(field, &texts, "field", "text ZL_REPORT_")?,
            text,
            capacity,
            needed,
            "text",
        )
    })
}

/// Copies a ZL_REPORT_ list of numbers, which is empty if the model's method does not produce it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_report_list(
    model: *const zl_implicit,
    field: i32,
    values: *mut f64,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let report = handle(model, "model")?.0.report();
        let lists = [
            (ZL_REPORT_WINDOW, report.window.as_flattened()),
            (ZL_REPORT_CENTRE_SD, &report.centre_sd),
            (ZL_REPORT_SEMI_AXES_SD, &report.semi_axes_sd),
        ];
        let list = choice(field, &lists, "field", "list ZL_REPORT_")?;
        copy_out(list, values, capacity, needed, "values")
    })
}

/// Copies the monomials that interpolation was allowed to use, `dimension` powers each. A model
/// made another way has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_support(
    model: *const zl_implicit,
    exponents: *mut usize,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let model = &handle(model, "model")?.0;
        let powers = interleaved(model.report().support.iter().copied(), model.dimension());
        copy_out(&powers, exponents, capacity, needed, "exponents")
    })
}
