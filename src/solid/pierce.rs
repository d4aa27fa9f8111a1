//! Where a line meets a span.
//!
//! Seen along the line, the span is a polynomial map F of the unit square into the plane, and the
//! line is the origin (Nishita, Sederberg and Kakimoto, *Ray tracing trimmed rational surface
//! patches*). A box of parameters has no root if its control points lie to one side of the origin.
//! Let G be F across its mean tangents, so that G is nearly the identity. If the bounds on G's
//! Jacobian are diagonally dominant, the box has at most one root, which Newton's method finds.
//! Other boxes are halved along their longer side in space, so that few stay open round a pole.

use std::array::from_fn;

use super::line::Line;
use super::span::Span;
use crate::geometry::{Bounds, vector};
use crate::poly::bernstein::{Net, cartesian};

/// More open boxes than this, or more levels, mean that the line touches the span or lies in it.
const MOST_BOXES: usize = 128;
const MOST_LEVELS: usize = 56;
const NEWTON_STEPS: usize = 12;
/// After a step this short in a box's own parameters, the error is its square.
const LAST_STEP: f64 = 1e-8;
/// A root may be this far outside its box, so that none is lost between two boxes.
const OVERLAP: f64 = 1e-9;

/// A meeting with a span.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piercing {
    pub local: [f64; 2],
    /// Whether it is a root, and not only a point near the line.
    pub is_root: bool,
    /// Whether it is proven single and is well inside its box, so that it is found just once.
    pub is_certain: bool,
}

type Pair = [f64; 2];

const CORNERS: [[bool; 2]; 4] = [[false, false], [true, false], [false, true], [true, true]];

fn cross(a: Pair, b: Pair) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn dot(a: Pair, b: Pair) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub(super) fn is_interior(local: Pair) -> bool {
    local.iter().all(|x| (100.0 * OVERLAP..=1.0 - 100.0 * OVERLAP).contains(x))
}

/// A box of parameters.
struct Part {
    /// F, and the t of the span's points as `(w·t, w)`.
    seen: Net<Pair, 2>,
    depths: Net<Pair, 2>,
    window: Bounds<2>,
}

impl Part {
    fn halves(&self) -> [Self; 2] {
        let place = |corner: [bool; 2]| {
            let [[x, y], [t, w]] = [self.seen.corner(corner), self.depths.corner(corner)];
            [x / w, y / w, t / w]
        };
        let [a, b, c, d] = CORNERS.map(place);
        let along_s = vector::distance(a, b) + vector::distance(c, d);
        let along_t = vector::distance(a, c) + vector::distance(b, d);
        let axis = usize::from(along_t > along_s);
        let [seen_below, seen_above] = self.seen.split(axis, 0.5);
        let [depths_below, depths_above] = self.depths.split(axis, 0.5);
        let [below, above] = self.window.halves(axis);
        [
            Self { seen: seen_below, depths: depths_below, window: below },
            Self { seen: seen_above, depths: depths_above, window: above },
        ]
    }

    fn may_meet(&self, [from, to]: Pair, noise: f64) -> bool {
        let depths = self.depths.range(|[t, w]| t / w);
        depths.lower <= to + noise && depths.upper >= from - noise && !is_clear(&self.seen, noise)
    }
}

