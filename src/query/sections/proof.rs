//! Proofs that a pair of cells holds no curve, or one simple arc.
//!
//! *No curve.* A direction separates the two surfaces.
//!
//! *One arc.* Map the widened cells to `d ∈ [−1, 1]⁴`, and write `F(d) = F₀ + J·d + r`. Leave out
//! the column `k` of `J` that the curve runs along most, and let `Y` be the inverse of the rest.
//! Row `i` of `Y·F = 0` then says that every zero lies in the tube
//!
//! ```text
//! dᵢ = offsetᵢ + slopeᵢ·dₖ ± thicknessᵢ,        thicknessᵢ ≥ |Yᵢ·r|
//! ```
//!
//! If `‖I − Y·∂F/∂d‖∞ < 1` over the three other columns, each `dₖ` has at most one zero. Where the
//! tube is inside the box it has one, by the Poincaré-Miranda theorem. This is Krawczyk's test with
//! a parameter (Neumaier, *Interval methods for systems of equations*, chapter 5).

use std::rc::Rc;

use super::cell::{Cell, Flat, WIDENING};
use super::level::{Level, Ramp};
use super::pair::{Other, Pair, Site, cofactors, inverse_without, joined};
use crate::geometry::vector::{self, cross, dot, norm};
use crate::geometry::{Interval, Point, from_fn};

/// The cell itself, within its widened box.
const CORE: f64 = 1.0 / WIDENING;
/// An arc must go on this far past its cell, so that tracing it gets into the next one.
const OVERLAP: f64 = 0.03;
/// The largest `‖I − Y·∂F/∂d‖` accepted. What it lacks of one covers the rounding of the test.
const CONTRACTION: f64 = 0.9;
/// The most that the derivative along the arc's own parameter may vary, over its length. The proof
/// does not need this, but a cubic must follow the arc well enough to show where it meets a border.
const MOST_BEND: f64 = 0.4;
/// `Y` magnifies the rounding of the test itself by no more than this many units in the last place.
const TEST_ROUNDING: f64 = 16.0 * f64::EPSILON;

/// A cell of each surface. An implicit model has none.
#[derive(Clone)]
pub(super) struct Cells {
    pub first: Rc<Cell>,
    pub second: Option<Rc<Cell>>,
}

impl Cells {
    pub fn middle(&self) -> Site {
        joined(self.first.middle, self.second.as_ref().map_or([0.5; 2], |cell| cell.middle))
    }

    pub fn half(&self) -> Site {
        joined(self.first.half, self.second.as_ref().map_or([0.25; 2], |cell| cell.half))
    }

    pub fn size(&self) -> f64 {
        self.first.size().max(self.second.as_ref().map_or(0.0, |cell| cell.size()))
    }

    pub fn flats(&self) -> impl Iterator<Item = &Flat> {
        [Some(&self.first), self.second.as_ref()].into_iter().flatten().flat_map(|cell| &cell.flat)
    }
}

#[allow(clippy::large_enum_variant, reason = "a verdict is matched at once, and never stored")]
pub(super) enum PairTopology {
    Empty,
    Arc(Leaf),
    /// With the sine of the angle between the surfaces, roughly.
    Undecided(f64),
}

/// A box of parameters with at most one zero for each value of `axis`.
#[derive(Clone, Copy)]
pub(super) struct Leaf {
    pub middle: Site,
    pub half: Site,
    pub axis: usize,
    /// The values of `axis` for which there is a zero.
    pub proven: Interval,
    /// Those of them at which the zero can be in the cell itself.
    pub core: Interval,
    tube: Tube,
}

impl Leaf {
    pub fn contains(&self, site: Site) -> bool {
        (0..4).all(|k| (site[k] - self.middle[k]).abs() <= self.half[k])
    }

    /// The middle of the tube where `axis` has this value.
    pub fn guess(&self, value: f64) -> Site {
        let along = (value - self.middle[self.axis]) / self.half[self.axis];
        from_fn(|k| {
            self.middle[k] + self.half[k] * (self.tube.offsets[k] + self.tube.slopes[k] * along)
        })
    }
}

