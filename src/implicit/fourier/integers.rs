//! An outline with whole numbers as descriptors, and the size of its resultant.
//!
//! With `z = e^{it}`, the *integer resultant* is that of `2zⁿ(x(z) − X)` and `2zⁿ(y(z) − Y)`, when
//! the descriptors and the point are all multiplied by `2^places`.

use crate::exact::number::times_power_of_two;
use crate::poly::trigonometric::Outline;

/// Binary places kept of a descriptor: all of any that is not itself far below rounding.
const MAX_PLACES: usize = 128;

#[derive(Debug)]
pub(super) struct IntegerOutline {
    /// The descriptors times `2^places`. A double holds each exactly.
    pub rows: Vec<[f64; 4]>,
    pub places: usize,
    /// A bound on the length of the coefficients of x or y in powers of z, before that scaling.
    norm: f64,
}

impl IntegerOutline {
    pub fn new(outline: &Outline) -> Self {
        let numbers = outline.descriptors().as_flattened();
        let places = numbers.iter().copied().map(binary_places).max().unwrap_or(0).min(MAX_PLACES);
        let unit = times_power_of_two(1.0, places as i64);
        let rows = outline.descriptors().iter().map(|row| row.map(|it| (it * unit).round()));
        // Half the sum of squares, and a little for rounding.
        let norm = (0.501 * numbers.iter().map(|number| number * number).sum::<f64>()).sqrt();
        Self { rows: rows.collect(), places, norm }
    }

    /// The degree of the equation: 2n.
    pub fn order(&self) -> usize {
        2 * self.rows.len()
    }

    /// Bits that hold an integer resultant and its sign, for points no farther out than `reach`:
    /// Hadamard's bound on the Sylvester matrix.
    pub fn bits(&self, places: usize, reach: f64) -> f64 {
        let row_bits = (places + 1) as f64 + (self.norm + reach).log2();
        (2.0 * self.order() as f64 * row_bits).max(0.0) + 4.0
    }

    /// The determinant is the integer resultant on a grid of `places` times two to this power.
    pub fn unit_exponent(&self, places: usize) -> i64 {
        -((self.order() * (1 + 2 * places)) as i64)
    }
}

/// The binary digits after the point. A subnormal number is given more than are ever kept.
fn binary_places(number: f64) -> usize {
    if number == 0.0 {
        return 0;
    }
    let exponent = (number.to_bits() >> 52 & 0x7ff) as usize;
    let spare = (number.to_bits() | 1 << 52).trailing_zeros() as usize;
    1075usize.saturating_sub(exponent + spare)
}
