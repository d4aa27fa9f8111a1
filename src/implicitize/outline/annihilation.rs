//! Matrix annihilation (Yalcin, Unel and Wolovich, 2003): the equation is the combination of
//! monomials whose Fourier series along the curve is zero.

use num_complex::Complex64;

use crate::control::Control;
use crate::error::Result;
use crate::geometry::finite::all_finite;
use crate::geometry::{Bounds, Frame, Points, spread_direction, vector};
use crate::implicit::{Form, Implicit, Report};
use crate::linalg::{self, Matrix, Vector};
use crate::poly::trigonometric::Outline;
use crate::poly::{Polynomial, monomial};

/// The SVD cannot be cancelled, and from far fewer harmonics on the kernel is ambiguous anyway.
const MAX_HARMONICS: usize = 14;
/// A singular value below this fraction of the largest cannot be told from zero.
const NUMERICAL_ZERO: f64 = 1e-14;
/// Points along each side of the grid on which the result must have the outline's own sides.
const GRID: usize = 48;
/// So must pairs of points this far, in local units, to either side of the curve.
const ASTRIDE: f64 = 1e-5;
/// So must this many circles, each 1.4 times as wide as the last: out to a million local units. The
/// top degree is tiny, so its errors show only far away, as branches that the grid does not reach.
const CIRCLES: i32 = 42;

/// The annihilating polynomial of a determinant-form model.
pub(super) fn annihilate(reference: &Implicit, control: &Control) -> Result<Implicit> {
    let (Form::Fourier(form), Some(extent)) = (&reference.form, reference.extent) else {
        fail!(Internal, "annihilation needs an outline");
    };
    let harmonics = form.outline().descriptors().len();
    ensure!(
        harmonics <= MAX_HARMONICS,
        Ambiguous,
        "the annihilation kernel is ambiguous past {MAX_HARMONICS} harmonics; use the determinant method"
    );

    // The kernel, with the columns at unit length.
    let mut matrix = convolution_matrix(form.outline())?;
    let lengths: Vec<f64> =
        matrix.column_iter_mut().map(|mut column| column.normalize_mut()).collect();
    control.check()?;
    let (values, vectors) = linalg::right_singular_vectors(matrix.clone())?;
    let last = values.len() - 1;
    let rank = values.iter().filter(|&&value| value > NUMERICAL_ZERO * values[0]).count();
    let gap = values[last - 1] / values[last].max(f64::EPSILON * values[0]);
    let ambiguous = |finding: String| {
        error!(
            Ambiguous,
            "the annihilation kernel is ambiguous at {harmonics} harmonics ({finding}; \
             singular-value gap {gap:.1e}); use the determinant method"
        )
    };
    if rank < last {
        return Err(ambiguous(format!("its numerical dimension is {}", values.len() - rank)));
    }

    let kernel = refined_kernel(&matrix, &values, &vectors);

    // Of the kernel vector and its negative, take the one that has the outline's sides.
    let mut tests = grid_round(&extent);
    tests.extend(astride(form.outline(), &reference.frame));
    tests.extend(circles(&reference.frame));
    let grid = Points::new(&tests, 2)?;
    let expected = reference.sides(grid, control)?;
    let report = Report {
        rank: Some(last),
        kernel_dimension: Some(1),
        gap: Some(gap),
        ..Report::new("matrix annihilation")
    };
    let mut fewest_wrong = usize::MAX;
    for sign in [1.0, -1.0] {
        let coefficients = kernel
            .iter()
            .zip(&lengths)
            .map(|(entry, length)| sign * entry / length)
            .collect::<Vec<_>>();
        let polynomial = Polynomial::new(2, 2 * harmonics, coefficients)?;
        let mut model =
            Implicit::from_form(reference.frame, Form::Polynomial(polynomial), report.clone());
        model.extent = Some(extent);
        let sides = model.sides(grid, control)?;
        match sides.iter().zip(&expected).filter(|(side, expected)| *side * *expected < 0).count() {
            0 => return Ok(model),
            wrong => fewest_wrong = fewest_wrong.min(wrong),
        }
    }
    Err(ambiguous(format!(
        "its vector puts {fewest_wrong} of {} test points on the wrong side",
        grid.len()
    )))
}

