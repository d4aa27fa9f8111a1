//! A fit's data, prepared once: its frame, and a sample in local coordinates with normals.
//!
//! In *local* coordinates the enclosure is the unit ball. *Metric* ones are the same, stretched back
//! to true proportions.

use std::sync::Arc;

use super::data::cloud::{Cloud, Site};
use super::data::edges::polygon_edges;
use super::data::moments::Moments;
use super::data::normals::complete_normals;
use super::data::outliers::drop_outliers;
use super::data::patches::{Patches, drawn_by_weight};
use super::data::placement;
use super::data::sides::Sides;
use super::data::support::Support;
use super::loss::Loss;
use super::options::{FitOptions, Refinement};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::thinned;
use crate::geometry::{Bounds, Frame, Point, vector};
use crate::implicit::certificate::{Ellipsoid, Shape};
use crate::poly::monomial;

/// Working memory for each point of the sample, generously.
pub(super) const BYTES_PER_SITE: usize = 1536;
/// The default enclosure over the smallest of its proportions that holds the data. It leaves room
/// for a fit to round a corner on the outside.
pub(super) const ENCLOSURE_MARGIN: f64 = 1.15;
/// A given focus or enclosure more than this many times the data's size away is a mistake.
const MAX_MISPLACEMENT: f64 = 1e3;
/// Most refinement steps use this many points for each coefficient, but no fewer than the least.
/// The RMS error at other points is then about a tenth larger than at these.
const POINTS_PER_COEFFICIENT: usize = 10;
const LEAST_WORKING_POINTS: usize = 400;

/// All the points of a fit.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Cloud(Cloud<'a>),
    /// Their moments, in the local coordinates of a frame.
    Moments(&'a Moments, &'a Frame),
}

/// What the sites stand for, and so what their weights are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weighting {
    /// The caller's points, with the caller's weights.
    Given,
    /// An uneven scan, by the length or area of each point.
    Areas,
    /// The edges of a polygon.
    Edges,
}

#[derive(Clone)]
pub(crate) struct Job<'a> {
    pub options: &'a FitOptions,
    /// The enclosure. If a focus is given, that is its centre.
    pub ball: Ellipsoid,
    pub frame: Frame,
    /// The caller's length of one metric unit.
    pub unit: f64,
    /// The metric length of a unit step along each local axis; the longest is 1.
    pub lengths: Point,
    /// The largest local distance of a site from the origin.
    pub reach: f64,
    /// The points, or a sample of many, in order and in local coordinates.
    pub sites: Vec<Site>,
    pub weighting: Weighting,
    /// Whether refinement also counts the distances from the fit back to the data.
    pub is_two_way: bool,
    pub warnings: Vec<String>,
    pub source: Source<'a>,
    /// The number of points in the source.
    pub count: u64,
    pub extent: Option<Bounds>,
    /// These are there for a closed shape; the sides only if it is refined, connected or containing.
    patches: Option<Arc<Patches>>,
    support: Option<Arc<Support>>,
    sides: Option<Arc<Sides>>,
}

