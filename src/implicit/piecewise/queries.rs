//! What the queries ask of a piecewise function. Each answer comes from the polynomial of a cell.

use std::array::from_fn;

use super::function::{CubeContent, Piecewise};
use super::octree::Cube;
use super::patch::Triquadratic;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Interval, Jet, Point, vector};
use crate::topology::Survey;
use crate::zeroset::function::{
    Cost, Enclosure, Expansion, FarField, ImplicitFunction, Line, LinePiece, SimpleCube,
};
use crate::zeroset::slab::Slab;

/// The total degree on a cell, in space.
const DEGREE: usize = 6;
/// Boxes are located among the cubes of this level.
const FINEST_LEVEL: u8 = 30;
/// The error of a Taylor form within its cell, and of one of its coefficients for steps of half a
/// cell, over that of a Bernstein coefficient.
const VALUE_ERROR: f64 = 8.0;
const COEFFICIENT_ERROR: f64 = 64.0;

impl ImplicitFunction for Piecewise {
    fn dimension(&self) -> usize {
        self.spline().dimension()
    }

    fn value(&self, point: Point) -> f64 {
        self.spline().value(point)
    }

    fn value_and_gradient(&self, point: Point) -> (f64, Point) {
        let jet = self.spline().jet::<1>(point);
        (jet.value, jet.gradient)
    }

    fn jet(&self, point: Point) -> Jet {
        self.spline().jet::<2>(point)
    }

    fn noise_at(&self, _: Point) -> f64 {
        self.rounding()
    }

    fn cost(&self) -> Cost {
        Cost { value: 120, enclosure: 400 }
    }

    fn is_analytic(&self) -> bool {
        false
    }

    fn enclose(&self, cell: &Bounds) -> Enclosure {
        let axes = 0..self.spline().dimension();
        if axes.clone().any(|k| cell.upper[k] <= 0.0 || cell.lower[k] >= 1.0) {
            return Enclosure::EMPTY;
        }
        let (cube, patch) = match self.region(smallest_cube(cell)) {
            CubeContent::Signed => return Enclosure::EMPTY,
            CubeContent::Divided => return Enclosure::UNKNOWN,
            CubeContent::Cell(cube, patch) => (cube, patch),
        };
        if axes.clone().any(|k| cell.lower[k] < 0.0 || cell.upper[k] > 1.0) {
            return Enclosure::UNKNOWN;
        }
        let half = vector::scale(vector::sub(cell.upper, cell.lower), 0.5);
        let terms = taylor(cube, patch, cell.centre(), half);
        let error = VALUE_ERROR * self.rounding();
        let mut slack = error;
        let mut bends = [0.0; 3];
        for (powers, term) in with_powers(&terms).filter(|(powers, _)| degree(*powers) >= 2) {
            slack += term.abs();
            bends = vector::step(bends, term.abs(), powers.map(|power| power as f64));
        }
        let size: f64 = terms.iter().map(|term| term.abs()).sum();
        Enclosure {
            slab: Slab { value: terms[0], slope: [terms[1], terms[3], terms[9]], slack },
            bend: vector::norm(bends),
            lost: size <= error,
        }
    }

    fn expand(&self, centre: Point) -> Expansion {
        let jet = self.spline().jet::<2>(centre);
        let axes = 0..self.spline().dimension();
        if axes.clone().any(|k| !(0.0..1.0).contains(&centre[k])) {
            let radius = Cube::ROOT.bounds(axes.len()).distance_to(centre);
            return Expansion { jet, norms: vec![jet.value.abs()], radius };
        }
        let (cube, patch) = self.cell(Cube::at(FINEST_LEVEL, centre));
        let mut norms = vec![0.0; DEGREE + 1];
        for (powers, term) in with_powers(&taylor(cube, patch, centre, [1.0; 3])) {
            norms[degree(powers)] += term.abs();
        }
        let [lower, upper] = [cube.corner(0), cube.corner(7)];
        let gaps = axes.map(|k| (centre[k] - lower[k]).min(upper[k] - centre[k]));
        Expansion { jet, norms, radius: gaps.fold(f64::INFINITY, f64::min) }
    }

    fn restrict(&self, line: &Line) -> Vec<LinePiece> {
        // A root at an end of the range must not be lost to rounding.
        let room = 1e-9 + line.drift;
        let mut range = [line.range.lower - room, line.range.upper + room];
        for k in 0..self.spline().dimension() {
            if line.direction[k] != 0.0 {
                let [a, b] = [0.0, 1.0].map(|side| (side - line.base[k]) / line.direction[k]);
                range = [range[0].max(a.min(b)), range[1].min(a.max(b))];
            } else if !(0.0..1.0).contains(&line.base[k]) {
                return Vec::new();
            }
        }
        let mut spans = Vec::new();
        if range[0] < range[1] {
            self.follow(line, Cube::ROOT, range, &mut spans);
        }
        spans
    }

