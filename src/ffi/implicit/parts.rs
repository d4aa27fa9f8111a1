//! Reading the parts of a model.

use std::ffi::c_char;

use super::zl_implicit;
use crate::error::Result;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{
    Output, choice, copy_out, copy_text, create, fill, handle, single, write_optional,
};
use crate::ffi::status::guard;
use crate::implicit::Implicit;
use crate::io::equation::Coordinates;
use crate::poly::{Exponent, IntegerPolynomial, monomial};

/// The coordinates of the model's frame, where the coefficients are well scaled.
pub const ZL_COORDINATES_LOCAL: i32 = 0;
/// The caller's own coordinates, multiplied out. Far from the origin the terms cancel.
pub const ZL_COORDINATES_CALLER: i32 = 1;

pub(super) fn coordinates_of(value: i32) -> Result<Coordinates> {
    let choices =
        [(ZL_COORDINATES_LOCAL, Coordinates::Local), (ZL_COORDINATES_CALLER, Coordinates::Caller)];
    choice(value, &choices, "coordinates", "ZL_COORDINATES_")
}

/// Exponents as C has them: `dimension` powers each.
pub(super) fn interleaved(
    exponents: impl IntoIterator<Item = Exponent>,
    dimension: usize,
) -> Vec<usize> {
    exponents.into_iter().flat_map(|exponent| exponent.into_iter().take(dimension)).collect()
}

unsafe fn read_size(
    model: *const zl_implicit,
    size: *mut usize,
    name: &str,
    read: fn(&Implicit) -> usize,
) -> i32 {
    guard(|| unsafe {
        let value = read(&handle(model, "model")?.0);
        single(size, name)?.write(value);
        Ok(())
    })
}

/// Gives 2 for a plane curve, and 3 for a surface or space curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_dimension(
    model: *const zl_implicit,
    dimension: *mut usize,
) -> i32 {
    unsafe { read_size(model, dimension, "dimension", |model| model.dimension()) }
}

/// Gives the total degree; the highest one if there are several equations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_degree(model: *const zl_implicit, degree: *mut usize) -> i32 {
    unsafe { read_size(model, degree, "degree", |model| model.degree()) }
}

/// Gives the number of equations: 1, except for a space curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_equation_count(
    model: *const zl_implicit,
    count: *mut usize,
) -> i32 {
    unsafe { read_size(model, count, "count", |model| model.equation_count()) }
}

/// Makes a model of one of the equations. Free `equation` with zl_implicit_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_equation(
    model: *const zl_implicit,
    index: usize,
    equation: *mut *mut zl_implicit,
) -> i32 {
    unsafe {
        create(equation, "equation", || handle(model, "model")?.0.equation(index).map(zl_implicit))
    }
}

/// Copies the frame of the local coordinates `matrix · (point − origin)`: `dimension` numbers and
/// `dimension` × `dimension` numbers. Either output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_frame(
    model: *const zl_implicit,
    origin: *mut f64,
    origin_capacity: usize,
    matrix: *mut f64,
    matrix_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let frame = handle(model, "model")?.0.frame();
        let dimension = frame.dimension();
        let origin = Output::optional(origin, origin_capacity, dimension, "origin")?;
        let matrix = Output::optional(matrix, matrix_capacity, dimension * dimension, "matrix")?;
        fill(origin, frame.origin());
        let rows = || frame.matrix().iter().flat_map(|row| row[..dimension].iter().copied());
        fill(matrix, rows());
        Ok(())
    })
}

/// Copies the box round the input that the model was made from: its lower corner, then its upper
/// one. ZL_ERROR_UNAVAILABLE if there was none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_extent(
    model: *const zl_implicit,
    corners: *mut f64,
    capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let model = &handle(model, "model")?.0;
        let dimension = model.dimension();
        let corners = Output::new(corners, capacity, 2 * dimension, "corners")?;
        let Some(extent) = model.extent() else { fail!(Unavailable, "the model has no extent") };
        corners.write([&extent.lower[..dimension], &extent.upper[..dimension]].concat());
        Ok(())
    })
}

/// Copies every term up to the model's degree, in the ZL_COORDINATES_ asked for and in graded
/// order: 1, x, y, z, x², xy, xz, y², yz, z² and so on. `exponents` takes `dimension` powers per
/// term, and `term_count` the number of terms. Each output may be NULL. A Fourier model is expanded
/// only if `coefficients` is not NULL, and only once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_coefficients(
    model: *const zl_implicit,
    coordinates: i32,
    control: *const zl_control,
    exponents: *mut usize,
    exponents_capacity: usize,
    coefficients: *mut f64,
    coefficients_capacity: usize,
    term_count: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let model = &handle(model, "model")?.0;
        let control = control_or_default(control);
        let coordinates = coordinates_of(coordinates)?;
        let dimension = model.dimension();
        let all = monomial::exponents(dimension, model.degree());
        let exponents =
            Output::optional(exponents, exponents_capacity, all.len() * dimension, "exponents")?;
        if let Some(output) =
            Output::optional(coefficients, coefficients_capacity, all.len(), "coefficients")?
        {
            let local = coordinates == Coordinates::Local;
            let polynomial =
                if local { model.polynomial(control) } else { model.expanded(control) }?;
            output.write(all.iter().map(|&exponent| polynomial.coefficient(exponent)));
        }
        write_optional(term_count, all.len());
        exponents
            .into_iter()
            .for_each(|output| output.write(interleaved(all.iter().copied(), dimension)));
        Ok(())
    })
}

fn exact_of(model: &zl_implicit) -> Result<&IntegerPolynomial> {
    model.0.exact().ok_or_else(|| match model.0.equation_count() {
        1 => error!(Unavailable, "the model has no exact equation"),
        _ => error!(Unavailable, "a space curve has several equations; take one of them by index"),
    })
}

/// Copies the exponents of the exact equation's nonzero terms, `dimension` powers each.
/// ZL_ERROR_UNAVAILABLE if the model has no exact equation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_exact_exponents(
    model: *const zl_implicit,
    exponents: *mut usize,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let model = handle(model, "model")?;
        let powers =
            interleaved(exact_of(model)?.terms().iter().map(|term| term.0), model.0.dimension());
        copy_out(&powers, exponents, capacity, needed, "exponents")
    })
}

/// Copies the coefficients of those terms: coprime integers for the caller's coordinates, in
/// decimal digits, separated by single spaces.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_exact_coefficients(
    model: *const zl_implicit,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let digits: Vec<_> =
            exact_of(handle(model, "model")?)?.decimal_terms().map(|term| term.1).collect();
        copy_text(&digits.join(" "), text, capacity, needed, "text")
    })
}