#[derive(Clone, Copy, Default)]
struct Tube {
    axis: usize,
    offsets: Site,
    slopes: Site,
    thickness: Site,
    contraction: f64,
    /// Whether the arc is nearly straight.
    is_gentle: bool,
}

impl Tube {
    /// The `dₖ` at which the middle of the tube is within `room(thickness)` of 0 on every axis.
    fn range(&self, room: impl Fn(f64) -> f64) -> Interval {
        let mut range = Interval { lower: -1.0, upper: 1.0 };
        for k in 0..4 {
            let room = room(self.thickness[k]);
            let low = -room - self.offsets[k];
            let high = room - self.offsets[k];
            let slope = self.slopes[k];
            if room < 0.0 || (slope == 0.0 && (low > 0.0 || high < 0.0)) {
                return Interval { lower: 1.0, upper: -1.0 };
            }
            if slope != 0.0 {
                let allowed = Interval::between(low / slope, high / slope);
                range.lower = range.lower.max(allowed.lower);
                range.upper = range.upper.min(allowed.upper);
            }
        }
        range
    }
}

pub(super) fn judge(pair: &Pair, cells: &Cells) -> PairTopology {
    let margin = 2.0 * pair.noise + pair.options.gap;
    let Some(first) = &cells.first.flat else { return PairTopology::Undecided(1.0) };
    let (normal, tube) = match (pair.second, &cells.second) {
        (Other::Span(span), Some(cell)) => {
            let Some(second) = &cell.flat else { return PairTopology::Undecided(1.0) };
            if are_apart(first, second, margin) {
                return PairTopology::Empty;
            }
            let widened = || Some([cells.first.widened(pair.first)?, cell.widened(span)?]);
            let flats = may_be_simple(first, second).then(widened).flatten();
            (second.normal(), flats.map(|flats| tube_of_spans(flats, pair.noise)))
        }
        (Other::Level(level), _) => match level.ramp(first, margin) {
            Ramp::NoZero => return PairTopology::Empty,
            Ramp::Unknown => return PairTopology::Undecided(1.0),
            Ramp::Linear { value, gradient, slack, .. } => {
                if value.abs() > first.reach(gradient) + slack + margin * norm(gradient) {
                    return PairTopology::Empty;
                }
                let widened = cells.first.widened(pair.first);
                let normal = vector::unit(gradient).unwrap_or_default();
                (normal, widened.and_then(|flat| tube_of_level(flat, level, pair.noise)))
            }
        },
        (Other::Span(_), None) => unreachable!("a span has a cell"),
    };
    tube.and_then(|tube| conclude(tube, cells, pair.options.gap))
        .unwrap_or_else(|| PairTopology::Undecided(norm(cross(first.normal(), normal))))
}

/// Whether one of the usual axes of two parallelograms separates them by more than `margin`.
fn are_apart(a: &Flat, b: &Flat, margin: f64) -> bool {
    let offset = vector::sub(a.centre, b.centre);
    let separates = |direction: Point| {
        let clearance = dot(direction, offset).abs() - a.reach(direction) - b.reach(direction);
        clearance > 0.0 && clearance > margin * norm(direction)
    };
    let beside = |flat: &Flat| flat.along.iter().any(|&edge| separates(cross(edge, flat.normal())));
    separates(a.normal())
        || separates(b.normal())
        || a.along.iter().any(|&u| b.along.iter().any(|&s| separates(cross(u, s))))
        || beside(a)
        || beside(b)
        || separates(offset)
}

/// Whether the surfaces bend by less than the angle between them. If not, no proof is tried.
fn may_be_simple(a: &Flat, b: &Flat) -> bool {
    let sine = norm(cross(a.normal(), b.normal()));
    a.rest[2] + b.rest[2] < 0.25 * sine * a.radius().max(b.radius())
}

