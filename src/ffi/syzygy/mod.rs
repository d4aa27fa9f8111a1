//! Syzygies and matrix representations.

mod listing;
mod query;

use std::ffi::c_char;

use super::control::{control_or_default, zl_control};
use super::convert::{
    self, Output, choice, copy_out, create, fill, handle, handle_mut, input, release,
    write_optional,
};
use super::parametric::zl_parametric;
use super::status::guard;
use crate::control::Control;
use crate::error::Result;
use crate::io::matrix::with_entries;
use crate::syzygy::{Grading, Representation, RepresentationOptions};

/// The grading in which the surface has fewer coefficients.
pub const ZL_GRADING_AUTO: i32 = 0;
/// One degree in u and one in v, as for a tensor patch.
pub const ZL_GRADING_TENSOR: i32 = 1;
/// One total degree, as for a triangular patch or a curve.
pub const ZL_GRADING_TOTAL: i32 = 2;

/// A matrix M(x, y[, z]), linear in the point, whose rank drops on a rational curve or surface.
/// Each column is a syzygy: a line or plane that moves with the parameters and holds the shape.
pub struct zl_representation(Representation);

/// Options of a representation.
#[derive(Default)]
pub struct zl_representation_options(RepresentationOptions, Control);

unsafe fn receiver<'a>(representation: *const zl_representation) -> Result<&'a Representation> {
    Ok(&unsafe { handle(representation, "representation") }?.0)
}

unsafe fn make(
    options: *const zl_representation_options,
    out: *mut *mut zl_representation,
    build: impl FnOnce(&RepresentationOptions, &Control) -> Result<Representation>,
) -> i32 {
    unsafe {
        create(out, "representation", || {
            let defaults = zl_representation_options::default();
            let options = if options.is_null() { &defaults } else { handle(options, "options")? };
            build(&options.0, &options.1).map(zl_representation)
        })
    }
}

/// Makes default options. Free them with zl_representation_options_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_options_new(
    options: *mut *mut zl_representation_options,
) -> i32 {
    unsafe { create(options, "options", || Ok(zl_representation_options::default())) }
}

/// Frees options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_options_free(options: *mut zl_representation_options) {
    unsafe { release(options) }
}

/// Sets the degree of the syzygies: `count` = 1 number, or 2 for the tensor grading. The default,
/// `count` = 0, is the least that is sufficient for every shape of the degree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_options_set_nu(
    options: *mut zl_representation_options,
    nu: *const usize,
    count: usize,
) -> i32 {
    guard(|| unsafe {
        let options = handle_mut(options, "options")?;
        ensure!(count <= 2, InvalidArgument, "count is {count}; use 0, 1 or 2");
        options.0.nu = input(nu, count, 1, "nu")?.to_vec();
        Ok(())
    })
}

/// Sets how the degree of a surface from formulas, coefficients or samples is counted: a ZL_GRADING.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_options_set_grading(
    options: *mut zl_representation_options,
    grading: i32,
) -> i32 {
    let choices = [
        (ZL_GRADING_AUTO, None),
        (ZL_GRADING_TENSOR, Some(Grading::Tensor)),
        (ZL_GRADING_TOTAL, Some(Grading::Total)),
    ];
    guard(|| {
        let options = unsafe { handle_mut(options, "options") }?;
        options.0.grading = choice(grading, &choices, "grading", "ZL_GRADING")?;
        Ok(())
    })
}

/// States the standard deviation of the error in a sample's coordinate, in the caller's units; 0
/// means rounding only. Unless it is stated, the library estimates it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_options_set_noise(
    options: *mut zl_representation_options,
    noise: f64,
) -> i32 {
    guard(|| {
        let options = unsafe { handle_mut(options, "options") }?;
        RepresentationOptions::check_noise(noise)?;
        options.0.noise = Some(noise);
        Ok(())
    })
}

/// Copies a control into the options. NULL restores the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_options_set_control(
    options: *mut zl_representation_options,
    control: *const zl_control,
) -> i32 {
    guard(|| unsafe {
        handle_mut(options, "options")?.1 = control_or_default(control).clone();
        Ok(())
    })
}

/// Makes the representation of a shape with one span; zl_parametric_span picks one from a model.
/// It keeps no reference to `shape`. Free it with zl_representation_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_from_parametric(
    shape: *const zl_parametric,
    options: *const zl_representation_options,
    representation: *mut *mut zl_representation,
) -> i32 {
    unsafe {
        make(options, representation, |options, control| {
            Representation::from_parametric(&handle(shape, "shape")?.0, options, control)
        })
    }
}

/// Makes the representation of the rational shape of least degree that passes, within the noise,
/// through `count` points at their `parameters`: `parameter_count` (1 or 2) to a point, interleaved.
/// Too few samples give ZL_ERROR_DEGENERATE, and no clear degree ZL_ERROR_AMBIGUOUS.
/// Free it with zl_representation_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_from_samples(
    points: *const f64,
    count: usize,
    dimension: usize,
    parameters: *const f64,
    parameter_count: usize,
    options: *const zl_representation_options,
    representation: *mut *mut zl_representation,
) -> i32 {
    unsafe {
        make(options, representation, |options, control| {
            ensure!(
                matches!(parameter_count, 1 | 2),
                InvalidArgument,
                "parameter_count is {parameter_count}; use 1 or 2"
            );
            let points = convert::points(points, count, dimension, "points")?;
            let parameters = input(parameters, count, parameter_count, "parameters")?;
            Representation::from_samples(points, parameters, options, control)
        })
    }
}

