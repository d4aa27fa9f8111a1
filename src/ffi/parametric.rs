//! Parametric curves and surfaces.

use std::ffi::c_char;
use std::sync::OnceLock;

use super::control::{control_or_default, zl_control};
use super::convert::{self, Output, create, handle, input, release, write_optional};
use super::outline::zl_outline;
use super::status::guard;
use crate::control::memory;
use crate::error::Result;
use crate::geometry::Points;
use crate::parametric::formula::{FormulaOptions, Juxtaposition, Reading};
use crate::parametric::rational::{Parametric, PatchKind, checked_degrees};
use crate::query::intersect::Intersector;

/// A parametric curve or surface, or a model made of several. A "patch" is what was given as one:
/// a set of formulas, a Bezier patch, a whole NURBS. A "span" is one rational piece: a NURBS has
/// one per knot span, any other patch just one. Both are numbered from 0 through the model.
pub struct zl_parametric(pub(super) Parametric, pub(super) OnceLock<Intersector>);

unsafe fn make(out: *mut *mut zl_parametric, shape: impl FnOnce() -> Result<Parametric>) -> i32 {
    unsafe { create(out, "shape", || Ok(zl_parametric(shape()?, OnceLock::new()))) }
}

/// One entry per parameter.
unsafe fn per_parameter<'a>(sizes: *const usize, count: usize, name: &str) -> Result<&'a [usize]> {
    ensure!(matches!(count, 1 | 2), InvalidArgument, "parameter_count is {count}; use 1 or 2");
    unsafe { input(sizes, count, 1, name) }
}

unsafe fn optional<'a>(values: *const f64, count: usize, name: &str) -> Result<Option<&'a [f64]>> {
    (!values.is_null()).then(|| unsafe { input(values, count, 1, name) }).transpose()
}

unsafe fn net<'a>(
    points: *const f64,
    weights: *const f64,
    count: usize,
    dimension: usize,
) -> Result<(Points<'a>, Option<&'a [f64]>)> {
    let points = unsafe { convert::points(points, count, dimension, "points") }?;
    Ok((points, unsafe { optional(weights, count, "weights") }?))
}

/// The names' roles, from two lists that may be NULL.
pub(super) unsafe fn formula_options(
    parameters: *const c_char,
    constants: *const c_char,
) -> Result<FormulaOptions> {
    let list = |pointer: *const c_char, name: &str| match pointer.is_null() {
        true => Ok(Vec::new()),
        false => unsafe { convert::text(pointer, name) }.map(|text| vec![text.to_string()]),
    };
    Ok(FormulaOptions {
        parameters: list(parameters, "parameters")?,
        constants: list(constants, "constants")?,
    })
}

/// Makes a shape from formulas as people write them: one per coordinate, with semicolons or
/// commas between, such as "x = 2t; y = Sin[t]". `parameters` names the parameters in order,
/// as in "p,q"; NULL means those of s, t, u, v, theta and phi that occur. `constants` gives every
/// other name a value, as in "a=2, b=sqrt(3)", or is NULL. What can be read two ways, such as 1/2t,
/// gives ZL_ERROR_PARSE with both readings. Free the shape with zl_parametric_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_parse(
    formulas: *const c_char,
    parameters: *const c_char,
    constants: *const c_char,
    shape: *mut *mut zl_parametric,
) -> i32 {
    unsafe {
        make(shape, || {
            let options = formula_options(parameters, constants)?;
            Parametric::parse(&[convert::text(formulas, "formulas")?], &options)
        })
    }
}

/// Makes a curve from formulas in t, or a surface from formulas in u and v. `z` is NULL for a plane
/// curve. The formulas are those of zl_parametric_parse, except that every product needs its *.
/// The domain is one period of an angle, and the whole line of any other parameter.
/// Free the shape with zl_parametric_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_from_formulas(
    x: *const c_char,
    y: *const c_char,
    z: *const c_char,
    shape: *mut *mut zl_parametric,
) -> i32 {
    unsafe {
        make(shape, || {
            let mut formulas = vec![convert::text(x, "x")?, convert::text(y, "y")?];
            if !z.is_null() {
                formulas.push(convert::text(z, "z")?);
            }
            let options = FormulaOptions::default();
            Parametric::from_reading(Reading::new(&formulas, &options, Juxtaposition::Refused)?)
        })
    }
}

