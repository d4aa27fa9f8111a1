//! Cuts text into rows and cells, whatever its line ends.

use super::excerpt::excerpt;
use super::number::{Reader, is_failed_value};
use crate::control::{Control, memory};
use crate::error::Result;

/// Cells read between two chances to cancel.
pub(super) const STEP_CELLS: usize = 1 << 16;
/// Cells of one row.
const MAX_CELLS: usize = 1 << 16;
/// Bytes of one row. What is made of a row can then be allocated unchecked.
const MAX_ROW_BYTES: usize = 4 << 20;
/// Stands for any run of spaces and tabs as a separator.
pub(super) const BLANKS: u8 = b' ';

/// A position in a text, and the row last read.
#[derive(Clone)]
pub(super) struct Rows<'a> {
    text: &'a str,
    separator: u8,
    /// Where the next row starts, and the lines before it.
    pub next: Mark,
    /// Where this row starts.
    pub start: Mark,
    /// The row's first line, trimmed.
    pub raw: &'a str,
    /// Trimmed, and without their quotes. A comment has none.
    pub cells: Vec<&'a str>,
    unpolled: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    pub offset: usize,
    pub lines: usize,
}

/// Also takes off a stray byte-order mark, and the Ctrl-Z that ends a DOS file.
#[inline]
pub(super) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\x1a')),
    }
}

