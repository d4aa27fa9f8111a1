//! Ranks and kernels of a caller's matrix.

use std::ffi::c_char;

use super::control::{control_or_default, zl_control};
use super::convert::{
    self, Output, choice, copy_out, copy_text, create, handle, input, release, write_optional,
};
use super::status::guard;
use crate::control::memory;
use crate::error::Result;
use crate::kernel::{
    Kernel, KernelBasis, KernelOptions, KernelVector, KernelVectorMethod, KernelVectorOptions,
    Layout, MatrixView, check_exact_size,
};

/// The rank of a matrix A, and a basis of the vectors v with A·v = 0. Immutable.
pub struct zl_kernel(Kernel);

/// Entry (i, j) is at `i·leading_dimension + j`, as in C and NumPy.
pub const ZL_LAYOUT_ROW_MAJOR: i32 = 0;
/// Entry (i, j) is at `i + j·leading_dimension`, as in Fortran, MATLAB and Eigen.
pub const ZL_LAYOUT_COLUMN_MAJOR: i32 = 1;

/// Orthonormal vectors.
pub const ZL_BASIS_ORTHONORMAL: i32 = 0;
/// The rows of the reduced row echelon form: each starts with a one where the others are zero.
pub const ZL_BASIS_ECHELON: i32 = 1;
/// The echelon basis without rounding. A double means its shortest decimal spelling.
pub const ZL_BASIS_EXACT: i32 = 2;
/// No basis: only the rank, its gap and the singular values.
pub const ZL_BASIS_NONE: i32 = 3;
/// The exact basis, written like -0x1f. Long numbers are far quicker to write and read so.
pub const ZL_BASIS_HEXADECIMAL: i32 = 4;

/// Inverse iteration on the QR factor. It usually needs one or two steps.
pub const ZL_ITERATION_INVERSE: i32 = 0;
/// Gavriil's power method. Its steps grow with the square of the condition number.
pub const ZL_ITERATION_AKV: i32 = 1;

fn storage_order(layout: i32) -> Result<Layout> {
    let layouts =
        [(ZL_LAYOUT_ROW_MAJOR, Layout::RowMajor), (ZL_LAYOUT_COLUMN_MAJOR, Layout::ColumnMajor)];
    choice(layout, &layouts, "layout", "ZL_LAYOUT_")
}

fn kernel_options(basis: i32, tolerance: f64) -> Result<KernelOptions> {
    let bases = [
        (ZL_BASIS_ORTHONORMAL, KernelBasis::Orthonormal),
        (ZL_BASIS_ECHELON, KernelBasis::Echelon),
        (ZL_BASIS_EXACT, KernelBasis::Exact),
        (ZL_BASIS_NONE, KernelBasis::None),
        (ZL_BASIS_HEXADECIMAL, KernelBasis::Hexadecimal),
    ];
    Ok(KernelOptions {
        basis: choice(basis, &bases, "basis", "ZL_BASIS_")?,
        tolerance: (tolerance != 0.0).then_some(tolerance),
        modulus: None,
    })
}

unsafe fn view<'a>(
    matrix: *const f64,
    rows: usize,
    columns: usize,
    layout: i32,
    leading_dimension: usize,
) -> Result<MatrixView<'a>> {
    let layout = storage_order(layout)?;
    let entries =
        unsafe { input(matrix, layout.extent(rows, columns, leading_dimension)?, 1, "matrix") }?;
    MatrixView::strided(entries, rows, columns, layout, leading_dimension)
}

/// Finds the rank and the kernel of a `rows` × `columns` matrix. Free it with zl_kernel_free.
///
/// `layout` is a ZL_LAYOUT_ constant, and a `leading_dimension` of 0 means packed. `basis` is a
/// ZL_BASIS_ constant. Singular values up to `tolerance` times the largest count as zero; 0 means
/// max(rows, columns)·DBL_EPSILON, and is the only choice for an exact basis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_kernel_from_matrix(
    matrix: *const f64,
    rows: usize,
    columns: usize,
    layout: i32,
    leading_dimension: usize,
    basis: i32,
    tolerance: f64,
    control: *const zl_control,
    kernel: *mut *mut zl_kernel,
) -> i32 {
    unsafe {
        create(kernel, "kernel", || {
            let matrix = view(matrix, rows, columns, layout, leading_dimension)?;
            let options = kernel_options(basis, tolerance)?;
            Kernel::new(matrix, &options, control_or_default(control)).map(zl_kernel)
        })
    }
}

/// Finds the exact kernel of a matrix written as text. Free it with zl_kernel_free.
///
/// `entries` holds `rows` × `columns` integers, decimals or fractions in the order of `layout`,
/// separated by white space, commas or semicolons: "1 1/3; 0.25 1e30".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_kernel_from_text(
    entries: *const c_char,
    rows: usize,
    columns: usize,
    layout: i32,
    control: *const zl_control,
    kernel: *mut *mut zl_kernel,
) -> i32 {
    unsafe {
        create(kernel, "kernel", || {
            check_exact_size(rows, columns)?;
            let separates = |letter: char| letter.is_whitespace() || matches!(letter, ',' | ';');
            let words =
                convert::text(entries, "entries")?.split(separates).filter(|word| !word.is_empty());
            let mut entries = memory::with_capacity(words.clone().count())?;
            entries.extend(words);
            let matrix = MatrixView::new(&entries, rows, columns, storage_order(layout)?)?;
            Kernel::from_text(matrix, control_or_default(control)).map(zl_kernel)
        })
    }
}

