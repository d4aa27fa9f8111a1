//! Two equations of degree (3, 3) or less whose zeros are all clearly simple, as when a ray meets a
//! face of a CAD model. This is the usual case, and worth a subdivision of its own.
//!
//! The tests are the first two of `cell`: the hull misses zero, as it stands or turned to the
//! Jacobian's axes; or the turned Jacobian is an H-matrix. But each equation is held as four rows of
//! four coefficients, so one instruction works on a whole row. A cell is transposed as it is
//! halved, so that the cut always runs between rows, and the axes take turns.

use super::Site;
use super::leaf::Leaf;
use super::system::{Progress, System};
use crate::geometry::{Bounds, from_fn};
use crate::poly::bernstein::{Hull, Lanes, plus};

/// Cells and halvings before the general subdivision takes over. A ray at 0.01 rad to a bicubic
/// takes about 60 cells and 14 halvings.
const MAX_CELLS: usize = 400;
const MAX_DEPTH: usize = 26;
/// The least diagonal entry and the greatest coupling of a regular Jacobian, as in `cell`.
const DIAGONAL: f64 = 0.05;
const COUPLING: f64 = 0.9;
/// The most that the tolerance may move a zero, in widths of its cell.
const BLUR: f64 = 1e-3;
/// A step of Newton's method that ends this far outside the cell is not followed.
const OVERHANG: f64 = 0.1;
const MAX_STEPS: usize = 8;
/// After a step this short, one more on the whole net reaches the rounding level.
const LAST_STEP: f64 = 1e-5;
/// Covers the error that is left after that step, so that a zero on a border is taken.
const RIM: f64 = 1e-8;

/// One equation. The lanes run along one axis, and the rows along the other.
type Rows = [Lanes; 4];

/// A cell. At an odd depth its lanes run along the second axis.
#[derive(Clone, Copy)]
pub(super) struct Tile {
    equations: [Rows; 2],
    region: Bounds<2>,
    depth: usize,
}

enum Finding {
    Empty,
    /// The only zero and its blur, in the tile's own coordinates.
    Zero(Site<2>, Site<2>),
    Unknown,
}

pub(super) fn suits<const N: usize>(system: &System<N>) -> bool {
    let is_ray = matches!(system.progress, Progress::Ratio { .. }) && !system.spatial;
    let is_low = system.net.degrees.0.iter().all(|degree| (1..=3).contains(degree));
    N == 2 && is_ray && is_low && system.weighted
}

/// Every zero of a system that [`suits`], if all are clearly simple. `pending` is scratch space.
#[inline(always)]
pub(super) fn simple_leaves<const N: usize>(
    system: &System<N>,
    pending: &mut Vec<Tile>,
) -> Option<Vec<Leaf<N>>> {
    let mut leaves = Vec::new();
    let heaviest = Hull::of(&system.net.values, |value| value).upper[3];
    let margin = system.tolerance * heaviest;
    let mut tile = Tile::whole(system);
    pending.clear();
    for _ in 0..MAX_CELLS {
        match tile.examine(margin) {
            Finding::Empty => {}
            Finding::Zero(at, blur) => {
                let in_order = |site: Site<2>| from_fn(|k| site[(k + tile.depth) % 2]);
                let Bounds { lower, upper } = tile.region;
                let region = Bounds { lower: from_fn(|k| lower[k]), upper: from_fn(|k| upper[k]) };
                leaves.push(Leaf::polished(system, region, in_order(at), in_order(blur))?);
            }
            Finding::Unknown if tile.depth == MAX_DEPTH => return None,
            Finding::Unknown => {
                pending.push(tile.halve());
                continue;
            }
        }
        match pending.pop() {
            Some(next) => tile = next,
            None => return Some(leaves),
        }
    }
    None
}

