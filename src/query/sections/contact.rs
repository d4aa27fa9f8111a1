//! Finds where the surfaces are tangent, from a site near it.
//!
//! Let `h` be the height of the first surface over the second. They are tangent where `h` and its
//! gradient vanish. If that holds along the floor of a valley of `h`, it is a tangent curve.
//! Otherwise it is a critical point: a touching point at an extremum, and a junction at a saddle.

use std::array::from_fn;

use super::border::Border;
use super::node::{CurvePoint, Law, PROBE, floor, valley_room};
use super::pair::{EDGES, Height, Other, Pair, Site, edge_middle, joined, moved, part};
use super::span::{Span, nearest_site};
use super::zone::{Ball, Sleeve};
use crate::geometry::vector::{self, cross, norm};
use crate::geometry::{Point, complement};

/// Newton steps to a critical point. A degenerate one takes about 25.
const NEWTON_STEPS: usize = 40;
/// At the edge of a ball, the surfaces are this many times their noise apart: enough for proofs.
const CLEARANCE: f64 = 1e3;
/// The radius of a sleeve, over the size of the span or the radius of curvature of `h`.
const SLEEVE: f64 = 1.0 / 64.0;
/// The largest ball, over the size of the span.
const LARGEST_BALL: f64 = 1.0 / 32.0;

pub(super) enum Tangency {
    Point(Ball),
    /// A seed of a tangent curve.
    Curve(CurvePoint),
    /// A seed of a valley that misses by less than the tolerance, and is a curve of the loosened
    /// pair.
    NearMiss(CurvePoint),
}

/// The height to second order, along two orthonormal tangents.
struct Paraboloid {
    axes: [Point; 2],
    gradient: [f64; 2],
    hessian: [[f64; 2]; 2],
    /// The sum of `δg·δgᵀ` over the changes of the gradient per length to four sides.
    spread: [[f64; 2]; 2],
}

impl Paraboloid {
    fn at(pair: &Pair, here: &Height) -> Option<Self> {
        let axes = complement(here.normal);
        let steps = axes.map(|axis| here.step_for(axis));
        let gradient_at = |height: &Height| steps.map(|step| height.slope(step));
        let gradient = gradient_at(here);
        let probe = PROBE * pair.scale;
        let mut hessian = [[0.0; 2]; 2];
        let mut spread = [[0.0; 2]; 2];
        for (axis, sign) in [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)] {
            let there = gradient_at(&pair.height(moved(here.site, sign * probe, steps[axis]))?);
            let change: [f64; 2] = from_fn(|k| (there[k] - gradient[k]) / probe);
            for k in 0..2 {
                hessian[axis][k] += 0.25 * sign * change[k];
                hessian[k][axis] += 0.25 * sign * change[k];
                spread[k] = from_fn(|j| spread[k][j] + change[k] * change[j]);
            }
        }
        Some(Self { axes, gradient, hessian, spread })
    }

    fn offset(&self, [x, y]: [f64; 2]) -> Point {
        vector::step(vector::scale(self.axes[0], x), y, self.axes[1])
    }

    /// The direction in which `h` changes least.
    fn along_valley(&self) -> Point {
        let (curvatures, across) = eigen(self.hessian);
        let (squares, steepest) = eigen(self.spread);
        // At an inflection, as of h = x³, the changes to opposite sides cancel in the Hessian.
        let [x, y] = if 8.0 * curvatures[0].powi(2) >= squares[0] { across } else { steepest };
        self.offset([-y, x])
    }
}

/// The eigenvalues of a symmetric matrix, the larger in magnitude first, and that one's
/// eigenvector.
fn eigen([[a, b], [_, c]]: [[f64; 2]; 2]) -> ([f64; 2], [f64; 2]) {
    let ([greater, lesser], [cosine, sine]) = vector::principal_axes([a, b, c]);
    if a + c >= 0.0 {
        ([greater, lesser], [cosine, sine])
    } else {
        ([lesser, greater], [-sine, cosine])
    }
}

/// The tangency that is near a site and within the spans, if there is one.
pub(super) fn find(pair: &Pair, start: Site) -> Option<Tangency> {
    let here = pair.height(start)?;
    let along = Paraboloid::at(pair, &here)?.along_valley();
    let lowest = floor(pair, here.site, along);
    if let Some((low, curvature)) = &lowest {
        if let Some(seed) = curve_through(pair, low, *curvature, along) {
            return within_spans(pair, seed).map(Tangency::Curve);
        }
        let misses = low.value * curvature > 0.0 && low.value.abs() <= pair.options.tolerance;
        if let Some(loose) = misses.then(|| pair.loosened()).flatten()
            && let Some(seed) = curve_through(&loose, low, *curvature, along)
        {
            return within_spans(&loose, seed).map(Tangency::NearMiss);
        }
    }
    critical_point(pair, lowest.map_or(here, |(low, _)| low)).map(Tangency::Point)
}

