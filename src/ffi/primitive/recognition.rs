//! The primitives on which the patches of a parametric shape lie.

use super::handle::{code_of, zl_primitive};
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{Output, create, fill, handle, release};
use crate::ffi::parametric::zl_parametric;
use crate::ffi::status::guard;
use crate::primitive::Recognition;

/// For each patch of a shape, the primitive on which it lies, or none. Immutable.
pub struct zl_recognition(Vec<Option<Recognition>>);

/// Names each patch, all its spans together, as the simplest primitive that the whole of it is
/// within `tolerance` of. A tolerance of 0 means 1e-6 of each patch's diagonal. Free the result with
/// zl_recognition_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_recognize(
    shape: *const zl_parametric,
    tolerance: f64,
    control: *const zl_control,
    recognition: *mut *mut zl_recognition,
) -> i32 {
    unsafe {
        create(recognition, "recognition", || {
            let shape = &handle(shape, "shape")?.0;
            let tolerance = (tolerance != 0.0).then_some(tolerance);
            shape.recognize(tolerance, control_or_default(control)).map(zl_recognition)
        })
    }
}

/// Frees a recognition.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_recognition_free(recognition: *mut zl_recognition) {
    unsafe { release(recognition) }
}

/// Gives one entry for each patch of the shape. `kinds` gets ZL_PRIMITIVE_ constants. `errors` gets
/// a bound on the distance from the patch to its primitive, or NaN if it has none. `reversed` gets 1
/// where the patch's normal points into the primitive, as in a hole. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_recognition_patches(
    recognition: *const zl_recognition,
    kinds: *mut i32,
    kinds_capacity: usize,
    errors: *mut f64,
    errors_capacity: usize,
    reversed: *mut i32,
    reversed_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let found = &handle(recognition, "recognition")?.0;
        let kinds = Output::optional(kinds, kinds_capacity, found.len(), "kinds")?;
        let errors = Output::optional(errors, errors_capacity, found.len(), "errors")?;
        let reversed = Output::optional(reversed, reversed_capacity, found.len(), "reversed")?;
        fill(kinds, found.iter().map(|patch| code_of(patch.map(|it| it.primitive.kind()))));
        fill(errors, found.iter().map(|patch| patch.map_or(f64::NAN, |it| it.error)));
        fill(reversed, found.iter().map(|patch| i32::from(patch.is_some_and(|it| it.reversed))));
        Ok(())
    })
}

/// Makes the primitive of one patch; ZL_ERROR_UNAVAILABLE if it has none. Free it with
/// zl_primitive_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_recognition_primitive(
    recognition: *const zl_recognition,
    patch: usize,
    primitive: *mut *mut zl_primitive,
) -> i32 {
    unsafe {
        create(primitive, "primitive", || {
            let found = &handle(recognition, "recognition")?.0;
            match found.get(patch) {
                Some(Some(recognition)) => Ok(zl_primitive(recognition.primitive, None)),
                Some(None) => fail!(Unavailable, "patch {patch} lies on no primitive"),
                None => fail!(
                    InvalidArgument,
                    "there is no patch {patch}; use 0 to {}",
                    found.len() - 1
                ),
            }
        })
    }
}
