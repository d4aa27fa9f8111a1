//! Points along the edges of an ordered outline.

use super::cloud::Site;
use super::normals::is_outline;
use super::outliers::median;
use crate::control::memory;
use crate::error::Result;
use crate::geometry::{Frame, Point, vector};

/// An outline is a polygon, and no samples of a smooth curve, if an edge of this share of the
/// perimeter ends in a corner, or is this many times as long as the median edge.
const LONG_EDGE: f64 = 0.015;
const UNUSUAL_EDGE: f64 = 4.0;
/// The cosine of a corner's turn, 40°. Ten points round a circle are still that circle.
const CORNER: f64 = 0.766;
/// The sites that stand for a polygon's edges: five for each coefficient of degree 12.
const EDGE_SITES: f64 = 450.0;

/// The outline with sites along its edges, if it is a polygon. `round` takes it to the unit disc.
pub(crate) fn polygon_edges(sites: &[Site], round: &Frame) -> Result<Option<Vec<Site>>> {
    let local: Vec<Point> = sites.iter().map(|site| round.to_local(site.point)).collect();
    if !is_outline(&local) {
        return Ok(None);
    }
    let next = sites.iter().cycle().skip(1);
    let chords = sites.iter().zip(next).map(|(from, to)| vector::sub(to.point, from.point));
    let edges: Vec<(f64, Point)> =
        chords.filter_map(|chord| Some((vector::norm(chord), vector::unit(chord)?))).collect();
    let mut lengths: Vec<f64> = edges.iter().map(|edge| edge.0).collect();
    let perimeter: f64 = lengths.iter().sum();
    let usual = median(&mut lengths);
    let is_straight_side = |(edge, next): (&(f64, Point), &(f64, Point))| {
        let length = edge.0.max(next.0);
        let has_corner = vector::dot(edge.1, next.1) < CORNER;
        length > LONG_EDGE * perimeter && (has_corner || length > UNUSUAL_EDGE * usual)
    };
    let is_polygon = edges.iter().zip(edges.iter().cycle().skip(1)).any(is_straight_side);
    is_polygon.then(|| along_edges(sites, perimeter / EDGE_SITES)).transpose()
}

/// The closed outline with sites added along its edges, so that none is longer than `spacing`.
pub(crate) fn along_edges(sites: &[Site], spacing: f64) -> Result<Vec<Site>> {
    let mut filled = memory::with_capacity(sites.len())?;
    for (at, &from) in sites.iter().enumerate() {
        let to = sites[(at + 1) % sites.len()];
        let chord = vector::sub(to.point, from.point);
        let parts = (vector::norm(chord) / spacing).ceil() as usize;
        memory::reserve(&mut filled, parts.max(1))?;
        filled.push(from);
        // Given normals say only which side is outside: a corner's is not that of its edges.
        let across = vector::unit([chord[1], -chord[0], 0.0]).unwrap_or_default();
        let outward = vector::dot(across, vector::add(from.normal, to.normal));
        let normal = vector::unit(vector::scale(across, outward)).unwrap_or_default();
        for part in 1..parts {
            let along = part as f64 / parts as f64;
            let weight = from.weight + along * (to.weight - from.weight);
            filled.push(Site { point: vector::step(from.point, along, chord), normal, weight });
        }
    }
    Ok(filled)
}
