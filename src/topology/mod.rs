//! Certified topology of a polynomial's zero set in a box. docs/topology.md has the proof.
//!
//! `tree` cuts the box until `cell` accepts every part as empty or as holding one arc or disc.
//! `crossing` finds where the zero set crosses the edges of the cuts, and `pieces` counts with them.

mod cell;
pub(crate) mod critical;
mod crossing;
mod field;
mod pieces;
mod tree;

pub(crate) use field::{Field, check_degree};

use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};
use crate::poly::Polynomial;
use tree::Tree;

/// Past these degrees one cell takes so long that a call could not be cancelled promptly.
const MAX_PLANE_DEGREE: usize = 96;
const MAX_SPACE_DEGREE: usize = 24;
/// The work limit, in coefficients visited. It takes a few seconds to reach.
const MAX_WORK: usize = 400_000_000;
/// The fixed cost of a cell, in the same unit.
const WORK_PER_CELL: usize = 200;
/// Where each attempt cuts each axis. Uneven fractions miss the special points of symmetric shapes.
const CUTS: [Point; 3] = [
    [0.487_139_260_7, 0.519_283_746_1, 0.475_731_902_3],
    [0.531_770_418_9, 0.466_104_527_3, 0.512_906_381_7],
    [0.458_362_915_1, 0.541_597_063_9, 0.537_418_259_3],
];
/// The fraction by which a box grows on each side when the zero set is tangent to it.
const GROWTH: f64 = 1e-4;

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
            (*point, *bounds) = (map(*point), image(bounds, &map));
        }
        self.samples.iter_mut().for_each(|sample| sample.1 = map(sample.1));
        Self { bounds: image(&self.bounds, &map), ..self }
    }
}

/// The box round the image of a box under an affine map.
pub(crate) fn image(bounds: &Bounds, map: impl Fn(Point) -> Point) -> Bounds {
    Bounds::around((0..8).map(|index| map(corner(bounds, index)))).expect("a box has corners")
}

/// The corner that is upper on the axes whose bits are set in `index`.
fn corner(bounds: &Bounds, index: usize) -> Point {
    std::array::from_fn(|axis| [bounds.lower, bounds.upper][(index >> axis) & 1][axis])
}

/// Surveys the zero set in a box of positive size, visiting at most `max_cells` cells.
pub(crate) fn survey(
    polynomial: &Polynomial,
    bounds: &Bounds,
    max_cells: usize,
    control: &Control,
) -> Result<Survey> {
    survey_field(&Field::new(polynomial, bounds)?, max_cells, control)
}

pub(crate) fn survey_field(field: &Field, max_cells: usize, control: &Control) -> Result<Survey> {
    let max_cells = max_cells.min(MAX_WORK / field.work_per_cell());
    let mut bounds = field.bounds;
    let mut attempt = 0;
    loop {
        let mut tree = Tree::grow(field, bounds, CUTS[attempt], max_cells, control)?;
        let mut survey = pieces::assemble(&mut tree, control)?;
        // A flat doubt comes from a tangency to a cut or to the box, and those can be moved.
        let is_flat = |doubt: &Doubt| field.free_axes(&doubt.bounds).count() < field.dimension();
        let is_hopeless = |doubt: &Doubt| doubt.reason == DoubtReason::Singular && !is_flat(doubt);
        if survey.doubts.iter().any(is_hopeless) {
            survey.doubts.retain(|doubt| !is_flat(doubt));
        }
        attempt += 1;
        if !survey.doubts.iter().any(is_flat) || attempt == CUTS.len() {
            survey.grown = bounds != field.bounds;
            return Ok(survey.mapped(|point| field.to_caller(point)));
        }
        if survey.doubts.iter().any(|doubt| field.sides(&bounds, &doubt.bounds).next().is_some()) {
            bounds = grown(&bounds, attempt);
        }
    }
}

/// A slightly larger box, by amounts that differ with the axis and the attempt.
pub(crate) fn grown(bounds: &Bounds, attempt: usize) -> Bounds {
    let margin = std::array::from_fn(|k| 2.0 * GROWTH * CUTS[attempt][k] * width(bounds, k));
    Bounds { lower: vector::sub(bounds.lower, margin), upper: vector::add(bounds.upper, margin) }
}

/// A box that holds the unit ball with room to spare.
pub(crate) fn round_unit_ball(dimension: usize) -> Bounds {
    let corner = |side: f64| [side, side, if dimension == 3 { side } else { 0.0 }];
    Bounds { lower: corner(-1.0625), upper: corner(1.0625) }
}

/// Proves that the zero set in the box is exactly one closed curve or surface.
pub(crate) fn prove_one_piece(
    polynomial: &Polynomial,
    bounds: &Bounds,
    control: &Control,
) -> Result<()> {
    let survey = survey(polynomial, bounds, usize::MAX, control)?;
    if let Some(doubt) = survey.doubts.first() {
        let place = &doubt.point[..polynomial.dimension()];
        fail!(NotCertified, "one piece is not proven: {} near local point {place:?}", doubt.reason);
    }
    let count = survey.pieces.len();
    ensure!(count == 1, NotCertified, "the zero set has {count} pieces, not one");
    ensure!(survey.is_one_closed_piece(), NotCertified, "the zero set is not closed in its box");
    Ok(())
}

impl std::fmt::Display for DoubtReason {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Singular => "the zero set is singular to within rounding",
            Self::WorkLimit => "the work limit was reached",
        })
    }
}

fn width(bounds: &Bounds, axis: usize) -> f64 {
    bounds.upper[axis] - bounds.lower[axis]
}
