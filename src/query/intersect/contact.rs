//! What a cluster of zeros says about a ray or curve and one piece.

use super::hit::{Hit, HitKind, HitPoint};
use super::piece::{Piece, Place};
use crate::geometry::vector::{self, cross, dot, norm, unit};
use crate::geometry::{Bounds, Point};
use crate::solve::zeros::{Cluster, Sample, Site};

/// Where a zero is not simple, directions count as the same below this sine.
const TANGENT_SINE: f64 = 1e-3;
/// The shortest overlap, in tolerances.
const SHORTEST: f64 = 64.0;
/// The widest gap that is closed between overlaps, in tolerances.
const GAP: f64 = 1024.0;
/// A ray tangent at a pole stays within the tolerance for its square root, times at most this.
const POLE_REACH: f64 = 8.0;

/// What meets the piece.
#[derive(Clone, Copy)]
pub(super) enum Probe<'a> {
    /// A zero at progress `p` is at `t = (foot + p·unit)/speed`, within `range`.
    Ray { query: usize, direction: Point, foot: f64, speed: f64, range: [f64; 2] },
    /// Its parameter is the system's first variable.
    Curve(&'a Piece),
}

/// A hit, with what it takes to recognise it from a neighbouring piece.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    pub hit: Hit,
    /// The values of t that the tolerance cannot tell from the hit.
    pub span: [f64; 2],
    /// The same as a distance from the hit's point.
    pub blur: f64,
    pub on_shape: Place,
    pub on_curve: Option<Place>,
    /// At a border of just one of the two: the side of the other on which that one goes on.
    pub side: Option<Point>,
    pub sample: Sample,
    /// Whether one of the two has no direction there, as a span between repeated points.
    pub collapsed: bool,
}

pub(super) struct Meeting<'a> {
    pub probe: Probe<'a>,
    pub piece: &'a Piece,
    /// Whether the piece has two sides: a plane curve or a surface.
    pub two_sided: bool,
    /// In the caller's units.
    pub tolerance: f64,
}

