//! The common measure of the angles, or of the exponents, in a set of formulas.
//!
//! In `cos(2t) + sin(t/3)` both angles are whole multiples of t/3, so both functions are rational
//! in those of t/3.

use std::collections::BTreeMap;

use dashu_base::Gcd;
use dashu_ratio::RBig;

use super::terms::{Product, Terms, bits};
use crate::exact::number::to_double;

/// A measure that needs more bits than this is given up, since no multiple of it could be expanded.
const MAX_MEASURE_BITS: usize = 8192;

/// For each product, the greatest number of which all its coefficients are multiples.
#[derive(Default)]
pub(super) struct Measures(pub BTreeMap<Product, RBig>);

impl Measures {
    pub(super) fn include(&mut self, terms: &Terms) {
        for (product, coefficient) in &terms.0 {
            let measure = self.0.entry(product.clone()).or_insert(RBig::ZERO);
            if bits(measure) <= MAX_MEASURE_BITS {
                let left = measure.numerator() * coefficient.denominator();
                let right = coefficient.numerator() * measure.denominator();
                *measure = RBig::from_parts(
                    left.gcd(right).into(),
                    measure.denominator() * coefficient.denominator(),
                );
            }
        }
    }

    /// How many measures a term is. Past the range of the result it saturates.
    pub(super) fn multiple(&self, product: &Product, coefficient: &RBig) -> i32 {
        let measure = &self.0[product];
        if bits(measure) > MAX_MEASURE_BITS {
            i32::MAX
        } else {
            to_double(&(coefficient / measure)) as i32
        }
    }
}
