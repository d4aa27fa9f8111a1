//! The topology of a Fourier outline, proven on its parameterization by Taylor bounds.
//!
//! An arc that reaches h either side of its middle strays from there by at most
//! `|d·p′|·h + ½h²·max|p″|` along a unit vector d. The curve is simple if every two arcs are apart
//! along some such d, or lie on one stretch that advances along it. Its pieces in a box are the runs
//! of arcs between its crossings of the boundary.

use std::array::from_fn;
use std::f64::consts::TAU;

use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point, vector};
use crate::poly::trigonometric::Outline;
use crate::topology::{Doubt, DoubtReason, Survey, TopologyPiece, grown};

/// The work limit, in harmonics evaluated.
const MAX_WORK: usize = 100_000_000;
/// The fixed cost of a step, in the same unit.
const WORK_PER_STEP: usize = 8;
/// Steps between two chances to cancel.
const BATCH: usize = 4096;
/// Where the parameter starts: not at a simple fraction of a turn, where symmetric shapes touch.
const START: f64 = 0.137_508_142_9;

/// A part of the curve, with its position and velocity at the middle.
#[derive(Clone, Copy)]
struct Arc {
    middle: f64,
    half: f64,
    point: Point,
    velocity: Point,
}

struct Curve<'a> {
    outline: &'a Outline,
    frame: &'a Frame,
    /// A bound on the acceleration.
    bend: f64,
    /// Bounds on the rounding of a position and of a velocity.
    rounding: [f64; 2],
    steps_left: usize,
    control: &'a Control,
}

pub(super) fn survey(
    outline: &Outline,
    frame: &Frame,
    bounds: &Bounds,
    control: &Control,
) -> Result<Survey> {
    let harmonics = outline.descriptors().len();
    let offset = outline.centre()[0].hypot(outline.centre()[1]);
    let rounding = |order| {
        let size = outline.derivative_bound(order) + outline.derivative_bound(order + 1);
        4.0 * (harmonics + 4) as f64 * f64::EPSILON * size
    };
    let mut curve = Curve {
        outline,
        frame,
        bend: outline.derivative_bound(2),
        rounding: [rounding(0) + 2.0 * f64::EPSILON * offset, rounding(1)],
        steps_left: MAX_WORK / (harmonics + WORK_PER_STEP),
        control,
    };
    let mut bounds = *bounds;
    let mut pieces = curve.clip(&bounds)?;
    let was_grown = pieces.is_err();
    if was_grown {
        bounds = grown(&bounds, 1);
        pieces = curve.clip(&bounds)?;
    }
    let doubt = curve.self_contact(&bounds)?.or(pieces.as_ref().err().copied());
    let pieces = pieces.unwrap_or_default();
    let doubts = Vec::from_iter(doubt);
    Ok(Survey { bounds, grown: was_grown, pieces, samples: Vec::new(), doubts })
}

