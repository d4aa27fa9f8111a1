//! Points from a table: CSV, TSV, XYZ and PTS.

use std::ops::ControlFlow::{Break, Continue};

use super::collector::Collector;
use super::columns::{Selection, items};
use super::file::PointFile;
use super::layout::Layout;
use super::options::ReadOptions;
use super::sheet::Sheet;
use super::unnamed::{self, Scan};
use crate::control::Control;
use crate::error::{Result, attempted};

pub(super) fn read(text: &str, options: &ReadOptions, control: &Control) -> Result<PointFile> {
    let layout = &Layout::detect(text, options, control)?;
    let sheet = Sheet { text, layout, decimal: options.decimal, control };
    let columns = sheet.columns();
    let list = options.columns.as_deref();
    if list.is_none_or(|list| items(list).any(|(_, item)| item.parse::<usize>().is_err())) {
        sheet.check_header()?;
    }
    let mut notes = layout.notes.clone();
    let selection = match columns.points(list)? {
        Some(selection) => selection,
        None => guess(&Sheet { control: &control.nested(), ..sheet }, &mut notes)?,
    };
    let mut collector = Collector::new(&selection, sheet.most_rows(), options)?;
    let may_be_missing = |place| selection.may_be_missing(place, options);
    let collect = |row: &[f64]| collector.push(row).map(Continue);
    notes.extend(sheet.numbers(&selection.columns, may_be_missing, collect)?);
    notes.extend(columns.unread_note(&selection).filter(|_| list.is_none()));
    collector.finish(notes)
}

/// The parts of a point in a table that does not name x and y.
fn guess(sheet: &Sheet, notes: &mut Vec<String>) -> Result<Selection> {
    let columns = sheet.columns();
    let numeric = columns.numeric;
    let line = sheet.layout.start.lines + 1;
    let all = columns.list(numeric.iter().copied());
    if let Some(header) = sheet.layout.header.as_ref().filter(|_| numeric.len() > 1) {
        let numbered = unnamed::is_numbered(sheet, numeric)?;
        let line = header.line;
        let partly_named = ["x", "y", "z", "nx", "ny", "nz", "weight", "t", "id", "index"]
            .map(|name| {
                columns.named(name).is_ok_and(|found| found.is_none_or(|at| !numeric.contains(&at)))
            })
            .contains(&false);
        ensure!(
            numeric.len() <= 3 && !numbered && !partly_named,
            Ambiguous,
            "line {line} does not name both x and y; choose the columns to read among {all}"
        );
        notes.push(format!("line {line} names no x and y, so {all} were taken as the coordinates"));
        return Ok(Selection::new(numeric, &[], None));
    }
    unnamed::guess(sheet, numeric, &format!("line {line}"), notes)
}

impl Scan for Sheet<'_> {
    /// A fault in the columns is left to the real reading.
    fn every_row(&self, columns: &[usize], mut holds: impl FnMut(&[f64]) -> bool) -> Result<bool> {
        let mut all = true;
        let visit = |row: &[f64]| {
            all = holds(row);
            Ok(if all { Continue(()) } else { Break(()) })
        };
        let outcome = self.numbers(columns, |_| true, visit);
        Ok(attempted(outcome)?.is_some() && all)
    }
}
