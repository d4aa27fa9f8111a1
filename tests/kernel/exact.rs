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