impl Curve<'_> {
    fn arc(&self, middle: f64, half: f64) -> Arc {
        let [point, velocity] = self.outline.derivatives(middle);
        Arc { middle, half, point, velocity }
    }

    fn whole(&self) -> Arc {
        self.arc(START + TAU / 2.0, TAU / 2.0)
    }

    fn halves(&self, arc: &Arc) -> [Arc; 2] {
        [-0.5, 0.5].map(|side| self.arc(arc.middle + side * arc.half, 0.5 * arc.half))
    }

    /// How far the product of `direction` and the position can stray from its value at the middle.
    fn spread(&self, arc: &Arc, direction: Point) -> f64 {
        let rest = (0.5 * self.bend * arc.half + self.rounding[1]) * arc.half + self.rounding[0];
        vector::dot(direction, arc.velocity).abs() * arc.half + vector::norm(direction) * rest
    }

    /// Whether that product is strictly monotone on the arc.
    fn advances(&self, arc: &Arc, direction: Point) -> bool {
        let change = self.bend * arc.half + self.rounding[1];
        vector::dot(direction, arc.velocity).abs() > vector::norm(direction) * change
    }

    /// A box round the arc, in the caller's coordinates.
    fn hull(&self, arc: &Arc) -> Bounds {
        let centre = self.frame.to_world(arc.point);
        let spread =
            from_fn(|k| if k < 2 { self.spread(arc, self.frame.inverse()[k]) } else { 0.0 });
        Bounds { lower: vector::sub(centre, spread), upper: vector::add(centre, spread) }
    }

    /// Counts a step that splits `arc`, and says why not if it should not be taken.
    fn refusal(&mut self, arc: &Arc) -> Result<Option<Doubt>> {
        self.steps_left = self.steps_left.saturating_sub(1);
        if self.steps_left.is_multiple_of(BATCH) {
            self.control.check()?;
        }
        let reason = match self.steps_left {
            0 => DoubtReason::WorkLimit,
            _ if self.bend * arc.half * arc.half > self.rounding[0] => return Ok(None),
            _ => DoubtReason::Singular,
        };
        Ok(Some(Doubt::new(reason, self.hull(arc))))
    }

    /// A place in the box where the curve may stop or meet itself.
    fn self_contact(&mut self, bounds: &Bounds) -> Result<Option<Doubt>> {
        let mut pairs = vec![[self.whole(); 2]];
        while let Some([a, b]) = pairs.pop() {
            if self.are_apart(&a, &b) || is_outside(&self.hull(&a), bounds) {
                continue;
            }
            if let Some(doubt) = self.refusal(&a)? {
                return Ok(Some(doubt));
            }
            let [firsts, seconds] = [a, b].map(|arc| self.halves(&arc));
            let all = firsts.into_iter().flat_map(|first| seconds.map(|second| [first, second]));
            pairs.extend(all.filter(|[first, second]| first.middle <= second.middle));
        }
        Ok(None)
    }

    /// Whether different parameters in two arcs of one length give different points.
    fn are_apart(&self, a: &Arc, b: &Arc) -> bool {
        let between = vector::sub(b.point, a.point);
        let separates = |direction| {
            vector::dot(direction, between).abs()
                > self.spread(a, direction) + self.spread(b, direction)
        };
        if separates(between) || separates([-a.velocity[1], a.velocity[0], 0.0]) {
            return true;
        }
        let gap = b.middle - a.middle;
        let span = Arc { half: gap.min(TAU - gap) + a.half, ..*a };
        self.advances(&span, a.velocity)
    }

    /// The parts of the curve in the box, or a place where it may be tangent to the box.
    fn clip(&mut self, bounds: &Bounds) -> Result<std::result::Result<Vec<TopologyPiece>, Doubt>> {
        // In order, arcs that cross the boundary at most once: each one's start and hull.
        let mut steps = Vec::new();
        let mut arcs = vec![self.whole()];
        while let Some(arc) = arcs.pop() {
            let hull = self.hull(&arc);
            let sides = (0..4).filter(|side| {
                let axis = side / 2;
                let level = [bounds.lower, bounds.upper][side % 2][axis];
                (hull.lower[axis]..=hull.upper[axis]).contains(&level)
            });
            let is_plain = match sides.collect::<Vec<_>>()[..] {
                [] => true,
                [side] => self.advances(&arc, self.frame.inverse()[side / 2]),
                _ => false,
            };
            if is_plain || is_outside(&hull, bounds) {
                steps.push((self.frame.to_world(self.outline.point(arc.middle - arc.half)), hull));
            } else if let Some(doubt) = self.refusal(&arc)? {
                return Ok(Err(doubt));
            } else {
                arcs.extend(self.halves(&arc).into_iter().rev());
            }
        }
        Ok(Ok(runs_inside(steps, bounds)))
    }
}

/// Each run of steps that start inside the box is one piece, which the step before it enters.
fn runs_inside(mut steps: Vec<(Point, Bounds)>, bounds: &Bounds) -> Vec<TopologyPiece> {
    let inside = |step: &(Point, Bounds)| !is_outside(&Bounds::at(step.0), bounds);
    let first_outside = steps.iter().position(|step| !inside(step));
    steps.rotate_left(first_outside.unwrap_or(0));
    let boundaries = if first_outside.is_some() { 2 } else { 0 };
    let mut pieces = Vec::new();
    let mut before = steps[0].1;
    for run in steps.chunk_by(|a, b| inside(a) == inside(b)) {
        if inside(&run[0]) {
            let bounds = run.iter().map(|step| step.1).fold(before, Bounds::union);
            let point = run[run.len() / 2].0;
            pieces.push(TopologyPiece { point, bounds, boundaries, parent: None, genus: 0 });
        }
        before = run[run.len() - 1].1;
    }
    pieces
}

fn is_outside(hull: &Bounds, bounds: &Bounds) -> bool {
    (0..2).any(|k| hull.upper[k] < bounds.lower[k] || hull.lower[k] > bounds.upper[k])
}
