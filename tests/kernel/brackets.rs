//! Matrices as they are pasted from other programs.

use zerolocus::ErrorKind::{Ambiguous, InvalidArgument, Parse};

use super::*;
use crate::common::{Scratch, assert_fails};

fn parse(text: &str) -> Result<Kernel> {
    let mut options = KernelOptions::default();
    options.basis = KernelBasis::Exact;
    Kernel::parse(text, &options, &CONTROL)
}

#[test]
fn every_spelling_reads_in_the_library_and_the_command() {
    let scratch = Scratch::new();
    for text in [
        "[1 2 3; 4 5 6]",
        "A = [1, 2, 3;\r\n     4, 5, 6];  % two rows\r\n",
        "% a matrix\nA = [\n 1 2 ...\n 3\n 4 5 6\n]",
        "[[1 2 3];[4 5 6]]",
        "np.array([[1., 2., 3.],\n          [4., 5.,\n 6.]], dtype=np.float64)",
        "[[1 2 3]\n [4 5 6]]",
        "[1, 2, 3]\n[4, 5, 6]",
        "Matrix([\n[1/2, 1, 3/2],\n[  4, 5,   6]])",
        "Rational{Int64}[1//3 2//3 1; 4 5 6]",
        "m = {{1, 2, 3}, {4.`, 5.`20*^0, 0.6*^1}} // MatrixForm",
        "NullSpace[{{1,2,3},{4,5,6}}]",
    ] {
        assert_eq!(parse(text).expect(text).exact_basis().unwrap(), ["1", "-2", "1"], "{text}");
        scratch.write("matrix.txt", text);
        assert_eq!(scratch.run("kernel matrix.txt --basis exact"), "v0,v1,v2\n1,-2,1\n", "{text}");
    }
    assert_eq!(scratch.run("points matrix.txt"), "x,y,z\n1,2,3\n4,5,6\n");
}

#[test]
fn what_would_change_the_matrix_is_refused() {
    for text in
        ["[1 2; 3 4]'", "[1 2; 3 4].'", "2*[1 2; 3 4]", "inv([1 2; 3 4])", "array([[1, 2]]).T"]
    {
        assert_fails(parse(text), Parse, "outside the brackets");
    }
    for text in ["[[1 2], [3 4]]", "[[1, 2] [3, 4]]", "[[1; 2], [3; 4]]"] {
        assert_eq!(parse(text).unwrap_err().kind(), Ambiguous, "{text}");
    }
    assert_fails(parse("[[1, 2, ..., 9],\n [3, 4, ..., 9]]"), Parse, "left out");
    assert_fails(parse("[[[1, 2]], [[3, 4]]]"), Parse, "two axes");
    assert_fails(parse("[[1, 2], [3, 4]"), Parse, "not closed");
    assert_fails(parse("[sqrt(2) 1; 0 1]"), Parse, "sqrt(2)");
    assert_fails(parse("[1 - 2; 3 4 5]"), Parse, "\"-\"");
    assert_fails(parse("[1 2; 3]"), InvalidArgument, "different lengths");
}

#[test]
fn a_first_row_that_cannot_be_read_is_no_title() {
    let scratch = Scratch::new();
    for entry in ["sqrt(2)", "pi", "a"] {
        scratch.write("matrix.txt", format!("{entry} 1 0\n0 1 1\n"));
        assert!(scratch.run_failing("kernel matrix.txt").contains(entry));
    }
    scratch.write("units.csv", "x [mm],y [mm]\n1,2\n");
    assert_eq!(scratch.run("kernel units.csv --modulus 7"), "v0,v1\n1,3\n");
}
