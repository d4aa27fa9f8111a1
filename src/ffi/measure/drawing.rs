//! Contours, meshes and pictures.

use std::ffi::c_char;

use super::interleave;
use crate::error::Result;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{
    self, Output, create, fill, handle, optional_bounds, release, write_optional,
};
use crate::ffi::implicit::{model_and_points, zl_implicit};
use crate::ffi::status::guard;
use crate::io::file::save_file;
use crate::query::{Contours, Mesh, MeshOptions};

/// A plane or space curve as ordered polylines. Immutable.
pub struct zl_contours(Contours);

/// A surface as triangles that share their vertices. Immutable.
pub struct zl_mesh(Mesh);

unsafe fn options(bounds: *const f64, tolerance: f64, dimension: usize) -> Result<MeshOptions> {
    let bounds = unsafe { optional_bounds(bounds, dimension, "bounds") }?;
    Ok(MeshOptions { tolerance: (tolerance != 0.0).then_some(tolerance), bounds })
}

/// Turns a curve into polylines that stay within `tolerance` of it; 0 means 1e-4 of its diagonal.
/// `bounds` is the lower and then the upper corner of the box to cover. NULL means the whole curve
/// or, if that is unbounded, the neighbourhood of the model's input. In the plane the inside is on
/// the left of each polyline. Free `contours` with zl_contours_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_contours(
    model: *const zl_implicit,
    bounds: *const f64,
    tolerance: f64,
    control: *const zl_control,
    contours: *mut *mut zl_contours,
) -> i32 {
    unsafe {
        create(contours, "contours", || {
            let model = &handle(model, "model")?.0;
            model
                .contours(
                    &options(bounds, tolerance, model.dimension())?,
                    control_or_default(control),
                )
                .map(zl_contours)
        })
    }
}

/// Frees contours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_contours_free(contours: *mut zl_contours) {
    unsafe { release(contours) }
}

/// The number of vertices in all, of polylines, and of coordinates in a vertex. Each output may be
/// NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_contours_size(
    contours: *const zl_contours,
    vertex_count: *mut usize,
    polyline_count: *mut usize,
    dimension: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let contours = &handle(contours, "contours")?.0;
        write_optional(vertex_count, contours.polylines.iter().map(|line| line.points.len()).sum());
        write_optional(polyline_count, contours.polylines.len());
        write_optional(dimension, contours.dimension);
        Ok(())
    })
}

/// The tolerance used, and whether it is proven that no piece is missing, split or merged. Each
/// output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_contours_report(
    contours: *const zl_contours,
    tolerance: *mut f64,
    certified: *mut i32,
) -> i32 {
    guard(|| unsafe {
        let contours = &handle(contours, "contours")?.0;
        write_optional(tolerance, contours.tolerance);
        write_optional(certified, contours.certified.into());
        Ok(())
    })
}

/// Copies the vertices of all polylines in order (vertex_count × dimension), and for each polyline
/// its number of vertices and whether it is closed. A closed one does not repeat its first vertex.
/// Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_contours_polylines(
    contours: *const zl_contours,
    vertices: *mut f64,
    vertices_capacity: usize,
    counts: *mut usize,
    counts_capacity: usize,
    closed: *mut i32,
    closed_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let Contours { polylines, dimension, .. } = &handle(contours, "contours")?.0;
        let lengths = polylines.iter().map(|line| line.points.len());
        let vertices = Output::optional(
            vertices,
            vertices_capacity,
            lengths.clone().sum::<usize>() * dimension,
            "vertices",
        )?;
        let counts = Output::optional(counts, counts_capacity, polylines.len(), "counts")?;
        let closed = Output::optional(closed, closed_capacity, polylines.len(), "closed")?;
        fill(
            vertices,
            interleave(polylines.iter().flat_map(|line| line.points.iter().copied()), *dimension),
        );
        fill(counts, lengths);
        fill(closed, polylines.iter().map(|line| line.closed.into()));
        Ok(())
    })
}