/// Calls `found` for each meeting with a range of a line, and perhaps for some past it. It tells
/// whether every box was decided. Where one is not, it gives a point that is within `accuracy` of
/// the line, if it finds one.
pub(super) fn pierce(
    span: &Span,
    line: &Line,
    range: Pair,
    [noise, accuracy]: [f64; 2],
    mut found: impl FnMut(Piercing),
) -> bool {
    let mut is_solved = |seen: &Net<Pair, 2>, window: &Bounds<2>| {
        let Some(root) = is_one_to_one(seen).then(|| newton(seen)).flatten() else { return false };
        found(Piercing { local: window.site(root), is_root: true, is_certain: is_interior(root) });
        true
    };
    let seen = span.net.map(|[x, y, z, w]| line.project([x, y, z], w));
    if is_clear(&seen, noise) || is_solved(&seen, &Bounds::UNIT) {
        return true;
    }

    let depths = span.net.map(|entry| [entry[3] * line.along(cartesian(entry)), entry[3]]);
    let mut open = vec![Part { seen, depths, window: Bounds::UNIT }];
    for _ in 0..MOST_LEVELS {
        let parts = open.iter().flat_map(Part::halves).filter(|part| part.may_meet(range, noise));
        open = parts.filter(|part| !is_solved(&part.seen, &part.window)).collect();
        if open.is_empty() || open.len() > MOST_BOXES {
            break;
        }
    }
    for Part { seen, window, .. } in &open {
        let root = newton(seen);
        if let Some(near) = root.or_else(|| approach(seen, accuracy)) {
            found(Piercing {
                local: window.site(near),
                is_root: root.is_some(),
                is_certain: false,
            });
        }
    }
    open.is_empty()
}

fn mean_tangents(net: &Net<Pair, 2>) -> [Pair; 2] {
    let [a, b, c, d] = CORNERS.map(|corner| net.corner(corner));
    [from_fn(|k| b[k] - a[k] + d[k] - c[k]), from_fn(|k| c[k] - a[k] + d[k] - b[k])]
}

fn is_clear(net: &Net<Pair, 2>, noise: f64) -> bool {
    let [s, t] = mean_tangents(net);
    // Where the tangents are parallel, or the box is one point, the last direction decides.
    let middle = from_fn(|k| net.corner([false; 2])[k] + net.corner([true; 2])[k]);
    [[-s[1], s[0]], [-t[1], t[0]], middle].into_iter().any(|direction: Pair| {
        let margin = noise * (direction[0].abs() + direction[1].abs());
        net.range(|entry| dot(entry, direction)).widened(margin).sign() != 0
    })
}

fn is_one_to_one(net: &Net<Pair, 2>) -> bool {
    let [s, t] = mean_tangents(net);
    let sign = cross(s, t).signum();
    let first = |entry: Pair| sign * cross(entry, t);
    let second = |entry: Pair| sign * cross(s, entry);
    let [along_s, along_t] = [0, 1].map(|axis| net.hodograph(axis));
    let diagonal = [along_s.range(first).lower, along_t.range(second).lower];
    let mixed = along_t.range(first).magnitude() * along_s.range(second).magnitude();
    diagonal[0] > 0.0 && diagonal[0] * diagonal[1] > mixed
}

/// A root in the box, from its middle.
fn newton(net: &Net<Pair, 2>) -> Option<Pair> {
    let mut at = [0.5; 2];
    for _ in 0..NEWTON_STEPS {
        let [[value, t], [s, _]] = net.derivatives::<2>(at);
        let step = [cross(t, value), cross(value, s)].map(|minor| minor / cross(s, t));
        at = from_fn(|k| at[k] + step[k]);
        if step.iter().all(|x| x.abs() <= LAST_STEP) {
            return at.iter().all(|x| (-OVERLAP..=1.0 + OVERLAP).contains(x)).then_some(at);
        }
        if !at.iter().all(|x| (-1.0..=2.0).contains(x)) {
            return None;
        }
    }
    None
}

/// A point of the box within `accuracy` of the line, sought along the longer tangent.
fn approach(net: &Net<Pair, 2>, accuracy: f64) -> Option<Pair> {
    let mut at = [0.5; 2];
    let mut near = None;
    for _ in 0..NEWTON_STEPS / 2 {
        let [[value, t], [s, _]] = net.derivatives::<2>(at);
        near = (dot(value, value) <= accuracy * accuracy).then_some(at).or(near);
        let axis = usize::from(dot(t, t) > dot(s, s));
        let tangent = [s, t][axis];
        at[axis] = (at[axis] - dot(value, tangent) / dot(tangent, tangent)).clamp(0.0, 1.0);
    }
    near
}
