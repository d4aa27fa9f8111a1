//! Joining the contacts of neighbouring pieces, so that each hit is reported once.

use std::cmp::Ordering;

use super::contact::PlacedHit;
use super::hit::{Hit, HitKind};
use crate::error::Result;
use crate::geometry::Point;
use crate::geometry::vector::{distance, dot};
use crate::solve::zeros::connect;

/// A direction along which the hits of a model are unlikely to share a coordinate.
const SWEEP: Point = [0.538, 0.681, 0.496];
/// A residual that is only the rounding of its own evaluation.
const EXACT: f64 = 2.0 * f64::EPSILON;

/// The hits of one ray or one curve, sorted.
pub(super) fn merge(mut contacts: Vec<PlacedHit>) -> Result<Vec<Hit>> {
    if contacts.len() < 2 {
        return Ok(contacts.iter().map(|contact| contact.hit).collect());
    }
    let overlaps = chain(contacts.extract_if(.., |contact| contact.hit.end.is_some()).collect());
    contacts.retain(|contact| !overlaps.iter().any(|overlap| absorbs(overlap, contact)));
    let span = |contact: &PlacedHit| {
        [-1.0, 1.0].map(|side| dot(SWEEP, contact.hit.at.point) + side * contact.blur)
    };
    let mut hits: Vec<Hit> = connect(contacts, span, same_hit)?.into_iter().map(unite).collect();
    hits.extend(overlaps.iter().map(|overlap| overlap.hit));
    hits.sort_unstable_by(order);
    Ok(hits)
}

/// By query and t, and then by place.
pub(super) fn order(a: &Hit, b: &Hit) -> Ordering {
    a.query.cmp(&b.query).then(a.at.t.total_cmp(&b.at.t)).then(order_on_shape(a, b))
}

fn order_on_shape(a: &Hit, b: &Hit) -> Ordering {
    let along = |k: usize| a.at.parameters[k].total_cmp(&b.at.parameters[k]);
    a.at.patch.cmp(&b.at.patch).then(along(0)).then(along(1))
}

/// Joins overlaps that meet along the ray or curve.
fn chain(mut overlaps: Vec<PlacedHit>) -> Vec<PlacedHit> {
    overlaps.sort_unstable_by(|a, b| order(&a.hit, &b.hit));
    overlaps.dedup_by(|next, last| {
        let meets = next.hit.query == last.hit.query && next.span[0] <= last.span[1];
        if meets && next.hit.end.map(|end| end.t) > last.hit.end.map(|end| end.t) {
            last.hit.end = next.hit.end;
            last.span[1] = next.span[1];
        }
        meets
    });
    overlaps
}

/// Whether a hit is only the rim of an overlap, seen from a neighbouring piece.
fn absorbs(overlap: &PlacedHit, contact: &PlacedHit) -> bool {
    let at_curve_end = contact.on_curve.is_some_and(|place| place.borders() > 0);
    let on_rim =
        contact.on_shape.borders() > 0 || at_curve_end || contact.hit.kind == HitKind::Tangent;
    let within = overlap.hit.query == contact.hit.query
        && contact.span[0] <= overlap.span[1]
        && overlap.span[0] <= contact.span[1];
    let mut ends = overlap.hit.end.iter().chain([&overlap.hit.at]);
    let at_end =
        ends.any(|end| distance(end.point, contact.hit.at.point) <= overlap.blur + contact.blur);
    (on_rim && within) || (at_curve_end && at_end)
}

fn same_hit(a: &PlacedHit, b: &PlacedHit) -> bool {
    a.on_shape.continues(&b.on_shape)
        && a.on_curve.zip(b.on_curve).is_none_or(|(a, b)| a.continues(&b))
        && distance(a.hit.at.point, b.hit.at.point) <= a.blur + b.blur
}

fn unite(mut set: Vec<PlacedHit>) -> Hit {
    if set.iter().any(|contact| !contact.collapsed) {
        set.retain(|contact| !contact.collapsed);
    }
    // Of equally exact views, the one with the lowest parameters stands for the hit.
    let error = |contact: &PlacedHit| contact.residual.max(EXACT);
    let better = |a: &&PlacedHit, b: &&PlacedHit| {
        let grade = b.grade.cmp(&a.grade);
        let along_curve =
            if a.on_curve.is_some() { order(&a.hit, &b.hit) } else { Ordering::Equal };
        grade
            .then(error(a).total_cmp(&error(b)))
            .then(along_curve)
            .then(order_on_shape(&a.hit, &b.hit))
    };
    let best = set.iter().min_by(better).unwrap_or(&set[0]);
    let same_side =
        |contact: &PlacedHit| contact.side.zip(best.side).is_some_and(|(a, b)| dot(a, b) > 0.0);
    let touches = set.len() > 1 && set.iter().all(same_side);
    let tangent = touches || set.iter().any(|contact| contact.hit.kind == HitKind::Tangent);
    Hit { kind: if tangent { HitKind::Tangent } else { HitKind::Crossing }, ..best.hit }
}
