//! Intersections, inversion and nearest points on parametric shapes, and their results.

use super::control::{control_or_default, zl_control};
use super::convert::{self, Output, choice, create, fill, handle, release, write_optional};
use super::parametric::zl_parametric;
use super::status::guard;
use crate::control::Control;
use crate::error::Result;
use crate::query::intersect::{BezierCurves, Hit, HitKind, Intersector, Rays};

/// The answers to a batch of queries, sorted by query and then along the ray or curve.
pub struct zl_hits {
    hits: Vec<Hit>,
    dimension: usize,
}

impl zl_hits {
    pub(super) fn new(hits: Vec<Hit>, dimension: usize) -> Self {
        Self { hits, dimension }
    }
}

/// Every hit of each ray.
pub const ZL_HITS_ALL: i32 = 0;
/// Only the hit with the least t of each ray.
pub const ZL_HITS_FIRST: i32 = 1;

/// They meet at an angle. For a point: the parameterization is regular there.
pub const ZL_HIT_CROSSING: i32 = 0;
/// They share a direction, or touch at a corner, crease or cusp. For a point: the parameterization
/// is singular there.
pub const ZL_HIT_TANGENT: i32 = 1;
/// They coincide along a stretch. For a point: a stretch of parameters maps to it, as at a pole.
pub const ZL_HIT_OVERLAP: i32 = 2;

/// Where a hit is, or where an overlap begins.
pub const ZL_OVERLAP_START: i32 = 0;
/// Where an overlap ends. For other hits it is the same as the start.
pub const ZL_OVERLAP_END: i32 = 1;

pub(super) unsafe fn rays<'a>(
    origins: *const f64,
    directions: *const f64,
    count: usize,
    dimension: usize,
    [t_min, t_max]: [f64; 2],
) -> Result<Rays<'a>> {
    let origins = unsafe { convert::points(origins, count, dimension, "origins") }?;
    let directions = unsafe { convert::points(directions, count, dimension, "directions") }?;
    Rays::new(origins, directions)?.within(t_min, t_max)
}

pub(super) fn only_first(which: i32) -> Result<bool> {
    choice(which, &[(ZL_HITS_ALL, false), (ZL_HITS_FIRST, true)], "which", "ZL_HITS_")
}

/// The shape's hierarchy of boxes, which its first query builds.
unsafe fn prepared<'a>(shape: *const zl_parametric, control: &Control) -> Result<&'a Intersector> {
    let zl_parametric(shape, slot) = unsafe { handle(shape, "shape") }?;
    if let Some(intersector) = slot.get() {
        return Ok(intersector);
    }
    // Threads that race here build equal hierarchies, and one is kept.
    let intersector = Intersector::new(shape, &control.nested())?;
    Ok(slot.get_or_init(|| intersector))
}

/// Intersects the points origin + t * direction, t_min <= t <= t_max, with a curve or surface.
/// Pass 0 and INFINITY for rays, 0 and 1 for segments, -INFINITY and INFINITY for lines. `origins`
/// and `directions` are count x dimension; directions need not be unit. `which` is a ZL_HITS_
/// constant. A hit on a seam or pole appears once. Free the result with zl_hits_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_intersect_rays(
    shape: *const zl_parametric,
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
        zl_parametric_intersect_rays_with_tolerance(
            shape, origins, directions, count, t_min, t_max, which, 0.0, control, hits,
        )
    }
}

/// As zl_parametric_intersect_rays, with a modelling tolerance: a ray that comes within this
/// distance of the shape meets it, and one that stays within it overlaps it. With 0, only rounding
/// is allowed for. It may be a hundredth of the shape's size at most.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_intersect_rays_with_tolerance(
    shape: *const zl_parametric,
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
            let control = control_or_default(control);
            let dimension = handle(shape, "shape")?.0.dimension();
            let shape = prepared(shape, control)?.with_tolerance(tolerance)?;
            let rays = rays(origins, directions, count, dimension, [t_min, t_max])?;
            let found = match only_first(which)? {
                true => shape.first_hits(&rays, control),
                false => shape.intersect_rays(&rays, control),
            };
            Ok(zl_hits::new(found?, dimension))
        })
    }
}

/// Intersects `curve` with a curve or surface of the same dimension. A hit's query is the patch of
/// `curve`, and its t is that patch's parameter. Free the result with zl_hits_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_intersect_curve(
    shape: *const zl_parametric,
    curve: *const zl_parametric,
    control: *const zl_control,
    hits: *mut *mut zl_hits,
) -> i32 {
    unsafe { zl_parametric_intersect_curve_with_tolerance(shape, curve, 0.0, control, hits) }
}

/// As zl_parametric_intersect_curve, with the modelling tolerance of
/// zl_parametric_intersect_rays_with_tolerance. An edge of a face is then an overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_intersect_curve_with_tolerance(
    shape: *const zl_parametric,
    curve: *const zl_parametric,
    tolerance: f64,
    control: *const zl_control,
    hits: *mut *mut zl_hits,
) -> i32 {
    unsafe {
        create(hits, "hits", || {
            let curve = &handle(curve, "curve")?.0;
            let control = control_or_default(control);
            let shape = prepared(shape, control)?.with_tolerance(tolerance)?;
            Ok(zl_hits::new(shape.intersect_curve(curve, control)?, curve.dimension()))
        })
    }
}

