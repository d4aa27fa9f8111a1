//! The matrix representation, and the rank of its matrix at a point.

use super::shape::ROUNDINGS;
use super::space::row_values;
use super::{ExactMap, Grading, LocalShape, Syzygies};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Cache, Point, Points, vector};
use crate::parametric::rational::PatchKind;

/// The default distance within which a point is on the shape, in local units.
const DEFAULT_TOLERANCE: f64 = 1e-10;
/// A point this many standard deviations of the noise from a recovered shape is still on it.
const NOISE_DEVIATIONS: f64 = 8.0;
/// However far a point is, the default tolerance for rounding is at most this share of its distance.
const WIDEST_TOLERANCE: f64 = 1e-6;
/// Local coordinates past this have lost the shape to rounding.
const FARTHEST: f64 = 1e100;
/// Matrix entries, summed over the points, between two chances to cancel.
const ENTRIES_PER_BATCH: usize = 1 << 12;

/// A matrix `M(x, y[, z])` with entries linear in the point, whose rank drops on a rational curve
/// or surface. Each column is a syzygy. It is immutable.
#[derive(Clone, Debug)]
pub struct Representation {
    pub(crate) shape: LocalShape,
    pub(crate) syzygies: Syzygies,
    /// The shape without rounding, if it is known.
    pub(crate) exact_map: Option<ExactMap>,
    pub(super) generic_rank: usize,
    /// Of a degree high enough to tell all preimages apart, whatever ν the caller chose.
    pub(super) for_inversion: Cache<Syzygies>,
}

/// The sizes of a [`Representation`], and how it was obtained.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RepresentationInfo {
    /// The number of coordinates.
    pub dimension: usize,
    /// One for a curve, two for a surface.
    pub parameter_count: usize,
    /// How `degree` and `nu` are counted.
    pub grading: Grading,
    /// The degree of the parameterization, as given or recovered: two numbers for the tensor
    /// grading, and otherwise one.
    pub degree: Vec<usize>,
    /// The degree of the syzygies.
    pub nu: Vec<usize>,
    /// The number of polynomials in a basis of degree ν.
    pub rows: usize,
    /// The number of independent syzygies.
    pub columns: usize,
    /// The rank away from the shape. If it is less than `rows`, the corank does not tell whether a
    /// point is on the shape: ν is too low, a base point interferes, or the degree is too high for
    /// double precision.
    pub generic_rank: usize,
    /// The singular-value gap that decided the number of syzygies.
    pub gap: f64,
    /// For samples: the noise, as stated or estimated.
    pub noise: Option<f64>,
    /// For samples: how many times worse the next lower degree fits.
    pub degree_gap: Option<f64>,
    /// For each parameter, the interval of its variable that carries the Bernstein basis.
    pub intervals: Vec<[f64; 2]>,
    /// For each parameter `t`: ω if its variable is `tan(ω·t/2)`, and `None` if it is `t` itself.
    pub frequencies: Vec<Option<f64>>,
}

/// The matrix of a [`Representation`] at one point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MatrixRank {
    /// The singular values above the tolerance.
    pub rank: usize,
    /// The rows less the rank: on the shape, the number of preimages, complex ones included.
    pub corank: usize,
    /// The least singular value, in the caller's units. It is zero on the shape, and a lower bound
    /// on the distance to it.
    pub distance: f64,
}

impl LocalShape {
    /// The default tolerance at `reach`, at least 1, from the local origin. Near a pole, rounding
    /// grows with the square of the distance.
    pub(super) fn tolerance(&self, reach: f64) -> f64 {
        let near_pole = (ROUNDINGS * f64::EPSILON * reach).min(WIDEST_TOLERANCE);
        reach * DEFAULT_TOLERANCE.max(NOISE_DEVIATIONS * self.precision).max(near_pole)
    }
}

impl Representation {
    /// Its sizes, and how it was obtained.
    pub fn info(&self) -> RepresentationInfo {
        let whole = &self.shape.whole;
        let recovery = self.shape.recovery;
        let tensor = self.kind() == PatchKind::Tensor;
        let listed = |degree: [usize; 2]| degree[..1 + usize::from(tensor)].to_vec();
        let parameters = &whole.parameters[..self.parameter_count()];
        RepresentationInfo {
            dimension: self.dimension(),
            parameter_count: parameters.len(),
            grading: if tensor { Grading::Tensor } else { Grading::Total },
            degree: listed(whole.patch.degree),
            nu: listed(self.syzygies.nu),
            rows: self.rows(),
            columns: self.syzygies.columns.ncols(),
            generic_rank: self.generic_rank,
            gap: self.syzygies.gap,
            noise: recovery.map(|recovery| recovery.noise),
            degree_gap: recovery.map(|recovery| recovery.gap),
            intervals: parameters.iter().map(|parameter| parameter.interval).collect(),
            frequencies: parameters.iter().map(|parameter| parameter.frequency).collect(),
        }
    }

    /// The rank, corank and distance-like value at each point. The rank drops at least within
    /// `tolerance` of the shape, taken over all complex parameters. `None` means about 1e-10 of
    /// the shape's size, or eight times the noise.
    pub fn ranks(
        &self,
        points: Points,
        tolerance: Option<f64>,
        control: &Control,
    ) -> Result<Vec<MatrixRank>> {
        self.for_each_point(points, tolerance, control, |point, tolerance, _| {
            let values = row_values(self.syzygies.matrix(self.dimension(), point, 1.0))?;
            let rank = values.partition_point(|&value| value > tolerance);
            let distance = values[values.len() - 1] / self.shape.scale();
            Ok(MatrixRank { rank, corank: values.len() - rank, distance })
        })
    }

    /// Runs `query` on each point and its tolerance, both in local units.
    pub(super) fn for_each_point<R: Send>(
        &self,
        points: Points,
        tolerance: Option<f64>,
        control: &Control,
        query: impl Fn(Point, f64, &Control) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        points.expect_dimension(self.dimension())?;
        let scale = self.shape.scale();
        if let Some(tolerance) = tolerance {
            let valid = tolerance > 0.0 && tolerance.is_finite();
            ensure!(valid, InvalidArgument, "tolerance is {tolerance}; use a positive distance");
        }
        let batch =
            (ENTRIES_PER_BATCH / self.rows().max(self.shape.whole.patch.net.len()).pow(2)).max(1);
        control.map_chunks(points.len(), batch, |range, control| {
            let answer = |index: usize| {
                let point = self.local(points.get(index), "points")?;
                let reach = vector::norm(point).max(1.0);
                let wanted =
                    tolerance.map_or(self.shape.tolerance(reach), |tolerance| tolerance * scale);
                query(point, wanted.max(ROUNDINGS * f64::EPSILON * reach), control)
            };
            range.map(answer).collect()
        })
    }

    pub(super) fn local(&self, point: Point, name: &str) -> Result<Point> {
        let local = self.shape.frame.to_local(point);
        ensure!(
            vector::norm(local) < FARTHEST,
            NotFinite,
            "{name}: {:?} is more than {FARTHEST:e} times the shape's size from it",
            &point[..self.dimension()]
        );
        Ok(local)
    }

    pub(crate) fn dimension(&self) -> usize {
        self.shape.frame.dimension()
    }

    pub(crate) fn parameter_count(&self) -> usize {
        if self.kind() == PatchKind::Curve { 1 } else { 2 }
    }

    pub(super) fn kind(&self) -> PatchKind {
        self.shape.whole.patch.kind
    }

    pub(super) fn rows(&self) -> usize {
        self.kind().count(self.syzygies.nu)
    }
}
