//! A fit's data, prepared once: its frame, and a sample in local coordinates with normals.

use super::data::cloud::{Cloud, Site};
use super::data::moments::Moments;
use super::data::normals::complete_normals;
use super::data::outliers::drop_outliers;
use super::data::placement;
use super::loss::Loss;
use super::options::{FitMethod, FitOptions, Refinement};
use super::refine::survey::{Measure, Survey, Surveyor};
use super::start::cost::Quadratic;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::thinned;
use crate::geometry::{Bounds, Frame, Point, vector};
use crate::implicit::certificate::Ellipsoid;
use crate::poly::{Polynomial, monomial};

/// Working memory for each point of the sample, generously.
pub(super) const BYTES_PER_SITE: usize = 1024;
/// The default enclosure over the smallest of its proportions that holds the data.
const ENCLOSURE_MARGIN: f64 = 1.15;
/// A given focus or enclosure more than this many times the data's size away is a mistake.
const MAX_MISPLACEMENT: f64 = 1e3;
/// Most refinement steps use this many points for each coefficient, but no fewer than the least.
const POINTS_PER_COEFFICIENT: usize = 10;
const LEAST_WORKING_POINTS: usize = 400;
/// The accuracy of feet where distances only choose between candidates: see `ZeroSet`.
const ROUGH_ANGLE: f64 = 0.03;

/// All the points of a fit.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Cloud(Cloud<'a>),
    /// Their moments, in the local coordinates of a frame.
    Moments(&'a Moments, &'a Frame),
}

/// The points that a pass covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Sample,
    Whole,
}

