//! The slab between two parallel planes that holds the zero set within a box, and the least height
//! of a point in it.
//!
//! The box is `d ∈ [−1, 1]³`. A zero has `|value + slope·d| ≤ slack`, so for any multiplier m,
//! `cost·d ≥ m·value − |m|·slack − ‖cost + m·slope‖₁` (weak duality of linear programs).

use crate::geometry::{Point, vector};

/// In a box, the function is within `slack` of `value + slope · d`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Slab {
    pub value: f64,
    pub slope: Point,
    pub slack: f64,
}

impl Slab {
    /// Whether the box is proven to hold no zero.
    pub fn is_empty(&self) -> bool {
        self.value.abs() > self.slack + one_norm(self.slope)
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

fn one_norm(vector: Point) -> f64 {
    vector[0].abs() + vector[1].abs() + vector[2].abs()
}

/// A lower bound on `cost · d` over the part of a box within one or two slabs. The best multipliers
/// make the cost vanish along as many axes as there are slabs.
pub(super) fn least(cost: Point, slabs: &[Slab]) -> f64 {
    let bound = |multipliers: &[(f64, &Slab)]| {
        let mut rest = cost;
        let mut gain = 0.0;
        for &(multiplier, slab) in multipliers {
            rest = vector::step(rest, multiplier, slab.slope);
            gain += multiplier * slab.value - multiplier.abs() * slab.slack;
        }
        let bound = gain - one_norm(rest);
        if bound.is_finite() { bound } else { f64::NEG_INFINITY }
    };
    let mut best = -one_norm(cost);
    for k in 0..3 {
        for slab in slabs {
            best = best.max(bound(&[(-cost[k] / slab.slope[k], slab)]));
        }
        if let [a, b] = slabs {
            // Cramer's rule on the two axes other than k.
            let determinant = vector::cross(a.slope, b.slope)[k];
            let of_a = vector::cross(b.slope, cost)[k] / determinant;
            let of_b = vector::cross(cost, a.slope)[k] / determinant;
            best = best.max(bound(&[(of_a, a), (of_b, b)]));
        }
    }
    best
}