/// Intersects `count` pairs of polynomial Bezier curves, each as
/// zl_parametric_intersect_curve_with_tolerance would. `curves` is count x (degree + 1) x dimension,
/// and `others` is count x (other_degree + 1) x dimension. A hit's query is the number of its pair,
/// and its t is on the curve of `others`. Free the result with zl_hits_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_intersect_bezier_pairs(
    curves: *const f64,
    degree: usize,
    others: *const f64,
    other_degree: usize,
    count: usize,
    dimension: usize,
    tolerance: f64,
    control: *const zl_control,
    hits: *mut *mut zl_hits,
) -> i32 {
    unsafe {
        create(hits, "hits", || {
            let batch = |points: *const f64, degree: usize, name: &str| {
                let rows = count.saturating_mul(degree.saturating_add(1));
                BezierCurves::new(convert::points(points, rows, dimension, name)?, degree)
            };
            let curves = batch(curves, degree, "curves")?;
            let others = batch(others, other_degree, "others")?;
            let found = curves.intersect_pairs(&others, tolerance, control_or_default(control))?;
            Ok(zl_hits::new(found, dimension))
        })
    }
}

/// Finds every preimage of each of count x dimension `points`. A point farther than `tolerance`
/// from the shape has none, so this is also the test of membership. A tolerance of 0 means 1e-9 of
/// the shape's size. Free the result with zl_hits_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_invert(
    shape: *const zl_parametric,
    points: *const f64,
    count: usize,
    tolerance: f64,
    control: *const zl_control,
    hits: *mut *mut zl_hits,
) -> i32 {
    unsafe {
        create(hits, "hits", || {
            let control = control_or_default(control);
            let dimension = handle(shape, "shape")?.0.dimension();
            let points = convert::points(points, count, dimension, "points")?;
            let tolerance = (tolerance != 0.0).then_some(tolerance);
            Ok(zl_hits::new(
                prepared(shape, control)?.invert(points, tolerance, control)?,
                dimension,
            ))
        })
    }
}

/// Finds the shape's nearest point, ends and edges included, to each of count x dimension `points`:
/// one hit per point. Free the result with zl_hits_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_nearest(
    shape: *const zl_parametric,
    points: *const f64,
    count: usize,
    control: *const zl_control,
    hits: *mut *mut zl_hits,
) -> i32 {
    unsafe {
        create(hits, "hits", || {
            let control = control_or_default(control);
            let dimension = handle(shape, "shape")?.0.dimension();
            let points = convert::points(points, count, dimension, "points")?;
            Ok(zl_hits::new(prepared(shape, control)?.nearest(points, control)?, dimension))
        })
    }
}

/// Frees a result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_hits_free(hits: *mut zl_hits) {
    unsafe { release(hits) }
}

/// The number of hits, and of coordinates in each one's point. Either output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_hits_size(
    hits: *const zl_hits,
    count: *mut usize,
    dimension: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let hits = handle(hits, "hits")?;
        write_optional(count, hits.hits.len());
        write_optional(dimension, hits.dimension);
        Ok(())
    })
}

/// One entry per hit: the index of its ray or point, its ZL_HIT_ kind, and its distance from a
/// query point (0 for an intersection). Any output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_hits_summary(
    hits: *const zl_hits,
    queries: *mut usize,
    queries_capacity: usize,
    kinds: *mut i32,
    kinds_capacity: usize,
    distances: *mut f64,
    distances_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let hits = &handle(hits, "hits")?.hits;
        let queries = Output::optional(queries, queries_capacity, hits.len(), "queries")?;
        let kinds = Output::optional(kinds, kinds_capacity, hits.len(), "kinds")?;
        let distances = Output::optional(distances, distances_capacity, hits.len(), "distances")?;
        let kind = |hit: &Hit| match hit.kind {
            HitKind::Crossing => ZL_HIT_CROSSING,
            HitKind::Tangent => ZL_HIT_TANGENT,
            HitKind::Overlap => ZL_HIT_OVERLAP,
        };
        fill(queries, hits.iter().map(|hit| hit.query));
        fill(kinds, hits.iter().map(kind));
        fill(distances, hits.iter().map(|hit| hit.distance));
        Ok(())
    })
}

/// Where the hits are; `end` is a ZL_OVERLAP_ constant. Per hit: one `t` along the ray or curve
/// (0 for a query point), one patch number, two `parameters` of that patch (the second is 0 on a
/// curve), and a point of `dimension` coordinates. Any output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_hits_points(
    hits: *const zl_hits,
    end: i32,
    t: *mut f64,
    t_capacity: usize,
    patches: *mut usize,
    patches_capacity: usize,
    parameters: *mut f64,
    parameters_capacity: usize,
    points: *mut f64,
    points_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let zl_hits { hits, dimension } = handle(hits, "hits")?;
        let extents = [(ZL_OVERLAP_START, false), (ZL_OVERLAP_END, true)];
        let at_end = choice(end, &extents, "end", "ZL_OVERLAP_")?;
        let count = hits.len();
        let t = Output::optional(t, t_capacity, count, "t")?;
        let patches = Output::optional(patches, patches_capacity, count, "patches")?;
        let parameters =
            Output::optional(parameters, parameters_capacity, 2 * count, "parameters")?;
        let points = Output::optional(points, points_capacity, dimension * count, "points")?;
        let places = || hits.iter().map(|hit| hit.end.filter(|_| at_end).unwrap_or(hit.at));
        fill(t, places().map(|at| at.t));
        fill(patches, places().map(|at| at.patch));
        fill(parameters, places().flat_map(|at| at.parameters));
        fill(points, places().flat_map(|at| at.point.into_iter().take(*dimension)));
        Ok(())
    })
}
