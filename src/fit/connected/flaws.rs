//! What keeps a zero set from being one sound piece, and the signs that would mend it.

use crate::control::Control;
use crate::error::Result;
use crate::fit::data::sides::Sides;
use crate::fit::refine::cover::{Cover, Fineness};
use crate::fit::setback::unconnected;
use crate::geometry::thinned;
use crate::geometry::{Bounds, Point, vector};
use crate::implicit::certificate::Shape;
use crate::poly::Polynomial;
use crate::topology::critical::{self, Critical};
use crate::topology::{self, DoubtReason, Survey};

/// A zero set that takes more cells than this is not worth keeping. A third changed no case.
const MAX_CELLS: usize = 100_000;
/// Nor is a refinement that takes this many for each cell that its start meets, besides the spare
/// ones: it is pressing two sheets together, as at the rim of an open patch. A third of either
/// changed no closed body.
const REFINED_CELLS: usize = 20;
const SPARE_CELLS: usize = 2000;
/// The least local half-width of a neck or a gap, in the plane and in space. A thinner one would
/// look like a break in a picture or a mesh. A third cost a fish 53%; triple nearly trebled the
/// screwdriver's distance, and gave Homer eight tunnels.
const HALF_WIDTHS: [f64; 2] = [0.004, 0.016];
/// A neck is pinned at this multiple of the value that is just enough. At 1 a fish lost 26%.
const WIDENING: f64 = 3.0;
/// A critical point is sought within this many half-widths of the zero set. A third cost the MPEG-7
/// apple 23%.
const NECK_REACH: f64 = 6.0;
/// Misplaced saddles are sought from this many points and within this local distance of them. They
/// count if they are at least this far from the data. All three are slack.
const SADDLE_STARTS: usize = 600;
const SADDLE_REACH: f64 = 0.3;
const SADDLE_CLEARANCE: f64 = 0.003;
/// A quick look starts from this many points of the flatter half of the zero set. Slack.
const NECK_STARTS: usize = 240;
/// It lets a neck that is already thin keep this fraction of its value. Slack from 0.25 to 0.9.
const THINNING: f64 = 0.75;
/// Searches between two chances to cancel.
const BATCH: usize = 256;
/// The value that a pin asks for, where the gradient on the data is near one. Triple doubled the
/// apple's distance.
const PIN_DEPTH: f64 = 2e-3;
/// The most pins along a stray piece, and along all that lies outside the unit ball. Both are slack.
const PINS_PER_PIECE: usize = 4;
const PINS_OUTSIDE: usize = 16;
/// The local distance between the pins of a bridge. Slack.
const BRIDGE_STEP: f64 = 0.03;
/// The most points of a stray piece from which a bridge may start. A third changed no case.
const BRIDGE_HEADS: usize = 200;
/// Steps uphill to the top of a stray piece. Slack.
const CLIMBING_STEPS: usize = 60;

/// Asks that `sign · f(point) ≥ depth`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pin {
    pub(super) point: Point,
    pub(super) sign: f64,
    pub(super) depth: f64,
}

/// Pins that remove a flaw. For a stray piece the first is at its heart, and `bridge` would join it
/// to its neighbour instead.
pub(super) struct Repair {
    pub(super) pins: Vec<Pin>,
    pub(super) bridge: Vec<Pin>,
}

impl Repair {
    fn with(pins: Vec<Pin>) -> Self {
        Self { pins, bridge: Vec::new() }
    }
}

#[derive(Default)]
pub(super) struct Flaws {
    /// The genus, if the zero set is proven to be one closed piece.
    pub(super) genus: Option<usize>,
    pub(super) repairs: Vec<Repair>,
    /// Points spread over the zero set.
    samples: Vec<Point>,
}

impl Flaws {
    pub(super) fn of(polynomial: &Polynomial, control: &Control) -> Result<Self> {
        Self::within(polynomial, MAX_CELLS, control)?.ok_or_else(unconnected)
    }

    /// The flaws of a refinement of this zero set, or `None` if it is far more intricate.
    pub(super) fn of_refined(&self, trial: &Polynomial, control: &Control) -> Result<Option<Self>> {
        Self::within(trial, MAX_CELLS.min(SPARE_CELLS + REFINED_CELLS * self.size()), control)
    }

    /// The cells that the zero set meets.
    pub(super) fn size(&self) -> usize {
        self.samples.len()
    }

