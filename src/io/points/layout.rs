//! Finds the separator, the header and the first row of a table, from its first lines.

use super::columns::{is_known, simplified};
use super::excerpt::excerpt;
use super::number::{is_formula, is_label, is_numeric};
use super::options::{DecimalMark, ReadOptions};
use super::rows::{BLANKS, Mark, Rows, comment};
use crate::control::Control;
use crate::error::Result;

/// In order of preference: a comma may be a decimal mark, and a blank part of a label.
const SEPARATORS: [u8; 5] = [b'\t', b';', b'|', b',', BLANKS];
/// The rows, and the cells, that the layout is judged by.
const SAMPLE_ROWS: usize = 400;
const SAMPLE_CELLS: usize = 1 << 13;
/// The fewest rows that are sampled however wide they are.
const LEAST_SAMPLE: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub separator: u8,
    /// Where the rows of numbers start.
    pub start: Mark,
    /// A line above them that holds only their count, as in PTS files.
    pub counted: bool,
    /// The columns that hold numbers rather than labels or nothing.
    pub numeric: Vec<usize>,
    /// The first column that holds words.
    pub labels: Option<usize>,
    /// The cells of a usual row, up to its last number.
    pub width: usize,
    pub header: Option<Header>,
    pub notes: Vec<String>,
    /// The line and first word of a title that has a cell for each column, and numbers in some.
    /// Among points it is a name such as `NACA 0012`; in a matrix, a row that cannot be read.
    pub doubtful_title: Option<(usize, String)>,
}

#[derive(Clone, Debug)]
pub(super) struct Header {
    pub line: usize,
    pub names: Vec<String>,
    /// Whether each name is known to stand above its own column.
    pub aligned: bool,
}

/// A row of the sample. A comment has no cells.
struct Row<'a> {
    start: Mark,
    raw: &'a str,
    cells: Vec<&'a str>,
    numbers: Vec<bool>,
}

impl Row<'_> {
    fn width(&self) -> usize {
        self.numbers.iter().rposition(|&number| number).map_or(0, |last| last + 1)
    }

    /// How many of these columns hold numbers.
    fn numbers_in(&self, columns: &[usize]) -> usize {
        columns.iter().filter(|&&at| self.numbers.get(at) == Some(&true)).count()
    }
}

/// The count in a row that holds nothing else.
pub(super) fn lone_count(cells: &[&str]) -> Option<usize> {
    let (first, rest) = cells.split_first()?;
    rest.iter().all(|cell| cell.is_empty()).then(|| first.parse().ok())?
}

impl Layout {
    pub(super) fn detect(text: &str, options: &ReadOptions, control: &Control) -> Result<Self> {
        // The separator, the usual row, and the first row of data.
        let mut top = Rows::new(text, BLANKS, Mark::default());
        top.skip_lines(options.skip_lines);
        let (separator, rows) = best_sample(text, top.next, options.decimal, control)?;
        ensure!(!rows.is_empty(), Parse, "the file is empty; it needs rows of numbers");
        let (width, numeric) = usual_shape(&rows);
        let Some(first) = first_data_row(&rows, separator, width, &numeric) else {
            let last = rows.iter().rfind(|row| !row.cells.is_empty()).unwrap_or(&rows[0]);
            let line = last.start.lines + 1;
            let shown = excerpt(last.raw);
            fail!(Parse, "there are no rows of numbers; line {line} is {shown}");
        };
        let counted = width > 1 && lone_count(&rows[first].cells).is_some();

        // The lines above it are a header or titles. What is guessed is noted.
        let above = &rows[..first];
        let header = best_header(above, &rows[first], separator, width, options, control)?;
        let header_line = header.as_ref().map(|header| header.line);
        let titles = above.iter().filter(|row| !row.cells.is_empty());
        let titles: Vec<_> =
            titles.filter(|row| Some(row.start.lines + 1) != header_line).collect();
        let mut notes = Vec::from_iter(titles.first().map(|title| {
            let count = titles.len();
            let line = title.start.lines + 1;
            let shown = excerpt(title.raw);
            format!(
                "{count} line(s) above the numbers were taken as titles, from line {line}: {shown}"
            )
        }));
        if header.is_none() && numbers_the_columns(&rows[first..]) {
            let line = rows[first].start.lines + 1;
            notes.push(format!("line {line} was read as data; skip it if it numbers the columns"));
        }

        // A column of labels, and a title that may be a damaged row.
        let is_word = |(at, cell): (usize, &&str)| is_label(cell) && !numeric.contains(&at);
        let labels = rows[first].cells.iter().enumerate().position(is_word);
        let start = rows[first].start;
        let doubtful_title = titles.iter().find_map(|title| {
            let is_like_row = title.cells.len() == width && title.numbers.contains(&true);
            let word = title.numbers.iter().position(|&is_number| !is_number)?;
            is_like_row.then(|| (title.start.lines + 1, excerpt(title.cells[word])))
        });
        Ok(Self {
            separator,
            start,
            counted,
            numeric,
            labels,
            width,
            header,
            notes,
            doubtful_title,
        })
    }
}

