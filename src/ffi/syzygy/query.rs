//! Points and lines against a representation.

use super::{receiver, zl_representation};
use crate::control::Control;
use crate::error::ErrorKind;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{self, Output, copy_out, fill, input, write_optional};
use crate::ffi::status::guard;
use crate::syzygy::LineRoots;

/// A flag of a preimage: it is in the shape's domain.
pub const ZL_PREIMAGE_IN_DOMAIN: i32 = 1;
/// A flag of a preimage: it does not stand for a whole curve of parameters.
pub const ZL_PREIMAGE_ISOLATED: i32 = 2;

fn tolerance_of(tolerance: f64) -> Option<f64> {
    (tolerance != 0.0).then_some(tolerance)
}

/// For each of `count` points, writes the rank of M, its corank (`rows` less the rank) and a lower
/// bound on the distance to the shape; any output may be NULL. The rank drops at least within the
/// distance `tolerance` of the shape, taken over all complex parameters. A tolerance of 0 means
/// about 1e-10 of the shape's size, or eight times the noise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_ranks(
    representation: *const zl_representation,
    points: *const f64,
    count: usize,
    tolerance: f64,
    control: *const zl_control,
    ranks: *mut usize,
    ranks_capacity: usize,
    coranks: *mut usize,
    coranks_capacity: usize,
    distances: *mut f64,
    distances_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let representation = receiver(representation)?;
        let ranks = Output::optional(ranks, ranks_capacity, count, "ranks")?;
        let coranks = Output::optional(coranks, coranks_capacity, count, "coranks")?;
        let distances = Output::optional(distances, distances_capacity, count, "distances")?;
        let points = convert::points(points, count, representation.dimension(), "points")?;
        let all =
            representation.ranks(points, tolerance_of(tolerance), control_or_default(control))?;
        fill(ranks, all.iter().map(|at| at.rank));
        fill(coranks, all.iter().map(|at| at.corank));
        fill(distances, all.iter().map(|at| at.distance));
        Ok(())
    })
}

/// For each of `count` points, writes 1 if it has a real preimage in the domain, and otherwise 0.
/// `tolerance` is as in zl_representation_ranks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_contains(
    representation: *const zl_representation,
    points: *const f64,
    count: usize,
    tolerance: f64,
    control: *const zl_control,
    contained: *mut i32,
    capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let representation = receiver(representation)?;
        let output = Output::new(contained, capacity, count, "contained")?;
        let points = convert::points(points, count, representation.dimension(), "points")?;
        let all = representation.contains(
            points,
            tolerance_of(tolerance),
            control_or_default(control),
        )?;
        output.write(all.into_iter().map(i32::from));
        Ok(())
    })
}

/// Finds all real preimages of one point, in order. `count` gets their number, also if a buffer is
/// too short. `parameters` gets `parameter_count` numbers for each, which may be infinite, and
/// `flags` a sum of ZL_PREIMAGE flags for each; either may be NULL. `tolerance` is as in
/// zl_representation_ranks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_invert(
    representation: *const zl_representation,
    point: *const f64,
    tolerance: f64,
    parameters: *mut f64,
    parameters_capacity: usize,
    flags: *mut i32,
    flags_capacity: usize,
    count: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let representation = receiver(representation)?;
        let count = convert::single(count, "count")?;
        let width = representation.parameter_count();
        let point = convert::points(point, 1, representation.dimension(), "point")?;
        let all = representation.invert(point, tolerance_of(tolerance), &Control::new())?.remove(0);
        let outputs =
            Output::optional(parameters, parameters_capacity, width * all.len(), "parameters")
                .and_then(|first| {
                    Ok((first, Output::optional(flags, flags_capacity, all.len(), "flags")?))
                });
        if outputs.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::BufferTooSmall) {
            count.write(all.len());
        }
        let (parameters, flags) = outputs?;
        fill(parameters, all.iter().flat_map(|found| found.parameters.into_iter().take(width)));
        fill(
            flags,
            all.iter().map(|found| {
                i32::from(found.in_domain) * ZL_PREIMAGE_IN_DOMAIN
                    + i32::from(found.isolated) * ZL_PREIMAGE_ISOLATED
            }),
        );
        Ok(())
    })
}

/// Finds the t at which the rank drops along `origin` + t `direction`: at most `rows` of them, each
/// written as its real and imaginary part, in order of real part. `needed` gets twice their number.
/// They include points reached only at complex parameters or outside the domain. If the rank is low
/// along the whole line, there are none and `singular`, which may be NULL, gets 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_line_roots(
    representation: *const zl_representation,
    origin: *const f64,
    direction: *const f64,
    control: *const zl_control,
    roots: *mut f64,
    capacity: usize,
    needed: *mut usize,
    singular: *mut i32,
) -> i32 {
    guard(|| unsafe {
        let representation = receiver(representation)?;
        let origin = input(origin, 1, representation.dimension(), "origin")?;
        let direction = input(direction, 1, representation.dimension(), "direction")?;
        let found = representation.line_roots(origin, direction, control_or_default(control))?;
        let values = if let LineRoots::Isolated(all) = &found { all.as_flattened() } else { &[] };
        copy_out(values, roots, capacity, needed, "roots")?;
        write_optional(singular, i32::from(found == LineRoots::Singular));
        Ok(())
    })
}
