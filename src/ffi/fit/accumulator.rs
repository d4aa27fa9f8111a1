//! Accumulators.

use std::ffi::c_char;

use super::cloud;
use super::options::{options_or_default, zl_fit_options};
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{
    self, copy_out, create, handle, handle_mut, input, release, write_optional,
};
use crate::ffi::implicit::zl_implicit;
use crate::ffi::status::guard;
use crate::fit::Accumulator;

/// A summary of fixed size of any number of points, which yields the linear-cost fit of any shape.
/// Adding and merging change it, so no other thread may use it meanwhile.
pub struct zl_accumulator(Accumulator);

/// Makes an empty accumulator for fits of up to this degree. Free it with zl_accumulator_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_accumulator_new(
    dimension: usize,
    degree: usize,
    accumulator: *mut *mut zl_accumulator,
) -> i32 {
    unsafe {
        create(accumulator, "accumulator", || {
            Accumulator::new(dimension, degree).map(zl_accumulator)
        })
    }
}

/// Reads a saved accumulator. Free it with zl_accumulator_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_accumulator_load(
    path: *const c_char,
    accumulator: *mut *mut zl_accumulator,
) -> i32 {
    unsafe {
        create(accumulator, "accumulator", || {
            Accumulator::load(convert::path(path, "path")?).map(zl_accumulator)
        })
    }
}

/// Reads the `size` bytes of a saved accumulator. Free it with zl_accumulator_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_accumulator_from_buffer(
    bytes: *const u8,
    size: usize,
    accumulator: *mut *mut zl_accumulator,
) -> i32 {
    unsafe {
        create(accumulator, "accumulator", || {
            Accumulator::from_bytes(input(bytes, size, 1, "bytes")?).map(zl_accumulator)
        })
    }
}

/// Frees an accumulator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_accumulator_free(accumulator: *mut zl_accumulator) {
    unsafe { release(accumulator) }
}

/// Writes an accumulator's file. On failure, what was at `path` is still there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_accumulator_save(
    accumulator: *const zl_accumulator,
    path: *const c_char,
) -> i32 {
    guard(|| unsafe { handle(accumulator, "accumulator")?.0.save(convert::path(path, "path")?) })
}

/// Copies the bytes of an accumulator's file: under 3 MB of JSON, with no final NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_accumulator_to_buffer(
    accumulator: *const zl_accumulator,
    buffer: *mut u8,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        copy_out(
            &handle(accumulator, "accumulator")?.0.to_bytes()?,
            buffer,
            capacity,
            needed,
            "buffer",
        )
    })
}

/// Its dimension, the highest degree that it can fit, and the number of points of nonzero weight
/// that were added. Any output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_accumulator_size(
    accumulator: *const zl_accumulator,
    dimension: *mut usize,
    degree: *mut usize,
    count: *mut u64,
) -> i32 {
    guard(|| unsafe {
        let accumulator = &handle(accumulator, "accumulator")?.0;
        write_optional(dimension, accumulator.dimension());
        write_optional(degree, accumulator.degree());
        write_optional(count, accumulator.count());
        Ok(())
    })
}

/// Adds `count` points of the accumulator's dimension. `normals` and `weights` are as for
/// zl_fit_weighted, and may be NULL. On failure nothing is added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_accumulator_add(
    accumulator: *mut zl_accumulator,
    points: *const f64,
    normals: *const f64,
    weights: *const f64,
    count: usize,
    control: *const zl_control,
) -> i32 {
    guard(|| unsafe {
        let accumulator = &mut handle_mut(accumulator, "accumulator")?.0;
        let cloud = cloud(points, normals, weights, count, accumulator.dimension())?;
        accumulator.add(cloud, control_or_default(control))
    })
}

/// Adds the points of `other`, which must have the same dimension and degree, and stays the caller's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_accumulator_merge(
    accumulator: *mut zl_accumulator,
    other: *const zl_accumulator,
) -> i32 {
    guard(|| unsafe {
        // The two may be the same.
        let other = handle(other, "other")?.0.clone();
        handle_mut(accumulator, "accumulator")?.0.merge(&other)
    })
}

/// Fits the points so far, at the accumulator's degree unless the options give a lower one. By
/// default it minimizes the linear cost; refinement, if asked for, sees only a sample of the
/// points. Free the model with zl_implicit_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_accumulator_fit(
    accumulator: *const zl_accumulator,
    options: *const zl_fit_options,
    model: *mut *mut zl_implicit,
) -> i32 {
    unsafe {
        create(model, "model", || {
            let accumulator = &handle(accumulator, "accumulator")?.0;
            let (options, control) = options_or_default(options, accumulator.dimension())?;
            accumulator.fit(&options, &control).map(zl_implicit)
        })
    }
}
