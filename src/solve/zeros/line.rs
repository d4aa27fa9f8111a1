//! The zeros of a system in one variable, as stretches, with multiple zeros polished.

use super::leaf::Leaf;
use super::system::System;
use crate::geometry::from_fn;
use crate::geometry::vector::{self, dot};
use crate::poly::bernstein::{Lanes, Net};
use crate::solve::bracket::bracketed_root;

/// A derivative that keeps this part of its size at a zero does not vanish there.
const STEADY: f64 = 0.25;
/// How far outside the unit interval a polished zero may fall by rounding.
const OVERHANG: f64 = 1e-9;

/// A connected set of zeros.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub ends: [f64; 2],
    /// Its most exact zero.
    pub at: f64,
    /// That zero's multiplicity, or 0 if it is not known.
    pub order: usize,
    /// Whether the system vanishes identically.
    pub solid: bool,
}

impl Stretch {
    pub const WHOLE: Self = Self { ends: [0.0, 1.0], at: 0.5, order: 0, solid: true };
}

/// Joins the leaves that touch. They come in increasing order.
pub(super) fn stretches<const N: usize>(system: &System<N>, leaves: &[Leaf<N>]) -> Vec<Stretch> {
    let mut joined: Vec<Stretch> = Vec::new();
    for leaf in leaves {
        let mut next = match *leaf {
            Leaf::Flat { region, .. } if region.width(0) == 1.0 => return vec![Stretch::WHOLE],
            Leaf::Flat { region, .. } => {
                let ends = [region.lower[0], region.upper[0]];
                Stretch { ends, at: ends[0], order: 0, solid: false }
            }
            Leaf::Simple { at, radius, .. } => {
                let ends = [at[0] - radius[0], at[0] + radius[0]].map(|end| end.clamp(0.0, 1.0));
                Stretch { ends, at: at[0], order: 1, solid: false }
            }
            Leaf::ZeroCurve(_) => continue,
        };
        while let Some(last) = joined.pop_if(|last| last.ends[1] >= next.ends[0]) {
            next.ends = [last.ends[0].min(next.ends[0]), last.ends[1].max(next.ends[1])];
            next.order = next.order.min(last.order);
        }
        joined.push(next);
    }
    joined
        .iter_mut()
        .filter(|stretch| stretch.order == 0)
        .for_each(|stretch| polish(system, stretch));
    joined
}

/// A zero of multiplicity k is a simple zero of derivative k − 1, and is found there in full.
fn polish<const N: usize>(system: &System<N>, stretch: &mut Stretch) {
    let [from, to] = stretch.ends;
    let bracket = [2.0 * from - to, 2.0 * to - from];
    let value = |net: &Net<Lanes, N>, x: f64| system.equations(net.jet_along(x).value);
    let [before, after] = bracket.map(|x| value(system.net, x));
    let direction = if vector::norm(before) > vector::norm(after) { before } else { after };
    stretch.at = 0.5 * (from + to);
    let mut net = system.net.clone();
    for order in 1..=net.degrees.0[0] {
        let height = |x: f64| dot(direction, value(&net, x));
        let [before, after] = bracket.map(height);
        if (before < 0.0) != (after < 0.0) {
            let root = bracketed_root(height, bracket[0], bracket[1]);
            let site = from_fn(|k| if k == 0 { root.clamp(0.0, 1.0) } else { 0.0 });
            let jet = system.net.jet(site);
            if (root - site[0]).abs() <= OVERHANG
                && system.residual(jet.value) <= system.allowance(site, &jet)
            {
                stretch.at = site[0];
                stretch.order = order;
            }
        } else if order > 1 && height(stretch.at).abs() > STEADY * before.abs().max(after.abs()) {
            break;
        }
        net = net.derivative(0);
    }
}