impl<'a> Job<'a> {
    /// `sample` is in the caller's coordinates.
    pub(crate) fn new(
        source: Source<'a>,
        mut sample: Vec<Site>,
        count: u64,
        extent: Option<Bounds>,
        options: &'a FitOptions,
        control: &Control,
    ) -> Result<Self> {
        let dimension = match source {
            Source::Cloud(cloud) => cloud.dimension(),
            Source::Moments(moments, _) => moments.dimension,
        };
        let is_closed = options.shape != Shape::Free;
        let is_two_way = is_closed && options.chosen_refinement() != Refinement::None;

        // The sites: without outliers, with the edges of a polygon, and with normals.
        let mut natural = placement::round(dimension, &sample)?;
        let mut weighting = Weighting::Given;
        let has_equal_weights = sample.iter().all(|site| site.weight == sample[0].weight);
        if options.ordered
            && count == sample.len() as u64
            && let Some(filled) = polygon_edges(&sample, &natural.frame()?)?
        {
            sample = filled;
            weighting = Weighting::Edges;
            natural = placement::round(dimension, &sample)?;
        }
        if options.loss != Loss::Squared {
            drop_outliers(dimension, &mut sample, control)?;
            natural = placement::round(dimension, &sample)?;
        }
        let mut warnings = Vec::new();
        if options.uses_normals() {
            warnings.extend(complete_normals(dimension, &mut sample, options.ordered, control)?);
        }

        // Their weights. The caller's stand, and so do equal ones in an accumulator's moments.
        let patches = is_closed.then(|| Patches::new(&sample, natural, control)).transpose()?;
        if let Some(areas) = patches.as_ref().and_then(|patches| patches.areas.as_ref())
            && is_two_way
            && has_equal_weights
            && matches!(source, Source::Cloud(_))
        {
            sample.iter_mut().zip(areas).for_each(|(site, &area)| site.weight = area);
            natural = placement::round_weighted(dimension, &sample, |site| site.weight)?;
            if weighting == Weighting::Given {
                weighting = Weighting::Areas;
            }
        }

        let ball = enclosure(natural, source, &sample, options, control)?;
        let unplaced = Self {
            options,
            ball,
            frame: Frame::identity(dimension)?,
            unit: 1.0,
            lengths: [1.0; 3],
            reach: 0.0,
            sites: sample,
            weighting,
            is_two_way,
            warnings,
            source,
            count,
            extent,
            patches: patches.map(Arc::new),
            support: None,
            sides: None,
        };
        unplaced.placed(ball.frame()?, control)
    }

    /// The same job in a larger enclosure.
    pub(crate) fn grown(&self, factor: f64, control: &Control) -> Result<Self> {
        let shrink = vector::IDENTITY.map(|row| vector::scale(row, 1.0 / factor));
        let change = Frame::new(self.dimension(), [0.0; 3], shrink)?;
        Self { ball: placement::scaled(self.ball, factor), ..self.clone() }.placed(change, control)
    }

    /// The job of plain least squares: from each point to the fit, whatever its area.
    pub(crate) fn one_way(&self) -> Self {
        let mut job = Self { is_two_way: false, ..self.clone() };
        if job.weighting == Weighting::Areas {
            job.weighting = Weighting::Given;
            job.sites.iter_mut().for_each(|site| site.weight = 1.0);
        }
        job
    }

    /// Sets all that follows from the enclosure. `change` takes the sites to its local coordinates.
    fn placed(mut self, change: Frame, control: &Control) -> Result<Self> {
        let Ellipsoid { dimension, semi_axes, .. } = self.ball;
        self.frame = self.ball.frame()?;
        self.unit = semi_axes.into_iter().fold(0.0, f64::max);
        self.lengths =
            std::array::from_fn(|k| if k < dimension { semi_axes[k] / self.unit } else { 1.0 });
        self.sites.iter_mut().for_each(|site| *site = site.to_local(&change));
        self.reach = self.sites.iter().map(|site| vector::norm(site.point)).fold(0.0, f64::max);

        let Some(patches) = &self.patches else { return Ok(self) };
        let metric = Ellipsoid { semi_axes: [self.unit; 3], ..self.ball }.frame()?;
        let mut support = Support::new(patches, &metric, self.unit, control)?;
        if self.is_two_way || self.options.contain || self.options.shape == Shape::Connected {
            let sides = Sides::new(&self.spread(Sides::size(dimension)), dimension, control)?;
            let (openings, pitch) = sides.openings(self.reach, control)?;
            let to_metric = |place: Point| std::array::from_fn(|k| place[k] * self.lengths[k]);
            support.open_at(openings.into_iter().map(to_metric).collect(), pitch, control)?;
            self.sides = Some(Arc::new(sides));
        }
        self.support = Some(Arc::new(support));
        Ok(self)
    }

    pub(crate) fn dimension(&self) -> usize {
        self.frame.dimension()
    }

    pub(crate) fn support(&self) -> &Support {
        self.support.as_ref().expect("a closed shape has its support")
    }

    pub(crate) fn sides(&self) -> &Sides {
        self.sides.as_ref().expect("a refined or connected fit has its sides")
    }

