//! The part of the plane of parameters that a face's loops enclose.
//!
//! A point is in it if the loops wind round it, which is counted along the half line towards +u.
//! A stretch of a loop whose box lies to the right of the point crosses that half line, net, as the
//! chord of its ends does. So only stretches whose boxes hold the point are halved, first by spans
//! and then within a span. The count is exact, and takes logarithmic time.

use super::span::Span;
use crate::control::memory;
use crate::error::Result;
use crate::geometry::{Bounds, Hierarchy, Point};

/// Halvings of a span, after which a point is on it to rounding.
const WINDING_DEPTH: usize = 48;
/// Halvings of a span before it is taken to meet a rectangle that its box meets.
const MEETING_DEPTH: usize = 6;
/// Halvings of a span to find its box. Each takes a factor of 4 off the excess.
const BOUNDS_DEPTH: usize = 6;

/// One closed loop. Its points are `(u, v, 0)`.
#[derive(Clone, Debug)]
pub(crate) struct Ring {
    /// In order. Each ends where the next begins, to rounding.
    pub spans: Vec<Span>,
    /// Where each span begins, and then the first again.
    corners: Vec<Point>,
    /// The boxes of a binary tree of stretches, each followed by those of its two halves.
    boxes: Vec<Bounds>,
}

/// The spans from `first` up to `last`, and the index of their box.
#[derive(Clone, Copy)]
struct Stretch {
    node: usize,
    first: usize,
    last: usize,
}

impl Stretch {
    fn halves(self) -> Option<[Self; 2]> {
        let Self { node, first, last } = self;
        let middle = first.midpoint(last);
        let second = Self { node: node + 2 * (middle - first), first: middle, last };
        (middle > first).then_some([Self { node: node + 1, first, last: middle }, second])
    }
}

/// How often a curve between two ends crosses the half line upwards, unless its box holds the point.
#[inline]
fn crossings_from_afar(bounds: &Bounds, [start, end]: [Point; 2], [u, v]: [f64; 2]) -> Option<i32> {
    if u < bounds.lower[0] {
        return Some(i32::from(end[1] > v) - i32::from(start[1] > v));
    }
    (u > bounds.upper[0] || v < bounds.lower[1] || v > bounds.upper[1]).then_some(0)
}

fn crossings_of_span(span: &Span, [start, end]: [Point; 2], at: [f64; 2], depth: usize) -> i32 {
    if span.degree() == 1 || depth == WINDING_DEPTH {
        let rise = i32::from(end[1] > at[1]) - i32::from(start[1] > at[1]);
        let left =
            (end[0] - start[0]) * (at[1] - start[1]) - (end[1] - start[1]) * (at[0] - start[0]);
        return if left * f64::from(rise) > 0.0 { rise } else { 0 };
    }
    let [first, second] = span.halves(0);
    let middle = second.start();
    let crossings = |half: &Span, ends: [Point; 2]| {
        let bounds = Bounds::around(half.control_points().chain(ends)).expect("there are ends");
        crossings_from_afar(&bounds, ends, at)
            .unwrap_or_else(|| crossings_of_span(half, ends, at, depth + 1))
    };
    crossings(&first, [start, middle]) + crossings(&second, [middle, end])
}

fn span_meets(span: &Span, window: &Bounds, depth: usize) -> bool {
    let enters = || window.contains(span.start());
    let half_meets = || span.halves(0).iter().any(|half| span_meets(half, window, depth + 1));
    span.bounds().meets(window) && (depth == MEETING_DEPTH || enters() || half_meets())
}

fn tight_bounds(span: &Span, depth: usize) -> Bounds {
    let bounds = span.bounds();
    if depth == BOUNDS_DEPTH || Bounds::around([span.start(), span.end()]) == Some(bounds) {
        return bounds;
    }
    let [first, second] = span.halves(0).map(|half| tight_bounds(&half, depth + 1));
    first.union(second)
}

