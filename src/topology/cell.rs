//! The test that a cell holds at most one arc or disc of the zero set.
//!
//! It is the global parameterizability of Snyder (*Interval analysis for computer graphics*, 1992),
//! asked of the faces and edges too, with the ranges taken from Bernstein coefficients.

use super::scaled::{NOISE, Slack};
use crate::geometry::{Bounds, Interval};
use crate::poly::bernstein::Bernstein;

/// What the zero set is in a cell, face or edge.
pub(super) enum CellTopology {
    Empty,
    /// Empty, or one point, arc or disc that meets the boundary transversally.
    Simple,
    Blocked(Obstacle),
}

/// The cell, face or edge on which the polynomial has neither a sign nor a monotone direction.
pub(super) struct Obstacle {
    pub(super) bounds: Bounds,
    /// The cut most likely to help.
    pub(super) axis: usize,
    /// Whether its values are lost in the error bounds.
    pub(super) faint: bool,
}

/// A form is simple if it is monotone along an axis, and both faces across that axis are empty or
/// simple in turn.
pub(super) fn examine(form: &Bernstein, slack: &Slack) -> CellTopology {
    if clears(form.range(), slack.value) {
        return CellTopology::Empty;
    }
    let bounds = form.bounds();
    let slopes = slopes(form);
    let is_edge = (0..3).filter(|&axis| bounds.width(axis) > 0.0).count() == 1;
    let axes = by_promise(bounds, &slopes);
    let mut first_obstacle = None;
    for axis in axes.into_iter().filter(|&axis| clears(slopes[axis], slack.gradient[axis])) {
        let blocked = |upper| match examine(&form.face(axis, upper), slack) {
            CellTopology::Blocked(obstacle) => Some(obstacle),
            _ => None,
        };
        match (!is_edge).then(|| blocked(false).or_else(|| blocked(true))).flatten() {
            Some(obstacle) => first_obstacle = first_obstacle.or(Some(obstacle)),
            None => return CellTopology::Simple,
        }
    }
    let faint = form.range().magnitude() <= NOISE * (slack.value + 2.0 * form.error());
    CellTopology::Blocked(first_obstacle.unwrap_or(Obstacle {
        bounds: *bounds,
        axis: axes[0],
        faint,
    }))
}

/// The cut that does most to narrow the range on the whole cell.
pub(super) fn best_cut(form: &Bernstein) -> usize {
    by_promise(form.bounds(), &slopes(form))[0]
}

fn slopes(form: &Bernstein) -> [Interval; 3] {
    [0, 1, 2].map(|axis| form.derivative_range(axis))
}

fn clears(range: Interval, slack: f64) -> bool {
    range.lower > slack || range.upper < -slack
}

/// The axes by how much the value varies along them, so that cells flatten along close sheets.
/// The extra root of the width keeps any axis from being put off for ever.
fn by_promise(bounds: &Bounds, slopes: &[Interval; 3]) -> [usize; 3] {
    let scores = [0, 1, 2].map(|axis| {
        let width = bounds.width(axis);
        if width > 0.0 { slopes[axis].magnitude() * width * width.sqrt() } else { -1.0 }
    });
    let mut axes = [0, 1, 2];
    axes.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
    axes
}
