//! A finished spline with its promise. All is in local coordinates.

use super::dissection::{Disc, Dissection};
use super::octree::Cube;
use super::patch::Triquadratic;
use super::pieces::Pieces;
use super::spline::Spline;
use super::window::{self, CELL_LEVELS, CELLS};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Cache, Jet, Point};

use crate::topology::{Doubt, Survey, TopologyPiece};

/// What the function is on a dyadic cube.
#[expect(clippy::large_enum_variant, reason = "a box would be allocated for every cell")]
pub(super) enum CubeContent {
    /// It is proven to have no zero.
    Signed,
    /// It is several polynomials.
    Divided,
    /// It is the polynomial of this cell, which holds the cube.
    Cell(Cube, Triquadratic),
}

/// What the coefficients prove of the zero set. With a doubt, nothing is listed.
#[derive(Debug)]
pub(super) struct Proof {
    pub discs: Vec<Disc>,
    pub pieces: Vec<TopologyPiece>,
    pub doubt: Option<Doubt>,
}

impl Proof {
    fn new(dissection: Dissection, pieces: Pieces) -> Self {
        let discs = if pieces.doubt.is_none() { dissection.discs } else { Vec::new() };
        Self { discs, pieces: pieces.list, doubt: pieces.doubt }
    }
}

/// A C¹ piecewise polynomial that is a positive constant outside the unit cube.
#[derive(Debug)]
pub(crate) struct Piecewise {
    spline: Spline,
    /// The promise: the genus of each piece of the zero set.
    genera: Vec<usize>,
    /// For each block, a bit for each octant that may hold a zero.
    live: Vec<u8>,
    rounding: f64,
    steepest: f64,
    proof: Cache<Proof>,
}

impl Piecewise {
    /// A spline with a claim about its pieces, which is not checked here.
    pub(crate) fn new(spline: Spline, genera: Vec<usize>, control: &Control) -> Result<Self> {
        let tree = spline.tree();
        let rounding = spline.rounding();
        let mut live = memory::filled(0u8, tree.len())?;
        for block in (0..tree.len()).rev() {
            control.check_at(block)?;
            for octant in 0..tree.octants() {
                let is_live = match tree.child(block, octant) {
                    Some(child) => live[child] != 0,
                    None => !window::has_sign(spline.window(block), octant, rounding),
                };
                live[block] |= u8::from(is_live) << octant;
            }
        }
        // A component of the gradient is a mean of differences of two coefficients, over a cell.
        let cells = f64::from(1u32 << (tree.depth() + CELL_LEVELS));
        let steepest = 4.0 * spline.magnitude() * cells;
        Ok(Self { spline, genera, live, rounding, steepest, proof: Cache::default() })
    }

    /// A spline whose pieces have just been found, so that they need not be proven again.
    pub(crate) fn proven(
        spline: Spline,
        dissection: Dissection,
        pieces: Pieces,
        control: &Control,
    ) -> Result<Self> {
        let genera = memory::collect(pieces.list.iter().map(|piece| piece.genus))?;
        let function = Self::new(spline, genera, control)?;
        function.proof.try_get(|| Ok(Proof::new(dissection, pieces)))?;
        Ok(function)
    }

    pub(crate) fn spline(&self) -> &Spline {
        &self.spline
    }

    /// The claimed genus of each piece, which is 0 for a curve.
    pub(crate) fn genera(&self) -> &[usize] {
        &self.genera
    }

    pub(crate) fn dimension(&self) -> usize {
        self.spline.dimension()
    }

    pub(crate) fn value(&self, point: Point) -> f64 {
        self.spline.value(point)
    }

    /// Second derivatives jump between cells. On a cell's face they are the upper cell's.
    pub(crate) fn jet(&self, point: Point) -> Jet {
        self.spline.jet::<2>(point)
    }

    /// A bound on the error of every value and Bernstein coefficient.
    pub(crate) fn rounding(&self) -> f64 {
        self.rounding
    }

    /// A crude bound on the length of the gradient.
    pub(crate) fn steepest(&self) -> f64 {
        self.steepest
    }

    pub(super) fn region(&self, cube: Cube) -> CubeContent {
        let block = self.spline.tree().holder(cube);
        let block_level = self.spline.tree().cube(block).level;
        let octants = if cube.level == block_level {
            u8::MAX
        } else {
            1 << cube.ancestor(block_level + 1).octant()
        };
        if self.live[block] & octants == 0 {
            return CubeContent::Signed;
        }
        if cube.level < block_level + CELL_LEVELS {
            return CubeContent::Divided;
        }
        let (cell, patch) = self.cell_of(block, cube);
        if patch.has_sign(self.rounding) {
            CubeContent::Signed
        } else {
            CubeContent::Cell(cell, patch)
        }
    }

    /// The cell that holds a cube no larger than any cell, and its polynomial.
    pub(super) fn cell(&self, cube: Cube) -> (Cube, Triquadratic) {
        self.cell_of(self.spline.tree().holder(cube), cube)
    }

    fn cell_of(&self, block: usize, cube: Cube) -> (Cube, Triquadratic) {
        let cell = cube.ancestor(self.spline.tree().cube(block).level + CELL_LEVELS);
        let within = cell.index.map(|index| index as usize % CELLS);
        (cell, Triquadratic::of_cell(self.spline.window(block), within))
    }

    pub(super) fn proof(&self, control: &Control) -> Result<&Proof> {
        self.proof.try_get(|| {
            let dissection = Dissection::new(&self.spline, control)?;
            let pieces = Pieces::new(&self.spline, &dissection, control)?;
            Ok(Proof::new(dissection, pieces))
        })
    }

    /// The pieces of the whole zero set, proven from the coefficients; or a doubt and no piece.
    pub(crate) fn survey(&self, control: &Control) -> Result<Survey> {
        let Proof { pieces, doubt, .. } = self.proof(control)?;
        Ok(Survey {
            bounds: Cube::ROOT.bounds(self.dimension()),
            grown: false,
            pieces: memory::collect(pieces.iter().copied())?,
            samples: memory::collect(pieces.iter().map(|piece| piece.point).enumerate())?,
            doubts: Vec::from_iter(*doubt),
        })
    }

    /// Proves that the zero set is closed and smooth, with exactly the claimed pieces and genus.
    pub(crate) fn verify(&self, control: &Control) -> Result<()> {
        control.check()?;
        let proof = self.proof(control)?;
        if let Some(doubt) = proof.doubt {
            let place = &doubt.point[..self.dimension()];
            fail!(
                NotCertified,
                "the pieces are not proven: {} near local point {place:?}; refit",
                doubt.reason
            );
        }
        let found = proof.pieces.len();
        let claimed = self.genera.len();
        ensure!(
            found == claimed,
            NotCertified,
            "the zero set has {found} pieces, not the {claimed} claimed; refit"
        );
        ensure!(found > 0, NotCertified, "the zero set is empty; refit");
        for (index, (piece, &genus)) in proof.pieces.iter().zip(&self.genera).enumerate() {
            let found = piece.genus;
            ensure!(
                found == genus,
                NotCertified,
                "piece {index} has genus {found}, not the {genus} claimed; refit"
            );
        }
        Ok(())
    }
}

impl PartialEq for Piecewise {
    fn eq(&self, other: &Self) -> bool {
        self.spline == other.spline && self.genera == other.genera
    }
}
