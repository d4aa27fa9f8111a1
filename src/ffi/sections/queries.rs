//! The calls that intersect surfaces.

use super::handle::zl_section;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{create, handle};
use crate::ffi::implicit::zl_implicit;
use crate::ffi::parametric::zl_parametric;
use crate::query::sections::SectionOptions;

/// Finds every curve and point that two surfaces or whole models share. Both must have finite
/// domains. The three distances may each be 0 for the default.
///
/// `tolerance` is the modelling tolerance: the splines are within it, branches are joined over
/// cracks up to it, spans that stay within it overlap, and patches that miss each other by less
/// still meet. The default is 1e-6 of the smaller shape's size. `chord_tolerance` is that of the
/// polylines, by default the same. Loops where the surfaces are less than `gap` deep in each other
/// become touching points and tangent curves; by default they stay loops. Free the result with
/// zl_section_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_intersect_surface(
    shape: *const zl_parametric,
    other: *const zl_parametric,
    tolerance: f64,
    chord_tolerance: f64,
    gap: f64,
    control: *const zl_control,
    section: *mut *mut zl_section,
) -> i32 {
    let options = SectionOptions { tolerance, chord_tolerance, gap };
    unsafe {
        create(section, "section", || {
            let shape = &handle(shape, "shape")?.0;
            let other = &handle(other, "other")?.0;
            shape.intersect_surface(other, &options, control_or_default(control)).map(zl_section)
        })
    }
}

/// As zl_parametric_intersect_surface, against the zero set of a model in space. The second patch
/// of each vertex is 0, and so are its parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_intersect_implicit(
    shape: *const zl_parametric,
    model: *const zl_implicit,
    tolerance: f64,
    chord_tolerance: f64,
    gap: f64,
    control: *const zl_control,
    section: *mut *mut zl_section,
) -> i32 {
    let options = SectionOptions { tolerance, chord_tolerance, gap };
    unsafe {
        create(section, "section", || {
            let shape = &handle(shape, "shape")?.0;
            let model = &handle(model, "model")?.0;
            shape.intersect_implicit(model, &options, control_or_default(control)).map(zl_section)
        })
    }
}

/// As zl_parametric_intersect_surface, for the places where a surface or model passes through or
/// touches itself. Each appears once. Patches that only meet edge to edge do not count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_self_intersections(
    shape: *const zl_parametric,
    tolerance: f64,
    chord_tolerance: f64,
    gap: f64,
    control: *const zl_control,
    section: *mut *mut zl_section,
) -> i32 {
    let options = SectionOptions { tolerance, chord_tolerance, gap };
    unsafe {
        create(section, "section", || {
            let shape = &handle(shape, "shape")?.0;
            shape.self_intersections(&options, control_or_default(control)).map(zl_section)
        })
    }
}
