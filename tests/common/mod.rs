//! What the test programs share: scratch files and the command.
#![allow(dead_code)]

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use zerolocus::{Control, ErrorKind, Result};

pub static CONTROL: Control = Control::new();

/// Asserts that a call failed with `kind` and a message that contains `words`.
#[track_caller]
pub fn assert_fails<T>(result: Result<T>, kind: ErrorKind, words: &str) {
    let Err(error) = result else { panic!("expected {kind:?}, but the call succeeded") };
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(words), "no \"{words}\" in: {error}");
}

#[track_caller]
pub fn assert_near(got: f64, expected: f64, tolerance: f64) {
    assert!((got - expected).abs() <= tolerance, "{got} is not within {tolerance} of {expected}");
}

/// A folder, removed afterwards, in which the command runs.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    /// Writes CSV with as many numbers to a row as `header` has names.
    pub fn write_table(&self, name: &str, header: &str, numbers: &[f64]) -> PathBuf {
        let rows = numbers.chunks(header.split(',').count());
        let rows =
            rows.map(|row| row.iter().map(f64::to_string).collect::<Vec<_>>().join(",") + "\n");
        self.write(name, format!("{header}\n{}", rows.collect::<String>()))
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs the command with the words of `line`, and returns its standard output.
    #[track_caller]
    pub fn run(&self, line: &str) -> String {
        let output = self.output(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Runs a command that must fail, and returns its standard error.
    #[track_caller]
    pub fn run_failing(&self, line: &str) -> String {
        let output = self.output(line);
        assert!(matches!(output.status.code(), Some(1 | 2)), "{line}: {}", output.status);
        String::from_utf8(output.stderr).unwrap()
    }

    pub fn output(&self, line: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zerolocus"));
        command.args(line.split_whitespace()).current_dir(self.0.path()).output().unwrap()
    }
}

/// One column of a CSV table that the command printed.
pub fn column(table: &str, name: &str) -> Vec<f64> {
    let mut lines = table.lines();
    let index = lines.next().unwrap().split(',').position(|head| head == name).unwrap();
    lines.map(|line| line.split(',').nth(index).unwrap().parse().unwrap()).collect()
}
