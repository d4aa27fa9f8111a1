//! A rational shape as one net, moved and scaled so that its bulk has about unit size.

use std::array::from_fn;

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point};
use crate::parametric::rational::{Patch, PatchKind, Whole};

/// The share of values at each end that a typical range leaves out, since a pole may be near.
const OUTLYING_SHARE: usize = 8;
/// Points along each parameter from which a net's frame is taken.
const FRAME_STEPS: usize = 16;
/// A shape whose size is less than this many roundings of its position is a point.
const LEAST_SIZE: f64 = 16.0;
/// Roundings that a computed singular value may be off by.
pub(super) const ROUNDINGS: f64 = 16.0;

/// A net in a frame where the bulk of the shape has about unit size.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LocalShape {
    /// A shift and a uniform scale.
    pub frame: Frame,
    /// The largest entry of its net is near 1.
    pub whole: Whole,
    /// The error of the shape's points, in local units.
    pub precision: f64,
    pub recovery: Option<Recovery>,
}

/// How a degree was found from samples.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Recovery {
    /// As stated or estimated, in the caller's units.
    pub noise: f64,
    /// The misfit of the next lower degree over that of the degree found.
    pub gap: f64,
}

/// The range of all but the outlying values, or of all of them if that is a single number.
fn typical_range(mut values: Vec<f64>) -> [f64; 2] {
    values.sort_by(f64::total_cmp);
    let range = |skipped: usize| [values[skipped], values[values.len() - 1 - skipped]];
    Some(range(values.len() / OUTLYING_SHARE)).filter(|[a, b]| a < b).unwrap_or(range(0))
}

/// A frame round the bulk of the points, and the rounding of a point in local units.
pub(super) fn typical_frame(dimension: usize, points: &[Point]) -> Result<(Frame, f64)> {
    ensure!(!points.is_empty(), NotFinite, "the shape has no finite points; rescale it");
    let ranges: [_; 3] = from_fn(|k| typical_range(points.iter().map(|point| point[k]).collect()));
    let bounds = Bounds { lower: ranges.map(|ends| ends[0]), upper: ranges.map(|ends| ends[1]) };
    let frame = Frame::around(dimension, &bounds)?;
    let offset = frame.origin().iter().fold(0.0, |most, entry| entry.abs().max(most));
    ensure!(
        bounds.diagonal() > LEAST_SIZE * f64::EPSILON * offset,
        Degenerate,
        "the shape is a single point, which has no matrix representation"
    );
    Ok((frame, f64::EPSILON * (1.0 + offset * frame.matrix()[0][0])))
}

impl LocalShape {
    pub(super) fn new(dimension: usize, mut whole: Whole) -> Result<Self> {
        let (frame, precision) = typical_frame(dimension, &spread_points(&whole.patch))?;
        let origin = frame.origin();
        let scale = frame.matrix()[0][0];
        for point in &mut whole.patch.net {
            for k in 0..dimension {
                point[k] = (-origin[k]).mul_add(point[3], point[k]) * scale;
            }
        }
        normalize(&mut whole.patch);
        Ok(Self { frame, whole, precision, recovery: None })
    }

    /// Local units per unit of the caller's.
    pub(crate) fn scale(&self) -> f64 {
        self.frame.matrix()[0][0]
    }
}

/// Scales a net by a power of two, to entries of at most 1.
pub(super) fn normalize(patch: &mut Patch) {
    let entries = patch.net.as_flattened_mut();
    let largest = entries.iter().fold(0.0, |most, entry| entry.abs().max(most));
    let factor = (-largest.log2().ceil()).exp2();
    entries.iter_mut().for_each(|entry| *entry *= factor);
}

fn spread_points(patch: &Patch) -> Vec<Point> {
    let last = FRAME_STEPS - 1;
    let steps = if patch.kind == PatchKind::Curve { [last, 0] } else { [last; 2] };
    let points = patch.kind.indices(steps).map(|at| {
        let sum = patch.homogeneous(at.map(|step| step as f64 / last as f64));
        from_fn(|k| sum[k] / sum[3])
    });
    points.filter(|point: &Point| point.iter().all(|entry| entry.is_finite())).collect()
}
