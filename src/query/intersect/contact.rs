//! What a cluster of zeros says about a ray or curve and one piece.

use super::hit::{Hit, HitKind, HitPoint};
use super::piece::{Piece, Place};
use crate::geometry::vector::{self, cross, dot, norm, unit};
use crate::geometry::{Bounds, Point};
use crate::solve::zeros::{Cluster, Site, Zero};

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
pub(super) struct PlacedHit {
    pub hit: Hit,
    /// The values of t that the tolerance cannot tell from the hit.
    pub span: [f64; 2],
    /// The same as a distance from the hit's point.
    pub blur: f64,
    pub on_shape: Place,
    pub on_curve: Option<Place>,
    /// At a border of just one of the two: the side of the other on which that one goes on.
    pub side: Option<Point>,
    /// The residual and the [`Zero::grade`] of the zero that stands for the hit.
    pub residual: f64,
    pub grade: usize,
    /// Whether one of the two has no direction there, as a span between repeated points.
    pub collapsed: bool,
}

/// A probe and a piece, whose system has `N` variables.
pub(super) struct Meeting<'a, const N: usize> {
    pub probe: Probe<'a>,
    pub piece: &'a Piece,
    /// Whether the piece has two sides: a plane curve or a surface.
    pub two_sided: bool,
    /// In the caller's units.
    pub tolerance: f64,
}

