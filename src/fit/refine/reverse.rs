//! The distances from a fit back to the data: their part in the cost, and their figures.
//!
//! With F the mean loss from the points to the fit, refinement minimizes
//!
//! ```text
//! J = F + R + (F + R + ε²)·L/ℓ².
//! ```
//!
//! R is the mean over the zero set of `e²·(1 + e²/s²)`, where e is the distance back to the data
//! (`data/support`). The quartic term makes a thin horn dear, although it has little area.
//!
//! Where the data has a gap, some zero set must lie far from it. That part counts in L instead: the
//! mean squared distance from the openings that span the gap. As a factor, L costs only a share
//! of the accuracy at the points, and no accuracy beyond ε is worth a wilder closure.
//!
//! Adding δ to the polynomial moves the zero set outwards by `−δ/‖∇f‖`, to first order.

use super::cover::{Cover, Fineness, Spot};
use crate::error::Result;
use crate::fit::data::support::{Disc, Support};
use crate::fit::job::Job;
use crate::geometry::{Frame, Point, vector};
use crate::implicit::certificate::Shape;
use crate::poly::Polynomial;

/// s, as a metric length: about 4% of the diagonal. On the public bodies, half of it cost accuracy
/// and shortened no horn.
const QUARTIC_LENGTH: f64 = 0.06;
/// ℓ, as a metric length: about the spacing of the openings over five.
const GAP_LENGTH: f64 = 0.03;
/// ε, as a metric length: 0.03% of the diagonal. With none, an exact open tube was closed five times
/// its own length away.
pub(super) const AMPLE_ACCURACY: f64 = 5e-4;
/// Of e, the square of the points' spacing over this metric length is forgiven. That keeps exact fits
/// to sparse points exact, and is 0.05% of the diagonal for 5,000 points on a body.
const SHARPEST_BEND: f64 = 0.5;
/// How far a flank counts as moving towards the data, and the least curvature of a spot's cost, both
/// over that of a tip. On six bodies, doubling the first changed the mean error by 1%; the second
/// gave 7% less error at 0.2 than at 0.5, in 40% more time.
const FLANK: f64 = 0.5;
const LEAST_CURVATURE: f64 = 0.3;
/// A point supports the fit within this part of its patch's reach, which leaves out about one place
/// in 500 between random points, and this many times the RMS distance of the points.
const SUPPORTING_REACH: f64 = 0.6;
const SUPPORTING_ERRORS: f64 = 2.0;
/// The farthest spots from which the largest distance is sought, the steps of each search, and the
/// Newton steps that bring each back to the zero set.
const CLIMBERS: usize = 6;
const CLIMBING_STEPS: usize = 16;
const CORRECTIONS: usize = 4;
/// A point is on the zero set if the last of those is under this fraction of the climbing step.
const LANDED: f64 = 1e-3;

/// The Gauss–Newton model of one spot's cost: `curvature·δ² − 2·pull·δ`.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub point: Point,
    pub curvature: f64,
    pub pull: f64,
}

/// R, and `1 + L/ℓ²`, with the terms of R and of `L/ℓ²`.
pub(crate) struct ReverseCost {
    pub excess: f64,
    pub gap_factor: f64,
    pub terms: Vec<Term>,
    pub gap_terms: Vec<Term>,
    pub strays: Vec<Stray>,
}

/// A point of the zero set that is off the data: its e, and its part of R.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stray {
    pub point: Point,
    pub distance: f64,
    pub cost: f64,
}

/// Metric figures of the whole zero set.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ReverseFigures {
    pub rms: f64,
    pub largest: f64,
    /// The mean square, with what closes a gap counted as zero.
    pub closed_mean_square: f64,
    pub unsupported_share: f64,
    /// The largest local distance from the job's origin.
    pub reach: f64,
    /// The local area or volume inside.
    pub volume: f64,
}

/// A spot with its patch of the data.
struct Match {
    spot: Spot,
    /// The spot in metric coordinates.
    place: Point,
    disc: Disc,
    /// e.
    distance: f64,
}

/// A polynomial about a focus, beside the data.
struct Matcher<'a> {
    polynomial: &'a Polynomial,
    focus: Point,
    lengths: Point,
    support: &'a Support,
}

