//! The identity behind each shape: a linear image of the polynomial equals sums of squares.
//!
//! | Shape | Left side | Right side |
//! |---|---|---|
//! | star | `Σ k·fₖ` | `σ` |
//! | line-convex | `Σ k(k−1)·fₖ` | `σ` |
//! | convex | `yᵀ∇²f(x)y` | `σ(x, y)` |
//! | separated | `f` | `σ`, modulo `‖x‖² − 1` |
//! | bounded, connected | `f` | `σ₀ + (‖x‖² − 1)·σ₁` |

use std::ops::{AddAssign, Mul, SubAssign};

use serde::{Deserialize, Serialize};

use super::shape::Shape;
use crate::poly::{Exponent, monomial};

/// A monomial in the position `x` and, for convexity, a direction `y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub position: Exponent,
    pub direction: Exponent,
}

impl Term {
    fn plain(position: Exponent) -> Self {
        Self { position, direction: [0; 3] }
    }

    pub(crate) fn times(self, other: Self) -> Self {
        Self {
            position: monomial::product(self.position, other.position),
            direction: monomial::product(self.direction, other.direction),
        }
    }
}

/// The exponent of one coordinate raised to `power`.
pub(crate) fn axis_power(axis: usize, power: usize) -> Exponent {
    std::array::from_fn(|k| if k == axis { power } else { 0 })
}

/// The factor of a sum of squares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Multiplier {
    #[serde(rename = "1")]
    One,
    #[serde(rename = "|x|^2 - 1")]
    Sphere,
}

/// The monomials of one sum of squares.
pub(crate) struct Block {
    pub multiplier: Multiplier,
    pub terms: Vec<Term>,
}

pub(crate) struct Identity {
    pub shape: Shape,
    pub dimension: usize,
    pub degree: usize,
    pub blocks: Vec<Block>,
}

impl Identity {
    pub(crate) fn new(shape: Shape, dimension: usize, degree: usize) -> Self {
        let up_to = |degree| monomial::exponents(dimension, degree).into_iter().map(Term::plain);
        let plain = |terms| Block { multiplier: Multiplier::One, terms };
        let half = degree / 2;
        let blocks = match shape {
            Shape::Free => Vec::new(),
            Shape::Star | Shape::LineConvex => vec![plain(up_to(half).skip(1).collect())],
            Shape::Convex => {
                let directed = |term| {
                    (0..dimension).map(move |axis| Term { direction: axis_power(axis, 1), ..term })
                };
                vec![plain(up_to(half - 1).flat_map(directed).collect())]
            }
            // On the sphere, the square of the last coordinate is a polynomial in the others.
            Shape::Separated => {
                vec![plain(up_to(half).filter(|term| term.position[dimension - 1] < 2).collect())]
            }
            Shape::Bounded | Shape::Connected => vec![
                plain(up_to(half).collect()),
                Block { multiplier: Multiplier::Sphere, terms: up_to(half - 1).collect() },
            ],
        };
        Self { shape, dimension, degree, blocks }
    }

    /// A block's monomials as a certificate lists them.
    pub(super) fn spelled(&self, block: &Block) -> Vec<Vec<usize>> {
        let directions = if self.shape == Shape::Convex { self.dimension } else { 0 };
        let spell = |term: &Term| {
            [&term.position[..self.dimension], &term.direction[..directions]].concat()
        };
        block.terms.iter().map(spell).collect()
    }

    /// The left side for `f` equal to one monomial, as terms with their factors.
    pub(crate) fn left_side(&self, exponent: Exponent) -> Vec<(Term, u32)> {
        let total = monomial::degree(exponent);
        let multiple = |factor: usize| vec![(Term::plain(exponent), factor as u32)];
        match self.shape {
            Shape::Star => multiple(total),
            Shape::LineConvex => multiple(total * total.saturating_sub(1)),
            Shape::Convex => {
                let pairs = (0..3).flat_map(|a| (0..3).map(move |b| [a, b]));
                pairs.filter_map(|axes| second_derivative(exponent, axes)).collect()
            }
            _ => multiple(1),
        }
    }

    /// Where a term's coefficient stands in [`Self::residual`].
    pub(crate) fn row(&self, term: Term) -> usize {
        let count = monomial::count(self.dimension, self.degree);
        monomial::index(self.dimension, term.direction) * count
            + monomial::index(self.dimension, term.position)
    }

    /// The left side less the right one. With integers it is exact.
    pub(crate) fn residual<T>(&self, coefficients: &[T], grams: &[Vec<T>]) -> Vec<T>
    where
        T: Clone
            + From<u32>
            + Mul<Output = T>
            + for<'a> AddAssign<&'a T>
            + for<'a> SubAssign<&'a T>,
    {
        let directions = if self.shape == Shape::Convex { 2 } else { 0 };
        let rows = coefficients.len() * monomial::count(self.dimension, directions);
        let mut residual = vec![T::from(0); rows];
        let exponents = monomial::exponents(self.dimension, self.degree);
        for (&exponent, coefficient) in exponents.iter().zip(coefficients) {
            for (term, factor) in self.left_side(exponent) {
                residual[self.row(term)] += &(coefficient.clone() * T::from(factor));
            }
        }
        let squares = || (0..self.dimension).map(|axis| Term::plain(axis_power(axis, 2)));
        for (block, gram) in self.blocks.iter().zip(grams) {
            for (term, entry) in block.products().zip(gram) {
                if block.multiplier == Multiplier::One {
                    residual[self.row(term)] -= entry;
                } else {
                    residual[self.row(term)] += entry;
                    squares().for_each(|square| residual[self.row(term.times(square))] -= entry);
                }
            }
        }
        if self.shape == Shape::Separated {
            // Puts 1 − x² (− y²) for the last coordinate's square. Each replacement comes earlier
            // in the graded order, so one pass backwards leaves the remainder.
            let last = self.dimension - 1;
            for &exponent in exponents.iter().rev().filter(|exponent| exponent[last] >= 2) {
                let mut lower = Term::plain(exponent);
                let moved = std::mem::replace(&mut residual[self.row(lower)], T::from(0));
                lower.position[last] -= 2;
                residual[self.row(lower)] += &moved;
                for square in squares().take(last) {
                    residual[self.row(lower.times(square))] -= &moved;
                }
            }
        }
        residual
    }
}

impl Block {
    /// The term that each entry of the Gram matrix multiplies, row by row.
    pub(crate) fn products(&self) -> impl Iterator<Item = Term> {
        self.terms.iter().flat_map(|a| self.terms.iter().map(|&b| a.times(b)))
    }
}

/// `yₐ·y_b·∂ₐ∂_b` of a monomial, unless that is zero.
fn second_derivative(exponent: Exponent, axes: [usize; 2]) -> Option<(Term, u32)> {
    let mut term = Term::plain(exponent);
    let mut factor = 1;
    for axis in axes {
        factor *= term.position[axis] as u32;
        term.position[axis] = term.position[axis].checked_sub(1)?;
        term.direction[axis] += 1;
    }
    Some((term, factor))
}