/// What follows the mark of a comment line. `#N/A` and its kin are a spreadsheet's failed values.
pub(super) fn comment(line: &str) -> Option<&str> {
    if !matches!(line.as_bytes().first(), Some(b'#' | b'%' | b'/' | b'`')) {
        return None;
    }
    let first = line.split([',', ';', '\t', ' ', '|']).next().unwrap_or(line);
    let marked = ["#", "%", "//", "```"].iter().any(|mark| line.starts_with(mark));
    (marked && !is_failed_value(first)).then(|| line.trim_start_matches(['#', '%', '/', '`']))
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: &'a str, separator: u8, from: Mark) -> Self {
        Self { text, separator, next: from, start: from, raw: "", cells: Vec::new(), unpolled: 0 }
    }

    /// The number of this row's line, from one.
    pub(super) fn line(&self) -> usize {
        self.start.lines + 1
    }

    /// No more rows than this are left, if each has `width` cells.
    pub(super) fn most_left(&self, width: usize) -> usize {
        let rest = &self.text.as_bytes()[self.next.offset..];
        let count = |end| memchr::memchr_iter(end, rest).count();
        (count(b'\n').max(count(b'\r')) + 1).min(rest.len() / (2 * width.max(1)) + 1)
    }

    /// Moves to the next row that is neither blank nor a comment, if there is one.
    pub(super) fn advance(&mut self, control: &Control) -> Result<bool> {
        while self.advance_to_any(control)? {
            if !self.cells.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Like [`Self::advance`], but a backslash at the end of a line joins the next one to it.
    pub(super) fn advance_joined(&mut self, control: &Control) -> Result<bool> {
        let is_there = self.advance(control)?;
        while is_there && self.raw.ends_with('\\') && self.cells.len() <= MAX_CELLS {
            let mut cells = std::mem::take(&mut self.cells);
            let last = cells.pop().map(|cell| cell.trim_end_matches('\\'));
            cells.extend(last.filter(|cell| !cell.is_empty() || cells.is_empty()));
            let goes_on = self.advance(control)?;
            cells.extend(self.cells.iter().filter(|_| goes_on));
            self.cells = cells;
            if !goes_on {
                break;
            }
        }
        Ok(is_there)
    }

    /// Moves to the next row or comment. A row of bare separators counts as blank.
    pub(super) fn advance_to_any(&mut self, control: &Control) -> Result<bool> {
        while self.next.offset < self.text.len() {
            self.unpolled += self.cells.len() + 1;
            if self.unpolled > STEP_CELLS {
                self.unpolled = 0;
                control.report(self.next.offset as f64 / self.text.len() as f64)?;
            }
            self.start = self.next;
            self.cells.clear();
            let end = self.take_line(self.start.offset);
            self.raw = trim(&self.text[self.start.offset..end]);
            let is_comment = comment(self.raw).is_some();
            if !is_comment {
                self.split(end)?;
            }
            let line = self.line();
            let short = self.next.offset - self.start.offset <= MAX_ROW_BYTES;
            ensure!(short, LimitExceeded, "line {line} is over {} MB long", MAX_ROW_BYTES >> 20);
            if is_comment || self.cells.iter().any(|cell| !cell.is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Passes over lines, blank ones included.
    pub(super) fn skip_lines(&mut self, count: usize) {
        while self.next.lines < count && self.next.offset < self.text.len() {
            self.take_line(self.next.offset);
        }
    }

    /// Moves `next` past the line that holds `at`, and returns where that line ends.
    fn take_line(&mut self, at: usize) -> usize {
        let bytes = self.text.as_bytes();
        let end = memchr::memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |to| at + to);
        let length = if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 };
        self.next = Mark { offset: bytes.len().min(end + length), lines: self.next.lines + 1 };
        end
    }

    fn splits_at(&self, byte: u8) -> bool {
        byte == self.separator || (self.separator == BLANKS && byte == b'\t')
    }

    fn split(&mut self, mut end: usize) -> Result<()> {
        let bytes = self.text.as_bytes();
        let by_blanks = self.separator == BLANKS;
        let mut at = self.start.offset;
        while at <= end {
            at += bytes[at..end].iter().take_while(|&&byte| byte == b' ').count();
            let closing = self.closing_quote(at);
            while closing.is_some_and(|closing| closing > end) {
                end = self.take_line(self.next.offset);
            }
            let from = closing.unwrap_or(at);
            let other = if by_blanks { b'\t' } else { self.separator };
            let stop = memchr::memchr2(self.separator, other, &bytes[from..end]);
            let stop = stop.map_or(end, |length| from + length);
            let cell = trim(&self.text[closing.map_or(at..stop, |closing| at + 1..closing)]);
            if by_blanks && closing.is_none() && cell.starts_with('#') && !is_failed_value(cell) {
                break;
            }
            if !(by_blanks && cell.is_empty() && closing.is_none()) {
                self.cells.push(cell);
            }
            let line = self.line();
            let count = self.cells.len();
            ensure!(count <= MAX_CELLS, LimitExceeded, "line {line} has over {MAX_CELLS} columns");
            at = stop + 1;
        }
        Ok(())
    }

    /// Where a cell that opens with a quote at `at` closes, possibly on a later line.
    fn closing_quote(&self, at: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        if bytes.get(at) != Some(&b'"') {
            return None;
        }
        let mut closing = at + 1 + memchr::memchr(b'"', &bytes[at + 1..])?;
        while bytes.get(closing + 1) == Some(&b'"') {
            closing += 2 + memchr::memchr(b'"', &bytes[closing + 2..])?;
        }
        let next = bytes[closing + 1..].iter().find(|&&byte| byte != b' ' || self.splits_at(byte));
        next.is_none_or(|&byte| self.splits_at(byte) || matches!(byte, b'\n' | b'\r'))
            .then_some(closing)
    }

    /// The whole numbers of a list whose length stands in the cell `start`. `None` stands for one
    /// that cannot be read.
    pub(super) fn counted_list(&self, start: usize) -> impl Iterator<Item = Option<usize>> {
        let whole = |at: usize| self.cells.get(at)?.parse::<usize>().ok();
        // A length that cannot be read gives one item that cannot either.
        let first = if whole(start).is_some() { start + 1 } else { self.cells.len() };
        (first..).take(whole(start).unwrap_or(1)).map(whole)
    }

    /// Whether the row's first cell is this keyword, in any case.
    pub(super) fn starts_with(&self, keyword: &str) -> bool {
        self.cells[0].eq_ignore_ascii_case(keyword)
    }

    /// The numbers in these cells of a mesh file's row. `may_be_missing` takes a place among them.
    pub(super) fn read(
        &self,
        columns: impl IntoIterator<Item = usize>,
        may_be_missing: impl Fn(usize) -> bool,
        reader: &mut Reader,
        values: &mut Vec<f64>,
    ) -> Result<()> {
        let line = self.line();
        for (place, column) in columns.into_iter().enumerate() {
            let Some(cell) = self.cells.get(column) else {
                fail!(Parse, "line {line} is too short: {}; repair it", excerpt(self.raw));
            };
            let value = reader.value_or_nan(cell, may_be_missing(place));
            let value = value.map_err(|error| error.about(format_args!("line {line}")))?;
            memory::reserve(values, 1)?;
            values.push(value);
        }
        Ok(())
    }
}