/// Makes a shape from power coefficients. `degrees` has `parameter_count` entries: {p} for a curve,
/// {p, q} for a surface. Each polynomial has `count` = p+1 or (p+1)(q+1) coefficients, that of t^i
/// at i and that of u^i v^j at i(q+1)+j. `numerators` holds `dimension` polynomials: x, y, then z.
/// `denominator` holds one, or is NULL for 1. Free the shape with zl_parametric_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_from_coefficients(
    numerators: *const f64,
    denominator: *const f64,
    count: usize,
    dimension: usize,
    degrees: *const usize,
    parameter_count: usize,
    shape: *mut *mut zl_parametric,
) -> i32 {
    unsafe {
        make(shape, || {
            let degrees = per_parameter(degrees, parameter_count, "degrees")?;
            let needed = PatchKind::Tensor.count(checked_degrees(dimension, degrees)?);
            ensure!(
                count == needed,
                InvalidArgument,
                "count is {count}; the degrees take {needed}"
            );
            let numerators = input(numerators, count, dimension, "numerators")?;
            let denominator = optional(denominator, count, "denominator")?;
            Parametric::from_coefficients(dimension, degrees, numerators, denominator)
        })
    }
}

/// Makes a Bezier curve (`degrees` = {p}) or tensor patch ({p, q}) over parameters from 0 to 1.
/// Control point (i, j) is at i(q+1)+j, and is not multiplied by its weight. `weights` has `count`
/// entries, or is NULL. Free the shape with zl_parametric_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_from_bezier(
    points: *const f64,
    weights: *const f64,
    count: usize,
    dimension: usize,
    degrees: *const usize,
    parameter_count: usize,
    shape: *mut *mut zl_parametric,
) -> i32 {
    unsafe {
        make(shape, || {
            let degrees = per_parameter(degrees, parameter_count, "degrees")?;
            let (points, weights) = net(points, weights, count, dimension)?;
            Parametric::from_bezier(points, weights, degrees)
        })
    }
}

/// Makes a triangular Bezier patch of degree d over u, v >= 0, u + v <= 1, from `count` =
/// (d+1)(d+2)/2 points in space. That of u^i v^j (1-u-v)^(d-i-j) is listed with i from 0 to d and,
/// for each, j from 0 to d-i. `weights` has `count` entries, or is NULL.
/// Free the shape with zl_parametric_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_from_triangle(
    points: *const f64,
    weights: *const f64,
    count: usize,
    degree: usize,
    shape: *mut *mut zl_parametric,
) -> i32 {
    unsafe {
        make(shape, || {
            let (points, weights) = net(points, weights, count, 3)?;
            Parametric::from_triangle(points, weights, degree)
        })
    }
}

/// Makes a NURBS curve or surface. `degrees` and `knot_counts` have `parameter_count` entries, and
/// `knots` holds the knots of u and then those of v. Along a parameter of degree p, n control
/// points take n+p+1 knots, clamped or not. Control points are listed along v first, and are not
/// multiplied by their weights. `weights` has `count` entries, or is NULL.
/// Free the shape with zl_parametric_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_from_nurbs(
    points: *const f64,
    weights: *const f64,
    count: usize,
    dimension: usize,
    knots: *const f64,
    knot_counts: *const usize,
    degrees: *const usize,
    parameter_count: usize,
    shape: *mut *mut zl_parametric,
) -> i32 {
    unsafe {
        make(shape, || {
            let degrees = per_parameter(degrees, parameter_count, "degrees")?;
            let lengths = per_parameter(knot_counts, parameter_count, "knot_counts")?;
            let (points, weights) = net(points, weights, count, dimension)?;
            let total = lengths.iter().copied().fold(0, usize::saturating_add);
            let (along_u, along_v) = input(knots, total, 1, "knots")?.split_at(lengths[0]);
            Parametric::from_nurbs(points, weights, degrees, &[along_u, along_v][..parameter_count])
        })
    }
}

/// Makes the curve of a Fourier outline, over 0 <= t <= 2 pi. It keeps no reference to `outline`.
/// Free the shape with zl_parametric_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_from_outline(
    outline: *const zl_outline,
    shape: *mut *mut zl_parametric,
) -> i32 {
    unsafe { make(shape, || Ok(Parametric::from_outline(&handle(outline, "outline")?.0))) }
}

