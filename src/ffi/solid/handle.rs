//! Making, saving and moving a solid.

use std::ffi::c_char;

use super::face::{flag, zl_face};
use crate::control::memory;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{
    self, Output, copy_out, create, fill, handle, input, release, write_optional,
};
use crate::ffi::status::guard;
use crate::geometry::vector::IDENTITY;
use crate::solid::{Solid, SolidOptions};

/// Oriented faces that bound one or more bodies, or an open shell, prepared for queries. Immutable.
pub struct zl_solid(pub(in crate::ffi) Solid);

/// Checks and prepares `count` faces, which may be freed afterwards. `tolerance` is the widest gap
/// between faces, or between the curves of a loop; it is raised to about 1e-12 of the largest
/// coordinate. If `max_tolerance` is greater, it grows up to that as far as the gaps need. `open`
/// is 1 for an open shell, which has no inside and whose edges need not meet, and otherwise 0. A
/// message about a fault names the face. Free the solid with zl_solid_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_from_faces(
    faces: *const *const zl_face,
    count: usize,
    tolerance: f64,
    max_tolerance: f64,
    open: i32,
    control: *const zl_control,
    solid: *mut *mut zl_solid,
) -> i32 {
    unsafe {
        create(solid, "solid", || {
            let control = control_or_default(control);
            let options = SolidOptions { tolerance, max_tolerance, open: flag(open, "open")? };
            let handles = input(faces, count, 1, "faces")?;
            let mut given = memory::with_capacity(count)?;
            for (number, &face) in handles.iter().enumerate() {
                control.check_at(number)?;
                given.push(handle(face, "an entry of faces")?.0.clone());
            }
            Solid::new(given, &options, control).map(zl_solid)
        })
    }
}

/// Reads a solid file, and checks its faces again. Free the solid with zl_solid_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_load(
    path: *const c_char,
    control: *const zl_control,
    solid: *mut *mut zl_solid,
) -> i32 {
    unsafe {
        create(solid, "solid", || {
            Solid::load(convert::path(path, "path")?, control_or_default(control)).map(zl_solid)
        })
    }
}

/// Like zl_solid_load, from the `size` bytes of a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_from_buffer(
    bytes: *const u8,
    size: usize,
    control: *const zl_control,
    solid: *mut *mut zl_solid,
) -> i32 {
    unsafe {
        create(solid, "solid", || {
            Solid::from_bytes(input(bytes, size, 1, "bytes")?, control_or_default(control))
                .map(zl_solid)
        })
    }
}

/// Frees a solid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_free(solid: *mut zl_solid) {
    unsafe { release(solid) }
}

/// Writes a solid file. On failure, what was at `path` is still there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_save(solid: *const zl_solid, path: *const c_char) -> i32 {
    guard(|| unsafe { handle(solid, "solid")?.0.save(convert::path(path, "path")?) })
}

/// Copies the bytes of a solid file: JSON, with no final NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_to_buffer(
    solid: *const zl_solid,
    buffer: *mut u8,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        copy_out(&handle(solid, "solid")?.0.to_bytes()?, buffer, capacity, needed, "buffer")
    })
}

/// Makes the image of a solid under `point ↦ matrix · point + shift`, for a 3 × 3 rotation or
/// reflection. A NULL `matrix` is the identity, and a NULL `shift` zero. The faces keep their
/// numbers and parameters. Free `moved` with zl_solid_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_move(
    solid: *const zl_solid,
    matrix: *const f64,
    shift: *const f64,
    control: *const zl_control,
    moved: *mut *mut zl_solid,
) -> i32 {
    unsafe {
        create(moved, "moved", || {
            let solid = &handle(solid, "solid")?.0;
            let rows_of = |pointer: *const f64, count, name| {
                (!pointer.is_null()).then(|| convert::points(pointer, count, 3, name)).transpose()
            };
            let rows = rows_of(matrix, 3, "matrix")?
                .map_or(IDENTITY, |rows| std::array::from_fn(|k| rows.get(k)));
            let offset = rows_of(shift, 1, "shift")?.map_or([0.0; 3], |rows| rows.get(0));
            solid.moved(rows, offset, control_or_default(control)).map(zl_solid)
        })
    }
}

/// Gives the number of faces; how many of them are queried by an implicit equation, being on
/// primitives or recognized as such; 1 for a closed solid or 0 for an open shell; the tolerance in
/// use; and the lower and then the upper corner of a box that holds it. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_size(
    solid: *const zl_solid,
    face_count: *mut usize,
    implicit_face_count: *mut usize,
    closed: *mut i32,
    tolerance: *mut f64,
    bounds: *mut f64,
    bounds_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let solid = &handle(solid, "solid")?.0;
        let corners = Output::optional(bounds, bounds_capacity, 6, "bounds")?;
        fill(corners, [solid.bounds().lower, solid.bounds().upper].into_iter().flatten());
        write_optional(face_count, solid.faces().len());
        if !implicit_face_count.is_null() {
            write_optional(implicit_face_count, solid.implicit_face_count());
        }
        write_optional(closed, i32::from(solid.is_closed()));
        write_optional(tolerance, solid.tolerance());
        Ok(())
    })
}
