//! The two exact readings of a double, and the way back.

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::{RBig, Relaxed};

/// The rational that a finite double stores. Proofs about stored coefficients use this reading.
pub(crate) fn binary_value(value: f64) -> RBig {
    RBig::try_from(value).expect("the caller checks finiteness")
}

/// The rational of a finite double's shortest decimal spelling, so 0.84 is 84/100.
/// A caller's geometry uses this reading.
pub(crate) fn decimal_value(value: f64) -> RBig {
    let spelling = format!("{value:e}");
    let (mantissa, exponent) = spelling.split_once('e').expect("the caller checks finiteness");
    let decimals = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let digits: i64 = mantissa.replace('.', "").parse().expect("at most 17 digits");
    let exponent: isize = exponent.parse().expect("a small integer");
    times_power_of_ten(digits.into(), exponent - decimals as isize)
}

pub(crate) fn times_power_of_ten(digits: IBig, exponent: isize) -> RBig {
    let power = UBig::from(10u8).pow(exponent.unsigned_abs());
    if exponent < 0 { RBig::from_parts(digits, power) } else { RBig::from(digits * power) }
}

/// The nearest double, or an infinity if there is none.
pub(crate) fn to_double(value: &RBig) -> f64 {
    value.to_f64().value()
}

/// The double nearest to a fraction, without the cost of reducing it.
pub(crate) fn quotient(numerator: &IBig, denominator: &UBig) -> f64 {
    Relaxed::from_parts(numerator.clone(), denominator.clone()).to_f64().value()
}

/// `value · 2^exponent`, saturating at zero and infinity.
pub(crate) fn times_power_of_two(value: f64, exponent: i64) -> f64 {
    // Three factors reach from the smallest double to the largest.
    let exponent = exponent.clamp(-3000, 3000) as i32;
    let third = exponent / 3;
    value * 2f64.powi(third) * 2f64.powi(third) * 2f64.powi(exponent - 2 * third)
}

/// The numerators of `values` over their least common denominator, and that denominator.
pub(crate) fn clear_denominators(values: &[RBig]) -> (Vec<IBig>, UBig) {
    let common = values.iter().fold(UBig::ONE, |common, value| {
        let shared = (&common).gcd(value.denominator());
        common / shared * value.denominator()
    });
    let numerators = values.iter().map(|value| value.numerator() * (&common / value.denominator()));
    (numerators.collect(), common)
}
