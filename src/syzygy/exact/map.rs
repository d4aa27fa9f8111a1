//! A parameterization with integer coefficients, and its syzygies in the power basis.
//!
//! With the shape at (f₀/w, f₁/w[, f₂/w]), a syzygy is a solution of Σ hₖ·fₖ + h·w = 0 in
//! polynomials. Each unknown coefficient is a column of an integer matrix, and each monomial of the
//! sum a row.

use std::array::from_fn;

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::nullspace::{IntegerMatrix, integer_kernel};
use crate::exact::number::{clear_denominators, decimal_value, to_double};
use crate::geometry::Point;
use crate::parametric::rational::{Parametric, PatchKind, Whole};
use crate::poly::IntegerPolynomial;
use crate::poly::rational::{AffineMap, RationalPolynomial};

/// The numerators and then the denominator, in the variables of the representation's power basis.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ExactMap(pub Vec<IntegerPolynomial>);

/// The coefficient of `uⁱvʲ` in the polynomial that multiplies one component of the map.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Unknown {
    pub component: usize,
    pub powers: [usize; 2],
}

impl ExactMap {
    /// The map of a shape with one span, whose net is `whole`.
    pub(crate) fn of(shape: &Parametric, whole: &Whole, control: &Control) -> Result<Self> {
        let map = shape.rational_map(control)?;
        let components = map.numerators.into_iter().chain([map.denominator]);
        if !shape.has_net() {
            return Ok(Self(components.collect()));
        }

        // A net's map is in s = (t − a)/(b − a), for the caller's t from a to b.
        let mut rows: [[RBig; 4]; 3] = Default::default();
        for (axis, parameter) in whole.parameters.iter().enumerate() {
            let [a, b] = parameter.interval.map(decimal_value);
            rows[axis][axis] = RBig::ONE / (b - &a);
            rows[axis][3] = -a * &rows[axis][axis];
        }
        rows[2][2] = RBig::ONE;
        let to_net = AffineMap(rows);
        let composed =
            components.map(|part| RationalPolynomial::from(part).compose(&to_net, control));
        let composed: Vec<RationalPolynomial> = composed.collect::<Result<_>>()?;
        let scale =
            |part: &RationalPolynomial| RBig::from_parts(IBig::ONE, part.denominator.clone());
        let (factors, _) = clear_denominators(&Vec::from_iter(composed.iter().map(scale)));
        let scaled =
            composed.iter().zip(factors).map(|(part, by)| part.numerator.map(|it| it * &by));
        Ok(Self(scaled.collect()))
    }

    /// Whether every term has at most this degree.
    pub(crate) fn is_within(&self, kind: PatchKind, [p, q]: [usize; 2]) -> bool {
        self.0.iter().flat_map(IntegerPolynomial::terms).all(|&([i, j, k], _)| {
            i <= p && j <= q && k == 0 && (kind != PatchKind::Triangle || i + j <= p)
        })
    }

    /// The point at these values of the variables, rounded. A pole has none.
    pub(crate) fn point(&self, [u, v]: &[RBig; 2]) -> Option<Point> {
        let value = |part: &IntegerPolynomial| {
            let terms = part
                .terms()
                .iter()
                .map(|([i, j, _], it)| u.pow(*i as isize) * v.pow(*j as isize) * it);
            terms.fold(RBig::ZERO, |sum, term| sum + term)
        };
        let (denominator, numerators) = self.0.split_last()?;
        let weight = Some(value(denominator)).filter(|weight| !weight.is_zero())?;
        Some(from_fn(|k| numerators.get(k).map_or(0.0, |part| to_double(&(value(part) / &weight)))))
    }

    /// The syzygies in these unknowns, as the echelon basis in which each ends in a one.
    pub(super) fn syzygies(
        &self,
        unknowns: &[Unknown],
        control: &Control,
    ) -> Result<Vec<Vec<RBig>>> {
        let terms = || self.0.iter().flat_map(IntegerPolynomial::terms);
        let [height, width] = [0, 1].map(|axis| {
            let highest = terms().map(|(powers, _)| powers[axis]).max().unwrap_or(0);
            1 + highest + unknowns.iter().map(|it| it.powers[axis]).max().unwrap_or(0)
        });
        let mut entries = memory::filled(IBig::ZERO, height * width * unknowns.len())?;
        for (column, Unknown { component, powers: [i, j] }) in unknowns.iter().enumerate() {
            control.check()?;
            for ([k, l, _], coefficient) in self.0[*component].terms() {
                let row = (i + k) * width + j + l;
                entries[row * unknowns.len() + column] = coefficient.clone();
            }
        }
        let kernel = integer_kernel(&IntegerMatrix::long(entries, unknowns.len())?, control)?;
        control.nested().map(kernel, |vector, control| {
            let last = vector.iter().rfind(|entry| !entry.is_zero()).expect("a basis has no zero");
            let fraction = |entry: &IBig| {
                control.check().map(|()| RBig::from_parts_signed(entry.clone(), last.clone()))
            };
            vector.iter().map(fraction).collect()
        })
    }
}
