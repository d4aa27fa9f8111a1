//! A member of the convex family. Not every sum of squares is a Hessian, so unlike in the other
//! families the identity matrix does not give one.

use crate::implicit::certificate::identity::{Identity, axis_power};
use crate::linalg::{Matrix, Vector};
use crate::poly::monomial;

/// The coefficients of `sʰ` with `s = 1 + ‖x‖²`, and a definite Gram matrix in monomials for its
/// second derivative `2h·sʰ⁻¹·‖y‖² + 4h(h−1)·sʰ⁻²·(x·y)²`.
pub(crate) fn member(identity: &Identity) -> (Vector, Matrix) {
    let dimension = identity.dimension;
    let half = identity.degree / 2;
    let factorial = |n: usize| (1..=n).map(|k| k as f64).product::<f64>();
    // The terms of a power of s, by the exponents that they square.
    let expansion = |power: usize| {
        monomial::exponents(dimension, power).into_iter().map(move |root| {
            let parts = root.map(factorial).iter().product::<f64>();
            (root, factorial(power) / parts / factorial(power - monomial::degree(root)))
        })
    };
    let mut coefficients = Vector::zeros(monomial::count(dimension, identity.degree));
    for (root, factor) in expansion(half) {
        coefficients[monomial::index(dimension, root.map(|power| 2 * power))] = factor;
    }
    let order = identity.blocks[0].terms.len();
    let mut gram = Matrix::zeros(order, order);
    let row = |position, axis| dimension * monomial::index(dimension, position) + axis;
    for (root, factor) in expansion(half - 1) {
        for at in (0..dimension).map(|axis| row(root, axis)) {
            gram[(at, at)] += (2 * half) as f64 * factor;
        }
    }
    for (root, factor) in half.checked_sub(2).into_iter().flat_map(expansion) {
        let rows =
            || (0..dimension).map(|axis| row(monomial::product(root, axis_power(axis, 1)), axis));
        for at in rows().flat_map(|a| rows().map(move |b| (a, b))) {
            gram[at] += (4 * half * (half - 1)) as f64 * factor;
        }
    }
    (coefficients, gram)
}