impl Tile {
    #[inline(always)]
    fn whole<const N: usize>(system: &System<N>) -> Self {
        let p = system.net.degrees.0[0];
        let q = system.net.degrees.0[N - 1];
        let mut equations = [[[0.0; 4]; 4]; 2];
        for (lane, rows) in equations.iter_mut().enumerate() {
            for j in 0..=q {
                for i in 0..=p {
                    rows[j][i] = system.net.values[j * (p + 1) + i][lane];
                }
            }
            if p + q < 6 {
                *rows = transposed(cubic(transposed(cubic(*rows, q)), p));
            }
        }
        Self { equations, region: Bounds::unit(2), depth: 0 }
    }

    /// Keeps the lower half along the lanes' axis, and returns the upper.
    #[inline(always)]
    fn halve(&mut self) -> Self {
        let mean = |a: Lanes, b: Lanes| -> Lanes { from_fn(|k| 0.5 * (a[k] + b[k])) };
        let [below, above] = self.region.halves(self.depth % 2);
        self.region = below;
        self.depth += 1;
        let mut upper = Self { region: above, ..*self };
        for k in 0..2 {
            let [a, b, c, d] = transposed(self.equations[k]);
            let [ab, bc, cd] = [mean(a, b), mean(b, c), mean(c, d)];
            let [abc, bcd] = [mean(ab, bc), mean(bc, cd)];
            let middle = mean(abc, bcd);
            self.equations[k] = [a, ab, abc, middle];
            upper.equations[k] = [middle, bcd, cd, d];
        }
        upper
    }

    #[inline(always)]
    fn examine(&self, margin: f64) -> Finding {
        let [x, y] = &self.equations;
        if avoids(x, margin) || avoids(y, margin) {
            return Finding::Empty;
        }

        // Turn the equations by the adjugate of the mean Jacobian, whose columns are a and b.
        let along_lanes = |r: &Rows| 0.5 * (r[0][3] - r[0][0] + r[3][3] - r[3][0]);
        let along_rows = |r: &Rows| 0.5 * (r[3][0] - r[0][0] + r[3][3] - r[0][3]);
        let a = [along_lanes(x), along_lanes(y)];
        let b = [along_rows(x), along_rows(y)];
        let determinant = a[0] * b[1] - a[1] * b[0];
        let sign = 1f64.copysign(determinant);
        let f = combined(sign * b[1], x, -sign * b[0], y);
        let g = combined(-sign * a[1], x, sign * a[0], y);
        let margins = [margin * (b[0].abs() + b[1].abs()), margin * (a[0].abs() + a[1].abs())];
        if avoids(&f, margins[0]) || avoids(&g, margins[1]) {
            return Finding::Empty;
        }

        // f must rise along the lanes and g along the rows, each more than the other disturbs it.
        let [g_least, _] = rises(&g);
        let least = DIAGONAL * determinant.abs() / 3.0;
        if g_least <= least {
            return Finding::Unknown;
        }
        let [f_least, _] = rises(&transposed(f));
        let magnitude = |[least, most]: [f64; 2]| most.max(-least);
        let coupling = magnitude(rises(&f)) * magnitude(rises(&transposed(g)));
        let blur = [margins[0] / f_least, margins[1] / g_least];
        let is_regular = f_least > least && coupling < COUPLING * f_least * g_least;
        if !(is_regular && blur[0] + blur[1] < BLUR) {
            return Finding::Unknown;
        }
        match newton(&f, &g, RIM.max(blur[0] + blur[1])) {
            Some(at) => Finding::Zero(at, blur),
            None => Finding::Unknown,
        }
    }
}

