//! Points along the edges of an ordered outline.

use super::cloud::Site;
use crate::control::memory;
use crate::error::Result;
use crate::geometry::vector;

/// The closed outline with sites added along its edges, so that none is longer than `spacing`.
pub(crate) fn along_edges(sites: &[Site], spacing: f64) -> Result<Vec<Site>> {
    along_chosen_edges(sites, spacing, |_| true)
}

/// The same for some edges. Each is named by the index of its first end.
fn along_chosen_edges(
    sites: &[Site],
    spacing: f64,
    is_chosen: impl Fn(usize) -> bool,
) -> Result<Vec<Site>> {
    let mut filled = memory::with_capacity(sites.len())?;
    for (at, &from) in sites.iter().enumerate() {
        let to = sites[(at + 1) % sites.len()];
        let chord = vector::sub(to.point, from.point);
        let parts = if is_chosen(at) { (vector::norm(chord) / spacing).ceil() as usize } else { 1 };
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
