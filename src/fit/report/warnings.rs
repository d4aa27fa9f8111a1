//! What the caller should know of a fit, each with its remedy.

use super::candidate::Candidate;
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::cloud::Site;
use crate::fit::data::outliers::isolated;
use crate::fit::job::{Source, about};
use crate::fit::loss::Loss;
use crate::fit::refine::survey::Surveyor;
use crate::geometry::{Point, thinned, vector};
use crate::implicit::certificate::Shape;
use crate::poly::monomial;

/// The sites on which the data's own shape is judged. The normals of fewer than the least are too
/// rough for that: nine points on a hooked arc looked hollow.
const JUDGED_SITES: usize = 200;
const LEAST_JUDGED_SITES: usize = 24;
/// The data plainly lacks a shape if this fraction of them is against it, each by this local length,
/// and the fit bears that out with an RMS distance of this fraction of the data's radius.
const PLAIN_FRACTION: f64 = 0.05;
const PLAIN_DEPTH: f64 = 0.05;
const PLAIN_ERROR: f64 = 0.005;
/// The cosine by which a point must rise over another's tangent plane, since normals are rough.
const PLAIN_RISE: f64 = 0.35;
/// A fit is poor if its RMS distance is this fraction of the data's radius, and has lost or made up
/// a feature if its largest distance is the second. That is about 5% of the diagonal.
const POOR: f64 = 0.05;
const LOST: f64 = 0.1;
/// The share of a zero set that may lack support unremarked. Chance leaves up to 1% of a curve.
const UNSUPPORTED: f64 = 0.03;
/// An isolated point is an outlier if it is this many times as far from the fit as the median point.
/// None is sought unless the largest distance is this many times the RMS, or the fit is rough.
const OUTLYING: f64 = 3.0;
/// The accuracy of feet for that test: see `Projector`.
const ROUGH_ANGLE: f64 = 0.03;

