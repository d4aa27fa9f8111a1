//! Point files.

use std::ffi::c_char;

use super::control::{control_or_default, zl_control};
use super::convert::{
    self, Output, choice, copy_text, create, handle, input, release, write_optional,
};
use super::status::guard;
use crate::error::Result;
use crate::io::points::{DecimalMark, PointFile, ReadOptions};

/// The points of a file, with their normals and weights if it has them. Immutable.
pub struct zl_points(PointFile);

/// The decimal mark is taken from the file, and a file that allows both is refused.
pub const ZL_DECIMAL_AUTO: i32 = 0;
/// 1.5; a comma inside a number groups thousands.
pub const ZL_DECIMAL_POINT: i32 = 1;
/// 1,5; a point inside a number groups thousands.
pub const ZL_DECIMAL_COMMA: i32 = 2;

unsafe fn read_options(
    columns: *const c_char,
    decimal: i32,
    skip_lines: usize,
    skip_invalid: i32,
    face_samples: usize,
) -> Result<ReadOptions> {
    let marks = [
        (ZL_DECIMAL_AUTO, DecimalMark::Auto),
        (ZL_DECIMAL_POINT, DecimalMark::Point),
        (ZL_DECIMAL_COMMA, DecimalMark::Comma),
    ];
    let columns =
        if columns.is_null() { "" } else { unsafe { convert::text(columns, "columns") }? };
    let decimal = choice(decimal, &marks, "decimal", "ZL_DECIMAL_")?;
    Ok(ReadOptions {
        columns: (!columns.is_empty()).then(|| columns.into()),
        decimal,
        skip_lines,
        skip_invalid: skip_invalid != 0,
        face_samples,
    })
}

/// Reads a CSV, TSV, XYZ, PTS, PLY, OBJ, OFF, STL, PCD, NPY or LAS file. Free the result with
/// zl_points_free.
///
/// NULL, ZL_DECIMAL_AUTO and 0 suit any file that is not ambiguous. Otherwise `columns` lists
/// those to read by name or by number from 1, such as "x,y" or "2,3,4" or "east,north,weight=5";
/// `decimal` is a ZL_DECIMAL_ constant; and `skip_lines` lines are passed over at the top.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_points_load(
    path: *const c_char,
    columns: *const c_char,
    decimal: i32,
    skip_lines: usize,
    control: *const zl_control,
    points: *mut *mut zl_points,
) -> i32 {
    unsafe { zl_points_load_with(path, columns, decimal, skip_lines, 0, 0, control, points) }
}

/// Like zl_points_load, with two more options.
///
/// If `skip_invalid` is not 0, a point with a coordinate or weight that is NaN, infinite or missing
/// is skipped and counted. If `face_samples` is not 0, that many points are spread over a mesh's
/// faces by area, each with its face's normal, and stand in for the vertices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_points_load_with(
    path: *const c_char,
    columns: *const c_char,
    decimal: i32,
    skip_lines: usize,
    skip_invalid: i32,
    face_samples: usize,
    control: *const zl_control,
    points: *mut *mut zl_points,
) -> i32 {
    unsafe {
        create(points, "points", || {
            let path = convert::path(path, "path")?;
            let control = control_or_default(control);
            let options = read_options(columns, decimal, skip_lines, skip_invalid, face_samples)?;
            PointFile::read_with(path, &options, control).map(zl_points)
        })
    }
}

/// Like zl_points_load, from the `size` bytes of a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_points_from_buffer(
    bytes: *const u8,
    size: usize,
    columns: *const c_char,
    decimal: i32,
    skip_lines: usize,
    control: *const zl_control,
    points: *mut *mut zl_points,
) -> i32 {
    unsafe {
        zl_points_from_buffer_with(bytes, size, columns, decimal, skip_lines, 0, 0, control, points)
    }
}

/// Like zl_points_load_with, from the `size` bytes of a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_points_from_buffer_with(
    bytes: *const u8,
    size: usize,
    columns: *const c_char,
    decimal: i32,
    skip_lines: usize,
    skip_invalid: i32,
    face_samples: usize,
    control: *const zl_control,
    points: *mut *mut zl_points,
) -> i32 {
    unsafe {
        create(points, "points", || {
            let bytes = input(bytes, size, 1, "bytes")?;
            let control = control_or_default(control);
            let options = read_options(columns, decimal, skip_lines, skip_invalid, face_samples)?;
            PointFile::from_bytes(bytes, &options, control).map(zl_points)
        })
    }
}

/// Frees the points of a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_points_free(points: *mut zl_points) {
    unsafe { release(points) }
}

/// The number of points, their dimension, and whether there are normals and weights. Any output
/// may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_points_size(
    points: *const zl_points,
    count: *mut usize,
    dimension: *mut usize,
    has_normals: *mut i32,
    has_weights: *mut i32,
) -> i32 {
    guard(|| unsafe {
        let file = &handle(points, "points")?.0;
        let points = file.points();
        write_optional(count, points.len());
        write_optional(dimension, points.dimension());
        write_optional(has_normals, file.normals().is_some().into());
        write_optional(has_weights, file.weights().is_some().into());
        Ok(())
    })
}

/// Copies the coordinates and the normals (count × dimension each) and the weights (count). Any
/// output may be NULL. Asking for what the file does not have is ZL_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_points_values(
    points: *const zl_points,
    coordinates: *mut f64,
    coordinates_capacity: usize,
    normals: *mut f64,
    normals_capacity: usize,
    weights: *mut f64,
    weights_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let file = &handle(points, "points")?.0;
        let parts = [
            ("coordinates", Some(file.points().coordinates()), coordinates, coordinates_capacity),
            ("normals", file.normals().map(|all| all.coordinates()), normals, normals_capacity),
            ("weights", file.weights(), weights, weights_capacity),
        ];
        let mut outputs = Vec::new();
        for (name, values, buffer, capacity) in parts.into_iter().filter(|part| !part.2.is_null()) {
            let values =
                values.ok_or_else(|| error!(Unavailable, "the file has no {name}; pass NULL"))?;
            outputs.push((Output::new(buffer, capacity, values.len(), name)?, values));
        }
        outputs.into_iter().for_each(|(output, values)| output.write(values.iter().copied()));
        Ok(())
    })
}

/// The number of invalid points that were skipped, and the number of faces if the points are the
/// vertices of a mesh. Either output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_points_report(
    points: *const zl_points,
    skipped: *mut usize,
    unsampled_faces: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let file = &handle(points, "points")?.0;
        write_optional(skipped, file.skipped());
        write_optional(unsampled_faces, file.unsampled_faces());
        Ok(())
    })
}

/// What was assumed or passed over, such as titles and columns, one note to a line. Empty for a
/// clean file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_points_notes(
    points: *const zl_points,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        copy_text(&handle(points, "points")?.0.notes().join("\n"), text, capacity, needed, "text")
    })
}
