//! The points of a fit in local coordinates, and the loss that counts their distances.

use std::array::from_fn;

use crate::control::Control;
use crate::error::Result;
use crate::fit::data::cloud::Cloud;
use crate::fit::data::outliers::median;
use crate::fit::data::placement::principal_axes;
use crate::fit::loss::Loss;
use crate::geometry::{Point, vector};
use crate::primitive::PrimitiveKind;
use crate::primitive::estimate::{Estimate, Linearized, LocalUnits, Minimum, Stop, minimize};

/// The points on which minima are compared, and the kind and the loss's scale are chosen.
const SAMPLE_POINTS: usize = 2048;
/// The error of a distance that rounding alone explains, over the size of the coordinates.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// The farthest local point. Algebraic fits square its fourth power.
const FARTHEST: f64 = 1e30;

/// A local point and its weight.
pub(super) type Weighted = (Point, f64);

/// A loss with its local scale.
#[derive(Clone, Copy, Debug)]
pub(super) struct ScaledLoss {
    pub loss: Loss,
    pub scale: f64,
}

impl ScaledLoss {
    pub(super) const SQUARED: Self = Self { loss: Loss::Squared, scale: f64::INFINITY };

    #[inline]
    pub(super) fn count(self, distance: f64) -> (f64, f64) {
        self.loss.count(distance, self.scale)
    }

    pub(super) fn minimize(
        self,
        start: Estimate,
        points: &[Weighted],
        stop: Stop,
        control: &Control,
    ) -> Result<Minimum> {
        minimize(start, stop, |estimate| {
            control.check()?;
            Ok(Linearized::new(estimate, points, |distance| self.count(distance)))
        })
    }
}

pub(super) struct PrimitiveProblem<'a> {
    pub cloud: Cloud<'a>,
    pub dimension: usize,
    pub units: LocalUnits,
    pub sample: Vec<Weighted>,
    /// The normal of each point of the sample, or zero.
    pub normals: Vec<Point>,
    /// No local distance below this means anything.
    pub rounding: f64,
    pub control: &'a Control,
}

impl<'a> PrimitiveProblem<'a> {
    pub(super) fn new(cloud: Cloud<'a>, control: &'a Control) -> Result<Self> {
        let Some(extent) = cloud.extent(control)? else {
            fail!(Degenerate, "points: there are none of nonzero weight; give some");
        };
        let diagonal = extent.diagonal();
        ensure!(diagonal.is_finite(), NotFinite, "points: their extent overflows; rescale them");
        ensure!(diagonal > 0.0, Degenerate, "points: they all coincide; give distinct ones");

        // Medians, so that far outliers do not set the units.
        let sites = cloud.sample(SAMPLE_POINTS);
        let median_of = |value: &dyn Fn(Point) -> f64| {
            median(&mut sites.iter().map(|site| value(site.point)).collect::<Vec<_>>())
        };
        let centre = from_fn(|k| median_of(&|point| point[k]));
        let typical = median_of(&|point| vector::distance(point, centre));
        let units = LocalUnits::new(centre, if typical > 0.0 { typical } else { diagonal });
        ensure!(
            diagonal / units.unit <= FARTHEST,
            LimitExceeded,
            "points: some are over {FARTHEST:e} times as far out as most; remove them"
        );
        let sample = sites.iter().map(|site| (units.local(site.point), site.weight)).collect();
        let rounding = ROUNDING * (1.0 + vector::norm(centre) / units.unit);
        let normals = sites.iter().map(|site| site.normal).collect();
        Ok(Self { cloud, dimension: cloud.dimension(), units, sample, normals, rounding, control })
    }

    /// The fewest points that can determine a kind.
    pub(super) fn fewest_points(&self, kind: PrimitiveKind) -> usize {
        let per_point = if kind.is_space_curve(self.dimension) { 2 } else { 1 };
        kind.freedoms(self.dimension) / per_point
    }

    /// Whether the points are on one line, to their rounding.
    pub(super) fn is_collinear(&self) -> Result<bool> {
        if self.sample.len() <= 2 {
            return Ok(true);
        }
        let unweighted: Vec<_> = self.sample.iter().map(|entry| (entry.0, 1.0)).collect();
        let spreads = principal_axes(self.dimension, &unweighted)?.0.semi_axes;
        // `principal_axes` gives a flat direction 1e-10 of the longest.
        Ok(spreads[1] <= self.rounding.max(1.1e-10 * spreads[0]))
    }

    /// Runs `work` on all local points, a block at a time, and joins the results.
    pub(super) fn reduce<R: Send>(
        &self,
        work: impl Fn(&[Weighted]) -> R + Sync,
        join: impl Fn(R, R) -> R + Sync,
    ) -> Result<R> {
        let units = self.units;
        let on_block = |block: &[Weighted]| {
            let local: Vec<_> = block.iter().map(|at| (units.local(at.0), at.1)).collect();
            Ok(work(&local))
        };
        Ok(self.cloud.reduce(self.control, on_block, join)?.expect("some point counts"))
    }

    pub(super) fn linearize(&self, estimate: &Estimate, loss: ScaledLoss) -> Result<Linearized> {
        let of_block = |block: &[Weighted]| Linearized::new(estimate, block, |it| loss.count(it));
        self.reduce(of_block, Linearized::joined)
    }
}