/// The node at the floor of a valley, if that stays low for much longer than it is wide.
fn curve_through(pair: &Pair, low: &Height, curvature: f64, along: Point) -> Option<CurvePoint> {
    const SLENDERNESS: f64 = 20.0;
    let (height, width) = valley_room(pair, low, curvature);
    if low.value.abs() > height {
        return None;
    }
    let node_near = |guess: Site, heading: Site| {
        let speeds = low.speeds();
        let axis = usize::from((heading[1] * speeds[1]).abs() > (heading[0] * speeds[0]).abs());
        Law::Valley.node(pair, guess, heading, axis)
    };
    let seed = node_near(low.site, low.step_for(along))?;
    let size = pair.scale.min(4.0 / curvature.abs());
    let length = (SLENDERNESS * width).min(size / 8.0).max(size / 64.0);
    let goes_on =
        |sign: f64| node_near(moved(seed.site, sign * length, seed.heading), seed.heading);
    goes_on(1.0).or_else(|| goes_on(-1.0)).map(|_| seed)
}

/// A node of the same valley that is in both spans, if one is close by.
fn within_spans(pair: &Pair, seed: CurvePoint) -> Option<CurvePoint> {
    let mut node = seed;
    for _ in 0..3 {
        let Some(Border { axis, side }) = Border::passed_by(pair, &node) else { return Some(node) };
        let length = (side as f64 - node.site[axis]) / node.heading[axis];
        node =
            Law::Valley.node(pair, moved(node.site, length, node.heading), node.heading, axis)?;
    }
    None
}

fn critical_point(pair: &Pair, start: Height) -> Option<Ball> {
    // Newton's method on the gradient.
    let mut here = start;
    let mut shape = Paraboloid::at(pair, &here)?;
    let steepness = |shape: &Paraboloid| shape.gradient[0].hypot(shape.gradient[1]);
    for _ in 0..NEWTON_STEPS {
        if steepness(&shape) <= 4.0 * here.noise / pair.scale {
            break;
        }
        let [[a, b], [_, c]] = shape.hessian;
        let [x, y] = shape.gradient;
        let step =
            shape.offset([b * y - c * x, b * x - a * y].map(|entry| entry / (a * c - b * b)));
        // The height at the vertex of the paraboloid shows early that the surfaces do not meet
        // there.
        let fall = 0.5 * here.slope(here.step_for(step));
        let is_clear = here.value.abs() > 8.0 * fall.abs() + pair.closeness();
        if is_clear || norm(step) > 0.25 * pair.scale {
            return None;
        }
        here = pair.height_beside(&here, step)?;
        shape = Paraboloid::at(pair, &here)?;
    }

    // Within the gap, a saddle keeps its two true branches.
    let ([most, least], _) = eigen(shape.hessian);
    let gap = if most * least < 0.0 { 0.0 } else { pair.options.gap };
    let touching = pair.touching_height(here.noise, least).max(gap);
    let is_level = steepness(&shape) <= (here.noise / pair.scale).sqrt();
    let blur = (16.0 * here.noise / (least.abs() * pair.scale)).min(0.25 * pair.options.tolerance);
    if !is_level || here.value.abs() > touching || !is_within(pair, &here, blur) {
        return None;
    }

    // The ball reaches to where the surfaces have clearly parted, even along the valley.
    let clear = (4.0 * here.value.abs()).max(CLEARANCE * here.noise);
    let along = shape.along_valley();
    let has_parted = |offset: f64| {
        let there = pair.height_beside(&here, vector::scale(along, offset));
        there.is_none_or(|there| (there.value - here.value).abs() > clear)
    };
    let mut radius = least_radius(pair);
    while radius < LARGEST_BALL * pair.scale && !(has_parted(radius) && has_parted(-radius)) {
        radius *= 2.0;
    }
    Some(Ball {
        site: here.site,
        point: here.tangents.point,
        radius,
        is_idle: [false; 4],
        is_tangent: true,
    })
}

/// Whether a site is in both spans, or within `blur` of them.
fn is_within(pair: &Pair, here: &Height, blur: f64) -> bool {
    let speeds = here.speeds();
    (0..4).all(|k| {
        let margin = (blur + CLEARANCE * here.noise) / speeds[k];
        let [below, above] = pair.extensions[k];
        (-below - margin..=1.0 + above + margin).contains(&here.site[k])
    })
}

/// A straight end of this length is within the tolerance, whatever the curve does.
fn least_radius(pair: &Pair) -> f64 {
    (0.25 * pair.options.tolerance).min(PROBE * pair.scale).max(4.0 * CLEARANCE * pair.noise)
}

/// A ball round each pole of a span that lies on the other surface. The equations are singular
/// there.
pub(super) fn poles(pair: &Pair) -> Vec<Ball> {
    let mut balls: Vec<Ball> = Vec::new();
    for (surface, span) in pair.spans() {
        for (axis, side) in EDGES {
            let pole =
                span.pole(axis, side).filter(|&pole| !balls.iter().any(|ball| ball.holds(pole)));
            balls.extend(pole.and_then(|pole| ball_at_pole(pair, surface, axis, side, pole)));
        }
    }
    balls
}

