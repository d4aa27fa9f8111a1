//! Points from a table: CSV, TSV, XYZ and PTS.

use std::ops::ControlFlow::{Break, Continue};

use super::columns::{Selection, items};
use super::file::Collector;
use super::layout::Layout;
use super::sheet::Sheet;
use super::{PointFile, ReadOptions};
use crate::control::Control;
use crate::error::{Result, attempted};

/// How far from one the length of a unit normal written with two decimals can be.
const ROUGHLY_UNIT: f64 = 0.01;
/// No colour has a length this near one by chance.
const PRECISELY_UNIT: f64 = 2e-4;
/// Where programs put normals: after the point, its intensity, its colour, or both.
const NORMAL_PLACES: [usize; 4] = [3, 4, 6, 7];
/// Fewer rows than this may count up by chance.
const LEAST_RUN: usize = 8;
/// Two or three rows of this many columns are more likely the coordinates of many points.
const TRANSPOSED_WIDTH: usize = 12;

pub(super) fn read(text: &str, options: &ReadOptions, control: &Control) -> Result<PointFile> {
    let layout = &Layout::detect(text, options, control)?;
    let sheet = Sheet { text, layout, decimal: options.decimal, control };
    let (columns, list) = (sheet.columns(), options.columns.as_deref());
    if list.is_none_or(|list| items(list).any(|(_, item)| item.parse::<usize>().is_err())) {
        sheet.check_header()?;
    }
    let mut notes = layout.notes.clone();
    let selection = match columns.points(list)? {
        Some(selection) => selection,
        None => guess(&Sheet { control: &control.nested(), ..sheet }, &mut notes)?,
    };
    let mut collector = Collector::new(&selection, sheet.most_rows())?;
    notes.extend(sheet.numbers(&selection.columns, |row| collector.push(row).map(Continue))?);
    let unread = layout.numeric.iter().copied().filter(|at| !selection.columns.contains(at));
    if list.is_none() && unread.clone().next().is_some() {
        let (read, unread) = (columns.list(selection.columns.clone()), columns.list(unread));
        notes.push(format!("columns {read} were read, and not {unread}"));
    }
    collector.finish(notes)
}

/// The parts of a point in a table that does not name x and y.
fn guess(sheet: &Sheet, notes: &mut Vec<String>) -> Result<Selection> {
    let columns = sheet.columns();
    let (numeric, line) = (columns.numeric, sheet.layout.start.lines + 1);
    let all = columns.list(numeric.iter().copied());
    ensure!(numeric.len() > 1, Parse, "line {line} has one number, but a point needs two or three");
    let numbered = numeric.len() > 2 && counts_up(sheet, numeric[0])?;
    if let Some(header) = &sheet.layout.header {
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
    ensure!(
        numeric.len() < TRANSPOSED_WIDTH || !(2..=3).contains(&count_rows(sheet, 4)?),
        Ambiguous,
        "line {line} has {} numbers; write one point to a row, or choose the columns to read",
        numeric.len()
    );
    let doubt = format!("line {line}: column {} seems to number the rows", numeric[0] + 1);
    ensure!(!numbered || numeric.len() == 3, Ambiguous, "{doubt}; choose the columns to read");
    notes.extend(
        numbered.then(|| format!("{doubt}, but was read as x; choose the columns if it is not")),
    );
    if matches!(numeric.len(), 4 | 5) && are_normals(sheet, &numeric[2..4])? {
        return Ok(Selection::new(&numeric[..2], &numeric[2..4], None));
    }
    for normals in NORMAL_PLACES.iter().filter_map(|&place| numeric.get(place..place + 3)) {
        if are_normals(sheet, normals)? {
            return Ok(Selection::new(&numeric[..3], normals, None));
        }
    }
    Ok(Selection::new(&numeric[..numeric.len().min(3)], &[], None))
}

/// Whether `holds` for every row of these columns. A fault in them is left to the real reading.
fn every_row(
    sheet: &Sheet,
    columns: &[usize],
    mut holds: impl FnMut(&[f64]) -> bool,
) -> Result<bool> {
    let mut all = true;
    let outcome = sheet.numbers(columns, |row| {
        all = holds(row);
        Ok(if all { Continue(()) } else { Break(()) })
    });
    Ok(attempted(outcome)?.is_some() && all)
}

fn count_rows(sheet: &Sheet, most: usize) -> Result<usize> {
    let mut rows = 0;
    every_row(sheet, &sheet.layout.numeric[..1], |_| {
        rows += 1;
        rows < most
    })?;
    Ok(rows)
}

/// Whether a column runs 0, 1, 2, … or 1, 2, 3, … all the way down.
fn counts_up(sheet: &Sheet, column: usize) -> Result<bool> {
    let (mut rows, mut last) = (0, None);
    let all = every_row(sheet, &[column], |row| {
        rows += 1;
        last.replace(row[0]).map_or(row[0] == 0.0 || row[0] == 1.0, |last| row[0] == last + 1.0)
    })?;
    Ok(all && rows >= LEAST_RUN)
}

/// Whether these columns hold unit vectors that cannot be colours between 0 and 1.
fn are_normals(sheet: &Sheet, columns: &[usize]) -> Result<bool> {
    let (mut negative, mut oblique, mut worst) = (false, false, 0.0);
    let unit = every_row(sheet, columns, |row| {
        negative |= row.iter().any(|&part| part < 0.0);
        oblique |= row.iter().any(|&part| part.fract() != 0.0);
        worst = (row.iter().map(|part| part * part).sum::<f64>().sqrt() - 1.0).abs().max(worst);
        worst <= ROUGHLY_UNIT
    })?;
    Ok(unit && (negative || (oblique && worst <= PRECISELY_UNIT)))
}
