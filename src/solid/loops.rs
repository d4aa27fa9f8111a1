//! Closes the trimming curves of a face into rings, and checks their directions.
//!
//! Curves from CAD files come in any order, and end near each other but not in one point. Each
//! gap is bridged by a straight line in the parameters, and is as wide as that line is long in
//! space. So a missing side along a pole is no gap, and a missing seam is one.

use super::region::{Ring, TrimRegion};
use super::span::Span;
use super::surface::Carrier;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};
use crate::poly::bernstein::Net;

/// The chords with which a bridge is measured. Fewer could step over whole turns.
const BRIDGE_CHORDS: usize = 5;
/// Ends that differ by this share of their parameters need no bridge.
const SAME_END: f64 = 8.0 * f64::EPSILON;
/// Chords of each span in the polygon that gives a ring's direction.
const POLYGON_CHORDS: usize = 16;
/// The points of a ring that vote on whether it lies in the rest of the face. Rings may touch.
const VOTES: usize = 7;

/// The spans of one trimming curve, in order.
pub(super) type TrimCurve = Vec<Span>;

/// The closed loops of a face.
pub(super) struct ClosedLoops {
    pub region: TrimRegion,
    /// For each ring, the caller's loop, and the edge of each span unless that is a bridge.
    pub origins: Vec<(usize, Vec<Option<usize>>)>,
    pub widest_gap: f64,
}

fn segment(ends: [Point; 2]) -> Span {
    let net = Net::line(ends.map(|[u, v, _]| [u, v, 0.0, 1.0]).to_vec());
    Span { net, domain: Bounds::UNIT }
}

/// The four sides of a rectangle, anticlockwise.
pub(super) fn sides_of(rectangle: Bounds<2>) -> Vec<TrimCurve> {
    let [u, v] = [0, 1].map(|axis| rectangle.ends(axis));
    let corners = [[u[0], v[0], 0.0], [u[1], v[0], 0.0], [u[1], v[1], 0.0], [u[0], v[1], 0.0]];
    (0..4).map(|k| vec![segment([corners[k], corners[(k + 1) % 4]])]).collect()
}

fn in_space(carrier: &Carrier, [u, v, _]: Point) -> Point {
    carrier.point([u, v])
}

fn bridge_length(carrier: &Carrier, from: Point, to: Point) -> f64 {
    if from == to {
        return 0.0;
    }
    let stop =
        |k: usize| vector::step(from, k as f64 / BRIDGE_CHORDS as f64, vector::sub(to, from));
    let stops: [Point; BRIDGE_CHORDS + 1] = std::array::from_fn(|k| in_space(carrier, stop(k)));
    stops.windows(2).map(|pair| vector::distance(pair[0], pair[1])).sum()
}

/// Sorts curves into cycles. A curve is followed by the next one given if that begins within the
/// tolerance, and otherwise by the nearest, unless the cycle's own start is nearer.
fn cycles(
    curves: &[TrimCurve],
    carrier: &Carrier,
    tolerance: f64,
    control: &Control,
) -> Result<Vec<Vec<usize>>> {
    let start = |curve: usize| curves[curve][0].start();
    let starts = memory::collect((0..curves.len()).map(|curve| in_space(carrier, start(curve))))?;
    let mut unused = memory::collect((0..curves.len()).rev())?;
    let mut cycles = Vec::new();
    while let Some(first) = unused.pop() {
        let mut cycle = vec![first];
        loop {
            let last = &curves[cycle[cycle.len() - 1]];
            let end = last[last.len() - 1].end();
            let end_in_space = in_space(carrier, end);
            let mut least = bridge_length(carrier, end, start(first));
            let mut next = None;
            for (place, &curve) in unused.iter().enumerate().rev() {
                let enough = if place + 1 == unused.len() { tolerance } else { 0.0 };
                if vector::distance(end_in_space, starts[curve]) > least.max(enough) {
                    continue;
                }
                let gap = bridge_length(carrier, end, start(curve));
                if gap <= least.max(enough) {
                    least = gap;
                    next = Some(place);
                }
                if gap <= enough {
                    break;
                }
            }
            let Some(place) = next else { break };
            memory::reserve(&mut cycle, 1)?;
            cycle.push(unused.remove(place));
            control.check()?;
        }
        memory::reserve(&mut cycles, 1)?;
        cycles.push(cycle);
    }
    Ok(cycles)
}

