//! The pieces of a model's zero set in a box, with a proof.

mod region;

pub use crate::topology::{Doubt, DoubtReason, TopologyPiece};

use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, vector};
use crate::implicit::Implicit;
use crate::topology::{self, Survey};
use crate::zeroset::Locus;

/// The most places that an undecided result lists.
const MAX_DOUBTS: usize = 16;
/// Singular places closer than this fraction of the box's diagonal are listed once.
const SAME_PLACE: f64 = 1e-4;

/// The pieces of a zero set in a box, or the places where they could not be told.
#[derive(Clone, Debug, PartialEq)]
pub struct Topology {
    dimension: usize,
    bounds: Bounds,
    pieces: Vec<TopologyPiece>,
    doubts: Vec<Doubt>,
}

impl Topology {
    /// Two or three.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The box that the answer is for. If the zero set is tangent to the box asked for, or meets one
    /// of its corners, this one is larger by about 1e-4 of its size on each side.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The proven pieces. If the topology is undecided, the error says where and why.
    pub fn pieces(&self) -> Result<&[TopologyPiece]> {
        let Some(doubt) = self.doubts.first() else { return Ok(&self.pieces) };
        fail!(
            NotCertified,
            "the topology is undecided: {} near {:?}; use a box that leaves this place out",
            doubt.reason,
            &doubt.point[..self.dimension]
        )
    }

    /// Where the topology is undecided; nowhere if it is proven. Not every singular point is listed.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }
}

impl Implicit {
    /// Proves how many pieces the zero set has in a box, how they nest, and the genus of each.
    ///
    /// Without `bounds` the box is chosen round the shape. For a Fourier model the answer concerns
    /// its outline, and not the isolated real points that its equation may have besides.
    pub fn topology(&self, bounds: Option<Bounds>, control: &Control) -> Result<Topology> {
        let zeros = &self.prepared()?.zeros;
        ensure!(
            zeros.locus() != Locus::SpaceCurve,
            Unavailable,
            "the model is a space curve, and topology needs one equation; take one of them"
        );
        // Choosing a box takes long at a degree that would then be refused.
        self.form.polynomials().iter().try_for_each(topology::check_degree)?;
        let bounds = region::choose(self, bounds, control)?;
        let survey = zeros.survey(&self.frame, &bounds, control)?;
        let doubts = condense(&survey);
        let pieces = if doubts.is_empty() { survey.pieces } else { Vec::new() };
        let bounds = if survey.grown { survey.bounds } else { bounds };
        Ok(Topology { dimension: self.dimension(), bounds, pieces, doubts })
    }
}

/// The distinct singular places or, if there are none, one region for all the unfinished work.
fn condense(survey: &Survey) -> Vec<Doubt> {
    let near = SAME_PLACE * survey.bounds.diagonal();
    let mut places: Vec<Doubt> = Vec::new();
    for doubt in survey.doubts.iter().filter(|doubt| doubt.reason == DoubtReason::Singular) {
        let is_new = places.iter().all(|place| vector::distance(place.point, doubt.point) > near);
        if is_new && places.len() < MAX_DOUBTS {
            places.push(*doubt);
        }
    }
    if places.is_empty() {
        let whole = |a: Doubt, b: Doubt| Doubt { bounds: a.bounds.union(b.bounds), ..a };
        places.extend(survey.doubts.iter().copied().reduce(whole));
    }
    places
}
