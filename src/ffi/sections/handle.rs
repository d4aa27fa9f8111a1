//! What can be read from a section.

use std::ffi::c_char;

use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{self, Output, fill, handle, release, write_optional};
use crate::ffi::status::guard;
use crate::io::file::save_file;
use crate::query::sections::{BranchKind, Section, SectionSpline, SectionVertex};

/// The curves and points that two surfaces share. Immutable.
pub struct zl_section(pub(crate) Section);

/// The surfaces pass through each other along the branch.
pub const ZL_BRANCH_CROSSING: i32 = 0;
/// They touch along it. A touching point is a branch of one vertex.
pub const ZL_BRANCH_TANGENT: i32 = 1;
/// They coincide in a region, and the branch is its outline.
pub const ZL_BRANCH_OVERLAP: i32 = 2;

fn code_of(kind: BranchKind) -> i32 {
    match kind {
        BranchKind::Crossing => ZL_BRANCH_CROSSING,
        BranchKind::Tangent => ZL_BRANCH_TANGENT,
        BranchKind::Overlap => ZL_BRANCH_OVERLAP,
    }
}

fn vertices(section: &Section) -> impl Iterator<Item = &SectionVertex> {
    section.branches.iter().flat_map(|branch| &branch.vertices)
}

fn splines(section: &Section) -> impl Iterator<Item = &SectionSpline> {
    section.branches.iter().flat_map(|branch| &branch.splines)
}

fn count_vertices(section: &Section) -> usize {
    section.branches.iter().map(|branch| branch.vertices.len()).sum()
}

fn count_control_points(section: &Section) -> usize {
    splines(section).map(|spline| spline.points.len()).sum()
}

/// Frees a section.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_section_free(section: *mut zl_section) {
    unsafe { release(section) }
}

/// The number of branches, and of their vertices, splines and control points in all. Each output
/// may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_section_size(
    section: *const zl_section,
    branch_count: *mut usize,
    vertex_count: *mut usize,
    spline_count: *mut usize,
    control_point_count: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let section = &handle(section, "section")?.0;
        write_optional(branch_count, section.branches.len());
        write_optional(vertex_count, count_vertices(section));
        write_optional(spline_count, splines(section).count());
        write_optional(control_point_count, count_control_points(section));
        Ok(())
    })
}

/// The tolerance used, the number of points where branches cross, and the number of places where it
/// is not proven that nothing is missing. With no such place the whole is proven. Each output may
/// be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_section_report(
    section: *const zl_section,
    tolerance: *mut f64,
    junction_count: *mut usize,
    doubt_count: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let section = &handle(section, "section")?.0;
        write_optional(tolerance, section.tolerance);
        write_optional(junction_count, section.junctions.len());
        write_optional(doubt_count, section.doubts.len());
        Ok(())
    })
}

/// Gives for each branch its ZL_BRANCH_ constant, whether it is closed, and its numbers of vertices
/// and of splines. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_section_branches(
    section: *const zl_section,
    kinds: *mut i32,
    kinds_capacity: usize,
    closed: *mut i32,
    closed_capacity: usize,
    vertex_counts: *mut usize,
    vertex_counts_capacity: usize,
    spline_counts: *mut usize,
    spline_counts_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let branches = &handle(section, "section")?.0.branches;
        let count = branches.len();
        let kinds = Output::optional(kinds, kinds_capacity, count, "kinds")?;
        let closed = Output::optional(closed, closed_capacity, count, "closed")?;
        let vertex_counts =
            Output::optional(vertex_counts, vertex_counts_capacity, count, "vertex_counts")?;
        let spline_counts =
            Output::optional(spline_counts, spline_counts_capacity, count, "spline_counts")?;
        fill(kinds, branches.iter().map(|branch| code_of(branch.kind)));
        fill(closed, branches.iter().map(|branch| i32::from(branch.closed)));
        fill(vertex_counts, branches.iter().map(|branch| branch.vertices.len()));
        fill(spline_counts, branches.iter().map(|branch| branch.splines.len()));
        Ok(())
    })
}

