//! Exact points of a curve in a pair, and the cubic between two of them.

use super::pair::{
    Height, Pair, Site, cofactors, inverse_without, is_in_reach, joined, moved, part,
};
use super::span::Span;
use crate::geometry::vector::{self, cross, dot, norm};
use crate::geometry::{Point, from_fn};

/// Newton steps to a crossing. Beside a tangent curve they only halve the error at first.
const NEWTON_STEPS: usize = 24;
/// Secant steps to the floor of a valley. A flat one, such as that of `h = x⁴`, takes about 35.
const SECANT_STEPS: usize = 60;
/// Corrections along a valley or an edge, until the given parameter has its value.
const SLIDES: usize = 10;
/// The step of finite differences, over the size of the span. Central ones then err by about 1e-8.
pub(super) const PROBE: f64 = 1e-4;

/// The equations that a curve obeys.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Law {
    /// `F = 0`.
    Crossing,
    /// The height `h` is least or greatest across the curve, and small enough to count as touching.
    Valley,
    /// A parameter is 0 or 1, and the other surface's point is the foot point.
    Edge { axis: usize, side: usize },
}

#[derive(Clone, Copy)]
pub(super) struct CurvePoint {
    pub site: Site,
    /// The derivative of the site by arc length.
    pub heading: Site,
    pub point: Point,
    /// The derivative of the point by arc length.
    pub tangent: Point,
    /// How fast each parameter moves its surface's point.
    pub speeds: Site,
    /// How far to the side the curve could as well be.
    pub slack: f64,
}

impl CurvePoint {
    pub fn reversed(self) -> Self {
        Self {
            heading: from_fn(|k| -self.heading[k]),
            tangent: vector::scale(self.tangent, -1.0),
            ..self
        }
    }

    /// The parameter that a change of this kind alters most, measured in space.
    pub fn main_axis(&self, heading: Site) -> usize {
        let weight = |k: usize| (heading[k] * self.speeds[k]).abs();
        (0..4).fold(0, |best, k| if weight(k) > weight(best) { k } else { best })
    }

    /// A bound on how far a change of parameters moves either point.
    pub fn length_of(&self, step: Site) -> f64 {
        let moves: Site = from_fn(|k| (step[k] * self.speeds[k]).abs());
        (moves[0] + moves[1]).max(moves[2] + moves[3])
    }
}

impl Law {
    /// The point of the curve near `guess` that has the same value of `axis`.
    ///
    /// A crossing is directed by the minors of the Jacobian, and so turns round at a singular
    /// point. Any other curve is directed by `heading`, which must be roughly along it.
    pub fn node(self, pair: &Pair, guess: Site, heading: Site, axis: usize) -> Option<CurvePoint> {
        match self {
            Self::Crossing => crossing(pair, guess, axis),
            Self::Valley => valley(pair, guess, heading, axis),
            Self::Edge { axis: constant, side } => {
                let node_at = |site| edge(pair, site, heading, constant, side);
                let mut node = node_at(guess)?;
                for _ in 0..SLIDES {
                    let short = guess[axis] - node.site[axis];
                    if short.abs() * node.speeds[axis] <= 4.0 * pair.noise {
                        return Some(node);
                    }
                    node = node_at(moved(node.site, short / node.heading[axis], node.heading))?;
                }
                None
            }
        }
    }

    /// The same, directed like `heading` in every case.
    pub fn node_along(
        self,
        pair: &Pair,
        guess: Site,
        heading: Site,
        axis: usize,
    ) -> Option<CurvePoint> {
        let node = self.node(pair, guess, heading, axis)?;
        let main = node.main_axis(heading);
        Some(if node.heading[main] * heading[main] < 0.0 { node.reversed() } else { node })
    }
}

fn crossing(pair: &Pair, guess: Site, axis: usize) -> Option<CurvePoint> {
    let mut site = guess;
    for _ in 0..NEWTON_STEPS {
        let linear = pair.linear(site).filter(|_| is_in_reach(site))?;
        if norm(linear.residual) > linear.noise {
            for (k, row) in inverse_without(&linear.columns, axis) {
                site[k] -= dot(row, linear.residual);
            }
            continue;
        }
        let [u, v] = linear.tangents.along;
        let kernel = cofactors(&linear.columns);
        let motion = linear.tangents.motion(part(kernel, 0));
        let per_length = 1.0 / norm(motion).max(f64::MIN_POSITIVE);
        let own_normal = cross(u, v);
        let sine =
            norm(cross(own_normal, linear.normal)) / (norm(own_normal) * norm(linear.normal));
        return Some(CurvePoint {
            site,
            heading: from_fn(|k| kernel[k] * per_length),
            point: linear.tangents.point,
            tangent: vector::scale(motion, per_length),
            speeds: [norm(u), norm(v), norm(linear.columns[2]), norm(linear.columns[3])],
            // At a singular point the zeros spread like a square root.
            slack: (2.0 * linear.noise / sine).min((linear.noise * pair.scale).sqrt()),
        });
    }
    None
}