fn sample<'a>(text: &'a str, separator: u8, from: Mark, control: &Control) -> Result<Vec<Row<'a>>> {
    let mut rows = Rows::new(text, separator, from);
    let mut sample = Vec::<Row>::new();
    let mut count = 0;
    let mut cells = 0;
    while (count < LEAST_SAMPLE || count < SAMPLE_ROWS && cells < SAMPLE_CELLS)
        && rows.advance_to_any(control)?
    {
        // Of a run of comments, only the last few can be a header.
        let run = sample.len().checked_sub(LEAST_SAMPLE);
        if let Some(run) = run.filter(|&run| sample[run..].iter().all(|row| row.cells.is_empty())) {
            sample.remove(run);
        }
        // A plain space groups thousands only beside a decimal comma or between semicolons.
        let spaced = |cell: &str| cell.contains(' ') && !cell.contains(',') && separator != b';';
        let numbers = rows.cells.iter().map(|cell| is_numeric(cell) && !spaced(cell)).collect();
        sample.push(Row { start: rows.start, raw: rows.raw, cells: rows.cells.clone(), numbers });
        count += usize::from(!rows.cells.is_empty());
        cells += rows.cells.len();
    }
    Ok(sample)
}

/// The first separator that cuts the rows into numbers about as well as any, and its sample.
fn best_sample<'a>(
    text: &'a str,
    from: Mark,
    decimal: DecimalMark,
    control: &Control,
) -> Result<(u8, Vec<Row<'a>>)> {
    let mut candidates = Vec::new();
    for separator in SEPARATORS {
        let rows = sample(text, separator, from, control)?;
        let quoted = rows.iter().any(|row| row.raw.contains('"'));
        if separator != b',' || decimal != DecimalMark::Comma || quoted {
            let count = rows.iter().filter(|row| !row.cells.is_empty()).count().max(1);
            let score = rows.iter().map(cleanness).sum::<f64>() / count as f64;
            candidates.push((score, separator, rows));
        }
    }
    let best = candidates.iter().fold(0.0, |best, candidate| candidate.0.max(best));
    let cuts = |rows: &[Row]| rows.last().is_some_and(|row| row.cells.len() > 1);
    let chosen = candidates
        .iter()
        .position(|(score, _, rows)| if best > 0.0 { *score > 0.6 * best } else { cuts(rows) });
    let (_, separator, rows) = candidates.swap_remove(chosen.unwrap_or(candidates.len() - 1));
    Ok((separator, rows))
}

/// One for a row of several numbers; a half if a cell still holds several, as `5 2` in `1,5 2,5`.
fn cleanness(row: &Row) -> f64 {
    let uncut = |(cell, &number): (&&str, &bool)| {
        let mut pieces = cell.split(SEPARATORS.map(char::from)).filter(|piece| !piece.is_empty());
        !number && pieces.clone().nth(1).is_some() && pieces.all(is_numeric)
    };
    match row.numbers.iter().filter(|&&number| number).count() {
        0 | 1 => 0.0,
        _ if row.cells.iter().zip(&row.numbers).any(uncut) => 0.5,
        _ => 1.0,
    }
}

/// The commonest width of the rows with numbers, and which of their columns are numeric.
fn usual_shape(rows: &[Row]) -> (usize, Vec<usize>) {
    // Titles with a number in them can outnumber the rows of a short table, but hold fewer numbers.
    let weight = |row: &Row| row.numbers.iter().filter(|&&number| number).count().min(2).pow(2);
    let mut widths: Vec<_> = rows.iter().map(|row| (row.width(), weight(row))).collect();
    widths.sort_unstable();
    let groups = widths.chunk_by(|a, b| a.0 == b.0);
    let commonest = groups.max_by_key(|group| group.iter().map(|row| row.1).sum::<usize>());
    let width = commonest.map_or(0, |group| group[0].0);
    let usual = || rows.iter().filter(move |row| row.width() == width);
    let heaviest = usual().map(weight).max();
    let usual = || usual().filter(|row| Some(weight(row)) == heaviest);
    // A cell such as `3mm` or `[1` counts, so that it is refused rather than passed over.
    let is_value = |cell: &str| !cell.is_empty() && !is_label(cell);
    let mostly = |at: &usize| {
        let values = usual().filter(|row| row.cells.get(*at).is_some_and(|cell| is_value(cell)));
        2 * values.count() >= usual().count()
    };
    let widest = usual().map(|row| row.cells.len()).max().unwrap_or(0);
    (width, (0..widest).filter(mostly).collect())
}

