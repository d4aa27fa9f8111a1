//! The correctly rounded coefficients of an outline's equation.
//!
//! The integer resultant is interpolated modulo enough primes for Hadamard's bound. `moving_lines`
//! does that for nearly every prime, and `resultant` for the rest. `mixed_radix` rounds the result.

use std::array::from_fn;

use super::integers::IntegerOutline;
use super::mixed_radix::MixedRadix;
use super::moduli::{Moduli, PRIME_BITS};
use super::moving_lines;
use super::resultant::Resultant;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::modular::{LANES, Lanes};
use crate::exact::number::times_power_of_two;
use crate::geometry::Cache;
use crate::poly::trigonometric::Outline;
use crate::poly::{Polynomial, monomial};

/// Expansion takes time like the fifth power of this.
const MAX_HARMONICS: usize = 64;

/// The determinant times `2^exponent`.
pub(super) fn expand(local: &Outline, exponent: i64, control: &Control) -> Result<Polynomial> {
    let harmonics = local.descriptors().len();
    ensure!(
        harmonics <= MAX_HARMONICS,
        LimitExceeded,
        "coefficients are limited to {MAX_HARMONICS} harmonics, not {harmonics}; evaluate the model \
         instead"
    );
    let outline = IntegerOutline::new(local);
    let places = outline.places;
    let exponents = monomial::exponents(2, outline.order());

    // Cauchy's estimate bounds a coefficient by the values on circles. On those of one grid step
    // it bounds them all; on the unit circles, each degree takes `places` bits fewer.
    let most_bits = outline.bits(places, times_power_of_two(1.0, -(places as i64)));
    let primes_for = |degree: usize| {
        let bits = most_bits.min(outline.bits(places, 1.0) - (places * degree) as f64);
        (bits / PRIME_BITS).ceil().max(1.0) as usize
    };
    let count = primes_for(0);

    // The residues.
    memory::require(size_of::<f64>() * exponents.len() * (count + LANES))?;
    let general = Cache::default();
    let residues = control.map_chunks(count, LANES, |primes, control| {
        let moduli = Moduli::block(primes.start / LANES);
        let quick = moving_lines::residues(&outline, moduli, control)?;
        let settle = |(quick, field): (Option<Vec<f64>>, _)| match quick {
            Some(residues) => Ok(residues),
            None => {
                control.check()?;
                Ok(general.get(|| Resultant::new(local)).coefficients(field))
            }
        };
        quick.into_iter().zip(moduli.fields).take(primes.len()).map(settle).collect()
    })?;

    // The coefficients.
    let fields: Vec<_> = (0..count).map(|k| Moduli::block(k / LANES).fields[k % LANES]).collect();
    let radix = MixedRadix::new(&fields)?;
    let unit = exponent + outline.unit_exponent(places);
    let coefficients = control.nested().map_chunks(exponents.len(), LANES, |terms, _| {
        let of_prime =
            |k: usize| Lanes(from_fn(|lane| residues[k][(terms.start + lane).min(terms.end - 1)]));
        let integers =
            radix.rounded(primes_for(monomial::degree(exponents[terms.start])), of_prime);
        let scaled =
            integers.into_iter().zip(&exponents[terms]).map(|((value, shift), &powers)| {
                times_power_of_two(value, unit + shift + (places * monomial::degree(powers)) as i64)
            });
        Ok(scaled.collect())
    })?;
    Polynomial::new(2, outline.order(), coefficients)
}
