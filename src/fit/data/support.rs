//! The distance from a point of a fit back to the data.
//!
//! The plain distance to the nearest point would mostly measure the spacing of the points. So the
//! offset from the nearest patch is split into a height h along the fit's normal, and the part a
//! that lies aside. If that normal turns by θ on the way to the patch, an arc through both has the
//! height `a·tan(θ/2)`, and a flat sheet has points within the patch's reach ρ. What is left is
//!
//! ```text
//! e² = max(0, h − a·tan(θ/2))² + max(0, a − ρ·|cos θ|)².
//! ```
//!
//! It is zero on a fit that passes through the points, and the whole offset at the tip of a horn.
//! From ρ to 2ρ it also rises to the whole offset, whatever the direction. And it is at least the
//! height over the patch's own plane, as on a web between two limbs, as far as the fit's miss of
//! that patch bears it out: the patch's normal may be wrong.
//!
//! All is in metric coordinates.

use super::kd_tree::KdTree;
use super::patches::Patches;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Frame, Point, vector};

/// ρ over a patch's radius, in the plane and in space. About one place in 10,000 of a shape is
/// farther from random points on it.
const REACH: [f64; 2] = [1.5, 1.25];
/// The patches that are tried where the nearest faces the other way, across a thin wall.
const ACROSS_WALL: usize = 4;

/// The height over a patch is believed up to this many times the fit's miss of it.
const BORNE_OUT: f64 = 4.0;

/// A patch in metric coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Disc {
    pub point: Point,
    pub normal: Point,
    /// ρ.
    pub reach: f64,
    pub spacing: f64,
}

pub(crate) struct Support {
    discs: Vec<Disc>,
    tree: KdTree,
    /// Places that are neither inside the data nor outside, and how far apart they are. They span
    /// its gaps.
    openings: Option<(KdTree, Vec<Point>, f64)>,
    /// Those of [`Patches`].
    pub roughness: f64,
    pub pieces: usize,
}

impl Support {
    /// `frame` leads to metric coordinates, in which `unit` of the caller's lengths are 1.
    pub(crate) fn new(
        patches: &Patches,
        frame: &Frame,
        unit: f64,
        control: &Control,
    ) -> Result<Self> {
        let reach = REACH[frame.dimension() - 2];
        let mut discs = Vec::with_capacity(patches.list.len());
        for patch in &patches.list {
            let site = patch.site.to_local(frame);
            discs.push(Disc {
                point: site.point,
                normal: site.normal,
                reach: reach * (patch.radius / unit),
                spacing: patch.spacing / unit,
            });
        }
        let points: Vec<Point> = discs.iter().map(|disc| disc.point).collect();
        let tree = KdTree::new(&points, control)?;
        let roughness = patches.roughness / unit;
        Ok(Self { discs, tree, openings: None, roughness, pieces: patches.pieces })
    }

    /// Takes those of the places, which are `pitch` apart, that no patch reaches as openings.
    pub(crate) fn open_at(
        &mut self,
        mut places: Vec<Point>,
        pitch: f64,
        control: &Control,
    ) -> Result<()> {
        places.retain(|&place| {
            let (nearest, square) = self.tree.nearest(place);
            square.sqrt() > self.discs[nearest].reach
        });
        if places.len() > 1 {
            self.openings = Some((KdTree::new(&places, control)?, places, pitch));
        }
        Ok(())
    }

    pub(crate) fn has_gaps(&self) -> bool {
        self.openings.is_some()
    }

    /// The nearest patch to a point of a fit, or one nearly as near that faces the same way.
    pub(crate) fn nearest(&self, point: Point, normal: Point) -> Disc {
        let nearest = self.discs[self.tree.nearest(point).0];
        let is_within_reach = |disc: &Disc| vector::distance(disc.point, point) < disc.reach;
        let agrees = |disc: &Disc| vector::dot(disc.normal, normal) >= 0.0;
        if agrees(&nearest) || !is_within_reach(&nearest) {
            return nearest;
        }
        let mut near = Vec::new();
        self.tree.nearest_k(point, ACROSS_WALL, &mut near);
        let height = |disc: &Disc| vector::dot(normal, vector::sub(point, disc.point)).abs();
        let others = near.iter().map(|near| self.discs[near.1 as usize]);
        others.filter(agrees).find(|disc| height(disc) < height(&nearest)).unwrap_or(nearest)
    }

    /// The offset of a point from the openings, if it closes a gap: if they are not much farther
    /// from it than its patch is. It is zero among them.
    pub(crate) fn offset_in_gap(&self, point: Point, disc: &Disc) -> Option<Point> {
        let (tree, places, pitch) = self.openings.as_ref()?;
        let offset = vector::sub(point, places[tree.nearest(point).0]);
        let length = vector::norm(offset);
        let is_in_gap = length < 2.0 * vector::distance(point, disc.point) + pitch + disc.reach;
        is_in_gap.then(|| vector::scale(offset, (1.0 - 0.5 * pitch / length).max(0.0)))
    }
}

impl Disc {
    /// e, for a point of a fit with this unit normal. `cosine` is that of θ, and `miss` the distance
    /// from the patch to the fit.
    pub(crate) fn distance(&self, point: Point, normal: Point, cosine: f64, miss: f64) -> f64 {
        let offset = vector::sub(point, self.point);
        let length = vector::dot(offset, offset).sqrt();
        let height = vector::dot(offset, normal).abs();
        let aside = (length * length - height * height).max(0.0).sqrt();
        let cosine = cosine.abs().min(1.0);
        let above = (height - aside * ((1.0 - cosine) / (1.0 + cosine)).sqrt()).max(0.0);
        let beyond = (aside - self.reach * cosine).max(0.0);
        let over_patch = vector::dot(offset, self.normal).abs().min(BORNE_OUT * miss);
        let far = length.min(2.0 * (length - self.reach));
        (above * above + beyond * beyond).sqrt().max(far).max(over_patch)
    }
}
