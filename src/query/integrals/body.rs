//! The mass and centroid of a closed shape, from Gauss points on its boundary.
//!
//! By the divergence theorem, an inside of dimension n is a sum of signed cones from any apex c. The
//! cone on a Gauss point p with weight w and normal ν has the mass `w·(p − c)·ν / n`. Over it, a form
//! of degree k in `x − c` has `n / (n + k)` times its value at p as its mean.

use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};
use crate::zeroset::{Boundary, GaussPoint, Locus, Prepared};

/// An inside thinner than this fraction of the diagonal is rounding error.
const THINNEST_INSIDE: f64 = 1e-12;

/// A closed shape with its first moments, in unit coordinates.
pub(crate) struct Body {
    pub boundary: Boundary,
    /// The dimension of what has the mass: 1 for a space curve, and otherwise that of the inside.
    pub rank: usize,
    /// Its length, area or volume; negative if the normals point inwards.
    pub mass: f64,
    pub centroid: Point,
}

impl Body {
    /// The pieces in a unit box, or all of them.
    pub fn new(prepared: &Prepared, window: Option<Bounds>, control: &Control) -> Result<Self> {
        let Some(scope) = prepared.zeros.scope(window, control)? else {
            fail!(
                Unavailable,
                "the zero set is unbounded, so it has no size; use a closed shape, or measure its \
                 closed pieces by giving bounds"
            );
        };
        let boundary = prepared.zeros.boundary(&scope, control)?;
        let rank = if prepared.zeros.locus() == Locus::SpaceCurve { 1 } else { prepared.dimension };

        // Take moments about the middle of the box.
        let apex = boundary.bounds.centre();
        let trial = Self { boundary, rank, mass: 1.0, centroid: apex };
        let mut mass = 0.0;
        let mut moment = [0.0; 3];
        for (offset, part) in trial.cones() {
            mass += part;
            moment = vector::step(moment, part, offset);
        }

        ensure!(
            mass.abs() > THINNEST_INSIDE * trial.boundary.bounds.diagonal().powi(rank as i32),
            Degenerate,
            "the shape encloses nothing, so it cannot be measured"
        );
        ensure!(
            trial.boundary.error < trial.rim(),
            NotConverged,
            "the shape is too thin, too singular or of too high a degree to measure; give tighter \
             bounds, or use a lower degree"
        );
        let centroid = vector::step(apex, trial.cone_mean(1) / mass, moment);
        Ok(Self { mass, centroid, ..trial })
    }

    /// The length or area of the zero set.
    pub fn rim(&self) -> f64 {
        self.boundary.nodes.iter().map(|node| node.weight).sum()
    }

    /// Each Gauss point's offset from the centroid, and the share of the mass in its cone.
    pub fn cones(&self) -> impl ExactSizeIterator<Item = (Point, f64)> + '_ {
        self.boundary.nodes.iter().map(|node| self.cone(node))
    }

    fn cone(&self, node: &GaussPoint) -> (Point, f64) {
        let offset = vector::sub(node.point, self.centroid);
        let height = match self.rank {
            1 => 1.0,
            n => vector::dot(offset, node.direction) / n as f64,
        };
        (offset, node.weight * height / self.mass)
    }

    /// The mean over a cone of a form of this degree, relative to its value at the base.
    pub fn cone_mean(&self, degree: usize) -> f64 {
        if self.rank == 1 { 1.0 } else { self.rank as f64 / (self.rank + degree) as f64 }
    }
}
