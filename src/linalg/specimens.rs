//! Matrices for tests, with known singular values.

use super::matrix::Matrix;

/// What a backward stable routine may miss by, relative to the norm, at the sizes tested.
pub(super) const ROUNDING: f64 = 2e-13;
/// Squares of the outer two underflow and overflow.
pub(super) const SCALES: [f64; 3] = [1.0, 1e-200, 1e200];
/// Either side of the block sizes, and of the orders at which faer changes method.
pub(super) const SHAPES: [(usize, usize); 11] = [
    (1, 1),
    (1, 5),
    (5, 1),
    (2, 2),
    (3, 20),
    (9, 9),
    (33, 33),
    (200, 17),
    (40, 75),
    (90, 70),
    (135, 135),
];

pub(super) fn random(rows: usize, columns: usize, seed: u64) -> Matrix {
    let mut generator = fastrand::Rng::with_seed(seed);
    Matrix::from_fn(rows, columns, |_, _| generator.f64() - 0.5)
}

/// Orthonormal columns, from nalgebra's QR.
pub(super) fn orthonormal(rows: usize, columns: usize, seed: u64) -> Matrix {
    random(rows, columns, seed).qr().q()
}

pub(super) fn diagonal(values: &[f64]) -> Matrix {
    Matrix::from_partial_diagonal(values.len(), values.len(), values)
}

pub(super) struct Specimen {
    pub name: String,
    /// Its norm is at most one.
    pub matrix: Matrix,
    pub singular_values: Vec<f64>,
}

/// Well-conditioned, graded, rank-deficient, sparse and zero matrices of one shape.
pub(super) fn specimens((rows, columns): (usize, usize)) -> Vec<Specimen> {
    let count = rows.min(columns);
    let u = orthonormal(rows, count, 1);
    let v = orthonormal(columns, count, 2);
    let spectrum = |value: fn(f64) -> f64| (0..count).map(move |k| value(k as f64 / count as f64));
    let specimen = |kind, matrix, singular_values| Specimen {
        name: format!("{kind} {rows}×{columns}"),
        matrix,
        singular_values,
    };
    let dense =
        |kind, values: Vec<f64>| specimen(kind, &u * diagonal(&values) * v.transpose(), values);
    let first_only: Vec<f64> = spectrum(|x| f64::from(x == 0.0)).collect();
    let halved: Vec<f64> = spectrum(|x| f64::from(x < 0.5)).collect();
    let constant = ((rows * columns) as f64).sqrt().recip();
    vec![
        dense("plain", spectrum(|x| 1.0 - 0.9 * x).collect()),
        dense("graded", spectrum(|x| 1e-18f64.powf(x)).collect()),
        dense("deficient", halved.clone()),
        specimen("constant", Matrix::repeat(rows, columns, constant), first_only),
        specimen("diagonal", Matrix::from_partial_diagonal(rows, columns, &halved), halved),
        specimen("zero", Matrix::zeros(rows, columns), vec![0.0; count]),
    ]
}

/// Every specimen of [`SHAPES`].
pub(super) fn all_specimens() -> impl Iterator<Item = Specimen> {
    SHAPES.into_iter().flat_map(specimens)
}

#[track_caller]
pub(super) fn assert_near(got: &[f64], expected: &[f64], name: &str) {
    assert_eq!(got.len(), expected.len(), "{name}");
    for (got, expected) in got.iter().zip(expected) {
        assert!((got - expected).abs() <= ROUNDING, "{name}: {got:e} for {expected:e}");
    }
}

#[track_caller]
pub(super) fn assert_same(got: &Matrix, expected: &Matrix, name: &str) {
    assert_eq!(got.shape(), expected.shape(), "{name}");
    assert_near(got.as_slice(), expected.as_slice(), name);
}

#[track_caller]
pub(super) fn assert_orthonormal(columns: &Matrix, name: &str) {
    assert_same(
        &columns.tr_mul(columns),
        &Matrix::identity(columns.ncols(), columns.ncols()),
        name,
    );
}

pub(super) fn divided(values: &[f64], scale: f64) -> Vec<f64> {
    values.iter().map(|value| value / scale).collect()
}
