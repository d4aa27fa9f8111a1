//! The parameters of a point: every preimage.

use super::hit::{Hit, HitKind, HitPoint};
use super::intersector::{CHUNK, Intersector};
use super::merge::order;
use super::nearest::nearest_site;
use super::piece::{Piece, Place};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector::{self, distance};
use crate::geometry::{Bounds, Point, Points};
use crate::solve::zeros::{Cluster, Site, Solver, System, Zero, connect};

/// The default tolerance, relative to the size of the shape.
const DEFAULT_TOLERANCE: f64 = 1e-9;
/// A curve of preimages spans at least this much of a piece's parameters.
const LEAST_STRETCH: f64 = 1e-4;
/// A search wider than this many radii of a piece finds nothing that a nearest point would not.
const WIDEST: f64 = 0.25;

impl Intersector {
    /// Every preimage of each point, sorted by point, patch and parameters. A point that is not on
    /// the shape has none, and one on a seam has one on each side.
    ///
    /// A point is on the shape if it is within `tolerance` of it, and then its nearest point on each
    /// such branch is inverted. The default is 1e-9 of the shape's size.
    pub fn invert(
        &self,
        points: Points,
        tolerance: Option<f64>,
        control: &Control,
    ) -> Result<Vec<Hit>> {
        points.expect_dimension(self.dimension)?;
        if let Some(tolerance) = tolerance {
            ensure!(
                tolerance.is_finite(),
                NotFinite,
                "tolerance is {tolerance}; use a finite distance"
            );
            ensure!(
                tolerance > 0.0,
                InvalidArgument,
                "tolerance is {tolerance}; use a positive distance"
            );
        }
        let tolerance = tolerance.unwrap_or(DEFAULT_TOLERANCE * self.size);
        control.map_chunks(points.len(), CHUNK, |range, control| {
            let mut solver = Solver::new(control);
            let mut hits = Vec::new();
            for query in range {
                let inversion = Inversion { query, point: points.get(query), tolerance };
                let found = inversion.hits(self, &mut solver);
                let found = found.map_err(|error| error.about(format_args!("point {query}")))?;
                memory::reserve(&mut hits, found.len())?;
                hits.extend(found);
            }
            Ok(hits)
        })
    }

    /// Whether each point is on the shape, that is, has a preimage under [`Self::invert`].
    pub fn contains(
        &self,
        points: Points,
        tolerance: Option<f64>,
        control: &Control,
    ) -> Result<Vec<bool>> {
        let mut found = memory::filled(false, points.len())?;
        self.invert(points, tolerance, control)?.iter().for_each(|hit| found[hit.query] = true);
        Ok(found)
    }
}

struct Preimage {
    hit: Hit,
    /// The parameters that are within the tolerance, and those that are within rounding.
    wide: Place,
    tight: Place,
    noise: f64,
}

struct Inversion {
    query: usize,
    point: Point,
    tolerance: f64,
}

impl Inversion {
    fn hits(&self, shape: &Intersector, solver: &mut Solver<2>) -> Result<Vec<Hit>> {
        let mut found = Vec::new();
        let near =
            |bounds: &Bounds| (bounds.distance_to(self.point) <= self.tolerance).then_some(0.0);
        shape.search(near, |piece| {
            self.on_piece(piece, solver, &mut found).map(|()| f64::INFINITY)
        })?;
        found.retain(|preimage| preimage.hit.distance <= self.tolerance + 2.0 * preimage.noise);
        if found.len() < 2 {
            return Ok(found.iter().map(|preimage| preimage.hit).collect());
        }
        unite(found)
    }

    fn on_piece(
        &self,
        piece: &Piece,
        solver: &mut Solver<2>,
        found: &mut Vec<Preimage>,
    ) -> Result<()> {
        let target = piece.to_local(self.point);
        let noise = rounding(piece, target);
        let reach = self.tolerance / piece.unit + noise;
        if reach > WIDEST {
            let whole = Bounds::unit(piece.axes());
            let feet = self.feet(piece, solver)?;
            found.extend(
                feet.iter().filter_map(|foot| self.preimage(piece, foot, &whole, &foot.region)),
            );
            return Ok(());
        }
        let net = piece.less(target);
        let clusters = solver.zeros(&System::new(&net, piece.is_bounded(), reach))?;
        let feet = if clusters.iter().all(Cluster::is_simple) {
            Vec::new()
        } else {
            self.feet(piece, solver)?
        };
        for cluster in &clusters {
            let wide = &cluster.region;
            let known = found.len();
            let within = feet.iter().filter(|foot| foot.region.meets(wide));
            found.extend(within.filter_map(|foot| self.preimage(piece, foot, wide, &foot.region)));
            if found.len() == known {
                let at = cluster.best().at;
                let shrunk =
                    |corner: Site<2>| [0, 1].map(|k| at[k] + noise / reach * (corner[k] - at[k]));
                let tight = Bounds { lower: shrunk(wide.lower), upper: shrunk(wide.upper) };
                found.extend(self.preimage(piece, cluster, wide, &tight));
            }
        }
        Ok(())
    }

