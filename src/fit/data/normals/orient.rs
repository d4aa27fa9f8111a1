//! The outward sign of each normal.
//!
//! There are two kinds of evidence: neighbours should agree, and lines of `sight` say which way
//! a point faces. Clusters grow by following their strongest summed evidence, so one bad link at
//! a sharp edge or a thin part cannot turn a whole region over.

use super::patches::Patches;
use super::sight;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};

/// The weight of every view's word, against that of one neighbour's agreement. At 2, a cup of 1,000
/// points lost more of its inner wall; at 10, noisy scans had more lone mistakes.
const SIGHT_WEIGHT: f64 = 4.0;
/// A point is compared with this many neighbours: the farther ones are often across a wall.
const LINKED: usize = 10;
/// Working memory for each link, generously.
const BYTES_PER_LINK: usize = 64;

/// Evidence that two normals have the same sign, if the weight is positive, or opposite signs.
type Link = (usize, usize, f64);

/// The normals of the patches, turned outwards.
pub(super) fn orient(patches: &Patches, control: &Control) -> Result<Vec<Point>> {
    let Patches { points, normals, .. } = patches;
    // One more node stands for the outside.
    let outside = points.len();
    memory::require(BYTES_PER_LINK * LINKED * outside)?;
    let mut links = agreements(patches);
    let votes =
        sight::votes(patches, control)?.into_iter().map(|vote| SIGHT_WEIGHT * vote).enumerate();
    links.extend(votes.filter(|vote| vote.1 != 0.0).map(|(at, vote)| (at, outside, vote)));
    let mut clusters = Clusters((0..=outside).map(|at| (at, 1.0)).collect());
    while !links.is_empty() {
        control.check()?;
        links = clusters.grow(links, outside);
    }
    let places: Vec<_> = (0..=outside).map(|at| clusters.find(at)).collect();
    let mut fluxes = vec![0.0; outside + 1];
    for (at, &(root, sign)) in places[..outside].iter().enumerate() {
        fluxes[root] += sign * vector::dot(points[at], normals[at]);
    }
    // A piece that is never seen, when others are, is the wall of a cavity.
    let any_seen = places[..outside].iter().any(|place| place.0 == outside);
    let unseen = if any_seen { -1.0 } else { 1.0 };
    let turned = |(&(root, sign), &normal): (&(usize, f64), &Point)| {
        let side = if root == outside { 1.0 } else { unseen * fluxes[root].signum() };
        vector::scale(normal, sign * side)
    };
    Ok(places.iter().zip(normals).map(turned).collect())
}

/// Compares each normal with a neighbour's mirrored in the plane halfway between them (Xie, McDonnell
/// and Qin, 2004). That is exact on a sphere, and right across a sharp edge or a thin wall.
fn agreements(Patches { points, normals, trust, neighbours, .. }: &Patches) -> Vec<Link> {
    let link = |a: usize, b: usize| {
        let chord = vector::unit(vector::sub(points[b], points[a])).unwrap_or_default();
        let rise_a = vector::dot(normals[a], chord);
        let rise_b = vector::dot(normals[b], chord);
        let cosine = vector::dot(normals[a], normals[b]) - 2.0 * rise_a * rise_b;
        // A steep chord may be noise as well as a thin wall.
        let level = 1.0 - rise_a.abs().max(rise_b.abs());
        (a, b, cosine.powi(3) * level * trust[a] * trust[b])
    };
    (0..points.len())
        .flat_map(|a| neighbours.of(a).iter().take(LINKED).map(move |&b| link(a, b as usize)))
        .collect()
}

/// Each node's parent, and its sign relative to that parent.
struct Clusters(Vec<(usize, f64)>);

impl Clusters {
    /// The root of a node's cluster, and the node's sign relative to it.
    fn find(&mut self, node: usize) -> (usize, f64) {
        let mut root = node;
        let mut sign = 1.0;
        while self.0[root].0 != root {
            let (parent, to_parent) = self.0[root];
            let (above, to_above) = self.0[parent];
            self.0[root] = (above, to_parent * to_above);
            root = above;
            sign *= to_parent * to_above;
        }
        (root, sign)
    }

    /// Joins pairs of clusters along the strongest links, and returns the summed links that are left.
    /// The last node, `outside`, stays a root.
    fn grow(&mut self, mut links: Vec<Link>, outside: usize) -> Vec<Link> {
        links.sort_by(|a, b| b.2.abs().total_cmp(&a.2.abs()));
        let mut strongest = vec![0.0; outside + 1];
        let mut joined = vec![false; outside + 1];
        for &(a, b, weight) in &links {
            let low = a.min(b);
            let high = a.max(b);
            [low, high]
                .into_iter()
                .for_each(|end| strongest[end] = weight.abs().max(strongest[end]));
            // A weak link waits while either end has a much stronger one.
            let ready = |end: usize| end == outside || 2.0 * weight.abs() >= strongest[end];
            if ready(low) && ready(high) && !joined[low] && !joined[high] {
                self.0[low] = (high, weight.signum());
                (joined[low], joined[high]) = (true, high != outside);
            }
        }
        for link in &mut links {
            let ((a, sign_a), (b, sign_b)) = (self.find(link.0), self.find(link.1));
            *link = (a.min(b), a.max(b), link.2 * sign_a * sign_b);
        }
        links.retain(|link| link.0 != link.1);
        links.sort_by_key(|link| (link.0, link.1));
        let sum = |same: &[Link]| (same[0].0, same[0].1, same.iter().map(|link| link.2).sum());
        links.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).map(sum).collect()
    }
}
