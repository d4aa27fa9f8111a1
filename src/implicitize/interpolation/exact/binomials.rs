//! The ideal of a monomial curve `(a·tⁿ⁰, b·tⁿ¹, c·tⁿ²)`, by Herzog's theorem.
//!
//! For each coordinate xᵢ take the least power that is a product of powers of the other two on the
//! curve: `cᵢ·nᵢ = rⱼ·nⱼ + rₖ·nₖ`. If every r is positive, those three binomials generate the ideal.
//! Otherwise two of them equate the same pure powers, and one of those with the third generates it.

use dashu_int::IBig;

use crate::parametric::rational::RationalMap;
use crate::poly::{Exponent, IntegerPolynomial};

/// `None` unless each coordinate is a multiple of a positive power of the parameter.
pub(super) fn generators(map: &RationalMap) -> Option<Vec<IntegerPolynomial>> {
    let [([0, 0, 0], weight)] = map.denominator.terms() else { return None };
    let monomial = |axis: usize| match map.numerators[axis].terms() {
        [([n, 0, 0], coefficient)] if *n > 0 => Some((*n, coefficient)),
        _ => None,
    };
    let coordinates = [monomial(0)?, monomial(1)?, monomial(2)?];
    let n = coordinates.map(|coordinate| coordinate.0);
    let relations = [0, 1, 2].map(|axis| least_relation(n, axis));

    // Two axes whose least powers are equal on the curve share one binomial.
    let twins = [[0, 1], [0, 2], [1, 2]]
        .into_iter()
        .find(|&[i, j]| relations[i][0][i] * n[i] == relations[j][0][j] * n[j]);
    let chosen = match twins {
        Some([i, j]) => vec![[relations[i][0], relations[j][0]], relations[3 - i - j]],
        None => relations.to_vec(),
    };

    // A monomial's value on the curve is `top / bottom` times a power of t.
    let top = |exponent: Exponent| {
        (0..3).map(|axis| coordinates[axis].1.pow(exponent[axis])).product::<IBig>()
    };
    let bottom = |exponent: Exponent| weight.pow(exponent.iter().sum());
    let binomial = |[a, b]: [Exponent; 2]| {
        IntegerPolynomial::from_terms([(a, top(b) * bottom(a)), (b, -top(a) * bottom(b))])
    };
    Some(chosen.into_iter().map(binomial).collect())
}

/// The least power of coordinate i that the others give, and their product of least degree.
fn least_relation(n: [usize; 3], i: usize) -> [Exponent; 2] {
    let mut others = [(i + 1) % 3, (i + 2) % 3];
    others.sort_by_key(|&axis| n[axis]);
    let [j, k] = others;
    let with_power = |c: usize| {
        let total = c * n[i];
        let r = (0..=total / n[k]).rev().find(|r| (total - r * n[k]).is_multiple_of(n[j]))?;
        let mut sides = [[0; 3]; 2];
        sides[0][i] = c;
        sides[1][j] = (total - r * n[k]) / n[j];
        sides[1][k] = r;
        Some(sides)
    };
    (1..=n[j]).find_map(with_power).expect("the power nⱼ is one of coordinate j")
}
