//! Points and normals spread over all spans of a patch.

use super::net::{PatchNet, corners, point_and_tangents};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};

/// Steps of a sequence that fills the cube evenly and never lines up with a grid: the powers of
/// 1/φ, where φ⁴ = φ + 1. Two circles of a grid lie on a sphere, whatever the patch is.
const STEPS: [f64; 3] = [0.819_172_513_396_164_5, 0.671_043_606_703_789_3, 0.549_700_477_901_970_3];
/// The share of the samples that goes to each border of a span, where errors tend to be largest.
const BORDER_SHARE: f64 = 0.08;
/// A tangent shorter than this part of the longest is dropped. At a pole it is only rounding.
const SHORTEST_TANGENT: f64 = 1e-3;
/// Samples between two polls.
const BATCH: usize = 16;

pub(super) struct PatchSamples {
    /// Each with a weight of one.
    pub points: Vec<(Point, f64)>,
    /// Unit tangents along u and v, or zero where there is none.
    pub tangents: Vec<[Point; 2]>,
}

impl PatchSamples {
    pub(super) fn new(nets: &[PatchNet], count: usize, control: &Control) -> Result<Self> {
        let mut samples =
            Self { points: Vec::with_capacity(count), tangents: Vec::with_capacity(count) };
        for index in 0..count {
            if index % BATCH == BATCH - 1 {
                control.check()?;
            }
            let [s, t, jitter] = STEPS.map(|step| (0.5 + step * index as f64).fract());
            let span = ((index as f64 + jitter) / count as f64 * nets.len() as f64) as usize;
            let at =
                [s, t].map(|s| ((s - BORDER_SHARE) / (1.0 - 2.0 * BORDER_SHARE)).clamp(0.0, 1.0));
            let (weighted, tangents) = point_and_tangents(&nets[span.min(nets.len() - 1)], at);
            if let Some(point) = finite_point(weighted)? {
                samples.points.push((point, 1.0));
                samples.tangents.push(tangents);
            }
        }
        ensure!(!samples.points.is_empty(), Degenerate, "its weights are zero; use positive ones");
        for axis in 0..2 {
            let lengths = samples.tangents.iter().map(|pair| vector::norm(pair[axis]));
            let least = SHORTEST_TANGENT * lengths.fold(0.0, f64::max);
            for pair in &mut samples.tangents {
                let telling = vector::norm(pair[axis]) > least;
                pair[axis] = vector::unit(pair[axis]).filter(|_| telling).unwrap_or_default();
            }
        }
        Ok(samples)
    }

    /// Unit normals, or zero where there is none. That of a plane curve points to its right.
    pub(super) fn normals(&self, dimension: usize) -> Vec<Point> {
        let normal = |&[along_u, along_v]: &[Point; 2]| match dimension {
            2 => [along_u[1], -along_u[0], 0.0],
            _ => vector::unit(vector::cross(along_u, along_v)).unwrap_or_default(),
        };
        self.tangents.iter().map(normal).collect()
    }

    /// The box round the samples and the corners of all spans.
    pub(super) fn extent(&self, nets: &[PatchNet]) -> Result<Bounds> {
        let first = self.points[0].0;
        let mut extent = Bounds { lower: first, upper: first };
        let mut include = |point| extent = extent.union(Bounds { lower: point, upper: point });
        self.points.iter().for_each(|entry| include(entry.0));
        for corner in nets.iter().flat_map(corners) {
            finite_point(corner)?.into_iter().for_each(&mut include);
        }
        ensure!(extent.diagonal().is_finite(), NotFinite, "its size overflows; rescale it");
        Ok(extent)
    }
}

/// The points to which edges of a surface collapse, within a tolerance: the first, and one other.
pub(super) fn pinches(nets: &[PatchNet], tolerance: f64) -> Vec<Point> {
    let mut found: Vec<Point> = Vec::new();
    for net in nets.iter().filter(|net| net.degrees.0[1] > 0) {
        let [a, b, c, d] = corners(net).map(|[x, y, z, w]| [x / w, y / w, z / w]);
        for [from, to] in [[a, b], [c, d], [a, c], [b, d]] {
            let is_new = found.iter().all(|&known| vector::distance(known, from) > 4.0 * tolerance);
            if found.len() < 2 && is_new && vector::distance(from, to) <= tolerance {
                found.push(from);
            }
        }
    }
    found
}

/// `None` at a base point. A net's denominator is positive on average, so where it is negative
/// there is a pole nearby.
fn finite_point([x, y, z, w]: [f64; 4]) -> Result<Option<Point>> {
    if [x, y, z, w] == [0.0; 4] {
        return Ok(None);
    }
    let point = [x / w, y / w, z / w];
    ensure!(
        w > 0.0 && point.iter().all(|entry| entry.is_finite()),
        InvalidArgument,
        "it runs to infinity, where no tolerance can hold; give it a finite domain with no pole"
    );
    Ok(Some(point))
}