pub(crate) struct Job<'a> {
    pub options: &'a FitOptions,
    /// Its unit ball is the enclosure. If a focus is given, that is its origin.
    pub frame: Frame,
    /// The caller's length of one metric unit.
    pub unit: f64,
    /// The metric length of a unit step along each local axis; the longest is 1.
    pub lengths: Point,
    /// The largest local distance of a site from the origin.
    pub reach: f64,
    /// The points, or a sample of many, in order and in local coordinates.
    pub sites: Vec<Site>,
    pub warnings: Vec<String>,
    pub(crate) source: Source<'a>,
    /// The number of points in the source.
    pub(crate) count: u64,
    pub(crate) extent: Option<Bounds>,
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
        let mut natural = placement::round(dimension, &sample)?;
        if options.loss != Loss::Squared {
            drop_outliers(dimension, &mut sample, control)?;
            natural = placement::round(dimension, &sample)?;
        }
        let mut warnings = Vec::new();
        if options.uses_normals() {
            warnings.extend(complete_normals(dimension, &mut sample, options.ordered, control)?);
        }
        let ball = enclosure(natural, source, &sample, options, control)?;
        let (frame, unit) = (ball.frame()?, ball.semi_axes.into_iter().fold(0.0, f64::max));
        let lengths =
            std::array::from_fn(|k| if k < dimension { ball.semi_axes[k] / unit } else { 1.0 });
        let sites: Vec<Site> = sample.into_iter().map(|site| site.to_local(&frame)).collect();
        let reach = sites.iter().map(|site| vector::norm(site.point)).fold(0.0, f64::max);
        Ok(Self { options, frame, unit, lengths, reach, sites, warnings, source, count, extent })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.frame.dimension()
    }

    /// The frame of a polynomial about `focus`.
    pub(crate) fn frame_at(&self, focus: Point) -> Result<Frame> {
        Frame::new(self.dimension(), self.frame.to_world(focus), *self.frame.matrix())
    }

    /// The mean linear cost of the options' method, for a polynomial about `focus`.
    pub(crate) fn linear_cost(
        &self,
        degree: usize,
        focus: Point,
        control: &Control,
    ) -> Result<Quadratic> {
        let mut cost = Quadratic::zero(self.dimension(), degree);
        let moments = self.moments(degree, focus, control)?;
        cost.add_squares(&moments, 1.0 / moments.mass(), [0.0; 3]);
        let moved = |site: &Site| Site { point: vector::sub(site.point, focus), ..*site };
        let sites: Vec<Site> = self.sites.iter().map(moved).collect();
        match self.options.method {
            FitMethod::ThreeLevel => cost.add_levels(&sites),
            _ => cost.add_normals(&sites),
        }
        cost.add_ridge(self.options.ridge);
        Ok(cost)
    }

    /// The moments about `focus` for a linear cost. The sample's will do if refinement follows.
    pub(crate) fn moments(
        &self,
        degree: usize,
        focus: Point,
        control: &Control,
    ) -> Result<Moments> {
        let (frame, dimension) = (self.frame_at(focus)?, self.dimension());
        let is_final = self.options.chosen_refinement() == Refinement::None;
        match self.source {
            Source::Moments(moments, from) if is_final => {
                Ok(moments.reframed(from, &frame, 2 * degree))
            }
            Source::Cloud(cloud) if is_final && self.count > self.sites.len() as u64 => {
                let sum =
                    |block: &[_]| Ok(Moments::of(dimension, 2 * degree, &localized(block, &frame)));
                Ok(cloud.reduce(control, sum, Moments::plus)?.expect("the job has points"))
            }
            _ => Ok(Moments::of(dimension, 2 * degree, &about(&self.sites, focus))),
        }
    }

    /// The sites on which most refinement steps run.
    pub(crate) fn working_sites(&self, degree: usize) -> Vec<Site> {
        thinned(&self.sites, self.working_size(degree))
    }

    fn working_size(&self, degree: usize) -> usize {
        let size = POINTS_PER_COEFFICIENT * monomial::count(self.dimension(), degree);
        let size = size.max(LEAST_WORKING_POINTS);
        // A last step on all points would cost more than a slightly smaller sample saves.
        if self.count <= 2 * size as u64 { 2 * size } else { size }
    }

    /// Whether the working sites leave out points that can still be read.
    pub(crate) fn is_sampled(&self, degree: usize) -> bool {
        let size = self.working_size(degree).min(self.sites.len());
        matches!(self.source, Source::Cloud(_)) && self.count > size as u64
    }

    /// The signed metric distances of the working sites to a polynomial about `focus`.
    pub(crate) fn sample_distances(
        &self,
        polynomial: &Polynomial,
        focus: Point,
    ) -> Result<Vec<f64>> {
        let points = about(&self.working_sites(polynomial.degree()), focus);
        let (feet, _) = Surveyor::new(polynomial, self.lengths, ROUGH_ANGLE)?.explore(&points)?;
        Ok(feet.iter().map(|foot| foot.distance).collect())
    }

    pub(crate) fn survey(
        &self,
        polynomial: &Polynomial,
        focus: Point,
        scope: Scope,
        measure: Measure,
        angle: f64,
        control: &Control,
    ) -> Result<Survey> {
        let surveyor = Surveyor::new(polynomial, self.lengths, angle)?;
        let working = about(&self.working_sites(polynomial.degree()), focus);
        let (feet, landmarks) = surveyor.explore(&working)?;
        control.check()?;
        let sum = |points: &[_]| surveyor.sum(points, &surveyor.feet(points, &landmarks)?, measure);
        match self.source {
            _ if scope == Scope::Sample || self.count == working.len() as u64 => {
                surveyor.sum(&working, &feet, measure)
            }
            Source::Moments(..) => sum(&about(&self.sites, focus)),
            Source::Cloud(cloud) => {
                let frame = self.frame_at(focus)?;
                let total =
                    cloud.reduce(control, |block| sum(&localized(block, &frame)), Survey::plus)?;
                Ok(total.expect("the job has points"))
            }
        }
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
fn about(sites: &[Site], focus: Point) -> Vec<(Point, f64)> {
    sites.iter().map(|site| (vector::sub(site.point, focus), site.weight)).collect()
}

pub(crate) fn localized(points: &[(Point, f64)], frame: &Frame) -> Vec<(Point, f64)> {
    points.iter().map(|&(point, weight)| (frame.to_local(point), weight)).collect()
}
