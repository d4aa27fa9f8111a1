//! Bounding box, length, area, volume and centroid of a closed shape.

use super::locus::Locus;
use super::quadrature::{Boundary, Node};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};
use crate::implicit::Implicit;

/// An inside thinner than this fraction of the diagonal is rounding error.
const THINNEST_INSIDE: f64 = 1e-12;

/// The size and place of a closed shape. A figure that its kind does not have is zero.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// The smallest box that holds the shape.
    pub bounds: Bounds,
    /// The length of a curve.
    pub length: f64,
    /// The area inside a plane curve, or the area of a surface.
    pub area: f64,
    /// The volume inside a surface.
    pub volume: f64,
    /// The centroid of the inside, or of a space curve itself.
    pub centroid: Point,
    /// An estimate of the relative error of the figures.
    pub error: f64,
    /// Whether it is proven that no piece was missed, as for [`Contours`](super::Contours).
    pub certified: bool,
}

/// A closed shape with its first moments, in unit coordinates.
pub(super) struct Solid {
    pub boundary: Boundary,
    /// The dimension of what has the mass: 1 for a space curve, and otherwise that of the inside.
    pub rank: usize,
    /// Its length, area or volume; negative if the nodes' normals point inwards.
    pub mass: f64,
    pub centroid: Point,
}

impl Solid {
    pub fn new(locus: &Locus, window: Option<Bounds>, control: &Control) -> Result<Self> {
        let boundary = Boundary::new(locus, window, control)?;
        let (rank, centroid) =
            (if locus.is_space_curve() { 1 } else { locus.dimension }, boundary.bounds.centre());
        let mut solid = Self { boundary, rank, mass: 1.0, centroid };
        let (mass, moment) =
            solid.cones().fold((0.0, [0.0; 3]), |(mass, moment), (offset, share)| {
                (mass + share, vector::step(moment, share, offset))
            });
        ensure!(
            mass.abs() > THINNEST_INSIDE * solid.boundary.bounds.diagonal().powi(rank as i32),
            Degenerate,
            "the shape encloses nothing, so it cannot be measured"
        );
        ensure!(
            solid.boundary.error < solid.rim(),
            NotConverged,
            "the shape is too thin, too singular or of too high a degree to measure; give tighter bounds, or use a lower degree"
        );
        solid.centroid = vector::step(centroid, solid.reach(1) / mass, moment);
        solid.mass = mass;
        Ok(solid)
    }

    /// The length or area of the zero set.
    fn rim(&self) -> f64 {
        self.boundary.nodes.iter().map(|node| node.weight).sum()
    }

    /// Each node's offset from the centroid, and the share of the mass in the cone between them.
    pub fn cones(&self) -> impl ExactSizeIterator<Item = (Point, f64)> + '_ {
        self.boundary.nodes.iter().map(|node| self.cone(node))
    }

    fn cone(&self, node: &Node) -> (Point, f64) {
        let offset = vector::sub(node.point, self.centroid);
        let height = if self.rank == 1 {
            1.0
        } else {
            vector::dot(offset, node.direction) / self.rank as f64
        };
        (offset, node.weight * height / self.mass)
    }

    /// The mean over a cone of a form of this degree, relative to its value at the base.
    pub fn reach(&self, degree: usize) -> f64 {
        if self.rank == 1 { 1.0 } else { self.rank as f64 / (self.rank + degree) as f64 }
    }
}

impl Implicit {
    /// Measures a closed shape. With `bounds`, only the pieces in that box count, and none may
    /// cross it; without, the zero set must be bounded.
    pub fn measures(&self, bounds: Option<Bounds>, control: &Control) -> Result<Measures> {
        let locus = Locus::new(self)?;
        let solid = Solid::new(&locus, locus.window(bounds)?, &control.nested())?;
        let rim = solid.rim();
        let mut sizes = [0.0; 3];
        sizes[solid.rank - 1] = solid.mass.abs();
        sizes[solid.rank.saturating_sub(2)] = rim;
        let [length, area, volume] =
            std::array::from_fn(|k| (0..=k).fold(sizes[k], |size, _| size * locus.scale));
        ensure!(
            [length, area, volume]
                .iter()
                .zip(sizes)
                .all(|(size, unit)| unit == 0.0 || size.is_normal()),
            NotFinite,
            "the area or volume is out of the range of doubles; use another unit"
        );
        let rounding = f64::EPSILON * (solid.boundary.nodes.len() as f64).sqrt();
        Ok(Measures {
            bounds: locus.bounds_to_world(&solid.boundary.bounds),
            length,
            area,
            volume,
            centroid: locus.to_world(solid.centroid),
            error: rounding + solid.boundary.error / rim,
            certified: solid.boundary.certified,
        })
    }
}
