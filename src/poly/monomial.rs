//! The graded order of monomials: 1, x, y, z, x², xy, xz, y², yz, z², and so on.
//!
//! A monomial's index does not depend on the degree of the polynomial that holds it.

use crate::control::limits::{MAX_PLANE_DEGREE, MAX_SPACE_DEGREE};
use crate::error::Result;

/// The powers of x, y and z. In the plane the third is zero.
pub type Exponent = [usize; 3];

pub(crate) fn check_degree(dimension: usize, degree: usize) -> Result<()> {
    crate::geometry::check_dimension(dimension)?;
    let limit = if dimension == 2 { MAX_PLANE_DEGREE } else { MAX_SPACE_DEGREE };
    ensure!(
        degree <= limit,
        LimitExceeded,
        "degree {degree} is past the limit of {limit} in {dimension} variables"
    );
    Ok(())
}

#[inline]
pub(crate) fn degree(exponent: Exponent) -> usize {
    exponent[0].saturating_add(exponent[1]).saturating_add(exponent[2])
}

/// The exponent of the product of two monomials.
#[inline]
pub(crate) fn product(a: Exponent, b: Exponent) -> Exponent {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

/// The number of monomials of at most this degree.
#[inline]
pub(crate) fn count(dimension: usize, degree: usize) -> usize {
    let plane = (degree + 1) * (degree + 2) / 2;
    if dimension == 2 { plane } else { plane * (degree + 3) / 3 }
}

#[inline]
pub(crate) fn index(dimension: usize, [i, j, k]: Exponent) -> usize {
    let total = i + j + k;
    if dimension == 2 {
        total * (total + 1) / 2 + j
    } else {
        total * (total + 1) * (total + 2) / 6 + (j + k) * (j + k + 1) / 2 + k
    }
}

/// All exponents of at most this degree, in graded order.
pub(crate) fn exponents(dimension: usize, degree: usize) -> Vec<Exponent> {
    let mut all = Vec::with_capacity(count(dimension, degree));
    for total in 0..=degree {
        for rest in 0..=total {
            let most_z = if dimension == 2 { 0 } else { rest };
            all.extend((0..=most_z).map(|k| [total - rest, rest - k, k]));
        }
    }
    all
}