    fn within(polynomial: &Polynomial, cells: usize, control: &Control) -> Result<Option<Self>> {
        let bounds = topology::round_unit_ball(polynomial.dimension());
        let survey = topology::survey(polynomial, &bounds, cells, control)?;
        if survey.doubts.iter().any(|doubt| doubt.reason == DoubtReason::WorkLimit) {
            return Ok(None);
        }
        let samples: Vec<Point> = survey.samples.iter().map(|sample| sample.1).collect();
        let mut repairs = match survey.pieces.len() {
            1 => necks(polynomial, &samples, control)?,
            _ => strays(polynomial, &survey, control)?,
        };
        if survey.pieces.iter().any(|piece| !piece.is_closed()) {
            let outside: Vec<Point> =
                samples.iter().copied().filter(|&point| vector::norm(point) > 1.0).collect();
            repairs.push(Repair::with(pins(&thinned(&outside, PINS_OUTSIDE), 1.0)));
        }
        let genus = survey.is_one_closed_piece().then(|| survey.pieces[0].genus);
        Ok(Some(Self { genus, repairs, samples }))
    }

    /// Whether this is one piece of the same genus as `model`, with no more thin necks.
    pub(super) fn is_like(&self, model: &Self) -> bool {
        self.genus.is_some()
            && self.genus == model.genus
            && self.repairs.len() <= model.repairs.len()
    }

    /// In space, pins for the saddles that have the wrong sign for their side of the data: each is
    /// a broken wall, a false tunnel or a blocked hole. In the plane they would make a stray piece.
    pub(super) fn misplaced_saddles(
        &self,
        polynomial: &Polynomial,
        sides: &Sides,
        control: &Control,
    ) -> Result<Vec<Pin>> {
        if polynomial.dimension() == 2 {
            return Ok(Vec::new());
        }
        let starts = thinned(&self.samples, SADDLE_STARTS);
        let misplaced = |saddle: Critical| {
            let sign = -saddle.value.signum();
            let is_wrong = sign * sides.clearance(saddle.point) > SADDLE_CLEARANCE;
            is_wrong.then(|| wide_pin(&saddle, sign, HALF_WIDTHS[1]))
        };
        let saddles = saddles(polynomial, &starts, SADDLE_REACH, control)?;
        Ok(saddles.into_iter().filter_map(misplaced).collect())
    }

    /// The pins of both kinds of repair.
    pub(super) fn pins(&self) -> impl Iterator<Item = Pin> {
        self.repairs.iter().flat_map(|repair| repair.pins.iter().chain(&repair.bridge)).copied()
    }
}

/// A quick look for what a step has done to the topology, which changes only where a critical value
/// passes through zero. Returns pins for the critical points that have changed sign or are about to,
/// and whether none has done so or made a thin neck thinner.
pub(super) fn changed_critical_points(
    trial: &Polynomial,
    before: &Polynomial,
    control: &Control,
) -> Result<(Vec<Pin>, bool)> {
    let width = HALF_WIDTHS[trial.dimension() - 2];
    let mut spots = Cover::new(trial, Shape::Connected, [1.0; 3], Fineness::Rough)?.spots;
    spots.sort_unstable_by(|a, b| a.slope.total_cmp(&b.slope));
    spots.truncate(spots.len() / 2);
    let starts: Vec<Point> = thinned(&spots, NECK_STARTS).iter().map(|spot| spot.point).collect();
    let flattest = spots.iter().take(NECK_STARTS / 4).map(|spot| spot.point);
    let starts: Vec<Point> = flattest.chain(starts).collect();
    let mut pins = Vec::new();
    let mut is_sound = true;
    for saddle in saddles(trial, &starts, 2.0 * NECK_REACH * width, control)? {
        let earlier = before.value(saddle.point);
        let pin = wide_pin(&saddle, earlier.signum(), width);
        let depth = pin.sign * saddle.value;
        if depth < pin.depth {
            is_sound &= WIDENING * depth > pin.depth || depth > THINNING * earlier.abs();
            pins.push(pin);
        }
    }
    Ok((pins, is_sound))
}

fn pins(points: &[Point], sign: f64) -> Vec<Pin> {
    points.iter().map(|&point| Pin { point, sign, depth: PIN_DEPTH }).collect()
}