/// The first usual row, or the first of the damaged rows or the count that come just before it.
fn first_data_row(rows: &[Row], separator: u8, width: usize, numeric: &[usize]) -> Option<usize> {
    let usual = |row: &&Row| width > 0 && row.width() == width;
    let most = rows.iter().filter(usual).map(|row| row.numbers_in(numeric)).max()?;
    let mut first = rows.iter().position(|row| usual(&row) && row.numbers_in(numeric) == most)?;
    for (index, row) in
        rows[..first].iter().enumerate().rev().filter(|(_, row)| !row.cells.is_empty())
    {
        let filled = numeric.iter().filter(|&&at| row.cells.get(at).is_some_and(|c| !c.is_empty()));
        let numbers = row.numbers_in(numeric);
        let damaged = row.cells.iter().all(|cell| !cell.contains(char::is_alphabetic))
            && row.raw.contains(|letter: char| letter.is_ascii_digit());
        // Between blanks, a title such as `NACA 0012` is as much numbers as words.
        let phrase = separator == BLANKS && numeric.first() == Some(&0) && is_label(row.cells[0]);
        let has_formula = row.cells.len() == width && row.cells.iter().any(|cell| is_formula(cell));
        if damaged || has_formula || (!phrase && numbers > 0 && 2 * numbers >= filled.count()) {
            first = index;
        } else {
            break;
        }
    }
    Some(first)
}

/// Of the lines above the numbers, the nearest with familiar names, or else with a name per column.
fn best_header(
    above: &[Row],
    first: &Row,
    separator: u8,
    width: usize,
    options: &ReadOptions,
    control: &Control,
) -> Result<Option<Header>> {
    let asked = options.columns.iter().flat_map(|list| list.split([',', '=']));
    let asked: Vec<String> = asked.map(simplified).collect();
    let mut best = None;
    for row in above {
        let mut cut = Rows::new(comment(row.raw).unwrap_or(""), separator, Mark::default());
        let commented = row.cells.is_empty() && cut.advance(control)?;
        let cells = if commented { &cut.cells } else { &row.cells };
        // Between blanks, the unit in `x (mm)` is a cell of its own.
        let is_name = |cell: &&&str| separator != BLANKS || !cell.starts_with(['(', '[']);
        let mut names: Vec<String> = cells.iter().filter(is_name).map(|&c| c.to_owned()).collect();
        names.truncate(names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
        let mut simple: Vec<String> = names.iter().map(|name| simplified(name)).collect();
        let familiar = simple.iter().filter(|name| is_known(name) || asked.contains(name)).count();
        // A sentence cut at its blanks may well hold an x and a y.
        let prose = (commented || separator == BLANKS) && 2 * familiar <= names.len();
        let familiar = familiar >= 2.min(width) && (names.len() == width || !prose);
        // Between blanks, a name of two words such as `Point ID` shifts all that follow.
        let shifted = separator == BLANKS && names.len() > first.cells.len().max(width);
        let aligned = names.len() >= width && (!shifted || is_known(&simple[0]));
        simple.sort_unstable();
        let distinct = simple.windows(2).all(|pair| pair[0] != pair[1]);
        let fitting = !commented && distinct && names.len() >= width && row.width() == 0;
        let fitting = fitting && (separator != BLANKS || names.len() == width);
        if familiar || (fitting && !matches!(best, Some((true, _)))) {
            best = Some((familiar, Header { line: row.start.lines + 1, names, aligned }));
        }
    }
    Ok(best.map(|(_, header)| header))
}

/// Whether the first row is `0,1,2`, as pandas writes for unnamed columns, above real numbers.
fn numbers_the_columns(rows: &[Row]) -> bool {
    let counts = rows[0].cells.iter().enumerate().all(|(at, cell)| *cell == at.to_string());
    let real = |row: &Row| row.cells.iter().all(|cell| cell.contains('.'));
    counts && rows.len() > LEAST_SAMPLE && rows[1..].iter().all(real)
}