/// Finds the kernel of a matrix as it is pasted from MATLAB, NumPy, Julia or Mathematica, such as
/// "[1 1/3; 0.25 1e30]". Without brackets, a semicolon or a line break ends a row. An integer may
/// be hexadecimal, as 0x1f. Free the result with zl_kernel_free.
///
/// `basis` and `tolerance` are as for zl_kernel_from_matrix. `modulus` is NULL or empty, or else
/// the decimal digits of a prime below 2^64, modulo which an exact basis is then found.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_kernel_parse(
    matrix: *const c_char,
    basis: i32,
    tolerance: f64,
    modulus: *const c_char,
    control: *const zl_control,
    kernel: *mut *mut zl_kernel,
) -> i32 {
    unsafe {
        create(kernel, "kernel", || {
            let mut options = kernel_options(basis, tolerance)?;
            let digits = if modulus.is_null() { "" } else { convert::text(modulus, "modulus")? };
            if !digits.is_empty() {
                let unread =
                    |_| error!(InvalidArgument, "modulus is {digits:.40}; use a prime below 2^64");
                options.modulus = Some(digits.parse().map_err(unread)?);
            }
            let matrix = convert::text(matrix, "matrix")?;
            Kernel::parse(matrix, &options, control_or_default(control)).map(zl_kernel)
        })
    }
}

/// Frees a kernel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_kernel_free(kernel: *mut zl_kernel) {
    unsafe { release(kernel) }
}

/// The rank, the dimension of the kernel, and the gap: the least singular value kept over the
/// greatest one dropped, or over DBL_EPSILON times the largest if that is more. The gap is
/// infinite for an exact kernel and for a zero matrix. Any output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_kernel_rank(
    kernel: *const zl_kernel,
    rank: *mut usize,
    nullity: *mut usize,
    gap: *mut f64,
) -> i32 {
    guard(|| unsafe {
        let kernel = &handle(kernel, "kernel")?.0;
        write_optional(rank, kernel.rank());
        write_optional(nullity, kernel.nullity());
        write_optional(gap, kernel.gap());
        Ok(())
    })
}

/// Copies the min(rows, columns) singular values, largest first. An exact kernel has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_kernel_singular_values(
    kernel: *const zl_kernel,
    values: *mut f64,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let Some(found) = handle(kernel, "kernel")?.0.singular_values() else {
            fail!(Unavailable, "an exact kernel has no singular values; ask for another basis");
        };
        copy_out(found, values, capacity, needed, "values")
    })
}

/// Copies the basis, one vector after another (nullity × columns), whatever the matrix's layout.
/// An exact vector is divided by its first entry (by its largest if that overflows) and rounded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_kernel_basis(
    kernel: *const zl_kernel,
    vectors: *mut f64,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let Some(basis) = handle(kernel, "kernel")?.0.basis() else {
            fail!(Unavailable, "kernel was made with ZL_BASIS_NONE; ask for a basis");
        };
        copy_out(basis, vectors, capacity, needed, "vectors")
    })
}

/// Writes the basis of an exact kernel as coprime integers, or as residues: a space between the
/// entries of a vector, and a line feed after each vector.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_kernel_exact_basis(
    kernel: *const zl_kernel,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let kernel = &handle(kernel, "kernel")?.0;
        let Some(integers) = kernel.exact_basis() else {
            fail!(Unavailable, "kernel is not exact; make it with ZL_BASIS_EXACT or from text");
        };
        let length = integers.iter().map(|integer| integer.len() + 1).sum();
        memory::require(length)?;
        let mut lines = String::with_capacity(length);
        for (integer, count) in integers.iter().zip(1usize..) {
            let last = count.is_multiple_of(kernel.rank() + kernel.nullity());
            lines.extend([integer.as_str(), if last { "\n" } else { " " }]);
        }
        copy_text(&lines, text, capacity, needed, "text")
    })
}

/// Iterates towards one unit vector of the kernel, with an entry per column of the matrix.
///
/// The matrix is given as to zl_kernel_from_matrix, and `iteration` is a ZL_ITERATION_ constant.
/// `residual` is |A·v| over the Frobenius norm of A, and `converged` says whether it is within
/// `tolerance` (0 means 1e-12). The status is ZL_OK either way, so `converged` is required;
/// `residual` and `iterations` may be NULL. A `max_iterations` of 0 means 100, or 10,000 for AKV.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_kernel_vector(
    matrix: *const f64,
    rows: usize,
    columns: usize,
    layout: i32,
    leading_dimension: usize,
    iteration: i32,
    tolerance: f64,
    max_iterations: usize,
    control: *const zl_control,
    vector: *mut f64,
    capacity: usize,
    converged: *mut i32,
    residual: *mut f64,
    iterations: *mut usize,
) -> i32 {
    let methods = [
        (ZL_ITERATION_INVERSE, KernelVectorMethod::InverseIteration),
        (ZL_ITERATION_AKV, KernelVectorMethod::Akv),
    ];
    guard(|| unsafe {
        let matrix = view(matrix, rows, columns, layout, leading_dimension)?;
        let options = KernelVectorOptions {
            method: choice(iteration, &methods, "iteration", "ZL_ITERATION_")?,
            tolerance: (tolerance != 0.0).then_some(tolerance),
            max_iterations: (max_iterations != 0).then_some(max_iterations),
        };
        let vector = Output::new(vector, capacity, columns, "vector")?;
        let converged = convert::single(converged, "converged")?;
        let found = KernelVector::new(matrix, &options, control_or_default(control))?;
        vector.write(found.vector);
        converged.write(found.converged.into());
        write_optional(residual, found.residual);
        write_optional(iterations, found.iterations);
        Ok(())
    })
}
