//! Certificates, their proof, and the ellipsoids of a model.

use super::choices::{SHAPES, ZL_SHAPE_FREE};
use crate::error::Result;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{Output, handle, write_optional};
use crate::ffi::implicit::zl_implicit;
use crate::ffi::status::guard;
use crate::implicit::certificate::{Certificate, Ellipsoid, Shape};

fn constant_of(shape: Shape) -> i32 {
    SHAPES.iter().find(|entry| entry.1 == shape).map_or(ZL_SHAPE_FREE, |entry| entry.0)
}

/// Proves the model's promise from its stored coefficients in exact arithmetic, and gives the
/// ZL_SHAPE_ constant of what was proven; `shape` may be NULL. A false promise, or a model with no
/// certificate, is ZL_ERROR_NOT_CERTIFIED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_verify(
    model: *const zl_implicit,
    control: *const zl_control,
    shape: *mut i32,
) -> i32 {
    guard(|| unsafe {
        let proven = handle(model, "model")?.0.verify(control_or_default(control))?;
        write_optional(shape, constant_of(proven));
        Ok(())
    })
}

/// The shape that the model's certificate claims, unproven, and its number of sums of squares.
/// With no certificate they are ZL_SHAPE_FREE and 0. Either output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_certificate(
    model: *const zl_implicit,
    shape: *mut i32,
    square_count: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let certificate = handle(model, "model")?.0.certificate();
        write_optional(shape, constant_of(certificate.map_or(Shape::Free, Certificate::shape)));
        write_optional(square_count, certificate.map_or(0, |it| it.squares().len()));
        Ok(())
    })
}

/// One sum of squares mᵀ·G·m of the certificate, in local coordinates. That of index 1 is
/// multiplied by ‖x‖² − 1. `exponents` gets the `order` monomials m with `width` powers each: those
/// of the coordinates and then, for a convex fit, those of a direction. `gram` gets G, `order` ×
/// `order`. Any output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_certificate_square(
    model: *const zl_implicit,
    index: usize,
    order: *mut usize,
    width: *mut usize,
    exponents: *mut usize,
    exponents_capacity: usize,
    gram: *mut f64,
    gram_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let Some(squares) = handle(model, "model")?.0.certificate().map(Certificate::squares)
        else {
            fail!(Unavailable, "the model has no certificate; fit a shape other than free");
        };
        let Some(square) = squares.get(index) else {
            fail!(InvalidArgument, "index is {index}; use less than {}", squares.len());
        };
        let rows = square.monomials().len();
        let powers = square.monomials().concat();
        let exponents = Output::optional(exponents, exponents_capacity, powers.len(), "exponents")?;
        if let Some(gram) = Output::optional(gram, gram_capacity, rows * rows, "gram")? {
            gram.write(square.gram().concat());
        }
        write_optional(order, rows);
        write_optional(width, powers.len() / rows);
        if let Some(exponents) = exponents {
            exponents.write(powers);
        }
        Ok(())
    })
}

/// Fills the optional outputs for the centre, the semi-axes and the directions.
unsafe fn write_ellipsoid(ellipsoid: Ellipsoid, buffers: [(*mut f64, usize); 3]) -> Result<()> {
    let n = ellipsoid.dimension();
    let directions = ellipsoid.directions()[..n].iter().flat_map(|row| row[..n].to_vec()).collect();
    let parts = [
        ("centre", ellipsoid.centre()[..n].to_vec()),
        ("semi_axes", ellipsoid.semi_axes()[..n].to_vec()),
        ("directions", directions),
    ];
    let mut checked = Vec::new();
    for ((buffer, capacity), (name, values)) in buffers.into_iter().zip(parts) {
        let output = unsafe { Output::optional(buffer, capacity, values.len(), name) }?;
        checked.extend(output.map(|output| (output, values)));
    }
    checked.into_iter().for_each(|(output, values)| output.write(values));
    Ok(())
}

/// The ellipse or ellipsoid that a model of degree 2 is; ZL_ERROR_UNAVAILABLE if it is none.
/// `centre` and `semi_axes`, longest first, get one number for each dimension. `directions` gets a
/// unit row along each semi-axis. Any output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_ellipsoid(
    model: *const zl_implicit,
    centre: *mut f64,
    centre_capacity: usize,
    semi_axes: *mut f64,
    semi_axes_capacity: usize,
    directions: *mut f64,
    directions_capacity: usize,
) -> i32 {
    let buffers = [
        (centre, centre_capacity),
        (semi_axes, semi_axes_capacity),
        (directions, directions_capacity),
    ];
    guard(|| unsafe { write_ellipsoid(handle(model, "model")?.0.ellipsoid()?, buffers) })
}

/// The ellipse or ellipsoid in the promise of a separated, bounded or connected fit, with outputs
/// as for zl_implicit_ellipsoid; ZL_ERROR_UNAVAILABLE for any other model. Any output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_enclosure(
    model: *const zl_implicit,
    centre: *mut f64,
    centre_capacity: usize,
    semi_axes: *mut f64,
    semi_axes_capacity: usize,
    directions: *mut f64,
    directions_capacity: usize,
) -> i32 {
    let buffers = [
        (centre, centre_capacity),
        (semi_axes, semi_axes_capacity),
        (directions, directions_capacity),
    ];
    guard(|| unsafe { write_ellipsoid(handle(model, "model")?.0.enclosure()?, buffers) })
}
