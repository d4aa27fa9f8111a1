//! The points of a fit, prepared once: placed in the unit cube, sorted, and given normals.

use std::array::from_fn;

use super::guides::{CELL_OVER_SPACING, GUIDES, Guides};
use super::outline;
use super::samples::{self, Sample};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::fit::data::cloud::{Cloud, Site};
use crate::fit::data::normals::complete_normals;
use crate::fit::data::outliers::drop_outliers;
use crate::fit::loss::Loss;
use crate::fit::options::FitOptions;
use crate::geometry::{Bounds, Frame, Point, thinned, vector};

/// The data spans at most this much of the unit cube, and at least half as much. The rest is room
/// to close its gaps in.
const WIDEST: f64 = 0.72;
/// Where its centre goes. No plane of the grid is then one of its planes of symmetry.
const CENTRE: Point = [0.503_719_428_6, 0.496_183_057_9, 0.501_942_671_3];

/// Where the normals come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Normals {
    /// From the caller, or from the order of an outline.
    Given,
    /// From the points round each guide.
    Estimated,
}

pub(super) struct Scan {
    pub dimension: usize,
    /// From the caller's coordinates to the unit cube. It keeps angles.
    pub frame: Frame,
    /// The diagonal of the points' box, in the unit cube.
    pub diagonal: f64,
    pub samples: Vec<Sample>,
    /// If only the guides have normals yet, their samples.
    pub guide_samples: Option<Vec<Sample>>,
    pub guides: Guides,
    pub normals: Normals,
    /// Whether the points walk round one outline.
    pub is_outline: bool,
    /// The corners of that outline in order, if they are all guides.
    pub polygon: Vec<Point>,
    /// The points that were left out as outliers.
    pub dropped: usize,
    /// Whether the samples are sure to be exactly the caller's points.
    pub is_unchanged: bool,
    pub warnings: Vec<String>,
}

impl Scan {
    pub(super) fn new(cloud: Cloud, options: &FitOptions, control: &Control) -> Result<Self> {
        let dimension = cloud.dimension();
        if options.loss == Loss::Squared && !options.ordered {
            let counted = (0..cloud.len()).filter(|&index| cloud.weight(index) > 0.0);
            let sites = counted.map(|index| cloud.site(index));
            return Self::of_sites(dimension, sites, cloud.sample(GUIDES), false, control);
        }
        let mut sites = cloud.sites()?;
        let dropped = match options.loss {
            Loss::Squared => 0,
            _ => drop_outliers(dimension, &mut sites, control)?,
        };
        if options.ordered {
            sites = outline::filled(sites, control)?;
        }
        let sample = thinned(&sites, GUIDES);
        let scan =
            Self::of_sites(dimension, sites.iter().copied(), sample, options.ordered, control)?;
        Ok(Self { dropped, is_unchanged: false, ..scan })
    }

    /// `sample` holds the guides among the sites.
    fn of_sites(
        dimension: usize,
        sites: impl Iterator<Item = Site> + Clone,
        mut sample: Vec<Site>,
        ordered: bool,
        control: &Control,
    ) -> Result<Self> {
        // Check the normals of the guides, or find them. This also refuses degenerate points.
        let given = memory::collect(sample.iter().map(|site| site.normal))?;
        let warning = complete_normals(dimension, &mut sample, ordered, control)?;
        let kept_as = |sign: &f64| {
            let mut pairs = given.iter().zip(&sample);
            let has_any = given.iter().any(|&normal| normal != [0.0; 3]);
            has_any
                && pairs
                    .all(|(&old, new)| old == [0.0; 3] || vector::scale(old, *sign) == new.normal)
        };
        let sign = [1.0, -1.0].into_iter().find(kept_as);
        let is_walked = ordered && warning.is_none();
        let normals = if sign.is_some() || is_walked { Normals::Given } else { Normals::Estimated };

        // Place the points.
        let mut bounds = Bounds { lower: sample[0].point, upper: sample[0].point };
        let mut count = 0;
        let mut mass = 0.0;
        for site in sites.clone() {
            control.check_at(count)?;
            bounds = bounds.union(Bounds { lower: site.point, upper: site.point });
            count += 1;
            mass += site.weight;
        }
        let frame = frame(dimension, &bounds, &sample, count, control)?;
        let local = |site: Site| Site {
            point: frame.to_local(site.point),
            normal: site.normal,
            weight: site.weight * count as f64 / mass,
        };
        let guide_points = sample.iter().map(|site| frame.to_local(site.point));
        let guides = Guides::new(dimension, guide_points, count, control)?;

        let corners = if is_walked && sample.len() == count { &sample[..] } else { &[] };
        let polygon = memory::collect(corners.iter().map(|site| frame.to_local(site.point)))?;

        // Sort them.
        let of_guides = || samples::sorted(sample.iter().copied().map(local), control);
        let of_all = |sign: f64| {
            let turned = |site: Site| Site { normal: vector::scale(site.normal, sign), ..site };
            samples::sorted(sites.clone().map(turned).map(local), control)
        };
        let (samples, guide_samples) = match sign {
            _ if sample.len() == count => (of_guides()?, None),
            Some(sign) => (of_all(sign)?, None),
            None => (of_all(0.0)?, Some(of_guides()?)),
        };
        Ok(Self {
            dimension,
            frame,
            diagonal: vector::distance(frame.to_local(bounds.lower), frame.to_local(bounds.upper)),
            normals: if guide_samples.is_some() { Normals::Estimated } else { normals },
            samples,
            guide_samples,
            guides,
            is_outline: is_walked,
            polygon,
            dropped: 0,
            is_unchanged: true,
            warnings: Vec::from_iter(warning),
        })
    }

    /// The caller's length of the unit cube's side.
    pub(super) fn unit(&self) -> f64 {
        1.0 / self.frame.matrix()[0][0]
    }
}

/// The frame in which the cells of one level have just the width that suits the usual spacing.
fn frame(
    dimension: usize,
    bounds: &Bounds,
    sample: &[Site],
    count: usize,
    control: &Control,
) -> Result<Frame> {
    let rough = Frame::around(dimension, bounds)?;
    let points = sample.iter().map(|site| rough.to_local(site.point));
    let spacing = Guides::new(dimension, points, count, control)?.median_spacing();
    let sides = vector::sub(rough.to_local(bounds.upper), rough.to_local(bounds.lower));
    let greatest = WIDEST / sides.into_iter().fold(0.0, f64::max);
    let cell = CELL_OVER_SPACING * spacing * greatest;
    let shrink = if cell.is_normal() { cell.log2().floor().exp2() / cell } else { 1.0 };
    let scale = rough.matrix()[0][0] * greatest * shrink;
    let origin =
        from_fn(|k| if k < dimension { bounds.centre()[k] - CENTRE[k] / scale } else { 0.0 });
    Frame::new(dimension, origin, vector::IDENTITY.map(|row| vector::scale(row, scale)))
}