/// The last right singular vector v of A, after one step of iterative refinement: less the part of
/// each other vᵢ that shows in its residual, `vᵢ·(A·vᵢ)ᵀ(A·v)/σᵢ²`. That removes the SVD's own
/// rounding, which differs between back ends.
fn refined_kernel(matrix: &Matrix, values: &[f64], vectors: &Matrix) -> Vector {
    let last = values.len() - 1;
    let residual = matrix * vectors.column(last);
    let mut kernel = vectors.column(last).into_owned();
    for (vector, value) in vectors.column_iter().zip(&values[..last]) {
        let share = (matrix * vector).dot(&residual) / (value * value);
        kernel.axpy(-share, &vector, 1.0);
    }
    kernel
}

/// One column per monomial of degree up to 2n: the real and imaginary parts of its Fourier series.
/// Negative frequencies are conjugates, and are left out.
fn convolution_matrix(outline: &Outline) -> Result<Matrix> {
    let rows = outline.descriptors();
    let harmonics = rows.len();
    let degree = 2 * rows.len();
    let coordinates = [0, 2].map(|at| {
        let positive = rows.iter().map(|row| 0.5 * Complex64::new(row[at], -row[at + 1]));
        let negative = positive.clone().rev().map(|term| term.conj());
        negative.chain([Complex64::ZERO]).chain(positive).collect::<Vec<_>>()
    });
    let exponents = monomial::exponents(2, degree);
    let mut matrix = linalg::zeros(2 * (harmonics * degree + 1), exponents.len())?;
    let mut series: Vec<Vec<Complex64>> = Vec::new();
    for (column, &(mut lower)) in exponents.iter().enumerate() {
        let terms = match lower.iter().position(|&power| power > 0) {
            None => vec![Complex64::ONE],
            Some(axis) => {
                lower[axis] -= 1;
                convolve(&series[monomial::index(2, lower)], &coordinates[axis])
            }
        };
        for (frequency, term) in terms[terms.len() / 2..].iter().enumerate() {
            matrix[(2 * frequency, column)] = term.re;
            matrix[(2 * frequency + 1, column)] = term.im;
        }
        series.push(terms);
    }
    Ok(matrix)
}

fn convolve(a: &[Complex64], b: &[Complex64]) -> Vec<Complex64> {
    let mut sums = vec![Complex64::ZERO; a.len() + b.len() - 1];
    for (shift, left) in a.iter().enumerate() {
        sums[shift..].iter_mut().zip(b).for_each(|(sum, right)| *sum += left * right);
    }
    sums
}

/// A grid over twice the extent, offset so that it does not follow a curve's symmetries.
fn grid_round(extent: &Bounds) -> Vec<f64> {
    let tick = |axis: usize, index: usize| {
        let along = 2.0 * (index as f64 + [0.382, 0.577][axis]) / GRID as f64 - 0.5;
        extent.lower[axis] + along * (extent.upper[axis] - extent.lower[axis])
    };
    (0..GRID * GRID).flat_map(|at| [tick(0, at % GRID), tick(1, at / GRID)]).collect()
}

fn astride<'a>(outline: &'a Outline, frame: &'a Frame) -> impl Iterator<Item = f64> + 'a {
    let count = 8 * GRID;
    (0..2 * count).flat_map(move |at| {
        let [point, [dx, dy, _]] =
            outline.derivatives(std::f64::consts::TAU * (at / 2) as f64 / count as f64);
        let across = vector::unit([-dy, dx, 0.0]).unwrap_or_default();
        let [x, y, _] = frame.to_world(vector::step(point, [ASTRIDE, -ASTRIDE][at % 2], across));
        [x, y]
    })
}

fn circles(frame: &Frame) -> impl Iterator<Item = f64> + '_ {
    let radii = (1..=CIRCLES).map(|step| 1.4f64.powi(step));
    let points = radii.flat_map(|radius| {
        (0..GRID).map(move |k| vector::scale(spread_direction(2, k, GRID), radius))
    });
    // The frame of a huge outline takes the widest circles past the doubles.
    let in_range = points.map(|local| frame.to_world(local)).filter(|point| all_finite(point));
    in_range.flat_map(|[x, y, _]| [x, y])
}
