//! Questions asked of a solid.

use std::ffi::c_char;

use super::handle::zl_solid;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{self, Output, create, fill, handle, write_optional};
use crate::ffi::intersect::{only_first, rays, zl_hits};
use crate::ffi::sections::zl_section;
use crate::ffi::status::guard;
use crate::io::file::save_file;
use crate::query::sections::SectionOptions;

/// Gives, for each of `count` points in space, -1 inside, 1 outside, or 0 within the tolerance of a
/// face. An open shell gives ZL_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_sides(
    solid: *const zl_solid,
    points: *const f64,
    count: usize,
    control: *const zl_control,
    sides: *mut i32,
    capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let solid = &handle(solid, "solid")?.0;
        let points = convert::points(points, count, 3, "points")?;
        let sides = Output::new(sides, capacity, count, "sides")?;
        sides.write(solid.sides(points, control_or_default(control))?.into_iter().map(i32::from));
        Ok(())
    })
}

/// Finds the nearest point of any face to each of `count` points in space. `distances` gets
/// `count` distances, negative inside a closed solid; `feet` gets `count` × 3 coordinates; `faces`
/// gets the face of each foot, and `parameters` its u and v. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_distances(
    solid: *const zl_solid,
    points: *const f64,
    count: usize,
    control: *const zl_control,
    distances: *mut f64,
    distances_capacity: usize,
    feet: *mut f64,
    feet_capacity: usize,
    faces: *mut usize,
    faces_capacity: usize,
    parameters: *mut f64,
    parameters_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let solid = &handle(solid, "solid")?.0;
        let points = convert::points(points, count, 3, "points")?;
        let distances = Output::optional(distances, distances_capacity, count, "distances")?;
        let feet = Output::optional(feet, feet_capacity, 3 * count, "feet")?;
        let faces = Output::optional(faces, faces_capacity, count, "faces")?;
        let parameters =
            Output::optional(parameters, parameters_capacity, 2 * count, "parameters")?;
        let found = solid.distances(points, control_or_default(control))?;
        fill(distances, found.iter().map(|foot| foot.distance));
        fill(feet, found.iter().flat_map(|foot| foot.point));
        fill(faces, found.iter().map(|foot| foot.face));
        fill(parameters, found.iter().flat_map(|foot| foot.parameters));
        Ok(())
    })
}

/// Intersects the points origin + t * direction, t_min <= t <= t_max, with the faces, as
/// zl_parametric_intersect_rays does. `origins` and `directions` are `count` × 3. A hit's patch is
/// its face. A hit on an edge, seam or pole appears once. Free `hits` with zl_hits_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_intersect_rays(
    solid: *const zl_solid,
    origins: *const f64,
    directions: *const f64,
    count: usize,
    t_min: f64,
    t_max: f64,
    which: i32,
    control: *const zl_control,
    hits: *mut *mut zl_hits,
) -> i32 {
    unsafe {
        create(hits, "hits", || {
            let solid = &handle(solid, "solid")?.0;
            let control = control_or_default(control);
            let rays = rays(origins, directions, count, 3, [t_min, t_max])?;
            let found = match only_first(which)? {
                true => solid.first_hits(&rays, control),
                false => solid.intersect_rays(&rays, control),
            };
            Ok(zl_hits::new(found?, 3))
        })
    }
}

/// Finds the loops in which the plane through `point` cuts a solid. Seen from where `normal`
/// points, outer loops run anticlockwise and holes clockwise. They bound the material just behind
/// the plane, so a face in the plane counts if its outward normal is the plane's. A vertex's first
/// patch is its face. `tolerance` is that of the splines, or 0 for 1e-6 of the solid's size.
/// `chord_tolerance` is that of the polylines, or 0 for the same. Free `section` with
/// zl_section_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_section(
    solid: *const zl_solid,
    point: *const f64,
    normal: *const f64,
    tolerance: f64,
    chord_tolerance: f64,
    control: *const zl_control,
    section: *mut *mut zl_section,
) -> i32 {
    unsafe {
        create(section, "section", || {
            let solid = &handle(solid, "solid")?.0;
            let point = convert::points(point, 1, 3, "point")?.get(0);
            let normal = convert::points(normal, 1, 3, "normal")?.get(0);
            let options = SectionOptions { chord_tolerance, ..SectionOptions::new(tolerance) };
            solid.section(point, normal, &options, control_or_default(control)).map(zl_section)
        })
    }
}

/// Measures the area of all faces, the volume, and the 3 coordinates of its centroid. An open shell
/// has a `volume` of 0, and the centroid of its area. `error` estimates the relative error of the
/// integrals. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_measures(
    solid: *const zl_solid,
    control: *const zl_control,
    area: *mut f64,
    volume: *mut f64,
    centroid: *mut f64,
    centroid_capacity: usize,
    error: *mut f64,
) -> i32 {
    guard(|| unsafe {
        let solid = &handle(solid, "solid")?.0;
        let centroid = Output::optional(centroid, centroid_capacity, 3, "centroid")?;
        let measures = solid.measures(control_or_default(control))?;
        write_optional(area, measures.area);
        write_optional(volume, measures.volume.unwrap_or(0.0));
        fill(centroid, measures.centroid);
        write_optional(error, measures.error);
        Ok(())
    })
}

/// Saves an SVG picture of a solid, as zl_implicit_plot does of a model. `bounds` that cut the
/// solid show its inside. `bounds`, `view` and `title` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_solid_plot(
    solid: *const zl_solid,
    points: *const f64,
    count: usize,
    bounds: *const f64,
    view: *const f64,
    title: *const c_char,
    control: *const zl_control,
    path: *const c_char,
) -> i32 {
    guard(|| unsafe {
        let solid = &handle(solid, "solid")?.0;
        let points = convert::points(points, count, 3, "points")?;
        let path = convert::path(path, "path")?;
        let options = convert::plot_options(3, bounds, view, title)?;
        save_file(path, solid.plot(Some(points), &options, control_or_default(control))?.as_bytes())
    })
}
