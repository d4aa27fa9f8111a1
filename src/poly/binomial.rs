//! Binomial coefficients.

/// Row `n` of Pascal's triangle.
pub(crate) fn binomials(n: usize) -> Vec<f64> {
    let mut row = vec![1.0; n + 1];
    for k in 1..=n / 2 {
        row[k] = row[k - 1] * (n + 1 - k) as f64 / k as f64;
        row[n - k] = row[k];
    }
    row
}

/// The same row as an array of `LENGTH = n + 1` entries, for a constant.
pub(crate) const fn binomial_row<const LENGTH: usize>() -> [f64; LENGTH] {
    let mut row = [1.0; LENGTH];
    let mut k = 1;
    while k < LENGTH {
        row[k] = row[k - 1] * (LENGTH - k) as f64 / k as f64;
        k += 1;
    }
    row
}
