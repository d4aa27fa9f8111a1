//! Distance and curvature.

use super::interleave;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{Output, fill};
use crate::ffi::implicit::{model_and_points, zl_implicit};
use crate::ffi::status::guard;

/// Finds the globally nearest point of the zero set to each point. `distances` gets `count` signed
/// distances, negative inside; `feet` gets `count` × dimension coordinates; `uncertainties` gets
/// `count` bounds on the error of the distances. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_distances(
    model: *const zl_implicit,
    points: *const f64,
    count: usize,
    control: *const zl_control,
    distances: *mut f64,
    distances_capacity: usize,
    feet: *mut f64,
    feet_capacity: usize,
    uncertainties: *mut f64,
    uncertainties_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let (model, points) = model_and_points(model, points, count)?;
        let dimension = model.dimension();
        let distances = Output::optional(distances, distances_capacity, count, "distances")?;
        let feet = Output::optional(feet, feet_capacity, count * dimension, "feet")?;
        let uncertainties =
            Output::optional(uncertainties, uncertainties_capacity, count, "uncertainties")?;
        let found = model.distances(points, control_or_default(control))?;
        fill(distances, found.iter().map(|foot| foot.distance));
        fill(feet, interleave(found.iter().map(|foot| foot.point), dimension));
        fill(uncertainties, found.iter().map(|foot| foot.uncertainty));
        Ok(())
    })
}

/// Finds the curvatures of the zero set where it is nearest to each point; those of a convex shape
/// are positive. `curvatures` gets `count` rows of 4: mean, Gaussian, greater and lesser principal
/// curvature, which for a curve of curvature k are k, 0, k, 0. `directions` gets `count` × 2 ×
/// dimension numbers: the principal directions, or a curve's tangent and zero. `singular` gets
/// `count` flags; where one is 1, the other outputs hold NaN. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_curvatures(
    model: *const zl_implicit,
    points: *const f64,
    count: usize,
    control: *const zl_control,
    curvatures: *mut f64,
    curvatures_capacity: usize,
    directions: *mut f64,
    directions_capacity: usize,
    singular: *mut i32,
    singular_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let (model, points) = model_and_points(model, points, count)?;
        let dimension = model.dimension();
        let curvatures =
            Output::optional(curvatures, curvatures_capacity, 4 * count, "curvatures")?;
        let directions =
            Output::optional(directions, directions_capacity, 2 * dimension * count, "directions")?;
        let singular = Output::optional(singular, singular_capacity, count, "singular")?;
        let found = model.curvatures(points, control_or_default(control))?;
        let rows = found.iter().map(|one| {
            one.map_or([f64::NAN; 4], |one| {
                [one.mean, one.gaussian, one.principal[0], one.principal[1]]
            })
        });
        fill(curvatures, rows.flatten());
        let pairs =
            found.iter().flat_map(|one| one.map_or([[f64::NAN; 3]; 2], |one| one.directions));
        fill(directions, interleave(pairs, dimension));
        fill(singular, found.iter().map(|one| one.is_none().into()));
        Ok(())
    })
}