/// The place where `h` is stationary along a line, and its second derivative there.
pub(super) fn floor(pair: &Pair, start: Site, along: Point) -> Option<(Height, f64)> {
    let mut here = pair.height(start)?;
    let across = here.step_for(vector::unit(cross(here.normal, along))?);
    let probe = PROBE * pair.scale;
    let level = 4.0 * here.noise / pair.scale;
    let slope_at = |site: Site| pair.height(moved(site, probe, across)).map(|h| h.slope(across));

    let mut curvature = (slope_at(here.site)? - here.slope(across)) / probe;
    for _ in 0..SECANT_STEPS {
        let slope = here.slope(across);
        if slope.abs() <= level {
            return Some((here, curvature));
        }
        let step = -slope / curvature;
        let next = pair.height(moved(here.site, step, across))?;
        // A shorter chord than this has a slope that is mostly rounding.
        if (next.slope(across) - slope).abs() > 2.0 * level {
            curvature = (next.slope(across) - slope) / step;
        } else if slope.abs() <= 16.0 * level {
            return Some((next, curvature));
        }
        here = next;
    }
    None
}

/// The largest height that counts as touching in a valley of this curvature, and half the width
/// over which it is that low.
pub(super) fn valley_room(pair: &Pair, here: &Height, curvature: f64) -> (f64, f64) {
    let height = pair.touching_height(here.noise, curvature).max(pair.options.gap);
    (height, (2.0 * height / curvature.abs()).sqrt())
}

fn valley(pair: &Pair, guess: Site, heading: Site, axis: usize) -> Option<CurvePoint> {
    /// The direction is taken over this many times the width that rounding gives the floor.
    const BASELINE: f64 = 30.0;
    let along = vector::unit(pair.first.tangents(part(guess, 0)).motion(part(heading, 0)))?;
    let (mut here, mut curvature) = floor(pair, guess, along)?;
    let blur = (here.noise / curvature.abs()).sqrt();
    let baseline = (BASELINE * blur).min(pair.scale / 32.0).max(PROBE * pair.scale);

    // The direction, from the floor a little way ahead and behind.
    let direction = |here: &Height| -> Option<Site> {
        let forward = here.step_for(along);
        let beside = |sign: f64| floor(pair, moved(here.site, sign * baseline, forward), along);
        let change = moved(beside(1.0)?.0.site, -1.0, beside(-1.0)?.0.site);
        let length = norm(here.tangents.motion(part(change, 0)));
        Some(change.map(|x| x / length))
    };
    let mut forward = direction(&here)?;

    // Sliding across has changed the given parameter, so go back along the floor.
    for _ in 0..SLIDES {
        let short = guess[axis] - here.site[axis];
        if short.abs() * here.speeds()[axis] <= 16.0 * here.noise {
            break;
        }
        let length = short / forward[axis];
        (here, curvature) = floor(pair, moved(here.site, length, forward), along)?;
        if length.abs() > PROBE * baseline {
            forward = direction(&here)?;
        }
    }
    let (height, width) = valley_room(pair, &here, curvature);
    (here.value.abs() <= height).then(|| CurvePoint {
        site: here.site,
        heading: forward,
        point: here.tangents.point,
        tangent: here.tangents.motion(part(forward, 0)),
        speeds: here.speeds(),
        slack: width.min(0.5 * pair.closeness()),
    })
}

fn edge(pair: &Pair, guess: Site, heading: Site, axis: usize, side: usize) -> Option<CurvePoint> {
    /// Past its border, a span that only approximates the other soon leaves it.
    const LEEWAY: f64 = 8.0;
    let mut site = guess;
    site[axis] = side as f64;
    if axis >= 2 {
        let target = pair.span(1)?.tangents(part(site, 1)).point;
        site = joined(pair.first.foot(target, part(site, 0))?.0, part(site, 1));
    }
    let here = pair.height(site).filter(|here| here.value.abs() <= LEEWAY * pair.closeness())?;
    site = here.site;
    site[axis] = side as f64;

    let running = axis ^ 1;
    let owner = if axis < 2 { here.tangents } else { here.below? };
    let sign = if heading[running] < 0.0 { -1.0 } else { 1.0 };
    let tangent = vector::scale(vector::unit(owner.along[running % 2])?, sign);
    let mut forward = here.step_for(tangent);
    forward[axis] = 0.0;
    Some(CurvePoint {
        site,
        heading: forward,
        point: here.tangents.point,
        tangent,
        speeds: here.speeds(),
        slack: 0.5 * pair.closeness(),
    })
}

/// The value and derivative at `τ ∈ [0, 1]` of the cubic that has these ends, and these slopes by
/// an argument that runs over `length`.
#[inline]
pub(super) fn hermite<const N: usize>(
    [start, end]: [[f64; N]; 2],
    [leaving, arriving]: [[f64; N]; 2],
    length: f64,
    tau: f64,
) -> [[f64; N]; 2] {
    let rest = 1.0 - tau;
    let value = |k: usize| {
        let bulge = length * tau * rest * (rest * leaving[k] - tau * arriving[k]);
        start[k] + tau * tau * (3.0 - 2.0 * tau) * (end[k] - start[k]) + bulge
    };
    let slope = |k: usize| {
        let turn = rest * (1.0 - 3.0 * tau) * leaving[k] + tau * (3.0 * tau - 2.0) * arriving[k];
        6.0 * tau * rest * (end[k] - start[k]) / length + turn
    };
    [from_fn(value), from_fn(slope)]
}

