use zerolocus::ErrorKind;

use super::*;
use crate::common::assert_fails;

fn from_text(entries: &[&str], columns: usize) -> Result<Kernel> {
    let view = MatrixView::new(entries, entries.len() / columns, columns, Layout::RowMajor)?;
    Kernel::from_text(view, &CONTROL)
}

#[test]
fn a_double_means_its_shortest_decimal() {
    let matrix = Matrix::from_row_slice(2, 2, &[0.1, 0.3, 0.7, 2.1]);
    assert_eq!(kernel(&matrix, KernelBasis::Exact).exact_basis().unwrap(), ["3", "-1"]);
}

#[test]
fn a_hilbert_matrix_has_full_rank_only_exactly() {
    let size = 20;
    let denominator = |at: usize| at / size + at % size + 1;
    let texts: Vec<String> = (0..size * size).map(|at| format!("1/{}", denominator(at))).collect();
    let exact = from_text(&Vec::from_iter(texts.iter().map(String::as_str)), size).unwrap();
    assert_eq!((exact.rank(), exact.basis(), exact.singular_values()), (size, Some(&[][..]), None));
    let rounded = Matrix::from_fn(size, size, |i, j| 1.0 / (i + j + 1) as f64);
    assert_eq!(kernel(&rounded, KernelBasis::None).rank(), 13);
}

#[test]
fn differences_annihilate_powers() {
    // The 12th difference is the only relation among the powers below 12 at 13 equal steps.
    let power = |at: u32| (1000 + u128::from(at % 13)).pow(at / 13).to_string();
    let texts: Vec<String> = (0..12 * 13).map(power).collect();
    let found = from_text(&Vec::from_iter(texts.iter().map(String::as_str)), 13).unwrap();
    assert_eq!(
        found.exact_basis().unwrap().join(" "),
        "1 -12 66 -220 495 -792 924 -792 495 -220 66 -12 1"
    );
}

#[test]
fn a_vector_past_the_range_of_doubles_is_scaled_by_its_largest_entry() {
    let found = from_text(&["1", "-.5e-400"], 2).unwrap();
    assert_eq!(found.exact_basis().unwrap()[1], format!("2{}", "0".repeat(400)));
    assert_eq!(found.basis().unwrap(), [0.0, 1.0]);
}

#[test]
fn malformed_entries_are_located() {
    for text in ["", "x", "1/2/3", "--1", "1_000", "1e", ".", "1.2.3", "nan", "0x10"] {
        assert_fails(from_text(&["1", text], 2), ErrorKind::Parse, "(0, 1)");
    }
    assert_fails(from_text(&["1/0"], 1), ErrorKind::NotFinite, "zero");
    assert_fails(from_text(&["1e999999999"], 1), ErrorKind::LimitExceeded, "exponent");
    assert_fails(from_text(&["1"; 5000], 5000), ErrorKind::LimitExceeded, "4096 columns");
}

/// The prime that is tried first: the largest below 2²³.
const FIRST_PRIME: i64 = 8_388_593;

#[test]
fn a_prime_that_divides_a_minor_misleads_nobody() {
    // The padding makes the rank high enough for lifting.
    for padding in [0, 6] {
        let padded = |rows: &[[i64; 3]]| {
            let entry = |i: usize, j: usize| match (i.checked_sub(padding), j.checked_sub(padding))
            {
                (Some(i), Some(j)) => rows[i][j] as f64,
                _ => f64::from(i == j),
            };
            let matrix = Matrix::from_fn(padding + rows.len(), padding + 3, entry);
            let found = kernel(&matrix, KernelBasis::Exact);
            let vectors = found.exact_basis().unwrap().chunks(padding + 3);
            Vec::from_iter(vectors.map(|vector| vector[padding..].join(" "))).join("; ")
        };
        assert_eq!(padded(&[[0, 1, 1], [0, 1, 1 + FIRST_PRIME]]), "1 0 0");
        assert_eq!(padded(&[[0, 1, FIRST_PRIME]]), format!("1 0 0; 0 {FIRST_PRIME} -1"));
        assert_eq!(padded(&[[FIRST_PRIME, 0, 0]]), "0 1 0; 0 0 1");
    }
}

#[test]
fn planted_vectors_come_back_whatever_their_denominators() {
    // A = M·[P, −diag(d)] has the kernel vectors (eⱼ, P·eⱼ/d), where M has full column rank.
    let mut random = fastrand::Rng::with_seed(5);
    for (rank, nullity) in [(3, 1), (17, 1), (20, 9), (33, 4), (520, 2)] {
        let divisors = Vec::from_iter((0..rank).map(|_| f64::from(random.u8(1..=12))));
        let planted = Matrix::from_fn(rank, nullity, |_, _| f64::from(random.i8(..)));
        let mut reduced = planted.clone().resize_horizontally(nullity + rank, 0.0);
        (0..rank).for_each(|i| reduced[(i, nullity + i)] = -divisors[i]);
        let mixing = Matrix::from_fn(rank + 5, rank, |_, _| f64::from(random.i32(-99_999..99_999)));
        let found = vectors(&kernel(&(mixing * reduced), KernelBasis::Exact));
        let expected =
            Matrix::from_fn(nullity + rank, nullity, |i, j| match i.checked_sub(nullity) {
                Some(i) => planted[(i, j)] / divisors[i],
                None => f64::from(i == j),
            });
        assert_eq!(found, expected);
    }
}

#[test]
fn a_modulus_must_be_a_prime_that_divides_no_denominator() {
    let modulo = |text: &str, modulus: u64| {
        let mut options = KernelOptions::default();
        options.basis = KernelBasis::Exact;
        options.modulus = Some(modulus);
        Kernel::parse(text, &options, &CONTROL)
    };
    assert_eq!(modulo("1 1 0; 0 1 1; 1 0 1", 2).unwrap().exact_basis().unwrap(), ["1", "1", "1"]);
    assert_eq!(modulo("1/2 1", 7).unwrap().exact_basis().unwrap(), ["1", "3"]);
    assert_fails(modulo("1 3/14", 7), ErrorKind::NotFinite, "(0, 1)");
    // The last passes Miller and Rabin's test for every prime base up to 31.
    for composite in [0, 1, 4, 561, 3_825_123_056_546_413_051] {
        assert_fails(modulo("1 1", composite), ErrorKind::InvalidArgument, "use a prime");
    }
}