    fn far_field(&self) -> FarField<'_> {
        FarField::ZeroFree(1.0)
    }

    fn survey(&self, frame: &Frame, _: &Bounds, _: usize, control: &Control) -> Result<Survey> {
        Ok(Piecewise::survey(self, control)?.mapped(|point| frame.to_world(point)))
    }

    fn simple_cubes(&self, control: &Control) -> Result<Option<Vec<SimpleCube>>> {
        let proof = self.proof(control)?;
        if proof.doubt.is_some() {
            return Ok(None);
        }
        let cubes = proof.discs.iter().map(|disc| SimpleCube {
            level: disc.cube.level,
            index: disc.cube.index,
            negative: disc.negative,
        });
        memory::collect(cubes).map(Some)
    }
}

impl Piecewise {
    /// Adds the spans of the part `range` of a line, which lies in `cube`.
    fn follow(&self, line: &Line, cube: Cube, range: [f64; 2], spans: &mut Vec<LinePiece>) {
        match self.region(cube) {
            CubeContent::Signed => {}
            CubeContent::Cell(cell, patch) => spans.push(self.span(line, cell, patch, range)),
            CubeContent::Divided => {
                // Cut the range where the line passes from one octant into another.
                let middle = cube.child(0).corner(7);
                let mut cuts = [range[0], range[1], range[1], range[1], range[1]];
                for k in (0..3).filter(|&k| line.direction[k] != 0.0) {
                    let crossing = (middle[k] - line.base[k]) / line.direction[k];
                    cuts[k + 1] = crossing.clamp(range[0], range[1]);
                }
                cuts.sort_unstable_by(f64::total_cmp);
                for part in cuts.windows(2).filter(|part| part[0] < part[1]) {
                    let inner = vector::step(line.base, 0.5 * (part[0] + part[1]), line.direction);
                    let octant = (0..3).map(|k| usize::from(inner[k] >= middle[k]) << k).sum();
                    self.follow(line, cube.child(octant), [part[0], part[1]], spans);
                }
            }
        }
    }

    fn span(
        &self,
        line: &Line,
        cell: Cube,
        patch: Triquadratic,
        [lower, upper]: [f64; 2],
    ) -> LinePiece {
        let origin = 0.5 * (lower + upper);
        let scale = 0.5 * cell.width();
        let centre = vector::step(line.base, origin, line.direction);
        let mut coefficients = vec![0.0; 2 * self.spline().dimension() + 1];
        let terms = taylor(cell, patch, centre, vector::scale(line.direction, scale));
        for (powers, term) in with_powers(&terms).filter(|(_, term)| *term != 0.0) {
            coefficients[degree(powers)] += term;
        }
        // Moving the line by a fraction of the cell changes each Bernstein coefficient by at most
        // this: along each axis, twice that fraction of their spread.
        let shift = line.drift + 4.0 * f64::EPSILON * (1.0 + origin.abs());
        let moved = 6.0 * patch.spread() * shift / cell.width();
        let mut errors = vec![COEFFICIENT_ERROR * (self.rounding() + moved); coefficients.len()];
        errors[0] = VALUE_ERROR * self.rounding() + moved;
        LinePiece { range: Interval { lower, upper }, origin, scale, coefficients, errors }
    }
}

/// The smallest dyadic cube that holds the part of a box within the unit cube.
fn smallest_cube(bounds: &Bounds) -> Cube {
    let first = Cube::at(FINEST_LEVEL, bounds.lower);
    // A box may end on the upper face of its cube.
    let end = from_fn(|k| bounds.upper[k].next_down().max(bounds.lower[k]));
    let last = Cube::at(FINEST_LEVEL, end);
    let differences = (0..3).fold(0, |bits, k| bits | (first.index[k] ^ last.index[k]));
    first.ancestor(FINEST_LEVEL - (u32::BITS - differences.leading_zeros()) as u8)
}

/// The coefficients of a cell's polynomial at `centre + step ∘ d`, by powers of d with x fastest.
fn taylor(cell: Cube, patch: Triquadratic, centre: Point, step: Point) -> [f64; 27] {
    let per_width = 1.0 / cell.width();
    let place = vector::scale(vector::sub(centre, cell.corner(0)), per_width);
    patch.taylor(place, vector::scale(step, per_width))
}

fn with_powers(terms: &[f64; 27]) -> impl Iterator<Item = ([usize; 3], f64)> {
    terms.iter().enumerate().map(|(at, &term)| ([at % 3, at / 3 % 3, at / 9], term))
}

fn degree(powers: [usize; 3]) -> usize {
    powers.iter().sum()
}
