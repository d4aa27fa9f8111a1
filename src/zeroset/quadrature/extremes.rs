//! The smallest box round a shape, from the vertices of its charts.
//!
//! The extreme along an axis is beside a vertex that is within twice the charts' tolerance of the
//! outermost one. Each of those climbs to its local extreme.

use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector::{self, IDENTITY};
use crate::geometry::{Bounds, Point};

/// The most vertices that climb towards one side. There are more only where the shape is flat or
/// ringed, as on top of a torus, and there they all reach about the same height.
const CLIMBS: usize = 200;

/// `climb` slides a vertex to where its product with a direction is least.
pub(crate) fn tight_bounds(
    vertices: &[Point],
    dimension: usize,
    tolerance: f64,
    climb: impl Fn(usize, Point) -> Result<Point>,
    control: &Control,
) -> Result<Bounds> {
    let Some(mut bounds) = Bounds::around(vertices.iter().copied()) else {
        fail!(
            Degenerate,
            "no closed piece was found; the zero set is outside bounds, or does not separate an \
             inside from an outside"
        );
    };
    for (axis, sign) in (0..dimension).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
        let height = |index: usize| sign * vertices[index][axis];
        let least = (0..vertices.len()).map(height).fold(f64::INFINITY, f64::min);
        let mut starts: Vec<usize> =
            (0..vertices.len()).filter(|&k| height(k) <= least + 2.0 * tolerance).collect();
        starts.sort_unstable_by(|&a, &b| height(a).total_cmp(&height(b)));
        for &start in starts.iter().step_by(starts.len().div_ceil(CLIMBS)) {
            control.check()?;
            let top = climb(start, vector::scale(IDENTITY[axis], sign))?;
            // A longer climb has left for another piece.
            if sign * top[axis] >= least - 4.0 * tolerance {
                let mut reached = vertices[start];
                reached[axis] = top[axis];
                bounds = bounds.union(Bounds::at(reached));
            }
        }
    }
    Ok(bounds)
}
