//! Implicit models: making, saving and moving them.

mod parts;

mod evaluate;

mod report;

mod text;

use std::ffi::c_char;

pub(super) use evaluate::model_and_points;
pub(super) use text::syntax_of;

use super::control::{control_or_default, zl_control};
use super::convert::{self, copy_out, create, handle, input, release};
use super::status::guard;
use crate::control::memory;
use crate::error::Result;
use crate::geometry::vector::{IDENTITY, Matrix3};
use crate::geometry::{Frame, Point, check_dimension};
use crate::implicit::Implicit;
use crate::poly::Polynomial;

/// An implicit curve or surface. Immutable.
pub struct zl_implicit(pub(super) Implicit);

/// A square matrix and a vector, where NULL stands for the identity and for zero.
unsafe fn affine_parts(
    matrix: *const f64,
    (vector, vector_name): (*const f64, &str),
    dimension: usize,
) -> Result<(Matrix3, Point)> {
    let mut rows = IDENTITY;
    let mut point = [0.0; 3];
    if !matrix.is_null() {
        let given = unsafe { convert::points(matrix, dimension, dimension, "matrix") }?;
        rows.iter_mut().zip(given.iter()).for_each(|(row, given)| *row = given);
    }
    if !vector.is_null() {
        point = unsafe { convert::points(vector, 1, dimension, vector_name) }?.get(0);
    }
    Ok((rows, point))
}

/// Makes a model from `count` terms, each with `dimension` powers in `exponents`. The polynomial
/// is in the local coordinates `matrix · (point − origin)`; a NULL `origin` is zero, and a NULL
/// `matrix` the identity. Free the model with zl_implicit_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_from_coefficients(
    exponents: *const usize,
    coefficients: *const f64,
    count: usize,
    dimension: usize,
    origin: *const f64,
    matrix: *const f64,
    model: *mut *mut zl_implicit,
) -> i32 {
    unsafe {
        create(model, "model", || {
            check_dimension(dimension)?;
            let exponents =
                input(exponents, count, dimension, "exponents")?.chunks_exact(dimension);
            let exponents =
                exponents.map(|powers| [powers[0], powers[1], powers.get(2).copied().unwrap_or(0)]);
            let coefficients = input(coefficients, count, 1, "coefficients")?.iter().copied();
            let polynomial =
                Polynomial::from_terms(dimension, &memory::collect(exponents.zip(coefficients))?)?;
            let (matrix, origin) = affine_parts(matrix, (origin, "origin"), dimension)?;
            Implicit::new(Frame::new(dimension, origin, matrix)?, polynomial).map(zl_implicit)
        })
    }
}

/// Reads a model file. Free the model with zl_implicit_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_load(
    path: *const c_char,
    model: *mut *mut zl_implicit,
) -> i32 {
    unsafe {
        create(model, "model", || Implicit::load(convert::path(path, "path")?).map(zl_implicit))
    }
}

/// Reads the `size` bytes of a model file. Free the model with zl_implicit_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_from_buffer(
    bytes: *const u8,
    size: usize,
    model: *mut *mut zl_implicit,
) -> i32 {
    unsafe {
        create(model, "model", || {
            Implicit::from_bytes(input(bytes, size, 1, "bytes")?).map(zl_implicit)
        })
    }
}

/// Frees a model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_free(model: *mut zl_implicit) {
    unsafe { release(model) }
}

/// Writes a model file. On failure, what was at `path` is still there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_save(model: *const zl_implicit, path: *const c_char) -> i32 {
    guard(|| unsafe { handle(model, "model")?.0.save(convert::path(path, "path")?) })
}

/// Copies the bytes of a model file: JSON, with no final NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_to_buffer(
    model: *const zl_implicit,
    buffer: *mut u8,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        copy_out(&handle(model, "model")?.0.to_bytes()?, buffer, capacity, needed, "buffer")
    })
}

/// Makes the image of the shape under `point ↦ matrix · point + shift`, for any `dimension` ×
/// `dimension` matrix that can be inverted. A NULL `matrix` is the identity, and a NULL `shift`
/// zero. A certificate stays valid, and an exact equation exact. Free `moved` with zl_implicit_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_transform(
    model: *const zl_implicit,
    matrix: *const f64,
    shift: *const f64,
    control: *const zl_control,
    moved: *mut *mut zl_implicit,
) -> i32 {
    unsafe {
        create(moved, "moved", || {
            let model = &handle(model, "model")?.0;
            let (matrix, shift) = affine_parts(matrix, (shift, "shift"), model.dimension())?;
            model.transformed(matrix, shift, control_or_default(control)).map(zl_implicit)
        })
    }
}
