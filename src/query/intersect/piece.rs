//! One rational piece of a shape, moved and scaled to unit size.

use std::array::from_fn;

use super::descent::Moments;
use super::hit::HitPoint;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector::{self, cross, norm};
use crate::geometry::{Bounds, Cache, Point};
use crate::parametric::rational::{self, Chart, PatchKind};
use crate::poly::bernstein::{Lanes, Net, head, with_weight};
use crate::solve::zeros::{Site, nudged};

/// The rounding allowed for in the caller's coordinates, relative to their magnitude.
pub(super) const DATA_NOISE: f64 = 8.0 * f64::EPSILON;
/// The rounding of subdivision, per degree and relative to the size of the piece.
const HALVING_NOISE: f64 = 4.0 * f64::EPSILON;
/// Weights down to this part of the largest count as positive.
const LEAST_WEIGHT: f64 = 1e-12;
/// Tangents that span less than this, on a piece of unit size, belong to a singular point.
const SINGULAR: f64 = 1e-6;

pub(crate) struct Piece {
    /// Homogeneous points `(w·(point − centre)/unit, w)`, with weights of at most one.
    pub net: Net<Lanes, 2>,
    pub centre: Point,
    /// A power of two near the piece's radius.
    pub unit: f64,
    /// A box round the piece, if its weights are positive.
    pub bounds: Option<Bounds>,
    /// The distance that rounding can move the piece, in the caller's units.
    pub noise: f64,
    chart: Chart,
    /// A triangle is held as a square with one side collapsed.
    triangle: bool,
    /// The domain of the caller's patch.
    domain: [[f64; 2]; 2],
    moments: Cache<Moments>,
}

/// Where a cluster of zeros lies among the parameters of the caller's shape.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    patch: usize,
    pub range: Bounds<2>,
    /// Whether it reaches the border of the caller's patch.
    pub on_edge: bool,
    /// For each parameter, the direction into the piece if it reaches the piece's border, or else 0.
    pub inward: [f64; 2],
}

impl Place {
    pub fn touches(&self, other: &Self) -> bool {
        self.patch == other.patch && self.range.meets(&other.range)
    }

    /// Whether two places with the same point are one, or the two sides of a seam.
    pub fn continues(&self, other: &Self) -> bool {
        self.touches(other) || (self.on_edge && other.on_edge)
    }

    pub fn borders(&self) -> usize {
        self.inward.iter().filter(|&&inward| inward != 0.0).count()
    }
}

impl Piece {
    pub fn new(
        rational::Piece { patch, chart }: rational::Piece,
        domain: &[[f64; 2]],
    ) -> Result<Self> {
        // Scale the weights to at most one.
        let given = patch.tensor_net();
        let weights = given.values.iter().map(|value| value[3]);
        let heaviest = weights.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(1.0);
        // A power of two rounds nothing.
        let scale = power_of_two(heaviest.abs()).copysign(heaviest);
        let net = given.map(|value| value.map(|entry| entry / scale));

        // Find the centre and the unit.
        let positive = net.values.iter().all(|value| value[3] > LEAST_WEIGHT);
        let points = net.values.iter().map(|&value| head(value).map(|x| x / value[3]));
        let bounds = Bounds::around(points).filter(|_| positive);
        let centre = bounds.map_or_else(|| weighted_centre(&net), |bounds| bounds.centre());
        let moved = |value: Lanes| vector::step(head(value), -value[3], centre);
        let spread = || net.values.iter().map(|&value| norm(moved(value))).fold(0.0, f64::max);
        let radius = bounds.map_or_else(spread, |bounds| 0.5 * bounds.diagonal());
        let magnitude = norm(centre) + radius;
        ensure!(
            (4.0 * magnitude).is_finite(),
            NotFinite,
            "patch {} has coordinates too large to work with; rescale the shape",
            chart.number
        );
        let unit = power_of_two(radius.max(f64::EPSILON * magnitude));

        let local = net.map(|value| with_weight(moved(value).map(|x| x / unit), value[3]));
        let degree = net.degrees.total();
        let noise = DATA_NOISE * magnitude + HALVING_NOISE * degree as f64 * unit;
        let bounds = bounds.map(|bounds| bounds.widened([2.0 * noise; 3]));
        let domain = [domain[0], domain.get(1).copied().unwrap_or([0.0, 1.0])];
        let triangle = patch.kind == PatchKind::Triangle;
        Ok(Self {
            net: local,
            centre,
            unit,
            bounds,
            noise,
            chart,
            triangle,
            domain,
            moments: Cache::default(),
        })
    }

    pub fn axes(&self) -> usize {
        self.net.degrees.axes()
    }

    pub fn is_bounded(&self) -> bool {
        self.bounds.is_some()
    }

    /// Made for the first point that comes near.
    pub(super) fn moments(&self, control: &Control) -> Result<&Moments> {
        self.moments.try_get(|| Moments::new(&self.net, control))
    }

    /// A point in the piece's own frame.
    pub fn to_local(&self, point: Point) -> Point {
        vector::sub(point, self.centre).map(|x| x / self.unit)
    }

