//! Two equations in two variables whose Jacobian turns singular in a cell, as when a ray grazes a
//! surface. Its two close zeros are settled together, long before halving would part them.
//!
//! Turn the equations so that `f` is monotone in the variable `t`, and call the others `g` and `s`.
//! At a zero, let `G = g − λ·f` with `λ = gₜ/fₜ`. Any other zero lies on a chord of slope
//! `m ∈ −fₛ/fₜ`, and by Taylor's theorem at `Δs = −2·Gₛ/Q`, with `Q ∈ Gₛₛ + 2m·Gₛₜ + m²·Gₜₜ`. If Q
//! has one sign over the cell, all other zeros are on one side of each zero, so there are two at most.

use super::cell::{Cell, Hull, Mix, View};
use super::net::{Lanes, Site};
use super::subdivide::{Leaf, polished};
use crate::geometry::vector::{self, dot};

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

/// Bounds on a number.
#[derive(Clone, Copy)]
struct Span(f64, f64);

impl Span {
    #[inline(always)]
    fn of(hull: &Hull, lane: usize, factor: usize) -> Self {
        // A degree too low for this derivative leaves the hull empty.
        match factor as f64 {
            0.0 => Self(0.0, 0.0),
            factor => Self(factor * hull.lower[lane], factor * hull.upper[lane]),
        }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        let ordered = |a: f64, b: f64| if a < b { (a, b) } else { (b, a) };
        let (a, b) = ordered(self.0 * other.0, self.0 * other.1);
        let (c, d) = ordered(self.1 * other.0, self.1 * other.1);
        Self(ordered(a, c).0, ordered(b, d).1)
    }

    /// `numerator / self`, which must not hold zero.
    #[inline(always)]
    fn dividing(self, numerator: f64) -> Self {
        Self(1.0 / self.1, 1.0 / self.0).times(Self(numerator, numerator))
    }

    #[inline(always)]
    fn widened(self, by: f64) -> Self {
        Self(self.0 - by, self.1 + by)
    }

    /// Whether a step of this length from `start` is sure to leave the cell.
    fn leaves(self, start: f64) -> bool {
        start + self.1 < 0.0 || start + self.0 > 1.0
    }
}

/// A cell with two zeros at most. All is in the cell's own coordinates.
pub(super) struct Fold<'a> {
    view: &'a View<'a>,
    mix: Mix,
    /// The axes of `s` and `t`.
    axes: [usize; 2],
    /// The bounds on `m` and on `Q`.
    slope: Span,
    bend: Span,
    /// How far the tolerance can move `f` and `G` together.
    noise: f64,
}

/// A place near a zero, and `Gₛ` and the slope of the curve `f = 0` there.
#[derive(Clone, Copy)]
struct Guess {
    at: Site,
    rise: f64,
    slope: f64,
}

impl<'a> Fold<'a> {
    #[inline(always)]
    pub fn find(view: &'a View) -> Option<Self> {
        let ([u, v, _], [p, q, _]) = (view.columns, view.degrees.0);
        let swapped = dot(u, u) > dot(v, v);
        let column = if swapped { u } else { v };
        let [x, y, _] = vector::unit(column)?;
        let mix = Mix::new(&[[x, y, 0.0], [-y, x, 0.0], [0.0; 3]], view.system);
        let turned = |change: Lanes| mix.of(change);
        let both = |hull: Hull, factor| [Span::of(&hull, 0, factor), Span::of(&hull, 1, factor)];
        let (du, dv) = (both(view.rises(0, turned), p), both(view.rises(1, turned), q));
        let ([fs, _], [ft, gt]) = if swapped { (dv, du) } else { (du, dv) };
        if ft.0 < MONOTONE * (x * column[0] + y * column[1]) {
            return None;
        }
        let per_ft = ft.dividing(-1.0);
        let (slope, minus_lambda) = (fs.times(per_ft).widened(SLACK), gt.times(per_ft));
        let of_both = |[f, g]: [Span; 2]| g.plus(minus_lambda.times(f));
        let uu = of_both(both(view.bends([0, 0], turned), p * (p - 1)));
        let twice_uv = of_both(both(view.bends([0, 1], turned), 2 * p * q));
        let vv = of_both(both(view.bends([1, 1], turned), q * (q - 1)));
        let (ss, tt) = if swapped { (vv, uu) } else { (uu, vv) };
        let bend = ss.plus(slope.times(twice_uv.plus(slope.times(tt))));
        let noise = view.margin * (1.0 + minus_lambda.1.max(-minus_lambda.0));
        let axes = if swapped { [1, 0] } else { [0, 1] };
        let fold = Self { view, mix, axes, slope, bend, noise };
        (BLUR * fold.least_bend().min(ft.0) > noise).then_some(fold)
    }

