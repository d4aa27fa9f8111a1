//! Gauss–Legendre quadrature.

/// The abscissas and weights of the Gauss–Legendre rule on [0, 1].
pub(crate) fn gauss(order: usize) -> Vec<(f64, f64)> {
    let n = order as f64;
    let legendre = |x: f64| {
        let (lower, value) = (1..order).map(|k| k as f64).fold((1.0, x), |(lower, value), k| {
            (value, ((2.0 * k + 1.0) * x * value - k * lower) / (k + 1.0))
        });
        (value, n * (x * value - lower) / (x * x - 1.0))
    };
    let node = |k: usize| {
        let guess = (std::f64::consts::PI * (k as f64 + 0.75) / (n + 0.5)).cos();
        let x = (0..6).fold(guess, |x, _| x - legendre(x).0 / legendre(x).1);
        (0.5 - 0.5 * x, 1.0 / ((1.0 - x * x) * legendre(x).1.powi(2)))
    };
    (0..order).map(node).collect()
}
