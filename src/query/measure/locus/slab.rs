//! Boxes of local space, and the slabs that hold the zero set within them.

use std::array::from_fn;

use crate::geometry::{Bounds, Point, vector};

/// The points `centre + half ∘ d`, with each `d` in [−1, 1].
#[derive(Clone, Copy)]
pub(in crate::query::measure) struct Block {
    pub centre: Point,
    pub half: Point,
}

impl Block {
    /// A square or cube about the origin.
    pub fn cube(dimension: usize, half: f64) -> Self {
        Self { centre: [0.0; 3], half: from_fn(|k| if k < dimension { half } else { 0.0 }) }
    }

    pub fn from_bounds(bounds: &Bounds) -> Self {
        let half = vector::scale(vector::sub(bounds.upper, bounds.lower), 0.5);
        Self { centre: bounds.centre(), half }
    }

    pub fn bounds(&self) -> Bounds {
        let (centre, half) = (self.centre, self.half);
        Bounds { lower: vector::sub(centre, half), upper: vector::add(centre, half) }
    }

    pub fn radius(&self) -> f64 {
        vector::norm(self.half)
    }

    pub fn contains(&self, point: Point) -> bool {
        (0..3).all(|k| (point[k] - self.centre[k]).abs() <= self.half[k])
    }

    /// The halves along every axis that is not flat.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let half = vector::scale(self.half, 0.5);
        let distinct = move |bits: &usize| (0..3).all(|k| half[k] > 0.0 || bits >> k & 1 == 0);
        (0..8).filter(distinct).map(move |bits| {
            let side = |k: usize| if bits >> k & 1 == 0 { -half[k] } else { half[k] };
            Self { centre: vector::add(self.centre, from_fn(side)), half }
        })
    }
}

/// In a block, the function is within `slack` of `value + slope · d`.
#[derive(Clone, Copy, Default)]
pub(in crate::query::measure) struct Slab {
    pub value: f64,
    pub slope: Point,
    pub slack: f64,
}

impl Slab {
    /// Whether the block is proven to hold no zero.
    pub fn is_empty(&self) -> bool {
        self.value.abs() > self.slack + spread(self.slope)
    }

    /// The same slab with a slope of unit length, where it has one.
    pub fn normalized(self) -> Self {
        let length = vector::norm(self.slope);
        if length < f64::MIN_POSITIVE {
            return Self::default();
        }
        let slope = vector::scale(self.slope, 1.0 / length);
        Self { value: self.value / length, slope, slack: self.slack / length }
    }
}

fn spread(slope: Point) -> f64 {
    slope[0].abs() + slope[1].abs() + slope[2].abs()
}

/// A lower bound on `cost · d` over the part of a block within one or two slabs. Any multipliers
/// give one; the best make the cost vanish along as many axes as there are slabs.
pub(super) fn least(cost: Point, slabs: &[Slab]) -> f64 {
    let bound = |multipliers: &[(f64, &Slab)]| {
        let (rest, sum) = multipliers.iter().fold((cost, 0.0), |(rest, sum), (factor, slab)| {
            let gain = factor * slab.value - factor.abs() * slab.slack;
            (vector::step(rest, *factor, slab.slope), sum + gain)
        });
        Some(sum - spread(rest)).filter(|bound| bound.is_finite()).unwrap_or(f64::NEG_INFINITY)
    };
    let mut best = -spread(cost);
    for k in 0..3 {
        for slab in slabs {
            best = best.max(bound(&[(-cost[k] / slab.slope[k], slab)]));
        }
        if let [a, b] = slabs {
            let divisor = vector::cross(a.slope, b.slope)[k];
            let (first, second) =
                (vector::cross(b.slope, cost)[k], vector::cross(cost, a.slope)[k]);
            best = best.max(bound(&[(first / divisor, a), (second / divisor, b)]));
        }
    }
    best
}