/// The common zero, if Newton's method finds one that is within `rim` of the unit square.
#[inline(always)]
fn newton(f: &Rows, g: &Rows, rim: f64) -> Option<Site<2>> {
    let within = |at: Site<2>, rim: f64| (at[0] - 0.5).abs().max((at[1] - 0.5).abs()) <= 0.5 + rim;
    let mut at = [0.5; 2];
    for _ in 0..MAX_STEPS {
        let bases = [basis(at[0]), basis(at[1])];
        let [f, fs, ft] = jet(f, &bases);
        let [g, gs, gt] = jet(g, &bases);
        let per_determinant = 1.0 / (fs * gt - ft * gs);
        let step = [(ft * g - gt * f) * per_determinant, (gs * f - fs * g) * per_determinant];
        at = [at[0] + step[0], at[1] + step[1]];
        if !within(at, OVERHANG) {
            return None;
        }
        if step[0].abs() + step[1].abs() < LAST_STEP {
            return within(at, rim).then_some(at);
        }
    }
    None
}

/// The cubic Bernstein polynomials, and their derivatives.
#[inline(always)]
fn basis(x: f64) -> [Lanes; 2] {
    let y = 1.0 - x;
    let [a, b, c] = [3.0 * y * y, 6.0 * x * y, 3.0 * x * x];
    [[y * y * y, a * x, c * y, x * x * x], [-a, a - b, b - c, c]]
}

/// The value, and the derivatives along the lanes and the rows.
#[inline(always)]
fn jet(rows: &Rows, [of_lanes, of_rows]: &[[Lanes; 2]; 2]) -> [f64; 3] {
    let mut curve = [0.0; 4];
    let mut slope = [0.0; 4];
    for j in 0..4 {
        curve = plus(curve, of_rows[0][j], rows[j]);
        slope = plus(slope, of_rows[1][j], rows[j]);
    }
    let dot = |a: Lanes, b: Lanes| (a[0] * b[0] + a[2] * b[2]) + (a[1] * b[1] + a[3] * b[3]);
    [dot(curve, of_lanes[0]), dot(curve, of_lanes[1]), dot(slope, of_lanes[0])]
}

/// The first `degree + 1` rows, raised to degree three.
#[inline(always)]
fn cubic(rows: Rows, degree: usize) -> Rows {
    let third = |from: Lanes, to: Lanes| plus(from, 1.0 / 3.0, plus(to, -1.0, from));
    let [a, b, c, _] = rows;
    match degree {
        1 => [a, third(a, b), third(b, a), b],
        2 => [a, third(b, a), third(b, c), c],
        _ => rows,
    }
}

#[inline(always)]
fn transposed(rows: Rows) -> Rows {
    let [a, b, c, d] = rows;
    let column = |k: usize| [a[k], b[k], c[k], d[k]];
    [column(0), column(1), column(2), column(3)]
}

/// `a·x + b·y`.
#[inline(always)]
fn combined(a: f64, x: &Rows, b: f64, y: &Rows) -> Rows {
    let mut sum = [[0.0; 4]; 4];
    for j in 0..4 {
        for i in 0..4 {
            sum[j][i] = a * x[j][i] + b * y[j][i];
        }
    }
    sum
}

/// The least and the greatest number of a hull.
#[inline(always)]
fn extremes(Hull { lower: [a, b, c, d], upper: [e, f, g, h] }: Hull) -> [f64; 2] {
    let least = |a: f64, b: f64| if a < b { a } else { b };
    let most = |a: f64, b: f64| if a > b { a } else { b };
    [least(least(a, c), least(b, d)), most(most(e, g), most(f, h))]
}

#[inline(always)]
fn avoids(rows: &Rows, margin: f64) -> bool {
    let mut hull = Hull { lower: rows[0], upper: rows[0] };
    for j in 1..4 {
        hull.add(rows[j]);
    }
    let [least, most] = extremes(hull);
    least > margin || most < -margin
}

/// The least and the greatest change from one row to the next.
#[inline(always)]
fn rises(rows: &Rows) -> [f64; 2] {
    let mut hull = Hull::EMPTY;
    for j in 0..3 {
        hull.add(plus(rows[j + 1], -1.0, rows[j]));
    }
    extremes(hull)
}
