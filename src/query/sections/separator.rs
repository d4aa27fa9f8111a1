//! An implicit equation of low degree for one span, which rules out cells of the other.
//!
//! Where surfaces nearly coincide, flat bounds part them only in cells so small that their own
//! curvature is below the distance between them. An equation `f` that bends with the span `B` has
//! no such limit. It need not be exact: if `|f(B)| ≤ ε`, then a cell of `A` with `|f(A)| > ε`
//! cannot meet `B`. Both compositions are bounded in Bernstein form, and `f` is the least singular
//! vector of the first (Dokken, *Approximate implicitization*, 2001). Planes, quadrics and tori
//! have exact ones.

use std::collections::HashMap;

use super::pair::Pair;
use super::proof::Cells;
use super::span::Span;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, vector};
use crate::linalg::{right_singular_vectors, zeros};
use crate::poly::bernstein::{Net, head};
use crate::poly::{Exponent, monomial};

/// The highest degree of an equation: that of a torus.
const MAX_DEGREE: usize = 4;
/// The most coefficients of a composition.
const MAX_COEFFICIENTS: usize = 400;
/// An equation is used if `ε` is below this, for coefficients of unit length in a unit ball.
const EXACT: f64 = 1e-11;
/// The rounding of a composition and its restriction, over the sum of the magnitudes of its terms.
const ROUNDING: f64 = 128.0 * f64::EPSILON;

pub(super) struct Separator {
    /// The surface whose cells are tested.
    tested: usize,
    /// `wᵈ·f(A)` and `wᵈ`, where `w` is the denominator of `A`, in the first two lanes.
    composed: Net<[f64; 4], 2>,
    /// `ε`, with what the noise and the gap can add.
    bound: f64,
    rounding: f64,
    /// The verdicts on cells, by the bits of their middles.
    known: HashMap<[u64; 2], bool>,
}

impl Separator {
    pub fn find(pair: &Pair, control: &Control) -> Result<Option<Self>> {
        let Some(second) = pair.span(1).filter(|_| !pair.is_one_shape) else { return Ok(None) };
        let spans = [pair.first, second];
        for degree in 1..=MAX_DEGREE {
            let count = |span: &Span| {
                span.net.degrees.0.map(|own| own * degree + 1).iter().product::<usize>()
            };
            if spans.iter().any(|span| count(span) > MAX_COEFFICIENTS) {
                break;
            }
            for tested in 0..2 {
                let found =
                    Self::of_degree(pair, spans[tested], spans[1 - tested], degree, control)?;
                if let Some(separator) = found {
                    return Ok(Some(Self { tested, ..separator }));
                }
            }
        }
        Ok(None)
    }

    fn of_degree(
        pair: &Pair,
        tested: &Span,
        owner: &Span,
        degree: usize,
        control: &Control,
    ) -> Result<Option<Self>> {
        // The equation of the owner.
        let exponents = monomial::exponents(3, degree);
        let own = monomials(owner, &owner.bounds, &exponents, degree, control)?;
        let mut matrix = zeros(own[0].values.len(), own.len())?;
        for (mut column, net) in matrix.column_iter_mut().zip(&own) {
            column.copy_from_slice(&net.values);
        }
        let (_, vectors) = right_singular_vectors(matrix)?;
        let equation: Vec<f64> = vectors.column(own.len() - 1).iter().copied().collect();

        let (on_owner, own_rounding) = combine(&own, &equation);
        let ratios = on_owner.values.iter().map(|value| (value[0].abs() + own_rounding) / value[1]);
        let epsilon = ratios.fold(0.0, f64::max);
        if epsilon > EXACT || on_owner.values.iter().any(|value| value[1] <= 0.0) {
            return Ok(None);
        }

        // Within the unit ball, no monomial is steeper than its degree.
        let steepest = degree as f64 * equation.iter().map(|entry| entry.abs()).sum::<f64>();
        let margin = (2.0 * pair.noise + 3.0 * pair.options.gap) / (0.5 * owner.bounds.diagonal());
        let (composed, rounding) =
            combine(&monomials(tested, &owner.bounds, &exponents, degree, control)?, &equation);
        let bound = epsilon + steepest * margin;
        Ok(Some(Self { tested: 0, composed, bound, rounding, known: HashMap::new() }))
    }

    pub fn excludes(&mut self, cells: &Cells) -> bool {
        let cell = cells.second.as_ref().filter(|_| self.tested == 1).unwrap_or(&cells.first);
        *self.known.entry(cell.middle.map(f64::to_bits)).or_insert_with(|| {
            let corner = |sign: f64| std::array::from_fn(|k| cell.middle[k] + sign * cell.half[k]);
            let part = self.composed.restricted(corner(-1.0), corner(1.0));
            let has_sign = |sign: f64| {
                part.values.iter().all(|&[composed, weight, ..]| {
                    weight > 0.0 && sign * composed > self.bound * weight + self.rounding
                })
            };
            has_sign(1.0) || has_sign(-1.0)
        })
    }
}

/// `wᵈ` times each monomial of a span's point, in coordinates where a box is in the unit ball.
fn monomials(
    span: &Span,
    frame: &Bounds,
    exponents: &[Exponent],
    degree: usize,
    control: &Control,
) -> Result<Vec<Net<f64, 2>>> {
    let per_radius = 2.0 / frame.diagonal();
    let factors: [Net<f64, 2>; 4] = std::array::from_fn(|k| {
        span.net.map(|value| match k {
            3 => value[3],
            _ => vector::step(head(value), -value[3], frame.centre())[k] * per_radius,
        })
    });
    let product = |&[i, j, k]: &Exponent| {
        let powers = [i, j, k, degree - i - j - k];
        let mut list = (0..4).flat_map(|lane| std::iter::repeat_n(&factors[lane], powers[lane]));
        let first = list.next().expect("the degree is positive").clone();
        list.try_fold(first, |net, factor| net.times(factor, control))
    };
    exponents.iter().map(product).collect()
}

/// A combination of the monomials beside the first of them, which is `wᵈ`, and its rounding.
fn combine(monomials: &[Net<f64, 2>], coefficients: &[f64]) -> (Net<[f64; 4], 2>, f64) {
    let mut sum = monomials[0].map(|weight| [0.0, weight, 0.0, 0.0]);
    let mut magnitude = 0.0;
    for (net, coefficient) in monomials.iter().zip(coefficients) {
        for (total, value) in sum.values.iter_mut().zip(&net.values) {
            total[0] += coefficient * value;
        }
        magnitude +=
            coefficient.abs() * net.values.iter().fold(0.0, |most, value| value.abs().max(most));
    }
    (sum, ROUNDING * magnitude)
}
