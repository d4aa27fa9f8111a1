//! Dividing the region until the zero set is nearly flat in every cell that it meets.

use std::collections::BTreeSet;

use super::lattice::{Cell, DEPTH, Lattice};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector;
use crate::query::measure::locus::Variety;
use crate::query::measure::scope::Scope;

/// The multiplications and the cells that one division may spend on undecided places.
const WORK: usize = 1_000_000_000;
const MOST_CELLS: usize = 200_000;
/// Multiplications in one task.
const TASK_WORK: usize = 2_000_000;
/// Every cell that the zero set meets is at least this deep.
const FIRST_LEVEL: u8 = 3;
/// Levels kept back for fitting the tolerance.
const SPARE_LEVELS: u8 = 4;
/// Along a singular curve of a surface, cells stop at this many times the tolerance.
const SINGULAR_CELL: f64 = 5.0;

pub(super) struct Division {
    pub lattice: Lattice,
    /// The cells that have been split.
    pub inner: Vec<Cell>,
    /// The others that may hold zeros, each with the deepest level that it may be split to.
    pub leaves: Vec<(Cell, u8)>,
    /// About how much length or area lies in the undecided cells.
    pub unresolved: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Empty,
    Flat,
    Undecided,
    Lost,
}

/// `cone` bounds how far the gradient strays in a flat cell, relative to its length.
pub(super) fn divide(
    variety: &Variety,
    scope: &Scope,
    tolerance: f64,
    cone: f64,
    effort: usize,
    control: &Control,
) -> Result<Division> {
    let (dimension, cost) = (variety.dimension(), variety.expansion_cost());
    let lattice = Lattice::new(scope.root, dimension);
    let judge = |cell: &Cell| {
        let enclosure = variety.equations[0].enclose(&lattice.block(*cell));
        match enclosure.slab {
            slab if slab.is_empty() => Verdict::Empty,
            _ if enclosure.lost => Verdict::Lost,
            slab if cell.level >= FIRST_LEVEL
                && enclosure.bend < cone * vector::norm(slab.slope) =>
            {
                Verdict::Flat
            }
            _ => Verdict::Undecided,
        }
    };
    let (mut inner, mut leaves, mut doubtful) = (Vec::new(), Vec::new(), Vec::new());
    let (mut front, mut budget) = (vec![Cell::ROOT], effort * (WORK / cost).min(MOST_CELLS));
    let affordable = |front: &[Cell], budget: usize| {
        front.first().is_some_and(|cell| {
            cell.level < FIRST_LEVEL
                || cell.level < DEPTH - SPARE_LEVELS && front.len() << dimension <= budget
        })
    };
    while affordable(&front, budget) {
        memory::require((front.len() << dimension) * 4 * size_of::<Cell>())?;
        let children: Vec<Cell> = front.iter().flat_map(|cell| cell.children(dimension)).collect();
        budget = budget.saturating_sub(children.len());
        let verdicts =
            control.map_chunks(children.len(), TASK_WORK.div_ceil(cost), |range, _| {
                Ok(children[range].iter().map(judge).collect())
            })?;
        inner.append(&mut front);
        for (cell, verdict) in children.into_iter().zip(verdicts) {
            match verdict {
                Verdict::Empty => {}
                Verdict::Flat => leaves.push((cell, DEPTH - 1)),
                Verdict::Undecided => front.push(cell),
                Verdict::Lost => doubtful.push(cell),
            }
        }
    }
    doubtful.append(&mut front);
    let diagonal = 2.0
        * vector::norm(
            variety.frame.inverse().map(|row| vector::dot(row.map(f64::abs), scope.root.half)),
        );
    let unresolved = doubtful
        .iter()
        .map(|cell| {
            (diagonal / (dimension as f64).sqrt() * 0.5f64.powi(cell.level.into()))
                .powi(dimension as i32 - 1)
        })
        .sum();
    let size = if dimension == 2 { tolerance } else { SINGULAR_CELL * tolerance };
    let floor = ((diagonal / size).log2().ceil() as u8).clamp(FIRST_LEVEL, DEPTH - 1);
    if dimension == 3 {
        // Finer cells along a singular curve would add triangles and settle nothing.
        let coarse: BTreeSet<Cell> = doubtful.iter().map(|cell| cell.ancestor(floor)).collect();
        let stays = |cell: &Cell| cell.level < floor || !coarse.contains(&cell.ancestor(floor));
        inner.retain(stays);
        leaves.retain(|leaf| stays(&leaf.0));
        doubtful = coarse.into_iter().collect();
    }
    leaves.extend(doubtful.into_iter().map(|cell| (cell, floor)));
    Ok(Division { lattice, inner, leaves, unresolved })
}
