//! Tables of numbers.

use std::path::Path;

use super::{MAX_FILE_BYTES, ReadOptions, decode};
use crate::control::Control;
use crate::error::Result;

/// A text file of rows and columns, such as rays, samples or a matrix.
#[derive(Clone, Debug)]
pub struct Table {
    names: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// Reads a file with the default options.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_with(path, &ReadOptions::default())
    }

    /// Reads a file.
    pub fn read_with(path: impl AsRef<Path>, _options: &ReadOptions) -> Result<Self> {
        let bytes = crate::io::file::read(path.as_ref(), MAX_FILE_BYTES)?;
        let split = |line: &str| line.split(',').map(|cell| cell.trim().to_lowercase()).collect();
        let mut rows: Vec<Vec<String>> = decode(&bytes)?.lines().map(split).collect();
        ensure!(!rows.is_empty(), Parse, "the file is empty");
        let names = if rows[0][0].parse::<f64>().is_ok() { Vec::new() } else { rows.remove(0) };
        Ok(Self { names, rows })
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.rows.first().map_or(self.names.len(), Vec::len)
    }

    /// Whether [`Self::select`] finds these columns: by name in a table with a header, and in a
    /// table without one if it has exactly as many.
    pub fn has(&self, names: &[&str]) -> bool {
        self.find(names).is_some()
    }

    fn find(&self, names: &[&str]) -> Option<Vec<usize>> {
        if self.names.is_empty() {
            return (names.len() == self.width()).then(|| (0..names.len()).collect());
        }
        names.iter().map(|name| self.names.iter().position(|other| other == name)).collect()
    }

    /// The finite numbers in these columns, row after row.
    pub fn select(&self, names: &[&str], _control: &Control) -> Result<Vec<f64>> {
        let columns = self.find(names).ok_or_else(|| error!(Parse, "no columns {names:?}"))?;
        let cells = self.rows.iter().flat_map(|row| columns.iter().map(|&at| row.get(at)));
        let number = |cell: Option<&String>| cell?.parse().ok().filter(|x: &f64| x.is_finite());
        cells.map(|cell| number(cell).ok_or_else(|| error!(Parse, "not a number"))).collect()
    }
}