/// Closes each loop. A gap may be as wide as the second of `tolerances`.
pub(super) fn close(
    loops: Vec<Vec<TrimCurve>>,
    carrier: &Carrier,
    [tolerance, widest_allowed]: [f64; 2],
    control: &Control,
) -> Result<ClosedLoops> {
    let mut rings = Vec::new();
    let mut origins = Vec::new();
    let mut widest_gap: f64 = 0.0;
    let mut first_edge = 0;
    for (number, mut curves) in loops.into_iter().enumerate() {
        for cycle in cycles(&curves, carrier, tolerance, control)? {
            let mut given = memory::with_capacity(cycle.iter().map(|&k| curves[k].len()).sum())?;
            for &curve in &cycle {
                given.extend(curves[curve].drain(..).map(|span| (curve, span)));
            }
            let starts = memory::collect(given.iter().map(|(_, span)| span.start()))?;
            let mut spans = memory::with_capacity(2 * given.len())?;
            let mut edges = memory::with_capacity(2 * given.len())?;
            for (k, (curve, span)) in given.into_iter().enumerate() {
                let end = span.end();
                let next = starts[(k + 1) % starts.len()];
                spans.push(span);
                edges.push(Some(first_edge + curve));
                if (0..2).all(|k| (end[k] - next[k]).abs() <= SAME_END * end[k].abs()) {
                    continue;
                }
                let gap = bridge_length(carrier, end, next);
                ensure!(
                    gap <= widest_allowed,
                    InvalidArgument,
                    "loop {number} is open: curve {curve} ends at (u, v) = ({:.6}, {:.6}), {gap:.3e} \
                     along the surface from the next, and the tolerance is {widest_allowed:.3e}; \
                     add the missing curve or seam, or turn round a curve that runs backwards",
                    end[0],
                    end[1]
                );
                widest_gap = widest_gap.max(gap);
                spans.push(segment([end, next]));
                edges.push(None);
            }
            memory::reserve(&mut rings, 1)?;
            memory::reserve(&mut origins, 1)?;
            rings.push(Ring::new(spans)?);
            origins.push((number, edges));
        }
        first_edge += curves.len();
    }
    Ok(ClosedLoops { region: TrimRegion::new(rings)?, origins, widest_gap })
}

impl ClosedLoops {
    /// Fails unless each ring has the face on its left. A ring narrower than the tolerance has no
    /// direction to speak of.
    pub(super) fn check_directions(
        &self,
        carrier: &Carrier,
        tolerance: f64,
        control: &Control,
    ) -> Result<()> {
        for (index, ring) in self.region.rings.iter().enumerate() {
            control.check()?;
            let vertex = |k: usize| {
                let share = (k % POLYGON_CHORDS) as f64 / POLYGON_CHORDS as f64;
                ring.spans[k / POLYGON_CHORDS].point([share, 0.0])
            };
            let polygon = memory::collect((0..ring.spans.len() * POLYGON_CHORDS).map(vertex))?;
            let sides =
                || (0..polygon.len()).map(|k| [polygon[k], polygon[(k + 1) % polygon.len()]]);
            let triangle = |ends: [Point; 2]| {
                let [a, b] = ends.map(|end| vector::sub(end, polygon[0]));
                0.5 * vector::cross(a, b)[2]
            };
            let area: f64 = sides().map(triangle).sum();

            // The other rings wind once round a hole, and not at all round an outer ring.
            let expected = i32::from(area < 0.0);
            let voters = (0..VOTES).map(|k| polygon[(2 * k + 1) * polygon.len() / (2 * VOTES)]);
            let agrees = |&[u, v, _]: &Point| self.region.winding([u, v], Some(index)) == expected;
            if voters.clone().any(|voter| agrees(&voter)) {
                continue;
            }
            let stretch = |[u, v, _]: Point| {
                let [a, b] = carrier.tangents([u, v]).along;
                vector::norm(vector::cross(a, b))
            };
            let area_in_space = area.abs() * voters.map(stretch).fold(0.0, f64::max);
            let length: f64 = sides()
                .map(|[a, b]| vector::distance(in_space(carrier, a), in_space(carrier, b)))
                .sum();
            ensure!(
                area_in_space <= tolerance * length,
                InvalidArgument,
                "loop {} is reversed or misplaced: it runs {}; an outer loop runs anticlockwise in \
                 (u, v), and a hole within it clockwise",
                self.origins[index].0,
                if area < 0.0 {
                    "clockwise with no face round it"
                } else {
                    "anticlockwise inside the face"
                }
            );
        }
        Ok(())
    }
}
