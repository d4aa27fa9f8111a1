//! A shape's pieces in a hierarchy of boxes.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{ParentNode, RTree, RTreeNode, RTreeObject};

use super::piece::Piece;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::parametric::rational::Parametric;
use crate::poly::{Bounds, Point};

/// Pieces prepared between two chances to cancel.
const BATCH: usize = 64;
/// A generous bound on the bytes that a piece takes in the hierarchy.
const NODE_BYTES: usize = 512;

type Entry = GeomWithData<Rectangle<Point>, usize>;

/// A curve, surface or whole model, prepared for intersections, inversion and nearest points.
///
/// It does not borrow its shape, and any number of threads may query it at once.
pub struct Intersector {
    pub(super) dimension: usize,
    /// Whether the shape has two sides: a plane curve or a surface.
    pub(super) two_sided: bool,
    pieces: Vec<Piece>,
    tree: RTree<Entry>,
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
                Some(Bounds { lower, upper }) => {
                    entries.push(Entry::new(Rectangle::from_corners(lower, upper), number))
                }
                None => unbounded.push(number),
            }
        }
        let bounds = pieces.iter().filter_map(|piece| piece.bounds).reduce(Bounds::union);
        let size = unbounded.iter().map(|&number| pieces[number].unit);
        let size = size.fold(bounds.map_or(0.0, |bounds| bounds.diagonal()), f64::max);
        let (dimension, tree) = (shape.dimension(), RTree::bulk_load(entries));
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
        let mut limit = f64::INFINITY;
        let mut pending = Vec::new();
        push_children(self.tree.root(), &rank, &mut pending);
        while let Some((least, node)) = pending.pop() {
            match node {
                _ if least > limit => {}
                RTreeNode::Leaf(entry) => limit = visit(&self.pieces[entry.data])?,
                RTreeNode::Parent(parent) => push_children(parent, &rank, &mut pending),
            }
        }
        self.unbounded.iter().try_for_each(|&number| visit(&self.pieces[number]).map(drop))
    }
}

pub(super) fn pieces(shape: &Parametric, control: &Control) -> Result<Vec<Piece>> {
    let sources = shape.pieces(control)?;
    let mut pieces = memory::with_capacity(sources.len())?;
    let bytes = sources.iter().map(|source| 2 * size_of_val(&source.patch.net[..]) + NODE_BYTES);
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

fn push_children<'a>(
    parent: &'a ParentNode<Entry>,
    rank: impl Fn(&Bounds) -> Option<f64>,
    pending: &mut Vec<(f64, &'a RTreeNode<Entry>)>,
) {
    let start = pending.len();
    for child in parent.children() {
        let envelope = child.envelope();
        let bounds = Bounds { lower: envelope.lower(), upper: envelope.upper() };
        pending.extend(rank(&bounds).map(|rank| (rank, child)));
    }
    pending[start..].sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
}

/// The distance from a point to a box.
pub(super) fn distance_to(bounds: &Bounds, point: Point) -> f64 {
    let gap = |k: usize| (bounds.lower[k] - point[k]).max(point[k] - bounds.upper[k]).max(0.0);
    crate::poly::vector::norm(std::array::from_fn(gap))
}
