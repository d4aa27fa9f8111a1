use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use zerolocus::KernelBasis::{Echelon, Exact, Orthonormal};
use zerolocus::{Control, ErrorKind};

use super::*;
use crate::common::{assert_fails, assert_near};

#[track_caller]
fn assert_orthonormal(basis: &Matrix) {
    let size = basis.ncols();
    assert!(
        (basis.tr_mul(basis) - Matrix::identity(size, size)).norm() < 1e-13 * size.max(1) as f64
    );
}

#[test]
fn planted_ranks_of_every_shape() {
    let shapes = [
        (1, 1, 1),
        (1, 9, 1),
        (9, 1, 1),
        (18, 18, 17),
        (40, 40, 40),
        (33, 33, 1),
        (110, 97, 90),
        (3000, 35, 34),
        (300, 70, 20),
        (70, 150, 70),
        (99, 100, 60),
    ];
    for (rows, columns, rank) in shapes {
        let values = graded(rank, 1e-6);
        let (matrix, _) = planted(rows, columns, &values, rows as u64);
        let found = kernel(&matrix, Orthonormal);
        assert_eq!((found.rank(), found.nullity()), (rank, columns - rank), "{rows}×{columns}");
        assert!(found.gap() > 1e8);
        let computed = found.singular_values().unwrap();
        assert_eq!(computed.len(), rows.min(columns));
        computed.iter().zip(&values).for_each(|(&got, &value)| assert_near(got, value, 1e-14));
        assert_orthonormal(&vectors(&found));
        assert!(
            (&matrix * vectors(&found)).iter().all(|entry| entry.abs() < 2e-15),
            "{rows}×{columns}"
        );
    }
}

#[test]
fn a_tolerance_cuts_wide_and_narrow_gaps_at_the_singular_vectors() {
    for gap in [1e4, 3.0, 1.2, 1.001] {
        let mut values = graded(30, 0.1);
        values.extend(graded(20, 1e-3).iter().map(|value| value * 0.1 / gap));
        let (matrix, right) = planted(55, 50, &values, 5);
        let found = kernel_with(view(&matrix), Orthonormal, Some(0.1 / f64::sqrt(gap))).unwrap();
        assert_eq!(found.rank(), 30);
        assert_near(found.gap() / gap, 1.0, 1e-9);
        assert_orthonormal(&vectors(&found));
        assert!(right.columns(0, 30).tr_mul(&vectors(&found)).norm() < 1e-10, "gap {gap}");
    }
}

#[test]
fn matrices_that_mislead_other_methods() {
    let ones = kernel(&Matrix::repeat(3, 5, 1.0), Orthonormal);
    assert_eq!(ones.rank(), 1);
    assert_near(ones.singular_values().unwrap()[0], f64::sqrt(15.0), 1e-14);
    // No diagonal entry is small, but the least singular value is 2⁻⁶⁰.
    let steep = Matrix::from_fn(60, 60, |i, j| f64::from(i == j) - f64::from(i < j));
    for basis in [Orthonormal, Echelon] {
        let found = kernel(&steep, basis);
        assert_eq!(found.nullity(), 1);
        assert!((&steep * vectors(&found)).norm() < 1e-12 * vectors(&found).norm());
    }
    for basis in [Orthonormal, Echelon, Exact] {
        let zero = kernel(&Matrix::zeros(2, 3), basis);
        assert_eq!((zero.rank(), zero.gap()), (0, f64::INFINITY));
        assert_orthonormal(&vectors(&zero));
    }
}

#[test]
fn sparse_integer_matrices_agree_with_exact_arithmetic() {
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..3000 {
        let (rows, inner, columns) =
            (random.usize(1..10), random.usize(1..10), random.usize(1..10));
        let mut entry = |_, _| f64::from(random.i32(-3..=3) * i32::from(random.bool()));
        let matrix =
            Matrix::from_fn(rows, inner, &mut entry) * Matrix::from_fn(inner, columns, entry);
        let [exact, echelon, orthonormal] =
            [Exact, Echelon, Orthonormal].map(|basis| vectors(&kernel(&matrix, basis)));
        assert_eq!(
            (echelon.shape(), orthonormal.shape()),
            (exact.shape(), exact.shape()),
            "{matrix}"
        );
        assert!((echelon - &exact).norm() <= 1e-9 * exact.norm(), "{matrix}");
        assert_orthonormal(&orthonormal);
        assert!((&matrix * orthonormal).norm() <= 1e-14 * matrix.norm(), "{matrix}");
    }
}

