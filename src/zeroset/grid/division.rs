//! The first cells of a contour or mesh.
//!
//! The safe way halves cells until enclosures prove each one empty, or prove that the gradient keeps
//! to one side in it, so that the zero set there is a graph (Plantinga and Vegter, *Isotopic
//! approximation of implicit curves and surfaces*, 2004). Where a proof of the topology supplies
//! points all over the zero set, a uniform grid will do, and costs far less.

use super::tree::{CellId, DEPTH, EMPTY, Tree};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, vector};
use crate::zeroset::function::Enclosure;
use crate::zeroset::level::LevelSet;

/// The multiplications and the cells that one division may spend on undecided places.
const WORK: usize = 1_000_000_000;
const MOST_CELLS: usize = 200_000;
/// Multiplications in one task.
const TASK_WORK: usize = 2_000_000;
/// Every cell that the zero set meets is at least this deep.
const FIRST_LEVEL: u8 = 3;
/// Levels kept back for fitting the tolerance.
const SPARE_LEVELS: u8 = 4;
/// Along a singular curve of a surface, cells stop at this many times the tolerance. Two crossing
/// spheres then take about as many triangles for their circle as for all the rest.
const SINGULAR_CELL: f64 = 5.0;

pub(super) struct Division {
    pub tree: Tree,
    /// About how much length or area lies in undecided cells.
    pub unresolved: f64,
}

/// How hard the safe way tries.
#[derive(Clone, Copy)]
pub(super) struct Rigour {
    /// How far the gradient may stray in a cell, relative to its length.
    pub cone: f64,
    /// A multiple of the usual work.
    pub effort: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Flatness {
    Empty,
    Flat,
    Undecided,
    /// Rounding hides the sign everywhere in the cell.
    Lost,
}

impl Division {
    pub fn uniform(set: &LevelSet, root: &Bounds, control: &Control) -> Result<Self> {
        let mut tree = Tree::new(set.dimension(), root);
        let mut first = 0;
        for _ in 0..FIRST_LEVEL {
            let leaves: Vec<CellId> = (first..tree.cells.len() as CellId).collect();
            first = tree.cells.len() as CellId;
            tree.split(&leaves, |_| u8::MAX, set.function(), control)?;
        }
        Ok(Self { tree, unresolved: 0.0 })
    }

    pub fn by_enclosures(
        set: &LevelSet,
        root: &Bounds,
        tolerance: f64,
        rigour: Rigour,
        control: &Control,
    ) -> Result<Self> {
        let dimension = set.dimension();
        let mut tree = Tree::new(dimension, root);
        let mut doubtful = halve_until_flat(&mut tree, set, rigour, control)?;

        // Measure what is left in doubt.
        let spans = vector::apply_absolute(set.frame.inverse(), root.half());
        let diagonal = 2.0 * vector::norm(spans);
        let side = |id: CellId| {
            diagonal / (dimension as f64).sqrt() * 0.5f64.powi(tree.cell(id).level.into())
        };
        let unresolved = doubtful.iter().map(|&id| side(id).powi(dimension as i32 - 1)).sum();

        // Finer cells along a singular curve would add triangles and settle nothing.
        let size = if dimension == 2 { tolerance } else { SINGULAR_CELL * tolerance };
        let floor = ((diagonal / size).log2().ceil() as u8).clamp(FIRST_LEVEL, DEPTH - 1);
        if dimension == 3 {
            doubtful.iter_mut().for_each(|id| *id = tree.ancestor(*id, floor));
            doubtful.iter().for_each(|&id| tree.prune(id));
        }
        doubtful.iter().for_each(|&id| tree.cells[id as usize].floor = floor);
        Ok(Self { tree, unresolved })
    }
}

/// Halves level by level while the work lasts. Returns the leaves that are not proven flat.
fn halve_until_flat(
    tree: &mut Tree,
    set: &LevelSet,
    rigour: Rigour,
    control: &Control,
) -> Result<Vec<CellId>> {
    let octants = 1 << set.dimension();
    let cost = set.cost().enclosure;
    let mut budget = rigour.effort * (WORK / cost).min(MOST_CELLS);
    let mut front = vec![0];
    let mut doubtful = Vec::new();
    for level in 1..=DEPTH - SPARE_LEVELS {
        if front.is_empty() || level > FIRST_LEVEL && front.len() * octants > budget {
            break;
        }
        budget = budget.saturating_sub(front.len() * octants);
        let judge = |Enclosure { slab, bend, lost }: Enclosure| match () {
            _ if slab.is_empty() => Flatness::Empty,
            _ if lost => Flatness::Lost,
            _ if level >= FIRST_LEVEL && bend < rigour.cone * vector::norm(slab.slope) => {
                Flatness::Flat
            }
            _ => Flatness::Undecided,
        };
        let verdicts =
            control.map_chunks(front.len(), TASK_WORK.div_ceil(cost * octants), |range, _| {
                let of_cell = |&id: &CellId| {
                    let mut verdicts = [Flatness::Undecided; 8];
                    let halves = set.function().enclose_halves(&tree.bounds(id));
                    // A cell that rounding has made flat has fewer halves, and stays undecided.
                    if halves.len() == octants {
                        verdicts.iter_mut().zip(halves).for_each(|(it, half)| *it = judge(half));
                    }
                    verdicts
                };
                Ok(front[range].iter().map(of_cell).collect())
            })?;
        let kept = |index: usize| {
            (0..8)
                .map(|octant| u8::from(verdicts[index][octant] != Flatness::Empty) << octant)
                .sum()
        };
        tree.split(&front, kept, set.function(), control)?;

        let parents =
            std::mem::replace(&mut front, memory::with_capacity(verdicts.len() * octants)?);
        memory::reserve(&mut doubtful, verdicts.len() * octants)?;
        for (id, verdicts) in parents.into_iter().zip(&verdicts) {
            for (octant, verdict) in verdicts.iter().enumerate() {
                match (tree.child(id, octant), verdict) {
                    (EMPTY, _) | (_, Flatness::Empty | Flatness::Flat) => {}
                    (child, Flatness::Undecided) => front.push(child),
                    (child, Flatness::Lost) => doubtful.push(child),
                }
            }
        }
    }
    memory::reserve(&mut doubtful, front.len())?;
    doubtful.append(&mut front);
    Ok(doubtful)
}