impl<const N: usize> Meeting<'_, N> {
    /// `None` if the cluster lies at infinity or at a base point.
    pub fn contact(&self, cluster: &Cluster<N>) -> Option<PlacedHit> {
        let sample = self.finite_sample(cluster)?;
        let on_shape = self.piece.place(&self.shape_sites(&cluster.region));
        let on_curve = self.curve().map(|curve| curve.place(&curve_sites(&cluster.region)));
        let query = match self.probe {
            Probe::Ray { query, .. } => query,
            Probe::Curve(curve) => curve.hit_point([0.0; 2], 0.0).patch,
        };
        let [first, last] =
            cluster.extremes(|sample| sample.progress, |_| true).unwrap_or([sample; 2]);
        let (hit, blur) = match self.overlap(cluster) {
            Some(ends) => {
                let [at, end] = ends.map(|end| self.hit_point(&end));
                let hit = Hit { query, kind: HitKind::Overlap, at, end: Some(end), distance: 0.0 };
                (hit, GAP * self.tolerance)
            }
            None => {
                let kind = self.kind(cluster, &sample, &on_shape);
                let hit =
                    Hit { query, kind, at: self.hit_point(&sample), end: None, distance: 0.0 };
                let length = (last.progress - first.progress) * self.progress_unit();
                (hit, self.blur(cluster, &sample) + if length.is_finite() { length } else { 0.0 })
            }
        };
        let pad = blur / self.progress_unit();
        let span = [self.t(first.progress - pad), self.t(last.progress + pad)];
        let side = self.side(&sample, &on_shape, on_curve.as_ref());
        let collapsed = !cluster.is_simple() && self.departure(sample.at).is_none();
        let residual = sample.residual;
        let grade = sample.grade();
        Some(PlacedHit { hit, span, blur, on_shape, on_curve, side, residual, grade, collapsed })
    }

    fn curve(&self) -> Option<&Piece> {
        if let Probe::Curve(curve) = self.probe { Some(curve) } else { None }
    }

    /// The piece's parameters are the last two variables.
    fn shape_site(&self, at: Site<N>) -> Site<2> {
        [at[N - 2], at[N - 1]]
    }

    fn shape_sites(&self, sites: &Bounds<N>) -> Bounds<2> {
        sites.part(N - 2)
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
            Probe::Curve(curve) => curve.parameters([progress.clamp(0.0, 1.0), 0.0])[0],
        }
    }

    fn hit_point(&self, sample: &Zero<N>) -> HitPoint {
        self.piece.hit_point(self.shape_site(sample.at), self.t(sample.progress))
    }

    fn finite_sample(&self, cluster: &Cluster<N>) -> Option<Zero<N>> {
        let best = cluster.best();
        let on_curve =
            |curve: &Piece| curve.is_finite([best.at[0], 0.0], &curve_sites(&cluster.region));
        let finite =
            self.piece.is_finite(self.shape_site(best.at), &self.shape_sites(&cluster.region));
        if finite && best.progress.is_finite() && self.curve().is_none_or(on_curve) {
            Some(best)
        } else {
            cluster.anchor()
        }
    }

    fn overlap(&self, cluster: &Cluster<N>) -> Option<[Zero<N>; 2]> {
        // A collapsed edge is a long curve of zeros too, but makes no progress.
        let sites = self.shape_sites(&cluster.region);
        let pole = POLE_REACH
            * self.tolerance.sqrt()
            * self.piece.unit.sqrt()
            * sites.width(0).hypot(sites.width(1));
        let is_singular = |zero: &Zero<N>| self.piece.is_singular(self.shape_site(zero.at));
        let has_pole = || {
            self.piece.reaches_pole(&sites, self.tolerance)
                || cluster.samples.iter().any(is_singular)
        };
        let longer_than =
            |length: f64| cluster.stretch(|sample| sample.progress, length / self.progress_unit());
        let ends = longer_than(SHORTEST * self.tolerance)?;
        (longer_than(pole).is_some() || !has_pole()).then_some(ends)
    }

    /// The direction of the ray or curve.
    fn direction(&self, at: Site<N>) -> Option<Point> {
        match self.probe {
            Probe::Ray { direction, .. } => Some(direction),
            Probe::Curve(curve) => unit(curve.tangents([at[0], 0.0])[0]),
        }
    }

    /// The part of the probe's direction that leaves the piece's tangent line or plane.
    fn departure(&self, at: Site<N>) -> Option<Point> {
        let direction = self.direction(at)?;
        let [u, v] = self.piece.tangents(self.shape_site(at));
        Some(match self.piece.axes() {
            1 => without(direction, unit(u)?),
            _ => vector::sub(direction, without(direction, unit(cross(u, v))?)),
        })
    }

    fn kind(&self, cluster: &Cluster<N>, sample: &Zero<N>, on_shape: &Place) -> HitKind {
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

    fn at_curve_end(&self, cluster: &Cluster<N>) -> bool {
        self.curve().is_some() && (cluster.region.lower[0] == 0.0 || cluster.region.upper[0] == 1.0)
    }

    fn blur(&self, cluster: &Cluster<N>, sample: &Zero<N>) -> f64 {
        let reach = |piece: &Piece, at: Site<2>, sites: Bounds<2>| {
            let [_, u, v] = piece.jet(at);
            piece.unit * (sites.width(0) * norm(u) + sites.width(1) * norm(v))
        };
        let on_curve = self
            .curve()
            .map(|curve| reach(curve, [sample.at[0], 0.0], curve_sites(&cluster.region)));
        let on_shape =
            reach(self.piece, self.shape_site(sample.at), self.shape_sites(&cluster.region));
        4.0 * self.tolerance + on_shape + on_curve.unwrap_or(0.0)
    }

    fn side(&self, sample: &Zero<N>, on_shape: &Place, on_curve: Option<&Place>) -> Option<Point> {
        let site = self.shape_site(sample.at);
        match (on_shape.borders(), on_curve.map_or(0.0, |place| place.inward[0])) {
            _ if !self.two_sided => None,
            (1, 0.0) => {
                let axis = usize::from(on_shape.inward[0] == 0.0);
                let direction = self.direction(sample.at)?;
                let tangents = self.piece.tangents(site);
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

fn curve_sites<const N: usize>(sites: &Bounds<N>) -> Bounds<2> {
    Bounds { lower: [sites.lower[0], 0.0], upper: [sites.upper[0], 0.0] }
}

/// `a` less its part along a unit vector.
fn without(a: Point, direction: Point) -> Point {
    vector::step(a, -dot(a, direction), direction)
}
