//! The answers to every question, for a Fourier outline. Its inside follows the even-odd rule.

use super::curve::{CurvePoint, FourierCurve};
use super::proof;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point, vector};
use crate::poly::trigonometric::Outline;
use crate::solve::bracketed_root;
use crate::topology::Survey;
use crate::zeroset::answers::{
    Beam, Boundary, Chain, Locus, Meeting, Nearest, Scope, Traced, not_closed,
};
use crate::zeroset::contact::Osculation;
use crate::zeroset::grid::clip;
use crate::zeroset::quadrature::{ArcRule, CURVE_CHART, Sum, tight_bounds};
use crate::zeroset::questions::{Finder, ZeroSet};

/// An outline has a cusp where it moves this slowly, relative to its acceleration. The foot of a
/// cusp is placed only to about the root of rounding.
const CUSP_SPEED: f64 = 1e-6;
/// It crosses itself where another of its arcs passes this close, relative to its size.
const CROSSING_GAP: f64 = 1e-10;
/// Self-crossings are sought between chords this close to it. A loop that they miss has an area
/// below the rule's accuracy.
const CROSSING_CHORDS: f64 = 1e-8;

pub(crate) struct OutlineZeros {
    curve: FourierCurve,
    /// In the model's local coordinates.
    stored: Outline,
}

impl OutlineZeros {
    /// `frame` takes unit coordinates to those of `local`.
    pub fn new(frame: &Frame, local: &Outline) -> Result<Self> {
        Ok(Self { curve: FourierCurve::new(local, frame)?, stored: local.clone() })
    }

    /// The parameters between the stops at which the speed is least. It has a kink at a cusp.
    fn slowest(&self, stops: &[CurvePoint]) -> Vec<f64> {
        let gain = |t: f64| {
            let [_, velocity, acceleration] = self.curve.outline.derivatives(t);
            vector::dot(velocity, acceleration)
        };
        let turns = stops.windows(2).filter(|pair| gain(pair[0].t) < 0.0 && gain(pair[1].t) > 0.0);
        turns.map(|pair| bracketed_root(gain, pair[0].t, pair[1].t)).collect()
    }
}

impl ZeroSet for OutlineZeros {
    fn locus(&self) -> Locus {
        Locus::PlaneCurve
    }

    fn finder(&self, _: &Control) -> Result<Finder<'_>> {
        Ok(Box::new(|target, _| Ok(self.curve.nearest(target))))
    }

    fn contact(&self, nearest: &Nearest, _: Point) -> Option<Osculation> {
        let FourierCurve { outline, limits, .. } = &self.curve;
        let [point, velocity, acceleration] = outline.derivatives(nearest.parameter);
        let stalled = CUSP_SPEED * vector::norm(acceleration).max(CUSP_SPEED * limits[1]);
        if vector::norm(velocity) <= stalled {
            return None;
        }
        let tangent = vector::unit(velocity)?;
        let right = [tangent[1], -tangent[0], 0.0];
        let curvature = vector::dot(right, acceleration) / vector::dot(velocity, velocity);

        // Count the branches at this point, and those to its right.
        let mut here = 0;
        let mut outward = 1.0;
        for touch in self.curve.touches(tangent, vector::dot(tangent, point), 0.0)? {
            let offset = vector::dot(right, vector::sub(outline.point(touch.t), point));
            if offset.abs() <= CROSSING_GAP * limits[0] {
                here += 1;
            } else if offset > 0.0 && !touch.is_tangent {
                outward = -outward;
            }
        }
        let [bend, normal] = [curvature, outward].map(|factor| vector::scale(right, factor));
        (here <= 1).then(|| Osculation::of_curve(tangent, bend, normal))
    }

    fn meet(&self, beam: &Beam) -> Vec<Meeting> {
        self.curve.meet(beam)
    }

    fn bounds(&self, _: &Control) -> Result<Option<Bounds>> {
        Ok(Some(self.curve.sampled_bounds()))
    }

    fn scope(&self, window: Option<Bounds>, _: &Control) -> Result<Option<Scope>> {
        let root = self.curve.sampled_bounds();
        Ok(Some(Scope { window, size: root.diagonal(), root, complete: true }))
    }

    fn chains(
        &self,
        scope: &Scope,
        tolerance: f64,
        control: &Control,
    ) -> Result<Traced<Vec<Chain>>> {
        let stops = self.curve.chords(tolerance, control)?;
        let points = memory::collect(stops[1..].iter().map(|stop| stop.point))?;
        let shape = clip::chains(vec![Chain { points, closed: true }], scope.window, 2)?;
        Ok(Traced { shape, certified: true, unresolved: 0.0 })
    }

    fn boundary(&self, scope: &Scope, control: &Control) -> Result<Boundary> {
        let curve = &self.curve;
        let tolerance = CURVE_CHART * scope.size;
        let stops = curve.chords(tolerance, control)?;
        let vertices = memory::collect(stops.iter().map(|stop| stop.point))?;
        let climb = |index: usize, direction: Point| {
            Ok(curve.outline.point(curve.flatten(direction, stops[index].t)))
        };
        let bounds = tight_bounds(&vertices, 2, tolerance, climb, control)?;
        if scope.window.is_some_and(|window| !window.encloses(&bounds)) {
            return Err(not_closed(scope));
        }

        // Arcs end wherever the integrand is not smooth.
        let fine = curve.chords(CROSSING_CHORDS * scope.size, control)?;
        let crossings = curve.self_crossings(&fine, control)?;
        let mut breaks = self.slowest(&stops);
        breaks.extend(stops.iter().map(|stop| stop.t).chain(crossings.iter().copied()));
        breaks.sort_unstable_by(f64::total_cmp);

        // The inside changes sides at each crossing.
        let rule = ArcRule::new(2, scope.size);
        let sum = Sum::over(breaks.len() - 1, ArcRule::TASK, control, |index, sum, _| {
            let start = breaks[index];
            let width = breaks[index + 1] - start;
            let is_turned = crossings.partition_point(|&t| t <= start) % 2 == 1;
            let chart = |u: f64| {
                let [point, velocity] = curve.outline.derivatives(start + u * width);
                Some([point, vector::scale(velocity, if is_turned { -width } else { width })])
            };
            sum.add(rule.integrate(chart, curve.noise()).unwrap_or_default())
        })?;
        Ok(Boundary { nodes: sum.nodes, bounds, error: sum.error, certified: true })
    }

    fn survey(&self, frame: &Frame, bounds: &Bounds, control: &Control) -> Result<Survey> {
        proof::survey(&self.stored, frame, bounds, control)
    }
}