    /// Whether the sites are the caller's points, each with its weight, or all that is known of them.
    pub(crate) fn sites_are_all_points(&self) -> bool {
        let is_whole = self.count == self.sites.len() as u64 && self.weighting == Weighting::Given;
        is_whole || matches!(self.source, Source::Moments(..))
    }

    /// The local length by which a few roundings of the caller's coordinates move a point.
    pub(crate) fn rounding(&self) -> f64 {
        let blur = self.frame.origin().map(|coordinate| 4.0 * f64::EPSILON * coordinate.abs());
        let rows = self.frame.matrix().iter();
        rows.map(|row| vector::dot(row.map(f64::abs), blur)).fold(0.0, f64::max)
    }

    /// The frame of a polynomial about `focus`.
    pub(crate) fn frame_at(&self, focus: Point) -> Result<Frame> {
        Frame::new(self.dimension(), self.frame.to_world(focus), *self.frame.matrix())
    }

    /// Up to about `size` sites that stand for all.
    pub(crate) fn spread(&self, size: usize) -> Vec<Site> {
        if self.weighting == Weighting::Areas && size < self.sites.len() {
            return drawn_by_weight(&self.sites, size);
        }
        thinned(&self.sites, size)
    }

    /// The sites on which most refinement steps run.
    pub(crate) fn working_sites(&self, degree: usize) -> Vec<Site> {
        self.spread(self.working_size(degree))
    }

    pub(crate) fn working_size(&self, degree: usize) -> usize {
        let size = POINTS_PER_COEFFICIENT * monomial::count(self.dimension(), degree);
        let size = size.max(LEAST_WORKING_POINTS);
        // A last step on all points would cost more than a slightly smaller sample saves.
        if self.sites.len() <= 2 * size { 2 * size } else { size }
    }
}

/// The ellipsoid that becomes the local unit ball.
fn enclosure(
    natural: Ellipsoid,
    source: Source,
    sample: &[Site],
    options: &FitOptions,
    control: &Control,
) -> Result<Ellipsoid> {
    let points = about(sample, [0.0; 3]);
    if let Some(given) = options.enclosure {
        let frame = given.frame()?;
        let inside = points.iter().filter(|it| vector::norm(frame.to_local(it.0)) < 1.0).count();
        ensure!(
            2 * inside >= points.len(),
            InvalidArgument,
            "enclosure: most points lie outside it; enlarge it, or leave it out"
        );
        let largest = |ellipsoid: Ellipsoid| ellipsoid.semi_axes.into_iter().fold(0.0, f64::max);
        ensure!(
            largest(given) <= MAX_MISPLACEMENT * largest(natural),
            InvalidArgument,
            "enclosure: it is over {MAX_MISPLACEMENT} times the data's size; use a tighter one"
        );
        return Ok(given);
    }
    let mut ball = natural;
    if let Some(focus) = options.focus {
        ball.centre[..ball.dimension].copy_from_slice(&focus[..ball.dimension]);
        ensure!(
            vector::norm(natural.frame()?.to_local(ball.centre)) <= MAX_MISPLACEMENT,
            InvalidArgument,
            "focus: it is far outside the data; use a point inside the shape"
        );
    }
    let frame = ball.frame()?;
    let reach = match source {
        Source::Cloud(cloud) if options.loss == Loss::Squared => {
            cloud.reduce(control, |block| Ok(placement::reach(&frame, block)), f64::max)?
        }
        _ => None,
    };
    let reach = reach.unwrap_or_else(|| placement::reach(&frame, &points));
    Ok(placement::scaled(ball, ENCLOSURE_MARGIN * reach))
}

/// The weighted points of `sites`, as seen from `focus`.
pub(crate) fn about(sites: &[Site], focus: Point) -> Vec<(Point, f64)> {
    sites.iter().map(|site| (vector::sub(site.point, focus), site.weight)).collect()
}

pub(crate) fn localized(points: &[(Point, f64)], frame: &Frame) -> Vec<(Point, f64)> {
    points.iter().map(|&(point, weight)| (frame.to_local(point), weight)).collect()
}