    /// Negative if Q may vanish.
    fn least_bend(&self) -> f64 {
        self.bend.0.max(-self.bend.1)
    }

    /// All zeros of the cell, if it has any and they are found.
    pub fn zeros(&self, cell: &Cell) -> Option<(Leaf, Option<Leaf>)> {
        let near = self.approach([0.5, 0.5, 0.0])?;
        let ((leaf, first), other) = match self.settle(near, cell) {
            Some(found) => (found, None),
            None => (self.settle(self.partner(near)?, cell)?, Some(near)),
        };
        let [s, t] = self.axes;
        let along = self.bend.dividing(-2.0 * first.rise).times(Span(1.0 - SLACK, 1.0 + SLACK));
        if along.leaves(first.at[s]) || along.times(self.slope).leaves(first.at[t]) {
            return Some((leaf, None));
        }
        other.is_none().then_some(())?;
        let (partner, second) = self.settle(self.partner(first)?, cell)?;
        (first.rise * second.rise < 0.0).then_some((leaf, Some(partner)))
    }

    /// The guess at a place, with the values of `G` and `f/fₜ`.
    fn look(&self, at: Site) -> (Guess, f64, f64) {
        let jet = self.view.degrees.jet(self.view.values, at);
        let [s, t] = self.axes.map(|axis| self.mix.of(jet[axis + 1]));
        let ([f, g, ..], per_ft) = (self.mix.of(jet[0]), 1.0 / t[0]);
        let (slope, offset) = (-s[0] * per_ft, f * per_ft);
        (Guess { at, rise: s[1] + slope * t[1], slope }, g - offset * t[1], offset)
    }

    /// Steps to the nearer root of the quadratic model, or to its vertex while it has none.
    fn approach(&self, mut at: Site) -> Option<Guess> {
        let ([s, t], bend) = (self.axes, 0.5 * (self.bend.0 + self.bend.1));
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

    fn partner(&self, Guess { mut at, rise, slope }: Guess) -> Option<Guess> {
        let step = -4.0 * rise / (self.bend.0 + self.bend.1);
        at[self.axes[0]] += step;
        at[self.axes[1]] += slope * step;
        self.approach(at)
    }

    /// The zero near a guess, if it is in the cell and clearly simple.
    fn settle(&self, guess: Guess, cell: &Cell) -> Option<(Leaf, Guess)> {
        guess.at.iter().all(|x| (-OVERHANG..=1.0 + OVERHANG).contains(x)).then_some(())?;
        let mut blur = [0.0; 3];
        blur[self.axes[0]] = self.noise / guess.rise.abs();
        blur[self.axes[1]] = blur[self.axes[0]] * (1.0 + guess.slope.abs());
        let leaf = polished(self.view, cell, guess.at, blur)?;
        let Leaf::Simple { at, .. } = leaf else { return None };
        let local = |k: usize| (at[k] - cell.lower[k]) / cell.width[k];
        let zero = self.look([local(0), local(1), 0.0]).0;
        let gap = zero.rise.abs() / self.bend.1.max(-self.bend.0);
        (self.noise < BLUR * gap * zero.rise.abs()).then_some((leaf, zero))
    }
}
