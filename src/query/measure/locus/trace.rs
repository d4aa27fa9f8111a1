//! Following a space curve from seeds found by subdivision.

use super::slab::Block;
use super::variety::Variety;
use super::{Line, to_segment};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};

/// The box is halved this many times in search of seeds, while it keeps few enough blocks.
const SEED_LEVELS: usize = 9;
const SEED_WORK: usize = 300_000_000;
const MAX_VERTICES: usize = 4_000_000;
/// The most that the tangent turns in one step, in radians.
const TURN: f64 = 0.1;
/// The longest and shortest step, relative to the box.
const STRIDES: (f64, f64) = (1e-8, 0.02);

impl Variety {
    /// The branches in a local block as unit points.
    pub fn trace(&self, root: Block, tolerance: f64, control: &Control) -> Result<Vec<Line>> {
        let mut seeds = self.seeds(root, control)?;
        let size = vector::norm(self.frame.to_world(root.half)).max(tolerance);
        let mut lines = Vec::new();
        while let Some(seed) = seeds.pop() {
            let walker = Walker { variety: self, root, tolerance, size, earlier: &lines };
            let (mut points, closed) = walker.walk(seed, 1.0, control)?;
            if !closed {
                points.reverse();
                points.extend(&walker.walk(seed, -1.0, control)?.0[1..]);
            }
            let covered = control.nested().map_chunks(seeds.len(), 16, |range, _| {
                Ok(seeds[range]
                    .iter()
                    .map(|&seed| passes(&points, closed, seed, tolerance))
                    .collect())
            })?;
            let mut covered = covered.into_iter();
            seeds.retain(|_| covered.next() == Some(false));
            if points.len() > 1 {
                lines.push(Line { points, closed });
            }
        }
        Ok(lines)
    }

    fn seeds(&self, root: Block, control: &Control) -> Result<Vec<Point>> {
        let (control, mut blocks) = (control.nested(), vec![root]);
        for _ in 0..SEED_LEVELS {
            if blocks.len() * 8 * self.expansion_cost() > SEED_WORK {
                break;
            }
            blocks = control.map_chunks(blocks.len(), 16, |range, _| {
                let children = blocks[range].iter().flat_map(|block| block.children());
                Ok(children.filter(|child| self.confine(child).is_some()).collect())
            })?;
        }
        control.map_chunks(blocks.len(), 64, |range, _| {
            let zeros = blocks[range].iter().filter_map(|block| {
                let zero = self.project(block.centre, block.radius())?;
                (block.contains(zero) && !self.is_singular(zero, root.radius())).then_some(zero)
            });
            Ok(zeros.map(|zero| self.frame.to_world(zero)).collect())
        })
    }
}

struct Walker<'a> {
    variety: &'a Variety,
    root: Block,
    tolerance: f64,
    size: f64,
    earlier: &'a [Line],
}

impl Walker<'_> {
    /// Walks until the curve closes, leaves the block, joins an earlier branch or is singular.
    fn walk(&self, seed: Point, sense: f64, control: &Control) -> Result<(Vec<Point>, bool)> {
        let frame = &self.variety.frame;
        let mut points = vec![seed];
        let Some(contact) = self.variety.contact(frame.to_local(seed)) else {
            return Ok((points, false));
        };
        let (mut point, mut tangent) = (seed, vector::scale(contact.tangents[0], sense));
        let (first_tangent, mut stride) = (tangent, STRIDES.1 * self.size);
        while stride > STRIDES.0 * self.size && self.root.contains(frame.to_local(point)) {
            let Some((next, next_tangent)) = self.advance(point, tangent, stride) else {
                stride *= 0.6;
                continue;
            };
            let (along, gap) = to_segment(seed, point, next);
            let near = gap <= self.tolerance.min(TURN * stride) && along > 0.0 && along < 1.0;
            if near && points.len() > 2 && vector::dot(first_tangent, tangent) > (2.0 * TURN).cos()
            {
                return Ok((points, true));
            }
            ensure!(
                points.len() < MAX_VERTICES,
                LimitExceeded,
                "the curve needs more than {MAX_VERTICES} vertices; use a larger tolerance"
            );
            memory::reserve(&mut points, 1)?;
            points.push(next);
            if points.len() % 256 == 0 {
                control.check()?;
            }
            if self.joins_earlier(point, next) {
                break;
            }
            (point, tangent, stride) =
                (next, next_tangent, (1.2 * stride).min(STRIDES.1 * self.size));
        }
        Ok((points, false))
    }

    /// Whether a step passes the loose end of an earlier branch and runs on along it.
    fn joins_earlier(&self, from: Point, to: Point) -> bool {
        let open = self.earlier.iter().filter(|line| !line.closed).map(|line| &line.points);
        let ends = open
            .flat_map(|line| [[line[0], line[1]], [line[line.len() - 1], line[line.len() - 2]]]);
        ends.into_iter().any(|[end, before]| {
            let heading = [vector::sub(before, end), vector::sub(to, from)].map(vector::unit);
            let parallel =
                matches!(heading, [Some(a), Some(b)] if vector::dot(a, b) > (2.0 * TURN).cos());
            parallel && to_segment(end, from, to).1 <= self.tolerance
        })
    }

    /// The point a stride ahead and its tangent, if the chord to it is close enough to the curve.
    fn advance(&self, point: Point, tangent: Point, stride: f64) -> Option<(Point, Point)> {
        let (variety, frame) = (self.variety, &self.variety.frame);
        let reach = TURN * stride * vector::norm(frame.matrix().map(vector::norm));
        let local = variety.project(frame.to_local(vector::step(point, stride, tangent)), reach)?;
        let (next, ahead) = (frame.to_world(local), variety.contact(local)?.tangents[0]);
        let ahead = vector::scale(ahead, vector::dot(ahead, tangent).signum());
        let chord = vector::unit(vector::sub(next, point))?;
        let turn = vector::distance(chord, tangent) + vector::distance(chord, ahead);
        let sag = turn * vector::distance(next, point) / 8.0;
        (turn <= TURN && sag <= 0.8 * self.tolerance).then_some((next, ahead))
    }
}

/// Whether a polyline comes within `tolerance` of a point.
fn passes(line: &[Point], closed: bool, point: Point, tolerance: f64) -> bool {
    let count = line.len() - usize::from(!closed);
    (0..count).any(|k| to_segment(point, line[k], line[(k + 1) % line.len()]).1 <= tolerance)
}
