//! Halving the unit cube until every cell is ruled out or understood.

use pulp::{Arch, Simd, WithSimd};

use super::Solver;
use super::branch::Branch;
use super::cell::{Cell, Chart, View};
use super::fold::Fold;
use super::net::{Degrees, Lanes, Site, from_fn};
use super::system::{System, duals};
use crate::control::memory;
use crate::error::Result;
use crate::geometry::vector;

/// Cells that one system may visit, and leaves that it may keep.
const MAX_CELLS: usize = 500_000;
const MAX_LEAVES: usize = 20_000;
/// Halvings per axis after which a cell that is still singular may be, and must be, reduced to one
/// variable. In between, every other round of halving takes a look.
const PATIENCE: [usize; 2] = [4, 9];
/// Halvings before which a cell is seldom flat enough to be shown a fold.
const FOLD_DEPTH: usize = 4;
/// Tolerances that the radius of a simple zero covers.
const RADIUS: f64 = 4.0;
/// From the middle of a cell, in its widths.
const FARTHEST_GUESS: f64 = 0.65;

/// A part of the cube that may hold zeros.
pub(super) enum Leaf {
    /// The only zero of its cell, and how far the tolerance can move it.
    Simple { at: Site, radius: Site, lanes: Lanes },
    /// Every site of the cell is a zero. If `solid`, it is so with room to spare.
    Flat { cell: Cell, solid: bool },
    /// The cell's zeros lie on this curve.
    Branch(Box<Branch>),
}

enum Verdict {
    Empty,
    Leaf(Leaf),
    Pair(Leaf, Leaf),
    Halve(usize),
}

/// A call of [`Solver::subdivide`], compiled for each instruction set.
struct Subdivision<'a, 'b> {
    solver: &'a mut Solver<'b>,
    system: &'a System<'a>,
}

impl WithSimd for Subdivision<'_, '_> {
    type Output = Result<Vec<Leaf>>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Result<Vec<Leaf>> {
        match self.system.net.degrees {
            // Constant degrees let the compiler unroll a bicubic.
            Degrees([3, 3, 0]) => self.solver.subdivide_at(self.system, Degrees([3, 3, 0])),
            degrees => self.solver.subdivide_at(self.system, degrees),
        }
    }
}

impl Solver<'_> {
    pub(super) fn subdivide(&mut self, system: &System) -> Result<Vec<Leaf>> {
        Arch::new().dispatch(Subdivision { solver: self, system })
    }

    #[inline(always)]
    fn subdivide_at(&mut self, system: &System, degrees: Degrees) -> Result<Vec<Leaf>> {
        let (count, mut leaves) = (degrees.count(), Vec::new());
        self.cells.clear();
        self.cells.push((Cell::unit(degrees.axes()), 0));
        self.make_room(count)?;
        self.nets[..count].copy_from_slice(&system.net.values);
        let cost = count * degrees.0.iter().sum::<usize>();
        for _ in 0..MAX_CELLS {
            let Some((cell, depth)) = self.cells.pop() else { return Ok(leaves) };
            self.spend(cost)?;
            let start = self.cells.len() * count;
            match examine(system, degrees, &self.nets[start..][..count], &cell, depth) {
                Verdict::Empty => {}
                Verdict::Leaf(leaf) if leaves.len() < MAX_LEAVES => leaves.push(leaf),
                Verdict::Leaf(_) => break,
                Verdict::Pair(first, second) => leaves.extend([first, second]),
                Verdict::Halve(axis) => {
                    self.make_room(start + 2 * count)?;
                    let (upper, lower) = self.nets[start..].split_at_mut(count);
                    degrees.halve(&mut upper[..count], &mut lower[..count], axis);
                    let [upper, lower] = cell.halves(axis);
                    self.cells.push((upper, depth + 1));
                    self.cells.push((lower, depth + 1));
                }
            }
        }
        fail!(
            NotConverged,
            "a patch is too degenerate there to settle within the work limit; \
             repair the patch or leave it out"
        )
    }

    #[inline(always)]
    fn make_room(&mut self, length: usize) -> Result<()> {
        if let Some(more @ 1..) = length.checked_sub(self.nets.len()) {
            memory::reserve(&mut self.nets, more)?;
            self.nets.resize(length, [0.0; 4]);
        }
        Ok(())
    }
}

#[inline(always)]
fn examine(
    system: &System,
    degrees: Degrees,
    values: &[Lanes],
    cell: &Cell,
    depth: usize,
) -> Verdict {
    let Some(view) = View::new(system, degrees, values) else { return Verdict::Empty };
    if view.is_flat() {
        return Verdict::Leaf(Leaf::Flat { cell: *cell, solid: view.is_within(1.0) });
    }
    let axes = degrees.axes();
    if let Some(chart) = view.chart(&[0, 1, 2][..axes]) {
        if let Some(zero) = simple_zero(&view, &chart, cell) {
            return Verdict::Leaf(zero);
        }
    } else if axes == 2
        && !system.spatial
        && depth >= FOLD_DEPTH
        && let Some((first, second)) = Fold::find(&view).and_then(|fold| fold.zeros(cell))
    {
        return match second {
            Some(second) => Verdict::Pair(first, second),
            None => Verdict::Leaf(first),
        };
    } else if axes > 1
        && depth >= PATIENCE[0] * axes
        && let forced = depth >= PATIENCE[1] * axes
        && (forced || depth.is_multiple_of(2 * axes))
        && let Some(branch) = Branch::find(&view, cell, forced)
    {
        return Verdict::Leaf(Leaf::Branch(Box::new(branch)));
    }
    let too_narrow = || Verdict::Leaf(Leaf::Flat { cell: *cell, solid: false });
    view.steepest_axis(cell).map_or_else(too_narrow, Verdict::Halve)
}

/// The zero of a cell that has at most one, if Newton's method finds it.
fn simple_zero(view: &View, chart: &Chart, cell: &Cell) -> Option<Leaf> {
    let offset = vector::apply(&chart.rows, view.middle);
    // Halving rules out a zero well outside the cell for less than it costs to find it.
    if offset.iter().any(|offset| offset.abs() > FARTHEST_GUESS) {
        return None;
    }
    polished(view, cell, from_fn(|k| 0.5 - offset[k]), chart.blur)
}

/// The zero that Newton's method finds from a guess, if it is in the cell give or take its blur.
/// Both are in the cell's own coordinates.
pub(super) fn polished(view: &View, cell: &Cell, guess: Site, blur: Site) -> Option<Leaf> {
    let system = view.system;
    let at = system.descend(cell.site(from_fn(|k| guess[k].clamp(0.0, 1.0))));
    let reach: Site = from_fn(|k| RADIUS * (blur[k] * cell.width[k] + f64::EPSILON * at[k]));
    let inside =
        |k: usize| (-reach[k]..=cell.width[k] + reach[k]).contains(&(at[k] - cell.lower[k]));
    if !(0..3).all(inside) {
        return None;
    }
    let jet = system.net.jet(at);
    let (rows, determinant) =
        duals(&from_fn(|k| system.equations(jet[k + 1])), view.degrees.axes());
    let margin = RADIUS * system.tolerance * system.weight(jet[0]) / determinant.abs();
    let radius = from_fn(|k| (margin * vector::norm(rows[k])).min(cell.width[k]).max(reach[k]));
    let vanishes = system.residual(jet[0]) <= system.allowance(at, &jet);
    vanishes.then_some(Leaf::Simple { at, radius, lanes: jet[0] })
}
