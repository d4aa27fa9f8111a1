//! What the exact methods return, and the last step that they share.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::proof;
use crate::control::Control;
use crate::error::Result;
use crate::implicit::Report;
use crate::implicitize::interpolation::orientation;
use crate::parametric::rational::RationalMap;
use crate::poly::{Exponent, IntegerPolynomial};

/// One equation, or a space curve's several, and how they were found.
pub(crate) struct Equations {
    pub polynomials: Vec<IntegerPolynomial>,
    pub report: Report,
}

/// The coprime, oriented polynomial with these coefficients, if it vanishes on the map.
pub(super) fn proven(
    map: &RationalMap,
    support: &[Exponent],
    coefficients: impl IntoIterator<Item = IBig>,
    control: &Control,
) -> Result<Option<IntegerPolynomial>> {
    let polynomial = IntegerPolynomial::from_terms(support.iter().copied().zip(coefficients));
    if polynomial.is_zero() {
        return Ok(None);
    }
    let polynomial = orientation::oriented_exact(polynomial.primitive());
    Ok(proof::vanishes(&polynomial, map, control)?.then_some(polynomial))
}

/// A guess at the bits that lifting an equation takes, for progress. Its coefficients have the
/// degree of a resultant in the map's, and a fraction has two of them.
pub(super) fn expected_bits(map: &RationalMap, degree: usize) -> Option<usize> {
    let bits = map.components().flat_map(IntegerPolynomial::terms).map(|term| term.1.bit_len());
    Some(2 * (map.parameters + 1) * degree * (bits.max()? + 1))
}
