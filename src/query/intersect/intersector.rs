//! A shape's pieces in a hierarchy of boxes.

use std::sync::Arc;

use super::piece::Piece;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Hierarchy};
use crate::parametric::rational::Parametric;

/// Queries in one task of a batch.
pub(super) const CHUNK: usize = 128;
/// The largest modelling tolerance, over the size of the shape. Past it, meeting and overlapping
/// can hardly be told apart.
const COARSEST_TOLERANCE: f64 = 0.01;
/// Pieces prepared between two chances to cancel.
const BATCH: usize = 64;

/// A curve, surface or whole model, prepared for intersections, inversion and nearest points.
///
/// It does not borrow its shape, and any number of threads may query it at once. It is cheap
/// to clone.
#[derive(Clone)]
pub struct Intersector {
    pub(crate) dimension: usize,
    /// Whether the shape has two sides: a plane curve or a surface.
    pub(crate) two_sided: bool,
    pub(crate) pieces: Arc<Vec<Piece>>,
    tree: Arc<Hierarchy>,
    /// The pieces that have no box.
    unbounded: Arc<Vec<usize>>,
    /// The diagonal of the box round the control points, or its like for pieces with no box.
    pub(crate) size: f64,
    /// The modelling tolerance, or 0.
    pub(crate) tolerance: f64,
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
        let mut entries = Vec::new();
        let mut unbounded = Vec::new();
        for (number, piece) in pieces.iter().enumerate() {
            match piece.bounds {
                Some(bounds) => entries.push((number, bounds)),
                None => unbounded.push(number),
            }
        }
        let bounds = pieces.iter().filter_map(|piece| piece.bounds).reduce(Bounds::union);
        let units = unbounded.iter().map(|&number| pieces[number].unit);
        let size = units.fold(bounds.map_or(0.0, |bounds| bounds.diagonal()), f64::max);
        let dimension = shape.dimension();
        let tree = Hierarchy::new(entries);
        let two_sided = shape.parameter_count() + 1 == dimension;
        Ok(Self {
            dimension,
            two_sided,
            pieces: Arc::new(pieces),
            tree: Arc::new(tree),
            unbounded: Arc::new(unbounded),
            size,
            tolerance: 0.0,
        })
    }

    /// The same shape with a modelling tolerance: a ray or curve that comes within this distance
    /// meets it, and one that stays within it overlaps it. With 0, only rounding is allowed for.
    pub fn with_tolerance(&self, tolerance: f64) -> Result<Self> {
        check_tolerance(tolerance, "tolerance", self.size)?;
        Ok(Self { tolerance, ..self.clone() })
    }

    /// Visits the pieces whose boxes have a `rank`, lower ranks tending to come first. `visit`
    /// returns the highest rank that is still of interest.
    pub(crate) fn search<'a>(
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

/// Checks a modelling tolerance for a shape of this size.
pub(crate) fn check_tolerance(tolerance: f64, name: &str, size: f64) -> Result<()> {
    ensure!(tolerance.is_finite(), NotFinite, "{name} is {tolerance}; use a finite distance");
    ensure!(tolerance >= 0.0, InvalidArgument, "{name} is {tolerance}; use a positive distance");
    ensure!(
        tolerance <= COARSEST_TOLERANCE * size,
        InvalidArgument,
        "{name} is {tolerance}, more than a hundredth of the shape's size of {size}; lower it"
    );
    Ok(())
}
