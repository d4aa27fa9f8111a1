//! Finds the least minima of the squared distances with no guess from the caller.
//!
//! On a short arc or a few probed points, a cylinder, cone or torus has many local minima. So the
//! starts are many: those in closed form, the minima of simpler kinds, and a fit about each of a
//! set of directions spread over the hemisphere. The directions run a few steps on a few points,
//! and only the best of them go on. They are spared if the points leave room for only one minimum.

use std::f64::consts::SQRT_2;

use super::problem::{ScaledLoss, Weighted};
use super::ties::WIDEST_TIE;
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::kd_tree::KdTree;
use crate::fit::data::plane::TangentPlane;
use crate::geometry::{Point, complement, spread_direction, thinned, vector};
use crate::primitive::estimate::{Algebraic, Estimate, Minimum, Stop, starts};
use crate::primitive::{Primitive, PrimitiveKind};

/// How hard to search.
#[derive(Clone, Copy)]
pub(super) struct SearchEffort {
    directions: usize,
    /// For a torus, the axes near that of the nearest circle.
    ring_axes: usize,
    /// The trial axes that go on.
    survivors: usize,
    /// The steps of each start that goes on.
    steps: usize,
}

impl SearchEffort {
    /// For one of many subsets, any of which may give the answer.
    pub(super) const LIGHT: Self = Self { directions: 8, ring_axes: 0, survivors: 2, steps: 12 };

    /// Few points have the most minima, and cost the least. With these numbers, none of 650 random
    /// scans of 9 or 40 points, on a sixth of a turn or more, missed the optimum next to the truth.
    pub(super) fn full(points: usize) -> Self {
        if points <= HEAT_POINTS {
            Self { directions: 160, ring_axes: 160, survivors: 32, steps: 100 }
        } else {
            Self { directions: 48, ring_axes: 16, survivors: 8, steps: 60 }
        }
    }
}

/// The points and steps of each direction's first run.
const HEAT_POINTS: usize = 48;
const HEAT: Stop = Stop { steps: 5, gain: 1e-3 };
/// The points for the starts that go on.
const FINAL_POINTS: usize = 192;
/// They first run until a step promises little. One that is then left with this many times the
/// least cost is dropped: wrong minima have large residuals, and so are the slowest to settle.
const ROUGH_GAIN: f64 = 1e-3;
const HOPELESS_COST: f64 = 10.0;
const FINAL_GAIN: f64 = 1e-7;
/// No trial axis is needed if the second misfit is this many times the RMS distance, or than a
/// distance at which misfits are blurred; and if there are two points for each term of a cyclide.
const ALONE: f64 = 10.0;
const LEAST_ALONE_RMS: f64 = 1e-5;
const FEWEST_ALONE: usize = 28;
/// Costs below this are those of exact points, and tell nothing by their ratio.
const EXACT_COST: f64 = 1e-20;
/// Two minima are taken for one if their costs differ by less than this part, and their axes by
/// less than this many radians.
const SAME_COST: f64 = 1e-4;
const SAME_AXIS: f64 = 0.1;
/// The neighbours that give a point its tangent plane.
const NEIGHBOURS: usize = 8;

/// Distinct minima on some of the points, least first. `simpler` holds estimates of other kinds.
pub(super) fn search(
    kind: PrimitiveKind,
    dimension: usize,
    points: &[Weighted],
    simpler: &[Estimate],
    effort: SearchEffort,
    control: &Control,
) -> Result<Vec<Minimum>> {
    let points = &thinned(points, FINAL_POINTS);
    let run = |entrants: Vec<Estimate>, gain: f64| {
        let mut found = minima(entrants, points, Stop { steps: effort.steps, gain }, control)?;
        found.retain(|minimum| minimum.estimate.primitive().is_ok());
        Ok(found)
    };

    // The starts that follow from the points.
    let mut entrants = closed_forms(kind, dimension, points);
    entrants.extend(simpler.iter().filter_map(|estimate| starts::promoted(estimate, kind)));
    if has_free_axis(kind) {
        entrants.extend(from_normals(kind, points, control)?);
    }
    let mut found: Vec<Minimum> = run(entrants, ROUGH_GAIN)?;

    // The starts about trial axes.
    if has_free_axis(kind) && !found.first().is_some_and(|best| is_alone(kind, points, best)) {
        let few = &thinned(points, HEAT_POINTS);
        let direction = |index| spread_direction(3, index, 2 * effort.directions);
        let mut trials: Vec<_> =
            (0..effort.directions).filter_map(|k| starts::along(kind, few, direction(k))).collect();
        if kind == PrimitiveKind::Torus {
            trials.extend(near_ring(few, effort.ring_axes));
        }
        let heats = minima(trials, few, HEAT, control)?;
        let survivors = heats.iter().take(effort.survivors).map(|minimum| minimum.estimate);
        found.extend(run(survivors.collect(), ROUGH_GAIN)?);
    }

    run(contenders(&ranked(found), points.len()), FINAL_GAIN)
}

