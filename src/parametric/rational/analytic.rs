//! Shapes with no control net: formulas, coefficient arrays and Fourier outlines.

use std::array::from_fn;
use std::borrow::Cow;
use std::f64::consts::TAU;
use std::sync::Arc;

use dashu_int::IBig;

use super::divisor::cancel_common_factor;
use super::formulas::Formulas;
use super::{Axis, Patch, PatchKind, RationalMap};
use crate::control::Control;
use crate::error::Result;
use crate::exact::number::{clear_denominators, decimal_value};
use crate::geometry::Point;
use crate::parametric::formula::HalfAngle;
use crate::parametric::fourier::Outline;
use crate::poly::IntegerPolynomial;
use crate::poly::multivariate::Multivariate;

#[derive(Debug)]
pub(super) enum Definition {
    Formulas(Box<Formulas>),
    /// Power coefficients: each numerator in turn, then the denominator.
    Coefficients {
        degree: [usize; 2],
        values: Vec<f64>,
    },
    Outline(Outline),
}

#[derive(Clone, Debug)]
pub(super) struct Analytic {
    definition: Arc<Definition>,
    parameters: usize,
    pub domain: [[f64; 2]; 2],
}

impl Analytic {
    /// The domain is a period of each angle, and the whole line of any other parameter.
    pub(super) fn new(definition: Definition, parameters: usize) -> Self {
        let mut shape =
            Self { definition: Arc::new(definition), parameters, domain: [[0.0, 1.0]; 2] };
        for axis in 0..parameters {
            let line = [f64::NEG_INFINITY, f64::INFINITY];
            shape.domain[axis] = shape.frequency(axis).map_or(line, |rate| [0.0, TAU / rate]);
        }
        shape
    }

    /// Where a parameter `t` is an angle, the map's variable is `tan(frequency · t / 2)`.
    pub(super) fn frequency(&self, axis: usize) -> Option<f64> {
        match &*self.definition {
            Definition::Formulas(formulas) => formulas.frequencies[axis],
            Definition::Coefficients { .. } => None,
            Definition::Outline(_) => (axis == 0).then_some(1.0),
        }
    }

    pub(super) fn formulas(&self) -> Option<&Formulas> {
        if let Definition::Formulas(formulas) = &*self.definition { Some(formulas) } else { None }
    }

    pub(super) fn is_rational(&self) -> bool {
        !matches!(&*self.definition, Definition::Formulas(formulas) if !formulas.is_exact)
    }

    pub(super) fn point(&self, at: [f64; 2]) -> Point {
        match &*self.definition {
            Definition::Formulas(formulas) => formulas.program.point(at),
            Definition::Outline(outline) => outline.point(at[0]),
            Definition::Coefficients { degree: [p, q], values } => {
                let in_v = |row: &[f64]| row.iter().rfold(0.0, |sum, entry| sum * at[1] + entry);
                let value = |part: &[f64]| {
                    part.chunks(q + 1).rfold(0.0, |sum, row| sum * at[0] + in_v(row))
                };
                let mut parts = values.chunks((p + 1) * (q + 1)).map(value);
                let weight = parts.next_back().expect("there is a denominator");
                from_fn(|_| parts.next().map_or(0.0, |numerator| numerator / weight))
            }
        }
    }

    /// The map, with any irrational coefficients rounded.
    pub(super) fn map(&self) -> Result<Cow<'_, RationalMap>> {
        Ok(match &*self.definition {
            Definition::Formulas(formulas) => {
                Cow::Borrowed(formulas.map.as_ref().map_err(Clone::clone)?)
            }
            Definition::Outline(outline) => Cow::Owned(outline_map(outline)),
            Definition::Coefficients { degree: [p, q], values } => {
                let polynomial = |part: &[IBig]| {
                    let exponents = PatchKind::Tensor.indices([*p, *q]).map(|[i, j]| [i, j, 0]);
                    IntegerPolynomial::from_terms(exponents.zip(part.iter().cloned()))
                };
                let parts = integers(values).0.chunks((p + 1) * (q + 1)).map(polynomial).collect();
                Cow::Owned(RationalMap::from_components(
                    self.parameters,
                    cancel_common_factor(parts),
                ))
            }
        })
    }

    fn kind(&self) -> PatchKind {
        if self.parameters == 1 { PatchKind::Curve } else { PatchKind::Tensor }
    }

    /// Patches that cover the domain.
    pub(super) fn patches(&self, control: &Control) -> Result<Vec<(Patch, [Axis; 2])>> {
        let map = self.map()?;
        let [along_u, along_v] = from_fn(|k| Axis::cover(self.domain[k], self.frequency(k)));
        let along_v = along_v?;
        let mut patches = Vec::new();
        for u in along_u? {
            for &v in &along_v {
                patches.push((map.patch(self.kind(), [u, v], control)?, [u, v]));
            }
        }
        Ok(patches)
    }
}

/// The decimal readings of `values` over their common denominator, and that denominator.
fn integers(values: &[f64]) -> (Vec<IBig>, IBig) {
    let exact: Vec<_> = values.iter().map(|&value| decimal_value(value)).collect();
    let (numerators, denominator) = clear_denominators(&exact);
    (numerators, denominator.into())
}

/// Horner's rule in `1 + T²`, where `T = tan(t/2)`.
fn outline_map(outline: &Outline) -> RationalMap {
    let rows = outline.descriptors();
    let used = rows.iter().rposition(|row| *row != [0.0; 4]).map_or(0, |last| last + 1);
    let (values, scale) = integers(&[&outline.centre(), rows[..used].as_flattened()].concat());
    let mut parts =
        [&values[0], &values[1], &scale].map(|c| IntegerPolynomial::constant(c.clone()));
    let in_t = |part: Multivariate| part.to_spatial([Some(0), None, None]);
    let circle = in_t(HalfAngle::denominator(0));
    for (row, harmonic) in values[2..].chunks(4).zip(1..) {
        let HalfAngle { cosine, sine } = HalfAngle::numerators(0, harmonic);
        let [cosine, sine] = [cosine, sine].map(in_t);
        parts = parts.map(|part| part.times(&circle));
        for (part, pair) in parts.iter_mut().zip(row.chunks(2)) {
            *part = part.plus(&cosine.map(|c| c * &pair[0])).plus(&sine.map(|c| c * &pair[1]));
        }
    }
    RationalMap::from_components(1, parts.into())
}
