//! The zeros of a system in one variable, as intervals, with multiple zeros polished.

use super::net::Net;
use super::subdivide::Leaf;
use super::system::System;
use crate::geometry::vector::{self, dot};

/// A derivative that keeps this part of its size at a zero does not vanish there.
const STEADY: f64 = 0.25;
/// How far outside the unit interval a polished zero may fall by rounding.
const OVERHANG: f64 = 1e-9;
const BISECTIONS: usize = 64;

/// A connected set of zeros.
#[derive(Clone, Copy, Debug)]
pub(super) struct Interval {
    pub ends: [f64; 2],
    /// Its most exact zero.
    pub at: f64,
    /// That zero's multiplicity, or 0 if it is not known.
    pub order: usize,
    /// Whether the system vanishes identically.
    pub solid: bool,
}

impl Interval {
    pub const WHOLE: Self = Self { ends: [0.0, 1.0], at: 0.5, order: 0, solid: true };
}

/// Joins the leaves that touch. They come in increasing order.
pub(super) fn intervals(system: &System, leaves: &[Leaf]) -> Vec<Interval> {
    let mut joined: Vec<Interval> = Vec::new();
    for leaf in leaves {
        let mut next = match *leaf {
            Leaf::Flat { cell, .. } if cell.width[0] == 1.0 => return vec![Interval::WHOLE],
            Leaf::Flat { cell, .. } => {
                let ends = [0.0, 1.0].map(|end| cell.site([end; 3])[0]);
                Interval { ends, at: ends[0], order: 0, solid: false }
            }
            Leaf::Simple { at: [at, ..], radius: [radius, ..], .. } => {
                let ends = [at - radius, at + radius].map(|end| end.clamp(0.0, 1.0));
                Interval { ends, at, order: 1, solid: false }
            }
            Leaf::Branch(_) => continue,
        };
        while let Some(last) = joined.pop_if(|last| last.ends[1] >= next.ends[0]) {
            next.ends = [last.ends[0].min(next.ends[0]), last.ends[1].max(next.ends[1])];
            next.order = next.order.min(last.order);
        }
        joined.push(next);
    }
    joined
        .iter_mut()
        .filter(|interval| interval.order == 0)
        .for_each(|interval| polish(system, interval));
    joined
}

/// A zero of multiplicity k is a simple zero of derivative k − 1, and is found there in full.
fn polish(system: &System, interval: &mut Interval) {
    let [from, to] = interval.ends;
    let bracket = [2.0 * from - to, 2.0 * to - from];
    let value = |net: &Net, x: f64| system.equations(net.jet([x, 0.0, 0.0])[0]);
    let [before, after] = bracket.map(|x| value(system.net, x));
    let direction = if vector::norm(before) > vector::norm(after) { before } else { after };
    interval.at = 0.5 * (from + to);
    let mut net = system.net.clone();
    for order in 1..=net.degrees.0[0] {
        let height = |x: f64| dot(direction, value(&net, x));
        let [before, after] = bracket.map(height);
        if (before < 0.0) != (after < 0.0) {
            let root = bisect(height, bracket);
            let site = [root.clamp(0.0, 1.0), 0.0, 0.0];
            let jet = system.net.jet(site);
            if (root - site[0]).abs() <= OVERHANG
                && system.residual(jet[0]) <= system.allowance(site, &jet)
            {
                (interval.at, interval.order) = (site[0], order);
            }
        } else if order > 1 && height(interval.at).abs() > STEADY * before.abs().max(after.abs()) {
            break;
        }
        net = net.derivative(0);
    }
}

/// Where a function changes sign between two ends.
pub(super) fn bisect(function: impl Fn(f64) -> f64, [mut from, mut to]: [f64; 2]) -> f64 {
    let negative = function(from) < 0.0;
    for _ in 0..BISECTIONS {
        let middle = 0.5 * (from + to);
        let value = function(middle);
        if value == 0.0 || middle == from || middle == to {
            return middle;
        }
        *if (value < 0.0) == negative { &mut from } else { &mut to } = middle;
    }
    0.5 * (from + to)
}
