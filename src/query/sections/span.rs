//! The rational Bézier pieces of a surface, in coordinates that both shapes share.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector::{self, dot, norm};
use crate::geometry::{Bounds, Hierarchy, Point, Tangents, from_fn};
use crate::parametric::rational::{Axis, Chart, Parametric, PatchKind, Piece};
use crate::poly::bernstein::{Lanes, Net, cartesian, head, with_weight};

/// The rounding allowed for in the caller's coordinates, relative to their magnitude.
const DATA_NOISE: f64 = 8.0 * f64::EPSILON;
/// The rounding of evaluation, per degree and relative to the magnitude of a span.
const EVALUATION_NOISE: f64 = 2.0 * f64::EPSILON;
/// A denominator that is not seen to be positive after this many halvings counts as vanishing.
const WEIGHT_HALVINGS: usize = 12;
/// How far past its unit square a span is continued at most.
pub(super) const OVERHANG: f64 = 0.5;
/// Gauss-Newton steps to a foot point. Near the surface three or four are enough.
const FOOT_STEPS: usize = 24;
/// Intervals along each side of the grid from which foot points start.
pub(super) const GRID: usize = 8;

/// The caller's point `origin + unit · p` has the shared coordinates `p`.
#[derive(Clone, Copy)]
pub(super) struct Units {
    pub origin: Point,
    /// A power of two, so that scaling rounds nothing.
    pub unit: f64,
}

impl Units {
    pub fn around(bounds: &Bounds) -> Self {
        let unit = bounds.diagonal().max(f64::MIN_POSITIVE).log2().floor().exp2();
        Self { origin: bounds.centre(), unit }
    }

    pub fn to_world(self, point: Point) -> Point {
        vector::step(self.origin, self.unit, point)
    }

    pub fn bounds_to_world(self, bounds: &Bounds) -> Bounds {
        bounds.mapped(|corner| self.to_world(corner))
    }
}

pub(super) struct Span {
    /// Homogeneous control points, with weights of at most one.
    pub net: Net<Lanes, 2>,
    pub bounds: Bounds,
    /// The distance that rounding can move it.
    pub noise: f64,
    /// About the most that its second derivatives can be.
    pub bend: f64,
    /// For each parameter, whether its lower and upper edge are on the border of the caller's
    /// patch.
    pub is_outer: [[bool; 2]; 2],
    chart: Chart,
    /// A triangle is held as a square with one side collapsed.
    is_triangle: bool,
}

impl Span {
    /// The spans of a surface, in the caller's coordinates. `name` is the argument's.
    pub fn all_of(shape: &Parametric, name: &str, control: &Control) -> Result<Vec<Self>> {
        ensure!(
            shape.parameter_count() == 2 && shape.dimension() == 3,
            InvalidArgument,
            "{name} is not a surface in space; intersect a curve with `intersect_curve` (--curve)"
        );
        for patch in 0..shape.patch_count() {
            ensure!(
                shape.domain(patch)?.as_flattened().iter().all(|end| end.is_finite()),
                InvalidArgument,
                "{name}: patch {patch} has no end; give it a finite domain"
            );
        }
        let pieces = shape.pieces(control)?;
        let bytes =
            |piece: &Piece| 2 * size_of_val(&piece.patch.net[..]) + Hierarchy::BYTES_PER_ITEM;
        memory::require(pieces.iter().map(bytes).sum())?;
        let mut spans = memory::with_capacity(pieces.len())?;
        for (index, piece) in pieces.iter().enumerate() {
            control.check_at(64 * index + 63)?;
            let domain = shape.domain(piece.chart.number)?;
            spans.push(Self::new(piece, &domain).map_err(|error| error.about(name))?);
        }
        Ok(spans)
    }

    fn new(piece: &Piece, domain: &[[f64; 2]]) -> Result<Self> {
        let chart = piece.chart;
        let given = piece.patch.tensor_net();
        let heaviest = given.values.iter().fold(f64::MIN_POSITIVE, |most, p| p[3].abs().max(most));
        let scale = heaviest.log2().ceil().exp2().copysign(given.values[0][3]);
        let net = given.map(|value| value.map(|entry| entry / scale));
        let Some(bounds) = hull(&net, WEIGHT_HALVINGS) else {
            fail!(
                InvalidArgument,
                "the denominator of patch {} vanishes; give it a domain without a pole",
                chart.number
            );
        };
        let magnitude = norm(bounds.reach());
        ensure!(
            (4.0 * magnitude).is_finite(),
            NotFinite,
            "patch {} has coordinates too large to work with; rescale the shape",
            chart.number
        );
        let is_outer = from_fn(|axis| {
            from_fn(|side| chart.axes[axis].to_caller(side as f64) == domain[axis][side])
        });
        let is_triangle = piece.patch.kind == PatchKind::Triangle;
        let lightest = net.values.iter().fold(1.0, |least, value| value[3].min(least)).max(0.0);
        let degree = net.degrees.0[0].max(net.degrees.0[1]) as f64;
        let bend = 2.0 * bounds.diagonal() * (degree / lightest).powi(2);
        Ok(Self { net, bounds, bend, noise: DATA_NOISE * magnitude, is_outer, chart, is_triangle })
    }

