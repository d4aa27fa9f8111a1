//! One rational piece of a shape, moved and scaled to unit size.

use std::array::from_fn;

use super::hit::HitPoint;
use crate::error::Result;
use crate::geometry::vector::{self, cross, norm};
use crate::geometry::{Bounds, Point};
use crate::parametric::rational::{self, Chart, Patch, PatchKind};
use crate::solve::zeros::{Degrees, Lanes, Net, Site, head, nudged, times_linear, touch};

/// The rounding allowed for in the caller's coordinates, relative to their magnitude.
pub(super) const DATA_NOISE: f64 = 8.0 * f64::EPSILON;
/// The rounding of subdivision, per degree and relative to the size of the piece.
const HALVING_NOISE: f64 = 4.0 * f64::EPSILON;
/// Weights down to this part of the largest count as positive.
const LEAST_WEIGHT: f64 = 1e-12;
/// Tangents that span less than this, on a piece of unit size, belong to a singular point.
const SINGULAR: f64 = 1e-6;

pub(super) struct Piece {
    /// Homogeneous points `(w·(point − centre)/unit, w)`, with weights of at most one.
    pub net: Net,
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
}

/// Where a cluster of zeros lies among the parameters of the caller's shape.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    patch: usize,
    pub range: Bounds,
    /// Whether it reaches the border of the caller's patch.
    pub on_edge: bool,
    /// For each parameter, the direction into the piece if it reaches the piece's border, or else 0.
    pub inward: [f64; 2],
}

impl Place {
    pub fn touches(&self, other: &Self) -> bool {
        self.patch == other.patch && touch(&self.range, &other.range)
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
        let net = tensor_net(&patch);
        let weights = net.values.iter().map(|value| value[3]);
        let heaviest = weights.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(1.0);
        // A power of two rounds nothing.
        let scale = power_of_two(heaviest.abs()).copysign(heaviest);
        let net = net.map(|value| value.map(|entry| entry / scale));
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
        let net = net.map(|value| with_weight(moved(value).map(|x| x / unit), value[3]));
        let degree: usize = net.degrees.0.iter().sum();
        let noise = DATA_NOISE * magnitude + HALVING_NOISE * degree as f64 * unit;
        let bounds = bounds.map(|bounds| widened(&bounds, 2.0 * noise));
        let domain = [domain[0], domain.get(1).copied().unwrap_or([0.0, 1.0])];
        let triangle = patch.kind == PatchKind::Triangle;
        Ok(Self { net, centre, unit, bounds, noise, chart, triangle, domain })
    }

    pub fn axes(&self) -> usize {
        self.net.degrees.axes()
    }

    pub fn is_bounded(&self) -> bool {
        self.bounds.is_some()
    }

    /// A point in the piece's own frame.
    pub fn to_local(&self, point: Point) -> Point {
        vector::sub(point, self.centre).map(|x| x / self.unit)
    }

    /// The piece less a point of its own frame.
    pub fn less(&self, point: Point) -> Net {
        self.net.map(|value| with_weight(vector::step(head(value), -value[3], point), value[3]))
    }

    /// The point and its two derivatives, in the piece's own frame.
    pub fn jet(&self, at: Site) -> [Point; 3] {
        let jet = self.net.jet(at);
        let point = head(jet[0]).map(|x| x / jet[0][3]);
        let slope = |k: usize| vector::step(head(jet[k]), -jet[k][3], point).map(|x| x / jet[0][3]);
        [point, slope(1), slope(2)]
    }

    /// Whether the derivatives at a site fail to span a tangent line or plane.
    pub fn is_singular(&self, at: Site) -> bool {
        let [_, u, v] = self.jet(at);
        norm(if self.axes() == 1 { u } else { cross(u, v) }) < SINGULAR
    }

    /// The two derivatives, or at a singular point those beside it, whose directions are the limit.
    pub fn tangents(&self, at: Site) -> [Point; 2] {
        let [_, u, v] = self.jet(if self.is_singular(at) { nudged(at) } else { at });
        [u, v]
    }

    /// Whether a site is on the side that stands for a triangle's corner.
    pub fn is_apex(&self, at: Site) -> bool {
        self.triangle && 1.0 - at[0] < SINGULAR
    }

    /// The caller's parameters at a site.
    pub fn parameters(&self, at: Site) -> [f64; 2] {
        let v = if self.triangle { (1.0 - at[0]) * at[1] } else { at[1] };
        let [u, v] = self.chart.to_caller([at[0], v]);
        [u, if self.axes() == 1 { 0.0 } else { v }]
    }

    pub fn hit_point(&self, at: Site, t: f64) -> HitPoint {
        let point = vector::step(self.centre, self.unit, self.jet(at)[0]);
        HitPoint { t, patch: self.chart.number, parameters: self.parameters(at), point }
    }

    pub fn place(&self, sites: &Bounds) -> Place {
        let corner = |[u, v, _]: Site| {
            let [u, v] = self.chart.to_caller([u, v]);
            [u, v, 0.0]
        };
        let range = Bounds { lower: corner(sites.lower), upper: corner(sites.upper) };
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
    pub fn is_finite(&self, at: Site, sites: &Bounds) -> bool {
        const MARGIN: f64 = 4.0;
        if self.is_bounded() {
            return true;
        }
        let jet = self.net.jet(at);
        let change: f64 =
            (0..2).map(|k| (sites.upper[k] - sites.lower[k]) * jet[k + 1][3].abs()).sum();
        let rounding =
            self.net.map(|value| value.map(f64::abs)).jet(at)[0][3] * self.noise / self.unit;
        jet[0][3].abs() > MARGIN * (change + rounding)
    }
}

pub(super) fn with_weight([x, y, z]: Point, weight: f64) -> Lanes {
    [x, y, z, weight]
}

pub(super) fn widened(bounds: &Bounds, margin: f64) -> Bounds {
    Bounds { lower: bounds.lower.map(|x| x - margin), upper: bounds.upper.map(|x| x + margin) }
}

/// The least power of two that is normal and not below `size`.
fn power_of_two(size: f64) -> f64 {
    size.max(f64::MIN_POSITIVE).log2().ceil().min(f64::from(f64::MAX_EXP - 1)).exp2()
}

/// The centre that makes the homogeneous coordinates least.
fn weighted_centre(net: &Net) -> Point {
    let total: f64 = net.values.iter().map(|value| value[3] * value[3]).sum();
    net.values.iter().fold([0.0; 3], |sum, &value| vector::step(sum, value[3] / total, head(value)))
}

/// The patch as a tensor net whose degrees are at least one. A triangle becomes the square of
/// `(u, v/(1 − u))`.
fn tensor_net(patch: &Patch) -> Net {
    let [p, q] = patch.degree;
    let width = if patch.kind == PatchKind::Curve { 1 } else { q.max(1) + 1 };
    let mut rest = &patch.net[..];
    let mut rows: Vec<Vec<Lanes>> = Vec::new();
    for i in 0..=p {
        let (row, later) =
            rest.split_at(if patch.kind == PatchKind::Triangle { p - i } else { q } + 1);
        let mut row = row.to_vec();
        while row.len() < width {
            times_linear(&mut row, [1.0, 1.0]);
        }
        rows.push(row);
        rest = later;
    }
    let rows = &rows;
    let values = (0..width).flat_map(|j| (0..=p.max(1)).map(move |i| rows[i.min(p)][j])).collect();
    Net { degrees: Degrees([p.max(1), width - 1, 0]), values }
}
