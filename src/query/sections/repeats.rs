//! Drops what more than one pair of spans has found: curves along their borders, and points.

use super::strand::Strand;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector::{self, dot};
use crate::geometry::{Bounds, Hierarchy, Point};

/// A strand, and what says whether another pair could have it too.
pub(super) struct PlacedStrand {
    pub strand: Strand,
    /// Whether it may be another's double, in whole or in part.
    pub may_repeat: bool,
    /// For the edge of an overlap, the direction from its middle into the overlap.
    pub inward: Option<Point>,
}

/// The strands, with each stretch of curve once. Those within `reach` of each other are the same.
pub(super) fn without_repeats(
    mut candidates: Vec<PlacedStrand>,
    reach: f64,
    control: &Control,
) -> Result<Vec<Strand>> {
    if !candidates.iter().any(|candidate| candidate.may_repeat) {
        return memory::collect(candidates.into_iter().map(|candidate| candidate.strand));
    }
    // A strand yields to those before it: to unique ones, then to outlines, then to longer ones.
    let rank = |candidate: &PlacedStrand| (candidate.may_repeat, candidate.inward.is_none());
    candidates.sort_by(|a, b| {
        rank(a).cmp(&rank(b)).then(b.strand.length().total_cmp(&a.strand.length()))
    });
    memory::require(candidates.len() * Hierarchy::BYTES_PER_ITEM)?;
    let widened = |candidate: &PlacedStrand| candidate.strand.bounds().widened([reach; 3]);
    let index = Hierarchy::new(candidates.iter().map(widened).enumerate());

    let mut kept = Vec::new();
    for (number, candidate) in candidates.iter().enumerate() {
        control.check()?;
        let own = candidate.strand.bounds();
        let mut neighbours = Vec::new();
        index.search(
            |bounds: &Bounds| (candidate.may_repeat && bounds.meets(&own)).then_some(0.0),
            |other| {
                neighbours.extend((other != number).then_some(other));
                Ok(f64::INFINITY)
            },
        )?;
        if neighbours.iter().any(|&other| are_inner(candidate, &candidates[other], reach)) {
            continue;
        }
        // An outline yields only to the same edge of the same overlap, not to the other side of a
        // seam.
        let prevails = |&&other: &&usize| {
            other < number
                && (candidate.inward.is_none()
                    || side_against(candidate, &candidates[other], reach) > 0.0)
        };
        let earlier: Vec<&Strand> =
            neighbours.iter().filter(prevails).map(|&other| &candidates[other].strand).collect();
        memory::reserve(&mut kept, 1 + 2 * earlier.len())?;
        kept.extend(uncovered(&candidate.strand, &earlier, reach));
    }
    Ok(kept)
}

/// The parts of a strand that do not lie along any of the others.
fn uncovered(strand: &Strand, others: &[&Strand], reach: f64) -> Vec<Strand> {
    let is_covered = |length: f64| {
        others.iter().any(|other| other.passes(strand.at(length).point(), reach).is_some())
    };
    let is_repeat = |from: f64, to: f64| {
        [0.1, 0.5, 0.9].iter().all(|share| is_covered(from + share * (to - from)))
    };

    // Where patches meet in a T, another strand covers only a part, which ends where that one does.
    let total = strand.length();
    let ends =
        others.iter().flat_map(|other| [other.at(0.0).point(), other.at(other.length()).point()]);
    let is_inner = |length: &f64| 4.0 * reach < *length && *length < total - 4.0 * reach;
    let mut cuts: Vec<f64> =
        ends.filter_map(|end| strand.passes(end, reach)).filter(is_inner).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|later, earlier| *later - *earlier <= 4.0 * reach);
    cuts.insert(0, 0.0);
    cuts.push(total);

    let parts: Vec<&[f64]> = cuts.windows(2).filter(|two| !is_repeat(two[0], two[1])).collect();
    if parts.len() + 1 == cuts.len() {
        return vec![strand.clone()];
    }
    parts.iter().map(|two| strand.between(two[0], two[1])).collect()
}

/// Whether two edges are one, with overlap on both sides: a knot line within the overlap.
fn are_inner(edge: &PlacedStrand, other: &PlacedStrand, reach: f64) -> bool {
    side_against(edge, other, reach) < 0.0
}

/// Positive if the middle of an edge is on another with the overlap on the same side, negative if
/// on the opposite side, and zero if they are different edges in space or in their parameters.
fn side_against(edge: &PlacedStrand, other: &PlacedStrand, reach: f64) -> f64 {
    /// Parameters that differ by more than this many reaches along the edge are across a seam.
    const SEAM: f64 = 1e3;
    let middle = edge.strand.at(0.5 * edge.strand.length());
    let there = other.strand.passes(middle.point(), reach).map(|length| other.strand.at(length));
    let (Some(inward), Some(other_inward), Some(there)) = (edge.inward, other.inward, there) else {
        return 0.0;
    };
    let agree = |k: usize| {
        let apart =
            (middle.values[k] - there.values[k]).hypot(middle.values[k + 1] - there.values[k + 1]);
        let allowed = (SEAM * reach).min(0.1 * edge.strand.length()).max(4.0 * reach);
        apart <= allowed * middle.slopes[k].hypot(middle.slopes[k + 1])
    };
    let is_same = edge.strand.patches == other.strand.patches && agree(3) && agree(5);
    if is_same { dot(vector::without(inward, middle.tangent()), other_inward) } else { 0.0 }
}
