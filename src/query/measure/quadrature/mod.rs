//! Gauss nodes on the true curve or surface. A coarse contour or mesh only supplies the charts.

mod curve;
mod surface;

use super::grid;
use super::locus::{Geometry, Goal, Locus, Loop, Variety};
use super::scope::Scope;
use crate::control::{Control, memory};
use crate::error::{Error, Result};
use crate::geometry::vector::{self, IDENTITY};
use crate::geometry::{Bounds, Point};

/// The tolerance of the charts, as a fraction of the diagonal.
const CURVE_CHART: f64 = 2e-4;
const SURFACE_CHART: f64 = 4e-3;
/// The largest charts that one rule covers, in the same unit.
const LONGEST_ARC: f64 = 0.02;
const WIDEST_TRIANGLE: f64 = 0.06;
/// Self-crossings of an outline are sought between chords this close to it.
const CROSSING_CHORDS: f64 = 1e-8;
/// The most vertices from which to climb towards one side of the bounding box.
const CLIMBS: usize = 200;

/// One term of an integral over the zero set, in unit coordinates.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub point: Point,
    /// Its length or area; negative where a chart folds over another.
    pub weight: f64,
    /// The outward unit normal, or the unit tangent of a space curve.
    pub direction: Point,
}

/// Nodes, and an estimate of the error in the sum of their weights.
#[derive(Default)]
struct Sum {
    nodes: Vec<Node>,
    error: f64,
}

/// A closed zero set, ready to integrate over.
pub(super) struct Boundary {
    pub nodes: Vec<Node>,
    pub bounds: Bounds,
    /// An estimate of the error in the length or area.
    pub error: f64,
    pub certified: bool,
}

fn not_closed(window: Option<Bounds>) -> Error {
    match window {
        Some(_) => error!(
            InvalidArgument,
            "the zero set leaves bounds; give a box that holds whole, closed pieces"
        ),
        None => {
            error!(Unavailable, "the zero set is not closed, or is too singular to follow round")
        }
    }
}

impl Boundary {
    /// The pieces in a unit box, or all of them.
    pub fn new(locus: &Locus, window: Option<Bounds>, control: &Control) -> Result<Self> {
        match &locus.geometry {
            Geometry::Fourier(curve) => Self::of_outline(curve, window, control),
            Geometry::Algebraic(variety) => Self::of_variety(variety, window, control),
        }
    }

    fn of_variety(variety: &Variety, window: Option<Bounds>, control: &Control) -> Result<Self> {
        let scope = match window {
            Some(window) => Scope::within(variety, window),
            None => Scope::whole(variety, control)?.ok_or_else(|| {
                error!(Unavailable, "the zero set is unbounded, so it has no size; use a closed shape, or measure its closed pieces by giving bounds")
            })?,
        };
        let (sum, vertices, tolerance, certified, unresolved);
        if variety.dimension() == 3 && !variety.is_system() {
            tolerance = SURFACE_CHART * scope.size;
            let traced = grid::surface(variety, &scope, tolerance, control)?;
            if !traced.shape.pieces(control)?.iter().all(|piece| piece.0) {
                return Err(not_closed(window));
            }
            sum = surface::integrate(
                variety,
                &traced.shape,
                traced.unresolved > 0.0,
                WIDEST_TRIANGLE * scope.size,
                control,
            )?;
            (vertices, certified, unresolved) =
                (traced.shape.points, traced.certified, traced.unresolved);
        } else {
            tolerance = CURVE_CHART * scope.size;
            let traced = variety.lines(&scope, tolerance, control)?;
            if !traced.shape.iter().all(|line| line.closed) {
                return Err(not_closed(window));
            }
            sum = curve::integrate(variety, &traced.shape, LONGEST_ARC * scope.size, control)?;
            vertices = traced.shape.into_iter().flat_map(|line| line.points).collect();
            (certified, unresolved) = (traced.certified, traced.unresolved);
        }
        let climb = |index: usize, direction: Point| {
            let start = variety.frame.to_local(vertices[index]);
            Ok(variety.frame.to_world(variety.descend(Goal::Along(direction), start, control)?))
        };
        let bounds = tight_bounds(&vertices, variety.dimension(), tolerance, climb, control)?;
        let drift = typical_blur(variety, &vertices) / scope.size * Sum::total(&sum.nodes);
        let error = sum.error + drift + if certified { 0.0 } else { unresolved };
        Ok(Self { nodes: sum.nodes, bounds, error, certified })
    }

