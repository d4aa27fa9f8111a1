use zerolocus::KernelVectorMethod::{Akv, InverseIteration};
use zerolocus::{KernelVector, KernelVectorMethod, KernelVectorOptions};

use super::*;
use crate::common::assert_near;

/// Also checks the length and the reported residual against the matrix itself.
fn iterate(matrix: &Matrix, method: KernelVectorMethod) -> KernelVector {
    let mut options = KernelVectorOptions::default();
    options.method = method;
    let found = KernelVector::new(view(matrix), &options, &CONTROL).unwrap();
    let vector = Matrix::from_column_slice(matrix.ncols(), 1, &found.vector);
    assert_near(vector.norm(), 1.0, 1e-14);
    assert_near(found.residual * matrix.norm(), (matrix * vector).norm(), 1e-14 * matrix.norm());
    found
}

#[test]
fn both_iterations_reach_the_kernel() {
    for (rows, columns, rank) in [(20, 20, 19), (400, 12, 9), (5, 30, 5), (6, 6, 1), (1, 2, 1)] {
        let (matrix, _) = planted(rows, columns, &graded(rank, 0.2), 4);
        let (inverse, akv) = (iterate(&matrix, InverseIteration), iterate(&matrix, Akv));
        assert!(inverse.converged && akv.converged, "{inverse:?} {akv:?}");
        assert!(inverse.iterations <= 2 && akv.residual <= 1e-12);
    }
}

#[test]
fn only_inverse_iteration_copes_with_poor_conditioning() {
    let (matrix, _) = planted(20, 20, &graded(19, 1e-6), 4);
    assert!(iterate(&matrix, InverseIteration).converged);
    let akv = iterate(&matrix, Akv);
    assert_eq!((akv.converged, akv.iterations), (false, 10_000));
}

#[test]
fn without_a_kernel_the_vector_is_the_least_singular_one() {
    let (matrix, right) = planted(9, 3, &[1.0, 0.6, 0.1], 8);
    for method in [InverseIteration, Akv] {
        let found = iterate(&matrix, method);
        assert!(!found.converged);
        assert_near(right.column(2).dot(&nalgebra::DVector::from(found.vector)).abs(), 1.0, 1e-12);
    }
}

#[test]
fn exact_zeros_do_no_harm() {
    let shift = Matrix::from_fn(70, 70, |i, j| f64::from(j == i + 1));
    for method in [InverseIteration, Akv] {
        assert!(iterate(&Matrix::zeros(3, 3), method).converged);
        assert!(!iterate(&Matrix::identity(3, 3), method).converged);
        assert_near(iterate(&shift, method).vector[0], 1.0, 1e-12);
    }
}
