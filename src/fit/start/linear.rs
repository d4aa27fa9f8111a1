//! Fits with a promise: a convex start, then refinement.

use super::cost::Quadratic;
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::cloud::Site;
use crate::fit::data::moments::Moments;
use crate::fit::family::members::{Family, Solution};
use crate::fit::family::problem::Problem;
use crate::fit::job::{Job, Source, about, localized};
use crate::fit::options::{FitMethod, Refinement};
use crate::geometry::{Point, vector};
use crate::implicit::certificate::Shape;

/// How near its least the linear cost is brought, when it is only a start and when it is the fit.
const START_TOLERANCE: f64 = 0.02;
const FINAL_TOLERANCE: f64 = 1e-6;
/// The weight of the mean squared gradient round the data. Where the points leave the polynomial
/// open, it picks the calmest, and not one with needless pieces.
const SMOOTHING: f64 = 1e-9;
/// The focus should be this far, in local coordinates, behind every tangent plane.
const CLEARANCE: f64 = 0.2;
/// The centroid holds it back like this fraction of the sites, so that a few bad normals cannot move it.
const ANCHOR: f64 = 0.02;
/// The sites and steps that place the first focus.
const FOCUS_SITES: usize = 512;
const FOCUS_STEPS: usize = 30;

impl Job<'_> {
    pub(crate) fn family(&self, shape: Shape, degree: usize, control: &Control) -> Result<Family> {
        Family::new(shape, self.dimension(), degree, self.reach, control)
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
        let frame = self.frame_at(focus)?;
        let dimension = self.dimension();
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

    /// The member with the least linear cost.
    pub(crate) fn start(&self, family: &Family, control: &Control) -> Result<Solution> {
        let is_radial = matches!(family.identity.shape, Shape::Star | Shape::LineConvex);
        let is_open = is_radial && self.options.focus.is_none();
        let focus = if is_open { first_focus(&self.spread(FOCUS_SITES)) } else { [0.0; 3] };
        let degree = family.identity.degree;
        let mut cost = self.linear_cost(degree, focus, control)?;
        if family.identity.shape != Shape::Free {
            cost.add_squares(
                &Moments::of_ball(self.dimension(), 2 * degree, self.reach),
                0.0,
                [SMOOTHING; 3],
            );
        }
        let is_final = self.options.chosen_refinement() == Refinement::None;
        let tolerance = if is_final { FINAL_TOLERANCE } else { START_TOLERANCE };
        let mut solution = family.solve(&Problem::new(&cost, tolerance), control)?;
        solution.focus = focus;
        Ok(solution)
    }
}

/// The point near the centroid that sees the most of the shape from within: gradient descent on
/// the squared amounts by which it lacks clearance, which are convex.
fn first_focus(sites: &[Site]) -> Point {
    let mut focus = [0.0; 3];
    let anchor = ANCHOR * sites.len() as f64;
    for _ in 0..FOCUS_STEPS {
        let mut push = vector::scale(focus, -anchor);
        let mut stiffness = anchor;
        for site in sites {
            let lack = CLEARANCE - vector::dot(site.normal, vector::sub(site.point, focus));
            if lack > 0.0 {
                push = vector::step(push, -lack, site.normal);
                stiffness += 1.0;
            }
        }
        focus = vector::step(focus, 1.0 / stiffness, push);
    }
    focus
}
