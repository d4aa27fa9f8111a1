//! Cutting polylines and triangles to a box, one side at a time (Sutherland and Hodgman, 1974).

use std::collections::BTreeMap;

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};
use crate::zeroset::answers::Chain;
use crate::zeroset::shell::Shell;

/// A point this near a side, relative to the diagonal, lies in it.
const ON_SIDE: f64 = 1e-12;
/// Triangles between two polls of the control.
const POLL: usize = 1 << 16;

/// One side of a box.
struct Side {
    axis: usize,
    level: f64,
    outward: f64,
    slack: f64,
}

impl Side {
    fn all(window: &Bounds, dimension: usize) -> impl Iterator<Item = Self> {
        let slack = ON_SIDE * window.diagonal();
        (0..dimension).flat_map(move |axis| {
            [(window.lower[axis], -1.0), (window.upper[axis], 1.0)].map(|(level, outward)| Self {
                axis,
                level,
                outward,
                slack,
            })
        })
    }

    /// The distance outside.
    fn height(&self, point: Point) -> f64 {
        let height = self.outward * (point[self.axis] - self.level);
        if height.abs() <= self.slack { 0.0 } else { height }
    }

    /// Where a segment passes from one side to the other.
    fn cut(&self, a: Point, b: Point) -> Option<Point> {
        let [from, to] = [a, b].map(|end| self.height(end));
        (from.min(to) < 0.0 && from.max(to) > 0.0).then(|| {
            let mut point = vector::step(a, from / (from - to), vector::sub(b, a));
            point[self.axis] = self.level;
            point
        })
    }
}

pub(crate) fn chains(
    mut chains: Vec<Chain>,
    window: Option<Bounds>,
    dimension: usize,
) -> Result<Vec<Chain>> {
    let Some(window) = window else { return Ok(chains) };
    for side in Side::all(&window, dimension) {
        for mut line in std::mem::take(&mut chains) {
            let Some(outside) = line.points.iter().position(|&point| side.height(point) > 0.0)
            else {
                chains.push(line);
                continue;
            };
            memory::require(3 * size_of_val(&line.points[..]))?;
            // Open a closed one at a point that will be cut away.
            if line.closed {
                line.points.rotate_left(outside);
                line.points.push(line.points[0]);
            }
            let mut run = Vec::new();
            for (index, &point) in line.points.iter().enumerate() {
                run.extend(side.cut(line.points[index.saturating_sub(1)], point));
                let inside = side.height(point) <= 0.0;
                run.extend(inside.then_some(point));
                if !inside || index + 1 == line.points.len() {
                    let points = std::mem::take(&mut run);
                    chains.extend((points.len() > 1).then_some(Chain { points, closed: false }));
                }
            }
        }
    }
    Ok(chains)
}

/// The points that it adds have no normals.
pub(super) fn shell(shell: &mut Shell, window: Option<Bounds>, control: &Control) -> Result<()> {
    let Some(window) = window else { return Ok(()) };
    let mut polygon = Vec::new();
    for side in Side::all(&window, 3) {
        if shell.points.iter().all(|&point| side.height(point) <= 0.0) {
            continue;
        }
        // The new point on each edge that is cut, which both its triangles share.
        let mut cuts = BTreeMap::new();
        for group in std::mem::take(&mut shell.triangles).chunks(POLL) {
            control.check()?;
            memory::reserve(&mut shell.triangles, 2 * group.len())?;
            memory::reserve(&mut shell.points, 2 * group.len())?;
            for triangle in group {
                polygon.clear();
                for (from, to) in (0..3).map(|k| (triangle[k], triangle[(k + 1) % 3])) {
                    let [a, b] = [from, to].map(|end| shell.points[end as usize]);
                    polygon.extend((side.height(a) <= 0.0).then_some(from));
                    polygon.extend(side.cut(a, b).map(|point| {
                        *cuts.entry((from.min(to), from.max(to))).or_insert_with(|| {
                            shell.points.push(point);
                            shell.points.len() as u32 - 1
                        })
                    }));
                }
                shell
                    .triangles
                    .extend((2..polygon.len()).map(|k| [polygon[0], polygon[k - 1], polygon[k]]));
            }
        }
    }
    Ok(())
}