/// Of minima that are ranked, those that could still become the least, or tie with it.
fn contenders(minima: &[Minimum], points: usize) -> Vec<Estimate> {
    let ratio = if points < FEWEST_ALONE { WIDEST_TIE } else { HOPELESS_COST };
    let close = |minimum: &&Minimum| minimum.cost <= ratio * minima[0].cost.max(EXACT_COST);
    minima.iter().take_while(close).map(|minimum| minimum.estimate).collect()
}

/// Whether every surface of the kind that is as near to the points is nearly this one. Cylinders
/// and cones are quadrics, and tori are cyclides, so it is enough that this holds of that family.
fn is_alone(kind: PrimitiveKind, points: &[Weighted], best: &Minimum) -> bool {
    if points.len() < FEWEST_ALONE {
        return false;
    }
    let second = match kind {
        PrimitiveKind::Torus => Algebraic::<3, 14>::second_misfit(points),
        _ => Algebraic::<3, 10>::second_misfit(points),
    };
    let total: f64 = points.iter().map(|entry| entry.1).sum();
    second > ALONE * (best.cost / total).sqrt().max(LEAST_ALONE_RMS)
}

/// Tori whose axes are near that of the nearest circle. The axis of a thin ring must be known to
/// about the radius of its tube, which is closer than directions over the hemisphere come.
fn near_ring(points: &[Weighted], count: usize) -> Vec<Estimate> {
    let circle = starts::circle(3, points, starts::normal(3, points));
    let Some(ring) = circle.and_then(|it| it.primitive().ok()) else { return Vec::new() };
    let tube = points.iter().map(|entry| ring.distance(entry.0)).fold(0.0, f64::max);
    let [first, second] = complement(ring.axis);
    let mut random = fastrand::Rng::with_seed(0);
    let mut jolted = |vector: Point, reach: f64| {
        let [a, b] = [(); 2].map(|()| reach * (2.0 * random.f64() - 1.0));
        vector::step(vector::step(vector, a, first), b, second)
    };
    let start = |_| {
        let axis = vector::unit(jolted(ring.axis, tube / ring.radius))?;
        starts::about(PrimitiveKind::Torus, points, jolted(ring.origin, tube), axis)
    };
    (0..count).filter_map(start).collect()
}

/// Whether the kind is a surface whose axis no closed form gives reliably.
pub(super) fn has_free_axis(kind: PrimitiveKind) -> bool {
    matches!(kind, PrimitiveKind::Cylinder | PrimitiveKind::Cone | PrimitiveKind::Torus)
}

fn minima(
    entrants: impl IntoIterator<Item = Estimate>,
    points: &[Weighted],
    stop: Stop,
    control: &Control,
) -> Result<Vec<Minimum>> {
    let run = |start| ScaledLoss::SQUARED.minimize(start, points, stop, control);
    Ok(ranked(entrants.into_iter().map(run).collect::<Result<_>>()?))
}

/// The distinct ones of finite cost, least first.
pub(super) fn ranked(mut minima: Vec<Minimum>) -> Vec<Minimum> {
    minima.retain(|minimum| minimum.cost.is_finite());
    minima.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut distinct: Vec<(Minimum, Point)> = Vec::new();
    for next in minima {
        let shape = next.estimate.primitive().ok();
        let axis = shape.and_then(|shape| shape.axis()).unwrap_or_default();
        let same = |(kept, kept_axis): &(Minimum, Point)| {
            next.cost - kept.cost <= SAME_COST * kept.cost + EXACT_COST
                && vector::norm(vector::cross(axis, *kept_axis)) < SAME_AXIS
        };
        if !distinct.iter().any(same) {
            distinct.push((next, axis));
        }
    }
    distinct.into_iter().map(|entry| entry.0).collect()
}

