//! Gauss–Legendre quadrature.
//!
//! The abscissas of order n are the roots of the Legendre polynomial Pₙ, found by Newton's method
//! from `cos(π(k + ¾)/(n + ½))`. On [−1, 1] their weights are `2 / ((1 − x²)·Pₙ′(x)²)`.

use std::f64::consts::PI;

/// The first guess has two digits, and each step doubles them.
const NEWTON_STEPS: usize = 6;

/// The abscissas and weights of the rule on [0, 1], which is exact up to degree `2·order − 1`.
pub(crate) fn gauss(order: usize) -> Vec<(f64, f64)> {
    let node = |k: usize| {
        let mut x = (PI * (k as f64 + 0.75) / (order as f64 + 0.5)).cos();
        for _ in 0..NEWTON_STEPS {
            let (value, slope) = legendre(order, x);
            x -= value / slope;
        }
        let (_, slope) = legendre(order, x);
        (0.5 - 0.5 * x, 1.0 / ((1.0 - x * x) * slope * slope))
    };
    (0..order).map(node).collect()
}

/// Pₙ and its derivative, by Bonnet's recursion.
fn legendre(order: usize, x: f64) -> (f64, f64) {
    let mut lower = 1.0;
    let mut value = x;
    for k in (1..order).map(|k| k as f64) {
        let higher = ((2.0 * k + 1.0) * x * value - k * lower) / (k + 1.0);
        lower = value;
        value = higher;
    }
    (value, order as f64 * (x * value - lower) / (x * x - 1.0))
}
