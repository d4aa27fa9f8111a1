//! The exact cosine and sine of a rational multiple of π.
//!
//! Multiples of π/12 take √2 and √3. Those of any other π/n are polynomials in `g = 2·cos(π/n)`:
//! both `2·cos(kπ/n)` and `sin(kπ/n) / sin(π/n)` follow `pₖ₊₁ = g·pₖ − pₖ₋₁`.

use std::f64::consts::PI;

use dashu_base::{Gcd, RemEuclid};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::factored::Factored;
use super::function::{Function, Ratio};
use super::graph::Node;
use super::radicals::Radicals;
use super::turn::Turn;
use crate::error::Result;
use crate::poly::multivariate::{Monomial, Multivariate};

/// The degree of g. Its minimal polynomial is then found exactly in doubles.
const MAX_DEGREE: usize = 12;
/// No larger n has a g of that degree.
const MAX_PARTS: usize = 45;

/// The angle `multiple · π`, where `measure` is the common measure of all such multiples.
pub(super) fn turn(multiple: &RBig, measure: &RBig, radicals: &mut Radicals) -> Result<Turn> {
    let too_fine = || {
        error!(
            LimitExceeded,
            "a phase is too fine a part of π to be kept exact; use the numeric mode"
        )
    };
    let n = usize::try_from(measure.denominator())
        .ok()
        .filter(|&n| n <= MAX_PARTS)
        .ok_or_else(too_fine)?;
    let steps = |parts: usize| {
        let whole = (multiple * RBig::from(parts)).numerator().rem_euclid(IBig::from(2 * parts));
        usize::try_from(whole).expect("a remainder is small")
    };
    if 12usize.is_multiple_of(n) {
        let k = steps(12);
        return Ok(Turn {
            cosine: cosine_of_twelfths(k, radicals)?,
            sine: cosine_of_twelfths((k + 18) % 24, radicals)?,
        });
    }

    // The conjugates of g are the `2·cos(jπ/n)` with j prime to 2n.
    let conjugates: Vec<f64> = (1..n)
        .filter(|j| j.gcd(2 * n) == 1)
        .map(|j| 2.0 * (PI * j as f64 / n as f64).cos())
        .collect();
    if conjugates.len() > MAX_DEGREE {
        return Err(too_fine());
    }
    let g = doubled(Ratio::Cosine, n, |index| with_roots(index, &conjugates), radicals)?;
    let g = Multivariate::variable(g);
    let k = steps(n);
    let halved = |polynomial| {
        let whole = Factored::polynomial(polynomial);
        Factored { coefficient: whole.coefficient / RBig::from(2), ..whole }
    };
    let cosine = recurrence([Multivariate::constant(2), g.clone()], &g, k, radicals)?;
    let sine = if n % 2 == 0 {
        recurrence([Multivariate::constant(2), g.clone()], &g, k.abs_diff(n / 2), radicals)?
    } else {
        // Here `2·sin(π/n)` is no polynomial in g, but a root of `4 − g²`.
        let rest = g.power(2, &mut radicals.arithmetic.budget)?.minus(Multivariate::constant(4));
        let relation = |index| Multivariate::term(Monomial::power_of(index, 2), 1).plus(rest);
        let first = Multivariate::variable(doubled(Ratio::Sine, n, relation, radicals)?);
        recurrence([Multivariate::default(), first], &g, k, radicals)?
    };
    Ok(Turn { cosine: halved(cosine), sine: halved(sine) })
}

/// `cos(kπ/12)`, for k below 24.
fn cosine_of_twelfths(k: usize, radicals: &mut Radicals) -> Result<Factored> {
    /// Four times the cosine, as multiples of square roots.
    const FIRST_QUADRANT: [&[(i8, u8)]; 7] =
        [&[(4, 1)], &[(1, 2), (1, 6)], &[(2, 3)], &[(2, 2)], &[(2, 1)], &[(-1, 2), (1, 6)], &[]];
    let upper_half = k.min(24 - k);
    let mut sum = Factored::constant(0);
    for &(count, radicand) in FIRST_QUADRANT[upper_half.min(12 - upper_half)] {
        let root = radicals.number_root(&radicand.into(), 2)?;
        let term = radicals
            .arithmetic
            .times(&root, &Factored::constant(RBig::from(count) / RBig::from(4)))?;
        sum = radicals.arithmetic.plus(sum, term)?;
    }
    Ok(if upper_half > 6 { sum.negated() } else { sum })
}

/// The variable for twice the cosine or sine of π/n, which unlike them is a root of a monic
/// polynomial with whole coefficients.
fn doubled(
    ratio: Ratio,
    n: usize,
    relation: impl FnOnce(usize) -> Multivariate,
    radicals: &mut Radicals,
) -> Result<usize> {
    let graph = &mut radicals.tower.graph;
    let pi = graph.insert(Node::Pi)?;
    let angle = graph.term(&(RBig::ONE / RBig::from(n)), &[(pi, 1)])?;
    let call = graph.insert(Node::Call(Function::Circular(ratio), angle))?;
    let node = graph.term(&RBig::from(2), &[(call, 1)])?;
    radicals.tower.named(node, |index| Some(relation(index)))
}

/// The monic polynomial with these roots, whose coefficients are known to be small integers.
fn with_roots(variable: usize, roots: &[f64]) -> Multivariate {
    let mut coefficients = vec![1.0];
    for root in roots {
        coefficients.insert(0, 0.0);
        for power in 0..coefficients.len() - 1 {
            coefficients[power] -= root * coefficients[power + 1];
        }
    }
    Multivariate::univariate(
        variable,
        coefficients.iter().map(|value| IBig::from(value.round() as i64)),
    )
}

/// `pₖ`, from `p₀` and `p₁`.
fn recurrence(
    start: [Multivariate; 2],
    g: &Multivariate,
    k: usize,
    radicals: &mut Radicals,
) -> Result<Multivariate> {
    let budget = &mut radicals.arithmetic.budget;
    let [mut current, mut next] = start;
    for _ in 0..k {
        let after = radicals.tower.reduced(next.times(g, budget)?.minus(current), budget)?;
        current = next;
        next = after;
    }
    Ok(current)
}
