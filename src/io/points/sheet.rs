//! Walks the rows of a table whose layout is known. Every row is either read or refused.

use std::ops::ControlFlow::{self, Break, Continue};

use super::columns::Columns;
use super::excerpt::excerpt;
use super::layout::{Layout, lone_count};
use super::number::{Reader, is_numeric, marks};
use super::options::DecimalMark;
use super::rows::Rows;
use crate::control::Control;
use crate::error::{Error, Result, attempted};

#[derive(Clone, Copy)]
pub(super) struct Sheet<'a> {
    pub text: &'a str,
    pub layout: &'a Layout,
    pub decimal: DecimalMark,
    pub control: &'a Control,
}

impl<'a> Sheet<'a> {
    pub(super) fn columns(&self) -> Columns<'a> {
        let names = self.layout.header.as_ref().map_or(&[][..], |header| &header.names);
        Columns { names, numeric: &self.layout.numeric }
    }

    fn rows(&self) -> Rows<'a> {
        Rows::new(self.text, self.layout.separator, self.layout.start)
    }

    /// No more rows than this will be read.
    pub(super) fn most_rows(&self) -> usize {
        self.rows().most_left(self.layout.width)
    }

    /// Names are no guide to rows that they do not line up with.
    pub(super) fn check_header(&self) -> Result<()> {
        let Some(header) = &self.layout.header else { return Ok(()) };
        let names = header.names.len();
        let width = self.layout.width;
        ensure!(
            header.aligned,
            Ambiguous,
            "line {} names {names} columns but the rows below it have {width}; choose the columns \
             by number or, if commas are also decimal marks, separate with semicolons",
            header.line
        );
        Ok(())
    }

    /// The notes that reading these columns would give, found without reading them.
    pub(super) fn foresee_notes(&self, columns: &[usize]) -> Result<Vec<String>> {
        let body = &self.text.as_bytes()[self.layout.start.offset..];
        let mut notes = Vec::from_iter(attempted(self.decimal_mark(columns))?.and_then(|it| it.1));
        if memchr::memchr3(b'#', b'%', b'/', body).is_some() {
            notes.extend(attempted(self.walk(|_| Ok(Continue(()))))?.flatten());
        }
        Ok(notes)
    }

    /// Gives `visit` the numbers in these columns, row by row, until it breaks off. Where
    /// `may_be_missing` holds for a place among them, a missing value is NaN.
    pub(super) fn numbers(
        &self,
        columns: &[usize],
        may_be_missing: impl Fn(usize) -> bool,
        mut visit: impl FnMut(&[f64]) -> Result<ControlFlow<()>>,
    ) -> Result<Vec<String>> {
        let mut values = vec![0.0; columns.len()];
        let read =
            |reader: &mut Reader, at, cell: &str| reader.value_or_nan(cell, may_be_missing(at));
        self.cells(columns, read, |at, value| {
            values[at] = value;
            if at + 1 == values.len() { visit(&values) } else { Ok(Continue(())) }
        })
    }

    /// Gives `visit` each cell of these columns as `read` makes it, with its place among them.
    /// Returns notes on what was assumed or passed over.
    pub(super) fn cells<T>(
        &self,
        columns: &[usize],
        read: impl Fn(&mut Reader, usize, &str) -> Result<T>,
        mut visit: impl FnMut(usize, T) -> Result<ControlFlow<()>>,
    ) -> Result<Vec<String>> {
        let (mark, assumed) = self.decimal_mark(columns)?;
        let mut reader =
            if mark == self.decimal { Reader::new(mark) } else { Reader::inferred(mark) };
        let comments = self.walk(|rows| {
            for (at, &column) in columns.iter().enumerate() {
                let cell = rows.cells.get(column).copied().unwrap_or("");
                let value =
                    read(&mut reader, at, cell).map_err(|error| self.locate(error, rows, column));
                if visit(at, value?)?.is_break() {
                    return Ok(Break(()));
                }
            }
            Ok(Continue(()))
        })?;
        Ok(assumed.into_iter().chain(comments).collect())
    }

    #[cold]
    fn locate(&self, error: Error, rows: &Rows, column: usize) -> Error {
        let line = rows.line();
        let column = self.columns().list([column]);
        Error::new(
            error.kind(),
            format!("line {line}, column {column}: {error}{}", self.hint(rows)),
        )
    }

    fn hint(&self, rows: &Rows) -> &'static str {
        let first = rows.start.lines == self.layout.start.lines && self.layout.header.is_none();
        if first { ", or skip the line if it is a title" } else { "" }
    }

    /// Visits the rows after checking their widths and counts. Returns a note on comments.
    fn walk(
        &self,
        mut visit: impl FnMut(&Rows) -> Result<ControlFlow<()>>,
    ) -> Result<Option<String>> {
        let mut rows = self.rows();
        let mut count = Count::default();
        let mut comments = 0;
        let mut first_comment = None;
        while rows.advance_to_any(self.control)? {
            if rows.cells.is_empty() {
                comments += 1;
                first_comment.get_or_insert(rows.line());
            } else if let Some(announced) =
                self.layout.counted.then(|| lone_count(&rows.cells)).flatten()
            {
                count.check()?;
                count = Count { announced: Some((announced, rows.line())), found: 0 };
            } else {
                self.check_width(&rows)?;
                count.found += 1;
                if visit(&rows)?.is_break() {
                    return Ok(None);
                }
            }
        }
        count.check()?;
        Ok(first_comment.map(|line| {
            format!("{comments} comment line(s) among the rows were passed over, from line {line}")
        }))
    }

    /// In a row with too few cells or too many numbers, any of them may be in the wrong column.
    fn check_width(&self, rows: &Rows) -> Result<()> {
        let count = rows.cells.len();
        let width = self.layout.width;
        let spare = rows.cells.get(width.max(self.columns().names.len())..).unwrap_or(&[]);
        ensure!(
            count >= width && !spare.iter().any(|cell| is_numeric(cell)),
            Parse,
            "line {} has {count} column(s) where the other rows have {width}: {}; repair or remove it{}",
            rows.line(),
            excerpt(rows.raw),
            self.hint(rows)
        );
        Ok(())
    }

    /// The mark of the first number that can only be read one way, and a note if there is none.
    fn decimal_mark(&self, columns: &[usize]) -> Result<(DecimalMark, Option<String>)> {
        if self.decimal != DecimalMark::Auto {
            return Ok((self.decimal, None));
        }
        let separator = self.layout.separator;
        let body = &self.text[self.layout.start.offset..];
        if separator != b';' && !body.contains(if separator == b',' { '"' } else { ',' }) {
            return Ok((DecimalMark::Point, None));
        }
        let mut mark = None;
        let mut with_comma = None;
        let mut with_point = None;
        self.walk(|rows| {
            let cells = columns.iter().filter_map(|&column| rows.cells.get(column));
            for cell in cells.filter(|cell| cell.contains(['.', ','])) {
                let doubt = if cell.contains(',') { &mut with_comma } else { &mut with_point };
                match marks(cell) {
                    (true, false) => mark = mark.or(Some(DecimalMark::Point)),
                    (false, true) => mark = mark.or(Some(DecimalMark::Comma)),
                    (true, true) => drop(doubt.get_or_insert_with(|| (rows.line(), excerpt(cell)))),
                    (false, false) => {}
                }
            }
            Ok(if mark.is_some() { Break(()) } else { Continue(()) })
        })?;
        if let (None, Some((line, shown))) = (mark, with_comma) {
            fail!(
                Ambiguous,
                "line {line}: the comma in {shown} may mark decimals or thousands; set the decimal \
                 mark to comma or point"
            );
        }
        let note = with_point.filter(|_| mark.is_none() && separator == b';').map(|(line, shown)| {
            format!(
                "line {line}: {shown} was read with a decimal point; if the point groups thousands, \
                 set the decimal mark to comma"
            )
        });
        Ok((mark.unwrap_or(DecimalMark::Point), note))
    }
}

/// The rows since a line that announced how many follow.
#[derive(Default)]
struct Count {
    announced: Option<(usize, usize)>,
    found: usize,
}

impl Count {
    fn check(&self) -> Result<()> {
        let Self { announced: Some((announced, line)), found } = *self else { return Ok(()) };
        ensure!(
            announced == found,
            Parse,
            "line {line} announces {announced} rows but {found} follow; if none is missing, \
             correct or skip that line"
        );
        Ok(())
    }
}
