//! Checks on the flags that take lists of numbers.

use zerolocus::{Error, ErrorKind, Result};

/// The vector that a flag gave, or zero if the flag was left out.
pub fn vector(numbers: &[f64], dimension: usize, flag: &str) -> Result<[f64; 3]> {
    check_length(numbers, dimension, flag)?;
    Ok(std::array::from_fn(|axis| numbers.get(axis).copied().unwrap_or(0.0)))
}

pub fn check_length(numbers: &[f64], length: usize, flag: &str) -> Result<()> {
    match numbers.len() {
        given if given == 0 || given == length => Ok(()),
        given => Err(invalid(format!("{flag} takes {length} numbers here, not {given}"))),
    }
}

pub fn invalid(message: String) -> Error {
    Error::new(ErrorKind::InvalidArgument, message)
}
