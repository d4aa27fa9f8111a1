//! Two equations in two variables whose Jacobian turns singular in a cell, as when a ray grazes a
//! surface. Its two close zeros are settled together, long before halving would part them.
//!
//! Turn the equations so that `f` is monotone in the variable `t`, and call the others `g` and `s`.
//! At a zero, let `G = g − λ·f` with `λ = gₜ/fₜ`. Any other zero lies on a chord of slope
//! `m ∈ −fₛ/fₜ`, and by Taylor's theorem at `Δs = −2·Gₛ/Q`, with `Q ∈ Gₛₛ + 2m·Gₛₜ + m²·Gₜₜ`. If Q
//! has one sign over the cell, all other zeros are on one side of each zero, so there are two at most.

use super::Site;
use super::cell::{Cell, Mix};
use super::leaf::Leaf;
use crate::geometry::vector::{self, dot};
use crate::geometry::{Interval, from_fn};
use crate::poly::bernstein::{Hull, Lanes};

/// The least slope of `f` over its mean.
const MONOTONE: f64 = 0.2;
/// The tolerance may move a zero by this part of its distance from the other. Closer pairs are left
/// to subdivision, which can tell them from a tangency.
const BLUR: f64 = 1e-4;
/// The part by which bounds are widened to cover that, and their own rounding.
const SLACK: f64 = 0.01;
/// Steps on the quadratic model, and the part of the pair's distance at which Newton's method takes over.
const MAX_STEPS: usize = 6;
const NEAR: f64 = 0.1;
/// A guess this far outside the cell, in its widths, is not followed.
const OVERHANG: f64 = 0.02;

/// Holds a derivative, given the hull of its differences. A degree too low for it leaves the hull
/// empty and the factor zero.
#[inline(always)]
fn derivatives(hull: Hull, factor: usize) -> [Interval; 2] {
    let scaled =
        |lane| if factor == 0 { Interval::at(0.0) } else { hull.lane(lane) * factor as f64 };
    [scaled(0), scaled(1)]
}

/// Whether a step in this range is sure to leave the cell from `start`.
fn leaves(step: Interval, start: f64) -> bool {
    start + step.upper < 0.0 || start + step.lower > 1.0
}

/// A cell with two zeros at most. All is in the cell's own coordinates.
pub(super) struct Fold<'a, const N: usize> {
    cell: &'a Cell<'a, N>,
    mix: Mix,
    /// The axes of `s` and `t`.
    axes: [usize; 2],
    /// The bounds on `m` and on `Q`.
    slope: Interval,
    bend: Interval,
    /// How far the tolerance can move `f` and `G` together.
    noise: f64,
}

/// A place near a zero, and `Gₛ` and the slope of the curve `f = 0` there.
#[derive(Clone, Copy)]
struct Guess<const N: usize> {
    at: Site<N>,
    rise: f64,
    slope: f64,
}

impl<'a, const N: usize> Fold<'a, N> {
    #[inline(always)]
    pub fn find(cell: &'a Cell<N>) -> Option<Self> {
        // The variable that moves the equations more is t, and f is their part along its column.
        let [u, v] = [cell.columns[0], cell.columns[1]];
        let swapped = dot(u, u) > dot(v, v);
        let column = if swapped { u } else { v };
        let [x, y, _] = vector::unit(column)?;
        let mix = Mix::new(&[[x, y, 0.0], [-y, x, 0.0], [0.0; 3]], cell.system);
        let turned = |change: Lanes| mix.of(change);

        // Bound m and λ.
        let [p, q] = [cell.degrees.0[0], cell.degrees.0[1]];
        let du = derivatives(cell.rises(0, turned), p);
        let dv = derivatives(cell.rises(1, turned), q);
        let [[fs, _], [ft, gt]] = if swapped { [dv, du] } else { [du, dv] };
        if ft.lower < MONOTONE * (x * column[0] + y * column[1]) {
            return None;
        }
        let per_ft = ft.reciprocal();
        let slope = (fs * per_ft * -1.0).widened(SLACK);
        let lambda = gt * per_ft;

        // Bound Q.
        let of_both = |[f, g]: [Interval; 2]| g - lambda * f;
        let uu = of_both(derivatives(cell.bends([0, 0], turned), p * (p - 1)));
        let twice_uv = of_both(derivatives(cell.bends([0, 1], turned), 2 * p * q));
        let vv = of_both(derivatives(cell.bends([1, 1], turned), q * (q - 1)));
        let [ss, tt] = if swapped { [vv, uu] } else { [uu, vv] };
        let bend = ss + slope * (twice_uv + slope * tt);

        let noise = cell.margin * (1.0 + lambda.magnitude());
        let axes = if swapped { [1, 0] } else { [0, 1] };
        let fold = Self { cell, mix, axes, slope, bend, noise };
        (BLUR * fold.least_bend().min(ft.lower) > noise).then_some(fold)
    }

