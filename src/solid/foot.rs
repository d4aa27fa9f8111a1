//! The nearest point of a span, by branch and bound on the squared distance in Bernstein form.
//!
//! For a span `X/w` and a point p, the squared distance is `f = N/C` with `N = |X − p·w|²` and
//! `C = w²`. The ratios of their coefficients bound f between some λ₀ and λ₁. The set where `f ≤ λ`
//! is that where `g = N − λ·C ≤ 0`, and g is linear in λ. So if g is monotone along a parameter for
//! both λ₀ and λ₁, the minimum is on a side of the box; and if it is convex for both, there is one
//! local minimum, which Newton's method finds. Other boxes are halved.

use std::array::from_fn;
use std::collections::VecDeque;

use super::net::{ControlNet, Rectangle, UNIT_SQUARE, halves, within};
use super::span::Span;
use crate::geometry::{Point, vector};
use crate::poly::binomials;

/// Halvings for one span. Only a whole curve of nearly equal minima, askew to the parameters,
/// needs more; the boxes that remain are then each searched by Newton's method.
const MOST_HALVINGS: usize = 200;
/// Every so many halvings a box is searched anyway, to have a bound where no box is convex.
const HALVINGS_PER_SEARCH: usize = 8;
const NEWTON_STEPS: usize = 40;
/// After a step this short in local parameters, the error is its square.
const LAST_STEP: f64 = 1e-8;
/// The rounding of a coefficient of N, relative to the largest.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// A point of a span, by its local parameters, and its distance.
#[derive(Clone, Copy, Debug)]
pub(super) struct SpanFoot {
    pub local: [f64; 2],
    pub distance: f64,
}

/// What a box's coefficients tell about the minimum in it.
enum Verdict {
    /// It is on the side where this axis is at this end.
    OnSide {
        axis: usize,
        end: usize,
    },
    Single,
    /// Nothing yet. The bounds gain most by halving this axis.
    Halve(usize),
}

/// The nearest of those local minima of the distance that are `wanted` and nearer than `limit`.
///
/// `wanted` is asked about rectangles of local parameters, and must accept one that holds a wanted
/// point. A point is a rectangle of no size. Distances closer than `noise` are not told apart.
pub(super) fn nearest_on_span(
    span: &Span,
    point: Point,
    mut limit: f64,
    noise: f64,
    wanted: impl Fn(&Rectangle) -> bool,
) -> Option<SpanFoot> {
    let mut best = None;
    let mut halvings = 0;
    let mut rounding = 0.0;
    let mut next = Some((squared_distance(span, point), UNIT_SQUARE));
    let mut pending = VecDeque::new();
    while let Some((net, window)) = next.take().or_else(|| pending.pop_front()) {
        let [least, most] = net.range(|[n, c]| n / c);
        rounding = f64::max(rounding, ROUNDING * most);
        let lower = (least - rounding).max(0.0).sqrt();
        if lower >= limit - noise.min(0.5 * limit) {
            continue;
        }
        let level = most - least <= 2.0 * (noise * lower + rounding);
        let settled = level || halvings == MOST_HALVINGS;
        match if settled { Verdict::Single } else { judge(&net, [least, most]) } {
            Verdict::OnSide { axis, end } => {
                let mut side = window;
                side[axis] = [window[axis][end]; 2];
                next = Some((net.side(axis, end), side));
                continue;
            }
            Verdict::Halve(_) if !wanted(&window) => continue,
            Verdict::Halve(axis) => {
                pending.extend(net.split(axis, 0.5).into_iter().zip(halves(&window, axis)));
                halvings += 1;
                if halvings % HALVINGS_PER_SEARCH != 0 {
                    continue;
                }
            }
            Verdict::Single => {}
        }
        let foot = descend(span, point, &window);
        if foot.distance < limit && wanted(&foot.local.map(|x| [x, x])) {
            limit = foot.distance;
            best = Some(foot);
        }
    }
    best
}

/// The coefficients of N and C. Scaled by binomials, Bernstein polynomials multiply as powers do.
fn squared_distance(span: &Span, point: Point) -> ControlNet<2> {
    let [p, q] = span.net.degree;
    let [rows, columns] = [binomials(p), binomials(q)];
    let width = 2 * q + 1;
    let mut terms = Vec::with_capacity(span.net.entries.len());
    for (i, row) in span.net.entries.chunks_exact(q + 1).enumerate() {
        for (j, &[x, y, z, w]) in row.iter().enumerate() {
            let factor = rows[i] * columns[j];
            let offset = vector::scale(vector::step([x, y, z], -w, point), factor);
            terms.push((i * width + j, offset, w * factor));
        }
    }
    let mut entries = vec![[0.0; 2]; (2 * p + 1) * width];
    for (k, &(place, offset, w)) in terms.iter().enumerate() {
        entries[2 * place][0] += vector::dot(offset, offset);
        entries[2 * place][1] += w * w;
        let doubled = vector::scale(offset, 2.0);
        for &(other_place, other_offset, other_w) in &terms[..k] {
            let entry = &mut entries[place + other_place];
            entry[0] += vector::dot(doubled, other_offset);
            entry[1] += 2.0 * w * other_w;
        }
    }
    let columns = binomials(2 * q);
    for (row, outer) in entries.chunks_exact_mut(width).zip(binomials(2 * p)) {
        for (entry, inner) in row.iter_mut().zip(&columns) {
            let factor = (outer * inner).recip();
            *entry = entry.map(|value| value * factor);
        }
    }
    ControlNet { degree: [2 * p, 2 * q], entries }
}

