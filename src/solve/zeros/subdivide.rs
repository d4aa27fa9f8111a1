//! Halving the unit cube, depth first, until every cell is ruled out or understood.

use pulp::{Arch, Simd, WithSimd};

use super::bicubic::{self, Tile};
use super::branch::ZeroCurve;
use super::cell::{Cell, Preconditioner};
use super::fold::Fold;
use super::leaf::Leaf;
use super::system::System;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, from_fn, vector};
use crate::poly::bernstein::{Degrees, Lanes};

/// Cells that one system may visit, and leaves that it may keep. Only a two-dimensional set of
/// zeros has been seen to need more.
const MAX_CELLS: usize = 500_000;
const MAX_LEAVES: usize = 20_000;
/// Halvings per axis after which a cell that is still singular may be, and must be, reduced to one
/// variable. Grazing rays are settled more cheaply before the first, and overlaps multiply their
/// cells until the second.
const PATIENCE: [usize; 2] = [4, 9];
/// Halvings before which a cell of a bicubic is seldom flat enough to be shown a fold.
const FOLD_DEPTH: usize = 4;
/// Halving rules out a zero that is farther from the middle of a cell, in its widths, for less than
/// it costs to find it.
const FARTHEST_GUESS: f64 = 0.65;
/// Operations on lanes between two chances to cancel.
const WORK_PER_CHECK: usize = 200_000;
/// About what `bicubic` takes for a system.
const BICUBIC_WORK: usize = 500;

enum Verdict<const N: usize> {
    Empty,
    Leaf(Leaf<N>),
    Pair(Leaf<N>, Leaf<N>),
    Halve(usize),
}

/// The scratch space of one thread.
pub(super) struct Subdivider<'a, const N: usize> {
    pub control: &'a Control,
    work: usize,
    /// The cells still to visit with their depths, and their coefficients end to end.
    pending: Vec<(Bounds<N>, usize)>,
    nets: Vec<Lanes>,
    tiles: Vec<Tile>,
}

/// A call of [`Subdivider::leaves`], compiled for each instruction set.
struct Subdivision<'a, 'b, const N: usize> {
    subdivider: &'a mut Subdivider<'b, N>,
    system: &'a System<'a, N>,
}

impl<const N: usize> WithSimd for Subdivision<'_, '_, N> {
    type Output = Result<Vec<Leaf<N>>>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        let degrees = self.system.net.degrees;
        if bicubic::suits(self.system) {
            self.subdivider.spend(BICUBIC_WORK)?;
            if let Some(leaves) = bicubic::simple_leaves(self.system, &mut self.subdivider.tiles) {
                return Ok(leaves);
            }
        }
        self.subdivider.leaves_at(self.system, degrees)
    }
}

impl<'a, const N: usize> Subdivider<'a, N> {
    pub fn new(control: &'a Control) -> Self {
        Self { control, work: 0, pending: Vec::new(), nets: Vec::new(), tiles: Vec::new() }
    }

    /// Counts work, and now and then lets the caller cancel.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.work < WORK_PER_CHECK {
            return Ok(());
        }
        self.work = 0;
        self.control.check()
    }

    /// In one variable, the leaves come in increasing order.
    pub fn leaves(&mut self, system: &System<N>) -> Result<Vec<Leaf<N>>> {
        Arch::new().dispatch(Subdivision { subdivider: self, system })
    }

    #[inline(always)]
    fn leaves_at(&mut self, system: &System<N>, degrees: Degrees<N>) -> Result<Vec<Leaf<N>>> {
        let count = degrees.count();
        let mut leaves = Vec::new();
        self.pending.clear();
        self.pending.push((Bounds::unit(degrees.axes()), 0));
        self.make_room(count)?;
        self.nets[..count].copy_from_slice(&system.net.values);
        for _ in 0..MAX_CELLS {
            let Some((region, depth)) = self.pending.pop() else { return Ok(leaves) };
            self.spend(count * degrees.total())?;
            let start = self.pending.len() * count;
            let verdict = match Cell::new(system, region, degrees, &self.nets[start..][..count]) {
                Some(cell) => examine(&cell, depth),
                None => Verdict::Empty,
            };
            match verdict {
                Verdict::Empty => {}
                Verdict::Leaf(leaf) if leaves.len() < MAX_LEAVES => leaves.push(leaf),
                Verdict::Leaf(_) => break,
                Verdict::Pair(first, second) => leaves.extend([first, second]),
                Verdict::Halve(axis) => {
                    self.make_room(start + 2 * count)?;
                    let (upper, lower) = self.nets[start..].split_at_mut(count);
                    degrees.halve(upper, &mut lower[..count], axis);
                    let halves = region.halves(axis);
                    self.pending.push((halves[1], depth + 1));
                    self.pending.push((halves[0], depth + 1));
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

/// Tries the tests from the cheapest to the dearest.
#[inline(always)]
fn examine<const N: usize>(cell: &Cell<N>, depth: usize) -> Verdict<N> {
    let region = cell.region;
    if cell.is_flat() {
        // Beside a pole, a curve of zeros ends in long, thin cells. One that is flat only because it
        // is thin may yet hold a solid part.
        let solid = cell.is_within(1.0);
        let axis = if solid { None } else { cell.thin_axis() };
        return axis.map_or(Verdict::Leaf(Leaf::Flat { region, solid }), Verdict::Halve);
    }
    let axes = cell.degrees.axes();
    let regular = if axes <= 3 { cell.preconditioner(&[0, 1, 2][..axes]) } else { None };
    if let Some(preconditioner) = regular {
        if let Some(zero) = simple_zero(cell, &preconditioner) {
            return Verdict::Leaf(zero);
        }
    } else if axes == 2
        && !cell.system.spatial
        && depth >= FOLD_DEPTH
        && let Some((first, second)) = Fold::find(cell).and_then(|fold| fold.zeros())
    {
        return match second {
            Some(second) => Verdict::Pair(first, second),
            None => Verdict::Leaf(first),
        };
    } else if axes > 1 && depth >= PATIENCE[0] * axes {
        // Until it is forced, every other round of halving takes a look.
        let forced = depth >= PATIENCE[1] * axes;
        if (forced || depth.is_multiple_of(2 * axes))
            && let Some(branch) = ZeroCurve::find(cell, forced)
        {
            return Verdict::Leaf(Leaf::ZeroCurve(Box::new(branch)));
        }
    }
    let too_narrow = || Verdict::Leaf(Leaf::Flat { region, solid: false });
    cell.steepest_axis().map_or_else(too_narrow, Verdict::Halve)
}

/// The zero of a cell that has at most one, if Newton's method finds it.
fn simple_zero<const N: usize>(cell: &Cell<N>, preconditioner: &Preconditioner) -> Option<Leaf<N>> {
    let offset = vector::apply(&preconditioner.rows, cell.middle);
    if offset.iter().any(|offset| offset.abs() > FARTHEST_GUESS) {
        return None;
    }
    let per_axis = |values: [f64; 3], k: usize| if k < 3 { values[k] } else { 0.0 };
    let guess = from_fn(|k| 0.5 - per_axis(offset, k));
    Leaf::polished(cell.system, cell.region, guess, from_fn(|k| per_axis(preconditioner.blur, k)))
}
