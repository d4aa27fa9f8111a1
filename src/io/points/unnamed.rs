//! Which columns are the coordinates and the normals, in a table that names none.

use super::columns::Selection;
use crate::error::Result;

/// How far from one the length of a unit normal written with two decimals can be.
pub(super) const ROUGHLY_UNIT: f64 = 0.01;
/// No colour has a length this near one by chance.
const PRECISELY_UNIT: f64 = 2e-4;
/// Where programs put normals: after the point, its intensity, its colour, or both.
const NORMAL_PLACES: [usize; 4] = [3, 4, 6, 7];
/// Fewer rows than this may count up by chance.
const LEAST_RUN: usize = 8;
/// Two or three rows of this many columns are more likely the coordinates of many points.
const TRANSPOSED_WIDTH: usize = 12;

/// A table that can be looked through more than once.
pub(super) trait Scan {
    /// Whether `holds` for every row of these columns. A missing value is NaN.
    fn every_row(&self, columns: &[usize], holds: impl FnMut(&[f64]) -> bool) -> Result<bool>;
}

/// The parts of a point among the `numeric` columns. `first_row` names that row in messages.
pub(super) fn guess(
    table: &impl Scan,
    numeric: &[usize],
    first_row: &str,
    notes: &mut Vec<String>,
) -> Result<Selection> {
    let width = numeric.len();
    ensure!(width > 1, Parse, "{first_row} has one number, but a point needs two or three");
    ensure!(
        width < TRANSPOSED_WIDTH || !(2..=3).contains(&count_rows(table, numeric[0], 4)?),
        Ambiguous,
        "{first_row} has {width} numbers; write one point to a row, or choose the columns to read"
    );
    if is_numbered(table, numeric)? {
        let doubt = format!("{first_row}: column {} seems to number the rows", numeric[0] + 1);
        ensure!(width == 3, Ambiguous, "{doubt}; choose the columns to read");
        notes.push(format!("{doubt}, but was read as x; choose the columns if it is not"));
    }

    if matches!(width, 4 | 5) && are_normals(table, &numeric[2..4])? {
        return Ok(Selection::new(&numeric[..2], &numeric[2..4], None));
    }
    for normals in NORMAL_PLACES.iter().filter_map(|&place| numeric.get(place..place + 3)) {
        if are_normals(table, normals)? {
            return Ok(Selection::new(&numeric[..3], normals, None));
        }
    }
    Ok(Selection::new(&numeric[..width.min(3)], &[], None))
}

/// The number of rows, or `most` if there are more.
fn count_rows(table: &impl Scan, column: usize, most: usize) -> Result<usize> {
    let mut rows = 0;
    table.every_row(&[column], |_| {
        rows += 1;
        rows < most
    })?;
    Ok(rows)
}

/// Whether the first of three or more columns runs 0, 1, 2, … or 1, 2, 3, … all the way down.
pub(super) fn is_numbered(table: &impl Scan, numeric: &[usize]) -> Result<bool> {
    if numeric.len() < 3 {
        return Ok(false);
    }
    let mut rows = 0;
    let mut last = None;
    let counts_up = table.every_row(&numeric[..1], |row| {
        let follows = last.map_or(row[0] == 0.0 || row[0] == 1.0, |last| row[0] == last + 1.0);
        last = Some(row[0]);
        rows += 1;
        follows
    })?;
    Ok(counts_up && rows >= LEAST_RUN)
}

/// Whether these columns hold unit vectors that cannot be colours between 0 and 1.
fn are_normals(table: &impl Scan, columns: &[usize]) -> Result<bool> {
    let mut has_negative = false;
    let mut has_oblique = false;
    let mut worst: f64 = 0.0;
    let are_unit = table.every_row(columns, |row| {
        let length = row.iter().map(|part| part * part).sum::<f64>().sqrt();
        // An unknown normal says nothing either way.
        if length.is_finite() {
            has_negative |= row.iter().any(|&part| part < 0.0);
            has_oblique |= row.iter().any(|&part| part.fract() != 0.0);
            worst = worst.max((length - 1.0).abs());
        }
        worst <= ROUGHLY_UNIT
    })?;
    Ok(are_unit && (has_negative || (has_oblique && worst <= PRECISELY_UNIT)))
}
