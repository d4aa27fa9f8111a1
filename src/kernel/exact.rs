//! The exact kernel of a rational matrix.

use dashu_base::{Abs, BitTest};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Kernel, MatrixView, Rank};
use crate::control::{Control, memory};
use crate::error::{Error, Result};
use crate::exact::modular::rational_kernel;
use crate::exact::number::{clear_denominators, decimal_value, times_power_of_ten, to_double};

/// Entries of an exact matrix, and of its basis.
const MAX_EXACT_ENTRIES: usize = 1 << 24;
/// Characters of one entry, and the size of its decimal exponent.
const MAX_DIGITS: usize = 20_000;
/// Digits of all entries together, with their exponents written out.
const MAX_TOTAL_DIGITS: usize = 1 << 28;
/// Digits converted between two chances to cancel.
const STEP_DIGITS: usize = 1 << 16;
/// What an entry costs beyond its digits, in digits.
const ENTRY_DIGITS: usize = 8;

impl Kernel {
    /// The exact kernel of a matrix of integers, decimals and fractions of any length, such as
    /// `-12`, `0.25`, `1e-3` and `1/3`.
    pub fn from_text(matrix: MatrixView<&str>, control: &Control) -> Result<Self> {
        exact_kernel(matrix, |text| parse(text), control)
    }

    /// The entries must be finite.
    pub(super) fn from_decimals(matrix: MatrixView, control: &Control) -> Result<Self> {
        exact_kernel(matrix, |&entry| Ok(decimal_value(entry)), control)
    }
}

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
    fn add(&mut self, value: &RBig) -> Result<()> {
        let before = self.total;
        self.total +=
            ENTRY_DIGITS + (value.numerator().bit_len() + value.denominator().bit_len()) / 3;
        if before / STEP_DIGITS == self.total / STEP_DIGITS {
            return Ok(());
        }
        let limit = MAX_TOTAL_DIGITS;
        ensure!(self.total <= limit, LimitExceeded, "the numbers are past {limit} digits in all");
        memory::require(16 * STEP_DIGITS)?;
        self.control.check()
    }
}

fn exact_kernel<T>(
    matrix: MatrixView<T>,
    read: impl Fn(&T) -> Result<RBig>,
    control: &Control,
) -> Result<Kernel> {
    let MatrixView { rows, columns, .. } = matrix;
    check_exact_size(rows, columns)?;
    let (mut entries, mut meter) =
        (memory::with_capacity(rows * columns)?, Meter { total: 0, control });
    for (row, column) in matrix.places() {
        let about = |error: Error| error.about(format_args!("matrix entry ({row}, {column})"));
        let entry = read(matrix.get(row, column)).map_err(about)?;
        meter.add(&entry)?;
        entries.push(entry);
    }
    let vectors = rational_kernel(&entries, columns, control)?;
    let length = vectors.len() * columns;
    let (mut doubles, mut integers) =
        (memory::with_capacity(length)?, memory::with_capacity(length)?);
    meter.total = 0;
    for vector in &vectors {
        doubles.extend(rounded(vector));
        for integer in clear_denominators(vector).0 {
            integers.push(integer.to_string());
            meter.add(&integer.into())?;
        }
    }
    let rank = Rank { rank: columns - vectors.len(), gap: f64::INFINITY };
    Ok(Kernel {
        columns,
        rank,
        singular_values: None,
        basis: Some(doubles),
        exact_basis: Some(integers),
    })
}

fn rounded(vector: &[RBig]) -> Vec<f64> {
    let doubles: Vec<f64> = vector.iter().map(to_double).collect();
    if doubles.iter().all(|entry| entry.is_finite()) {
        return doubles;
    }
    let largest = vector.iter().map(|entry| entry.clone().abs()).max().unwrap_or(RBig::ONE);
    vector.iter().map(|entry| to_double(&(entry / &largest))).collect()
}

fn parse(text: &str) -> Result<RBig> {
    ensure!(text.len() <= MAX_DIGITS, LimitExceeded, "it has over {MAX_DIGITS} characters");
    let Some((above, below)) = text.split_once('/') else { return parse_decimal(text) };
    let (above, below) = (parse_decimal(above)?, parse_decimal(below)?);
    ensure!(!below.is_zero(), NotFinite, "it divides by zero; repair it");
    Ok(above / below)
}

fn parse_decimal(text: &str) -> Result<RBig> {
    let malformed = || {
        let start: String = text.chars().take(40).collect();
        error!(Parse, "{start:?} is not a number; write it like -12, 0.25, 1e-3 or 1/3")
    };
    let (mantissa, exponent) = text.trim().split_once(['e', 'E']).unwrap_or((text.trim(), "0"));
    let exponent: i64 = exponent.parse().map_err(|_| malformed())?;
    let within = exponent.unsigned_abs() <= MAX_DIGITS as u64;
    ensure!(within, LimitExceeded, "its exponent is past the limit of {MAX_DIGITS}");
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    let plain = digits.bytes().all(|digit| digit.is_ascii_digit());
    let size: IBig = digits.parse().ok().filter(|_| plain).ok_or_else(malformed)?;
    let signed = if mantissa.starts_with('-') { -size } else { size };
    Ok(times_power_of_ten(signed, exponent as isize - fraction.len() as isize))
}
