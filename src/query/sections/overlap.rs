//! Spans that coincide.
//!
//! Two analytic surfaces that share a region share all of their continuations. So where spans
//! overlap, they do so right up to their edges, and the outline of the region is made of those
//! edges. Coincidence is tested on samples, and is not proven.

use super::border::Border;
use super::contact::poles;
use super::march::{Marcher, Track};
use super::node::{Law, Segment};
use super::pair::{Height, Pair, Site, joined, part};
use super::span::{Span, nearest_site};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector::{self, cross};
use crate::geometry::{Point, complement};

/// Spans at a greater angle than this sine cross, however small they are.
const STEEPEST: f64 = 0.05;
/// Coincidence must go on for this share of the span's size, if need be past its edges.
const EXTENT: f64 = 1.0 / 16.0;
/// There the surfaces may be this many tolerances apart.
const LEEWAY: f64 = 8.0;
/// Past this many edges of one pair, ends are no longer followed up.
const MAX_RIMS: usize = 256;

/// An edge of a span, as far as it lies on the other surface.
pub(super) struct Rim {
    pub track: Track,
    /// The direction from its middle into the overlap. There is none if the spans only abut.
    pub inward: Option<Point>,
}

/// The outline of the region that the spans share, if they coincide. `hints` are sites near it.
pub(super) fn outline(pair: &Pair, hints: &[Site], control: &Control) -> Result<Option<Vec<Rim>>> {
    let Some(samples) = coincide(pair, hints) else { return Ok(None) };
    let borders = || Border::all().filter(|border| pair.span(border.axis / 2).is_some());
    let is_pole = |border: &Border| {
        pair.span(border.axis / 2)
            .is_some_and(|span| span.pole(border.axis % 2, border.side).is_some())
    };
    let balls = poles(pair.loosened().as_ref().unwrap_or(pair));
    let mut marcher = Marcher::new(pair, &[], &balls)?;
    let mut rims = Vec::new();

    // The end of one edge is a seed of the next, which the samples might miss.
    let mut pending: Vec<Site> = samples.iter().map(|sample| sample.site).collect();
    while let Some(site) = pending.pop() {
        control.check()?;
        let is_near = |border: &Border| (site[border.axis] - border.side as f64).abs() <= 0.125;
        for border in borders().filter(is_near).filter(|border| !is_pole(border)) {
            let law = Law::Edge { axis: border.axis, side: border.side };
            let Some(seed) = law.node(pair, site, [1.0; 4], border.axis ^ 1) else { continue };
            let Some(track) = marcher.track(law, seed, control)? else { continue };
            if track.nodes.len() > 1 && rims.len() < MAX_RIMS {
                pending.extend([track.nodes[0].site, track.nodes[track.nodes.len() - 1].site]);
            }
            rims.push(Rim { inward: inward(pair, &track, border), track });
        }
    }
    Ok(Some(rims).filter(|rims| !rims.is_empty()))
}

/// The samples of the common region, if all are within the tolerance.
fn coincide(pair: &Pair, hints: &[Site]) -> Option<Vec<Height>> {
    let tolerance = pair.closeness();
    let first = pair.first.grid();
    let second = pair.span(1).map(Span::grid);

    // Samples of each span, with their feet on the other.
    let from_first = first.iter().filter_map(|&(at, point)| match (pair.span(1), &second) {
        (Some(span), Some(grid)) => (span.bounds.distance_to(point) <= EXTENT * pair.scale)
            .then(|| joined(at, nearest_site(grid, point))),
        _ => Some(joined(at, [0.5; 2])),
    });
    let from_second = second.iter().flatten().filter_map(|&(at, point)| {
        let is_near = pair.first.bounds.distance_to(point) <= EXTENT * pair.scale;
        let (foot, _) = is_near.then(|| pair.first.foot(point, nearest_site(&first, point)))??;
        Some(joined(foot, at))
    });

    let mut samples = Vec::new();
    for site in hints.iter().copied().chain(from_first).chain(from_second) {
        let Some(here) = pair.height(site).filter(|here| is_inside(here, tolerance)) else {
            continue;
        };
        // A pole has no normal to compare.
        if here.speeds().iter().all(|&speed| speed > tolerance) {
            if here.value.abs() > tolerance || here.sine() > STEEPEST {
                return None;
            }
            samples.push(here);
        }
    }

    // A tangency at a corner is low at every sample too, but not round it.
    let goes_on = |here: &Height| {
        let [x, y] = complement(here.normal).map(|axis| vector::scale(axis, EXTENT * pair.scale));
        let sides = [x, y, vector::scale(x, -1.0), vector::scale(y, -1.0)];
        let heights: Vec<_> =
            sides.into_iter().filter_map(|side| pair.height_beside(here, side)).collect();
        heights.len() >= 2 && heights.iter().all(|there| there.value.abs() <= LEEWAY * tolerance)
    };
    samples.iter().any(goes_on).then_some(samples)
}

fn is_inside(here: &Height, tolerance: f64) -> bool {
    let speeds = here.speeds();
    (0..4).all(|k| ((here.site[k] - 0.5).abs() - 0.5) * speeds[k] <= tolerance)
}

fn inward(pair: &Pair, track: &Track, border: Border) -> Option<Point> {
    /// The overlap must be this many tolerances wide.
    const WIDTH: f64 = 4.0;
    let middle = track.nodes.len() / 2;
    let segment = Segment::new(track.nodes.get(middle.checked_sub(1)?)?, &track.nodes[middle]);
    let node = segment.node(pair, track.law, 0.5)?;
    let here = pair.height(node.site)?;
    let across = cross(here.normal, node.tangent);
    let enters = (here.step_for(across)[border.axis] > 0.0) == (border.side == 0);
    let direction = vector::scale(across, if enters { 1.0 } else { -1.0 });
    let length = (WIDTH * pair.closeness()).min(EXTENT * pair.scale);
    let there = pair.height_beside(&here, vector::scale(direction, length))?;
    let other = part(there.site, 1 - border.axis / 2);
    other.iter().all(|x| (0.0..=1.0).contains(x)).then_some(direction)
}
