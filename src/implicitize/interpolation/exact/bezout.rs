//! The equation of a plane curve of low degree, as Bézout's determinant.
//!
//! For polynomials f and g of degree n, `(f(s)·g(t) − f(t)·g(s)) / (s − t) = Σ Bᵢⱼ(f, g)·sⁱ·tʲ`. For the
//! curve `(X/W, Y/W)`, the matrix `x·B(Y, W) + y·B(W, X) + B(X, Y)` has as its determinant the
//! equation, to the power of the times that the curve is traced. If X, Y and W share a factor, the
//! determinant is zero. Being an identity, this needs no further proof.

use std::ops::{AddAssign, Mul, Neg};

use dashu_int::IBig;

use crate::control::Control;
use crate::error::Result;
use crate::parametric::rational::RationalMap;
use crate::poly::multivariate::{Budget, Multivariate};
use crate::poly::{IntegerPolynomial, monomial};

/// The expansion has 2ⁿ minors, so past this degree the modular methods are faster.
const MAX_DEGREE: usize = 7;

/// `None` for a higher degree, a common factor or a curve that is a point.
pub(super) fn equation(map: &RationalMap, control: &Control) -> Result<Option<IntegerPolynomial>> {
    let n = map.total_degree();
    if !(1..=MAX_DEGREE).contains(&n) {
        return Ok(None);
    }
    // An entry's three coefficients sum to less than 6n·2²ᵇ, and a minor to n! such products.
    let bits = map.height();
    let growth = ((6 * n).pow(n as u32) * (1..=n).product::<usize>()).ilog2() as usize + 1;
    let coefficients = if 2 * n * bits + growth < i128::BITS as usize - 1 {
        let short = |value: &IBig| i128::try_from(value).expect("its size was checked");
        determinant(map, n, short).into_iter().map(IBig::from).collect()
    } else {
        determinant(map, n, IBig::clone)
    };
    let power =
        IntegerPolynomial::from_terms(monomial::exponents(2, n).into_iter().zip(coefficients));
    if power.degree() == 0 {
        return Ok(None);
    }
    let base = Multivariate::from_spatial(&power, 0)
        .base_of_power(&mut Budget::new(usize::MAX, control))?;
    Ok(Some(base.to_spatial([Some(0), Some(1), None])))
}

/// The determinant's coefficients in graded order, by expansion along each row in turn.
fn determinant<T>(map: &RationalMap, n: usize, convert: impl Fn(&IBig) -> T) -> Vec<T>
where
    T: Clone + Default + AddAssign + Neg<Output = T>,
    for<'a> &'a T: Mul<Output = T>,
{
    let dense = |polynomial: &IntegerPolynomial| {
        let mut coefficients = vec![T::default(); n + 1];
        polynomial.terms().iter().for_each(|term| coefficients[term.0[0]] = convert(&term.1));
        coefficients
    };
    let [x, y, w] = [&map.numerators[0], &map.numerators[1], &map.denominator].map(dense);
    let bezout = |f: &[T], g: &[T], i: usize, j: usize| {
        let mut sum = T::default();
        for k in 0..=i.min(n - 1 - j) {
            sum += &f[j + k + 1] * &g[i - k];
            sum += -(&f[i - k] * &g[j + k + 1]);
        }
        sum
    };
    let entry = |i, j| [bezout(&x, &y, i, j), bezout(&y, &w, i, j), bezout(&w, &x, i, j)];
    let matrix: Vec<[T; 3]> = (0..n * n).map(|at| entry(at / n, at % n)).collect();

    // The minor of each set of columns, with as many leading rows.
    let mut minors = vec![vec![convert(&IBig::ONE)]];
    for columns in 1usize..1 << n {
        let order = columns.count_ones() as usize;
        let mut minor = vec![T::default(); monomial::count(2, order)];
        for (place, j) in (0..n).filter(|j| columns >> j & 1 == 1).enumerate() {
            let own = matrix[(order - 1) * n + j].clone();
            let [constant, by_x, by_y] = if place % 2 == 0 { own } else { own.map(Neg::neg) };
            let degrees = (0..order).flat_map(|degree| std::iter::repeat_n(degree, degree + 1));
            for (at, (term, degree)) in minors[columns ^ 1 << j].iter().zip(degrees).enumerate() {
                minor[at] += term * &constant;
                minor[at + degree + 1] += term * &by_x;
                minor[at + degree + 2] += term * &by_y;
            }
        }
        minors.push(minor);
    }
    minors.pop().expect("there is a minor")
}
