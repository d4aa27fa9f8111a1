//! Rays against a model.

use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{create, handle};
use crate::ffi::implicit::zl_implicit;
use crate::ffi::intersect::{only_first, rays, zl_hits};

/// Intersects the points origin + t * direction, t_min <= t <= t_max, with a plane curve or
/// surface, as zl_parametric_intersect_rays does. `origins` and `directions` are `count` ×
/// dimension. The hits' patches and parameters are 0. Free `hits` with zl_hits_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_intersect_rays(
    model: *const zl_implicit,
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
        zl_implicit_intersect_rays_with_tolerance(
            model, origins, directions, count, t_min, t_max, which, 0.0, control, hits,
        )
    }
}

/// The same to a modelling tolerance, a distance. Each stretch of a ray that is within it of the
/// zero set is one hit, and a ray that stays within it overlaps. Free `hits` with zl_hits_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_intersect_rays_with_tolerance(
    model: *const zl_implicit,
    origins: *const f64,
    directions: *const f64,
    count: usize,
    t_min: f64,
    t_max: f64,
    which: i32,
    tolerance: f64,
    control: *const zl_control,
    hits: *mut *mut zl_hits,
) -> i32 {
    unsafe {
        create(hits, "hits", || {
            let model = &handle(model, "model")?.0;
            let control = control_or_default(control);
            let rays = rays(origins, directions, count, model.dimension(), [t_min, t_max])?;
            let found = if only_first(which)? {
                model.first_hits_with_tolerance(&rays, tolerance, control)
            } else {
                model.intersect_rays_with_tolerance(&rays, tolerance, control)
            };
            Ok(zl_hits::new(found?, model.dimension()))
        })
    }
}
