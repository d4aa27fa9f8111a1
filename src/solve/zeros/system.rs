//! A system of equations on the unit cube, and Newton's method on it.

use super::net::{Lanes, Net, Site, from_fn, head};
use crate::geometry::Point;
use crate::geometry::vector::{self, Matrix3, cross, dot};

/// A zero is accepted up to this many tolerances, and a cell is ruled out only past one. The gap
/// between the two makes subdivision end.
pub(super) const ACCEPTED: f64 = 2.0;
const MAX_NEWTON_STEPS: usize = 40;
/// A weight this small, in a net scaled to one, stands for a point at infinity.
pub(super) const VANISHING: f64 = 1e-13;
/// A step away from a place where a quotient or direction has only a limit.
const NUDGE: Site = [1e-5, 0.7e-5, 0.4e-5];

/// The site next to `at`, towards the inside.
pub(crate) fn nudged(at: Site) -> Site {
    from_fn(|k| at[k] + NUDGE[k].copysign(0.5 - at[k]))
}

/// What orders the zeros, and measures an overlap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Progress {
    None,
    FirstAxis,
    /// The third lane over the fourth. Only zeros inside `window`, give or take `slack`, count.
    Ratio {
        window: [f64; 2],
        slack: f64,
    },
}

/// The first two or three lanes are to vanish; the fourth is their common denominator.
#[derive(Clone, Copy)]
pub(crate) struct System<'a> {
    pub net: &'a Net,
    /// Whether the third lane is an equation.
    pub spatial: bool,
    /// Whether the denominator's coefficients are positive. If so, residuals are divided by it.
    pub weighted: bool,
    /// The residual that counts as zero. It must cover the rounding of the net and of its halving.
    pub tolerance: f64,
    /// Cells may be dropped where the third lane over the fourth is outside this range.
    pub wanted: [f64; 2],
    pub progress: Progress,
}

impl<'a> System<'a> {
    /// Three equations, with every zero wanted.
    pub fn new(net: &'a Net, weighted: bool, tolerance: f64) -> Self {
        let wanted = [f64::NEG_INFINITY, f64::INFINITY];
        Self { net, spatial: true, weighted, tolerance, wanted, progress: Progress::None }
    }

    #[inline(always)]
    pub(super) fn equations(&self, [x, y, z, _]: Lanes) -> Point {
        [x, y, if self.spatial { z } else { 0.0 }]
    }

    #[inline(always)]
    pub(super) fn weight(&self, lanes: Lanes) -> f64 {
        if self.weighted { lanes[3] } else { 1.0 }
    }

    pub(super) fn residual(&self, lanes: Lanes) -> f64 {
        vector::norm(self.equations(lanes)) / self.weight(lanes)
    }

    /// The largest residual accepted at a site, allowing for the rounding of the site itself.
    pub(super) fn allowance(&self, at: Site, jet: &[Lanes; 4]) -> f64 {
        let moves: f64 = (0..3).map(|k| at[k] * vector::norm(self.equations(jet[k + 1]))).sum();
        ACCEPTED * self.tolerance + f64::EPSILON * moves / self.weight(jet[0])
    }

    /// Infinite where only the denominator vanishes, and NaN at a base point.
    pub(super) fn progress_at(&self, at: Site, [_, _, height, weight]: Lanes) -> f64 {
        match self.progress {
            Progress::None => 0.0,
            Progress::FirstAxis => at[0],
            Progress::Ratio { .. } if self.weighted || weight.abs() > VANISHING => height / weight,
            Progress::Ratio { .. } if height.abs() <= VANISHING.sqrt() => f64::NAN,
            Progress::Ratio { .. } => {
                let sign_is_known = weight.abs() > 4.0 * f64::EPSILON;
                let weight = if sign_is_known { weight } else { self.net.jet(nudged(at))[0][3] };
                f64::INFINITY.copysign(height * weight)
            }
        }
    }

    /// The end of the window that `progress` lies beyond, if any.
    pub(super) fn overshoot(&self, progress: f64) -> Option<f64> {
        let Progress::Ratio { window: [start, end], slack } = self.progress else { return None };
        (progress < start - slack).then_some(start).or((progress > end + slack).then_some(end))
    }

