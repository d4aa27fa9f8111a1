//! The μ-basis of a curve: the syzygies of least degree, which generate all others.

use super::space::{left_vectors, write_product};
use super::{Representation, SyzygyBasis};
use crate::control::Control;
use crate::error::Result;
use crate::linalg::{self, Matrix};
use crate::parametric::rational::PatchKind;

/// One element of a μ-basis.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Syzygy {
    /// Its degree in the parameter.
    pub degree: usize,
    /// The polynomials `a, b[, c], d` of `a·x + b·y [+ c·z] + d`, each of `degree + 1`
    /// coefficients. The largest coefficient is 1.
    pub coefficients: Vec<f64>,
}

impl Representation {
    /// The μ-basis of a curve: `dimension` syzygies in order of degree. Their degrees add up to
    /// that of the curve, less any factor common to its numerators and denominator.
    pub fn mu_basis(&self, basis: SyzygyBasis, control: &Control) -> Result<Vec<Syzygy>> {
        let is_curve = self.kind() == PatchKind::Curve;
        ensure!(is_curve, Unavailable, "only a curve has a mu-basis; read the syzygies instead");
        let dimension = self.dimension();
        let degree = self.shape.whole.patch.degree[0];
        let mut generators: Vec<(usize, Matrix)> = Vec::new();
        for nu in 0..=degree {
            control.check()?;
            let all = self.shape.syzygies([nu, 0], control)?.columns;
            let known = multiples(&generators, dimension, nu)?;
            // The new generators are the syzygies at right angles to multiples of the old.
            let (_, directions) = left_vectors(&all.tr_mul(&known))?;
            let new = directions.column_iter().skip(known.ncols());
            generators.extend(new.map(|mix| (nu, Matrix::from_columns(&[&all * mix]))));
            if generators.len() >= dimension {
                break;
            }
        }
        let total: usize = generators.iter().map(|generator| generator.0).sum();
        let least = if self.shape.recovery.is_some() { degree } else { 1 };
        ensure!(
            generators.len() == dimension && (least..=degree).contains(&total),
            Ambiguous,
            "the curve is within its own error of one with other mu-degrees; give it more exactly"
        );
        let listed = |(degree, local): &(usize, Matrix)| {
            let listed = self.listed(local, [*degree, 0], basis)?;
            let largest = listed[listed.iamax_full()];
            Ok(Syzygy { degree: *degree, coefficients: (listed / largest).data.into() })
        };
        generators.iter().map(listed).collect()
    }
}

/// As columns, a basis of the multiples of degree `nu` of some syzygies.
fn multiples(generators: &[(usize, Matrix)], dimension: usize, nu: usize) -> Result<Matrix> {
    let count = generators.iter().map(|(degree, _)| nu + 1 - degree).sum();
    let mut matrix = linalg::zeros((dimension + 1) * (nu + 1), count)?;
    let mut column = 0;
    for &(degree, ref generator) in generators {
        for (block, polynomial) in generator.as_slice().chunks(degree + 1).enumerate() {
            let corner = [block * (nu + 1), column];
            let factor = ([degree, 0], polynomial);
            write_product(&mut matrix, corner, PatchKind::Curve, factor, [nu - degree, 0]);
        }
        column += nu + 1 - degree;
    }
    Ok(matrix)
}