    fn of_outline(curve: &Loop, window: Option<Bounds>, control: &Control) -> Result<Self> {
        let size = curve.sampled_bounds().diagonal();
        let crossings =
            curve.self_crossings(&curve.chords(CROSSING_CHORDS * size, control)?, control)?;
        let stops = curve.chords(CURVE_CHART * size, control)?;
        let climb = |index: usize, direction: Point| {
            Ok(curve.outline.point(curve.flatten(direction, stops[index].0)))
        };
        let vertices: Vec<Point> = stops.iter().map(|stop| stop.1).collect();
        let bounds = tight_bounds(&vertices, 2, CURVE_CHART * size, climb, control)?;
        if window.is_some_and(|window| window.union(bounds) != window) {
            return Err(not_closed(window));
        }
        let sum = curve::integrate_outline(curve, &stops, &crossings, LONGEST_ARC * size, control)?;
        Ok(Self { nodes: sum.nodes, bounds, error: sum.error, certified: true })
    }
}

/// The median of how far rounding can move the zero set, over some of its unit points.
fn typical_blur(variety: &Variety, points: &[Point]) -> f64 {
    let picks = points.iter().step_by(points.len() / CLIMBS + 1);
    let mut blurs: Vec<f64> = picks.map(|&point| variety.blur(point)).collect();
    blurs.sort_unstable_by(f64::total_cmp);
    blurs.get(blurs.len() / 2).copied().unwrap_or(0.0)
}

/// The box round a shape. `climb` slides a vertex to where its product with a direction is least.
fn tight_bounds(
    vertices: &[Point],
    dimension: usize,
    tolerance: f64,
    climb: impl Fn(usize, Point) -> Result<Point>,
    control: &Control,
) -> Result<Bounds> {
    let mut bounds = Bounds::around(vertices.iter().copied()).ok_or_else(|| {
        error!(Degenerate, "no closed piece was found; the zero set is outside bounds, or does not separate an inside from an outside")
    })?;
    for direction in
        IDENTITY[..dimension].iter().flat_map(|&axis| [axis, vector::scale(axis, -1.0)])
    {
        let height = |index: usize| vector::dot(direction, vertices[index]);
        let least = (0..vertices.len()).map(height).fold(f64::INFINITY, f64::min);
        let mut starts: Vec<usize> =
            (0..vertices.len()).filter(|&k| height(k) <= least + 2.0 * tolerance).collect();
        starts.sort_unstable_by(|&a, &b| height(a).total_cmp(&height(b)));
        for &start in starts.iter().step_by(starts.len().div_ceil(CLIMBS)) {
            control.check()?;
            let point = climb(start, direction)?;
            // A longer climb has left for another piece.
            if vector::dot(direction, point) >= least - 4.0 * tolerance {
                let mut reached = vertices[start];
                (0..3).filter(|&k| direction[k] != 0.0).for_each(|k| reached[k] = point[k]);
                bounds = bounds.union(Bounds { lower: reached, upper: reached });
            }
        }
    }
    Ok(bounds)
}

impl Sum {
    fn total(nodes: &[Node]) -> f64 {
        nodes.iter().map(|node| node.weight).sum()
    }

    /// Runs `add` on every chart, in tasks of `chunk`.
    fn over(
        count: usize,
        chunk: usize,
        control: &Control,
        add: impl Fn(usize, &mut Self, &Control) -> Result<()> + Sync,
    ) -> Result<Self> {
        let parts = control.map((0..count).step_by(chunk), |start, control| {
            memory::require(chunk << 16)?;
            let mut part = Self::default();
            (start..count.min(start + chunk))
                .try_for_each(|index| add(index, &mut part, control))?;
            Ok(part)
        })?;
        let mut nodes = memory::with_capacity(parts.iter().map(|part| part.nodes.len()).sum())?;
        let error = parts.iter().map(|part| part.error).sum();
        parts.into_iter().for_each(|part| nodes.extend(part.nodes));
        Ok(Self { nodes, error })
    }
}

/// The abscissas and weights of the Gauss–Legendre rule on [0, 1].
pub(super) fn gauss(order: usize) -> Vec<(f64, f64)> {
    let n = order as f64;
    let legendre = |x: f64| {
        let (lower, value) = (1..order).map(|k| k as f64).fold((1.0, x), |(lower, value), k| {
            (value, ((2.0 * k + 1.0) * x * value - k * lower) / (k + 1.0))
        });
        (value, n * (x * value - lower) / (x * x - 1.0))
    };
    let node = |k: usize| {
        let guess = (std::f64::consts::PI * (k as f64 + 0.75) / (n + 0.5)).cos();
        let x = (0..6).fold(guess, |x, _| x - legendre(x).0 / legendre(x).1);
        (0.5 - 0.5 * x, 1.0 / ((1.0 - x * x) * legendre(x).1.powi(2)))
    };
    (0..order).map(node).collect()
}
