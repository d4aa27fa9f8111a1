//! What a fit reports: the distances of the points, and the uncertainty of each parameter.

use std::array::from_fn;

use super::covariance::{Information, Slopes, Unknowns, length};
use super::problem::{PrimitiveProblem, ScaledLoss, Weighted};
use super::warnings::Evidence;
use crate::error::Result;
use crate::geometry::finite::all_finite;
use crate::geometry::{Bounds, Point, vector};
use crate::implicit::Implicit;
use crate::primitive::estimate::Minimum;
use crate::primitive::{PARAMETERS, Primitive, PrimitiveKind};

/// A fitted primitive. Lengths are in the caller's units, and distances leave out the outliers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PrimitiveFit {
    /// The primitive. A point that could slide along it is nearest to the centroid.
    pub primitive: Primitive,
    /// The standard deviation of each parameter, in the order of [`Primitive::PARAMETER_NAMES`].
    /// There is none for a parameter that the kind lacks, or if no point is to spare.
    pub deviations: [Option<f64>; 9],
    /// The covariance of the parameters, in that order; zero for those that the kind lacks.
    pub covariance: Option<[[f64; 9]; 9]>,
    /// The weighted RMS distance of the points.
    pub rms_distance: f64,
    /// The largest distance.
    pub max_distance: f64,
    /// The largest signed distance less the least. In space, that of a circle is radial, and that
    /// of a line is the diameter of the cylinder about it that holds the points.
    pub form_error: f64,
    /// The number of points that a robust loss discounted as outliers.
    pub outliers: usize,
    /// Whether the iteration met its stopping test.
    pub converged: bool,
    /// What the caller should know before relying on the result.
    pub warnings: Vec<String>,
}

/// The outcome of the iteration, in local coordinates.
pub(super) struct Converged<'a> {
    pub best: Minimum,
    /// Other minima that fit as well.
    pub rivals: &'a [Minimum],
    pub loss: ScaledLoss,
    pub outlier_distance: f64,
}

impl PrimitiveFit {
    /// The primitive's implicit model, whose report has this fit's distances and warnings.
    pub fn implicit(&self) -> Result<Implicit> {
        let mut model = self.primitive.implicit()?;
        let report = &mut model.report;
        report.rms_distance = Some(self.rms_distance);
        report.max_distance = Some(self.max_distance);
        report.outliers = (self.outliers > 0).then_some(self.outliers);
        report.converged = Some(self.converged);
        report.warnings.extend(self.warnings.iter().cloned());
        Ok(model)
    }

    pub(super) fn new(problem: &PrimitiveProblem, solution: &Converged) -> Result<Self> {
        let units = problem.units;

        // The distances.
        let found = solution.best.estimate.primitive()?;
        let of_block =
            |block: &[Weighted]| InlierSums::new(&found, block, solution.outlier_distance);
        let tally = problem.reduce(of_block, InlierSums::joined)?;
        let Some(Bounds { lower, upper }) = tally.extent else {
            fail!(Degenerate, "loss_scale: every point is an outlier at this scale; raise it");
        };
        let middle = vector::scale(tally.moment, tally.weight.recip());
        let local = found.settled(middle, forwards(problem, found.kind));
        let rms = (tally.squares / tally.weight).sqrt();

        // The covariance: each parameter's response to the noise, in local and then caller's units.
        let rounding = problem.rounding + f64::EPSILON * vector::norm(local.origin);
        let mut responses: Vec<Option<[Slopes; PARAMETERS]>> = Vec::new();
        for unknowns in Unknowns::of(&local) {
            let of_block =
                |block: &[Weighted]| unknowns.information(block, solution.loss, rounding);
            let information = problem.reduce(of_block, Information::joined)?;
            responses.push(information.noise(unknowns.count()).map(|noise| {
                unknowns.responses(&local, &information).map(|it| it.map(|entry| noise * entry))
            }));
        }
        let responses: Option<Vec<_>> = responses.into_iter().collect();
        let local_deviations = responses
            .as_ref()
            .map(|sets| from_fn(|k| sets.iter().fold(0.0, |sum, set| length(&set[k]).hypot(sum))));
        let unit_of = |k: usize| if matches!(k, 3..6 | 8) { 1.0 } else { units.unit };
        let covariance = responses.map(|sets| {
            let entry = |a: usize, b: usize| {
                let products = sets.iter().flat_map(|set| set[a].iter().zip(&set[b]));
                products.map(|(x, y)| (x * unit_of(a)) * (y * unit_of(b))).sum::<f64>()
            };
            from_fn(|a| from_fn(|b| entry(a, b)))
        });

        let corner = |point: Point| vector::step(units.centre, units.unit, point);
        let extent = Some(Bounds { lower: corner(lower), upper: corner(upper) });
        let primitive = Primitive { extent, ..units.restore(&local) };
        let parameters = primitive.parameters();
        ensure!(
            all_finite(&parameters.map(Option::unwrap_or_default)),
            NotFinite,
            "points: the size of the {} overflows; rescale them",
            local.kind.name()
        );
        let evidence = Evidence {
            problem,
            primitive: &local,
            deviations: local_deviations,
            rms,
            best: solution.best,
            rivals: solution.rivals,
            outlier_distance: solution.outlier_distance,
        };
        let deviation =
            |k: usize| local_deviations.map(|all: [f64; PARAMETERS]| all[k] * unit_of(k));
        Ok(Self {
            primitive,
            deviations: from_fn(|k| parameters[k].and(deviation(k))),
            covariance: covariance.filter(|rows: &[[f64; 9]; 9]| all_finite(rows.as_flattened())),
            rms_distance: rms * units.unit,
            max_distance: tally.largest * units.unit,
            form_error: (tally.highest - tally.lowest) * units.unit,
            outliers: tally.outliers,
            converged: solution.best.converged,
            warnings: evidence.warnings()?,
        })
    }
}

