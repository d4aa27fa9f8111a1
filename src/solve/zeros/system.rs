//! A system of equations on the unit cube, and Newton's method on it.

use super::Site;
use super::step::bounded_step;
use crate::geometry::{Point, from_fn, vector};
use crate::poly::bernstein::{Lanes, Net, NetJet, head};

/// A zero is accepted up to this many tolerances, and a cell is ruled out only past one. The gap
/// between the two makes subdivision end.
pub(super) const ACCEPTED: f64 = 2.0;
/// Enough for a double zero, where each step only halves the error.
const MAX_NEWTON_STEPS: usize = 40;
/// A weight this small, in a net scaled to one, stands for a point at infinity.
pub(super) const VANISHING: f64 = 1e-13;
/// A step away from a place where a quotient or direction has only a limit.
const NUDGE: [f64; 4] = [1e-5, 0.7e-5, 0.4e-5, 0.3e-5];

/// The site next to `at`, towards the inside.
pub(crate) fn nudged<const N: usize>(at: Site<N>) -> Site<N> {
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
pub(crate) struct System<'a, const N: usize> {
    pub net: &'a Net<Lanes, N>,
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

impl<'a, const N: usize> System<'a, N> {
    /// Three equations, with every zero wanted.
    pub fn new(net: &'a Net<Lanes, N>, weighted: bool, tolerance: f64) -> Self {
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
    pub(super) fn allowance(&self, at: Site<N>, jet: &NetJet<Lanes, N>) -> f64 {
        let moves: f64 = (0..N).map(|k| at[k] * vector::norm(self.equations(jet.slopes[k]))).sum();
        ACCEPTED * self.tolerance + f64::EPSILON * moves / self.weight(jet.value)
    }

    /// Infinite where only the denominator vanishes, and NaN at a base point.
    pub(super) fn progress_at(&self, at: Site<N>, [_, _, height, weight]: Lanes) -> f64 {
        match self.progress {
            Progress::None => 0.0,
            Progress::FirstAxis => at[0],
            Progress::Ratio { .. } if self.weighted || weight.abs() > VANISHING => height / weight,
            Progress::Ratio { .. } if height.abs() <= VANISHING.sqrt() => f64::NAN,
            Progress::Ratio { .. } => {
                let sign_is_known = weight.abs() > 4.0 * f64::EPSILON;
                let weight = if sign_is_known { weight } else { self.net.value(nudged(at))[3] };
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
    pub fn descend(&self, mut at: Site<N>) -> Site<N> {
        let axes = self.net.degrees.axes();
        let mut last = 0.0;
        for count in 0..MAX_NEWTON_STEPS {
            let jet = self.net.jet(at);
            let value = self.equations(jet.value);
            // The quotient rule, times the weight.
            let damping = if self.weighted { -1.0 / jet.value[3] } else { 0.0 };
            let columns: [Point; N] = from_fn(|k| {
                vector::step(self.equations(jet.slopes[k]), damping * jet.slopes[k][3], value)
            });
            let step = bounded_step(&columns, axes, value, at);
            at = from_fn(|k| (at[k] + step[k]).clamp(0.0, 1.0));
            // Stop when the next step would be lost in rounding, or when they no longer shrink.
            let size: f64 = step.iter().map(|entry| entry.abs()).sum();
            if size * size <= 0.25 * f64::EPSILON * last || (count > 3 && size >= last) {
                break;
            }
            last = size;
        }
        at
    }

    /// A zero near `at` whose progress is `level`, if the tolerance allows one.
    pub(super) fn pinned(&self, at: Site<N>, level: f64) -> Option<Site<N>> {
        let Progress::Ratio { slack, .. } = self.progress else { return None };
        let net = self.net.map(|[x, y, z, w]| [x, y, z - level * w, w]);
        let pinned = System::new(&net, self.weighted, self.tolerance);
        let moved = pinned.descend(at);
        let lanes = net.value(moved);
        (vector::norm(head(lanes)) <= slack * lanes[3].abs()).then_some(moved)
    }
}
