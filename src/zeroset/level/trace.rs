//! Following a space curve from seeds found by subdivision.
//!
//! Each step goes along the tangent and back onto the curve by Newton's method (Bajaj, Hoffmann,
//! Lynch and Hopcroft, *Tracing surface intersections*, 1988). An arc of length h that turns by θ
//! sags by `θ·h/8` from its chord, which limits the stride.

use super::set::LevelSet;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector::{self, to_segment};
use crate::geometry::{Bounds, Point};
use crate::zeroset::answers::Chain;

/// The box is halved this many times in search of seeds, while it takes few enough multiplications.
const SEED_LEVELS: usize = 9;
const SEED_WORK: usize = 300_000_000;
const MAX_VERTICES: usize = 4_000_000;
/// The most that the tangent turns in one step, in radians.
const TURN: f64 = 0.1;
/// The shortest and longest step, relative to the box. The shortest is met at a singular point.
const SHORTEST_STRIDE: f64 = 1e-8;
const LONGEST_STRIDE: f64 = 0.02;
/// Boxes or seeds in one task, and vertices between two polls.
const TASK: usize = 16;
const POLL: usize = 256;

impl LevelSet {
    /// The branches in a local box, as unit points.
    pub fn trace(&self, root: &Bounds, tolerance: f64, control: &Control) -> Result<Vec<Chain>> {
        let mut seeds = self.seeds(root, control)?;
        let size = vector::norm(self.frame.to_world(root.half())).max(tolerance);
        let mut chains = Vec::new();
        while let Some(seed) = seeds.pop() {
            // Walk one way and, unless that closes, the other.
            let tracer = Tracer { set: self, root, tolerance, size, earlier: &chains };
            let mut chain = tracer.walk(seed, 1.0, control)?;
            if !chain.closed {
                chain.points.reverse();
                chain.points.extend(&tracer.walk(seed, -1.0, control)?.points[1..]);
            }

            // Drop the seeds that it has passed.
            seeds = control.nested().map_chunks(seeds.len(), TASK, |range, _| {
                let is_left = |seed: &Point| !passes(&chain, *seed, tolerance);
                Ok(seeds[range].iter().copied().filter(is_left).collect())
            })?;
            if chain.points.len() > 1 {
                chains.push(chain);
            }
        }
        Ok(chains)
    }

    /// A regular unit point from each small box that the curve meets.
    fn seeds(&self, root: &Bounds, control: &Control) -> Result<Vec<Point>> {
        let control = control.nested();
        let mut cells = vec![*root];
        for _ in 0..SEED_LEVELS {
            if cells.len() * 8 * self.cost().enclosure > SEED_WORK {
                break;
            }
            cells = control.map_chunks(cells.len(), TASK, |range, _| {
                let halves = cells[range].iter().flat_map(|cell| self.confine_halves(cell));
                Ok(halves.filter_map(|(half, zeros)| zeros.map(|_| half)).collect())
            })?;
        }
        let size = 0.5 * root.diagonal();
        control.map_chunks(cells.len(), 4 * TASK, |range, _| {
            let zeros = cells[range].iter().filter_map(|cell| {
                let zero = self.project(cell.centre(), 0.5 * cell.diagonal())?;
                (cell.contains(zero) && !self.is_singular(zero, size)).then_some(zero)
            });
            Ok(zeros.map(|zero| self.frame.to_world(zero)).collect())
        })
    }
}

struct Tracer<'a> {
    set: &'a LevelSet,
    root: &'a Bounds,
    tolerance: f64,
    size: f64,
    earlier: &'a [Chain],
}

impl Tracer<'_> {
    /// Walks until the curve closes, leaves the box, joins an earlier branch or is singular.
    fn walk(&self, seed: Point, sense: f64, control: &Control) -> Result<Chain> {
        let frame = &self.set.frame;
        let mut points = vec![seed];
        let Some(contact) = self.set.contact(frame.to_local(seed)) else {
            return Ok(Chain { points, closed: false });
        };
        let first_tangent = vector::scale(contact.tangents[0], sense);
        let mut point = seed;
        let mut tangent = first_tangent;
        let mut stride = LONGEST_STRIDE * self.size;
        while stride > SHORTEST_STRIDE * self.size && self.root.contains(frame.to_local(point)) {
            let Some((next, next_tangent)) = self.advance(point, tangent, stride) else {
                stride *= 0.6;
                continue;
            };

            // It closes if it passes the seed the way that it left.
            let (along, gap) = to_segment(seed, point, next);
            let is_back = gap <= self.tolerance.min(TURN * stride) && along > 0.0 && along < 1.0;
            if is_back && points.len() > 2 && are_parallel(first_tangent, tangent) {
                return Ok(Chain { points, closed: true });
            }

            ensure!(
                points.len() < MAX_VERTICES,
                LimitExceeded,
                "the curve needs more than {MAX_VERTICES} vertices; use a larger tolerance"
            );
            memory::reserve(&mut points, 1)?;
            points.push(next);
            if points.len() % POLL == 0 {
                control.check()?;
            }
            if self.joins_earlier(point, next) {
                break;
            }
            point = next;
            tangent = next_tangent;
            stride = (1.2 * stride).min(LONGEST_STRIDE * self.size);
        }
        Ok(Chain { points, closed: false })
    }

    /// Whether a step passes the loose end of an earlier branch and runs on along it.
    fn joins_earlier(&self, from: Point, to: Point) -> bool {
        let open = self.earlier.iter().filter(|chain| !chain.closed).map(|chain| &chain.points);
        let mut ends = open
            .flat_map(|line| [[line[0], line[1]], [line[line.len() - 1], line[line.len() - 2]]]);
        ends.any(|[end, before]| {
            let headings = [vector::sub(before, end), vector::sub(to, from)].map(vector::unit);
            matches!(headings, [Some(a), Some(b)] if are_parallel(a, b))
                && to_segment(end, from, to).1 <= self.tolerance
        })
    }

    /// The point a stride ahead and its tangent, if the chord to it is close enough to the curve.
    fn advance(&self, point: Point, tangent: Point, stride: f64) -> Option<(Point, Point)> {
        let frame = &self.set.frame;
        let reach = TURN * stride * vector::frobenius_norm(frame.matrix());
        let local =
            self.set.project(frame.to_local(vector::step(point, stride, tangent)), reach)?;
        let next = frame.to_world(local);
        let either_way = self.set.contact(local)?.tangents[0];
        let ahead = vector::scale(either_way, vector::dot(either_way, tangent).signum());
        let chord = vector::unit(vector::sub(next, point))?;
        let turn = vector::distance(chord, tangent) + vector::distance(chord, ahead);
        let sag = turn * vector::distance(next, point) / 8.0;
        (turn <= TURN && sag <= 0.8 * self.tolerance).then_some((next, ahead))
    }
}

/// Whether two unit vectors differ by less than two steps may turn.
fn are_parallel(a: Point, b: Point) -> bool {
    vector::dot(a, b) > (2.0 * TURN).cos()
}

/// Whether a polyline comes within `tolerance` of a point.
fn passes(Chain { points, closed }: &Chain, point: Point, tolerance: f64) -> bool {
    let count = points.len() - usize::from(!closed);
    (0..count).any(|k| to_segment(point, points[k], points[(k + 1) % points.len()]).1 <= tolerance)
}
