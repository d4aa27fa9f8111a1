//! The syzygies and matrices of a representation.

use std::ffi::c_char;

use super::{receiver, zl_representation};
use crate::control::memory;
use crate::error::Result;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{Output, choice, copy_text, fill, input};
use crate::ffi::status::guard;
use crate::syzygy::{ExactListing, SyzygyBasis};

/// Rows stand for Bernstein polynomials over the intervals of zl_representation_variables, in the
/// order of control points. They are well conditioned.
pub const ZL_SYZYGY_BASIS_BERNSTEIN: i32 = 0;
/// Rows stand for the powers u^i v^j of the variables, with i running slowest.
pub const ZL_SYZYGY_BASIS_POWER: i32 = 1;

/// A line for each syzygy, with the coefficients that zl_representation_syzygies gives it.
pub const ZL_EXACT_LISTING_SYZYGIES: i32 = 0;
/// The same for a curve's mu-basis. A syzygy of degree m has m+1 coefficients to a polynomial.
pub const ZL_EXACT_LISTING_MU_BASIS: i32 = 1;
/// The matrix M, with formulas such as -y/3+1 as entries. Its rows go from the highest power down.
pub const ZL_EXACT_LISTING_MATRIX: i32 = 2;

fn basis_of(basis: i32) -> Result<SyzygyBasis> {
    let choices = [
        (ZL_SYZYGY_BASIS_BERNSTEIN, SyzygyBasis::Bernstein),
        (ZL_SYZYGY_BASIS_POWER, SyzygyBasis::Power),
    ];
    choice(basis, &choices, "basis", "ZL_SYZYGY_BASIS")
}

unsafe fn write_all(values: Vec<f64>, buffer: *mut f64, capacity: usize, name: &str) -> Result<()> {
    unsafe { Output::new(buffer, capacity, values.len(), name) }?.write(values);
    Ok(())
}

/// Writes the syzygies in a ZL_SYZYGY_BASIS, as an array `columns` x (`dimension`+1) x `rows`: for
/// each, the polynomials a, b[, c], d for which a x + b y [+ c z] + d vanishes along the shape.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_syzygies(
    representation: *const zl_representation,
    basis: i32,
    syzygies: *mut f64,
    capacity: usize,
) -> i32 {
    guard(|| unsafe {
        write_all(
            receiver(representation)?.syzygies(basis_of(basis)?)?,
            syzygies,
            capacity,
            "syzygies",
        )
    })
}

/// Writes the matrices A, B[, C], D of M = x A + y B [+ z C] + D in a ZL_SYZYGY_BASIS, as an array
/// (`dimension`+1) x `rows` x `columns`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_matrices(
    representation: *const zl_representation,
    basis: i32,
    matrices: *mut f64,
    capacity: usize,
) -> i32 {
    guard(|| unsafe {
        write_all(
            receiver(representation)?.matrices(basis_of(basis)?)?,
            matrices,
            capacity,
            "matrices",
        )
    })
}

/// Writes M at one point in a ZL_SYZYGY_BASIS, as an array `rows` x `columns`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_matrix_at(
    representation: *const zl_representation,
    point: *const f64,
    basis: i32,
    matrix: *mut f64,
    capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let representation = receiver(representation)?;
        let point = input(point, 1, representation.dimension(), "point")?;
        write_all(representation.matrix_at(point, basis_of(basis)?)?, matrix, capacity, "matrix")
    })
}

/// Writes the mu-basis of a curve of degree d in a ZL_SYZYGY_BASIS: `dimension` syzygies, in order
/// of degree. `degrees` gets their degrees. `coefficients` gets an array `dimension` x
/// (`dimension`+1) x (d+1), in which a polynomial of degree m fills the first m+1 places of its row.
/// Either output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_mu_basis(
    representation: *const zl_representation,
    basis: i32,
    control: *const zl_control,
    degrees: *mut usize,
    degrees_capacity: usize,
    coefficients: *mut f64,
    coefficients_capacity: usize,
) -> i32 {
    guard(|| unsafe {
        let representation = receiver(representation)?;
        let all = representation.mu_basis(basis_of(basis)?, control_or_default(control))?;
        let width = representation.info().degree[0] + 1;
        let length = all.len() * (all.len() + 1) * width;
        let degrees = Output::optional(degrees, degrees_capacity, all.len(), "degrees")?;
        let coefficients =
            Output::optional(coefficients, coefficients_capacity, length, "coefficients")?;
        let rows = all.iter().flat_map(|syzygy| syzygy.coefficients.chunks(syzygy.degree + 1));
        fill(
            coefficients,
            rows.flat_map(|row| (0..width).map(|at| row.get(at).copied().unwrap_or(0.0))),
        );
        fill(degrees, all.iter().map(|syzygy| syzygy.degree));
        Ok(())
    })
}

/// Writes a ZL_EXACT_LISTING in the power basis, with fractions in lowest terms: a space between
/// entries, and a line feed after each row. ZL_ERROR_UNAVAILABLE unless the representation was made
/// from a shape with rational coefficients, or from exact samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_representation_exact(
    representation: *const zl_representation,
    listing: i32,
    control: *const zl_control,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    let listings = [
        (ZL_EXACT_LISTING_SYZYGIES, ExactListing::Syzygies),
        (ZL_EXACT_LISTING_MU_BASIS, ExactListing::MuBasis),
        (ZL_EXACT_LISTING_MATRIX, ExactListing::Matrix),
    ];
    guard(|| unsafe {
        let representation = receiver(representation)?;
        let listing = choice(listing, &listings, "listing", "ZL_EXACT_LISTING_")?;
        let rows = representation.exact(listing, control_or_default(control))?;
        memory::require(rows.iter().flatten().map(|it| 3 * (it.len() + 1)).sum())?;
        let lines: String = rows.iter().map(|row| row.join(" ") + "\n").collect();
        copy_text(&lines, text, capacity, needed, "text")
    })
}