    /// The piece less a point of its own frame.
    pub fn less(&self, point: Point) -> Net<Lanes, 2> {
        self.net.map(|value| with_weight(vector::step(head(value), -value[3], point), value[3]))
    }

    /// The point and its two derivatives, in the piece's own frame.
    pub fn jet(&self, at: Site<2>) -> [Point; 3] {
        let jet = self.net.jet(at);
        let per_weight = 1.0 / jet.value[3];
        let point = head(jet.value).map(|x| x / jet.value[3]);
        let slope =
            |lanes: Lanes| vector::scale(vector::step(head(lanes), -lanes[3], point), per_weight);
        [point, slope(jet.slopes[0]), slope(jet.slopes[1])]
    }

    /// Whether the derivatives at a site fail to span a tangent line or plane.
    pub fn is_singular(&self, at: Site<2>) -> bool {
        let [_, u, v] = self.jet(at);
        norm(if self.axes() == 1 { u } else { cross(u, v) }) < SINGULAR
    }

    /// Whether some sites reach an edge whose control points are all within a distance of the first.
    pub fn reaches_pole(&self, sites: &Bounds<2>, distance: f64) -> bool {
        let is_short = |edge: Net<Lanes, 2>| {
            let first = edge.values[0];
            let start = vector::scale(head(first), 1.0 / first[3]);
            let is_near = |value: &Lanes| {
                let offset = vector::step(head(*value), -value[3], start);
                norm(offset) * self.unit <= distance * value[3].abs()
            };
            edge.values.iter().all(is_near)
        };
        let edges = [(0, false), (0, true), (1, false), (1, true)];
        let is_reached = |&(axis, upper): &(usize, bool)| {
            let gap = if upper { 1.0 - sites.upper[1 - axis] } else { sites.lower[1 - axis] };
            gap <= (distance / self.unit).sqrt()
        };
        let mut reached = edges.into_iter().filter(is_reached);
        self.axes() == 2 && reached.any(|(axis, upper)| is_short(self.net.edge(axis, upper)))
    }

    /// The two derivatives, or at a singular point those beside it, whose directions are the limit.
    pub fn tangents(&self, at: Site<2>) -> [Point; 2] {
        let [_, u, v] = self.jet(if self.is_singular(at) { nudged(at) } else { at });
        [u, v]
    }

    /// Whether a site is on the side that stands for a triangle's corner.
    pub fn is_apex(&self, at: Site<2>) -> bool {
        self.triangle && 1.0 - at[0] < SINGULAR
    }

    /// The caller's parameters at a site.
    pub fn parameters(&self, at: Site<2>) -> [f64; 2] {
        let v = if self.triangle { (1.0 - at[0]) * at[1] } else { at[1] };
        let [u, v] = self.chart.to_caller([at[0], v]);
        [u, if self.axes() == 1 { 0.0 } else { v }]
    }

    pub fn hit_point(&self, at: Site<2>, t: f64) -> HitPoint {
        let point = vector::step(self.centre, self.unit, self.jet(at)[0]);
        HitPoint { t, patch: self.chart.number, parameters: self.parameters(at), point }
    }

    pub fn place(&self, sites: &Bounds<2>) -> Place {
        let [lower, upper] = [sites.lower, sites.upper].map(|site| self.chart.to_caller(site));
        let range = Bounds { lower, upper };
        let at_edge =
            |k: usize| range.lower[k] <= self.domain[k][0] || range.upper[k] >= self.domain[k][1];
        let inward = from_fn(|k| match (k < self.axes(), sites.lower[k], sites.upper[k]) {
            (true, 0.0, _) => 1.0,
            (true, _, 1.0) => -1.0,
            _ => 0.0,
        });
        Place { patch: self.chart.number, range, on_edge: (0..self.axes()).any(at_edge), inward }
    }

    /// Whether the weight keeps its sign over a box round `at`. Where it does not, the equations
    /// can vanish at infinity or at a base point, and neither is a point of the shape.
    pub fn is_finite(&self, at: Site<2>, sites: &Bounds<2>) -> bool {
        const MARGIN: f64 = 4.0;
        if self.is_bounded() {
            return true;
        }
        let jet = self.net.jet(at);
        let change: f64 =
            (0..2).map(|k| (sites.upper[k] - sites.lower[k]) * jet.slopes[k][3].abs()).sum();
        let rounding =
            self.net.map(|value| value.map(f64::abs)).value(at)[3] * self.noise / self.unit;
        jet.value[3].abs() > MARGIN * (change + rounding)
    }
}

/// The least power of two that is normal and not below `size`.
fn power_of_two(size: f64) -> f64 {
    size.max(f64::MIN_POSITIVE).log2().ceil().min(f64::from(f64::MAX_EXP - 1)).exp2()
}

/// The centre that makes the homogeneous coordinates least.
fn weighted_centre(net: &Net<Lanes, 2>) -> Point {
    let total: f64 = net.values.iter().map(|value| value[3] * value[3]).sum();
    net.values.iter().fold([0.0; 3], |sum, &value| vector::step(sum, value[3] / total, head(value)))
}