    /// Takes a span from the caller's coordinates to the shared ones.
    pub fn convert(&mut self, Units { origin, unit }: Units) {
        for value in &mut self.net.values {
            let moved = vector::step(head(*value), -value[3], origin);
            *value = with_weight(moved.map(|x| x / unit), value[3]);
        }
        let convert = |point| vector::sub(point, origin).map(|x| x / unit);
        self.bounds =
            Bounds { lower: convert(self.bounds.lower), upper: convert(self.bounds.upper) };
        self.bend /= unit;
        self.noise = self.noise / unit + self.rounding();
    }

    /// The part of the noise that comes from evaluating the net.
    pub fn rounding(&self) -> f64 {
        EVALUATION_NOISE * (self.net.degrees.total() + 2) as f64 * norm(self.bounds.reach())
    }

    pub fn patch(&self) -> usize {
        self.chart.number
    }

    #[inline]
    pub fn tangents(&self, at: [f64; 2]) -> Tangents {
        self.net.tangents(at)
    }

    /// The parameters of the nearest point to `target`, sought from `start`, and the tangents
    /// there.
    pub fn foot(&self, target: Point, start: [f64; 2]) -> Option<([f64; 2], Tangents)> {
        /// Far from the surface the steps shrink slowly, but this share of the distance is enough.
        const ROUGH: f64 = 1e-7;
        let mut at = start;
        for _ in 0..FOOT_STEPS {
            let here = self.tangents(at);
            let offset = vector::sub(target, here.point);
            let step = here.step_for(offset);
            if norm(here.motion(step)) <= self.noise + ROUGH * norm(offset) {
                return Some((at, here));
            }
            at = from_fn(|k| (at[k] + step[k]).clamp(-OVERHANG, 1.0 + OVERHANG));
        }
        None
    }

    /// The parameters and points of a grid, whose ends are on the edges.
    pub fn grid(&self) -> Vec<([f64; 2], Point)> {
        let site = |k: usize| [k % (GRID + 1), k / (GRID + 1)].map(|i| i as f64 / GRID as f64);
        (0..(GRID + 1).pow(2)).map(site).map(|at| (at, self.tangents(at).point)).collect()
    }

    /// The control points of the edge where parameter `axis` is 0 or 1.
    pub fn edge(&self, axis: usize, side: usize) -> Vec<Lanes> {
        self.net.face(axis, side == 1).values
    }

    /// The point to which that edge shrinks, if it is a pole.
    pub fn pole(&self, axis: usize, side: usize) -> Option<Point> {
        let edge = self.edge(axis, side);
        let point = cartesian(edge[0]);
        let is_there =
            |&value: &Lanes| vector::distance(cartesian(value), point) <= 4.0 * self.noise;
        edge.iter().all(is_there).then_some(point)
    }

    /// The caller's parameters.
    pub fn parameters(&self, [u, v]: [f64; 2]) -> [f64; 2] {
        self.chart.to_caller([u, if self.is_triangle { (1.0 - u) * v } else { v }])
    }

    /// The change in the caller's parameters that goes with a small step.
    pub fn to_callers_step(&self, [u, v]: [f64; 2], [du, dv]: [f64; 2]) -> [f64; 2] {
        if self.is_triangle {
            return [du, (1.0 - u) * dv - v * du];
        }
        [du * stretch(self.chart.axes[0], u), dv * stretch(self.chart.axes[1], v)]
    }

    /// The inverse of [`Self::to_callers_step`].
    pub fn to_own_step(&self, [u, v]: [f64; 2], [du, dv]: [f64; 2]) -> [f64; 2] {
        if self.is_triangle {
            return [du, (dv + v * du) / (1.0 - u).abs().max(f64::EPSILON)];
        }
        [du / stretch(self.chart.axes[0], u), dv / stretch(self.chart.axes[1], v)]
    }
}

/// The site of a grid whose point is nearest to `target`.
pub(super) fn nearest_site(grid: &[([f64; 2], Point)], target: Point) -> [f64; 2] {
    let square = |point| {
        let offset = vector::sub(point, target);
        dot(offset, offset)
    };
    grid.iter().min_by(|a, b| square(a.1).total_cmp(&square(b.1))).map_or([0.5; 2], |entry| entry.0)
}

/// The derivative of the caller's parameter by the span's.
fn stretch(axis: Axis, s: f64) -> f64 {
    match axis {
        Axis::Linear { lower, upper } => upper - lower,
        Axis::Reciprocal { lower, upper } => {
            (lower.recip() - upper.recip()) * axis.to_caller(s).powi(2)
        }
        Axis::Angle { lower, upper, frequency } => {
            let reach = (0.25 * frequency * (upper - lower)).tan();
            4.0 * reach / (frequency * (1.0 + ((2.0 * s - 1.0) * reach).powi(2)))
        }
    }
}

/// A box round a net, if its denominator is positive.
fn hull(net: &Net<Lanes, 2>, halvings: usize) -> Option<Bounds> {
    if net.values.iter().all(|value| value[3] > f64::EPSILON) {
        return Bounds::around(net.values.iter().copied().map(cartesian));
    }
    let [lower, upper] = net.split(halvings.checked_sub(1)? % 2, 0.5);
    Some(hull(&lower, halvings - 1)?.union(hull(&upper, halvings - 1)?))
}