/// Copies the polylines of all branches in order. Each vertex has 3 coordinates, 2 patches, 4
/// parameters (u, v on the first shape and then on the second), and 1 if branches cross there. A
/// closed branch repeats its first vertex. Where a branch passes to another patch or over a seam, a
/// point stands twice, with the parameters on each side. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_section_vertices(
    section: *const zl_section,
    points: *mut f64,
    points_capacity: usize,
    patches: *mut usize,
    patches_capacity: usize,
    parameters: *mut f64,
    parameters_capacity: usize,
    at_junction: *mut i32,
    at_junction_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let section = &handle(section, "section")?.0;
        let count = count_vertices(section);
        let points = Output::optional(points, points_capacity, 3 * count, "points")?;
        let patches = Output::optional(patches, patches_capacity, 2 * count, "patches")?;
        let parameters =
            Output::optional(parameters, parameters_capacity, 4 * count, "parameters")?;
        let at_junction =
            Output::optional(at_junction, at_junction_capacity, count, "at_junction")?;
        fill(points, vertices(section).flat_map(|vertex| vertex.point));
        fill(patches, vertices(section).flat_map(|vertex| vertex.patches));
        fill(parameters, vertices(section).flat_map(|vertex| vertex.parameters).flatten());
        fill(at_junction, vertices(section).map(|vertex| i32::from(vertex.is_junction)));
        Ok(())
    })
}

/// Copies the cubic B-splines of all branches in order. Each spline has a number n of control
/// points in `counts`, 2 patches, and n + 4 clamped knots. Each control point has 3 coordinates and
/// 4 parameters, so the curves in space and on both surfaces share their knots. Each output may be
/// NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_section_splines(
    section: *const zl_section,
    counts: *mut usize,
    counts_capacity: usize,
    patches: *mut usize,
    patches_capacity: usize,
    knots: *mut f64,
    knots_capacity: usize,
    points: *mut f64,
    points_capacity: usize,
    parameters: *mut f64,
    parameters_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let section = &handle(section, "section")?.0;
        let count = splines(section).count();
        let controls = count_control_points(section);
        let counts = Output::optional(counts, counts_capacity, count, "counts")?;
        let patches = Output::optional(patches, patches_capacity, 2 * count, "patches")?;
        let knots = Output::optional(knots, knots_capacity, controls + 4 * count, "knots")?;
        let points = Output::optional(points, points_capacity, 3 * controls, "points")?;
        let parameters =
            Output::optional(parameters, parameters_capacity, 4 * controls, "parameters")?;
        let both = splines(section)
            .flat_map(|spline| spline.parameters[0].iter().zip(&spline.parameters[1]));
        fill(counts, splines(section).map(|spline| spline.points.len()));
        fill(patches, splines(section).flat_map(|spline| spline.patches));
        fill(knots, splines(section).flat_map(|spline| &spline.knots).copied());
        fill(points, splines(section).flat_map(|spline| spline.points.as_flattened()).copied());
        fill(parameters, both.flat_map(|(&[u, v], &[s, t])| [u, v, s, t]));
        Ok(())
    })
}

/// Copies the points where branches cross (junction_count x 3), and for each place that is not
/// proven its 2 patches and the lower and upper corner of a box round it. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_section_places(
    section: *const zl_section,
    junctions: *mut f64,
    junctions_capacity: usize,
    doubt_patches: *mut usize,
    doubt_patches_capacity: usize,
    doubt_bounds: *mut f64,
    doubt_bounds_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let section = &handle(section, "section")?.0;
        let doubts = &section.doubts;
        let points = section.junctions.as_flattened();
        let junctions = Output::optional(junctions, junctions_capacity, points.len(), "junctions")?;
        let patches = Output::optional(
            doubt_patches,
            doubt_patches_capacity,
            2 * doubts.len(),
            "doubt_patches",
        )?;
        let bounds = Output::optional(
            doubt_bounds,
            doubt_bounds_capacity,
            6 * doubts.len(),
            "doubt_bounds",
        )?;
        fill(junctions, points.iter().copied());
        fill(patches, doubts.iter().flat_map(|doubt| doubt.patches));
        fill(
            bounds,
            doubts.iter().flat_map(|doubt| [doubt.bounds.lower, doubt.bounds.upper]).flatten(),
        );
        Ok(())
    })
}

/// Saves an SVG picture of both surfaces and the curves. `bounds`, `view` and `title` are as for
/// zl_implicit_plot, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_section_plot(
    section: *const zl_section,
    bounds: *const f64,
    view: *const f64,
    title: *const c_char,
    control: *const zl_control,
    path: *const c_char,
) -> i32 {
    guard(|| unsafe {
        let section = &handle(section, "section")?.0;
        let path = convert::path(path, "path")?;
        let options = convert::plot_options(3, bounds, view, title)?;
        save_file(path, section.plot(&options, control_or_default(control))?.as_bytes())
    })
}
