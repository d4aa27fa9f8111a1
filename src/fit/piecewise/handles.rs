//! Handles that the data does not ask for.
//!
//! Between sparse points, a thin wall may be pierced and two close sheets may fuse. Either handle
//! is made by a saddle whose value is just on the wrong side of zero (Morse theory):
//!
//! | The Hessian has | The value is | It makes | The other sign |
//! |---|---|---|---|
//! | two negative eigenvalues | positive | a tunnel | plugs it |
//! | one negative eigenvalue | negative | a neck | cuts it |
//!
//! A real tunnel or neck has points on its wall, all round the saddle. The others are proposed for
//! removal; `repair` keeps the change only if the proof then finds fewer handles and no new piece.

use std::array::from_fn;

use super::guides::Guides;
use super::samples::{self, Sample};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::implicit::piecewise::octree::Cube;
use crate::implicit::piecewise::spline::Spline;
use crate::implicit::piecewise::window::{self, CELLS};

/// A saddle is looked at if its value is under this many spacings.
const SHALLOW: f64 = 0.05;
/// The points within this many spacings vote on it, the nearest with a whole vote. A saddle stays if
/// they give it this many. With these figures scans of ten bodies lost no real handle.
const VOTING_RADIUS: f64 = 1.5;
const QUORUM: f64 = 0.8;
/// Newton steps that may find a saddle from the middle of its cell.
const STEPS: usize = 8;
/// Blocks in one task.
const SEARCHED_BLOCKS: usize = 256;

/// A saddle that makes a tunnel or a neck.
#[derive(Clone, Copy, Debug)]
pub(super) struct Saddle {
    pub point: Point,
    pub value: f64,
    /// The level of its cell.
    pub level: u8,
}

/// The saddles of a surface's function that make handles without support.
pub(super) fn unsupported(
    spline: &Spline,
    samples: &[Sample],
    guides: &Guides,
    control: &Control,
) -> Result<Vec<Saddle>> {
    let tree = spline.tree();
    let shallow = SHALLOW * guides.median_spacing();
    control.map_chunks(tree.len(), SEARCHED_BLOCKS, |run, _| {
        let mut found = Vec::new();
        for block in run {
            let cube = tree.cube(block);
            for octant in (0..8).filter(|&octant| tree.child(block, octant).is_none()) {
                if window::has_sign(spline.window(block), octant, shallow) {
                    continue;
                }
                for cell in (0..8).map(|part| cube.child(octant).child(part)) {
                    let saddle =
                        saddle_in(spline, block, cell).filter(|it| it.value.abs() < shallow);
                    if let Some(saddle) = saddle.filter(|it| !is_supported(it, samples, guides)) {
                        memory::reserve(&mut found, 1)?;
                        found.push(saddle);
                    }
                }
            }
        }
        Ok(found)
    })
}

/// The saddle of a tunnel or neck in one cell of a block.
fn saddle_in(spline: &Spline, block: usize, cell: Cube) -> Option<Saddle> {
    if !window::may_be_level(spline.window(block), cell.index.map(|it| it as usize % CELLS)) {
        return None;
    }
    let [lower, upper] = [cell.corner(0), cell.corner(7)];
    let mut point = cell.child(0).corner(7);
    for _ in 0..STEPS {
        let jet = spline.jet_in::<2>(block, point);
        let [a, b, c] = jet.hessian;
        let cofactors = [vector::cross(b, c), vector::cross(c, a), vector::cross(a, b)];
        let determinant = vector::dot(a, cofactors[0]);
        let step = vector::scale(vector::apply(&cofactors, jet.gradient), -1.0 / determinant);
        let length = vector::norm(step);
        if length < 1e-3 * cell.width() {
            // The determinant tells the two saddles apart, once extremes are ruled out.
            let is_definite = cofactors[2][2] > 0.0 && a[0] * determinant > 0.0;
            let is_handle = !is_definite && determinant * jet.value > 0.0;
            return is_handle.then_some(Saddle { point, value: jet.value, level: cell.level });
        }
        if !length.is_finite() {
            break;
        }
        point = from_fn(|k| (point[k] + step[k]).clamp(lower[k], upper[k].next_down()));
    }
    None
}

/// Whether the tangent planes of the points round a saddle put it on the side where it is.
fn is_supported(saddle: &Saddle, samples: &[Sample], guides: &Guides) -> bool {
    let spacing = guides.spacing(saddle.point);
    let radius = VOTING_RADIUS * spacing;
    let mut vote = 0.0;
    for sample in samples::around(samples, saddle.point, radius) {
        let offset = vector::sub(saddle.point, sample.point);
        let distance = vector::norm(offset);
        if distance < radius && sample.weight > 0.0 {
            let nearness = (1.0 - distance / radius).powi(2);
            vote +=
                nearness * vector::dot(offset, sample.normal()) / distance * saddle.value.signum();
        }
    }
    vote > QUORUM
}
