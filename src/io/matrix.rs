//! A matrix written as one text.

use super::points::brackets;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::kernel::{Kernel, KernelOptions, Layout, MatrixView};

impl Kernel {
    /// The kernel of a matrix as it is pasted: `[1 1/3; 0.25 1e30]`, `np.array([[1, 2], [3, 4]])`
    /// or `{{1, 2}, {3, 4}}`. Without brackets, a semicolon or a line break ends a row.
    pub fn parse(matrix: &str, options: &KernelOptions, control: &Control) -> Result<Self> {
        with_entries(matrix, control, |entries| Self::from_text_with(entries, options, control))
    }
}

/// Finds the entries of a matrix, and passes them to `work`.
pub(crate) fn with_entries<R>(
    text: &str,
    control: &Control,
    work: impl FnOnce(MatrixView<&str>) -> Result<R>,
) -> Result<R> {
    let table = brackets::unwrap(text)?;
    let mut entries = Vec::new();
    let mut rows = 0;
    let mut columns = 0;
    for row in table.as_deref().unwrap_or(text).split([';', '\n', '\r']) {
        let start = entries.len();
        for entry in row.split(',').flat_map(str::split_whitespace) {
            control.check_at(entries.len())?;
            memory::reserve(&mut entries, 1)?;
            entries.push(entry);
        }
        let length = entries.len() - start;
        if length == 0 {
            continue;
        }
        ensure!(
            rows == 0 || length == columns,
            InvalidArgument,
            "the rows have different lengths: row {rows} has {length} entries, and row 0 has {columns}"
        );
        columns = length;
        rows += 1;
    }
    work(MatrixView::new(&entries, rows, columns, Layout::RowMajor)?)
}