impl Ring {
    pub(super) fn new(spans: Vec<Span>) -> Result<Self> {
        let start = |k: usize| spans[k % spans.len()].start();
        let corners = memory::collect((0..spans.len() + 1).map(start))?;
        let boxes = memory::filled(spans[0].bounds(), 2 * spans.len() - 1)?;
        let mut ring = Self { spans, corners, boxes };
        ring.enclose(ring.whole());
        Ok(ring)
    }

    fn whole(&self) -> Stretch {
        Stretch { node: 0, first: 0, last: self.spans.len() }
    }

    fn enclose(&mut self, stretch: Stretch) -> Bounds {
        let end = self.corners[stretch.last];
        let [first, second] = match stretch.halves() {
            Some(halves) => halves.map(|half| self.enclose(half)),
            None => [tight_bounds(&self.spans[stretch.first], 0), Bounds::at(end)],
        };
        self.boxes[stretch.node] = first.union(second);
        self.boxes[stretch.node]
    }

    fn crossings(&self, stretch: Stretch, at: [f64; 2]) -> i32 {
        let ends = [self.corners[stretch.first], self.corners[stretch.last]];
        crossings_from_afar(&self.boxes[stretch.node], ends, at).unwrap_or_else(|| {
            match stretch.halves() {
                Some([first, second]) => self.crossings(first, at) + self.crossings(second, at),
                None => crossings_of_span(&self.spans[stretch.first], ends, at, 0),
            }
        })
    }

    fn meets(&self, stretch: Stretch, window: &Bounds) -> bool {
        self.boxes[stretch.node].meets(window)
            && match stretch.halves() {
                Some(halves) => halves.iter().any(|&half| self.meets(half, window)),
                None => span_meets(&self.spans[stretch.first], window, 0),
            }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct TrimRegion {
    pub rings: Vec<Ring>,
    /// The rectangle round the loops.
    pub extent: Bounds<2>,
    tree: Hierarchy,
}

impl TrimRegion {
    /// There must be a ring.
    pub(super) fn new(rings: Vec<Ring>) -> Result<Self> {
        memory::require(rings.len() * Hierarchy::BYTES_PER_ITEM)?;
        let boxes = rings.iter().map(|ring| ring.boxes[0]);
        let extent = boxes.clone().reduce(Bounds::union).expect("there is a ring").part(0);
        let tree = Hierarchy::new(boxes.enumerate());
        Ok(Self { rings, extent, tree })
    }

    fn for_rings_near(&self, window: &Bounds, mut visit: impl FnMut(usize, &Ring)) {
        if let [ring] = &self.rings[..] {
            return visit(0, ring);
        }
        let searched = self.tree.search(
            |bounds| bounds.meets(window).then_some(0.0),
            |number| {
                visit(number, &self.rings[number]);
                Ok(0.0)
            },
        );
        searched.expect("no visit fails");
    }

    /// How often the loops, but for the one `left_out`, wind anticlockwise round a point.
    pub(super) fn winding(&self, at: [f64; 2], left_out: Option<usize>) -> i32 {
        let point = [at[0], at[1], 0.0];
        let mut winding = 0;
        self.for_rings_near(&Bounds::at(point), |number, ring| {
            if Some(number) != left_out {
                winding += ring.crossings(ring.whole(), at);
            }
        });
        winding
    }

    /// Whether a point is in the region. On a loop the answer may be either.
    pub(crate) fn contains(&self, at: [f64; 2]) -> bool {
        self.winding(at, None) > 0
    }

    /// Whether a loop may pass through a rectangle. If not, it is all inside or all outside.
    pub(crate) fn cuts(&self, rectangle: &Bounds<2>) -> bool {
        let window = Bounds::from_ends([rectangle.ends(0), rectangle.ends(1), [0.0; 2]]);
        let mut cuts = false;
        self.for_rings_near(&window, |_, ring| cuts = cuts || ring.meets(ring.whole(), &window));
        cuts
    }

    /// Whether it is certain that no point of a rectangle is in the region.
    pub(crate) fn misses(&self, rectangle: &Bounds<2>) -> bool {
        !self.contains(rectangle.site([0.5; 2])) && !self.cuts(rectangle)
    }
}
