//! Exact numbers as they are written.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::number::times_power_of_ten;
use crate::error::Result;

/// Characters of one number, and the size of its decimal exponent.
const MAX_DIGITS: usize = 20_000;

/// An integer, a decimal, or a fraction of two of these: `-12`, `0.25`, `1e-3`, `1/3`.
pub(crate) fn parse_rational(text: &str) -> Result<RBig> {
    parse_fraction(text, parse_decimal)
}

/// Like [`parse_rational`], and an integer may also be hexadecimal: `-0x1f`.
pub(crate) fn parse_with_hexadecimal(text: &str) -> Result<RBig> {
    parse_fraction(text, |part| {
        let unsigned = part.trim_start_matches('-');
        let is_hexadecimal = unsigned.starts_with("0x") && !part.contains('_');
        match is_hexadecimal.then(|| IBig::from_str_with_radix_prefix(part)) {
            Some(Ok((integer, _))) => Ok(integer.into()),
            _ => parse_decimal(part),
        }
    })
}

fn parse_fraction(text: &str, parse: impl Fn(&str) -> Result<RBig>) -> Result<RBig> {
    ensure!(text.len() <= MAX_DIGITS, LimitExceeded, "it has over {MAX_DIGITS} characters");
    let Some((above, below)) = text.split_once('/') else { return parse(text) };
    let numerator = parse(above)?;
    let denominator = parse(below)?;
    ensure!(!denominator.is_zero(), NotFinite, "it divides by zero; repair it");
    Ok(numerator / denominator)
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
