//! What is known of the pieces of a zero set, whatever kind of function it has.

use crate::geometry::{Bounds, Point};

/// One connected piece of a zero set within a box.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TopologyPiece {
    /// A point on the piece.
    pub point: Point,
    /// A box that holds the piece, with room to spare.
    pub bounds: Bounds,
    /// Where the piece leaves the box: the ends of a curve, or the rims of a surface.
    pub boundaries: usize,
    /// For a closed piece, the index of the innermost closed piece that surrounds it.
    pub parent: Option<usize>,
    /// The number of handles of a surface: 0 for a sphere, 1 for a torus. For a curve it is 0.
    pub genus: usize,
}

impl TopologyPiece {
    /// Whether the piece stays clear of the box's boundary.
    pub fn is_closed(&self) -> bool {
        self.boundaries == 0
    }
}

/// Why the topology is undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DoubtReason {
    /// The zero set is singular, or so nearly that rounding could change the answer.
    Singular,
    /// The work limit was reached.
    WorkLimit,
}

/// A place where the topology is undecided.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Doubt {
    /// Why.
    pub reason: DoubtReason,
    /// The best estimate of the place.
    pub point: Point,
    /// The region in doubt.
    pub bounds: Bounds,
}

impl Doubt {
    pub(crate) fn new(reason: DoubtReason, bounds: Bounds) -> Self {
        Self { reason, point: bounds.centre(), bounds }
    }
}

/// What is known of a zero set. With doubts, the pieces are real but one may be listed as several,
/// and nesting and genus are left out.
#[derive(Clone, Debug)]
pub(crate) struct Survey {
    pub(crate) bounds: Bounds,
    /// Whether `bounds` is larger than the box asked for, to which the zero set is tangent.
    pub(crate) grown: bool,
    pub(crate) pieces: Vec<TopologyPiece>,
    /// A point of the zero set in each cell that it meets, with the index of its piece.
    pub(crate) samples: Vec<(usize, Point)>,
    /// Singular places come first.
    pub(crate) doubts: Vec<Doubt>,
}

impl Survey {
    pub(crate) fn is_one_closed_piece(&self) -> bool {
        self.doubts.is_empty() && matches!(self.pieces[..], [piece] if piece.is_closed())
    }

    /// The same survey after an affine map.
    pub(crate) fn mapped(mut self, map: impl Fn(Point) -> Point) -> Self {
        let pieces = self.pieces.iter_mut().map(|piece| (&mut piece.point, &mut piece.bounds));
        let doubts = self.doubts.iter_mut().map(|doubt| (&mut doubt.point, &mut doubt.bounds));
        for (point, bounds) in pieces.chain(doubts) {
            *point = map(*point);
            *bounds = bounds.image(&map);
        }
        self.samples.iter_mut().for_each(|sample| sample.1 = map(sample.1));
        Self { bounds: self.bounds.image(&map), ..self }
    }
}

impl std::fmt::Display for DoubtReason {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Singular => "the zero set is singular to within rounding",
            Self::WorkLimit => "the work limit was reached",
        })
    }
}
