//! Where the rank drops along a line: the eigenvalues of the pencil `A + tB`.
//!
//! A wide pencil is projected to a square one, whose eigenvalues are those of the regular part and
//! some more, which a rank test removes. A staircase reduction would need no such test, but one
//! wrong rank decision, as near a base point, loses it every root.

use num_complex::Complex64;

use super::Representation;
use super::space::{left_vectors, row_values};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector;
use crate::linalg::{self, Matrix};

/// A singular value up to this many times the shape's precision counts as zero.
const ERROR_GROWTH: f64 = 1e3;
/// At a computed root the least singular value may be this large, since the root is not exact.
const ROOT_SLACK: f64 = 1e-9;
/// Local distances along a line with no special place on any shape.
const PROBES: [f64; 3] = [-0.8731, 0.1937, 1.3163];
const PROJECTION_SEED: u64 = 2014;

/// Where the rank of a [`Representation`] drops along a line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum LineRoots {
    /// At these values of `t`, each as its real and imaginary part, in order of real part and
    /// repeated by multiplicity. A tangency is a double root, which rounding may make complex.
    Isolated(Vec<[f64; 2]>),
    /// Everywhere: the line lies in the shape, or the rank is never full.
    Singular,
}

impl Representation {
    /// The `t` at which the rank drops along `origin + t·direction`. They include the points that
    /// the shape reaches only at complex parameters or outside its domain; [`Self::contains`]
    /// tells those apart.
    pub fn line_roots(
        &self,
        origin: &[f64],
        direction: &[f64],
        control: &Control,
    ) -> Result<LineRoots> {
        let origin = self.local(self.one_point(origin, "origin")?, "origin")?;
        let direction = self.one_point(direction, "direction")?;
        let Some(unit) = vector::unit(direction) else {
            fail!(InvalidArgument, "direction is zero or too long; give a nonzero vector");
        };
        // Starting from the point nearest the shape keeps both matrices of unit size.
        let shift = -vector::dot(origin, unit);
        let start = vector::step(origin, shift, unit);
        let reach = vector::norm(start).max(1.0);
        let precision = self.shape.precision;
        let pencil = Pencil {
            a: self.syzygies.matrix(self.dimension(), start, 1.0) / reach,
            b: self.syzygies.matrix(self.dimension(), unit, 0.0),
            zero: (ERROR_GROWTH * precision).min(precision.sqrt()),
        };
        let Some(roots) = pencil.roots(control)? else { return Ok(LineRoots::Singular) };
        let length = vector::norm(direction);
        let scaled = |local: f64| local / self.shape.scale() / length;
        let listed = |root: &Complex64| [shift + root.re * reach, root.im * reach].map(scaled);
        let mut roots: Vec<[f64; 2]> = roots.iter().map(listed).collect();
        let finite = roots.as_flattened().iter().all(|part| part.is_finite());
        ensure!(finite, NotFinite, "direction is so short that t overflows; lengthen it");
        roots.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        Ok(LineRoots::Isolated(roots))
    }
}

/// `a + t·b`, in which singular values up to `zero` are rounding or noise.
struct Pencil {
    a: Matrix,
    b: Matrix,
    zero: f64,
}

impl Pencil {
    /// The finite `t` at which the rows are dependent, or `None` if they always are.
    fn roots(&self, control: &Control) -> Result<Option<Vec<Complex64>>> {
        let mut best = (0.0, 0.0);
        for t in PROBES {
            control.check()?;
            let least = self.least_value(t.into())?;
            if least > best.0 {
                best = (least, t);
            }
        }
        if best.0 <= self.zero {
            return Ok(None);
        }
        let Self { a, b, .. } = self.squared(best.1)?.without_infinite_roots(control)?;
        let pairs = if a.is_empty() { Vec::new() } else { linalg::generalized_eigenvalues(a, -b)? };
        let mut roots = Vec::new();
        for root in pairs.into_iter().map(|(alpha, beta)| alpha / beta) {
            control.check()?;
            let slack = self.zero.max(ROOT_SLACK) * root.norm().max(1.0);
            if root.is_finite()
                && root.im >= 0.0
                && (self.a.is_square() || self.least_value(root)? <= slack)
            {
                roots.push(root);
                roots.extend((root.im > 0.0).then(|| root.conj()));
            }
        }
        Ok(Some(roots))
    }

    /// The least singular value at `t`, counting one for each row.
    fn least_value(&self, t: Complex64) -> Result<f64> {
        let (mut matrix, (rows, columns)) = (&self.a + &self.b * t.re, self.a.shape());
        if t.im != 0.0 {
            // The real form of a complex matrix has each of its singular values twice.
            matrix = Matrix::identity(2, 2).kronecker(&matrix);
            matrix.view_mut((rows, 0), (rows, columns)).copy_from(&(&self.b * t.im));
            matrix.view_mut((0, columns), (rows, columns)).copy_from(&(&self.b * -t.im));
        }
        Ok(row_values(matrix)?.pop().expect("there are rows"))
    }

    /// A generic square projection that loses nothing at `probe`, where the rank is full.
    fn squared(&self, probe: f64) -> Result<Self> {
        let (rows, columns) = self.a.shape();
        let (_, vectors) = linalg::right_singular_vectors(&self.a + &self.b * probe)?;
        let mut random = fastrand::Rng::with_seed(PROJECTION_SEED);
        let mix = Matrix::from_fn(columns - rows, rows, |_, _| random.f64() - 0.5);
        let projection = vectors.columns_range(..rows) + vectors.columns_range(rows..) * mix;
        Ok(Self { a: &self.a * &projection, b: &self.b * &projection, zero: self.zero })
    }

    /// Columns on which `b` vanishes are constant, so a left null vector is at right angles to
    /// them. Removing those columns, and the rows that they span, keeps the finite roots.
    fn without_infinite_roots(mut self, control: &Control) -> Result<Self> {
        while !self.b.is_empty() {
            control.check()?;
            let (values, columns) = linalg::right_singular_vectors(self.b.clone())?;
            let rank = values.partition_point(|&value| value > self.zero);
            if rank == values.len() {
                break;
            }
            let (_, rows) = left_vectors(&(&self.a * columns.columns_range(rank..)))?;
            let rows = rows.columns_range(values.len() - rank..);
            [self.a, self.b] =
                [self.a, self.b].map(|matrix| rows.tr_mul(&matrix) * columns.columns_range(..rank));
        }
        Ok(self)
    }
}
