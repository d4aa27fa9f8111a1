//! The stepped and hand-written routines against the back end's plain ones.

use super::matrix::{Matrix, Vector};
use super::qr::{SteppedQr, solve_normal_direction, streamed_triangular_factor};
use super::specimens::*;
use super::square::solve;
use super::svd::{Bidiagonal, singular_values};
use super::symmetric::{Factored, cholesky};
use crate::control::Control;

fn upright_specimens() -> impl Iterator<Item = Specimen> {
    all_specimens().filter(|one| one.matrix.nrows() >= one.matrix.ncols())
}

#[test]
fn small_cholesky_matches_the_back_ends() {
    for order in (1..=41).chain([255, 257]) {
        let root = random(order, order, 1).normalize();
        let a = root.tr_mul(&root) + Matrix::identity(order, order);
        let right = random(order, 2, 2);
        let factored = Factored::new(&a, 0.0).unwrap().unwrap();

        let l = cholesky(a.clone()).unwrap().unwrap();
        assert_same(&factored.half_solve(&l * &right).unwrap(), &right, "L");
        let inverse = solve(a.clone(), Matrix::identity(order, order)).unwrap().unwrap();
        assert_same(&factored.inverse().unwrap(), &inverse, "inverse");
        let mut x = right.column(0).into_owned();
        factored.solve(x.as_mut_slice());
        assert_near(x.as_slice(), (inverse * right.column(0)).as_slice(), "solution");

        for bad in [-1.0, f64::NAN] {
            let mut indefinite = a.clone();
            indefinite[(order - 1, order - 1)] = bad;
            assert!(Factored::new(&indefinite, 0.0).unwrap().is_none());
        }
    }
}

#[test]
fn the_stepped_svd_matches_the_plain_one() {
    let control = Control::new();
    for Specimen { name, matrix, .. } in upright_specimens() {
        let form = Bidiagonal::new(matrix.clone(), &control).unwrap();
        let values = form.singular_values(&control).unwrap();
        assert_near(&values, &singular_values(matrix.clone()).unwrap(), &name);

        // In a plain specimen the gap at this rank is too small for the sweeps.
        let rank = values.iter().filter(|&&value| value > 0.51).count();
        let vectors = form.trailing_vectors(&values, rank, &control).unwrap();
        assert_orthonormal(&vectors, &name);
        if rank < values.len() {
            assert_near(&singular_values(&matrix * vectors).unwrap(), &values[rank..], &name);
        }
    }
}

#[test]
fn stepped_and_streamed_qr_multiply_back() {
    let control = Control::new();
    for Specimen { name, matrix, .. } in upright_specimens().chain(specimens((3000, 20))) {
        let qr = SteppedQr::new(matrix.clone(), &control).unwrap();
        let r = qr.lower_factor().unwrap().transpose();
        let mut product = r.resize_vertically(matrix.nrows(), 0.0);
        qr.multiply(&mut product, &control).unwrap();
        assert_same(&product, &matrix, &name);

        let fill = |rows: std::ops::Range<usize>, band: &mut Matrix| {
            band.rows_mut(0, rows.len()).copy_from(&matrix.rows_range(rows));
        };
        let streamed = streamed_triangular_factor(matrix.shape(), fill, &control).unwrap();
        assert_same(&streamed.tr_mul(&streamed), &matrix.tr_mul(&matrix), &name);
    }
}

#[test]
fn the_normal_direction_is_the_plain_solution_or_a_kernel_vector() {
    let r = (random(12, 12, 3) * 0.2 + Matrix::identity(12, 12) * 0.5).upper_triangle();
    let start = random(12, 1, 4);
    let plain = solve(r.tr_mul(&r), start.clone()).unwrap().unwrap();
    for scale in SCALES {
        let mut x = start.clone();
        solve_normal_direction(&(&r * scale), x.as_mut_slice()).unwrap();
        assert_same(&x, &(&plain / plain.amax()), "regular");
    }
    for pivot in [0.0, 1e-300] {
        let mut singular = r.clone();
        [3, 5, 8].into_iter().for_each(|j| singular[(j, j)] = pivot);
        let mut x = Vector::repeat(12, 1.0);
        solve_normal_direction(&singular, x.as_mut_slice()).unwrap();
        assert_eq!(x.amax(), 1.0);
        assert_near((singular * x).as_slice(), &[0.0; 12], "singular");
    }
}
