//! Two polynomial plane curves that only cross, clearly and away from their ends. This is the usual
//! case, and is settled on the two control polygons, at a fraction of the cost of their product.
//!
//! The longer arc of a pair is halved until one of two tests holds (Sederberg and Nishita, "Curve
//! intersection using Bézier clipping", 1990; Sederberg and Meyers, "Loop detection in surface patch
//! intersections", 1988):
//!
//! 1. One arc misses the fat line of the other, the strip along its chord that holds it. They do not
//!    meet.
//! 2. Every side of one polygon turns the same way to every side of the other. Then no chord of one
//!    is parallel to a chord of the other, so they meet once at most. Newton's method finds where.

use std::array::from_fn;

use crate::poly::bernstein::Degrees;

/// Pairs of arcs that are tried before the general solver takes over. Nine crossings of two cubics
/// take about 100.
const MAX_PAIRS: usize = 256;
/// Halvings of both curves together. Only a near tangency needs more.
const MAX_DEPTH: usize = 28;
/// The least sine of an angle that counts as clear.
const LEAST_SINE: f64 = 1e-3;
/// The most that rounding may move a crossing along an arc.
const BLUR: f64 = 1e-7;
/// A crossing this near an end of its arc is seen from both sides of that end.
const RIM: f64 = 1e-6;
const MAX_STEPS: usize = 8;
/// After a step this short, the error is its square.
const LAST_STEP: f64 = 1e-9;

type Pair = [f64; 2];

/// The parameters on both curves of each crossing, or `None` if the case is not clear. The polygons
/// are in the plane, and rounding may have moved them by `noise`.
pub(super) fn clear_crossings(polygons: [&[Pair]; 2], noise: f64) -> Option<Vec<Pair>> {
    match polygons[0].len().max(polygons[1].len()) {
        ..=4 => search(polygons.map(Arc::<4>::whole), noise),
        5..=8 => search(polygons.map(Arc::<8>::whole), noise),
        _ => None,
    }
}

fn search<const N: usize>(arcs: [Arc<N>; 2], noise: f64) -> Option<Vec<Pair>> {
    let mut search = PairSearch { noise, pairs_left: MAX_PAIRS, crossings: Vec::new() };
    search.visit(&arcs[0], &arcs[1], 0)?;
    Some(search.crossings)
}

struct PairSearch {
    noise: f64,
    pairs_left: usize,
    crossings: Vec<Pair>,
}

impl PairSearch {
    fn visit<const N: usize>(&mut self, a: &Arc<N>, b: &Arc<N>, depth: usize) -> Option<()> {
        self.pairs_left = self.pairs_left.checked_sub(1).filter(|_| depth <= MAX_DEPTH)?;
        if a.excludes(b, self.noise) || b.excludes(a, self.noise) {
            return Some(());
        }
        let lengths = [a.length(), b.length()];
        if self.are_transversal(a, b, lengths)
            && let Some([s, t]) = crossing(a, b)
        {
            return self.record([a.start + s * a.width, b.start + t * b.width], [a.width, b.width]);
        }
        if lengths[0] >= lengths[1] {
            a.halves().iter().try_for_each(|half| self.visit(half, b, depth + 1))
        } else {
            b.halves().iter().try_for_each(|half| self.visit(a, half, depth + 1))
        }
    }

    fn are_transversal<const N: usize>(&self, a: &Arc<N>, b: &Arc<N>, lengths: Pair) -> bool {
        let of_angle = LEAST_SINE * lengths[0] * lengths[1] / (N * N) as f64;
        let margin = of_angle.max(self.noise * (lengths[0] + lengths[1]) / BLUR);
        let sign = cross(a.side(0), b.side(0)).signum();
        (0..N - 1).all(|i| (0..N - 1).all(|j| sign * cross(a.side(i), b.side(j)) > margin))
    }

    fn record(&mut self, at: Pair, widths: Pair) -> Option<()> {
        // Whether a crossing at an end counts is a matter for the tolerance.
        if !at.iter().all(|parameter| (RIM..=1.0 - RIM).contains(parameter)) {
            return None;
        }
        let is_same = |known: &Pair| (0..2).all(|k| (known[k] - at[k]).abs() <= RIM * widths[k]);
        if !self.crossings.iter().any(is_same) {
            self.crossings.push(at);
        }
        Some(())
    }
}