    /// The exact preimages of the point, or else those of the piece's nearest point.
    fn feet(&self, piece: &Piece, solver: &mut Solver<2>) -> Result<Vec<Cluster<2>>> {
        let exact = |target: Point, solver: &mut Solver<2>| {
            let net = piece.less(target);
            let noise = rounding(piece, target);
            let mut clusters = match noise < WIDEST || piece.is_bounded() {
                true => solver.zeros(&System::new(&net, piece.is_bounded(), noise))?,
                false => Vec::new(),
            };
            clusters.retain(|cluster| finite_sample(piece, cluster).is_some());
            Ok(clusters)
        };
        let target = piece.to_local(self.point);
        let is_near = piece.bounds.is_none_or(|bounds| bounds.distance_to(self.point) == 0.0);
        let clusters: Vec<Cluster<2>> = if is_near { exact(target, solver)? } else { Vec::new() };
        if !clusters.is_empty() {
            return Ok(clusters);
        }
        match nearest_site(piece, self.point, solver)?.map(|at| piece.jet(at)[0]) {
            Some(foot)
                if distance(foot, target) * piece.unit <= self.tolerance + 2.0 * piece.noise =>
            {
                exact(foot, solver)
            }
            _ => Ok(Vec::new()),
        }
    }

    fn preimage(
        &self,
        piece: &Piece,
        cluster: &Cluster<2>,
        wide: &Bounds<2>,
        tight: &Bounds<2>,
    ) -> Option<Preimage> {
        let sample = finite_sample(piece, cluster)?;
        let at = piece.hit_point(sample.at, 0.0);
        let distance = distance(at.point, self.point);
        let mut hit = Hit { query: self.query, kind: HitKind::Crossing, at, end: None, distance };
        if !cluster.is_simple() {
            hit.kind =
                if piece.is_singular(sample.at) { HitKind::Tangent } else { HitKind::Crossing };
            let axis = usize::from(cluster.region.width(1) > cluster.region.width(0));
            let ends = cluster.stretch(|sample| sample.at[axis], LEAST_STRETCH);
            match ends.map(|ends| ends.map(|end| piece.hit_point(end.at, 0.0))) {
                // The collapsed side of a triangle is one pair of the caller's parameters.
                Some([from, _]) if piece.is_apex(sample.at) => {
                    hit.kind = HitKind::Crossing;
                    hit.at = from;
                }
                Some([from, to]) => {
                    let point = hit.at.point;
                    hit.kind = HitKind::Overlap;
                    hit.at = HitPoint { point, ..from };
                    hit.end = Some(HitPoint { point, ..to });
                }
                None => {}
            }
        }
        Some(Preimage {
            hit,
            wide: piece.place(wide),
            tight: piece.place(tight),
            noise: piece.unit * rounding(piece, piece.to_local(hit.at.point)),
        })
    }
}

/// In the piece's frame. Far out on a piece with no bounds, the point's own rounding is the larger.
fn rounding(piece: &Piece, target: Point) -> f64 {
    let growth = if piece.is_bounded() { 1.0 } else { vector::norm(target).max(1.0) };
    growth * piece.noise / piece.unit
}

fn finite_sample(piece: &Piece, cluster: &Cluster<2>) -> Option<Zero<2>> {
    let best = cluster.best();
    if piece.is_finite(best.at, &cluster.region) { Some(best) } else { cluster.anchor() }
}

/// Keeps the nearest preimages of each branch, and joins those that pieces share.
fn unite(found: Vec<Preimage>) -> Result<Vec<Hit>> {
    let span = |place: &Place| [place.range.lower[0], place.range.upper[0]];
    let mut hits = Vec::new();
    for mut branch in connect(found, |one| span(&one.wide), |a, b| a.wide.touches(&b.wide))? {
        let least = branch
            .iter()
            .map(|one| one.hit.distance + 2.0 * one.noise)
            .fold(f64::INFINITY, f64::min);
        branch.retain(|one| one.hit.distance <= least);
        let sets = connect(branch, |one| span(&one.tight), |a, b| a.tight.touches(&b.tight))?;
        hits.extend(
            sets.into_iter().filter_map(|set| set.into_iter().map(|one| one.hit).reduce(join)),
        );
    }
    hits.sort_unstable_by(order);
    Ok(hits)
}

/// One preimage from two views of it.
fn join(a: Hit, b: Hit) -> Hit {
    match (a.end, b.end) {
        (Some(a_end), Some(b_end)) => {
            let ends = [a.at, a_end, b.at, b_end];
            let length = |k: usize| (a_end.parameters[k] - a.at.parameters[k]).abs();
            let axis = usize::from(length(1) > length(0));
            let along =
                |a: &HitPoint, b: &HitPoint| a.parameters[axis].total_cmp(&b.parameters[axis]);
            Hit {
                at: ends.into_iter().min_by(along).unwrap_or(a.at),
                end: ends.into_iter().max_by(along),
                ..a
            }
        }
        (Some(_), None) => a,
        (None, Some(_)) => b,
        (None, None) if a.kind != b.kind => {
            if a.kind == HitKind::Tangent {
                a
            } else {
                b
            }
        }
        (None, None) => {
            if a.distance <= b.distance {
                a
            } else {
                b
            }
        }
    }
}