impl Job<'_> {
    fn matcher<'a>(&'a self, polynomial: &'a Polynomial, focus: Point) -> Matcher<'a> {
        Matcher { polynomial, focus, lengths: self.lengths, support: self.support() }
    }

    pub(crate) fn reverse_cost(
        &self,
        polynomial: &Polynomial,
        shape: Shape,
        focus: Point,
        fineness: Fineness,
    ) -> Result<ReverseCost> {
        let cover = Cover::new(polynomial, shape, self.lengths, fineness)?;
        let mut cost = ReverseCost {
            excess: 0.0,
            gap_factor: 1.0,
            terms: Vec::new(),
            gap_terms: Vec::new(),
            strays: Vec::new(),
        };
        for Match { spot, place, disc, distance } in
            self.matcher(polynomial, focus).matches(&cover.spots)?
        {
            // The points say nothing of the shape between them, to within the sag of a sharp bend.
            let excess = distance - disc.spacing * disc.spacing / SHARPEST_BEND;
            if excess <= 0.0 {
                continue;
            }
            // For a cost whose half has the slope `push` as the spot moves outwards.
            let term = |stiffness: f64, push: f64| Term {
                point: spot.point,
                curvature: spot.share * stiffness / (spot.slope * spot.slope),
                pull: spot.share * push / spot.slope,
            };
            if let Some(offset) = self.support().offset_in_gap(place, &disc) {
                let scaled = vector::scale(offset, 1.0 / GAP_LENGTH);
                cost.gap_factor += spot.share * vector::dot(scaled, scaled);
                if offset != [0.0; 3] {
                    let push = vector::dot(scaled, spot.normal) / GAP_LENGTH;
                    cost.gap_terms.push(term(GAP_LENGTH.powi(-2), push));
                }
                continue;
            }
            // Moving the flank of a horn brings it no nearer, but takes area away.
            let away = vector::unit(vector::sub(place, disc.point)).unwrap_or_default();
            let facing = vector::dot(away, spot.normal);
            let rate = facing + FLANK * (1.0 - facing.abs()) * vector::dot(away, disc.normal);
            let ratio = (excess / QUARTIC_LENGTH).powi(2);
            let part = spot.share * excess * excess * (1.0 + ratio);
            cost.excess += part;
            cost.strays.push(Stray { point: spot.point, distance: excess, cost: part });
            let stiffness = 1.0 + 2.0 * ratio;
            cost.terms.push(term(
                stiffness * (rate * rate).max(LEAST_CURVATURE),
                stiffness * rate * excess,
            ));
        }
        Ok(cost)
    }

    /// `forward_rms` is that of the metric distances from the points to the fit.
    pub(crate) fn reverse_figures(
        &self,
        polynomial: &Polynomial,
        shape: Shape,
        focus: Point,
        forward_rms: f64,
    ) -> Result<ReverseFigures> {
        let cover = Cover::new(polynomial, shape, self.lengths, Fineness::Fine)?;
        let matcher = self.matcher(polynomial, focus);
        let mut matches = matcher.matches(&cover.spots)?;
        let mut figures = ReverseFigures { volume: cover.volume, ..ReverseFigures::default() };
        let mut mean_square = 0.0;
        for Match { spot, place, disc, distance } in &matches {
            let square = spot.share * distance * distance;
            mean_square += square;
            if self.support().offset_in_gap(*place, disc).is_none() {
                figures.closed_mean_square += square;
            }
            let supported = SUPPORTING_REACH * disc.reach + SUPPORTING_ERRORS * forward_rms;
            if vector::distance(*place, disc.point) > supported {
                figures.unsupported_share += spot.share;
            }
            figures.reach = figures.reach.max(vector::norm(vector::add(spot.point, focus)));
        }
        figures.rms = mean_square.sqrt();
        figures.unsupported_share = figures.unsupported_share.min(1.0);

        // The tip of a horn lies between the lines of the cover.
        matches.sort_unstable_by(|a, b| b.distance.total_cmp(&a.distance));
        for start in matches.into_iter().take(CLIMBERS) {
            figures.largest = figures.largest.max(matcher.climb(start, shape)?);
        }
        Ok(figures)
    }
}

impl Matcher<'_> {
    fn to_metric(&self, point: Point) -> Point {
        std::array::from_fn(|k| (point[k] + self.focus[k]) * self.lengths[k])
    }

    fn to_local(&self, place: Point) -> Point {
        std::array::from_fn(|k| place[k] / self.lengths[k] - self.focus[k])
    }

    fn matches(&self, spots: &[Spot]) -> Result<Vec<Match>> {
        let nearest = |spot: &Spot| self.support.nearest(self.to_metric(spot.point), spot.normal);
        let discs: Vec<Disc> = spots.iter().map(nearest).collect();
        let frame = Frame::identity(self.polynomial.dimension())?;
        let tangents =
            self.polynomial.tangents(&frame, discs.iter().map(|disc| self.to_local(disc.point)));
        let matched = |((&spot, disc), (value, gradient)): ((&Spot, Disc), (f64, Point))| {
            let there = Spot::new(spot.point, gradient, self.lengths, 0.0);
            let cosine = there.map_or(0.0, |there| vector::dot(there.normal, spot.normal));
            let miss = there.map_or(0.0, |there| value.abs() / there.slope);
            let place = self.to_metric(spot.point);
            Match { spot, place, disc, distance: disc.distance(place, spot.normal, cosine, miss) }
        };
        Ok(spots.iter().zip(discs).zip(tangents).map(matched).collect())
    }

    /// The largest distance that is met by walking along the zero set, away from the data.
    fn climb(&self, mut best: Match, shape: Shape) -> Result<f64> {
        let mut length = 0.5 * best.distance;
        for _ in 0..CLIMBING_STEPS {
            let away = vector::without(vector::sub(best.place, best.disc.point), best.spot.normal);
            let Some(direction) = vector::unit(away) else { break };
            let landed = self.landed(vector::step(best.place, length, direction), LANDED * length);
            let counts = |spot: &Spot| shape.has_focus() || vector::norm(spot.point) < 1.0;
            let trial = self.matches(landed.filter(counts).as_slice())?.pop();
            match trial.filter(|trial| trial.distance > best.distance) {
                Some(trial) => {
                    best = trial;
                    length *= 1.5;
                }
                None => length *= 0.4,
            }
        }
        Ok(best.distance)
    }

    /// The point of the zero set that Newton's method reaches from a metric place.
    fn landed(&self, mut place: Point, tolerance: f64) -> Option<Spot> {
        for _ in 0..CORRECTIONS {
            let point = self.to_local(place);
            let (value, gradient) = self.polynomial.value_and_gradient(point);
            let spot = Spot::new(point, gradient, self.lengths, 0.0)?;
            place = vector::step(place, -value / spot.slope, spot.normal);
            if value.abs() <= tolerance * spot.slope {
                return Some(Spot { point: self.to_local(place), ..spot });
            }
        }
        None
    }
}
