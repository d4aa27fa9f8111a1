//! Tangent planes that hold beside a sharp edge and on a thin wall.
//!
//! There the neighbours of a point lie on two sheets, and their least-squares plane on neither. So
//! each point tries several planes through itself, and takes the one with the most neighbours on it
//! (Li, Schnabel, Klein, Cheng, Dang and Jin, *Robust normal estimation for point clouds with sharp
//! features*, 2010). A neighbour at the height h counts `1 / (1 + (h/τ)²)²`, where τ is a fraction of
//! the neighbourhood's radius. Points then try their neighbours' planes, which mends lone mistakes.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::fit::data::neighbours::Neighbours;
use crate::fit::data::plane::TangentPlane;
use crate::geometry::{Point, vector};

/// In the plane and in space: enough neighbours that half of them still fix a plane.
const NEIGHBOURS: [usize; 2] = [6, 16];
/// τ over the radius. It tells apart the sides of a wall that is half as thick as the points are far
/// apart. Data with more noise than that is merged on a coarser grid.
const BAND: f64 = 0.15;
/// Planes are tried through pairs of this many nearest neighbours. On a thin wall, nine times in
/// ten two of them are on the point's own side.
const PAIRED: usize = 6;
/// With this share of the neighbours on it, the least-squares plane needs no rival.
const UNRIVALLED: f64 = 0.85;
/// Rounds of trying the neighbours' planes. The second reaches across a run of mistakes.
const ROUNDS: usize = 2;
/// This share of the neighbours agree by chance, so as many more are counted that do not.
const CHANCE: f64 = 1.0 / 16.0;
/// The trust left where the neighbours lie along one sweep of a scanner, which fixes no plane.
const LINE_TRUST: f64 = 0.1;
/// Points in one task, which takes about a millisecond.
const RUN: usize = 512;

/// Points with normals of either sign.
pub(super) struct Patches {
    pub dimension: usize,
    pub points: Vec<Point>,
    pub normals: Vec<Point>,
    /// From 1 where the neighbours on a point's plane have that plane too, down towards 0.
    pub trust: Vec<f64>,
    pub neighbours: Neighbours,
}

/// One point with its neighbours.
struct Neighbourhood<'a> {
    dimension: usize,
    indices: &'a [u32],
    /// From the point to each neighbour, in units of τ.
    offsets: [Point; NEIGHBOURS[1]],
}

impl Patches {
    /// There must be more points than a point has neighbours.
    pub(super) fn new(dimension: usize, points: Vec<Point>, control: &Control) -> Result<Self> {
        let count = points.len();
        let neighbours = Neighbours::new(&points, NEIGHBOURS[dimension - 2], control)?;
        let around = |at: usize| Neighbourhood::new(dimension, &points, at, &neighbours);
        let mut normals = control.map_chunks(count, RUN, |run, _| {
            Ok(run.map(|at| around(at).best_normal()).collect())
        })?;
        for _ in 0..ROUNDS {
            let shared = |at: usize| around(at).shared_normal(normals[at], &normals);
            normals = control.map_chunks(count, RUN, |run, _| Ok(run.map(shared).collect()))?;
        }
        let trust = |at: usize| around(at).trust(normals[at], &normals);
        let trust = control.map_chunks(count, RUN, |run, _| Ok(run.map(trust).collect()))?;
        Ok(Self { dimension, points, normals, trust, neighbours })
    }

    pub(super) fn mean_trust(&self) -> f64 {
        self.trust.iter().sum::<f64>() / self.trust.len() as f64
    }

    /// The radius of each point's neighbourhood.
    pub(super) fn radii(&self) -> Result<Vec<f64>> {
        memory::collect((0..self.points.len()).map(|at| self.neighbours.radius(&self.points, at)))
    }
}

impl<'a> Neighbourhood<'a> {
    fn new(dimension: usize, points: &[Point], at: usize, neighbours: &'a Neighbours) -> Self {
        let indices = neighbours.of(at);
        let band = BAND * neighbours.radius(points, at);
        let mut offsets = [[0.0; 3]; NEIGHBOURS[1]];
        for (offset, &other) in offsets.iter_mut().zip(indices) {
            *offset = vector::scale(vector::sub(points[other as usize], points[at]), 1.0 / band);
        }
        Self { dimension, indices, offsets }
    }

    fn offsets(&self) -> &[Point] {
        &self.offsets[..self.indices.len()]
    }

    /// How much each neighbour counts for the plane with this normal.
    fn memberships(&self, normal: Point) -> impl Iterator<Item = f64> + Clone {
        let membership = move |&offset| (1.0 + vector::dot(normal, offset).powi(2)).powi(-2);
        self.offsets().iter().map(membership)
    }

    /// The least-squares plane of the point and of the neighbours on the plane with this normal.
    fn refitted(&self, normal: Point) -> TangentPlane {
        let members = self.offsets().iter().copied().zip(self.memberships(normal));
        TangentPlane::weighted(self.dimension, members.chain([([0.0; 3], 1.0)]))
    }

    /// The normal of the plane with the most neighbours on it.
    fn best_normal(&self) -> Point {
        let offsets = self.offsets();
        let support = |normal: Point| self.memberships(normal).sum::<f64>();
        let plain = self.refitted([0.0; 3]).normal;
        if support(plain) >= UNRIVALLED * offsets.len() as f64 {
            return plain;
        }
        let partners = |first: usize| match self.dimension {
            2 => &vector::IDENTITY[2..],
            _ => &offsets[..first],
        };
        let pairs = (0..PAIRED).flat_map(|a| partners(a).iter().map(move |&b| (offsets[a], b)));
        let rivals = pairs.filter_map(|(a, b)| vector::unit(vector::cross(a, b)));
        self.refitted(best(rivals, plain, support)).normal
    }

    /// Of the point's `own` normal and those of its neighbours, the one that most of them share.
    fn shared_normal(&self, own: Point, normals: &[Point]) -> Point {
        let support = |normal: Point| self.agreement(normal, normals);
        if support(own) >= UNRIVALLED * self.indices.len() as f64 {
            return own;
        }
        let rivals = self.indices.iter().map(|&other| normals[other as usize]);
        self.refitted(best(rivals, own, support)).normal
    }

    /// The neighbours that lie on the plane with this normal, and have it as their own.
    fn agreement(&self, normal: Point, normals: &[Point]) -> f64 {
        // The eighth power of the cosine is a half at 23°.
        let alike = |&other: &u32| vector::dot(normal, normals[other as usize]).powi(8);
        self.memberships(normal).zip(self.indices.iter().map(alike)).map(|(a, b)| a * b).sum()
    }

    fn trust(&self, own: Point, normals: &[Point]) -> f64 {
        let members = self.memberships(own).sum::<f64>();
        let is_plane = self.dimension == 2 || self.refitted(own).is_broad();
        let agreeing =
            self.agreement(own, normals) / (members + CHANCE * self.indices.len() as f64);
        if is_plane { agreeing } else { LINE_TRUST * agreeing }
    }
}

/// The normal with the most support, which is `first` unless a rival has more.
fn best(
    rivals: impl Iterator<Item = Point>,
    first: Point,
    support: impl Fn(Point) -> f64,
) -> Point {
    let scored = rivals.chain([first]).map(|normal| (support(normal), normal));
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(first, |best| best.1)
}