/// Makes one model with the patches of `count` shapes, in order: all plane curves, all space curves
/// or all surfaces. The parts may be freed afterwards. Free the shape with zl_parametric_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_join(
    parts: *const *const zl_parametric,
    count: usize,
    shape: *mut *mut zl_parametric,
) -> i32 {
    unsafe {
        make(shape, || {
            let parts = input(parts, count, 1, "parts")?;
            let mut shapes = memory::with_capacity(count)?;
            for &part in parts {
                shapes.push(handle(part, "an entry of parts")?.0.clone());
            }
            Parametric::join(&shapes)
        })
    }
}

/// Reads Bezier patches in BPT form, or NURBS in JSON, also geomdl's.
/// Free the shape with zl_parametric_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_load(
    path: *const c_char,
    shape: *mut *mut zl_parametric,
) -> i32 {
    unsafe { make(shape, || Parametric::load(convert::path(path, "path")?)) }
}

/// Like zl_parametric_load, from the `size` bytes of a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_from_buffer(
    bytes: *const u8,
    size: usize,
    shape: *mut *mut zl_parametric,
) -> i32 {
    unsafe { make(shape, || Parametric::from_bytes(input(bytes, size, 1, "bytes")?)) }
}

/// Makes a copy of formulas, coefficients or an outline over another domain: the least and then the
/// greatest value of each of `parameter_count` parameters. Unless the parameter is an angle, either
/// may be infinite. Free the copy with zl_parametric_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_with_domain(
    source: *const zl_parametric,
    domain: *const f64,
    parameter_count: usize,
    shape: *mut *mut zl_parametric,
) -> i32 {
    unsafe {
        make(shape, || {
            let source = &handle(source, "source")?.0;
            source.with_domain(input(domain, parameter_count, 2, "domain")?.as_chunks().0)
        })
    }
}

/// Makes a shape of span `index` alone, with the same parameters and nothing rounded. The spans of
/// a NURBS surface are numbered along v first. Free it with zl_parametric_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_span(
    source: *const zl_parametric,
    index: usize,
    shape: *mut *mut zl_parametric,
) -> i32 {
    unsafe { make(shape, || handle(source, "source")?.0.span(index)) }
}

/// Frees a shape. What was made from it stays valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_free(shape: *mut zl_parametric) {
    unsafe { release(shape) }
}

/// Describes a shape; any output may be NULL. `parameter_count` is 1 for curves and 2 for surfaces.
/// `is_rational` is 1 if every span is rational with rational coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_size(
    shape: *const zl_parametric,
    dimension: *mut usize,
    parameter_count: *mut usize,
    patch_count: *mut usize,
    span_count: *mut usize,
    is_rational: *mut i32,
) -> i32 {
    guard(|| unsafe {
        let shape = &handle(shape, "shape")?.0;
        write_optional(dimension, shape.dimension());
        write_optional(parameter_count, shape.parameter_count());
        write_optional(patch_count, shape.patch_count());
        write_optional(span_count, shape.span_count());
        write_optional(is_rational, shape.is_rational().into());
        Ok(())
    })
}

/// Writes the least and then the greatest value of each parameter of a patch: 2 or 4 numbers, which
/// may be infinite. A triangle is the half of its square where u + v <= 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_domain(
    shape: *const zl_parametric,
    patch: usize,
    domain: *mut f64,
    capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let ends = handle(shape, "shape")?.0.domain(patch)?.into_flattened();
        Output::new(domain, capacity, ends.len(), "domain")?.write(ends);
        Ok(())
    })
}

/// Evaluates a patch at `count` parameters t, or pairs (u, v), and writes `count` interleaved
/// points. Past its domain a patch is continued by the formula of its nearest span. A pole gives
/// ZL_ERROR_NOT_FINITE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_parametric_evaluate(
    shape: *const zl_parametric,
    patch: usize,
    parameters: *const f64,
    count: usize,
    control: *const zl_control,
    points: *mut f64,
    capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let shape = &handle(shape, "shape")?.0;
        let parameters = input(parameters, count, shape.parameter_count(), "parameters")?;
        let output = Output::new(points, capacity, count * shape.dimension(), "points")?;
        output.write(shape.evaluate(patch, parameters, control_or_default(control))?);
        Ok(())
    })
}
