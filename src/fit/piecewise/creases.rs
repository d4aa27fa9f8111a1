//! Samples beside sharp edges, which a sparse scan seldom hits.
//!
//! Least bending rounds an edge off over the whole gap between the points on its two sides. Where
//! one of them, `p`, is on a flat face and the other, `q`, faces another way, the edge is rather
//! where their tangent planes meet (Kobbelt, Botsch, Schwanecke and Seidel, 2001). With `u` the unit
//! vector in the plane of `q` that rises fastest from the plane of `p`, that place is
//!
//! ```text
//! e = q + t·u        t = (p − q)·n(p) / u·n(p)
//! ```
//!
//! Each face gets a sample just short of `e`. These only guide the fit: no distance counts them.

use super::samples::{self, Sample};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::fit::data::cloud::Site;
use crate::fit::data::kd_tree::{KdTree, Near};
use crate::geometry::{Point, vector};

/// In the plane and in space: the points among which the other face is sought.
const NEIGHBOURS: [usize; 2] = [6, 16];
/// Faces meet at an edge if the cosine of their normals is in this range. Below it they are the two
/// sides of a wall.
const EDGE_COSINES: std::ops::Range<f64> = -0.9..0.85;
/// A point is on a flat face if it has as many neighbours in its plane as there are dimensions, with
/// normals within 1° of its own. With fewer, the facets of a coarse mesh passed for faces.
const FLAT_COSINE: f64 = 0.99985;
/// The rest are fractions of the neighbourhood's radius, which is about two spacings. They were
/// set on scans of five bodies, two of them machined.
/// How far an edge may be from either point.
const REACH: f64 = 1.0;
/// How far a point may be off a plane that it lies in, if there is no noise.
const THICKNESS: f64 = 0.03;
/// How far short of the edge the new samples are.
const SETBACK: f64 = 0.12;
/// The weight of a new sample over that of its `q`.
const WEIGHT: f64 = 0.2;

/// Sorted samples together with those beside their edges. `noise` is that of their places.
pub(super) fn with_creases(
    dimension: usize,
    samples: &[Sample],
    noise: f64,
    control: &Control,
) -> Result<Vec<Sample>> {
    let mut sites = memory::collect(samples.iter().map(Sample::site))?;
    sites.retain(|site| site.weight > 0.0 && site.normal != [0.0; 3]);
    let points = memory::collect(sites.iter().map(|site| site.point))?;
    let tree = KdTree::new(&points, control)?;
    let count = NEIGHBOURS[dimension - 2];
    let faces = Faces { dimension, sites: &sites, tree: &tree, noise };
    let is_flat = tree.map_neighbourhoods(count, control, |at, near| faces.is_flat(at, near))?;
    let beside = tree.map_neighbourhoods(count, control, |at, near| {
        let flat = near.iter().map(|it| it.1 as usize).filter(|&other| is_flat[other]);
        let mut others = flat.map(|other| &sites[other]);
        others.find_map(|other| faces.beside_edge(other, &sites[at], radius(near)))
    })?;
    let added = beside.iter().flatten().flatten().copied();
    samples::sorted(samples.iter().map(Sample::site).chain(added), control)
}

fn radius(neighbours: &[Near]) -> f64 {
    neighbours.last().map_or(0.0, |near| near.0.sqrt())
}

struct Faces<'a> {
    dimension: usize,
    sites: &'a [Site],
    tree: &'a KdTree,
    noise: f64,
}

impl Faces<'_> {
    fn is_in_plane(&self, site: &Site, point: Point, radius: f64) -> bool {
        let height = vector::dot(vector::sub(point, site.point), site.normal);
        height.abs() <= THICKNESS * radius + 2.0 * self.noise
    }

    fn is_flat(&self, at: usize, neighbours: &[Near]) -> bool {
        let site = &self.sites[at];
        let apart = neighbours.iter().filter(|near| near.0 > 0.0);
        let flat = apart.map(|near| &self.sites[near.1 as usize]).filter(|other| {
            vector::dot(site.normal, other.normal) > FLAT_COSINE
                && self.is_in_plane(site, other.point, radius(neighbours))
        });
        flat.count() >= self.dimension
    }

    /// The samples beside the edge between the flat face of `p` and the face of `q`.
    fn beside_edge(&self, p: &Site, q: &Site, radius: f64) -> Option<[Site; 2]> {
        let cosine = vector::dot(p.normal, q.normal);
        if !EDGE_COSINES.contains(&cosine) {
            return None;
        }

        // The way to the edge on each face. It is positive on both if the edge is convex.
        let towards = |from: &Site, to: &Site| {
            let rising = vector::unit(vector::without(to.normal, from.normal))?;
            let height = vector::dot(vector::sub(to.point, from.point), to.normal);
            Some((rising, height / vector::dot(rising, to.normal)))
        };
        let (along_q, t) = towards(q, p)?;
        let (along_p, s) = towards(p, q)?;
        if t * s <= 0.0 || t.abs().max(s.abs()) > REACH * radius {
            return None;
        }

        // A chamfer, a fillet or a third face would have a nearer point that disagrees.
        let edge = vector::step(q.point, t, along_q);
        let setback = (SETBACK * radius).copysign(t);
        let beside = |face: &Site, along: Point| Site {
            point: vector::step(edge, -setback, along),
            normal: face.normal,
            weight: WEIGHT * q.weight,
        };
        let is_agreed = self.is_in_plane(&self.sites[self.tree.nearest(edge).0], edge, radius);
        let is_in_cube = edge.iter().all(|&x| x == 0.0 || (radius..1.0 - radius).contains(&x));
        (is_agreed && is_in_cube).then(|| [beside(p, along_p), beside(q, along_q)])
    }
}