/// The algebraic fit, and fits along the principal axes of the points.
fn closed_forms(kind: PrimitiveKind, dimension: usize, points: &[Weighted]) -> Vec<Estimate> {
    use PrimitiveKind::*;
    let middle = starts::centroid(points);
    let (axes, spreads) = principal_frame(dimension, points);
    let [long, short, normal] = axes;
    let flat = |along: Point| starts::flat(kind, dimension, middle, along, normal);
    let found = match kind {
        Plane | Line => vec![Some(flat(long))],
        Sphere => vec![starts::sphere(points), Some(flat(long))],
        Circle if dimension == 2 => vec![starts::circle(2, points, normal), Some(flat(long))],
        Circle => {
            let about = [normal, short].map(|axis| starts::circle(3, points, axis));
            [about.to_vec(), vec![Some(flat(long))]].concat()
        }
        Ellipse => {
            // Points spread evenly round an ellipse have 1/√2 of its semi-axes for their spreads.
            let sizes = [SQRT_2 * spreads[0], SQRT_2 * spreads[1], 0.0];
            let round = Primitive::from_triples(kind, 2, [middle, long, sizes]).ok();
            let circle = starts::circle(2, points, normal);
            let oval = circle.and_then(|circle| starts::promoted(&circle, kind));
            vec![starts::conic(points), round.map(Estimate::Ellipse), oval]
        }
        Cylinder | Cone | Torus => {
            let about = axes.map(|axis| starts::along(kind, points, axis));
            [about.to_vec(), vec![Some(flat(long)), Some(flat(short))]].concat()
        }
    };
    found.into_iter().flatten().collect()
}

/// The directions of greatest and of middle spread and the normal, and the first two spreads. In
/// the plane the second direction is the normal.
fn principal_frame(dimension: usize, points: &[Weighted]) -> ([Point; 3], [f64; 2]) {
    let middle = starts::centroid(points);
    let normal = starts::normal(dimension, points);
    let [first, second] =
        if dimension == 2 { [[normal[1], -normal[0], 0.0], normal] } else { complement(normal) };
    let total: f64 = points.iter().map(|entry| entry.1).sum();
    let moment = |a: Point, b: Point| {
        let term = |&(point, weight): &Weighted| {
            let offset = vector::sub(point, middle);
            weight * vector::dot(a, offset) * vector::dot(b, offset)
        };
        points.iter().map(term).sum::<f64>() / total
    };
    let angle =
        0.5 * (2.0 * moment(first, second)).atan2(moment(first, first) - moment(second, second));
    let (sin, cos) = angle.sin_cos();
    let long = vector::step(vector::scale(first, cos), sin, second);
    let short = vector::step(vector::scale(first, -sin), cos, second);
    let spreads = [long, short].map(|axis| moment(axis, axis).sqrt());
    ([long, short, if dimension == 2 { short } else { normal }], spreads)
}

/// Starts from the normals of the nearest quadric, of the nearest cyclide, and of neighbourhoods.
fn from_normals(
    kind: PrimitiveKind,
    points: &[Weighted],
    control: &Control,
) -> Result<Vec<Estimate>> {
    fn algebraic<const N: usize>(points: &[Weighted]) -> Vec<Point> {
        let function = Algebraic::<3, N>::fit(points);
        let normal = |at: &Weighted| vector::unit(function.value_and_gradient(at.0).1);
        points.iter().map(|at| normal(at).unwrap_or_default()).collect()
    }
    let mut fields = vec![algebraic::<10>(points)];
    if kind == PrimitiveKind::Torus {
        fields.push(algebraic::<14>(points));
    }
    if points.len() > 3 * NEIGHBOURS {
        fields.push(tangent_planes(points, control)?.iter().map(|plane| plane.normal).collect());
    }
    Ok(fields.iter().filter_map(|normals| starts::from_normals(kind, points, normals)).collect())
}

/// For each point, the plane through it and its neighbours.
pub(super) fn tangent_planes(points: &[Weighted], control: &Control) -> Result<Vec<TangentPlane>> {
    let places: Vec<_> = points.iter().map(|entry| entry.0).collect();
    KdTree::new(&places, control)?.map_neighbourhoods(NEIGHBOURS, control, |own, nearest| {
        let others = nearest.iter().map(|near| places[near.1 as usize]);
        TangentPlane::through(3, others.chain([places[own]]))
    })
}