    /// Gauss-Newton steps towards the least residual in the unit cube.
    pub fn descend(&self, mut at: Site) -> Site {
        let axes = self.net.degrees.axes();
        let mut last = 0.0;
        for count in 0..MAX_NEWTON_STEPS {
            let jet = self.net.jet(at);
            let value = self.equations(jet[0]);
            let damping = if self.weighted { -1.0 / jet[0][3] } else { 0.0 };
            let columns: Matrix3 = from_fn(|k| {
                vector::step(self.equations(jet[k + 1]), damping * jet[k + 1][3], value)
            });
            let step = bounded_step(&columns, axes, value, at);
            at = from_fn(|k| (at[k] + step[k]).clamp(0.0, 1.0));
            let size = step[0].abs() + step[1].abs() + step[2].abs();
            if size * size <= 0.25 * f64::EPSILON * last || (count > 3 && size >= last) {
                break;
            }
            last = size;
        }
        at
    }

    /// A zero near `at` whose progress is `level`, if the tolerance allows one.
    pub(super) fn pinned(&self, at: Site, level: f64) -> Option<Site> {
        let Progress::Ratio { slack, .. } = self.progress else { return None };
        let net = self.net.map(|[x, y, z, w]| [x, y, z - level * w, w]);
        let pinned = System::new(&net, self.weighted, self.tolerance);
        let at = pinned.descend(at);
        let lanes = net.jet(at)[0];
        (vector::norm(head(lanes)) <= slack * lanes[3].abs()).then_some(at)
    }
}

/// Rows that pick out the multiple of each column, and then the directions normal to all columns.
/// They are scaled by the determinant that comes second, so they exist when it vanishes.
#[inline(always)]
pub(super) fn duals(columns: &Matrix3, count: usize) -> (Matrix3, f64) {
    let [a, mut b, mut c] = *columns;
    if count < 2 {
        b = across(a);
    }
    if count < 3 {
        c = cross(a, b);
    }
    let rows = [cross(b, c), cross(c, a), cross(a, b)];
    (rows, dot(rows[2], c))
}

/// A vector normal to `a` and of much the same length. It lies in the plane z = 0 if `a` does.
#[inline(always)]
pub(crate) fn across([x, y, z]: Point) -> Point {
    if z.abs() <= x.abs().max(y.abs()) { [-y, x, 0.0] } else { [z, 0.0, -x] }
}

/// The least-squares step that moves only the axes whose bits are set.
fn free_step(columns: &Matrix3, free: usize, value: Point) -> Site {
    let (mut chosen, mut axes, mut count) = ([[0.0; 3]; 3], [0; 3], 0);
    for axis in (0..3).filter(|axis| free >> axis & 1 == 1) {
        (chosen[count], axes[count]) = (columns[axis], axis);
        count += 1;
    }
    let (rows, determinant) = duals(&chosen, count);
    let mut step = [0.0; 3];
    for k in 0..count {
        step[axes[k]] = -dot(rows[k], value) / determinant;
    }
    step
}

/// The best step that does not leave through a border on which `at` already lies.
fn bounded_step(columns: &Matrix3, axes: usize, value: Point, at: Site) -> Site {
    let feasible = |step: &Site| {
        let leaves = |k: usize| (at[k] == 0.0 && step[k] < 0.0) || (at[k] == 1.0 && step[k] > 0.0);
        (0..axes).all(|k| step[k].is_finite() && !leaves(k))
    };
    let all = (1 << axes) - 1;
    let full = free_step(columns, all, value);
    if feasible(&full) {
        return full;
    }
    let gain = |step: &Site| {
        let change = vector::apply(&vector::transpose(columns), *step);
        dot(change, change)
    };
    let steps = (1..all).map(|free| free_step(columns, free, value)).filter(feasible);
    steps.max_by(|a, b| gain(a).total_cmp(&gain(b))).unwrap_or([0.0; 3])
}