    /// Negative if Q may vanish.
    fn least_bend(&self) -> f64 {
        self.bend.lower.max(-self.bend.upper)
    }

    /// All zeros of the cell, if it has any and they are found.
    pub fn zeros(&self) -> Option<(Leaf<N>, Option<Leaf<N>>)> {
        // Find one zero: the one nearer the middle, or else its partner.
        let near = self.approach(from_fn(|k| if k < 2 { 0.5 } else { 0.0 }))?;
        let nearer = self.settle(near);
        let partner_was_tried = nearer.is_none();
        let (leaf, first) = nearer.or_else(|| self.settle(self.partner(near)?))?;

        // It is the only one if the step to any other leaves the cell.
        let [s, t] = self.axes;
        let slack = Interval::at(1.0).widened(SLACK);
        let along = self.bend.reciprocal() * (-2.0 * first.rise) * slack;
        if leaves(along, first.at[s]) || leaves(along * self.slope, first.at[t]) {
            return Some((leaf, None));
        }
        if partner_was_tried {
            return None;
        }
        let (partner, second) = self.settle(self.partner(first)?)?;
        (first.rise * second.rise < 0.0).then_some((leaf, Some(partner)))
    }

    /// The guess at a place, with the values of `G` and `f/fₜ`.
    fn look(&self, at: Site<N>) -> (Guess<N>, f64, f64) {
        let jet = self.cell.degrees.jet(self.cell.values, at);
        let [s, t] = self.axes.map(|axis| self.mix.of(jet.slopes[axis]));
        let [f, g, ..] = self.mix.of(jet.value);
        let per_ft = 1.0 / t[0];
        let slope = -s[0] * per_ft;
        let offset = f * per_ft;
        (Guess { at, rise: s[1] + slope * t[1], slope }, g - offset * t[1], offset)
    }

    /// Steps to the nearer root of the quadratic model, or to its vertex while it has none.
    fn approach(&self, mut at: Site<N>) -> Option<Guess<N>> {
        let [s, t] = self.axes;
        let bend = 0.5 * (self.bend.lower + self.bend.upper);
        for _ in 0..MAX_STEPS {
            let (Guess { rise, slope, .. }, value, offset) = self.look(at);
            let root = (rise * rise - 2.0 * bend * value).max(0.0).sqrt().copysign(rise);
            let step = if root == 0.0 { -rise / bend } else { -2.0 * value / (rise + root) };
            at[s] += step;
            at[t] += slope * step - offset;
            if step.abs() + offset.abs() < NEAR * (root / bend).abs() {
                return Some(Guess { at, rise: root, slope });
            }
        }
        None
    }

    fn partner(&self, Guess { mut at, rise, slope }: Guess<N>) -> Option<Guess<N>> {
        let step = -4.0 * rise / (self.bend.lower + self.bend.upper);
        at[self.axes[0]] += step;
        at[self.axes[1]] += slope * step;
        self.approach(at)
    }

    /// The zero near a guess, if it is in the cell and clearly simple.
    fn settle(&self, guess: Guess<N>) -> Option<(Leaf<N>, Guess<N>)> {
        if !guess.at.iter().all(|x| (-OVERHANG..=1.0 + OVERHANG).contains(x)) {
            return None;
        }
        let mut blur = [0.0; N];
        blur[self.axes[0]] = self.noise / guess.rise.abs();
        blur[self.axes[1]] = blur[self.axes[0]] * (1.0 + guess.slope.abs());
        let leaf = Leaf::polished(self.cell.system, self.cell.region, guess.at, blur)?;
        let Leaf::Simple { at, .. } = leaf else { return None };
        let region = self.cell.region;
        let local =
            |k: usize| if k < 2 { (at[k] - region.lower[k]) / region.width(k) } else { 0.0 };
        let zero = self.look(from_fn(local)).0;
        let gap = zero.rise.abs() / self.bend.magnitude();
        (self.noise < BLUR * gap * zero.rise.abs()).then_some((leaf, zero))
    }
}
