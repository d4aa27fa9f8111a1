//! Faces.

use crate::error::Result;
use crate::ffi::convert::{self, create, handle, input, release};
use crate::ffi::parametric::zl_parametric;
use crate::ffi::primitive::zl_primitive;
use crate::solid::Face;

/// A part of a surface S(u, v), bounded by loops in the plane of its parameters. Immutable.
///
/// Each loop is a model of plane curves in (u, v), in any order: see zl_parametric_join. The face
/// lies on their left, so the outer loop runs anticlockwise and holes clockwise. On a closed surface
/// a loop runs along both sides of the seam. dS/du x dS/dv points out of the solid, unless the
/// face is `reversed`.
pub struct zl_face(pub(super) Face);

pub(super) fn flag(value: i32, name: &str) -> Result<bool> {
    ensure!(matches!(value, 0 | 1), InvalidArgument, "{name} is {value}; use 0 or 1");
    Ok(value == 1)
}

unsafe fn trimmed(
    mut face: Face,
    loops: *const *const zl_parametric,
    loop_count: usize,
    reversed: i32,
) -> Result<zl_face> {
    for &curves in unsafe { input(loops, loop_count, 1, "loops") }? {
        face = face.with_loop(&unsafe { handle(curves, "an entry of loops") }?.0)?;
    }
    Ok(zl_face(if flag(reversed, "reversed")? { face.reversed() } else { face }))
}

/// Makes a face on a plane, sphere, cylinder, cone or torus. `axes` holds three perpendicular unit
/// vectors X, Y and Z, of which Z is the primitive's axis or normal. NULL gives x, y and z where Z
/// is z. With E = cos(u) X + sin(u) Y, the offset of S(u, v) from the primitive's origin is: on a
/// plane u X + v Y; a cylinder r E + v Z; a cone v (sin(angle) E + cos(angle) Z); a sphere
/// r (cos(v) E + sin(v) Z); a torus (R + r cos(v)) E + r sin(v) Z. A sphere or torus with no loop
/// is whole. `reversed` is 0 or 1. Free the face with zl_face_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_face_from_primitive(
    primitive: *const zl_primitive,
    axes: *const f64,
    loops: *const *const zl_parametric,
    loop_count: usize,
    reversed: i32,
    face: *mut *mut zl_face,
) -> i32 {
    unsafe {
        create(face, "face", || {
            let primitive = &handle(primitive, "primitive")?.0;
            let given =
                (!axes.is_null()).then(|| convert::points(axes, 3, 3, "axes")).transpose()?;
            let axes = match given {
                Some(rows) => std::array::from_fn(|k| rows.get(k)),
                None => Face::default_axes(primitive),
            };
            trimmed(Face::from_primitive(primitive, axes)?, loops, loop_count, reversed)
        })
    }
}

/// Makes a face on one NURBS surface or Bezier tensor patch, with positive weights. With no loop it
/// is the whole surface. `reversed` is 0 or 1. Free the face with zl_face_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_face_from_parametric(
    surface: *const zl_parametric,
    loops: *const *const zl_parametric,
    loop_count: usize,
    reversed: i32,
    face: *mut *mut zl_face,
) -> i32 {
    unsafe {
        create(face, "face", || {
            let whole = Face::from_parametric(&handle(surface, "surface")?.0)?;
            trimmed(whole, loops, loop_count, reversed)
        })
    }
}

/// Frees a face.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_face_free(face: *mut zl_face) {
    unsafe { release(face) }
}