#[test]
fn the_echelon_form_keeps_small_entries_and_ignores_row_scaling() {
    let small = kernel(&Matrix::from_row_slice(1, 2, &[1.0, 1e-9]), Echelon);
    assert_near(small.basis().unwrap()[1], -1e9, 1e-6);
    let rows = Matrix::from_row_slice(2, 4, &[1.0, 1.0, 2.0, 2.0, 1e-9, 3e-9, 1e-9, 1e-9]);
    let rows = rows.insert_column(0, 0.0);
    let (echelon, exact) = (kernel(&rows, Echelon), kernel(&rows, Exact));
    assert_eq!(echelon.nullity(), exact.nullity());
    assert_eq!(echelon.basis().unwrap()[..5], [1.0, 0.0, 0.0, 0.0, 0.0]);
    assert!((vectors(&echelon) - vectors(&exact)).norm() < 1e-5);
}

#[test]
fn storage_order_padding_and_scale_change_nothing() {
    for (rows, columns) in [(40, 7), (7, 40), (12, 12)] {
        let (matrix, _) = planted(rows, columns, &graded(5, 0.1), 3);
        let expected = kernel(&matrix, Orthonormal);
        let by_rows = matrix.transpose().insert_rows(columns, 3, f64::NAN);
        let by_columns = matrix.clone().insert_rows(rows, 2, f64::NAN);
        for (stored, layout) in [(by_rows, Layout::RowMajor), (by_columns, Layout::ColumnMajor)] {
            let padded =
                MatrixView::strided(stored.as_slice(), rows, columns, layout, stored.nrows());
            assert_eq!(kernel_with(padded.unwrap(), Orthonormal, None).unwrap(), expected);
        }
        for power in [-990, 1020] {
            assert_eq!(
                kernel(&(&matrix * 2f64.powi(power)), Orthonormal).basis(),
                expected.basis()
            );
        }
    }
    assert_eq!(kernel(&Matrix::repeat(2, 2, 5e-324), Orthonormal).rank(), 1);
}

#[test]
fn sixteen_callers_at_once_get_the_results_of_one() {
    let shapes = [(120, 110), (900, 40), (50, 90), (18, 18)];
    let matrices = shapes.map(|(rows, columns)| planted(rows, columns, &graded(17, 1e-3), 9).0);
    let all = || matrices.each_ref().map(|matrix| kernel(matrix, Orthonormal));
    let expected = all();
    std::thread::scope(|scope| {
        for _ in 0..16 {
            scope.spawn(|| (0..8).for_each(|_| assert!(all() == expected)));
        }
    });
}

#[test]
fn every_poll_can_cancel() {
    for (rows, columns, basis) in
        [(90, 80, Orthonormal), (70, 90, Orthonormal), (2000, 40, Echelon), (20, 24, Exact)]
    {
        let (matrix, _) = planted(rows, columns, &graded(8, 0.1), 2);
        let mut options = KernelOptions::default();
        options.basis = basis;
        let run = |allowed: usize| {
            let polls = Arc::new(AtomicUsize::new(0));
            let counter = polls.clone();
            let control = Control::new()
                .with_progress(move |_| counter.fetch_add(1, Ordering::Relaxed) < allowed);
            (Kernel::new(view(&matrix), &options, &control), polls.load(Ordering::Relaxed))
        };
        let polls = run(usize::MAX).1;
        assert!(polls > 4);
        (0..polls)
            .for_each(|allowed| assert_fails(run(allowed).0, ErrorKind::Cancelled, "cancelled"));
    }
}

#[test]
fn bad_input_is_named() {
    let sized = |rows, columns, stride| {
        MatrixView::strided(&[1.0; 4], rows, columns, Layout::RowMajor, stride)
    };
    assert_fails(sized(0, 2, 0), ErrorKind::InvalidArgument, "0×2");
    assert_fails(sized(2, 2, 1), ErrorKind::InvalidArgument, "leading_dimension");
    assert_fails(sized(2, 2, usize::MAX), ErrorKind::InvalidArgument, "spans");
    assert_fails(sized(usize::MAX, 2, 0), ErrorKind::LimitExceeded, "limits");
    let square = sized(2, 2, 0).unwrap();
    assert_fails(
        kernel_with(square, Orthonormal, Some(1.0)),
        ErrorKind::InvalidArgument,
        "tolerance",
    );
    assert_fails(
        kernel_with(square, Orthonormal, Some(f64::NAN)),
        ErrorKind::NotFinite,
        "tolerance",
    );
    assert_fails(kernel_with(square, Exact, Some(0.1)), ErrorKind::InvalidArgument, "no tolerance");
    let infinite = Matrix::from_row_slice(2, 2, &[1.0, f64::INFINITY, 0.0, 1.0]);
    assert_fails(kernel_with(view(&infinite), Exact, None), ErrorKind::NotFinite, "(0, 1)");
    let huge = Matrix::repeat(2, 2, f64::MAX);
    assert_fails(kernel_with(view(&huge), Orthonormal, None), ErrorKind::NotFinite, "overflows");
}
