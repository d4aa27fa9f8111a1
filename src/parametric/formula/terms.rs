//! A subexpression as a short sum of products, which shows the frequencies in an angle:
//! `2*pi*(t + 1/4)` is 2 times π·t, plus 1/2 times π.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_ratio::RBig;

/// The place of a subexpression in its graph.
pub(super) type NodeId = usize;
/// Powers of subexpressions that are not taken apart, in ascending order.
pub(super) type Product = Vec<(NodeId, i32)>;

/// A longer sum or product is kept whole. An angle has a term for each parameter and a few phases.
const MAX_LENGTH: usize = 6;
/// Bits of a constant's numerator or denominator.
pub(super) const MAX_CONSTANT_BITS: usize = 4096;

/// Distinct products, each with a coefficient that is not zero.
#[derive(Clone, Debug)]
pub(super) struct Terms(pub Vec<(Product, RBig)>);

impl Terms {
    pub(super) fn number(value: &RBig) -> Self {
        Self(if value.is_zero() { Vec::new() } else { vec![(Vec::new(), value.clone())] })
    }

    /// A subexpression that is not taken apart.
    pub(super) fn whole(node: NodeId) -> Self {
        Self(vec![(vec![(node, 1)], RBig::ONE)])
    }

    pub(super) fn as_number(&self) -> Option<RBig> {
        match &self.0[..] {
            [] => Some(RBig::ZERO),
            [(product, value)] if product.is_empty() => Some(value.clone()),
            _ => None,
        }
    }

    pub(super) fn negated(&self) -> Self {
        Self(self.0.iter().map(|(product, value)| (product.clone(), -value)).collect())
    }

    pub(super) fn plus(&self, other: &Self) -> Option<Self> {
        Self::collected(self.0.iter().chain(&other.0).cloned())
    }

    pub(super) fn times(&self, other: &Self) -> Option<Self> {
        let mut terms = Vec::new();
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                terms.push((merged(left, right)?, a * b));
            }
        }
        Self::collected(terms.into_iter())
    }

    /// `None` unless this is one term whose power stays small.
    pub(super) fn power(&self, exponent: i32) -> Option<Self> {
        let [(product, value)] = &self.0[..] else { return None };
        if power_bits(value, exponent) > MAX_CONSTANT_BITS {
            return None;
        }
        let raised = product.iter().map(|&(node, own)| Some((node, own.checked_mul(exponent)?)));
        let product = merged(&raised.collect::<Option<Product>>()?, &[])?;
        Some(Self(vec![(product, ratio_power(value, exponent))]))
    }

    fn collected(all: impl Iterator<Item = (Product, RBig)>) -> Option<Self> {
        let mut terms: Vec<(Product, RBig)> = Vec::new();
        for (product, value) in all {
            match terms.iter_mut().find(|term| term.0 == product) {
                Some(term) => term.1 += value,
                None => terms.push((product, value)),
            }
        }
        terms.retain(|term| !term.1.is_zero());
        (terms.len() <= MAX_LENGTH).then_some(Self(terms))
    }
}

fn merged(left: &[(NodeId, i32)], right: &[(NodeId, i32)]) -> Option<Product> {
    let mut product = left.to_vec();
    for &(node, exponent) in right {
        match product.binary_search_by_key(&node, |factor| factor.0) {
            Ok(at) => product[at].1 = product[at].1.checked_add(exponent)?,
            Err(at) => product.insert(at, (node, exponent)),
        }
    }
    product.retain(|factor| factor.1 != 0);
    (product.len() <= MAX_LENGTH).then_some(product)
}

/// A negative exponent needs a base other than zero.
pub(super) fn ratio_power(base: &RBig, exponent: i32) -> RBig {
    let power = base.pow(exponent.unsigned_abs() as _);
    if exponent < 0 { RBig::ONE / power } else { power }
}

/// The size of the larger of numerator and denominator.
pub(super) fn bits(ratio: &RBig) -> usize {
    ratio.numerator().unsigned_abs().bit_len().max(ratio.denominator().bit_len())
}

/// A lower bound on the size of a power.
pub(super) fn power_bits(base: &RBig, exponent: i32) -> usize {
    (bits(base) - 1).saturating_mul(exponent.unsigned_abs() as usize)
}

/// The root of a ratio that is not negative, if that is rational.
pub(super) fn rational_root(ratio: &RBig, order: usize) -> Option<RBig> {
    let top = ratio.numerator().unsigned_abs().nth_root(order);
    let root = RBig::from_parts(top.into(), ratio.denominator().nth_root(order));
    (ratio_power(&root, order as i32) == *ratio).then_some(root)
}
