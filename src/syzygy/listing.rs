//! Syzygies and matrices in the caller's coordinates and parameters.

use super::Representation;
use super::space::position;
use crate::error::Result;
use crate::geometry::{Points, to_point};
use crate::linalg::{self, Matrix};
use crate::parametric::rational::{PatchKind, check_finite};

/// The polynomials by which the rows of a representation are indexed. In both, the entry `(i, j)`
/// is listed as a control point is: `i` runs slowest, and for a curve `j` is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SyzygyBasis {
    /// Bernstein polynomials over [`intervals`](super::RepresentationInfo::intervals). They are
    /// well conditioned.
    #[default]
    Bernstein,
    /// The powers `uⁱvʲ`. They are easier to read.
    Power,
}

impl Representation {
    /// The syzygies, one after another. Each holds `dimension + 1` polynomials of `rows`
    /// coefficients, `a, b[, c], d`, for which `a·x + b·y [+ c·z] + d` vanishes along the shape.
    pub fn syzygies(&self, basis: SyzygyBasis) -> Result<Vec<f64>> {
        Ok(self.listed(&self.syzygies.columns, self.syzygies.nu, basis)?.data.into())
    }

    /// The matrices `A, B[, C], D` of `M = x·A + y·B [+ z·C] + D`, one after another, by rows.
    pub fn matrices(&self, basis: SyzygyBasis) -> Result<Vec<f64>> {
        let stacked = self.listed(&self.syzygies.columns, self.syzygies.nu, basis)?;
        Ok(stacked.transpose().data.into())
    }

    /// The matrix at one point, by rows.
    pub fn matrix_at(&self, point: &[f64], basis: SyzygyBasis) -> Result<Vec<f64>> {
        let point = self.local(self.one_point(point, "point")?, "point")?;
        let matrix = self.syzygies.matrix(self.dimension(), point, 1.0);
        let entries: Vec<f64> =
            self.in_basis(matrix, self.syzygies.nu, basis)?.transpose().data.into();
        check_finite(&entries, "the matrix overflows")?;
        Ok(entries)
    }

    pub(super) fn one_point(&self, coordinates: &[f64], name: &str) -> Result<[f64; 3]> {
        let given = coordinates.len();
        let dimension = self.dimension();
        ensure!(
            given == dimension,
            InvalidArgument,
            "{name} has {given} coordinates, not {dimension}"
        );
        Points::named(coordinates, dimension, name).map(|_| to_point(coordinates))
    }

    /// Local syzygies of degree `nu`, as the caller sees them.
    pub(super) fn listed(
        &self,
        local: &Matrix,
        nu: [usize; 2],
        basis: SyzygyBasis,
    ) -> Result<Matrix> {
        let rows = self.kind().count(nu);
        let dimension = self.dimension();
        let mut listed = linalg::zeros(local.nrows(), local.ncols())?;
        for k in 0..=dimension {
            let block = self.in_basis(local.rows(k * rows, rows).into_owned(), nu, basis)?;
            let mut constant = listed.rows_mut(dimension * rows, rows);
            if k == dimension {
                constant += block;
            } else {
                let block = block * self.shape.scale();
                constant -= &block * self.shape.frame.origin()[k];
                listed.rows_mut(k * rows, rows).copy_from(&block);
            }
        }
        check_finite(listed.as_slice(), "the syzygies overflow in these units")?;
        Ok(listed)
    }

    fn in_basis(&self, bernstein: Matrix, nu: [usize; 2], basis: SyzygyBasis) -> Result<Matrix> {
        Ok(match basis {
            SyzygyBasis::Bernstein => bernstein,
            SyzygyBasis::Power => self.power_coefficients(nu)? * bernstein,
        })
    }

    /// Column by column, the power coefficients of each Bernstein polynomial.
    fn power_coefficients(&self, nu: [usize; 2]) -> Result<Matrix> {
        let kind = self.kind();
        // Each factor is linear: its constant, and its slopes in the two variables.
        let [u, v] = [0, 1].map(|axis| {
            let [lower, upper] = self.shape.whole.parameters[axis].interval;
            let mut form = [-lower / (upper - lower), 0.0, 0.0];
            form[1 + axis] = 1.0 / (upper - lower);
            form
        });
        let rest = |form: [f64; 3]| [1.0 - form[0], -form[1], -form[2]];
        let mut matrix = linalg::zeros(kind.count(nu), kind.count(nu))?;
        let terms = kind.indices(nu).zip(kind.multinomials(nu));
        for (mut column, ([i, j], multinomial)) in matrix.column_iter_mut().zip(terms) {
            let others = match kind {
                PatchKind::Triangle => [(rest([u[0] + v[0], u[1], v[2]]), nu[0] - i - j), (v, 0)],
                _ => [(rest(u), nu[0] - i), (rest(v), nu[1] - j)],
            };
            column[0] = multinomial;
            for (form, power) in [(u, i), (v, j)].into_iter().chain(others) {
                (0..power).for_each(|_| multiply(column.as_mut_slice(), kind, nu, form));
            }
        }
        Ok(matrix)
    }
}

/// Multiplies power coefficients by a linear form. The product must still have degree `nu`.
fn multiply(coefficients: &mut [f64], kind: PatchKind, nu: [usize; 2], form: [f64; 3]) {
    let old = coefficients.to_vec();
    for (new, [i, j]) in coefficients.iter_mut().zip(kind.indices(nu)) {
        let below_u = if i > 0 { old[position(kind, nu, [i - 1, j])] } else { 0.0 };
        let below_v = if j > 0 { old[position(kind, nu, [i, j - 1])] } else { 0.0 };
        *new = form[0] * *new + form[1] * below_u + form[2] * below_v;
    }
}