/// Saves contours in the format of the path's extension: .svg, .obj or .ply.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_contours_save(
    contours: *const zl_contours,
    path: *const c_char,
) -> i32 {
    guard(|| unsafe { handle(contours, "contours")?.0.save(convert::path(path, "path")?) })
}

/// Turns a surface into an outward-facing mesh that stays within `tolerance` of it; 0 means 1e-3 of
/// its diagonal. `bounds`, or NULL, is as for zl_implicit_contours. Free `mesh` with zl_mesh_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_mesh(
    model: *const zl_implicit,
    bounds: *const f64,
    tolerance: f64,
    control: *const zl_control,
    mesh: *mut *mut zl_mesh,
) -> i32 {
    unsafe {
        create(mesh, "mesh", || {
            let model = &handle(model, "model")?.0;
            model
                .mesh(&options(bounds, tolerance, model.dimension())?, control_or_default(control))
                .map(zl_mesh)
        })
    }
}

/// Frees a mesh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_mesh_free(mesh: *mut zl_mesh) {
    unsafe { release(mesh) }
}

/// The number of vertices and of triangles. Either output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_mesh_size(
    mesh: *const zl_mesh,
    vertex_count: *mut usize,
    triangle_count: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let mesh = &handle(mesh, "mesh")?.0;
        write_optional(vertex_count, mesh.vertices.len());
        write_optional(triangle_count, mesh.triangles.len());
        Ok(())
    })
}

/// The tolerance used, whether the mesh is watertight, and whether it is proven to have the
/// surface's pieces and genus. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_mesh_report(
    mesh: *const zl_mesh,
    tolerance: *mut f64,
    closed: *mut i32,
    certified: *mut i32,
) -> i32 {
    guard(|| unsafe {
        let mesh = &handle(mesh, "mesh")?.0;
        write_optional(tolerance, mesh.tolerance);
        write_optional(closed, mesh.closed.into());
        write_optional(certified, mesh.certified.into());
        Ok(())
    })
}

/// Copies the vertices and their outward unit normals (each vertex_count × 3), and the indices of
/// the triangles' vertices (triangle_count × 3), counter-clockwise as seen from outside. Each
/// output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_mesh_triangles(
    mesh: *const zl_mesh,
    vertices: *mut f64,
    vertices_capacity: usize,
    normals: *mut f64,
    normals_capacity: usize,
    triangles: *mut usize,
    triangles_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let mesh = &handle(mesh, "mesh")?.0;
        let vertices =
            Output::optional(vertices, vertices_capacity, 3 * mesh.vertices.len(), "vertices")?;
        let normals =
            Output::optional(normals, normals_capacity, 3 * mesh.vertices.len(), "normals")?;
        let triangles =
            Output::optional(triangles, triangles_capacity, 3 * mesh.triangles.len(), "triangles")?;
        fill(vertices, mesh.vertices.as_flattened().iter().copied());
        fill(normals, mesh.normals.as_flattened().iter().copied());
        fill(triangles, mesh.triangles.as_flattened().iter().map(|&corner| corner as usize));
        Ok(())
    })
}

/// Saves a mesh in the format of the path's extension: .obj, .ply, .stl or .svg.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_mesh_save(mesh: *const zl_mesh, path: *const c_char) -> i32 {
    guard(|| unsafe { handle(mesh, "mesh")?.0.save(convert::path(path, "path")?) })
}

/// Saves an SVG picture of a model with `count` data points, which may be none. `bounds` is the
/// lower and then the upper corner of the box to show. `view` holds the azimuth and elevation of
/// the eye in degrees, and matters only in space. `bounds`, `view` and `title` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_plot(
    model: *const zl_implicit,
    points: *const f64,
    count: usize,
    bounds: *const f64,
    view: *const f64,
    title: *const c_char,
    control: *const zl_control,
    path: *const c_char,
) -> i32 {
    guard(|| unsafe {
        let (model, points) = model_and_points(model, points, count)?;
        let path = convert::path(path, "path")?;
        let options = convert::plot_options(model.dimension(), bounds, view, title)?;
        save_file(path, model.plot(Some(points), &options, control_or_default(control))?.as_bytes())
    })
}
