//! A finished spline with its promise, as the queries see it. All is in local coordinates.

use super::dissection::Dissection;
use super::octree::Cube;
use super::patch::Patch;
use super::pieces::Pieces;
use super::spline::Spline;
use super::window::{self, CELL_LEVELS, CELLS};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Jet, Point};
use crate::implicit::cache::Cache;
use crate::topology::Survey;

/// What the function is on a dyadic cube.
pub(crate) enum Region {
    /// It is proven to have no zero.
    Signed,
    /// It is several polynomials.
    Divided,
    /// It is one polynomial, with these Bernstein coefficients of degree 2 on the cube, x fastest.
    /// In the plane the first 9 are repeated.
    Polynomial([f64; 27]),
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
    magnitude: f64,
    depth: u8,
    survey: Cache<Survey>,
}

impl Piecewise {
    /// A spline with a claim about its pieces, which is not checked here.
    pub(crate) fn new(spline: Spline, genera: Vec<usize>) -> Result<Self> {
        let tree = spline.tree();
        let rounding = spline.rounding();
        let mut live = memory::filled(0u8, tree.len())?;
        for block in (0..tree.len()).rev() {
            for octant in 0..tree.octants() {
                let is_live = match tree.child(block, octant) {
                    Some(child) => live[child] != 0,
                    None => !window::has_sign(spline.window(block), octant, rounding),
                };
                live[block] |= u8::from(is_live) << octant;
            }
        }
        let depth = tree.depth() + CELL_LEVELS;
        let magnitude = spline.magnitude();
        Ok(Self { spline, genera, live, rounding, magnitude, depth, survey: Cache::default() })
    }

    /// A spline whose pieces have just been found, so that they need not be proven again.
    pub(crate) fn proven(spline: Spline, pieces: Pieces) -> Result<Self> {
        let function = Self::new(spline, pieces.list.iter().map(|piece| piece.genus).collect())?;
        function.survey.try_get(|| Ok(function.to_survey(pieces)))?;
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

    /// The unit cube or square.
    pub(crate) fn cube(&self) -> Bounds {
        Cube::ROOT.bounds(self.dimension())
    }

    /// The level of the smallest cell.
    pub(crate) fn depth(&self) -> u8 {
        self.depth
    }

    pub(crate) fn value(&self, point: Point) -> f64 {
        self.spline.value(point)
    }

    pub(crate) fn value_and_gradient(&self, point: Point) -> (f64, Point) {
        let jet = self.spline.jet::<1>(point);
        (jet.value, jet.gradient)
    }

    /// Second derivatives jump between cells. On a cell's face they are the upper cell's.
    pub(crate) fn jet(&self, point: Point) -> Jet {
        self.spline.jet::<2>(point)
    }

    /// A bound on the error of every value, and of every coefficient of a [`Region`].
    pub(crate) fn rounding(&self) -> f64 {
        self.rounding
    }

    /// A crude bound on the length of the gradient. Each component is a mean of differences of two
    /// coefficients, over the width of a cell.
    pub(crate) fn steepest(&self) -> f64 {
        4.0 * self.magnitude * f64::from(1u32 << self.depth)
    }

    /// The function on the cube `index` of the `2^level` along each axis, for a level up to 30.
    pub(crate) fn region(&self, level: u8, index: [u32; 3]) -> Region {
        let cube = Cube { level, index };
        let block = self.spline.tree().holder(cube);
        let block_level = self.spline.tree().cube(block).level;
        let octants = if level == block_level {
            u8::MAX
        } else {
            1 << cube.ancestor(block_level + 1).octant()
        };
        if self.live[block] & octants == 0 {
            return Region::Signed;
        }
        let cell_level = block_level + CELL_LEVELS;
        if level < cell_level {
            return Region::Divided;
        }
        let cell = cube.ancestor(cell_level).index.map(|index| index as usize % CELLS);
        let mut patch = Patch::of_cell(self.spline.window(block), cell);
        for finer in cell_level + 1..=level {
            patch = patch.octant(cube.ancestor(finer).octant());
        }
        if patch.has_sign(self.rounding) { Region::Signed } else { Region::Polynomial(patch.0) }
    }

    /// The pieces of the whole zero set, proven from the coefficients; or a doubt and no piece.
    pub(crate) fn survey(&self, control: &Control) -> Result<Survey> {
        let prove = || {
            let dissection = Dissection::new(&self.spline, control)?;
            Ok(self.to_survey(Pieces::new(&self.spline, &dissection, control)?))
        };
        self.survey.try_get(prove).cloned()
    }

    fn to_survey(&self, pieces: Pieces) -> Survey {
        Survey {
            bounds: self.cube(),
            grown: false,
            samples: pieces.list.iter().map(|piece| piece.point).enumerate().collect(),
            pieces: pieces.list,
            doubts: Vec::from_iter(pieces.doubt),
        }
    }

    /// Proves that the zero set is closed and smooth, with exactly the claimed pieces and genus.
    pub(crate) fn verify(&self, control: &Control) -> Result<()> {
        let survey = self.survey(control)?;
        if let Some(doubt) = survey.doubts.first() {
            let place = &doubt.point[..self.dimension()];
            fail!(
                NotCertified,
                "the pieces are not proven: {} near local point {place:?}",
                doubt.reason
            );
        }
        let [found, claimed] = [survey.pieces.len(), self.genera.len()];
        ensure!(
            found == claimed,
            NotCertified,
            "the zero set has {found} pieces, not the {claimed} claimed"
        );
        for (index, (piece, &genus)) in survey.pieces.iter().zip(&self.genera).enumerate() {
            let found = piece.genus;
            ensure!(
                found == genus,
                NotCertified,
                "piece {index} has genus {found}, not the {genus} claimed"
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
