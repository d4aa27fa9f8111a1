//! The pieces of a model's zero set in a box, with a proof.

mod outline;
mod region;

pub use crate::topology::{Doubt, DoubtReason, TopologyPiece};

use std::array::from_fn;

use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Frame, vector};
use crate::implicit::{Form, Implicit};
use crate::poly::Polynomial;
use crate::topology::{self, Field, Survey, image};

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
        if let Form::Polynomial(polynomial) = &self.form {
            topology::check_degree(polynomial)?;
        }
        let bounds = region::choose(self, bounds, control)?;
        let survey = match &self.form {
            Form::Polynomial(polynomial) => survey(polynomial, &self.frame, &bounds, control)?,
            Form::Fourier(form) => outline::survey(form.outline(), &self.frame, &bounds, control)?,
            Form::Piecewise(function) => {
                function.survey(control)?.mapped(|point| self.frame.to_world(point))
            }
            Form::System(_) => fail!(
                Unavailable,
                "the model is a space curve, and topology needs one equation; take one of them"
            ),
        };
        let doubts = condense(&survey);
        let pieces = if doubts.is_empty() { survey.pieces } else { Vec::new() };
        let bounds = if survey.grown { survey.bounds } else { bounds };
        Ok(Topology { dimension: self.dimension(), bounds, pieces, doubts })
    }
}

/// The survey of a box in the caller's coordinates, which a turned frame sees as oblique.
fn survey(
    polynomial: &Polynomial,
    frame: &Frame,
    bounds: &Bounds,
    control: &Control,
) -> Result<Survey> {
    let cover = image(bounds, |point| frame.to_local(point));
    region::check_resolved(&cover, frame.dimension())?;
    let local = topology::survey(polynomial, &cover, usize::MAX, control)?;
    let local = local.mapped(|point| frame.to_world(point));
    let is_aligned =
        frame.matrix().iter().all(|row| row.iter().filter(|&&a| a != 0.0).count() == 1);
    if is_aligned {
        return Ok(local);
    }
    // The stored coefficients are the more accurate, so their answer stands if it fits in the box.
    let fits = |inner: &Bounds| bounds.union(*inner) == *bounds;
    let stands = match local.doubts.first() {
        Some(doubt) => fits(&doubt.bounds),
        None => local.pieces.iter().all(|piece| piece.is_closed() && fits(&piece.bounds)),
    };
    if stands {
        return Ok(Survey { bounds: *bounds, grown: false, ..local });
    }
    let (centre, dimension) = (bounds.centre(), frame.dimension());
    let half = vector::sub(bounds.upper, centre);
    let matrix = frame.matrix().map(|row| from_fn(|axis| row[axis] * half[axis]));
    let upper = from_fn(|axis| if axis < dimension { 1.0 } else { 0.0 });
    let cube = Bounds { lower: vector::sub([0.0; 3], upper), upper };
    let field = Field::substituted(polynomial, &matrix, frame.to_local(centre), &cube)?;
    let survey = topology::survey_field(&field, usize::MAX, control)?;
    Ok(survey.mapped(|point| from_fn(|axis| centre[axis] + half[axis] * point[axis])))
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