fn is_gentle(flat: &Flat, axis: usize) -> bool {
    norm(flat.bends[axis]) <= MOST_BEND * norm(flat.along[axis])
}

fn tube_of_spans([a, b]: [&Flat; 2], noise: f64) -> Tube {
    let [s, t] = from_fn(|k| vector::scale(b.along[k], -1.0));
    let columns = [a.along[0], a.along[1], s, t];
    let kernel = cofactors(&columns);
    let axis =
        (0..4).fold(0, |best, k| if kernel[k].abs() > kernel[best].abs() { k } else { best });
    let offset = vector::sub(a.centre, b.centre);

    // The remainders of the three columns that are solved for add up in the norm.
    let total_bend = |flat: &Flat, first_axis: usize| {
        let solved = (0..2).filter(|k| first_axis + k != axis);
        solved.fold([0.0; 3], |sum, k| vector::add(sum, flat.bends[k]))
    };
    let bends = [total_bend(a, 0), total_bend(b, 2)];
    let rounding = TEST_ROUNDING * columns.iter().map(|&column| norm(column)).sum::<f64>();

    let mut tube = Tube { axis, slopes: from_fn(|k| kernel[k] / kernel[axis]), ..Tube::default() };
    tube.is_gentle = is_gentle([a, b][axis / 2], axis % 2);
    for (k, row) in inverse_without(&columns, axis) {
        let length = norm(row);
        tube.offsets[k] = -dot(row, offset);
        tube.thickness[k] =
            a.bound(row, a.rest) + b.bound(row, b.rest) + length * (noise + rounding);
        let contraction = a.bound(row, bends[0]) + b.bound(row, bends[1]) + length * rounding;
        tube.contraction = tube.contraction.max(contraction);
    }
    tube
}

/// The same for the one equation `f(A) = 0`.
fn tube_of_level(flat: &Flat, level: &Level, noise: f64) -> Option<Tube> {
    let Ramp::Linear { value, gradient, slack, bend } = level.ramp(flat, noise) else {
        return None;
    };
    let rates = flat.along.map(|slope| dot(gradient, slope));
    let solved = usize::from(rates[1].abs() > rates[0].abs());
    let axis = 1 - solved;
    let rate = rates[solved];
    let speed = norm(flat.along[solved]) + norm(flat.bends[solved]);

    let mut tube = Tube { axis, is_gentle: is_gentle(flat, axis), ..Tube::default() };
    tube.slopes[axis] = 1.0;
    tube.slopes[solved] = -rates[axis] / rate;
    tube.offsets[solved] = -value / rate;
    tube.thickness[solved] =
        (flat.bound(gradient, flat.rest) + slack + noise * norm(gradient)) / rate.abs();
    tube.contraction = (flat.bound(gradient, flat.bends[solved]) + bend * speed) / rate.abs();
    Some(tube)
}

fn conclude(tube: Tube, cells: &Cells, gap: f64) -> Option<PairTopology> {
    if !(0..4).all(|k| (tube.offsets[k] + tube.slopes[k] + tube.thickness[k]).is_finite()) {
        return None;
    }
    let is_unique = tube.contraction < CONTRACTION;
    let core = tube.range(|thickness| CORE + thickness);
    if core.lower > core.upper {
        // Surfaces that might be parallel here could still touch across the gap.
        return (is_unique || gap == 0.0).then_some(PairTopology::Empty);
    }
    let proven = tube.range(|thickness| 1.0 - thickness);
    let goes_on = proven.lower <= core.lower - OVERLAP && proven.upper >= core.upper + OVERLAP;
    if !(is_unique && goes_on && tube.is_gentle) {
        return None;
    }
    let middle = cells.middle();
    let half = cells.half().map(|half| WIDENING * half);
    let axis = tube.axis;
    let placed = |range: Interval| range * half[axis] + Interval::at(middle[axis]);
    Some(PairTopology::Arc(Leaf {
        middle,
        half,
        axis,
        proven: placed(proven),
        core: placed(core),
        tube,
    }))
}