fn judge(net: &ControlNet<2>, levels: [f64; 2]) -> Verdict {
    let range = |derivative: &ControlNet<2>| {
        let [a, b] = levels.map(|level| derivative.range(|[n, c]| n - level * c));
        [a[0].min(b[0]), a[1].max(b[1])]
    };
    let magnitude = |[least, most]: [f64; 2]| most.max(-least);

    let slopes = [0, 1].map(|axis| (net.degree[axis] > 0).then(|| net.derivative(axis)));
    for (axis, slope) in slopes.iter().enumerate() {
        match slope.as_ref().map(range) {
            Some([least, _]) if least >= 0.0 => return Verdict::OnSide { axis, end: 0 },
            Some([_, most]) if most <= 0.0 => return Verdict::OnSide { axis, end: 1 },
            _ => {}
        }
    }
    let bends =
        [0, 1].map(|axis| slopes[axis].as_ref().map(|slope| range(&slope.derivative(axis))));
    let convex = match (bends, &slopes[0]) {
        ([Some(ss), Some(tt)], Some(slope)) => {
            ss[0] > 0.0 && ss[0] * tt[0] > magnitude(range(&slope.derivative(1))).powi(2)
        }
        _ => bends.iter().flatten().all(|bend| bend[0] > 0.0),
    };
    let [along_s, along_t] = bends.map(|bend| bend.map_or(-1.0, magnitude));
    if convex { Verdict::Single } else { Verdict::Halve(usize::from(along_t > along_s)) }
}

/// Newton's method for the least distance within a window, from its middle.
fn descend(span: &Span, point: Point, window: &Rectangle) -> SpanFoot {
    let free = window.map(|[lower, upper]| lower < upper);
    let free = [0, 1].map(|k| free[k] && span.net.degree[k] > 0);
    let mut local = within(window, [0.5; 2]);
    let mut best = SpanFoot { local, distance: f64::INFINITY };
    for _ in 0..NEWTON_STEPS {
        let (tangents, seconds) = span.second_order(local);
        let offset = vector::sub(tangents.point, point);
        let distance = vector::norm(offset);
        let stride = (local[0] - best.local[0]).abs().max((local[1] - best.local[1]).abs());
        // Near the minimum, rounding hides the gain of a good step.
        if distance > best.distance && stride > LAST_STEP.sqrt() {
            local = from_fn(|k| local[k].midpoint(best.local[k]));
            continue;
        }
        best = SpanFoot { local, distance };

        // The Hessian as [ss, st, tt], or where that is not definite its Gauss–Newton part.
        let along: [Point; 2] = from_fn(|k| if free[k] { tangents.along[k] } else { [0.0; 3] });
        let gradient = along.map(|tangent| vector::dot(tangent, offset));
        let pairs = [[0, 0], [0, 1], [1, 1]];
        let metric = pairs.map(|[a, b]| vector::dot(along[a], along[b]));
        let hessian: [f64; 3] = from_fn(|k| match pairs[k] {
            [a, b] if free[a] && free[b] => metric[k] + vector::dot(seconds[k], offset),
            [a, b] => f64::from(a == b),
        });
        let definite = hessian[0] > 0.0 && hessian[0] * hessian[2] > hessian[1].powi(2);
        let room = from_fn(|k| window[k].map(|end| end - local[k]));
        let step = least_in_box(gradient, if definite { hessian } else { metric }, &room);
        local = from_fn(|k| (local[k] + step[k]).clamp(window[k][0], window[k][1]));
        if step[0].abs().max(step[1].abs()) <= LAST_STEP {
            return SpanFoot { local, distance: vector::distance(span.point(local), point) };
        }
    }
    best
}

/// The x in a box that minimizes `g·x + xᵀHx/2`, for a semidefinite H.
fn least_in_box(g: [f64; 2], [ss, st, tt]: [f64; 3], room: &Rectangle) -> [f64; 2] {
    let determinant = ss * tt - st * st;
    let inner = [(st * g[1] - tt * g[0]) / determinant, (st * g[0] - ss * g[1]) / determinant];
    if determinant > 0.0 && (0..2).all(|k| room[k][0] <= inner[k] && inner[k] <= room[k][1]) {
        return inner;
    }
    // Otherwise it is on a side.
    let value =
        |[s, t]: [f64; 2]| g[0] * s + g[1] * t + 0.5 * (ss * s * s + tt * t * t) + st * s * t;
    let mut best = [0.0; 2];
    for (axis, curvature) in [ss, tt].into_iter().enumerate() {
        for fixed in room[1 - axis] {
            let mut x = [fixed; 2];
            let unbounded = if curvature > 0.0 { -(g[axis] + st * fixed) / curvature } else { 0.0 };
            x[axis] = unbounded.clamp(room[axis][0], room[axis][1]);
            if value(x) < value(best) {
                best = x;
            }
        }
    }
    best
}
