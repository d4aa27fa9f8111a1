//! A fit that has been measured but not yet proven, so that several can be compared.

use std::rc::Rc;

use crate::control::Control;
use crate::error::Result;
use crate::fit::family::members::{Family, Solution};
use crate::fit::job::Job;
use crate::fit::refine::effort::Outcome;
use crate::fit::refine::reverse::ReverseFigures;
use crate::fit::refine::survey::{Scope, Survey};
use crate::implicit::certificate::Shape;
use crate::poly::monomial;

/// The accuracy of feet for the report: see `Projector`. Distances have about six digits.
const REPORT_ANGLE: f64 = 5e-4;
/// An RMS distance is exact below this, which the solver can reach, or below this many times what
/// the rounding of the caller's coordinates gives.
const EXACT: f64 = 1e-9;
const ROUNDINGS: f64 = 1e4;

pub(crate) struct Candidate<'a> {
    pub job: Rc<Job<'a>>,
    pub family: Family,
    pub solution: Solution,
    pub outcome: Outcome,
    /// From the sites to the fit.
    pub forward: Survey,
    /// A free fit has none.
    pub reverse: Option<ReverseFigures>,
    /// What the search found that the caller should know.
    pub warnings: Vec<String>,
}

impl<'a> Candidate<'a> {
    pub(crate) fn new(
        job: &Rc<Job<'a>>,
        family: Family,
        (solution, outcome): (Solution, Outcome),
        control: &Control,
    ) -> Result<Self> {
        let shape = family.identity.shape;
        let polynomial = family.polynomial(&solution)?;
        let forward =
            job.distances(&polynomial, solution.focus, Scope::Sites, REPORT_ANGLE, control)?;
        ensure!(
            (forward.rms() * job.unit).is_finite(),
            NotConverged,
            "the fit has no zero set near the points; check the normals, or try another method"
        );
        let rms = forward.kept_mean_square().sqrt();
        let reverse = (shape != Shape::Free)
            .then(|| job.reverse_figures(&polynomial, shape, solution.focus, rms))
            .transpose()?;
        let job = job.clone();
        Ok(Self { job, family, solution, outcome, forward, reverse, warnings: Vec::new() })
    }

    pub(crate) fn degree(&self) -> usize {
        self.family.identity.degree
    }

    /// Whether it passes through more points than it was free to, and adds nothing of its own.
    pub(crate) fn is_exact(&self) -> bool {
        let job = &self.job;
        let is_overdetermined = job.count >= monomial::count(job.dimension(), self.degree()) as u64;
        let level = EXACT.max(ROUNDINGS * job.rounding());
        is_overdetermined && self.warnings.is_empty() && self.forward.rms() <= level
    }

    pub(crate) fn warn_of_exact_degree(&mut self) {
        let degree = self.degree();
        self.warnings.push(format!(
            "the points lie exactly on a shape of degree {degree}, which is returned"
        ));
    }

    /// The survey of the caller's own points.
    pub(crate) fn of_all_points(&self, control: &Control) -> Result<Survey> {
        if self.job.sites_are_all_points() {
            return Ok(self.forward.clone());
        }
        let polynomial = self.family.polynomial(&self.solution)?;
        self.job.distances(&polynomial, self.solution.focus, Scope::Cloud, REPORT_ANGLE, control)
    }

    /// What candidates are ranked by, as a length of the caller's: the root of the sum of the mean
    /// squared distances each way, leaving out outliers and what closes a gap. For a containing fit
    /// it is the side of a cube of its volume.
    pub(crate) fn score(&self) -> f64 {
        let Job { options, unit, lengths, .. } = *self.job;
        let reverse = self.reverse.unwrap_or_default();
        if options.contain {
            let volume = reverse.volume * lengths.iter().product::<f64>();
            return unit * volume.powf(1.0 / self.job.dimension() as f64);
        }
        unit * (self.forward.kept_mean_square() + reverse.closed_mean_square).sqrt()
    }
}
