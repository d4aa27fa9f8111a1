//! From cells and crossings to pieces, with their boundaries, genus and nesting.
//!
//! Cells that share a crossing hold the same piece. Each cell holds one disc, so twice a surface's
//! Euler characteristic is `2·discs − crossings`, counting the crossings of the cuts' edges. Then
//! `χ = 2 − 2·genus − boundaries` gives the genus. docs/topology.md has the argument.

use super::crossing::{self, RootBracket};
use super::survey::{DoubtReason, Survey, TopologyPiece};
use super::tree::Tree;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::DisjointSets;

/// Crossings or cells between two chances to cancel.
const BATCH: usize = 256;
/// The sides of a cell.
const SIDES: usize = 6;

/// What the crossings say of one simple cell.
#[derive(Clone, Copy, Default)]
struct CellCrossings {
    /// A crossing in the cell. Without one it is empty.
    crossing: Option<usize>,
    /// The crossings of cuts' edges charged to this cell. Each is charged once.
    arc_ends: usize,
    /// The boundaries charged to this cell.
    boundaries: usize,
    piece: usize,
}

/// A piece while its cells are being counted.
struct Gathered {
    piece: TopologyPiece,
    /// Some crossing on it.
    start: RootBracket,
    twice_euler: i64,
}

pub(super) fn assemble(tree: &mut Tree, control: &Control) -> Result<Survey> {
    // Add each cell to its piece. The first cell of a class starts one.
    let (mut classes, mut tallies) = join_cells(tree, control)?;
    let mut samples = memory::with_capacity(tallies.len())?;
    let mut found: Vec<Gathered> = Vec::new();
    for index in 0..tallies.len() {
        if index.is_multiple_of(BATCH) {
            control.check()?;
        }
        let Some(start) = tallies[index].crossing.map(|at| tree.crossings[at]) else { continue };
        let bounds = tree.cells[index];
        let point = start.point(tree.scaled);
        let first = classes.find(index);
        tallies[index].piece = if first == index { found.len() } else { tallies[first].piece };
        if first == index {
            let piece = TopologyPiece { point, bounds, boundaries: 0, parent: None, genus: 0 };
            memory::reserve(&mut found, 1)?;
            found.push(Gathered { piece, start, twice_euler: 0 });
        }
        let tally = tallies[index];
        let Gathered { piece, twice_euler, .. } = &mut found[tally.piece];
        piece.bounds = piece.bounds.union(bounds);
        piece.boundaries += tally.boundaries;
        *twice_euler += 2 - tally.arc_ends as i64;
        samples.push((tally.piece, point));
    }

    // Genus and nesting mean something only if no cell is missing.
    let mut pieces = memory::collect(found.iter().map(|entry| entry.piece))?;
    if tree.doubts.is_empty() {
        for (piece, entry) in pieces.iter_mut().zip(&found).filter(|_| tree.scaled.dimension() == 3)
        {
            let four_genus = 4 - 2 * piece.boundaries as i64 - entry.twice_euler;
            ensure!(
                four_genus >= 0 && four_genus % 4 == 0,
                Internal,
                "a surface has an impossible Euler characteristic; please report it with the input"
            );
            piece.genus = four_genus as usize / 4;
        }
        let starts: Vec<RootBracket> = found.iter().map(|entry| entry.start).collect();
        nest(tree, &tallies, &starts, &mut pieces, control)?;
    }
    let mut doubts = std::mem::take(&mut tree.doubts);
    doubts.sort_by_key(|doubt| doubt.reason != DoubtReason::Singular);
    Ok(Survey { bounds: tree.bounds, grown: false, pieces, samples, doubts })
}

/// Joins the cells that share a crossing, and likewise the cells' sides on the box's boundary.
fn join_cells(tree: &mut Tree, control: &Control) -> Result<(DisjointSets, Vec<CellCrossings>)> {
    let count = tree.cells.len();
    let mut classes = DisjointSets::new(count)?;
    let mut rims = DisjointSets::new(SIDES * count)?;
    let mut tallies = memory::filled(CellCrossings::default(), count)?;
    let mut holders = Vec::new();
    let mut on_boundary = Vec::new();
    for index in 0..tree.crossings.len() {
        if index.is_multiple_of(BATCH) {
            control.check()?;
        }
        let mut crossing = tree.crossings[index];
        tree.locate(&mut crossing, &mut holders)?;
        tree.crossings[index] = crossing;
        if holders.is_empty() {
            continue;
        }
        classes.join_all(holders.iter().copied());
        holders.iter().for_each(|&cell| tallies[cell].crossing = Some(index));
        tallies[holders[0]].arc_ends += usize::from(index >= tree.box_crossings);
        let sides = tree.scaled.sides(&tree.bounds, &crossing.segment);
        memory::reserve(&mut on_boundary, 1)?;
        on_boundary.extend(
            rims.join_all(
                sides.flat_map(|side| holders.iter().map(move |cell| SIDES * cell + side)),
            ),
        );
    }
    on_boundary.iter_mut().for_each(|side| *side = rims.find(*side));
    on_boundary.sort_unstable();
    on_boundary.dedup();
    on_boundary.iter().for_each(|side| tallies[side / SIDES].boundaries += 1);
    Ok((classes, tallies))
}

/// A closed piece surrounds another if a ray from that one to the boundary crosses it an odd number
/// of times.
fn nest(
    tree: &mut Tree,
    tallies: &[CellCrossings],
    starts: &[RootBracket],
    pieces: &mut [TopologyPiece],
    control: &Control,
) -> Result<()> {
    let closed: Vec<usize> = (0..pieces.len()).filter(|&at| pieces[at].is_closed()).collect();
    if closed.len() < 2 {
        return Ok(());
    }
    let mut around = vec![Vec::new(); pieces.len()];
    for &inner in &closed {
        control.check()?;
        let mut met = pieces_beyond(tree, tallies, &starts[inner])?;
        met.retain(|&piece| piece != inner && pieces[piece].is_closed());
        met.sort_unstable();
        let odd = met.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1);
        around[inner] = odd.map(|run| run[0]).collect();
    }
    for &inner in &closed {
        pieces[inner].parent =
            around[inner].iter().copied().max_by_key(|&outer| around[outer].len());
    }
    Ok(())
}

/// The piece at each further crossing of the line of `start`.
fn pieces_beyond(
    tree: &mut Tree,
    tallies: &[CellCrossings],
    start: &RootBracket,
) -> Result<Vec<usize>> {
    let axis = start.axis;
    let mut ray = start.segment;
    ray.lower[axis] = ray.upper[axis];
    ray.upper[axis] = tree.bounds.upper[axis];
    let mut crossings = Vec::new();
    let mut holders = Vec::new();
    let mut met = Vec::new();
    if let Err(part) =
        crossing::isolate(tree.scaled, tree.scaled.expand(&ray), axis, &mut crossings)
    {
        tree.give_up(part)?;
    }
    for crossing in &mut crossings {
        tree.locate(crossing, &mut holders)?;
        met.extend(holders.first().map(|&cell| tallies[cell].piece));
    }
    Ok(met)
}
