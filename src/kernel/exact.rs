//! The exact kernel of a rational matrix, over the rationals or modulo a prime.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::matrix::MatrixView;
use super::options::{KernelBasis, KernelOptions};
use super::rank::Rank;
use super::result::Kernel;
use crate::control::{Control, memory, vectorized};
use crate::error::{Error, Result};
use crate::exact::nullspace::{IntegerMatrix, integer_kernel, kernel_modulo};
use crate::exact::number::{clear_denominators, decimal_value, quotient};
use crate::exact::pace::{Pace, SCALAR_STEP};

/// Entries of an exact matrix, and of its basis.
const MAX_EXACT_ENTRIES: usize = 1 << 24;
/// Digits of all entries together, with their exponents written out.
const MAX_TOTAL_DIGITS: usize = 1 << 28;
/// Digits converted between two chances to cancel.
const STEP_DIGITS: usize = 1 << 16;
/// What an entry costs beyond its digits, in digits.
const ENTRY_DIGITS: usize = 8;
/// A whole number below this is a double, and is its own shortest decimal spelling.
const SHORT_LIMIT: f64 = 1e15;

pub(crate) fn check_exact_size(rows: usize, columns: usize) -> Result<()> {
    ensure!(
        rows.max(columns).saturating_mul(columns) <= MAX_EXACT_ENTRIES,
        LimitExceeded,
        "the matrix is {rows}×{columns}; an exact one may have {} columns and {MAX_EXACT_ENTRIES} entries",
        MAX_EXACT_ENTRIES.isqrt()
    );
    Ok(())
}

/// Counts the digits held, to poll, to keep within the limit, and to notice when memory runs low.
struct Meter<'a> {
    total: usize,
    control: &'a Control,
}

impl Meter<'_> {
    fn add(&mut self, bits: usize) -> Result<()> {
        let before = self.total;
        self.total += ENTRY_DIGITS + bits / 3;
        if before / STEP_DIGITS == self.total / STEP_DIGITS {
            return Ok(());
        }
        let limit = MAX_TOTAL_DIGITS;
        ensure!(self.total <= limit, LimitExceeded, "the numbers are past {limit} digits in all");
        memory::require(16 * STEP_DIGITS)?;
        self.control.check()
    }
}

/// The entries must be finite.
pub(super) fn of_doubles(
    matrix: MatrixView,
    options: &KernelOptions,
    control: &Control,
) -> Result<Kernel> {
    let short = |&entry: &f64| entry;
    let read = |&entry: &f64| Ok(decimal_value(entry));
    kernel(
        &mirrored_integers(matrix, short, read, options, control)?,
        matrix.columns,
        options,
        control,
    )
}

pub(super) fn of_texts(
    matrix: MatrixView<&str>,
    parse: fn(&str) -> Result<RBig>,
    options: &KernelOptions,
    control: &Control,
) -> Result<Kernel> {
    let short = |text: &&str| text.parse::<i64>().map_or(f64::NAN, |entry| entry as f64);
    let read = |text: &&str| parse(text);
    kernel(
        &mirrored_integers(matrix, short, read, options, control)?,
        matrix.columns,
        options,
        control,
    )
}

/// The matrix with each row cleared of denominators and reversed. Elimination puts a vector's one
/// last, and the echelon form wants it first. `short` reads an entry quickly, and need be right
/// only if it gives a small whole number.
fn mirrored_integers<T>(
    matrix: MatrixView<T>,
    short: impl Fn(&T) -> f64,
    read: impl Fn(&T) -> Result<RBig>,
    options: &KernelOptions,
    control: &Control,
) -> Result<IntegerMatrix> {
    let MatrixView { rows, columns, .. } = matrix;
    check_exact_size(rows, columns)?;

    // Most matrices hold only small whole numbers.
    if let Some(doubles) = short_entries(&matrix, short, control)? {
        return IntegerMatrix::short(doubles, columns);
    }

    let mut integers = memory::with_capacity(rows * columns)?;
    let mut meter = Meter { total: 0, control };
    for row in 0..rows {
        let mut fractions = Vec::with_capacity(columns);
        for column in 0..columns {
            let about = |error: Error| error.about(format_args!("matrix entry ({row}, {column})"));
            let entry = read(matrix.get(row, column)).map_err(about)?;
            meter.add(entry.numerator().bit_len() + entry.denominator().bit_len())?;
            if let Some(prime) = options.modulus.filter(|&prime| entry.denominator() % prime == 0) {
                return Err(about(error!(NotFinite, "its denominator is zero modulo {prime}")));
            }
            fractions.push(entry);
        }
        integers.extend(clear_denominators(&fractions).0.into_iter().rev());
    }
    IntegerMatrix::long(integers, columns)
}

