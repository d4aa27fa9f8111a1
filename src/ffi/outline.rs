//! Fourier outlines.

use super::control::{control_or_default, zl_control};
use super::convert::{self, Output, choice, create, fill, handle, input, release, single};
use super::implicit::zl_implicit;
use super::status::guard;
use crate::implicit::Implicit;
use crate::implicitize::outline::OutlineMethod;
use crate::poly::trigonometric::{Outline, check_harmonics};

/// The determinant of the Bézout matrix, which is right at any number of harmonics.
pub const ZL_OUTLINE_DETERMINANT: i32 = 0;
/// The matrix annihilation of Yalcin, Unel and Wolovich. Past a few harmonics it fails with
/// ZL_ERROR_AMBIGUOUS.
pub const ZL_OUTLINE_ANNIHILATION: i32 = 1;

/// A closed plane curve given by elliptic Fourier descriptors, one row `a b c d` per harmonic:
/// `x = x0 + Σ a cos kt + b sin kt` and `y = y0 + Σ c cos kt + d sin kt`. Immutable.
pub struct zl_outline(pub(super) Outline);

/// Makes the first `harmonics` harmonics (at most 128) of the closed polygon through `count` plane
/// points, as pyefd does. Free the outline with zl_outline_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_outline_from_points(
    points: *const f64,
    count: usize,
    harmonics: usize,
    control: *const zl_control,
    outline: *mut *mut zl_outline,
) -> i32 {
    unsafe {
        create(outline, "outline", || {
            let points = convert::points(points, count, 2, "points")?;
            Outline::from_points(points, harmonics, control_or_default(control)).map(zl_outline)
        })
    }
}

/// Makes the outline with the fewest harmonics that passes within the distance `tolerance` of the
/// closed polygon through `count` plane points. Free it with zl_outline_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_outline_from_tolerance(
    points: *const f64,
    count: usize,
    tolerance: f64,
    control: *const zl_control,
    outline: *mut *mut zl_outline,
) -> i32 {
    unsafe {
        create(outline, "outline", || {
            let points = convert::points(points, count, 2, "points")?;
            Outline::from_tolerance(points, tolerance, control_or_default(control)).map(zl_outline)
        })
    }
}

/// Makes an outline from `harmonics` × 4 descriptors and a `centre` of 2 numbers, where NULL means
/// the origin. Free it with zl_outline_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_outline_from_descriptors(
    descriptors: *const f64,
    harmonics: usize,
    centre: *const f64,
    outline: *mut *mut zl_outline,
) -> i32 {
    unsafe {
        create(outline, "outline", || {
            check_harmonics(harmonics)?;
            let rows = input(descriptors, harmonics, 4, "descriptors")?.as_chunks().0.to_vec();
            let centre = if centre.is_null() { &[0.0; 2] } else { input(centre, 1, 2, "centre")? };
            Outline::new([centre[0], centre[1]], rows).map(zl_outline)
        })
    }
}

/// Frees an outline.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_outline_free(outline: *mut zl_outline) {
    unsafe { release(outline) }
}

/// Gives the number of harmonics.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_outline_harmonics(
    outline: *const zl_outline,
    harmonics: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let count = handle(outline, "outline")?.0.descriptors().len();
        single(harmonics, "harmonics")?.write(count);
        Ok(())
    })
}

/// Copies the `harmonics` × 4 descriptors and the 2 numbers of the centre. Either may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_outline_descriptors(
    outline: *const zl_outline,
    descriptors: *mut f64,
    descriptors_capacity: usize,
    centre: *mut f64,
    centre_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let outline = &handle(outline, "outline")?.0;
        let numbers = outline.descriptors().as_flattened();
        let descriptors =
            Output::optional(descriptors, descriptors_capacity, numbers.len(), "descriptors")?;
        let centre = Output::optional(centre, centre_capacity, 2, "centre")?;
        fill(descriptors, numbers.iter().copied());
        fill(centre, outline.centre());
        Ok(())
    })
}

/// Gives the point (2 numbers) at each of `count` parameters. The period is 2π.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_outline_evaluate(
    outline: *const zl_outline,
    parameters: *const f64,
    count: usize,
    control: *const zl_control,
    points: *mut f64,
    capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let outline = &handle(outline, "outline")?.0;
        let parameters = input(parameters, count, 1, "parameters")?;
        let points = Output::new(points, capacity, 2 * count, "points")?;
        points.write(outline.evaluate(parameters, control_or_default(control))?);
        Ok(())
    })
}

/// Makes the implicit curve of an outline by a ZL_OUTLINE_ method. It is negative inside, by the
/// even-odd rule. Free the model with zl_implicit_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_outline_implicitize(
    outline: *const zl_outline,
    method: i32,
    control: *const zl_control,
    model: *mut *mut zl_implicit,
) -> i32 {
    unsafe {
        create(model, "model", || {
            let outline = &handle(outline, "outline")?.0;
            let methods = [
                (ZL_OUTLINE_DETERMINANT, OutlineMethod::Determinant),
                (ZL_OUTLINE_ANNIHILATION, OutlineMethod::Annihilation),
            ];
            let method = choice(method, &methods, "method", "ZL_OUTLINE_")?;
            Implicit::from_outline(outline, method, control_or_default(control)).map(zl_implicit)
        })
    }
}

/// Makes the outline of a determinant-form model, traced once; ZL_ERROR_UNAVAILABLE for any other
/// model. Free it with zl_outline_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_outline(
    model: *const zl_implicit,
    outline: *mut *mut zl_outline,
) -> i32 {
    unsafe { create(outline, "outline", || handle(model, "model")?.0.outline().map(zl_outline)) }
}
