//! Certified topology.

use super::control::{control_or_default, zl_control};
use super::convert::{
    Output, copy_out, create, handle, optional_bounds, release, single, write_optional,
};
use super::implicit::zl_implicit;
use super::status::guard;
use crate::query::topology::{DoubtReason, Topology};

/// The pieces of a zero set in a box, or the places where they could not be told.
pub struct zl_topology(Topology);

/// The pieces are proven.
pub const ZL_TOPOLOGY_PROVEN: i32 = 0;
/// Undecided: the zero set is singular, or so nearly that rounding could change the answer.
pub const ZL_TOPOLOGY_SINGULAR: i32 = 1;
/// Undecided: the work limit was reached.
pub const ZL_TOPOLOGY_WORK_LIMIT: i32 = 2;

/// Finds the pieces of a model's zero set in a box, with a proof. `bounds` holds the lower corner
/// and then the upper one (2 × dimension numbers), or is NULL for a box round the shape. The call
/// also succeeds when the answer is "undecided": see zl_topology_verdict. Free the result with
/// zl_topology_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_topology(
    model: *const zl_implicit,
    bounds: *const f64,
    control: *const zl_control,
    topology: *mut *mut zl_topology,
) -> i32 {
    unsafe {
        create(topology, "topology", || {
            let model = &handle(model, "model")?.0;
            let bounds = optional_bounds(bounds, model.dimension(), "bounds")?;
            model.topology(bounds, control_or_default(control)).map(zl_topology)
        })
    }
}

/// Frees a topology.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_topology_free(topology: *mut zl_topology) {
    unsafe { release(topology) }
}

/// Gives one of the ZL_TOPOLOGY_ constants and, unless `bounds` is NULL, the box that it holds for
/// (2 × dimension numbers). If the zero set is tangent to the box asked for, or meets one of its
/// corners, this one is larger by about 1e-4 of its size on each side.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_topology_verdict(
    topology: *const zl_topology,
    verdict: *mut i32,
    bounds: *mut f64,
    capacity: usize,
) -> i32 {
    guard(|| {
        let topology = &unsafe { handle(topology, "topology") }?.0;
        let dimension = topology.dimension();
        let used = topology.bounds();
        let verdict = unsafe { single(verdict, "verdict") }?;
        if let Some(bounds) =
            unsafe { Output::optional(bounds, capacity, 2 * dimension, "bounds") }?
        {
            bounds.write(used.lower[..dimension].iter().chain(&used.upper[..dimension]).copied());
        }
        verdict.write(match topology.doubts().first().map(|doubt| doubt.reason) {
            None => ZL_TOPOLOGY_PROVEN,
            Some(DoubtReason::Singular) => ZL_TOPOLOGY_SINGULAR,
            Some(DoubtReason::WorkLimit) => ZL_TOPOLOGY_WORK_LIMIT,
        });
        Ok(())
    })
}

/// Gives the number of pieces. Fails with ZL_ERROR_NOT_CERTIFIED if the topology is undecided.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_topology_piece_count(
    topology: *const zl_topology,
    count: *mut usize,
) -> i32 {
    guard(|| {
        let topology = &unsafe { handle(topology, "topology") }?.0;
        unsafe { single(count, "count") }?.write(topology.pieces()?.len());
        Ok(())
    })
}

/// Describes one piece. Any output may be NULL. `boundaries` counts where it leaves the box (the
/// ends of a curve, the rims of a surface), so 0 means closed. `parent` is the index of the
/// innermost closed piece round a closed one, or `index` itself if there is none. `genus` counts a
/// surface's handles. `point` (dimension numbers) lies on the piece.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_topology_piece(
    topology: *const zl_topology,
    index: usize,
    boundaries: *mut usize,
    parent: *mut usize,
    genus: *mut usize,
    point: *mut f64,
    capacity: usize,
) -> i32 {
    guard(|| {
        let topology = &unsafe { handle(topology, "topology") }?.0;
        let pieces = topology.pieces()?;
        let Some(piece) = pieces.get(index) else {
            fail!(InvalidArgument, "index is {index}, but there are {} pieces", pieces.len());
        };
        unsafe {
            if let Some(point) = Output::optional(point, capacity, topology.dimension(), "point")? {
                point.write(piece.point);
            }
            write_optional(boundaries, piece.boundaries);
            write_optional(parent, piece.parent.unwrap_or(index));
            write_optional(genus, piece.genus);
        }
        Ok(())
    })
}

/// Copies the places where the topology is undecided, as interleaved points: none if it is proven,
/// and at most 16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_topology_doubts(
    topology: *const zl_topology,
    points: *mut f64,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| {
        let topology = &unsafe { handle(topology, "topology") }?.0;
        let places =
            topology.doubts().iter().flat_map(|doubt| &doubt.point[..topology.dimension()]);
        unsafe {
            copy_out(&places.copied().collect::<Vec<_>>(), points, capacity, needed, "points")
        }
    })
}