fn short_entries<T>(
    matrix: &MatrixView<T>,
    read: impl Fn(&T) -> f64,
    control: &Control,
) -> Result<Option<Vec<f64>>> {
    let mut doubles = memory::with_capacity(matrix.rows * matrix.columns)?;
    let mut pace = Pace::new(control);
    for row in 0..matrix.rows {
        pace.spend(SCALAR_STEP * matrix.columns)?;
        doubles.extend((0..matrix.columns).rev().map(|column| read(matrix.get(row, column))));
        let is_short = |entry: f64| (entry.abs() < SHORT_LIMIT) & (entry.trunc() == entry);
        let entries = &doubles[row * matrix.columns..];
        let are_short = vectorized(
            #[inline(always)]
            || entries.iter().fold(true, |all, &entry| all & is_short(entry)),
        );
        if !are_short {
            return Ok(None);
        }
    }
    Ok(Some(doubles))
}

fn kernel(
    mirrored: &IntegerMatrix,
    columns: usize,
    options: &KernelOptions,
    control: &Control,
) -> Result<Kernel> {
    let vectors = match options.modulus {
        Some(prime) => kernel_modulo(mirrored, prime, &control.nested())?,
        None => integer_kernel(mirrored, control)?,
    };
    let rank = Rank { rank: columns - vectors.len(), gap: f64::INFINITY };
    let mut doubles = memory::with_capacity(vectors.len() * columns)?;
    let mut texts = memory::with_capacity(vectors.len() * columns)?;
    let mut meter = Meter { total: 0, control };
    for mut vector in vectors.into_iter().rev() {
        vector.reverse();
        doubles.extend(rounded(&vector));
        for integer in vector {
            meter.add(integer.bit_len())?;
            texts.push(match options.basis {
                KernelBasis::Hexadecimal => hexadecimal(integer),
                _ => integer.to_string(),
            });
        }
    }
    Ok(Kernel {
        columns,
        rank,
        singular_values: None,
        basis: Some(doubles),
        exact_basis: Some(texts),
    })
}

/// As `-0x1f`.
fn hexadecimal(integer: IBig) -> String {
    let (sign, words) = integer.as_sign_words();
    let Some((top, rest)) = words.split_last() else { return "0x0".into() };
    let mut text = format!("{}{top:#x}", if sign == dashu_base::Sign::Negative { "-" } else { "" });
    let nibbles =
        rest.iter().rev().flat_map(|word| word.to_be_bytes()).flat_map(|it| [it >> 4, it & 15]);
    text.extend(nibbles.map(|nibble| char::from(b"0123456789abcdef"[usize::from(nibble)])));
    text
}

/// The vector over its first entry or, if that overflows, over its largest.
fn rounded(vector: &[IBig]) -> Vec<f64> {
    let over = |divisor: &IBig| {
        let divisor = divisor.unsigned_abs();
        let divide = |entry: &IBig| if entry.is_zero() { 0.0 } else { quotient(entry, &divisor) };
        Vec::from_iter(vector.iter().map(divide))
    };
    let doubles = over(vector.iter().find(|entry| !entry.is_zero()).unwrap_or(&IBig::ONE));
    if doubles.iter().all(|entry| entry.is_finite()) {
        return doubles;
    }
    over(vector.iter().max_by_key(|entry| entry.unsigned_abs()).unwrap_or(&IBig::ONE))
}