/// The way that a plane's normal, or a line in the plane, must point to agree with the normals.
fn forwards(problem: &PrimitiveProblem, kind: PrimitiveKind) -> Option<Point> {
    let outwards = vector::unit(problem.normals.iter().copied().fold([0.0; 3], vector::add))?;
    match (kind, problem.dimension) {
        (PrimitiveKind::Plane, _) => Some(outwards),
        (PrimitiveKind::Line, 2) => Some([-outwards[1], outwards[0], 0.0]),
        _ => None,
    }
}

/// Sums and extremes over the inliers.
#[derive(Clone, Copy)]
struct InlierSums {
    weight: f64,
    moment: Point,
    squares: f64,
    largest: f64,
    lowest: f64,
    highest: f64,
    extent: Option<Bounds>,
    outliers: usize,
}

impl InlierSums {
    const EMPTY: Self = Self {
        weight: 0.0,
        moment: [0.0; 3],
        squares: 0.0,
        largest: 0.0,
        lowest: f64::INFINITY,
        highest: f64::NEG_INFINITY,
        extent: None,
        outliers: 0,
    };

    fn new(primitive: &Primitive, points: &[Weighted], outlier_distance: f64) -> Self {
        let of_point = |&(point, weight): &Weighted| {
            let distance = primitive.distance(point);
            if distance.abs() > outlier_distance {
                return Self { outliers: 1, ..Self::EMPTY };
            }
            let [lowest, highest] = match (primitive.kind, primitive.dimension) {
                (PrimitiveKind::Line, 3) => [-distance, distance],
                (PrimitiveKind::Circle, 3) => [primitive.section_through(point).1[0]; 2],
                _ => [distance; 2],
            };
            Self {
                weight,
                moment: vector::scale(point, weight),
                squares: weight * distance * distance,
                largest: distance.abs(),
                lowest,
                highest,
                extent: Some(Bounds { lower: point, upper: point }),
                outliers: 0,
            }
        };
        points.iter().map(of_point).fold(Self::EMPTY, Self::joined)
    }

    #[inline]
    fn joined(self, other: Self) -> Self {
        Self {
            weight: self.weight + other.weight,
            moment: vector::add(self.moment, other.moment),
            squares: self.squares + other.squares,
            largest: self.largest.max(other.largest),
            lowest: self.lowest.min(other.lowest),
            highest: self.highest.max(other.highest),
            extent: self.extent.into_iter().chain(other.extent).reduce(Bounds::union),
            outliers: self.outliers + other.outliers,
        }
    }
}