/// Newton's method from the crossing of the chords, if it ends on both arcs.
fn crossing<const N: usize>(a: &Arc<N>, b: &Arc<N>) -> Option<Pair> {
    let newton_step = |gap: Pair, [da, db]: [Pair; 2]| {
        let per_area = 1.0 / cross(da, db);
        [cross(gap, db) * per_area, cross(gap, da) * per_area]
    };
    let within = |at: Pair, rim: f64| at.iter().all(|x| (-rim..=1.0 + rim).contains(x));
    let mut at = newton_step(minus(b.points[0], a.points[0]), [a.chord(), b.chord()]);
    for _ in 0..MAX_STEPS {
        // Halving rules out a crossing that far outside for less than it costs to find it.
        if !within(at, 0.25) {
            return None;
        }
        let [on_a, da] = a.jet(at[0]);
        let [on_b, db] = b.jet(at[1]);
        let step = newton_step(minus(on_b, on_a), [da, db]);
        at = [at[0] + step[0], at[1] + step[1]];
        if step[0].abs() + step[1].abs() < LAST_STEP {
            return within(at, RIM).then_some(at);
        }
    }
    None
}

/// A part of a curve, with `N` control points.
#[derive(Clone, Copy)]
struct Arc<const N: usize> {
    points: [Pair; N],
    start: f64,
    width: f64,
}

impl<const N: usize> Arc<N> {
    /// The whole curve, with its degree raised to `N − 1`.
    fn whole(polygon: &[Pair]) -> Self {
        let mut points: [Pair; N] = from_fn(|i| polygon[i.min(polygon.len() - 1)]);
        for degree in polygon.len()..N {
            for i in (1..degree).rev() {
                points[i] = blend(points[i], points[i - 1], i as f64 / degree as f64);
            }
        }
        Self { points, start: 0.0, width: 1.0 }
    }

    fn side(&self, number: usize) -> Pair {
        minus(self.points[number + 1], self.points[number])
    }

    fn chord(&self) -> Pair {
        minus(self.points[N - 1], self.points[0])
    }

    /// Of the polygon, along the axes.
    fn length(&self) -> f64 {
        (0..N - 1).map(|number| self.side(number)).map(|[x, y]| x.abs() + y.abs()).sum()
    }

    /// Whether `other` misses the fat line, or lies beyond its ends.
    fn excludes(&self, other: &Self, noise: f64) -> bool {
        let [x, y] = self.chord();
        let margin = 4.0 * noise * (x.abs() + y.abs());
        [[x, y], [-y, x]].into_iter().any(|direction| {
            let [own, others] = [self, other].map(|arc| arc.extent(direction));
            own[1] + margin < others[0] || others[1] + margin < own[0]
        })
    }

    /// The least and greatest height of a control point across a direction.
    fn extent(&self, direction: Pair) -> Pair {
        let mut extent = [f64::INFINITY, f64::NEG_INFINITY];
        for point in self.points {
            let height = cross(direction, point);
            // Unlike `f64::min`, a comparison compiles to one instruction.
            extent[0] = if height < extent[0] { height } else { extent[0] };
            extent[1] = if height > extent[1] { height } else { extent[1] };
        }
        extent
    }

    fn halves(&self) -> [Self; 2] {
        let width = 0.5 * self.width;
        let mut lower = Self { width, ..*self };
        let mut upper = Self { start: self.start + width, ..lower };
        Degrees([N - 1]).halve(&mut upper.points, &mut lower.points, 0);
        [lower, upper]
    }

    /// The point and the derivative.
    fn jet(&self, at: f64) -> [Pair; 2] {
        let jet = Degrees([N - 1]).inline_jet(&self.points, [at], &mut [[0.0; 2]; 12]);
        [jet.value, jet.slopes[0]]
    }
}

fn minus(a: Pair, b: Pair) -> Pair {
    [a[0] - b[0], a[1] - b[1]]
}

fn blend(a: Pair, b: Pair, share: f64) -> Pair {
    [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]
}

fn cross(a: Pair, b: Pair) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}
