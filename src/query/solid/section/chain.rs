//! Links the directed pieces of a section into loops.
//!
//! Each end is linked to a start, nearest pairs first. Where bodies touch, several starts are
//! equally near, and the sharpest turn to the left keeps each body's loop to itself.

use super::plane::CuttingPlane;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Hierarchy, Point, vector};

/// The search for a start widens by this factor in each round.
const WIDENING: f64 = 4.0;
/// A turn this near to half a turn goes back along a face that another body shares.
const HALF_TURN: f64 = std::f64::consts::PI - 1e-4;

/// The start and the end of a piece, and its unit tangents there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tips {
    pub points: [Point; 2],
    pub tangents: [Point; 2],
}

/// Pieces in order.
#[derive(Clone, Debug)]
pub(super) struct Chain {
    pub pieces: Vec<usize>,
    pub closed: bool,
}

struct Link {
    from: usize,
    to: usize,
    gap: f64,
    turn: f64,
}

/// The piece that follows each one, if a start is within the second of `gaps`. Starts within the
/// first are equally near.
pub(super) fn successors(
    tips: &[Tips],
    plane: &CuttingPlane,
    [narrowest, widest]: [f64; 2],
    control: &Control,
) -> Result<Vec<Option<usize>>> {
    let mut next = memory::filled(None, tips.len())?;
    let mut is_taken = memory::filled(false, tips.len())?;
    let mut reach = narrowest;
    loop {
        memory::require(tips.len() * Hierarchy::BYTES_PER_ITEM)?;
        let free = (0..tips.len()).filter(|&piece| !is_taken[piece]);
        let starts = Hierarchy::new(free.map(|piece| (piece, Bounds::at(tips[piece].points[0]))));
        let mut links = Vec::new();
        for from in (0..tips.len()).filter(|&piece| next[piece].is_none()) {
            control.check_at(16 * from + 15)?;
            let end = tips[from].points[1];
            let is_near = |bounds: &Bounds| (bounds.distance_to(end) <= reach).then_some(0.0);
            starts.search(is_near, |to| {
                let gap = vector::distance(end, tips[to].points[0]).max(narrowest);
                let turn = left_turn(tips[from].tangents[1], tips[to].tangents[0], plane);
                memory::reserve(&mut links, 1)?;
                links.push(Link { from, to, gap, turn });
                Ok(0.0)
            })?;
        }
        links.sort_unstable_by(|a, b| a.gap.total_cmp(&b.gap).then(b.turn.total_cmp(&a.turn)));
        for Link { from, to, .. } in links {
            if next[from].is_none() && !is_taken[to] {
                next[from] = Some(to);
                is_taken[to] = true;
            }
        }
        if reach >= widest || next.iter().all(Option::is_some) {
            return Ok(next);
        }
        reach = widest.min(WIDENING * reach);
    }
}

fn left_turn(before: Point, after: Point, plane: &CuttingPlane) -> f64 {
    let sine = vector::dot(vector::cross(before, after), plane.normal);
    let turn = sine.atan2(vector::dot(before, after));
    if turn > HALF_TURN { -turn } else { turn }
}

/// The open chains, and then the closed ones.
pub(super) fn chains(next: &[Option<usize>]) -> Result<Vec<Chain>> {
    let mut has_predecessor = memory::filled(false, next.len())?;
    next.iter().flatten().for_each(|&piece| has_predecessor[piece] = true);
    let mut is_used = memory::filled(false, next.len())?;
    let mut chains = Vec::new();
    for closed in [false, true] {
        for first in (0..next.len()).filter(|&piece| has_predecessor[piece] == closed) {
            if is_used[first] {
                continue;
            }
            let mut pieces = Vec::new();
            for piece in std::iter::successors(Some(first), |&k| next[k].filter(|&k| k != first)) {
                memory::reserve(&mut pieces, 1)?;
                pieces.push(piece);
                is_used[piece] = true;
            }
            memory::reserve(&mut chains, 1)?;
            chains.push(Chain { pieces, closed });
        }
    }
    Ok(chains)
}
