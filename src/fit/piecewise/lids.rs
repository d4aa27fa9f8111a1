//! Lids that a fit has put over holes.
//!
//! Estimated normals fail round a narrow hole, and the fit may then close it. Such a lid has no
//! points on either face, but has them all round its rim, on the hole's wall. A plate with a gap in
//! its scan has none at that depth. The middle of a lid is made an `Anchor` outside for the fits that follow.

use super::guides::Guides;
use super::problem::Anchor;
use super::samples::{self, Sample};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, complement, vector};
use crate::implicit::piecewise::dissection::Dissection;
use crate::implicit::piecewise::spline::Spline;

/// In spacings: the least radius of a lid, and its greatest thickness.
const LEAST_RADIUS: f64 = 1.3;
const THICKEST: f64 = 4.0;
/// Steps across that thickness.
const STEPS: usize = 24;
/// The wall is sought up to this many times as far as its nearest point, and in this part of the
/// thickness. It must have points in this many of eight sectors.
const WALL_REACH: f64 = 1.6;
const WALL_HEIGHT: f64 = 0.6;
const LEAST_SECTORS: usize = 6;
/// The value at an anchor over its clearance. It is under 1, since walls round a hole may be thin.
const SLOPE: f64 = 0.4;
/// They put a point within a sixteenth of its cell.
const BISECTIONS: usize = 4;

/// Adds to `anchors` the middles of the lids of a surface.
pub(super) fn find(
    spline: &Spline,
    samples: &[Sample],
    guides: &Guides,
    anchors: &mut Vec<Anchor>,
    control: &Control,
) -> Result<()> {
    let known = anchors.len();
    for (at, disc) in Dissection::new(spline, control)?.discs.iter().enumerate() {
        control.check_at(16 * at + 15)?;
        let centre = disc.cube.bounds(3).centre();
        let (guide, gap) = guides.nearest(centre);
        if gap < LEAST_RADIUS * guides.median_spacing() {
            continue;
        }
        let face = disc.point(spline, BISECTIONS);
        let Some(anchor) = lid_at(spline, samples, face, guides.spacing(guide)) else { continue };
        if !anchors[known..].iter().any(|other| other.covers(anchor.point)) {
            memory::reserve(anchors, 1)?;
            anchors.push(anchor);
        }
    }
    Ok(())
}

/// The middle of the lid that has this point on one face, if there is one.
fn lid_at(spline: &Spline, samples: &[Sample], face: Point, spacing: f64) -> Option<Anchor> {
    // Cross to the other face.
    let normal = vector::unit(spline.jet::<1>(face).gradient)?;
    let mut depths = (1..=STEPS).map(|step| THICKEST * spacing * step as f64 / STEPS as f64);
    let half =
        0.5 * depths.find(|&depth| spline.value(vector::step(face, -depth, normal)) > 0.0)?;
    let middle = vector::step(face, -half, normal);

    // Both faces must be empty for some way round.
    let offsets = || {
        let near = samples::around(samples, middle, THICKEST * spacing);
        near.map(|sample| vector::sub(sample.point, middle))
    };
    let clearance = offsets().map(vector::norm).reduce(f64::min)?;
    if clearance < half.hypot(LEAST_RADIUS * spacing) {
        return None;
    }

    // The wall must go round it.
    let [east, north] = complement(normal);
    let is_on_wall = |offset: &Point| {
        vector::dot(*offset, normal).abs() < WALL_HEIGHT * half
            && vector::norm(*offset) < WALL_REACH * clearance
    };
    let sector = |offset: Point| {
        let [x, y] = [vector::dot(offset, east), vector::dot(offset, north)];
        u8::from(x > 0.0) + 2 * u8::from(y > 0.0) + 4 * u8::from(x.abs() > y.abs())
    };
    let sectors =
        offsets().filter(is_on_wall).fold(0u8, |bits, offset| bits | (1 << sector(offset)));
    (sectors.count_ones() as usize >= LEAST_SECTORS).then_some(Anchor {
        point: middle,
        clearance,
        value: SLOPE * clearance,
    })
}
