use num_complex::Complex64;

use crate::linalg::backend::seam::{BidiagonalSteps, Routines, SingularVectors};
use crate::linalg::matrix::{Matrix, Op, Submatrix, is_finite, upper_triangle};
use crate::linalg::specimens::*;

macro_rules! on_each_backend {
    ($($check:ident),+ $(,)?) => {$(
        mod $check {
            use crate::linalg::backend::{self, Routines};

            #[test]
            fn embedded() {
                super::$check(&backend::embedded::Embedded::open().unwrap());
            }

            #[cfg(lapack)]
            #[test]
            fn lapack() {
                super::$check(&backend::lapack::Lapack::open().unwrap());
            }
        }
    )+};
}

on_each_backend!(
    products_match_plain_loops,
    solutions_satisfy_their_systems,
    cholesky_multiplies_back,
    pivots_reveal_the_rank,
    symmetric_eigenpairs_multiply_back,
    the_svd_multiplies_back,
    qr_multiplies_back,
    a_tall_matrix_keeps_its_small_singular_value,
    folding_keeps_the_gram_matrix,
    bidiagonal_steps_keep_the_singular_values,
    pencils_have_their_planted_eigenvalues,
    rank_deficient_pencils_are_singular_at_each_eigenvalue,
);

pub(super) const ORDERS: [usize; 7] = [1, 2, 5, 32, 33, 70, 135];

/// The lower triangle alone counts.
fn spoil_upper_triangle(mut matrix: Matrix) -> Matrix {
    matrix.fill_upper_triangle(7.0, 1);
    matrix
}

fn singular_values(routines: &impl Routines, matrix: Matrix) -> Vec<f64> {
    routines.svd(matrix, SingularVectors::None).unwrap().values
}

fn products_match_plain_loops(routines: &impl Routines) {
    for (rows, columns) in SHAPES {
        let a = random(rows, 37, 1);
        let b = random(37, columns, 2);
        let expected = Matrix::from_fn(rows, columns, |i, j| a.row(i).tr_dot(&b.column(j)));
        for left in [(&a, Op::Plain), (&a.transpose(), Op::Transposed)] {
            for right in [(&b, Op::Plain), (&b.transpose(), Op::Transposed)] {
                let mut product = Matrix::repeat(rows, columns, f64::NAN);
                routines.multiply(left, right, &mut product);
                assert_same(&product, &expected, "product");
            }
        }
    }
}

fn solutions_satisfy_their_systems(routines: &impl Routines) {
    for order in ORDERS {
        let a = &specimens((order, order))[0].matrix;
        let x = random(order, 3, 3);
        for scale in SCALES {
            let found = routines.solve(a * scale, a * &x * scale).unwrap().unwrap();
            assert_same(&found, &x, "LU");
        }
        let mut singular = a.clone();
        singular.column_mut(order / 2).fill(0.0);
        assert!(routines.solve(singular, x.clone()).unwrap().filter(is_finite).is_none());

        let larger = random(order + 2, order + 2, 4) + Matrix::identity(order + 2, order + 2) * 4.0;
        let mut right = larger.view((0, 0), (order, order)).lower_triangle() * &x;
        routines.solve_lower(&larger, &mut right);
        assert_same(&right, &x, "triangular");
    }
}

fn cholesky_multiplies_back(routines: &impl Routines) {
    for order in ORDERS {
        let root = &specimens((order, order))[0].matrix;
        let a = root.tr_mul(root);
        // Grading rows and columns alike changes nothing but exponents.
        let grades: Vec<f64> = (0..order).map(|k| 0.5f64.powi(k as i32)).collect();
        for scale in SCALES {
            let graded = diagonal(&grades) * &a * diagonal(&grades) * scale;
            let factor = routines.cholesky(spoil_upper_triangle(graded)).unwrap().unwrap();
            let l = factor.map_with_location(|i, _, entry| entry / grades[i] / scale.sqrt());
            assert_eq!(l, l.lower_triangle());
            assert_same(&(&l * l.transpose()), &a, "Cholesky");
        }
        let mut indefinite = a;
        indefinite[(order - 1, order - 1)] = -1e-9;
        assert!(routines.cholesky(indefinite).unwrap().is_none());
        assert!(routines.cholesky(Matrix::zeros(order, order)).unwrap().is_none());
    }
}