impl Candidate<'_> {
    pub(super) fn all_warnings(&self, control: &Control) -> Result<Vec<String>> {
        let job = &self.job;
        let mut warnings = [self.warnings.as_slice(), &job.warnings].concat();
        let count = job.count;
        let degree = self.degree();
        let freedoms = monomial::count(job.dimension(), degree) - 1;
        if count.max(job.sites.len() as u64) < freedoms as u64 {
            warnings.push(format!(
                "{count} points do not determine the {freedoms} parameters of degree {degree}, so \
                 the shape between them is a guess; lower the degree"
            ));
        }

        // Only the first cause of a poor fit is named: the later ones would follow from it.
        let cause = self.outliers(control)?.or_else(|| self.pieces());
        warnings.extend(cause.or_else(|| self.lacking_shape()).or_else(|| self.distance()));
        warnings.extend(self.support());

        if job.options.enclosure.is_some() && job.reach >= 1.0 {
            warnings.push("some points lie outside the enclosure; enlarge it".into());
        }
        let size = job.sites.len();
        if matches!(job.source, Source::Moments(..)) && count > size as u64 {
            warnings.push(format!(
                "the distances are those of a sample of {size} of the {count} points"
            ));
        }
        Ok(warnings)
    }

    /// The RMS distance of the sites over the radius of the data.
    fn relative_error(&self) -> f64 {
        self.forward.kept_mean_square().sqrt() / self.job.reach
    }

    fn outliers(&self, control: &Control) -> Result<Option<String>> {
        let job = &self.job;
        let has_tail = self.forward.largest > OUTLYING * self.forward.rms();
        if job.options.loss != Loss::Squared || !(has_tail || self.relative_error() > PLAIN_ERROR) {
            return Ok(None);
        }
        let to_metric = |site: &Site| std::array::from_fn(|k| site.point[k] * job.lengths[k]);
        let places: Vec<Point> = job.sites.iter().map(to_metric).collect();
        let lonely: Vec<Site> =
            isolated(job.dimension(), &places, control)?.iter().map(|&at| job.sites[at]).collect();
        if lonely.is_empty() {
            return Ok(None);
        }

        // A few may have drawn the fit to themselves; many always show.
        let focus = self.solution.focus;
        let polynomial = self.family.polynomial(&self.solution)?;
        let least = OUTLYING * job.median_distance(&polynomial, focus)?;
        let surveyor = Surveyor::new(&polynomial, job.lengths, ROUGH_ANGLE)?;
        let (feet, _) = surveyor.explore(&about(&lonely, focus))?;
        if feet.iter().all(|foot| foot.distance.abs() <= least) {
            return Ok(None);
        }
        let remedy = if job.options.contain { "remove them first" } else { "use the loss cauchy" };
        let share = 100.0 * lonely.len() as f64 / job.sites.len() as f64;
        Ok(Some(format!(
            "{share:.2}% of the points look like outliers, and bend the fit; {remedy}"
        )))
    }

    /// Arcs of one curve are pieces too, but leave gaps.
    fn pieces(&self) -> Option<String> {
        let shape = self.job.options.shape;
        let is_one_piece = shape == Shape::Connected || shape.has_focus();
        let support = is_one_piece.then(|| self.job.support())?;
        let shows = self.relative_error() > PLAIN_ERROR
            || self.reverse.is_some_and(|it| it.largest > PLAIN_DEPTH * self.job.reach);
        (support.pieces > 1 && !support.has_gaps() && shows).then(|| {
            format!(
                "the data has {} separate pieces or holes, but a {shape} fit is one piece; use the \
                 shape bounded, or a piecewise fit",
                support.pieces
            )
        })
    }

    fn lacking_shape(&self) -> Option<String> {
        let job = &self.job;
        let can_tell = job.sites.len() >= LEAST_JUDGED_SITES && self.relative_error() > PLAIN_ERROR;
        // A convex hull is what a containing fit is asked for.
        if !can_tell || job.options.contain {
            return None;
        }
        let sites = thinned(&job.sites, JUDGED_SITES);
        let lack = lacking(job.options.shape, &sites, self.solution.focus)?;
        Some(format!("the data is not {lack}; shape connected can follow it better"))
    }

    fn distance(&self) -> Option<String> {
        let job = &self.job;
        if job.options.contain {
            return None;
        }
        if self.relative_error() > POOR {
            let remedy = "try a higher degree, or a robust loss if there are outliers";
            return Some(format!("the fit is far from the points; {remedy}"));
        }
        let missed = self.forward.largest_kept;
        (missed > LOST * job.reach && missed > 2.0 * OUTLYING * self.forward.rms()).then(|| {
            format!(
                "the fit misses a hole or a detail of the data by {:.3e}; try a higher degree, or \
                 a piecewise fit",
                missed * job.unit
            )
        })
    }

    fn support(&self) -> Option<String> {
        let job = &self.job;
        let reverse = self.reverse.filter(|_| !job.options.contain)?;
        // Between a few points on a quadric there is no telling a gap from their spacing.
        if self.degree() == 2 && job.sites.len() < LEAST_JUDGED_SITES {
            return None;
        }
        let is_remote = reverse.largest > LOST * job.reach && reverse.unsupported_share > 0.0;
        if reverse.unsupported_share <= UNSUPPORTED && !is_remote {
            return None;
        }
        let advice = match job.support().has_gaps() || !job.is_two_way {
            true => "where the data leaves a gap, its shape is a guess",
            false => "try a higher degree, or a piecewise fit",
        };
        Some(format!(
            "no point supports {:.1}% of the {}, which lies up to {:.3e} from the data; {advice}",
            100.0 * reverse.unsupported_share,
            if job.dimension() == 2 { "curve" } else { "surface" },
            reverse.largest * job.unit
        ))
    }
}

/// What the data plainly is not, although the shape needs it.
fn lacking(shape: Shape, sites: &[Site], focus: Point) -> Option<&'static str> {
    let many = |against: &dyn Fn(&Site) -> bool| {
        sites.iter().filter(|site| against(site)).count() as f64
            > PLAIN_FRACTION * sites.len() as f64
    };
    let rises_over = |site: &Site, point: Point| {
        let offset = vector::sub(point, site.point);
        let rise = vector::dot(site.normal, offset);
        rise > PLAIN_DEPTH && rise * rise > PLAIN_RISE.powi(2) * vector::dot(offset, offset)
    };
    let is_hollow = |site: &Site| many(&|other| rises_over(site, other.point));
    match shape {
        Shape::Convex => many(&is_hollow).then_some("convex"),
        Shape::Star | Shape::LineConvex => {
            many(&|site| rises_over(site, focus)).then_some("star-shaped about the focus")
        }
        _ => None,
    }
}
