//! The nearest point of a span, by branch and bound on the squared distance in Bernstein form.
//!
//! For a span `X/w` and a point p, the squared distance is `f = N/C` with `N = |X − p·w|²` and
//! `C = w²`. The ratios of their coefficients bound f between some λ₀ and λ₁. The set where `f ≤ λ`
//! is that where `g = N − λ·C ≤ 0`, and g is linear in λ. So if g is monotone along a parameter for
//! both λ₀ and λ₁, the minimum is on a side of the box; and if it is convex for both, there is one
//! local minimum, which `solve::nearest` finds. Other boxes are halved.

use std::collections::VecDeque;

use super::span::Span;
use crate::geometry::{Bounds, Interval, Point, vector};
use crate::poly::bernstein::{Degrees, Net};
use crate::poly::binomials;
use crate::solve::nearest::{LocalMinimum, local_minimum};

/// Halvings for one span. Only a whole curve of nearly equal minima, askew to the parameters,
/// needs more; the boxes that remain are then each searched by Newton's method.
const MOST_HALVINGS: usize = 200;
/// Every so many halvings a box is searched anyway, to have a bound where no box is convex.
const HALVINGS_PER_SEARCH: usize = 8;
/// The rounding of a coefficient of N, relative to the largest.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// The coefficients of N and C.
type SquaredDistance = Net<[f64; 2], 2>;

/// What a box's coefficients tell about the minimum in it.
enum MinimumPlace {
    /// It is on the side where this axis is at its lower or upper end.
    OnSide {
        axis: usize,
        upper: bool,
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
    wanted: impl Fn(&Bounds<2>) -> bool,
) -> Option<LocalMinimum> {
    let mut best = None;
    let mut halvings = 0;
    let mut rounding = 0.0;
    let mut next = Some((squared_distance(span, point), Bounds::UNIT));
    let mut pending = VecDeque::new();
    while let Some((net, window)) = next.take().or_else(|| pending.pop_front()) {
        let Interval { lower: least, upper: most } = net.range(|[n, c]| n / c);
        rounding = f64::max(rounding, ROUNDING * most);
        let lower = (least - rounding).max(0.0).sqrt();
        if lower >= limit - noise.min(0.5 * limit) {
            continue;
        }
        let level = most - least <= 2.0 * (noise * lower + rounding);
        let settled = level || halvings == MOST_HALVINGS;
        match if settled { MinimumPlace::Single } else { judge(&net, [least, most]) } {
            MinimumPlace::OnSide { axis, upper } => {
                next = Some((net.face(axis, upper), window.face(axis, upper)));
                continue;
            }
            MinimumPlace::Halve(_) if !wanted(&window) => continue,
            MinimumPlace::Halve(axis) => {
                pending.extend(net.split(axis, 0.5).into_iter().zip(window.halves(axis)));
                halvings += 1;
                if halvings % HALVINGS_PER_SEARCH != 0 {
                    continue;
                }
            }
            MinimumPlace::Single => {}
        }
        let foot = local_minimum(&span.net, point, &window, window.site([0.5; 2]));
        if foot.distance < limit && wanted(&Bounds::at(foot.at)) {
            limit = foot.distance;
            best = Some(foot);
        }
    }
    best
}

/// Scaled by binomials, Bernstein polynomials multiply as powers do. A square needs each pair of
/// terms only once, which is half the work of [`Net::times`], and most of a query's.
fn squared_distance(span: &Span, point: Point) -> SquaredDistance {
    let [p, q] = span.net.degrees.0;
    let degrees = Degrees([2 * p, 2 * q]);
    let width = degrees.stride(1);

    // Each term of `X − p·w` and of w, with its place in the square.
    let along_row = binomials(p);
    let mut terms = Vec::with_capacity(span.net.values.len());
    for (j, (row, outer)) in span.net.values.chunks_exact(p + 1).zip(binomials(q)).enumerate() {
        for (i, &[x, y, z, w]) in row.iter().enumerate() {
            let factor = outer * along_row[i];
            let offset = vector::scale(vector::step([x, y, z], -w, point), factor);
            terms.push((j * width + i, offset, w * factor));
        }
    }

    // Their products.
    let mut values = vec![[0.0; 2]; degrees.count()];
    for (k, &(place, offset, w)) in terms.iter().enumerate() {
        values[2 * place][0] += vector::dot(offset, offset);
        values[2 * place][1] += w * w;
        let doubled = vector::scale(offset, 2.0);
        for &(other_place, other_offset, other_w) in &terms[..k] {
            let sum = &mut values[place + other_place];
            sum[0] += vector::dot(doubled, other_offset);
            sum[1] += 2.0 * w * other_w;
        }
    }
    Net { degrees, values }.by_binomials(f64::recip)
}

fn judge(net: &SquaredDistance, levels: [f64; 2]) -> MinimumPlace {
    let range = |derivative: &SquaredDistance| {
        let [at_least, at_most] = levels.map(|level| derivative.range(|[n, c]| n - level * c));
        at_least.union(at_most)
    };

    // Is g monotone?
    let slopes = [0, 1].map(|axis| (net.degrees.0[axis] > 0).then(|| net.hodograph(axis)));
    for (axis, slope) in slopes.iter().enumerate() {
        match slope.as_ref().map(range) {
            Some(slope) if slope.lower >= 0.0 => {
                return MinimumPlace::OnSide { axis, upper: false };
            }
            Some(slope) if slope.upper <= 0.0 => return MinimumPlace::OnSide { axis, upper: true },
            _ => {}
        }
    }

    // Is it convex?
    let bends = [0, 1].map(|axis| slopes[axis].as_ref().map(|slope| range(&slope.hodograph(axis))));
    let is_convex = match (bends, &slopes[0]) {
        ([Some(ss), Some(tt)], Some(slope)) => {
            ss.lower > 0.0 && ss.lower * tt.lower > range(&slope.hodograph(1)).magnitude().powi(2)
        }
        _ => bends.iter().flatten().all(|bend| bend.lower > 0.0),
    };
    let [along_s, along_t] = bends.map(|bend| bend.map_or(-1.0, Interval::magnitude));
    if is_convex {
        MinimumPlace::Single
    } else {
        MinimumPlace::Halve(usize::from(along_t > along_s))
    }
}