fn pivots_reveal_the_rank(routines: &impl Routines) {
    for (order, rank) in [(1, 1), (4, 0), (9, 4), (70, 70), (200, 140)] {
        let root = random(order, rank, 5);
        let gram = &root * root.transpose();
        for scale in SCALES {
            let lower = spoil_upper_triangle(&gram * scale);
            let pivots = routines.cholesky_pivots(lower, 1e-10 * scale).unwrap();
            assert_eq!(pivots.len(), rank);
            // Each pivot has the largest diagonal entry of the Schur complement before it.
            let mut rest = gram.clone();
            for p in pivots {
                assert!(rest[(p, p)] >= rest.diagonal().max() - 1e-10);
                rest -= rest.column(p) * rest.row(p) / rest[(p, p)];
            }
        }
    }
}

fn symmetric_eigenpairs_multiply_back(routines: &impl Routines) {
    for order in ORDERS {
        let q = orthonormal(order, order, 6);
        for Specimen { name, singular_values: mut planted, .. } in specimens((order, order)) {
            planted.iter_mut().step_by(2).for_each(|value| *value = -*value);
            planted.sort_by(f64::total_cmp);
            let a = &q * diagonal(&planted) * q.transpose();
            for scale in SCALES {
                let (values, vectors) =
                    routines.symmetric_eigen(spoil_upper_triangle(&a * scale)).unwrap();
                assert_near(&divided(&values, scale), &planted, &name);
                assert_orthonormal(&vectors, &name);
                assert_same(&(&a * &vectors), &(&vectors * diagonal(&planted)), &name);
            }
        }
    }
}

fn the_svd_multiplies_back(routines: &impl Routines) {
    let choices = [SingularVectors::Full, SingularVectors::Thin, SingularVectors::None];
    for Specimen { name, matrix, singular_values: planted } in all_specimens() {
        for (scale, wanted) in SCALES.into_iter().flat_map(|scale| choices.map(|c| (scale, c))) {
            let svd = routines.svd(&matrix * scale, wanted).unwrap();
            assert_near(&divided(&svd.values, scale), &planted, &name);
            assert_eq!((svd.u.ncols(), svd.vt.nrows()), wanted.counts(matrix.shape()));
            if wanted != SingularVectors::None {
                assert_orthonormal(&svd.u, &name);
                assert_orthonormal(&svd.vt.transpose(), &name);
                let sigma = Matrix::from_partial_diagonal(svd.u.ncols(), svd.vt.nrows(), &planted);
                assert_same(&(svd.u * sigma * svd.vt), &matrix, &name);
            }
        }
    }
}

fn qr_multiplies_back(routines: &impl Routines) {
    for Specimen { name, matrix, .. } in all_specimens() {
        let (rows, columns) = matrix.shape();
        let count = rows.min(columns);
        for scale in SCALES {
            let mut packed = &matrix * scale;
            let mut tau = vec![0.0; count];
            routines.factor_qr(Submatrix::whole(&mut packed), &mut tau).unwrap();
            let r = upper_triangle(&packed).unwrap() / scale;
            let mut reflect = |op, mut target: Matrix| {
                let stored = Submatrix::below(0, &mut packed.as_mut_slice()[..rows * count], rows);
                routines.reflect(op, stored, &tau, Submatrix::whole(&mut target)).unwrap();
                target
            };
            let padded = r.resize_vertically(rows, 0.0);
            assert_same(&reflect(Op::Transposed, matrix.clone()), &padded, &name);
            assert_same(&reflect(Op::Plain, padded), &matrix, &name);
            assert_orthonormal(&reflect(Op::Plain, Matrix::identity(rows, count)), &name);

            let alone = routines.triangular_factor(&matrix * scale).unwrap() / scale;
            assert_eq!(alone, alone.upper_triangle());
            assert_same(&alone.tr_mul(&alone), &matrix.tr_mul(&matrix), &name);
        }
    }
}