fn ball_at_pole(
    pair: &Pair,
    surface: usize,
    axis: usize,
    side: usize,
    pole: Point,
) -> Option<Ball> {
    /// Normals are taken this far from a pole, in the parameter.
    const NUDGE: f64 = 1e-6;
    /// Normals that close to the pole are parallel if the sine between them is below this.
    const PARALLEL: f64 = 1e-4;
    let nudged = |at: [f64; 2]| at.map(|x| x + NUDGE * (0.5 - x));

    // The nearest point of the other surface.
    let (foot, distance, normal) = match (pair.span(1 - surface), pair.second) {
        (Some(other), _) => {
            let near = other.bounds.distance_to(pole) <= pair.closeness();
            let (foot, _) = near.then(|| other.foot(pole, nearest_site(&other.grid(), pole)))??;
            let inside = foot.map(|x| x.clamp(0.0, 1.0));
            let distance = vector::distance(pole, other.tangents(inside).point);
            (inside, distance, other.tangents(nudged(inside)).normal()?)
        }
        (None, Other::Level(level)) => {
            let (height, normal, _) = level.height(pole)?;
            ([0.5; 2], height.abs(), normal)
        }
        (None, Other::Span(_)) => return None,
    };

    // At the apex of a cone the normal depends on the way there.
    let span = pair.span(surface)?;
    let is_tangent = [0.0, 0.5, 1.0].into_iter().all(|running| {
        let at = from_fn(|k| if k == axis { side as f64 } else { running });
        span.tangents(nudged(at)).normal().is_some_and(|own| norm(cross(own, normal)) < PARALLEL)
    });
    let touching = if is_tangent {
        pair.touching_height(pair.noise, 1.0 / pair.scale).max(pair.options.gap)
    } else {
        0.0
    };
    if distance > touching.max(CLEARANCE * pair.noise) {
        return None;
    }

    let parted = 4.0 * (distance.max(CLEARANCE * pair.noise) * pair.scale).sqrt();
    let radius = least_radius(pair).max(if is_tangent { parted } else { 0.0 });
    let own = edge_middle(axis, side);
    let site = if surface == 0 { joined(own, foot) } else { joined(foot, own) };
    let is_idle = from_fn(|k| {
        let speed = |span: &Span| norm(span.tangents(part(site, k / 2)).along[k % 2]);
        pair.span(k / 2).is_some_and(|span| speed(span) <= 4.0 * CLEARANCE * pair.noise)
    });
    let point = pair.first.tangents(part(site, 0)).point;
    Some(Ball { site, point, radius, is_idle, is_tangent })
}

/// The sleeve of a tangent curve, and sites near any crossing that runs beside it in the sleeve.
pub(super) fn sleeve(pair: &Pair, nodes: &[CurvePoint]) -> (Sleeve, Vec<Site>) {
    // An end may be at a pole, where the curvature cannot be measured.
    let inner = if nodes.len() > 2 { &nodes[1..nodes.len() - 1] } else { nodes };
    let floors: Vec<_> = inner.iter().map(|node| floor(pair, node.site, node.tangent)).collect();
    let mut radius = SLEEVE * pair.scale;
    let mut widest: f64 = 0.0;
    let mut sine: f64 = 0.0;
    for (low, curvature) in floors.iter().flatten() {
        let (_, width) = valley_room(pair, low, *curvature);
        radius = radius.min(SLEEVE * 4.0 / curvature.abs());
        widest = widest.max(width.min(LARGEST_BALL * pair.scale));
        sine = sine.max(2.0 * width * curvature.abs());
    }
    let sag = |two: &[CurvePoint]| {
        vector::distance(two[0].point, two[1].point)
            * vector::distance(two[0].tangent, two[1].tangent)
            / 8.0
    };
    radius = radius.max(2.0 * nodes.windows(2).map(sag).fold(widest, f64::max));

    // Halve the way from the sleeve to the floor, and watch for a change of sign.
    let mut crossings = Vec::new();
    for (node, (low, curvature)) in
        inner.iter().zip(&floors).filter_map(|(n, f)| Some((n, f.as_ref()?)))
    {
        let (height, _) = valley_room(pair, low, *curvature);
        let across = cross(low.normal, node.tangent);
        for side in [-radius, radius] {
            let at = |halvings| {
                pair.height_beside(low, vector::scale(across, side * 0.5f64.powi(halvings)))
            };
            let heights: Vec<Height> =
                (0..20).map_while(at).filter(|there| there.value.abs() > 2.0 * height).collect();
            let changes = heights.windows(2).filter(|two| two[0].value * two[1].value < 0.0);
            crossings.extend(changes.map(|two| two[0].site));
        }
    }
    (Sleeve { points: nodes.iter().map(|node| node.point).collect(), radius, sine }, crossings)
}
