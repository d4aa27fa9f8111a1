//! The model of a fit: its proof, its distances and its warnings.

use crate::control::Control;
use crate::error::Result;
use crate::fit::data::cloud::Site;
use crate::fit::family::members::{Family, Solution};
use crate::fit::job::{Job, Scope, Source};
use crate::fit::options::{FitMethod, Refinement};
use crate::fit::refine::effort::Outcome;
use crate::fit::refine::survey::Measure;
use crate::geometry::thinned;
use crate::geometry::{Point, vector};
use crate::implicit::certificate::Shape;
use crate::implicit::{Form, Implicit, Report};
use crate::poly::monomial;

/// The accuracy of feet for the report: see `ZeroSet`.
const REPORT_ANGLE: f64 = 5e-4;
/// The sites on which the data's own shape is judged.
const JUDGED_SITES: usize = 200;
/// The data plainly lacks a shape if this fraction of them is against it, each by this local length.
const PLAIN_FRACTION: f64 = 0.05;
const PLAIN_DEPTH: f64 = 0.05;
/// The cosine by which a point must rise over another's tangent plane, since normals are rough.
const PLAIN_RISE: f64 = 0.35;
/// A fit is poor if its RMS distance is this fraction of the enclosure's radius.
const POOR: f64 = 0.05;

pub(crate) struct Fitted {
    pub model: Implicit,
    /// What a tolerance is held against: the RMS distance, with outliers discounted by the loss.
    pub error: f64,
}

impl Job<'_> {
    /// Certifies a solution, and measures it on all points.
    pub(crate) fn finish(
        &self,
        family: &Family,
        solution: &Solution,
        outcome: Outcome,
        control: &Control,
    ) -> Result<Fitted> {
        let (shape, focus, loss) = (family.identity.shape, solution.focus, self.options.loss);
        let (polynomial, certificate) = family.certify(solution)?;
        let measure = Measure {
            refinement: Refinement::None,
            loss,
            scale: self.loss_scale(&polynomial, focus)?,
        };
        let survey =
            self.survey(&polynomial, focus, Scope::Whole, measure, REPORT_ANGLE, control)?;
        ensure!(
            (survey.rms() * self.unit).is_finite(),
            NotConverged,
            "the fit has no zero set near the points; check the normals, or try another method"
        );
        let error = survey.kept_mean_square().sqrt();
        let report = Report {
            converged: Some(outcome.converged),
            iterations: Some(outcome.iterations),
            stop_reason: Some(outcome.reason.into()),
            rms_distance: Some(survey.rms() * self.unit),
            max_distance: Some(survey.largest * self.unit),
            warnings: self.all_warnings(shape, polynomial.degree(), focus, error),
            ..Report::new(self.method_name(shape, polynomial.degree()))
        };
        let mut model =
            Implicit::from_form(self.frame_at(focus)?, Form::Polynomial(polynomial), report);
        (model.certificate, model.extent) = (certificate, self.extent);
        Ok(Fitted { model, error: error * self.unit })
    }

    fn method_name(&self, shape: Shape, degree: usize) -> String {
        let cost = match self.options.chosen_method(degree) {
            FitMethod::GradientOne => "gradient-one",
            FitMethod::ThreeLevel => "3L",
            FitMethod::Algebraic => "algebraic",
            FitMethod::Taubin => "Taubin",
        };
        let refinement = match self.options.chosen_refinement() {
            Refinement::Distance => ", refined on distance",
            Refinement::Sampson => ", refined on value over gradient",
            _ => "",
        };
        format!("{shape} fit ({cost}{refinement})")
    }

    fn all_warnings(&self, shape: Shape, degree: usize, focus: Point, error: f64) -> Vec<String> {
        let (mut warnings, count) = (self.warnings.clone(), self.count);
        let freedoms = monomial::count(self.dimension(), degree) - 1;
        if count < freedoms as u64 {
            warnings.push(format!(
                "{count} points do not determine the {freedoms} parameters of degree {degree}, so \
                 the shape between them is a guess; lower the degree"
            ));
        }
        if let Some(lack) = lacking(shape, &thinned(&self.sites, JUDGED_SITES), focus) {
            warnings.push(format!("the data is not {lack}; shape connected can follow it better"));
        } else if error > POOR * self.reach {
            let remedy = "try a higher degree, or a robust loss if there are outliers";
            warnings.push(format!("the fit is far from the points; {remedy}"));
        }
        if self.options.enclosure.is_some() && self.reach >= 1.0 {
            warnings.push("some points lie outside the enclosure; enlarge it".into());
        }
        if matches!(self.source, Source::Moments(..)) && count > self.sites.len() as u64 {
            let size = self.sites.len();
            warnings.push(format!(
                "the distances are those of a sample of {size} of the {count} points"
            ));
        }
        warnings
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