/// faer's own QR takes a remainder under 16·rows·ε, here 7e-10, for zero.
fn a_tall_matrix_keeps_its_small_singular_value(routines: &impl Routines) {
    let planted = [1.0, 0.5, 1e-11];
    let matrix = orthonormal(200_000, 3, 7) * diagonal(&planted) * orthonormal(3, 3, 8);
    let factor = routines.triangular_factor(matrix.clone()).unwrap();
    assert_near(&singular_values(routines, factor), &planted, "through QR");
    assert_near(&singular_values(routines, matrix), &planted, "directly");
}

fn folding_keeps_the_gram_matrix(routines: &impl Routines) {
    for Specimen { name, matrix, singular_values: mut planted } in all_specimens() {
        let (rows, columns) = matrix.shape();
        planted.resize(columns, 0.0);
        for scale in SCALES {
            let mut factor = Matrix::zeros(columns, columns);
            for start in (0..rows).step_by(50) {
                let height = (rows - start).min(50);
                let mut band = (matrix.rows(start, height) * scale).resize_vertically(50, f64::NAN);
                routines.fold(&mut factor, Submatrix::whole(&mut band).first_rows(height)).unwrap();
            }
            factor /= scale;
            assert_eq!(factor, factor.upper_triangle());
            assert_same(&factor.tr_mul(&factor), &matrix.tr_mul(&matrix), &name);
            assert_near(&singular_values(routines, factor), &planted, &name);
        }
    }
}

fn bidiagonal_steps_keep_the_singular_values(routines: &impl Routines) {
    let upright = all_specimens().filter(|one| one.matrix.nrows() >= one.matrix.ncols());
    for Specimen { name, mut matrix, singular_values: planted } in upright {
        let (rows, columns) = matrix.shape();
        let [mut d, mut e, mut tau_q, mut tau_p] = [(); 4].map(|()| vec![0.0; columns]);
        for start in (0..columns).step_by(7) {
            let [diagonal, above, tau_q, tau_p] = [&mut d, &mut e, &mut tau_q, &mut tau_p]
                .map(|entries| &mut entries[start..columns.min(start + 7)]);
            let rest = Submatrix::below(start, &mut matrix.as_mut_slice()[start * rows..], rows);
            routines
                .bidiagonalize(rest, BidiagonalSteps { diagonal, above, tau_q, tau_p })
                .unwrap();
        }
        let mut b = diagonal(&d);
        b.columns_range_mut(1..).set_partial_diagonal(e.iter().copied());
        assert_near(&singular_values(routines, b), &planted, &name);
        if let Some(values) = routines.bidiagonal_values(&d, &e).unwrap() {
            assert_near(&values, &planted, &name);
        }
    }
}

/// The sine of the angle between two eigenvalues, which treats infinity like any other.
fn chordal_distance(x: (Complex64, f64), y: (Complex64, f64)) -> f64 {
    let length = |(alpha, beta): (Complex64, f64)| alpha.norm().hypot(beta);
    (x.0 * y.1 - y.0 * x.1).norm() / (length(x) * length(y))
}

/// Pairs off the two lists, and returns the largest distance within a pair.
pub(super) fn mismatch(mut found: Vec<(Complex64, f64)>, expected: &[(Complex64, f64)]) -> f64 {
    assert_eq!(found.len(), expected.len());
    let mut largest: f64 = 0.0;
    for &wanted in expected {
        found.sort_by(|&x, &y| chordal_distance(y, wanted).total_cmp(&chordal_distance(x, wanted)));
        let distance = chordal_distance(found.pop().unwrap(), wanted);
        assert!(!distance.is_nan());
        largest = largest.max(distance);
    }
    largest
}

