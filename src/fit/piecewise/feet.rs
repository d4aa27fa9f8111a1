//! The foot of a point on a spline's zero set, by the corrector and predictor of `zeroset::foot`.

use crate::geometry::{Jet, Point, vector};
use crate::implicit::piecewise::spline::Spline;
use crate::zeroset::foot::{Goal, Linearization, Slide};

/// Evaluations of one walk. Nearly all end after two.
const ROUNDS: usize = 60;
/// The longest move, in the unit cube.
const STRIDE: f64 = 0.03;
/// A probe is on the zero set if it is off by less than this fraction of the distance. A walk ends
/// when the line to the point is within this angle of the normal. The distance is then right to
/// about its square.
const ANGLE: f64 = 0.02;
/// The relative change of the gradient on the way to the zero set that an estimate allows.
const NEARLY_LINEAR: f64 = 0.1;
/// A Newton step this short is rounding.
const ARRIVED: f64 = 1e-13;

#[derive(Clone, Copy, Debug)]
pub(super) struct Foot {
    pub point: Point,
    /// The outward unit normal.
    pub normal: Point,
    pub distance: f64,
}

/// The distance by one evaluation, if the function is nearly linear that far: to second order along
/// the gradient. It is right to about the square of `NEARLY_LINEAR`.
#[inline]
pub(super) fn estimate(spline: &Spline, point: Point) -> Option<f64> {
    let Jet { value, gradient, hessian } = spline.jet::<2>(point);
    let slope_squared = vector::dot(gradient, gradient);
    let step = value / slope_squared;
    let bend_squared: f64 = hessian.iter().map(|&row| vector::dot(row, row)).sum();
    let bend_along = vector::dot(gradient, vector::apply(&hessian, gradient)) / slope_squared;
    let distance = step.abs() * slope_squared.sqrt() * (1.0 + 0.5 * step * bend_along);
    (step * step * bend_squared <= NEARLY_LINEAR * NEARLY_LINEAR).then_some(distance)
}

/// The locally nearest point to `target` that a walk from `start` finds, if it finds the zero set.
#[inline]
pub(super) fn walk(spline: &Spline, target: Point, start: Point) -> Option<Foot> {
    let mut slide = Slide::new(Goal::Near(target));
    let mut normal = [0.0; 3];
    let mut probe = start;
    for _ in 0..ROUNDS {
        let jet = spline.jet::<1>(probe);
        let flat = Linearization::of_equation(jet.value, jet.gradient);
        let point = vector::add(probe, flat.step);
        let distance = vector::distance(point, target);
        if !distance.is_finite() {
            break;
        }

        // Correct, until the probe is on the zero set.
        let room = ANGLE * distance.min(STRIDE) + ARRIVED;
        if vector::dot(flat.step, flat.step) > room * room {
            probe = stride(probe, flat.step);
            continue;
        }

        // Slide, until the target lies along the normal.
        if slide.offer(point, distance, 0.0) {
            normal = flat.normals[0];
            let sideways = slide.aim_by_secant(&flat);
            if vector::dot(sideways, sideways) <= (ANGLE * distance + ARRIVED).powi(2) {
                break;
            }
        }
        probe = stride(slide.point, slide.next_move());
    }
    slide.cost.is_finite().then_some(Foot { point: slide.point, normal, distance: slide.cost })
}

#[inline]
fn stride(from: Point, by: Point) -> Point {
    let square = vector::dot(by, by);
    vector::step(from, if square > STRIDE * STRIDE { STRIDE / square.sqrt() } else { 1.0 }, by)
}
