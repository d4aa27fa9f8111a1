//! A shape's pieces in a hierarchy of boxes.

use super::piece::Piece;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Hierarchy};
use crate::parametric::rational::Parametric;

/// Pieces prepared between two chances to cancel.
const BATCH: usize = 64;

/// A curve, surface or whole model, prepared for intersections, inversion and nearest points.
///
/// It does not borrow its shape, and any number of threads may query it at once.
pub struct Intersector {
    pub(super) dimension: usize,
    /// Whether the shape has two sides: a plane curve or a surface.
    pub(super) two_sided: bool,
    pieces: Vec<Piece>,
    tree: Hierarchy,
    /// The pieces that have no box.
    unbounded: Vec<usize>,
    /// The diagonal of the box round the control points, or its like for pieces with no box.
    pub(super) size: f64,
}

impl std::fmt::Debug for Intersector {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Intersector")
            .field("pieces", &self.pieces.len())
            .finish_non_exhaustive()
    }
}

impl Intersector {
    /// Cuts a shape into Bézier pieces and builds a hierarchy of boxes round them.
    pub fn new(shape: &Parametric, control: &Control) -> Result<Self> {
        let pieces = pieces(shape, control)?;
        let (mut entries, mut unbounded) = (Vec::new(), Vec::new());
        for (number, piece) in pieces.iter().enumerate() {
            match piece.bounds {
                Some(bounds) => entries.push((number, bounds)),
                None => unbounded.push(number),
            }
        }
        let bounds = pieces.iter().filter_map(|piece| piece.bounds).reduce(Bounds::union);
        let size = unbounded.iter().map(|&number| pieces[number].unit);
        let size = size.fold(bounds.map_or(0.0, |bounds| bounds.diagonal()), f64::max);
        let (dimension, tree) = (shape.dimension(), Hierarchy::new(entries));
        let two_sided = shape.parameter_count() + 1 == dimension;
        Ok(Self { dimension, two_sided, pieces, tree, unbounded, size })
    }

    /// Visits the pieces whose boxes have a `rank`, lower ranks tending to come first. `visit`
    /// returns the highest rank that is still of interest.
    pub(super) fn search<'a>(
        &'a self,
        rank: impl Fn(&Bounds) -> Option<f64>,
        mut visit: impl FnMut(&'a Piece) -> Result<f64>,
    ) -> Result<()> {
        self.tree.search(rank, |number| visit(&self.pieces[number]))?;
        self.unbounded.iter().try_for_each(|&number| visit(&self.pieces[number]).map(drop))
    }
}

pub(super) fn pieces(shape: &Parametric, control: &Control) -> Result<Vec<Piece>> {
    let sources = shape.pieces(control)?;
    let mut pieces = memory::with_capacity(sources.len())?;
    let bytes = sources
        .iter()
        .map(|source| 2 * size_of_val(&source.patch.net[..]) + Hierarchy::BYTES_PER_ITEM);
    memory::require(bytes.sum())?;
    for source in sources {
        if pieces.len().is_multiple_of(BATCH) {
            control.check()?;
        }
        let domain = shape.domain(source.chart.number)?;
        pieces.push(Piece::new(source, &domain)?);
    }
    Ok(pieces)
}