impl Meeting<'_> {
    /// `None` if the cluster lies at infinity or at a base point.
    pub fn contact(&self, cluster: &Cluster) -> Option<Contact> {
        let sample = self.finite_sample(cluster)?;
        let on_shape = self.piece.place(&self.shape_sites(&cluster.bounds));
        let on_curve = self.curve().map(|curve| curve.place(&curve_sites(&cluster.bounds)));
        let query = match self.probe {
            Probe::Ray { query, .. } => query,
            Probe::Curve(curve) => curve.hit_point([0.0; 3], 0.0).patch,
        };
        let [first, last] =
            cluster.extremes(|sample| sample.progress, |_| true).unwrap_or([sample; 2]);
        let (hit, blur);
        if let Some([from, to]) = self.overlap(cluster) {
            let (at, end) = (self.hit_point(&from), Some(self.hit_point(&to)));
            hit = Hit { query, kind: HitKind::Overlap, at, end, distance: 0.0 };
            blur = GAP * self.tolerance;
        } else {
            let kind = self.kind(cluster, &sample, &on_shape);
            hit = Hit { query, kind, at: self.hit_point(&sample), end: None, distance: 0.0 };
            let length = (last.progress - first.progress) * self.progress_unit();
            blur = self.blur(cluster, &sample) + if length.is_finite() { length } else { 0.0 };
        }
        let pad = blur / self.progress_unit();
        let span = [self.t(first.progress - pad), self.t(last.progress + pad)];
        let side = self.side(&sample, &on_shape, on_curve.as_ref());
        let collapsed = !cluster.is_simple() && self.departure(sample.at).is_none();
        Some(Contact { hit, span, blur, on_shape, on_curve, side, sample, collapsed })
    }

    fn curve(&self) -> Option<&Piece> {
        if let Probe::Curve(curve) = self.probe { Some(curve) } else { None }
    }

    fn shape_site(&self, at: Site) -> Site {
        if self.curve().is_some() { [at[1], at[2], 0.0] } else { at }
    }

    fn shape_sites(&self, sites: &Bounds) -> Bounds {
        Bounds { lower: self.shape_site(sites.lower), upper: self.shape_site(sites.upper) }
    }

    /// Roughly the distance covered by one unit of progress.
    fn progress_unit(&self) -> f64 {
        self.curve().unwrap_or(self.piece).unit
    }

    fn t(&self, progress: f64) -> f64 {
        match self.probe {
            Probe::Ray { foot, speed, range, .. } => {
                ((foot + progress * self.piece.unit) / speed).clamp(range[0], range[1]) + 0.0
            }
            Probe::Curve(curve) => curve.parameters([progress.clamp(0.0, 1.0), 0.0, 0.0])[0],
        }
    }

    fn hit_point(&self, sample: &Sample) -> HitPoint {
        self.piece.hit_point(self.shape_site(sample.at), self.t(sample.progress))
    }

    fn finite_sample(&self, cluster: &Cluster) -> Option<Sample> {
        let best = cluster.best();
        let on_curve = |curve: &Piece| curve.is_finite(best.at, &curve_sites(&cluster.bounds));
        let finite =
            self.piece.is_finite(self.shape_site(best.at), &self.shape_sites(&cluster.bounds));
        if finite && best.progress.is_finite() && self.curve().is_none_or(on_curve) {
            Some(best)
        } else {
            cluster.anchor()
        }
    }

    fn overlap(&self, cluster: &Cluster) -> Option<[Sample; 2]> {
        // A collapsed edge is a long curve of zeros too, but makes no progress.
        let pole = POLE_REACH
            * self.tolerance.sqrt()
            * self.piece.unit.sqrt()
            * self.shape_sites(&cluster.bounds).diagonal();
        let least = (SHORTEST * self.tolerance).max(pole) / self.progress_unit();
        cluster.stretch(|sample| sample.progress, least)
    }

    /// The direction of the ray or curve.
    fn direction(&self, at: Site) -> Option<Point> {
        match self.probe {
            Probe::Ray { direction, .. } => Some(direction),
            Probe::Curve(curve) => unit(curve.tangents([at[0], 0.0, 0.0])[0]),
        }
    }

    /// The part of the probe's direction that leaves the piece's tangent line or plane.
    fn departure(&self, at: Site) -> Option<Point> {
        let (direction, [u, v]) = (self.direction(at)?, self.piece.tangents(self.shape_site(at)));
        Some(match self.piece.axes() {
            1 => without(direction, unit(u)?),
            _ => vector::sub(direction, without(direction, unit(cross(u, v))?)),
        })
    }

    fn kind(&self, cluster: &Cluster, sample: &Sample, on_shape: &Place) -> HitKind {
        // A zero that is not simple is still a crossing if only the parameterization is at fault.
        let turns_back = sample.order > 0
            && sample.order.is_multiple_of(2)
            && on_shape.borders() == 0
            && !self.at_curve_end(cluster);
        let steep = || self.departure(sample.at).is_some_and(|part| norm(part) > TANGENT_SINE);
        if cluster.is_simple() || (!turns_back && steep()) {
            HitKind::Crossing
        } else {
            HitKind::Tangent
        }
    }

    fn at_curve_end(&self, cluster: &Cluster) -> bool {
        self.curve().is_some() && (cluster.bounds.lower[0] == 0.0 || cluster.bounds.upper[0] == 1.0)
    }

    fn blur(&self, cluster: &Cluster, sample: &Sample) -> f64 {
        let reach = |piece: &Piece, at: Site, sites: Bounds| {
            let [_, u, v] = piece.jet(at);
            let [across, down, _] = vector::sub(sites.upper, sites.lower);
            piece.unit * (across * norm(u) + down * norm(v))
        };
        let on_curve =
            self.curve().map(|curve| reach(curve, sample.at, curve_sites(&cluster.bounds)));
        let on_shape =
            reach(self.piece, self.shape_site(sample.at), self.shape_sites(&cluster.bounds));
        4.0 * self.tolerance + on_shape + on_curve.unwrap_or(0.0)
    }

    fn side(&self, sample: &Sample, on_shape: &Place, on_curve: Option<&Place>) -> Option<Point> {
        let site = self.shape_site(sample.at);
        match (on_shape.borders(), on_curve.map_or(0.0, |place| place.inward[0])) {
            _ if !self.two_sided => None,
            (1, 0.0) => {
                let axis = usize::from(on_shape.inward[0] == 0.0);
                let (direction, tangents) = (self.direction(sample.at)?, self.piece.tangents(site));
                let inward =
                    without(vector::scale(tangents[axis], on_shape.inward[axis]), direction);
                match self.piece.axes() {
                    1 => Some(inward),
                    _ if self.piece.is_singular(site) => None,
                    _ => Some(without(inward, unit(without(tangents[1 - axis], direction))?)),
                }
            }
            (0, onward) if onward != 0.0 => Some(vector::scale(self.departure(sample.at)?, onward)),
            _ => None,
        }
    }
}

fn curve_sites(sites: &Bounds) -> Bounds {
    Bounds { lower: [sites.lower[0], 0.0, 0.0], upper: [sites.upper[0], 0.0, 0.0] }
}

/// `a` less its part along a unit vector.
fn without(a: Point, direction: Point) -> Point {
    vector::step(a, -dot(a, direction), direction)
}