/// Complex pairs, and real, zero and infinite eigenvalues, hidden by well-conditioned factors.
fn pencils_have_their_planted_eigenvalues(routines: &impl Routines) {
    for order in ORDERS {
        let mut a = diagonal(random(order, 1, 9).as_slice());
        let mut b = Matrix::identity(order, order);
        let mut planted: Vec<_> = a.diagonal().iter().map(|&x| (Complex64::from(x), 1.0)).collect();
        for k in (1..order).step_by(5) {
            let alpha = Complex64::new(a[(k, k)], 1.0 + a[(k - 1, k - 1)]);
            let block = [alpha.re, alpha.im, -alpha.im, alpha.re];
            a.view_mut((k - 1, k - 1), (2, 2)).copy_from_slice(&block);
            planted[k - 1].0 = alpha;
            planted[k].0 = alpha.conj();
        }
        for k in (3..order).step_by(5) {
            a[(k - 1, k - 1)] = 0.0;
            planted[k - 1].0 = Complex64::ZERO;
            b[(k, k)] = 0.0;
            planted[k].1 = 0.0;
        }
        let left = &specimens((order, order))[0].matrix;
        let right = orthonormal(order, order, 10);
        for (a_scale, b_scale) in [(1.0, 1.0), (1e-200, 1e-200), (1e200, 1e-100)] {
            let found = routines.generalized_eigenvalues(
                left * &a * &right * a_scale,
                left * &b * &right * b_scale,
            );
            let unscaled = |(alpha, beta): (Complex64, f64)| (alpha / a_scale, beta / b_scale);
            let miss = mismatch(found.unwrap().into_iter().map(unscaled).collect(), &planted);
            assert!(miss < 1e-11, "order {order} at {a_scale:e}: {miss:e}");
        }
    }
}

/// Their eigenvalues can be too ill-conditioned to compare, but `β·a − α·b` must be singular.
fn rank_deficient_pencils_are_singular_at_each_eigenvalue(routines: &impl Routines) {
    let mut stalls = 0;
    for order in [2, 3, 7, 36] {
        let mut matrices: Vec<_> =
            specimens((order, order)).into_iter().map(|one| one.matrix).collect();
        // A cyclic shift stalls ordinary shifts, and the other one is a Jordan block.
        matrices.push(Matrix::from_fn(order, order, |i, j| f64::from((j + 1) % order == i)));
        matrices.push(Matrix::from_fn(order, order, |i, j| f64::from(i + 1 == j)));
        matrices.push(Matrix::identity(order, order));
        for (a, b) in matrices.iter().flat_map(|a| matrices.iter().map(move |b| (a, b))) {
            let Ok(pairs) = routines.generalized_eigenvalues(a.clone(), b.clone()) else {
                stalls += 1;
                continue;
            };
            assert_eq!(pairs.len(), order);
            for (alpha, beta) in pairs.into_iter().step_by(order.div_ceil(7)) {
                // The complex matrix X + iY has the singular values of [X −Y; Y X].
                let real = a * beta - b * alpha.re;
                let mut doubled = Matrix::identity(2, 2).kronecker(&real);
                doubled +=
                    Matrix::from_row_slice(2, 2, &[0.0, 1.0, -1.0, 0.0]).kronecker(b) * alpha.im;
                let least = singular_values(routines, doubled)[2 * order - 1];
                assert!(least <= ROUNDING * alpha.norm().hypot(beta), "order {order}: {least:e}");
            }
        }
    }
    // LAPACK's QZ itself gives up on a few, and says so.
    assert!(stalls <= 4, "{stalls} of 324 did not converge");
}
