//! The syzygies of one degree, as the kernel of multiplication by the parameterization.

use super::LocalShape;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::Point;
use crate::kernel::Spectrum;
use crate::linalg::{self, Matrix};
use crate::parametric::rational::{Patch, PatchKind};

/// Polynomials in the basis of one degree: the rows of a representation.
const MAX_ROWS: usize = 256;
/// Copies of the largest matrix that a construction or query holds at once.
const WORKING_COPIES: usize = 8;
/// A narrower gap in the singular values does not decide the number of syzygies.
pub(super) const DECIDING_GAP: f64 = 10.0;
/// A singular value may be zero if it is within this factor of the net's relative error.
const ERROR_GROWTH: f64 = 1e3;

/// An orthonormal basis, in the Bernstein polynomials of degree `nu`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Syzygies {
    pub nu: [usize; 2],
    /// One column per syzygy: the coefficients of each coordinate's factor, then of the constant.
    pub columns: Matrix,
    /// The least singular value taken as nonzero, over the greatest taken as zero.
    pub gap: f64,
}

/// The least ν at which the rank drops on the shape alone, for every net of this degree.
pub(super) fn sufficient_nu(patch: &Patch) -> [usize; 2] {
    let less = |degree: usize| degree.saturating_sub(1);
    match (patch.kind, patch.degree) {
        (PatchKind::Curve, [d, _]) => [less(d), 0],
        (PatchKind::Triangle, [d, _]) => [2 * less(d); 2],
        (PatchKind::Tensor, [0, q]) => [0, less(2 * q)],
        (PatchKind::Tensor, [p, q]) => [less(2 * p), less(q)],
    }
}

/// One degree higher in every parameter.
pub(super) fn raised(kind: PatchKind, [p, q]: [usize; 2]) -> [usize; 2] {
    [p + 1, if kind == PatchKind::Curve { 0 } else { q + 1 }]
}

pub(super) fn check_rows(kind: PatchKind, nu: [usize; 2]) -> Result<()> {
    ensure!(
        nu[0].max(nu[1]) < MAX_ROWS && kind.count(nu) <= MAX_ROWS,
        LimitExceeded,
        "the matrix would pass the limit of {MAX_ROWS} rows; use a lower degree or nu"
    );
    Ok(())
}

/// The position of `(i, j)` in a net of this degree.
pub(super) fn position(kind: PatchKind, [p, q]: [usize; 2], [i, j]: [usize; 2]) -> usize {
    if kind == PatchKind::Triangle { i * (2 * p + 3 - i) / 2 + j } else { i * (q + 1) + j }
}

/// Writes the matrix of multiplication by `factor`, for polynomials of degree `nu`, at `corner`.
pub(super) fn write_product(
    matrix: &mut Matrix,
    corner: [usize; 2],
    kind: PatchKind,
    (degree, factor): ([usize; 2], &[f64]),
    nu: [usize; 2],
) {
    let sum = [degree[0] + nu[0], degree[1] + nu[1]];
    let [own, other, joint] = [degree, nu, sum].map(|degree| kind.multinomials(degree));
    for (column, [k, l]) in kind.indices(nu).enumerate() {
        for (at, [i, j]) in kind.indices(degree).enumerate() {
            let row = position(kind, sum, [i + k, j + l]);
            matrix[(corner[0] + row, corner[1] + column)] =
                factor[at] * (own[at] * other[column] / joint[row]);
        }
    }
}

impl LocalShape {
    /// Takes a moving plane of degree `nu` to its value along the shape.
    pub(super) fn multiplication(&self, nu: [usize; 2]) -> Result<Matrix> {
        let Patch { kind, degree, ref net } = self.whole.patch;
        check_rows(kind, nu)?;
        let count = kind.count(nu);
        let dimension = self.frame.dimension();
        let rows = kind.count([degree[0] + nu[0], degree[1] + nu[1]]);
        memory::require(WORKING_COPIES * size_of::<f64>() * ((dimension + 1) * count).pow(2))?;
        let mut matrix = linalg::zeros(rows, (dimension + 1) * count)?;
        for (block, k) in (0..dimension).chain([3]).enumerate() {
            let component: Vec<f64> = net.iter().map(|point| point[k]).collect();
            write_product(&mut matrix, [0, block * count], kind, (degree, &component), nu);
        }
        Ok(matrix)
    }

    pub(super) fn syzygies(&self, nu: [usize; 2], control: &Control) -> Result<Syzygies> {
        let spectrum = Spectrum::new(&self.multiplication(nu)?, &control.nested())?;
        let values = spectrum.values();
        let patch = &self.whole.patch;
        let (mut rank, mut gap) = widest_gap(&values, 1, self.precision);
        // A curve recovered at its least degree has no common factor, which settles the rank.
        // Otherwise, what the noise leaves open is taken to be generic.
        let coprime = patch.kind == PatchKind::Curve && nu[0] + 1 >= patch.degree[0];
        if self.recovery.is_some() && (coprime || gap < DECIDING_GAP) {
            (rank, gap) = widest_gap(&values, values.len(), self.precision);
        }
        Ok(Syzygies { nu, columns: spectrum.kernel(rank, &control.nested())?, gap })
    }
}

/// The rank, of at least `least`, with the widest gap above values that `precision` explains.
/// No value counts as less than that precision, which may be noise and not rounding.
fn widest_gap(values: &[f64], least: usize, precision: f64) -> (usize, f64) {
    let ceiling = (ERROR_GROWTH * precision).min(precision.sqrt());
    let value =
        |at: usize| values.get(at).map_or(precision, |value| precision.max(value / values[0]));
    let ranks = (least..=values.len()).filter(|&rank| value(rank) <= ceiling.max(precision));
    let gaps = ranks.map(|rank| (rank, value(rank - 1) / value(rank)));
    gaps.max_by(|a, b| a.1.total_cmp(&b.1)).expect("full rank is always allowed")
}

impl Syzygies {
    /// The matrix at the homogeneous local point `(point, weight)`.
    pub(super) fn matrix(&self, dimension: usize, point: Point, weight: f64) -> Matrix {
        let rows = self.columns.nrows() / (dimension + 1);
        let block = |k: usize| self.columns.rows(k * rows, rows);
        (0..dimension).fold(block(dimension) * weight, |sum, k| sum + block(k) * point[k])
    }
}

/// One singular value per row, largest first. Zeros pad a tall matrix.
pub(super) fn row_values(matrix: Matrix) -> Result<Vec<f64>> {
    let rows = matrix.nrows();
    let mut values = if matrix.is_empty() { Vec::new() } else { linalg::singular_values(matrix)? };
    values.resize(rows, 0.0);
    Ok(values)
}

/// [`row_values`] with the left singular vectors, as columns.
pub(super) fn left_vectors(matrix: &Matrix) -> Result<(Vec<f64>, Matrix)> {
    let rows = matrix.nrows();
    if matrix.is_empty() {
        return Ok((vec![0.0; rows], Matrix::identity(rows, rows)));
    }
    linalg::right_singular_vectors(matrix.transpose())
}
