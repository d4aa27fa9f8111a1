//! The model of a candidate: its proof and its report.

use super::candidate::Candidate;
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::placement;
use crate::fit::job::{ENCLOSURE_MARGIN, Source, Weighting, about};
use crate::fit::loss::Loss;
use crate::fit::options::{FitMethod, Refinement};
use crate::fit::refine::survey::Survey;
use crate::fit::setback::unless_setback;
use crate::geometry::Frame;
use crate::implicit::certificate::{Certificate, Shape};
use crate::implicit::{Form, Implicit, Report};
use crate::poly::Polynomial;

impl Candidate<'_> {
    /// The proven model, of degree `stated` if it can be restated in that. `points` is the survey
    /// of all points.
    pub(crate) fn finish(
        &self,
        stated: usize,
        points: &Survey,
        control: &Control,
    ) -> Result<Implicit> {
        let job = &self.job;
        let mut report = self.report(points, control)?;
        let degree = self.degree();
        let restated = match stated > degree && !self.is_enclosed_quadric() {
            true => unless_setback(self.restated(stated, control))?,
            false => None,
        };
        if stated > degree {
            let note = format!("degree {stated} fits no better than degree {degree}");
            match restated {
                Some(_) => report.stop_reason = Some(format!("{note}, whose shape it keeps")),
                None => report.warnings.push(format!("{note}, which is returned")),
            }
        }
        let (polynomial, certificate) =
            restated.map_or_else(|| self.family.certify(&self.solution), Ok)?;
        let mut model = self.model(job.frame_at(self.solution.focus)?, polynomial, certificate);
        if self.is_enclosed_quadric() {
            model = self.in_own_enclosure(&model, control)?;
        }
        if model.certificate().is_some_and(|proof| proof.shape() == Shape::Connected) {
            model.verify(control)?;
        }
        if let Source::Cloud(cloud) = job.source
            && job.options.contain
        {
            cloud.prove_inside(|points| model.sides(points, control), control)?;
        }
        model.report = report;
        Ok(model)
    }

    fn model(&self, frame: Frame, polynomial: Polynomial, proof: Option<Certificate>) -> Implicit {
        let mut model = Implicit::from_form(frame, Form::Polynomial(polynomial), Report::default());
        model.certificate = proof;
        model.extent = self.job.extent;
        model
    }

    fn restated(
        &self,
        degree: usize,
        control: &Control,
    ) -> Result<(Polynomial, Option<Certificate>)> {
        let family = self.job.family(self.family.identity.shape, degree, control)?;
        family.certify_lower(&self.family, &self.solution)
    }

    /// Whether this is a convex quadric that stands for a shape with an enclosure.
    fn is_enclosed_quadric(&self) -> bool {
        self.family.identity.shape == Shape::Convex && self.job.options.shape.has_ellipsoid()
    }

    /// The same ellipsoid in the shape that was asked for, enclosed by a larger copy of itself.
    fn in_own_enclosure(&self, convex: &Implicit, control: &Control) -> Result<Implicit> {
        let job = &self.job;
        let ellipsoid = convex.ellipsoid()?;
        let mut sites = about(&job.sites, [0.0; 3]);
        sites.iter_mut().for_each(|site| site.0 = job.frame.to_world(site.0));
        let margin = ENCLOSURE_MARGIN * placement::reach(&ellipsoid.frame()?, &sites).max(1.0);
        let family = job.family(job.options.shape, 2, control)?;
        let (polynomial, certificate) = family.certify(&family.sphere(1.0 / margin)?)?;
        Ok(self.model(placement::scaled(ellipsoid, margin).frame()?, polynomial, certificate))
    }

    /// The largest distance either way, in the caller's units, leaving out outliers.
    pub(crate) fn largest_distance(&self, points: &Survey) -> f64 {
        let reverse = self.reverse.unwrap_or_default().largest;
        let edges = if self.job.weighting == Weighting::Edges { &self.forward } else { points };
        self.job.unit * reverse.max(points.largest_kept).max(edges.largest_kept)
    }

    fn report(&self, points: &Survey, control: &Control) -> Result<Report> {
        let unit = self.job.unit;
        let is_robust = self.job.options.loss != Loss::Squared;
        Ok(Report {
            converged: Some(self.outcome.converged),
            iterations: Some(self.outcome.iterations),
            stop_reason: Some(self.outcome.reason.into()),
            rms_distance: Some(points.rms() * unit),
            max_distance: Some(points.largest * unit),
            rms_reverse_distance: self.reverse.map(|reverse| reverse.rms * unit),
            max_reverse_distance: self.reverse.map(|reverse| reverse.largest * unit),
            unsupported_share: self.reverse.map(|reverse| reverse.unsupported_share),
            outliers: is_robust.then_some(points.outliers),
            warnings: self.all_warnings(control)?,
            ..Report::new(self.method_name())
        })
    }

    fn method_name(&self) -> String {
        let options = self.job.options;
        let cost = match options.chosen_method(self.degree()) {
            FitMethod::GradientOne => "gradient-one",
            FitMethod::ThreeLevel => "3L",
            FitMethod::Algebraic => "algebraic",
            FitMethod::Taubin => "Taubin",
        };
        let refinement = match options.chosen_refinement() {
            _ if options.contain => ", containing every point",
            Refinement::Distance => ", refined on distance",
            Refinement::Sampson => ", refined on value over gradient",
            _ => "",
        };
        let shape =
            if self.is_enclosed_quadric() { options.shape } else { self.family.identity.shape };
        format!("{shape} fit ({cost}{refinement})")
    }
}
