//! The two back ends on the same matrices, in whatever the mathematics makes unique.

use super::identities::{ORDERS, mismatch};
use crate::linalg::backend::embedded::Embedded;
use crate::linalg::backend::lapack::Lapack;
use crate::linalg::backend::seam::{Routines, SingularVectors};
use crate::linalg::matrix::{Matrix, Op};
use crate::linalg::specimens::*;

/// The value of an expression with each back end in turn, since a thread may hold only one.
macro_rules! on_both {
    (|$routines:ident| $value:expr) => {{
        let with_lapack = {
            let $routines = Lapack::open().unwrap();
            $value
        };
        let $routines = Embedded::open().unwrap();
        (with_lapack, $value)
    }};
}

/// QR leaves the sign of each row of R open.
fn with_positive_diagonal(mut r: Matrix) -> Matrix {
    for (k, mut row) in r.row_iter_mut().enumerate() {
        row *= row[k].signum();
    }
    r
}

#[test]
fn products_and_singular_values_agree() {
    for Specimen { name, matrix, .. } in all_specimens() {
        let (rows, columns) = matrix.shape();
        for scale in SCALES {
            let scaled = &matrix * scale;
            let (lapack, embedded) = on_both!(|routines| {
                let mut gram = Matrix::zeros(columns, columns);
                routines.multiply((&scaled, Op::Transposed), (&matrix, Op::Plain), &mut gram);
                gram / scale
            });
            assert_same(&lapack, &embedded, &name);

            let (lapack, embedded) = on_both!(|routines| {
                divided(&routines.svd(scaled.clone(), SingularVectors::None).unwrap().values, scale)
            });
            assert_eq!(lapack.len(), rows.min(columns));
            assert_near(&lapack, &embedded, &name);
        }
    }
}

#[test]
fn kernels_of_deficient_matrices_agree() {
    for Specimen { name, matrix, singular_values } in all_specimens() {
        if singular_values.iter().any(|&value| value != 0.0 && value != 1.0) {
            continue;
        }
        let rank = singular_values.iter().filter(|&&value| value == 1.0).count();
        for scale in SCALES {
            let (lapack, embedded) = on_both!(|routines| {
                let vt = routines.svd(&matrix * scale, SingularVectors::Full).unwrap().vt;
                let basis = vt.rows_range(rank..);
                basis.tr_mul(&basis)
            });
            assert_same(&lapack, &embedded, &name);
        }
    }
}

#[test]
fn symmetric_eigenvalues_agree() {
    for Specimen { name, matrix, .. } in ORDERS.into_iter().flat_map(|n| specimens((n, n))) {
        for scale in SCALES {
            let symmetric = matrix.symmetric_part() * scale;
            let (lapack, embedded) = on_both!(|routines| {
                divided(&routines.symmetric_eigen(symmetric.clone()).unwrap().0, scale)
            });
            assert_near(&lapack, &embedded, &name);
        }
    }
}

#[test]
fn factors_and_solutions_of_regular_matrices_agree() {
    for order in ORDERS {
        let regular = &specimens((order, order))[0].matrix;
        let right = regular * random(order, 2, 1);
        for scale in SCALES {
            let a = regular * scale;
            let gram = regular.tr_mul(&a);
            let (lapack, embedded) = on_both!(|routines| {
                let solution = routines.solve(a.clone(), &right * scale).unwrap().unwrap();
                let r = with_positive_diagonal(routines.triangular_factor(a.clone()).unwrap());
                let l = routines.cholesky(gram.clone()).unwrap().unwrap();
                [solution, r / scale, l / scale.sqrt()]
            });
            for (k, name) in ["LU", "QR", "Cholesky"].into_iter().enumerate() {
                assert_same(&lapack[k], &embedded[k], name);
            }
        }
    }
}

#[test]
fn pivots_agree() {
    for (order, rank) in [(9, 4), (70, 70), (200, 140)] {
        let root = random(order, rank, 2);
        let gram = &root * root.transpose();
        let (lapack, embedded) =
            on_both!(|routines| routines.cholesky_pivots(gram.clone(), 1e-10).unwrap());
        assert_eq!(lapack, embedded);
    }
}

#[test]
fn eigenvalues_of_random_pencils_agree() {
    for order in ORDERS {
        let a = random(order, order, 3);
        let b = random(order, order, 4);
        let (lapack, embedded) =
            on_both!(|routines| routines.generalized_eigenvalues(a.clone(), b.clone()).unwrap());
        let miss = mismatch(embedded, &lapack);
        assert!(miss < 1e-11, "order {order}: {miss:e}");
    }
}