/// The place on that cubic in space that is nearest to `target`, and its distance. The cubic must
/// be nearly straight.
pub(super) fn nearest_on(
    ends: [Point; 2],
    slopes: [Point; 2],
    length: f64,
    target: Point,
) -> (f64, f64) {
    let mut tau = vector::to_segment(target, ends[0], ends[1]).0;
    for _ in 0..3 {
        let [point, tangent] = hermite(ends, slopes, length, tau);
        let step = dot(vector::sub(target, point), tangent) / (length * dot(tangent, tangent));
        tau = if step.is_finite() { (tau + step).clamp(0.0, 1.0) } else { tau };
    }
    (tau, vector::distance(target, hermite(ends, slopes, length, tau)[0]))
}

/// The cubic from one node to another.
#[derive(Clone, Copy)]
pub(super) struct Segment<'a> {
    pub from: &'a CurvePoint,
    pub to: &'a CurvePoint,
    pub length: f64,
}

impl<'a> Segment<'a> {
    pub fn new(from: &'a CurvePoint, to: &'a CurvePoint) -> Self {
        // A circular arc that turns by θ is longer than its chord by θ²/24.
        let turn = vector::sub(to.tangent, from.tangent);
        let length = vector::distance(from.point, to.point) * (1.0 + dot(turn, turn) / 24.0);
        Self { from, to, length: length.max(f64::MIN_POSITIVE) }
    }

    /// The site and the heading.
    pub fn at(&self, tau: f64) -> [Site; 2] {
        let Self { from, to, length } = *self;
        hermite([from.site, to.site], [from.heading, to.heading], length, tau)
    }

    /// The place nearest to a point, and its distance.
    pub fn nearest(&self, target: Point) -> (f64, f64) {
        let Self { from, to, length } = *self;
        nearest_on([from.point, to.point], [from.tangent, to.tangent], length, target)
    }

    /// The site and point of [`Self::node`], for a cubic that is already close to the curve.
    pub fn place(&self, pair: &Pair, law: Law, tau: f64) -> Option<(Site, Point)> {
        /// The residual that may be left unchecked, over the noise. The bound on it is generous.
        const UNCHECKED: f64 = 16.0;
        let [guess, heading] = self.at(tau);
        if let (Law::Crossing, Some(other)) = (law, pair.span(1)) {
            // One Newton step leaves a residual of at most the second derivatives times its square.
            let linear = pair.linear(guess)?;
            let mut step = [0.0; 4];
            for (k, row) in inverse_without(&linear.columns, self.from.main_axis(heading)) {
                step[k] = -dot(row, linear.residual);
            }
            let left = |span: &Span, [du, dv]: [f64; 2]| span.bend * (du * du + dv * dv);
            if left(pair.first, part(step, 0)) + left(other, part(step, 1))
                <= UNCHECKED * pair.noise
            {
                let point =
                    vector::add(linear.tangents.point, linear.tangents.motion(part(step, 0)));
                return Some((moved(guess, 1.0, step), point));
            }
        }
        self.node(pair, law, tau).map(|node| (node.site, node.point))
    }

    /// The point of the curve that the cubic stands for at `tau`.
    pub fn node(&self, pair: &Pair, law: Law, tau: f64) -> Option<CurvePoint> {
        let [guess, heading] = self.at(tau);
        let nearer = if tau < 0.5 { self.from } else { self.to };
        let is_near = |node: &CurvePoint| {
            node.length_of(moved(node.site, -1.0, guess)) <= 0.25 * self.length + 4.0 * node.slack
        };
        law.node_along(pair, guess, heading, nearer.main_axis(heading)).filter(is_near)
    }

    /// A point of the curve between the ends, found from the chord in the parameters. Where a
    /// surface is pinched they change infinitely fast, and the cubic is no guide.
    pub fn node_by_chord(&self, pair: &Pair, law: Law) -> Option<CurvePoint> {
        let change = moved(self.to.site, -1.0, self.from.site);
        let guess = moved(self.from.site, 0.5, change);
        let axis = self.to.main_axis(change);
        let is_between = |node: &CurvePoint| {
            let drift = moved(node.site, -1.0, guess);
            self.to.length_of(drift) + self.from.length_of(drift)
                <= 0.25 * (self.to.length_of(change) + self.from.length_of(change))
        };
        law.node_along(pair, guess, change, axis).filter(is_between)
    }

    /// Whether the heading at an end would carry the cubic far past the other end.
    pub fn overshoots(&self, end: &CurvePoint) -> bool {
        /// Up to this ratio of slope to chord, a cubic is monotone (Fritsch and Carlson, 1980).
        const MONOTONE: f64 = 3.0;
        let size = |step: Site| step.iter().fold(0.0, |most, x| x.abs().max(most));
        self.length * size(end.heading) > MONOTONE * size(moved(self.to.site, -1.0, self.from.site))
    }
}