/// Like zl_representation_from_samples, with nothing rounded, so that zl_representation_exact has an
/// answer. `samples` is a matrix as zl_kernel_parse reads it, such as "0 0 0; 1 3/2 3/2; ...". Each
/// row holds `parameter_count` (1 or 2) parameters and then the point.
/// Free the result with zl_representation_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_from_exact_samples(
    samples: *const c_char,
    parameter_count: usize,
    options: *const zl_representation_options,
    representation: *mut *mut zl_representation,
) -> i32 {
    unsafe {
        make(options, representation, |options, control| {
            with_entries(convert::text(samples, "samples")?, control, |samples| {
                Representation::from_exact_samples(samples, parameter_count, options, control)
            })
        })
    }
}

/// Reads a file that zl_representation_save wrote. Free the result with zl_representation_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_load(
    path: *const c_char,
    representation: *mut *mut zl_representation,
) -> i32 {
    let load = || Representation::load(unsafe { convert::path(path, "path") }?);
    unsafe { create(representation, "representation", || load().map(zl_representation)) }
}

/// Like zl_representation_load, from the `size` bytes of a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_from_buffer(
    bytes: *const u8,
    size: usize,
    representation: *mut *mut zl_representation,
) -> i32 {
    let read = || Representation::from_bytes(unsafe { input(bytes, size, 1, "bytes") }?);
    unsafe { create(representation, "representation", || read().map(zl_representation)) }
}

/// Frees a representation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_free(representation: *mut zl_representation) {
    unsafe { release(representation) }
}

/// Writes a JSON file that loses no bit. On failure, what was at `path` is still there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_save(
    representation: *const zl_representation,
    path: *const c_char,
) -> i32 {
    guard(|| unsafe { receiver(representation)?.save(convert::path(path, "path")?) })
}

/// Writes the bytes of that file, with no final NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_to_buffer(
    representation: *const zl_representation,
    buffer: *mut u8,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        copy_out(&receiver(representation)?.to_bytes()?, buffer, capacity, needed, "buffer")
    })
}

/// Gives the sizes; any output may be NULL. `rows` counts the polynomials of degree nu, `columns`
/// the syzygies. `generic_rank` is the rank away from the shape: if it is less than `rows`, the
/// corank does not tell whether a point is on the shape.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_size(
    representation: *const zl_representation,
    dimension: *mut usize,
    parameter_count: *mut usize,
    rows: *mut usize,
    columns: *mut usize,
    generic_rank: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let info = receiver(representation)?.info();
        write_optional(dimension, info.dimension);
        write_optional(parameter_count, info.parameter_count);
        write_optional(rows, info.rows);
        write_optional(columns, info.columns);
        write_optional(generic_rank, info.generic_rank);
        Ok(())
    })
}

/// Says how it was obtained; any output may be NULL. `degree`, as given or recovered, and `nu` each
/// get 2 entries if `grading` is ZL_GRADING_TENSOR, and 1 if it is ZL_GRADING_TOTAL. `gap` is the
/// singular-value gap that decided the number of syzygies. For samples, `noise` is as stated or
/// estimated, and the next lower degree fits `degree_gap` times worse; otherwise both are 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_report(
    representation: *const zl_representation,
    grading: *mut i32,
    degree: *mut usize,
    degree_capacity: usize,
    nu: *mut usize,
    nu_capacity: usize,
    gap: *mut f64,
    noise: *mut f64,
    degree_gap: *mut f64,
) -> i32 {
    guard(|| unsafe {
        let info = receiver(representation)?.info();
        let degree = Output::optional(degree, degree_capacity, info.degree.len(), "degree")?;
        let nu = Output::optional(nu, nu_capacity, info.nu.len(), "nu")?;
        fill(degree, info.degree);
        fill(nu, info.nu);
        let tensor = info.grading == Grading::Tensor;
        write_optional(grading, if tensor { ZL_GRADING_TENSOR } else { ZL_GRADING_TOTAL });
        write_optional(gap, info.gap);
        write_optional(noise, info.noise.unwrap_or(0.0));
        write_optional(degree_gap, info.degree_gap.unwrap_or(0.0));
        Ok(())
    })
}

/// Writes three numbers for each parameter t: the two ends of the interval of its variable that
/// carries the Bernstein basis, and a frequency w. The variable is tan(w t / 2), or t if w is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_variables(
    representation: *const zl_representation,
    variables: *mut f64,
    capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let info = receiver(representation)?.info();
        let all = info.intervals.iter().zip(info.frequencies);
        let output = Output::new(variables, capacity, 3 * info.parameter_count, "variables")?;
        output.write(all.flat_map(|(&[lower, upper], rate)| [lower, upper, rate.unwrap_or(0.0)]));
        Ok(())
    })
}
