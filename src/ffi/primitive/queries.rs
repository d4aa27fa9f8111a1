//! What a primitive gives: distances, its implicit model, its image under a motion, and a picture.

use std::array::from_fn;
use std::ffi::c_char;

use super::handle::zl_primitive;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{self, Output, create, fill, handle};
use crate::ffi::implicit::zl_implicit;
use crate::ffi::status::guard;
use crate::geometry::to_point;
use crate::geometry::vector::IDENTITY;
use crate::io::file::save_file;

/// Finds the nearest point of a primitive to each of `count` points, in closed form. `distances`
/// gets `count` distances, negative inside; a curve in space has no inside. `feet` and the outward
/// unit `normals` each get `count` × dimension coordinates. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_primitive_distances(
    primitive: *const zl_primitive,
    points: *const f64,
    count: usize,
    control: *const zl_control,
    distances: *mut f64,
    distances_capacity: usize,
    feet: *mut f64,
    feet_capacity: usize,
    normals: *mut f64,
    normals_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let primitive = &handle(primitive, "primitive")?.0;
        let dimension = primitive.dimension();
        let points = convert::points(points, count, dimension, "points")?;
        let distances = Output::optional(distances, distances_capacity, count, "distances")?;
        let feet = Output::optional(feet, feet_capacity, count * dimension, "feet")?;
        let normals = Output::optional(normals, normals_capacity, count * dimension, "normals")?;
        let found = primitive.distances(points, control_or_default(control))?;
        fill(distances, found.iter().map(|foot| foot.distance));
        fill(feet, found.iter().flat_map(|foot| foot.point.into_iter().take(dimension)));
        fill(normals, found.iter().flat_map(|foot| foot.normal.into_iter().take(dimension)));
        Ok(())
    })
}

/// Makes the implicit model of a primitive, negative inside. That of a cone has both nappes, and
/// that of a torus both sheets. The report of a fitted one has the fit's distances and warnings.
/// Free the model with zl_implicit_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_primitive_implicit(
    primitive: *const zl_primitive,
    model: *mut *mut zl_implicit,
) -> i32 {
    unsafe {
        create(model, "model", || match handle(primitive, "primitive")? {
            zl_primitive(_, Some(fit)) => fit.implicit().map(zl_implicit),
            zl_primitive(shape, None) => shape.implicit().map(zl_implicit),
        })
    }
}

/// Makes the image of a primitive under point ↦ matrix · point + shift. `matrix` is a rotation or a
/// reflection, dimension × dimension by rows. Either it or `shift` may be NULL. The image has no
/// report. Free it with zl_primitive_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_primitive_move(
    primitive: *const zl_primitive,
    matrix: *const f64,
    shift: *const f64,
    moved: *mut *mut zl_primitive,
) -> i32 {
    unsafe {
        create(moved, "moved", || {
            let primitive = &handle(primitive, "primitive")?.0;
            let dimension = primitive.dimension();
            let mut rows = IDENTITY;
            if !matrix.is_null() {
                let given = convert::points(matrix, dimension, dimension, "matrix")?;
                rows = from_fn(|k| if k < dimension { given.get(k) } else { IDENTITY[k] });
            }
            let mut offset = [0.0; 3];
            if !shift.is_null() {
                offset = to_point(convert::points(shift, 1, dimension, "shift")?.coordinates());
            }
            Ok(zl_primitive(primitive.moved(rows, offset)?, None))
        })
    }
}

/// Saves an SVG picture of `count` data points, which may be none, and of the part of a primitive
/// that they cover. `bounds`, `view` and `title` are as for zl_implicit_plot, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_primitive_plot(
    primitive: *const zl_primitive,
    points: *const f64,
    count: usize,
    bounds: *const f64,
    view: *const f64,
    title: *const c_char,
    control: *const zl_control,
    path: *const c_char,
) -> i32 {
    guard(|| unsafe {
        let primitive = &handle(primitive, "primitive")?.0;
        let points = convert::points(points, count, primitive.dimension(), "points")?;
        let path = convert::path(path, "path")?;
        let options = convert::plot_options(primitive.dimension(), bounds, view, title)?;
        let picture = primitive.plot(Some(points), &options, control_or_default(control))?;
        save_file(path, picture.as_bytes())
    })
}