/// A repair for every piece but the largest.
fn strays(polynomial: &Polynomial, survey: &Survey, control: &Control) -> Result<Vec<Repair>> {
    let mut points = vec![Vec::new(); survey.pieces.len()];
    survey.samples.iter().for_each(|&(piece, point)| points[piece].push(point));
    let size = |piece: usize| {
        let within = points[piece].iter().copied().filter(|&point| vector::norm(point) < 1.0);
        Bounds::around(within).map_or(0.0, |bounds| bounds.diagonal())
    };
    let main = (0..points.len()).max_by(|&a, &b| size(a).total_cmp(&size(b)));
    let mut repairs = Vec::new();
    for (index, piece) in survey.pieces.iter().enumerate().filter(|it| Some(it.0) != main) {
        control.check()?;
        let depth =
            std::iter::successors(piece.parent, |&outer| survey.pieces[outer].parent).count();
        let inside = if depth % 2 == 0 { -1.0 } else { 1.0 };
        let mut places = vec![climb(polynomial, piece.point, inside)];
        places.extend(thinned(&points[index], PINS_PER_PIECE));
        let others =
            survey.samples.iter().filter(|sample| sample.0 != index).map(|sample| sample.1);
        let way = bridge(polynomial, &thinned(&points[index], BRIDGE_HEADS), others);
        repairs.push(Repair { pins: pins(&places, -inside), bridge: pins(&way, inside) });
    }
    Ok(repairs)
}

/// Where `sign · f` is greatest near `point`, by gradient steps that lengthen while they succeed.
fn climb(polynomial: &Polynomial, mut point: Point, sign: f64) -> Point {
    let (mut value, mut gradient) = polynomial.value_and_gradient(point);
    let mut length = HALF_WIDTHS[0];
    for _ in 0..CLIMBING_STEPS {
        let Some(direction) = vector::unit(gradient) else { break };
        let trial = vector::step(point, sign * length, direction);
        let (trial_value, trial_gradient) = polynomial.value_and_gradient(trial);
        if sign * trial_value > sign * value && vector::norm(trial) < 2.0 {
            point = trial;
            value = trial_value;
            gradient = trial_gradient;
            length = BRIDGE_STEP.min(1.5 * length);
        } else {
            length *= 0.3;
        }
    }
    point
}

/// Points along the shortest way from `heads` to `others`, over the saddle if there is one near.
fn bridge(
    polynomial: &Polynomial,
    heads: &[Point],
    others: impl Iterator<Item = Point>,
) -> Vec<Point> {
    let pairs = others.flat_map(|other| {
        heads.iter().map(move |&head| (vector::distance(head, other), head, other))
    });
    let Some((span, from, to)) = pairs.min_by(|a, b| a.0.total_cmp(&b.0)) else {
        return Vec::new();
    };
    let middle = vector::scale(vector::add(from, to), 0.5);
    let pass = critical::near(polynomial, middle, span).map_or(middle, |found| found.point);
    let mut way = vec![pass];
    for end in [from, to] {
        let steps = (vector::distance(pass, end) / BRIDGE_STEP).ceil();
        way.extend(
            (1..steps as usize)
                .map(|k| vector::step(pass, k as f64 / steps, vector::sub(end, pass))),
        );
    }
    way
}

/// Pins that widen each place where the zero set nearly touches itself.
fn necks(polynomial: &Polynomial, samples: &[Point], control: &Control) -> Result<Vec<Repair>> {
    let width = HALF_WIDTHS[polynomial.dimension() - 2];
    let widen = |saddle: Critical| {
        let pin = wide_pin(&saddle, saddle.value.signum(), width);
        (WIDENING * saddle.value.abs() < pin.depth).then(|| Repair::with(vec![pin]))
    };
    let saddles = saddles(polynomial, samples, NECK_REACH * width, control)?;
    Ok(saddles.into_iter().filter_map(widen).collect())
}

/// A pin that gives the region of this sign more than the half-width at a saddle.
fn wide_pin(saddle: &Critical, sign: f64, width: f64) -> Pin {
    let fall = saddle.curvatures.iter().map(|curvature| -sign * curvature).fold(0.0, f64::max);
    Pin { point: saddle.point, sign, depth: WIDENING * 0.5 * fall * width * width }
}

/// The distinct critical points found within `reach` of the starts.
fn saddles(
    polynomial: &Polynomial,
    starts: &[Point],
    reach: f64,
    control: &Control,
) -> Result<Vec<Critical>> {
    let mut found: Vec<Critical> = Vec::new();
    for batch in starts.chunks(BATCH) {
        control.check()?;
        for saddle in batch.iter().filter_map(|&start| critical::near(polynomial, start, reach)) {
            if found
                .iter()
                .all(|other| vector::distance(other.point, saddle.point) > HALF_WIDTHS[0])
            {
                found.push(saddle);
            }
        }
    }
    Ok(found)
}
